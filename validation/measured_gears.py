"""Root strain and tooth stiffness of spur gears, against what was measured on real ones."""

import json
from dataclasses import replace
from math import acos, cos, radians, tan
from typing import Any

import numpy as np

import ltca
from ltca.case.models import ROLES, Displacement
from ltca.contact.position import solve_position
from ltca.contact.root_stress import fillet_stress_history, fillet_under_jaw
from ltca.contact.tiles import tile_centres
from ltca.contact.unloaded import touching_flanks
from ltca.geometry.cylindrical import involute
from ltca.studies.pair.prepare import PreparedPair, member_mesh, prepare
from ltca.support.arrays import Floats
from validation.evidence import Comparison, Row, reference_file

_POISSON = 0.3
_DOUBTFUL = (
    "We know only one point of the curve, at second hand, and we do not know the true fillet. Another finite-element "
    "model gives 759, and the standards agree with that."
)


def _printed(name: str) -> dict[str, Any]:
    figures: dict[str, Any] = json.loads(reference_file(f"gear-tests/{name}.json").read_text(encoding="utf-8"))
    return figures


def _pair(cylindrical: dict[str, float], gear: dict[str, float], modulus: float, **tables: Any) -> PreparedPair:
    steel = {"steel": {"youngs_modulus": modulus, "sigma_Hlim": 1500.0, "sigma_Flim": 500.0}}
    members: dict[str, Any] = {role: gear | {"material": "steel"} for role in ROLES}
    return prepare(ltca.case_from_dict({"cylindrical": cylindrical, **members, "material": steel, **tables}))


