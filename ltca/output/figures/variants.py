"""Variants side by side: maps on common scales, and the plots of a sweep, a trade-off and tolerances."""

from collections.abc import Callable
from dataclasses import replace
from math import ceil

import numpy as np
from matplotlib.figure import Figure

from ltca.case.models import SIDES
from ltca.fatigue.damage import MODES
from ltca.output.figures.charts import chart
from ltca.output.figures.curves import legend_above
from ltca.output.figures.maps import (
    DAMAGE_LABEL,
    DAMAGE_RANGE,
    PRESSURE_LABEL,
    damage_panel,
    pressure_panel,
    unloaded_panel,
)
from ltca.output.figures.sheet import Panel, Sheet
from ltca.output.views.optimization import loudest
from ltca.studies.design.compare import Comparison
from ltca.studies.design.optimize import OptimizeResult
from ltca.studies.design.tolerances import ToleranceResult
from ltca.studies.life.run import RunResult
from ltca.support.text import printable, words

MOST_VARIANTS_DRAWN, _STEPS_DRAWN, _MOST_NAMED = 12, 4, 12
_STRESSES = {
    "peak_pressure": "peak pressure",
    "edge_pressure": "edge pressure",
    "root_stress.pinion": "pinion root",
    "root_stress.wheel": "wheel root",
}


def comparison_sheets(comparison: Comparison) -> dict[str, Sheet]:
    """For the part and side that limit the first variant's life, and the most damaging steps."""
    numbered = [(number, each.result) for number, each in enumerate(comparison.variants, 1) if each.result]
    numbered = [
        numbered[i] for i in np.unique(np.linspace(0, len(numbered) - 1, MOST_VARIANTS_DRAWN).round().astype(int))
    ]
    first = numbered[0][1]
    mode = first.life.limited_by or "pinion_flank"
    side = first.damage[mode].side
    shares = [result.damage[mode].step_shares for _, result in numbered if len(result.loads) == len(first.loads)]
    steps = np.sort(np.argsort(-np.max(shares, axis=0), kind="stable")[:_STEPS_DRAWN]).tolist()

    def name(number: int) -> str:
        return f"{number}: {printable(comparison.variants[number - 1].name, 34)}"

    def sheet(title: str, label: str, panels: Callable[[str, RunResult], list[Panel]]) -> Sheet:
        drawn = [panel for number, result in numbered for panel in panels(name(number), result)]
        return Sheet(
            title, drawn, label, 0, max(1e-30, *(float(np.nanmax(panel.values, initial=0)) for panel in drawn))
        )

    def ease_off(title: str, result: RunResult) -> list[Panel]:
        return [unloaded_panel(title, result.blank, result.unloaded[side], result.unloaded[side].ease_off)]

    def pressure(title: str, result: RunResult) -> list[Panel]:
        return [
            pressure_panel(f"{title}, {load.step.torque:g} N·m:", result.blank, load.contact)
            for load in [result.loads[index] for index in steps if index < len(result.loads)] or result.loads[:1]
        ]

    highest = max(1e-30, *(result.damage[mode].tiles[SIDES.index(side)].max() for _, result in numbered))

    def damage(title: str, result: RunResult) -> list[Panel]:
        return [damage_panel(title, result, mode, side, highest / DAMAGE_RANGE)]

    damages = sheet(f"Damage of the {words(mode)}, {side}", DAMAGE_LABEL, damage)
    return {
        "ease-off": sheet(f"Ease-off on the wheel, {side}", "µm; red: the unloaded path of contact", ease_off),
        "pressure": sheet("Pressure on the wheel, in the most damaging steps", PRESSURE_LABEL, pressure),
        "damage": replace(damages, lowest=highest / DAMAGE_RANGE, highest=highest, logarithmic=True),
    }


def sweep_figure(comparison: Comparison) -> Figure:
    assert comparison.sweep is not None
    solved = comparison.lives
    values = [
        printable(str(value), 20).replace("$", r"\$") if isinstance(value, str | bool) else value
        for value in (comparison.sweep.values[number - 1] for number in solved)
    ]
    plot, style = chart(4.2), "o-" if len(solved) < 40 else "-"
    lives, stresses, errors = plot.subplots(1, 3)
    for mode in MODES:
        lives.plot(values, [life.modes[mode].hours for life in solved.values()], style, label=words(mode))
    for axes, labels in ((stresses, _STRESSES), (errors, {"transmission_error": "transmission error"})):
        for key, label in labels.items():
            axes.plot(values, [comparison.variants[number - 1].worst[key] for number in solved], style, label=label)
    lives.set_yscale("log" if any(life.limited_by for life in solved.values()) else "linear")
    for axes, label in ((lives, "life, h"), (stresses, "highest stress, MPa"), (errors, "highest, µrad")):
        axes.set_ylabel(label)
        if isinstance(values[0], str):
            axes.set_xticks(range(0, len(set(values)), ceil(len(values) / _MOST_NAMED)))
            axes.tick_params("x", labelrotation=90)
        else:
            axes.locator_params("x", nbins=4)
        legend_above(axes, 2)
    plot.supxlabel(printable(comparison.sweep.key, 80), size=10, parse_math=False)
    return plot


def trade_off_figure(result: OptimizeResult) -> Figure:
    plot = chart(3.8)
    axes, front = plot.subplots(), [result.best, *(each.result for each in result.trade_off if each.met)]
    axes.plot([*map(loudest, front)], [each.life.hours for each in front], "o-", label="longest life found")
    if missed := [each.result for each in result.trade_off if not each.met]:
        axes.plot([*map(loudest, missed)], [each.life.hours for each in missed], "rx", label="breaks a limit")
    axes.plot(loudest(result.start), result.start.life.hours, "s", label="start")
    axes.set(
        xlabel="highest transmission error, µrad",
        ylabel="life, h",
        yscale="log" if result.start.life.limited_by else "linear",
    )
    legend_above(axes)
    return plot


def tolerances_figure(result: ToleranceResult) -> Figure:
    plot, nominal = chart(max(4, 1.2 + 0.2 * len(result.effects))), result.nominal.life.hours
    (shares, effects), life = plot.subplots(1, 2), result.nominal.life
    shares.step(np.sort(result.hours), 100 * np.arange(1, len(result.hours) + 1) / len(result.hours), where="post")
    shares.axhline(10, color="0.6", linewidth=0.8, label="10th percentile")
    if life.verdict and np.isfinite(nominal) and life.required_hours < 3 * max(nominal, result.median):
        shares.axvline(life.required_hours, color="C3", linestyle="--", label="required")
    shares.set(ylabel="% of the simulated pairs with less", ylim=(0, 100))
    keys = [each.key for each in reversed(result.effects)]
    effects.plot([each.hours_at_minus for each in reversed(result.effects)], keys, "<", label="at its lower limit")
    effects.plot([each.hours_at_plus for each in reversed(result.effects)], keys, ">", label="at its upper limit")
    for axes in (shares, effects):
        axes.set_xlabel("life, h")
        axes.locator_params("x", nbins=5)
        if np.isfinite(nominal):
            axes.axvline(nominal, color="black", linewidth=0.8, label="nominal")
    legend_above(shares)
    legend_above(effects)
    return plot
