"""A Wöhler curve from a table of tests."""

from dataclasses import dataclass, replace
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np

from ltca.case.fitting import FitOptions
from ltca.case.grades import Part
from ltca.case.materials import Material
from ltca.case.models import Case
from ltca.case.reading import CaseSource, as_case, checked
from ltca.fatigue.fit import USUAL_STEEL, WoehlerFit, check_flags, fit_woehler
from ltca.fatigue.reliability import PROBABILITIES
from ltca.fatigue.woehler import WoehlerCurve
from ltca.readers.choice import Found, Wanted, candidates, every_column, listed, required, unit_factor
from ltca.readers.fatigue_tests import CYCLES, MOST_TESTS, failed_by_cycles, outcome_column, outcomes, specimens
from ltca.readers.tables.sheet import Sheet, open_sheet, simulation_notes
from ltca.readers.units import factor_of
from ltca.studies.life.judging.edges import outweighs_flank
from ltca.studies.life.materials import PULSATOR_KNEE
from ltca.studies.rig.life_tests import check_pinions, failed_parts
from ltca.studies.rig.nominal import jaw_stress, rig_stresses
from ltca.studies.rig.stress import pulsator_stress, rig_contacts
from ltca.support.arrays import Flags, Floats
from ltca.support.errors import InputError, at_place
from ltca.support.progress import Progress, quiet
from ltca.support.readings import FileReading
from ltca.support.shown import Shown
from ltca.support.spellings import Quantity

_LOADS: dict[Quantity, Wanted] = {
    "stress": Wanted(
        "load", r"stress|spannung|pressure|pressung|sigma|σ|^s ?a?$|^load|^last$|amplitude|level", ("stress",)
    ),
    "force": Wanted("load", r"force|kraft|^f ?n?$", ("force",)),
    "torque": Wanted("load", r"torq|moment", ("torque",)),
}
_PRESSURE = Wanted("load", r"pressure|pressung|(sigma|σ) ?h")
_USUAL_UNITS = {"force": "N", "torque": "N·m"}
# Of 269 pulsator campaigns 248 had their knee at or below this, and none of 14 on running gears (Bonaiti et al. 2024).
_EARLY_KNEE = 5e5


@dataclass(frozen=True)
class FitResult(Shown):
    """`stress` is in MPa, unless `unit` names another, and holds the pulsator factor."""

    name: str
    columns: dict[str, str]  # that load and cycles were read from
    options: FitOptions
    case: Case | None
    part: Part | None
    unit: str
    loads: Floats  # as the table has them
    stress: Floats
    cycles: Floats
    failed: Flags
    fit: WoehlerFit
    warnings: tuple[str, ...]
    read: tuple[FileReading, ...] = ()
    pulsator: bool = False  # whether the tests are known to be a pulsator's

    @property
    def probabilities(self) -> list[float]:
        """Of the curves that are shown."""
        return sorted({*PROBABILITIES, 0.9, self.options.probability})

    @property
    def material(self) -> Material:
        """It lends what the tests do not give."""
        return self.case.material_of(self.options.member) if self.case else USUAL_STEEL

    def curve(self, probability: float) -> WoehlerCurve:
        return self.fit.curve(probability, self.material, self.part or "root")

    def has_limit(self, probability: float) -> bool:
        return self.fit.endurance_limit is not None and (probability == 0.5 or self.fit.scatter_stress is not None)


