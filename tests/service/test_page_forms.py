"""Every key has a field that is in sight, rightly labelled, fit for a narrow screen, and kept over a reload."""

import re

import pytest
from playwright.sync_api import expect

from ltca.case import labels as case_labels
from ltca.case.mounting import BEARING_KEYS
from ltca.service.schemas import labelled_schemas
from validation.pairs import changed

# What each key's name calls for, by docs/case-file.md. The first pattern that matches holds.
UNITS = {
    r"cycle_limit$": "cycles",
    r"extent$|margin$|effective_face_width$": "share of the (depth|face)",
    r"probability$|confidence$|swelling$|efficiency$|coast_share$|^tolerances\.preload$": r"[\d.]+ is \d+ %",
    r"Z_E$": "√MPa",
    r"factor$|factors\.|safety$|ratio$|scatter|_power$|shift(_sum)?$|cycles$|\.slope$|groove$|jaw_": "",
    r"flash_temperature$": "K",
    r"temperatures?$": "°C",
    r"hours$": "h",
    r"[._:]torque$|gate$|class_width$": "N·m",
    r"speed$": "1/min",
    r"tilting_stiffness$": "N·m/mrad",
    r"(radial|axial)_stiffness$": "N/µm",
    r"(modulus|pressure|_limit|strength|lim|\.stress)$": "MPa",
    r"(surface|core)_hardness$": "HV",
    r"\.hardness$": "HB",
    r"viscosity": "mm²/s",
    r"density$": "kg/m³",
    r"effusivity$": r"W·√s/\(m²·K\)",
    r"plastic\.expansion$": "1/K",
    r"expansion$": r"µm/\(m·K\)",
    r"compliance$": "µm or mrad per N or N·m",
    r"area$": "m²",
    r"diametral_pitch$": "1/in",
    r"angle_change$": "°",
    r"modified_roll$": "1/radⁿ",
    r"helical_motion$": "mm/radⁿ",
    r"transmission_error$|harmonic$": "µrad",
    r"angle(_drive|_coast)?$|tilt$|swivel$|direction$": "°",
    r"(crowning|twist|slope|relief|amount|roughness|deviation|noise|pitch_errors)$": "µm",
    r"_rating$|preload$|\.(radial|axial)$": "N",
    r"sample_rate$": "Hz",
    r"spectrum[.:](start|end|longest_gap)$": "s",
    r"angle_wrap$": "its own unit",
    r"inertia$": "kg·m²",
    r"mass$": "kg",
    r"cooling$": "W",
    r"(diameter|radius|width|offset|module|backlash|depth|addendum|distance|thickness|_axial|height|length)$": "mm",
    r"(\.at|_at|from|to|bore|lever|clearance|play|_setting|_base|_back|protuberance|_section|gap)$": "mm",
    r"": "",
}
# Other keys say the same, or ltca sets them.
ONLY_IF_GIVEN = {"format", "pair.outer_transverse_module", "life.from_log", "spectrum.file", "spectrum:file"}
FIELDS = """() => [...document.querySelectorAll("#form .cell [name]")].filter((input) => input.checkVisibility())
    .map((input) => [input.name, input.closest(".field").firstChild.textContent.replace(/\\s/g, " ")])"""
ADD_ALL = """() => {
    const done = new Set(["add material", "add cylindrical"]);
    const next = () => [...document.querySelectorAll("button.add[id]")];
    for (let add; (add = next().find(({ id }) => !done.has(id))); add.click()) done.add(add.id);
}"""
# What sticks out of the window, is too narrow to use, or lies on its label.
MISFITS = """() => {
    const box = (node) => node.getBoundingClientRect(), width = document.documentElement.clientWidth;
    const seen = (selector) => [...document.querySelectorAll(selector)].filter((node) => node.checkVisibility());
    const meet = (a, b) => a.left < b.right - 1 && b.left < a.right - 1 && a.top < b.bottom - 1 && b.top < a.bottom - 1;
    return [
        ...seen("body *").filter((node) => !node.closest(".wide table, option") && box(node).right > width + 1),
        ...seen(".cell input, .cell select, .cell textarea").filter((node) => box(node).width < 44),
        ...seen("canvas").filter((node) => box(node).width < 300),
        ...seen(".field > label").filter((node) => node.scrollWidth > node.clientWidth + 1),
        ...seen(".field > label").filter((node) => meet(box(node), box(node.nextSibling))),
    ].map((node) => node.outerHTML.slice(0, 120));
}"""


def keys_of(schema, node, name):
    """Each value's name as the page has it, without the numbers of list entries, and its schema."""
    inner = next((each for each in node.get("anyOf", ()) if each.get("type") != "null"), node)
    table = inner.get("items", inner)
    if isinstance(table.get("additionalProperties"), dict):
        table, name = table["additionalProperties"], f"{name}.own"
    if "$ref" in table:
        table = schema["$defs"][table["$ref"].split("/")[-1]]
    if "properties" not in table:
        return {name: node | {"is_number": bool(re.search("'(number|integer)'", str(inner))) and "enum" not in inner}}
    stem = f"{name}." if name and not name.endswith(":") else name
    return {k: v for key, each in table["properties"].items() for k, v in keys_of(schema, each, stem + key).items()}


@pytest.fixture(scope="module")
def keys():
    prefixes = {"case": "", "size": "requirement:", "design": "requirement:"}
    schemas = labelled_schemas().items()
    return {k: v for name, each in schemas for k, v in keys_of(each, each, prefixes.get(name, f"{name}:")).items()}


