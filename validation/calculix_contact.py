"""The loaded contact against the stored figures of CalculiX's two-body models."""

import json
from statistics import mean
from typing import Any

import numpy as np

from ltca.case.models import ROLES
from ltca.contact.root_stress import root_stress_tiles
from ltca.support.text import words
from validation.evidence import STORED, Comparison, Row
from validation.fe.contact import SETUPS, our_peak, our_position

_USUAL, _REFINED = "hypoid", "hypoid-refined"
_SPIKE = (
    "This submodel is too coarse. One node of its pinion overshoots, and lies 10 % above the wheel. The refined "
    "submodel does not overshoot."
)
_TOO_COARSE = {
    _USUAL: _SPIKE,
    "helical": (
        "This submodel has only three elements across the contact, and overshoots. With more elements across the "
        "contact, it does not."
    ),
}


def stored(name: str) -> dict[str, Any]:
    figures: dict[str, Any] = json.loads((STORED / f"contact-{name}.json").read_text())
    return figures


def _rows(name: str) -> list[Row]:
    theirs = stored(name)
    pair, meshing, loaded = our_position(SETUPS[name], theirs["torque"])
    model, found = pair.model("drive"), loaded.solution
    shares = np.bincount(loaded.pair, found.force * loaded.slices.lever, len(model.flanks.pairs)) / (
        10 * theirs["torque"]
    )
    rows = [
        Row(f"{name}: share of pair {number}, %", share, 100 * theirs["load_share"].get(str(number), 0.0), 3, True)
        for number, share in zip(model.flanks.pairs, shares, strict=True)
        if share or str(number) in theirs["load_share"]
    ]
    touch = meshing.advance + loaded.lines.least.min()
    turns = 1e6 * (meshing.advance + found.rotation - touch), 1e6 * (theirs["rotation"] - touch)
    rows.append(Row(f"{name}: pinion's turn from first touch at {theirs['torque']:.0f} N·m, µrad", *turns, 5))
    rows += [
        Row(
            f"{name}: {role} root, MPa",
            root_stress_tiles(model, role, [[loaded]])[0].max(),
            theirs["root_stress"][role],
            5,
        )
        for role in ROLES
    ]
    pressures = our_peak(model, meshing, loaded)[1].pressure, mean(theirs["pressure"].values())
    return [*rows, Row(f"{name}: peak pressure, MPa", *pressures, 5, cause=_TOO_COARSE.get(name, ""))]


def _stress_rows(name: str) -> list[Row]:
    return [row for row in _rows(name) if row.subject.endswith("MPa")]


def _refinement_rows() -> list[Row]:
    usual, refined = stored(_USUAL), stored(_REFINED)
    return [
        Row(
            f"{_USUAL}, CalculiX against its refined submodel: {role} {words(key)}, MPa",
            usual[key][role],
            refined[key][role],
            5,
            cause=_SPIKE if (key, role) == ("pressure", "pinion") else "",
        )
        for key in ("root_stress", "pressure")
        for role in ROLES
    ]


def compare() -> Comparison:
    rows = [row for name in SETUPS for row in (_stress_rows if name.endswith("refined") else _rows)(name)]
    rows += _refinement_rows()
    whole, usual, refined = stored("hypoid")["unknowns"], *(stored(n)["submodel_unknowns"] for n in (_USUAL, _REFINED))
    reference = (
        f"{stored(_USUAL)['program']} solves both gears in frictionless face-to-face contact, on the same supports as "
        f"ours (about {whole:,} unknowns). The pairs are the 8/53 hypoid, the 14/39 spiral bevel pair and the helical "
        f"20/30. Its stresses come from submodels of single tooth pairs ({usual:,} unknowns; refined, {refined:,}). "
        "Its pressure is the stress normal to the flank, as the mean of both members' peaks. Our solution decides "
        "where its elements lie and how far the pinion is turned. CalculiX finds the torque for that turn, and we "
        "solve again at this torque. Our pressure is the one that the tiles get from this roll position, solved on "
        "cells. `python -m validation.fe.contact NAME` makes a model's figures again, in about half an hour."
    )
    reason = "The last rows compare CalculiX with itself on a finer mesh, and show how far it can be trusted."
    return Comparison("Two-body contact", "other program", reference, reason, rows)
