"""The life of random ease-offs at `normal`, against `fine` and twice that."""

import sys
from dataclasses import replace
from typing import NamedTuple
from unittest.mock import patch

import numpy as np
from matplotlib.figure import Figure

from ltca.case.fields import Resolution
from ltca.fatigue.life import Life
from ltca.loads.steps import load_steps
from ltca.output.figures.charts import chart
from ltca.studies.life.run import assess
from ltca.studies.life.solve import solve_steps
from ltca.studies.pair.prepare import ElasticTeeth, elastic_teeth, prepare
from ltca.support.errors import ConvergenceError
from ltca.support.resolution import DISCRETISATIONS
from validation.evidence import Comparison, Row
from validation.random_ease_offs import PAIRS, drawn_case

_COUNT, _HELD_TWICE = 200, 20
_AT_ONCE, _CLOSE = 1000.0, 0.2
_FINE = DISCRETISATIONS["fine"]
# Twice as many finite elements each way would need over 100 GB.
_TWICE = replace(
    _FINE,
    **{name: 2 * getattr(_FINE, name) for name in ("rolls", "slices", "columns", "flank_rows", "root_rows")},
    cells=3.3,
)
_ENDS = (
    "Most of the others are limited by a toe or heel that is sharper than square. It is softer than the elements "
    "can show, so its pressure falls with every refinement, and `normal` gives the shorter life."
)


class Outcome(NamedTuple):
    ours: Life
    finer: Life

    @property
    def cycles(self) -> tuple[float, float]:
        first, second = (each.modes[each.limited_by or "pinion_flank"].cycles for each in self)
        return first, second

    @property
    def difference(self) -> float:
        return self.ours.hours / self.finer.hours - 1

    @property
    def is_short(self) -> bool:
        return max(self.cycles) < _AT_ONCE

    @property
    def is_close(self) -> bool:
        return self.is_short or abs(self.difference) <= _CLOSE

    @property
    def is_covered(self) -> bool:
        return self.is_short or abs(self.difference) <= (self.ours.numerical_error or 0.0)


def _lives(seeds: list[int], resolution: Resolution) -> dict[int, Life]:
    """Of those that converge."""
    teeth: dict[int, ElasticTeeth] = {}
    lives = {}
    for seed in seeds:
        case, kind = drawn_case(seed).at_resolution(resolution), seed % len(PAIRS)
        teeth[kind] = teeth.get(kind) or elastic_teeth(case)
        pair, steps = prepare(case, shared=teeth[kind]), load_steps(case)
        try:
            life = lives[seed] = assess(case, pair.teeth.blank, steps, solve_steps(pair, steps))[1]
        except ConvergenceError as error:
            print(seed, resolution, error, file=sys.stderr)
        else:
            print(seed, resolution, life.hours, life.numerical_error, life.limiting_edge, file=sys.stderr)
    return lives


def _figure(outcomes: list[Outcome]) -> Figure:
    figure = chart(3.4)
    by_life, by_error = figure.subplots(1, 2, sharey=True)
    for label, edges in (
        ("flank or root", [None]),
        ("tip", ["pinion_tip", "wheel_tip", "undercut"]),
        ("toe or heel", ["toe", "heel"]),
    ):
        own = [each for each in outcomes if each.finer.limiting_edge in edges and not each.is_short]
        differences = [100 * each.difference for each in own]
        by_life.semilogx([each.cycles[1] for each in own], differences, ".", label=label)
        by_error.plot([min(100 * (each.ours.numerical_error or 0), 150) for each in own], differences, ".")
    by_life.axhspan(-100 * _CLOSE, 100 * _CLOSE, color="0.92")
    by_error.fill_between([0, 155], [0, -155], [0, 155], color="0.92")
    by_life.set(xlabel="life at fine, cycles", ylabel="normal over fine, %", ylim=(-70, 70))
    by_error.set(xlabel="numerical error that normal states, % (at most 150)", xlim=(0, 155))
    by_life.legend(title="limited by", fontsize=8)
    return figure


def compare() -> Comparison:
    seeds = list(range(_COUNT))
    normal, fine = _lives(seeds, "normal"), _lives(seeds, "fine")
    outcomes = {seed: Outcome(normal[seed], fine[seed]) for seed in seeds if seed in normal and seed in fine}
    held = [seed for seed, each in outcomes.items() if not each.is_short][:_HELD_TWICE]
    with patch.dict(DISCRETISATIONS, fine=_TWICE):
        twice = _lives(held, "fine")
    every = list(outcomes.values())
    apart, short = [each for each in every if not each.is_close], sum(each.is_short for each in every)
    by_normal, by_fine = ([Outcome(lives[seed], twice[seed]) for seed in twice] for lives in (normal, fine))
    errors = [each.ours.numerical_error or 0.0 for each in every]
    rows = [
        Row(
            "calculations that do not converge",
            2 * _COUNT + len(held) - len(normal) - len(fine) - len(twice),
            0,
            0.5,
            True,
        ),
        Row("lives more than 20 % from `fine`, % of all", 100 * len(apart) / _COUNT, 0, 5, True, _ENDS),
        Row("of those, not covered by `numerical_error`", sum(not each.is_covered for each in apart), 0, 0.5, True),
        Row("median `numerical_error`", float(np.median(errors)), 0, 0.1, True),
        Row(
            "largest difference of `fine` from twice `fine`, %",
            100 * max(abs(e.difference) for e in by_fine),
            0,
            20,
            True,
        ),
        Row(
            "`normal` more than 20 % from twice `fine`, and not covered",
            sum(not (each.is_close or each.is_covered) for each in by_normal),
            0,
            0.5,
            True,
        ),
    ]
    long = [each for each in every if not each.is_short]
    note = (
        f"{short} lives are under {_AT_ONCE:,.0f} cycles at both resolutions, and count as close. Of the other "
        f"{len(long)}, an edge limits {sum(each.finer.limiting_edge is not None for each in long)}. Their median "
        f"difference is {100 * np.median([abs(each.difference) for each in long]):.1f} %, {len(apart)} differ by more "
        f"than 20 %, and `numerical_error` covers {sum(each.is_covered for each in long)}. Against twice `fine`, "
        f"`normal` is within 20 % for {sum(each.is_close for each in by_normal)} of {len(by_normal)}."
    )
    reference = (
        f"{_COUNT} random ease-offs, each from a fixed seed, are solved at `normal` and at `fine`. They lie on the "
        "pairs 8/53, 11/41, 14/39 and 10/14, with reliefs over 2 to 50 % of the flank. A quarter of them have three "
        f"load steps. The first {_HELD_TWICE} that last {_AT_ONCE:,.0f} cycles are also solved with twice the roll "
        "positions, slices, tiles and cells of `fine`, on its finite elements."
    )
    reason = "20 % of life is about 1 % of pressure."
    return Comparison("Life of random ease-offs", "convergence", reference, reason, rows, _figure(every), note=note)
