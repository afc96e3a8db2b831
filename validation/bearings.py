"""The bearings against published figures. Those have one element on the load line, and so do ours here."""

import json
from math import cos, radians, sin, tan
from typing import Any

import numpy as np

from ltca.case.mounting import Bearing
from ltca.mounting.bearing_life import reference_damage
from ltca.mounting.bearings import Balls, Rollers, Support, support_of
from ltca.mounting.catalogue import InnerGeometry, dynamic_rating, inner_geometry, static_rating
from ltca.mounting.equilibrium import Supports, balanced
from ltca.support.arrays import Floats
from validation.evidence import Comparison, Row, reference_file

_FINE = 720
_ROLLER_LIFE = (
    "The standard's approximation of the stress at the rollers' ends is the likely cause. The life that counts is "
    "ISO 281's here, which is half of MASTA's."
)


def motion_under(bearing: Support, load: Floats | list[float], free: str = "xyzab") -> Floats:
    """Of the inner ring. It is held in the freedoms that are not `free`; a and b are the tilts."""
    chosen = np.eye(5)[:, ["xyzab".index(each) for each in free]]
    supports, none = Supports([bearing], [1.0], 50.0), np.zeros((5, 0))
    return np.asarray(chosen @ balanced(supports, chosen, none, np.zeros(5), load @ chosen, np.zeros(len(free))))


def _life(bearing: Balls | Rollers, motion: Floats) -> float:
    return 1e-6 / reference_damage(bearing.geometry, bearing.element_loads(motion))


def _balls(given: dict[str, Any], clearance: float) -> Balls:
    grooves = given["ri_over_Dw"], given["re_over_Dw"]
    row = InnerGeometry(given["Z"], given["Dw"], given["Dpw"], grooves=grooves, dynamic_rating=given.get("C", 0))
    return Balls(row, "both", clearance, row.elements, given["E"] / (1 - given["nu"] ** 2))


def _masta_balls(data: dict[str, Any]) -> list[Row]:
    rows = []
    for case in data["cases"]:
        bearing = _balls(data["inputs"], case["clearance"])
        # Alone, the moment tilts in the plane of the first ball.
        moments = [case["M_Nmm"], 0] if case["Fr"] else [0, case["M_Nmm"]]
        motion = motion_under(bearing, [case["Fr"], 0, case["Fa"], *moments])
        ours = {"radial_um": np.hypot(*motion[:2]), "axial_um": motion[2], "tilt_mrad": np.hypot(*motion[3:])}
        name = f"MASTA, deep groove, case {case['case']}"
        rows += [
            Row(f"{name}: {key.replace('_um', ', µm').replace('_', ', ')}", 1000 * value, case[key], 0.05)
            for key, value in ours.items()
            if key in case
        ]
        rows.append(Row(f"{name}: L10r, 10⁶", _life(bearing, motion), case["L10r_Mrev"], 1))
    return rows


def _hamrock(data: dict[str, Any]) -> list[Row]:
    given, theirs = data["inputs"], data["results"]
    bearing = _balls(given, given["clearance"])
    motion = motion_under(bearing, [given["Fr"], 0, 0, 0, 0], "x")
    approach = 1000 * (motion[0] - given["clearance"] / 2)
    return [
        Row("Hamrock: highest ball load, N", bearing.element_loads(motion).max(), theirs["Q_max"], 0.25),
        Row("Hamrock: its approach, µm", approach, theirs["total_approach_um"], 0.25),
    ]


def _at_fixed_angle(elements: int, angle: float, stiffness: float = 4e5) -> Balls:
    """With grooves so wide that the contact angle does not follow the load."""

    class OfGivenStiffness(Balls):
        constant = stiffness

    return OfGivenStiffness(InnerGeometry(elements, 22.0, 125.0, angle, grooves=(1e3, 1e3)), "outward", places=_FINE)


def _hernot(data: dict[str, Any]) -> list[Row]:
    given, theirs = data["inputs"], data["results"]
    bearing = _at_fixed_angle(given["Z"], radians(given["contact_angle"]), given["K_N_per_mm1.5"])
    motion = motion_under(bearing, [given["Fr"], 0, given["Fa"], 0, 0], "xz")
    return [
        Row("Hernot: highest ball load, N", bearing.element_loads(motion).max(), theirs["Q_max"], 0.05),
        Row("Hernot: radial motion, µm", 1000 * motion[0], 1000 * theirs["delta_r"], 0.05),
        Row("Hernot: axial motion, µm", 1000 * motion[2], 1000 * theirs["delta_a"], 0.05),
    ]


