"""A report's parts, and their HTML."""

import base64
import re
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from functools import cache

import jinja2
from markupsafe import Markup, escape

from ltca import __version__
from ltca.case.models import Case
from ltca.output.report.first_page import Opening, first_page
from ltca.output.views.inputs import input_tables
from ltca.output.views.view import TextTable, View
from ltca.support.text import printable

# So many characters of a table fit across an A4 page, and so many rows are kept on one page.
_PAGE_WIDTH, _MOST_ROWS_TOGETHER = 110, 30
_LONGEST_UNBROKEN = 24
_INPUTS = "These are all values of the case, with the defaults that hold where it gives none."


@dataclass(frozen=True)
class Section:
    title: str
    pictures: Sequence[bytes] = ()  # PNG
    tables: Sequence[TextTable] = ()
    points: Sequence[str] = ()  # paragraphs, which come first


@dataclass(frozen=True)
class Report:
    view: View  # its tables stand in the sections
    sections: Sequence[Section]
    case: Case | None
    opening: Opening | None = None  # a mere sheet of values has no first page of its own


@cache
def template(package: str = "ltca.output.report", name: str = "report.html") -> jinja2.Template:
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader(package, "."),
        autoescape=True,
        trim_blocks=True,
        finalize=lambda value: printable(value) if type(value) is str and not value.isprintable() else value,
    )
    environment.filters["base64"] = lambda content: base64.b64encode(content).decode()
    environment.filters |= {"prose": _prose, "column_styles": _column_styles, "table_style": _table_style}
    return environment.get_template(name, globals={"version": __version__})


def report_html(report: Report) -> bytes:
    inputs = [Section("Inputs", tables=input_tables(report.case), points=[_INPUTS])] if report.case else []
    first = report.opening and first_page(report.view, report.opening)
    return template().render(**vars(report), first=first, inputs=inputs, date=date.today()).encode(errors="replace")


def _prose(text: str) -> Markup:
    return Markup(re.sub("`(ltca [^`]*)`", r"<code>\1</code>", str(escape(printable(text)))))


def _columns(table: TextTable) -> list[list[str]]:
    return [[row[index] for row in table.rows if row[index:]] for index in range(len(table.headings))]


def _column_styles(table: TextTable) -> list[str]:
    """Numbers stand to the right and stay whole. Words stand to the left, and only long ones may break."""
    return [
        "long"
        if any(len(cell) > _LONGEST_UNBROKEN for cell in column)
        else "number"
        if index and any(re.fullmatch(r"[-+>\d][-+\d.,e/ %*]*", cell) for cell in column)
        else "word"
        for index, column in enumerate(_columns(table))
    ]


def _table_style(table: TextTable) -> str:
    """A browser would shrink the whole document for one table that is too wide."""
    words = ([*column, *heading.split()] for heading, column in zip(table.headings, _columns(table), strict=True))
    width = sum(min(max(map(len, each), default=0), _LONGEST_UNBROKEN) + 2 for each in words)
    style = f"font-size: {100 * _PAGE_WIDTH // width}%;" if width > _PAGE_WIDTH else ""
    return style + "break-inside: auto;" * (len(table.rows) > _MOST_ROWS_TOGETHER)
