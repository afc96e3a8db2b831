"""Loaded edges in every result, and the advice that frees them."""

import csv
import io
import re

import numpy as np
import pytest
from PIL import Image

import ltca
from ltca.output.figures.drawing import sheet_png
from ltca.output.figures.maps import outline
from ltca.output.figures.surface_maps import run_sheets
from ltca.output.views.comparison import comparison_view
from ltca.output.views.run import run_view
from validation.pairs import changed, service

# Crowned, but without tip relief.
UNRELIEVED = ltca.case_from_dict(
    {
        "load": [{"torque": 450.0, "speed": 1500.0, "hours": 20_000.0}],
        "pair": {"profile_shift": 0.35, "mean_normal_backlash": 0.165},
        "cutter": {"radius": 95.3},
        "pinion": {"teeth": 14},
        "wheel": {"teeth": 43, "face_width": 37.0, "outer_pitch_diameter": 236.5, "spiral_angle": 35.0},
        "ease_off": {"drive": {"length_crowning": 55.0, "profile_crowning": 16.5}},
        "solver": {"resolution": "coarse"},
    }
)


def with_tip_reliefs(case, amount):
    for side in ("drive", "coast"):
        case = case.with_ease_off(side, {"wheel_tip_relief": amount, "pinion_tip_relief": amount})
    return case


def as_advised(result):
    case, (advice,) = result.case, [each.text for each in result.findings if each.code == "edge_limits_life"]
    for side, key, value in re.findall(r"ease_off\.(\w+)\.(\w+) = (\d+(?:\.\d+)?)", advice):
        case = case.with_ease_off(side, {key: float(value)})
    return case


@pytest.fixture(scope="module")
def unrelieved():
    return ltca.run(UNRELIEVED)


def test_a_life_that_only_its_edges_cut_short_is_not_established(unrelieved, found):
    life, ignored = unrelieved.life, ltca.run(UNRELIEVED.with_life(edges="ignored"))
    assert life.verdict == "not established" and life.hours < 1 and not life.overloaded
    assert "fails at once" in life.reasons[0] and "wheel_tip_relief" in life.reasons[0]
    assert ignored.life.met and ignored.life.hours == pytest.approx(life.hours_without_edges)
    assert found(ignored)["edges_ignored"].severity == "high"
    assert "pitting at loaded edges" in set(ignored.life.not_assessed) - set(life.not_assessed)


@pytest.mark.parametrize(
    "case",
    [
        UNRELIEVED,
        with_tip_reliefs(UNRELIEVED, 15.0),
        with_tip_reliefs(service("coarse"), 0.0),
        changed(
            service("coarse"), load=[{"torque": 1900.0, "speed": 400.0, "hours": 1.0, "displacement": {"offset": 1.5}}]
        ),
    ],
    ids=["no relief", "nearly enough relief", "a hypoid's two sides", "on the toe"],
)
def test_following_the_advice_lengthens_the_life(case):
    before = ltca.run(case)
    after = ltca.run(as_advised(before))
    assert after.life.hours > 1.5 * before.life.hours


def test_one_step_of_advice_frees_the_tips(unrelieved):
    assert not ltca.run(as_advised(unrelieved)).life.is_edge_limited


def test_the_edges_are_named_and_drawn(unrelieved, sound_result, tmp_path):
    def magenta(sheet):
        return (np.array(Image.open(io.BytesIO(sheet_png(sheet)))) == (0xE0, 0, 0xC8)).all(axis=2).sum()

    assert ltca.run_summary(unrelieved)["loads"][0]["loaded_edges"] == ["pinion_tip", "wheel_tip"]
    assert run_view(unrelieved).tables[0].rows[0][-1] == "pinion tip, wheel tip"
    for name in ("pressure", "damage"):
        assert magenta(run_sheets(unrelieved)[name]) > 1000 and magenta(run_sheets(sound_result)[name]) == 0
    ltca.export(unrelieved, tmp_path / "tiles.csv")
    rows = csv.DictReader((tmp_path / "tiles.csv").read_text().splitlines())
    assert max(float(row["edge pressure [MPa]"]) for row in rows) == pytest.approx(
        unrelieved.loads[0].contact.edge_pressure
    )


