import json

import numpy as np
import pytest

import ltca
from ltca.loads.classing import equivalent_torque
from validation.evidence import REFERENCE_DATA
from validation.pairs import changed


@pytest.fixture
def table(tmp_path):
    def write(heading, *columns, name="log.csv"):
        rows = (",".join(map(str, row)) for row in zip(*np.broadcast_arrays(*columns), strict=True))
        (tmp_path / name).write_text("\n".join([heading, *rows]).strip())
        return tmp_path / name

    return write


HEADING = "time [s],torque [Nm],speed [rpm]"


def test_revolutions_count_in_either_direction_and_by_side(table):
    found = ltca.spectrum(table(HEADING, [0, 10, 10, 30], [100, 100, -50, -50], [60, 60, -120, -120]))
    assert [(s.torque, s.speed, s.cycles, s.reversals) for s in found.steps] == [
        pytest.approx((100, 60, 10, 1)),
        pytest.approx((-50, 120, 40, 0)),
    ]


def test_a_speed_that_is_logged_for_half_the_time(table):
    time = np.arange(21)
    found = ltca.spectrum(table(HEADING, time, 100, np.where(time < 10, "", "60")))
    assert found.revolutions == pytest.approx(10)
    assert (
        "The speed is missing in line 2, line 3, line 4 and 7 more. In all, 10 s are not counted." in found.warnings[0]
    )


def test_a_gap_is_named_and_not_counted_unless_bridged(table):
    path = table(HEADING, [0, 1, 2, 3, 103, 104], 100, 60)
    assert (
        ltca.spectrum(path).revolutions == pytest.approx(4) and "gap before line 6" in ltca.spectrum(path).warnings[0]
    )
    assert ltca.spectrum(path, longest_gap=200).revolutions == pytest.approx(104)


def test_ratio_tyre_window_weights_and_target(table):
    path = table("t [s],M [Nm],v [km/h]", np.arange(11), 4000, 36)
    (step,) = ltca.spectrum(path, ratio=4, tyre_radius=500, start=2, end=8).steps
    assert (step.torque, step.cycles) == pytest.approx((1000, 4 * 60 / np.pi))
    paths = {
        str(table("torque", [torque] * 3, name=f"{torque}.csv")): weight for torque, weight in ((200, 1), (100, 3))
    }
    found = ltca.spectrum(paths, sample_rate=10, constant_speed=50, hours=1000)
    assert [(step.torque, step.hours) for step in found.steps] == [pytest.approx((200, 250)), pytest.approx((100, 750))]


def test_a_peak_that_a_class_hides_keeps_a_step(table):
    steps = ltca.spectrum(table(HEADING, np.arange(99), [1000] * 50 + [1030] + [1000] * 48, 60)).steps
    assert (steps[0].torque, steps[0].hours) == (1030, 0)


@pytest.mark.parametrize(
    ("signal", "options", "expected"),
    [
        ([0, 3, 0, 6, 0], {"class_width": 3}, [1, 1]),
        ([0, 2.1, 0], {"classes": 7}, [0] * 6 + [1]),
        ([0, 2.1, 0], {"class_width": 0.3}, [0] * 6 + [1]),
    ],
)
def test_a_range_class_holds_its_upper_border(table, signal, options, expected):
    assert (
        ltca.spectrum(table("", signal), method="rainflow", **options).rainflow.range_mean.sum(axis=1).tolist()
        == expected
    )


@pytest.mark.parametrize("signal", [[], [1], [3, 3, 3]])
def test_no_cycles(table, signal):
    found = ltca.spectrum(table("torque", signal), method="rainflow")
    assert (
        found.rainflow.total == 0 and found.revolutions is None and "no life without revolutions" in found.warnings[-1]
    )


def test_rainflow_names_the_row_of_a_missing_value(table):
    found = ltca.spectrum(table("", [0, 5, "NaN", 1, 4, 0]), method="rainflow")
    assert sorted(found.rainflow.cycles.tolist()) == [[3, 2.5, 1], [5, 2.5, 0.5], [5, 2.5, 0.5]]
    assert any("torque is missing in line 3" in text for text in found.warnings)


def test_rainflow_shares_the_revolutions_among_its_peaks(table):
    found = ltca.spectrum(
        table("torque", [-50, 200, 20, 100, -50]), method="rainflow", revolutions=400, constant_speed=60
    )
    expected = [(200, 100, 1), (100, 200, 0), (-50, 100, 1)]
    assert [(s.torque, s.cycles, s.reversals) for s in found.steps] == [pytest.approx(each) for each in expected]
    assert "shared evenly" in found.warnings[-1]
    constant = ltca.spectrum(table(HEADING, [0, 60], 500, 100), method="rainflow")
    assert (
        [(s.torque, s.cycles) for s in constant.steps]
        == [(s.torque, s.cycles) for s in constant.by_revolutions]
        == [(500, 100)]
    )


