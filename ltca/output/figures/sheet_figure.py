"""A sheet of maps as a matplotlib figure, for those who want to draw on it. Its axes are in mm."""

from typing import Any

from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.colors import LogNorm, Normalize
from matplotlib.figure import Figure

from ltca.output.figures import layout
from ltca.output.figures.charts import chart
from ltca.output.figures.isolines import isolines
from ltca.output.figures.layout import DOTS_PER_INCH, POINTS_PER_PIXEL, SHEET_WIDTH
from ltca.output.figures.lettering import SMALL, Label, panel_names, sheet_names
from ltca.output.figures.sheet import Sheet


def sheet_figure(sheet: Sheet) -> Figure:
    frames = layout.frames(sheet)
    height = layout.height_of(frames)
    figure, small = chart(height / DOTS_PER_INCH, laid_out=False), SMALL * POINTS_PER_PIXEL
    colours = colormaps["viridis"].with_extremes(bad="#ececec")
    scale = (LogNorm if sheet.logarithmic else Normalize)(sheet.lowest, sheet.highest)

    def axes_at(left: int, top: int, width: int, own_height: int) -> Axes:
        place = left / SHEET_WIDTH, 1 - (top + own_height) / height, width / SHEET_WIDTH, own_height / height
        axes = figure.add_axes(place)
        axes.tick_params(labelsize=small, length=3, pad=2)
        return axes

    def write(label: Label, **more: Any) -> None:
        more |= {"size": label.size * POINTS_PER_PIXEL, "color": label.colour, "ha": label.align, "va": "center"}
        figure.text(label.x / SHEET_WIDTH, 1 - label.y / height, label.text, parse_math=False, **more)

    for panel, frame in zip(sheet.panels, frames, strict=True):
        axes = axes_at(frame.left, frame.top, frame.width, frame.height)
        tiles = axes.pcolormesh(panel.corners[..., 0], panel.corners[..., 1], panel.values, cmap=colours, norm=scale)
        for each in isolines(sheet, panel, frame):
            axes.add_collection(LineCollection(each.lines, colors=each.colour, linewidths=0.6))
            if each.label:
                write(each.label, bbox={"facecolor": colours(scale(each.level)), "linewidth": 0, "pad": 0})
        axes.add_collection(LineCollection(list(panel.outline), colors=layout.EDGE_COLOUR, linewidths=2, clip_on=False))
        axes.plot(*panel.marks.T, "r+" if len(panel.marks) == 1 else "r.", markersize=9 if len(panel.marks) == 1 else 2)
        xlim, ylim = zip(frame.low, frame.low + frame.size, strict=True)
        axes.set(xticks=frame.ticks(0), yticks=frame.ticks(1), xlim=xlim, ylim=ylim)
        axes.set_xlabel(layout.ALONG, size=small)
        axes.set_ylabel(panel.upward, size=small)
        axes.spines[["top", "right"]].set_visible(False)
        for label in panel_names(panel, frame):
            write(label)
    bar = axes_at(layout.BAR_LEFT, height - layout.BAR_FROM_FOOT, layout.BAR_WIDTH, layout.BAR_HEIGHT)
    figure.colorbar(tiles, bar, orientation="horizontal", ticks=layout.levels(sheet), format="%g").minorticks_off()
    for label in sheet_names(sheet, height):
        write(label)
    return figure
