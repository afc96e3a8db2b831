"""`ltca design CASE`: one short search, and what must hold for any result."""

import json
from dataclasses import replace

import numpy as np
import pytest

import ltca
from ltca.case.models import EaseOffs
from ltca.case.writing import case_text
from ltca.geometry import action
from ltca.geometry.as_cut import is_completed
from ltca.geometry.machine import machine_cuttings
from ltca.geometry.soundness import angle_changes
from ltca.geometry.teeth import cut_teeth
from ltca.loads.steps import load_steps
from ltca.studies.design.as_cut.assumptions import with_assumptions
from ltca.studies.design.as_cut.design import _broken_limits
from ltca.studies.design.as_cut.margins import can_be_meshed, margins_of, step_findings
from ltca.studies.design.as_cut.scatter import allowances, drawn_changes, probes
from ltca.studies.design.as_cut.trial import CutTrial
from ltca.studies.design.deviations import drawn_deviations, tolerance_limits
from ltca.studies.design.search.limits import BrokenLimit
from ltca.studies.life.judging.cutting import angle_findings
from ltca.studies.pair.prepare import elastic_teeth

# The quickest search that there is.
QUICK = {"solver.resolution": "coarse", "optimize.evaluations": 10, "tolerances.samples": 32}
LOAD = [{"torque": 160.0, "speed": 1450.0, "hours": 100.0}]


@pytest.fixture(scope="module")
def case():
    limits = {"machine_limits.method": "completing", "machine_limits.tilt": 5.0, "optimize.max_angle_change": 0.3}
    return ltca.with_values(ltca.example("spiral-14-39-industrial"), QUICK | limits | {"load": LOAD})


@pytest.fixture(scope="module")
def designed(case, tmp_path_factory):
    folder, told = tmp_path_factory.mktemp("design"), []
    return ltca.design(case, folder, told.append, workers=1), folder, told


def test_the_design_is_a_whole_case_that_can_be_cut(designed):
    result, _, told = designed
    case = result.case
    assert case.ease_off == case.wheel_ease_off == EaseOffs() and case.tolerances.given
    assert min(result.margins.values()) > -1e-3 and not result.faults
    for role in ("pinion", "wheel"):
        machine = getattr(case.machine, role)
        assert is_completed(machine, list(machine_cuttings(ltca.blank(case), role, machine).values()))
        assert abs(machine.concave.tilt) <= 5.0
    assert {"assumed_tolerances", "idle_side"} <= {each.code for each in result.findings}
    assert any("Final round 1" in text for text in told)


def test_a_step_between_the_two_cuts_of_a_slot_costs_a_margin(designed):
    case = ltca.with_values(designed[0].case, {"machine_limits.method": "five-cut"})
    deeper = case.machine.pinion.convex.sliding_base + 0.06 * ltca.blank(case).mean_normal_module
    thickness = ltca.blank(case).pinion.mean_normal_thickness
    changes = {"machine.pinion.convex.sliding_base": deeper, "machine.pinion.tooth_thickness": thickness}
    level, stepped = (margins_of(each, cut_teeth(each))[-22:-8] for each in (case, ltca.with_values(case, changes)))
    assert stepped.min() < -0.01 and (level - stepped).max() == pytest.approx(0.06, rel=0.2)
    notched = ltca.with_values(case, changes)
    assert can_be_meshed(case) and "notch" in next(step_findings(notched, cut_teeth(notched))).text


def test_the_angles_as_cut_stay_within_their_limit_and_a_change_is_told(designed):
    case = designed[0].case
    changes = angle_changes(cut_teeth(case))
    assert np.abs(changes).max() < 0.32 and not angle_findings(case, cut_teeth(case))
    # A blade's angle is that of the flank at the pitch point, so both change alike.
    turned = ltca.with_values(case, {"machine.wheel.convex.blade_angle": case.machine.wheel.convex.blade_angle + 1})
    assert (angle_changes(cut_teeth(turned)) - changes)[:, 0] == pytest.approx([1, 0], abs=0.1)
    assert angle_findings(turned, cut_teeth(turned))[0].code == "cut_angles"
    assert [(each.side, each.quantity) for each in _broken_limits(turned, elastic_teeth(turned))] == [
        ("drive", "angle_change")
    ]


def test_a_trial_couples_no_more_teeth_than_the_elasticity_that_it_borrows(designed, monkeypatch):
    case = designed[0].case
    shared = elastic_teeth(case)
    other = ltca.with_values(case, {"machine.wheel.convex.blade_angle": case.machine.wheel.convex.blade_angle + 0.01})
    before = CutTrial(other, ("drive",), {}, True).figures(shared)
    # As if the new settings had lengthened the contact past a whole pitch.
    own = action.nominal_roll
    monkeypatch.setattr(action, "nominal_roll", lambda t, side: own(t, side) if t is shared.teeth else (-4.0, 4.0))
    assert CutTrial(other, ("drive",), {}, True).figures(shared)["drive.strain"] == pytest.approx(
        before["drive.strain"]
    )


def test_the_idle_side_keeps_its_edges_free(designed):
    coasting = ltca.with_values(designed[0].case, {"load[1].torque": -40.0})
    assert ltca.run(coasting).loads[0].loaded_edges == ()


