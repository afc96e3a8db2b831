"""`ltca spectrum`"""

from pathlib import Path
from typing import Annotated

import typer

import ltca
from ltca.cli import terminal
from ltca.cli.terminal import option
from ltca.output import store, views
from ltca.support.errors import InputError, at_place
from ltca.support.files import check_writable

_OWN_OPTIONS = {"files", "weight", "output", "figures", "case_file", "as_json"}


def spectrum(
    context: typer.Context,
    files: Annotated[list[Path], typer.Argument(metavar="HISTORY...", help="Logged histories, or ready-made tables.")],
    output: Annotated[
        Path | None, typer.Option("--output", "-o", metavar="FILE", help="The steps as CSV, or all as .json.")
    ] = None,
    figures: Annotated[Path | None, option("DIR", "For report.html, the figures and the rainflow matrices.")] = None,
    case_file: Annotated[
        Path | None, typer.Option("--case", metavar="CASE", help="Compute this pair's life under it.")
    ] = None,
    method: Annotated[str | None, option("revolutions|rainflow", "How to count; by revolutions unless told.")] = None,
    torque: Annotated[str | None, option("NAME", "The torque's channel, by name or number.")] = None,
    speed: Annotated[str | None, option("NAME", "The speed's channel.")] = None,
    time: Annotated[str | None, option("NAME", "The time's channel.")] = None,
    angle: Annotated[str | None, option("NAME", "An encoder's channel, in place of a speed.")] = None,
    angle_unit: Annotated[str | None, option("deg|rad|rev", "The encoder's unit, in place of the file's.")] = None,
    pulses: Annotated[float | None, option("N", "The encoder counts this many pulses per revolution.")] = None,
    angle_wrap: Annotated[float | None, option("X", "The encoder starts again after this much; 0 for never.")] = None,
    torque_unit: Annotated[str | None, option("UNIT", "Such as Nm, kNm or lbf-ft, in place of the file's.")] = None,
    speed_unit: Annotated[str | None, option("UNIT", "Such as rpm, 1/s, rad/s or km/h.")] = None,
    time_unit: Annotated[str | None, option("UNIT", "Such as s, ms or h.")] = None,
    torque_factor: Annotated[float | None, option("X", "Multiplies the torque; -1 swaps drive and coast.")] = None,
    ratio: Annotated[float | None, option("X", "The pinion's speed over that of the measured shaft.")] = None,
    speed_ratio: Annotated[float | None, option("X", "The same for the speed alone.")] = None,
    tyre_radius: Annotated[float | None, option("MM", "The speed is a vehicle's, on this tyre.")] = None,
    constant_speed: Annotated[float | None, option("RPM", "In place of a speed channel.")] = None,
    sample_rate: Annotated[float | None, option("HZ", "In place of a time channel.")] = None,
    start: Annotated[float | None, option("S", "Leave out the time before this.")] = None,
    end: Annotated[float | None, option("S", "Leave out the time after this.")] = None,
    longest_gap: Annotated[float | None, option("S", "A longer step in time is not counted; ten usual steps.")] = None,
    weight: Annotated[list[float] | None, option("X", "How often a file counts; give one for each.")] = None,
    hours: Annotated[float | None, option("H", "Scale the spectrum to this time.")] = None,
    revolutions: Annotated[float | None, option("N", "The pinion's total, where no speed tells it.")] = None,
    gate: Annotated[float | None, option("NM", "A swing of no more than this is no cycle.")] = None,
    residue: Annotated[str | None, option("half|repeated", "How rainflow counts what stays open.")] = None,
    classes: Annotated[int | None, option("N", "Equal classes of torque, or of rainflow's range.")] = None,
    class_width: Annotated[float | None, option("NM", "Their width, in place of their number.")] = None,
    kind: Annotated[str | None, option("history|table", "What the rows are, where that is in doubt.")] = None,
    cycles_unit: terminal.CyclesUnit = None,
    sum_rows: terminal.SumRows = None,
    date_order: Annotated[str | None, option("dmy|mdy|ymd", "Of dates such as 01/02/2024.")] = None,
    sheet: terminal.Sheet = None,
    decimal: terminal.Decimal = None,
    as_json: terminal.AsJson = False,
) -> None:
    """Make a load spectrum from logged torque and speed."""
    terminal.check_tables(files, sheet)

    from ltca.case.reading import checked
    from ltca.case.spectrum import SpectrumSettings
    from ltca.studies.life.spectrum import runs_by_method, spectrum_for

    if weight and len(weight) != len(files):
        raise InputError(f"--weight: there are {len(files)} files and {len(weight)} weights. Give one for each file.")
    if output is not None:
        terminal.check_output(output, files, (".csv", ".txt", ".json"))
    if figures is not None:
        check_writable(figures)
    options = terminal.given(context, _OWN_OPTIONS)
    weighted = [
        {"file": str(file), "weight": each} for file, each in zip(files, weight or [1.0] * len(files), strict=True)
    ]
    case = ltca.load_case(case_file) if case_file else None
    with terminal.progress() as progress:
        progress("Counting")
        found, runs = spectrum_for(checked(SpectrumSettings, {"files": weighted, **options}), case), {}
        if case is not None:
            with at_place(case_file):
                runs = runs_by_method(case, found, progress)
        store.save_spectrum(found, runs, output, figures)
    terminal.show(views.spectrum_view(found, runs), as_json, terminal.report_note(figures, "--figures"))
