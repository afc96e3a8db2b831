"""The load steps of a case, as they enter the life."""

from collections.abc import Sequence
from dataclasses import dataclass

from ltca.case.models import Case, Displacement, Load, Side
from ltca.loads.displacements import displacement_at, highest_tabled_torque
from ltca.loads.start_ups import start_up_loads
from ltca.support.errors import InputError
from ltca.support.findings import Finding
from ltca.support.text import listed
from ltca.support.units import Hours, Ratio, Speed, Torque

_MOST_NAMED = 8


@dataclass(frozen=True)
class LoadStep:
    """Torque and speed are the pinion's. The torque is the case's, without `load_factor`."""

    torque: Torque
    speed: Speed
    hours: Hours
    reversals: Ratio
    displacement: Displacement
    start_up: int | None = None  # the number of the [[start_up]] that it stands for

    @property
    def flank(self) -> Side:
        return "coast" if self.torque < 0 else "drive"

    @property
    def revolutions(self) -> float:
        return 60 * self.speed * self.hours

    def place(self, number: int) -> str:
        """In the case file, for the step with this number from 1."""
        return f"start_up[{self.start_up}]" if self.start_up else f"load[{number}]"


def all_loads(case: Case) -> list[Load]:
    """What each of the `load_steps` is made from."""
    return [*case.load, *(load for _, load in start_up_loads(case))]


def load_steps(case: Case) -> tuple[LoadStep, ...]:
    """The steps with their displacements, scaled to the required hours; and after them those of the start-ups."""
    if not case.load:
        raise InputError(
            "load: there are no loads. Add a [[load]] table with torque, speed and hours, or a [spectrum]."
        )
    total = sum(load.hours for load in case.load)
    if total < 1e-12:
        raise InputError("load.hours: the steps last no time. Give at least one of them its hours.")
    if case.start_up and not case.life.has_requirement:
        raise InputError("start_up.count: is for the required life, and a log sets none. Give life.required_hours.")

    def step(load: Load, scale: float, start_up: int | None = None) -> LoadStep:
        moved = load.displacement or displacement_at(case.displacement, case.life.load_factor * load.torque)
        return LoadStep(load.torque, load.speed, scale * load.hours, scale * load.reversals, moved, start_up)

    running = (step(load, (case.life.required_hours or total) / total) for load in case.load)
    return (*running, *(step(load, 1.0, number) for number, load in start_up_loads(case)))


def service_hours(case: Case, steps: Sequence[LoadStep]) -> float:
    """The time that the steps stand for. Start-ups add none, or else gentle ones would lengthen the life."""
    return case.life.required_hours or sum(step.hours for step in steps if not step.start_up)


def named_steps(indices: Sequence[int]) -> str:
    """'load step 2', or 'load steps 1, 2 and 5', counted from 1."""
    names = [str(index + 1) for index in indices[:_MOST_NAMED]]
    if len(indices) > _MOST_NAMED:
        names.append(f"{len(indices) - _MOST_NAMED} more")
    return f"load step{'s' * (len(names) > 1)} {listed(names)}"


def displacement_findings(case: Case) -> list[Finding]:
    missing, beyond, loads = [], [], all_loads(case)
    for index, load in enumerate(loads):
        if load.displacement is None and load.torque:
            tabled = highest_tabled_torque(case.displacement, load.torque)
            if not tabled:
                # A spur or helical pair has its lead deviation instead.
                missing += [index] * (case.cylindrical is None and case.mounting is None)
            elif case.life.load_factor * abs(load.torque) > 1.001 * tabled:
                beyond.append(index)
    findings = []
    if missing:
        text = (
            f"No displacement under load is given for {named_steps(missing)}, so shafts, bearings and housing "
            "count as rigid. Real ones move the pattern, and the life can be many times shorter. "
            'Describe them in [mounting], or let layout = "overhung" there estimate them.'
        )
        findings.append(Finding("medium", "rigid_mounting", text, tuple(missing)))
    if beyond:
        text = f"The displacement of {named_steps(beyond)} is extrapolated past the last [[displacement]] row."
        findings.append(Finding("medium", "extrapolated_displacement", text, tuple(beyond)))
    if borrowed := [index for index in range(len(case.load), len(loads)) if loads[index].displacement]:
        text = (
            f"The displacement of the start-ups in {named_steps(borrowed)} is estimated from those of the other steps. "
            "Give a [[displacement]] row at the clutch's torque if you know it."
        )
        findings.append(Finding("medium", "extrapolated_displacement", text, tuple(borrowed)))
    return findings
