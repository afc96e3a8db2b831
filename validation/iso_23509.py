"""The four blanks of ISO 23509, annex F."""

import json
from typing import Any

import ltca
from validation.evidence import Comparison, Row, reference_file

# The standard's symbols, and the tables and keys that they have in a case.
_KEYS = {
    "pair": {
        "Sigma": "shaft_angle",
        "a": "offset",
        "c_ham": "mean_addendum_factor",
        "k_d": "depth_factor",
        "k_c": "clearance_factor",
        "k_t": "thickness_factor",
        "jen": "backlash",
        "jet2": "outer_transverse_backlash",
        "xhm1": "profile_shift",
        "k_hap": "addendum_factor",
        "k_hfp": "dedendum_factor",
    },
    "cutter": {"process": "process", "rc0": "radius", "z0": "blade_groups"},
    "pinion": {"z1": "teeth", "beta_m1": "spiral_angle", "xsmn": "thickness_change"},
    "wheel": {
        "z2": "teeth",
        "de2": "outer_pitch_diameter",
        "dm2": "mean_pitch_diameter",
        "b2": "face_width",
        "beta_m2": "spiral_angle",
        "theta_a2": "addendum_angle",
        "theta_f2": "dedendum_angle",
    },
}


def samples() -> dict[str, tuple[ltca.Case, dict[str, float]]]:
    """Each sample as a case, with its printed results."""
    data = json.loads(reference_file("geometry/iso-23509-annex-f.json").read_text(encoding="utf-8"))
    return {name: (_case(each), each["published"]) for name, each in data.items() if name != "about"}


def _case(sample: dict[str, Any]) -> ltca.Case:
    inputs, printed = sample["inputs"], sample["published"]
    tables = {
        name: {key: inputs[symbol] for symbol, key in keys.items() if symbol in inputs} for name, keys in _KEYS.items()
    }
    tables["pair"]["pressure_angle_drive"] = printed.get("alpha_nD", inputs["alpha_dD"])
    tables["pair"]["pressure_angle_coast"] = printed.get("alpha_nC", inputs["alpha_dC"])
    if inputs["method"] == 1:
        tables["wheel"]["face_width_factor"] = printed["c_be2"]
    if inputs["method"] == 2:
        # This method's cones do not follow from the cutter's curvature.
        tables["wheel"]["pitch_angle"] = printed["delta_a2"]
    return ltca.case_from_dict(tables)


def compare() -> Comparison:
    rows = []
    for name, (case, printed) in samples().items():
        blank, label = ltca.blank(case), f"{name[0]}.{name[1]}"
        face_angles = printed["delta_a1"] - printed.get("theta_a1", 0), printed["delta_a2"] - blank.wheel.addendum_angle
        for index, member in enumerate((blank.pinion, blank.wheel), 1):
            angle = printed.get(f"delta{index}", face_angles[index - 1])
            distance = printed.get(f"Rm{index}") or printed["Rm"]
            rows.append(Row(f"{label}: δ{index}, deg", member.pitch_angle, angle, 0.05, absolute=True))
            rows.append(Row(f"{label}: Rm{index}, mm", member.mean_cone_distance, distance, 0.2))
            if f"beta_m{index}" in printed:
                spiral = printed[f"beta_m{index}"]
                rows.append(Row(f"{label}: βm{index}, deg", member.spiral_angle, spiral, 0.05, absolute=True))
        rows.append(Row(f"{label}: mn, mm", blank.mean_normal_module, printed["mmn"], 0.2))
    reference = (
        "These are the samples of ISO 23509:2016, annex F, as quoted in A. Fuentes-Aznar's AGMAStandards. For F.4, δ2 "
        "is an input."
    )
    reason = "The standard stops its iterations early."
    return Comparison("Blanks of ISO 23509", "published calculation", reference, reason, rows)
