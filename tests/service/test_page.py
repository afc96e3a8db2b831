"""The web page's steps and results, in a real browser."""

import re
import shutil
from pathlib import Path

import pytest
from playwright.sync_api import expect

from ltca.case.examples import example_file
from validation.pairs import changed


def test_from_an_example_to_a_life_and_its_maps(page, service_result):
    page.select_option("#example", "hypoid-8-53-service")
    expect(page.field("pinion.teeth")).to_have_value("8")
    page.step("Run")
    page.field("solver.resolution").select_option("coarse")
    page.click("#run")
    expect(page.locator("#result progress")).to_be_visible()
    expect(page.locator("#result .verdict")).to_contain_text(f"Life: {service_result.life.hours:.0f} h")
    figure = page.locator("#result figure", has_text="1: 1900")
    box, pressure = figure.locator("canvas").bounding_box(), service_result.loads[0].contact.wheel.pressure
    figure.locator("canvas").hover(position={"x": 0.512 * box["width"], "y": 0.475 * box["height"]})
    assert float(figure.locator("output").inner_text().split()[0]) == pytest.approx(pressure[16, 8], abs=1)


def test_a_sheet_is_typed_in_with_its_units_and_drawn(page):
    page.button("Type in a data sheet").click()
    typed = {"pair.module": "0.125 in", "pair.pressure_angle": "22°30'", "pinion.teeth": "20", "wheel.teeth": "40"}
    page.enter(typed | {"wheel.face_width": "3/4 in", "wheel.spiral_angle": "0"})
    page.click("#start-geometry")
    expect(page.locator("#result tr", has_text="pressure angle coast")).to_contain_text("22.5000")
    expect(page.locator("#result img")).to_be_visible()


def test_a_life_that_is_not_established_shows_its_reason(page, case_file, service):
    load = [{"torque": 500.0, "speed": 500.0, "hours": 100.0}]
    page.open(case_file(changed(service, load=load, rating={"application_factor": 5.0})))
    page.click("#run")
    expect(page.locator("#result .verdict.open")).to_contain_text("NOT established")
    expect(page.locator("#result .reason")).to_contain_text("K_A = 5")
    expect(page.locator("#result .warning").first).to_contain_text("medium: ")


def test_loaded_edges_are_named_and_drawn(page, case_file, service):
    page.open(case_file(changed(service, ease_off=None, load=[{"torque": 500.0, "speed": 500.0, "hours": 100.0}])))
    page.click("#run")
    figure = page.locator("#result figure", has_text="1: 500")
    expect(figure.locator(".edges")).to_contain_text("tip")
    count = """canvas => canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height).data
        .filter((red, i, all) => i % 4 === 0 && red === 224 && all[i + 1] === 0 && all[i + 2] === 200).length"""
    assert figure.locator("canvas").evaluate(count) > 200


def test_a_job_of_an_earlier_release_still_shows(browser, start_service, tmp_path):
    shutil.unpack_archive(Path(__file__).parents[1] / "stored/format-1/jobs.zip", tmp_path / "data")
    page = browser.new_page()
    page.goto(start_service().address)
    page.locator("#jobs li", has_text="done").get_by_role("button", name="Show").click()
    expect(page.locator("#result .verdict")).to_have_class(re.compile("met|missed"))
    expect(page.locator("#result .verdict")).to_contain_text("Least S_H")
    page.close()


def test_errors_show_at_their_fields(page, case_file, service):
    page.open(case_file(service))
    for key, text, message in (
        ("pair.offset", "36,0", "Write a number"),
        ("pair.offset", "400", "offset"),
        ("wheel.teeth", "2", "at least 4"),
    ):
        page.field(key).fill(text)
        expect(page.locator(".field", has=page.field(key)).locator(".error")).to_contain_text(message)
    page.step("Loads")
    page.field("load[2].speed").fill("-1")
    expect(page.field("load[2].speed")).to_have_attribute("aria-invalid", "true")
    page.locator("#message button", has_text="wheel.teeth").click()
    expect(page.field("wheel.teeth")).to_be_focused()


