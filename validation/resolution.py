"""The default resolution against the fine one."""

import ltca
from ltca.case.models import ROLES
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
    reason = "1 % of pressure, or 2 % of root stress, is 14 to 40 % of life."
    return Comparison("Resolution", "convergence", "The 8/53 in service, `normal` against `fine`.", reason, rows)
