import json

import numpy as np
import pytest

import ltca
from ltca.case.reading import with_keys
from ltca.loads.steps import load_steps
from ltca.mounting.assembly import assembly_of
from ltca.studies.design.search.trials import Trial
from ltca.studies.life.coupling import mounted, on_mounting
from ltca.studies.life.run import run_on
from ltca.studies.pair.prepare import elastic_teeth, prepare
from validation.mounted_pairs import force_rows, geometry_rows
from validation.pairs import changed


def values(displacement):
    return np.array(list(dict(displacement).values()))


def codes(result):
    return {each.code: each for each in result.findings}


def loads(*torques):
    return [{"torque": torque, "speed": 1000.0, "hours": 1.0} for torque in torques]


@pytest.fixture(scope="module")
def axle():
    return changed(ltca.example("hypoid-11-41-mounted"), solver={"resolution": "coarse"})


@pytest.fixture(scope="module")
def result(axle):
    return ltca.run(axle)


def with_fixed_displacements(result):
    own = [
        dict(load) | {"displacement": each.displacement}
        for load, each in zip(result.case.load, result.loads, strict=True)
    ]
    return changed(result.case, load=own, mounting=None)


@pytest.mark.parametrize("hand", ["left", "right"])
def test_forces_and_displacements_hold_on_a_hypoid_of_either_hand(hand):
    assert [row for row in (*force_rows("hypoid-11-41-axle", 150.0, hand), *geometry_rows(hand)) if not row.holds] == []


def test_the_displacement_is_that_of_the_contacts_own_force(axle, result):
    assembly = assembly_of(axle, result.blank)
    for load in result.loads:
        again = assembly.deflection(load.step.torque, load.contact.wrench).displacement
        assert values(load.displacement) == pytest.approx(again, abs=4e-4)
    drive, coast = result.loads[0], result.loads[-1]
    assert drive.displacement.offset < 0 < coast.displacement.offset
    assert coast.forces.pinion.axial < 0 < drive.forces.pinion.axial


def test_the_life_is_that_of_the_same_displacements_given_by_hand(result):
    assert ltca.run(with_fixed_displacements(result)).life.hours == pytest.approx(result.life.hours, rel=1e-9)


def test_a_search_sees_the_mounting(axle, result):
    shared = elastic_teeth(axle)
    ours, fixed = (Trial(case, "drive", {}).figures(shared) for case in (axle, with_fixed_displacements(result)))
    assert ours["peak_pressure"] == pytest.approx(fixed["peak_pressure"], rel=1e-4)


def test_the_bearings_balance_the_mesh(result):
    pinion, bearings = result.loads[0].forces.pinion, result.mounting.bearings
    assert [(each.member, each.at) for each in bearings[:2]] == [("pinion", 114), ("pinion", 190)]
    assert bearings[0].axial_load[0] + bearings[1].axial_load[0] == pytest.approx(pinion.axial, rel=2e-3)


def test_a_bearings_life_sums_over_the_spectrum_at_its_own_speed(result):
    bearing, steps = result.mounting.bearings[3], [load.step for load in result.loads]
    load = np.maximum(bearing.radial_load, 0.4 * bearing.radial_load + 0.6 / 0.42 * np.abs(bearing.axial_load))
    damage = sum(step.revolutions * 11 / 41 * (each / 76e3) ** (10 / 3) for step, each in zip(steps, load, strict=True))
    assert bearing.catalogue_life_hours == pytest.approx(3000e6 / damage)
    assert bearing.life_hours == min(bearing.catalogue_life_hours, bearing.reference_life_hours)


def test_a_bearing_that_falls_short_leaves_the_verdict_to_the_gears(axle):
    result = ltca.run(with_keys(axle, {"load": loads(60.0), "mounting": {"pinion": {"preload_factor": 5.0}}}))
    assert result.life.met
    assert codes(result)["bearing_life"].severity == "high"


def test_given_displacements_are_added_with_a_finding(axle, result):
    both = ltca.run(changed(axle, displacement=[{"torque": 0.0, "pinion_axial": 0.02}]))
    assert values(both.loads[1].displacement) - values(result.loads[1].displacement) == pytest.approx(
        [0, 0.02, 0, 0], abs=2e-3
    )
    assert "mounting_and_displacements" in codes(both)
    assert not {"mounting_and_displacements", "rigid_mounting", "estimated_mounting"} & codes(result).keys()


