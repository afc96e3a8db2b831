"""An external involute pair (DIN 3960). Lengths in mm, angles in degrees.

Equation numbers are those of D. H. Müller and T. Tietjen, "Zahnradgetriebe: Übungsumdruck".
"""

from dataclasses import dataclass
from math import acos, asin, atan, cos, degrees, pi, radians, sin, sqrt, tan

import scipy

from ltca.case.cylindrical import Cylindrical
from ltca.case.models import ROLES, Case, Role
from ltca.geometry.proportions import DEFAULT_TOOL_TIP_RADIUS, check_agreement
from ltca.support.errors import InputError
from ltca.support.shown import Shown

_LEAST_TOP_LAND = 0.2  # modules


def involute(angle: float) -> float:
    return tan(angle) - angle


@dataclass(frozen=True)
class Gear:
    teeth: int
    face_width: float
    profile_shift: float
    cutting_shift: float  # x_E: with the tooth's thickness allowance
    pitch_diameter: float
    base_diameter: float
    working_diameter: float
    tip_diameter: float
    root_diameter: float
    tool_tip_radius: float
    virtual_teeth: float
    partial_contact_ratio: float  # from the pitch point to this gear's tip
    top_land: float
    least_shift: float  # without undercut


@dataclass(frozen=True)
class CylindricalPair(Shown):
    pinion: Gear
    wheel: Gear
    module: float
    helix_angle: float
    base_helix_angle: float
    pressure_angle: float
    transverse_pressure_angle: float
    working_pressure_angle: float
    centre_distance: float
    tip_shortening: float  # k·m
    base_pitch: float  # transverse

    def member(self, role: Role) -> Gear:
        return self.pinion if role == "pinion" else self.wheel

    @property
    def ratio(self) -> float:
        return self.wheel.teeth / self.pinion.teeth

    @property
    def face_width(self) -> float:
        return min(self.pinion.face_width, self.wheel.face_width)

    @property
    def transverse_ratio(self) -> float:
        """ε_α. The source's 4.21 halves only the first root; both are diameters, and both are halved here."""
        return self.pinion.partial_contact_ratio + self.wheel.partial_contact_ratio

    @property
    def overlap_ratio(self) -> float:
        return self.face_width * sin(radians(self.helix_angle)) / (pi * self.module)

    @property
    def total_ratio(self) -> float:
        return self.transverse_ratio + self.overlap_ratio

    def velocity(self, speed: float) -> float:
        """m/s, at the pinion's speed in 1/min."""
        return pi * self.pinion.pitch_diameter * speed / 60_000

    def forces(self, torque: float) -> dict[str, float]:
        """N, at the reference circle, from the pinion's torque in N·m (5.2 to 5.5)."""
        tangential, beta = 2000 * abs(torque) / self.pinion.pitch_diameter, radians(self.helix_angle)
        return {
            "tangential": tangential,
            "radial": tangential * tan(radians(self.transverse_pressure_angle)),
            "axial": tangential * tan(beta),
            "normal": tangential / (cos(radians(self.pressure_angle)) * cos(beta)),
        }

    @property
    def faults(self) -> list[str]:
        """What keeps the pair from running."""
        found = []
        if self.transverse_ratio < 1:
            found.append(
                f"cylindrical: the transverse contact ratio is {self.transverse_ratio:.3f}, under 1, so a tooth pair "
                "leaves before the next one meets. Reduce the profile shifts, or take more or higher teeth."
            )
        for role, mate in zip(ROLES, (self.wheel, self.pinion), strict=True):
            gear = self.member(role)
            if mate.partial_contact_ratio * self.base_pitch > gear.base_diameter / 2 * tan(
                radians(self.working_pressure_angle)
            ):
                found.append(
                    f"cylindrical.{role}_shift: the mating tip reaches the {role}'s undercut, below its base circle. "
                    f"Raise the shift to {gear.least_shift:.3f}, or take more teeth."
                )
            if self.centre_distance <= (mate.tip_diameter + gear.root_diameter) / 2:
                found.append(
                    f"cylindrical.dedendum_factor: the mating tip hits the {role}'s root. Raise it, or shorten the tip."
                )
        return found

    @property
    def warnings(self) -> list[str]:
        found = []
        for role in ROLES:
            gear = self.member(role)
            if gear.profile_shift < gear.least_shift - 1e-3:
                found.append(
                    f"The {role} is undercut: its profile shift of {gear.profile_shift:.3f} lies below "
                    f"{gear.least_shift:.3f}. The contact ratio and the root stress do not count the lost flank."
                )
            if gear.top_land < _LEAST_TOP_LAND * self.module:
                found.append(
                    f"The {role}'s top land is {gear.top_land:.2f} mm, under 0.2 modules. Reduce its profile shift."
                )
        return found


