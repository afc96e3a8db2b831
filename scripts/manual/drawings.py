"""The manual's drawings of frames, signs, blanks, maps and a mounting: `python -m scripts.manual.drawings`."""

from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import Arc, Circle, Polygon

from ltca.case.examples import example
from ltca.case.models import Case
from ltca.case.reading import case_from_text
from ltca.geometry.dimensions import dimensions
from ltca.output.figures.blanks import blanks_figure
from ltca.output.figures.charts import chart, png
from ltca.output.figures.drawing import sheet_png
from ltca.output.figures.maps import pressure_sheet
from ltca.output.figures.mounting import mounting_charts
from ltca.output.figures.variants import comparison_sheets
from ltca.studies.design.compare import compare
from ltca.studies.life.run import run
from ltca.support.arrays import Floats
from scripts.manual.pages import blocks, save_case
from validation.evidence import ROOT

Point = tuple[float, float] | Floats


def _arrow(
    axes: Axes, start: Point, end: Point, text: str, shift: Point = (0, 0), colour: str = "C3", bend: float = 0
) -> None:
    style = {"arrowstyle": "->", "color": colour, "connectionstyle": f"arc3,rad={bend}", "shrinkA": 0, "shrinkB": 0}
    axes.annotate("", (end[0], end[1]), (start[0], start[1]), arrowprops=style)
    x, y = (np.array(start) + end) / 2 + shift
    axes.text(x, y, text, color=colour, ha="center", va="center")


def _plain(axes: Axes, title: str, x: tuple[float, float], y: tuple[float, float]) -> None:
    axes.set(title=title, xlim=x, ylim=y, aspect="equal")
    axes.axis("off")


def _cone(axes: Axes, apex: Point, axis: float, half: float, span: tuple[float, float], colour: str) -> None:
    """A pitch cone's outline, with its axis; angles in degrees."""
    first, second, middle = (np.array([np.cos(a), np.sin(a)]) for a in np.radians([axis - half, axis + half, axis]))
    axes.add_patch(
        Polygon(
            np.add(apex, [span[0] * first, span[1] * first, span[1] * second, span[0] * second]),
            color=colour,
            alpha=0.3,
        )
    )
    axes.plot(
        *np.add(apex, [-0.1 * span[1] * middle, 1.15 * span[1] * np.cos(np.radians(half)) * middle]).T,
        "-.",
        color="0.4",
        lw=0.8,
    )


def machine() -> bytes:
    figure = chart(4.6)
    front, top = figure.subplots(1, 2)
    _plain(front, "The cradle, seen from the work", (-3.5, 11.5), (-2.5, 12))
    _arrow(front, (0, 0), (11, 0), "x", (5.5, -0.6), "k")
    _arrow(front, (0, 0), (0, 11), "y", (-0.5, 5.2), "k")
    front.add_patch(Circle((3.6, 6.2), 5.6, fill=False, color="C0"))
    _arrow(front, (0, 0), (3.6, 6.2), "radial_setting", (-1.9, 1.4))
    _arrow(front, (3.6, 6.2), (9.0, 7.7), "point_radius", (0, 0.9), "C0")
    _arrow(front, (1.4, 0), (0.7, 1.2), "cradle_angle", (2.3, -1.2), bend=0.3)
    _arrow(front, (4.6, 10), (6.6, 8.8), "roll φ", (0.8, 0.6), "C2", -0.1)
    front.add_patch(Polygon([(5.6, 0.6), (8.4, 0.1), (8.4, 3.5), (5.6, 3.0)], color="C1", alpha=0.3))
    front.plot([-1.6, 10], [1.8, 1.8], "-.", color="0.4", lw=0.8)
    front.text(9.6, 2.2, "work", color="C1")
    _arrow(front, (-1.2, 0), (-1.2, 1.8), "blank_offset", (-1.0, -1.5))

    _plain(top, "Seen along y, with the work drawn back", (-3.5, 11.5), (-4.5, 10))
    _arrow(top, (0, 0), (11, 0), "x", (5.5, -0.6), "k")
    _arrow(top, (0, -2), (0, 9), "z, the cradle's axis", (0, 6), "k")
    _arrow(top, (-0.3, 0), (-0.3, 1), "sliding_base", (-1.9, 0))
    _arrow(top, (0, 1), (1.9, 2.1), "centre_to_back", (0.9, 1.5))
    _cone(top, (1.9, 2.1), 30, 24, (4.5, 7), "C1")
    top.plot([1.9, 5.6], [2.1, 2.1], color="0.6", lw=0.8)
    top.add_patch(Arc((1.9, 2.1), 5, 5, theta2=30, color="C3"))
    top.text(3.6, 1.3, "root_angle", color="C3")
    top.add_patch(
        Polygon(
            [(-2, -2.6), (-2, -1.2), (-1.5, 0), (-1, -1.2), (7, -1.2), (7.5, 0), (8, -1.2), (8, -2.6)],
            color="C0",
            alpha=0.3,
        )
    )
    top.text(3, -2.1, "cutter; its tip plane is z = 0", color="C0", ha="center")
    top.text(3, -3.6, "The outer blade cuts the concave flank.", ha="center")
    return png(figure)


