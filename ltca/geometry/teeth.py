"""Whole teeth of both members, without ease-off."""

from dataclasses import dataclass, replace

import numpy as np

from ltca.case.flanks import Machines
from ltca.case.models import ROLES, SIDES, Case, Role, Side
from ltca.geometry.as_cut import edge_profiles, main_edge, tooth_half_angle
from ltca.geometry.blank import LEAST_ROOT_RADIUS, Blank, MemberBlank
from ltca.geometry.cutting import Cutting
from ltca.geometry.cylindrical import cylindrical_pair
from ltca.geometry.fillet import Fillet, cut_fillet, joined
from ltca.geometry.flank import ROOT_EDGE, TIP_EDGE, Flank, angles_at, at_index
from ltca.geometry.machine import MachineCutting, member_cutting
from ltca.geometry.pitch_cones import cylinder_warnings
from ltca.geometry.profiles import (
    Mating,
    Profiles,
    conjugate_profiles,
    mating_of,
    section_distances,
)
from ltca.geometry.proportions import LEAST_TOOL_TIP_RADIUS, largest_tool_tip_radius, tool_tip_radius
from ltca.geometry.rack import RackCutting, running_blank
from ltca.geometry.trimming import UncutError, refusal, refuse_uncut, span, trimmed, trimming_warnings
from ltca.support.arrays import Flags, Floats
from ltca.support.errors import InputError
from ltca.support.kernels import on_every_core

# In modules.
DEFAULT_EDGE_RADIUS = 0.1
LEAST_TOP_LAND = 0.1
NO_BACKLASH = 1e-6  # rad; less is the rounding of machine settings


@dataclass(frozen=True)
class Tooth:
    blank: MemberBlank
    flanks: dict[Side, Flank]
    fillets: dict[Side, Fillet]
    half_angle: float  # rad from the tooth's middle to either flank, at the mean point
    tool_tip_radius: float
    top_land: float  # mm, the least normal thickness of the tip before any trimming
    undercut: dict[Side, float]  # share of the face width
    pointed: float  # share of the face width


@dataclass(frozen=True)
class Teeth:
    blank: Blank
    pinion: Tooth
    wheel: Tooth
    mating: dict[Side, Mating]
    warnings: tuple[str, ...]
    machines: Machines  # that cut the flanks
    # The pairs near contact of other teeth, whose elasticity these borrow. It couples no more than those.
    borrowed_pairs: dict[Side, range] | None = None

    def member(self, role: Role) -> Tooth:
        return self.pinion if role == "pinion" else self.wheel

    @property
    def backlash(self) -> float:
        """The pinion's free turn in rad, without ease-off."""
        pinion, wheel = self.pinion, self.wheel
        return 2 * (np.pi - sum(each.half_angle * each.blank.teeth for each in (pinion, wheel))) / pinion.blank.teeth


def cut_teeth(case: Case) -> Teeth:
    """Cut the wheel. The pinion is its exact conjugate, unless it has machine settings or a rack of its own.

    A hypoid's pinion is shortened by the ends that cannot be cut.
    """
    whole = pair = running_blank(case)
    causes: list[str] = []
    while True:
        try:
            teeth = _cut(case, pair)
        except UncutError as error:
            if (shorter := None if case.machine.pinion else trimmed(pair, whole, error)) is None:
                raise refusal(pair, error) from None
            pair, causes = shorter, [*causes, error.cause]
        else:
            about_blank = *cylinder_warnings(case, pair.pinion.pitch_angle), *trimming_warnings(pair, whole, causes)
            return replace(teeth, warnings=(*about_blank, *teeth.warnings))


