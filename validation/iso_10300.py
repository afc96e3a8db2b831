"""The three sample ratings of ISO/TR 10300-30."""

import json
from typing import Any

import ltca
from ltca.output.views.rating import virtual_gear_figures
from ltca.rating.iso10300.step import StepRating
from ltca.studies.rating.rate import rate_bevel
from validation.evidence import Comparison, Row, reference_file
from validation.pairs import changed

_CAUSES = {
    ("sample2", "Kv"): "The sample prints K_v before it is adjusted for the offset.",
    (
        "sample3",
        "KF0",
    ): "The sample takes the face hob's radius for the trace's. For the later values of this sample, we take its "
    "K_F0 as given.",
}


def _case(name: str, inputs: dict[str, Any], common: dict[str, Any]) -> ltca.Case:
    def member(i: int) -> dict[str, Any]:
        return {
            "teeth": inputs[f"z{i}"],
            "thickness_change": inputs[f"xsm{i}"],
            "tool_tip_radius": common[f"rho_a0{i}"],
            "pitch_deviation": inputs[f"fpt{i}_um"],
            "flank_roughness": inputs["Rz_flank_um"],
            "root_roughness": inputs["Rz_root_um"],
            "material": "steel",
        }

    blank = {"mean_pitch_diameter": "dm2", "face_width": "b2", "spiral_angle": "beta_m2", "pitch_angle": "delta2"}
    hobbed = {"process": "face-hobbing", "blade_groups": 13} if name == "sample3" else {}
    return ltca.case_from_dict(
        {
            "pair": {
                "offset": inputs["a"],
                "pressure_angle_drive": inputs["alpha_nD"],
                "pressure_angle_coast": inputs["alpha_nC"],
                "profile_shift": inputs["xhm1"],
            },
            "cutter": {"radius": inputs["rc0"], **hobbed},
            "pinion": member(1),
            "wheel": member(2) | {key: inputs[symbol] for key, symbol in blank.items()},
            "material": {
                "steel": {
                    "youngs_modulus": common["E"],
                    "sigma_Hlim": inputs["sigmaHlim"],
                    "sigma_Flim": inputs["sigmaFlim"],
                }
            },
            "lubricant": {"viscosity_40": inputs["nu40"]},
            "rating": {"application_factor": common["KA"], "mounting": "one-cantilever", "pattern_check": "light-load"},
            "load": [{"torque": inputs["T1_Nm"], "speed": inputs["n1_rpm"], "hours": 1e5}],
        }
    )


def _figures(rating: StepRating) -> dict[str, float]:
    """Under the samples' symbols, which are ours without underscores."""
    figures = virtual_gear_figures(rating) | rating.pinion.factors | rating.factors
    figures |= {"sigma_H0": rating.sigma_H0, "sigma_H": rating.sigma_H, "YRrelT": figures["Y_R"]}
    for i, member in enumerate((rating.pinion, rating.wheel), 1):
        own = {key: getattr(member, key) for key in ("sigma_HP", "S_H", "sigma_F0", "sigma_F", "sigma_FP", "S_F")}
        own |= {"sFn": member.form.chord, "rhoF": member.form.fillet_radius, "hFa": member.form.lever}
        own |= {"qs": member.form.notch_parameter, "YdeltarelT": member.factors["Y_delta"], **member.factors}
        figures |= {f"{key}{i}": value for key, value in own.items()}
    return {key.replace("_", ""): value for key, value in figures.items()}


def compare() -> Comparison:
    data = json.loads(reference_file("rating/iso-tr-10300-30.json").read_text(encoding="utf-8"))
    rows = []
    for name in ("sample1", "sample2", "sample3"):
        case, printed = _case(name, data[name]["inputs"], data["common_inputs"]), data[name]["published"]
        ours = _figures(rate_bevel(case).loads[0])
        if name == "sample3":
            given = changed(case, rating={"factors": {"K_F0": printed["KF0"]}})
            ours = _figures(rate_bevel(given).loads[0]) | {"KF0": ours["KF0"]}
        rows += [
            Row(f"sample {name[-1]}: {symbol}", ours[key], value, 0.3, cause=_CAUSES.get((name, symbol), ""))
            for symbol, value in printed.items()
            if (key := symbol.replace("_", "")) in ours
        ]
    reference = "These are samples 1 to 3 of ISO/TR 10300-30:2024, as quoted in A. Fuentes-Aznar's AGMAStandards."
    return Comparison(
        "Ratings of ISO/TR 10300-30", "published calculation", reference, "Three digits are printed.", rows, brief=True
    )
