"""From a case to the models that the contact is solved on."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any

from ltca.case.models import ROLES, SIDES, Case, Displacement, EaseOff, Role, Side
from ltca.contact.model import ContactModel, FlankPair
from ltca.contact.pitch_errors import worst_meetings
from ltca.contact.tangent import TangentCycle
from ltca.contact.unloaded import free_turn
from ltca.elasticity.hexahedron import DistortedMeshError
from ltca.elasticity.responses import Influence
from ltca.elasticity.rim import rim_depth, rim_factor, rim_warnings
from ltca.elasticity.tooth_mesh import ToothMesh, tooth_mesh
from ltca.execution.cache import cached_geometry, cached_influence
from ltca.geometry.action import coupled_neighbours, pairs_near_contact
from ltca.geometry.blank import Blank
from ltca.geometry.ease_off import Surplus, lengthwise_relief_starts, reliefs_of, uneased_flank
from ltca.geometry.measured import with_surplus
from ltca.geometry.smoothing import smooth_deviation
from ltca.geometry.teeth import Teeth, Tooth, cut_teeth
from ltca.loads.steps import LoadStep
from ltca.mounting.assembly import assembly_of
from ltca.support.arrays import Floats
from ltca.support.errors import InputError, at_place
from ltca.support.kernels import on_every_core
from ltca.support.progress import Progress, quiet
from ltca.support.resolution import DISCRETISATIONS, Discretisation
from ltca.surface.hardness import hardness_of
from ltca.surface.oil import oil_of

# Steel teeth break at a tenth of this `nominal_strain`.
_HIGHEST_STRAIN = 0.02
_STEPS_CHECKED_FIRST = 50


@dataclass(frozen=True)
class Elasticity:
    """All that depends on the blank alone, and so serves every ease-off, displacement and torque."""

    influence: dict[Role, dict[Side, Influence]]
    modulus: float  # E*, MPa
    warnings: tuple[str, ...]


@dataclass(frozen=True)
class ElasticTeeth:
    """What all cases with one `blank_key` share."""

    teeth: Teeth
    elasticity: Elasticity


@dataclass(frozen=True)
class PreparedPair:
    """A case, ready for any torque and displacement."""

    case: Case
    teeth: Teeth
    flanks: dict[Side, FlankPair]
    elasticity: Elasticity
    rough: bool = False  # the peaks are not solved on cells, which serves a search for its slopes
    # By side, torque and displacement: the contact of nearly the same flanks, from which this one follows.
    near: Callable[[Side, float, Displacement], TangentCycle] | None = None

    @property
    def shared(self) -> ElasticTeeth:
        return ElasticTeeth(self.teeth, self.elasticity)

    @property
    def warnings(self) -> tuple[str, ...]:
        return self.teeth.warnings + self.elasticity.warnings

    @property
    def grid(self) -> Discretisation:
        grid = DISCRETISATIONS[self.case.solver.resolution]
        return replace(grid, cells=0.0) if self.rough else grid

    def model(self, side: Side) -> ContactModel:
        influence = {role: self.elasticity.influence[role][side] for role in ROLES}
        friction = self.case.lubricant.friction_coefficient
        pinion, wheel = (self.case.material_of(role).thermal_effusivity / friction for role in ROLES)
        edges_count, modulus = self.case.life.edges == "counted", self.elasticity.modulus
        return ContactModel(self.flanks[side], influence, modulus, self.grid, (pinion, wheel), edges_count)


def flank_pair(case: Case, teeth: Teeth, side: Side) -> FlankPair:
    """The flanks with their ease-off and measured deviations. The case's files must have been read into it."""
    terms = {role: case.ease_off_of(role, side) for role in ROLES}
    surplus, reaches = {role: measured_surplus(case, role, side) for role in ROLES}, dict[Role, Floats]()
    uneased = uneased_flank(teeth, "pinion", side)
    pinion = uneased.eased(terms["pinion"], surplus["pinion"])
    smooth_pinion, reaches["pinion"] = uneased.smooth_and_reaches(terms["pinion"], surplus["pinion"])
    wheel = smooth_wheel = teeth.wheel.flanks[side]
    if terms["wheel"] != EaseOff():
        uneased = uneased_flank(teeth, "wheel", side)
        wheel = uneased.eased(terms["wheel"])
        smooth_wheel, reaches["wheel"] = uneased.smooth_and_reaches(terms["wheel"])
    if on_wheel := surplus["wheel"]:
        wheel, smooth_wheel = (with_surplus(teeth.blank.wheel, each, on_wheel) for each in (wheel, smooth_wheel))
    reliefs = reliefs_of(terms, reaches)
    starts = {start: None for each in terms.values() for start in lengthwise_relief_starts(teeth.blank.wheel, each)}
    pairs = pairs_near_contact(teeth, side)
    errors = {role: case.measured_flank(role, side).pitch_errors for role in ROLES}
    meetings = worst_meetings(teeth.blank, errors, len(pairs) - 1)
    return FlankPair(
        teeth.blank, side, wheel, pinion, smooth_wheel, smooth_pinion, reliefs, tuple(starts), pairs, meetings
    )


