"""The report of a run."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import replace

from ltca.case.models import Displacement
from ltca.output.figures.charts import CHART_FILES, for_print, pictures
from ltca.output.figures.drawing import drawing_sheets, sheet_png
from ltca.output.figures.maps import limit_sheet
from ltca.output.figures.run import run_charts
from ltca.output.figures.sheet import Sheet
from ltca.output.figures.surface_maps import SURFACE_MAPS, run_sheets
from ltca.output.report.openings import run_opening
from ltca.output.report.page import Report, Section, template
from ltca.output.report.renderer import Renderer, renderer
from ltca.output.report.scene import damage_scene
from ltca.output.report.sections import (
    LOADS,
    MATERIALS,
    MOUNTING,
    dimensions_section,
    loads_table,
    standard_name,
    unplaced,
)
from ltca.output.views import run as shown
from ltca.output.views.joints import joint_tables
from ltca.output.views.materials import material_tables
from ltca.output.views.mounting import displacements_table, forces_table, mounting_tables
from ltca.output.views.rating import rating_view
from ltca.output.views.readings import reading_tables
from ltca.output.views.steps import Steps, mapped_steps, reported_steps, which_steps
from ltca.output.views.surface import surface_tables
from ltca.output.views.view import View
from ltca.rating.either import standard_of
from ltca.studies.life.run import RunResult
from ltca.studies.rating.rate import rate
from ltca.support.errors import InputError
from ltca.support.findings import Finding

SAFETIES = "Safeties by the standard"
_NO_3D = "This machine cannot render 3D, so the picture of the pair is left out. On Linux, install libosmesa6."
_MAPS = (
    "A flank is shown over its face width and its height above the pitch cone. A fillet is unrolled, from the middle "
    "of the slot up to the flank. The isolines lie at the marks of the colour scale."
)
Finish = Callable[[], tuple[Report, dict[str, bytes]]]


def run_report(result: RunResult, findings: Sequence[Finding] | None = None) -> Report:
    with reporting(result, findings) as finished:
        return finished()[0]


@contextmanager
def reporting(result: RunResult, findings: Sequence[Finding] | None = None) -> Iterator[Finish]:
    """Yields what finishes the report, and its maps as files. Other cores work on its pictures during the block.

    `findings` are those that the report will list, where they are not the run's own."""
    listed = result.findings if findings is None else findings
    with renderer() as helper:
        helper.draw(run_charts(result))
        if helper.child:
            helper.start(damage_scene(result))
        with drawing_sheets(sheets := run_sheets(result)) as maps:
            yield lambda: _report(result, listed, sheets, maps(), helper)


def _report(
    result: RunResult,
    findings: Sequence[Finding],
    sheets: Mapping[str, Sheet],
    maps: dict[str, bytes],
    helper: Renderer,
) -> tuple[Report, dict[str, bytes]]:
    steps, mapped = reported_steps(result), mapped_steps(result)
    view = replace(shown.run_view(result), findings=findings)
    dimensions, shafts = dimensions_section(result.case, result.blank), _mounting_pictures(result)
    safeties, by_standard = _safeties(result, view, mapped)
    limit = limit_sheet(result, sheets["damage"])
    opening = run_opening(result, sheet_png(limit) if limit else None, by_standard)
    # All that can be done comes before the wait.
    template()
    files, pair = maps | shafts | helper.charts(), helper.picture()

    def drawn(*names: str) -> list[bytes]:
        """Those that the run has."""
        return for_print({name: files[name] for each in names if (name := f"{each}.png") in files}, sheets)

    note = which_steps(result, steps) if len(steps) < len(result.loads) else ""
    if len(mapped) < len(steps):
        note += f" The maps of pressure, and the tables of mounting, cross-check and shares, show {len(mapped)} steps."
    loads = loads_table(((number, load.step) for number, load in steps), findings, note.strip())
    lives = shown.life_table, shown.assumptions_table, shown.reliability_table
    before = [
        dimensions,
        Section(MATERIALS, tables=[*material_tables(result.case), shown.curves_table(result)]),
        Section(LOADS, drawn("woehler"), [loads, *reading_tables(result.read)]),
        _mounting(result, mapped, drawn("shafts", "displacements")),
        Section("Seats and start-ups", tables=joint_tables(result)),
        safeties,
    ]
    after = [
        Section("Damage and life", tables=[*(each(result) for each in lives), shown.shares_table(result, mapped)]),
        Section(
            "Loaded contact", drawn("peaks", "transmission-error", "harmonics"), [shown.steps_table(result, steps)]
        ),
        Section(
            "Friction, scuffing, film and flank fracture",
            drawn("flank-fracture-depth"),
            surface_tables(result.surface, steps),
        ),
        Section("Maps of ease-off and pressure", drawn("ease-off", "pressure"), points=[_MAPS]),
        Section(
            "Maps of root stress and damage",
            [*drawn("root-stress", "damage"), *filter(None, [pair])],
            points=[_NO_3D] * (not pair),
        ),
        Section("Maps of the surface", drawn(*SURFACE_MAPS)),
    ]
    others = Section("Further results", tables=unplaced(view.tables, *(each.tables for each in before + after)))
    sections = [*before, others, *after]
    charts = {name: files[name] for name in CHART_FILES if name in files}
    return Report(view, sections, result.case, opening), maps | charts


def _mounting_pictures(result: RunResult) -> dict[str, bytes]:
    if result.mounting is None:
        return {}
    from ltca.output.figures.mounting import mounting_charts

    return pictures(mounting_charts(result))


def _mounting(result: RunResult, steps: Steps, drawn: Sequence[bytes]) -> Section:
    if result.mounting:
        return Section(MOUNTING, drawn, mounting_tables(result.mounting, steps))
    moved = [each for each in steps if each[1].displacement != Displacement()]
    tables = [each for each in (forces_table(steps), displacements_table(moved)) if each.rows]
    text = "The case describes no shafts or bearings, so their deflection and the bearings' lives are not computed."
    return Section(MOUNTING, tables=tables, points=[text])


def _safeties(result: RunResult, view: View, steps: Steps) -> tuple[Section, str]:
    """What `ltca rate` gives for the case, and that in one sentence."""
    checks = shown.cross_check_tables(result, steps)
    try:
        rating = rate(result.case)
    except InputError as error:
        text = f"{standard_of(result.case)} cannot rate this pair."
        return Section(SAFETIES, tables=checks, points=[f"{text} {error}"]), text
    rated, said = rating_view(rating), {each.code for each in view.findings} | {"no_loaded_contact"}
    text = f"By {standard_name(rating)}: {rated.verdict}"
    points = [text, *rated.reasons, *(each.text for each in rated.findings if each.code not in said)]
    own = unplaced(rated.tables, material_tables(result.case), checks, joint_tables(rating))
    return Section(SAFETIES, tables=[*own, *checks], points=list(dict.fromkeys(points))), text
