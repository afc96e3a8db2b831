"""Whether machine settings cut a sound pair, as margins in modules that are at or above 0 where they do."""

from collections.abc import Mapping
from functools import lru_cache
from math import cos, radians

import numpy as np

from ltca.case.models import MATE, ROLES, SIDES, Case, Role, Side
from ltca.geometry.as_cut import thickness_per_angle
from ltca.geometry.blank import Blank, MemberBlank
from ltca.geometry.ease_off import removal
from ltca.geometry.envelope import Surface
from ltca.geometry.flank import angles_at
from ltca.geometry.frames import cartesian, cone_coordinates, member_frame
from ltca.geometry.machine import MachineCutting, machine_cuttings
from ltca.geometry.proportions import tool_tip_radius
from ltca.geometry.teeth import Teeth
from ltca.geometry.topography import topography
from ltca.support.arrays import MM_PER_MICRON, Floats, wrapped

# In modules.
THICKNESS_TOLERANCE, DEPTH_TOLERANCE, SOUND_TOP_LAND, _LEAST_BACKLASH_TOLERANCE = 0.05, 0.1, 0.2, 0.01
# Of the blank's.
SOUND_CLEARANCE, _BACKLASH_TOLERANCE = 0.6, 0.25
_SECTIONS = 7
_PLACES = np.meshgrid(np.linspace(-0.98, 0.98, 21), np.linspace(-0.98, 0.98, 11), indexing="ij")
# In modules: gaps that differ by less share in the narrowest one, which makes that smooth.
_SOFTNESS = 2e-4
Margins = dict[str, Floats]


def soundness(case: Case, teeth: Teeth) -> Margins:
    """Margins of the case's [machine], smooth in its settings. It takes `recut` teeth as well as whole ones.

    The keys are `backlash` and, for each member with settings, `pinion_` or `wheel_` before those of
    `member_margins`. The arrays keep their lengths from one set of settings to the next.
    """
    blank, margins = teeth.blank, Margins()
    for role in ROLES:
        if machine := getattr(case.machine, role):
            thickness = teeth.member(role).half_angle * thickness_per_angle(blank.member(role))
            usual = tool_tip_radius(case, blank.mean_normal_module, role)
            found = member_margins(machine_cuttings(blank, role, machine), thickness, usual)
            margins |= {f"{role}_{name}": values for name, values in found.items()}
    return margins | {"backlash": backlash_margins(blank, least_backlash(case, teeth))} if margins else {}


def angle_changes(teeth: Teeth) -> Floats:
    """(sides, 2) in degrees: the wheel's pressure angle and spiral angle at the mean point, less the blank's."""
    blank, wheel = teeth.blank, teeth.blank.wheel
    place = np.array([wheel.mean_cone_distance]), np.zeros(1)
    rates = np.array([angles_at(teeth.wheel.flanks[side], *place)[1:, 0] for side in SIDES])
    along, up = np.abs(rates.T) * wheel.mean_pitch_diameter / 2
    found = np.degrees(np.column_stack([np.arctan(up / np.hypot(1, along)), np.arctan(along)]))
    return np.asarray(found - [[blank.pressure_angle(side), abs(wheel.spiral_angle)] for side in SIDES])


def least_backlash(case: Case, teeth: Teeth) -> float:
    """The mean normal backlash in mm, where the flanks first touch on either side."""
    turn = teeth.backlash
    for side in SIDES:
        found = topography(teeth.blank, side, teeth.wheel.flanks[side], teeth.pinion.flanks[side], *_PLACES)
        terms = sum(removal(case.ease_off_of(role, side), found.xi, found.eta, found.pinion_eta) for role in ROLES)
        turn += free_turn(teeth.blank, found.ease_off + terms, found.lever)
    return normal_backlash(teeth.blank, turn)


def normal_backlash(blank: Blank, turn: float) -> float:
    """In mm, for a free turn of the pinion."""
    return turn * thickness_per_angle(blank.pinion) / 2 * cos(radians(blank.mean_pressure_angle))


def free_turn(blank: Blank, ease_off: Floats, lever: Floats) -> float:
    """The pinion's turn until an ease-off in µm closes somewhere. NaN marks where the flanks do not meet."""
    known = np.isfinite(ease_off)
    turns, width = MM_PER_MICRON * ease_off[known] / lever[known], 2 * _SOFTNESS / blank.pinion.teeth
    return float(np.average(turns, weights=np.exp((turns.min() - turns) / width))) if turns.size else 0.0


def stated_backlash(blank: Blank) -> float:
    """In mm; 0 for a case that does not state it."""
    backlash = blank.backlashes["mean_normal_backlash"]
    return backlash if backlash > 1e-9 else 0.0


