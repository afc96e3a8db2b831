"""A case as a REXS 1.7 model, in XML or JSON."""

import json
from datetime import UTC, datetime
from math import factorial, isclose
from typing import Any
from xml.etree import ElementTree

import tomli_w

from ltca import __version__
from ltca.case.flanks import CURVES, Measured, Setup
from ltca.case.models import ROLES, Case, Role
from ltca.exchange.rexs import names
from ltca.exchange.rexs.model import Attribute, Relation, RexsModel
from ltca.exchange.rexs.mounting_writing import Attributes, about_mounting, add_mounting, own_mounting
from ltca.exchange.rexs.redundancy import dimensions
from ltca.exchange.rexs.start_ups import about_start_ups, start_up_cases
from ltca.geometry.blank import Blank, blank
from ltca.geometry.machine import curve_of
from ltca.geometry.proportions import tool_tip_radius
from ltca.loads.displacements import displacement_at

_MEMBER_KEYS = {"root_roughness", "edge_radius", "bore_diameter", "rim_thickness", "pitch_deviation", "material"}
_MEMBER_KEYS |= {"mounting_distance", "case_depth", "hardness_curve"}
_OWN_TABLES = {"ease_off", "wheel_ease_off", "measured", "life", "material", "rating", "lubricant", "seat"}
_OWN_TABLES |= {"solver", "optimize", "tolerances", "machine_limits", "start_up"}


def rexs_bytes(case: Case, as_json: bool) -> tuple[bytes, tuple[str, ...]]:
    """The file, and the warnings about what other programs will not find in it."""
    model, now = _model(case), datetime.now(UTC).isoformat(timespec="seconds")
    head = {"version": "1.7", "applicationId": "ltca", "applicationVersion": __version__, "date": now}
    lost = (
        "REXS has no attributes for ease-off terms or our measured flanks. They are kept in one that only ltca reads."
    )
    warnings = (lost,) * (case.has_ease_off or case.measured != Measured()) + _about_scaling(case)
    warnings += about_mounting(case) + about_start_ups(case)
    for part in model.components.values():
        for name in sorted(names.ABOVE_ZERO & part.attributes.keys()):
            if (value := part.attributes[name].value) <= 0:
                part.attributes[names.OWN_PREFIX + name] = part.attributes.pop(name)
                warnings += (
                    f"The {part.name}'s {name} is {value:.4g}, which REXS does not admit. Only ltca reads it.",
                )
    return (_json if as_json else _xml)(model, head), warnings


def _about_scaling(case: Case) -> tuple[str, ...]:
    life, total, warnings = case.life, sum(load.hours for load in case.load), []
    if case.load and life.load_factor != 1:
        warnings.append(f"The torques are written without the load_factor of {life.load_factor:g}. Only ltca reads it.")
    if case.load and life.required_hours and not isclose(life.required_hours, total):
        warnings.append(
            f"The load cases last {total:g} h in all. Only ltca scales them to the required {life.required_hours:g} h."
        )
    return tuple(warnings)


def _attributes(source: object, table: names.Names) -> Attributes:
    values = {key: getattr(source, key) for key in table}
    return {table[key][1]: Attribute(float(value), table[key][0]) for key, value in values.items() if value is not None}


