"""A Wöhler curve from fatigue tests, by maximum likelihood."""

from dataclasses import dataclass, replace
from math import exp, inf, log, sqrt

import numpy as np
from scipy.special import chdtri, stdtrit

from ltca.case.materials import Distribution
from ltca.fatigue.likelihood import LIFE, LIFE_SCALE, LIMIT, LIMIT_SCALE, SLOPE, Likelihood
from ltca.fatigue.scatter import Scatter
from ltca.fatigue.woehler import WoehlerCurve
from ltca.support.arrays import Flags, Floats
from ltca.support.errors import InputError

# A line without a limit is continued to here, so that no stress counts as harmless.
UNLIMITED_KNEE = 1e10
# By this much a limit must lower the cost to count as found: a likelihood-ratio test at 10 %.
_EVIDENCE = 1.35
_LEAST_ABOVE_LIMIT, _FAR_PAST_KNEE = 6, 5.0
NO_LIMIT = "No endurance limit can be found"


@dataclass(frozen=True)
class WoehlerFit:
    """The median curve. Scatter is the ratio of 90 % to 10 %. What the tests cannot tell is None."""

    slope: float
    knee_cycles: float | None
    endurance_limit: float | None
    scatter_cycles: float
    scatter_stress: float
    reference: tuple[float, float]  # a stress amid the tests, and the median life there
    intervals: dict[str, tuple[float, float]]
    confidence: float
    distribution: Distribution
    warnings: tuple[str, ...]

    def curve(self, failure_probability: float = 0.5) -> WoehlerCurve:
        stress, cycles = self.reference
        limit = self.endurance_limit or stress * (cycles / UNLIMITED_KNEE) ** (1 / self.slope)
        median = WoehlerCurve(
            limit,
            self.knee_cycles or UNLIMITED_KNEE,
            self.slope,
            inf,
            0.5,
            {},
            self.scatter_stress,
            self.scatter_cycles,
            self.distribution,
        )
        return median.at_probability(failure_probability)


def profile_rise(confidence: float, count: int, fitted: int) -> float:
    """The rise in cost that bounds a location's interval. For normal data without run-outs it gives Student's."""
    freedom = max(count - fitted, 1)
    return count / 2 * log(1 + float(stdtrit(freedom, (1 + confidence) / 2)) ** 2 / freedom)


def scale_interval(
    likelihood: Likelihood, best: Floats, confidence: float, fitted: int, held: dict[int, float]
) -> tuple[float, tuple[float, float]]:
    """The life's 90/10 ratio and its interval, widened for the `fitted` parameters that the failures also paid for."""
    count = likelihood.timed_failures
    share = count / max(count - fitted, 1)
    ends = likelihood.interval(best, LIFE_SCALE, share * chdtri(1, 1 - confidence) / 2, held)
    ratio, low, high = (
        exp(min(likelihood.scatter.width * sqrt(share) * np.exp(each), 700)) for each in (best[LIFE_SCALE], *ends)
    )
    return ratio, (low, high if np.isfinite(ends[1]) else inf)


def fit_woehler(
    stress: Floats,
    cycles: Floats,
    failed: Flags,
    distribution: Distribution = "lognormal",
    knee: bool = True,
    confidence: float = 0.9,
) -> WoehlerFit:
    _check(stress, cycles, failed)
    mean, scatter = float(np.log(stress[failed]).mean()), Scatter(distribution)
    x, y = np.log(stress) - mean, np.log(cycles)
    rate, life = np.polyfit(x[failed], y[failed], 1)
    start = np.array([life, -rate, log(max(np.std(y[failed] - life - rate * x[failed]), 0.01))])
    likelihood, warnings = Likelihood(x, y, failed, scatter), []
    best, cost = likelihood.best(start)
    if knee and failed.all():
        warnings.append(f"{NO_LIMIT}, as there are no run-outs.")
    elif knee:
        overlap = x[~failed].max() > x[failed].min()
        limited = Likelihood(x, y, failed, scatter, tied=not overlap)
        guesses = np.linspace(min(x[failed].min(), x[~failed].max()), max(x[failed].min(), x[~failed].max()), 3)
        tries = [limited.best(np.array([*start, limit, -3.0][: 4 + overlap])) for limit in guesses]
        with_limit, its_cost = min(tries, key=lambda each: each[1])
        if cost - its_cost > _EVIDENCE:
            likelihood, best = _in_two_zones(limited, with_limit)
            warnings += ["No run-out lies above a failure, so scatter_stress is derived from scatter_cycles."] * (
                not overlap
            )
        else:
            warnings.append(
                f"{NO_LIMIT}, as the run-outs fit the sloping line as well. Run some longer, or at lower loads."
            )
    if best[SLOPE] <= 0.1:
        raise InputError(
            "the lives do not fall as the load rises. Check the columns, and test loads that lie further apart."
        )
    return _described(likelihood, best, mean, confidence, warnings)


