"""The files of the jobs that always draw charts."""

from dataclasses import replace
from os import PathLike
from pathlib import Path

from ltca.case.writing import case_text
from ltca.output import views
from ltca.output.figures.charts import pictures
from ltca.output.figures.named import drawings
from ltca.output.report.openings import rig_opening
from ltca.output.report.page import Report, report_html
from ltca.output.report.rating import rating_report
from ltca.output.report.settings_sheet import SHEET_NAME, sheet_html
from ltca.output.report.variants import own_section, tolerances_report, variants_report
from ltca.output.store.run import REPORT
from ltca.output.views.comparison import comparison_csv
from ltca.studies.design.compare import Comparison
from ltca.studies.design.optimize import OptimizeResult
from ltca.studies.design.settings import SettingsResult
from ltca.studies.design.tolerances import ToleranceResult
from ltca.studies.pair.geometry import DimensionSheet
from ltca.studies.pair.tca import TcaResult
from ltca.studies.rating.cylindrical import CylindricalRating
from ltca.studies.rating.rate import RatingResult
from ltca.studies.rig.campaign import RigResult
from ltca.support.files import write_together

Folder = str | PathLike[str]
BEST_NAME, CLOSEST_NAME = "optimized.toml", "closest.toml"


def save_dimension_sheet(sheet: DimensionSheet, folder: Folder) -> None:
    """Write blanks.png, dimensions.html and geometry.json."""
    view, files = views.geometry_view(sheet), pictures(drawings(sheet))
    sections = [own_section("Dimensions", view, files)]
    report = Report(replace(view, verdict="Dimension sheet"), sections, sheet.case)
    # Not report.html, which may be a run's in the same folder.
    files["dimensions.html"] = report_html(report)
    write_together(Path(folder), files | {"geometry.json": view.json().encode()})


def save_tca(result: TcaResult, folder: Folder) -> None:
    """Write the maps, the transmission error and tca.json."""
    files = pictures(drawings(result))
    write_together(Path(folder), files | {"tca.json": views.tca_view(result).json().encode()})


def save_rating(result: RatingResult | CylindricalRating, folder: Folder, step: int | None = None) -> None:
    """Write report.html and rating.json. The report lists the factors of this `step`, or else of the least safe one."""
    report = rating_report(result, step)
    write_together(Path(folder), {REPORT: report_html(report), "rating.json": report.view.json().encode()})


def save_rig(result: RigResult, folder: Folder) -> None:
    """Write the figures, report.html and rig.json."""
    view, files = views.rig_view(result), pictures(drawn := drawings(result))
    section = own_section("Prediction against the rig", view, files, drawn)
    files[REPORT] = report_html(Report(view, [section], result.case, rig_opening(result)))
    write_together(Path(folder), files | {"rig.json": view.json().encode()})


def save_comparison(comparison: Comparison, folder: Folder) -> None:
    """Write the maps, a sweep's plot, report.html, compare.csv and compare.json."""
    view = replace(views.comparison_view(comparison), name=f"{len(comparison.variants)} variants side by side")
    files = pictures(drawn := drawings(comparison))
    shown = max(comparison.results, key=lambda each: (not each.life.overloaded, each.life.hours))
    first = own_section("The variants", view, files, drawn)
    files[REPORT] = report_html(variants_report("Comparison of variants", view, first, shown))
    files |= {"compare.csv": comparison_csv(comparison), "compare.json": view.json().encode()}
    write_together(Path(folder), files)


def save_optimization(result: OptimizeResult, folder: Folder) -> None:
    """Write optimized.toml, the maps, report.html and optimize.json.

    Where limits are broken, the case is closest.toml."""
    view, files = views.optimization_view(result), pictures(drawn := drawings(result))
    files |= {f"trade-off-{n}.toml": case_text(each.case).encode() for n, each in enumerate(result.trade_off, 1)}
    files[CLOSEST_NAME if result.broken else BEST_NAME] = case_text(result.case).encode()
    first = own_section("Start and best", view, files, drawn)
    files[REPORT] = report_html(variants_report("Search for the best ease-off", view, first, result.best))
    write_together(Path(folder), files | {"optimize.json": view.json().encode()})
    if not result.broken:
        (Path(folder) / CLOSEST_NAME).unlink(missing_ok=True)


def save_tolerances(result: ToleranceResult, folder: Folder) -> None:
    """Write the plot, report.html and tolerances.json."""
    files = pictures(drawings(result)) | {REPORT: report_html(tolerances_report(result))}
    write_together(Path(folder), files | {"tolerances.json": views.tolerances_view(result).json().encode()})


def save_settings(result: SettingsResult, folder: Folder) -> None:
    """Write settings.toml, settings-sheet.html, the map of what remains and settings.json."""
    files = {"settings.toml": case_text(result.case).encode(), **pictures(drawings(result))}
    files[SHEET_NAME] = sheet_html(result.case, result.blank, result.sheet, result.findings)
    write_together(Path(folder), files | {"settings.json": views.settings_view(result).json().encode()})
