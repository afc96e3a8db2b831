"""`ltca tolerances`"""

from pathlib import Path
from typing import Annotated

import typer

import ltca
from ltca.cli import terminal
from ltca.output import store, views
from ltca.support.errors import at_place
from ltca.support.files import check_writable


def tolerances(
    context: typer.Context,
    case_file: terminal.CaseFile,
    output: Annotated[
        Path | None,
        typer.Option("--output", "-o", metavar="DIR", help="For report.html, the plot and tolerances.json."),
    ] = None,
    samples: Annotated[int | None, terminal.option("N", "Of pairs; 128 by default.")] = None,
    seed: Annotated[int | None, terminal.option("N", "Of their errors.")] = None,
    scheduler: terminal.Scheduler = None,
    workers: terminal.WorkerCount = None,
    as_json: terminal.AsJson = False,
    check: Annotated[bool, typer.Option("--check", help="Exit with 1 unless nine pairs in ten meet the life.")] = False,
) -> None:
    """Compute the life under errors of assembly and flank form."""
    from ltca.case.reading import with_keys

    own = {"case_file", "output", "scheduler", "workers", "as_json", "check"}
    case = with_keys(ltca.load_case(case_file), {"tolerances": terminal.given(context, own)})
    if output is not None:
        check_writable(output)
    with terminal.progress() as progress, at_place(case_file):
        result = ltca.tolerances(case, progress, scheduler=scheduler, workers=workers)
    if output is not None:
        store.save_tolerances(result, output)
    terminal.show(views.tolerances_view(result), as_json, terminal.report_note(output), check)
