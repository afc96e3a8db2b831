"""From damage sums to life."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from math import inf, isfinite, nan
from typing import Literal

from ltca.case.models import ROLES, Case, EdgeRule
from ltca.contact.edges import EdgeName
from ltca.fatigue.damage import Mode, TileDamage, is_flank, role_of
from ltca.fatigue.life_scale import LifeScale
from ltca.loads.steps import LoadStep, service_hours
from ltca.support.shown import Shown
from ltca.support.units import Hours, PerHour, Ratio

Verdict = Literal["met", "not met", "not established"]
VERDICTS: tuple[Verdict, ...] = ("met", "not met", "not established")
_AT_EDGES = "pitting at loaded edges"
NOT_ASSESSED = ("scuffing", "flank fracture", "micropitting", "wear", _AT_EDGES, "dynamic loads and pitch errors")
# An edge is said to limit a life that it shortens to less than this share.
EDGE_LIMITED = 0.95


@dataclass(frozen=True)
class ModeLife:
    """An unlimited life is `inf`."""

    damage: Ratio
    allowable_damage: Ratio
    hours: Hours
    cycles: Ratio  # revolutions of the member
    hours_without_edges: Hours = nan
    cycles_per_hour: PerHour = 0.0  # under load, with a root's reversals


@dataclass(frozen=True)
class Life(Shown):
    """The shortest life of both flanks and both roots. An unlimited one is `inf`, and limited by None."""

    hours: Hours
    limited_by: Mode | None
    required_hours: Hours  # that the damage is summed for; a log's own length where nothing is required
    overloaded: bool
    modes: dict[Mode, ModeLife]
    not_assessed: tuple[str, ...] = NOT_ASSESSED
    hours_without_edges: Hours = nan
    numerical_error: Ratio | None = None  # relative, of `hours`
    edges: EdgeRule | None = None  # None in a standard's life, which knows no edges
    limiting_edge: EdgeName | None = None
    verdict: Verdict | None = None  # set by `verdict.judged`; None where nothing is required
    reasons: tuple[str, ...] = ()
    hours_within_error: Hours = nan  # the least that it may be with a finer resolution
    edge_overloaded: bool = False  # a counted edge bears more than the flank's static limit
    # What scuffing, micropitting and flank fracture hold against the verdict.
    surface_failures: tuple[str, ...] = ()
    surface_doubts: tuple[str, ...] = ()
    joint_failures: tuple[str, ...] = ()  # of keys, bolts, pins and the clutch

    @property
    def met(self) -> bool:
        return self.verdict == "met"

    @property
    def is_edge_limited(self) -> bool:
        return self.hours < EDGE_LIMITED * self.hours_without_edges

    def scale(self, mode: Mode | None = None) -> LifeScale:
        """Of this part, or else of the one that limits the life."""
        return LifeScale(self.modes[mode or self.limited_by or "pinion_root"].cycles_per_hour, self.required_hours)


def worst_verdict(verdicts: Sequence[Verdict | None]) -> Verdict | None:
    return min(verdicts, key=["not met", "not established", "met", None].index)


def revolutions_of(case: Case, mode: Mode, step: LoadStep) -> float:
    return step.revolutions * case.pinion.teeth / case.member(role_of(mode)).teeth


def life_of(case: Case, steps: Sequence[LoadStep], damage: Mapping[Mode, float], overloaded: bool) -> Life:
    """Life = the steps' hours · allowable damage / damage. It has no verdict yet."""
    duration = service_hours(case, steps)

    def mode_life(mode: Mode) -> ModeLife:
        allowable = case.life.allowable_flank_damage if is_flank(mode) else case.life.allowable_root_damage
        repeats = allowable / damage[mode] if damage[mode] else inf
        cycles, hours = sum(revolutions_of(case, mode, step) for step in steps), repeats * duration
        loaded = sum(revolutions_of(case, mode, s) + s.reversals * (not is_flank(mode)) for s in steps if s.torque)
        return ModeLife(damage[mode], allowable, hours, repeats * cycles if cycles else 0.0, hours, loaded / duration)

    modes = {mode: mode_life(mode) for mode in damage}
    shortest = min(modes, key=lambda mode: modes[mode].hours)
    hours = modes[shortest].hours
    measured = all(
        any(case.measured_flank(role, step.flank).pitch_errors for role in ROLES) for step in steps if step.torque
    )
    left_out = (*NOT_ASSESSED[:-1], "dynamic loads") if measured and any(s.torque for s in steps) else NOT_ASSESSED
    return Life(hours, shortest if isfinite(hours) else None, duration, overloaded, modes, left_out, hours)


def life_per_tile(case: Case, steps: Sequence[LoadStep], damage: Mapping[Mode, TileDamage]) -> Life:
    """With and without the edges, and with its numerical error."""
    overloaded = any(each.static_load.max() > 1 for each in damage.values())
    life = life_of(case, steps, {mode: each.worst for mode, each in damage.items()}, overloaded)

    def other_life(sums: Mapping[Mode, float | None]) -> Life:
        return life_of(case, steps, {m: damage[m].worst if own is None else own for m, own in sums.items()}, overloaded)

    without = other_life({mode: each.worst_without_edges for mode, each in damage.items()})
    shortest = other_life({mode: each.worst_within_error for mode, each in damage.items()}).hours
    error = life.hours / shortest - 1 if 0 < shortest < inf else 0.0
    on_edges = [each.static_load_with_edges for each in damage.values() if each.static_load_with_edges is not None]
    return replace(
        life,
        modes={mode: replace(each, hours_without_edges=without.modes[mode].hours) for mode, each in life.modes.items()},
        not_assessed=tuple(each for each in life.not_assessed if each != _AT_EDGES or case.life.edges == "ignored"),
        hours_without_edges=without.hours,
        numerical_error=error if all(each.numerical_error is not None for each in damage.values()) else None,
        edges=case.life.edges,
        limiting_edge=damage[life.limited_by].limiting_edge if life.limited_by else None,
        hours_within_error=shortest,
        edge_overloaded=not overloaded and any(each.max() > 1 for each in on_edges),
    )
