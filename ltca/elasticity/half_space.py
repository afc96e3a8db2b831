"""Boussinesq's half-space, laid over the cells of a curved flank."""

import math

import numpy as np

from ltca.support.arrays import Floats
from ltca.support.kernels import inner_kernel, kernel

_NEAR = 6.0  # cell diagonals; farther cells act as points


@inner_kernel
def polygon_potential(corners: Floats, x: float, y: float) -> float:
    """∫ dA / r over a plane polygon with anticlockwise corners (n, 2), seen from a point in its plane."""
    total = 0.0
    for i in range(len(corners)):
        ax, ay = corners[i - 1, 0] - x, corners[i - 1, 1] - y
        bx, by = corners[i, 0] - x, corners[i, 1] - y
        length = math.sqrt((bx - ax) ** 2 + (by - ay) ** 2)
        reach = math.sqrt(ax * ax + ay * ay) + math.sqrt(bx * bx + by * by)
        if reach > length * (1 + 1e-12):
            total += (ax * by - ay * bx) / length * math.log((reach + length) / (reach - length))
    return total


def cell_potentials(points: Floats, areas: Floats, corners: Floats) -> Floats:
    """(cells, points): ∫ dA / r over each cell, from one point in each. `corners` is (cells, 4, 3)."""
    first = corners[:, 2] - corners[:, 0]
    diagonal = np.linalg.norm(first, axis=1, keepdims=True)
    second = np.cross(np.cross(first, corners[:, 3] - corners[:, 1]), first)
    planes = np.stack([first / diagonal, second / np.linalg.norm(second, axis=1, keepdims=True)], axis=1)
    outlines = (corners - points[:, None]) @ planes.transpose(0, 2, 1)
    reach = _NEAR * np.maximum(diagonal[:, 0], np.linalg.norm(corners[:, 3] - corners[:, 1], axis=1))
    out = np.empty((len(points), len(points)))
    _potentials(points, areas, planes, outlines, reach, out)
    return out


@kernel
def _potentials(points: Floats, areas: Floats, planes: Floats, outlines: Floats, reach: Floats, out: Floats) -> None:
    for cell in range(len(points)):
        for point in range(len(points)):
            x = y = square = 0.0
            for k in range(3):
                step = points[point, k] - points[cell, k]
                square += step * step
                x += step * planes[cell, 0, k]
                y += step * planes[cell, 1, k]
            if square > reach[cell] ** 2:
                out[cell, point] = areas[cell] / math.sqrt(square)
            else:
                # The point is swung into the cell's plane at its true distance.
                stretch = math.sqrt(square / (x * x + y * y)) if square > 0 else 1.0
                out[cell, point] = polygon_potential(outlines[cell], x * stretch, y * stretch)