@pytest.mark.parametrize("table", ["ease_off", "wheel_ease_off"])
def test_a_slider_redraws_the_loaded_pattern(page, case_file, service, service_result, table):
    page.open(case_file(service))
    page.step("Flanks")
    if table == "wheel_ease_off":
        page.add(table)
    verdict, peak = page.locator("#preview .verdict"), service_result.loads[0].contact.peak_pressure
    expect(verdict).to_contain_text(f"Peak {peak:.0f} MPa")
    page.get_by_role("slider", name=f"{table}.drive.length_crowning").fill("280")
    expect(verdict).not_to_contain_text(f"Peak {peak:.0f} MPa")
    assert float(re.search(r"\d+", verdict.inner_text())[0]) > 1.03 * peak


def test_variants_stand_side_by_side_and_their_names_stay_text(page, case_file, service):
    page.open(case_file(changed(service, name="<img src=x onerror=alert(1)>")))
    page.step("Compare")
    page.click("#keep")
    expect(page.locator("#variants li")).to_have_count(1)
    page.field("name").fill("twisted")
    page.step("Flanks")
    page.field("ease_off.drive.twist").fill("30")
    page.step("Compare")
    page.click("#keep")
    expect(page.locator("#variants li")).to_have_count(2)
    page.click("#start-compare")
    expect(page.locator("#result table").first).to_contain_text("<img src=x onerror=alert(1)>")
    expect(page.locator("#result figcaption", has_text="2: twisted").first).to_be_visible()
    assert page.locator('img[src="x"]').count() == 0


def test_a_log_and_tests_go_in_as_files(page, case_file, service, tmp_path):
    page.open(case_file(service))
    page.step("Test data")
    (tmp_path / "log.csv").write_text("time [s],torque [Nm],speed [rpm]\n0,900,600\n1,900,600\n2,900,600")
    page.choose("add spectrum:files", tmp_path / "log.csv")
    page.click("#start-spectrum")
    expect(page.locator("#result .verdict")).to_contain_text("Life:")
    pulsator = example_file("hypoid-8-53-rig").with_name("hypoid-8-53-rig-simulated-pulsator.csv")
    page.choose("fit:tests", pulsator)
    page.click("#start-fit")
    expect(page.locator('#result img[alt="woehler.png"]')).to_be_visible()
    (tmp_path / "rig.csv").write_text(
        "torque [Nm],speed [rpm],cycles,outcome\n" + "".join(f"1900,600,{n}e7,pitting\n" for n in (1, 2, 4))
    )
    page.choose("rig:tests", tmp_path / "rig.csv")
    page.click("#start-rig")
    expect(page.locator("#result .verdict")).to_contain_text("times as long as predicted")


def test_a_fitted_curve_becomes_a_material_of_the_case(page, case_file, service, tmp_path):
    page.open(case_file(service))
    page.step("Test data")
    (tmp_path / "tests.csv").write_text("stress,cycles\n1000,1e6\n1000,2e6\n2000,1e3\n2000,2e3")
    page.choose("fit:tests", tmp_path / "tests.csv")
    page.field("fit:part").select_option("root")
    page.click("#start-fit")
    page.get_by_role("button", name="Add it to the case").click()
    page.step("Blank")
    expect(page.field("material.tested.root.slope")).to_have_value(re.compile(r"9\.9[67]"))


def test_a_deflection_test_goes_in_as_a_file(page, case_file, service, tmp_path):
    page.open(case_file(changed(service, displacement=[{"torque": 1000.0, "offset": -0.1}])))
    page.step("Test data")
    (tmp_path / "simulated.csv").write_text("torque [Nm],E [um]\n500,-60\n")
    page.choose("rig:deflection", tmp_path / "simulated.csv")
    page.click("#start-rig")
    expect(page.locator("#result .verdict")).to_contain_text("offset 1.20")
    expect(page.locator('#result img[alt="deflection.png"]')).to_be_visible()


