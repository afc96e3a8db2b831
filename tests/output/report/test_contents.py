import html
import json
import re
import shutil
from dataclasses import replace
from math import ceil

import pytest

import ltca
from ltca.output.figures.maps import pressure_sheet
from ltca.output.report.first_page import Opening, first_page
from ltca.output.report.page import Section, report_html
from ltca.output.report.run import run_report
from ltca.output.report.variants import tolerances_report
from ltca.output.views import run as run_views
from ltca.output.views.inputs import input_tables
from ltca.output.views.spectrum import spectrum_view
from ltca.output.views.view import TextTable, View
from ltca.support.findings import Finding
from validation.evidence import ROOT
from validation.pairs import changed

LOG = ROOT / "meshes/hypoid-8-53/hypoid-8-53-rig-simulated-log.csv"
CHROMIUM = shutil.which("chromium")


def text_of(page):
    page = page.decode() if isinstance(page, bytes) else page.read_text(encoding="utf-8")
    return " ".join(html.unescape(re.sub(r"<[^>]*>", " ", page.partition("<body>")[2])).split())


def table(report, title):
    return next(each for section in report.sections for each in section.tables if each.title.startswith(title))


@pytest.fixture(scope="module")
def long_report(long_result):
    return run_report(long_result)


def test_the_first_page_says_each_sentence_once_as_a_reason_or_as_a_change():
    reasons = ["The life is 3 h. Lower the load.", "The rim is thin. Raise wheel.rim_thickness."]
    findings = [
        Finding("high", "a", reasons[1]),
        Finding("high", "b", "It is hot. Take oil."),
        Finding("low", "c", "No."),
    ]
    page = first_page(View("", str, (), findings, "", "not met", reasons), Opening("", (), (), ()))
    assert page.reasons == ["The life is 3 h.", "The rim is thin.", "Warning: It is hot."] and not page.is_cut
    assert page.changes == ["For 1: Lower the load.", "For 2: Raise wheel.rim_thickness.", "For 3: Take oil."]


def test_the_stress_that_must_go_follows_from_the_slope(service):
    """On one straight Wöhler line, damage goes with the stress to the power of its slope."""
    load = [{"torque": 900.0, "speed": 400.0, "hours": 1.0}]
    result = ltca.run(
        changed(service, load=load, life={"rule": "elementary", "edges": "ignored", "required_hours": 1e4})
    )
    own, curve = result.life.modes["pinion_flank"], result.damage["pinion_flank"].curves[0]
    share = (own.allowable_damage / own.damage) ** (1 / curve.slope)
    assert 0.5 < share < 0.99
    assert f"by about {ceil(100 * (1 - share))} % in the pinion flank" in run_report(result).opening.changes[0]


def test_a_long_spectrum_shows_every_step_with_a_finding(long_result, long_report):
    assert "37" not in [row[0] for row in run_views.run_view(long_result).tables[0].rows]
    concerned = {str(index + 1) for each in long_result.findings for index in each.steps}
    for title in ("Load steps", "Loaded contact", "Friction"):
        assert {row[0] for row in table(long_report, title).rows} >= concerned | {"37"}
    number = next(row[-1] for row in table(long_report, "Load steps").rows if row[0] == "37").split(",")[0]
    assert long_result.findings[int(number) - 1].code == "overload"
    assert any(each.title.startswith("step 37:") for each in pressure_sheet(long_result).panels)


def test_a_stored_result_keeps_the_steps_of_its_findings(long_result, tmp_path):
    ltca.save_results(long_result, tmp_path, report=False)
    assert [each.steps for each in ltca.load_results(tmp_path).findings] == [
        each.steps for each in long_result.findings
    ]
    assert json.loads((tmp_path / "summary.json").read_text())["findings"][0].keys() == {"severity", "code", "text"}


def test_a_runs_report_has_the_safeties_of_rate_and_every_table_of_its_view(service_result, monkeypatch):
    more, view = TextTable("Something new", ["a"], [["b"]]), run_views.run_view(service_result)
    monkeypatch.setattr(run_views, "run_view", lambda *_: replace(view, tables=[*view.tables, more]))
    report = run_report(service_result)
    shown = [each for section in report.sections for each in section.tables]
    assert [each.title for each in (*view.tables, more) if shown.count(each) != 1] == []
    assert table(report, "Pitting").rows[0][5] == f"{ltca.rate(service_result.case).loads[0].pinion.S_H:.3f}"


def leaves(value):
    if not isinstance(value, dict | list):
        return [value]
    return [leaf for each in (value.values() if isinstance(value, dict) else value) for leaf in leaves(each)]


@pytest.mark.parametrize("path", sorted(ROOT.glob("meshes/*/*.toml")), ids=lambda path: path.stem)
def test_no_input_is_left_out(path):
    case = ltca.load_case(path)
    given = case.model_dump(mode="json", exclude_unset=True, exclude_none=True)
    cells = [
        part
        for each in input_tables(case)
        for row in each.rows
        for cell in row[1:]
        for part in (cell, *cell.split(", "))
    ]
    for value in leaves(given):
        shown = (
            {True: "yes", False: "no"}[value]
            if isinstance(value, bool)
            else value
            if isinstance(value, str)
            else f"{value:.10g}"
        )
        assert shown in cells
        cells.remove(shown)


