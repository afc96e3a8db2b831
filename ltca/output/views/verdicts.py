"""A life and its verdict in sentences."""

from collections.abc import Iterable

from ltca.fatigue.life import Life, Verdict
from ltca.support.text import figure, printable, words

_SHOWN = {"met": "met", "not met": "NOT met", "not established": "NOT established", None: "no verdict"}


def verdict_word(verdict: Verdict | None) -> str:
    return _SHOWN[verdict]


def life_sentence(life: Life) -> str:
    text = f"Life: {life.scale().phrase(life.hours)}"
    if life.limited_by and life.hours <= life.scale().longest():
        text += f", limited by the {words(life.limited_by)}"
        text += f" at the {words(life.limiting_edge)} edge" if life.limiting_edge else ""
    return f"{text}{', with loaded edges IGNORED' * (life.edges == 'ignored')}."


def verdict_sentence(life: Life) -> str:
    if life.overloaded:
        return "The pair is OVERLOADED, so the life is NOT met."
    if life.joint_failures:
        return "A seat or the clutch is OVERLOADED, so the life is NOT met."
    if life.verdict is None:
        return "No life is required, so there is no verdict."
    return f"The required {figure(life.required_hours)} h are {verdict_word(life.verdict)}."


def verdict(life: Life) -> str:
    return f"{life_sentence(life)} {verdict_sentence(life)}"


def left_out(life: Life) -> str:
    return f"Not assessed: {', '.join(life.not_assessed)}."


def simulated_title(name: str, warnings: Iterable[str]) -> str:
    return printable(name, 80) + " (SIMULATED tests)" * any("SIMULATED" in text for text in warnings)
