"""From a REXS file to a case."""

from dataclasses import dataclass
from math import factorial
from os import PathLike
from pathlib import Path
from typing import Any

from ltca.case.flanks import CURVES
from ltca.case.models import ROLES, Case, Role
from ltca.case.reading import case_from_dict, named_files, parsed, with_keys
from ltca.case.variants import merged
from ltca.exchange.rexs import names
from ltca.exchange.rexs.account import ignored_lines, read_lines, unfollowed_changes
from ltca.exchange.rexs.blank import blank_tables
from ltca.exchange.rexs.drive import at_all_levels
from ltca.exchange.rexs.materials import with_materials
from ltca.exchange.rexs.model import Component, read_model
from ltca.exchange.rexs.mounting import check_take, with_loads_and_mounting
from ltca.exchange.rexs.readings import contradiction, readings
from ltca.exchange.rexs.redundancy import warn_of_missed_dimensions
from ltca.exchange.rexs.stage import Stage, find_stage, values_of
from ltca.exchange.rexs.start_ups import drop_start_up_cases
from ltca.geometry.blank import blank
from ltca.geometry.teeth import cut_teeth
from ltca.support.errors import InputError, at_place
from ltca.support.shown import Shown


@dataclass(frozen=True)
class Imported(Shown):
    case: Case
    missing: tuple[str, ...]  # with what stands in its place
    ignored: tuple[str, ...]
    warnings: tuple[str, ...]
    read: tuple[str, ...] = ()


def read_rexs(path: str | PathLike[str], stage: int | None = None, take: str | None = None) -> Imported:
    """A bevel stage's blank, materials, loads and machine settings. `stage` is its id, where there are several.

    `take` is "displacements" or "mounting". By default it is the displacements, where the model has them.
    """
    check_take(take)
    with at_place(path):
        found = find_stage(read_model(Path(path)), stage)
        text = found.stage.raw(names.OWN_KEYS)[1]
        with at_place(names.OWN_KEYS):
            own = parsed(str(text.value)) if text else {}
            if any(named_files(own)):
                raise InputError("names a file. Remove that key.")
        if "start_up" in own:
            drop_start_up_cases(found)
        machines, mounting = own.pop("machine", {}), own.pop("mounting", None)
        tables = merged({"name": (found.stage.name or Path(path).stem)[:200], **own}, blank_tables(found))
        case = _with_oil_and_factors(found, with_materials(found, case_from_dict(tables), bool(text)))
        warn_of_missed_dimensions(found, blank(case))
        case = with_loads_and_mounting(found, case, mounting, take)
        case = _with_machines(found, case, machines if isinstance(machines, dict) else {})
    if not text:
        if any(load.displacement for load in case.load):
            found.warnings.append(
                "ΔV, ΔH, ΔJ and ΔΣ are taken as positive where offset, mounting distances and shaft angle grow. "
                "Check that the program which wrote the model counts them so."
            )
        if case.mounting:
            found.warnings.append(
                "A bearing's axial_force_absorption is taken as the direction in which its inner ring may push. "
                "Check each bearing's `at` and `carries` against the drawing."
            )
        if case.machine.pinion or case.machine.wheel:
            found.warnings.append(
                "The machine settings are read with the signs of docs/flanks.md. Hold the ease-off from `ltca tca` "
                "against that of the program which wrote the model."
            )
        if not case.machine.pinion:
            found.missing.append("the pinion's machine settings: the pair has no ease-off. Add [ease_off]")
    return Imported(
        case,
        missing=tuple(dict.fromkeys(found.missing)),
        ignored=tuple(ignored_lines(found)),
        warnings=(*found.all_warnings(), *unfollowed_changes(found)),
        read=tuple(read_lines(found, case)),
    )


def _with_oil_and_factors(found: Stage, case: Case) -> Case:
    oils = (found.related("reference", "referenced", "lubricant", origin=each) for each in (found.stage, found.unit))
    if viscosity := next(filter(None, (oil.number(*names.VISCOSITY) for oil in oils)), None):
        case = with_keys(case, {"lubricant": {"viscosity_40": viscosity}})
    else:
        found.missing.append(f"the lubricant's viscosity: taken as {case.lubricant.viscosity_40:g} mm²/s")
    editions: set[int] = set()
    for key in ("application_factor", "mounting_factor"):
        given = {
            edition: [
                each
                for part in at_all_levels(found.model, found.stage)
                for each in readings(part, "none", f"{key}_iso_10300_{edition}")
            ]
            for edition in (2014, 2023)
        }
        if listed := contradiction(given[2014] + given[2023]):
            found.warnings.append(f"The model has several values of the {key}: {listed}. The highest is taken.")
        if values := [each.value for each in given[2014] + given[2023]]:
            named = {"mounting": None, "pattern_check": None} if key == "mounting_factor" else {}
            case = with_keys(case, {"rating": {key: max(values)} | named})
        editions |= {edition for edition, each in given.items() if each}
    return with_keys(case, {"rating": {"edition": max(editions)}}) if editions else case


def _with_machines(found: Stage, case: Case, own: dict[str, Any]) -> Case:
    for role in reversed(ROLES):
        try:
            with found.all_or_nothing():
                if setups := _setups(found, role, blank(case).member(role).hand):
                    changed = with_keys(case, {"machine": merged({role: own.get(role, {})}, {role: setups})})
                    cut_teeth(changed)
                    case = changed
        except InputError as error:
            found.warnings.append(f"The {role}'s machine settings are LEFT OUT. {error}")
    return case


def _setups(found: Stage, role: Role, hand: str) -> dict[str, Any]:
    setups: dict[str, Any] = {}
    for curve in CURVES:
        flank = found.flank(role, names.flank_name(hand, curve))
        machine, tool = (
            found.related("manufacturing_step", part, workpiece=flank) for part in ("manufacturing_settings", "tool")
        )
        if motion := values_of(machine, names.MOTION):
            # An absent radius or protuberance is written as 0.
            blade = {key: value for key, value in values_of(tool, names.TOOL).items() if value}
            setups[curve] = motion | blade | _higher_motions(machine, motion)
    return setups


def _higher_motions(machine: Component, motion: dict[str, float]) -> dict[str, list[float]]:
    """REXS's coefficients are taken as those of a power series in the cradle's roll (rad), from the constant on."""
    for name in ("angular", "horizontal", "radial", "swivel", "tilt", "vertical"):
        if any(machine.numbers(f"{name}_motion_coefficients")):
            raise InputError(f"They have a {name} motion, which is not computed.")
    if machine.number("mm", "horizontal_distance"):
        raise InputError("They have a horizontal_distance. Give the work's place by machine_center_to_crossing_point.")
    roll = machine.numbers("modified_roll_coefficients")
    feed = machine.numbers("helical_motion_coefficients")
    ratio = motion.get("ratio_of_roll")
    if any(roll[:1]) or roll[1:2] not in ([], [0], [ratio]) or feed[:1] not in ([], [0], [motion.get("sliding_base")]):
        raise InputError("Their coefficients do not start as a power series does. Type them into [machine].")
    return {
        "modified_roll": [-value * factorial(power) / (ratio or 1) for power, value in enumerate(roll[2:9], 2)],
        "helical_motion": [value * factorial(power) for power, value in enumerate(feed[1:8], 1)],
    }
