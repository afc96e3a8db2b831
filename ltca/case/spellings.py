"""Keys that say the same in other words, as a data sheet does."""

from collections.abc import Iterable, Mapping
from typing import Any

MODULES = ("pair.outer_transverse_module", "pair.module", "pair.diametral_pitch")
_SIZES = ("wheel.outer_pitch_diameter", "wheel.mean_pitch_diameter", "pair.mean_normal_module")
_SHIFTS = ("pair.profile_shift", "pair.mean_addendum_factor")
_CUTTER = ("cutter.radius", "cutter.diameter")
# Each of these places the wheel's face cone or its root cone. The first that is given counts.
FACE_CONE = ("wheel.addendum_angle", "wheel.face_angle", "pinion.root_angle")
ROOT_CONE = ("wheel.dedendum_angle", "wheel.root_angle", "pinion.face_angle")
FLANK_ANGLES = ("pair.pressure_angle_drive", "pair.pressure_angle_coast")
DEPTHS = ("wheel.outer_addendum", "pinion.outer_addendum", "wheel.whole_depth", "pinion.whole_depth")
MEAN_ANGLE = ("pair.pressure_angle", "pair.limit_angle_factor")
TAPERS = ("pair.taper", *FACE_CONE[1:], *ROOT_CONE[1:])
SHEET_KEYS = (*MODULES, "cutter.diameter", *MEAN_ANGLE, *TAPERS, *DEPTHS)

_REPLACES: dict[str, tuple[str, ...]] = {
    **dict.fromkeys(MODULES, (*MODULES, *_SIZES, "pinion.outer_pitch_diameter", "pinion.mean_pitch_diameter")),
    **dict.fromkeys(_SIZES, MODULES),
    **{key: group for group in (_CUTTER, FACE_CONE, ROOT_CONE) for key in group},
    # An addendum that stayed would turn a change of the shift into one of the working depth.
    **dict.fromkeys(_SHIFTS, DEPTHS[:2]),
    **dict.fromkeys(DEPTHS[:2], _SHIFTS),
    "pair.pressure_angle": FLANK_ANGLES,
    "spectrum.file": ("spectrum.files",),
    "spectrum.files": ("spectrum.file",),
    "pair.taper": FACE_CONE + ROOT_CONE,
}


def given_keys(tables: Mapping[str, Any]) -> list[str]:
    """Those directly under a table, as in "pair.module"."""
    inner = {name: table for name, table in tables.items() if isinstance(table, Mapping)}
    return [f"{name}.{key}" for name, table in inner.items() for key, value in table.items() if value is not None]


def making_way(base: Mapping[str, Any], keys: Iterable[str]) -> dict[str, Any]:
    """The base's tables, less the other spellings of the keys that a variant sets."""
    gone = {other for key in keys for other in _REPLACES.get(key, ())}
    return {
        name: {key: value for key, value in table.items() if f"{name}.{key}" not in gone}
        if isinstance(table, Mapping)
        else table
        for name, table in base.items()
    }


def without_idle_defaults(tables: Mapping[str, Any]) -> dict[str, Any]:
    """A default gives way to a sheet's value. Otherwise a written case would state both, and contradict itself."""
    result, given = dict(tables), set(given_keys(tables))
    for others, keys in ((MEAN_ANGLE, FLANK_ANGLES), (TAPERS, (FACE_CONE[0], ROOT_CONE[0]))):
        for name, key in (each.split(".") for each in keys):
            if given.intersection(others) and isinstance(result.get(name), Mapping):
                result[name] = {key: None, **result[name]}
    return result
