"""Pressure on the rounded edges."""

import math

from ltca.contact.position import LoadedPosition
from ltca.contact.strip import peak_between
from ltca.support.arrays import Flags, Floats
from ltca.support.kernels import kernel


def edge_pressure(loaded: LoadedPosition, modulus: float) -> float:
    """The highest pressure on any tip, undercut, toe or heel edge, in MPa; 0 where none bears."""
    slices, solution = loaded.slices, loaded.solution
    scale = (solution.force > 0) * modulus / solution.plane_factor
    return _highest(
        slices.profiles,
        solution.centre,
        solution.half_width,
        slices.lower_edge,
        slices.upper_edge,
        loaded.at_end,
        scale,
    )


@kernel
def _highest(
    profiles: Floats, centre: Floats, half_width: Floats, lower: Floats, upper: Floats, at_end: Flags, scale: Floats
) -> float:
    highest = 0.0
    for i in range(len(scale)):
        if scale[i] > 0:
            middle = (lower[i], upper[i]) if at_end[i] else (0.0, 0.0)
            for low, high in ((-math.inf, lower[i]), middle, (upper[i], math.inf)):
                highest = max(highest, scale[i] * peak_between(profiles[i], centre[i], half_width[i], low, high)[0])
    return highest
