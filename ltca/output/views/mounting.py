"""The mesh's forces, the displacements and the bearings of a run."""

from collections.abc import Sequence

import numpy as np

from ltca.case.models import ROLES
from ltca.output.views.view import TextTable
from ltca.studies.life.mounting import BearingResult, MountingResult
from ltca.studies.life.run import LoadResult
from ltca.support.text import figure, words

_DISPLACEMENTS = ["offset\nmm", "pinion axial\nmm", "wheel axial\nmm", "shaft angle\n°"]


def _cells(values: Sequence[float]) -> list[str]:
    return [f"{round(value, 3) + 0.0:+.3f}" for value in values]


def forces_table(loads: Sequence[tuple[int, LoadResult]]) -> TextTable:
    rows = [
        [str(number), *(figure(value / 1000) for role in ROLES for value in vars(getattr(load.forces, role)).values())]
        for number, load in loads
        if load.forces
    ]
    headings = [f"{name}\n{role}" for role in ROLES for name in ("tangential", "axial", "radial")]
    note = "An axial force is positive away from the apex, and a radial one toward the member's own axis."
    return TextTable("Mesh forces, kN", ["step", *headings], rows, note)


def displacements_table(loads: Sequence[tuple[int, LoadResult]], remark: str = "") -> TextTable:
    rows = [
        [str(number), f"{load.step.torque:.6g}", *_cells(list(dict(load.displacement).values()))]
        for number, load in loads
    ]
    return TextTable(f"Displacements{remark}", ["step", "torque\nN·m", *_DISPLACEMENTS], rows)


def mounting_tables(mounting: MountingResult, loads: Sequence[tuple[int, LoadResult]]) -> list[TextTable]:
    estimate = ", estimated" * mounting.is_estimate
    shares = [
        [f"{side}, step {found.step}" * (index == 0), words(part), *_cells(values.tolist())]
        for side, found in mounting.sides.items()
        for index, (part, values) in enumerate([*found.shares.items(), ("together", found.curve[-1])])
    ]
    headings = ["member", "at\nmm", "kind", "radial\nkN", "axial\nkN", "moment\nN·m", "static\nsafety"]
    headings += ["L10, h\nISO 281", "L10r, h\nISO/TS 16281"]
    note = "The loads are the highest of all steps. Of the two lives over the spectrum, the shorter one counts."
    tables = [
        forces_table(loads),
        displacements_table(loads, estimate),
        TextTable("Each part's share at the highest torque", ["flanks", "part", *_DISPLACEMENTS], shares),
        TextTable(f"Bearings{estimate}", headings, [*map(_bearing_row, mounting.bearings)], note),
    ]
    return [each for each in tables if each.rows]


def _bearing_row(bearing: BearingResult) -> list[str]:
    radial, axial = (np.abs(each).max() / 1000 for each in (bearing.radial_load, bearing.axial_load))
    lives = bearing.catalogue_life_hours, bearing.reference_life_hours
    values = (radial, axial, bearing.tilting_moment.max(), bearing.static_safety, *lives)
    cells = ("" if value is None else figure(round(value, 4)) for value in values)
    return [bearing.member, f"{bearing.at:.4g}", bearing.kind, *cells]