# 50 s at 1900 N·m, which rainflow counts as half a cycle; then 50 s of quick swings between 200 and 400 N·m.
DWELL_TIME, DWELL = [*range(51), *range(50, 101)], [1900] * 51 + [200, 400] * 25 + [200]


def revolutions_by_torque(found):
    return {round(step.torque): step.cycles for step in found.steps if step.cycles}


@pytest.mark.parametrize(
    ("columns", "options", "total", "assumed"),
    [
        ("time torque speed", {}, 1000, None),
        ("time torque speed", {"revolutions": 1e6}, 1e6, None),
        ("time torque", {"constant_speed": 1200}, 2000, None),
        ("time torque", {"revolutions": 3000}, 3000, "steady 1800 1/min"),
        ("time torque empty", {"revolutions": 3000}, 3000, "steady 1800 1/min"),
        ("torque speed", {"hours": 1}, 36_000, "evenly spaced"),
        ("torque speed", {"revolutions": 500}, 500, "evenly spaced"),
    ],
)
def test_rainflow_gives_a_dwell_its_revolutions(table, columns, options, total, assumed):
    values = {"time": DWELL_TIME, "torque": DWELL, "speed": 600, "empty": ""}
    headings = dict(zip(values, [*HEADING.split(","), "speed [rpm]"], strict=True))
    path = table(",".join(headings[name] for name in columns.split()), *(values[name] for name in columns.split()))
    found = ltca.spectrum(path, method="rainflow", **options)
    assert revolutions_by_torque(found) == pytest.approx({1900: total / 2, 400: total / 4, 200: total / 4}, rel=0.011)
    assert found.revolutions == pytest.approx(total) and found.rainflow.total == 25.5
    assert assumed in found.warnings[-1] if assumed else not found.warnings


def test_rainflow_weighs_each_torque_by_its_own_speed(table):
    path = table(HEADING, [0, 10, 10, 20], [900, 900, 100, 100], [1800, 1800, 60, 60])
    assert revolutions_by_torque(ltca.spectrum(path, method="rainflow")) == pytest.approx({900: 300, 100: 10})


def test_a_speed_without_any_length_gives_no_life(table):
    assert not ltca.spectrum(table("torque [Nm],speed [rpm]", DWELL, 600), method="rainflow").steps


@pytest.mark.parametrize("is_timed", [True, False])
def test_a_file_without_a_speed_takes_the_mean_of_the_others(table, is_timed):
    logged = table(HEADING, [0, 10, 10, 20], [900, 900, 100, 100], [180, 180, 60, 60], name="a.csv")
    bare = table("time [s],torque [Nm]", [0, 10, 20], 500) if is_timed else table("torque [Nm]", [500] * 3)
    files = {str(logged): 1, str(bare): 3}
    found = ltca.spectrum(files, method="rainflow", revolutions=1600)
    # 30 and 10 revolutions, and three times 20 s at 120 1/min; all stretched tenfold.
    assert revolutions_by_torque(found) == pytest.approx({900: 300, 500: 1200, 100: 100})
    assert "steady 120 1/min" in found.warnings[-1]
    unknown = ltca.spectrum(files, method="rainflow")
    assert not unknown.steps and f"There is no speed in {bare}." in unknown.warnings


@pytest.mark.parametrize(
    ("signal", "options", "expected"),
    [
        ([-100, 900], {}, {900: 0.5, -100: 0.5}),
        ([-100, 900], {"residue": "repeated"}, {900: 1, -100: 1}),
        ([-100, 900, -100, 500, -100], {"revolutions": 20}, {900: 5, 500: 5, -100: 10}),
        ([900, -2, 900, -2, 900], {}, {}),
    ],
)
def test_rainflow_counts_each_reversal_once_and_no_noise(table, signal, options, expected):
    found = ltca.spectrum(table(HEADING, np.arange(len(signal)), signal, 60), method="rainflow", **options)
    assert {round(step.torque): step.reversals for step in found.steps if step.reversals} == pytest.approx(expected)


def test_both_methods_find_as_many_reversals(table):
    torque = np.random.default_rng(1).normal(100, 300, 500).round()
    found = ltca.spectrum(table(HEADING, np.arange(500), torque, 60), method="rainflow")
    changes = np.count_nonzero(np.diff(torque[np.abs(torque) > 0.01 * np.abs(torque).max()] > 0))
    assert [sum(step.reversals for step in steps) for steps in (found.steps, found.by_revolutions)] == [changes] * 2


