"""The report of a rating by a standard."""

from dataclasses import replace

from ltca.output.report.openings import rating_opening
from ltca.output.report.page import Report, Section
from ltca.output.report.run import SAFETIES, run_report
from ltca.output.report.sections import (
    DIMENSIONS,
    LOADS,
    MATERIALS,
    MOUNTING,
    dimensions_section,
    loads_table,
    standard_name,
    unplaced,
)
from ltca.output.views.inputs import input_tables
from ltca.output.views.materials import material_tables
from ltca.output.views.rating import rating_view, strengths_tables
from ltca.output.views.readings import reading_tables
from ltca.output.views.run import lives_table
from ltca.output.views.verdicts import verdict
from ltca.studies.rating.cylindrical import CylindricalRating
from ltca.studies.rating.rate import RatingResult
from ltca.support.errors import InputError

_MOUNTING = "The standard computes no deflections. It allows for the mounting by its face load factors"
_NO_MAPS = "The standard gives no maps. `ltca run` draws them, and so does `ltca rate --cross-check`."


def rating_report(result: RatingResult | CylindricalRating, step: int | None = None) -> Report:
    """It lists the factors of this `step`, counted from 1, or else of the least safe one."""
    if step is not None and not 1 <= step <= len(result.loads):
        raise InputError(f"step: the case has {len(result.loads)} load steps. Choose one of them, counted from 1.")
    view, case = rating_view(result, step and step - 1), result.case
    materials, read = material_tables(case), reading_tables(result.read)
    plastics = [each for each in input_tables(case) if case.is_plastic and each.title.startswith("Material")]
    loads = loads_table(enumerate((load.step for load in result.loads), 1), result.findings)
    opening = rating_opening(result, standard_name(result), lives_table({"standard": result.life}))
    safeties = Section(SAFETIES, tables=unplaced(view.tables, materials, read))
    sections = {
        DIMENSIONS: dimensions_section(case, result.blank if isinstance(result, RatingResult) else None),
        MATERIALS: Section(MATERIALS, tables=[*materials, *strengths_tables(result), *plastics]),
        LOADS: Section(LOADS, tables=[loads, *read]),
        MOUNTING: Section(MOUNTING, points=[_mounting(result)]),
        SAFETIES: safeties,
    }
    if result.run is None:
        maps = [Section("Maps", points=[_NO_MAPS])] * (not case.is_plastic)
        return Report(view, [*sections.values(), *maps], case, opening)
    solved = run_report(result.run, result.findings)
    assert solved.opening is not None
    for each in solved.sections:
        if each.title not in (MATERIALS, LOADS, SAFETIES):
            sections[each.title] = replace(each, tables=unplaced(each.tables, safeties.tables))
    limits = [*opening.limits, f"By the loaded contact: {verdict(result.run.life)} {solved.opening.limits[0]}"]
    return Report(view, [*sections.values()], case, replace(opening, limits=limits, picture=solved.opening.picture))


def _mounting(result: RatingResult | CylindricalRating) -> str:
    if result.case.is_plastic:
        return "The guideline for plastic gears leaves the mounting out."
    factors = [load.factors["K_Hbeta"] for load in result.loads if load.step.torque and "K_Hbeta" in load.factors]
    if not factors:
        return f"{_MOUNTING}."
    return f"{_MOUNTING}: K_Hβ is {' to '.join(dict.fromkeys(f'{each(factors):.2f}' for each in (min, max)))}."
