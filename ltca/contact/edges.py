"""Pressure on the rounded edges, and their clearance where they bear none."""

import math
from typing import Literal

import numpy as np

from ltca.contact import ridge
from ltca.contact.gap import Meshing
from ltca.contact.lines import Lines
from ltca.contact.model import ContactModel
from ltca.contact.position import LoadedPosition
from ltca.contact.slices import Slices
from ltca.contact.solver import Solution
from ltca.contact.strip import gap_and_slope, peak_between
from ltca.support.arrays import MM_PER_MICRON, Flags, Floats, Integers
from ltca.support.kernels import inner_kernel, kernel

EdgeName = Literal["pinion_tip", "wheel_tip", "toe", "heel", "undercut"]
_PARTS: dict[EdgeName, list[int]] = {
    "pinion_tip": [ridge.PINION_TIP],
    "wheel_tip": [ridge.WHEEL_TIP],
    "toe": [ridge.TOE],
    "heel": [ridge.HEEL],
    "undercut": [ridge.PINION_UNDERCUT, ridge.WHEEL_UNDERCUT],
}
EDGES = tuple(_PARTS)
# mm. Any more clearance than this counts as the same.
_FAR = 0.2
_ZONES = 8
# Over E*: turns the line load on a toe or heel edge into an overlap.
_STIFFNESS = 0.1


def by_edge(ridges: Floats) -> list[Floats]:
    """The samples that bear on each of EDGES."""
    bearing = ridges[ridges[:, ridge.PRESSURE] > 0]
    return [bearing[(bearing[:, ridge.PART, None] == parts).any(axis=1)] for parts in _PARTS.values()]


def near_edges_only(ridges: Floats, clearance: Floats) -> Floats:
    """Those on the edges that `edge_clearance` finds in touch. Between the roll positions, a ridge only guesses."""
    sides = ridge.ON_LOWER_EDGE, ridge.ON_UPPER_EDGE, [ridge.TOE], [ridge.HEEL]
    touching = [part for parts, gap in zip(sides, clearance, strict=True) if gap < 0 for part in parts]
    return ridges[np.isin(ridges[:, ridge.PART], touching)]


def slice_peaks(loaded: LoadedPosition, modulus: float, own: slice = slice(None)) -> Floats:
    """(2, slices, 3): the highest pressure in MPa and its y, on the lower rounding, the flank and the upper one."""
    slices, solution = loaded.slices, loaded.solution
    out = np.empty((2, len(solution.force[own]), 3))
    strips = slices.profiles[own], solution.centre[own], solution.half_width[own]
    _peaks(*strips, slices.lower_edge[own], slices.upper_edge[own], out)
    out[0] *= ((solution.force > 0) * modulus / solution.plane_factor)[own, None]
    return out


@kernel
def _peaks(profiles: Floats, centre: Floats, half_width: Floats, lower: Floats, upper: Floats, out: Floats) -> None:
    for i in range(len(centre)):
        for zone, (low, high) in enumerate(((-math.inf, lower[i]), (lower[i], upper[i]), (upper[i], math.inf))):
            out[0, i, zone], out[1, i, zone] = peak_between(profiles[i], centre[i], half_width[i], low, high)


