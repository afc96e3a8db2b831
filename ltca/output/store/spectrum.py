"""The files of a load spectrum."""

from collections.abc import Mapping, Sequence
from dataclasses import astuple
from os import PathLike
from pathlib import Path

import numpy as np

from ltca.case.reading import CaseSource, as_case
from ltca.loads.classing import SpectrumStep
from ltca.loads.cycle_tally import RainflowCounts
from ltca.loads.spectrum import Spectrum
from ltca.output.views.spectrum import spectrum_view
from ltca.studies.life.run import RunResult
from ltca.studies.life.spectrum import runs_by_method
from ltca.support.files import write_together


def save_spectrum_report(found: Spectrum, folder: str | PathLike[str], case: CaseSource | None = None) -> None:
    """Write the figures, the rainflow matrices and report.html. With a case, that is run under the spectrum first."""
    save_spectrum(found, {} if case is None else runs_by_method(as_case(case), found), None, Path(folder))


def save_spectrum(found: Spectrum, runs: Mapping[str, RunResult], file: Path | None, figures: Path | None) -> None:
    """`file` gets the steps; or the rainflow matrix, where there are none; or as .json the whole summary."""
    matrices = matrix_csvs(found.rainflow) if found.rainflow else {}
    if figures is not None:
        from ltca.output.figures.charts import pictures
        from ltca.output.figures.spectrum import spectrum_charts
        from ltca.output.report.page import report_html
        from ltca.output.report.spectrum import spectrum_report
        from ltca.output.store.run import REPORT

        files = pictures(spectrum_charts(found, runs.get(found.method)))
        write_together(figures, matrices | files | {REPORT: report_html(spectrum_report(found, runs, files))})
    if file is not None:
        table = steps_csv(found.steps) if found.steps else matrices["range-mean.csv"]
        content = spectrum_view(found, runs).json().encode() if file.suffix.lower() == ".json" else table
        write_together(file.parent, {file.name: content})


def _csv(rows: Sequence[Sequence[str | float]]) -> bytes:
    return "".join(",".join(c if isinstance(c, str) else f"{c:.12g}" for c in row) + "\n" for row in rows).encode()


def steps_csv(steps: Sequence[SpectrumStep]) -> bytes:
    return _csv(
        [["torque [Nm]", "speed [rpm]", "hours", "cycles", "reversals"], *(astuple(each)[:5] for each in steps)]
    )


def matrix_csvs(counts: RainflowCounts) -> dict[str, bytes]:
    """Each class stands at its middle."""
    half = counts.range_borders[0] / 2
    ranges, levels = counts.range_borders - half, counts.level_borders - half
    return {
        f"{name}.csv": _csv([[f"{name.replace('-', '/')} [Nm]", *levels], *np.column_stack([rows, matrix]).tolist()])
        for name, rows, matrix in (("range-mean", ranges, counts.range_mean), ("from-to", levels, counts.from_to))
    }