def _working_angle(given: Cylindrical, teeth: int, alpha_t: float, null_distance: float) -> tuple[float, float]:
    """α_wt in rad, and the wheel's shift. Of that and the centre distance, either tells the other (4.9, 4.19)."""
    per_shift, base = 2 * tan(radians(given.pressure_angle)) / teeth, null_distance * cos(alpha_t)
    if given.centre_distance is not None:
        if not base < given.centre_distance < 1.3 * null_distance:
            raise InputError(
                f"cylindrical.centre_distance: is too far from the {null_distance:.3f} mm of these teeth and module. "
                "Correct one of them."
            )
        angle = acos(base / given.centre_distance)
        shift = (involute(angle) - involute(alpha_t)) / per_shift - given.pinion_shift
        check_agreement("cylindrical.wheel_shift", given.wheel_shift, shift, 0.01, "centre_distance")
        return angle, shift
    wanted = involute(alpha_t) + per_shift * (given.pinion_shift + (given.wheel_shift or 0.0))
    if wanted < 1e-5:
        raise InputError("cylindrical.wheel_shift: the shifts' sum is so low that the base circles meet. Raise it.")
    return scipy.optimize.brentq(lambda angle: involute(angle) - wanted, 0, 1.5, xtol=1e-14), given.wheel_shift or 0.0


def cylindrical_pair(case: Case) -> CylindricalPair:
    if (given := case.cylindrical) is None:
        raise InputError("cylindrical: is missing, so this is a bevel pair. Use ltca.blank.")
    m, beta, alpha = given.module, radians(given.helix_angle), radians(given.pressure_angle)
    alpha_t, beta_b = atan(tan(alpha) / cos(beta)), asin(sin(beta) * cos(alpha))
    teeth = case.pinion.teeth + case.wheel.teeth
    null_distance = m * teeth / (2 * cos(beta))
    alpha_wt, wheel_shift = _working_angle(given, teeth, alpha_t, null_distance)
    distance = null_distance * cos(alpha_t) / cos(alpha_wt)
    shortening = distance - null_distance - m * (given.pinion_shift + wheel_shift)

    def gear(role: Role, x: float, tip: float | None) -> Gear:
        member = case.member(role)
        z, rho = member.teeth, member.tool_tip_radius or DEFAULT_TOOL_TIP_RADIUS * m
        x_e, d = x + (member.thickness_change or 0.0) / tan(alpha), z * m / cos(beta)
        d_b, d_a = d * cos(alpha_t), tip or d + 2 * (m * (given.addendum_factor + x) + shortening)
        d_f = d - 2 * m * (given.dedendum_factor - x_e)
        if d_a <= max(d_b, d_f) or d_f <= 0:
            raise InputError(f"cylindrical.{role}_shift: leaves the {role} no involute. Check it and the tip diameter.")
        alpha_a = acos(d_b / d_a)
        land = d_a * ((pi / 2 + 2 * x_e * tan(alpha)) / z + involute(alpha_t) - involute(alpha_a))
        if land <= 0:
            raise InputError(
                f"cylindrical.{role}_shift: the {role}'s flanks meet below its tip. Reduce it, or the tip."
            )
        if rho > (largest := m * (pi / 4 - given.dedendum_factor * tan(alpha)) * cos(alpha) / (1 - sin(alpha))) * 1.01:
            raise InputError(
                f"{role}.tool_tip_radius: the rack's tooth has room for {max(largest, 0):.3g} mm. Reduce it, the "
                "dedendum_factor or the pressure_angle."
            )
        straight_depth = given.dedendum_factor - rho / m * (1 - sin(alpha))
        return Gear(
            teeth=z,
            face_width=member.face_width or case.wheel.face_width,
            profile_shift=x,
            cutting_shift=x_e,
            pitch_diameter=d,
            base_diameter=d_b,
            working_diameter=d_b / cos(alpha_wt),
            tip_diameter=d_a,
            root_diameter=d_f,
            tool_tip_radius=rho,
            virtual_teeth=z / (cos(beta_b) ** 2 * cos(beta)),
            partial_contact_ratio=z * (tan(alpha_a) - tan(alpha_wt)) / (2 * pi),
            top_land=land / sqrt(1 + (tan(beta) * d_a / d) ** 2),
            least_shift=straight_depth - z * sin(alpha_t) ** 2 / (2 * cos(beta)) + x - x_e,
        )

    return CylindricalPair(
        gear("pinion", given.pinion_shift, given.pinion_tip_diameter),
        gear("wheel", wheel_shift, given.wheel_tip_diameter),
        m,
        given.helix_angle,
        degrees(beta_b),
        given.pressure_angle,
        degrees(alpha_t),
        degrees(alpha_wt),
        distance,
        shortening,
        pi * m * cos(alpha_t) / cos(beta),
    )


def running_pair(case: Case) -> CylindricalPair:
    pair = cylindrical_pair(case)
    if pair.faults:
        raise InputError("\n".join(pair.faults))
    return pair
