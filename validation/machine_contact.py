"""The contact of a pair from its machine settings, against another program's."""

import json

import numpy as np
import scipy

import ltca
from ltca.case.models import Displacement
from ltca.contact.lines import find_lines
from ltca.contact.model import FlankPair
from ltca.contact.unloaded import touching_flanks
from ltca.geometry.teeth import cut_teeth
from ltca.output.figures.charts import chart
from ltca.studies.pair.prepare import flank_pair
from ltca.support.arrays import Floats
from validation.evidence import Comparison, Row, reference_file
from validation.pairs import changed


def one_pair_error(flanks: FlankPair, rolls: Floats) -> Floats:
    """The wheel's lead in µrad, where a single tooth pair touches."""
    touching, errors = touching_flanks(flanks, Displacement()), []
    for roll in rolls:
        meshing = touching
        for _ in range(3):
            meshing = meshing._replace(advance=meshing.advance + find_lines(meshing, np.array([roll])).least[0])
        errors.append(-1e6 * meshing.ratio * meshing.advance)
    return np.array(errors)


def compare() -> Comparison:
    data = json.loads(reference_file("flanks/spiral-17-47.json").read_text())
    load = {"torque": -float(data["load"]["T1_Nm"]), "speed": 1.0, "hours": 1.0}
    steel = {"youngs_modulus": float(data["load"]["E"]), "sigma_Hlim": 1500.0, "sigma_Flim": 500.0}
    case = changed(
        ltca.example("spiral-17-47-machine"),
        load=[load],
        material={"steel": steel},
        pinion={"material": "steel", "bore_diameter": float(data["pinion"]["bore"])},
        wheel={"material": "steel"},
        solver={"resolution": "coarse"},
    )
    angles, theirs = np.array([[each["pinion_rad"], each["te_urad"]] for each in data["unloaded_one_pair"]]).T
    rolls = np.linspace(-0.3, 0.3, 61)
    ours = scipy.interpolate.CubicSpline(rolls, one_pair_error(flank_pair(case, cut_teeth(case), "coast"), rolls))
    # The reference does not tell which way its pinion turns.
    fits = {
        sense: scipy.optimize.least_squares(lambda x, s=sense: ours(s * angles + x[0]) + x[1] - theirs, [0.0, 0.0])
        for sense in (1, -1)
    }
    aligned = min(fits.values(), key=lambda fit: fit.cost)
    loaded, coarse = ltca.run(case).loads[0].contact.rotation_error, np.array(data["loaded_total_te_urad"]["values"])

    figure = chart(3.4)
    left, right = figure.subplots(1, 2)
    left.plot(angles, theirs + aligned.fun, label="ltca")
    left.plot(angles, theirs, ".", label="reference")
    left.set(xlabel="pinion, rad", ylabel="µrad", title="Unloaded, one pair")
    left.legend()
    for values in (loaded, coarse[:-1]):
        right.plot(np.arange(len(values)) / len(values), np.roll(values, -values.argmin()), ".-")
    right.set(xlabel="pitches from the lowest value", title="At 64 N·m")
    cause = (
        "Their wheel is a whole disc, held at a small bore; ours is a ring held on its back. A body's turn and tilt "
        "enter here as displacements, which the reference does not give."
    )
    return Comparison(
        "Contact from machine settings: a 17/47 spiral bevel pair",
        "other program",
        "The reference is the program Bevel-Gear-Design by Lilililiyyy. Its loaded model has linear tetrahedra, with "
        "53 to 96 µrad of mesh error.",
        "The unloaded curves are aligned in phase and zero. The loaded values can agree only within that mesh error.",
        [
            Row(
                "unloaded error of one pair at 24 angles: largest difference, µrad",
                np.abs(aligned.fun).max(),
                0,
                1,
                True,
            ),
            Row("loaded, peak to peak, µrad", float(np.ptp(loaded)), float(np.ptp(coarse)), 43, absolute=True),
            Row("loaded, mean lag, µrad", -float(loaded.mean()), -float(coarse.mean()), 96, absolute=True, cause=cause),
        ],
        figure,
    )
