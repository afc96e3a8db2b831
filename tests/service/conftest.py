"""Real services, each on a free port of loopback, and their page in a real browser."""

import json
import os
import re
import shutil
import subprocess
import sys
import time
import tomllib
from pathlib import Path

import httpx
import pytest
from playwright.sync_api import expect, sync_playwright

from ltca.case.writing import case_text


class Service:
    def __init__(self, folder, *options):
        command = [sys.executable, "-m", "ltca", "serve", "--port", "0", "--data", folder, *map(str, options)]
        self.process = subprocess.Popen(command, stdout=subprocess.PIPE, text=True)
        self.address = re.search(r"http://127\.0\.0\.1:\d+", self.process.stdout.readline())[0]
        self.api = self.client()

    def client(self):
        return httpx.Client(base_url=f"{self.address}/api/v1/", timeout=120, trust_env=False)

    def post(self, kind, files, api=None, options=None, **fields):
        """`files` has a case or a text for each name."""
        parts = [("files", (name, each if isinstance(each, str) else case_text(each))) for name, each in files.items()]
        return (api or self.api).post(
            "jobs", data={"kind": kind, "options": json.dumps(options or {}), **fields}, files=parts
        )

    def submit(self, *arguments, **keys):
        answer = self.post(*arguments, **keys)
        assert answer.status_code == 202, answer.text
        return answer.json()["id"]

    def wait(self, identity, until=lambda job: job["status"] not in ("queued", "running")):
        deadline = time.monotonic() + 280
        while not until(job := self.api.get(f"jobs/{identity}").json()):
            assert time.monotonic() < deadline, job
            time.sleep(0.05)
        return job

    def summary(self, identity):
        assert (job := self.wait(identity))["status"] == "done", job
        return self.api.get(f"jobs/{identity}/summary").json()

    def kill(self):
        self.process.kill()
        self.process.communicate()
        self.api.close()


@pytest.fixture
def start_service(tmp_path):
    started = []

    def start(*options):
        started.append(Service(tmp_path / "data", *options))
        return started[-1]

    yield start
    for each in started:
        if each.process.poll() is None:
            each.kill()


@pytest.fixture(scope="session")
def server(tmp_path_factory, service_result):
    """`service_result` has filled the cache."""
    running = Service(tmp_path_factory.mktemp("service"))
    yield running
    running.kill()


class Page:
    """Playwright's page, with what a user does on this one."""

    def __init__(self, page):
        self._page = page

    def __getattr__(self, name):
        return getattr(self._page, name)

    def field(self, key):
        return self.locator(f'[name="{key}"]')

    def button(self, name):
        return self.get_by_role("button", name=name, exact=True)

    def step(self, name):
        self.locator("#steps").get_by_role("button", name=name, exact=True).click()

    def enter(self, texts):
        for key, text in texts.items():
            self.field(key).fill(text)

    def add(self, *keys):
        for key in keys:
            self.click(f'[id="add {key}"]')

    def choose(self, key, path):
        self.set_input_files(f'[id="{key}"]', path)
        expect(self.locator(".picker", has_text=path.name)).to_be_visible()

    def open(self, *paths):
        self.set_input_files("#upload", paths)
        expect(self.field("pinion.teeth")).to_have_value("8")

    def saved(self):
        with self.expect_download() as download:
            self.click("#save")
        return tomllib.loads(Path(download.value.path()).read_text(encoding="utf-8"))


@pytest.fixture(scope="module")
def browser():
    if (chromium := shutil.which("chromium")) is None:
        pytest.skip("chromium is not installed")
    expect.set_options(timeout=120_000)
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium)


@pytest.fixture
def page(browser, server, request):
    """LTCA_SCREENSHOTS names a folder for a picture at the end of each test."""
    context, faults = browser.new_context(viewport={"width": 1500, "height": 1000}), []
    page = context.new_page()
    page.on("pageerror", lambda error: faults.append(error))
    page.on("request", lambda sent: sent.url.startswith((server.address, "data:", "blob:")) or faults.append(sent.url))
    page.goto(server.address)
    page.wait_for_selector("#example")
    yield Page(page)
    if folder := os.environ.get("LTCA_SCREENSHOTS"):
        page.screenshot(path=Path(folder) / f"{request.node.name}.png")
    context.close()
    assert faults == []
