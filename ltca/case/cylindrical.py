"""The tables of spur and helical pairs, of plastic gears, and of a gear's seat."""

from itertools import pairwise
from math import pi
from typing import Annotated, Any, Literal, Self

from pydantic import Field, SerializerFunctionWrapHandler, model_serializer, model_validator

from ltca.case.fields import DEGREES, MICRONS, MM, AnyCase, AnySpelling, Count, Length, Number, Positive, Table
from ltca.case.joints import AxialPins, Bolts, CrossPin, DifferentialPin, Dowels

Shift = Annotated[Number, Field(ge=-2, le=2)]
Temperature = Annotated[Number, Field(ge=-100, le=500)]
Amount = Annotated[Number, Field(ge=1e-3, le=1e15)]
Row = Annotated[tuple[Amount, ...], Field(max_length=50)]
_OF_A_KEY = ("shaft_strength", "safety", "keys", "key_length", "key_section")


class Cylindrical(Table):
    module: Annotated[Number, Field(ge=0.05, le=100), MM]
    """The normal module."""
    helix_angle: Annotated[Number, Field(ge=0, le=45), DEGREES] = 0.0
    pressure_angle: Annotated[Number, Field(ge=14, le=30), DEGREES] = 20.0
    """The normal pressure angle."""
    pinion_shift: Shift = 0.0
    """The pinion's profile shift."""
    wheel_shift: Shift | None = None
    """The wheel's profile shift. The default is 0, or what `centre_distance` needs."""
    centre_distance: Length | None = None
    addendum_factor: Annotated[Number, Field(ge=0.4, le=1.6)] = 1.0
    """The addendum of the basic rack, in modules."""
    dedendum_factor: Annotated[Number, Field(ge=0.5, le=2)] = 1.25
    """The dedendum of the basic rack, in modules."""
    pinion_tip_diameter: Length | None = None
    """By default the tips are shortened to keep the rack's clearance."""
    wheel_tip_diameter: Length | None = None
    quality: Annotated[Count, Field(ge=3, le=12)] = 7
    """The quality by DIN 3962. It gives the deviations of pitch and lead."""
    contact_pattern: Annotated[Literal["unchecked", "optimal"], AnySpelling] = "unchecked"
    """Write `optimal` if lead corrections or an adjustment centre the pattern under load."""
    lead_deviation: Annotated[Number, Field(ge=0, le=1000), MICRONS] | None = None
    """F_βx, if you know it."""


class Strengths(Table):
    """MPa, with a row for each temperature and a column for each number of cycles."""

    temperatures: Annotated[tuple[Temperature, ...], Field(min_length=1, max_length=50)]
    """Give them in rising order."""
    cycles: Annotated[Row, Field(min_length=2)]
    stress: Annotated[tuple[Row, ...], Field(max_length=50)]
    """One list for each temperature, with a value for each number of cycles."""

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        if any(a >= b for values in (self.temperatures, self.cycles) for a, b in pairwise(values)):
            raise ValueError("temperatures and cycles must rise. Sort them")
        if [len(row) for row in self.stress] != [len(self.cycles)] * len(self.temperatures):
            raise ValueError("stress needs a row for each temperature, with a value for each number of cycles")
        if any(a <= b for row in self.stress for a, b in pairwise(row)):
            raise ValueError("stress must fall with the cycles. Check that each row is one temperature's")
        return self


class Plastic(Table):
    family: Annotated[Literal["PA", "POM"], AnyCase] | None = None
    """It gives the friction of dry running."""
    root_strength: Strengths
    """The nominal stress, without a notch factor, over the tooth's temperature."""
    flank_strength: Strengths | None = None
    """The strength over the flank's temperature. Without it, the flank is not rated."""
    modulus: Annotated[tuple[tuple[Temperature, Amount], ...], Field(min_length=1, max_length=50)]
    """The dynamic modulus, as `[[°C, MPa], ...]`."""
    expansion: Annotated[Number, Field(ge=0, le=1e-3)] | None = None
    """The thermal expansion, for the backlash."""
    swelling: Annotated[Number, Field(ge=0, le=0.1)] = 0.0
    """The linear growth by moisture, as a fraction."""

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        if any(a[0] >= b[0] for a, b in pairwise(self.modulus)) or min(each[1] for each in self.modulus) < 20:
            raise ValueError("modulus needs pairs of [°C, MPa], with rising temperatures. Check their order and unit")
        return self


