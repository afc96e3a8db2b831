"""Reads the manual's examples, and rewrites its generated parts, each between two marks of its own."""

import re
from collections.abc import Sequence
from pathlib import Path

from matplotlib.figure import Figure

from ltca.output.figures.charts import png
from validation.evidence import ROOT

# The longest lines of the manual, in characters.
PROSE_WIDTH, TABLE_WIDTH = 120, 160


def blocks(page: Path) -> list[tuple[str, str]]:
    """The language and the text of each block of code."""
    return re.findall(r"```(\w+)\n(.*?)```", page.read_text(encoding="utf-8"), re.DOTALL)


def save_case(block: str, folder: Path) -> None:
    """A tutorial's case names its file in a comment on its first line."""
    (folder / block.split()[1]).write_text(block, encoding="utf-8")


def markdown_table(headings: Sequence[str], rows: Sequence[Sequence[str]]) -> str:
    return "\n".join(f"| {' | '.join(cells)} |" for cells in (headings, ["---"] * len(headings), *rows))


def replace_part(page: str, name: str, text: str) -> None:
    """A part that the page lacks is added at its end."""
    path, start, end = ROOT / "docs" / page, f"<!-- generated: {name} -->", f"<!-- end: {name} -->"
    content = path.read_text(encoding="utf-8")
    if start not in content:
        content += f"\n{start}{end}\n"
    head, tail = content.split(start)[0], content.split(end)[1]
    path.write_text(f"{head}{start}\n{text}\n{end}{tail}", encoding="utf-8")


def save_figure(name: str, figure: Figure) -> None:
    (ROOT / "docs" / "figures" / f"{name}.png").write_bytes(png(figure))
