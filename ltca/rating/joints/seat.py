"""A gear's seat, with whatever holds it there. Each element is rated for the whole load."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from math import inf

from ltca.case.cylindrical import KeySeat
from ltca.case.models import ROLES, SIDES, Case, Role
from ltca.geometry.blank import Blank
from ltca.loads.steps import LoadStep
from ltca.rating.joints.bolts import BoltRating, bolt_loads, rate_bolts
from ltca.rating.joints.forces import SeatForces, distance_to_back, seat_forces
from ltca.rating.joints.key import KeyRating, rate_key
from ltca.rating.joints.pins import (
    Loading,
    PinRating,
    rate_axial_pins,
    rate_cross_pin,
    rate_differential_pin,
    rate_dowels,
)
from ltca.support.errors import InputError, at_place
from ltca.support.units import Torque

PINS = ("cross_pin", "axial_pins", "dowels", "differential_pin")


@dataclass(frozen=True, kw_only=True)
class SeatRating(KeyRating):
    """What the seat does not have is None."""

    torque: Torque  # the highest
    bolts: BoltRating | None = None
    cross_pin: PinRating | None = None
    axial_pins: PinRating | None = None
    dowels: PinRating | None = None
    differential_pin: PinRating | None = None

    @property
    def pins(self) -> dict[str, PinRating]:
        return {name: each for name in PINS if (each := getattr(self, name))}

    @property
    def short_parts(self) -> list[str]:
        """Dowels carry nothing until the bolts slip, so they fall short only together with those."""
        short = ["key"] * (self.torque > (self.permissible_torque or inf))
        short += ["bolts"] * bool(self.bolts and not self.bolts.met)
        slips = self.bolts and self.bolts.margins["slip"] < 1
        return short + [name for name, each in self.pins.items() if not each.met and (name != "dowels" or slips)]

    @property
    def met(self) -> bool:
        return not self.short_parts


def rate_seat(
    seat: KeySeat, torque: float, is_plastic: bool = False, hub_length: float = inf, loading: Loading = "pulsating"
) -> SeatRating:
    """The key and the pins between shaft and hub, under `torque` in N·m."""
    if (shaft := seat.shaft_diameter) is None:
        return SeatRating(torque=torque)
    return SeatRating(
        **vars(rate_key(seat, torque, is_plastic, hub_length)),
        torque=torque,
        cross_pin=rate_cross_pin(seat.cross_pin, shaft, 1000 * torque, loading) if seat.cross_pin else None,
        axial_pins=rate_axial_pins(seat.axial_pins, shaft, 1000 * torque, loading) if seat.axial_pins else None,
    )


def rate_seats(case: Case, blank: Blank, steps: Sequence[LoadStep], factor: float) -> dict[Role, SeatRating]:
    """`factor` multiplies the steps' torques."""
    seats, highest = {}, factor * max(abs(step.torque) for step in steps)
    reverses = {step.flank for step in steps if step.torque} == set(SIDES) or any(step.reversals for step in steps)
    loading: Loading = "alternating" if reverses else "pulsating"
    for role in ROLES:
        if (seat := case.seat.of(role)) is None:
            continue
        member, is_plastic = case.member(role), case.material_of(role).plastic is not None
        if is_plastic and seat.bolts and seat.bolts.permissible_pressure is None:
            raise InputError(
                f"seat.{role}.bolts: plastic creeps, and keeps no preload. If the bolts clamp a metal hub, give its "
                "permissible_pressure and flange_modulus."
            )
        forces, width = seat_forces(blank, role, steps, factor), member.face_width or case.wheel.face_width
        with at_place(f"seat.{role}"):
            rating = rate_seat(seat, highest * member.teeth / case.pinion.teeth, is_plastic, width, loading)
        if pin := seat.differential_pin:
            # A wheel drives the differential's case. A pinion is the differential's own, between two side gears.
            force = forces.torque / (pin.pinions * pin.radius) if pin.pinions and pin.radius else 2 * forces.tangential
            rating = replace(rating, differential_pin=rate_differential_pin(pin, float(force.max()), loading))
        seats[role] = _bolted(rating, seat, forces, distance_to_back(case, blank, role)) if seat.bolts else rating
    return seats


def _bolted(rating: SeatRating, seat: KeySeat, forces: SeatForces, to_back: float) -> SeatRating:
    bolts, given = seat.bolts, seat.dowels
    assert bolts is not None
    distance = to_back if bolts.mesh_distance is None else bolts.mesh_distance
    dowels = rate_dowels(given, forces.across(given.circle_diameter or bolts.circle_diameter)) if given else None
    rated = rate_bolts(bolts, bolt_loads(bolts, forces, distance), bool(dowels and dowels.met))
    return replace(rating, bolts=replace(rated, mesh_distance=distance), dowels=dowels)
