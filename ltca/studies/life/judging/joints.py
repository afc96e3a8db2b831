"""What seats and start-ups mean for the verdict."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from ltca.case.joints import Bolts
from ltca.case.models import Case, Role
from ltca.fatigue.life import Life
from ltca.fatigue.verdict import judged
from ltca.geometry.blank import Blank
from ltca.loads.steps import LoadStep, named_steps
from ltca.rating.joints.bolts import BoltRating
from ltca.rating.joints.clutch import StartUpRating, rate_start_ups
from ltca.rating.joints.seat import SeatRating, rate_seats
from ltca.support.findings import Finding, as_findings
from ltca.support.text import figure, listed, words

Seats = Mapping[Role, SeatRating]
StartUps = Sequence[StartUpRating]


def joints_of_run(
    case: Case, blank: Blank, steps: Sequence[LoadStep]
) -> tuple[dict[Role, SeatRating], tuple[StartUpRating, ...]]:
    """A seat has no life to stretch, so it must bear the higher of the two factors on the torque."""
    factor = max(case.life.load_factor, case.rating.stated_application_factor)
    return rate_seats(case, blank, steps, factor), rate_start_ups(case, steps)


def with_joints(case: Case, life: Life, seats: Seats, start_ups: StartUps) -> Life:
    """With the verdict that these lead to."""
    return judged(case, replace(life, joint_failures=(*_seat_failures(case, seats), *_clutch_failures(start_ups))))


def joint_findings(case: Case, blank: Blank, seats: Seats, start_ups: StartUps) -> list[Finding]:
    findings = [
        *as_findings("high", "seat", _seat_failures(case, seats)),
        *as_findings("high", "clutch_heat", _clutch_failures(start_ups)),
        *_about_start_ups(start_ups),
    ]
    for role, rating in seats.items():
        if rating.met:
            findings.append(Finding("low", "seat", f"The {role}'s seat bears its {figure(rating.torque)} N·m."))
        if (seat := case.seat.of(role)) and seat.bolts:
            findings += _about_bolts(role, seat.bolts, rating, blank.member(role).outer_tip_diameter)
    return findings


def _seat_failures(case: Case, seats: Seats) -> Iterator[str]:
    for role, rating in seats.items():
        seat = case.seat.of(role)
        for name in rating.short_parts:
            if pin := rating.pins.get(name):
                worst = pin.stresses[pin.limited_by]
                slides = name == "differential_pin" and worst.permissible == getattr(seat, name).sliding_pressure
                remedy = (
                    "a higher sliding_pressure, if its faces are known to bear it" if slides else "stronger materials"
                )
                yield (
                    f"The {words(pin.limited_by)} of the {role}'s {words(name)} is {figure(worst.stress)} MPa, and "
                    f"{figure(worst.permissible)} MPa are permissible. Give seat.{role}.{name} larger dimensions or "
                    f"{remedy}."
                )
            elif name == "key":
                yield (
                    f"The {role}'s key bears {figure(rating.permissible_torque or 0)} N·m, and gets "
                    f"{figure(rating.torque)} N·m. Give seat.{role} a thicker shaft or a second key."
                )
            elif seat and seat.bolts and rating.bolts:
                yield from _bolt_failures(role, seat.bolts, rating.bolts)


def _bolt_failures(role: Role, given: Bolts, bolts: BoltRating) -> list[str]:
    more = f"Give seat.{role}.bolts more or thicker bolts, or a larger circle"
    texts = {
        "slip": (
            f"have a slip safety of {bolts.slip_safety:.3f}, and {given.minimum_slip_safety:g} is required"
            if bolts.clamp_force
            else "lose all their clamp force, so the joint opens"
        )
        + f". {more}; or a higher grade, or a more exact way of tightening.",
        "static": f"yield: the load adds {figure(bolts.additional_force)} N to the preload, and "
        f"{figure(bolts.permissible_additional_force)} N are permissible. {more}; or a lower utilisation.",
        "fatigue": f"swing by ±{figure(bolts.stress_amplitude)} MPa, and endure ±{figure(bolts.endurance_limit)} MPa. "
        f"{more}; or a longer clamp_length.",
        "pressure": f"press their heads on with {figure(bolts.head_pressure)} MPa, and "
        f"{figure(bolts.permissible_pressure)} MPa are permissible. Give seat.{role}.bolts a larger head_diameter, a "
        "harder flange or a lower utilisation.",
    }
    start = f"The {role}'s {given.count} bolts {bolts.size}"
    if bolts.is_proposed:
        start = f"No size that has room holds. {start} come nearest, and"
    return [f"{start} {texts[name]}" for name, margin in bolts.margins.items() if margin < 1]


def _about_bolts(role: Role, given: Bolts, seat: SeatRating, tip_diameter: float) -> Iterator[Finding]:
    bolts, table = seat.bolts, f"seat.{role}.bolts"
    assert bolts is not None
    if bolts.is_proposed and bolts.met:
        text = (
            f'The smallest bolts that hold are {given.count} × {bolts.size}. Write size = "{bolts.size}" in [{table}].'
        )
        yield Finding("medium", "bolt_size", f"{text} Until then, the size changes with the load.")
    if given.permissible_pressure is None:
        text = (
            f"The flange under the heads of the {role}'s bolts is taken to bear {bolts.permissible_pressure:g} MPa, as "
            f"C45 does, and gets {figure(bolts.head_pressure)} MPa. Give {table}.permissible_pressure for its material."
        )
        yield Finding("medium", "bolt_head", text)
    if given.circle_diameter > tip_diameter:
        text = f"{table}.circle_diameter lies outside the {role}, whose tips have {tip_diameter:.0f} mm. Check it."
        yield Finding("medium", "bolt_circle", text)
    if seat.dowels and seat.dowels.met and bolts.slip_safety < given.minimum_slip_safety and bolts.met:
        text = (
            f"The {role}'s bolts have a slip safety of only {bolts.slip_safety:.3f}, so the joint relies on its "
            "dowels. They bear the load, but faces that move can fret and loosen the bolts."
        )
        yield Finding("medium", "dowels", text)
    if seat.dowels and not seat.dowels.met and "dowels" not in seat.short_parts:
        text = (
            f"The {role}'s dowels could bear only {seat.dowels.safety:.0%} of the load. The bolts' friction holds it."
        )
        yield Finding("low", "dowels", text)


def _clutch_failures(start_ups: StartUps) -> list[str]:
    beside = " beside the other start-ups" * (len(start_ups) > 1)
    return [
        f"The clutch overheats: start_up[{number}] comes {figure(each.starts_per_hour)} times an hour, and its cooling "
        f"allows {figure(each.permissible_starts_per_hour or 0)}{beside}. Cool it better, or start less often."
        for number, each in enumerate(start_ups, 1)
        if not each.met
    ]


def _about_start_ups(start_ups: StartUps) -> Iterator[Finding]:
    if steps := [number - 1 for each in start_ups for number in each.steps]:
        text = f"The start-ups enter the life as {named_steps(steps)}."
        if uncooled := [
            f"start_up[{n}]" for n, each in enumerate(start_ups, 1) if each.permissible_starts_per_hour is None
        ]:
            text += f" Without `cooling`, the clutch's heat is not checked for {listed(uncooled)}."
        yield Finding("low", "start_ups", text, tuple(steps))
    if (share := sum(each.starts_per_hour * each.slip_time for each in start_ups) / 3600) > 1:
        text = f"The start-ups would slip for {figure(share)} times the required life. Check their count and inertia."
        yield Finding("high", "start_up_time", text)
