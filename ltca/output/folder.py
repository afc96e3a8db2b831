"""The files of a job, written into a folder."""

from os import PathLike
from pathlib import Path

from ltca.output.figures import run_figures, tca_figures
from ltca.output.results_file import results_bytes
from ltca.output.sheet import png
from ltca.output.summary import as_json, run_summary, tca_summary
from ltca.studies.run import RunResult
from ltca.studies.tca import TcaResult
from ltca.support.files import write_together


def save_results(result: RunResult, folder: str | PathLike[str]) -> None:
    """Write results.h5, the maps and summary.json."""
    files = {f"{name}.png": png(figure) for name, figure in run_figures(result).items()}
    files |= {"results.h5": results_bytes(result), "summary.json": as_json(run_summary(result)).encode()}
    write_together(Path(folder), files)


def save_tca(result: TcaResult, folder: str | PathLike[str]) -> None:
    """Write the maps and tca.json."""
    files = {f"{name}.png": png(figure) for name, figure in tca_figures(result).items()}
    write_together(Path(folder), files | {"tca.json": as_json(tca_summary(result)).encode()})
