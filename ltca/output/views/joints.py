"""Seats and start-ups, of a run or of a rating."""

from collections.abc import Mapping

from ltca.case.models import Case, Role
from ltca.output.views.view import TextTable
from ltca.rating.joints.bolts import BoltRating
from ltca.rating.joints.seat import SeatRating
from ltca.studies.life.run import RunResult
from ltca.studies.life.standard import StandardRating
from ltca.support.text import figure, words

Seats = Mapping[Role, SeatRating]


def joint_tables(result: RunResult | StandardRating) -> list[TextTable]:
    """Of the parts that the case has."""
    seats = result.seats
    bolted = [_bolts_table(result.case, role, seat, seat.bolts) for role, seat in seats.items() if seat.bolts]
    return [each for each in (_start_ups_table(result), _keys_table(seats), *bolted, _pins_table(seats)) if each.rows]


def _holds(is_met: bool) -> str:
    return "yes" if is_met else "NO"


def _start_ups_table(result: RunResult | StandardRating) -> TextTable:
    rows = [
        [
            " ".join(map(str, each.steps)) or "none",
            f"{each.clutch_torque:.6g}",
            *map(figure, (each.count, each.inertia, each.slip_time, each.revolutions, each.heat, each.starts_per_hour)),
            *(("", "") if (most := each.permissible_starts_per_hour) is None else (figure(most), _holds(each.met))),
        ]
        for each in result.start_ups
    ]
    headings = ["load\nstep", "torque\nN·m", "starts", "inertia\nkg·m²", "slip\ns", "turns", "heat\nJ", "starts\n1/h"]
    note = "Slip, the pinion's turns and heat are those of one start. Its load step runs at half the final speed."
    if any(each.steps[1:] for each in result.start_ups):
        note += " A second step, of no time, checks the end of the slip at full speed."
    return TextTable("Start-ups", [*headings, "allowed\n1/h", "holds"], rows, note)


def _keys_table(seats: Seats) -> TextTable:
    rows = [
        [
            role,
            " × ".join(f"{each:g}" for each in seat.key),
            *(
                figure(each or 0)
                for each in (seat.hub_pressure, seat.permissible_pressure, seat.torque, seat.permissible_torque)
            ),
            _holds("key" not in seat.short_parts),
        ]
        for role, seat in seats.items()
        if seat.key
    ]
    headings = ["", "key\nmm", "hub\nMPa", "permissible\nMPa", "torque\nN·m", "permissible\nN·m", "holds"]
    return TextTable("Parallel keys", headings, rows)


def _bolts_table(case: Case, role: Role, seat: SeatRating, bolts: BoltRating) -> TextTable:
    given = getattr(case.seat, role).bolts
    checks = {
        "slip": ("clamp force against slip", "N", bolts.required_clamp_force, bolts.clamp_force),
        "static": ("force on top of the preload", "N", bolts.additional_force, bolts.permissible_additional_force),
        "fatigue": ("stress amplitude", "MPa", bolts.stress_amplitude, bolts.endurance_limit),
        "pressure": ("pressure under the head", "MPa", bolts.head_pressure, bolts.permissible_pressure),
    }
    rows = [
        [text, unit, *map(figure, (*values, getattr(bolts, f"{name}_safety"))), _holds(bolts.margins[name] >= 1)]
        for name, (text, unit, *values) in checks.items()
    ]
    if bolts.margins["slip"] >= 1 and bolts.slip_safety < given.minimum_slip_safety:
        rows[0][-1] = "by dowels"
    note = (
        f"At {figure(seat.torque)} N·m, the worst bolt gets {figure(bolts.loads.across)} N across and "
        f"{figure(bolts.loads.along)} N along it, of which it takes the share Φ = {bolts.load_factor:.3f}. The joint's "
        f"face lies {bolts.mesh_distance:.1f} mm behind the mean point. The preload is {figure(bolts.preload)} N at "
        f"most, which takes {figure(bolts.tightening_torque)} N·m, and {given.tightening_factor:g} times less at "
        f"least. Embedding costs {figure(bolts.embedding_loss)} N of it."
    )
    title = (
        f"Bolts of the {role}: {given.count} × {bolts.size}, grade {given.grade}" + " (proposed)" * bolts.is_proposed
    )
    return TextTable(title, ["per bolt", "unit", "demand", "capacity", "safety", "holds"], rows, note)


def _pins_table(seats: Seats) -> TextTable:
    rows = [
        [
            f"{role}'s {words(name)}",
            pin.loading,
            words(kind),
            *map(figure, (each.stress, each.permissible, each.safety)),
            "not needed" if not pin.met and name not in seat.short_parts else _holds(each.safety >= 1),
        ]
        for role, seat in seats.items()
        for name, pin in seat.pins.items()
        for kind, each in pin.stresses.items()
    ]
    return TextTable("Pins", ["", "load", "kind", "stress\nMPa", "permissible\nMPa", "safety", "holds"], rows)