def test_the_load_factor_deflects_the_mounting_too(axle):
    plain, factored = (ltca.run(changed(axle, load=loads(300.0 / f), life={"load_factor": f})) for f in (1.0, 1.5))
    assert values(factored.loads[0].displacement) == pytest.approx(values(plain.loads[0].displacement))


def test_a_long_spectrum_is_interpolated_on_both_sides(axle):
    case = changed(axle, load=loads(*np.linspace(-300, 600, 91).tolist(), 1e-9))
    pair, given = prepare(case), load_steps(case)
    found = mounted(pair, given)
    assert sum(len(each.solved) for each in found.families) < len(given) / 2
    for step, alone in list(zip(found.steps, given, strict=True))[::6]:
        assert values(step.displacement) == pytest.approx(values(on_mounting(pair, alone).displacement), abs=5e-4)


def test_an_estimate_says_so_and_gives_its_range(axle):
    case = changed(changed(axle, mounting=None), mounting={"layout": "overhung"}, load=loads(600.0))
    result = ltca.run(case)
    softer = run_on(with_keys(case, {"mounting": {"layout_stiffness": 0.5}}))
    assert result.mounting.is_estimate and "estimated_mounting" in codes(result)
    assert result.mounting.hours_at_half_stiffness == pytest.approx(softer.life.hours)
    assert softer.mounting.hours_at_half_stiffness is None
    assert "layout" in codes(ltca.run(changed(case, mounting=None)))["rigid_mounting"].text


def test_the_preload_is_a_tolerance(axle):
    case = changed(axle, load=loads(500.0), tolerances={"preload": 0.9, "samples": 10})
    scatter = ltca.tolerances(case, workers=1)
    effects = {each.key: each for each in scatter.effects}
    assert any("Within the preload's tolerance" in text for text in scatter.warnings)
    slack = ltca.run(with_keys(case, {"mounting": {"pinion": {"preload_factor": 0.1}}}))
    assert effects.keys() == {"pinion.preload", "wheel.preload"}
    assert effects["pinion.preload"].hours_at_minus == pytest.approx(slack.life.hours)
    assert effects["pinion.preload"].hours_at_plus != pytest.approx(slack.life.hours, rel=1e-3)
    with pytest.raises(ltca.InputError, match="no bearing has a preload"):
        ltca.tolerances(changed(case, mounting=None))


@pytest.mark.parametrize("places", [(15.0, 90.0), (-190.0, -114.0)])
def test_places_from_a_wrong_datum_are_pointed_out(axle, places):
    bearings = [dict(each) | {"at": at} for each, at in zip(axle.mounting.pinion.bearing, places, strict=True)]
    case = with_keys(axle, {"mounting": {"pinion": {"shaft": "rigid", "bearing": bearings}}, "load": loads(50.0)})
    assert codes(ltca.run(case))["bearing_place"].severity == "high"


def test_the_unloaded_contact_follows_the_mounting(axle, result):
    moved = ltca.tca(axle).loads[1].displacement
    assert values(moved) == pytest.approx(values(result.loads[1].displacement), abs=0.01)


def test_a_deflection_test_is_held_against_the_mounting(axle, result, tmp_path):
    (tmp_path / "test.csv").write_text("torque [Nm],offset [mm]\n400,-0.08\n", encoding="utf-8")
    offset, *_ = ltca.rig(axle, deflection=tmp_path / "test.csv").deflections
    at_rest = result.mounting.sides["drive"].curve[0, 0]
    assert offset.predicted[0] == pytest.approx(result.loads[1].displacement.offset - at_rest, abs=3e-4)


def test_the_files_hold_the_mounting(result, tmp_path):
    ltca.save_results(result, tmp_path)
    summary = json.loads((tmp_path / "summary.json").read_text(encoding="utf-8"))
    assert summary == ltca.run_summary(ltca.load_results(tmp_path))
    assert summary["loads"][0]["forces"]["wheel"].keys() == {"tangential", "axial", "radial"}
    assert summary["mounting"]["bearings"][0]["life_hours"] == result.mounting.bearings[0].life_hours
    assert "pinion bearings" in (tmp_path / "report.html").read_text(encoding="utf-8")
