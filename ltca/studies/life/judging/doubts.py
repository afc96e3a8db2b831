"""Where a case lies outside the model: a static mesh on solid bodies, under the torques as given."""

from collections.abc import Sequence
from math import ceil, inf

from ltca.case.models import ROLES, Case
from ltca.elasticity.rim import SOLID_RIM
from ltca.fatigue.life import Life
from ltca.geometry.blank import Blank
from ltca.loads.steps import LoadStep, named_steps
from ltca.rating.either import rated_step
from ltca.rating.iso10300.load_factors import RESONANCE, resonance_speed
from ltca.rating.iso10300.rim import rim_of
from ltca.support.errors import Failure, InputError
from ltca.support.findings import Finding
from ltca.support.text import figure

# A finding with one of these codes keeps a life from being established.
DOUBTS = ("application_factor", "resonance", "thin_rim", "no_backlash", "hypoid_factor", "friction", "worm_core")


def doubts_among(findings: Sequence[Finding]) -> list[str]:
    return [each.text for each in findings if each.code in DOUBTS]


def application_findings(case: Case, life: Life, k_v: float, at_factor: Life | Failure | None) -> list[Finding]:
    """Where K_A · K_v exceeds the load factor. `at_factor` is the life under them, where that was solved."""
    factor = case.rating.stated_application_factor
    text = f"The life leaves out the application factor K_A = {factor:g}"
    text += f", which comes on top of K_v = {k_v:.2f}." if k_v > 1 else "."
    counted = f"Set life.load_factor = {_rounded_up(factor * k_v):g} to see the stresses and the life under it."
    if case.life.has_requirement and life.hours < life.required_hours:
        return [Finding("high", "application_factor", f"{text} It falls short even without it. {counted}")]
    if at_factor is None:
        return [Finding("medium", "application_factor_unchecked", f"{text} {counted}")]
    if isinstance(at_factor, Exception):
        return [Finding("high", "application_factor", f"{text} At that load there is no result: {at_factor}")]
    text += f" At that load it is {at_factor.scale().phrase(at_factor.hours)}"
    if at_factor.met:
        return [Finding("low", "application_factor_borne", f"{text}, so the required life is met there too.")]
    required, remedy = at_factor.required_hours, "Take a larger pair or a stronger material."
    if at_factor.overloaded:
        text += ", and the pair is overloaded."
    elif others := at_factor.surface_failures + at_factor.surface_doubts + at_factor.joint_failures:
        text, remedy = f"{text}, and this holds there:", " ".join(others)
    elif at_factor.hours_without_edges >= required and (at_factor.edge_overloaded or at_factor.hours < required):
        text, remedy = f"{text}, but an edge is loaded too heavily there.", "The edge needs more relief."
    else:
        margin = "within its numerical error" if at_factor.hours >= required else "short"
        text += f", {margin} of the required {figure(required)} h."
    return [Finding("high", "application_factor", f"{text} {remedy} {counted}")]


def _rounded_up(factor: float) -> float:
    return ceil(round(100 * factor, 6)) / 100


def _resonant_steps(blank: Blank, steps: Sequence[LoadStep]) -> list[int]:
    return [i for i, step in enumerate(steps) if step.torque and step.speed > RESONANCE[0] * resonance_speed(blank)]


def covered_dynamic_factor(case: Case, blank: Blank, steps: Sequence[LoadStep]) -> float:
    """The K_v near resonance that the load factor stands for, and so cannot spend on K_A; or 1."""
    k_v = max((_dynamic_factor(case, blank, steps[i]) for i in _resonant_steps(blank, steps)), default=1.0)
    return k_v if 1 < k_v <= case.life.load_factor else 1.0


def resonance_findings(case: Case, blank: Blank, steps: Sequence[LoadStep]) -> list[Finding]:
    if not (fast := _resonant_steps(blank, steps)):
        return []
    k_v, k_a = max(_dynamic_factor(case, blank, steps[i]) for i in fast), max(case.rating.stated_application_factor, 1)
    resonance = resonance_speed(blank)
    text = f"In {named_steps(fast)} the pinion runs near or above the mesh's resonance at {figure(resonance)} 1/min"
    slower = f"Keep the speed under {figure(RESONANCE[0] * resonance)} 1/min"
    if k_v == inf:
        text += f", and ISO 10300 has no dynamic factor for this pair. {slower}."
        return [Finding("high", "resonance", text, tuple(fast))]
    if k_v > max(case.life.load_factor, 1):
        whole = f"set life.load_factor = {_rounded_up(k_v * k_a):g}" + ", which includes K_A" * (k_a > 1)
        text += (
            f". The dynamic factor K_v is {k_v:.2f} there, and the life is that of a static mesh. {slower}, or {whole}."
        )
        return [Finding("high", "resonance", text, tuple(fast))]
    text += f". The life covers its dynamic factor K_v of {k_v:.2f}, but that is only a rough estimate there."
    return [Finding("medium", "resonance_covered", text, tuple(fast))]


def _dynamic_factor(case: Case, blank: Blank, step: LoadStep) -> float:
    try:
        return rated_step(case, blank, step).factors["K_v"]
    except InputError:
        return case.rating.factors.K_v or inf


def rim_findings(case: Case, blank: Blank) -> list[Finding]:
    findings = []
    for role in ROLES:
        if rim := rim_of(case, blank, role):
            key = "Raise {}.rim_thickness" if case.member(role).rim_thickness else "Reduce {}.bore_diameter"
            text = (
                f"The {role}'s rim is {rim.depths:.2f} tooth depths thick. So thin a rim bends and can crack through, "
                f"which is not computed: the body counts as solid, and the root stress is multiplied by ISO 6336-3's "
                f"rim factor Y_B = {rim.factor:.2f} as an estimate. {key.format(role)} until the rim has "
                f"{rim.solid:.1f} mm, which are {SOLID_RIM:g} tooth depths."
            )
            findings.append(Finding("high", "thin_rim", text))
    return findings
