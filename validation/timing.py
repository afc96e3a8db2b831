"""How the benchmark measures."""

import os
import subprocess
import sys
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from statistics import median

# The command, followed by its own peak memory, where the system tells it.
_MEASURED_RUN = """
import atexit, sys
from ltca.cli.app import program
if sys.platform != "win32":
    import resource
    unit = 1 if sys.platform == "darwin" else 1024
    atexit.register(lambda: print(resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * unit / 1e9))
else:
    atexit.register(print, "nan")
program()
"""


@dataclass(frozen=True)
class Measurement:
    subject: str
    value: float
    goal: float
    at_least: bool = False

    def cells(self) -> list[str]:
        met = self.value >= self.goal if self.at_least else self.value <= self.goal
        goal = f"{'at least' if self.at_least else 'under'} {self.goal:,g}"
        value = f"{self.value:,.0f}" if self.value >= 100 else f"{self.value:.3g}"
        return [self.subject, value, goal, "met" if met else "**missed**"]


def seconds(action: Callable[[], object], repeats: int = 1) -> float:
    """The median wall time."""
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        action()
        times.append(time.perf_counter() - start)
    return median(times)


def whole_process(arguments: list[str], cache: Path | None = None) -> tuple[float, float]:
    """Seconds and GB of an `ltca` command."""
    environment = dict(os.environ)
    if cache is not None:
        environment |= {"LTCA_CACHE": str(cache), "NUMBA_CACHE_DIR": str(cache)}
    start = time.perf_counter()
    done = subprocess.run(
        [sys.executable, "-c", _MEASURED_RUN, *arguments], env=environment, capture_output=True, check=True
    )
    return time.perf_counter() - start, float(done.stdout.split()[-1])
