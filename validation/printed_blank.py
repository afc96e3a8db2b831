"""The 8/53 hypoid's blank against its printed data."""

import ltca
from validation.evidence import Comparison, Row
from validation.pairs import changed, service


def compare() -> Comparison:
    rows = []
    for label, case in (
        ("δ2 given", service()),
        ("δ2 from the cutter", changed(service(), wheel={"pitch_angle": None})),
    ):
        blank = ltca.blank(case)
        rows += [
            Row(f"{label}: δ1, deg", blank.pinion.pitch_angle, 12.0711, 0.01, absolute=True),
            Row(f"{label}: βm1, deg", blank.pinion.spiral_angle, 50.2148, 0.01, absolute=True),
            Row(f"{label}: mn, mm", blank.mean_normal_module, 5.8, 0.05),
            Row(f"{label}: Rm1, mm", blank.pinion.mean_cone_distance, 173.3654, 0.05),
            Row(f"{label}: Rm2, mm", blank.wheel.mean_cone_distance, 205.4823, 0.05),
            Row(f"{label}: de1, mm", blank.pinion.outer_pitch_diameter, 88.1944, 0.05),
        ]
    reference = (
        'J. Thomas, "ISO Normung Kegelräder", prints this blank. It does not print the cutter, so we inferred that '
        "from these angles."
    )
    return Comparison(
        "Blank of the 8/53 hypoid", "published calculation", reference, "The printed inputs are rounded.", rows
    )
