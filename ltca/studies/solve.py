"""The loaded contact of each load step."""

from collections.abc import Sequence

from ltca.case.models import Displacement
from ltca.contact.loaded import LoadedContact, idle_contact, loaded_contact
from ltca.loads.steps import LoadStep
from ltca.studies.prepare import PreparedPair, Progress, quiet
from ltca.support.errors import at_place


def solve_steps(pair: PreparedPair, steps: Sequence[LoadStep], progress: Progress = quiet) -> list[LoadedContact]:
    # Steps that differ in speed alone share their contact.
    solved: dict[tuple[float, Displacement], LoadedContact] = {}
    contacts = []
    for index, step in enumerate(steps):
        key = step.torque, step.displacement
        if key not in solved:
            progress(f"Load step {index + 1} of {len(steps)}")
            with at_place(f"load[{index + 1}]"):
                solved[key] = _at_unit_speed(pair, step)
        contacts.append(solved[key].faster(step.speed))
    return contacts


def _at_unit_speed(pair: PreparedPair, step: LoadStep) -> LoadedContact:
    if step.torque == 0:
        return idle_contact(pair.grid)
    torque = pair.case.life.load_factor * abs(step.torque)
    return loaded_contact(pair.model(step.flank), torque, 1.0, step.displacement)
