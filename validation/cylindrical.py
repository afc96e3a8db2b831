"""Spur, helical and plastic pairs against worked examples and another program. Their figures are typed in here."""

from math import cos, pi, radians, sin, tan
from typing import Any

import ltca
from ltca.case.cylindrical import KeySeat
from ltca.case.materials import Material
from ltca.case.models import ROLES
from ltca.geometry.cylindrical import involute
from ltca.rating.joints.seat import rate_seat
from ltca.rating.sizing import draft_module
from ltca.studies.rating.cylindrical import rate_cylindrical
from validation.evidence import Comparison, Row

# The plastic source's table 1, from 14 teeth on, in thousandths.
_PARTIAL_RATIOS = """
731 740 749 757 765 771 778 784 790 796 801 805 810 815 819 822 827 830 833 837 840 843 846 849 851
854 857 859 861 863 866 868 870 872 873 875 877 879 880 882 883 885 887 888 889 891 892 893 895 896
897 898 899 900 901 903 903 904 906 906 907 909 909 910 911 912 913 913 914 915 916 917 917 918 919
919 920 920 921 922 922 923 924 924 925 925 926 927
"""


def case_of(
    teeth: tuple[int, int], width: float, given: dict[str, Any], both: dict[str, Any] | None = None, **tables: Any
) -> ltca.Case:
    members: dict[str, Any] = {
        role: {"teeth": z, "face_width": width, **(both or {})} for role, z in zip(ROLES, teeth, strict=True)
    }
    return ltca.case_from_dict({"cylindrical": given, **members, **tables})


def _rows(source: str, tolerance: float, values: dict[str, tuple[Any, ...]], absolute: bool = False) -> list[Row]:
    """Each value is ours and theirs, and may have the cause of a difference."""
    return [
        Row(f"{source}: {name}", each[0], each[1], tolerance, absolute, "".join(each[2:]))
        for name, each in values.items()
    ]


def _worked_design() -> list[Row]:
    pair = ltca.cylindrical_pair(case_of((14, 49), 27.0, {"module": 1.75, "pinion_shift": 0.15, "wheel_shift": -0.35}))
    one, two, steel = pair.pinion, pair.wheel, Material(sigma_Hlim=1000, sigma_Flim=267.5)
    seat = rate_seat(KeySeat(shaft_diameter=50.0, hub_strength=295.0), 0.0)
    assert seat.key and seat.permissible_pressure and seat.permissible_torque
    rounded = "The source goes on with α_w rounded to 18.9°."
    printed: list[tuple[str, float, str, str]] = [
        (
            "draft module",
            draft_module(50, (14, 49), 0, 1.1, steel, True),
            "1.769",
            "The source's own factors give 1.764.",
        ),
        ("α_w", pair.working_pressure_angle, "18.9", ""),
        ("a", pair.centre_distance, "54.7525", rounded),
        ("k", pair.tip_shortening, "-0.0224", rounded),
        ("d_a1", one.tip_diameter, "28.48", rounded),
        ("d_a2", two.tip_diameter, "88", ""),
        ("d_f1", one.root_diameter, "20.645", "The source rounds V_1 = 0.2625 to 0.26."),
        ("d_f2", two.root_diameter, "80.15", ""),
        ("d_w1", one.working_diameter, "24.33", rounded),
        ("d_w2", two.working_diameter, "85.17", rounded),
        ("d_b1", one.base_diameter, "23.0225", ""),
        ("d_b2", two.base_diameter, "80.58", ""),
        ("ε_α", pair.transverse_ratio, "1.58", "The source takes the null centre distance for a, and 80.5 for d_b2."),
        ("key length", seat.key[2], "70", ""),
        ("key, permissible pressure", seat.permissible_pressure, "196.7", ""),
        (
            "key, permissible torque",
            seat.permissible_torque,
            "968.73",
            "The source's own factors multiply to 965.3, with 197 for 196.7.",
        ),
    ]
    return [
        Row(f"14/49 design: {name}", ours, float(text), 0.5 * 10 ** -len(text.partition(".")[2]), True, cause)
        for name, ours, text, cause in printed
    ]


