"""The ease-off with the longest life."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from math import inf, log
from os import PathLike

import numpy as np

from ltca.case.fields import Resolution
from ltca.case.models import SIDES, Case, Side
from ltca.case.reading import CaseSource, as_case
from ltca.execution.compiling import compiling_ahead
from ltca.execution.workers import Workers
from ltca.fatigue.life import Verdict, worst_verdict
from ltca.loads.steps import LoadStep, load_steps
from ltca.studies.design.deviations import drawn_deviations, tolerance_limits
from ltca.studies.design.search.journal import Journal, journal_in
from ltca.studies.design.search.limits import BrokenLimit, check_limits
from ltca.studies.design.search.side import SideProblem, confirmed, refined, roughly_best
from ltca.studies.design.search.space import TERMS, space_of, with_point
from ltca.studies.design.search.trials import SLOPE
from ltca.studies.design.tolerances import PERCENTILE_ADVICE, ToleranceResult, scatter_of
from ltca.studies.life.run import RunResult, run_on
from ltca.studies.pair.inputs import Inputs
from ltca.studies.pair.prepare import elastic_teeth, prepare
from ltca.support.arrays import Floats
from ltca.support.errors import InputError
from ltca.support.findings import Finding, WithFindings, as_findings, ranked
from ltca.support.progress import Progress, quiet

_SEARCHED_PAIRS = 32
# A side that lives so many times as long as the other is searched no further.
_OUTLIVING = 100
# The trade-off goes down to this share of the winner's transmission error.
_QUIETEST = 0.3
# Of refinement, at most, to get under each of its limits.
_ROUNDS = 3


@dataclass(frozen=True)
class TradeOff:
    """The longest life that was found under a limit on the transmission error, at the search's resolution."""

    limit: float
    case: Case
    result: RunResult
    met: bool


@dataclass(frozen=True)
class OptimizeResult(WithFindings):
    """`start` and `best` are computed at the check's resolution. `case` is the user's, with the best ease-off."""

    case: Case
    start: RunResult
    best: RunResult
    broken: tuple[BrokenLimit, ...]  # where the limits cannot all be met; `best` then comes closest
    evaluations: int
    reused: int  # of the evaluations, from an earlier run's journal
    scatter: tuple[ToleranceResult, ToleranceResult] | None  # of start and best, on pairs that the search never saw
    trade_off: tuple[TradeOff, ...]

    @property
    def verdict(self) -> Verdict | None:
        """Under the objective `percentile`, the pair at the tenth percentile must meet its life too."""
        verdicts = [self.best.life.verdict, *(each.verdict for each in self._judged_scatter)]
        return "not met" if self.broken else worst_verdict(verdicts)

    @property
    def reasons(self) -> tuple[str, ...]:
        text = "Within the tolerances, only {:.0%} of the pairs meet the life. Tighten them, or take a larger pair."
        short = [each for each in self._judged_scatter if self.best.life.met and each.verdict != "met"]
        return (*self.best.life.reasons, *(text.format(each.met_share) for each in short))

    @property
    def _judged_scatter(self) -> tuple[ToleranceResult, ...]:
        return self.scatter[1:] if self.scatter and self.case.optimize.objective == "percentile" else ()


@compiling_ahead()
def optimize(
    case: CaseSource,
    folder: str | PathLike[str] | None = None,
    progress: Progress = quiet,
    *,
    scheduler: str | None = None,
    workers: int | None = None,
) -> OptimizeResult:
    """Search as the case's [optimize] says. With a `folder`, a journal there lets an interrupted search resume."""
    case = as_case(case)
    whole, about_files = Inputs().read_into(case)
    # Measured points would undo a new ease-off when read again. As deviations they stay on top of it.
    case = case.model_copy(update={"measured": whole.measured, "ease_off": whole.ease_off})
    with Workers(scheduler, workers) as pool:
        journal = journal_in(folder, pool, progress)
        problems = side_problems(whole, journal, progress)
        points = _best_points(problems)
        searched, check = _search_resolution(whole), whole.optimize.check_resolution
        teeth = dict(next(iter(problems.values())).teeth)
        if check != searched:
            teeth[check] = elastic_teeth(
                whole.at_resolution(check), lambda text: progress(f"For the check at {check}: {text}")
            )
        checks = {
            side: replace(each, teeth=teeth, resolutions=tuple(dict.fromkeys((searched, check))))
            for side, each in problems.items()
        }
        points = {side: confirmed(checks[side], point) for side, point in points.items()}
        broken = [
            BrokenLimit(side, name, *found)
            for side in points
            for name, found in checks[side].broken(points[side]).items()
        ]

        def solved(design: Case, resolution: Resolution) -> RunResult:
            return run_on(
                design.at_resolution(resolution),
                about_files,
                lambda text: progress(f"At {resolution}: {text}"),
                teeth[resolution],
            )

        designs = whole, _with_points(whole, points)
        start, best = (solved(design, check) for design in designs)
        scatter = None
        if whole.tolerances.given:
            before, after = (
                scatter_of(solved(design, searched), teeth[searched], pool, progress) for design in designs
            )
            scatter = before, after
        trade_off = [
            TradeOff(limit, _with_points(case, found), solved(_with_points(whole, found), searched), met)
            for limit, found, met in _quieter_designs(problems, points, best)
        ]
    return OptimizeResult(
        case=_with_points(case, points),
        start=start,
        best=best,
        broken=tuple(broken),
        evaluations=journal.evaluations,
        reused=journal.evaluations - journal.computed,
        scatter=scatter,
        trade_off=tuple(trade_off),
        findings=ranked(
            [
                *as_findings("medium", "search", [*_warnings(problems, points, journal), *_outlived(best, trade_off)]),
                *(each for each in best.findings if each.code != "tolerances"),
                *(_edges_under_tolerances(scatter[1]) if scatter else ()),
            ]
        ),
    )


