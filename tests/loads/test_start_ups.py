"""Published calculation: the clutches in the notes after Roloff/Matek (docs/method/joints.md)."""

from math import pi

import pytest
from scipy.integrate import solve_ivp

import ltca
from ltca.case.start_up import StartUp
from ltca.loads.start_ups import heat, reduced_inertia, slip_time
from ltca.loads.steps import displacement_findings, load_steps
from ltca.rating.joints.clutch import rate_start_ups
from validation.pairs import changed, mitre

START = {"clutch_torque": 100.0, "inertia": 40.0, "speed": 1000.0, "count": 30}


def started(*starts, **tables):
    return changed(mitre(), **{"life": {"required_hours": 100.0}, "start_up": list(starts), **tables})


def rated(*starts):
    case = started(*starts)
    return rate_start_ups(case, load_steps(case))


def test_the_example_of_a_slipping_clutch():
    (found,) = rated(START | {"cooling": 20.0})
    assert (found.slip_time, found.heat) == pytest.approx((41.89, 219324.54), 1e-4)
    assert found.permissible_starts_per_hour == pytest.approx(0.3283, 1e-4) and found.met
    assert not rated(START | {"cooling": 20.0, "count": 33})[0].met


def test_splitting_the_starts_does_not_cool_the_clutch():
    found = rated(START | {"cooling": 20.0, "count": 17}, START | {"count": 16})
    assert found[0].permissible_starts_per_hour == pytest.approx(0.3283 - 0.16, 1e-3) and not found[0].met


def test_the_example_of_a_hoist():
    drum = {"inertia": 4.0, "mass": 100.0, "radius": 150.0, "ratio": 4.0}
    start = StartUp(clutch_torque=88.17, load_torque=36.788, inertia=0.1, driven=[drum], speed=500.0, count=1)
    assert (reduced_inertia(start), slip_time(start)) == pytest.approx((0.4906, 0.5), 2e-4)


def test_the_example_of_a_flywheel():
    """Its 1,706 kJ are 1,707.7, by its own factors."""
    start = StartUp(clutch_torque=191.4, inertia=0.2, driven=[{"inertia": 12.45, "ratio": 0.2}], speed=1000.0, count=1)
    assert (reduced_inertia(start), slip_time(start) / 60, heat(start)) == pytest.approx((311.45, 2.84, 1706e3), 1.1e-3)


@pytest.mark.parametrize("sign", [1, -1])
def test_a_start_against_a_load_follows_the_equation_of_motion(sign):
    case, final = started(START | {"clutch_torque": sign * 100.0, "load_torque": sign * 60.0}), 1000 * pi / 30

    def holds(_, state):
        return state[0] - final

    motion = solve_ivp(lambda _, y: [(100 - 60) / 40, y[0], 100 * (final - y[0])], (0, 200), [0, 0, 0], events=holds)
    (_, angle, lost), (found,), step = (
        motion.y_events[0][0],
        rate_start_ups(case, load_steps(case)),
        load_steps(case)[2],
    )
    assert (found.slip_time, found.revolutions, found.heat) == pytest.approx(
        (motion.t_events[0][0], angle / 2 / pi, lost)
    )
    assert (step.torque, step.revolutions, step.start_up) == pytest.approx((sign * 100, 30 * angle / 2 / pi, 1))


def test_the_starts_are_not_scaled_with_the_hours_and_the_end_of_a_slip_is_seen():
    assert [step.hours for step in load_steps(started(START))] == pytest.approx([50, 50, 30 * 41.888 / 3600], 1e-4)
    assert len(load_steps(started(START | {"count": 0}))) == 2
    for case in (started(START | {"speed": 1001.0}), started(START, lubricant={"temperature": 80.0, "fzg_stage": 9})):
        last = load_steps(case)[-1]
        assert (last.torque, last.speed, last.hours) == (100, case.start_up[0].speed, 0)


def test_a_start_is_displaced_as_the_other_steps_are():
    loads = [
        {"torque": t, "speed": 1e3, "hours": 1.0, "displacement": {"offset": v}} for t, v in ((40.0, 0.1), (50.0, 0.2))
    ]
    starts = [START | {"clutch_torque": torque} for torque in (45.0, 100.0, -100.0)]
    case = started(*starts, load=loads)
    assert [step.displacement.offset for step in load_steps(case)[2:]] == pytest.approx([0.15, 0.4, 0])
    assert [each.code for each in displacement_findings(case)] == ["rigid_mounting", "extrapolated_displacement"]
    tabled = changed(case, displacement=[{"torque": 200.0, "offset": 0.02}])
    assert load_steps(tabled)[3].displacement.offset == pytest.approx(0.01)


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"load_torque": 100.0}, "slip for ever"),
        ({"clutch_torque": 0.0}, "slip for ever"),
        ({"load_torque": -1.0}, "has the sign of"),
        ({"inertia": 0.0}, "inertia is missing"),
        ({"driven": [{"mass": 5.0, "ratio": 2.0}]}, "together with a radius"),
        ({"count": 1e12}, "would slip for"),
    ],
)
def test_a_start_that_cannot_be_is_refused(keys, message):
    with pytest.raises(ltca.InputError, match=rf"start_up\[1\].*{message}"):
        rated(START | keys)
