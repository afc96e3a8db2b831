"""The `ltca` command. Each command imports its calculation when it runs, so that help comes at once."""

import atexit
import gc
import io
import os
import sys
import traceback
from contextlib import suppress
from typing import Annotated, NoReturn

import typer

from ltca import __version__
from ltca.cli import (
    cache,
    compare,
    design,
    example,
    exchange,
    fit,
    geometry,
    optimize,
    rate,
    rig,
    run,
    serve,
    settings,
    size,
    spectrum,
    tca,
    tolerances,
)
from ltca.cli.terminal import complain
from ltca.support.errors import ConvergenceError, InputError

BAD_INPUT, NOT_CONVERGED, BROKE_DOWN = 2, 3, 4

app = typer.Typer(add_completion=False, no_args_is_help=True, pretty_exceptions_enable=False, rich_markup_mode=None)
for command in (
    example.example,
    design.design,
    run.run,
    geometry.geometry,
    tca.tca,
    rate.rate,
    compare.compare,
    optimize.optimize,
    tolerances.tolerances,
    spectrum.spectrum,
    fit.fit,
    rig.rig,
    settings.settings,
    size.size,
    exchange.export,
    serve.serve,
    cache.cache,
):
    app.command()(command)
app.command("import")(exchange.import_model)


def _show_version(wanted: bool) -> None:
    if wanted:
        print(f"ltca {__version__}")
        raise typer.Exit


@app.callback()
def options(
    version: Annotated[bool, typer.Option("--version", callback=_show_version, help="Show the version.")] = False,
) -> None:
    """Loaded tooth contact and fatigue life of bevel and hypoid gears."""


def main(arguments: list[str] | None = None) -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            # A Windows pipe has no Greek letters.
            stream.reconfigure(errors="replace")
    try:
        try:
            app(arguments, prog_name="ltca")
        finally:
            # A closed pipe shows only now, if the output was buffered.
            if sys.stdout is not None:
                sys.stdout.flush()
    except InputError as error:
        _end(BAD_INPUT, f"Error: {error}")
    except ConvergenceError as error:
        _end(
            NOT_CONVERGED,
            f"No result: {error}. Check the torque, ease-off and displacement, or try another resolution.",
        )
    except SystemExit as stop:
        # Typer and rich end with 1 on an EOFError or a closed pipe, but that code is the verdict's.
        if stop.code in (None, 0, BAD_INPUT) or isinstance(stop.__context__, typer.Exit):
            raise
        cause = stop.__context__ or stop
        _end(BROKE_DOWN, _breakdown(cause.__cause__ or cause))
    except Exception as error:
        _end(BROKE_DOWN, _breakdown(error))


def _breakdown(error: BaseException) -> str:
    if isinstance(error, MemoryError):
        return "Error: the memory ran out. Choose a coarser solver.resolution, or fewer --workers."
    if isinstance(error, OSError):
        return f"Error: {error}. Check that the output is still open, and that the disks have room."
    trace = "".join(traceback.format_exception(error))
    return f"{trace}Error: ltca broke down. Report the lines above to its makers, with your input."


def _end(code: int, text: str) -> NoReturn:
    # The code must come through even where the message cannot.
    with suppress(OSError, SystemExit):
        complain(text)
    for stream in filter(None, (sys.stdout, sys.stderr)):
        try:
            stream.flush()
        except OSError:
            # Python would try again as it ends, and then exit with 120.
            os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
    sys.exit(code)


def program() -> None:
    """`main` as a process of its own."""
    # Importing numba and scipy makes objects by the million, and looking through them for garbage takes a second.
    gc.set_threshold(1_000_000)
    codes: list[int] = []
    # Registered first, so it comes after the libraries' own clean-up.
    atexit.register(_leave_at_once, codes)
    # BLAS's idle threads would spin for a tenth of a second, on a core that has other work.
    os.environ.setdefault("OPENBLAS_THREAD_TIMEOUT", "20")
    try:
        main()
    except SystemExit as stop:
        if not isinstance(stop.code, str):
            codes.append(stop.code or 0)
        raise


def _leave_at_once(codes: list[int]) -> None:
    """Python would take every module apart, which takes a tenth of a second or more."""
    if codes:
        for stream in filter(None, (sys.stdout, sys.stderr)):
            with suppress(OSError, ValueError):
                stream.flush()
        os._exit(codes[0])
