"""`ltca compare`"""

from pathlib import Path
from typing import Annotated

import typer

import ltca
from ltca.cli import terminal
from ltca.output import views
from ltca.support.errors import InputError
from ltca.support.files import check_writable


def compare(
    case_files: Annotated[list[Path], typer.Argument(metavar="CASE...", help="The variants; or one case to sweep.")],
    sweep: Annotated[
        str | None,
        terminal.option("KEY=VALUES", "Vary one key, as in ease_off.drive.twist=-20,0,20 or =FIRST:LAST:COUNT."),
    ] = None,
    output: Annotated[
        Path | None, typer.Option("--output", "-o", metavar="DIR", help="For the report, the maps and the tables.")
    ] = None,
    scheduler: terminal.Scheduler = None,
    workers: terminal.WorkerCount = None,
    as_json: terminal.AsJson = False,
    check: Annotated[bool, typer.Option("--check", help="Exit with 1 unless every variant's life is met.")] = False,
) -> None:
    """Set variants side by side."""
    from ltca.case.variants import sweep_values

    if sweep is not None and (len(case_files) > 1 or "=" not in sweep):
        raise InputError("--sweep: takes one case, and a key with its values, as in ease_off.drive.twist=-20,0,20.")
    if output is not None:
        check_writable(output)
    with terminal.progress() as progress:
        if sweep is None:
            found = ltca.compare(case_files, progress, scheduler=scheduler, workers=workers)
        else:
            key, _, values = sweep.partition("=")
            case = ltca.load_case(case_files[0])
            found = ltca.sweep(case, key.strip(), sweep_values(values), progress, scheduler=scheduler, workers=workers)
        if not found.results and (error := found.variants[0].error):
            raise error if str(error).startswith(str(case_files[0])) else type(error)(f"{case_files[0]}: {error}")
        if output is not None:
            ltca.save_comparison(found, output)
    terminal.show(views.comparison_view(found), as_json, terminal.report_note(output))
    if check and not all(each.life and each.life.met for each in found.variants):
        raise typer.Exit(terminal.FALLS_SHORT)