def test_a_mounting_is_edited_and_keeps_its_matrix(page, case_file, service):
    springs = [{"at": at, "kind": "spring", "radial_stiffness": 900.0, "axial_stiffness": 400.0} for at in (300, 400)]
    matrix = [[1e-4 * (i == j) for j in range(12)] for i in range(12)]
    mounting = {"pinion": {"shaft": "rigid", "bearing": springs}, "housing": {"compliance": matrix}}
    page.open(case_file(changed(service, mounting=mounting)))
    page.step("Mounting")
    expect(page.field("mounting.pinion.shaft")).to_have_value("rigid")
    page.field("mounting.pinion.shaft").select_option("sections")
    for key, text in {"from": "180", "to": "300", "diameter": "70"}.items():
        page.field(f"mounting.pinion.shaft[1].{key}").fill(text)
    page.get_by_role("button", name="Add section").click()
    page.field("mounting.pinion.shaft[2].to").fill("420")
    page.add("mounting.wheel")
    page.field("mounting.wheel.shaft").select_option("rigid")
    page.get_by_role("button", name="Add bearing").last.click()
    page.field("mounting.wheel.bearing[1].kind").select_option("deep-groove")
    for key, text in {"at": "90", "bore_diameter": "80", "outer_diameter": "140", "static_rating": "55 kN"}.items():
        page.field(f"mounting.wheel.bearing[1].{key}").fill(text)
    page.add("mounting.wheel.force", "mounting.wheel.body")
    for key, text in {"force[1].at": "150", "force[1].radial": "2 kN", "body.web_thickness": "20"}.items():
        page.field(f"mounting.wheel.{key}").fill(text)
    page.field("mounting.wheel.body.hub_diameter").fill("120")
    page.field("mounting.housing.material").select_option("aluminium")
    page.field("mounting.housing.temperature").fill("90")
    saved = page.saved()["mounting"]
    assert saved["housing"] == {"compliance": matrix, "material": "aluminium", "temperature": 90}
    assert saved["pinion"]["shaft"][1] == {"from": 300, "to": 420, "diameter": 70, "bore": 0}
    assert (saved["wheel"]["shaft"], saved["wheel"]["bearing"][0]["static_rating"]) == ("rigid", 55e3)
    assert (saved["wheel"]["force"][0]["radial"], saved["wheel"]["body"]["hub_diameter"]) == (2000, 120)


def test_ranges_lists_and_settings_are_edited(page):
    page.select_option("#example", "spiral-17-47-machine")
    expect(page.field("pinion.teeth")).to_have_value("17")
    page.enter({"pinion.hardness_curve": "0.1\t700\n0.8 550\n2; 340"})
    page.step("Flanks")
    page.enter({"machine.pinion.convex.modified_roll": "0,01 0.02"})
    expect(page.locator("#message")).to_contain_text("modified_roll[1]: '0,01'")
    page.enter({"machine.pinion.convex.modified_roll": "0.01, 0.02"})
    page.step("Design")
    page.enter({"machine_limits.point_radius[2]": "3.1 in", "machine_limits.helical_motion": "none"})
    expect(page.locator("#message")).to_have_text("machine_limits.point_radius[1]: is missing. Fill it in.")
    page.enter({"machine_limits.point_radius[1]": "74"})
    saved = page.saved()
    assert saved["machine_limits"] == {"point_radius": [74, 78.74], "helical_motion": []}
    assert saved["machine"]["pinion"]["convex"]["modified_roll"] == [0.01, 0.02]
    assert saved["pinion"]["hardness_curve"] == [[0.1, 700], [0.8, 550], [2, 340]]


def test_seats_and_start_ups_are_edited_and_rated(page, case_file, service):
    page.open(case_file(service))
    page.step("Mounting")
    page.add("seat.wheel", "seat.wheel.bolts")
    bolts = {"count": "12", "size": "M16", "circle_diameter": "280", "clamp_length": "40"}
    page.enter({f"seat.wheel.bolts.{key}": text for key, text in bolts.items()})
    page.field("seat.wheel.bolts.grade").select_option("10.9")
    page.step("Loads")
    page.add("start_up", "start_up[1].driven")
    start = {"clutch_torque": "1.5 kNm", "speed": "900", "count": "5000", "driven[1].inertia": "80"}
    page.enter({f"start_up[1].{key}": text for key, text in (start | {"driven[1].ratio": "6.6"}).items()})
    saved = page.saved()
    assert (saved["seat"]["wheel"]["bolts"]["grade"], saved["start_up"][0]["clutch_torque"]) == ("10.9", 1500)
    assert saved["start_up"][0]["driven"][0]["inertia"] == 80
    page.step("Run")
    page.click("#start-rate")
    expect(page.locator("#result")).to_contain_text("M16")