def _model(case: Case) -> RexsModel:
    pair, model = blank(case), RexsModel({}, [], [])
    add, relate = model.add, model.relate
    loads = [*((0, load) for load in case.load), *start_up_cases(case)]
    total = sum(load.hours for _, load in loads)
    unit = add("gear_unit", case.name, {"operating_time": Attribute(total, "h")} if total else {})
    stage = add("bevel_stage", case.name, _stage(case, pair))
    oil = add("lubricant", "oil", {names.VISCOSITY[1]: Attribute(case.lubricant.viscosity_40, names.VISCOSITY[0])})
    relate("assembly", assembly=unit, part=stage)
    relate("reference", origin=stage, referenced=oil)
    gears, data, parts = {}, {}, {}
    for role in ROLES:
        shaft, gears[role] = add("shaft", f"{role} shaft", {}), add("bevel_gear", role, _gear(case, pair, role))
        data[role] = add("bevel_stage_gear_data", role, {})
        material = add("material", case.member(role).material, _attributes(case.material_of(role), names.MATERIAL))
        parts[role] = shaft, gears[role], material
        relate("assembly", assembly=unit, part=shaft)
        relate("assembly", assembly=shaft, part=gears[role])
        relate("reference", origin=gears[role], referenced=material)
        relate("stage_gear_data", stage=stage, gear=gears[role], stage_gear_data=data[role])
        flanks, radius = {}, Attribute(tool_tip_radius(case, pair.mean_normal_module, role), "mm")
        for curve in CURVES:
            flank = add("bevel_gear_flank", f"{role}, {curve}", {"tool_edge_radius": radius})
            flanks[names.flank_name(pair.member(role).hand, curve)] = flank
            if setup := getattr(getattr(case.machine, role), curve, None):
                tool = add("bevel_gear_tool", f"{role}, {curve}", _tool(setup))
                machine = add("bevel_gear_manufacturing_settings", f"{role}, {curve}", _motion(setup))
                relate("manufacturing_step", 1, workpiece=flank, tool=tool, manufacturing_settings=machine)
        relate("flank", gear=gears[role], left=flanks["left"], right=flanks["right"])
    relate("stage", stage=stage, gear_1=gears["pinion"], gear_2=gears["wheel"])
    add_mounting(model, case, pair, unit, parts)

    for start_up, load in loads:
        moved = load.displacement or (
            case.displacement and displacement_at(case.displacement, case.life.load_factor * load.torque)
        )
        changes = {unit: {"operating_time": Attribute(load.hours, "h")}}
        changes[stage] = _attributes(moved, names.DISPLACEMENT) if moved else {}
        if moved and case.mounting:
            changes[stage][names.GIVEN] = Attribute([each.value for each in changes[stage].values()])
        changes[stage] |= {names.REVERSALS: Attribute(load.reversals)} if load.reversals else {}
        changes[stage] |= {names.START_UP: Attribute(start_up)} if start_up else {}
        for role, sign in zip(ROLES, (1, -1), strict=True):
            ratio = case.member(role).teeth / case.pinion.teeth
            curve = curve_of(role, "coast" if load.torque < 0 else "drive")
            changes[gears[role]] = {names.SPEED[1]: Attribute(load.speed / ratio, names.SPEED[0])}
            changes[data[role]] = {
                "torque": Attribute(sign * load.torque * ratio, "N m"),
                "loaded_tooth_flank": Attribute(names.flank_name(pair.member(role).hand, curve)),
            }
        model.load_cases.append({number: each for number, each in changes.items() if each})
    return model


def _stage(case: Case, pair: Blank) -> Attributes:
    own: dict[str, Any] = dict.fromkeys(_OWN_TABLES, True) | {
        "pinion": _MEMBER_KEYS,
        "wheel": _MEMBER_KEYS | {"generated"},
    }
    own["machine"] = {
        role: {"tooth_thickness": True, **{curve: {"blade_offset"} for curve in CURVES}} for role in ROLES
    }
    if not case.load or case.start_up:
        # No load case carries the displacements, or the start-ups are looked up in them again.
        own["displacement"] = True
    tables = case.model_dump(mode="json", include=own, exclude_none=True, exclude_defaults=True)
    keys = tomli_w.dumps(tables | own_mounting(case))
    attributes = _attributes(pair, names.PAIR) | {names.OWN_KEYS: Attribute("format = 1\n" + keys)}
    attributes[f"application_factor_iso_10300_{case.rating.edition}"] = Attribute(case.rating.application_factor)
    if case.rating.mounting_factor is not None:
        attributes[f"mounting_factor_iso_10300_{case.rating.edition}"] = Attribute(case.rating.mounting_factor)
    if pair.cutter_radius is not None:
        attributes["cutter_radius"] = Attribute(pair.cutter_radius, "mm")
    if pair.blade_lead_angle:
        attributes["number_of_blade_groups"] = Attribute(case.cutter.blade_groups)
        attributes["cutter_module"] = Attribute(pair.mean_normal_module, "mm")
    return attributes