def signs() -> bytes:
    figure = chart(3.6)
    pair, flank = figure.subplots(1, 2)
    _plain(pair, "Displacements; arrows are positive", (-8, 11), (-6, 4.5))
    _cone(pair, (0, 0), 0, 20, (4.6, 7.4), "C0")
    _cone(pair, (0, 0), -90, 70, (4.6, 7.4), "C1")
    _arrow(pair, (7.4, 0.5), (9.6, 0.5), "pinion_axial", (0.6, 0.7))
    _arrow(pair, (0, -2.8), (0, -5), "wheel_axial", (2.2, 0))
    _arrow(pair, (3.4, 0.2), (2.6, 2.4), "shaft_angle", (-0.6, 1.7), bend=0.15)
    pair.text(-7.8, 1.2, "offset: normal to this\nplane, so that it grows", color="C3")
    _plain(flank, "The wheel's flank", (-1.5, 1.5), (-0.85, 0.8))
    flank.add_patch(Polygon([(-1, -0.35), (1, -0.35), (1, 0.35), (-1, 0.35)], color="C1", alpha=0.3))
    _arrow(flank, (0, 0), (0.5, 0), "xi", (0.33, 0), "k")
    _arrow(flank, (0, 0), (0, 0.28), "eta", (-0.13, 0), "k")
    for x, y, text in (
        (-1.22, 0, "toe\n−1"),
        (1.22, 0, "heel\n+1"),
        (0, 0.47, "wheel's tip, +1"),
        (0, -0.48, "where the pinion's tip reaches, −1"),
    ):
        flank.text(x, y, text, ha="center", va="center")
    return png(figure)


def manual_pair() -> Case:
    """The case with which the page on data sheets begins."""
    return case_from_text(blocks(ROOT / "docs/data-sheets.md")[0][1], "pair")


def blanks() -> bytes:
    return png(blanks_figure(dimensions(manual_pair())))


def pressure() -> bytes:
    return sheet_png(pressure_sheet(run(example("hypoid-8-53-service"))))


def tutorial_pressure(name: str) -> bytes:
    """Of the case with this name in the tutorial on a data sheet."""
    with TemporaryDirectory() as folder:
        for kind, text in blocks(ROOT / "docs/tutorial-data-sheet.md"):
            if kind == "toml":
                save_case(text, Path(folder))
        return sheet_png(pressure_sheet(run(Path(folder) / f"{name}.toml")))


def moving_peak() -> bytes:
    variants = compare([example("hypoid-8-53-steady"), example("hypoid-8-53-moving")])
    return sheet_png(comparison_sheets(variants)["pressure"])


def mounted_axle() -> list[bytes]:
    return [png(each()) for each in mounting_charts(run(example("hypoid-11-41-mounted"))).values()]


if __name__ == "__main__":
    for drawing in (machine, signs, blanks, pressure, moving_peak):
        (ROOT / f"docs/figures/{drawing.__name__.replace('_', '-')}.png").write_bytes(drawing())
    for name, picture in zip(("mounting", "mounting-shares"), mounted_axle(), strict=True):
        (ROOT / f"docs/figures/{name}.png").write_bytes(picture)
    for name in ("loaded", "eased"):
        (ROOT / f"docs/figures/data-sheet-{name}.png").write_bytes(tutorial_pressure(name))