def fit(
    tests: str | PathLike[str], case: CaseSource | None = None, progress: Progress = quiet, **options: Any
) -> FitResult:
    """With a `case`, a pulsator's force or a rig's torque becomes the stress in its pair."""
    case = None if case is None else as_case(case)
    path, chosen, notes = Path(tests), checked(FitOptions, options), list[str]()
    with at_place(path):
        sheet = open_sheet(path, chosen, MOST_TESTS)
        counted = required([sheet.table], CYCLES, chosen.cycles)
        cycles, bounds = sheet.cycles(counted, chosen.cycles_unit)
        if said := outcome_column(sheet, chosen.outcome, cycles, chosen):
            failed = np.array(outcomes(sheet, said, cycles, bounds, chosen)) & (cycles < (chosen.cycle_limit or np.inf))
        else:
            failed = failed_by_cycles(sheet, cycles, bounds, chosen.cycle_limit)
        quantity, found = _load_column(sheet, counted, chosen, case is not None)
        loads = sheet.numbers(found, positive=quantity != "torque")
        part = chosen.part or _usual_part(quantity, found, chosen)
        check_flags(np.abs(loads), cycles, failed)
        failed = _of_part(failed, failed_parts(sheet, said), part, notes)
        unit, chosen = chosen.load_unit or found.column.unit, _settled(chosen, case, quantity)
        if quantity == "stress" and factor_of(unit, "stress"):
            stress, unit = loads * unit_factor(found, "stress", "MPa", chosen.load_unit, "load-unit"), "MPa"
        elif quantity == "stress":
            stress = loads
            found.take(unit)
        elif case is None:
            stress, unit = np.abs(loads), unit or _USUAL_UNITS[quantity]
            found.take(unit)
            notes.append(f"The curve is in {unit}. Give --case to turn the {quantity} into stress.")
        else:
            if quantity == "torque":
                check_pinions(found)
                check_pinions(counted)
            scaled = loads * unit_factor(found, quantity, _USUAL_UNITS[quantity], chosen.load_unit, "load-unit")
            stress, unit = _stresses(case, quantity, scaled, part == "flank", chosen, progress, notes), "MPa"
            cycles = cycles * (case.pinion.teeth / case.member(chosen.member).teeth if quantity == "torque" else 1)
        if chosen.pulsator or (quantity == "force" and case is not None):
            stress = stress * chosen.pulsator_factor
            notes.append(
                f"The pulsator's stresses are multiplied by {chosen.pulsator_factor:g}, so that the limit stands for "
                "running gears."
            )
        if stress.min() <= 0:
            raise sheet.fault(int(stress.argmin()), found, "a test without load tells nothing. Remove the row.")
        counts = specimens(sheet)
        loads, stress, cycles = (each.repeat(counts) for each in (loads, stress, cycles))
        failed = failed.repeat(counts)
        progress("Fitting")
        curve = fit_woehler(stress, cycles, failed, chosen.distribution, chosen.knee, chosen.confidence)
    pulsator = chosen.pulsator or (quantity == "force" and part == "root")
    warnings = (*simulation_notes([path]), *sheet.account.warnings, *notes, *curve.warnings)
    reading = sheet.account.reading("life tests", failures=int(failed.sum()), run_outs=int((~failed).sum()))
    return FitResult(
        path.name,
        {"load": str(found.column), "cycles": str(counted.column)},
        chosen,
        case,
        part,
        unit,
        loads,
        stress,
        cycles,
        failed,
        curve,
        (*warnings, *_knee_notes(curve, part, pulsator), *_origin_notes(chosen, part, case)),
        (reading,),
        pulsator,
    )


def _settled(chosen: FitOptions, case: Case | None, quantity: Quantity) -> FitOptions:
    """With the kind of the test gears and the measure of stress, where the case tells them."""
    if case is None or quantity == "stress":
        if chosen.stress == "local" and (case is not None or quantity != "stress"):
            raise InputError(
                "--stress local turns a force or a torque into stress. Give --case, and name such a column with --load."
            )
        implied = "cylindrical" if case and case.cylindrical else None
        return chosen.model_copy(update={"test_gears": chosen.test_gears or implied})
    kind = "bevel" if case.cylindrical is None else "cylindrical"
    if chosen.test_gears not in (None, kind):
        raise InputError(f"--test-gears: the case is a {kind} pair. Leave the flag out, or give the test gears' case.")
    stress = chosen.stress or ("local" if kind == "bevel" else "nominal")
    return chosen.model_copy(update={"test_gears": kind, "stress": stress})


def _knee_notes(curve: WoehlerFit, part: Part | None, pulsator: bool) -> list[str]:
    if pulsator:
        return [f"The curve's {PULSATOR_KNEE}"]
    if part == "root" and (curve.knee_cycles or np.inf) <= _EARLY_KNEE:
        return ["So early a knee is usual for a pulsator, not for running gears. If it was one, give --pulsator."]
    return []


