"""Flanks from machine settings against another program's grids."""

import json
from typing import Any

import numpy as np

import ltca
from ltca.case.flanks import CURVES, Setup
from ltca.case.models import SIDES, Role
from ltca.geometry.frames import UP, cone_coordinates, crossing_point, turned
from ltca.geometry.machine import MachineCutting, curve_of
from ltca.geometry.profiles import crown_cut_profiles
from ltca.geometry.topography import distance_outside
from validation.evidence import Comparison, Row, reference_file

_MEMBERS: dict[str, Role] = {"pinion": "pinion", "gear": "wheel"}


def setup_of(machine: dict[str, float], cutter: dict[str, Any]) -> Setup:
    return Setup(
        radial_setting=machine["RADIALSETTING"],
        cradle_angle=machine["CRADLEANGLE"],
        tilt=machine.get("TILTANGLE", 0.0),
        swivel=machine.get("SWIVELANGLE", 0.0),
        sliding_base=machine.get("SLIDINGBASE", 0.0),
        blank_offset=machine.get("BLANKOFFSET", 0.0),
        centre_to_back=machine["MACHCTRBACK"],
        root_angle=machine["ROOTANGLE"],
        ratio_of_roll=machine["RATIOROLL"],
        modified_roll=(machine.get("C2", 0.0), machine.get("D6", 0.0)),
        helical_motion=(machine.get("H1", 0.0),),
        point_radius=cutter["POINTRADIUS"],
        blade_angle=cutter["BLADEANGLE"],
        blade_radius=cutter.get("RHO"),
        tip_radius=cutter["EDGERADIUS"],
    )


def case_of(design: dict[str, Any]) -> ltca.Case:
    pinion = design["pinion_common_data"]
    wheel = design["gear_common_data"]
    module = design["system_data"]["NORMALMODULE"]
    addenda = pinion["MEANADDENDUM"] / module, wheel["MEANADDENDUM"] / module
    return ltca.case_from_dict(
        {
            "pair": {
                "shaft_angle": design["system_data"]["shaft_angle"],
                "profile_shift": (addenda[0] - addenda[1]) / 2,
            },
            "cutter": {"radius": wheel["MEANCUTTERRAIDUS"]},
            "pinion": {"teeth": pinion["NTEETH"], "hand": design["system_data"]["hand"]},
            "wheel": {
                "teeth": wheel["NTEETH"],
                "mean_pitch_diameter": 2 * wheel["MEANCONEDIST"] * np.sin(np.radians(wheel["PITCHANGLE"])).item(),
                "face_width": wheel["FACEWIDTH"],
                "spiral_angle": wheel["SPIRALANGLE"],
                "addendum_angle": wheel["FACEANGLE"] - wheel["PITCHANGLE"],
                "dedendum_angle": wheel["PITCHANGLE"] - wheel["BASECONEANGLE"],
            },
            "machine": {
                role: {
                    curve: setup_of(design[f"{name}_machine_settings"][curve], design[f"{name}_cutter_data"][curve])
                    for curve in CURVES
                }
                for name, role in _MEMBERS.items()
            },
        }
    )


def compare() -> Comparison:
    data, rows = json.loads(reference_file("flanks/spiral-19-62-grids.json").read_text()), []
    for variant in ("as_in_notebook", "perturbed"):
        case = case_of(data[variant]["design"])
        blank = ltca.blank(case)
        for name, grid in data[variant]["flanks"].items():
            member, curve = name.split("_")
            role = _MEMBERS[member]
            side = next(side for side in SIDES if curve_of(role, side) == curve)
            cutting = MachineCutting(blank, side, role, getattr(getattr(case.machine, role), curve))
            points = np.array(grid["xyz"]) + crossing_point(blank, role) * UP
            cut = cutting.through(*cone_coordinates(cutting.member, points)[:2])
            flank = crown_cut_profiles(cutting, role).flank(cutting.member, cutting.facing, 0.0)
            tabled = distance_outside(cutting.member, flank, turned(points, UP, -cutting.phase))[0]
            label = f"{role}, {curve}" + (
                ", with tilt, offsets, modified roll and helical motion" * (variant == "perturbed")
            )
            exact = np.einsum("...i,...i", points - cut.points, cut.normals)
            rows.append(Row(f"{label}: µm", 1e3 * float(np.abs(exact).max()), 0, 1, absolute=True))
            rows.append(
                Row(
                    "the same, from the table that the contact uses",
                    1e3 * float(np.abs(tabled).max()),
                    0,
                    1,
                    absolute=True,
                )
            )
    return Comparison(
        "Flanks from machine settings: a 19/62 spiral bevel pair",
        "other program",
        "Our flanks are compared with grids of 5 × 9 points, computed with SpyGO by E. Grabovic.",
        "Each row gives the largest distance along the normal, with no alignment at all. A measuring machine resolves "
        "1 µm.",
        rows,
    )
