"""A loaded contact between two solved torques, or below one."""

from dataclasses import replace

import numpy as np

from ltca.case.models import ROLES
from ltca.contact.edges import EDGES
from ltca.contact.loaded import LoadedContact, MemberStress, StressErrors
from ltca.contact.rubbing import Rubbing
from ltca.support.arrays import Floats

# Of `peak_difference`, between a blend and the solved contact.
TOLERANCE = 0.003
# An edge under this share of the flank's peak does next to no damage.
_HARMLESS_EDGE = 0.8
_LINEAR = (
    "rotation_error",
    "mesh_stiffness",
    "load_share",
    "edge_clearance",
    "zoned_edge_clearance",
    "pattern_width",
    "line_load_ratio",
    "loss_factor",
    "friction_lever",
)


def _field(low: Floats, high: Floats, share: float) -> Floats:
    """The peak follows a power law. The shape is mixed apart from it, as mixing flattens a peak that moves."""
    shape = (1 - share) * low / (low.max() or 1.0) + share * high / (high.max() or 1.0)
    # An edge's starts from nothing, where there is no power law.
    peak = low.max() ** (1 - share) * high.max() ** share or (1 - share) * low.max() + share * high.max()
    field: Floats = shape * (peak / (shape.max() or 1.0))
    return field


def _wrench(low: Floats | None, high: Floats | None, share: float) -> Floats:
    """It grows with the torque, and so by the same factor in each share of its logarithm."""
    assert low is not None and high is not None
    growth = float(np.linalg.norm(high[:3]) / np.linalg.norm(low[:3]))
    return np.asarray(growth**share * ((1 - share) * low + share * high / growth))


def _rubbing(low: Rubbing, high: Rubbing, share: float) -> Rubbing:
    weights = (1 - share) * low.line_load, share * high.line_load
    return Rubbing(
        _field(low.line_load, high.line_load, share),
        (weights[0] * low.radius + weights[1] * high.radius) / (weights[0] + weights[1] + 1e-300),
        None if low.flash is None or high.flash is None else _field(low.flash, high.flash, share),
        None if low.thinness is None or high.thinness is None else _field(low.thinness, high.thinness, share),
        (1 - share) * low.sharp_flash + share * high.sharp_flash,
    )


def _lighter(rubbing: Rubbing, share: float) -> Rubbing:
    flash = None if rubbing.flash is None else share**0.5 * rubbing.flash
    line_load, sharp_flash = share ** (2 / 3) * rubbing.line_load, share**0.5 * rubbing.sharp_flash
    return replace(rubbing, line_load=line_load, flash=flash, sharp_flash=sharp_flash)


def blended(low: LoadedContact, high: LoadedContact, share: float) -> LoadedContact:
    """`share` runs from 0 to 1 with the logarithm of the torque."""

    def member(first: MemberStress, second: MemberStress) -> MemberStress:
        return MemberStress(
            _field(first.pressure, second.pressure, share),
            np.where(second.pressure > 0, second.sliding_speed, first.sliding_speed),
            _field(first.flash_temperature, second.flash_temperature, share),
            _field(first.root_stress, second.root_stress, share),
            (1 - share) * first.root_stress_ratio + share * second.root_stress_ratio,
            _field(first.edge_tiles, second.edge_tiles, share),
            first.edge_index_beside(second),
            first.rubbing and second.rubbing and _rubbing(first.rubbing, second.rubbing, share),
        )

    wheel, interpolation = member(low.wheel, high.wheel), StressErrors(TOLERANCE, 2 * TOLERANCE, 2 * TOLERANCE)
    return replace(
        low,
        pinion=member(low.pinion, high.pinion),
        wheel=wheel,
        edge_pressure=float(wheel.edge_tiles.max()),
        loaded_edges=tuple(name for name in EDGES if name in low.loaded_edges + high.loaded_edges),
        errors=low.errors.at_least(high.errors).at_least(interpolation),
        torque_residual=max(low.torque_residual, high.torque_residual),
        contact_residual=max(low.contact_residual, high.contact_residual),
        interpolated=True,
        wrench=_wrench(low.wrench, high.wrench, share),
        **{name: (1 - share) * getattr(low, name) + share * getattr(high, name) for name in _LINEAR},
    )


def peak_difference(one: LoadedContact, other: LoadedContact) -> float:
    """The largest relative one. Roots and edges count half, as their life changes less with their stress."""
    roots = [abs(one.member(role).root_stress.max() / other.member(role).root_stress.max() - 1) / 2 for role in ROLES]
    first, second = (max(each.edge_pressure, _HARMLESS_EDGE * other.peak_pressure) for each in (one, other))
    return float(max(abs(one.peak_pressure / other.peak_pressure - 1), abs(first / second - 1) / 2, *roots))


def lightened(contact: LoadedContact, share: float) -> LoadedContact:
    """The contact at this share of its torque, by Hertz's law for a point."""
    pinion, wheel = (
        replace(
            each,
            pressure=share ** (1 / 3) * each.pressure,
            edge_pressure=share ** (1 / 3) * each.edge_tiles,
            flash_temperature=share**0.5 * each.flash_temperature,
            root_stress=share * each.root_stress,
            rubbing=each.rubbing and _lighter(each.rubbing, share),
        )
        for each in (contact.pinion, contact.wheel)
    )
    assert contact.wrench is not None
    edge_pressure, wrench = share ** (1 / 3) * contact.edge_pressure, share * contact.wrench
    return replace(contact, pinion=pinion, wheel=wheel, edge_pressure=edge_pressure, wrench=wrench, interpolated=True)
