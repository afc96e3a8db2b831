"""The tables of a case file. `python -m scripts.manual.keys` writes their docstrings into the manual."""

from collections.abc import Mapping
from typing import Annotated, Any, Literal, Self

from pydantic import Field, field_validator, model_validator

from ltca.case.cylindrical import Cylindrical, PlasticRunning, Seats
from ltca.case.fields import (
    DEGREES,
    MICRONS,
    MM,
    PER_MINUTE,
    AnySpelling,
    Count,
    Length,
    Microns,
    Number,
    Resolution,
    Share,
    Switch,
    Table,
    Torque,
)
from ltca.case.flanks import MachineLimits, Machines, Measured, MeasuredFlank
from ltca.case.lubricant import Lubricant
from ltca.case.materials import BUILT_IN_NAMES, Material, Probability, built_in
from ltca.case.mounting import Mounting
from ltca.case.rating import RatingSettings
from ltca.case.spectrum import SpectrumSettings
from ltca.case.spellings import without_idle_defaults
from ltca.case.start_up import StartUp
from ltca.case.studies import OptimizeSettings, Tolerances

Side = Literal["drive", "coast"]
Role = Literal["pinion", "wheel"]
Rule = Literal["original", "elementary", "haibach"]
EdgeRule = Literal["counted", "ignored"]
Taper = Literal["standard", "duplex", "tilted-root-line", "uniform"]
SIDES: tuple[Side, Side] = ("drive", "coast")
ROLES: tuple[Role, Role] = ("pinion", "wheel")
MATE: dict[Role, Role] = {"pinion": "wheel", "wheel": "pinion"}
EASE_OFF_TABLES: dict[Role, str] = {"pinion": "ease_off", "wheel": "wheel_ease_off"}
MAX_LOAD_STEPS = 2000
STEEPEST_SPIRAL = 80
BEVEL_KEYS = {
    *("pair", "cutter", "machine", "measured", "outer_pitch_diameter", "mean_pitch_diameter", "spiral_angle"),
    *("pitch_angle", "face_width_factor", "addendum_angle", "dedendum_angle", "generated", "edition"),
    *("mounting_factor", "mounting", "pattern_check", "effective_face_width", "profile_crowning"),
    *("pinion_protuberance", "wheel_protuberance"),
    *("outer_addendum", "whole_depth", "face_angle", "root_angle", "mounting_distance", "machine_limits"),
}
_CONTACT_KEYS = {"ease_off", "displacement", "optimize", "tolerances", "edge_radius", "bore_diameter", "rim_thickness"}
_CONTACT_KEYS |= {"wheel_ease_off", "case_depth", "hardness_curve"}

PressureAngle = Annotated[Number, Field(ge=5, le=40), DEGREES]
Backlash = Annotated[Number, Field(ge=0, le=50), MM]
TaperAngle = Annotated[Number, Field(ge=-10, le=20), DEGREES]
ConeAngle = Annotated[Number, Field(ge=-20, le=179), DEGREES]
Roughness = Annotated[Number, Field(ge=0.05, le=200), MICRONS]
Shift = Annotated[Number, Field(ge=-1000, le=1000), MM]
Hours = Annotated[Number, Field(ge=0, le=1e9)]


