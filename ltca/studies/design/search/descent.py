"""Lowers the highest of many smooth values under limits, by sequential linear programming.

A life is that of the worst tile, so it has a kink wherever another tile takes over, and the best
design lies on many kinks at once. Each region of tiles is smooth by itself, though. So every step
linearises them all, and lets scipy's linear programming find the best move within a trust region.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from itertools import zip_longest
from math import inf, log
from typing import NamedTuple, Protocol

import numpy as np
import scipy

from ltca.studies.design.search.journal import Journal
from ltca.support.arrays import Floats, Integers

# What 1 % beyond a limit costs, in per cent of stress.
_PENALTY = 3.0
# Of the scale. Wide, so that the grain of the tiles does not show in a slope.
_DIFFERENCE = 0.05
_WATCHED_SAMPLES = 4
_LEAST_RADIUS = 0.004
# Tried side by side in each step.
_REACHES = (1.6, 0.6)
TRIALS_PER_STEP = 2 * len(_REACHES)
# Of a limit: how far inside it the search aims.
MARGIN = 0.002
# A descent ends where so many steps have gained less than this share of the stress.
_STALLED_STEPS, _LEAST_GAIN = 3, 0.005


class Values(NamedTuple):
    strain: Floats  # (samples, regions): the highest is to be lowered, but for the worst tenth of the samples
    excess: Floats  # (limits,): relative, and above 0 where one is broken
    judged: Floats | None = None  # (samples,): the strain that each one's life goes by, if not its highest

    @property
    def outcome(self) -> float:
        """The `judged` strain of the sample that counts."""
        return self.highest if self.judged is None else float(np.sort(self.judged)[::-1][len(self.judged) // 10])

    @property
    def ranked(self) -> Integers:
        """The samples that count, from the worst."""
        return np.argsort(-self.strain.max(axis=1), kind="stable")[len(self.strain) // 10 :]

    @property
    def highest(self) -> float:
        return max(float(self.strain[self.ranked[0]].max()), 1e-30)

    @property
    def merit(self) -> float:
        return log(self.highest) + _PENALTY * max(float(self.excess.max()), 0.0)


class Space(Protocol):
    """(variables,) arrays. A change by `scale` matters about as much for each."""

    @property
    def scale(self) -> Floats: ...

    @property
    def lowest(self) -> Floats: ...

    @property
    def highest(self) -> Floats: ...

    def allowed(self, point: Floats) -> Floats:
        """Within the limits, and rounded."""


class Problem(Protocol):
    def values(self, points: Sequence[Floats]) -> list[Values | None]:
        """None for a design without a result."""

    def nearby_values(self, centre: Floats, points: Sequence[Floats], samples: Integers) -> list[Values | None]:
        """Of these samples only, to first order around the `centre`. They serve for slopes, and so may have a bias."""


@dataclass(frozen=True)
class Position:
    point: Floats
    values: Values | None
    radius: Floats  # (terms,), in scales
    last_move: Floats
    earlier_move: Floats

    @property
    def merit(self) -> float:
        return inf if self.values is None else self.values.merit

    @property
    def is_within_limits(self) -> bool:
        return self.values is not None and bool(self.values.excess.max() <= 0)


def positions_at(problem: Problem, points: Sequence[Floats], radius: float) -> list[Position]:
    found = zip(points, problem.values(points), strict=True)
    return [Position(point, values, np.full(len(point), radius), 0 * point, 0 * point) for point, values in found]


def descent(
    problem: Problem, space: Space, position: Position, steps: int, stage: str, journal: Journal, enough: float = -inf
) -> Position:
    """Once within the limits, it ends where it stalls, or where its merit is low `enough`."""
    merits = [position.merit]
    for step in range(steps):
        is_stalled = step >= _STALLED_STEPS and merits[-1 - _STALLED_STEPS] - merits[-1] < _LEAST_GAIN
        if position.is_within_limits and (is_stalled or position.merit < enough):
            break
        journal.stage = f"{stage}: step {step + 1} of {steps}"
        position = stepped(problem, space, position, MARGIN)
        merits.append(position.merit)
    return position


def stepped(
    problem: Problem,
    space: Space,
    position: Position,
    margin: float,
    reaches: Sequence[float] = _REACHES,
    known: Values | None = None,
) -> Position:
    """One step down, or a smaller trust region. It aims at `margin` inside the limits.

    `known` slopes have one more axis, for the variables.
    """
    here, point = position.values, position.point
    if here is None or position.radius.max() < _LEAST_RADIUS:
        return position
    watched = here.ranked[:_WATCHED_SAMPLES]

    def rows(values: Values, samples: Integers | slice = watched) -> Floats:
        return np.append(values.strain[samples] / here.highest, values.excess + margin)

    if known is None:
        slopes = _slopes(problem, space, point, watched, lambda values: rows(values, slice(None)), len(rows(here)))
    else:
        slopes = np.vstack([*known.strain[watched] / here.highest, known.excess])

    def best_point(levels: Floats, start: Floats, reach: float) -> Floats:
        move = _best_move(levels, slopes, len(here.excess), space, start, reach * position.radius)
        return space.allowed(start + space.scale * move)

    points = [best_point(rows(here), point, reach) for reach in reaches]
    # In a narrow valley the trust region stays small, but the last two moves show where the valley leads.
    if len(reaches) > 1 and position.earlier_move.any():
        points.append(space.allowed(point + space.scale * (position.last_move + position.earlier_move)))
    found, count = problem.values(points), len(points)
    # A second try allows for the curvature that the first has shown.
    for tried, values, reach in zip_longest(points[:count], found, reaches):
        if values is None:
            points.append(tried)
        elif reach is None:
            points.append(best_point(rows(values), tried, min(reaches)))
        else:
            points.append(best_point(rows(values) - slopes @ ((tried - point) / space.scale), point, reach))
    found += problem.values(points[count:])
    best = int(np.argmin([inf if values is None else values.merit for values in found]))
    move, reach = (points[best] - point) / space.scale, (*reaches, 1.0)[best % count]
    # A term that swings to and fro has its best value in between.
    radius = position.radius * reach * np.where(move * position.last_move < 0, 0.7, 1.15)
    after = Position(points[best], found[best], np.clip(radius, radius.max() / 8, 1.5), move, position.last_move)
    return (
        after
        if after.merit < position.merit
        else replace(position, radius=0.35 * position.radius, earlier_move=0 * move)
    )


def _slopes(
    problem: Problem, space: Space, point: Floats, samples: Integers, rows: Callable[[Values], Floats], count: int
) -> Floats:
    """(rows, terms), per scale. Each difference is taken toward the side with more room."""
    outward = np.where(space.highest - point >= point - space.lowest, 1, -1)
    points = [space.allowed(point + change) for change in np.diag(_DIFFERENCE * space.scale * outward)]
    centre, *beside = problem.nearby_values(point, [point, *points], samples)
    slopes = np.zeros((count, len(point)))
    for term, (other, values) in enumerate(zip(points, beside, strict=True)):
        if centre is not None and values is not None and other[term] != point[term]:
            slopes[:, term] = (rows(values) - rows(centre)) * space.scale[term] / (other[term] - point[term])
    return slopes


def _best_move(levels: Floats, slopes: Floats, limits: int, space: Space, point: Floats, radius: Floats) -> Floats:
    """In scales. The move is split into its gains and losses, whose small cost keeps idle terms in place."""
    is_limit = np.arange(len(levels)) >= len(levels) - limits
    # A region on the border of the pattern is steep, but levels off long before it could matter.
    near = is_limit | (levels > 0.75 * levels[~is_limit].max())
    matrix = np.column_stack([slopes, -slopes, -1.0 * ~is_limit, -1.0 * is_limit])
    room = np.append(space.highest - point, point - space.lowest) / np.tile(space.scale, 2)
    bounds = [(0, most) for most in np.clip(room, 0, np.tile(radius, 2))] + [(0, None)] * 2
    cost = np.append(np.full(len(room), 1e-4), [1, _PENALTY])
    found = scipy.optimize.linprog(cost, matrix[near], -levels[near], bounds=bounds)
    return np.asarray(found.x[: len(point)] - found.x[len(point) : -2]) if found.success else 0 * point
