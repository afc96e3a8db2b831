"""Cholesky solution of a block-tridiagonal matrix, for thousands of right-hand sides."""

from itertools import pairwise

import numpy as np
from scipy import sparse
from scipy.linalg import blas, cholesky

from ltca.support.arrays import Floats, Integers


def solve_by_slabs(matrix: sparse.csr_array, starts: Integers, loads: sparse.csr_array) -> list[Floats]:
    """Solve matrix · x = loads, where a slab of rows couples to its neighbours only. x comes slab by slab.

    It is quickest with the loads in the order of their first rows.
    All dense work goes through scipy's BLAS: numpy ships another, and the two thread pools slow each other.
    """
    slabs = [slice(*bounds) for bounds in pairwise([*starts, matrix.shape[0]])]
    factors: list[Floats] = []
    links: list[Floats] = []
    solution: list[Floats] = []
    reached = 0
    for index, slab in enumerate(slabs):
        diagonal, right = matrix[slab, slab].toarray(order="F"), loads[slab].toarray(order="F")
        # Loads that act on later slabs only have left nothing to carry forward yet.
        reached = max(reached, int(loads[slab].indices.max(initial=0)) + 1)
        if index:
            coupling = matrix[slab, slabs[index - 1]]
            # Only the previous slab's last plane touches this slab.
            first = coupling.indices.min()
            link = blas.dtrsm(
                1.0, factors[-1][first:, first:], coupling[:, first:].toarray(order="F"), side=1, lower=1, trans_a=1
            )
            diagonal = blas.dsyrk(-1.0, link, 1.0, diagonal, lower=1, overwrite_c=1)
            right[:, :reached] -= blas.dgemm(1.0, link, solution[-1][first:, :reached])
            links.append(link)
        factors.append(cholesky(diagonal, lower=True, overwrite_a=True, check_finite=False))
        right[:, :reached] = blas.dtrsm(1.0, factors[-1], right[:, :reached], lower=1, overwrite_b=1)
        solution.append(right)
    for index in reversed(range(len(slabs))):
        if index < len(slabs) - 1:
            link = links.pop()
            solution[index][-link.shape[1] :] -= blas.dgemm(1.0, link, solution[index + 1], trans_a=1)
        solution[index] = blas.dtrsm(1.0, factors.pop(), solution[index], lower=1, trans_a=1, overwrite_b=1)
    return solution


def product(matrix: sparse.csr_array, slabs: list[Floats]) -> Floats:
    """matrix · x for an x held slab by slab."""
    result = np.zeros((matrix.shape[0], slabs[0].shape[1]))
    columns, start = sparse.csc_array(matrix), 0
    for slab in slabs:
        part = sparse.csr_array(columns[:, start : start + len(slab)])
        rows, used = np.flatnonzero(np.diff(part.indptr)), np.unique(part.indices)
        result[rows] += part[rows][:, used] @ np.ascontiguousarray(slab[used])
        start += len(slab)
    return result
