"""A patch of pressure on our tooth mesh, solved by us and by CalculiX."""

from dataclasses import replace

import numpy as np
from scipy import sparse
from scipy.interpolate import RectBivariateSpline

from ltca.case.materials import Material
from ltca.case.models import ROLES, Case, Role
from ltca.elasticity.assembly import joined_sectors
from ltca.elasticity.cyclic import gear_response
from ltca.elasticity.hexahedron import unknowns_of
from ltca.elasticity.patch import component, sample_patch, surface_stress
from ltca.elasticity.rim import rim_depth
from ltca.elasticity.tooth_mesh import ToothMesh, tooth_mesh
from ltca.exchange.calculix.cards import body, card, faces_on, node_set, pressures
from ltca.geometry.blank import WORM_TEETH
from ltca.geometry.frames import UP, turned
from ltca.geometry.teeth import cut_teeth
from ltca.studies.pair.prepare import member_mesh
from ltca.support.arrays import Floats, Integers
from ltca.support.resolution import DISCRETISATIONS
from validation.evidence import Comparison, Row
from validation.fe.calculix import solve
from validation.pairs import high_ratio, service

_PRESSURE = 100.0
_WHEEL_TEETH = 17  # with fewer, the free cuts show in the next tooth's deflection
_SLANTED = (
    "The displacements agree. On these coarse and slanted elements, the two ways of reading the stress differ more."
)


def _patch(mesh: ToothMesh) -> Integers:
    """Four by two element faces in the upper middle of the drive flank."""
    grid = mesh.flank["drive"]
    middle = len(grid) // 4 * 2
    return grid[middle - 4 : middle + 5, -7:-2]


def _ours(mesh: ToothMesh, material: Material, teeth: int, watched: Integers) -> tuple[Floats, float]:
    """The watched nodes' displacements on the loaded tooth and the next, and the root stress."""
    points, weights = np.polynomial.legendre.leggauss(3)
    samples = sample_patch(_patch(mesh), len(mesh.nodes), points)
    areas = np.cross(samples.rate_along @ mesh.nodes, samples.rate_up @ mesh.nodes)
    areas *= np.outer(np.tile(weights, 4), np.tile(weights, 2)).reshape(-1, 1)
    inward = 1.0 if np.isin(mesh.fillet["drive"][0, 0], mesh.trailing_cut) else -1.0
    load = sparse.csr_array(component(samples.value, inward * _PRESSURE * areas).sum(axis=0)[None])
    fillet = sample_patch(mesh.fillet["drive"], len(mesh.nodes), np.polynomial.legendre.leggauss(2)[0])
    motion = sparse.eye_array(mesh.nodes.size, format="csr")[unknowns_of(watched)]
    stress = surface_stress(fillet, mesh.nodes, material.youngs_modulus, material.poisson_ratio)
    readings = sparse.csr_array(sparse.vstack([motion, stress]))
    response = gear_response(mesh, material, teeth, load, np.eye(1), readings, np.array([0, 1])).readings[:, 0]
    along, up, shear = response[0, motion.shape[0] :].reshape(3, -1)
    principal = ((along + up) / 2 + np.hypot((along - up) / 2, shear)).reshape(len(fillet.along), -1)
    places = np.linspace(0, 1, 200)
    highest = RectBivariateSpline(fillet.along, fillet.up, principal)(places, places).max()
    return response[:, : motion.shape[0]].reshape(2, -1, 3), float(highest)


def _rows(name: str, case: Case, role: Role) -> list[Row]:
    teeth, count = cut_teeth(case), case.member(role).teeth
    mesh, tooth = member_mesh(case, teeth, role), teeth.member(role)
    light = replace(DISCRETISATIONS[case.solver.resolution].mesh, flank=1, fillet=2)
    far = tooth_mesh(tooth, rim_depth(role, case.member(role), tooth.blank), teeth.blank.mean_normal_module, light)
    sectors = [far] * (count if role == "pinion" else _WHEEL_TEETH)
    loaded = (len(sectors) - 1) // 2
    for index in (loaded, loaded + 1):
        sectors[index % count] = mesh
    gear = joined_sectors(sectors, count)
    patch, watched = _patch(mesh), mesh.flank["drive"][len(mesh.flank["drive"]) // 4 * 2, [-5, -1]]
    deck = body("GEAR", gear.nodes, gear.elements, case.material_of(role)) + node_set("CLAMPED", gear.clamped)
    deck += card("BOUNDARY", ["CLAMPED,1,3"]) + card("STEP") + card("STATIC")
    deck += pressures(faces_on(gear.elements, gear.numbers[loaded][patch[::2, ::2]]), _PRESSURE)
    solved = solve(deck + card("NODE FILE", ["U"]) + card("EL FILE", ["S"]) + card("END STEP"))

    ours, root_stress = _ours(mesh, case.material_of(role), count, watched)
    rows = []
    places = (0, 0, "under the load"), (0, 1, "at the tip"), (1, 1, "at the next tooth's tip")
    for offset, node, place in places[: count + 1]:
        theirs = turned(
            solved.displacement[gear.numbers[(loaded + offset) % count][watched[node]]],
            UP,
            -2 * np.pi * (loaded + offset) / count,
        )
        length = float(np.linalg.norm(theirs))
        rows.append(
            Row(f"{name}: deflection {place}, µm", 1000 * ours[offset, node] @ theirs / length, 1000 * length, 1.0)
        )
    fillet = gear.numbers[loaded][mesh.fillet["drive"][::2]]
    cause = _SLANTED if count <= WORM_TEETH else ""
    return [*rows, Row(f"{name}: root stress, MPa", root_stress, solved.largest_principal(fillet), 2.0, cause=cause)]


def compare() -> Comparison:
    reference = (
        f"CalculiX solves the `normal` mesh of the 8/53 hypoid, with {_PRESSURE:g} MPa on a patch of the flank. "
        f"Its model has the whole pinion, and {_WHEEL_TEETH} teeth of the wheel. "
        "The teeth that are neither loaded nor watched have fewer elements there. "
        "The worms are whole pinions of one to three teeth at `coarse`, for a wheel of 60."
    )
    reason = "CalculiX extrapolates stress from inside its elements; we take it from the surface's strain."
    rows = [row for role in ROLES for row in _rows(role, service(), role)]
    rows += [row for teeth in (1, 2, 3) for row in _rows(f"worm {teeth}/60", high_ratio(teeth), "pinion")]
    return Comparison("Tooth model", "other program", reference, reason, rows)
