"""Parallel keys with round ends (DIN 6885 A)."""

from bisect import bisect_left, bisect_right
from dataclasses import dataclass
from math import inf

from ltca.case.cylindrical import KeySeat
from ltca.support.errors import InputError
from ltca.support.units import Millimetres, Stress, Torque

# DIN 6885-1, in mm: for shafts over one diameter up to the next, the key's width and height, and the shaft's groove.
_DIAMETERS = (10, 12, 17, 22, 30, 38, 44, 50, 58, 65, 75, 85, 95, 110, 130, 150, 170, 200)
_WIDTHS = (4, 5, 6, 8, 10, 12, 14, 16, 18, 20, 22, 25, 28, 32, 36, 40, 45)
_HEIGHTS = (4, 5, 6, 7, 8, 8, 9, 10, 11, 12, 14, 14, 16, 18, 20, 22, 25)
_GROOVES = (2.5, 3, 3.5, 4, 5, 5, 5.5, 6, 7, 7.5, 9, 9, 10, 11, 12, 13, 15)
_LENGTHS = (8, 10, 12, 14, 16, 18, 20, 22, 25, 28, 32, 36, 40, 45, 50, 56, 63, 70, 80, 90, 100, 110, 125, 140, 160)
_LENGTHS_ON = (180, 200, 220, 250, 280, 320, 360, 400)
# In diameters. The shaft's twist leaves the rest of a longer key idle.
_LONGEST_BEARING = 1.2


@dataclass(frozen=True)
class KeyRating:
    """All are None without a key."""

    key: tuple[Millimetres, ...] | None = None  # width, height and length
    hub_pressure: Stress | None = None
    shaft_pressure: Stress | None = None
    permissible_pressure: Stress | None = None  # of the hub
    permissible_torque: Torque | None = None


def rate_key(seat: KeySeat, torque: float, is_plastic: bool, hub_length: float) -> KeyRating:
    """Without a key_length, the longest standard key is taken that bears whole and fits `hub_length`."""
    if (d := seat.shaft_diameter) is None or seat.hub_strength is None:
        return KeyRating()
    if seat.key_section is None and not _DIAMETERS[0] < d <= _DIAMETERS[-1]:
        raise InputError(
            "shaft_diameter: keys are tabled for over 10 to 200 mm. Give key_section = [width, height, groove]."
        )
    row = bisect_left(_DIAMETERS, d) - 1
    width, height, groove = seat.key_section or (_WIDTHS[row], _HEIGHTS[row], _GROOVES[row])
    lengths = _LENGTHS + _LENGTHS_ON
    length = (
        seat.key_length or lengths[max(bisect_right(lengths, min(_LONGEST_BEARING * d + width, hub_length)) - 1, 0)]
    )
    if length <= width or height <= groove:
        raise InputError(
            f"key_length: a key of {width:g} × {height:g} × {length:g} mm has no flank that bears. Give a longer one."
        )
    # Two keys never share evenly. A plastic hub's formula takes the radius to the middle of its flank.
    area = min(length - width, _LONGEST_BEARING * d) * (1.0 if seat.keys == 1 else 1.5) / 1000
    hub, shaft = area * (height - groove) * (d + is_plastic * (height - groove)) / 2, area * groove * d / 2
    permissible = min(seat.hub_strength * hub, (seat.shaft_strength or inf) * shaft) / seat.safety
    return KeyRating(
        (width, height, length), torque / hub, torque / shaft, seat.hub_strength / seat.safety, permissible
    )