def test_inputs_stand_under_their_keys_with_their_units(service):
    loads = [{"torque": "1 kN·m", "speed": 5.0, "hours": 2.0, "displacement": {"offset": -0.123}}] * 500
    case = changed(
        service,
        load=loads,
        lubricant={"viscosity_40": 150.0},
        wheel={"hardness_curve": [[0.1, 700], [1, 550], [2, 400]]},
    )
    tables = {each.title: each for each in input_tables(case)}
    assert ["teeth", "8", "53", ""] in tables["Members"].rows and ["viscosity 40", "150", "mm²/s"] in tables[
        "Lubricant"
    ].rows
    last = dict(zip(tables["Load"].headings, tables["Load"].rows[-1], strict=True))
    assert (last[""], last["torque\nN·m"], last["displacement:\noffset\nmm"]) == ("500", "1000", "-0.123")
    assert tables["Wheel: hardness curve"].rows[1] == ["2", "1, 550"]


def test_both_reports_show_bolts_and_start_ups(service, tmp_path):
    bolts = {"count": 12, "grade": "12.9", "circle_diameter": 380.0, "clamp_length": 24.0, "friction": 0.15}
    start = {
        "clutch_torque": 600.0,
        "inertia": 0.3,
        "speed": 500.0,
        "count": 50,
        "driven": [{"inertia": 7.25, "ratio": 6.0}],
    }
    case = changed(service, seat={"wheel": {"bolts": bolts}}, start_up=[start])
    ltca.save_rating(ltca.rate(case), tmp_path)
    for text in (text_of(tmp_path / "report.html"), text_of(report_html(run_report(ltca.run(case))))):
        assert text.count("Bolts of the wheel: 12 ×") == text.count("Start-ups load step") == 1
        assert "drive, start-up" in text and re.search(r"1, driven inertia kg·m² .* 1 7.25 ", text)


def test_rate_writes_its_report(command, case_file, service, tmp_path):
    code, out, _ = command(
        "rate", case_file(changed(service, name="<b>`ltca <i>`")), "-o", "out", "--step", "2", "--json"
    )
    page = tmp_path / "out/report.html"
    assert code == 0 and json.loads(out) == json.loads((tmp_path / "out/rating.json").read_text())
    assert "The least S_H of" in text_of(page) and "method C: step 2" in text_of(page)
    assert "<b>`ltca <i>`" in text_of(page) and "<i>" not in page.read_text(encoding="utf-8")
    with pytest.raises(ltca.InputError, match="6 load steps"):
        ltca.save_rating(ltca.rate(service), tmp_path, step=0)


def test_a_rating_has_maps_only_with_a_loaded_contact(service, tmp_path):
    for result, has_maps in ((ltca.rate(service, "B"), True), (ltca.rate(ltca.example("plastic-20-50-spur")), False)):
        ltca.save_rating(result, tmp_path)
        assert ("Maps of root stress" in text_of(tmp_path / "report.html")) == has_maps


def test_a_study_puts_its_own_verdict_and_sections_before_the_tolerances(scatter):
    view = View(
        "A design", str, (), [Finding("high", "own", "It is noisy.")], "Its verdict.", "not met", ["A limit is broken."]
    )
    text = text_of(report_html(tolerances_report(scatter, [Section("The search", points=["So."])], view, "Design")))
    order = [
        "Design A design Its verdict.",
        "A limit is broken.",
        "It is noisy.",
        "pinion_axial ± 0.05 mm matters most",
    ]
    places = [
        text.index(each)
        for each in (*order, "Date and version", "The search", "Life under tolerances", "Dimension sheet")
    ]
    assert places == sorted(places) and "without the scatter of tolerances" not in text


def test_each_value_of_a_spectrums_step_stands_under_its_heading():
    found = ltca.spectrum(LOG, classes=4)
    steps = next(each for each in spectrum_view(found, {}).tables if each.title == "Steps")
    shares = [float(dict(zip(steps.headings, row, strict=True))["damage\n%"]) for row in steps.rows]
    assert sum(shares) == pytest.approx(100, abs=0.5)


def test_spectrum_writes_its_report_with_the_options_that_were_given(command, case_file, service, tmp_path):
    assert command("spectrum", LOG, "--figures", "bare", "--classes", "60", "--ratio", "1.25")[0] == 0
    text = text_of(tmp_path / "bare/report.html")
    assert "no verdict" in text and "ratio = 1.25, classes = 60" in text and "most damaging" not in text
    ltca.save_spectrum_report(ltca.spectrum(LOG, classes=2, hours=100), tmp_path, service)
    text = text_of(tmp_path / "report.html")
    assert "worst tile lies" in text and "classes = 2" in text and "Safeties by the standard" in text


@pytest.mark.skipif(CHROMIUM is None, reason="chromium is not installed")
def test_the_first_page_and_every_table_fit_a4(long_report, tmp_path):
    from playwright.sync_api import sync_playwright

    reasons = [f"Reason {n} {'is long ' * 20}here. Take {'a remedy ' * 15}{n}." for n in range(30)]
    view = replace(long_report.view, name="A long name " * 16, reasons=reasons)
    wide = Section("Wide", tables=[TextTable("Wide", ["value"] * 20, [["1234567.8"] * 20])])
    (tmp_path / "report.html").write_bytes(
        report_html(replace(long_report, view=view, sections=[wide, *long_report.sections]))
    )
    pixels = 96 / 25.4
    with sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=CHROMIUM).new_page(
            viewport={"width": round(182 * pixels), "height": 900}
        )
        page.emulate_media(media="print")
        page.goto((tmp_path / "report.html").as_uri())
        assert page.evaluate("document.documentElement.scrollWidth") <= round(182 * pixels)
        assert page.evaluate("document.querySelector('.first').scrollHeight") <= 267 * pixels
        assert "Not all reasons" in page.inner_text(".first") and reasons[-1] in page.inner_text("body")
