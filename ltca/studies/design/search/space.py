"""The ease-off terms of one flank side, as the variables of a search."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ltca.case.models import Case, Side
from ltca.case.studies import TermLimits
from ltca.geometry.blank import Blank
from ltca.loads.steps import LoadStep
from ltca.studies.pair.prepare import nominal_strain
from ltca.support.arrays import MM_PER_MICRON, Floats

TERMS = tuple(TermLimits.model_fields)
_EXTENT = np.array([term.endswith("extent") for term in TERMS])
# In the order of TERMS: the usual limits of the amounts in modules, and of the extents.
_LOWEST = np.array([0, 0, -0.05, -0.05, -0.05, 0, 0, 0, 0, 0.1, 0.1, 0.1, 0.1])
_HIGHEST = np.array([0.08, 0.05, 0.05, 0.05, 0.05, 0.05, 0.05, 0.05, 0.05, 0.6, 0.6, 0.5, 0.5])
# A design to start from, with its amounts in deflections.
_PLAIN = np.array([1.5, 0.5, 0, 0, 0, 1, 1, 0.5, 0.5, 0.4, 0.4, 0.25, 0.25])
_EXTENT_SCALE = 0.2
# The stiffness of a tooth pair per face width, over Young's modulus.
_STIFFNESS = 1 / 15


@dataclass(frozen=True)
class Space:
    """(terms,) arrays in the case's units. A change by `scale` matters about as much for every term."""

    start: Floats
    lowest: Floats
    highest: Floats
    deflection: float  # µm, of a tooth pair under the highest torque, roughly

    @property
    def scale(self) -> Floats:
        return np.where(_EXTENT, _EXTENT_SCALE, self.deflection)

    def allowed(self, point: Floats) -> Floats:
        """Within the limits, and with no more digits than a drawing would have."""
        rounded = np.where(_EXTENT, point.round(3), point.round(1 if self.deflection > 20 else 2))
        return np.asarray(np.clip(rounded, self.lowest, self.highest) + 0.0)

    def starts(self, count: int, seed: int) -> list[Floats]:
        """The case's own design, a plain one, and others around that."""
        plain = _PLAIN * np.where(_EXTENT, 1, self.deflection)
        others = plain + 0.6 * self.scale * np.random.default_rng(seed).standard_normal((count, len(TERMS)))
        return [self.allowed(point) for point in (self.start, plain, *others)][:count]


def space_of(case: Case, blank: Blank, side: Side, steps: Sequence[LoadStep]) -> Space:
    module = blank.mean_normal_module / MM_PER_MICRON
    start = np.array([getattr(case.ease_off.of(side), term) for term in TERMS])
    units = np.where(_EXTENT, 1.0, module)
    # On a real flank the terms are changes, which may take some of its crowning back.
    least = np.where(_EXTENT | ~np.array(case.has_real_flank(side)), _LOWEST, -_HIGHEST)
    lowest, highest = np.minimum((least * units).round(1), start), np.maximum((_HIGHEST * units).round(1), start)
    for index, (_, limits) in enumerate(getattr(case.optimize, side)):
        if limits is not None:
            lowest[index], highest[index] = limits
    return Space(start, lowest, highest, deflection_of(case, blank, steps))


def deflection_of(case: Case, blank: Blank, steps: Sequence[LoadStep]) -> float:
    """In µm: of a tooth pair under the highest torque, roughly."""
    strain = nominal_strain(case, blank, max(abs(step.torque) for step in steps))
    return blank.mean_normal_module / MM_PER_MICRON * float(np.clip(strain / _STIFFNESS, 0.001, 0.03))


def with_point(case: Case, side: Side, point: Floats) -> Case:
    return case.with_ease_off(side, dict(zip(TERMS, point.tolist(), strict=True)))
