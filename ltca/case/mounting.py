"""The tables of shafts, bearings and housing."""

from itertools import pairwise
from typing import Annotated, Any, Literal, Self

from pydantic import Field, SerializerFunctionWrapHandler, field_serializer, field_validator, model_validator

from ltca.case.fields import DEGREES, MM, NEWTON_METRES, NEWTONS, AnyCase, AnySpelling, Count, Length, Number, Table

BearingKind = Literal["spring", "tapered", "cylindrical", "angular", "deep-groove"]
Carries = Literal["outward", "inward", "both", "none"]
MOST_BEARINGS, MOST_SECTIONS, MOST_FORCES = 8, 100, 20
# In 10⁻⁶/K.
EXPANSIONS = {"steel": 11.5, "cast-iron": 10.5, "aluminium": 22.0, "magnesium": 26.0}

Place = Annotated[Number, Field(ge=-1e5, le=1e5), MM]
Stiffness = Annotated[Number, Field(ge=0, le=1e12)]
SeatStiffness = Annotated[Number, Field(ge=1e-3, le=1e12)]
LoadRating = Annotated[Number, Field(ge=1, le=1e9), NEWTONS]
Force = Annotated[Number, Field(ge=-1e9, le=1e9), NEWTONS]
Groove = Annotated[Number, Field(ge=0.505, le=0.6)]
Temperature = Annotated[Number, Field(ge=-100, le=300)]
Row = Annotated[tuple[Number, ...], Field(max_length=12 * MOST_BEARINGS)]

_SEAT = {"at", "kind", "seat_radial_stiffness", "seat_axial_stiffness", "seat_tilting_stiffness"}
_ROLLING = {"bore_diameter", "outer_diameter", "dynamic_rating", "static_rating", "elements", "element_diameter"}
_ROLLING |= {"pitch_diameter"}
_ROLLERS, _BALLS = {"roller_length", "roller_profile"}, {"inner_groove", "outer_groove", "f0"}
_ADJUSTED = {"contact_angle", "carries", "preload", "end_play"}
BEARING_KEYS: dict[BearingKind, set[str]] = {
    "spring": _SEAT | {"radial_stiffness", "axial_stiffness", "tilting_stiffness"},
    "tapered": _SEAT | _ROLLING | _ROLLERS | _ADJUSTED | {"e", "Y"},
    "cylindrical": _SEAT | _ROLLING | _ROLLERS | {"clearance"},
    "angular": _SEAT | _ROLLING | _BALLS | _ADJUSTED,
    "deep-groove": _SEAT | _ROLLING | _BALLS | {"clearance", "carries"},
}


class ShaftSection(Table, serialize_by_alias=True):
    start: Place = Field(alias="from")
    """Where it begins, measured along the axis from the crossing point toward the heel."""
    to: Place
    """Where it ends, measured along the axis from the crossing point toward the heel."""
    diameter: Length
    bore: Annotated[Number, Field(ge=0, le=1e5), MM] = 0.0

    @model_validator(mode="after")
    def _has_a_body(self) -> Self:
        if self.to <= self.start:
            raise ValueError("`to` must lie past `from`. Swap them")
        if self.bore > 0.99 * self.diameter:
            raise ValueError("the bore leaves no wall. Make it smaller than the diameter")
        return self


