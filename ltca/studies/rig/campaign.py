"""Predictions, held against what a rig found."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from os import PathLike
from pathlib import Path
from typing import Any, TypeVar

import numpy as np

from ltca.case.models import Case
from ltca.case.reading import CaseSource, as_case, checked
from ltca.case.tables import LifeTestOptions
from ltca.contact.edges import EdgeName
from ltca.fatigue.calibration import LEAST_FAILURES, Spread, left_out, spread_of
from ltca.fatigue.damage import MODES, Mode
from ltca.fatigue.life import EDGE_LIMITED
from ltca.fatigue.verdict import error_remedy
from ltca.rating.iso10300.load_factors import RESONANCE, resonance_speed
from ltca.readers.tables.sheet import Sheet, open_sheet, simulation_notes
from ltca.studies.life.judging.contact import LARGE_ERROR
from ltca.studies.life.judging.edges import ignored_edges
from ltca.studies.life.run import assess
from ltca.studies.rig.deflection import Deflection, deflection_findings, deflections
from ltca.studies.rig.life_tests import RigTest, read_rig_tests
from ltca.studies.rig.measurements import ErrorCurve, Gauge, PatternLimits, error_curves, gauges, pattern_limits
from ltca.studies.rig.stress import RigContacts, rig_contacts
from ltca.support.errors import InputError, at_place
from ltca.support.findings import Finding, WithFindings, as_findings, ranked
from ltca.support.progress import Progress, quiet
from ltca.support.readings import FileReading

File = str | PathLike[str]
Item = TypeVar("Item")
MOST_RIG_ROWS, MOST_MEASURED_ROWS = 1000, 200_000


@dataclass(frozen=True)
class Prediction:
    """With the median Wöhler curves, and the case's allowable damage sums."""

    test: RigTest
    cycles: float
    mode: Mode | None
    position: tuple[float, float]
    damage: dict[Mode, float]  # at the test's end
    overloaded: bool
    cycles_without_edges: float
    edge: EdgeName | None  # where an edge does most of the damage at `position`
    numerical_error: float | None  # relative, of `cycles`

    @property
    def observed(self) -> float:
        return float(self.test.cycles.sum())

    @property
    def failed_part(self) -> str | None:
        """The flank or the root. A failure that names no mode is taken to be the predicted one."""
        part = (self.test.mode or self.mode or "").rpartition("_")[2]
        return part if self.test.failed and part in ("flank", "root") else None

    @property
    def is_unexplained(self) -> bool:
        return not self.damage_of(self.failed_part) if self.failed_part else self.test.failed and self.mode is None

    def damage_of(self, part: str) -> float:
        """Of the member that failed there, or else the higher one."""
        said = self.test.mode if self.failed_part == part else None
        return max(value for mode, value in self.damage.items() if mode.endswith(said or part))


@dataclass(frozen=True)
class Calibration:
    """The damage sum at failure. Its median is the allowable sum that the tests propose."""

    damage: Spread
    # Observed over predicted life, where each test is predicted from the others; None where they are too few.
    left_out: Spread | None
    inside_band: float | None  # the share of those failures in the band from 10 % to 90 %


@dataclass(frozen=True)
class RigResult(WithFindings):
    name: str
    case: Case
    predictions: tuple[Prediction, ...] = ()
    life_ratio: Spread | None = None  # observed over predicted
    calibrations: dict[str, Calibration] = field(default_factory=dict)
    gauges: tuple[Gauge, ...] = ()
    transmission_errors: tuple[ErrorCurve, ...] = ()
    patterns: tuple[PatternLimits, ...] = ()
    read: tuple[FileReading, ...] = ()
    deflections: tuple[Deflection, ...] = ()


def rig(
    case: CaseSource,
    tests: File | None = None,
    *,
    strain: File | None = None,
    transmission_error: File | None = None,
    pattern: File | None = None,
    deflection: File | None = None,
    speed: float | None = None,
    cycle_limit: float | None = None,
    sheet: str | None = None,
    decimal: str | None = None,
    progress: Progress = quiet,
    **options: Any,
) -> RigResult:
    """Life `tests`, and the other things that a rig measures, beside the prediction for the case's pair.

    The further options are those by which `fit` reads its table, such as `failure_words`.
    """
    case = as_case(case)
    paths = [Path(each) for each in (tests, strain, transmission_error, pattern, deflection) if each is not None]
    if not paths:
        raise InputError(
            "There is nothing to compare. Give a table of tests, --strain, --transmission-error, --pattern or "
            "--deflection."
        )
    if not 0 < (1 if speed is None else speed) <= 1e6:
        raise InputError("--speed takes a number above 0.")
    options |= {"cycle_limit": cycle_limit, "sheet": sheet, "decimal": decimal}
    chosen, notes, read = checked(LifeTestOptions, options), list[str](), list[FileReading]()
    result = RigResult(", ".join(path.name for path in paths), case)
    findings = as_findings("high", "simulated", simulation_notes(paths))
    if tests is not None:
        with at_place(tests):
            table = open_sheet(Path(tests), chosen, MOST_RIG_ROWS)
            found = read_rig_tests(table, speed, chosen)
            contacts = rig_contacts(case, [torque for test in found for torque in test.torque.tolist()], progress)
        failures, hours = sum(test.failed for test in found), sum((t.cycles / t.speed).sum() for t in found) / 60
        figures = {"failures": failures, "run_outs": len(found) - failures, "hours": float(hours)}
        read += [table.account.reading("life tests", **figures), *contacts.read]
        notes += table.account.warnings
        progress("Calibrating")
        result = _judged(replace(result, predictions=tuple(_predicted(contacts, test) for test in found)), notes)
        findings += [*_about_lives(contacts, result.predictions), *contacts.findings]

    def measured(
        file: File | None, content: str, compare: Callable[[Case, Sheet, Progress, list[str]], tuple[Item, ...]]
    ) -> tuple[Item, ...]:
        if file is None:
            return ()
        with at_place(file):
            table = open_sheet(Path(file), chosen, MOST_MEASURED_ROWS)
            compared = compare(case, table, progress, notes)
        read.append(table.account.reading(content))
        notes.extend(table.account.warnings)
        return compared

    result = replace(
        result,
        gauges=measured(strain, "strain gauges", gauges),
        transmission_errors=measured(transmission_error, "transmission error", error_curves),
        patterns=measured(pattern, "pattern limits", pattern_limits),
        deflections=measured(deflection, "a deflection test", deflections),
        read=tuple(read),
    )
    findings += deflection_findings(case, result.deflections)
    # The measurements' notes repeat what the tests' contacts have said.
    said = {each.text for each in findings}
    findings += as_findings("medium", "rig", (text for text in notes if text not in said))
    return replace(result, findings=ranked(findings))


