"""Draws a sheet of maps.

Everything is placed by hand, without axes: their layout and ticks are most of matplotlib's time.
"""

import io
import warnings
from math import ceil

import numpy as np
from matplotlib import colormaps
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.collections import QuadMesh
from matplotlib.colors import LogNorm, Normalize
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import LogLocator, MaxNLocator
from matplotlib.transforms import Affine2D

from ltca.output.sheet import Panel, Sheet
from ltca.support.text import printable

# In inches.
_PANEL_WIDTH, _MAP_WIDTH, _MAP_HEIGHTS, _CAPTION, _HEAD, _FOOT = 5.2, 4.4, (0.9, 2.2), 0.62, 0.4, 0.7
_COLUMNS = 2
_COLOURS = colormaps["viridis"].with_extremes(bad="#ececec")
DOTS_PER_INCH = 110


def sheet_figure(sheet: Sheet) -> Figure:
    """The panels in two columns, stretched in height where they are slender."""
    length, depth = np.ptp(sheet.panels[0].corners, axis=(0, 1))
    map_height = float(np.clip(_MAP_WIDTH * depth / length, *_MAP_HEIGHTS))
    height = _HEAD + _FOOT + ceil(len(sheet.panels) / _COLUMNS) * (map_height + _CAPTION)
    figure = Figure(figsize=(_COLUMNS * _PANEL_WIDTH, height), dpi=DOTS_PER_INCH)
    figure.text(0.5, 1 - 0.27 / height, printable(sheet.title, 110), ha="center", size=12, parse_math=False)
    scale = (LogNorm if sheet.logarithmic else Normalize)(sheet.lowest, sheet.highest)
    for index, panel in enumerate(sheet.panels):
        row, column = divmod(index, _COLUMNS)
        left = (column + 0.5) * _PANEL_WIDTH - _MAP_WIDTH / 2
        bottom = height - _HEAD - (row + 1) * (map_height + _CAPTION) + 0.2
        _draw(figure, panel, scale, left, bottom, map_height)
        _caption(figure, panel, left, bottom, map_height)
    _colour_bar(figure, sheet, scale)
    return figure


def _colour_bar(figure: Figure, sheet: Sheet, scale: Normalize) -> None:
    left, width, inches = _PANEL_WIDTH / 2, _PANEL_WIDTH, figure.dpi_scale_trans
    corners = np.stack(np.meshgrid(np.linspace(left, left + width, 129), [0.48, 0.6]), axis=-1)
    figure.add_artist(
        QuadMesh(
            corners, antialiased=False, transform=inches, facecolors=_COLOURS(np.linspace(0, 1, 128)), linewidths=0
        )
    )
    for tick in (LogLocator(numticks=9) if sheet.logarithmic else MaxNLocator(6)).tick_values(
        sheet.lowest, sheet.highest
    ):
        if sheet.lowest <= tick <= sheet.highest:
            x = left + width * float(scale(tick))
            figure.add_artist(Line2D([x, x], [0.43, 0.48], color="black", linewidth=0.8, transform=inches))
            figure.text(x, 0.3, f"{tick:g}", ha="center", size=8, transform=inches)
    figure.text(left + width / 2, 0.1, sheet.label, ha="center", size=9, transform=inches)


def _draw(figure: Figure, panel: Panel, scale: Normalize, left: float, bottom: float, height: float) -> None:
    low, size = panel.corners.min(axis=(0, 1)), np.ptp(panel.corners, axis=(0, 1))
    to_inches = Affine2D().translate(*-low).scale(_MAP_WIDTH / size[0], height / size[1]).translate(left, bottom)
    transform = to_inches + figure.dpi_scale_trans
    tiles = QuadMesh(panel.corners, antialiased=False, transform=transform, cmap=_COLOURS, norm=scale, linewidths=0)
    tiles.set_array(np.ma.masked_invalid(panel.values))
    figure.add_artist(tiles)
    x, y = panel.corners[[0, -1, -1, 0, 0], [0, 0, -1, -1, 0]].T
    figure.add_artist(Line2D(x, y, color="0.3", linewidth=0.7, transform=transform))
    x, y = panel.marks.T
    marker, points = ("+", 9) if len(x) == 1 else (".", 2)
    figure.add_artist(Line2D(x, y, linestyle="", marker=marker, markersize=points, color="red", transform=transform))


def _caption(figure: Figure, panel: Panel, left: float, bottom: float, height: float) -> None:
    middle, top, level = left + _MAP_WIDTH / 2, bottom + height, bottom + height / 2 - 0.04
    for text, x, y, points, colour in (
        (printable(panel.title, 70), middle, top + 0.21, 9.5, "black"),
        (panel.borders[1], middle, top + 0.05, 8, "0.4"),
        (panel.borders[0], middle, bottom - 0.13, 8, "0.4"),
        ("toe", left - 0.15, level, 8, "0.4"),
        ("heel", left + _MAP_WIDTH + 0.17, level, 8, "0.4"),
    ):
        figure.text(
            x, y, text, size=points, color=colour, ha="center", parse_math=False, transform=figure.dpi_scale_trans
        )


def chart(height: float) -> Figure:
    """An empty figure as wide as a sheet, for axes that matplotlib lays out."""
    return Figure(figsize=(_COLUMNS * _PANEL_WIDTH, height), dpi=DOTS_PER_INCH, layout="constrained")


def png(figure: Figure) -> bytes:
    buffer = io.BytesIO()
    with warnings.catch_warnings():
        # A name in a script that the font lacks shows as boxes, which is no reason to warn.
        warnings.filterwarnings("ignore", "Glyph .* missing|.*currently does not support")
        FigureCanvasAgg(figure).print_png(buffer, pil_kwargs={"compress_level": 3})  # type: ignore[no-untyped-call]
    return buffer.getvalue()
