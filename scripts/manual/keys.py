"""Writes the manual's tables of keys from the case's models: `python -m scripts.manual.keys`."""

import json
from textwrap import fill
from typing import Any

from pydantic import BaseModel

from ltca.case import cylindrical, joints, lubricant, materials, models, mounting, rating, start_up
from ltca.case.meanings import meanings
from ltca.case.messages import keys_of
from ltca.service.schemas import Labelled
from scripts.manual.pages import PROSE_WIDTH, TABLE_WIDTH, markdown_table, replace_part

_LONGEST_CHOICE = 100
_PARTS: dict[str, dict[str, type[BaseModel]]] = {
    "blank": {
        "`[pair]`": models.Pair,
        "`[cutter]`": models.Cutter,
        "`[pinion]` and `[wheel]`": models.Member,
        "`[wheel]` only": models.Wheel,
    },
    "ease-off": {"`[ease_off.SIDE]` and `[wheel_ease_off.SIDE]`": models.EaseOff},
    "loads": {
        "`[[load]]`": models.Load,
        "`[[displacement]]`, whose rows also have a `torque`": models.Displacement,
        "`[life]`": models.LifeSettings,
    },
    "mounting": {
        "`[mounting]`": mounting.Mounting,
        "`[mounting.pinion]` and `[mounting.wheel]`": mounting.MemberMounting,
        "A section of a `shaft`": mounting.ShaftSection,
        "`[[mounting.pinion.bearing]]`": mounting.Bearing,
        "`[[mounting.pinion.force]]`": mounting.OutsideForce,
        "`[mounting.wheel.body]`": mounting.Body,
        "`[mounting.housing]`": mounting.Housing,
    },
    "materials": {
        "`[material.NAME]`": materials.Material,
        "`[material.NAME.flank]` and `[material.NAME.root]`": materials.CurveData,
    },
    "rating": {"`[rating]`": rating.RatingSettings},
    "lubricant": {"`[lubricant]`": lubricant.Lubricant, "`[solver]`": models.SolverSettings},
    "cylindrical": {
        "`[cylindrical]`": cylindrical.Cylindrical,
        "`[material.NAME.plastic]`": cylindrical.Plastic,
        "A plastic's `root_strength` and `flank_strength`": cylindrical.Strengths,
        "`[plastic]`": cylindrical.PlasticRunning,
    },
    "seats": {
        "`[seat.pinion]` and `[seat.wheel]`": cylindrical.KeySeat,
        "`[seat.MEMBER.bolts]`": joints.Bolts,
        "Every kind of pin": joints.Pin,
        "`[seat.MEMBER.dowels]`": joints.Dowels,
        "`[seat.MEMBER.cross_pin]`": joints.CrossPin,
        "`[seat.MEMBER.axial_pins]`": joints.AxialPins,
        "`[seat.MEMBER.differential_pin]`": joints.DifferentialPin,
        "`[[start_up]]`": start_up.StartUp,
        "`[[start_up.driven]]`": start_up.DrivenPart,
    },
}


def _allowed(schema: dict[str, Any]) -> str:
    schema = schema.get("anyOf", [schema])[0]
    if "enum" in schema:
        return ", ".join(f"`{each}`" for each in schema["enum"])
    if "maximum" in schema or "exclusiveMaximum" in schema:
        low = f"{schema['minimum']:g}" if "minimum" in schema else f"over {schema['exclusiveMinimum']:g}"
        return (
            f"{low} to {schema['maximum']:g}" if "maximum" in schema else f"{low}, under {schema['exclusiveMaximum']:g}"
        )
    kinds = {"array": "list", "string": "text", "boolean": "true, false", "number": "over 0"}
    return kinds.get(schema.get("type", ""), "table")


def _default(schema: dict[str, Any], key: str) -> str:
    default = schema["properties"][key].get("default")
    if key in schema.get("required", ()):
        return "needed"
    if isinstance(default, float):
        return f"{default:g}"
    return json.dumps(default).strip('"') if isinstance(default, str | int) else ""


def _table(title: str, model: type[BaseModel]) -> str:
    """What is too long for a row follows the table as a note."""
    schema, texts, rows, notes = model.model_json_schema(schema_generator=Labelled), meanings(model), [], []
    inherited = model.__mro__[1].model_fields  # type: ignore[attr-defined]
    for name, key in zip(model.model_fields, keys_of(model), strict=True):
        if name in inherited:
            continue
        field, meaning = schema["properties"][key], texts.get(name, "")
        facts, allowed = [f"`{key}`", field.get("unit", ""), _default(schema, key)], _allowed(field)
        if len(allowed) > _LONGEST_CHOICE:
            allowed, meaning = "see below", f"{meaning} It is one of {allowed}."
        if len(f"| {' | '.join([*facts, allowed, meaning])} |") > TABLE_WIDTH:
            notes.append(_wrapped(f"- `{key}`: {meaning}", indent="  "))
            meaning = "See below."
        rows.append([*facts, allowed, meaning])
    table = markdown_table(["key", "unit", "default", "allowed", "meaning"], rows)
    return "\n\n".join(filter(None, [f"### {title}", table, "\n".join(notes)]))


def _wrapped(text: str, indent: str = "") -> str:
    return fill(text, PROSE_WIDTH, subsequent_indent=indent, break_on_hyphens=False, break_long_words=False)


def parts() -> dict[str, str]:
    texts = {name: "\n\n".join(_table(*each) for each in tables.items()) for name, tables in _PARTS.items()}
    symbols = [f"`{key}`" for key, field in rating.Factors.model_fields.items() if field.title]
    own = len(rating.MemberFactors.model_fields)
    factors = (
        f"In `[rating.factors]`, the factors of the pair are {', '.join(symbols[own:])}. "
        f"The factors of a member are {', '.join(symbols[:own])}."
    )
    texts["rating"] += f"\n\n{_wrapped(factors)}"
    return texts


if __name__ == "__main__":
    for name, text in parts().items():
        replace_part("case-file.md", name, text)
