"""The bolts and pins of a gear's seat."""

from math import pi, sin
from typing import Annotated, Literal, Self

from pydantic import BeforeValidator, Field, field_validator, model_validator

from ltca.case.fields import MM, AnySpelling, Count, Length, Number, Switch, Table
from ltca.case.threads import COARSE_THREADS, Grade, Thread, thread_named

Fit = Literal["loose", "tight-in-support", "tight-in-pinion", "cantilever"]
Strength = Annotated[Number, Field(ge=1, le=5000)]
Distance = Annotated[Number, Field(ge=0, le=1e5), MM]
_AS_TEXT = BeforeValidator(lambda value: str(value) if isinstance(value, float) else value)


def _spacing(count: int, circle_diameter: float) -> float:
    return circle_diameter * sin(pi / max(count, 2))


class Bolts(Table):
    count: Annotated[Count, Field(ge=3, le=500)]
    """The bolts are evenly spaced."""
    size: str | None = None
    """`"M10"`, or `"M10x1.25"` for a fine pitch. Without it, the smallest that holds is proposed."""
    grade: Annotated[Grade, _AS_TEXT] = "8.8"
    circle_diameter: Length
    clamp_length: Length
    """From under the head to the nut, or to the start of the tapped hole."""
    friction: Annotated[Number, Field(ge=0.01, le=1)] = 0.12
    """The friction coefficient of the joint's face, at rest."""
    tightening_factor: Annotated[Number, Field(ge=1, le=4)] = 1.6
    """The highest preload over the lowest: 1.6 for a torque wrench, 2.5 to 4 for an impact wrench."""
    thread_friction: Annotated[Number, Field(ge=0.04, le=0.4)] = 0.12
    """The friction in the thread and under the head, while tightening."""
    utilisation: Annotated[Number, Field(ge=0.1, le=0.99)] = 0.9
    """The share of the yield strength that tightening may use."""
    minimum_slip_safety: Annotated[Number, Field(ge=1, le=10)] = 1.0
    permissible_pressure: Strength | None = None
    """The pressure that the flange bears under the head. The default is 700, as for C45. S235 bears 260, and nodular
    iron 480."""
    head_diameter: Length | None = None
    """The diameter of the face that bears. It needs a `size`. The default is the hexagon's width across flats."""
    hole_diameter: Length | None = None
    """It needs a `size`. The default is the medium clearance hole."""
    shank_length: Distance = 0.0
    """The part of the clamp length that has no thread."""
    flange_width: Length | None = None
    """The radial width of the clamped faces. By default they are wider than the cone of pressure."""
    flange_modulus: Annotated[Number, Field(ge=1e3, le=1e6)] = 210_000.0
    """Young's modulus of the clamped parts."""
    load_introduction: Annotated[Number, Field(ge=0.1, le=1)] = 1.0
    """The share of the clamp length that the working load relieves."""
    rolled_after_hardening: Switch = False
    """Such a thread bears more in fatigue."""
    mesh_distance: Annotated[Number, Field(ge=-1e5, le=1e5), MM] | None = None
    """Along the axis, from the mean point back to the joint's face. By default that face is the back of the rim."""

    @property
    def threads(self) -> list[Thread]:
        """The given one, or else the coarse ones, as far as their heads have room."""
        room = _spacing(self.count, self.circle_diameter)
        return [
            each
            for each in ([thread_named(self.size)] if self.size else COARSE_THREADS)
            if self.head_of(each) <= room and self.hole_of(each) < (self.flange_width or room)
        ]

    def head_of(self, thread: Thread) -> float:
        return self.head_diameter or thread.across_flats

    def hole_of(self, thread: Thread) -> float:
        return self.hole_diameter or thread.hole

    @field_validator("size")
    @classmethod
    def _known(cls, size: str | None) -> str | None:
        return size if size is None else thread_named(size).name

    @model_validator(mode="after")
    def _can_be_built(self) -> Self:
        if self.shank_length > self.clamp_length:
            raise ValueError("shank_length is a part of clamp_length. Give a shorter one")
        if self.size is None and (self.head_diameter or self.hole_diameter):
            raise ValueError("head_diameter and hole_diameter belong to one size. Give that size, or leave them out")
        if self.size and not (own := thread_named(self.size)).diameter <= self.hole_of(own) < self.head_of(own):
            raise ValueError(
                "the hole must pass the bolt, and the head cover it. Check hole_diameter and head_diameter"
            )
        if not self.threads:
            raise ValueError(
                f"{self.count} bolts {self.size or 'of any size'} have no room. Take fewer or thinner ones, or a "
                f"larger circle_diameter{' and flange_width' * bool(self.flange_width)}"
            )
        return self


class Pin(Table):
    diameter: Length
    tensile_strength: Strength
    """R_m of the pin."""
    part_strength: Strength
    """R_m of the weaker of the parts that it sits in."""


class CrossPin(Pin):
    hub_diameter: Length
    """The hub's outer diameter at the pin."""


class AxialPins(Pin):
    length: Length
    count: Annotated[Count, Field(ge=1, le=100)] = 1


class Dowels(Pin):
    count: Annotated[Count, Field(ge=2, le=500)]
    depth: Length
    """How far each sits in the part that holds less of it."""
    circle_diameter: Length | None = None
    """By default that of the bolts."""
    gap: Distance = 0.0
    """Their free length between the two parts, as across a shim or the holes' chamfers."""

    def have_room(self, bolts: Bolts) -> bool:
        return self.diameter < _spacing(self.count, self.circle_diameter or bolts.circle_diameter)


class DifferentialPin(Pin):
    hub_length: Length
    """The length of the differential pinion's bore."""
    support_length: Length
    """How far the pin sits in each wall that holds it."""
    fit: Annotated[Fit, AnySpelling] = "loose"
    """A cantilever is held on one side of the pinion. The other fits hold the pin on both sides."""
    sliding_pressure: Strength = 17.5
    """The pressure that the sliding faces permit. The default is for hardened steel on hardened steel, in oil."""
    pinions: Annotated[Count, Field(ge=2, le=8)] | None = None
    """The number of differential pinions. Only `[seat.wheel]` has this key, and needs it."""
    radius: Length | None = None
    """From the wheel's axis to the middle of a differential pinion's teeth. Only `[seat.wheel]` has this key, and needs
    it."""