def _origin_notes(chosen: FitOptions, part: Part | None, case: Case | None) -> list[str]:
    notes = []
    if chosen.stress == "nominal" and case is not None and not case.is_plastic:
        notes.append("The curve is in the standard's nominal stress. For use with `ltca run`, give --stress local.")
    if chosen.test_gears == "cylindrical" and part == "flank":
        notes.append("This flank curve comes from cylindrical test gears. On a hypoid, ltca lowers it by Z_Hyp.")
    return notes


def _of_part(failed: Flags, modes: list[str | None], part: Part | None, notes: list[str]) -> Flags:
    """A test that another part ended is a run-out for this one."""
    others = failed & [mode is not None and (not mode.endswith(part) if part else mode == "other") for mode in modes]
    if not others.any() or (part is None and others.sum() == failed.sum()):
        return failed
    notes.append(f"{others.sum()} tests ended by another kind of damage, and count as run-outs.")
    return np.asarray(failed & ~others)


def _usual_part(quantity: Quantity, found: Found, chosen: FitOptions) -> Part | None:
    if quantity == "force" or chosen.pulsator:
        return "root"
    return "flank" if quantity == "torque" or _PRESSURE.is_named(found.column) else None


def _load_column(sheet: Sheet, cycles: Found, chosen: FitOptions, has_case: bool) -> tuple[Quantity, Found]:
    def quantity_of(found: Found) -> Quantity:
        unit = chosen.load_unit or found.column.unit
        by_unit = (quantity for quantity in _LOADS if factor_of(unit, quantity))
        return next(by_unit, None) or next(
            (q for q in ("force", "torque") if _LOADS[q].is_named(found.column)), "stress"
        )

    if chosen.load is not None:
        found = required([sheet.table], _LOADS["stress"], chosen.load)
        return quantity_of(found), found
    # A unit tells more than a name. With a case, the rig's own load comes before a stress that another model gave.
    columns = [each for each in every_column([sheet.table]) if each != cycles]
    kinds = list(_LOADS.values())[:: -1 if has_case else 1]
    by_unit = ([each for each in candidates(columns, kind) if kind.has_unit(each.column)] for kind in kinds)
    fitting = next(filter(None, by_unit), None) or [each for kind in kinds for each in candidates(columns, kind)]
    if len(fitting) != 1:
        raise InputError(
            f"has no single stress, force or torque among {listed(fitting or columns)}. Name one with --load."
        )
    return quantity_of(fitting[0]), replace(fitting[0], role="load")


def _stresses(
    case: Case,
    quantity: Quantity,
    loads: Floats,
    on_flank: bool,
    chosen: FitOptions,
    progress: Progress,
    notes: list[str],
) -> Floats:
    if quantity == "force":
        if chosen.jaw_height is None or on_flank:
            raise InputError(
                "a pulsator tests the root, and needs --jaw-height: where the jaw bears, from -1 to 1 at the tip."
            )
        span = chosen.jaw_from, chosen.jaw_to
        if chosen.stress == "nominal":
            if case.cylindrical is None:
                raise InputError("--stress: ISO 10300 has no nominal stress under a pulsator's jaw. Take local.")
            if span != (-1, 1):
                raise InputError(
                    "--jaw-from: DIN 3990 knows only a jaw that spans the face. Leave it and --jaw-to out, or give "
                    "--stress local."
                )
            return loads * jaw_stress(case, chosen.member, chosen.jaw_height)
        return loads * pulsator_stress(case, chosen.member, chosen.side, chosen.jaw_height, span, progress)
    if chosen.stress == "nominal":
        return rig_stresses(case, loads, on_flank, chosen.member, notes)
    rig = rig_contacts(case, loads.tolist(), progress)
    notes += rig.warnings
    if on_flank and outweighs_flank(list(rig.contacts.values())):
        notes.append(
            "The curve is in terms of the pressure inside the edges. If the pits began at an edge, it is too low."
        )
    members = (rig.contacts[torque].member(chosen.member) for torque in loads.tolist())
    return np.array([(member.pressure if on_flank else member.root_stress).max() for member in members])
