"""Damage per tile, summed over the load steps."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import reduce
from math import hypot
from typing import Literal

import numpy as np

from ltca.case.models import SIDES, Case, Role, Side
from ltca.contact.edges import EdgeName
from ltca.contact.loaded import LoadedContact
from ltca.contact.tiles import highest_tile
from ltca.fatigue import cylindrical_strength
from ltca.fatigue.strength import flank_curve, root_curve
from ltca.fatigue.woehler import WoehlerCurve
from ltca.geometry.blank import Blank
from ltca.geometry.cylindrical import cylindrical_pair
from ltca.geometry.virtual import virtual_gear
from ltca.loads.steps import LoadStep
from ltca.support.arrays import Floats
from ltca.support.shown import Shown
from ltca.support.units import Ratio, Ratios, Stresses

Mode = Literal["pinion_flank", "wheel_flank", "pinion_root", "wheel_root"]
MODES: tuple[Mode, ...] = ("pinion_flank", "wheel_flank", "pinion_root", "wheel_root")
# A root that is loaded both ways bears this share of its pulsating strength.
ALTERNATING_STRENGTH = 0.7


def role_of(mode: Mode) -> Role:
    return "pinion" if mode.startswith("pinion") else "wheel"


def is_flank(mode: Mode) -> bool:
    return mode.endswith("flank")


@dataclass(frozen=True)
class TileDamage(Shown):
    """One member's flanks or roots."""

    tiles: Ratios  # (drive and coast, columns from toe to heel, rows upward)
    worst: Ratio
    side: Side  # of the worst tile
    position: tuple[Ratio, Ratio]  # of the worst tile on its own member: toe to heel, and upward, -1 to 1
    step_shares: Ratios  # (load steps,), of the worst tile's damage
    step_stress: Stresses  # (load steps,), on the worst tile
    static_load: Ratios  # (load steps,): the highest stress over the static limit
    curves: tuple[WoehlerCurve, ...]  # per load step
    # Results of format 1 have none of these.
    worst_without_edges: Ratio | None = None
    numerical_error: Ratio | None = None  # relative, of `worst`
    limiting_edge: EdgeName | None = None  # where an edge does most of the worst tile's damage
    worst_within_error: Ratio | None = None  # the most that it may be with a finer resolution
    static_load_with_edges: Ratios | None = None


def tile_damage(
    case: Case, blank: Blank, mode: Mode, steps: Sequence[LoadStep], contacts: Sequence[LoadedContact]
) -> TileDamage:
    """Sum per tile first, and only then take the worst: the steps' peaks lie on different tiles."""
    curves = tuple(
        curve.at_probability(case.life.failure_probability) for curve in mode_curves(case, blank, mode, steps)
    )
    stresses, inside = [tile_stress(case, mode, each) for each in contacts], [_inside_edges(mode, c) for c in contacts]

    def damage(index: int, stress: Floats) -> Floats:
        return step_damage(case, mode, steps[index], curves[index], stress)

    def summed(fields: Iterable[Floats]) -> Floats:
        return reduce(np.add, (damage(index, stress) for index, stress in enumerate(fields)))

    tiles = summed(stresses)
    # Where nothing is damaged, the most stressed tile is the one to watch.
    ranked = tiles if tiles.any() else np.max(stresses, axis=0)
    side, column, row = np.unravel_index(ranked.argmax(), tiles.shape)
    shares = np.array([damage(index, stress[side, column, row]) for index, stress in enumerate(stresses)])
    worst = side, column, row
    on_edge = np.array([counted[worst] > flank[worst] for counted, flank in zip(stresses, inside, strict=True)])
    has_edges = is_flank(mode) and any(contact.edge_contact for contact in contacts)
    limiting = contacts[int((shares * on_edge).argmax())].member(role_of(mode))
    errors = [_stress_error(mode, contact, edge) for contact, edge in zip(contacts, on_edge, strict=True)]
    # Under Miner's original rule, any tile that is raised over the endurance limit may become the worst.
    watched = ... if case.life.rule == "original" else worst
    raised = float(summed((1 + error) * each[watched] for error, each in zip(errors, stresses, strict=True)).max())
    # Each tile takes its highest point in every step. Tiles of twice the size show what that adds.
    pooled = summed(map(_in_larger_tiles, stresses)).max()
    by_stress, by_tiles = (float(each / tiles[worst] - 1) if tiles[worst] else 0.0 for each in (raised, pooled))
    error = hypot(by_stress, by_tiles / 2)

    def static_load(fields: Sequence[Floats]) -> Floats:
        return np.array([each.max() / curve.static_limit for each, curve in zip(fields, curves, strict=True)])

    return TileDamage(
        tiles=tiles,
        worst=float(tiles.max()),
        side=SIDES[side],
        position=highest_tile(ranked[side]),
        step_shares=shares / (shares.sum() or 1.0),
        step_stress=np.array([stress[side, column, row] for stress in stresses]),
        static_load=static_load(inside),
        curves=curves,
        worst_without_edges=float((summed(inside) if has_edges else tiles).max()),
        numerical_error=error,
        limiting_edge=limiting.edge_at(column, row) if shares @ on_edge > shares.sum() / 2 else None,
        worst_within_error=max((1 + error) * float(tiles.max()), raised),
        static_load_with_edges=static_load(stresses),
    )


