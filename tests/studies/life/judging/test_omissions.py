"""Nothing that a case states is left out without a word, and a log's length is no requirement."""

import json
import re

import pytest

import ltca
from ltca.studies.life.judging.omissions import unused_input_findings
from ltca.support.findings import SEVERITIES
from validation.pairs import changed, mitre


@pytest.mark.parametrize(
    ("tables", "code"),
    [
        ({"wheel": {"pitch_deviation": 9.0}}, "pitch_deviation"),
        ({"tolerances": {"twist": 5.0}}, "tolerances"),
        ({"rating": {"factors": {"wheel": {"Z_R": 0.8}}}}, "rating_factors"),
    ],
)
def test_a_key_that_the_life_leaves_out_is_named(tables, code):
    assert unused_input_findings(mitre()) == []
    assert [each.code for each in unused_input_findings(changed(mitre(), **tables))] == [code]


def test_these_give_a_finding_only_and_the_gravest_comes_first(sound, found):
    case = changed(sound, displacement=None, tolerances={"twist": 5.0}, rating={"minimum_flank_safety": 3.0})
    result = ltca.run(case)
    assert result.life.met and {"pitch_deviation", "tolerances", "rigid_mounting"} <= set(found(result))
    assert "NOT reached" in found(result)["minimum_safety"].text
    summary = ltca.run_summary(ltca.run(changed(case, load=[{"torque": 1500.0, "speed": 1.0, "hours": 1.0}])))
    ranks = [SEVERITIES.index(each["severity"]) for each in summary["findings"]]
    assert summary["findings"][0]["code"] == "overload" and ranks == sorted(ranks) and ranks[-1] > 0
    assert summary["warnings"] == [each["text"] for each in summary["findings"]]


@pytest.mark.parametrize("job", [ltca.run, ltca.rate])
def test_both_signs_without_reversals_state_the_life_of_an_idler(sound, found, job):
    """Closed form: an alternating cycle does the damage of a pulsating one at its stress over 0.7."""
    loads = [{"torque": torque, "speed": 1000.0, "hours": 1000.0} for torque in (250.0, -250.0)]
    case = changed(
        sound, load=loads, life={"rule": "elementary"}, ease_off={"coast": sound.ease_off.drive.model_dump()}
    )
    result = job(case)
    root, slope = result.life.modes["pinion_root"].hours, ltca.rate(case).loads[0].pinion.root_curve.slope
    assert root < result.life.modes["wheel_root"].hours
    told = re.search(r"it would be ([\d,.]+) h", found(result)["no_reversals"].text)[1]
    assert float(told.replace(",", "")) == pytest.approx(root * 0.7**slope, rel=0.01)
    assert "no_reversals" not in found(job(changed(case, load=[loads[0] | {"reversals": 5.0}, loads[1]])))
    assert "no_reversals" not in found(job(changed(case, load=loads[:1])))


def test_ignored_edges_are_said_in_every_result(sound, command, case_file, tmp_path):
    path = case_file(changed(sound, life={"edges": "ignored"}, tolerances={"offset": 0.002, "samples": 10}))
    (tmp_path / "log.csv").write_text("time [s],torque [Nm],speed [rpm]\n0,150,1000\n1,150,1000\n2,150,1000\n")
    (tmp_path / "tests.csv").write_text("torque [Nm],speed [rpm],cycles,outcome\n150,1000,1e6,failure\n")
    for words in (
        ["run", path],
        ["compare", path],
        ["tolerances", path, "--workers", 1],
        ["spectrum", "log.csv", "--case", path],
    ):
        assert "edges IGNORED" in command(*words)[1], words
    for words in (["run", path], ["rig", path, "tests.csv"], ["rate", path, "--cross-check"]):
        assert "edges_ignored" in [each["code"] for each in json.loads(command(*words, "--json")[1])["findings"]], words


@pytest.fixture
def logged(sound, tmp_path):
    log = tmp_path / "log.csv"
    log.write_text("time [s],torque [Nm],speed [rpm]\n" + "".join(f"{t},150,1450\n" for t in range(301)))
    return changed(sound, load=None, spectrum={"file": str(log)})