def _about_lives(contacts: RigContacts, predictions: Sequence[Prediction]) -> list[Finding]:
    case, findings = contacts.pair.case, []
    if case.life.edges == "ignored":
        findings.append(ignored_edges(list(contacts.contacts.values())))
    if names := [each.test.name for each in predictions if each.cycles < EDGE_LIMITED * each.cycles_without_edges]:
        text = (
            f"A loaded edge limits the predicted life of these tests: {', '.join(names):.200}. Real edges may run in, "
            "so a damage sum from these tests can be far too high for a design whose edges are free."
        )
        findings.append(Finding("high", "edge_limits_life", text))
    if names := [each.test.name for each in predictions if (each.numerical_error or 0) > LARGE_ERROR]:
        text = (
            f"The predicted life of these tests has a numerical error over {LARGE_ERROR:.0%}: {', '.join(names):.200}."
        )
        findings.append(Finding("medium", "numerical_error", f"{text} {error_remedy(case)}"))
    resonance = resonance_speed(contacts.pair.teeth.blank)
    if names := [each.test.name for each in predictions if each.test.speed.max() > RESONANCE[0] * resonance]:
        text = (
            f"These tests ran near or above the mesh's resonance, and are predicted as static: {', '.join(names):.200}."
        )
        findings.append(Finding("high", "resonance", text))
    return findings


def _predicted(contacts: RigContacts, test: RigTest) -> Prediction:
    case, blocks = contacts.pair.case, np.column_stack([test.torque, test.speed, test.cycles]).tolist()
    median = case.with_life(failure_probability=0.5)
    steps = [
        replace(contacts.steps[torque], speed=speed, hours=cycles / speed / 60) for torque, speed, cycles in blocks
    ]
    damage, life = assess(median, contacts.pair.teeth.blank, steps, [contacts.contacts[step.torque] for step in steps])
    per_hour = float(test.cycles.sum()) / life.required_hours
    position = damage[life.limited_by or "pinion_flank"].position
    return Prediction(
        test,
        life.hours * per_hour,
        life.limited_by,
        position,
        {mode: damage[mode].worst for mode in MODES},
        life.overloaded,
        life.hours_without_edges * per_hour,
        life.limiting_edge,
        life.numerical_error,
    )


def _judged(result: RigResult, notes: list[str]) -> RigResult:
    predictions, calibrations = result.predictions, {}
    for part in ("flank", "root"):
        sums = np.array([each.damage_of(part) for each in predictions])
        failed = np.array([each.failed_part == part for each in predictions])
        if (spread := spread_of(sums, failed)) is not None:
            others = left_out(sums, failed)
            judged = (spread_of(others[0], failed), float(others[1][failed].mean())) if others else (None, None)
            calibrations[part] = Calibration(spread, *judged)
        elif failed.any():
            notes.append(f"The {part} has fewer than {LEAST_FAILURES} failures, too few to calibrate its damage sum.")
    remarks = {
        "failed without any predicted damage, and cannot be counted": [
            each for each in predictions if each.is_unexplained
        ],
        "passed a static limit, where the Wöhler curve does not hold": [
            each for each in predictions if each.overloaded
        ],
        "named no mode, and are taken to have failed as predicted": [
            each for each in predictions if each.test.failed and not each.test.mode
        ],
        "failed in a way that is not predicted, and count as stopped early": [
            each for each in predictions if each.test.mode == "other"
        ],
    }
    notes += [
        f"These tests {text}: {', '.join(each.test.name for each in own):.200}." for text, own in remarks.items() if own
    ]
    ratios = np.array([each.observed / each.cycles for each in predictions])
    life_ratio = spread_of(ratios, np.array([each.failed_part is not None for each in predictions]))
    return replace(result, life_ratio=life_ratio, calibrations=calibrations)
