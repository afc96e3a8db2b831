"""The median and spread of a ratio that tests observed, with run-outs as lower bounds."""

from dataclasses import dataclass
from math import exp, inf, log

import numpy as np

from ltca.fatigue.fit import profile_rise, scale_interval
from ltca.fatigue.likelihood import LIFE, LIFE_SCALE, SLOPE, Likelihood
from ltca.fatigue.scatter import Scatter
from ltca.support.arrays import Flags, Floats

LEAST_FAILURES = 3
_LOGNORMAL = Scatter("lognormal")


@dataclass(frozen=True)
class Spread:
    median: float
    interval: tuple[float, float]  # of the median, at 90 %
    scatter: float  # 90 % over 10 %
    failures: int
    run_outs: int


def _fitted(values: Floats, failed: Flags) -> tuple[Likelihood, Floats]:
    logs = np.log(values)
    likelihood = Likelihood(0 * logs, logs, failed, _LOGNORMAL)
    return likelihood, likelihood.best(
        np.array([logs[failed].mean(), 0.0, log(logs[failed].std() + 0.1)]), {SLOPE: 0.0}
    )[0]


def spread_of(values: Floats, failed: Flags) -> Spread | None:
    """None where too few failed. A value of 0 tells nothing on a logarithmic scale, and is left out."""
    values, failed = values[values > 0], failed[values > 0]
    if failed.sum() < LEAST_FAILURES:
        return None
    likelihood, best = _fitted(values, failed)
    low, high = likelihood.interval(best, LIFE, profile_rise(0.9, int(failed.sum()), 1), {SLOPE: 0.0})
    scatter, _ = scale_interval(likelihood, best, 0.9, 1, {SLOPE: 0.0})
    return Spread(
        exp(best[LIFE]), (exp(low), exp(high) if high < 700 else inf), scatter, int(failed.sum()), int((~failed).sum())
    )


def left_out(values: Floats, failed: Flags) -> tuple[Floats, Flags] | None:
    """Each value over the median of all the others, and whether it lies in their band from 10 % to 90 %."""
    known = values > 0
    if (failed & known).sum() <= LEAST_FAILURES:
        return None
    ratios, inside = np.zeros(len(values)), np.zeros(len(values), dtype=bool)
    for index in np.flatnonzero(known):
        others = known & (np.arange(len(values)) != index)
        best = _fitted(values[others], failed[others])[1]
        ratios[index] = values[index] / exp(best[LIFE])
        inside[index] = abs(log(ratios[index])) <= exp(best[LIFE_SCALE]) * _LOGNORMAL.width / 2
    return ratios, inside