class Bearing(Table):
    at: Place
    """The middle of its rolling elements, measured from the crossing point toward the heel."""
    kind: Annotated[BearingKind, AnySpelling]
    radial_stiffness: Stiffness | None = None
    """For a spring. It is 0 if you leave it out."""
    axial_stiffness: Stiffness | None = None
    """For a spring. It is 0 if you leave it out."""
    tilting_stiffness: Stiffness | None = None
    """For a spring. It is 0 if you leave it out."""
    bore_diameter: Length | None = None
    """The catalogue's d."""
    outer_diameter: Length | None = None
    """The catalogue's D."""
    dynamic_rating: LoadRating | None = None
    """The catalogue's C. By default it follows from ISO 281."""
    static_rating: LoadRating | None = None
    """The catalogue's C0."""
    contact_angle: Annotated[Number, Field(ge=1, le=45), DEGREES] | None = None
    """The angle of an angular bearing, or of a tapered bearing's cup."""
    e: Annotated[Number, Field(ge=0.05, le=1.5)] | None = None
    """The catalogue's factor e. For a tapered bearing, it can stand for the angle."""
    Y: Annotated[Number, Field(ge=0.4, le=12)] | None = None
    """The catalogue's factor Y. For a tapered bearing, it can stand for the angle."""
    f0: Annotated[Number, Field(ge=9, le=17)] | None = None
    """The catalogue's factor of a ball bearing. The default is 13.5."""
    elements: Annotated[Count, Field(ge=4, le=500)] | None = None
    """The number of balls or rollers. By default it is estimated from the catalogue's data."""
    element_diameter: Length | None = None
    """For a tapered roller, give the mean one. By default it is estimated."""
    pitch_diameter: Length | None = None
    """That of the balls or rollers. By default it is estimated."""
    roller_length: Length | None = None
    """The effective length. By default it is estimated."""
    roller_profile: Annotated[Number, Field(ge=0, le=10)] | None = None
    """It multiplies the standard's logarithmic profile. The default is 1, and 0 gives straight rollers."""
    inner_groove: Groove | None = None
    """The groove's radius over the ball's diameter. The default is 0.52."""
    outer_groove: Groove | None = None
    """The groove's radius over the ball's diameter. The default is 0.53."""
    clearance: Annotated[Number, Field(ge=-0.2, le=2), MM] | None = None
    """The diametral clearance in operation, of a cylindrical or deep groove bearing. The default is 0."""
    carries: Annotated[Carries, AnySpelling] | None = None
    """Which axial force of the shaft it takes. `outward` is toward growing `at`, and `none` lets it float."""
    preload: Annotated[Number, Field(ge=0, le=1e9), NEWTONS] | None = None
    """The axial force between the shaft's tapered or angular bearings, as assembled. Give it on one of them."""
    end_play: Annotated[Number, Field(ge=0, le=2), MM] | None = None
    """The axial play of the shaft's tapered or angular bearings, in place of a preload."""
    seat_radial_stiffness: SeatStiffness | None = None
    """That of the housing at this bearing. It is rigid if you leave it out."""
    seat_axial_stiffness: SeatStiffness | None = None
    """That of the housing at this bearing. It is rigid if you leave it out."""
    seat_tilting_stiffness: SeatStiffness | None = None
    """That of the housing at this bearing. It is rigid if you leave it out."""

    @property
    def is_adjusted(self) -> bool:
        """It takes axial force one way only, and is set against another."""
        return self.kind in ("tapered", "angular")

    @property
    def holds_radially(self) -> bool:
        return self.kind != "spring" or bool(self.radial_stiffness)

    @property
    def missing_inner_geometry(self) -> list[str]:
        """The keys that must be estimated from the catalogue's data."""
        keys = ("elements", "element_diameter", "pitch_diameter", *["roller_length"] * self.has_rollers)
        return [] if self.kind == "spring" else [key for key in keys if getattr(self, key) is None]

    @property
    def has_rollers(self) -> bool:
        return self.kind in ("tapered", "cylindrical")

    @property
    def seat_stiffnesses(self) -> tuple[float | None, float | None, float | None]:
        return self.seat_radial_stiffness, self.seat_axial_stiffness, self.seat_tilting_stiffness

    @model_validator(mode="after")
    def _of_its_kind(self) -> Self:
        if foreign := [key for key, value in self if value is not None and key not in BEARING_KEYS[self.kind]]:
            raise ValueError(f"a bearing of the kind {self.kind} has no {foreign[0]}. Remove it, or change the kind")
        if self.kind == "spring":
            if not (self.radial_stiffness or self.axial_stiffness or self.tilting_stiffness):
                raise ValueError("the spring has no stiffness. Give radial_stiffness, in N/µm")
            return self
        ways = ("outward", "inward") if self.is_adjusted else ("both", "none")
        if self.carries not in (None, *ways):
            raise ValueError(f"a {self.kind} bearing carries {' or '.join(map(repr, ways))}. Write one of those")
        if self.is_adjusted and (self.contact_angle, self.e, self.Y) == (None, None, None):
            others = ", or the catalogue's e or Y" * (self.kind == "tapered")
            raise ValueError(f"its contact angle is missing. Give contact_angle{others}")
        if self.missing_inner_geometry and None in (self.bore_diameter, self.outer_diameter, self.static_rating):
            raise ValueError(
                "its size is not known. Give bore_diameter, outer_diameter and static_rating from the catalogue; or "
                f"elements, element_diameter{', roller_length' * self.has_rollers} and pitch_diameter"
            )
        if self.bore_diameter and self.outer_diameter and self.outer_diameter < 1.03 * self.bore_diameter:
            raise ValueError("outer_diameter must be larger than bore_diameter. Check both")
        return self