class PlasticRunning(Table):
    ambient_temperature: Temperature = 20.0
    lubrication: Annotated[Literal["dry", "grease", "oil-mist", "oil"], AnySpelling] = "dry"
    friction_coefficient: Annotated[Number, Field(ge=0.005, le=1)] | None = None
    """By default it follows from the lubrication and the plastics' family."""
    housing: Annotated[Literal["open", "partly-open", "closed"], AnySpelling] = "open"
    housing_area: Annotated[Number, Field(ge=1e-5, le=100)] | None = None
    """The area through which the housing gives off heat."""
    duty_factor: Annotated[Number, Field(gt=0, le=1)] = 1.0
    """The guideline's f, for running with pauses."""
    phi: Positive | None = None
    """The guideline's factor φ of the tooth's deformation. It goes with `psi`."""
    psi: tuple[Positive, Positive] | None = None
    """The guideline's factors ψ, as `[pinion, wheel]`."""

    @model_validator(mode="after")
    def _whole(self) -> Self:
        if self.housing != "open" and self.housing_area is None:
            raise ValueError("a housing gives off heat through its surface. Give housing_area, in m²")
        if (self.phi is None) != (self.psi is None):
            raise ValueError("phi and psi go together. Give both or neither")
        return self


class KeySeat(Table):
    shaft_diameter: Length | None = None
    """A key, a cross pin and axial pins need it."""
    hub_strength: Annotated[Number, Field(ge=0.1, le=5000)] | None = None
    """If you give it, the seat has a key. It is R_e of steel, R_m of grey iron, or the highest pressure that a plastic
    bears when warm."""
    shaft_strength: Annotated[Number, Field(ge=0.1, le=5000)] | None = None
    """The shaft's R_e. It is needed only if the shaft is weaker than the hub."""
    safety: Annotated[Number, Field(ge=1, le=10)] = 1.5
    """The key's safety. Usual values are 1.1 to 1.5 for steel, 1.5 to 2 for grey iron, and 1.5 to 4 for plastic."""
    keys: Literal[1, 2] = 1
    """The number of keys."""
    key_length: Length | None = None
    """The default is the longest standard key that bears over its whole length and fits the face width."""
    key_section: tuple[Length, Length, Length] | None = None
    """`[width, height, shaft's groove]`. The default is that of DIN 6885."""
    bolts: Bolts | None = None
    dowels: Dowels | None = None
    """Dowels beside the bolts."""
    cross_pin: CrossPin | None = None
    axial_pins: AxialPins | None = None
    differential_pin: DifferentialPin | None = None

    @model_validator(mode="after")
    def _whole(self) -> Self:
        shaft, on_shaft = self.shaft_diameter, self.hub_strength or self.cross_pin or self.axial_pins
        unused = [key for key in _OF_A_KEY if key in self.model_fields_set and getattr(self, key)]
        unused += ["shaft_diameter"] * bool(shaft and not on_shaft)
        if self.hub_strength is None and unused:
            raise ValueError(f"{unused[0]} is for a key, whose hub_strength is missing. Add that, or remove this")
        if on_shaft and shaft is None:
            raise ValueError("shaft_diameter is missing. Add it")
        if self.dowels and not (self.bolts and self.dowels.have_room(self.bolts)):
            raise ValueError("dowels need bolts beside them, and room on their circle. Add bolts, or take fewer dowels")
        if not (on_shaft or self.bolts or self.differential_pin):
            raise ValueError("is empty. Give shaft_diameter and hub_strength for a key, or a table of bolts or pins")
        return self

    @model_validator(mode="after")
    def _pins_fit(self) -> Self:
        shaft, cross, axial = self.shaft_diameter or 0.0, self.cross_pin, self.axial_pins
        if cross and not 2 * cross.diameter <= shaft < cross.hub_diameter:
            raise ValueError("cross_pin needs a hub_diameter over the shaft's, and a diameter of half that at most")
        if axial and (2 * axial.diameter > shaft or axial.count * axial.diameter > pi * shaft / 2):
            raise ValueError("axial_pins leave too little of the shaft. Take fewer or thinner ones")
        return self

    @model_serializer(mode="wrap")
    def _without_idle_keys(self, dump: SerializerFunctionWrapHandler) -> dict[str, Any]:
        """A seat without a key would refuse their defaults when it is read again."""
        return {key: value for key, value in dump(self).items() if self.hub_strength or key not in _OF_A_KEY}


class Seats(Table):
    pinion: KeySeat | None = None
    wheel: KeySeat | None = None

    def of(self, role: Literal["pinion", "wheel"]) -> KeySeat | None:
        return self.pinion if role == "pinion" else self.wheel

    @model_validator(mode="after")
    def _differential(self) -> Self:
        if self.wheel and (pin := self.wheel.differential_pin) and not (pin.pinions and pin.radius):
            raise ValueError("wheel.differential_pin needs the number of its pinions, and their radius. Add both")
        if self.pinion and (pin := self.pinion.differential_pin) and (pin.pinions or pin.radius):
            raise ValueError("pinion.differential_pin takes its force from the mesh. Remove pinions and radius")
        return self
