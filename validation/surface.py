"""Loss, contact temperature, film and the stress below the surface, against outside figures and closed forms."""

import json
from math import cos, pi, radians, sqrt, tan
from typing import Any

import numpy as np
import scipy

import ltca
from ltca.case.models import ROLES, SIDES
from ltca.case.reading import with_keys
from ltca.contact.heating import film_thinness
from ltca.surface.film import isothermal_film
from ltca.surface.fracture import load_shear
from ltca.surface.oil import oil_of
from validation.evidence import Comparison, Row, reference_file
from validation.mounted_pairs import centred

# The FZG test's torques in N·m, by load stage.
FZG_TORQUES = {6: 135.3, 8: 239.3, 10: 372.7, 12: 534.5}
_SIDE_FLOW = "The formula is for an endless line. It knows no oil that flows off at the ends of the ellipse."


def gearpie_case(given: dict[str, Any], viscosity: float) -> ltca.Case:
    """Without ease-off or misalignment. `viscosity` is the dynamic one at 40 °C, where the oil is held."""
    pair = {key: given[key] for key in ("module", "pressure_angle", "centre_distance")}
    pair |= {"helix_angle": given.get("helix_angle", 0), "pinion_shift": given["x"][0], "lead_deviation": 0}
    pair |= {f"{role}_tip_diameter": 2 * radius for role, radius in zip(ROLES, given["tip_radius"], strict=True)}
    members = {
        str(role): {"teeth": teeth, "face_width": given["face_width"], "flank_roughness": 6 * roughness}
        for role, teeth, roughness in zip(ROLES, given["z"], given["Ra_um"], strict=True)
    }
    oil = {"viscosity_40": viscosity, "density": 1017.5, "temperature": 40, "lubricant_factor": given["X_L"]}
    load = [{"torque": given["T1_Nm"], "speed": given["n1_rpm"], "hours": 1}]
    case = ltca.case_from_dict({"cylindrical": pair, **members, "lubricant": oil, "load": load})
    assert abs(oil_of(case.lubricant).viscosity(40.0) / viscosity - 1) < 1e-9
    return case


def _gearpie_rows(name: str, data: dict[str, Any]) -> list[Row]:
    case, theirs = gearpie_case(data["inputs"], data["inputs"]["viscosity_mPas"]), data["results"]
    at_theirs = with_keys(case, {"lubricant": {"friction_law": "constant", "lubricant_factor": None}})
    at_theirs = with_keys(at_theirs, {"lubricant": {"friction_coefficient": theirs["mu_schlenk"]}})
    own, same = (ltca.run(each).loads[0] for each in (case, at_theirs))
    return [
        Row(f"GEARpie, {name}: friction coefficient", own.friction_coefficient or 0, theirs["mu_schlenk"], 5),
        Row(f"GEARpie, {name}: loss at its friction, W", same.power_loss or 0, theirs["loss_W"], 5),
    ]


def lengthwise_rows(friction: float = 0.06) -> list[Row]:
    """A narrow pattern along the pitch cone has next to no profile sliding."""
    case = centred("hypoid-11-41-axle", 10.0)
    blank = ltca.blank(case)
    pitch = blank.wheel.flank_coordinates(blank.wheel.mean_cone_distance, 0.0)[1]
    narrow = {"length_crowning": 20.0, "profile_crowning": 400.0, "profile_slope": -800 * pitch}
    oil = {"friction_law": "constant", "friction_coefficient": friction}
    result, rows = ltca.run(with_keys(case, {"ease_off": dict.fromkeys(SIDES, narrow), "lubricant": oil})), []
    for load, sign in zip(result.loads, (1, -1), strict=True):
        upright = cos(radians(blank.pressure_angle(load.step.flank)))
        pinion, wheel = (upright + sign * friction * tan(radians(blank.member(role).spiral_angle)) for role in ROLES)
        ours, theirs = 1 - (load.efficiency or 0), 1 - (wheel / pinion) ** sign
        rows.append(Row(f"hypoid, lengthwise sliding, {load.step.flank}: loss, %", 100 * ours, 100 * theirs, 5))
    return rows


def fzg_test() -> ltca.Case:
    """The gears of type A at 8.3 m/s in oil of 90 °C, in four load stages. They have no ease-off."""
    pair = {"module": 4.5, "pinion_shift": 0.8532, "centre_distance": 91.5, "lead_deviation": 0.0}
    return ltca.case_from_dict(
        {
            "cylindrical": pair | {"pinion_tip_diameter": 88.77, "wheel_tip_diameter": 112.5},
            "pinion": {"teeth": 16, "flank_roughness": 2.1},
            "wheel": {"teeth": 24, "face_width": 20.0, "flank_roughness": 1.8},
            "load": [{"torque": torque, "speed": 2170.0, "hours": 0.25} for torque in FZG_TORQUES.values()],
            "lubricant": {"temperature": 90.0, "viscosity_40": 100.0, "fzg_stage": 12},
            "solver": {"resolution": "coarse"},
        }
    )


