"""A circle of preloaded bolts, after Roloff/Matek's procedure for the most loaded one. N, mm and MPa."""

from dataclasses import dataclass
from math import inf, pi, sqrt
from typing import Annotated

import numpy as np

from ltca.case.joints import Bolts
from ltca.case.threads import Thread
from ltca.rating.joints.forces import SeatForces
from ltca.support.units import Millimetres, Newtons, Ratio, Stress, Torque, Unit

BOLT_MODULUS = 210_000.0
USUAL_PRESSURE = 700.0  # under the head, on C45
Resilience = Annotated[float, Unit("mm/N")]


@dataclass(frozen=True)
class BoltLoads:
    """On one bolt. A force along it is positive where it pulls the joint open."""

    across: Newtons
    along: Newtons  # the highest
    swing: tuple[Newtons, ...]  # the lowest and the highest along it, in the steps that turn or reverse


@dataclass(frozen=True)
class BoltRating:
    size: str
    is_proposed: bool
    loads: BoltLoads
    bolt_resilience: Resilience
    flange_resilience: Resilience
    load_factor: Ratio  # Φ: the bolt's share of a force along it
    preload: Newtons  # the highest, as tightened
    tightening_torque: Torque  # that gives this preload
    embedding_loss: Newtons
    required_preload: Newtons  # for a slip safety of 1
    clamp_force: Newtons  # what is left of the lowest preload under load
    required_clamp_force: Newtons
    additional_force: Newtons
    permissible_additional_force: Newtons
    stress_amplitude: Stress
    endurance_limit: Stress
    head_pressure: Stress
    permissible_pressure: Stress
    required_slip_safety: Ratio  # 0 where dowels can carry the load
    mesh_distance: Millimetres = 0.0

    @property
    def slip_safety(self) -> float:
        return _over(self.clamp_force, self.required_clamp_force)

    @property
    def static_safety(self) -> float:
        return _over(self.permissible_additional_force, self.additional_force)

    @property
    def fatigue_safety(self) -> float:
        return _over(self.endurance_limit, self.stress_amplitude)

    @property
    def pressure_safety(self) -> float:
        return self.permissible_pressure / self.head_pressure

    @property
    def margins(self) -> dict[str, float]:
        """Each safety over the required one. A joint that opens has none against slip, even with dowels."""
        slip = _over(self.slip_safety, self.required_slip_safety) if self.clamp_force else 0.0
        return {
            "slip": slip,
            "static": self.static_safety,
            "fatigue": self.fatigue_safety,
            "pressure": self.pressure_safety,
        }

    @property
    def met(self) -> bool:
        return min(self.margins.values()) >= 1


def _over(strength: float, load: float) -> float:
    return strength / load if load else inf


def bolt_loads(bolts: Bolts, forces: SeatForces, mesh_distance: float) -> BoltLoads:
    """A rigid ring tilts about a diameter. The flange may lie on either side of it, so the worse side counts."""
    pull = forces.axial / bolts.count
    tilt = 4 * forces.tilting_moment(mesh_distance) / (bolts.count * bolts.circle_diameter)
    # The ring also stands without load.
    ends = np.append(np.tile(forces.is_cycled, 2) * np.append(pull - tilt, pull + tilt), 0.0)
    ends *= 1 if ends.max() >= -ends.min() else -1
    across, along = forces.across(bolts.circle_diameter) / bolts.count, float((np.abs(pull) + tilt).max())
    return BoltLoads(across, along, (float(ends.min()), float(ends.max())))


def bolt_resilience(bolts: Bolts, thread: Thread) -> float:
    """Head and nut yield as 0.4 diameters of shank each, and the engaged thread as 0.5 diameters of core."""
    d = thread.diameter
    of_shank, of_core = 0.8 * d + bolts.shank_length, 0.5 * d + bolts.clamp_length - bolts.shank_length
    return (of_shank / (pi * d**2 / 4) + of_core / thread.core_area) / BOLT_MODULUS


