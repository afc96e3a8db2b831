"""The charts of a run. They take plain numbers, so a process can draw them without importing the solver."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from ltca.output.figures.charts import chart
from ltca.support.arrays import Floats

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_MOST_MARKED = 40
SIDE_COLOURS = {"drive": "C3", "coast": "C0"}


class Fatigue(NamedTuple):
    """Of a flank or a root, in MPa."""

    title: str
    cycles: Floats  # (steps,)
    stress: dict[str, Floats]  # (steps,) by flank side
    curve: tuple[Floats, Floats]  # cycles and strength


class BelowFlank(NamedTuple):
    """In mm and MPa."""

    title: str
    depth: Floats
    stress: Floats
    strength: Floats
    critical_stress: Floats
    case_depth: float


def transmission_error_figure(title: str, errors: Mapping[str, Floats]) -> Figure:
    """Each curve covers one pitch, and is drawn over two."""
    figure = chart(4)
    axes = figure.subplots()
    for index, (label, error) in enumerate(errors.items()):
        roll, style = np.linspace(0, 2, 2 * len(error), endpoint=False), "-" if index < 10 else "--"
        axes.plot(roll, np.tile(error - error.max(), 2), style, label=label)
    _title(axes, title)
    axes.set(xlabel="roll in pitches", ylabel="µrad of the wheel")
    figure.legend(loc="outside right upper", fontsize=9)
    return figure


def peaks_figure(torques: Floats, pressures: Mapping[str, Floats], root_stresses: Mapping[str, Floats]) -> Figure:
    """A mark for each step and stress. Steps may differ in their displacement, so no line joins them."""
    figure = chart(3.4, laid_out=False)
    margins = {"left": 0.08, "right": 0.98, "top": 0.83, "bottom": 0.15, "wspace": 0.2}
    for axes, title, stresses, styles in zip(
        figure.subplots(1, 2, gridspec_kw=margins),
        ("Peak pressure", "Root stress"),
        (pressures, root_stresses),
        (("C2o", "mD"), ("C1o", "C0x")),
        strict=True,
    ):
        for (label, values), style in zip(stresses.items(), styles, strict=True):
            if values.any():
                axes.plot(torques[values > 0], values[values > 0], style, markersize=5, label=label)
        axes.set_title(title, y=1.1)
        axes.set(xlabel="torque, N·m", ylabel="MPa", ylim=(0, 1.08 * max(map(np.max, stresses.values()))))
        axes.locator_params(nbins=6)
        axes.grid(color="0.9")
        legend_above(axes)
    return figure


def legend_above(axes: Axes, columns: int = 4) -> None:
    """There it hides no curve."""
    axes.legend(loc="lower center", bbox_to_anchor=(0.5, 1), ncols=columns, fontsize=9, frameon=False, borderaxespad=0)


def _title(axes: Axes, text: str) -> None:
    # Without `y`, matplotlib measures every tick to place it.
    axes.set_title(text, y=1.0)


def staircase(axes: Axes, loads: Floats, cycles: Floats, label: str, side: str, line: str = "-") -> None:
    """How many cycles reach each load."""
    order = np.argsort(-loads)
    order = order[(cycles[order] > 0) & (loads[order] > 0)]
    if order.size:
        reached = np.cumsum(cycles[order])
        edges = [reached[0] / 10, *reached]
        axes.stairs(loads[order], edges, baseline=None, label=label, color=SIDE_COLOURS[side], ls=line, linewidth=2)


def woehler_figure(parts: Sequence[Fatigue]) -> Figure:
    figure = chart(6, laid_out=False)
    margins = {"left": 0.08, "right": 0.98, "top": 0.95, "bottom": 0.13, "hspace": 0.4}
    for axes, part in zip(figure.subplots(2, 2, gridspec_kw=margins).ravel(), parts, strict=True):
        for side, stress in part.stress.items():
            staircase(axes, stress, part.cycles, f"peak stress, {side}", side)
        axes.plot(*part.curve, "k", label="Wöhler curve")
        _title(axes, part.title)
        highest = max(each.max() for each in (part.curve[1], *part.stress.values()))
        axes.set(xscale="log", xlabel="cycles", ylabel="MPa", ylim=(0, 1.1 * highest), xlim=part.curve[0][[0, -1]])
        # Every run draws this, and matplotlib's own ticks of a log axis take a second.
        axes.minorticks_off()
        axes.set_xticks(10.0 ** np.arange(2, 11, 2), ["10²", "10⁴", "10⁶", "10⁸", "10¹⁰"])
    figure.legend(*axes.get_legend_handles_labels(), loc="lower center", ncols=3, fontsize=9, frameon=False)
    return figure


def harmonics_figure(sides: Sequence[tuple[Sequence[float], Floats]]) -> Figure:
    """Per flank side: the torques, and the amplitudes (torques, orders)."""
    figure = chart(3.2, laid_out=False)
    axes = figure.subplots(gridspec_kw={"left": 0.08, "right": 0.98, "top": 0.82, "bottom": 0.16})
    for index, (torques, amplitudes) in enumerate(sides):
        for order, values in enumerate(amplitudes.T):
            marker, label = "o" * (len(torques) <= _MOST_MARKED), f"order {order + 1}" * (index == 0)
            axes.plot(torques, values, f"C{order}{marker}-", markersize=5, linewidth=1, label=label)
    axes.set_title("Harmonics of the loaded transmission error", y=1.11)
    axes.set(xlabel="torque, N·m", ylabel="amplitude, µrad", ylim=(0, None))
    if len(every := [torque for torques, _ in sides for torque in torques]) == 1:
        axes.set_xticks(every)
    legend_above(axes)
    return figure


def depth_figure(members: Sequence[BelowFlank], critical_exposure: float) -> Figure:
    figure = chart(3.4)
    for axes, each in zip(figure.subplots(1, len(members), squeeze=False)[0], members, strict=True):
        axes.plot(each.depth, each.stress, "C3", label="stress τ_eff")
        axes.plot(each.depth, each.strength, "C0", label="strength τ_per")
        axes.plot(each.depth, each.critical_stress, "C0:", label=f"exposure of {critical_exposure:g}")
        axes.axvline(each.case_depth, color="0.5", linewidth=0.8, label="case depth")
        _title(axes, each.title)
        axes.set(xlabel="depth, mm", ylabel="MPa", xlim=(0, None), ylim=(0, None))
    figure.legend(*axes.get_legend_handles_labels(), loc="outside lower center", ncols=4, fontsize=9, frameon=False)
    return figure
