"""The proportions of a first design, by the rules of thumb of Roloff/Matek and Niemann."""

from collections.abc import Mapping
from math import cos, gcd, hypot, log10, radians
from typing import Annotated, Any, Literal, Self

import numpy as np
from pydantic import Field, model_validator

from ltca.case.fields import AnySpelling, Count, Number, Table
from ltca.case.materials import Material
from ltca.fatigue.cylindrical_strength import HARDENED

# DIN 780, rows I and II.
MODULES = (
    *(0.3, 0.35, 0.4, 0.45, 0.5, 0.55, 0.6, 0.65, 0.7, 0.75, 0.8, 0.85, 0.9, 0.95, 1, 1.125, 1.25, 1.375, 1.5, 1.75, 2),
    *(2.25, 2.5, 2.75, 3, 3.5, 4, 4.5, 5, 5.5, 6, 7, 8, 9, 10, 11, 12, 14, 16, 18, 20, 22, 25, 28, 32, 36, 40, 45, 50),
)
# The pinion's teeth at the ratios 1, 2, 4 and 8: for slow and for fast pairs.
_TEETH = {
    "hardened": ((21, 19, 16, 14), (32, 29, 25, 22)),
    "nitrided": ((24, 21, 19, 16), (40, 35, 31, 26)),
    "soft": ((30, 27, 23, 20), (50, 45, 40, 35)),
    "bevel": ((20, 16, 11, 8), (26, 21, 14, 10)),
}
# The widest face over the pinion's diameter, by its bearings.
_WIDTHS = {
    "symmetric": {"hardened": 1.1, "nitrided": 0.8, "soft": 1.4},
    "asymmetric": {"hardened": 0.9, "nitrided": 0.6, "soft": 1.1},
    "overhung": {"hardened": 0.5, "nitrided": 0.4, "soft": 0.7},
}
RATIO_TOLERANCE = 0.01
_STEEPEST_HELIX = 45
Tables = dict[str, dict[str, Any]]


class Wish(Table):
    """The options of `ltca size`."""

    torque: Annotated[Number, Field(ge=1e-3, le=1e7)]
    ratio: Annotated[Number, Field(ge=1, le=10)]
    material: str = "18CrNiMo7-6"
    kind: Annotated[Literal["spur", "helical", "bevel"], AnySpelling] = "spur"
    speed: Annotated[Number, Field(gt=0, le=2e5)] = 1000.0
    hours: Annotated[Number, Field(gt=0, le=1e7)] = 10_000.0
    application_factor: Annotated[Number, Field(ge=1, le=10)] = 1.0
    teeth: Annotated[Count, Field(ge=7, le=100)] | None = None
    angle: Annotated[Number, Field(ge=0, le=65)] | None = None
    offset: Annotated[Number, Field(ge=0, le=1000)] | None = None
    bearings: Annotated[Literal["symmetric", "asymmetric", "overhung"], AnySpelling] = "asymmetric"
    width_ratio: Annotated[Number, Field(ge=0.1, le=2)] | None = None
    shift_sum: Annotated[Number, Field(ge=-0.5, le=1.5)] = 0.5
    quality: Annotated[Count, Field(ge=3, le=12)] = 7
    flank_safety: Annotated[Number, Field(ge=0.5, le=5)] = 1.1
    root_safety: Annotated[Number, Field(ge=0.5, le=10)] = 1.5

    @model_validator(mode="before")
    @classmethod
    def _offset_makes_bevel(cls, options: Any) -> Any:
        has_offset = isinstance(options, Mapping) and options.get("offset") is not None
        return {"kind": "bevel", **options} if has_offset else options

    @model_validator(mode="after")
    def _of_one_kind(self) -> Self:
        if self.offset is not None and self.kind != "bevel":
            raise ValueError(f"offset: a {self.kind} pair has none. Remove it, or make the kind bevel")
        if not self.offset and self.helix_angle > _STEEPEST_HELIX:
            raise ValueError(f"angle: must be at most {_STEEPEST_HELIX}, unless the pair has an offset. Reduce it")
        return self

    @property
    def helix_angle(self) -> float:
        return {"spur": 0.0, "helical": 15.0, "bevel": 35.0}[self.kind] if self.angle is None else self.angle


