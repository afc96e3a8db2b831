"""Pins by their nominal stresses, after Roloff/Matek. Forces are in N, torques in N·mm and lengths in mm."""

from collections.abc import Mapping
from dataclasses import dataclass
from math import inf, pi
from typing import Literal

from ltca.case.joints import AxialPins, CrossPin, DifferentialPin, Dowels, Pin
from ltca.support.units import Stress

Loading = Literal["static", "pulsating", "alternating"]
# Shares of R_m. Under an alternating load, each side of a hole feels a pulsating pressure.
_PERMISSIBLE: dict[Loading, dict[str, float]] = {
    "static": {"pressure": 0.35, "bending": 0.3, "shear": 0.2},
    "pulsating": {"pressure": 0.25, "bending": 0.2, "shear": 0.15},
    "alternating": {"pressure": 0.25, "bending": 0.15, "shear": 0.1},
}
# Several pins never share evenly. This is the factor of two keys.
_SHARING = 0.75


@dataclass(frozen=True)
class PinStress:
    stress: Stress
    permissible: Stress

    @property
    def safety(self) -> float:
        return self.permissible / self.stress if self.stress else inf


@dataclass(frozen=True)
class PinRating:
    loading: Loading
    stresses: dict[str, PinStress]

    @property
    def limited_by(self) -> str:
        return min(self.stresses, key=lambda name: self.stresses[name].safety)

    @property
    def safety(self) -> float:
        return self.stresses[self.limited_by].safety

    @property
    def met(self) -> bool:
        return self.safety >= 1


def _rated(pin: Pin, loading: Loading, stresses: Mapping[str, float], limits: Mapping[str, float] = {}) -> PinRating:
    """A stress's name ends in its kind. `limits` lower the permissible values of some."""

    def permissible(name: str) -> float:
        kind = name.rpartition("_")[2]
        strength = min(pin.tensile_strength, pin.part_strength) if kind == "pressure" else pin.tensile_strength
        return min(_PERMISSIBLE[loading][kind] * strength, limits.get(name, inf))

    return PinRating(loading, {name: PinStress(value, permissible(name)) for name, value in stresses.items()})


def _bending(pin: Pin, moment: float) -> float:
    return 32 * moment / (pi * pin.diameter**3)


def _highest_shear(pin: Pin, force: float) -> float:
    return 4 / 3 * force / (pi * pin.diameter**2 / 4)


def _cantilever(pin: Pin, force: float, lever: float, depth: float) -> dict[str, float]:
    """The pressure runs linearly along the `depth` of the hole, and is highest at its mouth."""
    return {
        "support_pressure": force * (6 * lever + 4 * depth) / (pin.diameter * depth**2),
        "bending": _bending(pin, force * lever),
        "shear": _highest_shear(pin, force),
    }


def rate_cross_pin(pin: CrossPin, shaft_diameter: float, torque: float, loading: Loading) -> PinRating:
    """The pressure is even in the hub's wall, and grows from the axis outward in the shaft."""
    d, d_w, wall = pin.diameter, shaft_diameter, (pin.hub_diameter - shaft_diameter) / 2
    stresses = {
        "hub_pressure": torque / (d * wall * (d_w + wall)),
        "shaft_pressure": 6 * torque / (d * d_w**2),
        "shear": 4 * torque / (pi * d**2 * d_w),
    }
    return _rated(pin, loading, stresses)


def rate_axial_pins(pins: AxialPins, shaft_diameter: float, torque: float, loading: Loading) -> PinRating:
    """Each lies half in the shaft and half in the hub, and is sheared along its length."""
    shear = 2 * torque / (shaft_diameter * pins.diameter * pins.length * max(_SHARING * pins.count, 1.0))
    return _rated(pins, loading, {"pressure": 2 * shear, "shear": shear})


def rate_dowels(dowels: Dowels, force: float) -> PinRating:
    """Each half of a dowel is a cantilever. The mesh's force turns about it, so its load alternates."""
    each = force / (_SHARING * dowels.count)
    return _rated(dowels, "alternating", _cantilever(dowels, each, dowels.gap / 2, dowels.depth))


def rate_differential_pin(pin: DifferentialPin, force: float, loading: Loading) -> PinRating:
    """The pinion is the rod of a fork, or it sits on a cantilever."""
    t_s, t_g = pin.hub_length, pin.support_length
    if pin.fit == "cantilever":
        stresses = _cantilever(pin, force, t_s / 2, t_g)
    else:
        lever = {"loose": (t_s + 2 * t_g) / 8, "tight-in-support": t_s / 8, "tight-in-pinion": t_g / 4}[pin.fit]
        stresses = {
            "support_pressure": force / (2 * pin.diameter * t_g),
            "bending": _bending(pin, force * lever),
            "shear": _highest_shear(pin, force / 2),
        }
    sliding = "support_pressure" if pin.fit == "tight-in-pinion" else "bore_pressure"
    stresses = {"bore_pressure": force / (pin.diameter * t_s), **stresses}
    return _rated(pin, loading, stresses, {sliding: pin.sliding_pressure})
