"""The isolines of a map, and where their numbers find room."""

from typing import NamedTuple

import numpy as np
from contourpy import ContourGenerator, contour_generator

from ltca.output.figures.layout import Frame, levels
from ltca.output.figures.lettering import Label, text_width
from ltca.output.figures.sheet import Panel, Sheet
from ltca.support.arrays import Floats

_SIZE, _MOST_TRIED = 12, 30
# From this share of the scale on, the colours are light.
_LIGHT = 0.62
# In pixels: what a number keeps clear of marks and of other numbers.
_MARGIN = 8


class Isoline(NamedTuple):
    level: float
    lines: list[Floats]  # each (points, 2), in mm
    colour: str
    label: Label | None = None  # a crowded line has none


def isolines(sheet: Sheet, panel: Panel, frame: Frame) -> list[Isoline]:
    tracer = _tracer(sheet, panel)
    found = [
        Isoline(level, [np.asarray(each) for each in lines], "black" if share > _LIGHT else "white")
        for level, share in zip(levels(sheet), sheet.shares(levels(sheet)), strict=True)
        if 0 < share < 1 and (lines := tracer.lines(share))
    ]
    points = [frame.pixels(np.vstack(each.lines)) for each in found]
    marked = frame.pixels(np.vstack([panel.marks, panel.outline.reshape(-1, 2)]))
    taken = np.hstack([marked, marked])
    for index in reversed(range(len(found))):
        text, others = f"{found[index].level:g}", np.vstack([np.empty((0, 2)), *points[:index], *points[index + 1 :]])
        half = np.array([text_width(text, _SIZE), _SIZE]) / 2
        if (place := _roomiest(points[index], half, others, taken, frame)) is not None:
            taken = np.vstack([taken, [*(place - half), *(place + half)]])
            label = Label(text, frame.left + place[0], frame.top + place[1], _SIZE, found[index].colour)
            found[index] = found[index]._replace(label=label)
    return found


def _tracer(sheet: Sheet, panel: Panel) -> ContourGenerator:
    """Of the shares of the colour scale. Repeated rows count as one, or the lines would have steps."""
    shares = sheet.shares(panel.values)
    differs = np.count_nonzero(np.diff(np.nan_to_num(shares, nan=-1)), axis=0) > 0
    borders = np.flatnonzero([True, *differs, True]) if differs.any() else np.arange(len(differs) + 2)
    corners = panel.corners[:, borders]
    centres = (corners[:-1, :-1] + corners[1:, :-1] + corners[:-1, 1:] + corners[1:, 1:]) / 4
    return contour_generator(centres[..., 0], centres[..., 1], np.ma.masked_invalid(shares[:, borders[:-1]]))


def _roomiest(points: Floats, half: Floats, others: Floats, taken: Floats, frame: Frame) -> Floats | None:
    """The point around which a box of this `half` size is farthest from the other lines, and clear of the `taken`."""
    tried = points[:: -(-len(points) // _MOST_TRIED)]
    tried = tried[((tried > half + 2) & (tried < [frame.width, frame.height] - half - 2)).all(axis=1)]
    reach = half + _MARGIN
    touches = (tried[:, None] + reach > taken[:, :2]) & (tried[:, None] - reach < taken[:, 2:])
    tried = tried[~np.any(np.all(touches, axis=2), axis=1)]
    apart = [np.abs(tried[:, None, axis] - others[:, axis]) / half[axis] for axis in (0, 1)]
    room = np.maximum(*apart).min(axis=1, initial=np.inf)
    return tried[room.argmax()] if room.max(initial=0) >= 0.8 else None
