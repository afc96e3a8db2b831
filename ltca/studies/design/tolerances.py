"""Life under the scatter of assembly position and flank form."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import scipy

from ltca.case.models import Case
from ltca.case.reading import CaseSource, as_case
from ltca.execution.workers import Workers
from ltca.fatigue.life import VERDICTS, Life, Verdict
from ltca.fatigue.verdict import judged
from ltca.loads.steps import load_steps
from ltca.studies.design.deviations import Deviation, deviated, drawn_deviations, tolerance_limits
from ltca.studies.life.coupling import mounted
from ltca.studies.life.judging.doubts import doubts_among
from ltca.studies.life.judging.edges import outweighs_flank
from ltca.studies.life.judging.mounting import preload_findings
from ltca.studies.life.mounting import BearingResult, mounting_result
from ltca.studies.life.run import RunResult, outside_model, run_on, whole_life
from ltca.studies.life.solve import solve_steps
from ltca.studies.pair.inputs import Inputs
from ltca.studies.pair.prepare import ElasticTeeth, prepare
from ltca.support.arrays import Floats
from ltca.support.errors import outcome_of
from ltca.support.findings import Finding, WithFindings, ranked
from ltca.support.progress import Progress, quiet

# So many of the pairs may fall short.
SPARED_SHARE = 0.1
PERCENTILE_ADVICE = (
    " `ltca optimize --objective percentile` searches for the ease-off that lives longest within them, and "
    "`ltca design` for the machine settings."
)


@dataclass(frozen=True)
class Effect:
    """The life with one quantity at either of its limits, and all others nominal."""

    key: str
    tolerance: float
    hours_at_minus: float
    hours_at_plus: float


@dataclass(frozen=True)
class ToleranceResult(WithFindings):
    """Lives are in hours. A sample without a result counts as no life."""

    nominal: RunResult
    hours: Floats  # (samples,)
    effects: tuple[Effect, ...]  # what shortens the life most comes first
    edge_share: float  # of the samples, in which an edge bears more pressure than the flank
    edge_limited_share: float  # of the samples, whose life an edge limits
    verdict_shares: dict[Verdict, float]  # of the samples

    @property
    def met_share(self) -> float:
        return self.verdict_shares["met"]

    @property
    def verdict(self) -> Verdict | None:
        """That of the pair at the tenth percentile."""
        if self.verdict_shares["not met"] > SPARED_SHARE:
            return "not met"
        if not self.nominal.case.life.has_requirement:
            return None
        return "met" if self.met_share >= 1 - SPARED_SHARE else "not established"

    def percentile(self, per_cent: float) -> float:
        return float(np.percentile(self.hours, per_cent, method="inverted_cdf"))

    @property
    def median(self) -> float:
        return self.percentile(50)

    @property
    def tenth_percentile(self) -> float:
        return self.percentile(10)

    @property
    def tenth_percentile_interval(self) -> tuple[float, float]:
        """At least 90 % confidence, from the ranks of the samples."""
        low, high = scipy.stats.binom.ppf([0.05, 0.95], len(self.hours), 0.1).astype(int)
        ranked = np.append(0.0, np.sort(self.hours))
        return float(ranked[low]), float(ranked[high + 1])


class _Sample(NamedTuple):
    life: Life
    on_edge: bool


def tolerances(
    case: CaseSource, progress: Progress = quiet, *, scheduler: str | None = None, workers: int | None = None
) -> ToleranceResult:
    """Draw pairs within the case's [tolerances], and compute the life of each."""
    case, about_files = Inputs().read_into(as_case(case))
    steps = load_steps(case)
    tolerance_limits(case, steps)
    with Workers(scheduler, workers) as pool:
        shared = prepare(case, steps, progress).shared
        return scatter_of(run_on(case, about_files, progress, shared), shared, pool, progress)


def scatter_of(nominal: RunResult, shared: ElasticTeeth, workers: Workers, progress: Progress) -> ToleranceResult:
    case, count = nominal.case, nominal.case.tolerances.samples
    limits = tolerance_limits(case, load_steps(case))
    deviations = drawn_deviations(case, limits, count, case.tolerances.seed)
    deviations += [{key: sign * limit} for key, limit in limits.items() for sign in (-1, 1)]
    samples = []
    for sample in workers.map(_sample, shared, [(case, each, i < count) for i, each in enumerate(deviations)]):
        samples.append(sample)
        progress(f"Tolerances: pair {len(samples)} of {len(deviations)}")
    hours = np.array([each.life.hours if isinstance(each, _Sample) else 0.0 for each in samples])
    effects = [
        Effect(*limit, *ends) for limit, ends in zip(limits.items(), hours[count:].reshape(-1, 2).tolist(), strict=True)
    ]
    solved = [each for each in samples[:count] if isinstance(each, _Sample)]
    verdicts = [each.life.verdict if isinstance(each, _Sample) else "not met" for each in samples[:count]]
    edge_limited, findings = sum(each.life.is_edge_limited for each in solved) / count, []
    if failed := [each for each in samples if not isinstance(each, _Sample)]:
        text = f"{len(failed)} of {len(samples)} pairs have no result, and count as no life: {failed[0]}"
        findings.append(Finding("high", "no_result", text))
    if edge_limited:
        text = f"In {100 * edge_limited:.0f} % of the pairs within the tolerances, a loaded edge limits the life."
        text += PERCENTILE_ADVICE
        findings.append(Finding("high" if edge_limited > SPARED_SHARE else "medium", "edges_under_tolerances", text))
    if preloads := [each for each in deviations[count:] if any(key.endswith(".preload") for key in each)]:
        outcomes = (outcome_of(_bearings, shared, case, each) for each in preloads)
        bearings = [bearing for each in outcomes if isinstance(each, tuple) for bearing in each]
        findings += preload_findings(case, bearings, nominal.life) if bearings else []
    return ToleranceResult(
        nominal=nominal,
        hours=hours[:count],
        effects=tuple(sorted(effects, key=lambda each: min(each.hours_at_minus, each.hours_at_plus))),
        edge_share=sum(each.on_edge for each in solved) / count,
        edge_limited_share=edge_limited,
        verdict_shares={verdict: verdicts.count(verdict) / count for verdict in VERDICTS},
        findings=ranked([*findings, *(each for each in nominal.findings if each.code != "tolerances")]),
    )


def _bearings(shared: ElasticTeeth, nominal: Case, deviation: Deviation) -> tuple[BearingResult, ...]:
    case, steps = deviated(nominal, load_steps(nominal), deviation)
    found = mounting_result(mounted(prepare(case, shared=shared), steps))
    return found.bearings if found else ()


def _sample(shared: ElasticTeeth | None, job: tuple[Case, Deviation, bool]) -> _Sample:
    nominal, deviation, needs_verdict = job
    case, steps = deviated(nominal, load_steps(nominal), deviation)
    pair = prepare(case, shared=shared)
    steps = mounted(pair, steps).steps
    contacts = solve_steps(pair, steps)
    life = whole_life(pair, steps, contacts)
    if needs_verdict and life.met:
        outside = outside_model(
            pair, steps, contacts, life, steps_of=lambda own: deviated(own, load_steps(own), deviation)[1]
        )
        life = judged(case, life, doubts=doubts_among(outside))
    return _Sample(life, outweighs_flank(contacts))