class Pair(Table):
    shaft_angle: Annotated[Number, Field(ge=5, le=175), DEGREES] = 90.0
    """The angle between the two axes."""
    offset: Annotated[Number, Field(ge=-1e4, le=1e4), MM] = 0.0
    """The hypoid offset. It is positive where it makes the pinion's spiral angle the larger one."""
    outer_transverse_module: Length | None = None
    """The wheel's module at the heel. It gives the size if no diameter does."""
    module: Length | None = None
    """A short name for `outer_transverse_module`."""
    diametral_pitch: Annotated[Number, Field(ge=0.01, le=1000)] | None = None
    """The wheel's diametral pitch at the heel. It gives the size in place of a module."""
    mean_normal_module: Length | None = None
    """The normal module at the mean point. It can give the size too."""
    pressure_angle: PressureAngle | None = None
    """The mean of the pressure angles of both flanks."""
    limit_angle_factor: Annotated[Number, Field(ge=0, le=2)] | None = None
    """A hypoid's flanks differ from their mean by this factor times the limit pressure angle. The default is 1."""
    pressure_angle_drive: PressureAngle | None = 20.0
    """The generated pressure angle of the drive flanks."""
    pressure_angle_coast: PressureAngle | None = 20.0
    """The generated pressure angle of the coast flanks."""
    taper: Annotated[Taper, AnySpelling] | None = None
    """[Gives the face and root angles](data-sheets.md#taper) by ISO 23509."""
    addendum_factor: Annotated[Number, Field(ge=0.4, le=2)] | None = None
    """The addendum in mean normal modules. The default is 1."""
    dedendum_factor: Annotated[Number, Field(ge=0.4, le=2.5)] | None = None
    """The dedendum in mean normal modules. The default is 1.25."""
    profile_shift: Annotated[Number, Field(ge=-1, le=1)] | None = None
    """The pinion's profile shift. The wheel gets the opposite one. The default is 0."""
    depth_factor: Annotated[Number, Field(ge=0.8, le=4)] | None = None
    """AGMA's k_d. With `clearance_factor` and `mean_addendum_factor`, it takes the place of ISO's addendum factor,
    dedendum factor and profile shift."""
    clearance_factor: Annotated[Number, Field(gt=0, le=0.5)] | None = None
    """AGMA's k_c."""
    mean_addendum_factor: Annotated[Number, Field(gt=0, lt=1)] | None = None
    """AGMA's c_ham."""
    thickness_factor: Annotated[Number, Field(ge=-1, le=1)] | None = None
    """AGMA's k_t, in place of `thickness_change`."""
    backlash: Backlash | None = None
    """The outer normal backlash. Give only one kind of backlash. If you give none, the pair has none."""
    outer_transverse_backlash: Backlash | None = None
    """The backlash along the pitch circle at the heel."""
    mean_normal_backlash: Backlash | None = None
    """The normal backlash at the mean point."""


class Cutter(Table):
    process: Annotated[Literal["face-milling", "face-hobbing"], AnySpelling] = "face-milling"
    radius: Annotated[Number, Field(ge=1, le=1e7), MM] | None = None
    """Leave it out for straight teeth, and give `spiral_angle = 0`. A zerol pair has both keys."""
    diameter: Annotated[Number, Field(ge=2, le=2e7), MM] | None = None
    """You can give it in place of the radius."""
    blade_groups: Annotated[Count, Field(ge=1, le=100)] | None = None
    """The number of blade groups of a face hob."""


class Member(Table):
    teeth: Annotated[Count, Field(ge=1, le=400)]
    """A bevel pinion has no more than its wheel. Every other gear has at least 4."""
    hand: Annotated[Literal["left", "right"], AnySpelling] | None = None
    """The hand of one member is enough. By default the pinion is left-hand."""
    face_width: Length | None = None
    """From 0.5 to 40 modules. The wheel needs it. By default the pinion's face covers the wheel's."""
    outer_pitch_diameter: Length | None = None
    """The pitch diameter at the heel. The wheel's gives the size of the pair."""
    mean_pitch_diameter: Length | None = None
    """The pitch diameter at the mean point. The wheel's can give the size too."""
    spiral_angle: Annotated[Number, Field(ge=0, le=STEEPEST_SPIRAL), DEGREES] | None = None
    """The spiral angle at the mean point. That of one member is enough."""
    pitch_angle: Annotated[Number, Field(ge=0.01, le=170), DEGREES] | None = None
    """If you leave it out on a hypoid, it follows from the cutter's limit curvature."""
    face_angle: ConeAngle | None = None
    """With `root_angle`, it gives both members their taper."""
    root_angle: ConeAngle | None = None
    """The angle between the root cone and the axis."""
    outer_addendum: Length | None = None
    """With `whole_depth`, it takes the place of the depth factors in `[pair]`."""
    whole_depth: Length | None = None
    """The whole depth at the heel."""
    mounting_distance: Length | None = None
    """From the crossing point to the locating face. It serves the dimension sheet only."""
    thickness_change: Annotated[Number, Field(ge=-0.6, le=0.6)] | None = None
    """ISO's x_sm. It includes the backlash."""
    tool_tip_radius: Length | None = None
    """The default is 0.25 modules, or less if the clearance needs that."""
    edge_radius: Length | None = None
    """The rounding of tip, toe and heel. The default is 0.1 modules."""
    bore_diameter: Length | None = None
    """The tooth model is clamped at the bore. But a member with a pitch angle above 60° is a ring, and is clamped on
    its back."""
    rim_thickness: Length | None = None
    """You can give it in place of the bore. The default is two tooth depths, or what a small pinion allows."""
    flank_roughness: Roughness = 4.0
    """The flank's Rz. Less than 1 µm gains no strength."""
    root_roughness: Roughness = 10.0
    """The fillet's Rz."""
    pitch_deviation: Annotated[Number, Field(ge=0, le=1000), MICRONS] | None = None
    """The single pitch deviation f_pt. Only the rating by the standard uses it, and takes the larger of the two
    members' values. A bevel gear's default is that of accuracy grade 7."""
    case_depth: Annotated[Number, Field(ge=0.05, le=20), MM] | None = None
    """The case depth CHD on the finished flank. [Flank fracture](surface.md#flank-fracture) needs this key or
    `hardness_curve`."""
    hardness_curve: Annotated[tuple[tuple[Number, Number], ...], Field(max_length=200)] = ()
    """The hardness as measured down into the core, as `[[depth, HV], ...]`."""
    material: str = "18CrNiMo7-6"
    """The name of a built-in material, or of a `[material.NAME]`."""

    @property
    def has_case(self) -> bool:
        return bool(self.case_depth or self.hardness_curve)

    @field_validator("hardness_curve")
    @classmethod
    def _from_surface_to_core(cls, points: tuple[tuple[float, float], ...]) -> tuple[tuple[float, float], ...]:
        depths = [depth for depth, _ in points]
        if points and (len(points) < 3 or depths != sorted(set(depths)) or not 0 <= depths[0] < depths[-1] <= 100):
            raise ValueError("needs three points or more, at rising depths in mm. Write [[0.1, 700], [1.0, 550], ...]")
        if any(not 100 <= value <= 1300 for _, value in points):
            raise ValueError("has a hardness outside 100 to 1300. Write each point as [depth in mm, hardness in HV]")
        return points

    @model_validator(mode="after")
    def _one_clamped_surface(self) -> Self:
        if self.bore_diameter is not None and self.rim_thickness is not None:
            raise ValueError("bore_diameter and rim_thickness both place the clamped surface. Keep one")
        return self


