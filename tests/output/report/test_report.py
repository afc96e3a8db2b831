import base64
import io
import re
from datetime import date

import numpy as np
import pytest
from PIL import Image

import ltca
from ltca.geometry.dimensions import dimensions
from ltca.output.figures import charts
from ltca.output.figures.blanks import blanks_figure
from ltca.output.figures.charts import png
from ltca.output.report import renderer
from ltca.output.report.sections import blanks_picture

PAIR = 10  # its place among the pictures


def report(result, folder):
    ltca.save_results(result, folder)
    text = (folder / "report.html").read_text(encoding="utf-8")
    return text, re.findall(r'src="data:image/png;base64,([^"]+)"', text)


def test_a_report_stands_alone_also_where_the_renderer_crashes(service_result, tmp_path, monkeypatch):
    monkeypatch.delenv("LTCA_NO_3D")
    start = renderer.start_module
    monkeypatch.setattr(renderer, "start_module", lambda *_, **__: start("timeit", "import os; os._exit(11)"))
    with renderer.renderer():
        text, pictures = report(service_result, tmp_path)
    order = [f"Life: {service_result.life.hours:.0f} h", "worst tile lies", "What it assumes", "What to change"]
    order += ["<h2>Date and version", f"{date.today()} by ltca {ltca.__version__}", "<h2>Dimension sheet"]
    order += ["<h2>Materials and strengths", "<h2>Loads", "<h2>Mounting", "<h2>Safeties by the standard", "<h2>Maps"]
    order += ["cannot render 3D", "Warnings</h2>", "<h2>Inputs"]
    places = [text.index(each) for each in order]
    assert places == sorted(places) and len(pictures) == 13
    assert not re.search(r'<script|<link|(src|href)="(?!data:|#)', text)


def test_the_pair_carries_its_damage(service_result, tmp_path, monkeypatch):
    monkeypatch.delenv("LTCA_NO_3D")
    text, pictures = report(service_result, tmp_path)
    if "cannot render 3D" in text:
        pytest.skip("this machine cannot render 3D")
    above_scale = np.array(Image.open(io.BytesIO(base64.b64decode(pictures[PAIR]))).convert("RGB"), dtype=int)[:, 200:]
    assert 0.005 < (np.ptp(above_scale, axis=2) > 50).mean() < 0.5


def test_a_renderer_with_a_head_start_draws_the_same_charts(service_result, tmp_path, monkeypatch):
    drawn_here = report(service_result, tmp_path)[1]
    monkeypatch.delenv("LTCA_NO_3D")
    own, draw = [], charts.chart_pictures
    monkeypatch.setattr(charts, "chart_pictures", lambda given: own.append(given) or draw(given))
    with renderer.renderer():
        text, pictures = report(service_result, tmp_path)
    if "cannot render 3D" in text:
        pytest.skip("this machine cannot render 3D")
    assert not own and pictures[:PAIR] + pictures[PAIR + 1 :] == drawn_here


def test_the_kept_drawing_of_the_blanks_follows_name_and_bore(service):
    case = service
    changes = {}, {"name": "Another"}, {"wheel": case.wheel.model_copy(update={"bore_diameter": 200.0})}
    drawings = {blanks_picture(dimensions(case.model_copy(update=each))) for each in changes}
    assert len(drawings) == 3 and png(blanks_figure(dimensions(case))) in drawings
