"""The search for one flank side's ease-off. The two sides bear different loads, and so are searched apart."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from math import inf

import numpy as np

from ltca.case.fields import Resolution
from ltca.case.models import Case, Side
from ltca.studies.design.deviations import Deviation
from ltca.studies.design.search.descent import MARGIN, TRIALS_PER_STEP, Position, Values, descent, positions_at, stepped
from ltca.studies.design.search.journal import Figures, Journal
from ltca.studies.design.search.limits import broken, excess_over, limits_of, strain_with_edges
from ltca.studies.design.search.space import Space, with_point
from ltca.studies.design.search.trials import Trial
from ltca.studies.pair.prepare import ElasticTeeth
from ltca.support.arrays import Floats, Integers
from ltca.support.errors import ConvergenceError

# Shares of the evaluations: for all starts together, for the best of them, and at the case's own resolution.
_SCOUTING, _DESCENDING, _REFINING = 0.5, 0.3, 0.2
_STEPS_PER_START = 7
_MOST_CORRECTIONS = 4
# Shares of the way back to the start, where no correction has helped.
_RETREATS = (0.05, 0.15, 0.4)


@dataclass(frozen=True)
class SideProblem:
    """Life is judged at the last of `resolutions`, and the limits hold at all of them.

    With a `scatter`, the tenth percentile of those pairs is judged, at `coarse`.
    """

    case: Case
    side: Side
    space: Space
    journal: Journal
    teeth: Mapping[Resolution, ElasticTeeth]
    resolutions: tuple[Resolution, ...] = ("coarse",)
    scatter: Sequence[Deviation] = ()
    rough: bool = False  # see `PreparedPair.rough`
    enough: float = -inf  # the merit from which on this side no longer matters to the pair's life

    def figures(
        self,
        points: Sequence[Floats],
        resolution: Resolution,
        deviations: Sequence[Deviation] = ({},),
        centre: Floats | None = None,
    ) -> list[Figures | None]:
        case = self.case.at_resolution(resolution)
        designs = (with_point(case, self.side, point) for point in points)
        near = None if centre is None else with_point(case, self.side, centre)
        rough = self.rough or near is not None
        trials = [Trial(design, self.side, each, rough, near) for design in designs for each in deviations]
        return self.journal.figures(
            self.teeth[resolution], trials, here=self.teeth[resolution] is not self.teeth["coarse"]
        )

    def limits(self, resolution: Resolution) -> dict[str, float]:
        (start,) = self.figures([self.space.start], resolution)
        if start is None:
            raise self.journal.failures[-1]
        return limits_of(self.case, start)

    def broken(self, point: Floats) -> dict[str, tuple[float, float]]:
        found: dict[str, tuple[float, float]] = {}
        for resolution in self.resolutions:
            (figures,) = self.figures([point], resolution)
            if figures is None:
                raise ConvergenceError(f"no {self.side} ease-off within the terms' limits has a result")
            found |= broken(self.limits(resolution), figures)
        return found

    def values(self, points: Sequence[Floats]) -> list[Values | None]:
        return self._values(points, self.resolutions, self.scatter, None)

    def nearby_values(self, centre: Floats, points: Sequence[Floats], samples: Integers) -> list[Values | None]:
        coarse: list[Resolution] = ["coarse"] * len(self.resolutions)
        scatter = [self.scatter[i] for i in samples if self.scatter]
        return self._values(points, coarse, scatter, centre)

    def _values(
        self,
        points: Sequence[Floats],
        resolutions: Sequence[Resolution],
        scatter: Sequence[Deviation],
        centre: Floats | None,
    ) -> list[Values | None]:
        nominal = [self.figures(points, resolution, centre=centre) for resolution in resolutions]
        built, count = (self.figures(points, "coarse", scatter, centre), len(scatter)) if scatter else (nominal[-1], 1)
        limits = [self.limits(resolution) for resolution in self.resolutions]
        values: list[Values | None] = []
        for index in range(len(points)):
            samples = [each for each in built[index * count :][:count] if each is not None]
            excess = [
                excess_over(limit, figures, self.space.deflection)
                for limit, level in zip(limits, nominal, strict=True)
                if (figures := level[index]) is not None
            ]
            strain, judged = [*map(self._strain, samples)], [each["with_edges"][0] for each in samples]
            whole = len(samples) == count and len(excess) == len(limits)
            values.append(Values(np.array(strain), np.concatenate(excess), np.array(judged)) if whole else None)
        return values

    def _strain(self, figures: Figures) -> Floats:
        if self.case.life.edges == "ignored":
            return figures["strain"]
        return strain_with_edges(figures, self.space.deflection)


def steps_for(problem: SideProblem, share: float) -> int:
    free = int((problem.space.highest > problem.space.lowest).sum())
    return max(round(share * problem.case.optimize.evaluations / (free + TRIALS_PER_STEP)), 1)


def descended(problem: SideProblem, position: Position, steps: int, stage: str) -> Position:
    stage = f"{problem.side.capitalize()} flanks, {stage}"
    return descent(problem, problem.space, position, steps, stage, problem.journal, problem.enough)


def roughly_best(problem: SideProblem) -> Floats:
    """From several starts, at `coarse`, roughly and without scatter."""
    problem = replace(problem, resolutions=("coarse",), scatter=(), rough=True)
    steps = steps_for(problem, _SCOUTING)
    count = max(round(steps / _STEPS_PER_START), 1)
    # Even a short search looks at the plain design: deep in an edge, the case's own shows little way out.
    starts = positions_at(problem, problem.space.starts(max(count, 2), problem.case.optimize.seed), 0.4)
    scouts, each = sorted(starts, key=lambda position: position.merit)[:count], steps // count
    # After half of their steps, the worse half of the starts is given up.
    for share, stage in ((each - each // 2, "start"), (each // 2, "better start")):
        numbered = enumerate(scouts, 1)
        scouts = [descended(problem, scout, share, f"{stage} {n} of {len(scouts)}") for n, scout in numbered]
        scouts = sorted(scouts, key=lambda position: position.merit)[: (len(scouts) + 1) // 2]
    best = scouts[0]
    best = replace(best, radius=np.maximum(best.radius, 0.1))
    return descended(problem, best, steps_for(problem, _DESCENDING), "the best start").point


def refined(problem: SideProblem, point: Floats, radius: float = 0.15) -> Floats:
    (position,) = positions_at(problem, [point], 2 * radius if problem.scatter else radius)
    stage = "under tolerances" if problem.scatter else f"at {problem.resolutions[-1]}"
    return descended(problem, position, steps_for(problem, _REFINING), stage).point


def confirmed(problem: SideProblem, point: Floats) -> Floats:
    """Moved inside the limits where the last resolution shows it outside. The start stays if it is the better."""
    problem.journal.stage = f"{problem.side.capitalize()} flanks, the check at {problem.resolutions[-1]}"
    position, start = positions_at(problem, [point, problem.space.allowed(problem.space.start)], 0.05)
    for attempt in range(_MOST_CORRECTIONS):
        if position.values is None or not problem.broken(position.point):
            break
        position = stepped(problem, problem.space, position, MARGIN * 2**attempt, reaches=(1.0,))

    def rank(each: Position) -> tuple[int, float]:
        if each.values is None:
            return 2, 0.0
        return (1, float(each.values.excess.max())) if problem.broken(each.point) else (0, each.values.outcome)

    found = [position, start]
    if rank(position)[0] and not rank(start)[0]:
        found += positions_at(problem, [problem.space.allowed(point + s * (start.point - point)) for s in _RETREATS], 0)
    return min(found, key=rank).point