@pytest.mark.parametrize(
    ("heading", "amounts"),
    [
        ("hours", [30, 10]),
        ("Zeit [h]", [30, 10]),
        ("Dauer [min]", [1800, 600]),
        ("Anteil [%]", [75, 25]),
        ("Lastwechsel [10^6]", [1.8, 0.3]),
    ],
)
def test_a_ready_made_table(table, heading, amounts):
    found = ltca.spectrum(
        table(f"Drehmoment [kNm],Drehzahl,{heading}", [1.5, -0.5], [1000, 500], amounts),
        **({"hours": 40} if "%" in heading else {}),
    )
    assert [(s.torque, s.speed, s.hours) for s in found.steps] == [
        pytest.approx((1500, 1000, 30)),
        pytest.approx((-500, 500, 10)),
    ]


def test_times_that_may_be_durations_are_refused(table):
    path = table("torque,speed,time [h]", [900, 500], 1000, [10, 300])
    with pytest.raises(ltca.InputError, match="--kind"):
        ltca.spectrum(path)
    assert ltca.spectrum(path, kind="table").hours == 310


def test_ready_made_rainflow_counts_in_every_form(table):
    forms = [
        table("range,mean,count", [100, 300], [50, 150], [3, 1], name="a.csv"),
        table("Amplitude [Nm],Mittelwert [Nm],Anzahl", [50, 150], [50, 150], [3, 1], name="b.csv"),
        table("from,to,cycles", [0, 300], [100, 0], [3, 1], name="c.csv"),
        table("Title\nmean/range [kNm],0.1,0.3", [0.05, 0.15], [3, ""], [0, 1], name="d.csv"),
        table("from \\ to,0,100", [0, 300], [0, 1], [3, 0], name="e.csv"),
        table("from/to,0,100,Sum", [0, 300, "Sum"], [0, 1, 1], [3, 0, 3], [3, 1, 4], name="f.csv"),
    ]
    for path in forms:
        steps = ltca.spectrum(path, constant_speed=100, hours=4).steps
        assert [(s.torque, s.hours) for s in steps] == [pytest.approx((300, 1)), pytest.approx((100, 3))], path


@pytest.mark.parametrize("name", ["turbine-shutdown.out", "turbine-start.out", "turbine-start.outb"])
def test_the_turbine_histories(name):
    folder = REFERENCE_DATA / "histories"
    if not folder.is_dir():
        pytest.skip("the reference data is not beside the project")
    theirs = json.loads((folder / "reference-counts.json").read_text())[name]
    found = ltca.spectrum(folder / name, method="rainflow", torque=theirs["channels"][0].split()[0], speed="RotSpeed")
    ranges, _, counts = found.rainflow.cycles.T / [[1000], [1000], [1]]
    ours = (
        counts.sum(),
        ranges.max(),
        counts @ ranges**5,
        found.revolutions,
        equivalent_torque(found.by_revolutions) / 1000,
    )
    assert ours == pytest.approx(
        [theirs[key] for key in ("cycles", "max_range", "sum_n_range5", "revolutions", "Teq_6.61")], rel=1e-6
    )


def test_from_a_history_to_a_life_by_every_way(command, case_file, service, table, tmp_path):
    time = np.arange(200) / 10
    table(HEADING, time, np.round(500 + 900 * np.sin(time), -2), 900)
    bare = changed(service, load=None, displacement=[{"torque": 1400.0, "offset": -0.2}])
    options = ("--case", case_file(bare), "-o", "steps.csv", "--figures", "figures", "--method", "rainflow", "--json")
    code, out, _ = command("spectrum", "log.csv", *options)
    lives = json.loads(out)["lives"]
    assert code == 0 and lives["rainflow"]["hours"] == pytest.approx(lives["revolutions"]["hours"])
    assert {path.stem for path in (tmp_path / "figures").iterdir()} == {
        "history",
        "rainflow",
        "cumulative",
        "damage",
        "range-mean",
        "from-to",
        "report",
    }
    for file, method in (("log.csv", "revolutions"), ("steps.csv", "rainflow")):
        result = ltca.run(ltca.load_case(case_file(changed(bare, spectrum={"file": file}))))
        assert result.life.hours == pytest.approx(lives[method]["hours"], rel=1e-6)
    assert "Totals" in command("spectrum", "figures/range-mean.csv", "--hours", "5", "--constant-speed", "900")[1]
    assert command("spectrum", "log.csv", "-o", "log.csv")[0] == 2
