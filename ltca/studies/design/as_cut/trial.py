"""One set of machine settings under the loads of both flank sides."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ltca.case.models import SIDES, Case, Side
from ltca.geometry.action import pairs_near_contact
from ltca.geometry.blank import Blank
from ltca.geometry.recut import recut
from ltca.geometry.teeth import Teeth, cut_teeth
from ltca.studies.design.as_cut.margins import margins_of
from ltca.studies.design.deviations import Deviation
from ltca.studies.design.search.journal import Figures, rounded
from ltca.studies.design.search.trials import Trial
from ltca.studies.pair.prepare import ElasticTeeth, blank_key
from ltca.support.arrays import MM_PER_MICRON, Floats

# In modules, from zone to zone along a tip. Toe and heel have one zone each.
_ZONE_FALL = 3e-4
_LAST_CUT: dict[str, Teeth] = {}


class CutTrial(NamedTuple):
    """Its figures are `soundness`, and those of a `Trial` under names such as `drive.strain`."""

    case: Case
    sides: tuple[Side, ...]
    deviation: Deviation
    rough: bool
    near: Case | None = None

    def description(self) -> str:
        idle = {"name", "optimize", "tolerances"}
        cases = "".join(case.model_dump_json(exclude=idle) for case in (self.case, self.near) if case)
        # This one limit enters a figure: the margins count from it.
        return f"{cases}{self[1:4]}{self.case.optimize.max_angle_change}"

    def figures(self, shared: ElasticTeeth) -> Figures:
        pairs = {side: pairs_near_contact(shared.teeth, side) for side in SIDES}
        shared = replace(shared, teeth=replace(_cut(self.near or self.case), borrowed_pairs=pairs))
        teeth = recut(self.case, shared.teeth)
        figures = rounded({"soundness": margins_of(self.case, teeth)})
        for side in self.sides:
            own = Trial(self.case, side, self.deviation, self.rough, self.near).figures(shared, teeth)
            own["edge_overlap"] = _levelled(own.pop("zoned_overlap"), len(own["edge_overlap"]) // 4, teeth.blank)
            figures |= {f"{side}.{name}": values for name, values in own.items()}
        return figures


def of_side(figures: Figures, side: Side) -> Figures:
    return {name.removeprefix(f"{side}."): values for name, values in figures.items() if name.startswith(f"{side}.")}


def _levelled(overlaps: Floats, groups: int, blank: Blank) -> Floats:
    """A zone's overlap jumps as a contact line enters it. Its neighbours bound that jump."""
    zones = overlaps.reshape(groups, 1, -1, 4)
    apart = np.abs(np.subtract.outer(*[np.arange(zones.shape[2])] * 2))[..., None]
    fall = _ZONE_FALL * blank.mean_normal_module / MM_PER_MICRON * np.array([1, 1, 0, 0])
    return np.asarray((zones - fall * apart).max(axis=2).round(4).ravel())


def _cut(case: Case) -> Teeth:
    key = blank_key(case)
    if (teeth := _LAST_CUT.get(key)) is None:
        _LAST_CUT.clear()
        teeth = _LAST_CUT[key] = cut_teeth(case)
    return teeth