def test_an_outline_is_the_perimeter_of_its_tiles():
    tiles = np.zeros((4, 3), dtype=bool)
    tiles[1:, 2] = True
    segments = outline(tiles, np.stack(np.meshgrid(2.0 * np.arange(5), np.arange(4.0), indexing="ij"), axis=-1))
    assert np.abs(np.diff(segments, axis=1)).sum() == 2 * (6 + 1)
    assert (segments.min(axis=(0, 1)).tolist(), segments.max(axis=(0, 1)).tolist()) == ([2, 2], [8, 3])


def test_compare_ranks_by_the_life_with_edges(unrelieved):
    comparison = ltca.compare([UNRELIEVED, as_advised(unrelieved)], workers=1)
    first, second = (each.life for each in comparison.results)
    assert first.hours_without_edges > second.hours_without_edges
    assert comparison_view(comparison).verdict.startswith("Variant 2")


def test_a_rig_predicts_the_failure_at_the_edge(unrelieved, found, tmp_path):
    (tmp_path / "tests.csv").write_text("torque [Nm],speed [rpm],cycles,outcome\n450,1500,1e6,failure\n")
    result, median = (
        ltca.rig(UNRELIEVED, tmp_path / "tests.csv"),
        ltca.run(UNRELIEVED.with_life(failure_probability=0.5)),
    )
    (predicted,) = result.predictions
    assert (predicted.cycles, predicted.cycles_without_edges) == pytest.approx(
        (90_000 * median.life.hours, 90_000 * median.life.hours_without_edges)
    )
    assert predicted.edge == unrelieved.life.limiting_edge is not None and abs(predicted.position[1]) > 0.5
    assert found(result)["edge_limits_life"].severity == "high"


def with_stall(case, torque):
    steps = [{"torque": 200.0, "speed": 1500.0, "hours": 1000.0}, {"torque": torque, "speed": 0.0, "hours": 1.0}]
    return changed(case, load=steps)


def test_an_edge_over_the_static_limit_is_never_met_even_at_a_standstill(found):
    case = with_stall(with_tip_reliefs(UNRELIEVED, 20.0), 1000.0)
    result = ltca.run(case)
    assert result.life.hours > 1e5 and not result.life.overloaded and result.life.verdict == "not established"
    assert found(result)["edge_overload"].severity == "high" and ltca.run(case.with_life(edges="ignored")).life.met


def test_a_stall_does_not_size_the_relief_that_the_life_needs():
    light, heavy = (as_advised(ltca.run(with_stall(UNRELIEVED, torque))) for torque in (1.0, 1400.0))
    assert light.ease_off == heavy.ease_off


@pytest.mark.parametrize(("shift", "advice"), [(0.3, "lower"), (-0.3, "raise")])
def test_the_advice_for_an_undercut_helps_on_either_member(shift, advice):
    def result(profile_shift):
        angles = {"pressure_angle_drive": 18.0, "pressure_angle_coast": 18.0, "profile_shift": profile_shift}
        case = changed(
            with_tip_reliefs(ltca.example("straight-10-14-differential"), 17.0),
            pair=angles,
            pinion={"teeth": 12},
            wheel={"teeth": 12},
            load=[{"torque": 90.0, "speed": 15.0, "hours": 20.0}],
        )
        return ltca.run(case.at_resolution("coarse"))

    before = result(shift)
    assert f"{advice} pair.profile_shift" in " ".join(before.warnings)
    assert result(0.0).life.hours > 10 * before.life.hours


def test_a_pair_that_a_machine_cuts_is_sent_to_the_search_for_settings():
    case = ltca.example("spiral-17-47-machine").at_resolution("coarse")
    load = {"torque": case.load[0].torque, "speed": 1000.0, "hours": 100.0, "displacement": {"pinion_axial": 0.6}}
    findings = ltca.run(ltca.with_values(case, {"load": [load]})).findings
    (text,) = (each.text for each in findings if each.code == "edge_limits_life")
    assert "`ltca design`" in text and "ease_off" not in text
