"""What makes ltca pleasant in a notebook. The first tests go over all public names, so they cover new ones too."""

import inspect
import pickle
import re
from dataclasses import is_dataclass, replace
from math import inf
from os import PathLike
from typing import get_args, get_origin, get_type_hints

import numpy as np
import pandas as pd
import pytest
from matplotlib.figure import Figure

import ltca
from ltca.case.examples import example_file, example_files
from ltca.output.notebook.viewing import view_of
from ltca.support.shown import Shown
from validation.evidence import ROOT

FUNCTIONS = {name: each for name in ltca.__all__ if inspect.isfunction(each := getattr(ltca, name))}


def types_in(hint):
    inner = (types_in(each) for each in get_args(hint) if not isinstance(each, list))
    return {get_origin(hint) or hint}.union(*inner)


TAKING_CASES = [
    (name, key)
    for name, function in FUNCTIONS.items()
    for key, hint in get_type_hints(function).items()
    if key != "return" and ltca.Case in types_in(hint)
]
RESULTS = {
    kind for each in FUNCTIONS.values() for kind in types_in(get_type_hints(each)["return"]) if is_dataclass(kind)
}


@pytest.mark.parametrize(("name", "key"), TAKING_CASES)
def test_a_function_takes_a_path_where_it_takes_a_case(name, key, tmp_path, monkeypatch):
    function = FUNCTIONS[name]
    assert PathLike in types_in(get_type_hints(function)[key]), "take a CaseSource, and begin with as_case"
    monkeypatch.chdir(tmp_path)
    (tmp_path / "a.toml").write_text("[pair]\nofset = 1.0")
    needed = [each.name for each in inspect.signature(function).parameters.values() if each.default is each.empty]
    others = {each: {} if each == "values" else "b.csv" for each in needed if each != "options"}
    for path in ("a.toml", tmp_path / "a.toml"):
        with pytest.raises(ltca.InputError, match=r"a\.toml: pair\.ofset: unknown key"):
            if name == "compare":
                raise function([path]).variants[0].error
            function(**others | {key: path})


@pytest.mark.parametrize("kind", sorted(RESULTS, key=str), ids=lambda kind: kind.__name__)
def test_every_kind_of_result_has_a_view_to_show(kind):
    assert kind.__repr__ is Shown.__repr__, "derive it from Shown"
    assert view_of.dispatch(kind) is not view_of.dispatch(object), "list its view in ltca/output/views/__init__.pyi"


def test_the_search_for_names_finds_the_known_ones():
    assert {("run", "case"), ("fit", "case"), ("export", "source"), ("compare", "cases")} < set(TAKING_CASES)
    assert {ltca.RunResult, ltca.CylindricalRating, ltca.Blank} < RESULTS


def test_what_is_no_case_is_named(service, case_file):
    with pytest.raises(ltca.InputError, match="case_from_dict"):
        ltca.run({"pair": {}})
    with pytest.raises(ltca.InputError, match="Give a list"):
        ltca.compare("a.toml")
    with pytest.raises(ltca.InputError, match="would be lost"):
        ltca.export(case_file(service), case_file(service))
    with pytest.raises(ltca.InputError, match="is a Case"):
        ltca.tables(service)


@pytest.fixture(scope="module")
def results(service, service_result, tmp_path_factory):
    folder, plastic = tmp_path_factory.mktemp("results"), example_file("plastic-20-50-spur")
    (folder / "log.csv").write_text("time,torque,speed\n0,0,400\n1,900,400\n2,900,400\n3,0,400\n")
    ltca.export(service, folder / "a.rexsj")
    short = ltca.with_values(service, {"load": [service.load[0]]})
    swept = ltca.sweep(short, "ease_off.drive.twist", [5, "much"], workers=1)
    tests = example_file("hypoid-8-53-rig").with_name("hypoid-8-53-rig-simulated-pulsator.csv")
    return [
        *(service_result, service_result.life, service_result.loads[0], service_result.damage["pinion_flank"]),
        *(each(short) for each in (ltca.blank, ltca.dimension_sheet, ltca.tca, ltca.rate)),
        *(each(plastic) for each in (ltca.cylindrical_pair, ltca.rate)),
        *(swept, *swept.variants, replace(swept.variants[0], result=None), ltca.compare([folder / "absent.toml"])),
        *(ltca.spectrum(folder / "log.csv", method="rainflow"), ltca.fit(tests), ltca.size(100, 3)),
        *(ltca.read_rexs(folder / "a.rexsj"), ltca.cache_usage()),
    ]


def test_a_result_prints_as_a_few_lines_and_shows_itself_as_html(results):
    for result in results:
        first, second, *rest = str(result).splitlines()
        assert first.startswith(type(result).__name__) and len(rest) <= 2 and len(repr(result)) < 1000
        assert second.strip()[:12] in result._repr_html_()
        assert all(len(pd.DataFrame(rows)) == len(rows) for rows in ltca.tables(result).values())


