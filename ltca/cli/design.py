"""`ltca design`"""

from pathlib import Path
from typing import Annotated, Any

import typer

import ltca
from ltca.cli import terminal
from ltca.cli.terminal import option
from ltca.output import store, views
from ltca.support.errors import InputError, at_place

_OWN = {"case_file", "output", "scheduler", "workers", "as_json", "check"}
# The options that stand for keys of the case.
_TABLES = {
    "optimize": (
        "max_transmission_error",
        "min_scuffing_safety",
        "min_efficiency",
        "max_angle_change",
        "evaluations",
        "seed",
    ),
    "machine_limits": ("method",),
}


def design(
    context: typer.Context,
    output: Annotated[
        Path, typer.Option("--output", "-o", metavar="DIR", help="For design.toml. An interrupted search resumes here.")
    ],
    case_file: Annotated[
        Path | None,
        typer.Argument(metavar="[CASE]", help="Or give a requirement.", show_default=False),
    ] = None,
    torque: Annotated[float | None, option("N·m", "The pinion's. This and the next twelve are a requirement.")] = None,
    ratio: Annotated[float | None, option("U", "1 to 10.")] = None,
    speed: Annotated[float | None, option("1/min", "The pinion's.")] = None,
    hours: Annotated[float | None, option("H", "The required life.")] = None,
    offset: Annotated[float | None, option("MM", "Makes the pair a hypoid.")] = None,
    max_offset: Annotated[float | None, option("MM", "Lets the search choose an offset up to this.")] = None,
    coast_torque: Annotated[float | None, option("N·m", "On the coast flanks, without a sign.")] = None,
    coast_share: Annotated[float | None, option("SHARE", "Of the hours, with that torque; 0.1.")] = None,
    spectrum: Annotated[Path | None, option("FILE", "A table of loads or a log, in place of --torque.")] = None,
    application_factor: Annotated[float | None, option("K_A", "Multiplies every torque; 1.")] = None,
    material: Annotated[str | None, option("NAME", "A built-in one; 18CrNiMo7-6.")] = None,
    teeth: Annotated[int | None, option("Z", "The pinion's; by default they are found.")] = None,
    tables: Annotated[Path | None, option("FILE", "More of the case in TOML, such as [lubricant].")] = None,
    method: Annotated[str | None, option("NAME", "completing, five-cut or single-flank.")] = None,
    max_transmission_error: Annotated[float | None, option("µRAD", "Peak to peak, in any load step.")] = None,
    min_scuffing_safety: Annotated[float | None, option("S", "It needs the oil's temperature and limit.")] = None,
    min_efficiency: Annotated[float | None, option("SHARE", "Of the mesh, as in 0.97.")] = None,
    max_angle_change: Annotated[float | None, option("DEG", "Of the flanks as cut, from the blank's; 3.")] = None,
    evaluations: Annotated[int | None, option("N", "The search's length; 500 by default.")] = None,
    seed: Annotated[int | None, option("N", "Of the search's simulated pairs.")] = None,
    scheduler: terminal.Scheduler = None,
    workers: terminal.WorkerCount = None,
    as_json: terminal.AsJson = False,
    check: Annotated[bool, typer.Option("--check", help="Exit with 1 unless the design meets its life.")] = False,
) -> None:
    """Find the machine settings with the longest life, or the smallest pair for a requirement."""
    from ltca.case.reading import case_tables, with_keys
    from ltca.case.variants import merged

    options = terminal.given(context, _OWN)
    found = {table: {key: options.pop(key) for key in keys if key in options} for table, keys in _TABLES.items()}
    keys: dict[str, Any] = {table: own for table, own in found.items() if own}
    if case_file and options:
        name = min(options).replace("_", "-")
        raise InputError(f"--{name}: is part of a requirement, and a case has its own. Give one or the other.")
    if not case_file and not options:
        raise InputError("There is nothing to design. Give a case, or --torque, --ratio, --speed and --hours.")
    terminal.check_output(output / store.DESIGN_NAME, filter(None, [case_file, tables]), (".toml",))
    with terminal.progress() as progress:
        if case_file:
            case = with_keys(ltca.load_case(case_file), keys)
            with at_place(case_file):
                result = ltca.design(case, output, progress, scheduler=scheduler, workers=workers)
        else:
            options["tables"] = merged(case_tables(tables) if tables else {}, keys)
            result = ltca.design_for(folder=output, progress=progress, scheduler=scheduler, workers=workers, **options)
        progress("Writing the results")
        ltca.save_design(result, output)
    terminal.show(views.design_view(result), as_json, f"The case: {output / store.DESIGN_NAME}", check)
