"""The smallest pair whose design meets a requirement as cut, under tolerances."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from os import PathLike, fspath
from pathlib import Path
from typing import Any

from ltca.case.reading import case_tables, checked
from ltca.case.requirement import Requirement
from ltca.execution.compiling import compiling_ahead
from ltca.execution.workers import Workers
from ltca.rating.hypoid_sizing import CUTTER_RADII
from ltca.rating.sizing import RATIO_TOLERANCE
from ltca.studies.design.as_cut.design import Draft, Folder, check_designable, check_joints
from ltca.studies.design.as_cut.result import DesignResult, Sizing
from ltca.studies.design.requirement.shape import Shape, best_shape, for_standard, hunting_pairs
from ltca.studies.design.requirement.sizes import SIZES, Bracket, diameter_of, smallest
from ltca.studies.design.search.journal import journal_in
from ltca.studies.life.standard import safety_failures
from ltca.studies.pair.inputs import Inputs
from ltca.studies.rating.rate import rate
from ltca.support.errors import InputError, outcome_of
from ltca.support.findings import Finding, ranked
from ltca.support.progress import Progress, quiet
from ltca.support.readings import AboutFiles

# With one less, it is over 5 % likely that none lies below the tenth percentile.
_FEWEST_SAMPLES = 29


@compiling_ahead()
def design_for(
    torque: float | None = None,
    ratio: float | None = None,
    speed: float | None = None,
    hours: float | None = None,
    *,
    folder: Folder = None,
    progress: Progress = quiet,
    scheduler: str | None = None,
    workers: int | None = None,
    **options: Any,
) -> DesignResult:
    """Find the blank and its settings. The options are those of `ltca design --torque`.

    `tables` has more of the case, such as [lubricant], as nested dictionaries or as the path of a file.
    """
    requirement = requirement_of({"torque": torque, "ratio": ratio, "speed": speed, "hours": hours, **options})
    progress("The blank")
    shape, duty, about_files, start = _blank(requirement)
    rated = _rated_size(shape, duty)
    check_joints(shape.case(duty, diameter_of(rated or start)))
    with Workers(scheduler, workers) as pool:
        journal = journal_in(folder, pool, progress)

        def draft(size: int) -> Draft:
            return Draft.of(shape.case(duty, diameter_of(size)), journal, f"Wheel of {diameter_of(size):g} mm. ")

        start = rated or start
        bracket = Bracket(short=_least_size(shape, duty, start) - 1)
        result, sizing = smallest(draft, lambda each: each.finished(about_files, pool, progress), start, bracket)
    sizing = replace(sizing, iso_diameter=rated and diameter_of(rated))
    return replace(
        result,
        sizing=sizing,
        evaluations=journal.evaluations,
        reused=journal.evaluations - journal.computed,
        findings=ranked([*_findings(requirement, result, sizing), *result.findings]),
    )


def requirement_of(options: Mapping[str, Any]) -> Requirement:
    given = {key: value for key, value in options.items() if value is not None}
    if isinstance(given.get("tables"), str | PathLike):
        given["tables"] = case_tables(Path(given["tables"]))
    if isinstance(given.get("spectrum"), PathLike):
        given["spectrum"] = fspath(given["spectrum"])
    return checked(Requirement, given)


def _blank(requirement: Requirement) -> tuple[Shape, dict[str, Any], AboutFiles, int]:
    """With the case's other tables, into which its files have been read, and a size to start at."""
    any_blank = Shape((17, 47), 0.0).case(requirement.duty, 200.0)
    whole, about_files = Inputs().read_into(any_blank)
    check_designable(whole)
    if not whole.life.has_requirement:
        raise InputError("hours: a log tells no required life. Give the hours that the pair must last.")
    if whole.tolerances.samples < _FEWEST_SAMPLES:
        raise InputError(
            f"tolerances.samples: with so few, the tenth percentile has no lower bound. Give {_FEWEST_SAMPLES} or more."
        )
    duty = {key: table for key, table in requirement.duty.items() if key != "spectrum"}
    duty |= whole.model_dump(include={"load", "life"}, exclude_unset=True)
    pairs = hunting_pairs(requirement, max(load.speed for load in whole.load))
    usual = Shape(
        pairs[0], requirement.offset or requirement.max_offset or 0.0, 0.0 if requirement.max_offset else None
    )
    size = _rated_size(usual, duty)
    if size is None:
        # Another fault may have kept every size from its rating.
        rate(for_standard(usual.case(duty, diameter_of(SIZES[-1]))))
        raise InputError(
            f"torque: no wheel up to {diameter_of(SIZES[-1]):g} mm bears it{' with this offset' * bool(usual.offset)}. "
            "Check the unit, take a stronger material, or split the power."
        )
    return best_shape(usual, pairs, duty, diameter_of(size)), duty, about_files, size


def _rated_size(shape: Shape, duty: Mapping[str, Any]) -> int | None:
    """The smallest whose teeth pass ISO 10300, method C. It steps up, as a large pair can fail by its speed."""

    def holds(size: int) -> bool:
        rating = rate(for_standard(shape.case(duty, diameter_of(size))))
        life = rating.life
        return not (safety_failures(rating.case, rating.loads) or life.overloaded or life.hours < life.required_hours)

    def passes(size: int) -> bool:
        return outcome_of(holds, size) is True

    size = next((each for each in SIZES[::8] if passes(each)), None)
    while size and size - 1 in SIZES and passes(size - 1):
        size -= 1
    return size


def _least_size(shape: Shape, duty: Mapping[str, Any], size: int) -> int:
    """A smaller wheel than some cannot have the offset."""
    while size - 1 in SIZES and not isinstance(outcome_of(shape.case, duty, diameter_of(size - 1)), Exception):
        size -= 1
    return size


def _findings(requirement: Requirement, result: DesignResult, sizing: Sizing) -> Iterator[Finding]:
    case = result.case
    ratio = case.wheel.teeth / case.pinion.teeth
    if abs(miss := round(ratio / requirement.ratio - 1, 3)) > RATIO_TOLERANCE:
        text = f"The tooth numbers have no common factor, so the ratio is {ratio:.3f} and differs by {miss:+.1%}."
        yield Finding("medium", "ratio", f"{text} A pinion with more teeth can come closer.")
    if case.cutter.radius not in CUTTER_RADII:
        text = f"No standard cutter suits this size. The case has a radius of {case.cutter.radius:g} mm."
        yield Finding("medium", "cutter", text)
    if sizing.iso_diameter is None or sizing.diameter < sizing.iso_diameter:
        text = (
            "This pair is smaller than ISO 10300 allows. Its life leaves out pitch errors and dynamic loads, which "
            "weigh most on a small, lightly loaded or fast pair. Cover them with an application factor."
        )
        yield Finding("high", "verdicts_differ", text)
    for each in (each for each in sizing.tried if each.error):
        yield Finding("medium", "search", f"The wheel of {each.diameter:g} mm has no result: {each.error}")
    if result.met and not sizing.is_smallest:
        text = f"The search ended after {len(sizing.tried)} sizes. A smaller pair may meet the requirement too."
        yield Finding("medium", "search", text)
