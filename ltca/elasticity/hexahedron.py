"""The 20-node hexahedron, fully integrated."""

from functools import cache

import numpy as np

from ltca.support.arrays import Floats, Integers, dot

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


@cache
def _gauss_points() -> tuple[Floats, Floats]:
    """The shape functions' derivatives (27, 3, 20), and the weights."""
    abscissae, weights = np.polynomial.legendre.leggauss(3)
    triples = np.array(list(np.ndindex(3, 3, 3)))
    rates = serendipity(NODE_PLACES, abscissae[triples])[1:].transpose(1, 0, 2)
    return np.ascontiguousarray(rates), weights[triples].prod(axis=1)


def _mapping(nodes: Floats) -> tuple[Floats, Floats]:
    """The Jacobian's cofactors and its determinant, at each Gauss point."""
    jacobians = (_gauss_points()[0].reshape(-1, 20) @ nodes).reshape(-1, 27, 3, 3)
    cofactors = np.cross(jacobians[:, :, [1, 2, 0]], jacobians[:, :, [2, 0, 1]])
    return cofactors, dot(jacobians[:, :, 0], cofactors[:, :, 0])


def is_distorted(nodes: Floats) -> bool:
    return bool(_mapping(nodes)[1].min() <= 0)


def element_stiffness(nodes: Floats, youngs_modulus: float, poisson_ratio: float) -> Floats:
    """(elements, 60, 60) in N/mm from `nodes` (elements, 20, 3), with all x first, then all y, then all z."""
    (rates, weights), (cofactors, determinants) = _gauss_points(), _mapping(nodes)
    if determinants.min() <= 0:
        raise DistortedMeshError
    gradients = (cofactors * np.sqrt(weights / determinants)[..., None, None]).swapaxes(2, 3) @ rates
    flat = gradients.reshape(-1, 27, 60)
    products = (flat.swapaxes(1, 2).copy() @ flat).reshape(-1, 3, 20, 3, 20)

    shear = youngs_modulus / (2 * (1 + poisson_ratio))
    lame = 2 * shear * poisson_ratio / (1 - 2 * poisson_ratio)
    blocks: Floats = lame * products
    blocks += shear * products.swapaxes(1, 3)
    trace = shear * np.einsum("eiaib->eab", products)
    for i in range(3):
        blocks[:, i, :, i] += trace
    return blocks.reshape(-1, 60, 60)


def unknowns_of(nodes: Integers) -> Integers:
    return (3 * nodes[..., None] + np.arange(3)).ravel()
