"""A result as a few lines of text, and as HTML for a notebook."""

from textwrap import shorten

from ltca.output.notebook.viewing import view_of
from ltca.output.report.page import template
from ltca.support.text import printable

_LONGEST_TEXT, _MOST_ROWS = 220, 60


def as_text(result: object) -> str:
    """Its verdict with the first reason, and the gravest warning."""
    view = view_of(result)
    lines = [": ".join(filter(None, [type(result).__name__, view.name])), view.verdict]
    if view.reasons:
        lines.append(_first("Reason", len(view.reasons), view.reasons[0]))
    if view.findings:
        lines.append(_first("Warning", len(view.findings), f"({view.findings[0].severity}) {view.findings[0].text}"))
    return "\n  ".join(printable(" ".join(line.split())) for line in lines if line)


def _first(kind: str, count: int, text: str) -> str:
    return f"{kind}{f' 1 of {count}' * (count > 1)}: {shorten(text, _LONGEST_TEXT, placeholder=' …')}"


def as_html(result: object) -> str:
    page = template("ltca.output.notebook", "result.html")
    return page.render(kind=type(result).__name__, view=view_of(result), most_rows=_MOST_ROWS)
