"""The heat of a case's start-ups, against the clutch's cooling."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Annotated

from ltca.case.models import Case
from ltca.loads.start_ups import heat, reduced_inertia, slip_time
from ltca.loads.steps import LoadStep, service_hours
from ltca.support.units import PerHour, Ratio, Speed, Torque, Unit


@dataclass(frozen=True)
class StartUpRating:
    clutch_torque: Torque
    speed: Speed
    count: Ratio
    inertia: Annotated[float, Unit("kg·m²")]  # at the pinion
    slip_time: Annotated[float, Unit("s")]
    heat: Annotated[float, Unit("J")]
    revolutions: Ratio  # of the pinion, in one start
    steps: tuple[int, ...]  # the load steps that stand for it, counted from 1
    starts_per_hour: PerHour
    permissible_starts_per_hour: PerHour | None  # what the cooling allows beside the other start-ups

    @property
    def met(self) -> bool:
        return self.permissible_starts_per_hour is None or self.starts_per_hour <= self.permissible_starts_per_hour


def rate_start_ups(case: Case, steps: Sequence[LoadStep]) -> tuple[StartUpRating, ...]:
    """All go through one clutch, and are spread evenly over the life."""
    hours, ratings = service_hours(case, steps), []
    for number, start in enumerate(case.start_up, 1):
        others = sum(each.count * heat(each) for n, each in enumerate(case.start_up, 1) if n != number) / hours
        ratings.append(
            StartUpRating(
                clutch_torque=start.clutch_torque,
                speed=start.speed,
                count=start.count,
                inertia=reduced_inertia(start),
                slip_time=slip_time(start),
                heat=heat(start),
                revolutions=start.speed / 60 * slip_time(start) / 2,
                steps=tuple(n for n, step in enumerate(steps, 1) if step.start_up == number),
                starts_per_hour=start.count / hours,
                permissible_starts_per_hour=start.cooling and max(3600 * start.cooling - others, 0.0) / heat(start),
            )
        )
    return tuple(ratings)