def _best_points(problems: dict[Side, SideProblem]) -> dict[Side, Floats]:
    """The side that lives shorter comes first. Without scatter, the other need only outlive it by far."""

    def merit(side: Side, point: Floats) -> float:
        (values,) = problems[side].values([point])
        return -inf if values is None else log(values.highest)

    points: dict[Side, Floats] = {}
    if any(each.scatter for each in problems.values()):
        return {side: refined(problem, roughly_best(problem)) for side, problem in problems.items()}
    for side in sorted(problems, key=lambda side: -merit(side, problems[side].space.start)):
        enough = max((merit(*each) for each in points.items()), default=-inf) - log(_OUTLIVING) / SLOPE
        problem = replace(problems[side], enough=enough)
        points[side] = refined(problem, roughly_best(problem))
    return {side: points[side] for side in problems}


def _edges_under_tolerances(scatter: ToleranceResult) -> list[Finding]:
    found = [each for each in scatter.findings if each.code == "edges_under_tolerances"]
    is_done = scatter.nominal.case.optimize.objective == "percentile"
    return [replace(each, text=each.text.removesuffix(PERCENTILE_ADVICE)) for each in found] if is_done else found


def _search_resolution(case: Case) -> Resolution:
    return "coarse" if "coarse" in (case.solver.resolution, case.optimize.check_resolution) else "normal"


def check_damaging(steps: Sequence[LoadStep]) -> None:
    if not any(step.torque and (step.revolutions or step.reversals) for step in steps):
        raise InputError(
            "load: no step does any damage, so there is no life to lengthen. Give torque, speed and hours."
        )


def side_problems(case: Case, journal: Journal, progress: Progress = quiet) -> dict[Side, SideProblem]:
    """Of each side that carries load. Their `coarse` trials borrow the elasticity of the finer ones."""
    steps, resolution = load_steps(case), _search_resolution(case)
    loads = {side: [step for step in steps if step.torque and step.flank == side] for side in SIDES}
    check_damaging(steps)
    check_limits(case)
    limits = tolerance_limits(case, steps) if case.optimize.objective == "percentile" else {}
    # Another seed than that of the final study, which must not see the same pairs.
    scatter = (
        drawn_deviations(case, limits, _SEARCHED_PAIRS, case.optimize.seed + case.tolerances.seed + 1) if limits else []
    )
    shared = prepare(case.at_resolution(resolution), steps, progress).shared
    teeth = {"coarse": shared, resolution: shared}
    return {
        side: SideProblem(
            case, side, space_of(case, shared.teeth.blank, side, own), journal, teeth, (resolution,), scatter
        )
        for side, own in loads.items()
        if own
    }


def _with_points(case: Case, points: dict[Side, Floats]) -> Case:
    for side, point in points.items():
        case = with_point(case, side, point)
    return case


def _quieter_designs(
    problems: dict[Side, SideProblem], points: dict[Side, Floats], best: RunResult
) -> Iterator[tuple[float, dict[Side, Floats], bool]]:
    """Each starts from the one before."""
    count, loudest = best.case.optimize.trade_off, max(load.contact.transmission_error for load in best.loads)
    for limit in (loudest * _QUIETEST ** (np.arange(1, count + 1) / max(count, 1))).tolist():
        settings = best.case.optimize.model_copy(update={"max_transmission_error": limit})
        points, met = dict(points), True
        for side, problem in problems.items():
            limited = replace(problem, case=problem.case.model_copy(update={"optimize": settings}))
            for _ in range(_ROUNDS):
                if limited.broken(points[side]):
                    points[side] = confirmed(limited, refined(limited, points[side], 0.3))
            met = met and not limited.broken(points[side])
        yield limit, points, met


def _outlived(best: RunResult, trade_off: list[TradeOff]) -> Iterator[str]:
    # Resolutions differ by a fifth in life.
    if any(each.met and each.result.life.hours > 1.5 * best.life.hours for each in trade_off):
        yield "A quieter design outlives the winner, so the search ended early. Start from it, or raise --evaluations."


def _warnings(problems: dict[Side, SideProblem], points: dict[Side, Floats], journal: Journal) -> Iterator[str]:
    for side, point in points.items():
        space = problems[side].space
        if np.array_equal(point, space.start):
            yield f"No better {side} ease-off was found within the limits, so it stays as it is."
        bounded = (space.highest > space.lowest) & ((point == space.highest) | (point == space.lowest)) & (point != 0)
        if ends := [term for term, flagged in zip(TERMS, bounded, strict=True) if flagged]:
            yield f"On the {side} flanks, {', '.join(ends)} ended on a limit. [optimize.{side}] can widen it."
    if journal.failures:
        yield f"{len(journal.failures)} designs had no result, and were passed over. The first: {journal.failures[0]}"
    if next(iter(problems.values())).case.optimize.objective == "life":
        yield (
            "The best ease-off fits these displacements exactly. Errors of assembly and form can load its edges, and "
            'cost most of its life. Before you make it, give [tolerances] and optimise with objective = "percentile".'
        )
