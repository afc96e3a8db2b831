"""The optimiser against its rivals, and sweeps on more cores and with more variants."""

import tempfile
from collections.abc import Iterator
from dataclasses import replace
from math import inf
from pathlib import Path

import numpy as np

from ltca.case.reading import with_keys
from ltca.case.writing import case_text
from ltca.execution.workers import Workers
from ltca.studies.design.optimize import optimize, side_problems
from ltca.studies.design.search.journal import Journal
from ltca.studies.design.search.side import SideProblem, confirmed, refined, roughly_best
from ltca.studies.design.search.space import TERMS, with_point
from ltca.studies.life.run import run
from ltca.studies.pair.prepare import elastic_teeth
from ltca.support.arrays import Floats
from ltca.support.progress import quiet
from scripts.benchmarks.timing import Measurement, own_cache, whole_process
from validation.pairs import service


def global_best(problem: SideProblem, evaluations: int) -> Floats:
    """Hansen's CMA-ES over the whole range of the terms, restarted with a larger population when it has settled."""
    import cma

    space, best, lowest, population = problem.space, problem.space.start, inf, 16
    bounds = [(space.lowest / space.scale).tolist(), (space.highest / space.scale).tolist()]
    while evaluations > 0:
        options = {"bounds": bounds, "popsize": population, "seed": population, "tolx": 2e-3, "verbose": -9}
        search = cma.CMAEvolutionStrategy(space.start / space.scale, 1.0, options)
        while evaluations > 0 and not search.stop():
            asked = search.ask()
            points = [space.allowed(np.array(each) * space.scale) for each in asked]
            merits = [1e3 if values is None else values.merit for values in problem.values(points)]
            search.tell(asked, merits)
            evaluations -= len(points)
            if min(merits) < lowest:
                best, lowest = points[int(np.argmin(merits))], min(merits)
        population *= 2
    return best


def rival_figures() -> Iterator[Measurement]:
    case = service("normal")
    with tempfile.TemporaryDirectory() as name, own_cache(Path(name)), Workers() as workers:
        found = optimize(case)
        hours = found.best.life.hours
        fixed = {term: [getattr(case.ease_off.drive, term)] * 2 for term in TERMS if "crowning" not in term}
        crowned = optimize(with_keys(case, {"optimize": {"drive": fixed, "coast": fixed}})).best.life.hours
        yield Measurement(
            f"the winner's life of {hours:,.0f} h over the best with crowning alone, {crowned:,.0f} h", hours / crowned
        )

        # The drive flanks limit the life. The rival's winner gets the same finish as ours.
        journal = Journal(None, workers, quiet)
        problem = side_problems(case, journal)["drive"]
        best = found.case.at_resolution("fine")
        checked = replace(problem, teeth={**problem.teeth, "fine": elastic_teeth(best)}, resolutions=("normal", "fine"))
        confirmed(checked, refined(problem, roughly_best(problem)))
        evaluations = 10 * journal.evaluations
        point = global_best(replace(problem, resolutions=("coarse",)), evaluations)
        rival = run(with_point(best, "drive", confirmed(checked, refined(problem, point)))).life.hours
        subject = f"over CMA-ES with {evaluations:,} designs of the drive flanks, {rival:,.0f} h"
        yield Measurement(subject, hours / rival)


def sweep_figures() -> Iterator[Measurement]:
    case = service("coarse")
    with tempfile.TemporaryDirectory() as name:
        path = Path(name) / "case.toml"
        path.write_text(case_text(case), encoding="utf-8")

        def sweep(count: int, workers: int) -> tuple[float, float]:
            values = f"ease_off.drive.twist=-40:40:{count}"
            return whole_process(["compare", str(path), "--sweep", values, "--workers", str(workers), "--json"])

        sweep(2, 1)
        (few, small), (many, large), (alone, _) = sweep(100, 2), sweep(1000, 2), sweep(1000, 1)
    subject = f"1,000 variants at `coarse`: {alone:.0f} s on one core over {many:.0f} s on two"
    yield Measurement(subject, alone / many)
    yield Measurement(f"time per variant, over that of 100 variants in {few:.0f} s", many / few / 10)
    yield Measurement(f"memory of all processes, {large:.2f} GB, over that of 100 variants", large / small)
