"""The members' frames in the pair's frame.

The pair's frame has the mean point at its origin, the pitch plane's normal as z (the pinion lies
above) and the wheel's generatrix as x. A member's frame has the pitch apex at its origin, the axis
toward the heel as z, and the mean point at angle 0.
"""

from dataclasses import dataclass
from math import cos, radians, sin

import numpy as np

from ltca.case.models import Displacement, Role
from ltca.geometry.blank import Blank, MemberBlank
from ltca.support.arrays import Floats, dot, normalised

UP = np.array([0.0, 0.0, 1.0])


@dataclass(frozen=True)
class Frame:
    origin: Floats  # (3,)
    basis: Floats  # (3, 3), one direction per row

    @property
    def axis(self) -> Floats:
        axis: Floats = self.basis[2]
        return axis

    def local(self, points: Floats) -> Floats:
        return (points - self.origin) @ self.basis.T


def turned(vectors: Floats, axis: Floats, angle: Floats | float) -> Floats:
    """Vectors turned about a unit axis (Rodrigues)."""
    along = (vectors @ axis)[..., None] * axis
    angles = np.asarray(angle)[..., None]
    result: Floats = along + (vectors - along) * np.cos(angles) + crossed(axis, vectors) * np.sin(angles)
    return result


def crossed(axis: Floats, vectors: Floats) -> Floats:
    """axis × vectors, as one matrix product, which is several times as fast as np.cross."""
    x, y, z = axis
    product: Floats = vectors @ np.array([[0, z, -y], [-z, 0, x], [y, -x, 0]])
    return product


def member_frame(blank: Blank, role: Role) -> Frame:
    member = blank.member(role)
    turn = blank.hand_sign * radians(blank.wheel.spiral_angle - member.spiral_angle)
    generatrix = np.array([cos(turn), sin(turn), 0.0])
    inward = UP if role == "pinion" else -UP
    delta = radians(member.pitch_angle)
    axis = generatrix * cos(delta) + inward * sin(delta)
    radial = generatrix * sin(delta) - inward * cos(delta)
    return Frame(-member.mean_cone_distance * generatrix, np.array([radial, np.cross(axis, radial), axis]))


def displaced_pinion_frame(blank: Blank, displacement: Displacement) -> Frame:
    """The pinion's frame, moved exactly, while the wheel's stays."""
    pinion, wheel = member_frame(blank, "pinion"), member_frame(blank, "wheel")
    perpendicular = normalised(np.cross(pinion.axis, wheel.axis))
    across = np.cross(perpendicular, wheel.axis)
    crossing = pinion.origin + pinion.axis * dot(wheel.origin - pinion.origin, across) / dot(pinion.axis, across)
    turn = -radians(displacement.shaft_angle)
    from_crossing = pinion.origin + displacement.pinion_axial * pinion.axis - crossing
    shift = displacement.offset * blank.hand_sign * perpendicular - displacement.wheel_axial * wheel.axis
    return Frame(
        crossing + turned(from_crossing, perpendicular, turn) + shift, turned(pinion.basis, perpendicular, turn)
    )


def cone_coordinates(member: MemberBlank, points: Floats) -> tuple[Floats, Floats, Floats]:
    """Cone distance, height and angle of points in the member's frame."""
    sine, cosine = sin(radians(member.pitch_angle)), cos(radians(member.pitch_angle))
    radius, axial = np.hypot(points[..., 0], points[..., 1]), points[..., 2]
    angle = np.arctan2(points[..., 1], points[..., 0])
    return radius * sine + axial * cosine, radius * cosine - axial * sine, angle


def cartesian(member: MemberBlank, distance: Floats, height: Floats, angle: Floats) -> Floats:
    """Points (..., 3) in the member's frame."""
    radius = member.radius(distance, height)
    axial = distance * cos(radians(member.pitch_angle)) - height * sin(radians(member.pitch_angle))
    return np.stack(np.broadcast_arrays(radius * np.cos(angle), radius * np.sin(angle), axial), axis=-1)
