"""One design under one flank side's loads, boiled down to the figures that steer the search."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cache
from typing import Any, NamedTuple

import numpy as np

from ltca.case.models import Case, Side
from ltca.contact.loaded import LoadedContact
from ltca.contact.tangent import TangentCycle
from ltca.geometry.teeth import Teeth
from ltca.loads.steps import LoadStep, all_loads, load_steps, service_hours
from ltca.studies.design.deviations import Deviation, deviated
from ltca.studies.design.search.journal import Figures, rounded
from ltca.studies.life.coupling import mounted
from ltca.studies.life.run import assess
from ltca.studies.life.solve import solve_each_way
from ltca.studies.life.surface import surface_of
from ltca.studies.pair.prepare import ElasticTeeth, PreparedPair, flank_pair, prepare
from ltca.support.arrays import Floats

# Tiles are pooled into regions, and load steps into groups, so that all resolutions give the same figures.
_COLUMNS, _BANDS, _MOST_GROUPS = 16, 4, 8
# Damage to the inverse of this power goes about linearly with stress.
SLOPE = 16
# Their limits are lower ones.
LEAST_WANTED = ("efficiency", "scuffing_safety", "film_ratio")
# As many as a step of the search watches samples, and the nominal design.
_KEPT_CENTRES = 5
_CENTRES: dict[object, tuple[PreparedPair, list[LoadStep]]] = {}


def as_burden(name: str, value: float) -> float:
    """A figure so turned that more is worse. The same turns it back."""
    if name == "efficiency":
        return 1 - value
    return 1 / max(value, 1e-9) if name in LEAST_WANTED else value


class Trial(NamedTuple):
    case: Case
    side: Side
    deviation: Deviation
    rough: bool = False  # see `PreparedPair.rough`
    near: Case | None = None  # a design so close that this one follows from its contact, to first order

    def description(self) -> str:
        # The limits and the other side's ease-off have no part in the figures.
        other = "coast" if self.side == "drive" else "drive"
        idle: Any = {"name": True, "optimize": True, "tolerances": True, "ease_off": {other}}
        return "".join(case.model_dump_json(exclude=idle) for case in (self.case, self.near) if case) + repr(self[1:4])

    def figures(self, shared: ElasticTeeth, teeth: Teeth | None = None) -> Figures:
        """`teeth` are the case's own, where `shared` has those of the one that is `near`."""
        if self.near is None:
            pair, steps = _mounted_pair(shared, self)
        else:
            centre, steps = _centre_of(shared, self._replace(case=self.near, near=None))
            case = _with_own_loads(self)[0]
            own = flank_pair(case, teeth or centre.teeth, self.side)
            pair = replace(centre, case=case, flanks={**centre.flanks, self.side: own})
        # The worst of every figure, which does not jump where the other direction of misalignment becomes the worse.
        each_way = [_figures(pair, steps, contacts) for contacts in solve_each_way(pair, steps)]
        return {name: np.max([figures[name] for figures in each_way], axis=0) for name in each_way[0]}


def _with_own_loads(trial: Trial) -> tuple[Case, list[LoadStep]]:
    case, steps = deviated(trial.case, load_steps(trial.case), trial.deviation)
    own = sorted((i for i, s in enumerate(steps) if s.torque and s.flank == trial.side), key=lambda i: steps[i].torque)
    # Miner's original rule jumps at the endurance limit, and shows no way to go below it.
    life = case.life.model_copy(update={"rule": "haibach"}) if case.life.rule == "original" else case.life
    # A side may have start-ups only, which take no time of their own.
    life, loads = life.model_copy(update={"required_hours": service_hours(case, steps)}), all_loads(case)
    tables = {"load": tuple(loads[i] for i in own), "start_up": (), "life": life}
    return case.model_copy(update=tables), [steps[i] for i in own]


def _mounted_pair(shared: ElasticTeeth, trial: Trial) -> tuple[PreparedPair, list[LoadStep]]:
    case, steps = _with_own_loads(trial)
    pair = replace(prepare(case, shared=shared), rough=trial.rough)
    return pair, mounted(pair, steps).steps


def _centre_of(shared: ElasticTeeth, trial: Trial) -> tuple[PreparedPair, list[LoadStep]]:
    """Kept for the next trials. Its mounting's deflection serves them too, as the force hardly follows the pattern."""
    key = trial.description(), id(shared.elasticity)
    if (found := _CENTRES.get(key)) is None:
        pair, steps = _mounted_pair(shared, trial)
        model = cache(pair.model)
        near = cache(lambda side, torque, displacement: TangentCycle.solved(model(side), torque, displacement))
        found = _CENTRES[key] = replace(pair, near=near), steps
        for oldest in list(_CENTRES)[:-_KEPT_CENTRES]:
            _CENTRES.pop(oldest, None)
    return found


def _figures(pair: PreparedPair, steps: Sequence[LoadStep], contacts: Sequence[LoadedContact]) -> Figures:
    case = pair.case
    damage, found = assess(case.with_life(edges="ignored"), pair.teeth.blank, steps, contacts)
    counted = assess(case, pair.teeth.blank, steps, contacts)[1] if any(c.edge_contact for c in contacts) else found

    def by_group(values: Sequence[Floats | float]) -> Floats:
        groups = np.array_split(np.array(values), min(len(values), _MOST_GROUPS))
        return np.array([group.max(axis=0) for group in groups])

    used = [
        _pooled(each.tiles.max(axis=0), _COLUMNS) / found.modes[mode].allowable_damage for mode, each in damage.items()
    ]
    figures = {
        "strain": np.array(used) ** (1 / SLOPE),
        "with_edges": np.array([(counted.required_hours / counted.hours) ** (1 / SLOPE)]),
        "peak_pressure": by_group([_pooled(contact.wheel.pressure, 2) for contact in contacts]),
        "flash_temperature": by_group([_pooled(contact.wheel.flash_temperature, 2) for contact in contacts]),
        "transmission_error": by_group([contact.transmission_error for contact in contacts]),
        "edge_pressure": by_group([contact.edge_pressure for contact in contacts]),
        "edge_overlap": by_group([_overlaps(contact, contact.edge_clearance) for contact in contacts]),
        "zoned_overlap": by_group([_overlaps(contact, contact.zoned_edge_clearance) for contact in contacts]),
        "static_load": np.array([each.static_load.max() for each in damage.values()]),
    }
    on_steps, surface = surface_of(case, pair.teeth.blank, steps, contacts)
    for name in (*LEAST_WANTED, "contact_temperature"):
        if values := [as_burden(name, value) for each in on_steps if (value := getattr(each, name)) is not None]:
            figures[name] = by_group(values)
    figures["first_harmonic"] = by_group([each.transmission_error_harmonics[0] for each in on_steps])
    if fractures := surface.flank_fracture.values():
        figures["flank_fracture_exposure"] = np.array([by_group(each.exposures.tolist()) for each in fractures])
        figures["lasting_exposure"] = np.array([each.lasting_exposure for each in fractures])
    return rounded(figures)


def _overlaps(contact: LoadedContact, clearance: Floats | None) -> Floats:
    """An edge may bear between the roll positions only, where no clearance is measured. The nearest then touches."""
    assert clearance is not None
    overlaps = -clearance
    return np.where(contact.edge_contact & (overlaps == overlaps.max()), np.maximum(overlaps, 0.0), overlaps)


def _pooled(tiles: Floats, columns: int) -> Floats:
    pooled: Floats = tiles.reshape(columns, -1, _BANDS, tiles.shape[1] // _BANDS).max(axis=(1, 3))
    return pooled
