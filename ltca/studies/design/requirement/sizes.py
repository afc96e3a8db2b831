"""The ladder of sizes that a design chooses from, and the search along it."""

from collections.abc import Callable
from dataclasses import dataclass
from math import ceil, inf, log10

from ltca.studies.design.as_cut.design import Draft
from ltca.studies.design.as_cut.problem import size_factor
from ltca.studies.design.as_cut.result import DesignResult, Sizing, TriedSize
from ltca.studies.design.search.trials import SLOPE
from ltca.support.errors import Failure, outcome_of

# As the preferred numbers R80: each size is 2.9 % larger than the last, and lives about twice as long.
STEPS_PER_DECADE = 80
# From 20 to 2000 mm.
SIZES = range(104, 265)
_MOST_SIZES, _MOST_FAILURES = 9, 3
# In steps of size: what a rough search may be wrong by.
_NEAR = 1.5
# The factors on a size within which a short search is worth going on with.
_PROMISING = 0.94, 1.09
# A pair that fails with so many times the required life does so for a cause that size does not mend.
_AMPLE_LIFE = 10.0


def diameter_of(size: int) -> float:
    """The wheel's outer pitch diameter, in mm."""
    return float(f"{10 ** (size / STEPS_PER_DECADE):.3g}")


@dataclass
class Bracket:
    """The largest size that is known to fall short, and the smallest that is known to suffice."""

    short: int = SIZES[0] - 1
    meeting: int | None = None

    @property
    def _largest_open(self) -> int:
        return self.meeting - 1 if self.meeting else SIZES[-1]

    @property
    def is_closed(self) -> bool:
        return self.short >= self._largest_open

    def note(self, size: int, suffices: bool) -> None:
        if suffices:
            self.meeting = size
        else:
            self.short = size

    def next_to(self, size: int) -> int:
        """The nearest that is still in doubt."""
        return min(max(size, self.short + 1), self._largest_open)


def smallest(
    draft: Callable[[int], Draft], finish: Callable[[Draft], DesignResult], size: int, bracket: Bracket
) -> tuple[DesignResult, Sizing]:
    """Each size foretells which to try next. Only a finished design decides whether one suffices."""
    tried = dict[int, TriedSize]()
    results, drafts, failures = dict[int, DesignResult](), dict[int, Draft](), list[Failure]()

    def attempt(size: int) -> float:
        """Returns the steps of size that it lacks."""
        may_pass_over = size not in drafts and len(tried) < _MOST_SIZES / 2
        search, factor = (drafts.get(size) or drafts.setdefault(size, draft(size))).search, inf
        if may_pass_over:
            steps = STEPS_PER_DECADE * log10(factor := search.roughly(_PROMISING))
            if abs(steps + 0.5) > _NEAR and bracket.next_to(size + ceil(steps)) != size:
                tried[size] = TriedSize(diameter_of(size), "far too small" if steps > 0 else "far too large")
                return steps
        if not _PROMISING[0] < factor < _PROMISING[1]:
            search.roughly()
        result = results[size] = finish(drafts[size])
        tried[size] = TriedSize(diameter_of(size), result.verdict, result.least_hours)
        bracket.note(size, result.met)
        return _steps_lacking(result)

    while not bracket.is_closed and (len(tried) < _MOST_SIZES or not results) and len(failures) < _MOST_FAILURES:
        steps = outcome_of(attempt, size)
        if isinstance(steps, Exception):
            failures.append(steps)
            tried[size] = TriedSize(diameter_of(size), "no result", error=str(steps))
            bracket.note(size, False)
            steps = 1.0
        elif steps == inf:
            break
        size = bracket.next_to(size + ceil(steps))
    if not results:
        raise failures[0]
    size = bracket.meeting or min(results, key=lambda each: (-_lasting_share(results[each]), each))
    rows = tuple(tried[each] for each in sorted(tried))
    is_proven = bracket.is_closed and bool(bracket.meeting) and (size - 1 in results or size - 1 not in tried)
    return results[size], Sizing(diameter_of(size), None, rows, is_proven)


def _lasting_share(result: DesignResult) -> float:
    """Of the required life. More than all of it is no better."""
    return min(result.least_hours / result.scatter.nominal.life.required_hours, 1.0)


def _steps_lacking(result: DesignResult) -> float:
    """`inf` where a larger pair would fail as well."""
    life = result.scatter.nominal.life
    hours = min(max(result.least_hours, 1e-3 * life.hours, 1e-9), 1e4 * life.required_hours)
    steps = STEPS_PER_DECADE * log10(size_factor((life.required_hours / hours) ** (1 / SLOPE)))
    if result.met:
        return steps
    only_some_fail = life.met and result.scatter.verdict != "met"
    is_stressed = life.overloaded or life.surface_failures or life.surface_doubts or only_some_fail
    if result.least_hours > _AMPLE_LIFE * life.required_hours and not is_stressed:
        return inf
    return max(steps, 3.0 if life.overloaded or life.surface_failures else 1.0)
