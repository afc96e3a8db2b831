"""`ltca design --torque`: the blank, and the search for the smallest size."""

import json
from math import gcd
from types import SimpleNamespace

import pytest

import ltca
from ltca.geometry.teeth import cut_teeth
from ltca.rating.hypoid_sizing import CUTTER_RADII
from ltca.studies.design.requirement.design_for import _blank, _rated_size, requirement_of
from ltca.studies.design.requirement.shape import Shape, hunting_pairs
from ltca.studies.design.requirement.sizes import SIZES, Bracket, diameter_of, smallest

DUTY = {"torque": 100.0, "ratio": 3.0, "speed": 1400.0, "hours": 10_000.0}


@pytest.mark.parametrize("ratio", [1.0, 1.5, 2.0, 3.0, 4.1, 7.5, 10.0])
def test_tooth_numbers_hunt(ratio):
    pairs = hunting_pairs(requirement_of(DUTY | {"ratio": ratio}), 1400.0)
    assert pairs and all(gcd(*pair) == 1 and pair[1] / pair[0] == pytest.approx(ratio, rel=0.045) for pair in pairs)


def test_the_blank_takes_a_spectrum_and_the_rated_size_is_the_least_that_passes(tmp_path):
    (tmp_path / "duty.csv").write_text("torque [Nm];speed [rpm];hours\n120;900;10\n60;1400;85\n-50;1400;5\n")
    options = {"ratio": 3.7, "hours": 2000.0, "spectrum": tmp_path / "duty.csv", "max_offset": 12.0}
    tables = {"lubricant": {"viscosity_40": 150.0}, "spectrum": {"kind": "table"}}
    shape, duty, about_files, _ = _blank(requirement_of(options | {"tables": tables}))
    size = _rated_size(shape, duty)
    case, smaller = (shape.case(duty, diameter_of(each)) for each in (size, size - 1))
    assert ltca.rate(case).met and not ltca.rate(smaller).met
    assert sorted(load.torque for load in case.load) == [-50, 60, 120] and case.life.required_hours == 2000
    assert about_files.read and case.lubricant.viscosity_40 == 150
    assert case.cutter.radius in CUTTER_RADII and 0 < case.pair.offset <= 12 and not cut_teeth(case).warnings


def test_the_standard_sizes_for_the_load_factor_too():
    ways = {}, {"application_factor": 2.0}, {"tables": {"life": {"load_factor": 2.0}}}
    plain, applied, loaded = (_rated_size(Shape((16, 45), 0.0), requirement_of(DUTY | each).duty) for each in ways)
    assert plain < applied == loaded


def test_the_options_become_the_loads():
    duty = requirement_of(DUTY | {"coast_torque": 40.0, "coast_share": 0.25, "application_factor": 1.5}).duty
    assert [(each["torque"], each["hours"]) for each in duty["load"]] == [(100, 7500), (-40, 2500)]
    assert duty["life"]["load_factor"] == duty["rating"]["application_factor"] == 1.5


def simulated_search(least, start, bias=1.0, floor=SIZES[0], doubt=False, failing=None):
    """A pair whose life doubles with each size, and suffices from `least` on. Its rough search is off by `bias`."""
    finished = []

    def draft(size):
        return SimpleNamespace(size=size, search=SimpleNamespace(roughly=lambda *_: bias * 10 ** ((least - size) / 80)))

    def finish(own):
        finished.append(own.size)
        if own.size == failing:
            raise ltca.InputError("the slots close")
        hours, met = 1200 * 2.0 ** (own.size - least), own.size >= least and not doubt
        life = SimpleNamespace(
            met=met, hours=hours, required_hours=1000, overloaded=False, surface_failures=(), surface_doubts=()
        )
        verdict = "met" if met else "not met" if own.size < least else "not established"
        scatter = SimpleNamespace(nominal=SimpleNamespace(life=life), verdict=verdict)
        return SimpleNamespace(size=own.size, met=met, verdict=verdict, least_hours=hours, scatter=scatter)

    return *smallest(draft, finish, start, Bracket(short=floor - 1)), finished


@pytest.mark.parametrize("start", [170, 178, 179, 180, 181, 183, 195])
@pytest.mark.parametrize("bias", [0.94, 1.0, 1.06])
def test_the_smallest_size_is_proven_by_the_one_below_it(start, bias):
    result, sizing, finished = simulated_search(180, start, bias)
    assert result.size == 180 and sizing.is_smallest and 179 in finished and len(set(finished)) == len(finished) <= 5


def test_the_search_ends_at_the_least_blank_and_where_size_does_not_help():
    result, sizing, finished = simulated_search(150, 183, floor=180)
    assert result.size == 180 and sizing.is_smallest and finished == [180]
    result, sizing, finished = simulated_search(180, 179, doubt=True)
    assert result.size == min(set(finished) - {179}) and not result.met
    assert not sizing.is_smallest and len(finished) <= 5


def test_a_size_without_a_result_proves_nothing():
    result, sizing, _ = simulated_search(179, 179, failing=179)
    assert result.size == 180 and not sizing.is_smallest and sizing.tried[0].error == "the slots close"


def test_a_requirement_becomes_a_pair_that_meets_it(command, tmp_path):
    """The offset sets the size here, so one design suffices."""
    (tmp_path / "more.toml").write_text('solver.resolution = "coarse"\ntolerances.samples = 32\n')
    options = "--torque 15 --ratio 4 --speed 1000 --hours 100 --offset 25 --coast-torque 8 --evaluations 10 --workers 1"
    code, out, err = command("design", *options.split(), "--tables", "more.toml", "-o", "out", "--json", "--check")
    assert code == 0, err
    summary, case = json.loads(out), ltca.load_case(tmp_path / "out/design.toml")
    assert summary["least_hours"] > 100 and summary["sizing"]["is_smallest"]
    assert summary["sizing"]["diameter"] == case.wheel.outer_pitch_diameter == summary["sizing"]["iso_diameter"]
    assert case.pair.offset == 25 and case.mounting.layout and case.machine.wheel and ltca.run(case).life.met


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"ratio": None}, "ratio"),
        ({"hours": None}, "needs its speed and its hours"),
        ({"torque": None}, "there is no load"),
        ({"torque": -5.0}, "torque"),
        ({"torque": 1e6, "ratio": 10.0}, "no wheel up to 2000 mm"),
        ({"spectrum": "a.csv"}, "torque and spectrum each give the loads"),
        ({"coast_share": 0.2}, "needs coast_torque"),
        ({"offset": 10.0, "max_offset": 20.0}, "Keep one"),
        ({"material": "cheese"}, "cheese"),
        ({"tables": {"tolerances": {"samples": 16}}}, "Give 29 or more"),
        ({"tables": {"seat": {"pinion": {"shaft_diameter": 8.0, "hub_strength": 300.0}}}}, "seat.pinion"),
        ({"ofset": 10.0}, "ofset"),
        ({"tables": {"wheel": {"face_width": 20.0}}}, "wheel.face_width is for the design to find"),
        ({"tables": {"life": {"required_hours": 5.0}}}, "life.required_hours is given by an option too"),
        ({"tables": {"lubricant": {"viscosity": 5.0}}}, "lubricant.viscosity"),
    ],
)
def test_a_faulty_requirement_names_its_place(changes, message):
    with pytest.raises(ltca.InputError, match=message):
        ltca.design_for(**DUTY | changes)
