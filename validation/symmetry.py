"""What must not change the result."""

from pydantic import BaseModel

import ltca
from ltca.case.models import ROLES, SIDES
from validation.evidence import Comparison, Row
from validation.pairs import changed, mitre, service


def _root(result: ltca.RunResult, step: int, role: str) -> float:
    return float(getattr(result.loads[step].contact, role).root_stress.max())


def _scaled(case: ltca.Case, scale: float) -> ltca.Case:
    """Every length times `scale`, and the torque times its cube."""

    def times(table: BaseModel, *keys: str) -> dict[str, float]:
        return {key: scale * value for key in keys if (value := getattr(table, key))}

    lengths, load = ("face_width", "outer_pitch_diameter", "tool_tip_radius"), case.load[0]
    assert load.displacement is not None
    displacement = load.displacement.model_dump() | times(load.displacement, "offset", "pinion_axial", "wheel_axial")
    return changed(
        case,
        pair=times(case.pair, "offset"),
        cutter=times(case.cutter, "radius"),
        pinion=times(case.pinion, *lengths),
        wheel=times(case.wheel, *lengths),
        ease_off={side: times(case.ease_off.of(side), *case.ease_off.of(side).model_fields_set) for side in SIDES},
        load=[load.model_dump() | {"torque": scale**3 * load.torque, "displacement": displacement}],
    )


def compare() -> Comparison:
    left = changed(service("coarse"), load=[load.model_dump() for load in service().load[::5]])
    conjugate = ltca.tca(changed(left, ease_off=None, load=None))
    rows = [
        Row(f"8/53 without ease-off, {each.flank}: transmission error, µrad", each.transmission_error, 0.0, 0.5, True)
        for each in (conjugate.drive, conjugate.coast)
    ]
    ours, mirrored = ltca.run(changed(left, pinion={"hand": "right"})), ltca.run(left)
    for step, side in enumerate(("drive", "coast")):
        pressures = ours.loads[step].contact.peak_pressure, mirrored.loads[step].contact.peak_pressure
        rows.append(Row(f"8/53 right against left hand, {side}: pressure, MPa", *pressures, 0.01))
        rows += [
            Row(f"the same: {role} root, MPa", _root(ours, step, role), _root(mirrored, step, role), 0.01)
            for role in ROLES
        ]
    small = ltca.run(_scaled(left, 0.2)).loads[0].contact
    rows.append(
        Row(
            "8/53 at a fifth of its size: pressure, MPa",
            small.peak_pressure,
            mirrored.loads[0].contact.peak_pressure,
            0.01,
        )
    )
    rows += [
        Row(f"the same: {role} root, MPa", small.member(role).root_stress.max(), _root(mirrored, 0, role), 0.01)
        for role in ROLES
    ]
    straight, spiral = ltca.run(mitre()), ltca.run(mitre(35.0))
    rows += [
        Row(
            "straight mitre, pinion against wheel: root, MPa",
            _root(straight, 0, "pinion"),
            _root(straight, 0, "wheel"),
            2.0,
        ),
        Row("spiral mitre, concave sides: root, MPa", _root(spiral, 0, "pinion"), _root(spiral, 1, "wheel"), 2.0),
        Row("spiral mitre, convex sides: root, MPa", _root(spiral, 1, "pinion"), _root(spiral, 0, "wheel"), 2.0),
    ]
    reference = (
        "Conjugate flanks must have no transmission error. A mirrored pair, a scaled pair and two identical gears "
        "must have the same stresses. All are solved at `coarse`. A concave side meshes with a convex one and has "
        "another root stress, so a spiral mitre is compared across the two directions of torque."
    )
    reason = "The two members of a mitre pair are made and sliced in different ways; a mirror image is not."
    return Comparison("Symmetries", "symmetry", reference, reason, rows)