class Pinion(Member):
    pass


class Wheel(Member):
    teeth: Annotated[Count, Field(ge=4, le=400)]
    face_width: Length
    face_width_factor: Annotated[Number, Field(ge=0.2, le=0.8)] | None = None
    """ISO's c_be2, the share of the face outside the mean point. The default is 0.5."""
    addendum_angle: TaperAngle | None = 0.0
    """You can give it in place of `face_angle`."""
    dedendum_angle: TaperAngle | None = 0.0
    """You can give it in place of `root_angle`."""
    generated: Switch = True
    """Write `false` for a form-cut wheel."""


class HigherTerm(Table):
    """amount · xi^xi_power · eta^eta_power"""

    amount: Microns
    xi_power: Annotated[Count, Field(ge=0, le=8)] = 0
    eta_power: Annotated[Count, Field(ge=0, le=8)] = 0


class EaseOff(Table):
    length_crowning: Microns = 0.0
    """This amount times xi² is removed."""
    profile_crowning: Microns = 0.0
    """This amount times eta² is removed."""
    twist: Microns = 0.0
    """This amount times xi·eta is removed."""
    length_slope: Microns = 0.0
    """This amount times xi is removed. It moves the pattern toward the toe."""
    profile_slope: Microns = 0.0
    """This amount times eta is removed. It moves the pattern toward the wheel's root."""
    higher_terms: Annotated[tuple[HigherTerm, ...], Field(max_length=81)] = ()
    """Each term is `{ amount, xi_power, eta_power }`, with powers up to 8."""
    wheel_tip_relief: Microns = 0.0
    """A parabola that reaches this amount at the wheel's tip."""
    pinion_tip_relief: Microns = 0.0
    """A parabola that reaches this amount at the pinion's tip."""
    toe_relief: Microns = 0.0
    """A parabola that reaches this amount at the toe."""
    heel_relief: Microns = 0.0
    """A parabola that reaches this amount at the heel."""
    wheel_tip_relief_extent: Share = 0.2
    """How much of the working depth that relief covers."""
    pinion_tip_relief_extent: Share = 0.2
    """How much of the working depth that relief covers."""
    toe_relief_extent: Share = 0.2
    """How much of the face width that relief covers."""
    heel_relief_extent: Share = 0.2
    """How much of the face width that relief covers."""


class EaseOffs(Table):
    drive: EaseOff = EaseOff()
    coast: EaseOff = EaseOff()

    def of(self, side: Side) -> EaseOff:
        return self.drive if side == "drive" else self.coast


class Displacement(Table):
    offset: Shift = 0.0
    """V or E. It is added to the pair's offset, and has the same sign."""
    pinion_axial: Shift = 0.0
    """H or P: the pinion moves away from the crossing point."""
    wheel_axial: Shift = 0.0
    """J or G: the wheel moves away from the crossing point."""
    shaft_angle: Annotated[Number, Field(ge=-10, le=10), DEGREES] = 0.0
    """Σ or α: the shaft angle grows, about the axes' common perpendicular."""


