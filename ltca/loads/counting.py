"""Counts histories in two passes: the first finds their extremes, and the second classes them."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from ltca.case.spectrum import SpectrumSettings
from ltca.loads.classing import ReversalCounter, SpectrumStep, TorqueClasses
from ltca.loads.cycle_tally import CycleTally
from ltca.loads.exposure import Faults, exposures
from ltca.loads.history import History, Samples
from ltca.loads.rainflow import RainflowCounter, residue_cycles
from ltca.support.arrays import Floats
from ltca.support.errors import at_place

_OUTLINE_POINTS = 1500
# Of the highest torque: noise around zero is no reversal.
_REVERSAL_BAND = 0.01


@dataclass(frozen=True)
class Outline:
    """A history in few points, to draw it: the first place of each stretch, and its extremes there."""

    name: str
    is_timed: bool
    places: Floats
    torque: Floats  # (2, stretches)
    speed: Floats


@dataclass
class Counted:
    """`steps` and `revolutions` need both time and speed in every history."""

    lowest: float
    highest: float
    tally: CycleTally
    steps: list[SpectrumStep] | None = None
    seconds: float = 0.0
    outlines: list[Outline] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)


def count_histories(
    histories: Sequence[tuple[str, float, History]], settings: SpectrumSettings, with_rainflow: bool
) -> Counted:
    """Each history comes with its name and weight."""
    extremes, lengths = [], []
    for name, _, history in histories:
        with at_place(name):
            blocks = [
                (len(s.rows), np.fmin.reduce(s.torque), np.fmax.reduce(s.torque), np.fmax.reduce(s.speed))
                for s in history.samples()
            ]
        extremes += blocks
        lengths.append(sum(block[0] for block in blocks))
    _, lows, highs, speeds = np.array([(0, np.nan, np.nan, np.nan), *extremes]).T
    lowest, highest, fastest = np.nan_to_num(
        [np.fmin.reduce(lows), np.fmax.reduce(highs), np.fmax.reduce(speeds)]
    ).tolist()
    counted = Counted(lowest, highest, CycleTally(lowest, highest, settings))
    turning = all(history.has_time and history.has_speed for _, _, history in histories)
    classes = TorqueClasses(max(highest, -lowest), fastest, settings)
    for (name, weight, history), length in zip(histories, lengths, strict=True):
        faults, rainflow, stretches = Faults(), RainflowCounter(settings.gate), []
        reversals = ReversalCounter(settings.gate / 2 or _REVERSAL_BAND * max(highest, -lowest))
        for samples, exposure in exposures(history, faults):
            counted.seconds += weight * float(exposure.seconds.sum())
            if turning:
                classes.add(exposure.torque, exposure.speed, weight * exposure.seconds)
                peaks = reversals.feed(samples.torque)
                classes.add_reversals(peaks, np.full(len(peaks), weight))
            if with_rainflow:
                counted.tally.add(*rainflow.feed(samples.torque)[:2], weight)
            stretches.append(_outlined(samples, history.has_time, max(length // _OUTLINE_POINTS, 1)))
        closed, residue = rainflow.finish()
        for cycles in (closed, residue_cycles(residue, settings.residue == "repeated")):
            counted.tally.add(cycles.start, cycles.end, weight * cycles.weight)
        outline = np.hstack([np.empty((5, 0)), *stretches])
        counted.outlines.append(Outline(name, history.has_time, outline[0], outline[1:3], outline[3:]))
        notes = [*history.notes, *faults.warnings(history)] + ["It has no samples to count."] * (not length)
        counted.warnings += [f"{name}: {text}" for text in notes]
    counted.steps = classes.steps() if turning and counted.seconds else None
    return counted


def _outlined(samples: Samples, is_timed: bool, stretch: int) -> Floats:
    starts = np.arange(0, len(samples.rows), stretch)
    extremes = [
        extreme.reduceat(values, starts) for values in (samples.torque, samples.speed) for extreme in (np.fmin, np.fmax)
    ]
    return np.array([(samples.time if is_timed else samples.rows)[starts], *extremes])
