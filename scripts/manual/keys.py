"""Writes the manual's tables of keys from the case's models: `python -m scripts.manual.keys`."""

import json
from typing import Any

from pydantic import BaseModel

from ltca.case import cylindrical, joints, lubricant, materials, models, mounting, rating, start_up
from ltca.case.meanings import meanings
from ltca.case.messages import keys_of
from scripts.manual.pages import markdown_table, replace_part

_PARTS: dict[str, dict[str, type[BaseModel]]] = {
    "blank": {
        "[pair]": models.Pair,
        "[cutter]": models.Cutter,
        "[pinion], [wheel]": models.Member,
        "[wheel] only": models.Wheel,
    },
    "ease-off": {"[ease_off.SIDE], [wheel_ease_off.SIDE]": models.EaseOff},
    "loads": {
        "[[load]]": models.Load,
        "[[displacement]], with a torque": models.Displacement,
        "[life]": models.LifeSettings,
    },
    "mounting": {
        "[mounting]": mounting.Mounting,
        "[mounting.pinion], [mounting.wheel]": mounting.MemberMounting,
        "a section of its shaft": mounting.ShaftSection,
        "[[mounting.pinion.bearing]]": mounting.Bearing,
        "[[mounting.pinion.force]]": mounting.OutsideForce,
        "[mounting.wheel.body]": mounting.Body,
        "[mounting.housing]": mounting.Housing,
    },
    "materials": {"[material.NAME]": materials.Material, "its flank or root": materials.CurveData},
    "rating": {
        "[rating]": rating.RatingSettings,
        "[lubricant]": lubricant.Lubricant,
        "[solver]": models.SolverSettings,
    },
    "cylindrical": {
        "[cylindrical]": cylindrical.Cylindrical,
        "[material.NAME.plastic]": cylindrical.Plastic,
        "its strengths": cylindrical.Strengths,
        "[plastic]": cylindrical.PlasticRunning,
    },
    "seats": {
        "[seat.pinion], [seat.wheel]": cylindrical.KeySeat,
        "its bolts": joints.Bolts,
        "every kind of pin": joints.Pin,
        "its dowels": joints.Dowels,
        "its cross_pin": joints.CrossPin,
        "its axial_pins": joints.AxialPins,
        "its differential_pin": joints.DifferentialPin,
        "[[start_up]]": start_up.StartUp,
        "a part that is driven": start_up.DrivenPart,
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


def _table(title: str, model: type[BaseModel]) -> str:
    schema, texts, rows = model.model_json_schema(), meanings(model), []
    inherited = model.__mro__[1].model_fields  # type: ignore[attr-defined]
    for name, key in zip(model.model_fields, keys_of(model), strict=True):
        if name in inherited:
            continue
        default = schema["properties"][key].get("default")
        usual = f"{default:g}" if isinstance(default, float) else json.dumps(default).strip('"')
        usual = (
            "needed" if key in schema.get("required", ()) else usual if isinstance(default, str | int | float) else ""
        )
        rows.append([f"`{key}`", usual, _allowed(schema["properties"][key]), texts.get(name, "")])
    return markdown_table([title.replace("[", "\\["), "default", "allowed", "meaning"], rows)


def parts() -> dict[str, str]:
    texts = {name: "\n\n".join(_table(*each) for each in tables.items()) for name, tables in _PARTS.items()}
    symbols = [f"`{key}`" for key, field in rating.Factors.model_fields.items() if field.title]
    own = len(rating.MemberFactors.model_fields)
    texts["rating"] += f"\n\nThe pair's factors: {', '.join(symbols[own:])}. A member's: {', '.join(symbols[:own])}."
    return texts


if __name__ == "__main__":
    for name, text in parts().items():
        replace_part("case-file.md", name, text)
