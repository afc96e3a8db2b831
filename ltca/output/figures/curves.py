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
    on_edges: dict[str, Floats]  # the same, where the life counts them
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
    if max(map(np.ptp, errors.values())) < 1:
        # Conjugate flanks have only round-off to show.
        axes.set_ylim(-1, 0.05)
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
        # Both show where they coincide.
        edges, width = [reached[0] / 10, *reached], 3 if side == "drive" else 1.5
        axes.stairs(loads[order], edges, baseline=None, label=label, color=SIDE_COLOURS[side], ls=line, lw=width)


def woehler_figure(parts: Sequence[Fatigue]) -> Figure:
    figure = chart(6, laid_out=False)
    margins = {"left": 0.08, "right": 0.98, "top": 0.95, "bottom": 0.13, "hspace": 0.4}
    for axes, part in zip(figure.subplots(2, 2, gridspec_kw=margins).ravel(), parts, strict=True):
        for side, stress in part.stress.items():
            staircase(axes, stress, part.cycles, f"peak stress, {side}", side)
        for side, stress in part.on_edges.items():
            staircase(axes, stress, part.cycles, f"loaded edges, {side}", side, ":")
        axes.plot(*part.curve, "k", label="Wöhler curve")
        _title(axes, part.title)
        highest = max(each.max() for each in (part.curve[1], *part.stress.values(), *part.on_edges.values()))
        axes.set(xscale="log", xlabel="cycles", ylabel="MPa", ylim=(0, 1.1 * highest), xlim=part.curve[0][[0, -1]])
        # Every run draws this, and matplotlib's own ticks of a log axis take a second.
        axes.minorticks_off()
        axes.set_xticks(10.0 ** np.arange(2, 11, 2), ["10²", "10⁴", "10⁶", "10⁸", "10¹⁰"])
    figure.legend(*figure.axes[0].get_legend_handles_labels(), loc="lower center", ncols=5, fontsize=9, frameon=False)
    return figure


def harmonics_figure(sides: Sequence[tuple[Sequence[float], Floats]]) -> Figure:
    """Per flank side: the torques, and the amplitudes (torques, orders)."""
    figure = chart(3.2, laid_out=False)
    axes = figure.subplots(gridspec_kw={"left": 0.08, "right": 0.98, "top": 0.82, "bottom": 0.16})
    axes.set_title("Harmonics of the loaded transmission error", y=1.11)
    if all(len(torques) < 2 for torques, _ in sides):
        _bars_by_order(axes, {torques[0]: amplitudes[0] for torques, amplitudes in sides if torques})
    else:
        for index, (torques, amplitudes) in enumerate(sides):
            for order, values in enumerate(amplitudes.T):
                marker, label = "o" * (len(torques) <= _MOST_MARKED), f"order {order + 1}" * (index == 0)
                axes.plot(torques, values, f"C{order}{marker}-", markersize=5, linewidth=1, label=label)
        axes.set_xlabel("torque, N·m")
    axes.set(ylabel="amplitude, µrad", ylim=(0, None))
    legend_above(axes)
    return figure


def _bars_by_order(axes: Axes, amplitudes: Mapping[float, Floats]) -> None:
    """One torque on a side gives no curve."""
    for index, (torque, values) in enumerate(amplitudes.items()):
        orders, colour = np.arange(1, len(values) + 1), SIDE_COLOURS["drive" if torque > 0 else "coast"]
        axes.bar(orders + 0.2 * index - 0.1 * (len(amplitudes) - 1), values, 0.2, color=colour, label=f"{torque:g} N·m")
        axes.set(xticks=orders, xlabel="mesh order", xmargin=0.2)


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
