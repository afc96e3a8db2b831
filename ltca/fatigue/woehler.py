"""The Wöhler curve, and the damage that Miner's rule draws from it."""

from dataclasses import dataclass, field
from math import inf

import numpy as np

from ltca.case.models import Rule
from ltca.support.arrays import Floats
from ltca.support.units import Ratio, Stress

# Keeps the damage of an absurd overload finite.
_HIGHEST_EXPONENT = 400.0


@dataclass(frozen=True)
class WoehlerCurve:
    """N = knee_cycles · (endurance_limit / σ)^slope. Both limits already hold the `factors`."""

    endurance_limit: Stress
    knee_cycles: Ratio
    slope: Ratio
    static_limit: Stress = inf
    failure_probability: Ratio = 0.01
    factors: dict[str, Ratio] = field(default_factory=dict)

    def damage(self, stress: Floats | float, cycles: Floats | float, rule: Rule) -> Floats:
        """cycles / N. Below the limit: none (original), the same slope (elementary), or 2 slope - 1 (Haibach)."""
        ratio = np.asarray(stress, dtype=float) / self.endurance_limit
        slope = np.where((ratio < 1) & (rule == "haibach"), 2 * self.slope - 1, self.slope)
        counts = ratio >= 1 if rule == "original" else ratio > 0
        exponent = np.minimum(slope * np.log(np.where(counts, ratio, 1.0)), _HIGHEST_EXPONENT)
        damage: Floats = counts * np.exp(exponent) * cycles / self.knee_cycles
        return damage

    def life_factor(self, cycles: float) -> float:
        """The stress that is borne for so many cycles, over the endurance limit."""
        factor = max(self.knee_cycles / max(cycles, 1.0), 1.0) ** (1 / self.slope)
        return float(min(factor, self.static_limit / self.endurance_limit))
