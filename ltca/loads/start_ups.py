"""Starts from rest through a slipping clutch, whose driving side keeps its speed."""

from math import pi

from ltca.case.models import Case, Displacement, DisplacementAtTorque, Load
from ltca.case.start_up import StartUp
from ltca.loads.displacements import displacement_at, highest_tabled_torque
from ltca.support.errors import InputError

_MOST_HOURS = 1e9


def reduced_inertia(start: StartUp) -> float:
    """kg·m² at the pinion that store as much energy as all the parts."""
    parts = ((part.inertia + part.mass * (part.radius / 1000) ** 2) / part.ratio**2 for part in start.driven)
    return start.inertia + sum(parts)


def slip_time(start: StartUp) -> float:
    """In s. Only the torque beyond the load's accelerates."""
    return reduced_inertia(start) * start.speed * pi / 30 / abs(start.clutch_torque - start.load_torque)


def heat(start: StartUp) -> float:
    """J per start: the slip falls evenly from the whole speed to nothing. Without load, it is the kinetic energy."""
    return abs(start.clutch_torque) * start.speed * pi / 30 * slip_time(start) / 2


def start_up_loads(case: Case) -> list[tuple[int, Load]]:
    """Each with the number of its [[start_up]]. Their hours are those in the required life."""
    loads = []
    for number, start in enumerate(case.start_up, 1):
        if not start.count:
            continue
        if (hours := start.count * slip_time(start) / 3600) > _MOST_HOURS:
            raise InputError(f"start_up[{number}]: these starts would slip for {hours:.3g} h. Check inertia and count.")
        own = _borrowed_displacement(case, start.clutch_torque)
        loads.append((number, Load(torque=start.clutch_torque, speed=start.speed / 2, hours=hours, displacement=own)))
        # The mean speed hides the end of the slip, which may scuff or resonate. It gets a step of no time.
        if case.lubricant.assesses_scuffing or all(start.speed > each.speed for each in case.load if each.torque):
            loads.append((number, Load(torque=start.clutch_torque, speed=start.speed, hours=0.0, displacement=own)))
    return loads


def _borrowed_displacement(case: Case, torque: float) -> Displacement | None:
    """From the steps' own, where [[displacement]] has no row for this side. Past them it grows with the torque."""
    rows = [
        DisplacementAtTorque.model_construct(torque=load.torque, **dict(load.displacement))
        for load in case.load
        if load.displacement is not None
    ]
    if highest_tabled_torque(case.displacement, torque) or not (highest := highest_tabled_torque(rows, torque)):
        return None
    # The slope between two steps of nearly the same torque would tell nothing.
    return displacement_at([row for row in rows if abs(torque) <= highest or abs(row.torque) == highest], torque)
