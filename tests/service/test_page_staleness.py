"""No result stays on the screen as if it held for inputs that have changed."""

import re

import pytest
from playwright.sync_api import expect

from validation.pairs import changed

LIGHT = [{"torque": 300.0, "speed": 500.0, "hours": 100.0}]


def holds(page):
    """Read at once, as a result must be marked by the time that the edit is on the screen."""
    is_green, is_marked = page.locator("#result .verdict.met").count(), page.locator("#result .outdated").is_visible()
    assert is_green != is_marked
    return bool(is_green)


@pytest.fixture
def jobs(page):
    """Stands in for the queue: every job is met at once."""
    listed = []

    def queue(route):
        if route.request.method == "POST":
            job = {"id": f"j{len(listed)}", "kind": "run", "name": "", "inputs": [], "options": {}, "progress": ""}
            listed.insert(0, job | {"status": "done", "outputs": ["report.html"], "created": "2026-01-01T00:00:00Z"})
        route.fulfill(json=listed[0] if route.request.method == "POST" else listed)

    view = {"verdict": "It is met.", "outcome": "met", "notes": [], "findings": [], "tables": [], "sheets": {}}
    page.route("**/api/v1/jobs", queue)
    page.route("**/view.json", lambda route: route.fulfill(json=view))
    return listed


def start(page, jobs, action):
    count = len(jobs)
    page.click(f"#start-{action}")
    expect(page.locator("#result")).to_have_attribute("data-job", f"j{count}")
    assert holds(page), action


def test_a_green_verdict_goes_with_an_edit_and_comes_back_with_its_inputs(page, case_file, service):
    page.open(case_file(changed(service, load=LIGHT)))
    page.step("Loads")
    page.click("#run")
    page.enter({"load[1].torque": "3000"})
    expect(page.locator("#result .verdict")).to_contain_text("are met")
    assert not holds(page)
    page.enter({"load[1].torque": "300"})
    assert holds(page)
    page.add("load")
    assert not holds(page)
    expect(page.locator("#jobs li").first).to_contain_text("out of date")
    page.reload()
    expect(page.locator("#result .outdated")).to_contain_text("Out of date")
    assert not holds(page)
    page.button("Open its inputs").click()
    expect(page.field("load[2].torque")).to_have_count(0)
    assert holds(page)
    page.step("Start")
    page.select_option("#example", "spiral-17-47-machine")
    expect(page.field("pinion.teeth")).to_have_value("17")
    assert not holds(page)


def test_every_kind_of_result_is_marked_by_an_edit_of_its_inputs(page, jobs, case_file, service):
    page.open(case_file(service))
    page.step("Compare")
    for count in (1, 2):
        page.click("#keep")
        expect(page.locator("#variants li")).to_have_count(count)
    start(page, jobs, "compare")
    page.button("Remove").first.click()
    assert not holds(page)
    own_option = {"size": "requirement:torque", "import": "import:stage", "sweep": "sweep:values", "fit": "fit:load"}
    own_option |= {"rig": "rig:speed", "spectrum": "spectrum:ratio", "export": "export:step"}
    own_option |= {"settings": "settings:keep", "whole": "requirement:coast_torque"}
    for step in page.locator("#steps button").all_inner_texts():
        page.step(step)
        actions = [each.get_attribute("id")[6:] for each in page.locator("#form [id^=start-]").all()]
        for action in (each for each in actions if each != "compare"):
            start(page, jobs, action)
            if action in own_option:
                page.enter({own_option[action]: "7"})
                assert not holds(page), action
                page.enter({own_option.pop(action): ""})
                assert holds(page), action
            # These two read a file, and no case.
            if action not in ("import", "fit"):
                page.step("Blank")
                page.enter({"wheel.face_width": f"{70 + len(jobs) / 100}"})
                page.step(step)
                expect(page.locator("#result")).to_have_attribute("data-job", jobs[0]["id"])
                assert not holds(page), action
    assert own_option == {}


def test_another_file_of_the_same_name_is_an_edit(page, jobs, case_file, service, tmp_path):
    (tmp_path / "log.csv").write_text("torque\n1\n")
    page.open(case_file(changed(service, load=None, spectrum={"file": "log.csv"})), tmp_path / "log.csv")
    page.step("Run")
    start(page, jobs, "run")
    page.step("Loads")
    (tmp_path / "log.csv").write_text("torque\n2\n")
    page.choose("spectrum.files[1].file", tmp_path / "log.csv")
    expect(page.locator("#result")).to_have_class("stale")


def test_someone_elses_job_is_not_green_beside_a_case(page, server, case_file, service):
    server.summary(server.submit("rate", {"a.toml": changed(service, load=LIGHT)}, name="someone else's"))
    page.open(case_file(service))
    page.reload()
    page.locator("#jobs li", has_text="someone else's").get_by_role("button", name="Show").click()
    expect(page.locator("#result .outdated")).to_contain_text("not started from this form")
    assert not holds(page)


def test_the_pattern_is_marked_while_the_case_is_faulty(page, case_file, service):
    page.open(case_file(changed(service, load=LIGHT)))
    page.step("Flanks")
    pattern = page.locator("#preview > div")
    expect(pattern).to_contain_text("Peak")
    expect(pattern).not_to_have_class("stale")
    page.enter({"ease_off.drive.twist": "much"})
    assert pattern.get_attribute("class") == "stale"
    expect(page.locator("#preview .outdated")).to_contain_text(re.compile("Out of date.*without faults"))
