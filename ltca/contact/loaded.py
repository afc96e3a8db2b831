"""The loaded contact over one mesh cycle."""

from dataclasses import dataclass, field, replace
from functools import reduce
from math import hypot
from typing import Annotated, NamedTuple

import numpy as np

from ltca.case.models import ROLES, Displacement, Role, Side
from ltca.contact.edges import EDGES, EdgeName, by_edge, edge_clearance, near_edges_only
from ltca.contact.gap import Meshing
from ltca.contact.lines import never_touching
from ltca.contact.model import ContactModel
from ltca.contact.passage import Passage, passage_ridges
from ltca.contact.peaks import corrected, error_on, solved_peaks
from ltca.contact.position import LoadedPosition, solve_position
from ltca.contact.resultant import slice_forces, sliding_factors
from ltca.contact.root_stress import root_stress_tiles
from ltca.contact.rubbing import Rubbing, rubbing_tiles
from ltca.contact.tangent import TangentCycle
from ltca.contact.tiles import centroid_of, flank_tiles, highest_tile
from ltca.contact.unloaded import touching_flanks, wheel_lag
from ltca.support.arrays import MM_PER_MICRON, Floats, Integers
from ltca.support.kernels import on_every_core
from ltca.support.resolution import Discretisation
from ltca.support.units import Microns, Microradians, Ratio, Ratios, Stress, Stresses, Unit


@dataclass(frozen=True)
class MemberStress:
    """Each tile's highest value in one mesh cycle. Columns run from toe to heel, rows from root to tip."""

    pressure: Stresses  # (columns, rows)
    sliding_speed: Annotated[Floats, Unit("m/s")]  # (columns, rows), at that pressure
    flash_temperature: Annotated[Floats, Unit("K")]  # (columns, rows), above the bulk of the tooth
    root_stress: Stresses  # (drive and coast fillet, columns, rows from the slot's middle to the flank)
    root_stress_ratio: Ratio = 0.0  # σ_Fmax / σ_Fm
    # (columns, rows): on the member's own loaded edges and under its mate's, else 0. Results of format 1 have none.
    edge_pressure: Stresses | None = None
    edge_index: Annotated[Integers, Unit("1")] | None = None  # (columns, rows): of that edge in `edges.EDGES`
    rubbing: Rubbing | None = None

    @property
    def edge_tiles(self) -> Floats:
        return np.zeros_like(self.pressure) if self.edge_pressure is None else self.edge_pressure

    @property
    def loaded_edges(self) -> set[EdgeName]:
        return set() if self.edge_index is None else {EDGES[i] for i in np.unique(self.edge_index[self.edge_tiles > 0])}

    def edge_at(self, column: int, row: int) -> EdgeName | None:
        return None if self.edge_index is None else EDGES[self.edge_index[column, row]]

    def edge_index_beside(self, other: "MemberStress") -> Integers | None:
        """On each tile, that of the one whose edge bears more."""
        if self.edge_index is None or other.edge_index is None:
            return None
        return np.where(self.edge_tiles >= other.edge_tiles, self.edge_index, other.edge_index)


@dataclass(frozen=True)
class StressErrors:
    """The estimated relative errors of the highest stresses, from the resolution."""

    flank: Ratio = 0.0
    edges: Ratio = 0.0
    root: Ratio = 0.0

    def at_least(self, other: "StressErrors") -> "StressErrors":
        return StressErrors(max(self.flank, other.flank), max(self.edges, other.edges), max(self.root, other.root))


class _Passed(NamedTuple):
    """What one tooth pair has seen on its passage."""

    pinion: MemberStress
    wheel: MemberStress
    errors: StressErrors