def test_the_command_resumes_and_reports_what_its_file_gives(designed, case, command, case_file):
    result, folder, _ = designed
    code, out, _ = command("design", case_file(case), "-o", folder, "--workers", 1, "--json", "--check")
    summary = json.loads(out)
    assert code == (not result.met) and summary["reused"] == summary["evaluations"] == result.evaluations
    assert (folder / "design.toml").read_text(encoding="utf-8") == case_text(result.case)
    assert "ease_off" not in summary["case"] and "[ease_off" not in case_text(result.case)
    again = ltca.tolerances(folder / "design.toml", workers=1)
    assert summary["tenth_percentile"] == pytest.approx(again.tenth_percentile, rel=1e-9)
    assert summary["least_hours"] == pytest.approx(again.tenth_percentile_interval[0], rel=1e-9)
    assert "tenth percentile" in (folder / "report.html").read_text(encoding="utf-8")
    assert "Radial" in (folder / "settings-sheet.html").read_text(encoding="utf-8")
    assert {"tolerances", "pressure"} <= set(ltca.figures(result)) and "findings" in ltca.tables(result)


def test_the_search_outlives_the_settings_that_it_starts_from(designed, case):
    start = ltca.settings(with_assumptions(case)[0], wheel=True).case
    assert designed[0].scatter.tenth_percentile > 1.5 * ltca.tolerances(start, workers=1).tenth_percentile


def test_no_shortcoming_leaves_the_verdict_met(designed):
    result = designed[0]
    life = replace(result.scatter.nominal.life, verdict="met", reasons=(), required_hours=100.0)
    shares = {"met": 1.0, "not met": 0.0, "not established": 0.0}
    scatter = replace(result.scatter, nominal=replace(result.scatter.nominal, life=life), verdict_shares=shares)
    good = replace(result, scatter=replace(scatter, hours=np.full(128, 200.0)))
    # With 8 of 128 pairs short, the percentile suffices, but the lower end of its interval does not.
    unsure = replace(good, scatter=replace(scatter, hours=np.repeat([90.0, 200.0], [8, 120])))
    noisy = replace(good, broken=(BrokenLimit("drive", "transmission_error", 30.0, 20.0),))
    unsound = replace(good, faults=("The tip reaches into the fillet.",))
    assert good.met and not good.reasons and unsure.scatter.tenth_percentile == 200
    assert [each.verdict for each in (unsure, noisy, unsound)] == ["not established", "not met", "not established"]
    assert "as low as 90" in unsure.reasons[0] and "30 µrad, against 20" in noisy.reasons[0] and unsound.reasons


def test_the_usual_tolerances_are_those_of_the_example_and_scale_with_the_module():
    example = ltca.example("hypoid-8-53-tolerances")
    assumed = with_assumptions(ltca.example("hypoid-8-53-service"))[0]
    assert assumed.tolerances.model_dump() == example.tolerances.model_dump() and assumed.mounting is None
    small = with_assumptions(ltca.with_values(ltca.example("spiral-14-39-industrial"), {"displacement": None}))[0]
    module = ltca.blank(small).mean_normal_module
    assert small.tolerances.length_slope == pytest.approx(10 * module / 5.8, abs=0.05)
    assert small.tolerances.pinion_axial == small.tolerances.offset == 0.03 and small.mounting.layout == "overhung"
    assert with_assumptions(example)[0] == example


def test_an_allowance_is_the_quantile_of_a_linear_figure():
    """Closed form: a limit is three sigmas, and 95 % of a normal sum lie below 1.645 of its sigma."""
    case = ltca.example("hypoid-8-53-tolerances")
    limits = tolerance_limits(case, load_steps(case))

    def figures(errors):
        return {"drive.strain": np.array([1 + 3 * errors.get("offset", 0) + errors.get("drive.profile_slope", 0) / 50])}

    changes = drawn_changes(case, limits, figures({}), [*map(figures, probes(limits))])
    found = allowances(figures({}), changes, lambda each: each["drive.strain"][0])
    assert found["drive.strain"] == pytest.approx(1.645 * np.hypot(3 * 0.03, 6 / 50) / 3, rel=0.05)
    checked = [figures(each)["drive.strain"][0] - 1 for each in drawn_deviations(case, limits, 128, 0)]
    assert not np.isin(np.round(checked, 9), changes["drive.strain"].round(9)).any()


@pytest.mark.parametrize(
    ("example", "options", "message"),
    [
        ("straight-10-14-differential", (), "cutter"),
        ("helical-20-30-eased", (), "cylindrical"),
        ("hypoid-8-53-service", ("--torque", 100), "--torque: is part of a requirement"),
        ("hypoid-8-53-service", ("--min-scuffing-safety", 2), "lubricant.temperature"),
        ("hypoid-8-53-service", ("--method", "lapping"), "machine_limits.method"),
    ],
)
def test_what_cannot_be_designed_is_refused_at_once(example, options, message, command, case_file, tmp_path):
    code, _, err = command("design", case_file(ltca.example(example)), "-o", "out", *options)
    assert code == 2 and message in err and not (tmp_path / "out/design.toml").exists()


def test_the_case_is_not_overwritten_by_its_design(command, case_file, case):
    code, _, err = command("design", case_file(case, "design.toml"), "-o", ".")
    assert code == 2 and "also an input" in err


def test_a_search_resumes_under_another_limit_only_from_trials_that_do_not_depend_on_it():
    case = ltca.example("hypoid-8-53-as-cut")
    changes = {}, {"optimize.max_transmission_error": 20.0}, {"optimize.max_angle_change": 0.2}
    same, quieter, held = (
        CutTrial(ltca.with_values(case, each), ("drive",), {}, True).description() for each in changes
    )
    assert same == quieter != held
