"""Published calculation: the worked examples and tables of the notes after Roloff/Matek (docs/method/joints.md)."""

from itertools import pairwise

import numpy as np
import pytest

import ltca
from ltca.case.joints import Bolts
from ltca.case.threads import COARSE_THREADS, thread_named
from ltca.loads.steps import load_steps
from ltca.rating.joints import bolts as formulas
from ltca.rating.joints.bolts import BoltLoads, bolt_loads, rate_bolts, substitute_area
from ltca.rating.joints.forces import SeatForces
from ltca.rating.joints.seat import rate_seats
from validation.pairs import changed

RING = {"count": 12, "size": "M12", "grade": "10.9", "circle_diameter": 150.0, "clamp_length": 14.0, "friction": 0.15}
DOWELS = {"count": 4, "diameter": 16.0, "depth": 30.0, "tensile_strength": 1400.0, "part_strength": 900.0}
SAFETIES = ("slip_safety", "static_safety", "fatigue_safety", "pressure_safety")
AXLE = ltca.example("hypoid-11-41-axle")
BLANK = ltca.blank(AXLE)


def rated(size, grade="8.8", across=0.0, along=0.0, lowest=0.0, **keys):
    bolts = Bolts(**{"count": 3, "circle_diameter": 500.0, "clamp_length": 30.0, "size": size, "grade": grade, **keys})
    return rate_bolts(bolts, BoltLoads(across, along, (lowest, along)))


def seat(torque=400.0, dowels=None, **keys):
    load = [{"torque": torque, "speed": 100.0, "hours": 1.0}]
    case = changed(AXLE, load=load, seat={"wheel": {"bolts": RING | keys, "dowels": dowels}})
    return rate_seats(case, BLANK, load_steps(case), 1.0)["wheel"]


@pytest.mark.parametrize(
    ("name", "printed"),
    [("M6", (5.350, 4.773, 20.1, 17.89)), ("M14", (12.701, 11.546, 115, 104.7)), ("M48", (44.752, 41.866, 1473, 1377))],
)
def test_the_table_of_threads(name, printed):
    each = thread_named(name)
    assert (each.pitch_diameter, each.core_diameter, each.stress_area, each.core_area) == pytest.approx(printed, 4e-3)


@pytest.mark.parametrize(
    ("size", "grade", "friction", "kilonewtons", "torque"),
    [
        ("M5", "8.8", 0.08, 7.16, 4.3),
        ("M8x1", "12.9", 0.10, 33.6, 37.7),
        ("M10", "10.9", 0.12, 40.2, 68),
        ("M12x1.25", "10.9", 0.14, 63.5, 141),
        ("M16", "8.8", 0.12, 75.3, 194),
        ("M20", "8.8", 0.14, 117, 431),
        ("M24", "10.9", 0.12, 249, 959),
        ("M24", "12.9", 0.12, 291, 1122),
    ],
)
def test_the_table_of_preloads(size, grade, friction, kilonewtons, torque):
    """The table does not say which heads its torques are for."""
    found = rated(size, grade, thread_friction=friction)
    assert found.preload == pytest.approx(1000 * kilonewtons, 0.007)
    assert found.tightening_torque == pytest.approx(torque, 0.04)


def test_the_example_of_a_joint_that_holds_by_friction():
    found = rated("M24", "10.9", across=20e3, along=10e3, lowest=-10e3, flange_width=85.0)
    assert substitute_area(Bolts(count=3, circle_diameter=500.0, clamp_length=30.0), thread_named("M24")) == (
        pytest.approx(1187.2, 1e-4)
    )
    assert (found.bolt_resilience, found.flange_resilience) == pytest.approx((8.1956e-7, 0.12e-6), 3e-3)
    assert (found.load_factor, found.embedding_loss) == pytest.approx((0.128, 3770), 3e-3)
    assert (found.required_clamp_force, found.required_preload) == pytest.approx((167e3, 287.04e3), 3e-3)
    assert found.slip_safety == pytest.approx((249 / 1.6 - 3.77 - 8.72) / 166.67, 3e-3) and not found.met
    stronger = rated("M24", "12.9", across=20e3, along=10e3, lowest=-10e3)
    # The source rounds Φ to 0.13, and takes 1080 MPa here for the 1100 of its table of preloads.
    assert stronger.additional_force == pytest.approx(1300, 0.02) and stronger.met
    assert stronger.permissible_additional_force == pytest.approx(38.1e3 * 1100 / 1080, 3e-3)
    assert stronger.stress_amplitude == pytest.approx(0.128 * 10e3 / 324.3, 3e-3)


