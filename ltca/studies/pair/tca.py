"""The unloaded tooth contact analysis of a case."""

from dataclasses import dataclass, replace

import numpy as np

from ltca.case.models import SIDES, Case, Displacement, EaseOffs, Side
from ltca.case.reading import CaseSource, as_case
from ltca.contact.model import FlankPair
from ltca.contact.resultant import nominal_wrench
from ltca.contact.tiles import tile_centres
from ltca.contact.unloaded import UnloadedContact, unloaded_contact
from ltca.geometry.blank import Blank
from ltca.geometry.dimensions import blank_findings
from ltca.geometry.ease_off import removal
from ltca.geometry.teeth import Teeth, cut_teeth
from ltca.geometry.topography import FittedEaseOff, Topography, fitted_terms, topography
from ltca.loads.displacements import displaced_by
from ltca.loads.steps import LoadStep, load_steps
from ltca.mounting.assembly import assembly_of
from ltca.studies.pair.measurements import with_deviations
from ltca.studies.pair.prepare import flank_pair
from ltca.support.errors import at_place
from ltca.support.findings import texts_of
from ltca.support.progress import Progress, quiet
from ltca.support.readings import FileReading
from ltca.support.resolution import DISCRETISATIONS
from ltca.support.shown import Shown

MOST_DISPLACED_STEPS = 12


@dataclass(frozen=True)
class DisplacedContact:
    """The unloaded contact in the position that a load step's displacement gives."""

    step: int  # counted from 1
    displacement: Displacement
    contact: UnloadedContact


@dataclass(frozen=True)
class TcaResult(Shown):
    case: Case
    blank: Blank
    displacement: Displacement
    drive: UnloadedContact
    coast: UnloadedContact
    loads: tuple[DisplacedContact, ...]
    fitted: dict[Side, FittedEaseOff]  # without displacement
    warnings: tuple[str, ...]
    read: tuple[FileReading, ...] = ()


def tca(case: CaseSource, displacement: Displacement | None = None, progress: Progress = quiet) -> TcaResult:
    """Both flank sides under `displacement`. Without one: as mounted, and under each load step's."""
    case = as_case(case)
    progress("Cutting the teeth")
    case, about_files = with_deviations(case)
    teeth = cut_teeth(case)
    flanks = {side: flank_pair(case, teeth, side) for side in SIDES}

    def solved(side: Side, position: Displacement) -> UnloadedContact:
        progress(f"Unloaded contact of the {side} flanks")
        return unloaded_contact(flanks[side], position, DISCRETISATIONS[case.solver.resolution])

    position = displacement or Displacement()
    drive, coast = (solved(side, position) for side in SIDES)
    steps = load_steps(case) if case.load and displacement is None else ()
    loads, warnings = [], [*about_files.warnings, *texts_of(blank_findings(case)), *teeth.warnings]
    displaced = [(n, step) for n, step in enumerate(steps, 1) if step.displacement != position or case.mounting]
    if displaced and case.mounting:
        warnings.append(
            "The mounting is deflected by a force at the mean point. `ltca run` takes the force of the loaded contact, "
            "so its displacements differ by a few per cent."
        )
    for number, step in displaced[:MOST_DISPLACED_STEPS]:
        with at_place(step.place(number)):
            moved = _under_nominal_force(case, flanks[step.flank], step) if case.mounting else step.displacement
            loads.append(DisplacedContact(number, moved, solved(step.flank, moved)))
    if len(displaced) > MOST_DISPLACED_STEPS:
        warnings.append(f"Only the first {MOST_DISPLACED_STEPS} of {len(displaced)} displaced load steps are shown.")
    fitted = {side: _fitted(case, teeth, side) for side in SIDES}
    return TcaResult(case, teeth.blank, position, drive, coast, tuple(loads), fitted, tuple(warnings), about_files.read)


def _fitted(case: Case, teeth: Teeth, side: Side) -> FittedEaseOff:
    """The wheel's terms are added as they are, since a relieved wheel's conjugate would overstate its reliefs."""
    found = tile_topography(flank_pair(case.model_copy(update={"wheel_ease_off": EaseOffs()}), teeth, side), 48, 24)
    on_wheel = removal(case.wheel_ease_off.of(side), found.xi, found.eta, found.pinion_eta)
    return fitted_terms(replace(found, ease_off=found.ease_off + on_wheel))


def _under_nominal_force(case: Case, flanks: FlankPair, step: LoadStep) -> Displacement:
    torque = case.life.load_factor * step.torque
    found = assembly_of(case, flanks.blank).deflection(torque, abs(torque) * nominal_wrench(flanks))
    return displaced_by(step.displacement, found.displacement)


def tile_topography(flanks: FlankPair, columns: int, rows: int) -> Topography:
    xi, eta = np.meshgrid(tile_centres(columns), tile_centres(rows), indexing="ij")
    return topography(flanks.blank, flanks.side, flanks.wheel, flanks.pinion, xi, eta)
