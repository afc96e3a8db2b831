"""The figures of a load spectrum."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial

import numpy as np
from matplotlib.colors import LogNorm
from matplotlib.figure import Figure

from ltca.loads.classing import DAMAGE_EXPONENT, SpectrumStep
from ltca.loads.counting import Outline
from ltca.loads.cycle_tally import RainflowCounts
from ltca.loads.spectrum import Spectrum
from ltca.output.figures.charts import Charts, as_title, chart
from ltca.output.figures.curves import legend_above, staircase
from ltca.output.figures.layout import DOTS_PER_INCH, PAGE_HEIGHT
from ltca.output.figures.run import over_woehler_curves
from ltca.output.views.spectrum import damage_shares
from ltca.studies.life.run import RunResult
from ltca.support.text import printable, words

_MOST_HISTORIES, _BARS = 6, 40


def spectrum_charts(found: Spectrum, result: RunResult | None = None) -> Charts:
    """`result` is a pair's run under this spectrum."""
    charts: dict[str, Callable[[], Figure]] = {}
    if found.outlines:
        charts["history"] = partial(_history, found.outlines[:_MOST_HISTORIES])
    if found.rainflow and found.rainflow.total:
        charts["rainflow"] = partial(_matrices, found.rainflow)
    if found.steps:
        charts["cumulative"] = over_woehler_curves(result) if result else partial(_cumulative, found.steps_by_method)
    # One torque would give one bar.
    if len({step.torque for step in found.steps if step.cycles}) > 1:
        charts["damage"] = partial(_damage, found.steps, result)
    return charts


def _history(outlines: Sequence[Outline]) -> Figure:
    figure = chart(min(3.6 * len(outlines), PAGE_HEIGHT / DOTS_PER_INCH))
    for outline, (upper, lower) in zip(
        outlines, figure.subplots(2 * len(outlines), height_ratios=[2, 1] * len(outlines)).reshape(-1, 2), strict=True
    ):
        name = printable(outline.name, 90)
        upper.set_title(name, **as_title(name))
        for axes, values, label in ((upper, outline.torque, "torque\nN·m"), (lower, outline.speed, "speed\n1/min")):
            axes.fill_between(outline.places, *values, color="C0", linewidth=0.8)
            axes.set_ylabel(label)
        lower.sharex(upper)
        lower.set_xlabel("time, s" if outline.is_timed else "row")
    return figure


def _matrices(counts: RainflowCounts) -> Figure:
    figure, levels = chart(4.2), [counts.lowest, *counts.level_borders]
    for axes, rows, matrix, (y, x) in zip(
        figure.subplots(1, 2),
        ([0, *counts.range_borders], levels),
        (counts.range_mean, counts.from_to),
        (("range", "mean"), ("from", "to")),
        strict=True,
    ):
        scale = LogNorm(matrix[matrix > 0].min() / 1.01, matrix.max())
        figure.colorbar(axes.pcolormesh(levels, rows, np.ma.masked_equal(matrix, 0), norm=scale), label="cycles")
        axes.set(xlabel=f"{x}, N·m", ylabel=f"{y}, N·m")
    return figure


def _cumulative(methods: Mapping[str, Sequence[SpectrumStep]]) -> Figure:
    figure = chart(4)
    axes = figure.subplots()
    for (method, steps), style in zip(methods.items(), ("-", "--"), strict=False):
        for side, sign in (("drive", 1), ("coast", -1)):
            staircase(
                axes,
                np.array([sign * s.torque for s in steps]),
                np.array([s.cycles for s in steps]),
                f"{side}, {method}",
                side,
                style,
            )
    axes.set(
        xscale="log",
        xlabel="revolutions at or above the torque",
        ylabel="torque, N·m",
        title="Cumulative spectrum (a case adds its Wöhler curves)",
    )
    if axes.patches:
        figure.legend(loc="outside right upper", fontsize=9)
    return figure


def _damage(steps: Sequence[SpectrumStep], result: RunResult | None) -> Figure:
    torques, cycles = [step.torque for step in steps], np.array([step.cycles for step in steps])
    shares = {"revolutions": (torques, cycles / cycles.sum())}
    if result is None:
        shares[f"damage, as revolutions · torque^{DAMAGE_EXPONENT}"] = torques, damage_shares(steps)
    else:
        # A run may have steps of its own besides the spectrum's.
        own = [load.step.torque for load in result.loads]
        for mode in ("pinion_flank", "pinion_root"):
            shares[f"damage of the {words(mode)}"] = own, result.damage[mode].step_shares
    figure = chart(3.6)
    axes = figure.subplots()
    places, weights = zip(*shares.values(), strict=True)
    axes.hist(places, _BARS, weights=[100 * each for each in weights], label=list(shares))
    axes.set(xlabel="torque, N·m", ylabel="share, %")
    axes.set_title("Revolutions and damage per class", y=1.09)
    legend_above(axes)
    return figure
