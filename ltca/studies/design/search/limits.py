"""What a design may not exceed."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from ltca.case.models import ROLES, Case, Side
from ltca.studies.design.search.journal import Figures
from ltca.studies.design.search.trials import LEAST_WANTED, as_burden
from ltca.studies.life.judging.surface import missing_keys
from ltca.support.arrays import Floats
from ltca.support.errors import InputError
from ltca.support.text import listed, words
from ltca.surface.fracture import CRITICAL_EXPOSURE

UNITS = {
    **{"peak_pressure": "MPa", "edge_pressure": "MPa", "flash_temperature": "K", "contact_temperature": "°C"},
    **{"transmission_error": "µrad", "first_harmonic": "µrad", "static_load": "times the static limit"},
    "angle_change": "degrees",
    **dict.fromkeys(("efficiency", "scuffing_safety", "film_ratio", "flank_fracture_exposure", "lasting_exposure"), ""),
}
# These change many times as fast as the stress that limits the life, and so weigh less.
_WEIGHTS = {"edge_pressure": 0.2, "transmission_error": 0.2, "first_harmonic": 0.2}
# Once an edge bears, its overlap hardly grows. So it weighs much, and the search keeps this share of the deflection.
_OVERLAP_WEIGHT, _CLEARANCE = 1.5, 0.02
# The strain that an overlap of one deflection stands for, over the flank's highest.
_EDGE_COST = 4.0


@dataclass(frozen=True)
class BrokenLimit:
    side: Side
    quantity: str
    value: float
    limit: float

    @property
    def sentence(self) -> str:
        """To follow "the"."""
        amount = f"{self.value:.4g} {UNITS[self.quantity]}".strip()
        return f"{words(self.quantity)} of the {self.side} flanks is {amount}, against {self.limit:.4g}"


def limits_of(case: Case, start: Figures) -> dict[str, float]:
    """By default, neither edge pressure nor flash temperature may grow, and no mode may come to fail.

    One that fails from the start may get no worse. The limits count as their figures do: see `as_burden`.
    """
    limits = {name: float(start[name].max()) for name in ("edge_pressure", "flash_temperature")}
    for name, limit in _failing(case, start).items():
        limits[name] = max(float(start[name].max()), limit)
    return limits | given_limits(case, start)


def required_limits(case: Case, figures: Figures) -> dict[str, float]:
    """Where there is no design to compare with: no mode may fail, and the given limits hold."""
    failing, given = _failing(case, figures), given_limits(case, figures)
    return failing | {name: min(limit, failing.get(name, limit)) for name, limit in given.items()}


def _failing(case: Case, figures: Figures) -> dict[str, float]:
    failing = {
        "static_load": 1.0,
        "scuffing_safety": case.life.minimum_scuffing_safety,
        "film_ratio": case.lubricant.permissible_film_ratio,
        "lasting_exposure": CRITICAL_EXPOSURE,
    }
    return {name: as_burden(name, limit) for name, limit in failing.items() if limit and name in figures}


def given_limits(case: Case, figures: Figures) -> dict[str, float]:
    given = {name: getattr(case.optimize, f"{'min' if name in LEAST_WANTED else 'max'}_{name}", None) for name in UNITS}
    return {name: as_burden(name, limit) for name, limit in given.items() if limit is not None and name in figures}


def check_limits(case: Case) -> None:
    """A limit on a figure that the case cannot give would hold in silence."""
    missing, given = missing_keys(case), case.optimize
    if given.min_scuffing_safety and "scuffing" in missing:
        raise InputError(f"optimize.min_scuffing_safety: scuffing needs {listed(missing['scuffing'])}. Give that too.")
    if given.max_flank_fracture_exposure and not any(case.member(role).has_case for role in ROLES):
        raise InputError("optimize.max_flank_fracture_exposure: no member has a case_depth. Give that too.")


def excess_over(limits: Mapping[str, float], figures: Figures, deflection: float) -> Floats:
    """Relative, and above 0 where a limit is broken."""
    parts = []
    for name, limit in limits.items():
        if limit > 0:
            parts.append(_WEIGHTS.get(name, 1.0) * (figures[name] / limit - 1))
        elif name == "edge_pressure":
            # No pressure has no slope. The clearance at the edges tells how near they are.
            parts.append(_OVERLAP_WEIGHT * (figures["edge_overlap"] / deflection + _CLEARANCE))
    return np.concatenate(parts)


def strain_with_edges(figures: Figures, deflection: float) -> Floats:
    """The flank's and roots' regions, and one for each edge. None lies below what the life goes by.

    An edge's damage rises from nothing to the highest within a few µm, so its slope shows the search no way.
    Its overlap does, and stands in for it from just before the edge bears.
    """
    edges = figures["strain"].max() * (1 + _EDGE_COST * (figures["edge_overlap"] / deflection + _CLEARANCE))
    if figures["with_edges"][0] > 1.001 * figures["strain"].max():
        edges = edges + max(figures["with_edges"][0] - edges.max(), 0.0)
    return np.append(figures["strain"], edges)


def broken(limits: Mapping[str, float], figures: Figures) -> dict[str, tuple[float, float]]:
    """The value and the limit of each that is exceeded."""
    return {
        name: (as_burden(name, highest), as_burden(name, limit))
        for name, limit in limits.items()
        if (highest := float(figures[name].max())) > limit
    }
