"""The maps of a run and of an unloaded contact."""

from collections.abc import Sequence

import numpy as np
from matplotlib.colors import LogNorm, Normalize
from matplotlib.figure import Figure

from ltca.case.models import ROLES, SIDES
from ltca.contact.tiles import highest_tile
from ltca.contact.unloaded import MARKING_THICKNESS, UnloadedContact
from ltca.fatigue.damage import MODES, is_flank, role_of
from ltca.geometry.blank import Blank
from ltca.output.sheet import Panel, map_sheet
from ltca.studies.run import LoadResult, RunResult
from ltca.studies.tca import TcaResult
from ltca.support.arrays import Floats

MOST_STEPS_DRAWN = 24
_DAMAGE_DECADES = 6


def run_figures(result: RunResult) -> dict[str, Figure]:
    return {
        "ease-off": ease_off_figure(result.case.name, result.blank, list(result.unloaded.values())),
        "pressure": pressure_figure(result),
        "root-stress": root_stress_figure(result),
        "damage": damage_figure(result),
    }


def tca_figures(result: TcaResult) -> dict[str, Figure]:
    contacts = {f"{each.flank} flank": each for each in (result.drive, result.coast)}
    contacts |= {f"{load.contact.flank}, displaced as in step {load.step}": load.contact for load in result.loads}
    return {
        "ease-off": ease_off_figure(result.case.name, result.blank, [result.drive, result.coast]),
        "pattern": _pattern_figure(result, contacts),
        "transmission-error": _transmission_error_figure(contacts),
    }


def ease_off_figure(name: str, blank: Blank, contacts: Sequence[UnloadedContact]) -> Figure:
    panels = [Panel(f"{each.flank} flank", blank.wheel, each.ease_off, marks=each.path) for each in contacts]
    scale = Normalize(0, max(1.0, *(each.highest_ease_off for each in contacts)))
    return map_sheet(f"{name}: ease-off on the wheel", panels, scale, "µm; red: the unloaded path of contact")


def drawn_steps(result: RunResult) -> list[tuple[int, LoadResult]]:
    """Every step with its number, or of very many those that do the most damage."""
    shares = np.max([each.step_shares for each in result.damage.values()], axis=0)
    chosen = np.sort(np.argsort(-shares, kind="stable")[:MOST_STEPS_DRAWN])
    return [(index + 1, result.loads[index]) for index in chosen.tolist()]


def _of_steps(result: RunResult) -> str:
    return f", in the {MOST_STEPS_DRAWN} most damaging steps" if len(result.loads) > MOST_STEPS_DRAWN else ""


def _peaked(values: Floats) -> Floats | None:
    return np.array([highest_tile(values)]) if values.any() else None


def _blanked(values: Floats, below: float = 0.0) -> Floats:
    return np.where(values > below, values, np.nan)


def pressure_figure(result: RunResult, highest: float | None = None) -> Figure:
    panels = [
        Panel(
            f"{number}: {load.step.torque:g} N·m, {load.step.flank}, {load.contact.peak_pressure:.0f} MPa",
            result.blank.wheel,
            _blanked(load.contact.wheel.pressure),
            marks=_peaked(load.contact.wheel.pressure),
        )
        for number, load in drawn_steps(result)
    ]
    highest = highest or max(1.0, *(load.contact.peak_pressure for load in result.loads))
    title = f"{result.case.name}: pressure on the wheel{_of_steps(result)}"
    return map_sheet(title, panels, Normalize(0, highest), "MPa; red: the peak")


def root_stress_figure(result: RunResult) -> Figure:
    """Per flank side, the step with the highest stress."""
    panels = []
    for index, side in enumerate(SIDES):
        numbered = [(n, load) for n, load in enumerate(result.loads, 1) if load.step.flank == side]
        for role in ROLES if numbered else ():
            number, load = max(numbered, key=lambda each: each[1].contact.member(role).root_stress.max())
            stress = load.contact.member(role).root_stress[index]
            title = f"{role}, {side} fillet, step {number}: {stress.max():.0f} MPa"
            panels.append(Panel(title, result.blank.member(role), stress, True, _peaked(stress)))
    scale = Normalize(0, max(1.0, *(panel.values.max() for panel in panels)))
    return map_sheet(f"{result.case.name}: principal stress in the root", panels, scale, "MPa; red: the peak")


def damage_figure(result: RunResult, highest: float | None = None) -> Figure:
    highest = highest or max(1e-30, *(each.worst for each in result.damage.values()))
    scale = LogNorm(highest / 10**_DAMAGE_DECADES, highest, clip=True)
    panels = []
    for side in SIDES:
        for mode in MODES if any(load.step.flank == side for load in result.loads) else ():
            tiles, member = result.damage[mode].tiles[SIDES.index(side)], result.blank.member(role_of(mode))
            title = f"{mode.replace('_', ' ')}, {side}: {tiles.max():.3g}"
            shown = _blanked(tiles, highest / 10**_DAMAGE_DECADES)
            panels.append(Panel(title, member, shown, not is_flank(mode), _peaked(tiles)))
    title = f"{result.case.name}: damage in {result.life.required_hours:g} h"
    return map_sheet(title, panels, scale, "damage sum; red: the worst tile")


def _pattern_figure(result: TcaResult, contacts: dict[str, UnloadedContact]) -> Figure:
    panels = [
        Panel(title, result.blank.wheel, np.where(each.pattern > 0, each.separation, np.nan), marks=each.path)
        for title, each in contacts.items()
    ]
    label = "least gap in µm, within the marking compound; red: the path of contact"
    return map_sheet(f"{result.case.name}: unloaded pattern", panels, Normalize(0, MARKING_THICKNESS), label)


def _transmission_error_figure(contacts: dict[str, UnloadedContact]) -> Figure:
    figure = Figure(figsize=(10.4, 4), dpi=110, layout="constrained")
    axes = figure.subplots()
    for title, each in contacts.items():
        error = np.tile(each.rotation_error - each.rotation_error.max(), 2)
        axes.plot(np.linspace(0, 2, len(error), endpoint=False), error, label=title)
    axes.set(xlabel="roll in pitches", ylabel="µrad of the wheel", title="Unloaded transmission error")
    figure.legend(loc="outside right upper", fontsize=8)
    return figure
