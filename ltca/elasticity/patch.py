"""Sampling a patch of the mesh's surface: for loads on the flank, and for stress in the fillet."""

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from ltca.elasticity.hexahedron import FACE_PLACES, serendipity
from ltca.support.arrays import Floats, Integers, dot, normalised


@dataclass(frozen=True)
class PatchSamples:
    """A grid of points, `along` × `up` in this order, and the maps (points, nodes) from nodal values."""

    along: Floats  # 0 at the toe, 1 at the heel
    up: Floats  # 0 at the patch's lower border, 1 at its upper
    value: sparse.csr_array
    rate_along: sparse.csr_array  # per unit of the element's own coordinate
    rate_up: sparse.csr_array


def sample_patch(grid: Integers, node_count: int, abscissae: Floats) -> PatchSamples:
    """Sample every element face of a node grid at `abscissae` (-1 to 1) in both directions."""
    counts, order = [size // 2 for size in grid.shape], len(abscissae)
    local = np.stack(np.meshgrid(abscissae, abscissae, indexing="ij"), axis=-1).reshape(-1, 2)
    shapes = serendipity(FACE_PLACES, local).reshape(3, 1, order, 1, order, 8)
    plane = 2 * np.arange(counts[0])[:, None, None] + 1 + FACE_PLACES[:, 0]
    point = 2 * np.arange(counts[1])[None, :, None] + 1 + FACE_PLACES[:, 1]
    size = (counts[0], order, counts[1], order, 8)
    nodes = np.broadcast_to(grid[plane, point][:, None, :, None], size).ravel()
    starts = np.arange(0, len(nodes) + 1, 8)
    maps = [
        sparse.csr_array((np.broadcast_to(shape, size).ravel(), nodes, starts), shape=(len(starts) - 1, node_count))
        for shape in shapes
    ]
    along, up = ((np.arange(count)[:, None] + (abscissae + 1) / 2).ravel() / count for count in counts)
    return PatchSamples(along, up, *maps)


def component(scalar_map: sparse.csr_array, directions: Floats) -> sparse.csr_array:
    """The map (points, 3 nodes) from nodal vectors to their part along each point's direction."""
    parts = [sparse.kron(scalar_map.multiply(directions[:, [i]]), np.eye(3)[[i]]) for i in range(3)]
    return sparse.csr_array(parts[0] + parts[1] + parts[2])


def surface_stress(
    samples: PatchSamples, nodes: Floats, youngs_modulus: float, poisson_ratio: float
) -> sparse.csr_array:
    """The map (3 points, 3 nodes) from displacements to the stress along, up and in shear, in MPa.

    A free surface is in plane stress, so its own strain gives the whole tensor. That converges
    faster than stress extrapolated from inside the elements.
    """
    along, up = samples.rate_along @ nodes, samples.rate_up @ nodes
    first = normalised(along)
    second = normalised(up - first * dot(up, first)[:, None])
    by_first = samples.rate_along.multiply(1 / dot(along, first)[:, None])
    by_second = (samples.rate_up - by_first.multiply(dot(up, first)[:, None])).multiply(1 / dot(up, second)[:, None])
    strains = component(by_first, first), component(by_second, second)
    shear = component(by_first, second) + component(by_second, first)
    rows = [
        strains[0] + poisson_ratio * strains[1],
        strains[1] + poisson_ratio * strains[0],
        (1 - poisson_ratio) / 2 * shear,
    ]
    return sparse.csr_array(sparse.vstack(rows) * (youngs_modulus / (1 - poisson_ratio**2)))
