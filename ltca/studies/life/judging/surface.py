"""What scuffing, micropitting, flank fracture and friction mean for the verdict."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from ltca.case.lubricant import USUAL_TEMPERATURE
from ltca.case.models import ROLES, Case, Role
from ltca.fatigue.life import Life
from ltca.fatigue.verdict import judged
from ltca.geometry.blank import Blank
from ltca.loads.steps import LoadStep, named_steps
from ltca.studies.life.flank_fracture import DEEPEST_CASE, FlankFracture
from ltca.studies.life.surface import StepSurface, Surface
from ltca.support.findings import Finding
from ltca.support.text import listed
from ltca.surface.fracture import CRITICAL_EXPOSURE
from ltca.surface.hardness import can_have_case
from ltca.surface.scuffing import ADVISED_MARGIN, scuffing_safety

_FAILURES, _DOUBTS = ("scuffing",), ("scuffing_at_edge", "micropitting", "flank_fracture")
_LARGE_LOSS = 0.1
# On coast. A worm with this efficiency locks at less than twice its friction.
_NEAR_LOCKING = 0.5
_COOLER = "Relieve the tips, cool the oil, smooth the flanks, or take an oil with a higher load stage."


def missing_keys(case: Case) -> dict[str, list[str]]:
    """By the modes that cannot be assessed."""
    oil, hardened = case.lubricant, [role for role in ROLES if can_have_case(case, role)]
    keys = {
        "scuffing": ["lubricant.temperature"] * (oil.temperature is None)
        + ["lubricant.fzg_stage or scuffing_temperature"] * (not oil.has_scuffing_limit),
        "flank fracture": [f"{role}.case_depth" for role in hardened if not case.member(role).has_case],
        "micropitting": ["lubricant.permissible_film_ratio"] * (oil.permissible_film_ratio is None),
    }
    return {mode: own for mode, own in keys.items() if own}


def with_surface(case: Case, life: Life, findings: Sequence[Finding]) -> Life:
    """With the verdict that these findings lead to."""
    assessed = {"scuffing", "flank fracture", "micropitting"} - missing_keys(case).keys()
    if not any(case.member(role).has_case for role in ROLES):
        assessed -= {"flank fracture"}
    own = replace(
        life,
        not_assessed=tuple(each for each in life.not_assessed if each not in assessed),
        surface_failures=tuple(each.text for each in findings if each.code in _FAILURES),
        surface_doubts=tuple(each.text for each in findings if each.code in _DOUBTS),
    )
    return judged(case, own)


def surface_findings(
    case: Case, blank: Blank, steps: Sequence[LoadStep], figures: Sequence[StepSurface], whole: Surface
) -> list[Finding]:
    return [
        *_about_scuffing(case, figures, whole),
        *_about_film(steps, figures),
        *(finding for each in whole.flank_fracture.items() for finding in _about_fracture(case, blank, *each)),
        *_about_loss(steps, figures),
        *_about_inputs(case),
    ]


def _about_scuffing(case: Case, figures: Sequence[StepSurface], whole: Surface) -> Iterator[Finding]:
    if (limit := whole.scuffing_temperature) is None:
        return
    least, oil = case.life.minimum_scuffing_safety, case.lubricant.running_temperature
    hot = {i: each.contact_temperature for i, each in enumerate(figures) if each.contact_temperature is not None}
    hottest = max(hot.values(), default=oil)
    against = f"The contact reaches {hottest:.0f} °C, and the flanks scuff at {limit:.0f} °C."
    if scuffing := [i for i, each in hot.items() if scuffing_safety(limit, oil, each) < least]:
        safety = f"falls to {scuffing_safety(limit, oil, hottest):.2f}, and {least:g} is required"
        text = f"In {named_steps(scuffing)} the scuffing safety {safety}. {against} {_COOLER}"
        yield Finding("high", "scuffing", text, tuple(scuffing))
        return
    if close := [i for i, each in hot.items() if limit - each < ADVISED_MARGIN]:
        text = f"In {named_steps(close)} the margin against scuffing is under the advised {ADVISED_MARGIN:g} K."
        yield Finding("high", "scuffing_margin", f"{text} {against} {_COOLER}", tuple(close))
    if (sharp := whole.sharp_edge_temperature) and scuffing_safety(limit, oil, sharp) < least:
        text = (
            f"The scuffing safety holds only once the loaded edges are run in. As made, they reach {sharp:.0f} °C, and "
            f"the flanks scuff at {limit:.0f} °C. Relieve those edges."
        )
        yield Finding("high", "scuffing_at_edge", text)


def _about_film(steps: Sequence[LoadStep], figures: Sequence[StepSurface]) -> Iterator[Finding]:
    """Micropitting takes time, so a step without any is left out."""
    safeties = {
        i: own for i, each in enumerate(figures) if (own := each.micropitting_safety) is not None and steps[i].hours
    }
    if thin := [i for i, each in safeties.items() if each < 1]:
        text = (
            f"In {named_steps(thin)} the film is thinner than permissible, and the micropitting safety falls to "
            f"{min(safeties.values()):.2f}. Smooth the flanks, cool the oil, or take a thicker one."
        )
        yield Finding("high", "micropitting", text, tuple(thin))


def _about_fracture(case: Case, blank: Blank, role: Role, found: FlankFracture) -> Iterator[Finding]:
    over = tuple(i for i, each in enumerate(found.exposures) if each > CRITICAL_EXPOSURE)
    if found.is_critical:
        remedy = (
            f"A case depth of {found.sufficient_case_depth or 0:g} mm would do, in place of {found.case_depth:.3g}."
        )
        if found.sufficient_case_depth is None:
            deepest = DEEPEST_CASE * blank.mean_normal_module
            remedy = f"No case depth up to {deepest:.2g} mm would do; take a harder core or a larger pair."
        text = (
            f"The {role}'s exposure to flank fracture is {found.lasting_exposure:.2f} or more in over a million "
            f"cycles, from load step {found.step} up. Test gears broke from {CRITICAL_EXPOSURE:g} on. {remedy}"
        )
        yield Finding("high", "flank_fracture", text, over)
    elif over:
        text = (
            f"In {named_steps(over)} the {role}'s exposure to flank fracture reaches {found.exposures.max():.2f}. That "
            "lasts under a million cycles in all, for which the method tells nothing, so the verdict leaves it out."
        )
        yield Finding("medium", "flank_fracture_briefly", text, over)
    ranges = {
        "is not case-hardened": case.material_of(role).treatment == "case-hardened",
        f"bears {found.pressure:.0f} MPa (500 to 3,000)": 500 <= found.pressure <= 3000,
        f"has a relative radius of {found.radius:.3g} mm (5 to 150)": 5 <= found.radius <= 150,
        f"has a case depth of {found.case_depth:.3g} mm (0.3 to 4.5)": 0.3 <= found.case_depth <= 4.5,
    }
    if outside := [text for text, holds in ranges.items() if not holds]:
        text = f"The {role} lies outside the range of the formulas for flank fracture: it {listed(outside)}."
        yield Finding("medium", "flank_fracture_range", text)


def _about_loss(steps: Sequence[LoadStep], figures: Sequence[StepSurface]) -> Iterator[Finding]:
    known = {i: each.efficiency for i, each in enumerate(figures) if each.efficiency is not None}
    if locking := [i for i, each in known.items() if steps[i].flank == "coast" and each < _NEAR_LOCKING]:
        text = (
            f"In {named_steps(locking)} the wheel drives at an efficiency of {min(known[i] for i in locking):.0%}. The "
            "pair is at or near self-locking: with more friction, as at a start, the wheel cannot turn the pinion."
        )
        yield Finding("high", "self_locking", text, tuple(locking))
    if lossy := [i for i, each in known.items() if each < 1 - _LARGE_LOSS]:
        text = (
            f"In {named_steps(lossy)} the mesh loses up to {1 - min(known.values()):.0%} of the power. The contact is "
            "computed without the friction forces, which change its stresses and the mesh's forces by about as much."
        )
        yield Finding("medium", "large_loss", text, tuple(lossy))


def _about_inputs(case: Case) -> Iterator[Finding]:
    oil, missing = case.lubricant, missing_keys(case)
    if missing:
        needs = "; ".join(f"{mode} needs {listed(keys)}" for mode, keys in missing.items())
        # Half of a mode's data shows that the user wants it assessed.
        wanted = {
            "scuffing": oil.has_scuffing_limit or case.life.minimum_scuffing_safety != 1,
            "flank fracture": any(case.member(role).has_case for role in ROLES),
        }
        is_half = any(wanted.get(mode) for mode in missing)
        yield Finding("medium" if is_half else "low", "not_assessed", f"To be assessed, {needs}.")
    if oil.temperature is None:
        text = f"Efficiency and film take the oil at {USUAL_TEMPERATURE:g} °C. Give lubricant.temperature."
        yield Finding("medium" if oil.permissible_film_ratio else "low", "oil_temperature", text)
    if oil.kind != "mineral" and oil.viscosity_100 is None:
        text = (
            "The oil thins with heat as a mineral one does. A synthetic one thins less; give lubricant.viscosity_100."
        )
        yield Finding("low", "oil_viscosity", text)