def test_the_few_lines_keep_the_verdict_and_the_gravest_warning(service_result):
    life = replace(service_result.life, overloaded=True, verdict="not met", reasons=("It <b>breaks</b>.",))
    case = ltca.with_values(service_result.case, {"name": "<script>\x1b[2J"})
    result = pickle.loads(pickle.dumps(replace(service_result, case=case, life=life)))
    text, html = repr(result), result._repr_html_()
    assert "NOT met" in text and "It <b>breaks" in text and result.findings[0].text[:40] in text and "\x1b" not in text
    assert "NOT met" in html and "&lt;script&gt;" in html and not re.search("<script|<b>", html)


def test_tables_hold_unrounded_numbers(service_result):
    steps = pd.DataFrame(ltca.tables(service_result)["loads"])
    assert list(steps.step) == [1, 2, 3, 4, 5, 6] and list(steps.torque) == [1900, 1600, 1300, 950, 650, -800]
    assert list(steps.peak_pressure) == [each.contact.peak_pressure for each in service_result.loads]
    assert steps["peak_position.xi"][0] == service_result.loads[0].contact.peak_position[0]
    with pytest.raises(KeyError, match=r"life\.modes"):
        ltca.tables(service_result)["steps"]


def test_an_unlimited_life_is_infinite_in_a_table_and_null_in_json(service_result):
    result = replace(service_result, life=replace(service_result.life, hours=inf))
    assert ltca.tables(result)["life"][0]["hours"] == inf
    assert ltca.run_summary(result)["life"]["hours"] is None


def test_a_sweeps_table_has_a_row_for_a_variant_that_failed(results):
    swept = next(each for each in results if isinstance(each, ltca.Comparison))
    good, bad = ltca.tables(swept)["variants"]
    assert (good["value"], good["hours"], good["error"]) == (5, swept.results[0].life.hours, None)
    assert "hours" not in bad and "twist" in bad["error"]


def test_a_figure_is_a_matplotlib_object_that_shows_itself(results, service_result):
    names = {name for result in results for name in ltca.figures(result)}
    assert {"pressure", "blanks", "woehler", "sweep", "transmission-error"} < names
    figures = ltca.figures(service_result)
    figure = figures["pressure"]
    assert isinstance(figure, Figure) and figure is figures["pressure"] and "pressure" in repr(figures)
    before = figure._repr_png_()
    figure.text(0.5, 0.5, "Draft")
    assert before.startswith(b"\x89PNG") and figure._repr_png_() != before


def test_a_change_touches_nothing_else(service):
    assert [name for name in example_files() if ltca.with_values(example_file(name), {}) != ltca.example(name)] == []
    changed = ltca.with_values(service, {"load[2].torque": np.float32(10), "wheel.face_width": "2.5 in"})
    assert (changed.load[1].torque, changed.wheel.face_width) == (10, 63.5)
    assert ltca.with_values(changed, {"load[2].torque": 1600, "wheel.face_width": 70}) == service


def test_none_takes_a_key_or_an_entry_out(service):
    changed = ltca.with_values(service, {"ease_off.drive.length_crowning": None, "load[1]": None})
    assert changed.ease_off.drive.length_crowning == 0 and changed.load == service.load[1:]
    assert ltca.with_values(service, {"wheel_ease_off.drive.twist": None}) == service


def test_a_value_takes_the_place_of_its_other_spellings(service, case_file):
    assert ltca.blank(ltca.with_values(service, {"cutter.diameter": 280})).cutter_radius == 140
    logged = case_file(ltca.with_values(service, {"load": None, "spectrum.file": "a.csv"}))
    assert [each.file for each in ltca.with_values(logged, {"spectrum.file": "b.csv"}).spectrum.weighted_files] == [
        "b.csv"
    ]


@pytest.mark.parametrize(
    ("values", "message"),
    [
        ({"pair.ofset": 1}, "Did you mean offset"),
        ({"pair.ofset": None}, "pair.ofset: the case has no such key"),
        ({"pinion.teeth": -3}, "pinion.teeth: -3 is out of range"),
        ({"pinion.teeth": None}, "pinion.teeth: is missing"),
        ({"load[0].torque": 1}, "has 6 entries"),
        ({"displacement[1].offset": 1}, "no such list yet"),
        ({"pair.offset.x": 1}, "goes on past a value"),
        ("pair.offset", "must be a dictionary"),
    ],
)
def test_a_faulty_change_is_refused(service, values, message):
    with pytest.raises(ltca.InputError, match=message):
        ltca.with_values(service, values)


def test_the_page_runs_as_it_is_written(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    page, names = (ROOT / "docs/python.md").read_text(encoding="utf-8"), {}
    for code in re.findall(r"```python\n(.*?)```", page, re.DOTALL):
        exec(code, names)
    assert "pair.ofset: unknown key. Did you mean offset?" in capsys.readouterr().out
    for values in re.findall(r"\| `(\{.*\})` \|", page):
        ltca.with_values(names["case"], eval(values))
    assert names["again"].life == names["result"].life
