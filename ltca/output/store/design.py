"""The files of a design."""

from pathlib import Path

from ltca.case.writing import case_text
from ltca.output.figures.charts import pictures
from ltca.output.figures.named import drawings
from ltca.output.report.page import Section, report_html
from ltca.output.report.settings_sheet import SHEET_NAME, sheet_html
from ltca.output.report.variants import tolerances_report
from ltca.output.store.run import REPORT
from ltca.output.store.studies import Folder
from ltca.output.views.design import design_tables, design_view
from ltca.studies.design.as_cut.result import DesignResult
from ltca.support.files import write_together
from ltca.support.findings import Finding

DESIGN_NAME = "design.toml"


def save_design(result: DesignResult, folder: Folder) -> None:
    """Write design.toml, settings-sheet.html, report.html, the figures and design.json."""
    view = design_view(result)
    own = Section("The design", tables=design_tables(result), points=view.notes)
    # Whoever cuts by the sheet must see that the design falls short.
    warning = [Finding("high", "verdict", view.verdict)] * (result.verdict not in ("met", None))
    files = {
        DESIGN_NAME: case_text(result.case).encode(),
        SHEET_NAME: sheet_html(result.case, result.scatter.nominal.blank, result.sheet, [*warning, *result.findings]),
        REPORT: report_html(tolerances_report(result.scatter, [own], view, "Design")),
        "design.json": view.json().encode(),
    }
    write_together(Path(folder), pictures(drawings(result)) | files)