class OutsideForce(Table):
    at: Place
    """Where the force acts, measured from the crossing point toward the heel."""
    radial: Force = 0.0
    """The force at right angles to the axis."""
    direction: Annotated[Number, Field(ge=-360, le=360), DEGREES] = 0.0
    """The direction of the radial force. 0 is the member's x, and 90 is its y."""
    axial: Force = 0.0
    """The force along the axis. It is positive toward growing `at`."""
    lever: Place = 0.0
    """The axial force acts this far from the axis, along `direction`."""
    torque: Annotated[Number, Field(gt=0, le=1e9), NEWTON_METRES] | None = None
    """The pinion's torque at which these forces hold. They grow with the size of the torque. Without this key, they are
    constant."""
    side: Annotated[Literal["both", "drive", "coast"], AnySpelling] = "both"
    """The force acts only while these flanks are loaded."""

    @model_validator(mode="after")
    def _lever_has_a_force(self) -> Self:
        if self.lever and not self.axial:
            raise ValueError("lever is that of the axial force. Give `axial` too, or remove it")
        return self


class Body(Table):
    tilting_stiffness: SeatStiffness | None = None
    """The body's stiffness about its seat on the axis. Give either this or the body's dimensions."""
    web_thickness: Length | None = None
    """The thickness of a flat disc between the hub and the toothed ring."""
    hub_diameter: Length | None = None
    """The disc is clamped at this diameter."""
    ring_thickness: Length | None = None
    """Along the axis, behind the root. The default is that of the rim and the web together."""

    @model_validator(mode="after")
    def _one_model(self) -> Self:
        if self.tilting_stiffness and (self.web_thickness or self.hub_diameter or self.ring_thickness):
            raise ValueError("tilting_stiffness stands in place of the disc's dimensions. Keep one of the two")
        if not self.tilting_stiffness and not (self.web_thickness and self.hub_diameter):
            raise ValueError("give web_thickness and hub_diameter, or tilting_stiffness")
        return self


class MemberMounting(Table):
    shaft: Annotated[tuple[ShaftSection, ...], Field(max_length=MOST_SECTIONS)] | None = None
    """The shaft's sections, without gaps between them. Or write `"rigid"`."""
    youngs_modulus: Annotated[Number, Field(ge=1e4, le=1e6)] | None = None
    """That of the shaft. The default is that of the gear."""
    gear_at: Place | None = None
    """Where the gear sits on the shaft. The default is its mean point."""
    arrangement: Annotated[Literal["O", "X"], AnyCase] | None = None
    """For two tapered or angular bearings. It takes the place of their `carries`."""
    preload_factor: Annotated[Number, Field(ge=0, le=100)] = 1.0
    """It multiplies the bearings' preload, also an estimated one."""
    bearing: Annotated[tuple[Bearing, ...], Field(max_length=MOST_BEARINGS)] = ()
    force: Annotated[tuple[OutsideForce, ...], Field(max_length=MOST_FORCES)] = ()
    """Forces from outside, such as the pull of a belt."""
    body: Body | None = None
    """The gear's body, between its shaft and its teeth."""

    @property
    def loaded_places(self) -> list[float]:
        """Of its bearings, and then of its outside forces."""
        return [each.at for each in self.bearing] + [each.at for each in self.force]

    @property
    def resists_tipping(self) -> bool:
        radial = {each.at for each in self.bearing if each.holds_radially}
        return len(radial) > 1 or (bool(radial) and any(each.tilting_stiffness for each in self.bearing))

    @property
    def preload(self) -> float | None:
        return next((each.preload for each in self.bearing if each.preload is not None), None)

    @property
    def end_play(self) -> float | None:
        return next((each.end_play for each in self.bearing if each.end_play is not None), None)

    def carries(self, index: int) -> Carries:
        """Which axial force this bearing takes."""
        own = self.bearing[index]
        if own.is_adjusted and self.arrangement:
            is_first = own.at == min(each.at for each in self.bearing if each.is_adjusted)
            return "outward" if is_first == (self.arrangement == "O") else "inward"
        return own.carries or ("both" if own.axial_stiffness or own.kind == "deep-groove" else "none")

    @field_validator("shaft", mode="before")
    @classmethod
    def _rigid_has_no_sections(cls, value: Any) -> Any:
        if isinstance(value, str) and value.strip().lower() == "rigid":
            return ()
        if value is not None and not (isinstance(value, list | tuple) and value):
            raise ValueError('write "rigid", or a list such as [{ from = 90, to = 210, diameter = 40 }]')
        return value

    @field_validator("shaft")
    @classmethod
    def _sections_join(cls, sections: tuple[ShaftSection, ...] | None) -> tuple[ShaftSection, ...] | None:
        for first, second in pairwise(sorted(sections or (), key=lambda each: each.start)):
            if abs(first.to - second.start) > 1e-3:
                raise ValueError(f"a section ends at {first.to:g}, and the next starts at {second.start:g}. Join them")
        return sections

    @field_serializer("shaft", mode="wrap")
    def _rigid_as_word(self, sections: tuple[ShaftSection, ...] | None, usual: SerializerFunctionWrapHandler) -> Any:
        return "rigid" if sections == () else usual(sections)

    @model_validator(mode="after")
    def _set_against_each_other(self) -> Self:
        adjusted = [i for i, each in enumerate(self.bearing) if each.is_adjusted]
        if self.arrangement and len({self.bearing[i].at for i in adjusted}) * len(adjusted) != 4:
            raise ValueError(
                "arrangement is for two tapered or angular bearings at two places. Remove it, and give each such "
                "bearing `carries`"
            )
        for i in adjusted:
            if self.carries(i) == "none":
                raise ValueError(
                    f'bearing {i + 1} may face either way. Give arrangement = "O" or "X", or its `carries`'
                )
            if self.bearing[i].carries not in (None, self.carries(i)):
                raise ValueError(f"bearing {i + 1} carries {self.carries(i)} in this arrangement. Keep one of the two")
        settings = {(each.preload, each.end_play) for each in self.bearing} - {(None, None)}
        if len(settings) > 1 or any(None not in each for each in settings):
            raise ValueError("a shaft's bearings have one preload or one end_play between them. Give it once")
        if settings and len({self.carries(i) for i in adjusted}) < 2:
            raise ValueError("a preload or end_play needs two bearings that face opposite ways. Check `carries`")
        if self.preload_factor != 1 and self.bearing and not self.preload:
            raise ValueError("preload_factor has no preload to multiply. Give a bearing one, or remove it")
        if self.shaft == () and self.youngs_modulus:
            raise ValueError("a rigid shaft has no youngs_modulus. Remove it, or give the shaft's sections")
        return self