def with_resiliences(monkeypatch, bolt, flange):
    monkeypatch.setattr(formulas, "bolt_resilience", lambda *_: bolt)
    monkeypatch.setattr(formulas, "substitute_area", lambda *_: 30.0 / (210_000 * flange))


def test_the_example_of_a_bolt_in_tension(monkeypatch):
    """It is tightened again after embedding. Its 41.47 kN and its 397 MPa do not follow from its own factors."""
    with_resiliences(monkeypatch, 1.37e-6, 7.97e-7)
    found = rated("M16", across=0.12 * 6e3, along=32e3, lowest=8e3)
    assert found.load_factor == pytest.approx(0.3678, 1e-4)
    assert found.required_preload - 1.6 * found.embedding_loss == pytest.approx(1.6 * (6e3 + 32e3 * 0.6322), 1e-4)
    assert (found.additional_force, found.permissible_additional_force) == pytest.approx((11.76e3, 10.05e3), 3e-3)
    assert found.head_pressure == pytest.approx(397 * (75.3 + 11.76) / (75.3 + 8.4), 6e-3)
    assert [name for name, margin in found.margins.items() if margin < 1] == ["static"]
    assert rated("M16", across=720.0, along=32e3, lowest=8e3, utilisation=0.85).met


def test_the_example_of_fatigue(monkeypatch):
    """It prints 31.18 MPa, for a core of 104 mm² in place of its 104.7."""
    with_resiliences(monkeypatch, 7.641e-7, 2.359e-7)
    found, rolled = (rated("M14", "10.9", along=55e3 / 2, rolled_after_hardening=each) for each in (False, True))
    assert (found.stress_amplitude, found.endurance_limit) == pytest.approx((31.18 * 104 / 104.7, 48.64), 1e-3)
    assert rolled.endurance_limit == pytest.approx((2 - 80.4e3 / (115 * 940)) * 48.64, 3e-3)


def test_a_joint_that_opens_leaves_the_whole_load_to_the_bolt():
    found = rated("M10", across=1.0, along=25e3)
    assert found.preload / 1.6 - found.embedding_loss + found.additional_force == pytest.approx(25e3)
    assert found.slip_safety == 0


def test_the_worst_bolt_is_that_of_a_ring_in_equilibrium():
    """Closed form: the least forces that balance the mesh's are those of a rigid ring on equal springs."""
    count, radius, point, force = 72, 70.0, np.array([90.0, 0, -25.0]), np.array([-3000.0, 10_000.0, 6000.0])
    angles = np.linspace(0, 2 * np.pi, count, endpoint=False)
    places = radius * np.column_stack([np.cos(angles), np.sin(angles), 0 * angles])
    balance = np.hstack([np.vstack([np.eye(3), np.cross(each, np.eye(3)).T]) for each in places])
    shares = np.linalg.lstsq(balance, np.append(force, np.cross(point, force)), rcond=None)[0].reshape(-1, 3)
    forces = SeatForces(force[1:2], force[2:], -force[:1], 90.0, np.ones(1))
    found = bolt_loads(Bolts(count=count, circle_diameter=2 * radius, clamp_length=9.0), forces, 25.0)
    assert found.across == pytest.approx(np.hypot(shares[:, 0], shares[:, 1]).max(), 1e-3)
    assert (
        found.swing == pytest.approx((shares[:, 2].min(), shares[:, 2].max()), 1e-3) and found.along == found.swing[1]
    )


