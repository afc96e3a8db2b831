"""What a rig found, laid over the prediction."""

from functools import partial
from math import ceil

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ltca.contact.tiles import tile_centres
from ltca.output.figures.charts import Drawings, as_title, chart
from ltca.output.figures.maps import blanked, tile_panel
from ltca.output.figures.sheet import Sheet
from ltca.output.views.verdicts import simulated_title
from ltca.studies.rig.campaign import RigResult
from ltca.support.text import words


def rig_drawings(result: RigResult) -> Drawings:
    drawers = {
        "scatter-band": (result.predictions, _scatter_band),
        "strain": (result.gauges, _strain),
        "transmission-error": (result.transmission_errors, _transmission_error),
        "deflection": (result.deflections, _deflection),
    }
    charts = {name: partial(draw, result) for name, (data, draw) in drawers.items() if data}
    return {**charts, **({"pattern": _pattern(result)} if result.patterns else {})}


def _titled(result: RigResult, count: int, row_height: float) -> tuple[Figure, list[Axes]]:
    columns = min(count, 2)
    figure = chart(row_height * ceil(count / columns))
    title = simulated_title(result.case.name, result.warnings)
    figure.suptitle(title, **as_title(title))
    return figure, [figure.add_subplot(ceil(count / columns), columns, i + 1) for i in range(count)]


def _scatter_band(result: RigResult) -> Figure:
    figure, (lives, sums) = _titled(result, 2, 5)
    shown = [each for each in result.predictions if np.isfinite(each.cycles)]
    for part, style in (("flank", "ro"), ("root", "bs"), (None, "g^")):
        own = [each for each in shown if each.failed_part == part]
        lives.plot(
            [each.cycles for each in own], [each.observed for each in own], style, alpha=0.6, label=part or "run-out"
        )
        damage = np.sort([each.damage_of(part) if part else max(each.damage.values()) for each in own])
        sums.plot(damage, [part or "run-out"] * len(damage), style, alpha=0.6)
    for part, each in result.calibrations.items():
        sums.errorbar(
            each.damage.median,
            part,
            xerr=np.abs(np.subtract(each.damage.interval, each.damage.median))[:, None],
            fmt="k|",
            capsize=12,
        )
    span = [cycles for each in shown for cycles in (each.cycles, each.observed)] or [1e6]
    ends = np.array([min(span) / 3, max(span) * 3])
    lives.plot(ends, ends, "k", linewidth=1, label="as predicted")
    if ratio := result.life_ratio:
        half = ratio.scatter**0.5
        lives.fill_between(
            ends, ends * ratio.median / half, ends * ratio.median * half, color="0.85", label="10 % to 90 %"
        )
    lives.set(xscale="log", yscale="log", xlabel="predicted cycles", ylabel="observed cycles", xlim=ends, ylim=ends)
    lives.legend()
    sums.set(
        xscale="log" if shown else "linear",
        xlabel="damage sum (black: median)",
    )
    sums.margins(y=0.3)
    return figure


def _strain(result: RigResult) -> Figure:
    members = sorted({gauge.member for gauge in result.gauges})
    figure, panels = _titled(result, len(members), 4)
    for member, axes in zip(members, panels, strict=True):
        own = [gauge for gauge in result.gauges if gauge.member == member]
        for index, torque in enumerate(sorted({gauge.torque for gauge in own})):
            for k, gauge in enumerate(each for each in own if each.torque == torque):
                label = "" if k else f"{torque:g} N·m"
                axes.plot(
                    tile_centres(len(gauge.along_face)), gauge.along_face, f"C{index % 10}", linewidth=0.8, label=label
                )
                axes.plot(gauge.position[0], gauge.measured, f"C{index % 10}o")
        axes.set(
            title=f"{member}: measured (dots) and predicted",
            xlabel="xi: toe −1, heel +1",
            ylabel="peak strain, µm/m",
        )
        axes.legend()
    return figure


def _transmission_error(result: RigResult) -> Figure:
    figure, panels = _titled(result, len(result.transmission_errors), 3.2)
    for curve, axes in zip(result.transmission_errors, panels, strict=True):
        order = curve.roll.argsort()
        axes.plot(curve.roll, curve.measured, ".", markersize=3, label="measured")
        axes.plot(curve.roll[order], curve.predicted[order], label="predicted")
        axes.set(title=f"{curve.torque:g} N·m", xlabel="roll of the pinion, deg", ylabel="µrad of the wheel")
    panels[0].legend()
    return figure


def _deflection(result: RigResult) -> Figure:
    figure, panels = _titled(result, len(result.deflections), 3.2)
    for each, letters, axes in zip(result.deflections, ("E, V", "P, H", "G, J", "α, Σ"), panels, strict=True):
        scale, unit = (1e3, "µm") if each.unit == "mm" else (1.0, each.unit)
        torques, first = np.unique(np.append(each.torque, 0.0), return_index=True)
        axes.axhline(0, color="0.8", linewidth=0.8)
        axes.plot(each.torque, scale * each.measured, "o", markersize=4, label="measured", zorder=3)
        axes.plot(torques, scale * np.append(each.predicted, 0.0)[first], label="predicted")
        axes.set(
            title=f"{words(each.key)} ({letters}){': not measured' * (each.residual is None)}",
            xlabel="pinion torque, N·m",
            ylabel=f"change from zero torque, {unit}",
        )
    panels[0].legend()
    return figure


def _pattern(result: RigResult) -> Sheet:
    panels = []
    for each in result.patterns:
        corners, around = each.measured[[[0, 2], [1, 2], [1, 3], [0, 3], [0, 2]]], np.linspace(0, 4, 400)
        outline = np.column_stack([np.interp(around, range(5), corners[:, i]) for i in (0, 1)])
        panels.append(tile_panel(f"{each.torque:g} N·m", each.wheel, blanked(each.tiles), path=outline))
    title = simulated_title(result.case.name, result.warnings)
    return Sheet(title, panels, "predicted pressure over its peak; red: the measured limits", 0, 1)