def _harris(data: dict[str, Any]) -> list[Row]:
    angle, rows = radians(20), []
    rollers = Rollers(InnerGeometry(16, 10.0, 80.0, angle, 12.0), "outward", places=_FINE, profile=0.0, exponent=1.1)
    for name, bearing in (("point", _at_fixed_angle(16, angle)), ("line", rollers)):
        misses = []
        for zone, *theirs in data[name]:
            motion = 0.01 * np.array([1, 0, (2 * zone - 1) / tan(angle), 0, 0])
            load, highest = bearing.response(motion)[0], bearing.element_loads(motion).sum(axis=1).max()
            misses.append(np.abs(load[[0, 2]] / [cos(angle), sin(angle)] / (16 * highest) - theirs).max())
        rows.append(Row(f"Harris, {name} contact: largest difference of J_r and J_a", max(misses), 0, 2e-4, True))
    return rows


def _tapered(data: dict[str, Any]) -> list[Row]:
    given, name = data["inputs"], "MASTA, tapered"
    diameter, angle = (given["Dw_large"] + given["Dw_small"]) / 2, radians(given["cup_angle"])
    row = InnerGeometry(given["Z"], diameter, given["Dpw"], angle, given["Lwe"], dynamic_rating=given["C"])
    bearing = Rollers(row, "outward", places=row.elements)
    motion = motion_under(bearing, [given["Fr"], 0, given["Fa"], 0, 0], "xz")
    loads = bearing.element_loads(motion).sum(axis=1)
    rows = [
        Row(f"{name}: roller {i + 1}, N", loads[i], theirs, 1 if i < 3 else 8)
        for i, theirs in enumerate(data["roller_loads_N"][:5])
    ]
    printed = {"bore_diameter": given["d"], "outer_diameter": given["D"], "static_rating": given["C0"], "Y": given["Y"]}
    estimated = Rollers(inner_geometry(Bearing(at=0, kind="tapered", **printed)), "outward")
    travels = [1000 * motion_under(each, [0, 0, given["Fa"], 0, 0], "z")[2] for each in (estimated, bearing)]
    return [
        *rows,
        Row(f"{name}: L10r, 10⁶", _life(bearing, motion), data["L10r_Mrev"], 10, cause=_ROLLER_LIFE),
        Row("NSK, that bearing: C, N", dynamic_rating(row), given["C"], 5),
        Row("NSK, that bearing: C0, N", static_rating(row), given["C0"], 5),
        Row("its axial travel from the catalogue against that from its rollers, µm", travels[0], travels[1], 5),
    ]


def _schaeffler(data: dict[str, Any]) -> list[Row]:
    rows = []
    for each in data["bearings"]:
        printed = {"bore_diameter": each["d"], "outer_diameter": each["D"], "static_rating": each["C0"]}
        force, bearing = each["C0"] / 5, support_of(Bearing(at=0, kind="cylindrical", **printed), "none")
        ours, theirs = motion_under(bearing, [force, 0, 0, 0, 0], "x")[0], force**0.84 / each["Kc"] / each["d"] ** 0.65
        rows.append(Row(f"Schaeffler, {each['name']}: travel at C0 / 5, µm", 1000 * ours, theirs, 30))
    return rows


def compare() -> Comparison:
    data = json.loads(reference_file("mounting/bearings.json").read_text(encoding="utf-8"))
    rows = [
        *_masta_balls(data["deep_groove_masta"]),
        *_hamrock(data["deep_groove_hamrock"]),
        *_hernot(data["angular_hernot"]),
        *_harris(data["load_integrals"]),
        *_tapered(data["tapered_masta"]),
        *_schaeffler(data["cylindrical_schaeffler"]),
    ]
    reference = (
        "All figures are second-hand. Those of MASTA come from the tests and manuals of two public bearing programs. "
        'The others are from Hamrock and Anderson, "Rolling-Element Bearings" (NASA RP-1105); Hernot and others '
        '(2000); Harris and Kotzalas, "Rolling Bearing Analysis"; and the catalogues of NSK and Schaeffler. No figure '
        "checks a tapered bearing's stiffness."
    )
    reason = (
        "The references for ball bearings use the same model as ours. Harris's rollers have the exponent 1.1, as ours "
        "do here. Schaeffler's formula is the maker's approximation, held against our estimate from the catalogue."
    )
    return Comparison("Rolling bearings", "other program", reference, reason, rows, brief=True)
