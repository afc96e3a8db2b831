"""The spellings of units, and their factors to N·m, 1/min, m/s, seconds, MPa, N, mm and µrad."""

import re
from math import pi
from typing import Literal

Quantity = Literal["torque", "speed", "velocity", "time", "stress", "force", "length", "angle", "strain", "count"]
_POUND_FOOT = 1.3558179483314


def _spelled(factors: dict[str, float]) -> dict[str, float]:
    return {spelling: factor for spellings, factor in factors.items() for spelling in spellings.split()}


_UNITS: dict[Quantity, dict[str, float]] = {
    "torque": _spelled(
        {
            "nm": 1,
            "knm": 1e3,
            "meganm": 1e6,
            "millinm nmm": 1e-3,
            "ncm": 1e-2,
            "danm": 10,
            "kgfm kpm": 9.80665,
            "lbfft lbft ftlb ftlbf ftlbs": _POUND_FOOT,
            "lbfin lbin inlb inlbf inlbs": _POUND_FOOT / 12,
        }
    ),
    "speed": _spelled(
        {
            "rpm 1/min /min min1 u/min r/min rev/min upm": 1,
            "1/s /s s1 hz rps u/s rev/s 1/sec": 60,
            "rad/s rad/sec": 30 / pi,
            "deg/s deg/sec °/s": 1 / 6,
        }
    ),
    "velocity": _spelled({"m/s m/sec": 1, "km/h kph kmh": 1 / 3.6, "mph": 0.44704}),
    "time": _spelled(
        {"s sec sek second seconds sekunden": 1, "ms": 1e-3, "us μs": 1e-6, "min": 60, "h hr hrs hours std": 3600}
    ),
    "stress": _spelled({"mpa n/mm2": 1, "gpa": 1e3, "pa": 1e-6, "ksi": 6.894757, "psi": 6.894757e-3}),
    "force": _spelled({"n": 1, "kn": 1e3, "lbf": 4.4482216}),
    "length": _spelled({"mm": 1, "m": 1e3, "um μm": 1e-3}),
    "angle": _spelled({"urad μrad": 1, "mrad": 1e3, "rad": 1e6, "deg °": 1e6 * pi / 180, "arcsec": 1e6 * pi / 648_000}),
    "strain": _spelled({"um/m μm/m μe με ue microstrain": 1, "mm/m": 1e3, "m/m mm/mm": 1e6}),
    "count": _spelled({"1 % cycles": 1}),
}


def _key(unit: str) -> str:
    unit = unit.strip().strip("()[]").replace("⁻¹", "-1").replace("²", "2")
    # Only the letter case tells mega from milli.
    unit = re.sub(r"^M(?=N\W?m$)", "mega", re.sub(r"^m(?=N\W?m$)", "milli", unit))
    return re.sub(r"[^\w/%°]|_", "", unit.casefold())


def factor_of(unit: str, quantity: Quantity) -> float | None:
    return _UNITS[quantity].get(_key(unit))


def is_unit(text: str) -> bool:
    return any(_key(text) in spellings for spellings in _UNITS.values())
