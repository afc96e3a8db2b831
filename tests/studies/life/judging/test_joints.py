"""Seats and start-ups in the commands."""

import json
import tomllib
from math import pi

import pytest

import ltca
from ltca.exchange.rexs.model import read_model
from ltca.loads.steps import load_steps
from ltca.output import views
from ltca.rating.joints.forces import seat_forces
from ltca.studies.design.search.trials import Trial, _with_own_loads
from ltca.studies.rig.stress import rig_contacts
from validation.evidence import ROOT
from validation.pairs import changed

BOLTS = {"count": 8, "size": "M10", "grade": "10.9", "circle_diameter": 120.0, "clamp_length": 15.0, "friction": 0.15}
STEELS = {"tensile_strength": 900.0, "part_strength": 700.0}
SEAT = {
    "wheel": {"bolts": BOLTS, "dowels": STEELS | {"count": 2, "diameter": 6.0, "depth": 8.0}},
    "pinion": {"shaft_diameter": 30.0, "hub_strength": 900.0, "key_length": 45.0},
}
START = {"clutch_torque": 260.0, "inertia": 0.5, "speed": 1400.0, "load_torque": 60.0, "count": 100_000}
SLIP_TIME = 0.5 * 1400 * pi / 30 / 200


@pytest.fixture(scope="module")
def started(sound):
    return changed(sound, seat=SEAT, start_up=[START])


@pytest.fixture(scope="module")
def result(started):
    return ltca.run(started)


def test_a_start_does_the_damage_of_its_revolutions_and_adds_no_hours(sound, sound_result, result):
    by_hand = {"torque": 260.0, "speed": 700.0, "hours": 1e5 * SLIP_TIME / 3600}
    same = changed(sound, load=[sound.load[0].model_dump(), by_hand])
    for ours, theirs in ((result.life, ltca.run(same).life), (ltca.rate(result.case).life, ltca.rate(same).life)):
        assert [each.damage for each in ours.modes.values()] == pytest.approx([e.damage for e in theirs.modes.values()])
        assert ours.required_hours == 1000 and ours.hours == pytest.approx(theirs.hours * 1000 / theirs.required_hours)
    assert result.life.met and result.life.hours < sound_result.life.hours


def test_more_starts_never_lengthen_the_life_however_gentle(sound):
    for torque in (1.0, 260.0):
        start = START | {"clutch_torque": torque, "load_torque": 0.0}
        lives = [ltca.rate(changed(sound, start_up=[start | {"count": n}])).life.hours for n in (0, 1e3, 1e6)]
        assert lives == sorted(lives, reverse=True) and lives[0] == ltca.rate(sound).life.hours


def test_the_clutch_s_torque_reaches_every_seat(sound, started, result):
    rated, alone = ltca.rate(started), ltca.rate(changed(sound, seat=SEAT, rating={"application_factor": 1.0}))
    factor = started.rating.application_factor * 260 / 150
    assert rated.seats == result.seats and rated.start_ups == result.start_ups
    for figure in (
        lambda seats: seats["pinion"].hub_pressure,
        lambda seats: seats["wheel"].bolts.stress_amplitude,
        lambda seats: 1 / seats["wheel"].dowels.safety,
    ):
        assert figure(rated.seats) == pytest.approx(factor * figure(alone.seats))


def test_the_seats_forces_are_those_of_the_loaded_contact(service):
    """The loaded pattern lies off the mean point, so its force differs by a few per cent."""
    helical = changed(ltca.example("helical-20-30-eased"), solver={"resolution": "coarse"})
    for case, torque in ((service, 1000.0), (helical, 200.0)):
        found = ltca.run(changed(case, load=[{"torque": t, "speed": 10.0, "hours": 1.0} for t in (torque, -torque)]))
        for role in ("pinion", "wheel"):
            ours = seat_forces(found.blank, role, load_steps(found.case))
            for index, load in enumerate(found.loads):
                theirs = vars(getattr(load.forces, role))
                assert {key: getattr(ours, key)[index] for key in theirs} == pytest.approx(
                    theirs, abs=0.08 * max(theirs.values())
                )


@pytest.mark.parametrize(
    ("tables", "reason"),
    [
        ({"seat": {"wheel": {"bolts": BOLTS | {"friction": 0.05}}}}, "slip safety"),
        ({"seat": {"pinion": {"shaft_diameter": 20.0, "hub_strength": 200.0}}}, "key bears"),
        ({"start_up": [START | {"cooling": 100.0}]}, "overheats"),
    ],
)
def test_a_part_that_falls_short_fails_both_checks(started, result, command, case_file, tables, reason):
    path = case_file(changed(started, **tables))
    for job, sound in ((["rate"], ltca.rate(started)), (["run", "--no-report"], result)):
        code, out, _ = command(*job, path, "--json", "--check")
        life = json.loads(out)["life"]
        assert (code, life["verdict"], len(life["reasons"])) == (1, "not met", 1) and reason in life["reasons"][0]
        assert sound.life.met and life["hours"] == pytest.approx(sound.life.hours)


