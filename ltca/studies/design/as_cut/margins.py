"""What keeps a searched pair sound."""

from collections.abc import Iterator

import numpy as np

from ltca.case.models import ROLES, Case, Role
from ltca.elasticity.hexahedron import is_distorted
from ltca.geometry.settings.limits import completes, method_of
from ltca.geometry.soundness import Margins, angle_changes, soundness
from ltca.geometry.teeth import Teeth, cut_teeth
from ltca.studies.pair.prepare import member_mesh
from ltca.support.arrays import Floats
from ltca.support.findings import Finding

# In modules, between the depths of a slot's two cuts. A step in its bottom is a notch.
_ROOT_STEP = 0.03
# Modules that a degree counts as.
_PER_DEGREE = 0.02
# In modules: what is kept of each margin, and what one that the start lacks may lose.
_SPARE, _SLACK = 0.002, 0.0005


def margins_of(case: Case, teeth: Teeth) -> Floats:
    """Those of `soundness`, and then those that only the search keeps. In modules, and at least 0 where they hold."""
    margins = soundness(case, teeth)
    return np.concatenate([*margins.values(), _own_margins(case, teeth, margins)])


def least_margins(start: Case) -> Floats:
    """No settings mend a blank whose tip is too narrow. So a margin of `soundness` need only get no worse."""
    teeth = cut_teeth(start)
    margins = soundness(start, teeth)
    least = np.minimum(np.concatenate([*margins.values()]) - _SLACK, _SPARE).round(5)
    return np.append(least, np.zeros_like(_own_margins(start, teeth, margins)))


def root_steps(case: Case, margins: Margins) -> dict[Role, Floats]:
    """In modules, along the face, for each member whose slots take two cuts."""
    two_cuts = (role for role in ROLES if not completes(method_of(case), role))
    return {role: np.subtract(*margins[f"{role}_root_depth"].reshape(2, 2, -1)[0]) for role in two_cuts}


def step_findings(case: Case, teeth: Teeth) -> Iterator[Finding]:
    for role, steps in root_steps(case, soundness(case, teeth)).items():
        if (highest := np.abs(steps).max()) > _ROOT_STEP + _SPARE:
            text = (
                f"The two cuts of the {role}'s slot differ in depth by up to "
                f"{highest * teeth.blank.mean_normal_module:.2f} mm, which leaves a notch. Widen [machine_limits], or "
                "search for longer."
            )
            yield Finding("medium", "cut_root_depth", text)


def _own_margins(case: Case, teeth: Teeth, margins: Margins) -> Floats:
    steps = np.ravel([*root_steps(case, margins).values()])
    changes, most = _PER_DEGREE * angle_changes(teeth).ravel(), _PER_DEGREE * case.optimize.max_angle_change
    return np.concatenate([_ROOT_STEP - steps, _ROOT_STEP + steps, most - changes, most + changes])


def can_be_meshed(case: Case) -> bool:
    """At the finest resolution, which asks the most."""
    teeth = cut_teeth(case)
    meshes = (member_mesh(case.at_resolution("fine"), teeth, role) for role in ROLES)
    return not any(is_distorted(mesh.nodes[mesh.elements]) for mesh in meshes)
