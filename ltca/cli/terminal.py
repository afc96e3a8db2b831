"""What the commands share: their options, and how they print."""

import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from itertools import islice
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer
from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

from ltca.support.errors import InputError, at_place
from ltca.support.files import check_writable
from ltca.support.text import printable

if TYPE_CHECKING:
    from ltca.output.views.view import TextTable, View

CaseFile = Annotated[Path, typer.Argument(metavar="CASE", help="The case file (TOML).", show_default=False)]
AsJson = Annotated[bool, typer.Option("--json", help="Print one JSON object in place of the tables.")]
Sheet = Annotated[str | None, typer.Option(metavar="NAME", help="The workbook's sheet, where it has several.")]
Decimal = Annotated[str | None, typer.Option(metavar=".|,", help="The decimal mark, where that is in doubt.")]
SumRows = Annotated[
    str | None, typer.Option(metavar="skip|use", help="What to do with a row that may be a sum or a mean.")
]
CyclesUnit = Annotated[str | None, typer.Option(metavar="SCALE", help="Such as 1 or 1000, in place of the heading's.")]
FailureWords = Annotated[str | None, typer.Option(metavar="A,B", help="Further outcomes that mean a failure.")]
RunOutWords = Annotated[str | None, typer.Option(metavar="A,B", help="Further outcomes that mean a run-out.")]
Scheduler = Annotated[str | None, typer.Option(metavar="ADDRESS", help="Run on this Dask cluster.")]
WorkerCount = Annotated[
    int | None, typer.Option(metavar="N", help="Processes on this machine; one per core by default.")
]
FALLS_SHORT = 1
_WIDEST = 1000
_VERDICT_STYLES = {"met": "bold green", "not met": "bold red", "not established": "bold yellow", None: "bold"}
_SEVERITY_STYLES = {"high": "red", "medium": "yellow", "low": "dim"}


def option(metavar: str, text: str) -> Any:
    return typer.Option(metavar=metavar, help=text, show_default=False)


def given(context: typer.Context, own: set[str]) -> dict[str, Any]:
    """The options that the user gave, but for the command's `own`."""
    return {key: value for key, value in context.params.items() if key not in own and value is not None}


def check_output(file: Path, inputs: Iterable[Path], suffixes: tuple[str, ...]) -> None:
    if file.suffix.lower() not in suffixes:
        raise InputError(f"{file}: name a file that ends in {' or '.join(suffixes)}.")
    if any(file.resolve() == each.resolve() for each in inputs):
        raise InputError(f"{file}: is also an input, and would be lost. Choose another name.")
    check_writable(file.parent)


def check_tables(files: Iterable[Path], sheet: str | None) -> None:
    """A table past the limits is refused before the solver is loaded, which takes a second."""
    from ltca.case.tables import TableOptions
    from ltca.readers.files import bare_cells

    for file in files:
        with at_place(file):
            list(islice(bare_cells(file, TableOptions(sheet=sheet)).rows, 20))


def check_new_case(file: Path) -> None:
    check_output(file, [], (".toml",))
    if file.exists():
        raise InputError(f"{file}: exists, and may hold your changes. Move it, or choose another name.")


def report_note(folder: Path | None, flag: str = "-o") -> str:
    return f"Report: {folder / 'report.html'}" if folder else f"Add {flag} DIR for the report."


def say(text: str, style: str = "") -> None:
    Console(soft_wrap=True).print(Text(printable(text), style))


def complain(text: str, style: str = "red") -> None:
    Console(stderr=True, soft_wrap=True).print(Text(printable(text), style))


def show(view: "View", as_json: bool, closing: str = "", check: bool = False) -> None:
    """`closing` tells people what was written. With `check`, the command ends unless the verdict is "met"."""
    if as_json:
        print(view.json())
    else:
        say(view.name, "bold")
        for table in view.tables:
            _show_table(table)
        if view.verdict:
            say(f"\n{view.verdict}", _VERDICT_STYLES[view.outcome])
        if lines := [*(f"- {reason}" for reason in view.reasons), *view.notes, *filter(None, [closing])]:
            say("\n" * (not view.verdict) + "\n".join(lines))
    for each in view.findings:
        complain(f"Warning ({each.severity}): {each.text}", _SEVERITY_STYLES[each.severity])
    if check and view.outcome != "met":
        raise typer.Exit(FALLS_SHORT)


def _show_table(shown: "TextTable") -> None:
    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, collapse_padding=True)
    for index, heading in enumerate(shown.headings):
        table.add_column(Text(printable(heading)), justify="right" if index and heading != "name" else "left")
    for row in shown.rows:
        table.add_row(*(Text(printable(cell)) for cell in row))
    say(f"\n{shown.title}", "bold")
    # A narrow terminal may wrap a line, but must never shorten a number.
    Console(width=_WIDEST).print(table)
    if shown.note:
        say(shown.note, "dim")


@contextmanager
def progress() -> Iterator[Callable[[str], None]]:
    """A spinner on a terminal, and plain lines in a log."""
    if sys.stderr.isatty():
        with Console(stderr=True).status("Starting") as status:
            yield lambda text: status.update(Text(printable(text)))
    else:
        yield lambda text: print(printable(text), file=sys.stderr, flush=True)
