"""What the tolerances add to a design's figures.

Errors within tolerances are small against the teeth's deflection, so each region's stress and each edge's gap follow
them almost linearly. Two trials for each toleranced quantity then tell the figures of hundreds of pairs.
"""

from collections.abc import Callable, Mapping, Sequence

import numpy as np

from ltca.case.models import Case
from ltca.studies.design.deviations import Deviation, drawn_deviations
from ltca.studies.design.search.journal import Figures
from ltca.support.arrays import Floats

_PAIRS = 512
# Of the pairs. The lower end of the tenth percentile's interval lies about here, so no cliff may come before it.
_SPARED_SHARE = 0.05
# Of a tolerance: about as far as the pairs that count lie out.
_PROBE = 0.5
# Those that a pair's verdict goes by. The other limits hold for the nominal pair.
_JUDGED = ("strain", "edge_overlap", "static_load", "scuffing_safety", "film_ratio", "lasting_exposure")


def probes(limits: Mapping[str, float]) -> list[Deviation]:
    return [{key: sign * _PROBE * limit} for key, limit in limits.items() for sign in (-1, 1)]


def drawn_changes(case: Case, limits: Mapping[str, float], centre: Figures, probed: Sequence[Figures]) -> Figures:
    """(pairs, values) for each figure, from those at the `probes`."""
    # Another seed than that of the check, which must not see the same pairs.
    drawn = drawn_deviations(case, limits, _PAIRS, case.optimize.seed + case.tolerances.seed + 1)
    shares = np.array([[each[key] / limit for key, limit in limits.items()] for each in drawn])
    changes = {}
    for name in {name: None for each in probed for name in each if name.partition(".")[2] in _JUDGED}:
        # A side's errors of form leave the other side as it is.
        acting = [i for i in range(len(limits)) if name in probed[2 * i]]
        values = np.array([[probed[2 * i][name], centre[name], probed[2 * i + 1][name]] for i in acting])
        rates = _edge_rates(values) if name.endswith("edge_overlap") else (values[:, 2] - values[:, 0]) / 2
        changes[name] = shares[:, acting] @ rates / _PROBE
    return changes


def _edge_rates(overlaps: Floats) -> Floats:
    """Far from an edge, its gap jumps as a contact line comes into reach. So the nearest place stands for all."""
    nearest = overlaps.reshape(len(overlaps), 3, -1, 4).max(axis=2)
    below, above = np.diff(nearest, axis=1).transpose(1, 0, 2)
    return np.tile(np.where(np.abs(above) < np.abs(below), above, below), overlaps.shape[-1] // 4)


def plus(figures: Figures, changes: Figures) -> Figures:
    return {name: values + changes.get(name, 0.0) for name, values in figures.items()}


def allowances(nominal: Figures, changes: Figures, merit: Callable[[Figures], float]) -> Figures:
    """The most by which each value grows among the pairs, but for the worst few."""
    merits = [merit(plus(nominal, {name: rows[i] for name, rows in changes.items()})) for i in range(_PAIRS)]
    kept = np.argsort(merits, kind="stable")[: round((1 - _SPARED_SHARE) * _PAIRS)]
    return {name: rows[kept].max(axis=0) for name, rows in changes.items()}
