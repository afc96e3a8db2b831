"""The proportions of a first hypoid pair, by Gleason's and AGMA's rules, which ISO 23509 has in annexes B, C and E."""

from collections.abc import Sequence
from math import gcd, hypot, log, sqrt

from ltca.geometry.blank import Blank
from ltca.rating.sizing import RATIO_TOLERANCE, Tables, Wish, bevel_tables, pinion_teeth
from ltca.support.errors import InputError

# Over the wheel's outer pitch diameter. ISO 10300 ends there too.
_LARGEST_OFFSET = 0.25
# The usual face mills: their diameters in inches, and those of the largest in mm.
_INCH_CUTTERS = (1.1, 1.5, 2, 2.5, 3.5, 3.75, 4.375, 5, 6, 7.5, 9, 10.5, 12, 14, 16, 18)
CUTTER_RADII = (*(round(12.7 * each, 4) for each in _INCH_CUTTERS), *(each / 2 for each in (500, 640, 800, 1000)))
# Over the wheel's mean cone distance. The hypoids of ISO 23509's annex F have 0.79, 0.83 and 0.92.
_CUTTER_SHARE = 0.85
# As a logarithm: how far a standard cutter may lie from that. It spans the widest step between two.
_CUTTER_REACH = 0.17
# In outer transverse modules. At a high ratio, ten of them exceed ISO 10300's 13 mean normal ones.
_WIDEST_FACE = 9
# Over a bevel wheel's mean cone distance. At a low ratio the offset flattens the wheel's cone, until the cutter is too
# small for it.
_LONGEST_CONE = 1.3
# A pinion with fewer teeth takes the larger pressure angle, against undercut.
_FEW_TEETH = 12


def coprime_pairs(counts: Sequence[int], ratio: float) -> list[tuple[int, int]]:
    """Near the ratio, for each of the pinion's `counts`."""
    pairs = ((z, round(ratio * z) + more) for z in counts for more in range(-3, 4))
    return [pair for pair in pairs if gcd(*pair) == 1 and pair[0] < pair[1]]


def hunting_teeth(wish: Wish) -> tuple[int, int]:
    """Without a common factor, so that every tooth meets every other. The ratio comes second."""
    counts = pinion_teeth(wish, "bevel")
    return min(
        coprime_pairs(counts, wish.ratio),
        key=lambda pair: (max(abs(pair[1] / pair[0] / wish.ratio - 1), RATIO_TOLERANCE), counts.index(pair[0])),
    )


def cutter_radius(mean_cone_distance: float) -> float:
    """The nearest standard one; far outside their range, a special one."""
    wanted = _CUTTER_SHARE * mean_cone_distance
    nearest = min(CUTTER_RADII, key=lambda radius: abs(log(radius / wanted)))
    return nearest if abs(log(nearest / wanted)) < _CUTTER_REACH else float(f"{wanted:.3g}")


def hypoid_tables(wish: Wish, teeth: tuple[int, int], module: float) -> Tables:
    """Face milled, at right angles. `module` is the wheel's outer transverse one."""
    tables, ratio = bevel_tables(wish, teeth, module), teeth[1] / teeth[0]
    wheel, offset = tables["wheel"], wish.offset or 0.0
    share = offset / wheel["outer_pitch_diameter"]
    if share > _LARGEST_OFFSET:
        raise InputError(f"offset: {offset:g} mm exceeds {_LARGEST_OFFSET:.0%} of the wheel's diameter. Reduce it.")
    del wheel["spiral_angle"]
    tables["pinion"]["spiral_angle"] = round(25 + 5 * sqrt(ratio) + 90 * share, 1) if wish.angle is None else wish.angle
    wheel["face_width"] = min(wheel["face_width"], float(f"{_WIDEST_FACE * module:.2g}"))
    tables["cutter"] = {"radius": cutter_radius(bevel_cone_distance(teeth, module, wheel["face_width"]))}
    mean_addendum_factor = 0.21 + 0.29 / ratio**2
    tables["pair"] |= {
        "offset": offset,
        "pressure_angle": 22.5 if teeth[0] < _FEW_TEETH else 20.0,
        "profile_shift": round(1 - 2 * mean_addendum_factor, 2),
        "taper": "duplex",
    }
    return tables


def check_cones(pair: Blank) -> None:
    """Refuse a blank from `hypoid_tables` whose wheel is too small for its offset."""
    wheel = pair.wheel
    if wheel.spiral_angle < 0:
        raise InputError("angle: is the pinion's, and the offset makes the wheel's negative. Raise it.")
    teeth, module = (pair.pinion.teeth, wheel.teeth), wheel.outer_pitch_diameter / wheel.teeth
    if wheel.mean_cone_distance > _LONGEST_CONE * bevel_cone_distance(teeth, module, wheel.face_width):
        raise InputError(f"offset: {pair.offset:g} mm is too much for this ratio. Reduce it.")


def bevel_cone_distance(teeth: tuple[int, int], module: float, width: float) -> float:
    return (module * hypot(*teeth) - width) / 2
