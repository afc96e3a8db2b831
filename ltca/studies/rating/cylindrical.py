"""The rating of a spur or helical pair."""

from dataclasses import dataclass, replace

import numpy as np

from ltca.case.models import ROLES, Case
from ltca.fatigue.strength import roughness_warnings
from ltca.geometry.cylindrical import CylindricalPair, running_pair
from ltca.geometry.rack import cylindrical_blank
from ltca.loads.steps import LoadStep, load_steps, named_steps
from ltca.rating.cylindrical import plastic, steel
from ltca.rating.cylindrical.stresses import CylindricalStep
from ltca.rating.ledger import unused_factor_warnings
from ltca.studies.life.judging.doubts import rim_findings
from ltca.studies.life.materials import material_findings
from ltca.studies.life.run import RunResult
from ltca.studies.life.standard import StandardRating, concluded, standard_life
from ltca.support.errors import at_place
from ltca.support.findings import Finding, as_findings
from ltca.support.readings import NO_FILES, AboutFiles


@dataclass(frozen=True, kw_only=True)
class CylindricalRating(StandardRating):
    pair: CylindricalPair
    standard: str
    loads: tuple[CylindricalStep, ...]
    advice: tuple[str, ...]
    allowed_deformation: float | None = None  # mm, of a plastic pair
    assembly_backlash: float | None = None  # mm
    run: RunResult | None = None  # the loaded contact with its cross-check, where it was solved

    @property
    def too_deformed(self) -> bool:
        return any((load.deformation or 0) > (self.allowed_deformation or np.inf) for load in self.loads)

    def failures(self) -> list[str]:
        if not self.too_deformed:
            return super().failures()
        text = f"The teeth deform by more than the allowed {self.allowed_deformation:.3g} mm. Take a wider face."
        return [*super().failures(), text]


def rate_cylindrical_step(case: Case, pair: CylindricalPair, step: LoadStep) -> CylindricalStep:
    return (plastic.rate_plastic if plastic.plastic_members(case) else steel.rate_steel)(case, pair, step)


def rate_cylindrical(case: Case, about_files: AboutFiles = NO_FILES) -> CylindricalRating:
    """`case` has its files read into it."""
    pair, steps, loads = running_pair(case), load_steps(case), []
    for number, step in enumerate(steps, 1):
        with at_place(step.place(number)):
            loads.append(rate_cylindrical_step(case, pair, step))
    fastest, blank = max(step.speed for step in steps), cylindrical_blank(case, pair)
    findings = [
        *rim_findings(case, blank),
        *as_findings("medium", "input_files", about_files.warnings),
        *as_findings("medium", "geometry", pair.warnings),
        *as_findings("medium", "roughness", roughness_warnings(case)),
        *material_findings(case),
        *as_findings("medium", "rating_factors", unused_factor_warnings(case, loads[0])),
    ]
    if pair.transverse_ratio > 2:
        text = "With a transverse contact ratio over 2, the standard's formulas are rough."
        findings.append(Finding("medium", "standard_range", text))
    if resonant := [
        i for i, load in enumerate(loads) if steel.RESONANCE[0] < load.reference_speed < steel.RESONANCE[1]
    ]:
        text = f"The pair runs in its main resonance in {named_steps(resonant)}. Avoid that speed."
        findings.append(Finding("high", "resonance_covered", text, tuple(resonant)))
    rating = CylindricalRating(
        case=case,
        life=standard_life(case, loads),
        read=about_files.read,
        findings=tuple(findings),
        pair=pair,
        standard="DIN 3990, method B",
        loads=tuple(loads),
        advice=(steel.lubrication_advice(pair, fastest),),
    )
    return concluded(_as_plastic(rating, fastest) if plastic.plastic_members(case) else rating, blank)


def _as_plastic(rating: CylindricalRating, fastest: float) -> CylindricalRating:
    case, pair, findings, unrated = rating.case, rating.pair, list(rating.findings), []
    for role in ROLES:
        if (data := case.material_of(role).plastic) is None:
            continue
        if data.flank_strength is None:
            unrated.append(f"the {role}'s flank")
            text = f"The {role}'s plastic has no flank_strength, so its flank is NOT rated."
            findings.append(Finding("high", "flank_not_rated", text))
        if rating.life.modes[rating.life.limited_by or "pinion_root"].cycles > data.root_strength.cycles[-1]:
            text = "The life lies beyond the last cycles of the strength data, on their last slope."
            findings.append(Finding("medium", "beyond_curves", text))
    if case.plastic.lubrication == "grease" and pair.velocity(fastest) > 5:
        text = "Above 5 m/s grease is thrown off the teeth. Take oil, or rate the pair as dry."
        findings.append(Finding("high", "lubrication", text))
    backlash = plastic.assembly_backlash(case, pair, rating.loads)
    advice = (
        "Give the plastic's expansion for the backlash."
        if backlash is None
        else f"Assemble with {backlash:.3f} mm of backlash."
    )
    return replace(
        rating,
        life=replace(rating.life, not_assessed=(*rating.life.not_assessed, *unrated)),
        standard="VDI 2545",
        advice=(f"{advice} Leave a tip clearance of {0.3 * pair.module:.2f} mm.",),
        allowed_deformation=plastic.allowed_deformation(case, pair),
        assembly_backlash=backlash,
        findings=tuple(findings),
    )
