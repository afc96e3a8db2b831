"""A member's settings as numbers that may change smoothly, each between two limits."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from math import atan2, cos, degrees, hypot, inf, radians, sin, sqrt
from typing import Any

from ltca.case.fields import Table
from ltca.case.flanks import CURVES, Curve, MemberMachine, Motion, Setup
from ltca.case.models import SIDES, Role, Side
from ltca.geometry.as_cut import completed_thickness
from ltca.geometry.blank import Blank
from ltca.geometry.machine import MachineCutting, curve_of
from ltca.geometry.settings.limits import Limits, bend_of
from ltca.geometry.soundness import THICKNESS_TOLERANCE
from ltca.support.errors import InputError

# Each key, the setting that it stands for, and what counts as a small step: in degrees, or in a power of the module.
_KEYS: dict[str, tuple[str, float, int]] = {
    "radial_setting": ("radial_setting", 0.25, 1),
    "cradle_angle": ("cradle_angle", 0.5, 0),
    "sliding_base": ("sliding_base", 0.25, 1),
    "blank_offset": ("blank_offset", 0.25, 1),
    "centre_to_back": ("centre_to_back", 0.25, 1),
    "point_radius": ("point_radius", 0.25, 1),
    "root_angle": ("root_angle", 0.5, 0),
    "blade_angle": ("blade_angle", 0.5, 0),
    "tilt_x": ("tilt", 0.5, 0),
    "tilt_y": ("tilt", 0.5, 0),
    "ratio_of_roll": ("ratio_of_roll", 0.01, 0),  # of itself
    "blade_curvature": ("blade_radius", 0.002, -1),
    "modified_roll_1": ("modified_roll", 0.02, 0),
    "modified_roll_2": ("modified_roll", 0.1, 0),
    "modified_roll_3": ("modified_roll", 0.5, 0),
    "helical_motion_1": ("helical_motion", 0.25, 1),
    "helical_motion_2": ("helical_motion", 1.0, 1),
    "protuberance_height": ("protuberance", 0.03, 1),
    "protuberance_bend": ("protuberance", 0.5, 0),
    "tip_radius": ("tip_radius", 0.002, 1),
    "tooth_thickness": ("tooth_thickness", 0.001, 1),
}
FREE_SETTINGS = tuple(dict.fromkeys(setting for setting, _, _ in _KEYS.values()))
SERIES = ("modified_roll", "helical_motion")
# Without a roll, the other settings only repeat what radial_setting, cradle_angle, sliding_base and root_angle do.
_GENERATING = {"blank_offset", "centre_to_back", "tilt", "ratio_of_roll", *SERIES}
_LEAST_CURVATURE = 1e-9  # 1/mm


@dataclass(frozen=True)
class Variable:
    role: Role
    curves: tuple[Curve, ...]  # whose settings it belongs to
    key: str
    start: float
    lowest: float
    highest: float
    step: float
    sides: tuple[Side, ...]  # that it moves

    @property
    def name(self) -> str:
        return ".".join([self.role, *(self.curves if len(self.curves) == 1 else ()), self.key])

    @property
    def setting(self) -> str:
        return _KEYS[self.key][0]


@dataclass(frozen=True)
class MemberVariables:
    """In completing, `point_radius` is the mean of both blades. Their difference follows from the tooth's thickness."""

    blank: Blank
    role: Role
    setups: dict[Curve, Setup]  # with all that is no variable
    thickness: float
    completing: bool
    most_tilt: float
    variables: tuple[Variable, ...]

    def cut(self, values: Sequence[float]) -> tuple[dict[Side, MachineCutting], float]:
        """The cuttings, and the tooth's thickness."""
        changes: dict[Curve, dict[str, float]] = {curve: {} for curve in CURVES}
        for variable, value in zip(self.variables, values, strict=True):
            for curve in variable.curves:
                changes[curve][variable.key] = float(value)
        thickness = changes["concave"].get("tooth_thickness", self.thickness)
        setups = {curve: _changed(self.setups[curve], changes[curve], self.most_tilt) for curve in CURVES}
        cuttings = {
            side: MachineCutting(self.blank, side, self.role, setups[curve_of(self.role, side)]) for side in SIDES
        }
        return _spread_to(thickness, cuttings) if self.completing else cuttings, thickness

    def machine(self, values: Sequence[float]) -> MemberMachine:
        cuttings, thickness = self.cut(values)
        setups = {curve_of(self.role, side): cutting.setup for side, cutting in cuttings.items()}
        # A milling cutter's blades tell the thickness themselves.
        told = self.completing and not self.blank.blade_lead_angle
        return MemberMachine(
            concave=setups["concave"], convex=setups["convex"], tooth_thickness=None if told else thickness
        )

    def holding(self, values: Sequence[float], held: Collection[str]) -> "MemberVariables":
        """Starting from `values`, and without the variables of these settings or those that have no room."""
        cuttings, thickness = self.cut(values)
        moved = [replace(each, start=float(value)) for each, value in zip(self.variables, values, strict=True)]
        # Both parts of the tilt, and of a protuberance, have room or neither has.
        free = tuple(each for each in moved if each.setting not in held and each.lowest < each.highest)
        setups = {curve_of(self.role, side): cutting.setup for side, cutting in cuttings.items()}
        return replace(self, setups=setups, thickness=thickness, variables=free)

    @property
    def start(self) -> list[float]:
        return [each.start for each in self.variables]


