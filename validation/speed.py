"""Measure time and memory, and write them into docs/speed.md."""

import argparse
import os
import platform
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path
from statistics import median

from ltca.case.models import Case
from ltca.case.writing import case_text
from ltca.loads.steps import load_steps
from ltca.studies.prepare import prepare
from ltca.studies.solve import solve_steps
from ltca.support.kernels import core_count
from validation.manual import markdown_table, replace_part
from validation.pairs import changed, service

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


def _whole_process(case: Case, folder: Path) -> tuple[float, float]:
    """Seconds and GB of `ltca run`, with the cache in `folder`."""
    (folder / "case.toml").write_text(case_text(case), encoding="utf-8")
    command = [sys.executable, "-c", _MEASURED_RUN, "run", str(folder / "case.toml"), "-o", str(folder / "out")]
    environment = {key: value for key, value in os.environ.items() if key != "NUMBA_CACHE_DIR"}
    start = time.perf_counter()
    done = subprocess.run(command, env=environment | {"LTCA_CACHE": str(folder)}, capture_output=True, check=True)
    return time.perf_counter() - start, float(done.stdout.split()[-1])


def _run(resolution: str, slower: float, memory: float) -> Iterator[Measurement]:
    case = service(resolution)
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        duration, gigabytes = _whole_process(case, folder)
        yield Measurement("first run, with compilation, s", duration, 90 * slower)
        yield Measurement("its memory, GB", gigabytes, memory)
        drive = case.ease_off.drive.model_dump()
        variants = [changed(case, ease_off={"drive": drive | {"twist": 5.0 + i}}) for i in range(5)]
        duration = median(_whole_process(variant, folder)[0] for variant in variants)
        yield Measurement("new ease-off on a cached blank, whole process, s", duration, 5 * slower)
        os.environ["LTCA_CACHE"] = name
        pair, steps = prepare(case), load_steps(case)
        del os.environ["LTCA_CACHE"]
        yield Measurement("one load step, s", seconds(lambda: solve_steps(pair, steps), 7) / len(steps), 0.2 * slower)


PARTS: dict[str, tuple[str, Callable[[], Iterator[Measurement]]]] = {
    "normal": ("The 8/53 in service", lambda: _run("normal", 1, 3)),
    "fine": ("The same at `fine`", lambda: _run("fine", 10, 12)),
}


def _hardware() -> str:
    info = Path("/proc/cpuinfo")
    lines = info.read_text().splitlines() if info.exists() else []
    name = next((line.split(":")[1].strip() for line in lines if line.startswith("model name")), platform.processor())
    return (
        f"{core_count()} cores of {name or platform.machine()}, {platform.system()}, Python {platform.python_version()}"
    )


def main() -> None:
    parser = argparse.ArgumentParser("scripts/benchmark", description=__doc__)
    parser.add_argument("parts", nargs="*", help=f"any of {', '.join(PARTS)}; default: normal")
    names = parser.parse_args().parts or ["normal"]
    if unknown := set(names) - set(PARTS):
        parser.error(f"there is no part {unknown.pop()!r}; see --help")
    for name in names:
        title, measure = PARTS[name]
        table = markdown_table(["quantity", "measured", "goal", "result"], [each.cells() for each in measure()])
        text = f"## {title}\n\n`python3 scripts/benchmark {name}` on {_hardware()}.\n\n{table}"
        print(text, end="\n\n", flush=True)
        replace_part("speed.md", name, text)


if __name__ == "__main__":
    main()
