"""Variants of a case, side by side."""

from collections.abc import Sequence
from dataclasses import dataclass

from ltca.case.models import Case
from ltca.case.reading import case_from_dict
from ltca.case.variants import with_value
from ltca.studies.prepare import Progress, quiet
from ltca.studies.run import RunResult, run
from ltca.support.errors import ConvergenceError, InputError, at_place

MOST_VARIANTS = 200


@dataclass(frozen=True)
class Variant:
    """It has a result, or the error that prevented one."""

    name: str
    result: RunResult | None
    error: InputError | ConvergenceError | None = None


@dataclass(frozen=True)
class Sweep:
    key: str
    values: tuple[float | int | str | bool, ...]


@dataclass(frozen=True)
class Comparison:
    variants: tuple[Variant, ...]
    sweep: Sweep | None = None
    warnings: tuple[str, ...] = ()

    @property
    def results(self) -> list[RunResult]:
        return [variant.result for variant in self.variants if variant.result is not None]


def compare(cases: Sequence[Case], progress: Progress = quiet) -> Comparison:
    """Run each case. One that fails is reported with its cause, and does not stop the others."""
    _check_count(len(cases))
    variants = [_variant(case, f"Variant {i} of {len(cases)}", progress) for i, case in enumerate(cases, 1)]
    settings = {(case.load, case.displacement, case.spectrum, case.life) for case in cases}
    unequal = "The variants differ in their loads, displacements or [life], so their lives differ for that reason too."
    return Comparison(tuple(variants), None, (unequal,) * (len(settings) > 1))


def sweep(case: Case, key: str, values: Sequence[float | int | str | bool], progress: Progress = quiet) -> Comparison:
    """Compare the case with each of `values` for one key, such as "ease_off.drive.twist"."""
    _check_count(len(values))
    tables, cases = case.model_dump(exclude_unset=True), []
    for value in values:
        with at_place(f"{key} = {value}"):
            cases.append(case_from_dict(with_value(tables, key, value) | {"name": f"{key} = {value}"[-200:]}))
    return Comparison(compare(cases, progress).variants, Sweep(key, tuple(values)))


def _check_count(count: int) -> None:
    if not 1 <= count <= MOST_VARIANTS:
        raise InputError(f"There are {count} variants. Give 1 to {MOST_VARIANTS}.")


def _variant(case: Case, label: str, progress: Progress) -> Variant:
    try:
        return Variant(case.name, run(case, lambda text: progress(f"{label}: {text}")))
    except (InputError, ConvergenceError) as error:
        return Variant(case.name, None, error)
