"""The contact's derivatives from its factors, against central differences of whole solutions."""

from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np

import ltca
from ltca.contact.gap import Meshing
from ltca.contact.loaded import solve_cycle
from ltca.contact.model import ContactModel
from ltca.contact.position import LoadedPosition
from ltca.contact.tangent import TangentCycle
from ltca.loads.steps import load_steps
from ltca.studies.pair.prepare import ElasticTeeth, elastic_teeth, prepare
from ltca.support.arrays import Floats
from validation.evidence import Comparison, Row

# The change to either side, in µm and in mm.
CHANGES = {"length_crowning": 3.0, "profile_crowning": 3.0, "twist": 3.0, "wheel_tip_relief": 3.0, "offset": 0.01}
# With fewer, a whole solution moves its slices by so much that its differences are noisy.
_SLICES = 64
_CAUSES = {
    "profile_crowning": "A further tooth pair begins to bear within the difference, which a derivative cannot know.",
    "wheel_tip_relief": "The relief moves the teeth by only 0.06 µm, and the miss of 0.008 µm is mostly the noise "
    "of the differences themselves. Over ±10 µm it halves.",
}


def _figures(meshing: Meshing, positions: list[LoadedPosition]) -> dict[str, Floats]:
    pairs, middle = len(positions[0].lines.rolls), (meshing.wheel.toe + meshing.wheel.heel) / 2
    return {
        "rotation": np.array([meshing.advance + each.solution.rotation for each in positions]),
        "force on each tooth pair": np.array([np.bincount(p.pair, p.solution.force, pairs) for p in positions]),
        "moment along the face": np.array([each.solution.force @ (each.distance - middle) for each in positions]),
    }


def misses(case: ltca.Case, shared: ElasticTeeth, term: str) -> Iterator[tuple[str, float]]:
    """Per figure, over a mesh cycle of the first load step: the norm of the miss over that of the difference."""
    step = load_steps(case)[0]

    def varied(change: float) -> tuple[ContactModel, ltca.Displacement]:
        own, displacement = case, step.displacement
        if term in ltca.Displacement.model_fields:
            displacement = displacement.model_copy(update={term: getattr(displacement, term) + change})
        else:
            own = case.with_ease_off("drive", {term: getattr(case.ease_off.drive, term) + change})
        model = prepare(own, shared=shared).model("drive")
        return replace(model, discretisation=replace(model.discretisation, slices=_SLICES)), displacement

    def difference(solve: Callable[..., tuple[Meshing, list[LoadedPosition]]]) -> dict[str, Floats]:
        above, below = (_figures(*solve(*varied(sign * CHANGES[term]))) for sign in (1, -1))
        return {name: above[name] - below[name] for name in above}

    model, displacement = varied(0.0)
    ours = difference(TangentCycle.solved(model, step.torque, displacement).nudged)
    theirs = difference(lambda model, displacement: solve_cycle(model, step.torque, displacement))
    for name in ours:
        yield name, float(np.linalg.norm(ours[name] - theirs[name]) / np.linalg.norm(theirs[name]))


def compare() -> Comparison:
    case = ltca.example("hypoid-8-53-service").at_resolution("coarse")
    shared = elastic_teeth(case)
    rows = [
        Row(f"{name} by {term.replace('_', ' ')}, miss in %", 100 * miss, 0, 5, True, _CAUSES.get(term, ""))
        for term in CHANGES
        for name, miss in misses(case, shared, term)
    ]
    reference = (
        "The derivatives are compared with central differences of whole solutions of the 8/53 at 1,900 N·m. These "
        f"span ±3 µm of an ease-off term or ±0.01 mm of offset, with {_SLICES} slices. Each row gives the norm of the "
        "error over a mesh cycle, divided by the norm of the central difference."
    )
    reason = "The slopes only steer a search. Each of its steps is judged by a whole solution."
    return Comparison("Derivatives of the contact", "convergence", reference, reason, rows, brief=True)
