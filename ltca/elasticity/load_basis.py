"""The unit loads on a flank: bicubic B-splines on a uniform grid."""

from typing import NamedTuple

import numpy as np

from ltca.support.arrays import Floats, Integers
from ltca.support.kernels import inner_kernel, kernel


class BasisValues(NamedTuple):
    """The 16 unit loads that reach each point."""

    loads: Integers  # (points, 16)
    weight: Floats  # (points, 16)


@inner_kernel
def _spline_weights(place: float, cells: int) -> tuple[int, tuple[float, float, float, float]]:
    scaled = min(max(place, 0.0), 1.0) * cells
    cell = min(int(scaled), cells - 1)
    t = scaled - cell
    s = 1 - t
    return cell, (s**3 / 6, (4 - 6 * t * t + 3 * t**3) / 6, (4 - 6 * s * s + 3 * s**3) / 6, t**3 / 6)


@kernel
def _fill(along: Floats, up: Floats, cells_along: int, cells_up: int, loads: Integers, weight: Floats) -> None:
    for point in range(len(along)):
        column, lengthwise = _spline_weights(along[point], cells_along)
        row, upward = _spline_weights(up[point], cells_up)
        for i in range(4):
            for j in range(4):
                loads[point, 4 * i + j] = (column + i) * (cells_up + 3) + row + j
                weight[point, 4 * i + j] = lengthwise[i] * upward[j]


def basis_values(along: Floats, up: Floats, cells: tuple[int, int]) -> BasisValues:
    """At points given by their shares (0 to 1) of the face width and of the flank's rows."""
    values = BasisValues(np.empty((len(along), 16), dtype=np.int64), np.empty((len(along), 16)))
    _fill(along, up, cells[0], cells[1], values.loads, values.weight)
    return values


def basis_size(cells: tuple[int, int]) -> int:
    return (cells[0] + 3) * (cells[1] + 3)