@pytest.mark.parametrize(
    ("key", "worse_and_worse"),
    [
        ("torque", [0.0, 10.0, 400.0, 3000.0, 30_000.0]),
        ("torque", [-10.0, -400.0, -30_000.0]),
        ("count", [24, 12, 11, 3]),
        ("friction", [0.5, 0.15, 0.01]),
        ("circle_diameter", [190.0, 150.0, 80.0]),
        ("tightening_factor", [1.0, 1.6, 4.0]),
    ],
)
def test_a_worse_joint_never_gets_a_better_figure(key, worse_and_worse):
    found = np.array([[getattr(seat(**{key: each}).bolts, name) for name in SAFETIES] for each in worse_and_worse])
    assert (found[1:] <= found[:-1]).all() and found[-1, 0] < found[0, 0]


def test_the_proposed_size_is_the_smallest_that_holds():
    names, proposed = [each.name for each in COARSE_THREADS], []
    for torque in (50.0, 400.0, 1500.0):
        found = seat(torque, size=None).bolts
        proposed.append(names.index(found.size))
        assert found.is_proposed and seat(torque, size=found.size).met
        assert not any(seat(torque, size=name).met for name in names[: proposed[-1]])
    assert all(first < second for first, second in pairwise(proposed))
    # The heads of M27 are 41 mm wide, and the bolts lie 38.8 mm apart.
    hopeless = seat(30_000.0, size=None)
    assert (hopeless.bolts.size, hopeless.met) == ("M24", False)


def test_dowels_carry_all_or_nothing():
    weak = DOWELS | {"diameter": 3.0}
    assert seat(friction=0.05).short_parts == ["bolts"]
    assert seat(friction=0.05, dowels=DOWELS).met and seat(dowels=weak).met
    assert seat(friction=0.05, dowels=weak).short_parts == ["bolts", "dowels"]
    assert seat(friction=0.05, dowels=DOWELS).bolts.slip_safety == seat(friction=0.05).bolts.slip_safety
    assert seat(size="M3", tightening_factor=4.0, dowels=DOWELS).bolts.margins["slip"] == 0


@pytest.mark.parametrize(
    ("table", "message"),
    [
        ({"bolts": RING | {"size": "M11"}}, r"bolts.size: 'M11' is not known. Write one of M3"),
        ({"bolts": RING | {"size": "M12x2"}}, "no usual pitch"),
        ({"bolts": RING | {"grade": "4.6"}}, "bolts.grade"),
        ({"bolts": RING | {"count": 40}}, "40 bolts M12 have no room"),
        ({"bolts": RING | {"hole_diameter": 19.0}}, "head cover it"),
        ({"bolts": RING | {"size": None, "head_diameter": 19.0}}, "belong to one size"),
        ({"bolts": RING | {"shank_length": 19.0}}, "part of clamp_length"),
        ({"bolts": RING, "safety": 1.5}, "seat.wheel: safety is for a key"),
        ({"bolts": RING, "shaft_diameter": 40.0}, "hub_strength is missing"),
        ({"hub_strength": 300.0}, "shaft_diameter is missing"),
        ({"dowels": DOWELS}, "dowels need bolts"),
        ({}, "is empty"),
    ],
)
def test_a_seat_that_cannot_be_built_is_refused(table, message):
    with pytest.raises(ltca.InputError, match=message):
        changed(AXLE, seat={"wheel": table})


def test_plastic_is_not_taken_for_a_steel_flange():
    with pytest.raises(ltca.InputError, match=r"seat\.wheel\.bolts: plastic creeps"):
        ltca.rate(changed(ltca.example("plastic-20-50-spur"), seat={"wheel": {"bolts": RING}}))


def test_sizes_and_grades_as_people_write_them():
    bolts = Bolts(**RING | {"size": "m 12 × 1.50", "grade": 10.9, "clamp_length": "0.5 in"})
    assert (bolts.size, bolts.grade, bolts.clamp_length) == ("M12x1.5", "10.9", 12.7)


def test_an_axial_force_that_reverses_swings_the_bolt_both_ways():
    """Closed form: on the bolts' own radius, a force F gives each of n bolts F / n, and the nearest 2 F / n more."""
    bolts = Bolts(count=10, grade="10.9", circle_diameter=100.0, clamp_length=20.0, friction=0.15)
    forces = SeatForces(np.zeros(2), np.array([1000.0, -2000.0]), np.zeros(2), 50.0, np.ones(2))
    assert bolt_loads(bolts, forces, 0.0).swing == pytest.approx((-300.0, 600.0))
