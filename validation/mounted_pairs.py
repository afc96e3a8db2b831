"""The mesh's forces against the catalogues' formulas, and the displacements against exact geometry."""

from math import cos, degrees, radians, sin, tan

import numpy as np
from scipy.spatial.transform import Rotation

import ltca
from ltca.case.models import ROLES, SIDES, Role, Side
from ltca.case.reading import with_keys
from ltca.contact.resultant import pinion_moment
from ltca.geometry.frames import member_frame
from ltca.loads.steps import load_steps
from ltca.mounting.assembly import Assembly, Deflection, assembly_of
from ltca.mounting.axes import shaft_frame
from ltca.studies.life.coupling import mounted, on_mounting
from ltca.studies.pair.prepare import prepare
from ltca.support.arrays import Floats
from validation.evidence import Comparison, Row

_CROWNED = {"length_crowning": 60.0, "profile_crowning": 25.0}
_OFF_PITCH = "Under this profile shift the pattern lies off the pitch cone, and the formulas do not see that."
_NAMES = ("offset, µm", "pinion axial, µm", "wheel axial, µm", "shaft angle, 0.001°")


def catalogue_forces(blank: ltca.Blank, role: Role, side: Side, torque: float) -> tuple[Floats, float]:
    """Tangential, axial and radial, after Timken's and NTN's catalogues with the pitch angles; and the normal force."""
    alpha, member = radians(blank.pressure_angle(side)), blank.member(role)
    beta, delta = radians(member.spiral_angle), radians(member.pitch_angle)
    in_plane = 2000 * torque / blank.pinion.mean_pitch_diameter / cos(radians(blank.pinion.spiral_angle))
    lengthwise = sin(beta) if (role == "pinion") == (side == "drive") else -sin(beta)
    axial, radial = tan(alpha) * sin(delta) + lengthwise * cos(delta), tan(alpha) * cos(delta) - lengthwise * sin(delta)
    return in_plane * np.array([cos(beta), axial, radial]), in_plane / cos(alpha)


def centred(name: str, torque: float, hand: str = "left") -> ltca.Case:
    """An example with plain crowning and no displacement, loaded once on each side."""
    tables = ltca.example(name).model_dump(exclude_unset=True, exclude={"displacement", "life"})
    tables["pinion"]["hand"], tables["wheel"]["hand"] = hand, None
    loads = [{"torque": sign * torque, "speed": 1000.0, "hours": 1.0} for sign in (1, -1)]
    own = {"ease_off": dict.fromkeys(SIDES, _CROWNED), "load": loads, "solver": {"resolution": "coarse"}}
    return ltca.case_from_dict(tables | own)


def on_mean_point(case: ltca.Case) -> ltca.Case:
    """With the lowest point of its crowning on the pitch cone, in place of the middle of the working depth."""
    wheel = ltca.blank(case).wheel
    slope = -2 * _CROWNED["profile_crowning"] * wheel.flank_coordinates(wheel.mean_cone_distance, 0.0)[1]
    return with_keys(case, {"ease_off": {side: {"profile_slope": slope} for side in SIDES}})


def force_rows(name: str, torque: float, hand: str = "left", at_mid_depth: bool = False) -> list[Row]:
    case = centred(name, torque, hand)
    result, rows = ltca.run(case if at_mid_depth else on_mean_point(case)), []
    for load in result.loads:
        misses = []
        for role in ROLES:
            theirs, normal = catalogue_forces(result.blank, role, load.step.flank, torque)
            misses += list(np.abs(list(vars(getattr(load.forces, role)).values()) - theirs) / normal)
        subject = f"{name}, {hand}-hand, {load.step.flank}{', pattern at mid-depth' * at_mid_depth}"
        assert load.contact.wrench is not None
        rows += [
            Row(f"{subject}: forces, % of the normal force", 100 * max(misses), 0, 3, True, _OFF_PITCH * at_mid_depth),
            Row(f"{subject}: their torque, N·m", pinion_moment(result.blank, load.contact.wrench) / 1000, torque, 0.5),
        ]
    return rows