def _gear(case: Case, pair: Blank, role: Role) -> Attributes:
    member, values = pair.member(role), dimensions(pair, role)
    # Programs read a negative spiral angle as a left hand. It follows from the mate's and the offset.
    table = {key: each for key, each in names.GEAR.items() if key != "spiral_angle" or member.spiral_angle >= 0}
    return {each[1]: Attribute(float(values[key]), each[0]) for key, each in (table | names.DERIVED).items()} | {
        "number_of_teeth": Attribute(member.teeth),
        "spiral_angle_pitch_direction": Attribute(member.hand),
        names.ROUGHNESS[1]: Attribute(case.member(role).flank_roughness, names.ROUGHNESS[0]),
    }


def _tool(setup: Setup) -> Attributes:
    # REXS admits no protuberance angle of 0.
    return {name: each for name, each in _attributes(setup, names.TOOL).items() if each.value}


def _motion(setup: Setup) -> Attributes:
    roll = [-setup.ratio_of_roll * value / factorial(power) for power, value in enumerate(setup.modified_roll, 2)]
    feed = [value / factorial(power) for power, value in enumerate(setup.helical_motion, 1)]
    series = {"modified_roll_coefficients": [0.0, 0.0, *roll], "helical_motion_coefficients": [0.0, *feed]}
    return _attributes(setup, names.MOTION) | {name: Attribute(each) for name, each in series.items() if any(each)}


def _tree(model: RexsModel) -> dict[str, Any]:
    """The model in the shape of its JSON."""

    def attributes(values: Attributes) -> list[dict[str, Any]]:
        kinds = {list: "floating_point_array", int: "integer", str: "enum", bool: "boolean"}
        named = {names.OWN_KEYS: "string", names.REFERENCE: "reference_component"}
        return [
            {
                "id": name,
                "unit": each.unit,
                named.get(name) or kinds.get(type(each.value), "floating_point"): each.value,
            }
            for name, each in values.items()
        ]

    def refs(relation: Relation) -> list[dict[str, Any]]:
        return [{"id": each, "role": role, "hint": model.components[each].type} for role, each in relation.refs.items()]

    tree: dict[str, Any] = {
        "relations": [
            {"id": number, "type": each.type, **({"order": each.order} if each.order else {}), "refs": refs(each)}
            for number, each in enumerate(model.relations, 1)
        ],
        "components": [
            {"id": each.id, "type": each.type, "name": each.name, "attributes": attributes(each.attributes)}
            for each in model.components.values()
        ],
    }
    cases = [
        [{"id": key, "type": model.components[key].type, "attributes": attributes(each)} for key, each in case.items()]
        for case in model.load_cases
    ]
    if cases:
        tree["load_spectrum"] = {
            "id": 1,
            "load_cases": [{"id": n, "components": each} for n, each in enumerate(cases, 1)],
        }
    return tree


def _json(model: RexsModel, head: dict[str, str]) -> bytes:
    return json.dumps({"model": head | _tree(model)}, indent=1, allow_nan=False).encode()


def _xml(model: RexsModel, head: dict[str, str]) -> bytes:
    def add(parent: ElementTree.Element, tag: str, entry: dict[str, Any]) -> None:
        marks: dict[str, str] = {
            key: str(entry[key]) for key in ("id", "type", "name", "order", "role", "hint", "unit") if key in entry
        }
        element = ElementTree.SubElement(parent, tag, marks)
        for key, value in entry.items():
            if key == "floating_point_array":
                array = ElementTree.SubElement(element, "array")
                for each in value:
                    ElementTree.SubElement(array, "c").text = str(each)
            elif isinstance(value, list):
                for each in value:
                    add(element, key[:-1], each)
            elif key not in marks:
                element.text = str(value).lower() if isinstance(value, bool) else str(value)

    root = ElementTree.Element("model", head)
    for key, value in _tree(model).items():
        add(root, key, value if isinstance(value, dict) else {key: value})
    ElementTree.indent(root)
    # REXS asks for the byte-order mark.
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{ElementTree.tostring(root, "unicode")}\n'.encode("utf-8-sig")
