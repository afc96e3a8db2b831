"""Published calculation: the worked examples of the notes after Roloff/Matek (docs/method/joints.md)."""

from math import pi

import pytest

import ltca
from ltca.case.joints import AxialPins, CrossPin, DifferentialPin, Dowels
from ltca.rating.joints.pins import rate_axial_pins, rate_cross_pin, rate_differential_pin, rate_dowels
from validation.pairs import changed

STEELS = {"tensile_strength": 510.0, "part_strength": 490.0}
FORK = STEELS | {"diameter": 30.0, "hub_length": 30.0, "support_length": 15.0}


def capacities(rating):
    """Of a rating under a load of 1."""
    return {name: each.safety for name, each in rating.stresses.items()}


def test_the_example_of_a_cantilever():
    pin = DifferentialPin(**STEELS, diameter=5.0, hub_length=100.0, support_length=30.0, fit="cantilever")
    found = rate_differential_pin(pin, 1.0, "pulsating")
    assert (capacities(found)["support_pressure"], found.safety) == pytest.approx((1312.5, 25.035), 1e-4)
    assert found.limited_by == "bending"


def test_dowels_are_cantilevers_under_an_alternating_load():
    found = capacities(rate_dowels(Dowels(**STEELS, count=4, diameter=5.0, depth=30.0, gap=100.0), 1.0))
    shear = 0.1 * 510 * 0.75 * pi * 2.5**2
    assert found == pytest.approx(
        {"support_pressure": 3 * 1312.5, "bending": 3 * 25.035 * 0.75, "shear": 3 * shear}, 1e-4
    )


def test_the_example_of_a_cross_pin():
    """It finds the diameters that the hub's pressure and the shear need. The shaft's pressure is a closed form."""

    def safeties(diameter):
        return capacities(
            rate_cross_pin(CrossPin(**STEELS, diameter=diameter, hub_diameter=100.0), 50.0, 250e3, "alternating")
        )

    assert (safeties(1.088)["hub_pressure"], safeties(11.17)["shear"]) == pytest.approx((1, 1), 1e-3)
    # Two triangles of pressure, each p · d · 25 mm / 2, whose centres lie two thirds of the shaft apart.
    assert safeties(10.0)["shaft_pressure"] == pytest.approx(122.5 * 10 * 12.5 * (100 / 3) / 250e3)


def test_the_example_of_an_axial_pin():
    """It rounds its 1,837.5 N·m to 1,800."""
    one, two = (AxialPins(**STEELS, diameter=12.0, length=100.0, count=count) for count in (1, 2))
    assert rate_axial_pins(one, 50.0, 1e3, "pulsating").safety == pytest.approx(1837.5)
    assert rate_axial_pins(two, 50.0, 1e3, "pulsating").safety == pytest.approx(1.5 * 1837.5)
    assert rate_axial_pins(one, 50.0, 1e3, "alternating").safety == pytest.approx(51 * 12 * 100 * 25 / 1e3)


def test_the_example_of_a_pin_in_a_fork():
    """It rounds 171.5 MPa to 172, and so prints 154.8 kN."""
    pin = DifferentialPin(**FORK, fit="tight-in-support", sliding_pressure=25.0)
    printed = {
        "bore_pressure": 22.5e3,
        "support_pressure": 154.8e3 * 171.5 / 172,
        "bending": 108.1e3,
        "shear": 108.14e3,
    }
    assert capacities(rate_differential_pin(pin, 1.0, "static")) == pytest.approx(printed, 1e-3)


@pytest.mark.parametrize(
    ("fit", "lever", "slides"),
    [
        ("loose", 8.0, "bore_pressure"),
        ("tight-in-support", 5.0, "bore_pressure"),
        ("tight-in-pinion", 3.0, "support_pressure"),
    ],
)
def test_the_three_fits(fit, lever, slides):
    pin = DifferentialPin(**FORK | {"hub_length": 40.0, "support_length": 12.0, "fit": fit})
    found = rate_differential_pin(pin, 1000.0, "pulsating")
    assert found.stresses["bending"].stress == pytest.approx(1000 * lever / (pi * 30**3 / 32))
    assert (found.limited_by, found.stresses[slides].permissible) == (slides, 0.7 * 25)


def test_pins_get_the_stage_s_own_loads():
    """Closed form. The differential's pinion has 90 N·m at each of two meshes, in both directions."""
    case = ltca.example("straight-10-14-differential")
    on_shaft = {"shaft_diameter": 30.0, "cross_pin": STEELS | {"diameter": 8.0, "hub_diameter": 50.0}}
    on_shaft["axial_pins"] = STEELS | {"diameter": 6.0, "length": 40.0}
    on_shaft["differential_pin"] = FORK | {"pinions": 2, "radius": 20.0}
    case = changed(
        case, seat={"pinion": {"differential_pin": FORK}, "wheel": on_shaft}, rating={"application_factor": 1.5}
    )
    rated = ltca.rate(case)
    pinion, wheel = rated.seats.values()
    force = 2 * 1.5 * 90e3 / (rated.blank.pinion.mean_pitch_diameter / 2)
    assert pinion.differential_pin.stresses["bore_pressure"].stress == pytest.approx(force / 900)
    torque = 1.5 * 126e3
    assert wheel.differential_pin.stresses["bore_pressure"].stress == pytest.approx(torque / 40 / 900)
    assert wheel.cross_pin.stresses["shear"].stress == pytest.approx(torque / 30 / (16 * pi))
    assert wheel.axial_pins.stresses["shear"].stress == pytest.approx(torque / 15 / 240)
    assert (wheel.key, wheel.short_parts, rated.verdict) == (None, ["cross_pin", "axial_pins"], "not met")
    one_way = ltca.rate(changed(case, load=[{"torque": 90.0, "speed": 15.0, "hours": 1.0}])).seats["wheel"]
    assert (wheel.cross_pin.loading, one_way.cross_pin.loading) == ("alternating", "pulsating")
    for seat, message in (
        ({"wheel": {"differential_pin": FORK}}, "number of its pinions"),
        ({"pinion": on_shaft}, "force from the mesh"),
        ({"wheel": on_shaft | {"shaft_diameter": 50.0}}, "hub_diameter over"),
    ):
        with pytest.raises(ltca.InputError, match=message):
            changed(case, seat=seat)
