"""What a case states and its life leaves out, and what the life assumes where the case is silent."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from ltca.case.models import ROLES, SIDES, Case
from ltca.fatigue.damage import MODES, Mode, is_flank
from ltca.fatigue.life import Life, life_of, revolutions_of
from ltca.fatigue.life_scale import MOST_CYCLES
from ltca.loads.steps import LoadStep
from ltca.rating.ledger import given_symbols
from ltca.support.findings import Finding, Severity
from ltca.support.text import figure, listed


def unused_input_findings(case: Case) -> list[Finding]:
    """The keys that the life per tile has no use for."""
    findings = []
    if keys := [f"{role}.pitch_deviation" for role in ROLES if case.member(role).pitch_deviation]:
        text = (
            f"The life leaves out {listed(keys)}, which only `ltca rate` takes. A tooth that stands proud carries more "
            "load."
        )
        text += " To count that, give the pitch_errors of the measured flanks." * (case.cylindrical is None)
        findings.append(Finding("medium", "pitch_deviation", text))
    if factors := sorted(given_symbols(case) - {"K_A"}):
        text = f"The life leaves out rating.factors ({', '.join(factors)}), which only `ltca rate` takes."
        findings.append(Finding("medium", "rating_factors", f"{text} For a higher load, set life.load_factor."))
    return findings + tolerance_findings(case)


def tolerance_findings(case: Case) -> list[Finding]:
    text = (
        "The life is that of the nominal pair, and leaves out [tolerances]. A pair within them can live many times "
        "shorter; `ltca tolerances` computes that."
    )
    return [Finding("medium", "tolerances", text)] * case.tolerances.given


def requirement_findings(case: Case, life: Life) -> list[Finding]:
    if not case.life.has_requirement:
        text = (
            f"No life is required: the loads come from a log, and its own {figure(life.required_hours)} h are no "
            "requirement. Give life.required_hours for a verdict."
        )
        return [Finding("medium", "no_requirement", text)]
    if life.required_hours * life.scale("pinion_flank").cycles_per_hour > MOST_CYCLES:
        text = f"The required life has more than {MOST_CYCLES:.0e} cycles. The Wöhler curves are only continued there."
        return [Finding("medium", "beyond_curves", text)]
    return []


def reversal_findings(
    case: Case, steps: Sequence[LoadStep], life: Life, root_damage: Callable[[Mode, list[LoadStep]], float]
) -> list[Finding]:
    """`root_damage` sums a root's damage under other steps with the same stresses."""
    if {step.flank for step in steps if step.torque} != set(SIDES) or any(step.reversals for step in steps):
        return []
    roots = [mode for mode in MODES if not is_flank(mode)]
    sums = {
        mode: root_damage(mode, [replace(s, speed=0.0, reversals=revolutions_of(case, mode, s)) for s in steps])
        for mode in roots
    }
    alternating = life_of(case, steps, sums, False)
    scale = life.scale(alternating.limited_by)
    text = (
        "The torque has both signs, but no step gives reversals. The life assumes that the sign changes too seldom to "
        f"matter, and then the roots' life is {scale.phrase(min(life.modes[mode].hours for mode in roots))}. If every "
        f"revolution reversed, as in an idler, it would be {scale.phrase(alternating.hours)}. Give reversals in the "
        "load steps."
    )
    decides = alternating.hours < min(life.hours, life.required_hours if case.life.has_requirement else life.hours)
    usual: Severity = "medium" if alternating.hours < scale.longest() else "low"
    return [Finding("high" if decides else usual, "no_reversals", text)]