def member_variables(
    cuttings: Mapping[Side, MachineCutting], thickness: float, completing: bool, limits: Limits, keep: Collection[str]
) -> MemberVariables:
    """About these settings, moved into the limits. Those in `keep` stay as they are."""
    blank, role = cuttings["drive"].blank, cuttings["drive"].role
    setups = {curve_of(role, side): cutting.setup for side, cutting in cuttings.items()}
    module, form_cut = blank.mean_normal_module, not setups["concave"].ratio_of_roll
    starts = {curve: _coordinates(setup, limits.tilt, module) for curve, setup in setups.items()}
    variables, idle = [], {*keep, *(_GENERATING if form_cut else ("cradle_angle",))}
    for key, (setting, step, power) in _KEYS.items():
        if setting in idle:
            continue
        of_tooth = key == "tooth_thickness"
        shared = of_tooth or (completing and (setting in Motion.model_fields or key == "point_radius"))
        for curves in [CURVES] if shared else [(curve,) for curve in CURVES]:
            start = thickness if of_tooth else sum(starts[curve][key] for curve in curves) / len(curves)
            lowest, highest = _room(key, start, blank, role, limits, completing)
            # In completing, all that moves a flank's mean point moves both point radii.
            both = completing and setting not in ("protuberance", "tip_radius")
            sides = tuple(s for s in SIDES if both or (curve_of(role, s) in curves and not of_tooth))
            size = step * module**power * (start if key == "ratio_of_roll" else 1)
            # The nearer a wheel comes to a crown gear, the farther a change of the roll moves its rolling cone.
            size *= max(abs(cos(radians(blank.member(role).pitch_angle))), 0.1) if "roll" in key else 1
            variables.append(
                Variable(role, curves, key, min(max(start, lowest), highest), lowest, highest, size, sides)
            )
    member = MemberVariables(blank, role, setups, thickness, completing, limits.tilt, tuple(variables))
    return member.holding(member.start, ())


def as_written(settings: Any) -> Any:
    """A table of settings as nested dictionaries, with no more digits than a machine takes."""
    if isinstance(settings, Table | dict):
        return {key: as_written(each) for key, each in dict(settings).items()}
    if isinstance(settings, tuple):
        return tuple(map(as_written, settings))
    return round(settings, 6) + 0.0 if isinstance(settings, float) else settings


def _room(key: str, start: float, blank: Blank, role: Role, limits: Limits, completing: bool) -> tuple[float, float]:
    setting, module = _KEYS[key][0], blank.mean_normal_module
    has_protuberance = bool(limits.protuberance_height and limits.protuberance_angle)
    if key == "point_radius" and completing:
        # Either blade lies up to a module from the mean.
        lowest, highest = limits.ranges[key]
        return min(lowest + module, (lowest + highest) / 2), max(highest - module, (lowest + highest) / 2)
    if key in limits.ranges:
        return limits.ranges[key]
    if setting in SERIES:
        most = (*getattr(limits, setting), 0.0, 0.0, 0.0)[int(key[-1]) - 1]
        return -most, most
    if key == "tooth_thickness":
        nominal = blank.member(role).mean_normal_thickness
        return min(nominal - THICKNESS_TOLERANCE * module, start), max(nominal + THICKNESS_TOLERANCE * module, start)
    tallest = limits.protuberance_height * has_protuberance
    return {
        "cradle_angle": (start - 30, start + 30),
        "tilt_x": (-limits.tilt, limits.tilt),
        "tilt_y": (-limits.tilt, limits.tilt),
        "blade_curvature": (-1 / limits.blade_radius, 1 / limits.blade_radius),
        "protuberance_height": (min(0.3 * module, tallest / 2), tallest),
        "protuberance_bend": (0.0, limits.protuberance_angle * has_protuberance),
        "tip_radius": (0.4 * start, start),
    }[key]


