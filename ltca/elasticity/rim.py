"""Where a member's body is clamped."""

from math import cos, radians

import numpy as np

from ltca.case.models import Member, Role
from ltca.geometry.blank import MemberBlank
from ltca.support.arrays import Floats
from ltca.support.errors import InputError

# Above this pitch angle a member is a ring that sits on its back, not a hub that sits on its bore.
RING_PITCH_ANGLE = 60.0
_DEFAULT_DEPTHS = 2.0
_THINNEST_RIM = 0.2  # tooth depths


def rim_depth(role: Role, given: Member, member: MemberBlank) -> Floats:
    """The clamped surface's depth below the root at toe and heel, in mm."""
    ends = np.array([member.inner_cone_distance, member.outer_cone_distance])
    root_radius = member.radius(ends, member.root(ends))
    depth = member.mean_addendum + member.mean_dedendum
    to_axis = root_radius / max(cos(radians(member.pitch_angle)), 1e-9)
    default = np.full(2, min(_DEFAULT_DEPTHS * depth, 0.6 * to_axis[0]))
    if given.rim_thickness is not None:
        thickest = min(0.9 * to_axis[0], 10 * depth)
        if not _THINNEST_RIM * depth <= given.rim_thickness <= thickest:
            raise InputError(
                f"{role}.rim_thickness: {given.rim_thickness:g} mm is out of range for this blank. "
                f"Give {_THINNEST_RIM * depth:.2f} to {thickest:.2f} mm, or leave it out."
            )
        return np.full(2, given.rim_thickness)
    if given.bore_diameter is None:
        return default
    to_bore: Floats = to_axis * (1 - given.bore_diameter / (2 * root_radius))
    if to_bore.min() < _THINNEST_RIM * depth or given.bore_diameter < 0.1 * root_radius[1]:
        raise InputError(
            f"{role}.bore_diameter: {given.bore_diameter:g} mm is out of range. It must be at least "
            f"{0.1 * root_radius[1]:.2f} mm, and leave a rim under the toe's root diameter of "
            f"{2 * root_radius[0]:.2f} mm."
        )
    return np.minimum(to_bore, default) if member.pitch_angle > RING_PITCH_ANGLE else to_bore


def rim_warnings(role: Role, given: Member, member: MemberBlank) -> list[str]:
    if given.bore_diameter is None or member.pitch_angle <= RING_PITCH_ANGLE:
        return []
    return [
        f"The {role} is a flat ring, so it is clamped on its back, up to {rim_depth(role, given, member).max():.1f} "
        "mm below the root, and not on its bore. Give rim_thickness to place the back."
    ]
