import numpy as np
import pytest

import ltca
from ltca.geometry.frames import displaced_pinion_frame, member_frame
from validation import iso_23509
from validation.evidence import MissingReferenceError
from validation.pairs import changed, mitre


def shaft_angle_and_offset(pinion, wheel):
    normal = np.cross(pinion.axis, wheel.axis)
    return np.degrees(np.arccos(pinion.axis @ wheel.axis)), abs(
        (pinion.origin - wheel.origin) @ normal
    ) / np.linalg.norm(normal)


@pytest.mark.parametrize(("shaft_angle", "offset"), [(90, 36), (90, -20), (60, 20), (120, 25), (45, 0), (135, 0)])
def test_the_axes_have_the_given_shaft_angle_and_offset(service, shaft_angle, offset):
    case = changed(service, pair={"shaft_angle": shaft_angle, "offset": offset}, wheel={"pitch_angle": None})
    blank = ltca.blank(case)
    found = shaft_angle_and_offset(member_frame(blank, "pinion"), member_frame(blank, "wheel"))
    assert found == pytest.approx((shaft_angle, abs(offset)), abs=1e-7)


@pytest.mark.parametrize("hand", ["left", "right"])
def test_displacements_have_their_documented_signs(service, hand):
    blank = ltca.blank(changed(service, pinion={"hand": hand}))
    pinion, wheel = member_frame(blank, "pinion"), member_frame(blank, "wheel")
    moved = displaced_pinion_frame(blank, ltca.Displacement(offset=0.5, shaft_angle=0.2))
    assert shaft_angle_and_offset(moved, wheel) == pytest.approx((90.2, 36.5))
    moved = displaced_pinion_frame(blank, ltca.Displacement(pinion_axial=0.3, wheel_axial=0.1))
    assert moved.origin - pinion.origin == pytest.approx(0.3 * pinion.axis - 0.1 * wheel.axis)


def test_a_mitre_has_its_closed_form_blank():
    wheel = ltca.blank(mitre()).wheel
    assert wheel.pitch_angle == pytest.approx(45)
    assert wheel.outer_cone_distance == pytest.approx(48 * 2**0.5)


def test_depths_and_thicknesses_of_the_standards_samples():
    """Published calculation. The factors are printed to three decimals."""
    try:
        samples = iso_23509.samples()
    except MissingReferenceError as error:
        pytest.skip(str(error))
    for case, printed in samples.values():
        blank = ltca.blank(case)
        for index, member in enumerate((blank.pinion, blank.wheel), 1):
            assert member.mean_addendum == pytest.approx(printed[f"ham{index}"], abs=0.003)
            assert member.mean_dedendum == pytest.approx(printed[f"hfm{index}"], abs=0.003)
            assert member.mean_normal_thickness == pytest.approx(printed[f"smn{index}"], abs=0.006)
            assert member.pitch_angle + member.addendum_angle == pytest.approx(printed[f"delta_a{index}"], abs=0.02)


@pytest.mark.parametrize(
    ("change", "key"),
    [
        ({"pair": {"offset": 400.0}}, "pair.offset"),
        ({"pair": {"mean_normal_module": 7.0}}, "pair.mean_normal_module"),
        ({"pair": {"dedendum_factor": 0.9}}, "pair.dedendum_factor"),
        ({"pinion": {"spiral_angle": 45.0}}, "pinion.spiral_angle"),
        ({"pinion": {"teeth": 60}}, "pinion.teeth"),
        ({"pinion": {"thickness_change": 0.2}}, "thickness_change"),
        ({"wheel": {"hand": "left"}}, "wheel.hand"),
        ({"wheel": {"face_width": 600.0}}, "wheel.face_width"),
        ({"wheel": {"outer_pitch_diameter": None}}, "wheel.outer_pitch_diameter"),
        ({"cutter": {"radius": None}}, "cutter.radius"),
        ({"cutter": {"blade_groups": None}}, "cutter.blade_groups"),
    ],
)
def test_an_impossible_or_contradictory_blank_names_its_key(service, change, key):
    with pytest.raises(ltca.InputError, match=key):
        ltca.blank(changed(service, **change))
