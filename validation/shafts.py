"""A stepped shaft and a wheel's disc against solid models in CalculiX."""

from itertools import pairwise

import numpy as np

from ltca.case.mounting import ShaftSection
from ltca.mounting.body import Disc
from ltca.mounting.shaft import Shaft
from ltca.support.arrays import Floats
from validation.evidence import Comparison, Row
from validation.fe.revolved import STEEL, revolved

_BORE, _FORCE = 12.0, 10_000.0
# From, to and diameter; the gear; and both bearings.
_SHAFTS = {
    "overhung shaft": ([(0, 50, 45), (50, 110, 40), (110, 230, 35)], 10, (70, 210)),
    "straddled shaft": ([(0, 60, 35), (60, 180, 42), (180, 300, 35)], 100, (20, 280)),
    "stout pinion shaft": ([(0, 40, 54), (40, 75, 45), (75, 115, 38), (115, 150, 30)], 20, (55, 130)),
}
_STEPS = "A beam takes each shoulder as bearing at once, but its corner is idle. That matters on so short a shaft."


def _shaft_rows(name: str, steps: list[tuple[int, int, int]], gear: int, bearings: tuple[int, int]) -> list[Row]:
    """Each force acts on a whole section, and each motion is that section's mean."""
    radii = np.array([_BORE / 2, 11, *sorted({diameter / 2 for *_, diameter in steps})])
    heights = np.arange(0, steps[-1][1] + 1, 5.0)
    outer = np.array([next(d / 2 for _, to, d in steps if height < to) for height in heights[:-1]])
    solid = revolved(radii, heights, radii[1:, None] <= outer, 12)
    places, share = [gear, *bearings], (gear - bearings[0]) / (bearings[1] - bearings[0])
    balance = np.array([1, share - 1, -share])
    weights = np.array([np.isclose(solid.nodes[:, 2], at) * solid.radius for at in places])
    weights /= weights.sum(axis=1, keepdims=True)
    forces = np.outer(_FORCE * balance @ weights, [1, 0, 0])
    moved = solid.moved(np.isclose(solid.nodes[:, 2], heights[-1]), forces)
    lever = weights[0] * solid.nodes[:, 0]
    slope = (weights[2] - weights[1]) @ moved[:, 0] / (bearings[1] - bearings[0])
    theirs = balance @ weights @ moved[:, 0], -lever @ moved[:, 2] / (lever @ solid.nodes[:, 0]) - slope

    keys = [{"from": start, "to": to, "diameter": diameter, "bore": _BORE} for start, to, diameter in steps]
    beam = Shaft(tuple(map(ShaftSection.model_validate, keys)), STEEL.youngs_modulus, STEEL.poisson_ratio, gear)
    line = beam.flexibility(places, places)[::5, ::5] @ (_FORCE * balance)
    ours = balance @ line, (line[1] - line[2]) / (bearings[1] - bearings[0])
    cause = _STEPS * name.startswith("stout")
    return [
        Row(f"{name}: deflection at the gear, µm", 1000 * ours[0], 1000 * theirs[0], 3, cause=cause),
        Row(f"{name}: tilt at the gear, mrad", 1000 * ours[1], 1000 * theirs[1], 3, cause=cause),
    ]


def _divided(ends: list[float], counts: list[int]) -> Floats:
    parts = [np.linspace(*span, count + 1) for span, count in zip(pairwise(ends), counts, strict=True)]
    return np.unique(np.concatenate(parts))


def _disc_rows(name: str, disc: Disc, waves: int = 10) -> list[Row]:
    """Force and motion are those on the ring's front."""
    web, ring = disc.thicknesses
    radii, heights = _divided(list(disc.radii), [5, 4]), _divided([0, web, ring], [2, 2])
    solid = revolved(radii, heights, (radii[:-1, None] >= disc.radii[1]) | (heights[1:] <= web), 48)
    front = np.isclose(solid.nodes[:, 2], ring)
    angle = np.arctan2(solid.nodes[:, 1], solid.nodes[:, 0])
    # The same waves as the plate has, on the corner nodes' meridians.
    front &= np.isclose(np.cos(48 * angle), 1)
    weight = front * (1 + 2 * np.cos(np.outer(angle, range(1, waves + 1))).sum(axis=1)) / front.sum()
    here, rows = front & (np.abs(angle) < 1e-6), []
    axial, radial = np.array([0, 0, 1.0]), np.column_stack([np.cos(angle), np.sin(angle), 0 * angle])
    for way, direction, load in (("axial", axial, [1, 0]), ("radial", radial, [0, disc.lever])):
        lift = solid.moved(np.isclose(solid.radius, disc.radii[0]), _FORCE * weight[:, None] * direction)[:, 2]
        theirs = lift[here].mean(), -np.polyfit(solid.radius[here], lift[here], 1)[0]
        ours = _FORCE * disc.compliance(waves) @ load
        rows += [
            Row(f"{name}, {way} force: {what}", 1000 * ours[i], 1000 * theirs[i], 15)
            for i, what in enumerate(("lift, µm", "tilt, mrad"))
        ]
    return rows


def compare() -> Comparison:
    elastic = STEEL.youngs_modulus, STEEL.poisson_ratio
    rows = [row for name, each in _SHAFTS.items() for row in _shaft_rows(name, *each)]
    rows += _disc_rows("wheel on a long web", Disc((50.0, 120.0, 150.0), (14.0, 30.0), *elastic))
    rows += _disc_rows("wheel on a short flange", Disc((58.0, 72.0, 100.0), (13.0, 28.0), *elastic))
    reference = (
        "CalculiX solves each part as a solid of quadratic hexahedra under 10 kN. The shafts are hollow and stepped, "
        "and rest on two bearings. The wheels are clamped at their hubs."
    )
    reason = "A slender shaft is a beam. A wheel as thick as its web is long is only roughly a plate."
    return Comparison("Shafts and the wheel's body", "other program", reference, reason, rows)
