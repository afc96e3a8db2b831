"""The fit and the default root curves against a real pulsator campaign."""

import json

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator, NullLocator, ScalarFormatter
from scipy.stats import gmean

from ltca.case.materials import Material
from ltca.fatigue.fit import USUAL_STEEL, fit_woehler
from ltca.fatigue.strength import TEST_GEAR_NOTCH_FACTOR, standard_curve
from ltca.fatigue.treatments import FATIGUE_CLASSES
from ltca.fatigue.woehler import WoehlerCurve
from ltca.output.figures.charts import chart
from ltca.support.arrays import Flags, Floats
from validation.evidence import Comparison, Row, reference_file

# Longer run-outs in the drawing may be repeated ones, set side by side.
_CYCLE_LIMIT = 6e6
_KNEE = "The default curve has a running gear's knee of 3·10⁶ cycles, and these tests a pulsator's."


def _default_curve(probability: float, **keys: object) -> WoehlerCurve:
    steel = Material.model_validate(USUAL_STEEL.model_dump() | keys)
    life, factors = FATIGUE_CLASSES[steel.treatment].root, {"Y_ST": TEST_GEAR_NOTCH_FACTOR}
    return standard_curve(steel.sigma_Flim or 0.0, factors, life, steel.scatter("root")).at_probability(probability)


def _diagram(stress: Floats, cycles: Floats, failed: Flags, curves: dict[str, WoehlerCurve]) -> Figure:
    diagram, lives = chart(5), np.geomspace(5e3, 3e7, 300)
    axes = diagram.subplots()
    for (label, curve), style in zip(curves.items(), ("k-", "C0--", "C2-", "C0-", "C1:"), strict=True):
        axes.plot(lives, [curve.endurance_limit * curve.life_factor(each) for each in lives], style, label=label)
    axes.plot(cycles[failed], stress[failed], "ro", alpha=0.6, label="failure")
    axes.plot(cycles[~failed], stress[~failed], "g>", alpha=0.6, label="run-out")
    axes.set(xscale="log", yscale="log", xlabel="cycles", ylabel="root stress, MPa", ylim=(900, 2600))
    axes.yaxis.set(major_locator=MaxNLocator(8), major_formatter=ScalarFormatter(), minor_locator=NullLocator())
    axes.legend(loc="upper right")
    return diagram


def compare() -> Comparison:
    data = json.loads(reference_file("gear-tests/pulsator-40-tests.json").read_text(encoding="utf-8"))
    stress, cycles = np.array([each[:2] for each in data["tests"]], dtype=float).T
    cycles, failed = np.minimum(cycles, _CYCLE_LIMIT), np.array([each[2] == "failure" for each in data["tests"]])
    fit, theirs = fit_woehler(stress, cycles, failed), data["authors_FVA304_curve_from_the_drawing"]
    assert fit.staircase and fit.probit
    curves = {
        "fitted, 50 %": fit.curve(),
        "default, 1 %": _default_curve(0.01),
        "default, 50 %, shot-peened": _default_curve(0.5, shot_peened=True),
        "default, 50 %": _default_curve(0.5),
        "50 % with AGMA's scatter": _default_curve(0.5, root_scatter=USUAL_STEEL.root_scatter),
    }
    finite, limit = stress > stress[~failed].max(), theirs["limit_50_MPa"]

    def over_tests(name: str) -> float:
        return float(1 / gmean(curves[name].damage(stress[finite], cycles[finite], "elementary")))

    rows = [
        Row("slope", fit.slope or 0.0, theirs["slope_k"], 25),
        Row("endurance limit, MPa", fit.endurance_limit or 0.0, limit, 3),
        Row("the same by the staircase method", fit.staircase.endurance_limit, limit, 3),
        Row("the same by the probit method", fit.probit.endurance_limit, limit, 3),
        Row("knee, cycles", fit.knee_cycles or 0.0, theirs["knee_cycles"], 25),
        *(
            Row(f"{name}: life over the tests'", over_tests(name), 1, 1, True, _KNEE)
            for name in ("default, 50 %, shot-peened", "default, 50 %")
        ),
    ]
    reference = (
        "40 pulsator tests of case-hardened teeth are fitted, and compared with their authors' curve by FVA 304. Both "
        "are from Bonaiti, Monti, Geitner, Tobie, Gorla and Stahl, Int. J. Fatigue 181 (2024) 108145, as read from "
        "the paper's drawing. The default curves are those of 18CrNiMo7-6, with σ_Flim = 500 MPa; the tested steel is "
        "not known to us. Stresses are as the pulsator had them, and lives are compared at the levels without "
        "run-outs."
    )
    reason = (
        "Slope and limit are each known to about this much from so few tests. A default curve for an unknown steel "
        "should give the life within a factor of two."
    )
    agma, low = over_tests("50 % with AGMA's scatter"), over_tests("default, 1 %")
    note = (
        f"With AGMA's scatter the median curve would give {agma:.0f} times the tests' lives. The default 1 % curve "
        f"gives {low:.1f} times their lives, so it is **not on the safe side of a pulsator's finite lives**. The "
        "default limits lie well below the tested one. No constant of ltca was fitted to these tests."
    )
    figure = _diagram(stress, cycles, failed, curves)
    return Comparison("A real pulsator campaign", "measurement", reference, reason, rows, figure, note=note)