def fzg_rows() -> list[Row]:
    return [
        Row(f"FZG gears in stage {stage}: contact, °C", load.contact_temperature or 0, 80 + 2.25 * stage**2, 15)
        for stage, load in zip(FZG_TORQUES, ltca.run(fzg_test()).loads, strict=True)
    ]


def line_film(load: float, radius: float, speed: float, viscosity: float, coefficient: float, modulus: float) -> float:
    """In µm, from N/mm, mm, the entraining speed in mm/s, mPa·s, 1/MPa and E*."""
    return isothermal_film(film_thinness(load, radius, (30 / pi * speed,) * 2), viscosity, coefficient, modulus)


def venner_row(u: float, g: float, w: float, least: float) -> Row:
    radius, modulus, viscosity = 10.0, 2.2e5, 40.0
    speed = u * modulus * radius / (1e-9 * viscosity)
    ours = line_film(w * modulus * radius, radius, speed, viscosity, g / modulus, modulus / 2)
    return Row("Venner and Bos, line contact: least film, µm", ours, 1000 * least * 8 * w * radius / pi, 5)


def _paouris_rows(data: dict[str, Any]) -> list[Row]:
    modulus, oil, rows = 500 * data["pair"]["E_GPa"] / (1 - data["pair"]["poisson"] ** 2), data["oil"], []
    for number, (force, speed, _, across, along, _, least, _) in enumerate(data["points"], 1):
        # Hertz's ellipse, and the line load in its middle.
        def ratio_of(m: float) -> float:
            first, second = scipy.special.ellipk(m), scipy.special.ellipe(m)
            return float((second / (1 - m) - first) / (first - second))

        m = scipy.optimize.brentq(lambda m, wanted=along / across: ratio_of(m) - wanted, 0.5, 1 - 1e-9)
        reach = 3000 * force * along * (scipy.special.ellipk(m) - scipy.special.ellipe(m)) / (pi * modulus * m)
        lubricant = 1000 * oil["viscosity_Pa_s"], 1e6 * oil["pressure_coefficient_per_Pa"]
        ours = line_film(0.75 * force / reach ** (1 / 3), 1000 * across, 1000 * speed, *lubricant, modulus)
        rows.append(Row(f"Paouris, hypoid, point {number}: least film, µm", ours, least, 15, cause=_SIDE_FLOW))
    return rows


def shear_intensity(depth: float) -> float:
    """Over the peak pressure, at a `depth` in half widths: the root mean square over all planes of each plane's highest
    shear stress while Hertz's field rolls by (McEwen's closed form, in plane strain)."""
    x = np.linspace(-4, 4, 401) * max(depth, 1)
    root = np.sqrt(1 - (x - 1j * depth) ** 2)
    m, n = np.abs(root.real), np.abs(root.imag) * np.sign(x)
    share = (depth**2 + n**2) / (m**2 + n**2)
    xx, zz, xz, none = 2 * depth - m * (1 + share), m * (share - 1), n * (1 - share), 0 * x
    stress = np.array([[xx, none, xz], [none, 0.3 * (xx + zz), none], [xz, none, zz]]).transpose(2, 0, 1)
    up, around = np.meshgrid((np.arange(24) + 0.5) / 24, pi * (np.arange(48) + 0.5) / 24)
    normals = np.array([np.sqrt(1 - up**2) * np.cos(around), np.sqrt(1 - up**2) * np.sin(around), up]).reshape(3, -1)
    traction = stress @ normals
    shear = (traction**2).sum(axis=1) - (traction * normals).sum(axis=1) ** 2
    return sqrt(shear.max(axis=0).mean())


def depth_rows() -> list[Row]:
    return [
        Row(
            f"Hertz, {depth:g} half widths deep: shear stress intensity over p",
            float(load_shear(np.array(1.0), np.array(depth))),
            shear_intensity(depth),
            6,
        )
        for depth in (1.0, 2.0, 3.0, 5.0)
    ]


def compare() -> Comparison:
    data, hypoid = (
        json.loads(reference_file(f"surface/{name}.json").read_text(encoding="utf-8"))
        for name in ("friction-film", "hypoid-film")
    )
    line = next(each for each in data["full_ehl"]["cases"] if each["contact"] == "line")
    rows = [
        *_gearpie_rows("spur", data["gearpie_c14"]),
        *_gearpie_rows("helical", data["gearpie_h501"]),
        *lengthwise_rows(),
        *fzg_rows(),
        venner_row(line["U"], line["G"], line["W"], line["H_min"]),
        *_paouris_rows(hypoid),
        *depth_rows(),
    ]
    reference = (
        "The references are GEARpie's reports, by C. Fernandes; the closed form for lengthwise sliding; the full "
        "solutions of Venner and Bos (1994) and of Paouris and others (2016), both second-hand; and Hertz's field. "
        "The FZG's own gears, computed in a load stage, are held against the scuffing temperature of an oil that "
        "fails in that stage. None of these is a measurement."
    )
    reason = (
        "Paouris's contacts are ellipses, with oil drawn in at a slant. The standard's limit is a fit over oils, and "
        "its formula for the stress below the surface is one too."
    )
    return Comparison("Friction, scuffing, film and flank fracture", "other program", reference, reason, rows)
