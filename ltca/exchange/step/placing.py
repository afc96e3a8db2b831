"""Where the two solids stand in mesh.

The contact's own first touch would not do: it has rounded edges and no roots, so the solids could overlap there.
"""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from ltca.case.models import MATE, ROLES, Displacement, Role, Side
from ltca.exchange.bodies import RealPair
from ltca.exchange.step.outline import Outline
from ltca.geometry.frames import UP, Frame, cartesian, cone_coordinates, turned
from ltca.geometry.soundness import normal_backlash
from ltca.support.arrays import MM_PER_MICRON, Floats

# In mm. It keeps the drive flanks apart, though each B-spline may stand 1 µm proud.
_GAP = 3 * MM_PER_MICRON
_ALONG, _UP = 129, 65


@dataclass(frozen=True)
class Placement:
    frames: dict[Role, Frame]  # of each member with a tooth's middle at angle 0, in the frame of `RealPair.placed`
    backlash: float  # mm, in this position; negative where the teeth overlap


def placement(pair: RealPair, outlines: Mapping[Role, Outline]) -> Placement:
    """The drive flanks all but touch. With less backlash than that takes, both sides get the same gap."""
    per_turn, forward = normal_backlash(pair.teeth.blank, 1.0), pair.flanks["drive"].pinion.facing
    turn = 0.0
    for _ in range(2):
        turn += forward * _free_turn(outlines, _frames(pair, turn), "drive")
    play = _free_turn(outlines, _frames(pair, turn), "coast")
    return Placement(_frames(pair, turn - forward * min(_GAP / per_turn, play / 2)), play * per_turn)


def _frames(pair: RealPair, pinion_turn: float) -> dict[Role, Frame]:
    def frame(role: Role, turn: float) -> Frame:
        axes = turned(np.eye(3), UP, pair.tooth_angle(role, "drive", turn, 0))
        still = Displacement()
        return Frame(pair.placed(role, np.zeros(3), still), pair.placed(role, axes, still, are_points=False))

    return {"pinion": frame("pinion", pinion_turn), "wheel": frame("wheel", 0.0)}


def _free_turn(outlines: Mapping[Role, Outline], frames: Mapping[Role, Frame], side: Side) -> float:
    """By how many rad the pinion can turn until a flank of either member meets the other's flank or root."""
    turns = []
    for role in ROLES:
        own, mate = frames[role], frames[MATE[role]]
        points = own.local(mate.origin + _flank_points(outlines[MATE[role]], side) @ mate.basis)
        turns.append(_room(outlines[role], side, points) * outlines[role].member.teeth)
    return min(turns) / outlines["pinion"].member.teeth


def _flank_points(outline: Outline, side: Side) -> Floats:
    """(points, 3) on every tooth."""
    member = outline.member
    distances = np.linspace(member.inner_cone_distance, member.outer_cone_distance, _ALONG)
    height, angle = outline.halves[side].on_flank(distances, np.linspace(0, 1, _UP)[:, None])
    teeth = np.linspace(0, 2 * np.pi, member.teeth, endpoint=False)[:, None, None]
    return cartesian(member, distances, height, angle + teeth).reshape(-1, 3)


def _room(outline: Outline, side: Side, points: Floats) -> float:
    """The least angle from this side of a tooth to those of the points that lie among the teeth."""
    member, half, pitch = outline.member, outline.halves[side], 2 * np.pi / outline.member.teeth
    distance, height, angle = cone_coordinates(member, points)
    on_face = (distance >= half.flank.toe) & (distance <= half.flank.heel)
    is_among = on_face & (height <= half.tip(distance))
    distance, height, angle = distance[is_among], height[is_among], angle[is_among]
    first, last = (each.angle_at(distance, height) for each in outline.halves.values())
    from_middle = (half.flank.facing * (angle - (first + last) / 2)) % pitch
    return float((from_middle - (last - first) / 2).min(initial=pitch))
