"""One design under one flank side's loads, boiled down to the figures that steer the search."""

import hashlib
import json
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from ltca.case.models import Case, Side
from ltca.contact.loaded import LoadedContact
from ltca.contact.tangent import TangentCycle
from ltca.execution.fingerprint import source_fingerprint
from ltca.execution.workers import Workers
from ltca.loads.steps import LoadStep, all_loads, load_steps, service_hours
from ltca.studies.design.deviations import Deviation, deviated
from ltca.studies.life.coupling import mounted
from ltca.studies.life.run import assess
from ltca.studies.life.solve import solve_each_way
from ltca.studies.life.surface import surface_of
from ltca.studies.pair.prepare import ElasticTeeth, PreparedPair, flank_pair, prepare
from ltca.support.arrays import Floats
from ltca.support.errors import Failure
from ltca.support.files import writing_to
from ltca.support.progress import Progress

# Tiles are pooled into regions, and load steps into groups, so that all resolutions give the same figures.
_COLUMNS, _BANDS, _MOST_GROUPS = 16, 4, 8
# Damage to the inverse of this power goes about linearly with stress.
SLOPE = 16
Figures = dict[str, Floats]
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


def figures_of(shared: ElasticTeeth | None, trial: Trial) -> Figures:
    if trial.near is None:
        pair, steps = _mounted_pair(shared, trial)
    else:
        centre, steps = _centre_of(shared, trial._replace(case=trial.near, near=None))
        case = _with_own_loads(trial)[0]
        pair = replace(
            centre, case=case, flanks={**centre.flanks, trial.side: flank_pair(case, centre.teeth, trial.side)}
        )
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


def _mounted_pair(shared: ElasticTeeth | None, trial: Trial) -> tuple[PreparedPair, list[LoadStep]]:
    case, steps = _with_own_loads(trial)
    pair = replace(prepare(case, shared=shared), rough=trial.rough)
    return pair, mounted(pair, steps).steps


def _centre_of(shared: ElasticTeeth | None, trial: Trial) -> tuple[PreparedPair, list[LoadStep]]:
    """Kept for the next trials. Its mounting's deflection serves them too, as the force hardly follows the pattern."""
    key = _key(trial), id(shared and shared.elasticity)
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
        "edge_overlap": by_group([*map(_overlaps, contacts)]),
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
    # Rounded, so that the search takes the same way whatever machine computed them.
    return {name: np.array([float(f"{value:.6g}") for value in values.ravel()]) for name, values in figures.items()}


def _overlaps(contact: LoadedContact) -> Floats:
    """An edge may bear between the roll positions only, where no clearance is measured. The nearest then touches."""
    overlaps = -contact.edge_clearance
    return np.where(contact.edge_contact & (overlaps == overlaps.max()), np.maximum(overlaps, 0.0), overlaps)


def _pooled(tiles: Floats, columns: int) -> Floats:
    pooled: Floats = tiles.reshape(columns, -1, _BANDS, tiles.shape[1] // _BANDS).max(axis=(1, 3))
    return pooled


class Journal:
    """Every trial is made once. The search is deterministic, so with a file it resumes by going through it again."""

    def __init__(self, path: Path | None, workers: Workers, progress: Progress) -> None:
        self._path, self._workers, self._progress = path, workers, progress
        self._known: dict[str, Figures | None] = {}
        self._used: set[str] = set()
        self.stage, self.computed = "", 0
        self.failures: list[Failure] = []
        if path is not None:
            with writing_to(path.parent):
                path.parent.mkdir(parents=True, exist_ok=True)
                path.touch()
                lines = path.read_bytes().splitlines()
            for line in lines:
                # An interruption may have cut a line short.
                with suppress(ValueError, TypeError, AttributeError):
                    key, figures = json.loads(line)
                    self._known[key] = {name: np.array(values, float) for name, values in figures.items()}

    @property
    def evaluations(self) -> int:
        return len(self._used)

    def figures(self, shared: ElasticTeeth, trials: Sequence[Trial], here: bool = False) -> list[Figures | None]:
        """None for a design without a result. `here` spares sending `shared` to the workers."""
        keys = [_key(trial) for trial in trials]
        new = {key: trial for key, trial in zip(keys, trials, strict=True) if key not in self._known}
        outcomes = (Workers() if here else self._workers).map(figures_of, shared, list(new.values()))
        for key, outcome in zip(new, outcomes, strict=True):
            self.computed += 1
            if isinstance(outcome, Exception):
                self._known[key] = None
                self.failures.append(outcome)
            else:
                self._known[key] = outcome
                self._note(key, outcome)
        self._used.update(keys)
        if new:
            self._progress(f"{self.stage}; {self.evaluations} designs tried")
        return [self._known[key] for key in keys]

    def _note(self, key: str, figures: Figures) -> None:
        if self._path is not None:
            with writing_to(self._path.parent), self._path.open("a", encoding="utf-8") as file:
                file.write("\n" + json.dumps([key, {name: values.tolist() for name, values in figures.items()}]))


def _key(trial: Trial) -> str:
    # The limits and the other side's ease-off have no part in the figures.
    other = "coast" if trial.side == "drive" else "drive"
    idle: Any = {"name": True, "optimize": True, "tolerances": True, "ease_off": {other}}
    text = "".join(case.model_dump_json(exclude=idle) for case in (trial.case, trial.near) if case)
    return hashlib.sha256(f"{source_fingerprint()}{text}{trial[1:4]}".encode()).hexdigest()[:24]
