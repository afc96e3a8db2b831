"""The highest principal stress that each root tile sees in one mesh cycle."""

import numpy as np
from scipy.interpolate import make_interp_spline

from ltca.case.models import Role
from ltca.contact.model import PAIR_DIRECTION, ContactModel
from ltca.contact.position import LoadedPosition
from ltca.contact.tiles import tile_centres
from ltca.support.arrays import Floats


def root_stress_tiles(model: ContactModel, role: Role, positions: list[LoadedPosition]) -> Floats:
    """(fillet side, columns, rows) in MPa, with all loaded teeth acting."""
    influence, pairs = model.influence[role], len(model.flanks.pairs)
    offsets, size = influence.stress.shape[:2]
    forces = np.zeros((pairs, len(positions), size), dtype=np.float32)
    for k, loaded in enumerate(positions):
        values = loaded.unit_loads[role]
        slots = loaded.pair[:, None] * size + values.loads
        shares = loaded.solution.force[:, None] * values.weight
        forces[:, k] = np.bincount(slots.ravel(), shares.ravel(), pairs * size).reshape(pairs, size)

    responses = influence.stress.reshape(offsets, size, -1)
    stress = np.zeros((pairs, len(positions), responses.shape[2]), dtype=np.float32)
    for source in np.flatnonzero(forces.any(axis=(1, 2))):
        used = np.flatnonzero(forces[source].any(axis=0))
        reached = slice(used[0], used[-1] + 1)
        for tooth in range(pairs):
            stress[tooth] += (
                forces[source][:, reached] @ responses[PAIR_DIRECTION[role] * (tooth - source) % offsets, reached]
            )

    lengthwise = _to_tiles(influence.stress_along, model.discretisation.columns)
    upward = _to_tiles(influence.stress_up, model.discretisation.root_rows)
    tiles = lengthwise @ (stress.reshape(-1, upward.shape[1]) @ upward.T).reshape(
        -1, 2, 3, lengthwise.shape[1], len(upward)
    )
    along, up, shear = np.moveaxis(tiles, 2, 0)
    principal = (along + up) / 2 + np.sqrt(((along - up) / 2) ** 2 + shear**2)
    # The third principal stress, normal to the free surface, is zero.
    highest: Floats = np.maximum(principal.max(axis=0), 0).astype(float)
    return highest


def _to_tiles(points: Floats, count: int) -> Floats:
    matrix: Floats = make_interp_spline(points, np.eye(len(points)))((tile_centres(count) + 1) / 2)
    return matrix.astype(np.float32)