def _gauge(tensors: Floats) -> Floats:
    """E times the strain up the drive fillet, in the middle of the face, for each row of tiles."""
    along, up, _ = tensors[0, :, tensors.shape[2] // 2]
    reading: Floats = up - _POISSON * along
    return reading


def lisle_rows() -> list[Row]:
    printed = _printed("root-gauges-module-50")
    gear, rack, load = printed["gear"], printed["reconstructed_by_the_repository"], printed["load"]
    cylindrical = {"module": gear["module_mm"], "pinion_shift": rack["profile_shift"]}
    cylindrical |= {"dedendum_factor": rack["dedendum_modules"], "pinion_tip_diameter": gear["tip_diameter_mm"]}
    own = {"teeth": gear["teeth"], "face_width": gear["face_width_mm"]}
    own["tool_tip_radius"] = rack["rack_tip_radius_modules"] * gear["module_mm"]
    pair = _pair(cylindrical, own, 1000 * gear["E_GPa"])
    member, mesh = pair.teeth.blank.pinion, member_mesh(pair.case, pair.teeth, "pinion")
    distance = member.place(tile_centres(64), np.zeros(64))[0]
    height = np.full(64, load["radius_mm"] - member.cylinder_radius)
    stress = (
        1000 * load["normal_force_kN"] * _gauge(fillet_under_jaw(pair.model("drive"), "pinion", distance, height)[0])
    )

    fillet = mesh.fillet["drive"][0]
    outline = mesh.nodes[np.concatenate([fillet, mesh.flank["drive"][0, 1:]])]
    from_slot = np.concatenate([[0], np.cumsum(np.linalg.norm(np.diff(outline, axis=0), axis=1))])
    rows = np.interp(tile_centres(len(stress)), np.linspace(-1, 1, len(fillet)), from_slot[: len(fillet)])
    at_a, near_peak = printed["measured_MPa_E_times_strain"].values()
    return [
        Row(
            "Lisle: gauge A, 130.7 mm from the tip, MPa",
            float(np.interp(from_slot[-1] - 130.7, rows, stress)),
            at_a,
            10,
        ),
        Row("Lisle: gauge B, against our peak, MPa", float(stress.max()), near_peak, 10),
    ]


def munro_rows() -> list[Row]:
    printed = _printed("tooth-pair-stiffness")
    gear, cut = printed["gears_both"], printed["derived_by_the_repository"]["profile_shift"]
    m, alpha, diameter = gear["module_mm"], radians(gear["pressure_angle_deg"]), gear["pitch_diameter_mm"]
    # The shift that would close the backlash at this centre distance. The teeth are thinner than that.
    working = acos(diameter * cos(alpha) / printed["centre_distance_mm"])
    shift = gear["teeth"] * (involute(working) - involute(alpha)) / (2 * tan(alpha))
    cylindrical = {
        "module": m,
        "pressure_angle": gear["pressure_angle_deg"],
        "pinion_shift": shift,
        "wheel_shift": shift,
    }
    cylindrical |= {f"{role}_tip_diameter": gear["tip_diameter_mm"] for role in ROLES}
    cylindrical["dedendum_factor"] = (diameter - gear["root_diameter_mm"]) / (2 * m) + cut
    own = {"teeth": gear["teeth"], "face_width": gear["face_width_mm"], "thickness_change": (cut - shift) * tan(alpha)}
    pair = _pair(cylindrical, own, 206e3, ease_off={"drive": {"length_crowning": sum(gear["lead_crowning_um"])}})
    model, meshing = pair.model("drive"), touching_flanks(pair.flanks["drive"], Displacement())
    lever, loads = diameter * cos(alpha) / 2, printed["loads_N_per_mm"]

    def compliance(pairs: range, position: float) -> float:
        """µm per N/mm between the two loads, with only these tooth pairs in mesh."""
        alone = replace(model, flanks=replace(model.flanks, pairs=pairs))
        light, heavy = (
            solve_position(alone, meshing, position, load * gear["face_width_mm"] * lever).solution.rotation
            for load in loads
        )
        return float(1000 * lever * (heavy - light) / (loads[1] - loads[0]))

    # As in the test, what two pairs share, such as the bodies' twist, drops out.
    one = compliance(range(1), 0.5)
    shared = 2 * compliance(range(-1, 1), 0.5) - one
    aside, at_pitch = printed["measured_N_per_mm_um"].values()
    return [
        Row("Munro: half a base pitch from the pitch point, N/(mm·µm)", 1 / (one - shared), aside, 10),
        Row("Munro: at the pitch point, N/(mm·µm)", 1 / (compliance(range(1), 0.0) - shared), at_pitch, 10),
    ]


def oswald_rows() -> list[Row]:
    printed = _printed("root-gauge-28-28")
    gear = printed["gears_both"]
    m, alpha, modulus = gear["module_mm"], radians(gear["pressure_angle_deg"]), 1000 * gear["E_GPa"]
    thinner = -gear["backlash_mm"] / (4 * m)
    cylindrical = {"module": m, "dedendum_factor": gear["dedendum_modules"] + thinner / tan(alpha)}
    cylindrical |= {f"{role}_tip_diameter": gear["tip_diameter_mm"] for role in ROLES}
    own = {"teeth": gear["teeth"], "face_width": gear["face_width_mm"], "thickness_change": thinner}
    pair = _pair(cylindrical, own | {"tool_tip_radius": gear["rack_tip_radius_modules"] * m}, modulus)
    # The tip reliefs keep the other pairs out of mesh here.
    model = replace(pair.model("drive"), flanks=replace(pair.flanks["drive"], pairs=range(1)))
    meshing = touching_flanks(pair.flanks["drive"], Displacement())
    position = (radians(printed["roll_angle_deg"]) - tan(alpha)) * gear["teeth"] / (2 * np.pi)
    loaded = solve_position(model, meshing, position * model.flanks.pinion.facing, 1000 * printed["torque_Nm"])
    assert loaded.slices.pinion_height.max() < 0
    strain = 1e6 * _gauge(fillet_stress_history(model, "wheel", [loaded])[0]).max() / modulus
    subject = "Oswald: the driven gear's root, against our peak, µm/m"
    return [Row(subject, float(strain), printed["measured_microstrain"], 10, cause=_DOUBTFUL)]


def compare() -> Comparison:
    reference = (
        "These are three static tests on spur gears, all quoted at second hand. Lisle, Shaw and Frazer, Mechanism and "
        "Machine Theory 111 (2017), put gauges in the root of a thin gear of module 50, and loaded it with an anvil. "
        "Munro, Palmer and Morrish, Proceedings of the IMechE, part C, 215 (2001), found the stiffness of one tooth "
        "pair from the transmission error, with one pair in mesh and with two. Oswald, Townsend, Rebbechi and Lin, "
        "NASA TM-107223, read a root gauge at 20° of roll. We take that angle as the driver's."
    )
    reason = "The fillets and bodies are reconstructed, and friction at Lisle's anvil can move the peak by 13 %."
    rows = [*lisle_rows(), *munro_rows(), *oswald_rows()]
    return Comparison("Measurements on spur gears", "measurement", reference, reason, rows)