@dataclass(frozen=True)
class LoadedContact:
    """One load step. Curves have a value per roll position, evenly over one pitch."""

    flank: Side
    pinion: MemberStress
    wheel: MemberStress
    rotation_error: Microradians  # the wheel's lead over its ideal position
    mesh_stiffness: Annotated[Floats, Unit("N/µm")]  # normal force over elastic approach
    load_share: Ratios  # (roll positions, tooth pairs), of the torque
    edge_pressure: Stress
    edge_clearance: Microns  # (4,), see `edges.edge_clearance`
    pattern_width: Ratio
    torque_residual: Ratio
    contact_residual: Ratio  # the worst penetration over the largest deflection
    line_load_ratio: Ratio = 0.0  # w_max / w_m
    interpolated: bool = False  # not solved at its own torque
    loaded_edges: tuple[EdgeName, ...] = ()  # those that bear any pressure, in the order of `edges.EDGES`
    errors: StressErrors = field(default_factory=StressErrors)
    lead_deviation: Annotated[float, Unit("µm")] = 0.0  # of a spur or helical pair, beside the step's displacement
    wrench: Annotated[Floats, Unit("N, N·mm")] | None = None  # see `resultant`. Results of format 1 have none
    loss_factor: Ratio = 0.0  # see `resultant.sliding_factors`, as for the next
    friction_lever: Ratio = 0.0
    zoned_edge_clearance: Microns | None = None  # (zones, 4). Results of format 1 have none

    def member(self, role: Role) -> MemberStress:
        return self.pinion if role == "pinion" else self.wheel

    def faster(self, factor: float) -> "LoadedContact":
        """The same contact at `factor` times the speed."""
        pinion, wheel = (
            replace(m, sliding_speed=factor * m.sliding_speed, flash_temperature=factor**0.5 * m.flash_temperature)
            for m in (self.pinion, self.wheel)
        )
        return replace(self, pinion=pinion, wheel=wheel)

    @property
    def peak_pressure(self) -> float:
        return float(self.wheel.pressure.max())

    @property
    def flash_temperature(self) -> float:
        return float(self.wheel.flash_temperature.max())

    @property
    def peak_position(self) -> tuple[float, float]:
        return highest_tile(self.wheel.pressure) if self.peak_pressure else (0.0, 0.0)

    @property
    def pattern_centre(self) -> tuple[float, float]:
        return centroid_of(self.wheel.pressure)

    @property
    def transmission_error(self) -> float:
        """Peak to peak, in µrad of the wheel."""
        return float(np.ptp(self.rotation_error))

    @property
    def edge_contact(self) -> bool:
        return self.edge_pressure > 0


def solve_cycle(model: ContactModel, torque: float, displacement: Displacement) -> tuple[Meshing, list[LoadedPosition]]:
    """Every roll position of one pitch, at `torque` N·m."""
    meshing, count = touching_flanks(model.flanks, displacement), model.discretisation.rolls
    return meshing, on_every_core(lambda k: solve_position(model, meshing, k / count, 1000.0 * torque), range(count))


def loaded_contact(
    model: ContactModel, torque: float, speed: float, displacement: Displacement, near: TangentCycle | None = None
) -> LoadedContact:
    """Solve one load step: `torque` (N·m, above 0) and `speed` (1/min) are the pinion's.

    With a cycle that is `near`, and of the same torque, the forces are those of first order.
    """
    flanks, moment = model.flanks, 1000.0 * torque
    meshing, positions = near.nudged(model, displacement) if near else solve_cycle(model, torque, displacement)
    passages = [Passage(model, meshing, moment, [positions])]
    passages += [Passage.among_uneven_teeth(model, meshing, moment, meeting) for meeting in flanks.meetings]
    every = [loaded for passage in passages for cycle in passage.cycles for loaded in cycle]
    zoned = np.min([edge_clearance(loaded, model.modulus) for loaded in every], axis=0)
    clearance = zoned.min(axis=0)
    pinion, wheel, errors = reduce(_worse, [_passed(passage, speed, clearance) for passage in passages])
    if not wheel.pressure.any():
        raise never_touching()
    rotation = np.array([loaded.solution.rotation for loaded in positions])
    approach = rotation - [loaded.lines.least.min() for loaded in positions]
    force = np.array([loaded.solution.force.sum() for loaded in positions])
    shares = np.array([np.bincount(p.pair, p.solution.force * p.slices.lever, len(flanks.pairs)) for p in positions])
    bearing = slice_forces(flanks, positions)
    loss_factor, friction_lever = sliding_factors(flanks, bearing, moment)
    return LoadedContact(
        flank=flanks.side,
        pinion=pinion,
        wheel=wheel,
        rotation_error=-wheel_lag(meshing, rotation),
        mesh_stiffness=MM_PER_MICRON * force / (approach * moment / force),
        load_share=shares / moment,
        edge_pressure=float(wheel.edge_tiles.max()),
        edge_clearance=clearance,
        pattern_width=_pattern_width(meshing, positions),
        torque_residual=float(np.abs(shares.sum(axis=1) / moment - 1).max()),
        contact_residual=max(loaded.solution.residual for loaded in every),
        line_load_ratio=_line_load_ratio(positions),
        loaded_edges=tuple(name for name in EDGES if name in (*pinion.loaded_edges, *wheel.loaded_edges)),
        errors=errors,
        wrench=bearing.wrench,
        loss_factor=loss_factor,
        friction_lever=friction_lever,
        zoned_edge_clearance=zoned,
    )


