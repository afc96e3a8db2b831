"""Runs CalculiX, and reads its results."""

import os
import re
import shutil
import subprocess
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from ltca.support.arrays import Floats, Integers
from validation.evidence import MissingReferenceError

_LAST_CORRECTION = 1.0  # per cent of the displacement


@dataclass(frozen=True)
class Solved:
    displacement: Floats  # (nodes, 3)
    stress: Floats  # (nodes, 3, 3)
    printed: str  # the .dat file
    seconds: float
    iterations: int
    version: str

    def largest_principal(self, nodes: Integers) -> float:
        return float(np.linalg.eigvalsh(self.stress[nodes]).max())


def solve(deck: str, folder: Path | None = None) -> Solved:
    """It takes as many cores as OMP_NUM_THREADS says, or one. A `folder` keeps its files for another call."""
    program = shutil.which("ccx")
    if program is None:
        raise MissingReferenceError("CalculiX is not installed. On Debian or Ubuntu: apt-get install calculix-ccx")
    with tempfile.TemporaryDirectory() as scratch:
        folder = folder or Path(scratch)
        folder.mkdir(parents=True, exist_ok=True)
        source, timing = folder / "model.inp", folder / "seconds"
        if not (timing.exists() and source.read_text() == deck):
            timing.unlink(missing_ok=True)
            source.write_text(deck)
            start = time.perf_counter()
            with (folder / "model.log").open("w") as file:
                subprocess.run([program, "model"], cwd=folder, stdout=file, env={"OMP_NUM_THREADS": "1", **os.environ})
            timing.write_text(f"{time.perf_counter() - start:.1f}")
        return _results_in(folder, float(timing.read_text()))


def _results_in(folder: Path, seconds: float) -> Solved:
    log = (folder / "model.log").read_text()
    if "Job finished" not in log or "*ERROR" in log:
        raise RuntimeError(f"CalculiX failed:\n{log[-2000:]}")
    corrections = (folder / "model.cvg").read_text().split("\n")[5:-1] if "contact spring" in log else []
    if corrections and float(corrections[-1].split()[6]) > _LAST_CORRECTION:
        raise RuntimeError(f"CalculiX stopped before the contact had settled:\n{corrections[-1]}")
    fields = (folder / "model.frd").read_text()
    xx, yy, zz, xy, yz, zx = _nodal(fields, "STRESS", 6).T
    stress = np.array([[xx, xy, zx], [xy, yy, yz], [zx, yz, zz]]).transpose(2, 0, 1)
    version = re.findall(r"Version ([\d.]+)", log)[0]
    printed = (folder / "model.dat").read_text()
    return Solved(_nodal(fields, "DISP", 3), stress, printed, seconds, log.count(" iteration "), version)


def _nodal(fields: str, name: str, count: int) -> Floats:
    """The last block of this name in a .frd file, whose columns have a fixed width."""
    block = fields[fields.rindex(f" -4  {name}") :]
    lines = [line for line in block[: block.index("\n -3")].splitlines() if line.startswith(" -1")]
    return np.array([[float(line[13 + 12 * i : 25 + 12 * i]) for i in range(count)] for line in lines])
