"""The loaded contact against the stored figures of CalculiX's two-body models."""

import json
from statistics import mean
from typing import Any

import numpy as np

from ltca.case.models import ROLES
from ltca.contact.root_stress import root_stress_tiles
from validation.evidence import STORED, Comparison, Row
from validation.fe.contact import SETUPS, our_position
from validation.fe.contact_mesh import slice_pressures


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
            root_stress_tiles(model, role, [loaded])[0].max(),
            theirs["root_stress"][role],
            5,
        )
        for role in ROLES
    ]
    pressures = slice_pressures(loaded, model.modulus).max(), mean(theirs["pressure"].values())
    return [*rows, Row(f"{name}: peak pressure, MPa", *pressures, 5)]


def compare() -> Comparison:
    rows = [row for name in SETUPS if (STORED / f"contact-{name}.json").exists() for row in _rows(name)]
    reference = (
        "CalculiX, with both gears in frictionless face-to-face contact on the same supports. Its pressure is the "
        "stress normal to the flank, as the mean of both members' peaks. `python -m validation.fe.contact NAME` "
        "makes a model's figures again."
    )
    reason = "The refined model shows how far the reference can be trusted."
    return Comparison("Two-body contact", "other program", reference, reason, rows)