def _coordinates(setup: Setup, most_tilt: float, module: float) -> dict[str, float]:
    values = {key: getattr(setup, key) for key in _KEYS if key in Setup.model_fields}
    for name in SERIES:
        values |= {f"{name}_{n}": value for n, value in enumerate((*getattr(setup, name), 0.0, 0.0, 0.0), 1)}
    share = min(max(setup.tilt / (most_tilt or inf), -1), 1)
    u, v = share * cos(radians(setup.swivel)), share * sin(radians(setup.swivel))
    return values | {
        "tilt_x": most_tilt * _in_square(u, v),
        "tilt_y": most_tilt * _in_square(v, u),
        "blade_curvature": 1 / (setup.blade_radius or inf),
        "protuberance_height": setup.protuberance_height or 0.7 * module,
        "protuberance_bend": bend_of(setup) + 2 * setup.protuberance_angle,
    }


def _in_disc(x: float, y: float) -> float:
    """One coordinate of a smooth map from the unit square onto the unit disc. So two ranges bound the tilt."""
    return x * sqrt(1 - y * y / 2)


def _in_square(u: float, v: float) -> float:
    """Its inverse."""
    middle, part = 2 + u * u - v * v, 2 * sqrt(2) * u
    return (sqrt(max(middle + part, 0)) - sqrt(max(middle - part, 0))) / 2


def _changed(setup: Setup, changes: Mapping[str, float], most_tilt: float) -> Setup:
    values: dict[str, Any] = {key: value for key, value in changes.items() if key in Setup.model_fields}
    if "tilt_x" in changes:
        x, y = (changes[key] / (most_tilt or inf) for key in ("tilt_x", "tilt_y"))
        u, v = _in_disc(x, y), _in_disc(y, x)
        values |= {"tilt": most_tilt * hypot(u, v), "swivel": degrees(atan2(v, u))}
    if (curvature := changes.get("blade_curvature")) is not None:
        values["blade_radius"] = 1 / curvature if abs(curvature) > _LEAST_CURVATURE else None
    if "protuberance_bend" in changes:
        height = changes["protuberance_height"]
        curvature = radians(changes["protuberance_bend"]) / (height or inf)
        shape = (height, 1 / curvature) if curvature > _LEAST_CURVATURE else (None, None)
        values |= {"protuberance_height": shape[0], "protuberance_radius": shape[1], "protuberance_angle": 0.0}
    for name in SERIES:
        before = (*getattr(setup, name), 0.0, 0.0, 0.0)
        series = [changes.get(f"{name}_{n}", value) for n, value in enumerate(before, 1)]
        while series and not series[-1]:
            series.pop()
        values[name] = tuple(series)
    return setup.model_copy(update=values)


def _spread_to(thickness: float, cuttings: dict[Side, MachineCutting]) -> dict[Side, MachineCutting]:
    """With the point radii moved apart, about their mean, until the tooth has this thickness."""
    mean, module = (
        sum(each.setup.point_radius for each in cuttings.values()) / 2,
        cuttings["drive"].blank.mean_normal_module,
    )
    width, step, before = 0.0, 0.0, 0.0
    for _ in range(12):
        cuttings = {
            side: replace(
                each, setup=each.setup.model_copy(update={"point_radius": mean + each.cradle.outward * width / 2})
            )
            for side, each in cuttings.items()
        }
        miss = completed_thickness(list(cuttings.values())) - thickness
        if abs(miss) < 1e-7 * module:
            return cuttings
        step, before = miss * step / (before - miss) if step and before != miss else miss, miss
        width += step
    raise InputError("no pair of point radii cuts the tooth's thickness. Check the cutter's radius and the blank.")