def mode_curves(case: Case, blank: Blank, mode: Mode, steps: Sequence[LoadStep]) -> tuple[WoehlerCurve, ...]:
    if blank.is_cylindrical:
        pair = cylindrical_pair(case)
        if is_flank(mode):
            return tuple(cylindrical_strength.flank_curve(case, pair, role_of(mode), step.speed) for step in steps)
        return (cylindrical_strength.root_curve(case, pair, role_of(mode)),) * len(steps)
    if not is_flank(mode):
        return (root_curve(case, blank, role_of(mode)),) * len(steps)
    gears = {side: virtual_gear(blank, side) for side in SIDES}
    return tuple(flank_curve(case, blank, gears[step.flank], role_of(mode), step.speed) for step in steps)


def step_damage(case: Case, mode: Mode, step: LoadStep, curve: WoehlerCurve, stress: Floats | float) -> Floats:
    """One cycle per revolution of the member, and for a root one alternating cycle per reversal."""
    cycles = step.revolutions * case.pinion.teeth / case.member(role_of(mode)).teeth
    damage = curve.damage(stress, cycles, case.life.rule)
    if step.reversals and not is_flank(mode):
        damage = damage + curve.damage(stress / ALTERNATING_STRENGTH, step.reversals, case.life.rule)
    return damage


def tile_stress(case: Case, mode: Mode, contact: LoadedContact) -> Floats:
    """(side, columns, rows): what the life goes by. Where an edge bears more than the flank, that is its pressure."""
    stress = _inside_edges(mode, contact)
    if is_flank(mode) and contact.edge_contact and case.life.edges == "counted":
        side = SIDES.index(contact.flank)
        stress[side] = np.maximum(stress[side], contact.member(role_of(mode)).edge_tiles)
    return stress


def _stress_error(mode: Mode, contact: LoadedContact, on_edge: bool) -> float:
    return contact.errors.root if not is_flank(mode) else contact.errors.edges if on_edge else contact.errors.flank


def _in_larger_tiles(stress: Floats) -> Floats:
    sides, columns, rows = stress.shape
    larger: Floats = stress.reshape(sides, columns // 2, 2, rows // 2, 2).max(axis=(2, 4))
    return larger


def _inside_edges(mode: Mode, contact: LoadedContact) -> Floats:
    member = contact.member(role_of(mode))
    if not is_flank(mode):
        return member.root_stress
    return np.stack([member.pressure * (side == contact.flank) for side in SIDES])
