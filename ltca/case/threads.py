"""Metric threads (DIN 13), with their hexagon heads (ISO 4017), clearance holes (ISO 273) and grades (ISO 898-1)."""

import re
from dataclasses import dataclass
from math import pi
from typing import Literal

Grade = Literal["8.8", "9.8", "10.9", "12.9"]
_YIELD_STRENGTHS: dict[Grade, float] = {"8.8": 640.0, "9.8": 720.0, "10.9": 940.0, "12.9": 1100.0}
# By diameter, in mm: the coarse pitch, the width across flats, and the medium clearance hole.
_SIZES = {
    3: (0.5, 5.5, 3.4),
    4: (0.7, 7, 4.5),
    5: (0.8, 8, 5.5),
    6: (1, 10, 6.6),
    8: (1.25, 13, 9),
    10: (1.5, 16, 11),
    12: (1.75, 18, 13.5),
    14: (2, 21, 15.5),
    16: (2, 24, 17.5),
    18: (2.5, 27, 20),
    20: (2.5, 30, 22),
    22: (2.5, 34, 24),
    24: (3, 36, 26),
    27: (3, 41, 30),
    30: (3.5, 46, 33),
    33: (3.5, 50, 36),
    36: (4, 55, 39),
    39: (4, 60, 42),
    42: (4.5, 65, 45),
    45: (4.5, 70, 48),
    48: (5, 75, 52),
    52: (5, 80, 56),
    56: (5.5, 85, 62),
    60: (5.5, 90, 66),
    64: (6, 95, 70),
}
_NAME = re.compile(r"m(\d{1,2})(?:[x×](\d(?:\.\d{1,3})?))?")


@dataclass(frozen=True)
class Thread:
    """In mm and mm²."""

    diameter: int
    pitch: float
    across_flats: float
    hole: float

    @property
    def name(self) -> str:
        return f"M{self.diameter}" + f"x{self.pitch:g}" * (self.pitch != _SIZES[self.diameter][0])

    @property
    def pitch_diameter(self) -> float:
        return self.diameter - 0.64952 * self.pitch

    @property
    def core_diameter(self) -> float:
        return self.diameter - 1.22687 * self.pitch

    @property
    def core_area(self) -> float:
        return pi * self.core_diameter**2 / 4

    @property
    def stress_area(self) -> float:
        return pi * (self.pitch_diameter + self.core_diameter) ** 2 / 16

    def yield_strength(self, grade: Grade) -> float:
        """The least R_p0.2, in MPa."""
        return 660.0 if grade == "8.8" and self.diameter > 16 else _YIELD_STRENGTHS[grade]


COARSE_THREADS = tuple(Thread(diameter, *row) for diameter, row in _SIZES.items())


def thread_named(name: str) -> Thread:
    """From "M10", or from "M10x1.25" for a fine pitch."""
    found = _NAME.fullmatch("".join(name.lower().split()))
    if not found or int(found[1]) not in _SIZES:
        known = ", ".join(each.name for each in COARSE_THREADS)
        raise ValueError(f'{name!r:.40} is not known. Write one of {known}; or with a fine pitch, as in "M12x1.25"')
    coarse, *others = _SIZES[int(found[1])]
    if not coarse / 4 <= (pitch := float(found[2] or coarse)) <= coarse:
        raise ValueError(f"{name!r:.40} has no usual pitch. Give one from {coarse / 4:g} to {coarse:g} mm")
    return Thread(int(found[1]), pitch, *others)
