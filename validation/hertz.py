"""Hertz's elliptical contact, through the solver that the teeth go through."""

from dataclasses import dataclass
from math import inf, pi

import numpy as np
from scipy.special import ellipe, ellipk

from ltca.contact.solver import Problem, Solution, solve_contact
from ltca.contact.strip import peak_between
from ltca.support.arrays import Floats
from ltca.support.kernels import kernel
from validation.evidence import Comparison, Row

MODULUS = 206_000 / (2 * (1 - 0.3**2))


@dataclass(frozen=True)
class Ellipse:
    """A Hertzian contact, from its half axes (mm) and peak pressure (MPa)."""

    a: float
    b: float
    pressure: float

    @property
    def force(self) -> float:
        return 2 / 3 * pi * self.a * self.b * self.pressure

    @property
    def approach(self) -> float:
        return float(self.pressure * self.b / MODULUS * ellipk(1 - (self.b / self.a) ** 2))

    @property
    def curvatures(self) -> tuple[float, float]:
        """Relative, along and across the ellipse."""
        m = 1 - (self.b / self.a) ** 2
        scale = 2 * self.pressure * self.b / (MODULUS * m * self.a**2)
        return scale * (ellipk(m) - ellipe(m)), scale * (ellipe(m) / (1 - m) - ellipk(m))


def pressed_together(profiles: Floats, length: float, force: float) -> tuple[Floats, Solution]:
    """Each slice's peak pressure and the solution, for two half-spaces over `length` mm of line."""
    count = len(profiles)
    problem = Problem(
        profiles,
        np.full(count, length / count),
        np.ones(count),
        np.array([0, count]),
        np.zeros((count, count)),
        MODULUS,
        force,
    )
    found = solve_contact(problem, np.ones(count))
    peaks = np.empty(count)
    _peaks(profiles, found.centre, found.half_width, peaks)
    return peaks * (found.force > 0) * MODULUS / found.plane_factor, found


@kernel
def _peaks(profiles: Floats, centre: Floats, half_width: Floats, out: Floats) -> None:
    for i in range(len(out)):
        out[i] = peak_between(profiles[i], centre[i], half_width[i], -inf, inf)[0]


def solved(ellipse: Ellipse, slices: int = 32) -> tuple[float, float]:
    """Peak pressure and approach. As on a tooth, the slices reach past the contact."""
    along, across = ellipse.curvatures
    length = 2.3 * ellipse.a
    x = ((np.arange(slices) + 0.5) / slices - 0.5) * length
    profiles = np.column_stack([along * x**2 / 2, 0 * x, np.full(slices, across)])
    pressure, found = pressed_together(profiles, length, ellipse.force)
    return float(pressure.max()), found.rotation


def compare() -> Comparison:
    rows = []
    for ratio in (3, 5, 10, 30):
        ellipse = Ellipse(0.5 * ratio, 0.5, 2000.0)
        pressure, approach = solved(ellipse)
        rows.append(Row(f"a/b = {ratio}: peak pressure of the slices, MPa", pressure, ellipse.pressure, 1.0))
        rows.append(Row(f"a/b = {ratio}: approach, µm", 1000 * approach, 1000 * ellipse.approach, 1.0))
    reason = "1 % of pressure is 14 % of life or more."
    return Comparison(
        "Elliptical contact", "closed form", "Our contact, on 32 slices, is compared with Hertz's theory.", reason, rows
    )
