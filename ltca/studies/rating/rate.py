"""The rating of a case by its standard: ISO 10300 for a bevel pair."""

from dataclasses import dataclass, replace
from typing import Literal

from ltca.case.models import Case
from ltca.case.reading import CaseSource, as_case
from ltca.fatigue.strength import roughness_warnings
from ltca.geometry.blank import Blank, blank
from ltca.geometry.dimensions import blank_findings
from ltca.loads.steps import load_steps
from ltca.rating.iso10300.limits import dynamics_findings, range_warnings
from ltca.rating.iso10300.step import StepRating, rate_step
from ltca.rating.ledger import unused_factor_warnings
from ltca.studies.life.judging.doubts import rim_findings
from ltca.studies.life.judging.high_ratio import sliding_findings, worm_findings
from ltca.studies.life.judging.standard import disagreement
from ltca.studies.life.materials import material_findings
from ltca.studies.life.run import RunResult, run_on
from ltca.studies.life.standard import StandardRating, concluded, standard_life
from ltca.studies.pair.inputs import Inputs
from ltca.studies.rating.cylindrical import CylindricalRating, rate_cylindrical
from ltca.support.errors import InputError, at_place
from ltca.support.findings import Finding, as_findings, ranked
from ltca.support.progress import Progress, quiet

Method = Literal["C", "B"]
_UNCHECKED = (
    "The standard sees neither ease-off, displacements, tolerances nor loaded edges, so `ltca run` can disagree with "
    "this verdict. `ltca rate --cross-check` tells whether it does."
)


@dataclass(frozen=True, kw_only=True)
class RatingResult(StandardRating):
    blank: Blank
    method: Method
    loads: tuple[StepRating, ...]
    run: RunResult | None  # the loaded contact with its cross-check, where it was solved


def rate(
    case: CaseSource, method: Method = "C", cross_check: bool = False, progress: Progress = quiet
) -> RatingResult | CylindricalRating:
    """Method C takes table factors. Method B, or `cross_check`, solves the loaded contact too.

    A cylindrical pair has one method only.
    """
    case = as_case(case)
    if method not in ("C", "B"):
        raise InputError(f"method: {method!r} is not known. Write 'C' or 'B'.")
    if case.cylindrical is None:
        return rate_bevel(case, method, cross_check, progress)
    case, about_files = Inputs().read_into(case)
    rating = rate_cylindrical(case, about_files)
    rating = replace(rating, run=run_on(case, about_files, progress) if cross_check else None)
    return rating if case.is_plastic else replace(rating, findings=ranked(_beside_run(rating)))


def rate_bevel(case: Case, method: Method = "C", cross_check: bool = False, progress: Progress = quiet) -> RatingResult:
    case, about_files = Inputs().read_into(case)
    pair, steps = blank(case), load_steps(case)
    ratings = [rate_step(case, pair, step) for step in steps]
    solved = run_on(case, about_files, progress) if method == "B" or cross_check else None
    if solved is not None and method == "B":
        for index, load in enumerate(solved.loads):
            with at_place(load.step.place(index + 1)):
                ratings[index] = rate_step(case, pair, load.step, load.contact)
    findings = [
        *rim_findings(case, pair),
        *blank_findings(case),
        *sliding_findings(case, pair, steps),
        *worm_findings(case, pair, steps),
        *as_findings("medium", "input_files", about_files.warnings),
        *as_findings("medium", "standard_range", range_warnings(pair, ratings)),
        *dynamics_findings(case, pair, ratings),
        *as_findings("medium", "roughness", roughness_warnings(case)),
        *material_findings(case),
        *as_findings("medium", "rating_factors", unused_factor_warnings(case, ratings[0])),
    ]
    rating = concluded(
        RatingResult(
            case=case,
            blank=pair,
            method=method,
            loads=tuple(ratings),
            life=standard_life(case, ratings),
            run=solved,
            read=about_files.read,
            findings=tuple(findings),
        ),
        pair,
    )
    return replace(rating, findings=ranked(_beside_run(rating)))


def _beside_run(rating: RatingResult | CylindricalRating) -> list[Finding]:
    if rating.run is None:
        return [*rating.findings, Finding("low", "no_loaded_contact", _UNCHECKED)]
    # The rating speaks of these itself.
    said = {each.code for each in rating.findings} | {"minimum_safety", "verdicts_differ"}
    of_run = [each for each in rating.run.findings if each.code not in said]
    return [*disagreement(rating.case, rating.life, rating.run.life), *rating.findings, *of_run]
