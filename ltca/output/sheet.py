"""A sheet of maps on one colour scale.

Panels are placed by hand and carry no ticks: layout and ticks are most of matplotlib's time.
"""

import io
import warnings
from collections.abc import Sequence
from dataclasses import dataclass
from math import ceil

import numpy as np
from matplotlib import colormaps
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.cm import ScalarMappable
from matplotlib.collections import QuadMesh
from matplotlib.colors import Normalize
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.transforms import Affine2D

from ltca.geometry.blank import MemberBlank
from ltca.support.arrays import Floats
from ltca.support.text import printable

# In inches.
_PANEL_WIDTH, _MAP_WIDTH, _MAP_HEIGHTS, _CAPTION, _HEAD, _FOOT = 5.2, 4.4, (0.9, 2.2), 0.62, 0.4, 0.7
_COLUMNS = 2
_COLOURS = colormaps["viridis"].with_extremes(bad="#ececec")


@dataclass(frozen=True)
class Panel:
    """One map: (columns, rows) of tiles, NaN where it is blank."""

    title: str
    member: MemberBlank
    values: Floats
    is_fillet: bool = False
    marks: Floats | None = None  # (points, 2), from -1 to 1


def map_sheet(title: str, panels: Sequence[Panel], scale: Normalize, label: str) -> Figure:
    """The panels in two columns. Flanks have their true outline, stretched in height where they are slender."""
    member = panels[0].member
    depth = member.working_depth(member.outer_cone_distance)
    map_height = float(np.clip(_MAP_WIDTH * depth / member.face_width, *_MAP_HEIGHTS))
    width = _COLUMNS * _PANEL_WIDTH
    height = _HEAD + _FOOT + ceil(len(panels) / _COLUMNS) * (map_height + _CAPTION)
    figure = Figure(figsize=(width, height), dpi=110)
    figure.text(0.5, 1 - 0.27 / height, printable(title, 110), ha="center", size=12, parse_math=False)
    for index, panel in enumerate(panels):
        row, column = divmod(index, _COLUMNS)
        left = (column + 0.5) * _PANEL_WIDTH - _MAP_WIDTH / 2
        _draw(figure, panel, scale, left, height - _HEAD - (row + 1) * (map_height + _CAPTION) + 0.2, map_height)
    bar = figure.add_axes((0.25, 0.48 / height, 0.5, 0.12 / height))
    figure.colorbar(ScalarMappable(scale, _COLOURS), bar, orientation="horizontal").set_label(label, size=9)
    bar.minorticks_off()
    bar.tick_params(labelsize=8)
    return figure


def _draw(figure: Figure, panel: Panel, scale: Normalize, left: float, bottom: float, height: float) -> None:
    def place(xi: Floats, eta: Floats) -> Floats:
        return np.stack((xi, eta) if panel.is_fillet else panel.member.place(xi, eta), axis=-1)

    borders = (np.linspace(-1, 1, count + 1) for count in panel.values.shape)
    corners = place(*np.meshgrid(*borders, indexing="ij"))
    low, size = corners.min(axis=(0, 1)), np.ptp(corners, axis=(0, 1))
    to_inches = Affine2D().translate(*-low).scale(_MAP_WIDTH / size[0], height / size[1]).translate(left, bottom)
    transform = to_inches + figure.dpi_scale_trans
    tiles = QuadMesh(corners, antialiased=False, transform=transform, cmap=_COLOURS, norm=scale, linewidths=0)
    tiles.set_array(np.ma.masked_invalid(panel.values))
    figure.add_artist(tiles)
    outline = corners[[0, -1, -1, 0, 0], [0, 0, -1, -1, 0]]
    figure.add_artist(Line2D(outline[:, 0], outline[:, 1], color="0.3", linewidth=0.7, transform=transform))
    if panel.marks is not None:
        x, y = place(panel.marks[:, 0], panel.marks[:, 1]).T
        marker, points = ("+", 9) if len(x) == 1 else (".", 2)
        figure.add_artist(
            Line2D(x, y, linestyle="", marker=marker, markersize=points, color="red", transform=transform)
        )

    middle, top = left + _MAP_WIDTH / 2, bottom + height
    lower, upper = ("slot", "flank") if panel.is_fillet else ("root", "tip")
    for text, across, up, letters in (
        (panel.title, middle, top + 0.26, 9.5),
        (upper, middle, top + 0.08, 8),
        (lower, middle, bottom - 0.09, 8),
        ("toe", left - 0.15, bottom + height / 2, 8),
        ("heel", left + _MAP_WIDTH + 0.17, bottom + height / 2, 8),
    ):
        colour = "black" if text is panel.title else "0.4"
        figure.text(
            across,
            up,
            text,
            size=letters,
            color=colour,
            ha="center",
            va="center",
            parse_math=False,
            transform=figure.dpi_scale_trans,
        )


def png(figure: Figure) -> bytes:
    buffer = io.BytesIO()
    with warnings.catch_warnings():
        # A name in a script that the font lacks shows as boxes, which is no reason to warn.
        warnings.filterwarnings("ignore", "Glyph .* missing|.*currently does not support")
        FigureCanvasAgg(figure).print_png(buffer, pil_kwargs={"compress_level": 3})  # type: ignore[no-untyped-call]
    return buffer.getvalue()
