"""From a wanted ease-off back to machine settings."""

from collections.abc import Collection
from dataclasses import dataclass
from typing import Any, get_args

import numpy as np

from ltca.case.flanks import CURVES, Machines, Measured, MeasuredMember, Method, Setup
from ltca.case.models import SIDES, Case, EaseOffs, Role, Side
from ltca.case.reading import CaseSource, as_case, case_from_dict
from ltca.contact.tiles import tile_centres
from ltca.fatigue.life import Life
from ltca.geometry.blank import Blank
from ltca.geometry.proportions import tool_tip_radius
from ltca.geometry.settings.correction import Members, closest_settings, start_cuttings
from ltca.geometry.settings.limits import method_of
from ltca.geometry.settings.sheet import MemberSheet, settings_sheet
from ltca.geometry.settings.variables import FREE_SETTINGS, as_written
from ltca.geometry.settings.wanted import goal_at, pair_ease_off, refuse_without_cradle, with_tips
from ltca.geometry.soundness import soundness, stated_backlash
from ltca.geometry.teeth import cut_teeth
from ltca.geometry.topography import Topography
from ltca.studies.life.judging.cutting import cutting_findings
from ltca.studies.life.run import RunResult, run
from ltca.support.arrays import Flags, Floats
from ltca.support.errors import Failure, InputError, at_place, outcome_of
from ltca.support.findings import Finding, WithFindings, as_findings, ranked
from ltca.support.progress import Progress, quiet
from ltca.support.resolution import DISCRETISATIONS

_GRID = DISCRETISATIONS["coarse"]
# Where no load comes, the flank need only stay roughly as wanted.
_IDLE_WEIGHT = 0.1
_TILES = np.meshgrid(tile_centres(_GRID.columns), tile_centres(_GRID.flank_rows), indexing="ij")
_NOTABLE_MISS = 3.0  # µm
_NOTABLE_LOSS = 0.5  # of the life


@dataclass(frozen=True)
class FittedSetup:
    """Maps are (columns, rows) on the wheel's tiles, in µm, and NaN where the flanks do not meet."""

    start: Setup
    setup: Setup
    wanted: Floats
    remaining: Floats  # the settings' ease-off less the wanted one
    loaded: Flags
    wheel_start: Setup | None = None  # `start` and `setup` are the pinion's; these are None where the wheel stays
    wheel_setup: Setup | None = None

    def largest(self, loaded_only: bool = True) -> float:
        return float(np.nanmax(np.abs(self.remaining[self.loaded | (not loaded_only)])))

    @property
    def rms(self) -> float:
        return float(np.sqrt(np.nanmean(self.remaining[self.loaded] ** 2)))


@dataclass(frozen=True)
class SettingsResult(WithFindings):
    case: Case  # with the new settings in place of the ease-off
    blank: Blank
    sides: dict[Side, FittedSetup]
    method: Method
    sheet: dict[Role, MemberSheet]
    margins: dict[str, float]  # in modules: the least of each of `soundness`
    # At the coarse resolution; None without loads.
    wanted_life: Life | None
    life: Life | None


def settings(
    case: CaseSource,
    whole: bool = False,
    keep: Collection[str] = (),
    progress: Progress = quiet,
    *,
    wheel: bool = False,
    method: str | None = None,
) -> SettingsResult:
    """The pinion's settings that cut the case's ease-off, within [machine_limits].

    Where the pinion has settings, the terms are a change to what they cut, unless they are the `whole` ease-off.
    `wheel` finds the wheel's too, and the protuberances of both; so does a case with a [wheel_ease_off].
    `method` stands in for that of [machine_limits].
    """
    case = as_case(case)
    case = _with_options(case, keep, method)
    wheel = wheel or case.wheel_ease_off != EaseOffs()
    chosen = method_of(case) if wheel or case.machine_limits.method else "single-flank"
    nominal = case.model_copy(update={"measured": Measured()})
    progress("Cutting the teeth")
    present = cut_teeth(nominal)
    target = _with_terms_only(nominal, wheel) if whole else nominal
    teeth = cut_teeth(target) if whole else present
    wanted = {side: pair_ease_off(target, teeth, side, *_TILES) for side in SIDES}
    before = run(target.at_resolution("coarse"), progress) if case.load or case.spectrum else None
    loaded = {side: _loaded_tiles(before, side, wheel) for side in SIDES}
    every_other = np.indices(_TILES[0].shape).sum(axis=0) % 2 == 0
    weights = {side: np.where(loaded[side], 1.0, _IDLE_WEIGHT) for side in SIDES}
    goals = {side: goal_at(wanted[side], every_other * weights[side]) for side in SIDES}
    if wheel:
        goals = {side: with_tips(goals[side], target, teeth, side) for side in SIDES}
    progress("Finding the settings")
    closest = closest_settings(nominal, present, goals, chosen, wheel, keep if wheel else {*keep, "protuberance"})
    members = closest.members
    progress("Cutting with the new settings")
    with at_place("the closest settings"):
        new = _with_settings(case, members)
        bare = new.model_copy(update={"measured": Measured()})
        cut = cut_teeth(bare)
    sides = {}
    for side in SIDES:
        rest = _remaining(wanted[side], pair_ease_off(bare, cut, side, *_TILES), loaded[side])
        shown = wanted[side].ease_off - np.nanmin(wanted[side].ease_off)
        pinion, *others = [
            (start_cuttings(case, present, role)[side].setup, start_cuttings(new, cut, role)[side].setup)
            for role in members
        ]
        sides[side] = FittedSetup(*pinion, shown, rest, loaded[side], *(others[0] if others else ()))
    after = outcome_of(run, bare.at_resolution("coarse"), progress) if before else None
    findings = [
        *cutting_findings(bare, cut),
        *(_life_findings(before.life, after) if before and after else ()),
        *_miss_findings(sides, closest.wheel_misses, wheel),
        *_change_findings(case, cut.blank, members),
        *as_findings("medium", "settings", cut.warnings),
    ]
    margins = {name: float(values.min()) for name, values in soundness(bare, cut).items()}
    lives = (each.life if isinstance(each, RunResult) else None for each in (before, after))
    sheet = settings_sheet(bare, cut)
    return SettingsResult(new, cut.blank, sides, chosen, sheet, margins, *lives, findings=ranked(findings))


