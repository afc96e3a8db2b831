"""From a test rig's loads to the stresses that the life is computed in."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ltca.case.models import MAX_LOAD_STEPS, Case, Load, Role, Side
from ltca.case.reading import checked
from ltca.contact.loaded import LoadedContact
from ltca.contact.root_stress import stress_under_jaw
from ltca.loads.steps import LoadStep, displacement_findings, load_steps
from ltca.studies.life.coupling import mounted
from ltca.studies.life.judging.contact import ease_off_findings, jam_findings, pair_findings
from ltca.studies.life.judging.doubts import rim_findings
from ltca.studies.life.judging.edges import bearing_edges, outweighs_flank
from ltca.studies.life.judging.high_ratio import sliding_findings
from ltca.studies.life.judging.mounting import model_findings
from ltca.studies.life.misalignment import misalignment_findings
from ltca.studies.life.solve import solve_steps
from ltca.studies.pair.measurements import with_deviations
from ltca.studies.pair.prepare import PreparedPair, prepare
from ltca.support.errors import InputError
from ltca.support.findings import Finding, WithFindings, as_findings
from ltca.support.progress import Progress
from ltca.support.readings import FileReading


@dataclass(frozen=True)
class RigContacts(WithFindings):
    """The loaded contact at each torque of a rig."""

    pair: PreparedPair
    steps: dict[float, LoadStep]
    contacts: dict[float, LoadedContact]
    read: tuple[FileReading, ...]


def rig_contacts(case: Case, torques: Sequence[float], progress: Progress) -> RigContacts:
    """The displacement is that of the case's load step with the same torque, or else from its table.

    That of the mounting is added.
    """
    levels = sorted(set(torques))
    if len(levels) > MAX_LOAD_STEPS:
        raise InputError(f"there are {len(levels)} different torques, and {MAX_LOAD_STEPS} is the limit. Round them.")
    own = {load.torque: load.displacement for load in case.load}
    loads = tuple(
        checked(Load, {"torque": torque, "speed": 1.0, "hours": 1.0, "displacement": own.get(torque)})
        for torque in levels
    )
    life = case.life.model_copy(update={"required_hours": None, "load_factor": 1.0})
    on_rig = case.model_copy(update={"load": loads, "spectrum": None, "start_up": (), "life": life})
    steps = load_steps(on_rig)
    on_rig, about_flanks = with_deviations(on_rig)
    pair = prepare(on_rig, steps, progress)
    deflected = mounted(pair, steps)
    steps = tuple(deflected.steps)
    contacts = solve_steps(pair, steps, progress)
    findings = [*displacement_findings(on_rig), *ease_off_findings(pair, steps), *jam_findings(pair, steps, contacts)]
    findings += [*sliding_findings(case, pair.teeth.blank, steps), *misalignment_findings(case, contacts)]
    findings += model_findings(on_rig, deflected.assembly)
    if outweighs_flank(contacts):
        findings.append(Finding("medium", "loaded_edges", f"{bearing_edges(contacts)} That is more than on the flank."))
    if any("load step" in each.text for each in findings):
        text = f"The load steps are the rig's torques, rising from {levels[0]:g} to {levels[-1]:g} N·m."
        findings.append(Finding("medium", "rig_steps", text))
    findings += [*rim_findings(case, pair.teeth.blank), *as_findings("medium", "input_files", about_flanks.warnings)]
    return RigContacts(
        pair,
        dict(zip(levels, steps, strict=True)),
        dict(zip(levels, contacts, strict=True)),
        about_flanks.read,
        findings=(*findings, *pair_findings(pair)),
    )


def pulsator_stress(
    case: Case, role: Role, side: Side, height: float, span: tuple[float, float], progress: Progress
) -> float:
    """The root stress in MPa per N, under a jaw that bears evenly at one `height` (eta) over a `span` of xi."""
    pair = prepare(with_deviations(case)[0], (), progress)
    member, model = pair.teeth.blank.member(role), pair.model(side)
    xi = span[0] + (span[1] - span[0]) * (np.arange(64) + 0.5) / 64
    distance, above = member.place(xi, np.full(len(xi), height))
    if (above < model.influence[role].flank_span[0].max()).any():
        raise InputError(
            f"--jaw-height: {height:g} lies in the {role}'s fillet. Give a place on the flank, up to 1 at the tip."
        )
    return stress_under_jaw(model, role, distance, above)