def exact_displacement(assembly: Assembly, found: Deflection) -> Floats:
    """Each member is moved as a rigid body, and the pair is measured before and after, as on a surface plate."""
    blank, lines = assembly.blank, {}
    for role in ROLES:
        frame, at = shaft_frame(blank, role), assembly.shafts[role].gear_at
        (motion,), pivot = assembly.bending_line(role, found, np.array([at])), frame.origin + at * frame.axis
        turn, apex = Rotation.from_rotvec(motion[3:] @ frame.basis[:2]), member_frame(blank, role).origin
        lines[role] = [
            (apex, frame.axis),
            (pivot + motion[:3] @ frame.basis + turn.apply(apex - pivot), turn.apply(frame.axis)),
        ]

    def measured(pinion: tuple[Floats, Floats], wheel: tuple[Floats, Floats]) -> Floats:
        across = np.cross(pinion[1], wheel[1])
        basis = np.column_stack([across / np.linalg.norm(across), pinion[1], -wheel[1]])
        offset, *apexes = np.linalg.solve(basis, pinion[0] - wheel[0])
        return np.array([np.sign(blank.offset) * abs(offset), *apexes, degrees(np.arccos(pinion[1] @ wheel[1]))])

    before, after = (measured(*each) for each in zip(lines["pinion"], lines["wheel"], strict=True))
    return np.asarray(after - before)


def without_body(hand: str) -> ltca.Case:
    tables = centred("hypoid-11-41-mounted", 400.0, hand).model_dump(exclude_unset=True)
    del tables["mounting"]["wheel"]["body"], tables["mounting"]["housing"]
    return ltca.case_from_dict(tables)


def geometry_rows(hand: str) -> list[Row]:
    case = without_body(hand)
    found, rows = mounted(prepare(case), load_steps(case)), []
    assert found.assembly is not None
    for side, family in zip(SIDES, found.families, strict=True):
        ours, theirs = family.solved[0].displacement, exact_displacement(found.assembly, family.solved[0])
        rows += [
            Row(f"exact geometry, {hand}-hand, {side}: {name}", 1000 * ours[i], 1000 * theirs[i], 0.3, True)
            for i, name in enumerate(_NAMES)
        ]
    return rows


def _coupling_rows() -> list[Row]:
    case = ltca.example("hypoid-11-41-mounted")
    result, misses = ltca.run(case), []
    for load in result.loads:
        assert load.contact.wrench is not None
        again = assembly_of(case, result.blank).deflection(load.step.torque, load.contact.wrench)
        misses.append(np.abs(again.displacement - list(dict(load.displacement).values()))[:3].max())
    torques = np.concatenate([np.linspace(4, 800, 200), np.linspace(-4, -400, 100)]).tolist()
    case = with_keys(case, {"load": [{"torque": each, "speed": 1.0, "hours": 1.0} for each in torques]})
    pair, given = prepare(case), load_steps(case)
    between = [
        abs(value - getattr(on_mounting(pair, alone).displacement, key))
        for alone, step in list(zip(given, mounted(pair, given).steps, strict=True))[::7]
        for key, value in list(step.displacement)[:3]
    ]
    return [
        Row("few roll positions against the run's own contact: largest difference, µm", 1000 * max(misses), 0, 1, True),
        Row("a spectrum of 300 steps against single steps: largest difference, µm", 1000 * max(between), 0, 1, True),
    ]


def compare() -> Comparison:
    rows = [
        *force_rows("hypoid-11-41-axle", 150.0),
        *force_rows("hypoid-11-41-axle", 150.0, "right"),
        *force_rows("hypoid-8-53-service", 400.0),
        *force_rows("spiral-14-39-industrial", 100.0),
        *force_rows("angular-19-37-marine", 800.0),
        *force_rows("hypoid-11-41-axle", 150.0, at_mid_depth=True),
        *force_rows("spiral-14-39-industrial", 100.0, at_mid_depth=True),
        *geometry_rows("left"),
        *geometry_rows("right"),
        *_coupling_rows(),
    ]
    reference = (
        "The forces of patterns around the mean point are held against the catalogues of Timken and NTN, with the "
        "pitch angles. A row gives the largest difference of the six components. The displacements of the mounted "
        "11/41 are held against its axes, moved as rigid bodies and measured again."
    )
    reason = "The formulas put the whole force at the mean point. A µm is about 3 % of the life of a sensitive pair."
    return Comparison("Forces and displacements", "closed form", reference, reason, rows, brief=True)