class DisplacementAtTorque(Displacement):
    torque: Torque


class Load(Table):
    torque: Torque
    """The pinion's torque. A negative one loads the coast flanks."""
    speed: Annotated[Number, Field(ge=0, le=1e6), PER_MINUTE]
    """The pinion's speed."""
    hours: Hours
    """If `required_hours` is given, the hours of all steps are scaled to that sum."""
    displacement: Displacement | None = None
    """This step's own displacement, as in `{ offset = -0.2, pinion_axial = 0.1 }`."""
    reversals: Annotated[Number, Field(ge=0, le=1e18)] = 0.0
    """How often the torque changes its sign at this level. It is scaled with the hours."""


class LifeSettings(Table):
    required_hours: Annotated[Hours, Field(gt=0)] | None = None
    """The required life. The default is the sum of the load steps."""
    rule: Annotated[Rule, AnySpelling] = "haibach"
    """The form of Miner's rule, which sets the damage below the endurance limit."""
    allowable_flank_damage: Annotated[Number, Field(gt=0, le=100)] = 0.85
    """The damage sum at which a flank's life ends."""
    allowable_root_damage: Annotated[Number, Field(gt=0, le=100)] = 0.3
    """The damage sum at which a root's life ends."""
    failure_probability: Probability | None = None
    """[Moves every curve](rig.md#life-at-a-failure-probability) to this probability."""
    load_factor: Annotated[Number, Field(gt=0, le=10)] = 1.0
    """It multiplies every torque, also where the torque is looked up in `[[displacement]]`."""
    edges: Annotated[EdgeRule, AnySpelling] = "counted"
    """`ignored` leaves the damage at loaded edges out of the life. Use it only where they are known to run in."""
    minimum_scuffing_safety: Annotated[Number, Field(gt=0, le=10)] = 1.0
    """Below it the verdict is "not met", where [scuffing](surface.md#scuffing) is assessed."""
    from_log: Switch = False
    """The steps' sum is only the length of a log, so it is [no requirement](verdict.md#no-verdict). ltca sets this."""

    @property
    def has_requirement(self) -> bool:
        return self.required_hours is not None or not self.from_log


class SolverSettings(Table):
    resolution: Annotated[Resolution, AnySpelling] = "normal"
    """A flank gets 32 × 16, 64 × 32 or 128 × 64 tiles. The mesh is solved at 12, 24 or 48 roll positions, with 16, 32
    or 64 slices on each line of contact."""