def idle_contact(grid: Discretisation) -> LoadedContact:
    """A step without torque."""
    flank, curve = np.zeros((grid.columns, grid.flank_rows)), np.zeros(grid.rolls)
    member = MemberStress(flank, flank, flank, np.zeros((2, grid.columns, grid.root_rows)))
    idle = LoadedContact("drive", member, member, curve, curve, curve[:, None], 0.0, np.zeros(4), 0.0, 0.0, 0.0)
    return replace(idle, wrench=np.zeros(6))


def _passed(passage: Passage, speed: float, clearance: Floats) -> _Passed:
    model, grid = passage.model, passage.model.discretisation
    flank, edges = passage_ridges(passage)
    peaks = solved_peaks(passage, flank, edges) if grid.cells else []
    if peaks:
        flank, edges = (corrected(ridges, peaks, passage.meshing.module) for ridges in (flank, edges))
    else:
        edges = near_edges_only(edges, clearance)
    counted, of_edges = edges if model.edges_count else edges[:0], by_edge(edges)

    def stresses(role: Role) -> MemberStress:
        shape = grid.columns, grid.flank_rows
        own, *on_edges = (flank_tiles(model.flanks.blank, role, each, shape) for each in (flank, *of_edges))
        rubbed = [
            own,
            *(tiles for tiles, samples in zip(on_edges, of_edges, strict=True) if len(samples) and len(counted)),
        ]
        pressures = np.array([each.pressure for each in on_edges])
        return MemberStress(
            own.pressure,
            own.sliding * speed * np.pi / 30_000,
            own.flash * speed**0.5,
            *root_stress_tiles(model, role, passage.cycles, passage if grid.cells else None),
            pressures.max(axis=0),
            pressures.argmax(axis=0).astype(np.int8),
            rubbing_tiles(role, rubbed, counted, model.modulus),
        )

    known = grid.errors
    errors = StressErrors(
        hypot(error_on(peaks, False), known.flank), hypot(error_on(peaks, True), known.edges), model.root_error
    )
    pinion, wheel = on_every_core(stresses, ROLES)
    return _Passed(pinion, wheel, errors)


def _worse(first: _Passed, second: _Passed) -> _Passed:
    errors = first.errors.at_least(second.errors)
    return _Passed(_higher(first.pinion, second.pinion), _higher(first.wheel, second.wheel), errors)


def _higher(first: MemberStress, second: MemberStress) -> MemberStress:
    return MemberStress(
        np.maximum(first.pressure, second.pressure),
        np.where(first.pressure >= second.pressure, first.sliding_speed, second.sliding_speed),
        np.maximum(first.flash_temperature, second.flash_temperature),
        np.maximum(first.root_stress, second.root_stress),
        first.root_stress_ratio,
        np.maximum(first.edge_tiles, second.edge_tiles),
        first.edge_index_beside(second),
        first.rubbing and second.rubbing and first.rubbing.higher(second.rubbing),
    )


def _pattern_width(meshing: Meshing, positions: list[LoadedPosition]) -> float:
    touching = np.concatenate([loaded.distance[loaded.solution.force > 0] for loaded in positions])
    return float(np.ptp(touching) / (meshing.wheel.heel - meshing.wheel.toe))


def _line_load_ratio(positions: list[LoadedPosition]) -> float:
    """The highest line load inside the edges, over the mean along the loaded length of its own line."""
    lengths = [loaded.width * loaded.slices.stretch for loaded in positions]
    loads = [p.solution.force / length * ~p.at_end for p, length in zip(positions, lengths, strict=True)]
    k = int(np.argmax([load.max() for load in loads]))
    line = positions[k].of_pair(positions[k].pair[loads[k].argmax()])
    force = positions[k].solution.force[line]
    return float(loads[k].max() * lengths[k][line][force > 0].sum() / force.sum())