def backlash_margins(blank: Blank, backlash: float) -> Floats:
    """Above the least, and below the most. There is nothing to keep where the case states none."""
    wanted, module = stated_backlash(blank), blank.mean_normal_module
    tolerance = max(_BACKLASH_TOLERANCE * wanted / module, _LEAST_BACKLASH_TOLERANCE)
    return _within((backlash - wanted) / module if wanted else 0.0, tolerance)


def sections(member: MemberBlank) -> Floats:
    """The cone distances at which the margins hold."""
    return np.linspace(member.inner_cone_distance, member.outer_cone_distance, _SECTIONS)


def member_margins(cuttings: Mapping[Side, MachineCutting], thickness: float, usual_tip_radius: float) -> Margins:
    """`thickness`, `root_depth`, `clearance`, `top_land`, `root_land` and `tip_to_fillet`; -1 where nothing is cut.

    The first two are (2, ...): above the least, and below the most. Arrays run over the sides, then the sections.
    """
    first = cuttings["drive"]
    blank, role, member = first.blank, first.role, first.member
    module, distances, half_angle = blank.mean_normal_module, sections(member), thickness / thickness_per_angle(member)
    roots, fillets, tips, feet, leans = [], [], [], [], []
    for cutting in cuttings.values():
        start, bottom = cutting.slot_bottom(distances, cutting.setup.tip_radius or usual_tip_radius)
        _, height, angle = cone_coordinates(member, bottom.points)
        tip = cutting.through(distances, member.tip(distances))
        roots.append(height - member.root(distances))
        fillets.append(_past_mating_tip(cutting, start))
        feet.append(cutting.facing * (angle - cutting.phase))
        tips.append(cutting.facing * (cone_coordinates(member, tip.points)[2] - cutting.phase))
        leans.append(cutting.facing * _lean(member, tip))
    top_land = (wrapped(tips[0] + tips[1]) + 2 * half_angle) * member.radius(distances, member.tip(distances))
    slot = wrapped(2 * np.pi / member.teeth - 2 * half_angle - feet[0] - feet[1])
    shallow = np.array(roots) / module
    margins = {
        "thickness": _within((thickness - member.mean_normal_thickness) / module, THICKNESS_TOLERANCE),
        "root_depth": _within(-shallow, DEPTH_TOLERANCE),
        "clearance": (_blank_clearance(blank, role) - SOUND_CLEARANCE * member.clearance) / module - shallow,
        "top_land": top_land / np.hypot(1, (leans[0] + leans[1]) / 2) / module - SOUND_TOP_LAND,
        "root_land": slot * member.radius(distances, member.root(distances)) / module,
        "tip_to_fillet": np.array(fillets) / module,
    }
    return {name: np.where(np.isfinite(values), values, -1.0).ravel() for name, values in margins.items()}


def _within(deviation: Floats | float, tolerance: float) -> Floats:
    return np.array([tolerance + deviation, tolerance - deviation])


def _lean(member: MemberBlank, surface: Surface) -> Floats:
    """The tangent of the spiral angle, signed by the way that the flank faces."""
    (x, y, _), (a, b, c), delta = surface.points.T, surface.normals.T, radians(member.pitch_angle)
    along = (a * x + b * y) * np.sin(delta) + c * np.hypot(x, y) * np.cos(delta)
    return np.asarray(along / np.abs(b * x - a * y))


def _past_mating_tip(cutting: MachineCutting, fillet_start: Surface) -> Floats:
    """By how many mm the mate's tooth is too short, or too narrow, to mesh with these points."""
    blank, role = cutting.blank, MATE[cutting.role]
    mate, own = blank.member(role), cutting.in_pair(cutting.indexed(fillet_start))
    mating = (cutting.mate(own) if role == "wheel" else cutting.conjugate(own))[0]
    distance, height, _ = cone_coordinates(mate, member_frame(blank, role).local(mating.points))
    past = height - mate.tip(distance) + _off_face(mate, distance)
    # A point that is cut, but meshes at no roll, is safe.
    return np.where(np.isnan(past) & np.isfinite(own.points[:, 0]), blank.mean_normal_module, past)


def _off_face(member: MemberBlank, distance: Floats) -> Floats:
    return np.asarray(np.abs(distance - np.clip(distance, member.inner_cone_distance, member.outer_cone_distance)))


@lru_cache(4)
def _blank_clearance(blank: Blank, role: Role) -> Floats:
    """From the member's root cone to its mate's face cone, in mm. A hypoid's grows toward both ends."""
    member, mate, frame = blank.member(role), blank.member(MATE[role]), member_frame(blank, role)
    distances = sections(member)[:, None]
    circles = frame.origin + cartesian(member, distances, member.root(distances), np.linspace(-1, 1, 801)) @ frame.basis
    distance, height, _ = cone_coordinates(mate, member_frame(blank, MATE[role]).local(circles))
    gaps: Floats = np.hypot(np.maximum(height - mate.tip(distance), 0), _off_face(mate, distance)).min(axis=1)
    return gaps