class Case(Table):
    """A gear pair with its ease-off, loads and materials."""

    format: Literal[1] = 1
    name: Annotated[str, Field(max_length=200)] = ""
    cylindrical: Cylindrical | None = None
    pair: Pair = Pair()
    cutter: Cutter = Cutter()
    pinion: Pinion
    wheel: Wheel
    ease_off: EaseOffs = EaseOffs()
    wheel_ease_off: EaseOffs = EaseOffs()
    machine: Machines = Machines()
    machine_limits: MachineLimits = MachineLimits()
    measured: Measured = Measured()
    load: Annotated[tuple[Load, ...], Field(max_length=MAX_LOAD_STEPS)] = ()
    start_up: Annotated[tuple[StartUp, ...], Field(max_length=100)] = ()
    displacement: Annotated[tuple[DisplacementAtTorque, ...], Field(max_length=MAX_LOAD_STEPS)] = ()
    mounting: Mounting | None = None
    spectrum: SpectrumSettings | None = None
    life: LifeSettings = LifeSettings()
    material: dict[str, Material] = Field(default_factory=dict)
    rating: RatingSettings = RatingSettings()
    lubricant: Lubricant = Lubricant()
    plastic: PlasticRunning = PlasticRunning()
    seat: Seats = Seats()
    solver: SolverSettings = SolverSettings()
    optimize: OptimizeSettings = OptimizeSettings()
    tolerances: Tolerances = Tolerances()

    @property
    def has_ease_off(self) -> bool:
        return not self.ease_off == self.wheel_ease_off == EaseOffs()

    def ease_off_of(self, role: Role, side: Side) -> EaseOff:
        return (self.ease_off if role == "pinion" else self.wheel_ease_off).of(side)

    def with_ease_off(self, side: Side, terms: Mapping[str, float]) -> Self:
        """With these terms of one side replaced."""
        changed = self.ease_off.of(side).model_copy(update=terms)
        return self.model_copy(update={"ease_off": self.ease_off.model_copy(update={side: changed})})

    def with_life(self, **keys: object) -> Self:
        return self.model_copy(update={"life": self.life.model_copy(update=keys)})

    def at_resolution(self, resolution: Resolution) -> Self:
        return self.model_copy(update={"solver": SolverSettings(resolution=resolution)})

    def member(self, role: Role) -> Member:
        return self.pinion if role == "pinion" else self.wheel

    def value(self, key: str) -> Any:
        """Of a key directly under a table, such as "pair.module"."""
        table, name = key.split(".")
        return getattr(getattr(self, table), name)

    def measured_flank(self, role: Role, side: Side) -> MeasuredFlank:
        flank: MeasuredFlank = getattr(getattr(self.measured, role), side)
        return flank

    def with_measured(self, role: Role, side: Side, **keys: object) -> Self:
        flank = self.measured_flank(role, side).model_copy(update=keys)
        member = getattr(self.measured, role).model_copy(update={side: flank})
        return self.model_copy(update={"measured": self.measured.model_copy(update={role: member})})

    def has_real_flank(self, side: Side) -> bool:
        """Whether the pair has an ease-off besides its terms."""
        measured = (self.measured_flank(role, side) for role in ROLES)
        return self.machine.pinion is not None or any(each.file or each.deviations for each in measured)

    def material_of(self, role: Role) -> Material:
        """The member's material. The user's own comes before a built-in one of the same name."""
        wanted = self.member(role).material
        for name, material in self.material.items():
            if name.casefold() == wanted.strip().casefold():
                return material.with_strengths()
        if (known_material := built_in(wanted)) is not None:
            return known_material
        known = ", ".join([*self.material, BUILT_IN_NAMES])
        raise ValueError(
            f"{role}.material: {wanted!r} is not known. Choose from {known}. Or add a [material.NAME] table"
        )

    @property
    def is_plastic(self) -> bool:
        return any(self.material_of(role).plastic for role in ROLES)

    @property
    def foreign_keys(self) -> set[str]:
        """Tables, and keys of the members and [rating], that this kind of pair has no use for."""
        if self.cylindrical is None:
            return set()
        return BEVEL_KEYS | _CONTACT_KEYS if self.is_plastic else BEVEL_KEYS

    @property
    def contact_modulus(self) -> float:
        """E* of the two members, in MPa."""
        return 1 / sum((1 - each.poisson_ratio**2) / each.youngs_modulus for each in map(self.material_of, ROLES))

    @model_validator(mode="before")
    @classmethod
    def _sheet_before_defaults(cls, tables: Any) -> Any:
        return (
            without_idle_defaults(tables) if isinstance(tables, Mapping) and not tables.get("cylindrical") else tables
        )

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if len({name.casefold() for name in self.material}) < len(self.material):
            raise ValueError("material: two names differ in letter case only. Rename one")
        for role in ROLES:
            self.material_of(role)
            if self.member(role).teeth < 4 and self.cylindrical:
                raise ValueError(f"{role}.teeth: must be at least 4, unless it is a bevel pinion. Give more")
            for side in SIDES:
                if len(self.measured_flank(role, side).pitch_errors) not in (0, self.member(role).teeth):
                    raise ValueError(
                        f"measured.{role}.{side}.pitch_errors: the {role} has {self.member(role).teeth} teeth. "
                        "Give one value for each"
                    )
        if self.load and self.spectrum:
            raise ValueError("spectrum: stands in place of [[load]]. Keep one of the two")
        torques = [row.torque for row in self.displacement]
        if len(set(torques)) < len(torques):
            raise ValueError("displacement: two rows have the same torque. Keep one of them")
        return self

    @model_validator(mode="after")
    def _of_one_kind(self) -> Self:
        """A key that the pair's kind has no use for would be ignored without a word."""
        if self.is_plastic and self.cylindrical is None:
            raise ValueError("material: plastic gears are rated as spur and helical pairs only. Add [cylindrical]")
        if not self.is_plastic and self.plastic != PlasticRunning():
            raise ValueError("plastic: neither member's material has a `plastic` table. Add one, or remove this")
        given = self.model_dump(exclude_defaults=True) if self.cylindrical else {}
        keys = {*given, *(f"{name}.{key}" for name in (*ROLES, "rating") for key in given.get(name, ()))}
        keys |= {"load.displacement" for load in given.get("load", ()) if "displacement" in load}
        if unused := sorted(key for key in keys if key.rpartition(".")[2] in self.foreign_keys):
            if unused[0].rpartition(".")[2] in _CONTACT_KEYS:
                raise ValueError(f"{unused[0]}: is for the loaded contact, which a plastic pair has not. Remove it")
            raise ValueError(f"{unused[0]}: is for bevel pairs, and this one is [cylindrical]. Remove it")
        return self
