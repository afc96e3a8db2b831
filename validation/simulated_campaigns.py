"""Whether the fit finds a known curve again, on simulated tests."""

from collections.abc import Iterable
from math import log

import numpy as np

from ltca.case.materials import Distribution
from ltca.fatigue.fit import WoehlerFit, fit_woehler
from ltca.fatigue.scatter import Scatter
from ltca.support.arrays import Floats
from validation.evidence import Comparison, Row

CAMPAIGNS = 400
TRUTH = {"slope": 8.0, "endurance_limit": 1000.0, "knee_cycles": 1.5e6, "scatter_cycles": 3.0, "scatter_stress": 1.15}
# Per cent: a fifth of a single campaign's own uncertainty, or so.
_BIAS = {"slope": 2.0, "endurance_limit": 0.3, "knee_cycles": 4.0, "scatter_cycles": 4.0, "scatter_stress": 1.5}
_KNOWN_MISSES = {("weibull", "endurance_limit"): "The fit does not correct this bias, which lies on the safe side."}
_LOADS = np.repeat([1600.0, 1400.0, 1200.0, 1070.0, 1020.0, 980.0, 930.0], [6, 6, 6, 6, 6, 5, 5])
_STAIRS, _STEP, _CYCLE_LIMIT = 25, 1.05, 6e6


def _specimens(seed: int, count: int, distribution: Distribution) -> tuple[Floats, Floats]:
    """Each one's endurance limit, and its finite life at the median limit."""
    scatter, shares = Scatter(distribution), np.random.default_rng(seed).random((2, count))
    return (
        TRUTH["endurance_limit"] * scatter.shift(TRUTH["scatter_stress"], 0.5, shares[0]),
        TRUTH["knee_cycles"] * scatter.shift(TRUTH["scatter_cycles"], 0.5, shares[1]),
    )


def _cycles(loads: Floats, limits: Floats, knees: Floats) -> Floats:
    lives = knees * (TRUTH["endurance_limit"] / loads) ** TRUTH["slope"]
    return np.where(limits < loads, np.minimum(lives, _CYCLE_LIMIT), _CYCLE_LIMIT)


def simulated_fit(seed: int, distribution: Distribution) -> WoehlerFit:
    cycles = _cycles(_LOADS, *_specimens(seed, len(_LOADS), distribution))
    return fit_woehler(_LOADS, cycles, cycles < _CYCLE_LIMIT, distribution)


def _staircase_fit(seed: int) -> WoehlerFit:
    """One step down after a failure, one up after a run-out. The first load lies within a step of the limit."""
    limits, knees = _specimens(seed, _STAIRS, "lognormal")
    loads = np.full(_STAIRS, TRUTH["endurance_limit"] * _STEP ** (2 * seed / CAMPAIGNS - 1))
    for i in range(1, _STAIRS):
        loads[i] = loads[i - 1] * _STEP ** (-1 if _cycles(loads, limits, knees)[i - 1] < _CYCLE_LIMIT else 1)
    cycles = _cycles(loads, limits, knees)
    return fit_woehler(loads, cycles, cycles < _CYCLE_LIMIT)


def _rows(name: str, fits: list[WoehlerFit], keys: Iterable[str] = TRUTH) -> list[Row]:
    rows = []
    for key in keys:
        true = TRUTH[key]
        mean = np.exp(np.mean([log(getattr(fit, key)) for fit in fits if getattr(fit, key)]))
        covered = [fit.intervals[key][0] <= true <= fit.intervals[key][1] for fit in fits if key in fit.intervals]
        cause = _KNOWN_MISSES.get((name, key), "")
        rows.append(Row(f"{name}: {key}, geometric mean", float(mean), true, _BIAS[key], cause=cause))
        rows.append(
            Row(f"the same: % of {len(covered)} intervals that cover it", 100 * float(np.mean(covered)), 90, 5, True)
        )
    return rows


def compare() -> Comparison:
    reference = (
        f"{CAMPAIGNS} **simulated** campaigns of {len(_LOADS)} tests each, stopped at 6 million cycles, are drawn from "
        f"a known curve and fitted. So are as many staircases of {_STAIRS} tests in steps of 5 %."
    )
    reason = "A bias must be small beside one campaign's uncertainty. Chance alone moves a coverage by 1.5 points."
    rows = [
        *_rows("lognormal", [simulated_fit(seed, "lognormal") for seed in range(CAMPAIGNS)]),
        *_rows("weibull", [simulated_fit(seed, "weibull") for seed in range(CAMPAIGNS)]),
        *_rows("staircase", [_staircase_fit(seed) for seed in range(CAMPAIGNS)], ["endurance_limit"]),
    ]
    return Comparison("Recovery of a known curve", "closed form", reference, reason, rows)