def unfold(page, look):
    """Adds every table in every step, and calls `look` on each state of the page."""
    page.field("requirement:kind").select_option("spur")
    for step in page.locator("#steps button").all_inner_texts():
        page.step(step)
        if step == "Blank":
            page.get_by_label("name of a new own material").fill("own")
            page.add("material")
        page.evaluate(ADD_ALL)
        for key in ("add spectrum.files", "add spectrum:files"):
            for picker in page.locator(f'[id="{key}"]').all():
                picker.set_input_files({"name": "log.csv", "mimeType": "text/csv", "buffer": b"1"})
                page.wait_for_selector(".entry .picker")
        if step == "Mounting":
            for role in ("pinion", "wheel"):
                page.field(f"mounting.{role}.shaft").select_option("sections")
            for kind in BEARING_KEYS:
                for role in ("pinion", "wheel"):
                    page.field(f"mounting.{role}.bearing[1].kind").select_option(kind)
                look()
        look()
    page.step("Blank")
    page.add("cylindrical")
    look()


def test_every_key_has_a_field_in_sight_with_its_unit(page, keys):
    labels = {}
    unfold(page, lambda: labels.update({re.sub(r"\[\d+]", "", name): text for name, text in page.evaluate(FIELDS)}))
    assert sorted(set(keys) - set(labels) - ONLY_IF_GIVEN) == []
    wrong = {}
    for name in (name for name in labels if name in keys and "columns" not in keys[name]):
        unit = next(unit for pattern, unit in UNITS.items() if re.search(pattern, name)) * keys[name]["is_number"]
        if not re.fullmatch(re.escape(keys[name]["label"]) + f", {unit}" * bool(unit), labels[name]):
            wrong[name] = labels[name]
    assert wrong == {}
    assert labels["fit:cycle_limit"] == "run-out limit, cycles"
    assert labels["material.own.plastic.modulus"] == "dynamic modulus: temperature in °C, modulus in MPa"


def test_no_number_is_left_without_a_word_on_its_unit(keys):
    unlisted = [name for name, node in keys.items() if node["is_number"] and "unit" not in node and name != "format"]
    assert unlisted == [], "list them in ltca/case/labels.toml"


def test_no_label_is_left_over(keys):
    labels = case_labels.labels()
    known = {part for name in keys for part in re.split("[.:]", name)}
    assert {key for table in labels.values() for key in table} - known == set()


def test_all_four_displacements_show_before_they_are_given(page, case_file, service):
    page.open(case_file(changed(service, load=[{"torque": 500.0, "speed": 500.0, "hours": 1.0}])))
    for step, table in (("Loads", "load[1].displacement"), ("Tolerances", "tolerances")):
        page.step(step)
        for key in ("offset", "pinion_axial", "wheel_axial", "shaft_angle"):
            expect(page.field(f"{table}.{key}")).to_be_in_viewport()


def test_every_form_fits_420_pixels(page):
    page.set_viewport_size({"width": 420, "height": 800})
    misfits = []
    unfold(page, lambda: misfits.extend(page.evaluate(MISFITS)))
    assert misfits == []


def test_results_fit_420_pixels(page, case_file, service):
    page.set_viewport_size({"width": 420, "height": 800})
    page.open(case_file(changed(service, name="A" * 150, load=[{"torque": 500.0, "speed": 500.0, "hours": 1.0}])))
    page.step("Flanks")
    page.click("#run")
    expect(page.locator("#preview canvas").first).to_be_visible()
    expect(page.locator("#result .verdict")).to_be_in_viewport()
    assert page.evaluate(MISFITS) == []
    page.enter({"ease_off.drive.twist": "x"})
    page.step("Report")
    expect(page.locator("#reports")).to_contain_text("out of date")
    assert page.evaluate(MISFITS) == []


def test_a_reload_keeps_the_case_its_files_the_options_and_the_result(page, case_file, service, tmp_path):
    (tmp_path / "log.csv").write_text("time [s],torque [Nm],speed [rpm]\n0,900,600\n1,900,600\n2,900,600")
    page.enter({"requirement:torque": "250"})
    page.open(case_file(changed(service, load=None, spectrum={"file": "log.csv"})), tmp_path / "log.csv")
    (tmp_path / "log.csv").unlink()
    page.step("Compare")
    page.click("#keep")
    expect(page.locator("#variants li")).to_have_count(1)
    page.step("Run")
    page.field("rate:cross_check").select_option("no")
    page.enter({"rating.application_factor": "half typed"})
    page.reload()
    expect(page.field("rating.application_factor")).to_have_value("half typed")
    expect(page.field("rating.application_factor")).to_have_attribute("aria-invalid", "true")
    expect(page.field("rate:cross_check")).to_have_value("no")
    page.enter({"rating.application_factor": "1.25"})
    page.click("#start-rate")
    expect(page.locator("#result .verdict")).to_contain_text("S_H")
    page.reload()
    expect(page.locator("#result:not(.stale) .verdict")).to_contain_text("S_H")
    page.step("Compare")
    expect(page.locator("#variants li")).to_have_count(1)
    page.step("Start")
    expect(page.field("requirement:torque")).to_have_value("250")
    other = page.context.new_page()
    other.goto(page.url)
    other.fill('[name="requirement:torque"]', "300")
    expect(other.locator("#case-name")).to_have_text(service.name)
    page.reload()
    expect(page.field("requirement:torque")).to_have_value("250")
