"""A load spectrum, and the lives that it gives."""

from collections.abc import Mapping, Sequence
from dataclasses import astuple, replace

import numpy as np

from ltca.loads.classing import DAMAGE_EXPONENT, SpectrumStep, equivalent_torque
from ltca.loads.cycle_tally import RainflowCounts
from ltca.loads.spectrum import Spectrum
from ltca.output.views.readings import reading_tables
from ltca.output.views.run import lives_table
from ltca.output.views.steps import MOST_STEPS_SHOWN
from ltca.output.views.verdicts import left_out, verdict
from ltca.output.views.view import TextTable, View
from ltca.studies.life.run import RunResult
from ltca.studies.life.summary import life_summary
from ltca.support.arrays import Floats
from ltca.support.findings import as_findings, ranked
from ltca.support.readings import distinct
from ltca.support.summaries import Json, as_json, picked, summary
from ltca.support.text import figure


def spectrum_view(found: Spectrum, runs: Mapping[str, RunResult], every_step: bool = False) -> View:
    """`runs` are by the method of counting."""
    run, read = runs.get(found.method), distinct([*found.read, *(each for own in runs.values() for each in own.read)])
    findings = ranked([*as_findings("medium", "input_files", found.warnings), *(run.findings if run else ())])
    tables = reading_tables(read) + ([_range_table(found.rainflow)] if found.rainflow else [])
    tables += [_steps_table(found.steps, every_step), _totals_table(found)] if found.steps else []
    tables += [lives_table({method: each.life for method, each in runs.items()})] if runs else []
    view = View(
        ", ".join(each.file for each in found.read),
        lambda: as_json(summary(**_figures(found, runs), read=read, findings=findings)),
        tables,
        findings,
    )
    if run is None:
        return view
    life = run.life
    return replace(view, verdict=verdict(life), outcome=life.verdict, reasons=life.reasons, notes=[left_out(life)])


def _figures(found: Spectrum, runs: Mapping[str, RunResult]) -> Json:
    parts = picked(found, "method channels steps revolutions hours")
    parts["equivalent_torque"] = {method: equivalent_torque(steps) for method, steps in found.steps_by_method.items()}
    if counts := found.rainflow:
        parts["cycles"], parts["total_cycles"] = counts.cycles, counts.total
        parts["range_classes"] = np.column_stack([counts.range_borders, counts.range_mean.sum(axis=1)])
        parts["matrices"] = {
            "range_borders": [0.0, *counts.range_borders],
            "level_borders": [counts.lowest, *counts.level_borders],
            **picked(counts, "range_mean from_to"),
        }
    return parts | ({"lives": {method: life_summary(each.life) for method, each in runs.items()}} if runs else {})


def damage_shares(steps: Sequence[SpectrumStep]) -> Floats:
    """Of flank damage, roughly: in proportion to revolutions times a power of the torque."""
    damage = np.array([step.cycles * abs(step.torque) ** DAMAGE_EXPONENT for step in steps])
    shares: Floats = damage / (damage.sum() or 1.0)
    return shares


def _range_table(counts: RainflowCounts) -> TextTable:
    borders, totals = [0.0, *counts.range_borders], counts.range_mean.sum(axis=1)
    rows = [[f"({borders[i]:.6g}, {borders[i + 1]:.6g}]", f"{totals[i]:,.10g}"] for i in np.flatnonzero(totals)]
    return TextTable(f"Rainflow: {counts.total:,.10g} cycles", ["range\nN·m", "cycles"], rows)


def _steps_table(steps: Sequence[SpectrumStep], every_step: bool) -> TextTable:
    shares = damage_shares(steps)
    shown = np.sort(np.argsort(-shares, kind="stable")[: None if every_step else MOST_STEPS_SHOWN])
    rows = [
        [str(i + 1), f"{steps[i].torque:.6g}", *map(figure, astuple(steps[i])[1:5]), f"{100 * shares[i]:.1f}"]
        for i in shown
    ]
    note = (
        f"These are the {len(shown)} most damaging of {len(steps)} steps; -o and --json have all."
        if len(shown) < len(steps)
        else ""
    )
    return TextTable(
        "Steps", ["step", "torque\nN·m", "speed\n1/min", "time\nh", "revolutions", "reversals", "damage\n%"], rows, note
    )


def _totals_table(found: Spectrum) -> TextTable:
    methods = found.steps_by_method
    reference = equivalent_torque(list(methods.values())[-1]) or 1.0
    rows = [
        [
            method,
            figure(sum(step.hours for step in steps)),
            *(figure(sum(step.cycles for step in steps if (step.torque >= 0) == drive)) for drive in (True, False)),
            figure(sum(step.reversals for step in steps)),
            f"{equivalent_torque(steps):.6g}",
            f"{(equivalent_torque(steps) / reference) ** DAMAGE_EXPONENT:.3g}",
        ]
        for method, steps in methods.items()
    ]
    headings = [
        "method",
        "time\nh",
        "revolutions\ndrive",
        "\ncoast",
        "reversals",
        "equivalent\nN·m",
        "relative\ndamage",
    ]
    note = f"Damage is taken as revolutions · torque^{DAMAGE_EXPONENT} here. --case gives a pair's own."
    if len(methods) > 1:
        note += " Both methods load a tooth once per revolution. They differ only in how they count reversals."
    return TextTable("Totals", headings, rows, note)
