"""Whether a life is met, not met or not established, and why."""

from collections.abc import Sequence
from dataclasses import replace
from math import inf

from ltca.case.models import Case
from ltca.fatigue.damage import is_flank, role_of
from ltca.fatigue.life import Life, Verdict
from ltca.support.text import figure, words

_OVERLOAD = (
    "A stress lies above its static limit, so a tooth can fail at once, whatever the life. Lower the highest torque, "
    "or take a larger pair or a stronger material."
)
EDGE_OVERLOAD = "An edge bears more than the flank's static limit, so it can yield or chip under a single load."
SEARCH_ADVICE = ", or let `ltca optimize` search for a better ease-off"
_FINER = {"coarse": "normal", "normal": "fine"}


def judged(
    case: Case, life: Life, failures: Sequence[str] = (), doubts: Sequence[str] = (), edge_remedy: str = ""
) -> Life:
    """With its verdict. Any of `failures` makes that "not met", and any of `doubts` keeps it from "met"."""
    failed, unsure = [*[_OVERLOAD] * life.overloaded, *failures, *life.surface_failures, *life.joint_failures], []
    doubts = [*doubts, *life.surface_doubts]
    if case.life.has_requirement:
        if life.hours_without_edges < life.required_hours:
            failed.append(_falls_short(life))
        if life.hours < life.required_hours:
            if life.is_edge_limited or life.hours_without_edges >= life.required_hours:
                unsure.append(f"{edge_cost(life)} {edge_remedy}".strip())
        elif life.edge_overloaded:
            unsure.append(f"{EDGE_OVERLOAD} {edge_remedy}".strip())
        elif life.hours_within_error < life.required_hours:
            unsure.append(f"{_within_error(life)} {error_remedy(case)}")
    verdict: Verdict
    if failed:
        verdict = "not met"
    elif not case.life.has_requirement:
        return replace(life, verdict=None, reasons=())
    else:
        verdict = "not established" if unsure or doubts else "met"
    return replace(life, verdict=verdict, reasons=(*failed, *unsure, *doubts))


def edge_cost(life: Life) -> str:
    edge, scale = f"The loaded {words(life.limiting_edge)}" if life.limiting_edge else "A loaded", life.scale()
    counted, without = scale.phrase(life.hours), scale.phrase(life.hours_without_edges)
    if counted == without:
        return f"{edge} edge limits the life, which is {without} even without the edges."
    return f"{edge} edge limits the life: it is {counted} with the edges, and {without} without them."


def _within_error(life: Life) -> str:
    if life.hours == inf:
        return (
            "The stress lies under the endurance limit by less than its numerical error. Just above that limit, the "
            f"life is {life.scale().phrase(life.hours_within_error)}."
        )
    return (
        f"The life exceeds the required one by {life.hours / life.required_hours - 1:.1%}, which is less than its "
        f"numerical error of {life.numerical_error:.1%}."
    )


def error_remedy(case: Case) -> str:
    if finer := _FINER.get(case.solver.resolution):
        return f'Run it again with solver.resolution = "{finer}".'
    return "There is no finer resolution, so give the design more margin."


def _falls_short(life: Life) -> str:
    mode = min(life.modes, key=lambda each: life.modes[each].hours_without_edges)
    if not is_flank(mode):
        remedy = f"take a larger module or a stronger {role_of(mode)}.material"
    else:
        remedy = "take a larger pair or a stronger material"
        remedy += SEARCH_ADVICE * (life.edges is not None)
    return (
        f"{'Even without the edges, the' if life.hours < life.hours_without_edges else 'The'} life of the "
        f"{words(mode)} is {life.scale(mode).phrase(life.hours_without_edges)}, and {figure(life.required_hours)} h "
        f"are required. Lower the load, {'' if ', or ' in remedy else 'or '}{remedy}."
    )
