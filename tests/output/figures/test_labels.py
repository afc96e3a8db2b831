"""No two labels of a figure overlap, none is cut off, and no chart has a single bar."""

from dataclasses import replace
from itertools import combinations
from unittest.mock import patch

import pytest
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.text import Text

import ltca
from ltca.geometry.dimensions import dimensions
from ltca.output.figures import drawing
from ltca.output.figures.charts import chart
from ltca.output.figures.named import drawings
from ltca.output.figures.sheet import Sheet
from validation.evidence import ROOT
from validation.pairs import changed

RIG = ROOT / "meshes/hypoid-8-53"


def faults(labels, width, height):
    """`labels` are texts, each with its box: the lower ends of x and y, and the upper ones."""
    cut = [text for text, (x0, y0, x1, y1) in labels if min(x0, y0) < -1 or x1 > width + 1 or y1 > height + 1]
    return cut + [
        (one, other)
        for (one, a), (other, b) in combinations(labels, 2)
        if min(a[2], b[2]) > max(a[0], b[0]) and min(a[3], b[3]) > max(a[1], b[1]) + 1
    ]


def figure_faults(figure):
    """Of the texts that are really drawn: an axis keeps labels of ticks that lie outside it."""
    canvas, drawn, draw = FigureCanvasAgg(figure), {}, Text.draw

    def recording(text, renderer):
        if text.get_visible() and text.get_text().strip():
            drawn[text] = Text.get_window_extent(text, renderer).extents
        draw(text, renderer)

    with patch.object(Text, "draw", recording):
        canvas.draw()
    found = faults([(text.get_text(), box) for text, box in drawn.items()], *canvas.get_width_height())
    for axes in (each for each in figure.axes if each.containers):
        bars = [
            bar
            for each in axes.containers
            for bar in getattr(each, "patches", ())
            if bar.get_width() * bar.get_height()
        ]
        found += ["a single bar"] * (len(bars) == 1)
    return found


def sheet_faults(sheet):
    with patch.object(drawing, "_write") as write:
        image = drawing._image(sheet)
    return faults([(call.args[1].text, call.args[1].box) for call in write.call_args_list], *image.size)


def all_faults(result):
    """Of the pictures as they are written."""
    assert drawings(result)
    found = {
        n: sheet_faults(each) if isinstance(each, Sheet) else figure_faults(each())
        for n, each in drawings(result).items()
    }
    return {name: each for name, each in found.items() if each}


def test_the_check_notices_overlaps_cuts_and_a_single_bar():
    figure = chart(3)
    figure.subplots().bar([0, 1], [1, 0])
    for x, text in ((0.5, "first"), (0.51, "second"), (0.99, "outside")):
        figure.text(x, 0.5, text)
    assert figure_faults(figure) == ["outside", ("first", "second"), "a single bar"]


def test_of_runs(service, long_result):
    one_step = changed(service, name="W" * 200, load=[{"torque": 1e-3, "speed": 400.0, "hours": 1.0}])
    mounted = ltca.example("hypoid-11-41-mounted").at_resolution("coarse")
    assert [all_faults(each) for each in (long_result, ltca.run(one_step), ltca.run(mounted))] == [{}] * 3


def test_of_maps_as_matplotlib_figures(service_result):
    figures = ltca.figures(service_result)
    assert {"pressure", "damage", "woehler", "blanks"} <= figures.keys()
    assert [figure_faults(figures[name]) for name in ("ease-off", "damage")] == [[], []]


@pytest.mark.parametrize("name", ["angular-19-37-marine", "spiral-14-39-industrial", "straight-10-14-differential"])
def test_of_blanks(name):
    assert all_faults(dimensions(ltca.example(name))) == {}


def test_of_studies(service, scatter):
    case = changed(service, load=[{"torque": 900.0, "speed": 400.0, "hours": 1.0}])
    sweeps = ("ease_off.drive.twist", [-20.0, 20.0]), ("life.rule", ["original", "elementary", "haibach"])
    results = [ltca.tca(service), scatter, *(ltca.sweep(case, *each, workers=1) for each in sweeps)]
    assert [all_faults(each) for each in results] == [{}] * 4


def test_of_spectra_and_tests():
    found = ltca.spectrum(RIG / "hypoid-8-53-rig-simulated-log.csv", method="rainflow")
    results = [found, replace(found, steps=found.steps[:1]), ltca.fit(RIG / "hypoid-8-53-rig-simulated-pulsator.csv")]
    assert [all_faults(each) for each in results] == [{}] * 3