def _with_options(case: Case, keep: Collection[str], method: str | None) -> Case:
    if (unknown := set(keep) - set(FREE_SETTINGS)) or len(set(keep)) == len(FREE_SETTINGS):
        named = repr(min(unknown)) if unknown else "all settings"
        raise InputError(f"--keep: {named} cannot be kept. Choose some, not all, of {', '.join(FREE_SETTINGS)}.")
    if method not in (None, *get_args(Method)):
        raise InputError(f"--method: {method!r:.40} is not known. Choose from {', '.join(get_args(Method))}.")
    refuse_without_cradle(case)
    limits = case.machine_limits.model_copy(update={"method": method or case.machine_limits.method})
    return case.model_copy(update={"machine_limits": limits})


def _with_terms_only(case: Case, wheel: bool) -> Case:
    """Without the pinion's settings, and without the wheel's protuberances where those are found anew."""
    machine = case.machine.wheel
    if machine and wheel:
        plain = {"protuberance_height": None, "protuberance_angle": 0.0, "protuberance_radius": None}
        machine = machine.model_copy(update={each: getattr(machine, each).model_copy(update=plain) for each in CURVES})
    return case.model_copy(update={"machine": Machines(wheel=machine)})


def _life_findings(wanted: Life, cut: RunResult | Failure) -> list[Finding]:
    if not isinstance(cut, RunResult):
        return [Finding("high", "life_as_cut", f"The pair as cut has no life: {cut}")]
    life = cut.life
    kept = life.hours >= min(_NOTABLE_LOSS * wanted.hours, life.scale().longest()) and life.met >= wanted.met
    if kept or wanted.scale().fails_at_once(wanted.hours):
        return []
    text = (
        f"As cut, the life is {life.scale().phrase(life.hours)}, and with the wanted flanks it is "
        f"{wanted.scale().phrase(wanted.hours)}. A few µm can decide whether an edge bears load, so run the new case."
    )
    return [Finding("medium" if life.met else "high", "life_as_cut", text)]


def _miss_findings(sides: dict[Side, FittedSetup], on_wheel: dict[Side, float], wheel: bool) -> list[Finding]:
    remedy = "" if wheel else " Tip reliefs need protuberances, which --wheel finds."
    texts = [
        f"On the loaded part of the {side} flank the settings miss the ease-off by up to {each.largest():.1f} µm. "
        f"Run the new case: its life can differ much from the wanted flank's.{remedy}"
        for side, each in sides.items()
        if each.largest() > _NOTABLE_MISS
    ]
    texts += [
        f"The wheel's settings miss [wheel_ease_off.{side}] by up to {miss:.1f} µm, besides its reliefs. The pinion's "
        "make up for that as far as they can."
        for side, miss in on_wheel.items()
        if miss > _NOTABLE_MISS
    ]
    return as_findings("medium", "settings", texts)


def _change_findings(case: Case, blank: Blank, members: Members) -> list[Finding]:
    """What the new case has otherwise than it was given, or lacks."""
    texts = []
    for role, member in members.items():
        for curve, setup in member.setups.items():
            given = getattr(getattr(case.machine, role), curve, setup.model_copy(update={"tip_radius": None}))
            before = given.tip_radius or tool_tip_radius(case, blank.mean_normal_module, role)
            if (setup.tip_radius or before) < before:
                texts.append(
                    f"The tip radius of the {role}'s {curve} blade is reduced from {before:.2f} to "
                    f"{setup.tip_radius:.2f} mm, so that it fits the slot and the mating tip clears the fillet."
                )
    if not stated_backlash(blank):
        texts.append("The case states no backlash, so these settings add none. Give pair.backlash before you cut.")
    if case.measured != Measured():
        owners = " and the ".join(f"{role}'s" for role in members)
        texts.append(
            f"The settings are for the nominal flanks. The {owners} measurements are left out of the new case."
        )
    return as_findings("medium", "settings", texts)


def _loaded_tiles(result: RunResult | None, side: Side, to_tips: bool) -> Flags:
    """A side without loads counts as loaded all over. A tip relief matters just because no load comes there."""
    loads = result.loads if result else ()
    maps = [each.contact.wheel.pressure > 0 for each in loads if each.step.torque and each.step.flank == side]
    tiles = np.any(maps, axis=0) if maps else np.ones(_TILES[0].shape, dtype=bool)
    return np.asarray(tiles | (to_tips & tiles.any(axis=1, keepdims=True)))


def _with_settings(case: Case, members: Members) -> Case:
    tables: dict[str, Any] = case.model_dump(exclude={"ease_off", "wheel_ease_off"})
    for role, member in members.items():
        tables["machine"][role] = as_written(member.machine(member.start))
        tables["measured"][role] = MeasuredMember()
    return case_from_dict(tables)


def _remaining(wanted: Topography, reached: Topography, loaded: Flags) -> Floats:
    rest = reached.ease_off - wanted.ease_off
    used = loaded & np.isfinite(rest)
    return np.asarray(
        rest - wanted.lever * (rest[used] @ wanted.lever[used]) / (wanted.lever[used] @ wanted.lever[used])
    )
