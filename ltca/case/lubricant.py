"""The oil's table."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from ltca.case.fields import AnySpelling, Number, Table

OilKind = Literal["mineral", "pao", "polyglycol"]
Supply = Literal["dip", "spray", "submerged"]
USUAL_TEMPERATURE = 80.0
OilTemperature = Annotated[Number, Field(ge=-40, le=250)]


class Lubricant(Table):
    kind: Annotated[OilKind, AnySpelling] = "mineral"
    viscosity_40: Annotated[Number, Field(ge=1, le=10_000)] = 220.0
    """The kinematic viscosity at 40 °C."""
    viscosity_100: Annotated[Number, Field(ge=0.5, le=2000)] | None = None
    """The viscosity at 100 °C. The default follows from a viscosity index of 95."""
    density: Annotated[Number, Field(ge=600, le=2000)] | None = None
    """The density at 15 °C. The default is that of the oil's kind."""
    temperature: OilTemperature | None = None
    """The oil's temperature. Without it, scuffing is not assessed, and efficiency and film take 80 °C."""
    bulk_temperature: OilTemperature | None = None
    """The teeth's temperature, if you have measured it. By default it follows from the oil's temperature and the flash
    temperature."""
    supply: Annotated[Supply, AnySpelling] = "dip"
    """It tells how well the teeth are cooled."""
    friction_law: Annotated[Literal["schlenk", "constant"], AnySpelling] = "schlenk"
    """It serves efficiency, scuffing and film. `constant` takes `friction_coefficient`."""
    friction_coefficient: Annotated[Number, Field(ge=0.005, le=0.5)] = 0.06
    """Under either law, it gives `flash_temperature`. It also decides whether friction may be left out of the
    contact."""
    lubricant_factor: Annotated[Number, Field(ge=0.2, le=3)] | None = None
    """X_L in Schlenk's law, with which you can calibrate the friction. The default is 1 for mineral oil, 0.8 for PAO
    and 0.7 for polyglycol."""
    fzg_stage: Annotated[Number, Field(ge=1, le=16)] | None = None
    """The failure load stage in the FZG test A/8.3/90. Scuffing needs this key or `scuffing_temperature`."""
    scuffing_temperature: Annotated[Number, Field(ge=50, le=2000)] | None = None
    """The contact temperature at which this oil lets these steels scuff."""
    welding_factor: Annotated[Number, Field(ge=0.3, le=2)] | None = None
    """X_W, which goes with `fzg_stage`. The default is 1, or 1.5 if both members are nitrided."""
    permissible_film_ratio: Annotated[Number, Field(gt=0, le=10)] | None = None
    """λ_GFP. Micropitting needs it."""

    @property
    def running_temperature(self) -> float:
        return USUAL_TEMPERATURE if self.temperature is None else self.temperature

    @property
    def has_scuffing_limit(self) -> bool:
        return self.fzg_stage is not None or self.scuffing_temperature is not None

    @property
    def assesses_scuffing(self) -> bool:
        return self.has_scuffing_limit and self.temperature is not None

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if self.viscosity_100 and self.viscosity_100 > 0.7 * self.viscosity_40:
            raise ValueError("viscosity_100 must lie well below viscosity_40. Check both; they are in mm²/s")
        if self.fzg_stage and self.scuffing_temperature:
            raise ValueError("fzg_stage and scuffing_temperature both give the scuffing limit. Keep one")
        if self.welding_factor and not self.fzg_stage:
            raise ValueError("welding_factor changes the limit of an fzg_stage. Give that too, or remove it")
        if self.scuffing_temperature and self.scuffing_temperature <= self.running_temperature:
            raise ValueError("scuffing_temperature lies below the oil's temperature. Check both; they are in °C")
        if self.bulk_temperature is not None and self.bulk_temperature < self.running_temperature:
            raise ValueError(
                f"bulk_temperature lies below the oil's {self.running_temperature:g} °C, but the oil cools the teeth. "
                "Check it, and give the oil's temperature"
            )
        if self.lubricant_factor and self.friction_law == "constant":
            raise ValueError("lubricant_factor has no effect on a constant friction. Remove it")
        return self
