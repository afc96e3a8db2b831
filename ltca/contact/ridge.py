"""The pressure ridge that rolls over each section of the wheel.

The line load is smooth, so it is interpolated between the solved roll positions. The pressure is
not, so it is solved anew from the true gap at every sample. It is that of the unrounded flanks:
the spike beside a loaded edge belongs to the edge's own figure.
"""

import math

import numpy as np

from ltca.contact.gap import Meshing, narrowest
from ltca.contact.slices import edge_places, profile_size, sample_profile
from ltca.contact.strip import peak_between, solve_strip
from ltca.support.arrays import Floats
from ltca.support.kernels import kernel

SUBSTEPS = 2
_SAMPLES = 9
# The fields of a ridge sample. Places across the line count from the peak, in mm.
(PRESSURE, SLIDING, LOW_END, HIGH_END, LOW_EDGE, HIGH_EDGE) = range(6)
# Three fields each: cone distance, height of the peak, and height per mm across the line.
ON_WHEEL, ON_PINION, FIELDS = 6, 9, 12


def ridge_samples(meshing: Meshing, rolls: Floats, distance: float, loads: Floats, modulus: float) -> Floats:
    """(samples, FIELDS) in one section. `loads` is (3, rolls): force per cone distance, plane factor, height."""
    out = np.zeros(((len(rolls) - 1) * SUBSTEPS + 1, FIELDS))
    out[:, PRESSURE] = np.nan
    _sample(meshing, rolls, distance, np.ascontiguousarray(loads), modulus, np.zeros(profile_size(_SAMPLES)), out)
    return out


@kernel
def _sample(
    meshing: Meshing, rolls: Floats, distance: float, loads: Floats, modulus: float, profile: Floats, out: Floats
) -> None:
    for sample in range(len(out)):
        i = min(sample // SUBSTEPS, len(rolls) - 2)
        share = sample / SUBSTEPS - i
        load = ((1 - share) * loads[0, i] + share * loads[0, i + 1]) / modulus
        if load <= 0:
            continue
        before = (1 - share) * loads[0, i] / (load * modulus)
        factor = before * loads[1, i] + (1 - before) * loads[1, i + 1]
        start = before * loads[2, i] + (1 - before) * loads[2, i + 1]
        roll = (1 - share) * rolls[i] + share * rolls[i + 1]
        height, point, found = narrowest(meshing, roll, distance, start, False)
        if not found:
            continue
        stretch, across = sample_profile(meshing, roll, distance, height, point, load, profile)
        centre, half_width, _ = solve_strip(profile, factor * load / stretch, 0.0, abs(profile[3]) + 1e-9)
        pressure, peak = peak_between(profile, centre, half_width, -math.inf, math.inf)
        low_edge, high_edge = edge_places(point, across)
        rise = point.pinion_height_rate / across
        values = (
            modulus * pressure / factor,
            point.sliding,
            centre - half_width - peak,
            centre + half_width - peak,
            low_edge - peak,
            high_edge - peak,
            distance,
            height + peak / across,
            1 / across,
            point.pinion_distance,
            point.pinion_height + peak * rise,
            rise,
        )
        for field in range(FIELDS):
            out[sample, field] = values[field]
