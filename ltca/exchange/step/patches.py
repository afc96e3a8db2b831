"""Bicubic B-splines through the five faces of a tooth, refined until they follow it."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy.interpolate import BSpline, make_interp_spline

from ltca.exchange.step.outline import Outline, Places
from ltca.geometry.flank import Flank
from ltca.geometry.frames import cartesian
from ltca.geometry.topography import distance_outside
from ltca.support.arrays import MM_PER_MICRON, Floats, dot, normalised
from ltca.support.errors import ConvergenceError

DEGREE = 3
# In mm: how far an edge may lie from the faces that it joins.
EDGE_TOLERANCE = 2e-5
# In mm. The errors along and across the face add up, so each gets well under half of what is promised.
_PROMISED, _ON_FLANK = MM_PER_MICRON, 0.2 * MM_PER_MICRON
# In modules: off the root and the top land, and sideways within any face.
_ELSEWHERE, _SIDEWAYS = 2e-4, 3e-3
_FIRST_NODES, _MOST_ROUNDS = 5, 9
# Each interval is checked at so many places.
_CHECKS = 4


@dataclass(frozen=True)
class Patch:
    """Its first parameter runs from 0 to 1 toward growing angle, and its second is the cone distance.

    All patches of a tooth have the same second knots, so neighbours share their edges exactly.
    """

    knots: tuple[Floats, Floats]
    poles: Floats  # (across, along, 3), mm
    ends: Floats  # (across, 2, 2): the poles of the edges at toe and heel, as height and angle


@dataclass(frozen=True)
class _Face:
    at: Callable[[Floats, Floats], Places]  # cone distances and shares
    flank: Flank | None = None


def patches_of(outline: Outline) -> list[Patch]:
    """Root, flank, top land, flank and root, in the order of growing angle."""
    first, last = outline.halves.values()
    faces = [
        _Face(first.on_root),
        _Face(first.on_flank, first.flank),
        _Face(outline.on_top_land),
        _Face(lambda distance, share: last.on_flank(distance, 1 - share), last.flank),
        _Face(lambda distance, share: last.on_root(distance, 1 - share)),
    ]
    distances: Floats = np.linspace(first.flank.toe, first.flank.heel, 2 * _FIRST_NODES - 1)
    shares: list[Floats] = [np.linspace(0, 1, _FIRST_NODES) for _ in faces]
    for _ in range(_MOST_ROUNDS):
        fits = [_fitted(outline, face, own, distances) for face, own in zip(faces, shares, strict=True)]
        misses = [miss for _, miss, _ in fits]
        if max(max(miss[::_CHECKS].max(), miss[:, ::_CHECKS].max()) for miss in misses) <= 1:
            break
        shares = [_refined(own, miss[:, ::_CHECKS].max(axis=1)) for own, miss in zip(shares, misses, strict=True)]
        distances = _refined(distances, np.max([miss[::_CHECKS].max(axis=0) for miss in misses], axis=0))
    if not (worst := np.max([off_flank for *_, off_flank in fits])) < _PROMISED:
        raise ConvergenceError(
            f"The B-splines miss a flank by {worst / MM_PER_MICRON:.1f} µm. Check the ease-off for a very short "
            "relief, or export STL."
        )
    return [patch for patch, *_ in fits]


def _fitted(outline: Outline, face: _Face, shares: Floats, distances: Floats) -> tuple[Patch, Floats, float]:
    """The patch through these nodes, its errors over their tolerances at the checks, and its distance from a flank."""
    member, up, along = outline.member, _subdivided(shares), _subdivided(distances)
    height, angle = face.at(along, up[:, None])
    exact = cartesian(member, along, height, angle)
    rows = make_interp_spline(distances, exact[::_CHECKS, ::_CHECKS], DEGREE, axis=1)
    across = make_interp_spline(shares, rows.c, DEGREE, axis=1)
    ends = make_interp_spline(shares, np.stack([height, angle], axis=-1)[::_CHECKS, [0, -1]], DEGREE)

    points = BSpline(rows.t, BSpline(across.t, across.c, DEGREE)(up), DEGREE, axis=1)(along)
    miss = np.linalg.norm(points - exact, axis=-1) / (_SIDEWAYS * outline.module)
    if face.flank is None:
        normals = normalised(np.cross(*np.gradient(exact, up, along, axis=(0, 1))))
        miss, off_flank = np.maximum(miss, np.abs(dot(points - exact, normals)) / (_ELSEWHERE * outline.module)), 0.0
    else:
        apart = np.abs(distance_outside(member, face.flank, points)[0])
        miss, off_flank = np.maximum(miss, apart / _ON_FLANK), float(apart.max())
    on_cones = cartesian(member, along[[0, -1]], *np.moveaxis(ends(up), -1, 0))
    gaps = np.linalg.norm(points[:, [0, -1]] - on_cones, axis=-1)
    miss[:, [0, -1]] = np.maximum(miss[:, [0, -1]], 2 * gaps / EDGE_TOLERANCE)
    return Patch((across.t, rows.t), across.c, ends.c), miss, off_flank


def _subdivided(nodes: Floats) -> Floats:
    return np.interp(np.arange(_CHECKS * (len(nodes) - 1) + 1) / _CHECKS, np.arange(len(nodes)), nodes)


def _refined(nodes: Floats, misses: Floats) -> Floats:
    """With a node more in each interval that misses, and in those beside it that would be four times as long."""
    lengths, is_split = np.diff(nodes), misses[:-1].reshape(-1, _CHECKS).max(axis=1) > 1
    # An interpolating spline swings where its intervals change abruptly.
    for _ in lengths:
        after = np.pad(np.where(is_split, lengths / 2, lengths), 1, constant_values=np.inf)
        if not (too_long := after[1:-1] > 3 * np.minimum(after[:-2], after[2:])).any():
            break
        is_split |= too_long
    return np.sort(np.concatenate([nodes, (nodes[:-1] + lengths / 2)[is_split]]))
