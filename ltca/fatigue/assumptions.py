"""What a life rests on: the same life, with one assumption changed."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

from ltca.case.models import Case
from ltca.fatigue.damage import Mode, TileDamage, step_damage
from ltca.fatigue.life import life_of
from ltca.fatigue.strength import BEVEL_GEAR_FACTOR
from ltca.fatigue.woehler import WoehlerCurve
from ltca.loads.steps import LoadStep
from ltca.support.units import Hours

_MORE_STRESS = 0.05
_HALVINGS = 12


@dataclass(frozen=True)
class OtherLife:
    code: str
    text: str
    hours: Hours


def other_lives(case: Case, steps: Sequence[LoadStep], damage: Mapping[Mode, TileDamage]) -> list[OtherLife]:
    """Each part is as strong as its worst tile."""

    def hours(assumed: Case, factor: Callable[[WoehlerCurve], float]) -> float:
        sums = {mode: _worst_damage(assumed, mode, steps, each, factor) for mode, each in damage.items()}
        return life_of(assumed, steps, sums, False).hours

    lives = []
    if any("Z_KP" in each.curves[0].factors for each in damage.values()):
        text = f"without the bevel gear factor Z_KP = {BEVEL_GEAR_FACTOR:g} on the flank's strength"
        lives.append(OtherLife("bevel_gear_factor", text, hours(case, lambda curve: curve.factors.get("Z_KP", 1.0))))
    text = f"with {100 * _MORE_STRESS:g} % more stress, or as much less strength"
    lives.append(OtherLife("stress", text, hours(case, lambda _: 1 + _MORE_STRESS)))
    if case.life.rule != "elementary":
        text = "without an endurance limit (Miner, elementary)"
        lives.append(OtherLife("endurance_limit", text, hours(case.with_life(rule="elementary"), lambda _: 1.0)))
    return lives


def bearable_share(case: Case, mode: Mode, steps: Sequence[LoadStep], damage: TileDamage, allowable: float) -> float:
    """The share of its stress, up to 1, that keeps the worst tile within the `allowable` sum and the static limit."""

    def bears(share: float) -> bool:
        return _worst_damage(case, mode, steps, damage, lambda _: share) <= allowable

    low, high = 0.0, 1 / max(1.0, float(damage.static_load.max()))
    if bears(high):
        return high
    for _ in range(_HALVINGS):
        middle = (low + high) / 2
        low, high = (middle, high) if bears(middle) else (low, middle)
    return low


def _worst_damage(
    case: Case, mode: Mode, steps: Sequence[LoadStep], damage: TileDamage, factor: Callable[[WoehlerCurve], float]
) -> float:
    """With the worst tile's stresses times the `factor`."""
    return sum(
        float(step_damage(case, mode, step, curve, stress * factor(curve)))
        for step, curve, stress in zip(steps, damage.curves, damage.step_stress, strict=True)
    )