def test_a_pair_is_exported_and_read_again(page, case_file, service, tmp_path):
    page.open(case_file(service))
    page.step("Report")
    page.field("export:format").select_option("rexs")
    page.click("#start-export")
    with page.expect_download() as download:
        page.get_by_role("link", name="pair.rexs").click()
    download.value.save_as(tmp_path / "pair.rexs")
    page.step("Start")
    page.button("Type in a data sheet").click()
    expect(page.field("pinion.teeth")).to_have_value("")
    page.step("Start")
    page.choose("import:model", tmp_path / "pair.rexs")
    page.click("#start-import")
    page.button("Open the new case").click()
    expect(page.field("wheel.teeth")).to_have_value("53")


def test_a_case_that_is_replaced_can_be_brought_back(page, case_file, service, tmp_path):
    page.open(case_file(service))
    page.enter({"pair.offset": "35"})
    page.step("Start")
    (tmp_path / "log.csv").write_text("torque\n1\n")
    page.set_input_files("#upload", [case_file(service), tmp_path / "log.csv"])
    expect(page.locator("#message")).to_contain_text("does not name log.csv")
    page.select_option("#example", "spiral-17-47-machine")
    page.button(f"Back to the case before: {service.name}").click()
    expect(page.field("pair.offset")).to_have_value("35")


def test_next_leads_from_a_requirement_to_the_report(page):
    def go_on(step):
        page.button(f"Next: {step}").click()

    def finished(action, text):
        page.click(f"#start-{action}")
        expect(page.locator("#result:not(.stale) .verdict")).to_contain_text(text)

    page.enter({"requirement:torque": "100"})
    page.click("#start-size")
    expect(page.field("requirement:ratio")).to_have_attribute("aria-invalid", "true")
    page.enter({"requirement:ratio": "3"})
    finished("size", "S_H")
    page.button("Open the new case").click()
    expect(page.field("name")).to_have_value(re.compile("Bevel pair .* for 100 N·m"))
    expect(page.locator("#result .verdict.met")).to_be_visible()
    go_on("Mounting")
    page.field("mounting.layout").select_option("straddle")
    go_on("Loads")
    page.enter({"load[1].torque": "80"})
    go_on("Flanks")
    go_on("Run")
    page.field("solver.resolution").select_option("coarse")
    finished("run", "Life:")
    go_on("Compare")
    page.enter({"sweep:key": "ease_off.drive.twist", "sweep:values": "0,5"})
    page.click("#start-sweep")
    expect(page.locator('#result img[alt="sweep.png"]')).to_be_visible()
    go_on("Tolerances")
    page.enter({"tolerances.pinion_axial": "0.03", "tolerances.samples": "10"})
    finished("tolerances", "tenth percentile")
    expect(page.locator("#result tr", has_text="pinion_axial")).to_contain_text("0.03 mm")
    go_on("Design")
    go_on("Report")
    expect(page.locator("#reports li", has_text="Run:")).to_contain_text("out of date")
    finished("run", "Life:")
    with page.expect_popup() as popup:
        page.locator("#reports li.current", has_text="Run:").get_by_role("link", name="Report").click()
    expect(popup.value.locator("body")).to_contain_text("Bevel pair")


def test_a_design_starts_from_a_requirement_or_a_case_and_is_cancelled(page, server, case_file, service, tmp_path):
    """A whole design takes minutes, and has tests of its own."""

    def started(action):
        page.click(f"#start-{action}")
        expect(page.locator("#result progress")).to_be_visible()
        job = server.wait(page.get_attribute("#result", "data-job"), lambda job: job["progress"] or job["error"])
        page.button("Cancel").click()
        expect(page.locator("#result .error")).to_have_text("Cancelled.")
        return job["kind"], job["options"], job["inputs"]

    (tmp_path / "more.toml").write_text('solver.resolution = "coarse"')
    page.enter({"requirement:torque": "15", "requirement:ratio": "4", "requirement:flank_safety": "2"})
    page.click("#start-whole")
    expect(page.locator("#message")).to_contain_text("needs its speed and its hours")
    page.enter({"requirement:speed": "1000", "requirement:hours": "100", "requirement:coast_torque": "8"})
    page.choose("requirement:tables", tmp_path / "more.toml")
    asked = {"torque": 15, "ratio": 4, "speed": 1000, "hours": 100, "coast_torque": 8}
    assert started("whole") == ("design", {"requirement": asked}, ["more.toml"])
    page.open(case_file(service))
    page.step("Design")
    assert started("design") == ("design", {}, ["case.toml"])