def measured_surplus(case: Case, role: Role, side: Side) -> Surplus | None:
    measured = case.measured_flank(role, side)
    assert measured.file is None
    with at_place(f"measured.{role}.{side}"):
        return smooth_deviation(measured.deviations, measured.noise).at if measured.deviations else None


def member_mesh(case: Case, teeth: Teeth, role: Role, tooth: Tooth | None = None) -> ToothMesh:
    """Of the member's own tooth, unless another is given."""
    tooth, density = tooth or teeth.member(role), DISCRETISATIONS[case.solver.resolution].mesh
    return tooth_mesh(tooth, rim_depth(role, case.member(role), tooth.blank), teeth.blank.mean_normal_module, density)


def blank_key(case: Case) -> str:
    """Equal for cases with the same teeth and elasticity."""
    elastic = [(each.youngs_modulus, each.poisson_ratio) for each in map(case.material_of, ROLES)]
    tables = {"pair", "cutter", "pinion", "wheel", "machine", "solver", "cylindrical"}
    idle: dict[str, Any] = {role: {"case_depth", "hardness_curve"} for role in ROLES}
    idle["cylindrical"] = {"quality", "contact_pattern", "lead_deviation"}
    return case.model_dump_json(include=tables, exclude=idle) + repr(elastic)


def meshed_teeth(case: Case, warnings: list[str]) -> tuple[Teeth, dict[Role, ToothMesh]]:
    def make() -> tuple[Teeth, dict[Role, ToothMesh]]:
        teeth = cut_teeth(case)
        return teeth, {role: member_mesh(case, teeth, role) for role in ROLES}

    return cached_geometry(blank_key(case), make, warnings.append)


def _elasticity(
    case: Case, teeth: Teeth, meshes: dict[Role, ToothMesh], warnings: list[str], progress: Progress
) -> Elasticity:
    warnings += [text for role in ROLES for text in rim_warnings(role, case.member(role), teeth.blank.member(role))]
    progress("Influence coefficients")
    neighbours = coupled_neighbours(teeth)

    def of_member(role: Role) -> dict[Side, Influence]:
        count, material = case.member(role).teeth, case.material_of(role)
        try:
            influence = cached_influence(meshes[role], count, neighbours, material, warnings.append)
        except DistortedMeshError:
            raise InputError(
                f"{role}: the tooth is too deeply undercut or too twisted to be meshed. "
                "Change the profile shift, or reduce the face width or the spiral angle."
            ) from None
        if (factor := rim_factor(role, case.member(role), teeth.blank.member(role))) > 1:
            return {side: replace(each, stress=factor * each.stress) for side, each in influence.items()}
        return influence

    influence = dict(zip(ROLES, on_every_core(of_member, ROLES, nested=True), strict=True))
    return Elasticity(influence, case.contact_modulus, tuple(dict.fromkeys(warnings)))


def elastic_teeth(case: Case, progress: Progress = quiet) -> ElasticTeeth:
    warnings: list[str] = []
    teeth, meshes = meshed_teeth(case, warnings)
    return ElasticTeeth(teeth, _elasticity(case, teeth, meshes, warnings, progress))


def prepare(
    case: Case, steps: Sequence[LoadStep] = (), progress: Progress = quiet, shared: ElasticTeeth | None = None
) -> PreparedPair:
    """Cut the teeth and fetch their elasticity, unless `shared` has both. The other inputs are checked first."""
    progress("Cutting the teeth")
    warnings: list[str] = []
    teeth, meshes = (shared.teeth, {}) if shared else meshed_teeth(case, warnings)
    for role in ROLES:
        hardness_of(case, role)
    oil_of(case.lubricant)
    if case.mounting:
        assembly_of(case, teeth.blank)
    flanks = {side: flank_pair(case, teeth, side) for side in SIDES}
    for number, step in sorted(enumerate(steps, 1), key=lambda each: -abs(each[1].torque))[:_STEPS_CHECKED_FIRST]:
        if step.torque:
            with at_place(step.place(number)):
                check_torque(case, teeth.blank, step.torque)
                free_turn(flanks[step.flank], step.displacement)
    elasticity = shared.elasticity if shared else _elasticity(case, teeth, meshes, warnings, progress)
    return PreparedPair(case, teeth, flanks, elasticity)


def nominal_strain(case: Case, blank: Blank, torque: float) -> float:
    """Tangential force over face width, module and Young's modulus."""
    force = 2000 * case.life.load_factor * abs(torque) / blank.pinion.mean_pitch_diameter
    area = blank.mean_normal_module * min(blank.pinion.face_width, blank.wheel.face_width)
    return force / area / min(case.material_of(role).youngs_modulus for role in ROLES)


def check_torque(case: Case, blank: Blank, torque: float) -> None:
    """Refuse a torque that lies orders of magnitude above any that the teeth could be meant for."""
    if (strain := nominal_strain(case, blank, torque)) > _HIGHEST_STRAIN:
        raise InputError(
            f"torque: {torque:g} N·m would bend the teeth beyond linear elasticity, which ends at "
            f"{abs(torque) * _HIGHEST_STRAIN / strain:.3g} N·m here. Give the pinion's torque, in N·m."
        )