def _gearpie_helical() -> list[Row]:
    """The report does not print the rack's tip radius. 0.3 modules give all four of its Y_F and Y_S to the digit."""
    circle = (
        "GEARpie takes F_t at the working circle, where it is 1.0 % lower. The standard takes the reference circle."
    )
    given = {"module": 3.5, "helix_angle": 15.0, "pinion_shift": 0.1809, "wheel_shift": 0.0891, "quality": 6}
    load = [{"torque": 100.0, "speed": 1000.0, "hours": 1e5}]
    rated = rate_cylindrical(
        case_of((20, 30), 23.0, given, {"tool_tip_radius": 0.3 * 3.5}, load=load, rating={"application_factor": 1.25})
    )
    pair, step, geometry = rated.pair, rated.loads[0], dict[str, tuple[Any, ...]]()
    for key, radii in {
        "root": (32.493, 50.289),
        "pitch": (36.235, 54.352),
        "working": (36.6, 54.9),
        "tip": (40.336, 58.132),
    }.items():
        geometry |= {
            f"{r} {key} radius": (getattr(pair.member(r), f"{key}_diameter") / 2, v)
            for r, v in zip(ROLES, radii, strict=True)
        }
    geometry |= {"a": (pair.centre_distance, 91.5), "path of contact": (pair.transverse_ratio * pair.base_pitch, 15.55)}
    nominal: dict[str, tuple[Any, ...]] = {
        "σ_H0": (step.sigma_H0, 627.27),
        "σ_F0 pinion": (step.pinion.sigma_F0, 95.8, circle),
        "σ_F0 wheel": (step.wheel.sigma_F0, 96.01, circle),
    }
    unstated = "GEARpie does not print its deviations. Ours are those of quality 6, with the pattern unchecked."
    theirs = {
        "Z_H": 2.335,
        "Z_E": 189.812,
        "Z_eps": 0.871,
        "Z_beta": 0.983,
        "Y_beta": 0.932,
        "Y_F": 1.479,
        "Y_S": 2.047,
    }
    theirs |= {
        "Z_B": 846.05 / 828.59,
        "Z_v": 0.976,
        "Y_delta": 0.998,
        "K_v": 1.03,
        "K_Hbeta": 1.2,
        "K_Fbeta": 1.14,
        "K_Halpha": 1.12,
    }
    ours = step.factors | step.pinion.factors
    factors: dict[str, tuple[Any, ...]] = {
        key: (ours[key], value, unstated * key.startswith("K")) for key, value in theirs.items()
    }
    factors["Y_R"] = (
        ours["Y_R"],
        0.957,
        "GEARpie's factor is that of Rz = 20 µm, and ours is that of the default 10 µm.",
    )
    factors["Z_L"] = ours["Z_L"], 0.992, "GEARpie's oil is thinner than the default VG 220."
    return _rows("GEARpie H501", 0.1, geometry) + _rows("GEARpie H501", 1, nominal | factors)