def _cut(case: Case, pair: Blank) -> Teeth:
    distances = section_distances(pair.pinion)
    refuse_uncut(
        "pinion",
        pair.pinion.radius(distances, pair.pinion.root(distances)) < LEAST_ROOT_RADIUS * pair.mean_normal_module,
        "pinion.face_width",
        "the root reaches the axis",
        "Reduce the width or the tooth depth, or raise pair.profile_shift.",
    )
    cuttings = {role: {side: _cutting(case, pair, role, side) for side in SIDES} for role in ROLES}
    conjugates = {}
    if case.machine.pinion is None and not pair.is_cylindrical:
        wheels = [main_edge(cuttings["wheel"][side]) for side in SIDES]
        conjugates = dict(zip(SIDES, on_every_core(conjugate_profiles, wheels), strict=True))
    warnings: list[str] = []
    wheel = _tooth(case, pair, "wheel", cuttings["wheel"], {}, warnings)
    pinion = _tooth(case, pair, "pinion", cuttings["pinion"], conjugates, warnings)
    if pair.wheel.pitch_angle > 90.01 and pair.generated:
        warnings.append("The wheel is an internal gear, which no crown gear can cut. Consider generated = false.")
    for side, (profiles, mating) in conjugates.items():
        limits = pinion.flanks[side].limits
        on_tooth = (profiles.height > limits[:, ROOT_EDGE, None]) & (profiles.height < limits[:, TIP_EDGE, None])
        xi, eta = pair.wheel.flank_coordinates(mating.wheel_distance, mating.wheel_height)
        if (on_tooth & (mating.meshes == 0) & (np.abs(xi) < 1) & (np.abs(eta) < 1)).any():
            warnings.append(
                f"Part of the wheel's {side} flank has no conjugate, as it lies past the limit pressure angle. The "
                "pinion's profile is only continued there, so stresses there are uncertain. A larger "
                f"pair.pressure_angle_{side} avoids this."
            )
    matings = {
        side: conjugates[side][1] if conjugates else mating_of(cuttings["pinion"][side], pinion.flanks[side])
        for side in SIDES
    }
    teeth = Teeth(pair, pinion, wheel, matings, tuple(warnings), case.machine)
    if teeth.backlash < -NO_BACKLASH:
        overlap = -teeth.backlash * pair.pinion.mean_pitch_diameter / 2
        warnings.append(
            f"As cut, the teeth are {overlap:.3f} mm too thick to mesh. Only the loaded flanks are computed. "
            + ("Check thickness_change." if pair.is_cylindrical else "Check the point radii, or give tooth_thickness.")
        )
    return replace(teeth, warnings=tuple(warnings))


def _cutting(case: Case, pair: Blank, role: Role, side: Side) -> Cutting:
    if pair.is_cylindrical:
        return RackCutting(pair, side, cylindrical_pair(case))
    return member_cutting(case, pair, role, side)


def _tooth(
    case: Case,
    pair: Blank,
    role: Role,
    cuttings: dict[Side, Cutting],
    conjugates: dict[Side, tuple[Profiles, Mating]],
    warnings: list[str],
) -> Tooth:
    member, module = pair.member(role), pair.mean_normal_module
    distances = section_distances(member)
    edge_radius = case.member(role).edge_radius or min(DEFAULT_EDGE_RADIUS * module, member.face_width / 8)
    if not 0.00999 <= edge_radius / module <= min(0.5, member.face_width / module / 8) + 1e-9:
        raise InputError(
            f"{role}.edge_radius: {edge_radius:g} mm is out of range. "
            "Give 0.01 to 0.5 modules, and at most an eighth of the face width."
        )
    half_angle = tooth_half_angle(case, role, member, cuttings, warnings)

    def as_flank(profiles: Profiles, side: Side) -> Flank:
        return profiles.flank(member, cuttings[side].facing, edge_radius)

    cut = dict(zip(SIDES, on_every_core(lambda side: edge_profiles(cuttings[side], role), SIDES), strict=True))
    own = {side: as_flank(cut[side], side) for side in SIDES}
    flanks = {side: as_flank(conjugates[side][0], side) for side in SIDES} if conjugates else own
    swept = {side: _swept_by_wheel_tip(pair, *conjugates[side]) for side in SIDES} if conjugates else {}

    def fillets_for(radii: Floats) -> dict[Side, Fillet]:
        fillets = {
            side: cut_fillet(cuttings[side], role, radius, cut[side], own[side])
            for side, radius in zip(SIDES, radii, strict=True)
        }
        for side, (foot, _) in swept.items():
            fillets[side] = joined(fillets[side], own[side], flanks[side], foot, distances)
        return fillets

    def root_land(fillets: dict[Side, Fillet]) -> Floats:
        tooth = sum(flanks[side].facing * fillets[side].angle[:, -1] + half_angle for side in SIDES)
        return (2 * np.pi / member.teeth - tooth) * member.radius(distances, member.root(distances))

    if pair.is_cylindrical:
        usual = cylindrical_pair(case).member(role).tool_tip_radius
        largest = member.clearance / (1 - np.sin(cuttings["drive"].blade_angle))
    else:
        usual, largest = tool_tip_radius(case, module, role), largest_tool_tip_radius(case, module)
    given = [each.setup.tip_radius if isinstance(each, MachineCutting) else None for each in cuttings.values()]
    wanted = np.array([radius or usual for radius in given])[:, None]
    if wanted.max() > 1.01 * largest:
        warnings.append(
            f"The {role}'s tool_tip_radius exceeds the {largest:.2f} mm that the clearance allows. "
            "The mating tip may run into the fillet; such contact is not computed."
        )
    radii = wanted + 0 * distances
    fillets = fillets_for(radii)
    if (land := root_land(fillets)).min() < 0:
        # The land is all but linear in the radius, so two fillets tell the radius that just fits.
        least = LEAST_TOOL_TIP_RADIUS * module
        widest = root_land(fillets_for(np.full_like(radii, least)))
        if widest.min() <= 0 and getattr(case.machine, role):
            raise InputError(
                f"machine.{role}: the slots close above their root. Check point radii and tooth_thickness."
            )
        refuse_uncut(
            role,
            widest <= 0,
            "pair.dedendum_factor",
            f"the {role}'s slots close above the root cone",
            f"Reduce it, the pressure angles, the face width or {role}.thickness_change, or taper the depth "
            "(wheel.dedendum_angle).",
        )
        radii = np.where(land < 0, least + (wanted - least) * widest / np.maximum(widest - land, 1e-12), wanted)
        fillets = fillets_for(radii)
        warnings.append(
            f"The {role}'s tool_tip_radius of {wanted.max():.2f} mm does not fit its slot over {span(land < 0)}. "
            f"There it is reduced, down to {radii.min():.2f} mm."
        )

    shallow = max(float((each.height[:, -1] - member.root(distances)).max()) for each in fillets.values())
    if shallow > 0.5 * member.clearance:
        warnings.append(
            f"The {role}'s slot is cut up to {shallow:.2f} mm less deep than its blank has it, of a clearance of "
            f"{member.clearance:.2f} mm. Contact of the mating tip with the root is not computed."
        )
    tip, top_land = _trimmed_tip(role, member, flanks, fillets, half_angle, LEAST_TOP_LAND * module)
    pointed = tip < member.tip(distances) - 1e-9
    if pointed.any():
        warnings.append(
            f"The {role}'s tip is pointed over {span(pointed)}. It is shortened by up to "
            f"{(member.tip(distances) - tip).max():.2f} mm, to a top land of {LEAST_TOP_LAND} modules."
        )
    undercut = {}
    for side in SIDES:
        cut_off = fillets[side].undercut | swept[side][1] if swept else fillets[side].undercut
        limits = flanks[side].limits
        limits[cut_off, ROOT_EDGE] = np.maximum(fillets[side].height[:, 0], limits[:, ROOT_EDGE])[cut_off]
        limits[:, TIP_EDGE] = tip
        undercut[side] = float(cut_off.mean())
        if cut_off.any():
            warnings.append(f"The {role}'s {side} flank is undercut over {span(cut_off)}, and trimmed there.")
    return Tooth(member, flanks, fillets, half_angle, float(wanted.min()), top_land, undercut, float(pointed.mean()))


