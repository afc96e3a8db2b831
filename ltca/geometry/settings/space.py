"""The settings of both members as a box of numbers, for a search."""

from dataclasses import dataclass

import numpy as np

from ltca.case.flanks import Machines
from ltca.case.models import ROLES, SIDES, Case, EaseOff, Side
from ltca.geometry.settings.correction import closest_settings
from ltca.geometry.settings.limits import method_of
from ltca.geometry.settings.variables import MemberVariables
from ltca.geometry.settings.wanted import goal_at, pair_ease_off, refuse_without_cradle, with_tips
from ltca.geometry.teeth import cut_teeth
from ltca.support.arrays import MM_PER_MICRON, Floats, wrapped

# In modules, for a side without ease-off. The examples have about as much.
_USUAL_EASE_OFF = {
    "length_crowning": 0.02,
    "profile_crowning": 0.008,
    "wheel_tip_relief": 0.01,
    "pinion_tip_relief": 0.01,
}
_PLACES = np.meshgrid(np.linspace(-0.95, 0.95, 11), np.linspace(-0.9, 0.9, 15), indexing="ij")
_MOVE = 10 * MM_PER_MICRON


@dataclass(frozen=True)
class SettingsSpace:
    """Arrays have one entry for each name, in mm and degrees.

    A protuberance is its height and its bend, the angle by which it has turned at the blade's tip; 0 is none. Both
    members keep their thickness at the mean point. `pinion.tooth_thickness` mends the backlash, if the case
    states one, and moves no flank unless the pinion is completed.
    Many settings move a flank nearly alike, so a useful step may take many `scale`s
    of several at once, and yet move the flank by little.
    """

    names: tuple[str, ...]
    start: Floats
    lowest: Floats
    highest: Floats
    scale: Floats  # a change that moves a flank by about 10 µm, or its root by 100 µm
    sides: tuple[tuple[Side, ...], ...]  # that each variable moves
    pinion: MemberVariables
    wheel: MemberVariables

    def machines(self, point: Floats, within_limits: bool = True) -> Machines:
        """The case's [machine] table. `within_limits`, a point outside the limits counts as lying on them."""
        values = (np.clip(point, self.lowest, self.highest) if within_limits else point).tolist()
        count = len(self.pinion.variables)
        return Machines(pinion=self.pinion.machine(values[:count]), wheel=self.wheel.machine(values[count:]))


def settings_space(case: Case) -> SettingsSpace:
    """It starts at a sound pair that cuts the case's ease-off as closely as [machine_limits] allow.

    [ease_off] and [wheel_ease_off] are then in the settings, so a case that takes `machines` must drop both.
    """
    refuse_without_cradle(case)
    teeth, goals = cut_teeth(case), {}
    usual = {term: share * teeth.blank.mean_normal_module / MM_PER_MICRON for term, share in _USUAL_EASE_OFF.items()}
    for side in SIDES:
        bare = case.machine.pinion is None and all(case.ease_off_of(role, side) == EaseOff() for role in ROLES)
        target = case.with_ease_off(side, usual) if bare else case
        inside = goal_at(pair_ease_off(target, teeth, side, *_PLACES), np.ones_like(_PLACES[0]))
        goals[side] = with_tips(inside, target, teeth, side)
    found = closest_settings(case, teeth, goals, method_of(case), wheel=True).members
    # The tip's radius shapes the fillet, which a search leaves as it is.
    pinion, wheel = (each.holding(each.start, {"tip_radius"}) for each in (found["pinion"], found["wheel"]))
    variables = pinion.variables + wheel.variables
    return SettingsSpace(
        names=tuple(each.name for each in variables),
        start=np.array([each.start for each in variables]),
        lowest=np.array([each.lowest for each in variables]),
        highest=np.array([each.highest for each in variables]),
        scale=np.array(_scales(pinion) + _scales(wheel)),
        sides=tuple(each.sides for each in variables),
        pinion=pinion,
        wheel=wheel,
    )


def _scales(member: MemberVariables) -> list[float]:
    blank = member.blank.member(member.role)
    distance, height = blank.place(*_PLACES)
    lever = blank.radius(distance, height) * np.cos(np.radians(blank.spiral_angle))

    def shape(values: list[float]) -> tuple[Floats, Floats]:
        cuttings, thickness = member.cut(values)
        roots = [each.root_height(distance[:, 0]) / 10 for each in cuttings.values()]
        return np.array([each.angles(distance, height) for each in cuttings.values()]), np.append(roots, thickness)

    (angles, lengths), scales = shape(member.start), []
    for i, variable in enumerate(member.variables):
        room, values = variable.highest - variable.lowest, member.start
        nudge = min(0.01 * variable.step, room / 4) * (1 if variable.start < variable.lowest + room / 2 else -1)
        values[i] += nudge
        turned, moved = shape(values)
        move = np.nanmax(np.abs(np.append(wrapped(turned - angles) * lever, moved - lengths)))
        scales.append(float(min(_MOVE * abs(nudge) / (move or 1e-300), room / 8)))
    return scales
