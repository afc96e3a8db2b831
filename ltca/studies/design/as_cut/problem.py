"""Both members' settings as a problem of `search.descent`: the life of the pair as cut, under its tolerances."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Self

import numpy as np

from ltca.case.models import SIDES, Case, Side
from ltca.studies.design.as_cut.moves import Moves, with_settings
from ltca.studies.design.as_cut.scatter import allowances, drawn_changes, plus, probes
from ltca.studies.design.as_cut.trial import CutTrial, of_side
from ltca.studies.design.search.descent import Values
from ltca.studies.design.search.journal import Figures, Journal
from ltca.studies.design.search.limits import excess_over, required_limits
from ltca.studies.pair.prepare import ElasticTeeth
from ltca.support.arrays import Floats, Integers

# What a margin of one module counts as, against a share of the stress. No other limit is met at its cost.
_MARGIN_WEIGHT = 10.0
# The same for an edge's overlap of one deflection, and the share of its side's deflection that is kept free.
_OVERLAP_WEIGHT, _CLEARANCE = 0.5, 0.02
# Of a move. Wide, so that the grain of the tiles does not show in a slope.
_DIFFERENCE = 0.2


@dataclass(frozen=True)
class CutProblem:
    case: Case  # without ease-off, and with a load on either side
    moves: Moves
    journal: Journal
    teeth: ElasticTeeth
    deflections: Mapping[Side, float]  # µm
    loaded: Sequence[Side]  # in the user's case. Another side need only keep its edges free
    least_margins: Floats  # see `margins_of`
    rough: bool
    allowances: Figures = field(default_factory=dict)

    def case_at(self, point: Floats, rough: bool = True, within_limits: bool = True) -> Case:
        values = self.moves.settings_at(point) if within_limits else self.moves.wanted_at(point)
        case = with_settings(self.case, self.moves.settings, values)
        return case.at_resolution("coarse") if rough else case

    def values(self, points: Sequence[Floats]) -> list[Values | None]:
        return self._all_values(points, self.journal.figures(self.teeth, [*map(self._trial, points)]))

    def nearby_values(self, centre: Floats, points: Sequence[Floats], samples: Integers) -> list[Values | None]:
        near = self.case_at(centre)
        # A setting that stopped at its limit would no longer make up for the others of its move.
        trials = [CutTrial(self.case_at(point, within_limits=False), SIDES, {}, True, near) for point in points]
        return self._all_values(points, self.journal.figures(self.teeth, trials))

    def slopes(self, here: Values) -> Values:
        """At the origin, to both sides. The bias of a one-sided slope adds up over so many moves, and misleads."""
        changes = _DIFFERENCE * np.diag(self.moves.scale)
        found = self.nearby_values(0 * self.moves.scale, [*-changes, *changes], np.zeros(1, int))
        strain, excess = (np.zeros((*each.shape, len(changes))) for each in (here.strain, here.excess))
        for move, (below, above) in enumerate(zip(found, found[len(changes) :], strict=False)):
            if below is not None and above is not None:
                strain[..., move], excess[:, move] = above.strain - below.strain, above.excess - below.excess
        return Values(strain / (2 * _DIFFERENCE), excess / (2 * _DIFFERENCE))

    def changes_within(self, tolerances: Mapping[str, float]) -> Figures:
        """See `drawn_changes`. They hold at the origin of the moves."""
        case = self.case_at(0 * self.moves.scale)
        trials = [CutTrial(case, SIDES, {}, True)]
        for deviation in probes(tolerances):
            sides = tuple(side for side in SIDES if any(key.startswith(f"{side}.") for key in deviation))
            trials.append(CutTrial(case, sides or SIDES, deviation, True))
        centre, *probed = self._all_of(trials)
        return drawn_changes(self.case, tolerances, centre, probed)

    def allowing_for(self, changes: Figures) -> Self:
        origin = 0 * self.moves.scale
        nominal = self._figures_at(origin)
        return replace(self, allowances=allowances(nominal, changes, lambda each: self._values(origin, each).merit))

    def shortfall(self, point: Floats) -> float:
        """The factor on the pair's size that would just give it the required life, roughly."""
        figures = plus(self._figures_at(point), self.allowances)
        sides = [of_side(figures, side) for side in self.loaded]
        strain = max(np.append(own["strain"], own["with_edges"]).max() for own in sides)
        return size_factor(strain, max(own["static_load"].max() for own in sides))

    def _trial(self, point: Floats) -> CutTrial:
        return CutTrial(self.case_at(point, self.rough), SIDES, {}, self.rough)

    def _figures_at(self, point: Floats) -> Figures:
        return self._all_of([self._trial(point)])[0]

    def _all_of(self, trials: Sequence[CutTrial]) -> list[Figures]:
        solved = [each for each in self.journal.figures(self.teeth, trials) if each is not None]
        if len(solved) < len(trials):
            raise self.journal.failures[-1]
        return solved

    def _all_values(self, points: Sequence[Floats], found: Sequence[Figures | None]) -> list[Values | None]:
        pairs = zip(points, found, strict=True)
        return [None if each is None else self._values(point, plus(each, self.allowances)) for point, each in pairs]

    def _values(self, point: Floats, figures: Figures) -> Values:
        strain: list[Floats] = []
        excess: list[Floats] = [_MARGIN_WEIGHT * (self.least_margins - figures["soundness"])]
        for side, deflection in self.deflections.items():
            own = of_side(figures, side)
            if side in self.loaded:
                strain += [own["strain"], own["with_edges"]]
                excess.append(excess_over(required_limits(self.case, own), own, deflection))
            # An edge's damage rises from nothing to the highest within a few µm, so the edges are kept free.
            if self.case.life.edges == "counted" or side not in self.loaded:
                overlap = own["edge_overlap"] + _CLEARANCE * deflection
                excess.append(_OVERLAP_WEIGHT * overlap / max(self.deflections.values()))
        return Values(np.concatenate(strain)[None], np.concatenate([*excess, self.moves.beyond_limits(point)]))


def size_factor(strain: float, static_load: float = 0.0) -> float:
    """A flank's pressure goes with the size to the power of -1.5, and past the knee its `strain` falls faster."""
    return float(max(strain**0.5, static_load ** (2 / 3)))