def test_a_log_has_no_verdict_also_once_it_is_written_out(logged, sound_result, found, tmp_path):
    result = ltca.run(logged)
    assert (result.life.verdict, result.life.met) == (None, False) and "no_requirement" in found(result)
    assert result.life.hours == pytest.approx(sound_result.life.hours)
    ltca.save_results(result, tmp_path / "out", report=False)
    stored = ltca.load_results(tmp_path / "out")
    ltca.export(logged, tmp_path / "whole.toml")
    ltca.export(logged, tmp_path / "whole.rexs")
    assert stored.life.verdict is None
    for case in (stored.case, ltca.load_case(tmp_path / "whole.toml"), ltca.read_rexs(tmp_path / "whole.rexs").case):
        assert case.spectrum is None and ltca.run(case).life.verdict is None and ltca.rate(case).verdict is None
    (tmp_path / "own.toml").write_text('extends = "whole.toml"\nload = [{ torque = 150, speed = 1450, hours = 9 }]')
    assert ltca.run(ltca.load_case(tmp_path / "own.toml")).life.met


def test_hours_or_a_table_of_steps_are_a_requirement(logged, tmp_path):
    (tmp_path / "steps.csv").write_text("torque [Nm],speed [rpm],hours\n150,1450,7\n100,1450,2\n")
    for tables, hours in (
        ({"life": {"required_hours": 50.0}}, 50),
        ({"spectrum": {"hours": 60.0}}, 60),
        ({"spectrum": {"file": str(tmp_path / "steps.csv")}, "life": {"from_log": True}}, 9),
    ):
        life = ltca.run(changed(logged, **tables)).life
        assert (life.verdict, life.required_hours) == ("met", pytest.approx(hours))


def test_the_spectrum_command_takes_no_requirement_from_a_log(logged, sound, command, case_file):
    def verdict(case, *more):
        summary = json.loads(command("spectrum", "log.csv", "--case", case_file(case), "--json", *more)[1])
        return summary["lives"]["revolutions"]["verdict"]

    assert (verdict(sound), verdict(sound, "--hours", 5), verdict(sound, "--torque-factor", 10)) == (
        None,
        "met",
        "not met",
    )
    assert verdict(sound.with_life(required_hours=5.0)) == verdict(changed(logged, spectrum={"hours": 5.0})) == "met"
    code, out, _ = command("run", case_file(logged), "--check", "--no-report")
    assert code == 1 and "no verdict" in out and "are met" not in out


def test_a_rating_has_one_verdict(sound, command, case_file):
    """The safeties are for a damage of 1, so with a lower allowable sum they pass while the life falls short."""
    rated = ltca.rate(sound)
    damage = rated.life.modes["pinion_flank"].damage
    assert rated.verdict == "met" and min(rated.least_safeties) > 1
    for tables, reason in (
        ({"life": {"allowable_flank_damage": 0.99 * damage}}, "990 h, and 1,000 h are required"),
        ({"rating": {"minimum_flank_safety": 1.001 * rated.least_safeties[0]}}, "minimum_flank_safety"),
        ({"rating": {"minimum_root_safety": 1.001 * rated.least_safeties[1]}}, "minimum_root_safety"),
        ({"seat": {"pinion": {"shaft_diameter": 11.0, "hub_strength": 50.0}}}, "seat.pinion"),
    ):
        code, out, _ = command("rate", case_file(changed(sound, **tables)), "--json", "--check")
        summary = json.loads(out)
        assert (code, summary["verdict"], summary["met"], summary["life"]["met"]) == (1, "not met", False, False)
        assert len(summary["reasons"]) == 1 and reason in summary["reasons"][0]


def test_a_cylindrical_rating_goes_by_its_life_too():
    case = changed(
        ltca.example("helical-20-30-test-gear"), life=None, load=[{"torque": 50.0, "speed": 1000.0, "hours": 1.0}]
    )
    rated = ltca.rate(case)
    short = ltca.rate(case.with_life(allowable_root_damage=0.99 * rated.life.modes["pinion_root"].damage))
    assert (rated.verdict, short.verdict) == ("met", "not met") and short.least_safeties == rated.least_safeties


def test_each_method_says_when_the_other_disagrees(sound, found):
    assert "no_loaded_contact" in found(ltca.rate(sound))
    assert "verdicts_differ" not in found(ltca.rate(sound, cross_check=True))
    pointed = ltca.rate(
        sound.with_ease_off("drive", {"length_crowning": 400.0, "profile_crowning": 200.0}), cross_check=True
    )
    assert (pointed.verdict, pointed.run.life.verdict) == ("met", "not met")
    assert (pointed.findings[0].severity, pointed.findings[0].code) == ("high", "verdicts_differ")
    result = ltca.run(changed(sound, rating={"mounting_factor": 4.0}))
    assert result.life.met and "`ltca rate` disagrees" in found(result)["verdicts_differ"].text
