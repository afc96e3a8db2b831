"""Whole gears as meshes, in their running position."""

from dataclasses import dataclass, field

import numpy as np

from ltca.case.models import ROLES, SIDES, Case, Displacement, Member, Role, Side
from ltca.contact.model import FlankPair
from ltca.elasticity.assembly import GearMesh, joined_sectors
from ltca.elasticity.hexahedron import NODE_PLACES
from ltca.elasticity.tooth_mesh import ToothMesh
from ltca.exchange.calculix.cards import FACE_CORNERS
from ltca.geometry.ease_off import eased_tooth
from ltca.geometry.frames import UP, crossing_point, displaced_pinion_frame, member_frame, turned
from ltca.geometry.teeth import Teeth, Tooth
from ltca.studies.pair.prepare import flank_pair, member_mesh, meshed_teeth
from ltca.support.arrays import Floats, Integers

# Each face's corners, each followed by the middle of the edge to the next.
_NODE_AT = {tuple(place): node for node, place in enumerate(NODE_PLACES.tolist())}
_RINGS = np.array(
    [
        [_NODE_AT[tuple((NODE_PLACES[face[i // 2]] + NODE_PLACES[face[(i + 1) // 2 % 4]]) // 2)] for i in range(8)]
        for face in FACE_CORNERS
    ]
)
# CalculiX lists a face's nodes about the inward normal, so these turn the other way.
_TRIANGLES = np.array([[7, 1, 0], [1, 3, 2], [3, 5, 4], [5, 7, 6], [1, 7, 3], [3, 7, 5]])


@dataclass(frozen=True)
class RealPair:
    """Both members' teeth with their ease-off and measured deviations."""

    case: Case
    teeth: Teeth
    flanks: dict[Side, FlankPair]
    # Without either, which is enough for a picture.
    sketches: dict[Role, ToothMesh] = field(default_factory=dict)

    def tooth(self, role: Role) -> Tooth:
        return eased_tooth(self.teeth.member(role), {side: getattr(each, role) for side, each in self.flanks.items()})

    def sector(self, role: Role) -> ToothMesh:
        return member_mesh(self.case, self.teeth, role, self.tooth(role))

    def gear(self, role: Role, sector: ToothMesh, side: Side, turn: float, first: int = 0, count: int = 0) -> GearMesh:
        """In its own frame, with the mean point of tooth 0's `side` at the angle `turn`. `count` 0 is all teeth."""
        teeth = self.teeth.member(role).blank.teeth
        return joined_sectors([sector] * (count or teeth), teeth, self.tooth_angle(role, side, turn, first))

    def tooth_angle(self, role: Role, side: Side, turn: float, number: int) -> float:
        """Of that tooth's middle in `gear`."""
        tooth = self.teeth.member(role)
        return turn + 2 * np.pi * number / tooth.blank.teeth - tooth.flanks[side].facing * tooth.half_angle

    def placed(self, role: Role, vectors: Floats, displacement: Displacement, are_points: bool = True) -> Floats:
        """From a member's frame into the wheel's, with the origin at the crossing point."""
        blank = self.teeth.blank
        wheel = member_frame(blank, "wheel")
        own = wheel if role == "wheel" else displaced_pinion_frame(blank, displacement)
        shift = wheel.local(own.origin) - crossing_point(blank, "wheel") * UP
        return np.asarray(vectors @ own.basis @ wheel.basis.T + are_points * shift)


def real_pair(case: Case) -> RealPair:
    if case.is_plastic:
        # The loaded contact refuses plastics, but their teeth have the shape of steel ones.
        steel = {"material": Member.model_fields["material"].default}
        pinion, wheel = (case.member(role).model_copy(update=steel) for role in ROLES)
        case = case.model_copy(update={"pinion": pinion, "wheel": wheel, "material": {}})
    teeth, meshes = meshed_teeth(case, [])
    return RealPair(case, teeth, {side: flank_pair(case, teeth, side) for side in SIDES}, meshes)


def sector_skin(sector: ToothMesh) -> Integers:
    """(triangles, 3): a sector's share of the gear's surface, turning about the outward normal."""
    faces = sector.elements[:, _RINGS].reshape(-1, 8)
    # One complex number stands for a face's four corners, as numbers sort far sooner than rows.
    pairs = np.sort(faces[:, ::2]).reshape(-1, 2, 2) @ [len(sector.nodes), 1]
    _, which, counts = np.unique(pairs[:, 0] + 1j * pairs[:, 1], return_inverse=True, return_counts=True)
    outer = counts[which] == 1
    # A cut's clamped edge is not among its nodes, so neighbouring sectors each have their own there.
    on_clamp = np.isin(faces, sector.clamped)
    for cut in (sector.trailing_cut, sector.leading_cut):
        outer &= on_clamp.all(axis=1) | ~(on_clamp | np.isin(faces, cut)).all(axis=1)
    return np.asarray(faces[outer][:, _TRIANGLES].reshape(-1, 3))


def skin(gear: GearMesh) -> Integers:
    """The closed surface of a whole gear."""
    sector = gear.sectors[0]
    edge, joined = sector.nodes[sector.clamped], np.arange(len(gear.nodes))
    apart = np.abs(turned(edge, UP, 2 * np.pi / len(gear.sectors))[:, None] - edge).max(axis=2)
    trailing, leading = sector.clamped[np.argwhere(apart < 1e-6).T]
    for before, after in zip([gear.numbers[-1], *gear.numbers], gear.numbers, strict=False):
        joined[after[trailing]] = before[leading]
    triangles = sector_skin(sector)
    return np.vstack([joined[numbers[triangles]] for numbers in gear.numbers])