def test_a_run_holds_the_seat_against_its_load_factor_and_so_does_every_toleranced_pair(started, tmp_path):
    slip = ltca.rate(started).seats["wheel"].bolts.slip_safety
    seat = {"wheel": {"bolts": BOLTS | {"minimum_slip_safety": 0.99 * slip}}}
    case = changed(started, seat=seat, start_up=[START | {"count": 10}], tolerances={"twist": 0.1, "samples": 10})
    assert ltca.rate(case).met
    found = ltca.tolerances(case.with_life(load_factor=1.03 * case.rating.application_factor), workers=1)
    assert found.verdict_shares["not met"] == 1 and found.tenth_percentile > 1000
    assert found.median == pytest.approx(found.nominal.life.hours, 0.1)
    assert "seat or the clutch is OVERLOADED" in views.run_view(found.nominal).verdict
    # The report has the standard's rating too, whose seat holds.
    ltca.save_results(found.nominal, tmp_path)
    page = (tmp_path / "report.html").read_text(encoding="utf-8")
    assert page.count("the worst bolt gets") == 1 and f"At {found.nominal.seats['wheel'].torque:,.0f} N·m, the" in page


def test_the_results_are_shown_and_kept(result, tmp_path):
    summary = ltca.run_summary(result)
    assert summary["start_ups"][0]["slip_time"] == pytest.approx(SLIP_TIME) and summary["start_ups"][0]["steps"] == [2]
    assert [load["start_up"] for load in summary["loads"]] == [None, 1]
    assert summary["seats"] == json.loads(views.rating_view(ltca.rate(result.case)).json())["seats"]
    assert summary["seats"]["wheel"]["bolts"]["slip_safety"] > 1 and summary["seats"]["wheel"]["key"] is None
    assert ltca.tables(result)["start_ups"][0]["heat"] == result.start_ups[0].heat
    ltca.save_results(result, tmp_path)
    again, page = ltca.load_results(tmp_path), (tmp_path / "report.html").read_text(encoding="utf-8")
    assert ltca.run_summary(again) == summary and again.case == result.case
    assert all(title in page for title in ("Start-ups", "Parallel keys", "8 × M10, grade 10.9", "Pins"))


@pytest.mark.parametrize("name", ["case.toml", "case.rexs", "case.rexsj"])
def test_a_case_that_is_written_and_read_counts_its_starts_once(started, tmp_path, name):
    rows = [{"torque": 100.0, "offset": -0.04}, {"torque": 300.0, "offset": -0.06}]
    again = case = changed(started, life={"required_hours": 5000.0}, displacement=rows)
    for _ in range(2):
        ltca.export(again, tmp_path / name)
        imported = None if name == "case.toml" else ltca.read_rexs(tmp_path / name)
        again = imported.case if imported else ltca.load_case(tmp_path / name)
    assert load_steps(again) == load_steps(case) and again.seat == case.seat
    if imported:
        assert not [text for text in imported.warnings + imported.ignored if "_time" in text or "start_up" in text]
        cases = read_model(tmp_path / name).load_cases
        hours = [own["operating_time"].value for each in cases for own in each.values() if "operating_time" in own]
        assert [*map(float, hours)] == pytest.approx([1000, 1e5 * SLIP_TIME / 3600 / 5])


def test_a_log_takes_the_starts_of_the_required_life(started, command, case_file, tmp_path):
    (tmp_path / "log.csv").write_text("time,torque,speed\n0,150,1450\n1,150,1450\n2,150,1450\n", encoding="utf-8")
    logged = changed(started, load=None, spectrum={"file": str(tmp_path / "log.csv")})
    with pytest.raises(ltca.InputError, match=r"start_up.count.*required_hours"):
        ltca.rate(logged)
    logged = changed(logged, life={"required_hours": 1000.0})
    ltca.export(logged, tmp_path / "whole.toml")
    for case in (logged, ltca.load_case(tmp_path / "whole.toml")):
        assert ltca.rate(case).life.hours == pytest.approx(ltca.rate(started).life.hours, 0.01)
    out = command("spectrum", "log.csv", "--case", case_file(logged), "--json")[1]
    assert "start_ups" in [each["code"] for each in json.loads(out)["findings"]]


def test_a_sweep_and_a_search_count_the_starts_and_a_rig_does_not(started, result, sound_result):
    lives = ltca.sweep(started, "start_up[1].count", [100_000, 1_000_000], workers=1).lives
    few, many = (1 / each.hours - 1 / sound_result.life.hours for each in lives.values())
    assert lives[1].hours == pytest.approx(result.life.hours) and many == pytest.approx(10 * few, 0.05)
    backward = changed(started, start_up=[START | {"clutch_torque": -260.0, "load_torque": -60.0}])
    case, (step,) = _with_own_loads(Trial(backward, "coast", {}))
    assert (step.torque, step.hours, case.life.required_hours) == pytest.approx((-260, 1e5 * SLIP_TIME / 3600, 1000))
    assert list(rig_contacts(started, [150.0], lambda _: None).steps) == [150]


def test_the_manual_s_example_holds():
    page = (ROOT / "docs/joints.md").read_text(encoding="utf-8")
    tables = tomllib.loads(page.split("```toml\n")[1].split("```")[0])
    rated = ltca.rate(changed(ltca.example(tables.pop("extends")), **tables))
    bolts, (start,) = rated.seats["wheel"].bolts, rated.start_ups
    stated = f"{bolts.size} ", f"{bolts.slip_safety:.2f}", f"{start.slip_time:.2f} s", f"{start.heat / 1000:.1f} kJ"
    assert not rated.life.joint_failures and [each for each in stated if each not in page] == []