def _swept_by_wheel_tip(pair: Blank, profiles: Profiles, mating: Mating) -> tuple[Floats, Flags]:
    """The height below which the conjugate flank cannot exist, and the sections where the wheel reaches it.

    A tip that runs past the fold cuts the regular branch at half that distance above it: the
    tangent of the cusp (t², t³) at -T meets the curve again at T/2.
    """
    above_tip = mating.wheel_height - pair.wheel.tip(mating.wheel_distance)
    index = np.arange(above_tip.shape[1])
    tip = np.array([np.interp(0.0, np.maximum.accumulate(-row), index) for row in above_tip])
    overshoot = np.maximum(profiles.fold - tip, 0.0)
    return at_index(profiles.height, profiles.fold + overshoot / 2), overshoot > 0


def _trimmed_tip(
    role: Role,
    member: MemberBlank,
    flanks: dict[Side, Flank],
    fillets: dict[Side, Fillet],
    half_angle: float,
    least: float,
) -> tuple[Floats, float]:
    """The tip's height where it keeps a top land of `least`, and the smallest land before trimming."""
    distances = section_distances(member)
    foot = np.maximum(*(fillets[side].height[:, 0] for side in SIDES))
    heights = np.linspace(foot, member.tip(distances), 33, axis=1)
    radius = member.radius(distances[:, None] + 0 * heights, heights)
    angles = {side: angles_at(flanks[side], distances[:, None], heights) for side in SIDES}
    across = sum(flanks[side].facing * angles[side][0] + half_angle for side in SIDES)
    thickness = across * radius / np.hypot(1, radius * (angles["drive"][1] + angles["coast"][1]) / 2)
    tip = np.array([np.interp(-least, -np.minimum.accumulate(t), h) for t, h in zip(thickness, heights, strict=True)])
    neck = sum(flanks[side].facing * fillets[side].angle.T + half_angle for side in SIDES)
    refuse_uncut(
        role,
        (tip - foot < 0.15 * member.working_depth(distances)) | (np.min(neck, axis=0) <= 0),
        f"cylindrical.{role}_shift" if member.cylinder_radius else "pair.profile_shift",
        f"undercut and a pointed tip leave the {role} no flank",
        f"Change it, or reduce the face width or addendum_factor, or raise {role}.thickness_change.",
    )
    return tip, float(thickness[:, -1].min())
