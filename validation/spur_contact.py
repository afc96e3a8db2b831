"""The loaded contact of parallel axes, against Hertz and against DIN 3990's nominal stresses."""

from math import pi, radians, sqrt, tan

import numpy as np

import ltca
from ltca.case.models import ROLES, Displacement
from ltca.contact.position import solve_position
from ltca.contact.tiles import tile_centres
from ltca.contact.unloaded import touching_flanks
from ltca.studies.pair.prepare import prepare
from validation.evidence import Comparison, Row
from validation.fe.contact_mesh import slice_pressures
from validation.pairs import changed, spur


def hertz_at_pitch_point(case: ltca.Case, line_load: float) -> float:
    pair = ltca.cylindrical_pair(case)
    radii = [pair.member(role).base_diameter / 2 * tan(radians(pair.working_pressure_angle)) for role in ROLES]
    return sqrt(line_load * case.contact_modulus * sum(1 / radius for radius in radii) / pi)


def pitch_point_rows(case: ltca.Case) -> list[Row]:
    pair, torque, result = prepare(case), 1000 * case.load[0].torque, ltca.run(case)
    model, wheel = pair.model("drive"), result.blank.wheel
    loaded = solve_position(model, touching_flanks(pair.flanks["drive"], Displacement()), 0.0, torque)
    middle = int(np.abs(loaded.distance - wheel.mean_cone_distance).argmin())
    local = hertz_at_pitch_point(case, loaded.solution.force[middle] / loaded.width[middle])
    tiles = result.loads[0].contact.wheel.pressure
    eta = wheel.flank_coordinates(wheel.mean_cone_distance, 0.0)[1]
    on_tile = float(np.interp(eta, tile_centres(tiles.shape[1]), tiles[len(tiles) // 2]))
    even = 2 * torque / ltca.cylindrical_pair(case).pinion.base_diameter / case.wheel.face_width
    return [
        Row("spur: pitch point, at the local line load, MPa", slice_pressures(loaded, model.modulus)[middle], local, 2),
        Row("spur: its tile, against an even line load, MPa", on_tile, hertz_at_pitch_point(case, even), 5),
    ]


def nominal_rows(name: str, case: ltca.Case) -> list[Row]:
    check = ltca.run(case).cross_check.steps[0]
    assert check.nominal is not None
    return [
        Row(f"{name}: {key.replace('_', ' ')} against σ_F0, MPa", getattr(check.contact, key), theirs, 10)
        for key, theirs in vars(check.nominal).items()
        if key != "pressure"
    ]


def compare() -> Comparison:
    helical = changed(ltca.example("helical-20-30-test-gear"), cylindrical={"lead_deviation": 0.0})
    rows = [*pitch_point_rows(spur("normal")), *nominal_rows("spur", spur("normal")), *nominal_rows("helical", helical)]
    reference = (
        "The pressure in the middle of the face of the FZG's type C gears is compared with Hertz's line contact. The "
        "root stresses of these gears and of the helical 20/30 are compared with the nominal ones of DIN 3990, method "
        "B. Neither pair is misaligned."
    )
    reason = (
        "A tooth's free ends yield, so its middle bears a few per cent more than an even load. The standard's root "
        "stress comes from a plane beam."
    )
    return Comparison("Spur and helical contact", "closed form", reference, reason, rows)
