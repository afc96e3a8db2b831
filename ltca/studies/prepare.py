"""From a case to the models that the contact is solved on."""

from collections.abc import Callable
from dataclasses import dataclass

from ltca.case.models import ROLES, Case, Role, Side
from ltca.contact.model import ContactModel, FlankPair
from ltca.elasticity.hexahedron import DistortedMeshError
from ltca.elasticity.influence import Influence
from ltca.elasticity.rim import rim_depth, rim_warnings
from ltca.elasticity.tooth_mesh import ToothMesh, tooth_mesh
from ltca.geometry.action import coupled_neighbours, pairs_near_contact
from ltca.geometry.ease_off import eased_pinion
from ltca.geometry.teeth import Teeth
from ltca.studies.cache import cached_influence
from ltca.support.errors import InputError
from ltca.support.resolution import DISCRETISATIONS

# Told what is about to be done.
Progress = Callable[[str], None]


def quiet(_: str) -> None:
    """A `Progress` that shows nothing."""


@dataclass(frozen=True)
class Elasticity:
    """All that depends on the blank alone, and so serves every ease-off, displacement and torque."""

    influence: dict[Role, dict[Side, Influence]]
    modulus: float  # E*, MPa
    warnings: tuple[str, ...]


def flank_pair(case: Case, teeth: Teeth, side: Side) -> FlankPair:
    pinion = eased_pinion(teeth, side, case.ease_off.of(side))
    return FlankPair(teeth.blank, side, teeth.wheel.flanks[side], pinion, pairs_near_contact(teeth, side))


def member_mesh(case: Case, teeth: Teeth, role: Role) -> ToothMesh:
    tooth, density = teeth.member(role), DISCRETISATIONS[case.solver.resolution].mesh
    return tooth_mesh(
        tooth, rim_depth(role, case.member(role), tooth.blank), teeth.blank.mean_normal_module, density
    )


def elasticity_of(case: Case, teeth: Teeth, progress: Progress = quiet) -> Elasticity:
    meshes = {role: member_mesh(case, teeth, role) for role in ROLES}
    warnings = [
        text for role in ROLES for text in rim_warnings(role, case.member(role), teeth.blank.member(role))
    ]
    influence = {}
    for role, mesh in meshes.items():
        progress(f"Influence coefficients of the {role}")
        count, material = case.member(role).teeth, case.material_of(role)
        try:
            influence[role] = cached_influence(
                mesh, count, coupled_neighbours(teeth), material, warnings.append
            )
        except DistortedMeshError:
            raise InputError(
                f"{role}: the tooth is too deeply undercut or too twisted to be meshed. "
                "Change pair.profile_shift, or reduce the face width or the spiral angle."
            ) from None
    softness = sum((1 - each.poisson_ratio**2) / each.youngs_modulus for each in map(case.material_of, ROLES))
    return Elasticity(influence, 1 / softness, tuple(dict.fromkeys(warnings)))


def contact_model(case: Case, flanks: FlankPair, elasticity: Elasticity) -> ContactModel:
    influence = {role: elasticity.influence[role][flanks.side] for role in ROLES}
    return ContactModel(flanks, influence, elasticity.modulus, DISCRETISATIONS[case.solver.resolution])
