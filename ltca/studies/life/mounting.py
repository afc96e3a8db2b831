"""What a run tells of its mounting."""

from dataclasses import dataclass, replace
from math import hypot
from typing import Annotated

import numpy as np

from ltca.case.models import SIDES, Role, Side
from ltca.case.mounting import BearingKind
from ltca.mounting.assembly import PARTS, Assembly, Deflection
from ltca.mounting.axes import AXIAL, FREEDOMS
from ltca.mounting.bearing_life import catalogue_damage, reference_damage, static_load
from ltca.mounting.bearings import Spring
from ltca.studies.life.coupling import Mounted
from ltca.support.arrays import Floats
from ltca.support.units import Hours, Millimetres, Ratio, Torque, Unit

_CURVE_POINTS, _LINE_POINTS = 8, 41
# A bearing's damage to this power goes about linearly with the torque.
_LINEARISING = 0.3
Forces = Annotated[Floats, Unit("N")]
Lengths = Annotated[Floats, Unit("mm")]
Displacements = Annotated[Floats, Unit("mm, mm, mm, deg")]  # offset, pinion_axial, wheel_axial, shaft_angle


@dataclass(frozen=True)
class BearingResult:
    """Its loads have a value for each load step. A spring has neither life nor safety."""

    member: Role
    at: Millimetres
    kind: BearingKind
    estimated: bool
    radial_load: Forces
    axial_load: Forces  # from the shaft, toward growing `at`; with the preload
    tilting_moment: Annotated[Floats, Unit("N·m")]
    life_hours: Hours | None = None  # L10 over the spectrum: the shorter of the next two
    catalogue_life_hours: Hours | None = None  # ISO 281
    reference_life_hours: Hours | None = None  # ISO/TS 16281
    static_safety: Ratio | None = None


@dataclass(frozen=True)
class BendingLine:
    at: Lengths
    motion: Lengths  # (places, 3), along the member's x, y and z


@dataclass(frozen=True)
class SideDeflection:
    """One flank side, up to its highest torque. All is computed; given displacements come on top."""

    step: int  # with the highest torque, counted from 1
    torque: Torque  # times the load factor
    shares: dict[str, Displacements]  # at that torque, by part
    lines: dict[Role, BendingLine]  # at that torque
    curve: Displacements  # (points, 4), evenly from no torque to that one

    @property
    def torques(self) -> Floats:
        return np.linspace(0, self.torque, len(self.curve))


@dataclass(frozen=True)
class MountingResult:
    estimated: tuple[str, ...]  # the parts that `layout` has filled in, such as "wheel_bearings"
    bearings: tuple[BearingResult, ...]
    sides: dict[Side, SideDeflection]
    # Of an estimate, where they were computed. 0 where the pair then has no result.
    hours_at_half_stiffness: Hours | None = None
    hours_at_twice_stiffness: Hours | None = None

    @property
    def is_estimate(self) -> bool:
        return bool(self.estimated)


def mounting_result(found: Mounted) -> MountingResult | None:
    if (assembly := found.assembly) is None:
        return None
    estimated = tuple(f"{role}_{part}" for role, parts in assembly.plan.estimated.items() for part in parts)
    loaded = [side for side in SIDES if any(step.torque and step.flank == side for step in found.given)]
    return MountingResult(
        estimated,
        tuple(_bearing(found, assembly, index) for index in range(len(assembly.seats))),
        {side: _side(found, assembly, side) for side in loaded},
    )


def _bearing(found: Mounted, assembly: Assembly, index: int) -> BearingResult:
    seat, support = assembly.seats[index], assembly.supports.bearings[index]
    own, factor = slice(FREEDOMS * index, FREEDOMS * (index + 1)), assembly.supports.stiffening[index]
    loads = found.values(lambda each: each.loads[own])
    result = BearingResult(
        member=seat.role,
        at=seat.bearing.at,
        kind=seat.bearing.kind,
        estimated="bearings" in assembly.plan.estimated[seat.role],
        radial_load=np.hypot(loads[:, 0], loads[:, 1]),
        axial_load=loads[:, AXIAL],
        tilting_moment=np.hypot(loads[:, 3], loads[:, 4]) / 1000,
    )
    if isinstance(support, Spring):
        return result

    def costs(each: Deflection) -> Floats:
        row, elements, (x, y, z, *_) = (
            support.geometry,
            support.element_loads(factor * each.motions[own]),
            each.loads[own],
        )
        damages = np.array([catalogue_damage(row, hypot(x, y), abs(z)), reference_damage(row, elements)])
        return np.append(damages**_LINEARISING, static_load(row, elements))

    values, turns = np.abs(found.values(costs)), assembly.blank.pinion.teeth / assembly.blank.member(seat.role).teeth
    damages = turns * np.array([step.revolutions for step in found.given]) @ values[:, :2] ** (1 / _LINEARISING)
    hours = sum(step.hours for step in found.given if not step.start_up)
    with np.errstate(divide="ignore", over="ignore"):
        lives, safety = (hours / damages).tolist(), float(1 / values[:, 2].max())
    return replace(
        result,
        life_hours=min(lives),
        catalogue_life_hours=lives[0],
        reference_life_hours=lives[1],
        static_safety=safety,
    )


def _side(found: Mounted, assembly: Assembly, side: Side) -> SideDeflection:
    own = [each for each in found.families if each.torques[0] and found.given[each.indices[0]].flank == side]
    family = max(own, key=lambda each: abs(each.solved[-1].torque))
    highest, sizes = family.solved[-1], [abs(each.torque) for each in family.solved]
    per_torque = np.transpose([each.wrench / abs(each.torque) for each in family.solved])
    curve = [highest]
    for torque in np.linspace(highest.torque, 0, _CURVE_POINTS + 1)[1:].tolist():
        wrench = abs(torque) * np.array([np.interp(abs(torque), sizes, each) for each in per_torque])
        curve.append(assembly.deflection(torque, wrench, curve[-1] if torque else None))
    return SideDeflection(
        step=family.indices[int(np.abs(family.torques).argmax())] + 1,
        torque=highest.torque,
        shares={name: share for name, share in zip(PARTS, assembly.shares(highest), strict=True) if share.any()},
        lines={role: _line(assembly, role, highest) for role in assembly.shafts},
        curve=np.array([each.displacement for each in curve[::-1]]),
    )


def _line(assembly: Assembly, role: Role, found: Deflection) -> BendingLine:
    member, shaft = assembly.plan.members[role], assembly.shafts[role]
    marks = [shaft.gear_at, *member.loaded_places]
    ends = [*marks, *(end for each in shaft.sections for end in (each.start, each.to))]
    places = np.union1d(np.linspace(min(ends), max(ends), _LINE_POINTS), marks)
    return BendingLine(places, assembly.bending_line(role, found, places)[:, :3])