def _iso_example() -> list[Row]:
    given = {
        "module": 8.0,
        "helix_angle": 15.8,
        "pinion_shift": 0.14522,
        "centre_distance": 500.0,
        "dedendum_factor": 1.4,
    }
    case = case_of(
        (17, 103),
        100.0,
        given | {"pinion_tip_diameter": 159.66, "wheel_tip_diameter": 872.35},
        {"tool_tip_radius": 3.12},
    )
    plain, alpha = ltca.cylindrical_pair(case), radians(20)
    for role, span, count in (("pinion", 38.196, 2), ("wheel", 307.943, 13)):
        # The tooth's thickness, from its span over `count` teeth.
        gear = plain.pinion if role == "pinion" else plain.wheel
        null = 8 * cos(alpha) * (pi * (count - 0.5) + gear.teeth * involute(radians(plain.transverse_pressure_angle)))
        change = ((span - null) / (16 * sin(alpha)) - gear.profile_shift) * tan(alpha)
        case = case.model_copy(update={role: getattr(case, role).model_copy(update={"thickness_change": change})})
    pair = ltca.cylindrical_pair(case)
    values: dict[str, tuple[Any, ...]] = {
        "α_wt": (pair.working_pressure_angle, 21.066),
        "α_t": (pair.transverse_pressure_angle, 20.72),
        "β_b": (pair.base_helix_angle, 14.825),
        "p_bt": (pair.base_pitch, 24.43),
        "g_α": (pair.transverse_ratio * pair.base_pitch, 37.845),
        "F_t": (pair.forces(9000)["tangential"], 127_352),
    }
    for key, both in {
        "pitch": (141.34, 856.35),
        "base": (132.2, 800.97),
        "working": (141.67, 858.33),
        "root": (120.82, 833.52),
    }.items():
        values |= {
            f"{r} {key} diameter": (getattr(pair.member(r), f"{key}_diameter"), v)
            for r, v in zip(ROLES, both, strict=True)
        }
    ratios = {"ε_α": (pair.transverse_ratio, 1.55), "ε_β": (pair.overlap_ratio, 1.08), "ε_γ": (pair.total_ratio, 2.63)}
    return _rows("ISO/TR 6336-30", 0.1, values) + _rows("ISO/TR 6336-30", 0.005, ratios, absolute=True)


def _plastic() -> list[Row]:
    table = [
        Row(
            f"partial contact ratios: the worst of 88, z = {z}",
            ltca.cylindrical_pair(case_of((z, z), 9.0, {"module": 1.0})).pinion.partial_contact_ratio,
            int(text) / 1000,
            0.001,
            True,
        )
        for z, text in enumerate(_PARTIAL_RATIOS.split(), 14)
    ]
    # Their stresses are printed without K_A, and their Y_Fa is that of a tip radius of 0.38 modules.
    # The strengths only let the rating run; none is compared.
    strength = {"temperatures": [100.0], "cycles": [1.0, 1e9], "stress": [[2.0, 1.0]]}
    rated = rate_cylindrical(
        case_of(
            (30, 30),
            15.0,
            {"module": 2.0},
            {"material": "p", "tool_tip_radius": 0.38 * 2},
            material={
                "p": {"poisson_ratio": 0.35, "plastic": {"modulus": [[100.0, 3200.0]], "root_strength": strength}}
            },
            plastic={"friction_coefficient": 0.28},
            load=[{"torque": 10.0, "speed": 1000.0, "hours": 1.0}],
        )
    )
    step, source = rated.loads[0], "GEARpie S30"
    same = {
        "σ_H": (step.pinion.sigma_H, 45.74),
        "Y_Fa": (step.pinion.factors["Y_Fa"], 2.532),
        "Z_E": (step.factors["Z_E"], 24.091),
    }
    same["σ_F, times VDI 2736's Y_Sa and with its Y_ε"] = (
        step.pinion.sigma_F * 1.625 * 0.704 / step.factors["Y_eps"],
        32.17,
    )
    heats = {
        "tooth, °C": (step.pinion.temperatures["tooth"], 69.4),
        "flank, °C": (step.pinion.temperatures["flank"], 226.8),
    }
    return [max(table, key=lambda row: abs(row.difference)), *_rows(source, 1, same), *_rows(source, 10, heats)]


def compare() -> Comparison:
    return Comparison(
        "Spur, helical and plastic pairs",
        "published calculation",
        "The references are a worked design and a key after Roloff/Matek, example 1 of ISO/TR 6336-30, the table of "
        '"Zahnräder aus Kunststoff", and reports of GEARpie by C. Fernandes. GEARpie\'s plastic pair follows VDI 2736. '
        "These reports do not print the rack's tip radius: 0.30 and 0.38 modules are inferred from their form "
        "factors.",
        "A value must agree to its printed digits, or within 0.1 % for geometry and 1 % for stresses. The guidelines' "
        "heat balances differ a little.",
        [*_worked_design(), *_gearpie_helical(), *_iso_example(), *_plastic()],
    )
