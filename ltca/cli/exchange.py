"""`ltca export` and `ltca import`"""

from pathlib import Path
from typing import Annotated

import typer

import ltca
from ltca.cli import terminal
from ltca.output import views
from ltca.support.errors import at_place
from ltca.support.files import write_together


def export(
    source: Annotated[Path, typer.Argument(metavar="CASE|RESULTS", help="A case, results.h5, or its folder.")],
    output: Annotated[
        Path,
        typer.Option(
            "--output",
            "-o",
            metavar="FILE",
            help="Ends in .step, .stp, .stl, .vtu, .csv, .inp, .rexs, .rexsj or .toml.",
        ),
    ],
    member: Annotated[str | None, terminal.option("pinion|wheel", "Only this member (.step, .stl, .csv).")] = None,
    side: Annotated[str | None, terminal.option("drive|coast", "Only this flank side (.csv).")] = None,
    step: Annotated[int | None, terminal.option("N", "The load step (.vtu, .inp, .csv).")] = None,
    grid: Annotated[str | None, terminal.option("5x9", "The nominal grid for the measuring machine (.csv).")] = None,
    as_json: terminal.AsJson = False,
) -> None:
    """Write solids, fields, a finite-element model or REXS for other programs."""
    from ltca.exchange.export import SUFFIXES

    terminal.check_output(output, [source], SUFFIXES)
    is_result = source.is_dir() or source.suffix.lower() in (".h5", ".hdf5")
    read = ltca.load_results(source) if is_result else ltca.load_case(source)
    with terminal.progress() as progress, at_place(source):
        warnings = ltca.export(read, output, member=member, side=side, step=step, grid=grid, progress=progress)
    terminal.show(views.written_view(output, warnings, getattr(read, "findings", ())), as_json)


def import_model(
    model: Annotated[Path, typer.Argument(metavar="REXS", help="A .rexs, .rexsj or .rexsz file.")],
    output: Annotated[Path, typer.Option("--output", "-o", metavar="FILE", help="The case to write (.toml).")],
    stage: Annotated[int | None, terminal.option("ID", "The bevel stage, where there are several.")] = None,
    take: Annotated[
        str | None,
        terminal.option("displacements|mounting", "Which of the two, where the model has both. Default: the first."),
    ] = None,
    as_json: terminal.AsJson = False,
) -> None:
    """Turn a bevel stage of a REXS model into a case."""
    from ltca.case.writing import case_text

    terminal.check_new_case(output)
    found = ltca.read_rexs(model, stage, take)
    write_together(output.parent, {output.name: case_text(found.case).encode()})
    view = views.written_view(output, found.warnings, read=found.read, missing=found.missing, ignored=found.ignored)
    terminal.show(view, as_json)