class Housing(Table):
    compliance: Annotated[tuple[Row, ...], Field(max_length=12 * MOST_BEARINGS)] = ()
    """[A matrix](mounting.md#the-housing) over all bearing seats, from a finite-element model."""
    material: Annotated[Literal["steel", "cast-iron", "aluminium", "magnesium"], AnySpelling] | None = None
    """It expands by 11.5, 10.5, 22 or 26 µm per m and K."""
    expansion: Annotated[Number, Field(ge=0.1, le=200)] | None = None
    """The thermal expansion, in place of `material`."""
    temperature: Temperature | None = None
    """The housing's temperature in operation."""
    shaft_temperature: Temperature | None = None
    """That of the shafts and gears. The default is the housing's."""
    assembly_temperature: Temperature | None = None
    """The temperature at which preload and pattern were set. The default is 20."""

    @model_validator(mode="after")
    def _grows_by_one_law(self) -> Self:
        metals = (self.material is not None) + (self.expansion is not None)
        others = (self.shaft_temperature, self.assembly_temperature) != (None, None)
        if metals != (self.temperature is not None) or (others and not metals):
            raise ValueError("thermal growth needs temperature, and one of material and expansion. Give both, or none")
        return self


class Mounting(Table):
    layout: Annotated[Literal["overhung", "straddle"], AnySpelling] | None = None
    """The pinion's layout. With it, ltca estimates all that you leave out from the size of the pair."""
    layout_stiffness: Annotated[Number, Field(ge=0.01, le=100)] = 1.0
    """It multiplies the stiffness of the estimated parts."""
    pinion: MemberMounting | None = None
    """The pinion's shaft and bearings. Without this table and without a layout, they are rigid."""
    wheel: MemberMounting | None = None
    """The wheel's shaft and bearings. Without this table and without a layout, they are rigid."""
    housing: Housing | None = None

    @model_validator(mode="after")
    def _holds_something(self) -> Self:
        if not (self.layout or self.pinion or self.wheel or self.housing):
            raise ValueError('is empty. Give layout = "overhung" or "straddle", or a member\'s shaft and bearings')
        if self.layout_stiffness != 1 and not self.layout:
            raise ValueError("layout_stiffness is for an estimate. Give layout too, or remove it")
        return self
