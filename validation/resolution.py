"""The default resolution against the fine one."""

from dataclasses import replace

import ltca
from ltca.case.models import ROLES
from ltca.contact.loaded import loaded_contact
from ltca.elasticity.influence import influence_coefficients
from ltca.geometry.action import coupled_neighbours
from ltca.studies.pair.prepare import member_mesh, prepare
from validation.evidence import Comparison, Row
from validation.pairs import service


def compare() -> Comparison:
    normal, fine = ltca.run(service("normal")), ltca.run(service("fine"))
    rows = []
    for ours, theirs in zip(normal.loads, fine.loads, strict=True):
        label, both = f"{ours.step.torque:g} N·m", (ours.contact, theirs.contact)
        rows.append(Row(f"{label}: pressure, MPa", both[0].peak_pressure, both[1].peak_pressure, 1.0))
        for role in ROLES:
            first, second = (float(contact.member(role).root_stress.max()) for contact in both)
            rows.append(Row(f"{label}: {role} root, MPa", first, second, 2.0))
    rows += [
        Row(f"life of the {mode.replace('_', ' ')}, h", life.hours, fine.life.modes[mode].hours, 20.0)
        for mode, life in normal.life.modes.items()
    ]
    rows += _moved_cut()
    reason = "1 % of pressure, or 2 % of root stress, is 14 to 40 % of life."
    return Comparison(
        "Resolution",
        "convergence",
        "The 8/53 in service is solved at `normal`, and compared with `fine`. The last rows solve `normal` with two "
        "thirds as many unit loads each way. That moves the cut between finite elements and half-space.",
        reason,
        rows,
    )


def _moved_cut() -> list[Row]:
    pair = prepare(service())
    model, load, influence = pair.model("drive"), pair.case.load[0], {}
    for role, usual in model.influence.items():
        mesh, teeth = member_mesh(pair.case, pair.teeth, role), pair.case.member(role).teeth
        cells = int(usual.cells[0]) * 2 // 3, int(usual.cells[1]) * 2 // 3
        found = influence_coefficients(mesh, teeth, coupled_neighbours(pair.teeth), pair.case.material_of(role), cells)
        influence[role] = found["drive"]
    moved, kept = (
        loaded_contact(each, load.torque, 1, ltca.Displacement())
        for each in (replace(model, influence=influence), model)
    )
    return [
        Row("moved cut: pressure, MPa", moved.peak_pressure, kept.peak_pressure, 1.0),
        Row("moved cut: pinion root, MPa", moved.pinion.root_stress.max(), kept.pinion.root_stress.max(), 2.0),
        Row("moved cut: mesh stiffness, N/µm", moved.mesh_stiffness.mean(), kept.mesh_stiffness.mean(), 1.0),
    ]
