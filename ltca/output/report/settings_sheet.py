"""The settings sheet as a page to print."""

from collections.abc import Mapping, Sequence

from ltca.case.models import Case, Role
from ltca.geometry.blank import Blank
from ltca.geometry.settings.sheet import MemberSheet
from ltca.output.report.page import Report, Section, report_html
from ltca.output.views.settings_sheet import SIGNS, member_tables
from ltca.output.views.view import View
from ltca.support.findings import Finding

SHEET_NAME = "settings-sheet.html"


def sheet_html(case: Case, blank: Blank, sheet: Mapping[Role, MemberSheet], findings: Sequence[Finding]) -> bytes:
    sections = [
        Section(role.capitalize(), tables=member_tables(case, blank, role, each)) for role, each in sheet.items()
    ]
    view = View(case.name, str, (), findings, "Settings sheet")
    return report_html(Report(view, [*sections, Section("Signs", points=SIGNS)], case))
