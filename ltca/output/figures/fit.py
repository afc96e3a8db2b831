"""The Wöhler diagram of a fit."""

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator, NullLocator, ScalarFormatter

from ltca.output.figures.charts import as_title, chart
from ltca.output.views.verdicts import simulated_title
from ltca.studies.rig.fit import FitResult
from ltca.support.text import printable


def woehler_diagram(result: FitResult) -> Figure:
    diagram = chart(5)
    axes = diagram.subplots()
    cycles = np.geomspace(result.cycles.min() / 3, result.cycles.max() * 3, 300)
    for probability in result.probabilities:
        curve = result.curve(probability)
        stress = curve.endurance_limit * np.maximum(curve.knee_cycles / cycles, 1) ** (1 / curve.slope)
        if result.fit.slope is None:
            if not result.has_limit(probability):
                continue
            stress = np.full_like(cycles, curve.endurance_limit)
        axes.plot(cycles, stress, "k-" if probability == 0.5 else "--", linewidth=1.2, label=f"{100 * probability:g} %")
    axes.plot(result.cycles[result.failed], result.stress[result.failed], "ro", alpha=0.6, label="failure")
    axes.plot(result.cycles[~result.failed], result.stress[~result.failed], "g>", alpha=0.6, label="run-out")
    axes.set(xscale="log", yscale="log", xlabel="cycles", ylim=(result.stress.min() * 0.75, result.stress.max() * 1.15))
    axes.set_ylabel(printable(result.unit, 20) or "load", parse_math=False)
    title = simulated_title(result.name, result.warnings)
    axes.set_title(title, **as_title(title))
    axes.yaxis.set(major_locator=MaxNLocator(8), major_formatter=ScalarFormatter(), minor_locator=NullLocator())
    axes.legend(title="limit only: slope and\nknee not determined" if result.fit.slope is None else None)
    return diagram
