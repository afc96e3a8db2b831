"""Where a member's body is clamped, and what a thin rim costs."""

from math import cos, log, radians

import numpy as np

from ltca.case.models import Member, Role
from ltca.geometry.blank import MemberBlank
from ltca.support.arrays import Floats
from ltca.support.errors import InputError

# Above this pitch angle a member is a ring that sits on its back, not a hub that sits on its bore.
RING_PITCH_ANGLE = 60.0
_DEFAULT_DEPTHS = 2.0
_THINNEST_RIM = 0.2  # tooth depths
# Tooth depths. A thinner rim bends under the tooth, which a clamped surface cannot show (ISO 6336-3).
SOLID_RIM = 1.2


def rim_depth(role: Role, given: Member, member: MemberBlank) -> Floats:
    """The clamped surface's depth below the root at toe and heel, in mm.

    It never lies above the usual one. A clamp close under the root would stiffen the very rim that is weak.
    """
    return np.maximum(stated_rim(role, given, member), _usual_rim(member))


def thin_rim(role: Role, given: Member, member: MemberBlank) -> float | None:
    """The stated rim at the middle of the face in tooth depths, if that is less than `SOLID_RIM`."""
    stated = stated_rim(role, given, member).mean()
    share = float(stated / _tooth_depth(member))
    return share if share < SOLID_RIM and stated < _usual_rim(member).mean() else None


def rim_factor(role: Role, given: Member, member: MemberBlank) -> float:
    """Y_B of ISO 6336-3, on the root stress. The standard ends at half a tooth depth; the formula is continued."""
    share = thin_rim(role, given, member)
    return 1.0 if share is None else max(1.6 * log(2.242 / share), 1.0)


def rim_warnings(role: Role, given: Member, member: MemberBlank) -> list[str]:
    stated, clamped = stated_rim(role, given, member), rim_depth(role, given, member)
    if given.bore_diameter is not None and member.pitch_angle > RING_PITCH_ANGLE:
        return [
            f"The {role} is a flat ring, so it is clamped on its back, up to {clamped.max():.1f} "
            "mm below the root, and not on its bore. Give rim_thickness to place the back."
        ]
    if (stated < clamped).any() and thin_rim(role, given, member) is None:
        return [
            f"The {role}'s rim of {stated.min():.1f} mm counts as solid. It is clamped {clamped.min():.1f} mm below "
            "the root, as the part that carries it yields too."
        ]
    return []


def _tooth_depth(member: MemberBlank) -> float:
    return member.mean_addendum + member.mean_dedendum


def _root_radii(member: MemberBlank) -> tuple[Floats, Floats]:
    """At toe and heel: the root's radius, and its way to the axis at right angles to the pitch cone."""
    ends = np.array([member.inner_cone_distance, member.outer_cone_distance])
    radius = member.radius(ends, member.root(ends))
    return radius, radius / max(cos(radians(member.pitch_angle)), 1e-9)


def _usual_rim(member: MemberBlank) -> Floats:
    return np.full(2, min(_DEFAULT_DEPTHS * _tooth_depth(member), 0.6 * _root_radii(member)[1][0]))


def stated_rim(role: Role, given: Member, member: MemberBlank) -> Floats:
    """The body's depth below the root at toe and heel, in mm."""
    (root_radius, to_axis), depth, default = _root_radii(member), _tooth_depth(member), _usual_rim(member)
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