def substitute_area(bolts: Bolts, thread: Thread) -> float:
    """Of the sleeve that is as stiff as the cone of pressure in the clamped parts."""
    d_w, d_h, l_k = bolts.head_of(thread), bolts.hole_of(thread), bolts.clamp_length
    d_a = min(bolts.flange_width or inf, d_w + l_k)
    cone = pi / 8 * d_w * max(d_a - d_w, 0.0) * (((l_k * d_w / d_a**2) ** (1 / 3) + 1) ** 2 - 1)
    return float(pi / 4 * (min(d_a, d_w) ** 2 - d_h**2) + cone)


def permissible_preload(bolts: Bolts, thread: Thread) -> float:
    """F_sp: tension and the thread's torsion together use `utilisation` of the yield strength (VDI 2230, 1986)."""
    d_2, d_3 = thread.pitch_diameter, thread.core_diameter
    torsion = 4 / (1 + d_3 / d_2) * (thread.pitch / (pi * d_2) + 1.155 * bolts.thread_friction)
    return bolts.utilisation * thread.yield_strength(bolts.grade) * thread.stress_area / sqrt(1 + 3 * torsion**2)


def rate_bolt(bolts: Bolts, thread: Thread, loads: BoltLoads, has_dowels: bool = False) -> BoltRating:
    """`has_dowels` that can carry the whole force across the bolts."""
    d_w, d_h, at_yield = (
        bolts.head_of(thread),
        bolts.hole_of(thread),
        thread.yield_strength(bolts.grade) * thread.stress_area,
    )
    own, flange = (
        bolt_resilience(bolts, thread),
        bolts.clamp_length / (substitute_area(bolts, thread) * bolts.flange_modulus),
    )
    phi, preload = bolts.load_introduction * flange / (own + flange), permissible_preload(bolts, thread)
    embedding = 3.29e-3 * (bolts.clamp_length / thread.diameter) ** 0.34 / (own + flange)
    lowest, needed = max(preload / bolts.tightening_factor - embedding, 0.0), loads.across / bolts.friction

    def added(force: float) -> float:
        # Once the joint opens, the bolt takes all.
        return max(phi * force, force - lowest)

    endurance = 0.75 * (180 / thread.diameter + 52) * (2 - preload / at_yield if bolts.rolled_after_hardening else 1)
    lever = 0.16 * thread.pitch + bolts.thread_friction * (0.58 * thread.pitch_diameter + (d_w + d_h) / 4)
    return BoltRating(
        size=thread.name,
        is_proposed=bolts.size is None,
        loads=loads,
        bolt_resilience=own,
        flange_resilience=flange,
        load_factor=phi,
        preload=preload,
        tightening_torque=preload * lever / 1000,
        embedding_loss=embedding,
        required_preload=bolts.tightening_factor * (needed + (1 - phi) * loads.along + embedding),
        clamp_force=max(lowest - (1 - phi) * loads.along, 0.0),
        required_clamp_force=needed,
        additional_force=added(loads.along),
        permissible_additional_force=(1 - bolts.utilisation) * at_yield,
        stress_amplitude=(added(loads.swing[1]) - added(loads.swing[0])) / (2 * thread.core_area),
        endurance_limit=endurance,
        head_pressure=(preload + added(loads.along)) / (pi / 4 * (min(d_w, bolts.flange_width or inf) ** 2 - d_h**2)),
        permissible_pressure=bolts.permissible_pressure or USUAL_PRESSURE,
        required_slip_safety=0.0 if has_dowels else bolts.minimum_slip_safety,
    )


def rate_bolts(bolts: Bolts, loads: BoltLoads, has_dowels: bool = False) -> BoltRating:
    """Without a size: the smallest that holds, or else the one that comes nearest."""
    ratings = [rate_bolt(bolts, thread, loads, has_dowels) for thread in bolts.threads]
    return max(ratings, key=lambda each: min(1.0, *each.margins.values()))
