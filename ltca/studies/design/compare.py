"""Variants of a case, side by side."""

import json
import zlib
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from math import isfinite
from os import PathLike
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from ltca.case.models import Case
from ltca.case.reading import CaseSource, as_case, with_values
from ltca.case.variants import SweepValue, check_count, key_parts
from ltca.execution.workers import Workers
from ltca.fatigue.life import Life
from ltca.studies.life.run import RunResult, run_on
from ltca.studies.life.step_figures import worst_figures
from ltca.studies.life.summary import run_summary
from ltca.studies.pair.inputs import Inputs
from ltca.studies.pair.prepare import ElasticTeeth, blank_key, elastic_teeth
from ltca.support.errors import Failure, InputError, at_place, outcome_of
from ltca.support.progress import Progress, quiet
from ltca.support.readings import AboutFiles, FileReading, distinct
from ltca.support.shown import Shown
from ltca.support.summaries import Json

# Of more variants, so many keep their fields. The others keep their summary.
MOST_KEPT = 24


@dataclass(frozen=True)
class Variant(Shown):
    """It has a summary, or the error that prevented one. `result` is kept for up to 24 variants, evenly spread."""

    name: str
    packed_summary: bytes = b""  # thousands are held at once
    result: RunResult | None = None
    error: Failure | None = None
    read: tuple[FileReading, ...] = ()
    life: Life | None = None
    worst: dict[str, Any] = field(default_factory=dict)  # of the steps' figures, by their keys

    @property
    def summary_json(self) -> str:
        return zlib.decompress(self.packed_summary).decode() if self.packed_summary else ""

    @property
    def summary(self) -> Json:
        """What `ltca run --json` prints; or `name` and `error`."""
        summary: Json = (
            json.loads(self.summary_json) if self.error is None else {"name": self.name, "error": str(self.error)}
        )
        return summary


@dataclass(frozen=True)
class Sweep:
    key: str
    values: tuple[SweepValue, ...]


@dataclass(frozen=True)
class Comparison(Shown):
    variants: tuple[Variant, ...]
    sweep: Sweep | None = None
    warnings: tuple[str, ...] = ()

    @property
    def read(self) -> tuple[FileReading, ...]:
        return distinct(each for variant in self.variants for each in variant.read)

    @property
    def lives(self) -> dict[int, Life]:
        """Of the variants with a result, by their numbers from 1."""
        return {number: each.life for number, each in enumerate(self.variants, 1) if each.life is not None}

    @property
    def results(self) -> list[RunResult]:
        return [variant.result for variant in self.variants if variant.result is not None]


class _Job(NamedTuple):
    case: Case
    about_files: AboutFiles
    keep: bool


def compare(
    cases: Sequence[CaseSource],
    progress: Progress = quiet,
    *,
    scheduler: str | None = None,
    workers: int | None = None,
) -> Comparison:
    """Run each case or case file. One that fails is reported with its cause, and does not stop the others."""
    if isinstance(cases, Case | str | PathLike):
        raise InputError('cases: is a single case. Give a list, as in ["a.toml", "b.toml"].')
    check_count(len(cases))
    read = [outcome_of(as_case, each) for each in cases]
    names = [
        case.name if isinstance(case, Case) else Path(str(each)).stem for case, each in zip(read, cases, strict=True)
    ]
    settings = {
        (case.load, case.start_up, case.displacement, case.mounting, case.spectrum, case.life)
        for case in read
        if isinstance(case, Case)
    }
    unequal = "The variants differ in their loads, displacements, [mounting] or [life], which their lives show too."
    variants = _variants(names, read, Workers(scheduler, workers), progress)
    return Comparison(variants, None, (unequal,) * (len(settings) > 1))


def sweep(
    case: CaseSource,
    key: str,
    values: Sequence[SweepValue],
    progress: Progress = quiet,
    *,
    scheduler: str | None = None,
    workers: int | None = None,
) -> Comparison:
    """Compare the case with each of `values` for one key, such as "ease_off.drive.twist"."""
    case = as_case(case)
    check_count(len(values))
    key_parts(key)  # A key that is too long is refused before it gets into the names.
    values = [value.item() if isinstance(value, np.generic) else value for value in values]
    names = [f"{key} = {value}"[-200:] for value in values]

    def changed(name: str, value: SweepValue) -> Case:
        with at_place(name):
            new = with_values(case, {key: value, "name": name})
        # The variants share the tables that stay.
        return case.model_copy(update={table: each for table, each in new if each != getattr(case, table)})

    cases = [outcome_of(changed, name, value) for name, value in zip(names, values, strict=True)]
    if isinstance(cases[0], Exception) and not any(isinstance(each, Case) for each in cases):
        raise cases[0]
    return Comparison(
        _variants(names, cases, Workers(scheduler, workers), progress),
        Sweep(key, tuple(str(v) if isinstance(v, float) and not isfinite(v) else v for v in values)),
    )


def _variants(
    names: list[str], cases: Sequence[Case | Failure], workers: Workers, progress: Progress
) -> tuple[Variant, ...]:
    kept, inputs = set(np.linspace(0, len(cases) - 1, MOST_KEPT).round().astype(int).tolist()), Inputs()
    done: dict[int, Variant] = {}
    jobs, blanks = {}, defaultdict(list)

    def record(index: int, outcome: Variant | Failure) -> None:
        done[index] = outcome if isinstance(outcome, Variant) else Variant(names[index], error=outcome)
        progress(f"Variant {len(done)} of {len(cases)}")

    with workers:
        for index, case in enumerate(cases):
            whole = outcome_of(inputs.read_into, case) if isinstance(case, Case) else case
            if isinstance(whole, Exception):
                record(index, whole)
            else:
                jobs[index] = _Job(*whole, index in kept)
                blanks[blank_key(whole[0])].append(index)
        alone = [group[0] for group in blanks.values() if len(group) == 1]
        for group in [*(group for group in blanks.values() if len(group) > 1), alone]:
            shared = None if group is alone else outcome_of(elastic_teeth, jobs[group[0]].case, progress)
            work = [jobs[index] for index in group]
            outcomes = [shared] * len(group) if isinstance(shared, Exception) else workers.map(_solved, shared, work)
            for index, outcome in zip(group, outcomes, strict=True):
                record(index, outcome)
    solved = [index for index in sorted(done) if done[index].error is None]
    if solved and not any(done[index].result for index in solved):
        done[solved[0]] = _solved(None, jobs[solved[0]]._replace(keep=True))
    return tuple(done[index] for index in range(len(cases)))


def _solved(shared: ElasticTeeth | None, job: _Job) -> Variant:
    result = run_on(job.case, job.about_files, shared=shared, with_unloaded=job.keep)
    return variant_of(result, job.case.name, job.keep)


def variant_of(result: RunResult, name: str, keep: bool = True) -> Variant:
    summary = zlib.compress(json.dumps(run_summary(result), allow_nan=False).encode())
    return Variant(name, summary, result if keep else None, None, result.read, result.life, worst_figures(result.loads))
