"""What classing a history and interpolating between contacts do to a life."""

import tempfile
from dataclasses import replace
from pathlib import Path

import numpy as np
from scipy.signal import lfilter

import ltca
from ltca.case.models import MAX_LOAD_STEPS
from ltca.contact.loaded import loaded_contact
from ltca.loads.classing import SpectrumStep
from ltca.loads.spectrum import with_steps
from ltca.studies.pair.prepare import prepare
from ltca.support.arrays import Floats
from validation.evidence import Comparison, MissingReferenceError, Row, reference_file
from validation.pairs import changed, service

_SAMPLES = 1000


def _case() -> ltca.Case:
    rows = [{"torque": load.torque, **load.model_dump()["displacement"]} for load in service().load[::5]]
    return changed(service(), load=None, displacement=rows)


def _simulated_history() -> tuple[Floats, Floats]:
    """Torque with rare peaks and some coasting, at speeds down to standstill."""
    random = np.random.default_rng(1)
    torque, speed = lfilter([0.44], [1, -0.9], random.normal(size=(2, _SAMPLES)))
    return 500 + 380 * torque + 70 * torque**2 * np.sign(torque), np.maximum(900 + 600 * speed - 200 * torque, 0)


def _rows(label: str, torque: Floats, speed: Floats) -> tuple[list[Row], ltca.RunResult]:
    seconds = np.convolve(np.ones(len(torque) - 1), [0.5, 0.5])
    assert len(torque) <= MAX_LOAD_STEPS
    unclassed = [SpectrumStep(t, n, s / 3600, 0.0) for t, n, s in np.column_stack([torque, speed, seconds]).tolist()]
    with tempfile.TemporaryDirectory() as folder:
        np.savetxt(Path(folder) / "log.txt", np.column_stack([torque, speed]), header="torque speed")
        steps = ltca.spectrum(Path(folder) / "log.txt", sample_rate=1.0).steps
    ours, theirs = (
        ltca.run(with_steps(_case(), each)) for each in ([replace(s, reversals=0) for s in steps], unclassed)
    )
    return [
        Row(
            f"{label}, {len(steps)} steps for {len(torque)}: life of the {mode.replace('_', ' ')}, h",
            life.hours,
            theirs.life.modes[mode].hours,
            5,
        )
        for mode, life in ours.life.modes.items()
    ], theirs


def _interpolation_rows(result: ltca.RunResult) -> list[Row]:
    pair = prepare(result.case)
    between = sorted((load for load in result.loads if load.contact.interpolated), key=lambda load: load.step.torque)
    picked = [between[i] for i in np.linspace(0, len(between) - 1, 60).astype(int)]
    solved = [loaded_contact(pair.model(x.step.flank), abs(x.step.torque), 1, x.step.displacement) for x in picked]
    load, exact = max(
        zip(picked, solved, strict=True),
        key=lambda both: abs(both[0].contact.peak_pressure / both[1].peak_pressure - 1),
    )
    subject = (
        f"{len(result.loads) - len(between)} of {len(result.loads)} steps solved: the worst pressure of {len(picked)} "
        "others, MPa"
    )
    return [Row(subject, load.contact.peak_pressure, exact.peak_pressure, 0.5)]


def compare() -> Comparison:
    rows, result = _rows("simulated history", *_simulated_history())
    rows += _interpolation_rows(result)
    try:
        table = np.loadtxt(reference_file("histories/turbine-start.out"), skiprows=8, usecols=(22, 10))
        rows += _rows("turbine start", 180 * table[:, 0], 10 * np.abs(table[:, 1]))[0]
    except MissingReferenceError:
        pass
    reference = (
        "The life of the 8/53 under the default classes is compared with its life when every sample is a load step of "
        "its own. Reversals are left out. The turbine history is an OpenFAST simulation from NREL's pCrunch, with "
        "0.18 times its torque and 10 times its speed."
    )
    return Comparison("Load spectra", "convergence", reference, "5 % of life is 0.3 % of pressure.", rows)
