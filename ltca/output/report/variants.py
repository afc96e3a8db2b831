"""The reports that build on one run's: they have a verdict and some sections of their own."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from ltca.output.figures.charts import Drawings, for_print, pictures
from ltca.output.figures.named import drawings
from ltca.output.report.openings import NOMINAL_PAIR, tolerances_opening
from ltca.output.report.page import Report, Section
from ltca.output.report.run import run_report
from ltca.output.views.tolerances import tolerances_view
from ltca.output.views.view import View
from ltca.studies.design.tolerances import ToleranceResult
from ltca.studies.life.run import RunResult
from ltca.support.findings import ranked


def own_section(title: str, view: View, files: Mapping[str, bytes], drawn: Drawings | None = None) -> Section:
    """The view's tables, and the PNG files. With what they were `drawn` from, tall sheets are split over pages."""
    return Section(title, for_print(files, drawn or {}), view.tables)


def variants_report(kind: str, view: View, first: Section, shown: RunResult) -> Report:
    # The first section tells what was read, for all variants.
    report = run_report(replace(shown, read=()), view.findings)
    run, opening = report.view, report.opening
    assert opening is not None
    grounds = [f"The rest of this page, and all after “{first.title}”, shows {run.name}. {run.verdict}"]
    view = replace(view, outcome=view.outcome or run.outcome, reasons=[*dict.fromkeys([*view.reasons, *run.reasons])])
    return Report(view, [first, *report.sections], report.case, replace(opening, kind=kind, grounds=grounds))


def tolerances_report(
    result: ToleranceResult, leading: Sequence[Section] = (), view: View | None = None, kind: str = ""
) -> Report:
    """A study that ends in these lives gives its own `view` for the verdict, its `leading` sections, and its `kind`."""
    own = tolerances_view(replace(result, nominal=replace(result.nominal, read=())))
    view = view or own
    findings = ranked([*view.findings, *result.findings])
    report = run_report(result.nominal, findings)
    assert report.opening is not None
    opening = tolerances_opening(result, report.opening, bool(view.reasons))
    nominal = [f"{NOMINAL_PAIR} {each}" for each in report.view.reasons if each not in view.reasons]
    view = replace(view, reasons=[*view.reasons, *nominal], findings=findings)
    scatter = own_section("Tolerances", own, pictures(drawings(result)))
    return Report(view, [*leading, scatter, *report.sections], report.case, replace(opening, kind=kind or opening.kind))
