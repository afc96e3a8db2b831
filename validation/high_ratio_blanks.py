"""The pitch cones of three hypoids with ratios of 5 to 20, against printed ones."""

import json
from math import radians, sin

import ltca
from validation.evidence import Comparison, Row, reference_file


def compare() -> Comparison:
    printed = json.loads(reference_file("geometry/high-ratio-hypoids.json").read_text(encoding="utf-8"))
    rows = []
    for z1, z2, r1, r2, delta1, delta2, beta1, beta2, *_ in printed["pairs"]:
        wheel = {"teeth": z2, "mean_pitch_diameter": 2 * r2 * sin(radians(delta2)), "face_width": 32.0}
        case = {
            "pair": {"offset": printed["offset_mm"], "profile_shift": 0.7},
            "cutter": {"radius": 95.25},
            "pinion": {"teeth": z1, "pitch_angle": delta1},
            "wheel": wheel | {"spiral_angle": beta2},
        }
        blank = ltca.blank(ltca.case_from_dict(case))
        rows += [
            Row(f"{z1}/{z2}: δ2, deg", blank.wheel.pitch_angle, delta2, 0.02, absolute=True),
            Row(f"{z1}/{z2}: βm1, deg", blank.pinion.spiral_angle, beta1, 0.02, absolute=True),
            Row(f"{z1}/{z2}: Rm1, mm", blank.pinion.mean_cone_distance, r1, 0.15),
        ]
    reference = (
        "The blanks are from Nakagawa et al., Transactions of the JSME 90(939), 2024, table 1, quoted at second hand. "
        "It prints no cutter, so the pinion's pitch angle is an input, together with the offset and the wheel's size "
        "and spiral angle."
    )
    reason = "The angles are printed to 0.01°, and that is 0.1 % of the cone distance of so slender a pinion."
    return Comparison("Blanks of high-ratio hypoids", "published calculation", reference, reason, rows)
