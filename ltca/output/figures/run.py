"""What the charts of a run's report show."""

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from ltca.case.models import ROLES, SIDES, Role, Side
from ltca.fatigue.damage import MODES, Mode, is_flank, role_of
from ltca.output.figures import curves
from ltca.output.figures.charts import Charts
from ltca.output.views.steps import shown_steps
from ltca.studies.life.flank_fracture import FlankFracture
from ltca.studies.life.run import RunResult
from ltca.studies.life.surface import MESH_ORDERS
from ltca.support.arrays import Floats
from ltca.support.text import words
from ltca.surface.fracture import ALLOWANCE, CRITICAL_EXPOSURE

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_MOST_CURVES = 10


def run_charts(result: RunResult) -> Charts:
    steps = shown_steps(result)
    chosen = steps[:: -(-len(steps) // _MOST_CURVES)]
    errors = {f"step {number}: {load.step.torque:g} N·m": load.contact.rotation_error for number, load in chosen}
    contacts, torques = [load.contact for load in result.loads], np.array([load.step.torque for load in result.loads])
    pressures = {
        "flank": np.array([each.peak_pressure for each in contacts]),
        "loaded edges": np.array([each.edge_pressure for each in contacts]),
    }
    roots = {str(role): np.array([each.member(role).root_stress.max() for each in contacts]) for role in ROLES}
    charts: dict[str, Callable[[], Figure]] = {
        "woehler": over_woehler_curves(result),
        "transmission-error": partial(curves.transmission_error_figure, "Loaded transmission error", errors),
    }
    if len(set(torques[torques != 0])) > 1:
        charts["peaks"] = partial(curves.peaks_figure, torques, pressures, roots)
    if result.surface and any(load.step.torque and load.transmission_error_harmonics for load in result.loads):
        charts["harmonics"] = partial(curves.harmonics_figure, [_harmonics(result, side) for side in SIDES])
    if result.surface and (found := result.surface.flank_fracture):
        members = [_below(*each) for each in found.items()]
        charts["flank-fracture-depth"] = partial(curves.depth_figure, members, CRITICAL_EXPOSURE)
    return charts


def over_woehler_curves(result: RunResult) -> Callable[[], "Figure"]:
    """Each step's peak stress over its cycles, under the curve of the most damaging step."""
    return partial(curves.woehler_figure, [_fatigue(result, mode) for mode in MODES])


def _fatigue(result: RunResult, mode: Mode) -> curves.Fatigue:
    role, damage = role_of(mode), result.damage[mode]
    members = [load.contact.member(role) for load in result.loads]
    stress = np.array([(member.pressure if is_flank(mode) else member.root_stress).max() for member in members])
    edges = np.array([each.edge_tiles.max() for each in members]) * (is_flank(mode) and result.life.edges == "counted")
    revolutions = np.array([load.step.revolutions for load in result.loads])
    curve, places = damage.curves[int(damage.step_shares.argmax())], np.geomspace(1e2, 1e10, 200)
    below = {"original": np.inf, "elementary": curve.slope, "haibach": 2 * curve.slope - 1}[result.case.life.rule]
    strength = curve.endurance_limit * (curve.knee_cycles / places) ** (
        1 / np.where(places < curve.knee_cycles, curve.slope, below)
    )
    return curves.Fatigue(
        f"{words(mode)}, failure probability {100 * curve.failure_probability:g} %",
        revolutions * result.blank.pinion.teeth / result.blank.member(role).teeth,
        {side: stress * [load.step.flank == side for load in result.loads] for side in SIDES},
        {side: edges * [load.step.flank == side for load in result.loads] for side in SIDES},
        (places, np.minimum(strength, curve.static_limit)),
    )


def _harmonics(result: RunResult, side: Side) -> tuple[list[float], Floats]:
    own = {each.step.torque: each.transmission_error_harmonics for each in result.loads if each.step.flank == side}
    torques = sorted(torque for torque, orders in own.items() if torque and orders)
    return torques, np.reshape([own[torque] for torque in torques], (-1, MESH_ORDERS))


def _below(role: Role, found: FlankFracture) -> curves.BelowFlank:
    title = f"{role}, step {found.step}: exposure {found.exposures[found.step - 1]:.2f}"
    critical = (CRITICAL_EXPOSURE - ALLOWANCE) * found.strength
    return curves.BelowFlank(title, found.depth, found.stress, found.strength, critical, found.case_depth)