def end_samples(
    model: ContactModel, meshing: Meshing, loaded: LoadedPosition, pair: int, moment: int, section: int
) -> list[Floats]:
    """A first guess at the spikes on one line's toe and heel, as ridge samples in two sections from `section` on.

    Near a sharp end the pressure would be K / √x. A rounding cuts that off at 1.07 ∛(K² E* / radius).
    """
    own, slices, solution = loaded.of_pair(pair), loaded.slices, loaded.solution
    samples, modulus = list[Floats](), model.modulus
    radius = min(meshing.wheel.edge_radius, meshing.pinion.edge_radius)
    for part, i in ((ridge.TOE, own.start), (ridge.HEEL, own.stop - 1)) if own.stop > own.start else ():
        if not (loaded.at_end[i] and solution.force[i] > 0):
            continue
        pressures, places = slice_peaks(loaded, modulus, slice(i, i + 1))[:, 0]
        load = np.array([solution.force[i] / loaded.width[i], solution.plane_factor[i], slices.wheel_height[i]])
        sample = ridge.band_at(model, meshing, loaded.lines.rolls[pair], loaded.distance[i], load)
        y = places[pressures.argmax()]
        intensity = pressures.max() ** 2 * loaded.width[i] * slices.stretch[i] / 4
        sample[ridge.PRESSURE] = 1.07 * np.cbrt(intensity * modulus / radius)
        ends = solution.centre[i] - y + np.array([-1, 1]) * solution.half_width[i]
        sample[[ridge.LOW_END, ridge.HIGH_END]] = sample[[ridge.LOW_EDGE, ridge.HIGH_EDGE]] = ends
        for first, distance, height, rise in (
            (ridge.ON_WHEEL, loaded.distance, slices.wheel_height, slices.wheel_rise),
            (ridge.ON_PINION, slices.pinion_distance, slices.pinion_height, slices.pinion_rise),
        ):
            sample[first : first + 3] = distance[i], height[i] + y * rise[i], rise[i]
        # An empty section keeps each apart from its neighbour.
        sample[[ridge.PART, ridge.MOMENT, ridge.SECTION]] = part, moment, section + (1 if part == ridge.TOE else 3)
        samples.append(sample)
    return samples


def edge_clearance(loaded: LoadedPosition, modulus: float) -> Floats:
    """An estimate of the loaded gap in µm at the lower, upper, toe and heel edges. It is negative where one bears.

    It passes through zero where the edge's pressure starts, so a search can see that coming. There is a row for
    each zone from toe to heel, as the least of them has a kink wherever another zone takes over.
    """
    out, ends = np.full((_ZONES, 4), _FAR), (loaded.pair, loaded.distance, loaded.width, loaded.at_end)
    _clearances(loaded.lines, ends, loaded.slices, loaded.solution, modulus, out)
    return np.asarray(out / MM_PER_MICRON)


@kernel
def _clearances(
    lines: Lines,
    places: tuple[Integers, Floats, Floats, Flags],
    slices: Slices,
    solution: Solution,
    modulus: float,
    zones: Floats,
) -> None:
    pairs, distance, width, at_end = places
    for i in range(len(pairs)):
        along = (distance[i] - lines.stations[0]) / (lines.stations[-1] - lines.stations[0])
        out = zones[min(max(int(along * len(zones)), 0), len(zones) - 1)]
        profile, pair, centre, opening = slices.profiles[i], pairs[i], solution.centre[i], solution.opening[i]
        half_width, least = solution.half_width[i] * (solution.force[i] > 0), gap_and_slope(profile, centre)[0]
        for side in range(2):
            edge, outward = (slices.upper_edge[i], 1) if side else (slices.lower_edge[i], -1)
            apart, rise = outward * (edge - centre), max(gap_and_slope(profile, edge)[0] - least, 0.0)
            # Beside a strip the gap is less than the rigid one by about the rise over the strip's own width.
            curvature = rise / apart**2 if apart > half_width else profile[2] + min(profile[-3], 0.0)
            beyond = apart * abs(apart) - half_width**2
            out[side] = min(out[side], max(opening, 0.0) + curvature * (beyond if half_width else max(beyond, 0.0)))
            if 0 <= i + outward < len(pairs) and pairs[i + outward] == pair:
                continue
            farther = _clearance_at(lines, pair, lines.ends[pair, side]) - _clearance_at(lines, pair, distance[i])
            gap = opening + (0.0 if at_end[i] else max(farther, 0.0) * slices.lever[i])
            out[2 + side] = min(out[2 + side], gap - solution.force[i] / (width[i] * _STIFFNESS * modulus))


@inner_kernel
def _clearance_at(lines: Lines, pair: int, distance: float) -> float:
    """Where the teeth pass each other, it counts as 1 rad."""
    stations = lines.stations
    place = min(max((distance - stations[0]) / (stations[1] - stations[0]), 0.0), len(stations) - 1)
    i = min(int(place), len(stations) - 2)
    before, after = min(lines.clearance[pair, i], 1.0), min(lines.clearance[pair, i + 1], 1.0)
    return float(before + (place - i) * (after - before))
