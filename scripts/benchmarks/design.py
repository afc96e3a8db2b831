"""`ltca design` against the best plain ease-off, and from three requirements. The designs stay in results/designs."""

import json
import shutil
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import ltca
from ltca.case.examples import example_file
from ltca.studies.design.search.space import TERMS
from scripts.benchmarks.timing import Measurement, whole_process
from validation.evidence import ROOT

REQUIREMENTS = {
    "industrial": "--torque 600 --ratio 2.8 --speed 1480 --hours 25000 --application-factor 1.25",
    "axle": "--torque 900 --ratio 3.7 --speed 1500 --hours 1000 --offset 30 --coast-torque 500 --method completing",
    "gear-motor": "--torque 5 --ratio 5 --speed 1400 --hours 10000",
}


def _designed(name: str, arguments: list[str]) -> tuple[float, dict[str, Any], Path]:
    """Minutes, the summary, and the case."""
    folder = ROOT / "results" / "designs" / name
    shutil.rmtree(folder, ignore_errors=True)
    seconds, _ = whole_process(["design", *arguments, "-o", str(folder)])
    return seconds / 60, json.loads((folder / "design.json").read_text(encoding="utf-8")), folder / "design.toml"


def _best_plain_hours() -> float:
    """The five terms alone, with no limit but theirs, and as if a machine could cut any of them."""
    values: dict[str, Any] = {"optimize.max_edge_pressure": 1e6, "optimize.max_flash_temperature": 1e6}
    for key in (f"{side}.{term}" for side in ("drive", "coast") for term in TERMS if "relief" in term):
        held = 0.3 if key.endswith("extent") else 0.0
        values |= {f"ease_off.{key}": held, f"optimize.{key}": [held, held]}
    case = ltca.with_values(ltca.example("hypoid-8-53-tolerances"), values | {"optimize.check_resolution": "normal"})
    scatter = ltca.optimize(case).scatter
    assert scatter is not None
    return scatter[1].tenth_percentile


def design_figures() -> Iterator[Measurement]:
    minutes, found, path = _designed("hypoid-8-53", [str(example_file("hypoid-8-53-service"))])
    hours, fine = found["tenth_percentile"], ltca.run(ltca.with_values(path, {"solver.resolution": "fine"}))
    yield Measurement("`ltca design` on the 8/53 in service: minutes", minutes)
    yield Measurement(f"its tenth percentile as cut, h. The required 10,000 h are {found['verdict']}", hours)
    yield Measurement("the lower end of that percentile's interval, h", found["least_hours"])
    nominal = found["tolerances"]["nominal"]
    yield Measurement(f"its nominal life at `fine`, over the {nominal:,.0f} h at `normal`", fine.life.hours / nominal)
    plain = _best_plain_hours()
    yield Measurement(f"that percentile over the best of the five plain terms, {plain:,.0f} h", hours / plain)


def requirement_figures() -> Iterator[Measurement]:
    for name, options in REQUIREMENTS.items():
        minutes, found, _ = _designed(name, options.split())
        sizing = found["sizing"]
        yield Measurement(f"{name}, `{options}`: minutes", minutes)
        yield Measurement(f"the lower end of its percentile, h; {found['verdict']}", found["least_hours"])
        yield Measurement(
            f"its wheel of {sizing['diameter']:g} mm, over ISO 10300's", sizing["diameter"] / sizing["iso_diameter"]
        )
