"""From a case to its STEP file."""

from collections.abc import Sequence

import numpy as np

from ltca.case.models import ROLES, SIDES, Case, EaseOff, Role
from ltca.elasticity.rim import stated_rim
from ltca.exchange.bodies import real_pair
from ltca.exchange.step.outline import Outline, outline_of
from ltca.exchange.step.patches import patches_of
from ltca.exchange.step.placing import placement
from ltca.geometry.frames import Frame, crossing_point
from ltca.support.arrays import MM_PER_MICRON, Floats
from ltca.support.errors import InputError, at_place
from ltca.support.extras import extra
from ltca.support.progress import Progress

_NOTABLE_STRIP = 0.03  # modules


def step_bytes(case: Case, roles: Sequence[Role], progress: Progress) -> tuple[bytes, tuple[str, ...]]:
    """The file and its warnings. Each solid has the frame of its measuring grid, and two are placed in mesh."""
    with at_place("STEP"):
        extra("OCP", "step", "cadquery-ocp-novtk")
    from ltca.exchange.step.assembly import step_file
    from ltca.exchange.step.solid import solid_of

    progress("Cutting the teeth")
    pair = real_pair(case)
    blank, warnings, solids = pair.teeth.blank, list(pair.teeth.warnings), {}
    outlines = {role: outline_of(pair.tooth(role), blank.mean_normal_module) for role in roles}
    for role, outline in outlines.items():
        progress(f"Building the {role}'s solid")
        rim = _rim(case, role, outline, warnings)
        solids[role] = solid_of(outline.member, patches_of(outline), rim, -crossing_point(blank, role))
        warnings += _differences(case, role, outline)
    frames = {}
    if len(roles) == len(ROLES):
        placed = placement(pair, outlines)
        for role, frame in placed.frames.items():
            frames[role] = Frame(frame.origin + crossing_point(blank, role) * frame.axis, frame.basis)
        if placed.backlash < -MM_PER_MICRON:
            warnings.append(
                f"The solids overlap, as they lack {-placed.backlash:.3f} mm of backlash in this position. "
                "Make the teeth thinner, and check that no tip runs into a root."
            )
    progress("Writing the solids")
    return step_file(solids, frames), tuple(warnings)


def _rim(case: Case, role: Role, outline: Outline, warnings: list[str]) -> Floats:
    """The heights at which the body ends, at toe and heel."""
    member, given = outline.member, case.member(role)
    ends = np.array([member.inner_cone_distance, member.outer_cone_distance])
    depth = stated_rim(role, given, member)
    rim = member.root(ends) - depth
    if any((half.on_root(ends, np.linspace(0, 1, 17)[:, None])[0] <= rim).any() for half in outline.halves.values()):
        raise InputError(f"{role}: its slots are cut through its rim. Give it a greater rim_thickness.")
    if given.bore_diameter is not None and not np.allclose(2 * member.radius(ends, rim), given.bore_diameter):
        warnings.append(
            f"The {role}'s solid is a ring that ends up to {depth.max():.1f} mm below the root, and does not have its "
            f"bore of {given.bore_diameter:g} mm. Add the web and the hub in your CAD program."
        )
    return rim


def _differences(case: Case, role: Role, outline: Outline) -> list[str]:
    """Where the solid is not what the case says."""
    found = []
    if outline.shortened > MM_PER_MICRON:
        found.append(
            f"The ease-off makes the {role}'s tip pointed. It is shortened by up to {outline.shortened:.2f} mm."
        )
    for side, half in outline.halves.items():
        if half.lifted > _NOTABLE_STRIP * outline.module and case.ease_off_of(role, side) != EaseOff():
            found.append(
                f"The {role}'s {side} ease-off grows too steep to follow within {half.lifted:.2f} mm of the fillet. "
                "The solid goes on along the tangent there, so it has less relief than the contact assumes."
            )
    if case.member(role).edge_radius is not None:
        found.append(f"The {role}'s solid has sharp edges. Add its edge_radius in your CAD program.")
    if any(case.measured_flank(role, side).pitch_errors for side in SIDES):
        found.append(f"The {role}'s solid has evenly spaced teeth, without its pitch_errors.")
    return found
