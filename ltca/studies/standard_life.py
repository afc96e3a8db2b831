"""Damage and life from the standard's stresses, which puts every step's peak on the same spot."""

from collections.abc import Sequence

from ltca.case.models import Case
from ltca.fatigue.damage import MODES, Mode, is_flank, role_of, step_damage
from ltca.fatigue.life import Life, life_of
from ltca.rating.step import StepRating


def standard_life(case: Case, ratings: Sequence[StepRating]) -> Life:
    damage: dict[Mode, float] = {}
    overloaded = False
    for mode in MODES:
        by_side = {"drive": 0.0, "coast": 0.0}
        for rating in ratings:
            member = rating.member(role_of(mode))
            stress, curve = (
                (rating.sigma_H, member.flank_curve) if is_flank(mode) else (member.sigma_F, member.root_curve)
            )
            by_side[rating.step.flank] += float(step_damage(case, mode, rating.step, curve, stress))
            overloaded |= stress > curve.static_limit
        damage[mode] = max(by_side.values())
    return life_of(case, [rating.step for rating in ratings], damage, overloaded)
