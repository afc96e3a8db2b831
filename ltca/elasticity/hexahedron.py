"""The 20-node hexahedron, fully integrated."""

import numpy as np
from scipy import sparse

from ltca.support.arrays import Floats, Integers

_RING = [(-1, -1), (1, -1), (1, 1), (-1, 1)]
_EDGES = [(0, -1), (1, 0), (0, 1), (-1, 0)]
FACE_PLACES = np.array(_RING + _EDGES)
NODE_PLACES = np.array(
    [(*place, z) for ring, z in ((_RING, -1), (_RING, 1), (_EDGES, -1), (_EDGES, 1), (_RING, 0)) for place in ring]
)


class DistortedMeshError(ValueError):
    """An element is turned inside out."""


def serendipity(places: Integers, points: Floats) -> Floats:
    """Shape functions and their derivatives (1 + dimensions, points, nodes) of a quadratic element."""
    dimensions = places.shape[1]
    # The space holds every monomial that is quadratic in at most one coordinate.
    powers = np.array([p for p in np.ndindex(*[3] * dimensions) if p.count(2) <= 1])

    def monomials(at: Floats | Integers, exponents: Integers) -> Floats:
        values: Floats = np.prod(at[:, None, :].astype(float) ** np.maximum(exponents, 0), axis=-1)
        return values

    rates = [powers[:, i] * monomials(points, powers - unit) for i, unit in enumerate(np.eye(dimensions, dtype=int))]
    shapes: Floats = np.array([monomials(points, powers), *rates]) @ np.linalg.inv(monomials(places, powers))
    return shapes


def stiffness_matrix(
    nodes: Floats, elements: Integers, youngs_modulus: float, poisson_ratio: float
) -> sparse.csr_array:
    """(3 nodes, 3 nodes) in N/mm, with x, y and z of a node next to each other."""
    abscissae, weights = np.polynomial.legendre.leggauss(3)
    triples = np.array(list(np.ndindex(3, 3, 3)))
    rates = serendipity(NODE_PLACES, abscissae[triples])[1:].transpose(1, 0, 2)
    jacobians = rates @ nodes[elements][:, None]
    volumes = np.linalg.det(jacobians) * weights[triples].prod(axis=1)
    if volumes.min() <= 0:
        raise DistortedMeshError
    gradients = np.linalg.inv(jacobians) @ rates * np.sqrt(volumes)[..., None, None]
    flat = gradients.transpose(0, 1, 3, 2).reshape(len(elements), 27, 60)
    products = (flat.transpose(0, 2, 1) @ flat).reshape(-1, 20, 3, 20, 3)

    shear = youngs_modulus / (2 * (1 + poisson_ratio))
    lame = 2 * shear * poisson_ratio / (1 - 2 * poisson_ratio)
    blocks = lame * products + shear * products.transpose(0, 1, 4, 3, 2)
    trace = shear * np.einsum("eaibi->eab", products)
    for i in range(3):
        blocks[:, :, i, :, i] += trace
    unknowns = unknowns_of(elements).reshape(-1, 60).astype(np.int32)
    rows, columns = np.repeat(unknowns, 60, axis=1).ravel(), np.tile(unknowns, 60).ravel()
    return sparse.csr_array((blocks.ravel(), (rows, columns)), shape=(nodes.size, nodes.size))


def unknowns_of(nodes: Integers) -> Integers:
    return (3 * nodes[..., None] + np.arange(3)).ravel()
