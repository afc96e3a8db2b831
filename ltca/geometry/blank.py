"""The blanks of a pair (ISO 23509). Lengths in mm, angles in degrees."""

from dataclasses import dataclass
from math import cos, degrees, pi, radians, sin, tan

import numpy as np

from ltca.case.models import ROLES, Case, Role, Side
from ltca.geometry.agreement import refuse_contradictions
from ltca.geometry.data_sheet import in_own_keys
from ltca.geometry.faces import face_limits, heel_spiral_angle, pinion_tapers, trace_angle
from ltca.geometry.pitch_cones import PitchCones, blade_lead_angle, lengthwise_radius, pitch_cones
from ltca.geometry.proportions import backlash_scales, depth_factors, pressure_angles, thickness_changes
from ltca.support.arrays import Floats, Values
from ltca.support.errors import InputError
from ltca.support.quantities import MM_PER_INCH
from ltca.support.shown import Shown
from ltca.support.units import Degrees, Millimetres, Ratio

LEAST_ROOT_RADIUS = 0.25  # modules
WORM_TEETH = 3  # a pinion with no more is a worm


@dataclass(frozen=True)
class MemberBlank:
    """One member. A place on it is a cone distance and a height above the pitch cone.

    A spur or helical gear has a pitch angle of 0. Its pitch cone is the working cylinder.
    """

    teeth: int
    hand: str
    pitch_angle: Degrees
    spiral_angle: Degrees
    mean_cone_distance: Millimetres
    inner_cone_distance: Millimetres
    outer_cone_distance: Millimetres
    mean_addendum: Millimetres
    mean_dedendum: Millimetres
    addendum_angle: Degrees
    dedendum_angle: Degrees
    clearance: Millimetres
    profile_shift: Ratio
    thickness_change: Ratio
    mean_normal_thickness: Millimetres
    cylinder_radius: Millimetres = 0.0  # 0 for a cone

    @property
    def face_width(self) -> float:
        return self.outer_cone_distance - self.inner_cone_distance

    @property
    def mean_pitch_diameter(self) -> float:
        return 2 * self.radius(self.mean_cone_distance, 0.0)

    @property
    def outer_pitch_diameter(self) -> float:
        return 2 * self.radius(self.outer_cone_distance, 0.0)

    @property
    def outer_tip_diameter(self) -> float:
        return 2 * self.radius(self.outer_cone_distance, self.tip(self.outer_cone_distance))

    @property
    def face_angle(self) -> float:
        return self.pitch_angle + self.addendum_angle

    @property
    def root_angle(self) -> float:
        return self.pitch_angle - self.dedendum_angle

    @property
    def outer_addendum(self) -> float:
        return self.tip(self.outer_cone_distance)

    @property
    def whole_depth(self) -> float:
        """At the heel."""
        return self.outer_addendum - self.root(self.outer_cone_distance)

    def axial(self, distance: Values, height: Values) -> Values:
        """From the pitch apex."""
        return distance * cos(radians(self.pitch_angle)) - height * sin(radians(self.pitch_angle))

    def radius(self, distance: Values, height: Values) -> Values:
        delta = radians(self.pitch_angle)
        radius: Values = self.cylinder_radius + distance * sin(delta) + height * cos(delta)
        return radius

    def winding(self, distance: Floats) -> Floats:
        """By how many rad a trace of constant spiral angle has turned since the mean point."""
        along: Floats = (
            (distance - self.mean_cone_distance) / self.cylinder_radius
            if self.cylinder_radius
            else np.log(distance / self.mean_cone_distance) / sin(radians(self.pitch_angle))
        )
        return along * tan(radians(self.spiral_angle))

    def tip(self, distance: Values) -> Values:
        return self.mean_addendum + (distance - self.mean_cone_distance) * tan(radians(self.addendum_angle))

    def root(self, distance: Values) -> Values:
        return -self.mean_dedendum - (distance - self.mean_cone_distance) * tan(radians(self.dedendum_angle))

    def working_depth(self, distance: Values) -> Values:
        return self.tip(distance) - self.root(distance) - self.clearance

    def flank_coordinates(self, distance: Values, height: Values) -> tuple[Values, Values]:
        """[xi, eta]: -1 at the toe and at the foot of the working depth, +1 at the heel and the tip."""
        xi = 2 * (distance - self.inner_cone_distance) / self.face_width - 1
        return xi, 1 - 2 * (self.tip(distance) - height) / self.working_depth(distance)

    def place(self, xi: Values, eta: Values) -> tuple[Values, Values]:
        """The cone distance and height at flank coordinates."""
        distance = self.inner_cone_distance + (xi + 1) / 2 * self.face_width
        return distance, self.tip(distance) - (1 - eta) / 2 * self.working_depth(distance)


