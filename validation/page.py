"""One comparison as a section of docs/validation.md."""

import textwrap

from scripts.manual.pages import markdown_table
from validation.evidence import Comparison, Row

_BRIEF_ROWS = 6
_WIDTH = 120


def _wrapped(text: str, indent: str = "") -> str:
    """Paragraphs are filled to the manual's width. Tables and pictures stay as they are."""
    wrapper = textwrap.TextWrapper(_WIDTH, subsequent_indent=indent, break_long_words=False, break_on_hyphens=False)
    # A figure stays on the line of its per cent sign.
    return "\n\n".join(
        block if block.startswith(("|", "![")) else wrapper.fill(block.replace(" %", "\0%")).replace("\0", " ")
        for block in text.split("\n\n")
    )


def _cells(row: Row, causes: list[str]) -> list[str]:
    unit = "" if row.absolute else " %"
    difference = f"{row.difference:+.2g}" if row.absolute else f"{round(row.difference, 2) + 0.0:+.2f}"
    verdict = "holds" if row.holds else f"**miss** ({causes.index(row.cause) + 1})" if row.cause else "**miss**"
    return [row.subject, f"{row.ours:.6g}", f"{row.theirs:.6g}", difference + unit, f"{row.tolerance:g}{unit}", verdict]


def section(name: str, comparison: Comparison) -> str:
    headings = ["quantity", "ltca", "reference", "difference", "tolerance", "result"]
    ranked = sorted(comparison.rows, key=lambda row: abs(row.difference) / row.tolerance, reverse=True)
    shown = ranked[: _BRIEF_ROWS + sum(not row.holds for row in ranked)] if comparison.brief else ranked
    causes = list(dict.fromkeys(row.cause for row in comparison.rows if row.cause and not row.holds))
    parts = [
        f"## {comparison.title}",
        _wrapped(f"Evidence: {comparison.kind}. {comparison.reference}"),
        _wrapped(f"Tolerance: {comparison.reason}"),
        markdown_table(headings, [_cells(row, causes) for row in comparison.rows if row in shown]),
        "\n".join(_wrapped(f"{number}. {cause}", "   ") for number, cause in enumerate(causes, 1)),
    ]
    if len(shown) < len(comparison.rows):
        parts.append(f"The other {len(comparison.rows) - len(shown)} values hold, and come closer than these.")
    if comparison.figure:
        parts.append(f"![{comparison.title}](figures/{name}.png)")
    return "\n\n".join(filter(None, [*parts, _wrapped(comparison.note)]))
