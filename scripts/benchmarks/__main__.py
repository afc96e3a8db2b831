"""Measure time and memory, and write them into docs/speed.md."""

import argparse
import platform
from collections.abc import Callable, Iterator
from pathlib import Path

from ltca.support.kernels import core_count
from scripts.benchmarks import blank, counting, design, mounting, peers, release, search, service
from scripts.benchmarks.timing import Measurement
from scripts.manual.pages import markdown_table, replace_part

PARTS: dict[str, tuple[str, Callable[[], Iterator[Measurement]]]] = {
    "run": ("A run", release.run_figures),
    "optimize": ("A search", release.search_figures),
    "design": ("A design", design.design_figures),
    "requirements": ("From a requirement", design.requirement_figures),
    "blank": ("The influence coefficients of a new blank", blank.measure),
    "mounting": ("Times as long with a mounting", mounting.measure),
    "counting": ("Load histories", counting.measure),
    "sweep": ("Sweeps", search.sweep_figures),
    "rivals": ("The search against its rivals", search.rival_figures),
    "service": ("The service", service.measure),
    "peers": ("Times as fast as other programs", peers.measure),
}


def _hardware() -> str:
    cores = "one core" if core_count() == 1 else f"{core_count()} cores"
    info = Path("/proc/cpuinfo")
    lines = info.read_text().splitlines() if info.exists() else []
    name = next((line.split(":")[1].strip() for line in lines if line.startswith("model name")), platform.processor())
    return f"{cores} of {name or platform.machine()}, {platform.system()}, Python {platform.python_version()}"


def main() -> None:
    parser = argparse.ArgumentParser("scripts/benchmark", description=__doc__)
    parser.add_argument("parts", nargs="*", help=f"any of {', '.join(PARTS)}; default: run")
    names = parser.parse_args().parts or ["run"]
    if unknown := set(names) - set(PARTS):
        parser.error(f"there is no part {unknown.pop()!r}; see --help")
    for name in names:
        title, measure = PARTS[name]
        rows = [each.cells() for each in measure()]
        timed = ["work", "s", f"release {release.RELEASE}, s", "times as fast"]
        table = markdown_table(timed if len(rows[0]) == len(timed) else ["quantity", "measured"], rows)
        text = f"## {title}\n\n`python3 scripts/benchmark {name}` on {_hardware()}.\n\n{table}"
        print(text, end="\n\n", flush=True)
        replace_part("speed.md", name, text)


if __name__ == "__main__":
    main()