@dataclass(frozen=True)
class Blank(Shown):
    pinion: MemberBlank
    wheel: MemberBlank
    shaft_angle: Degrees
    offset: Millimetres
    mean_normal_module: Millimetres
    limit_pressure_angle: Degrees
    pressure_angle_drive: Degrees
    pressure_angle_coast: Degrees
    cutter_radius: Millimetres | None  # None for straight teeth
    blade_lead_angle: Degrees
    lengthwise_radius: Millimetres | None
    generated: bool

    def member(self, role: Role) -> MemberBlank:
        return self.pinion if role == "pinion" else self.wheel

    def pressure_angle(self, side: Side) -> float:
        return self.pressure_angle_drive if side == "drive" else self.pressure_angle_coast

    @property
    def is_cylindrical(self) -> bool:
        return self.shaft_angle == 0

    @property
    def mean_pressure_angle(self) -> float:
        return (self.pressure_angle_drive + self.pressure_angle_coast) / 2

    @property
    def outer_transverse_module(self) -> float:
        return self.wheel.outer_pitch_diameter / self.wheel.teeth

    @property
    def diametral_pitch(self) -> float:
        """In 1/in."""
        return MM_PER_INCH / self.outer_transverse_module

    @property
    def cones(self) -> PitchCones:
        pinion, wheel = self.pinion, self.wheel
        return PitchCones(
            (radians(pinion.pitch_angle), radians(wheel.pitch_angle)),
            (radians(pinion.spiral_angle), radians(wheel.spiral_angle)),
            (pinion.mean_cone_distance, wheel.mean_cone_distance),
        )

    @property
    def backlashes(self) -> dict[str, float]:
        """By their keys in [pair]."""
        cones, heel = self.cones, self.wheel.outer_cone_distance
        spiral = trace_angle(cones, self.cutter_radius, radians(self.blade_lead_angle), heel) or 0.0
        scales = backlash_scales(self.mean_pressure_angle, self.mean_normal_module, cones, heel, spiral)
        loss = 0.0 - self.pinion.thickness_change - self.wheel.thickness_change
        return {key: loss / scale for key, scale in scales.items()}

    @property
    def hand_sign(self) -> float:
        """+1 for a left-hand wheel, -1 for its mirror image."""
        return 1.0 if self.wheel.hand == "left" else -1.0


def blank(case: Case) -> Blank:
    """The blank of a case, with every redundant input checked against it."""
    if case.cylindrical is not None:
        raise InputError(
            "cylindrical: this needs a bevel pair. A spur or helical pair has no cones and no machine settings; "
            "`ltca geometry` (ltca.cylindrical_pair) gives its dimensions."
        )
    given, case = case, in_own_keys(case)
    cones = pitch_cones(case)
    module = cones.module(case.wheel.teeth)
    lead_angle = blade_lead_angle(case, module)
    faces = face_limits(case, cones, module)
    addendum, dedendum, shift = depth_factors(case)
    heel_spiral = heel_spiral_angle(given.cutter, cones, lead_angle, faces[1])
    drive, coast = pressure_angles(case)
    changes = thickness_changes(case, backlash_scales((drive + coast) / 2, module, cones, faces[1][1], heel_spiral))
    wheel_tapers = case.wheel.addendum_angle or 0.0, case.wheel.dedendum_angle or 0.0
    tapers = pinion_tapers(cones, wheel_tapers), wheel_tapers
    tan_alpha = tan(radians(drive + coast) / 2)
    pinion, wheel = (
        MemberBlank(
            teeth=case.member(ROLES[i]).teeth,
            hand=hands(case)[i],
            pitch_angle=degrees(cones.pitch_angles[i]),
            spiral_angle=degrees(cones.spiral_angles[i]),
            mean_cone_distance=cones.cone_distances[i],
            inner_cone_distance=faces[i][0],
            outer_cone_distance=faces[i][1],
            mean_addendum=module * (addendum + x),
            mean_dedendum=module * (dedendum - x),
            addendum_angle=tapers[i][0],
            dedendum_angle=tapers[i][1],
            clearance=module * (dedendum - addendum),
            profile_shift=x,
            thickness_change=changes[i],
            mean_normal_thickness=module * (pi / 2 + 2 * (changes[i] + x * tan_alpha)),
        )
        for i, x in enumerate((shift, -shift))
    )
    result = Blank(
        pinion=pinion,
        wheel=wheel,
        shaft_angle=case.pair.shaft_angle,
        offset=case.pair.offset,
        mean_normal_module=module,
        limit_pressure_angle=degrees(cones.limit_pressure_angle) + 0.0,
        pressure_angle_drive=drive,
        pressure_angle_coast=coast,
        cutter_radius=case.cutter.radius,
        blade_lead_angle=degrees(lead_angle),
        lengthwise_radius=lengthwise_radius(case, cones),
        generated=case.wheel.generated,
    )
    refuse_contradictions(given, result)
    _check(result)
    return result


def hands(case: Case) -> tuple[str, str]:
    if case.pinion.hand is not None and case.pinion.hand == case.wheel.hand:
        raise InputError("wheel.hand: the members of a pair have opposite hands. Change one, or leave it out.")
    return ("right", "left") if case.pinion.hand == "right" or case.wheel.hand == "left" else ("left", "right")


def _check(result: Blank) -> None:
    module = result.mean_normal_module
    for role in ROLES:
        member = result.member(role)
        toe, heel = member.inner_cone_distance, member.outer_cone_distance
        # A hypoid pinion's toe is trimmed when it is cut.
        thinnest = member.mean_cone_distance if role == "pinion" and result.offset else toe
        if toe <= 0 or member.radius(thinnest, member.root(thinnest)) < LEAST_ROOT_RADIUS * module:
            raise InputError(f"{role}.face_width: the root reaches the axis at the toe. Reduce it, or the tooth depth.")
        if min(member.working_depth(toe), member.working_depth(heel)) < 0.3 * module:
            raise InputError(
                "wheel.dedendum_angle: the teeth taper to nothing. Reduce it and addendum_angle, or check the face "
                "and root angles or pair.taper that give them."
            )
        if not 0.5 <= member.face_width / module <= 40:
            raise InputError(
                f"{role}.face_width: is {member.face_width / module:.3g} modules; 0.5 to 40 can be computed. "
                "Check it and the diameter (both in mm)."
            )
