"""Flanks that leave the program in one form, and come back."""

import tempfile
from pathlib import Path

import numpy as np

import ltca
from ltca.case.models import ROLES, SIDES
from validation.evidence import Comparison, Row
from validation.pairs import changed, service

WANTED = {"length_crowning": 30.0, "profile_crowning": 10.0, "twist": 8.0, "length_slope": -10.0, "profile_slope": 5.0}


def _peaks(case: ltca.Case) -> list[float]:
    return [load.contact.peak_pressure for load in ltca.run(case).loads]


def _worst(subject: str, ours: list[float], theirs: list[float], tolerance: float) -> Row:
    return max(
        (Row(subject, *pair, tolerance) for pair in zip(ours, theirs, strict=True)), key=lambda r: abs(r.difference)
    )


def _grid_rows(folder: Path) -> list[Row]:
    case, path, rows = service("coarse"), folder / "grid.csv", []
    measured = {role: {side: {"file": str(path)} for side in SIDES} for role in ROLES}
    nominal = _peaks(case)
    for grid, over, label in (
        ("5x9", case, "its nominal flanks"),
        ("5x9", changed(case, ease_off=None), "no ease-off"),
    ):
        ltca.export(case, path, grid=grid)
        subject = f"8/53, {grid} points laid over {label}: peak pressure of the step that differs most, MPa"
        rows.append(_worst(subject, _peaks(changed(over, measured=measured)), nominal, 1))
    noisy, random = [], np.random.default_rng(0)
    for _ in range(10):
        np.savetxt(path, random.normal(0, 1, (5, 9)), "%.3f", ",")
        noisy += _peaks(changed(case, measured={"pinion": {side: {"file": str(path)} for side in SIDES}}))
    return [
        *rows,
        _worst("8/53, ten simulated 5x9 grids of nothing but 1 µm noise: the same", noisy, nominal * 10, 1.5),
    ]


def _rexs_row(folder: Path) -> Row:
    ltca.export(service(), folder / "pair.rexs")
    after, before = (
        [
            safety
            for load in ltca.rate(case).loads
            for role in ROLES
            for safety in (load.member(role).S_H, load.member(role).S_F)
        ]
        for case in (ltca.read_rexs(folder / "pair.rexs").case, service())
    )
    return _worst("8/53 through REXS: the safety that differs most", after, before, 1e-6)


def compare() -> Comparison:
    found = ltca.settings(
        changed(ltca.example("spiral-17-47-machine"), ease_off=dict.fromkeys(SIDES, WANTED)), whole=True
    )
    rows = [
        Row(
            f"17/47, {side}: ease-off to settings to ease-off, µm on the loaded part",
            each.largest(),
            0,
            3,
            absolute=True,
        )
        for side, each in found.sides.items()
    ]
    with tempfile.TemporaryDirectory() as name:
        rows += [*_grid_rows(Path(name)), _rexs_row(Path(name))]
    terms = ", ".join(f"{key} {value:g}" for key, value in WANTED.items())
    return Comparison(
        "Round trips: settings, measured grids and REXS",
        "symmetry",
        "Each result is converted there and back, and compared with what it started from. The wanted ease-off has "
        f"{terms} µm.",
        "3 µm is what grinding holds. Noise of 1 µm leaves some 0.4 µm of doubt in each crowning.",
        rows,
    )
