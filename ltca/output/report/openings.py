"""For the first page of each kind of result: what limits the life, what that assumes, and what is missing."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from math import ceil, isfinite
from typing import TYPE_CHECKING

from ltca.case.models import ROLES, Case
from ltca.fatigue.assumptions import bearable_share
from ltca.fatigue.life import Life
from ltca.loads.steps import LoadStep
from ltca.output.report.first_page import Opening
from ltca.output.views.run import life_table, limit_place
from ltca.output.views.tolerances import limit_text
from ltca.output.views.verdicts import left_out, verdict
from ltca.output.views.view import TextTable
from ltca.studies.design.tolerances import SPARED_SHARE, ToleranceResult
from ltca.studies.life.run import RunResult
from ltca.studies.life.standard import StandardRating
from ltca.support.text import figure, listed, printable, words

if TYPE_CHECKING:
    # It takes most of a second to import, which a run should not pay.
    from ltca.studies.rig.campaign import RigResult

NOMINAL_PAIR = "Nominal pair:"
_STATIC = "The contact is static, elastic and frictionless."
_NO_DAMAGE = "No load does any damage, so nothing limits the life."
_NOMINAL = "The pair is made and assembled as given, without the scatter of tolerances."
_RULES = {"original": "the original form", "elementary": "the elementary form", "haibach": "Haibach's form"}


def run_opening(result: RunResult, picture: bytes | None, by_standard: str) -> Opening:
    case, life = result.case, result.life
    factor = f"The load factor on these torques is {case.life.load_factor:g}"
    assumptions = [
        _loads([load.step for load in result.loads], factor),
        *_strengths(case),
        f"{_STATIC} {_mounting(result)}",
        _edges(life),
        _NOMINAL,
        f"{_numerical_error(life, case)} The lives of ltca have not been compared with tests on real gears.",
        left_out(life),
    ]
    grounds = ["Every flank and root outlives the requirement, by more than the numerical error."] * life.met
    limits = [*(limit_place(result) or [_NO_DAMAGE]), f"For comparison only. {by_standard}"]
    changes, lives = list(_shortfalls(result)), life_table(result)
    return Opening("Life by the loaded tooth contact", grounds, limits, assumptions, changes, lives, picture)


def tolerances_opening(result: ToleranceResult, nominal: Opening, has_own_reasons: bool) -> Opening:
    """A study that `has_own_reasons` says itself what to tighten."""
    life, given = result.nominal.life, result.nominal.case.tolerances
    shares = [f"{100 * share:.0f} % are judged “{name}”" for name, share in result.verdict_shares.items() if share]
    needed = f"The life must be met in {100 - 100 * SPARED_SHARE:.0f} %."
    grounds = [f"Of {len(result.hours)} simulated pairs, {listed(shares)}. {needed}"] if shares else []
    worst = result.effects[0]
    hours, limits = min(worst.hours_at_minus, worst.hours_at_plus), []
    changes = [f"{NOMINAL_PAIR} {each}" for each in nominal.changes]
    if hours < min(life.hours, life.scale().longest()):
        phrase = f"at its limit the life is {life.scale().phrase(hours)}"
        limits.append(f"Of the tolerances, {worst.key} ± {limit_text(worst)} matters most: {phrase}.")
        if life.met and result.verdict != "met" and not has_own_reasons:
            changes.append(f"Tighten the tolerance of {worst.key} first, or give the flanks more crowning.")
    limits += [f"What follows holds for the nominal pair. {verdict(life)}", *nominal.limits]
    scatter = (
        f"The errors are independent of each other, and have a {given.distribution} distribution within their limits"
    )
    scatter += ", which lie at three standard deviations." if given.distribution == "normal" else "."
    return replace(
        nominal,
        kind="Life under tolerances",
        grounds=grounds,
        limits=limits,
        assumptions=[scatter if each == _NOMINAL else each for each in nominal.assumptions],
        changes=changes,
    )


def rating_opening(result: StandardRating, standard: str, lives: TextTable) -> Opening:
    case, life = result.case, result.life
    factor = result.loads[0].factors.get("K_A", 1.0)
    assumptions = [
        _loads([load.step for load in result.loads], f"The application factor K_A is {factor:g}"),
        *_strengths(case),
        "The standard spreads the load over the teeth by its factors, and puts every step's peak on the same spot. "
        "It sees neither loaded edges nor tolerances.",
        left_out(life),
    ]
    grounds = ["Every safety reaches its minimum, and no damage sum exceeds the allowable one."] * life.met
    limits = [f"The {words(life.limited_by)} has the shortest life." if life.limited_by else _NO_DAMAGE]
    for symbol, part in (("S_H", "flank"), ("S_F", "root")):
        safety, number, role = min(
            (getattr(load.member(role), symbol), number, role)
            for number, load in enumerate(result.loads, 1)
            for role in ROLES
        )
        if isfinite(safety):
            step = result.loads[number - 1].step
            limits.append(
                f"The least {symbol} of {figure(safety)} is that of the {role} {part}, on the {step.flank} side in "
                f"load step {number}, with {step.torque:g} N·m."
            )
    return Opening(f"Rating by {standard}", grounds, limits, assumptions, lives=lives)


def rig_opening(result: "RigResult") -> Opening:
    modes = Counter(each.mode for each in result.predictions if each.mode)
    limits = [
        f"In {count} of {len(result.predictions)} tests, the {words(mode)} is predicted to fail first."
        for mode, count in modes.most_common()
    ]
    of_lives = [*_strengths(result.case), "A test's life is predicted with the median curves."]
    assumptions = [*(of_lives if result.predictions else ()), _STATIC]
    changes = [
        f"To predict these tests' lives, set life.allowable_{part}_damage = {each.damage.median:.3g}."
        for part, each in result.calibrations.items()
    ]
    return Opening("Prediction against a rig", [], limits or ["No life is predicted."], assumptions, changes)


def _loads(steps: Sequence[LoadStep], factor: str) -> str:
    def span(values: Sequence[float]) -> str:
        return " to ".join(dict.fromkeys(map(figure, (min(values), max(values)))))

    torques, speeds = span([each.torque for each in steps]), span([each.speed for each in steps])
    return (
        f"The pinion carries {torques} N·m at {speeds} 1/min, in {len(steps)} load step{'s' * (len(steps) > 1)} over "
        f"{figure(sum(each.hours for each in steps if not each.start_up))} h"
        f"{', with start-ups on top of that time' * any(each.start_up for each in steps)}. {factor}."
    )


def _strengths(case: Case) -> Iterator[str]:
    names = [printable(case.member(role).material, 40) for role in ROLES]
    text = (
        f"Both members are of {names[0]}."
        if names[0] == names[1]
        else "The pinion is of {}, the wheel of {}.".format(*names)
    )
    materials = [case.material_of(role) for role in ROLES]
    own = [bool(each.plastic or getattr(each, part)) for each in materials for part in ("flank", "root")]
    source = "the case's own" if all(own) else "the standard's" + ", where the case has none of its own" * any(own)
    yield f"{text} The Wöhler curves are {source}."
    yield (
        f"Damage adds up by {_RULES[case.life.rule]} of Miner's rule. A flank fails at a sum of "
        f"{case.life.allowable_flank_damage:g}, and a root at {case.life.allowable_root_damage:g}."
    )


def _mounting(result: RunResult) -> str:
    case = result.case
    given = bool(case.displacement) or any(load.displacement for load in case.load)
    if result.mounting:
        how = "estimated from the pair's size" if result.mounting.is_estimate else "computed from the given mounting"
        return f"The displacements under load are {how}{', and the given ones are added' * given}."
    if case.cylindrical:
        return (
            "The flanks are misaligned by the lead deviation"
            + ", and by the given displacements." * given
            + "." * (not given)
        )
    if given:
        return "Shafts, bearings and housing yield by the given displacements only."
    return "Shafts, bearings and housing are rigid."


def _edges(life: Life) -> str:
    if life.edges == "ignored":
        return "The damage at loaded edges is IGNORED, which holds only if they run in."
    counted, without = (life.scale().phrase(hours) for hours in (life.hours, life.hours_without_edges))
    if counted == without:
        return "The damage at loaded edges is counted, and does not shorten this life."
    return f"Loaded edges count as elastic. Real ones run in, so the true life lies between {counted} and {without}."


def _numerical_error(life: Life, case: Case) -> str:
    if life.numerical_error is None:
        return "The numerical error is not known."
    error = f"about {100 * life.numerical_error:.0f} %" if isfinite(life.numerical_error) else "unlimited"
    return f"At {case.solver.resolution} resolution, the numerical error of the life is {error}."


def _shortfalls(result: RunResult) -> Iterator[str]:
    """By how much the stresses must fall. Where an edge bears on the worst tile, that is known only once it is free."""
    life, steps = result.life, [load.step for load in result.loads]
    lacks, at_edges = [], []
    for mode, damage in result.damage.items() if life.verdict else ():
        own = life.modes[mode]
        if damage.limiting_edge:
            at_edges += [f"the {words(mode)}"] * (own.hours_without_edges < life.required_hours)
        elif (share := bearable_share(result.case, mode, steps, damage, own.allowable_damage)) < 1:
            lacks.append(f"by about {ceil(100 * (1 - share))} % in the {words(mode)}")
    sentences = [f"For the required life, the stress must fall {listed(lacks)}."] if lacks else []
    if at_edges:
        sentences.append(f"A relief of the edge alone will not do for {listed(at_edges)}.")
    if sentences:
        yield " ".join(sentences)
