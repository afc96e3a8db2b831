"""What the mesh does to a gear's seat. The whole force acts at the mean point, without friction."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import cos, radians, sin, tan

import numpy as np

from ltca.case.models import Case, Role
from ltca.elasticity.rim import rim_depth
from ltca.geometry.blank import Blank
from ltca.loads.steps import LoadStep
from ltca.support.arrays import Floats


@dataclass(frozen=True)
class SeatForces:
    """(steps,) each, in N. The signs are those of a run's `forces`."""

    tangential: Floats
    axial: Floats
    radial: Floats
    radius: float  # mm, of the mean point
    is_cycled: Floats  # 1 where the step turns or reverses, and else 0

    @property
    def torque(self) -> Floats:
        """In N·mm."""
        return self.tangential * self.radius

    def tilting_moment(self, distance: float) -> Floats:
        """In N·mm, about the point of the axis that lies `distance` behind the mean point."""
        return np.asarray(np.hypot(self.axial * self.radius - self.radial * distance, self.tangential * distance))

    def across(self, circle_diameter: float) -> float:
        """The highest force across the axis on a circle's elements, as if each one got what the worst gets.

        Once in each revolution, an element's shares of torque and shear point the same way.
        """
        return float((2 * self.torque / circle_diameter + np.hypot(self.tangential, self.radial)).max())


def seat_forces(blank: Blank, role: Role, steps: Sequence[LoadStep], factor: float = 1.0) -> SeatForces:
    """As in ISO 23509, annex D. `factor` multiplies the torques."""
    member = blank.member(role)
    beta, delta, radius = radians(member.spiral_angle), radians(member.pitch_angle), member.mean_pitch_diameter / 2
    torques = factor * np.array([abs(step.torque) for step in steps]) * member.teeth / blank.pinion.teeth
    tangential = 1000 * torques / radius
    apart = np.array([tan(radians(blank.pressure_angle(step.flank))) for step in steps]) / cos(beta)
    # A concave flank, which is the pinion's drive flank, is pushed toward the heel.
    to_heel = np.array([1 if (step.flank == "drive") == (role == "pinion") else -1 for step in steps]) * tan(beta)
    return SeatForces(
        tangential,
        tangential * (apart * sin(delta) + to_heel * cos(delta)),
        tangential * (apart * cos(delta) - to_heel * sin(delta)),
        radius,
        np.array([bool(step.revolutions or step.reversals) for step in steps], float),
    )


def distance_to_back(case: Case, blank: Blank, role: Role) -> float:
    """Along the axis in mm, from the mean point to the back of the rim at the heel."""
    member = blank.member(role)
    back = member.root(member.outer_cone_distance) - float(rim_depth(role, case.member(role), member)[-1])
    return member.axial(member.outer_cone_distance, back) - member.axial(member.mean_cone_distance, 0.0)