def _in_two_zones(likelihood: Likelihood, best: Floats) -> tuple[Likelihood, Floats]:
    """Fit again with the finite life and the limit kept apart, as far as the first fit allows.

    Below the median limit only weak specimens fail, and their short lives would flatten the slope. A run-out far
    past the knee would steepen it, if it were read as a long finite life.
    """
    stress, failed = likelihood.stress, likelihood.failed
    knee = best[LIFE] - best[SLOPE] * best[LIMIT]
    zoned = replace(likelihood, endless=max(knee + log(_FAR_PAST_KNEE), likelihood.cycles[failed].max()))
    above = stress[failed & (stress > best[LIMIT])]
    if len(above) >= _LEAST_ABOVE_LIMIT and np.ptp(above) >= np.ptp(stress[failed]) / 3:
        zoned = replace(zoned, timed_above=float(best[LIMIT]))
    return zoned, zoned.best(best)[0]


def _described(likelihood: Likelihood, best: Floats, mean: float, confidence: float, warnings: list[str]) -> WoehlerFit:
    rise, width = profile_rise(confidence, likelihood.timed_failures, 2), likelihood.scatter.width
    scatter_cycles, scatter_ends = scale_interval(likelihood, best, confidence, 2, {})
    intervals = {"slope": likelihood.interval(best, SLOPE, rise), "scatter_cycles": scatter_ends}
    scatter_stress, knee, limit = scatter_cycles ** (1 / best[SLOPE]), None, None

    def raised(ends: tuple[float, float], offset: float = 0.0) -> tuple[float, float]:
        low, high = np.exp(np.minimum(np.array(ends) + offset, 700)).tolist()
        return low, high if np.isfinite(ends[1]) else inf

    if len(best) > 3:
        knee, limit = exp(best[LIFE] - best[SLOPE] * best[LIMIT]), exp(mean + best[LIMIT])
        intervals["endurance_limit"] = raised(likelihood.interval(best, LIMIT, rise), mean)
        intervals["knee_cycles"] = raised(likelihood.interval(best, None, rise))
    if len(best) > 4:
        scatter_stress = exp(width * exp(best[LIMIT_SCALE]))
        low, high = raised(likelihood.interval(best, LIMIT_SCALE, rise))
        intervals["scatter_stress"] = raised((width * low, width * high))
    if not intervals["slope"][1] < 3 * intervals["slope"][0]:
        warnings.append("The tests tell little of the slope. Add failures at loads that lie further apart.")
    reference, distribution = (exp(mean), exp(best[LIFE])), likelihood.scatter.distribution
    return WoehlerFit(
        float(best[SLOPE]),
        knee,
        limit,
        scatter_cycles,
        float(scatter_stress),
        reference,
        intervals,
        confidence,
        distribution,
        tuple(warnings),
    )


def _check(stress: Floats, cycles: Floats, failed: Flags) -> None:
    if not failed.any():
        raise InputError("there are only run-outs. A curve needs failures, at two load levels or more.")
    if np.ptp(np.log(stress[failed])) < 1e-3:
        raise InputError("all failures lie at one load level. A slope needs failures at a second one.")
    if failed.sum() < 3:
        raise InputError("there are only two failures. The scatter needs three or more.")


def check_flags(stress: Floats, cycles: Floats, failed: Flags) -> None:
    if (
        failed.any()
        and not failed.all()
        and np.median(stress[~failed]) > np.median(stress[failed])
        and np.median(cycles[~failed]) < np.median(cycles[failed])
    ):
        raise InputError(
            "the run-outs lie at high loads and few cycles, and the failures at low loads and many: the flag seems "
            'inverted. Write "failure" and "run-out", or rename the column.'
        )
