"""Whether the fit finds a known curve again, on simulated tests."""

from math import log

import numpy as np

from ltca.case.materials import Distribution
from ltca.fatigue.fit import WoehlerFit, fit_woehler
from ltca.fatigue.scatter import Scatter
from validation.evidence import Comparison, Row

CAMPAIGNS = 400
TRUTH = {"slope": 8.0, "endurance_limit": 1000.0, "knee_cycles": 1.5e6, "scatter_cycles": 3.0, "scatter_stress": 1.15}
# Per cent: a fifth of a single campaign's own uncertainty, or so.
_BIAS = {"slope": 2.0, "endurance_limit": 0.3, "knee_cycles": 4.0, "scatter_cycles": 4.0, "scatter_stress": 1.5}
_KNOWN_MISSES = {("weibull", "endurance_limit"): "The fit does not correct this bias, which lies on the safe side."}
_LOADS = np.repeat([1600.0, 1400.0, 1200.0, 1070.0, 1020.0, 980.0, 930.0], [6, 6, 6, 6, 6, 5, 5])


def simulated_fit(seed: int, distribution: Distribution) -> WoehlerFit:
    scatter, shares = Scatter(distribution), np.random.default_rng(seed).random((2, len(_LOADS)))
    limits = TRUTH["endurance_limit"] * scatter.shift(TRUTH["scatter_stress"], 0.5, shares[0])
    lives = TRUTH["knee_cycles"] * (TRUTH["endurance_limit"] / _LOADS) ** TRUTH["slope"]
    lives = lives * scatter.shift(TRUTH["scatter_cycles"], 0.5, shares[1])
    failed = (limits < _LOADS) & (lives < 6e6)
    return fit_woehler(_LOADS, np.where(failed, lives, 6e6), failed, distribution)


def _rows(distribution: Distribution) -> list[Row]:
    fits, rows = [simulated_fit(seed, distribution) for seed in range(CAMPAIGNS)], []
    for key, true in TRUTH.items():
        mean = np.exp(np.mean([log(getattr(fit, key)) for fit in fits if getattr(fit, key)]))
        covered = [fit.intervals[key][0] <= true <= fit.intervals[key][1] for fit in fits if key in fit.intervals]
        cause = _KNOWN_MISSES.get((distribution, key), "")
        rows.append(Row(f"{distribution}: {key}, geometric mean", float(mean), true, _BIAS[key], cause=cause))
        rows.append(
            Row(f"the same: % of {len(covered)} intervals that cover it", 100 * float(np.mean(covered)), 90, 5, True)
        )
    return rows


def compare() -> Comparison:
    reference = (
        f"{CAMPAIGNS} **simulated** campaigns of {len(_LOADS)} tests each, stopped at 6 million cycles, from a known "
        "curve."
    )
    reason = "A bias must be small beside one campaign's uncertainty. Chance alone moves a coverage by 1.5 points."
    return Comparison(
        "Recovery of a known curve", "closed form", reference, reason, _rows("lognormal") + _rows("weibull")
    )