def _class_of(material: Material) -> str:
    return "nitrided" if material.treatment == "nitrided" else "hardened" if material.treatment in HARDENED else "soft"


def usual_teeth(table: str, ratio: float, speed: float) -> int:
    slow, fast = (np.interp(ratio, (1, 2, 4, 8), row) for row in _TEETH[table])
    return round(float(np.interp(speed, (1000, 3000), (slow, fast))))


def pinion_teeth(wish: Wish, table: str) -> list[int]:
    """The counts to choose from, the usual one first."""
    usual = usual_teeth(table, wish.ratio, wish.speed)
    return [wish.teeth] if wish.teeth else [usual, usual - 1, usual + 1, usual + 2]


def tooth_numbers(wish: Wish, material: Material) -> tuple[int, int]:
    """Near the usual count, the pair that meets the ratio within 1 % and has no common divisor, if one does."""

    def rank(pair: tuple[int, int]) -> tuple[float, bool]:
        return max(abs(pair[1] / pair[0] / wish.ratio - 1), RATIO_TOLERANCE), gcd(*pair) > 1

    counts = pinion_teeth(wish, "bevel" if wish.kind == "bevel" else _class_of(material))
    return min(((z, round(wish.ratio * z)) for z in counts), key=rank)


def width_ratio(wish: Wish, material: Material) -> float:
    return wish.width_ratio or _WIDTHS[wish.bearings][_class_of(material)]


def draft_module(
    torque: float, teeth: tuple[int, int], angle: float, width: float, material: Material, by_root: bool
) -> float:
    """From the root of hardened teeth or the flank of soft ones. `width` is over the pinion's diameter."""
    if by_root:
        return float(
            1.85
            * np.cbrt(1000 * torque * cos(radians(angle)) ** 2 / (teeth[0] ** 2 * width * (material.sigma_Flim or 1)))
        )
    # The source's formula lacks the square of σ_Hlim, without which it has no length's unit.
    load = 1000 * torque * (1 + teeth[0] / teeth[1]) / (width * (material.sigma_Hlim or 1) ** 2)
    return float(95 * cos(radians(angle)) / teeth[0] * np.cbrt(load))


def cylindrical_tables(wish: Wish, material: Material, teeth: tuple[int, int], module: float) -> Tables:
    cosine, total = cos(radians(wish.helix_angle)), wish.shift_sum
    first, second = (each / cosine**3 for each in teeth)
    # A fit to DIN 3992's chart for sharing the sum; and no undercut.
    shift = total / 2 + (0.5 - total / 2) * log10(second / first) / max(log10(first * second / 100), 0.3)
    shift = round(max(shift, 1.095 - first / 17.1), 2)
    width = float(f"{width_ratio(wish, material) * teeth[0] * module / cosine:.2g}")
    shifts = {"pinion_shift": shift, "wheel_shift": round(total - shift, 4)}
    return {
        "cylindrical": {"module": float(module), "helix_angle": wish.helix_angle, **shifts, "quality": wish.quality},
        "pinion": {"teeth": teeth[0]},
        "wheel": {"teeth": teeth[1], "face_width": width},
    }


def bevel_tables(wish: Wish, teeth: tuple[int, int], module: float) -> Tables:
    """At right angles. `module` is the outer transverse one; the face is 0.3 cone distances, or 10 modules at most."""
    distance, spiral = module * hypot(*teeth) / 2, wish.helix_angle
    width = float(f"{min(0.3 * distance, 10 * module):.2g}")
    crowning = {"length_crowning": round(10.0 * module, 1), "profile_crowning": round(3.0 * module, 1)}
    return {
        "pair": {
            "profile_shift": round(0.39 * (1 - (teeth[0] / teeth[1]) ** 2), 2),
            "mean_normal_backlash": round(0.03 * module, 3),
        },
        "cutter": {"radius": float(f"{0.9 * (distance - width / 2):.3g}")} if spiral else {},
        "pinion": {"teeth": teeth[0]},
        "wheel": {
            "teeth": teeth[1],
            "outer_pitch_diameter": float(module * teeth[1]),
            "face_width": width,
            "spiral_angle": spiral,
        },
        "ease_off": {"drive": crowning, "coast": crowning},
        "mounting": {"layout": "overhung"},
    }
