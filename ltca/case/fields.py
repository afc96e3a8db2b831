"""The kinds of value in a case file, and the base of its tables."""

from dataclasses import dataclass
from typing import Annotated, Any, Literal

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, GetCoreSchemaHandler, GetJsonSchemaHandler
from pydantic_core import CoreSchema, core_schema

from ltca.support.quantities import value_in


class Table(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False)


@dataclass(frozen=True)
class InUnit:
    """Marks a number that may also be text with a unit of its own. The JSON schema gets the `unit`."""

    unit: str

    def __get_pydantic_core_schema__(self, source: Any, handler: GetCoreSchemaHandler) -> CoreSchema:
        return core_schema.no_info_before_validator_function(self._converted, handler(source))

    def __get_pydantic_json_schema__(self, schema: CoreSchema, handler: GetJsonSchemaHandler) -> dict[str, Any]:
        return handler(schema) | {"unit": self.unit}

    def _converted(self, value: object) -> object:
        return value_in(self.unit, value) if isinstance(value, str) else value


MM, MICRONS, DEGREES = InUnit("mm"), InUnit("µm"), InUnit("°")
NEWTONS, NEWTON_METRES, PER_MINUTE = InUnit("N"), InUnit("N·m"), InUnit("1/min")


def _plain_word(value: object) -> object:
    return "-".join(value.lower().replace("_", " ").split()) if isinstance(value, str) else value


# A choice is read in any letter case, with a space or underscore for its hyphen.
AnySpelling = BeforeValidator(_plain_word)

AnyCase = BeforeValidator(lambda value: value.strip().upper() if isinstance(value, str) else value)
# Strict, so that neither `true` nor "8" passes for a number.
Number = Annotated[float, Field(strict=True)]
Count = Annotated[int, Field(strict=True)]
Switch = Annotated[bool, Field(strict=True)]
Positive = Annotated[Number, Field(gt=0)]
Length = Annotated[Number, Field(ge=1e-3, le=1e5), MM]
Microns = Annotated[Number, Field(ge=-5000, le=5000), MICRONS]
Torque = Annotated[Number, Field(ge=-1e9, le=1e9), NEWTON_METRES]
Share = Annotated[Number, Field(ge=0.02, le=1)]
Resolution = Literal["coarse", "normal", "fine"]
