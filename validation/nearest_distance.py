"""The unloaded gap against the plain distance between the two surfaces."""

import numpy as np
from scipy.interpolate import RectBivariateSpline
from scipy.optimize import least_squares
from scipy.spatial import KDTree
from scipy.spatial.transform import Rotation

import ltca
from ltca.case.models import SIDES, Side
from ltca.contact.gap import meshing_of, probe
from ltca.contact.lines import closed
from ltca.geometry.blank import Blank, MemberBlank
from ltca.geometry.flank import Flank
from ltca.geometry.frames import cartesian, member_frame
from ltca.geometry.profiles import section_distances
from ltca.geometry.teeth import cut_teeth
from ltca.studies.pair.prepare import flank_pair
from ltca.support.arrays import Floats
from validation.evidence import Comparison, Row

_DISPLACEMENTS = (
    ltca.Displacement(offset=-0.5, pinion_axial=0.5, wheel_axial=0.5, shaft_angle=0.1),
    ltca.Displacement(offset=0.5, pinion_axial=0.5, wheel_axial=-0.5, shaft_angle=-0.1),
)
# In modules: a gap that an overload can close.
_WIDEST_GAP = 0.025


def _grid(member: MemberBlank, flank: Flank) -> Floats:
    return cartesian(member, section_distances(member)[:, None], flank.height, flank.angle)


def _about(axis: Floats, angle: float, origin: Floats, points: Floats) -> Floats:
    moved: Floats = origin + Rotation.from_rotvec(angle * axis).apply((points - origin).reshape(-1, 3)).reshape(
        points.shape
    )
    return moved


def _mounted(
    blank: Blank, pinion: Floats, wheel: Floats, turns: tuple[float, float], shift: ltca.Displacement
) -> tuple[Floats, Floats]:
    """Both members' points in one frame, each moved as the manual defines the displacements."""
    first, second = member_frame(blank, "pinion"), member_frame(blank, "wheel")
    pinion = _about(first.axis, turns[0], first.origin, first.origin + pinion @ first.basis)
    wheel = _about(second.axis, turns[1], second.origin, second.origin + wheel @ second.basis)
    along = np.linalg.lstsq(np.column_stack([first.axis, -second.axis]), second.origin - first.origin)[0]
    feet = first.origin + along[0] * first.axis, second.origin + along[1] * second.axis
    opening = np.cross(second.axis, first.axis) / np.linalg.norm(np.cross(second.axis, first.axis))
    pinion = _about(opening, np.radians(shift.shaft_angle), feet[0], pinion + shift.pinion_axial * first.axis)
    return pinion + shift.offset * (feet[0] - feet[1]) / blank.offset, wheel + shift.wheel_axial * second.axis


def _distances(points: Floats, surface: Floats) -> Floats:
    indices = [np.arange(size) for size in surface.shape[:2]]
    splines = [RectBivariateSpline(*indices, surface[..., i]) for i in range(3)]
    starts = np.column_stack(np.unravel_index(KDTree(surface.reshape(-1, 3)).query(points)[1], surface.shape[:2]))
    fits = (
        least_squares(lambda at, point: [spline.ev(*at) for spline in splines] - point, start + 0.01, args=(point,))
        for point, start in zip(points, starts, strict=True)
    )
    return np.array([np.linalg.norm(fit.fun) for fit in fits])


def _errors(case: ltca.Case, side: Side) -> list[float]:
    """In µm, at the wheel's grid points around each line of least gap."""
    teeth, errors = cut_teeth(case), []
    blank, flanks = teeth.blank, flank_pair(case, teeth, side)
    pinion = _grid(blank.pinion, flanks.pinion)
    wheel = _grid(blank.wheel, flanks.wheel)
    sections = section_distances(blank.wheel)
    for shift, position in zip(_DISPLACEMENTS, (0.2, 0.7), strict=True):
        meshing, _ = closed(meshing_of(flanks, shift), flanks.rolls(position))
        for roll in flanks.rolls(position):
            ours = {}
            for i, j in np.ndindex(16, 43):
                point = probe(meshing, roll, sections[4 * i + 2], flanks.wheel.height[4 * i + 2, 3 * j])
                inside = max(point.upper.reach, point.lower.reach) < 0 < point.opposed - 0.7
                if (
                    inside
                    and flanks.pinion.toe < point.pinion_distance < flanks.pinion.heel
                    and point.gap < _WIDEST_GAP * meshing.module
                ):
                    ours[4 * i + 2, 3 * j] = point.gap
            if ours:
                turns = roll + flanks.pinion.facing * meshing.advance, -meshing.ratio * roll
                surface, points = _mounted(blank, pinion, wheel, turns, shift)
                plain = _distances(np.array([points[index] for index in ours]), surface)
                errors += (1000 * (np.array(list(ours.values())) - plain)).tolist()
    return errors


def compare() -> Comparison:
    rows = []
    for name in ("hypoid-8-53-service", "hypoid-11-41-axle"):
        for side in SIDES:
            errors = np.abs(_errors(ltca.example(name), side))
            rows.append(
                Row(f"{name}, {side}: largest error of {len(errors)} gaps, µm", errors.max(), 0, 1, absolute=True)
            )
    reference = (
        "The reference lays scipy's splines through the grid points of the flanks. It moves them by its own reading "
        "of the displacements, which are 0.5 mm each and 0.1°. It then finds the least distance from each point of "
        f"the wheel. Gaps of up to {_WIDEST_GAP} modules are compared."
    )
    return Comparison("Unloaded gap", "other program", reference, "1 µm is about 1 % of the approach under load.", rows)
