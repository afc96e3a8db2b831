"""The JSON schemas that the web page makes its forms from."""

import re
from collections.abc import Iterator
from functools import cache
from typing import Any

from pydantic import BaseModel
from pydantic.json_schema import GenerateJsonSchema, JsonSchemaValue
from pydantic_core import core_schema

from ltca.case.fields import Table
from ltca.case.fitting import FitOptions
from ltca.case.grades import GRADES
from ltca.case.labels import label_of
from ltca.case.materials import BUILT_IN
from ltca.case.meanings import meanings
from ltca.case.messages import keys_of
from ltca.case.models import BEVEL_KEYS, Case
from ltca.case.mounting import BEARING_KEYS
from ltca.case.requirement import Requirement
from ltca.case.spectrum import SpectrumSettings
from ltca.rating.sizing import Wish
from ltca.service.orders import ExportOptions, ImportOptions, RateOptions, RigOptions, SettingsOptions

_MODELS: dict[str, type[Table]] = {
    "case": Case,
    "spectrum": SpectrumSettings,
    "fit": FitOptions,
    "rig": RigOptions,
    "size": Wish,
    "design": Requirement,
    "rate": RateOptions,
    "settings": SettingsOptions,
    "export": ExportOptions,
    "import": ImportOptions,
}


@cache
def labelled_schemas() -> dict[str, JsonSchemaValue]:
    found = {name: model.model_json_schema(schema_generator=Labelled) for name, model in _MODELS.items()}
    found["case"] |= {
        "bevel_keys": sorted(BEVEL_KEYS),
        "bearing_keys": {kind: sorted(keys) for kind, keys in BEARING_KEYS.items()},
        "materials": [*BUILT_IN, *(f"{name}-{grade}" for name in BUILT_IN for grade in GRADES)],
    }
    # They come as a file, and not as an option.
    del found["design"]["properties"]["tables"]
    return found


class Labelled(GenerateJsonSchema):
    """Each key gets a `label`, and where they are known a `unit`, `columns`, a `heading` and a `description`."""

    def model_schema(self, schema: core_schema.ModelSchema) -> JsonSchemaValue:
        made, model = super().model_schema(schema), schema["cls"]
        for key, (name, field) in zip(keys_of(model), model.model_fields.items(), strict=True):
            node = made["properties"][key]
            node["label"] = key.replace("_", " ")
            if units := set(_units(node)):
                node["unit"] = ", ".join(sorted(units))
            if field.title:
                node |= {"label": f"{key}: {field.title}", "unit": ""}
            for base in reversed(model.__mro__[: model.__mro__.index(Table)]):
                node |= _told(base, key, name, node.get("unit", ""))
        return made


def _units(node: JsonSchemaValue) -> Iterator[str]:
    if "unit" in node:
        yield node["unit"]
    for inner in (*node.get("anyOf", ()), *node.get("prefixItems", ()), *filter(None, [node.get("items")])):
        yield from _units(inner)


def _told(model: type[BaseModel], key: str, name: str, known_unit: str) -> dict[str, Any]:
    told: dict[str, Any] = {}
    if entry := label_of(model, key):
        told = {"unit": known_unit} | entry
    if meaning := _meanings(model).get(name):
        told["description"] = re.sub(r"\[([^][]+)\]\([^)]+\)", r"\1", meaning).replace("`", "")
    return told


_meanings = cache(meanings)
