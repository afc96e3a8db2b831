"""Where the parts of a sheet lie, in pixels from its upper left corner."""

from dataclasses import dataclass, replace
from math import ceil, floor, log10

import numpy as np

from ltca.output.figures.sheet import Sheet
from ltca.support.arrays import Floats

DOTS_PER_INCH, SHEET_WIDTH = 110, 1144
POINTS_PER_PIXEL = 72 / DOTS_PER_INCH
# At the width of an A4 page, so much fits under a heading.
PAGE_HEIGHT = 1540
BAR_LEFT, BAR_WIDTH, BAR_HEIGHT, BAR_FROM_FOOT = 212, 720, 13, 70
ALONG = "from the toe, mm"
EDGE_COLOUR = "#e000c8"
_HEAD, _FOOT = 42, 76
# Around a map.
_LEFT, _RIGHT, _TITLE, _NOTE, _BELOW = 66, 54, 28, 18, 52
_MAP_HEIGHTS = 136, 260
_TICK_SPACES = 48, 22
_MOST_LEVELS, _MOST_LOGARITHMIC = 10, 7


@dataclass(frozen=True)
class Frame:
    """The axes of one map. A slender map is stretched in height."""

    left: int
    top: int
    width: int
    height: int
    low: Floats  # (2,), mm
    size: Floats  # (2,), mm
    title_level: int

    def pixels(self, points: Floats) -> Floats:
        """From the frame's upper left corner."""
        return np.asarray((points - self.low) / self.size * [self.width, -self.height] + [0, self.height])

    def ticks(self, axis: int) -> Floats:
        most = (self.width, self.height)[axis] / _TICK_SPACES[axis]
        return _round_numbers(self.low[axis], self.low[axis] + self.size[axis], most)


def frames(sheet: Sheet) -> list[Frame]:
    """In two columns, unless there is one map only."""
    columns = min(len(sheet.panels), 2)
    width = SHEET_WIDTH // columns - _LEFT - _RIGHT
    length, depth = np.ptp(sheet.panels[0].corners, axis=(0, 1))
    height = int(np.clip(width * depth / length, *_MAP_HEIGHTS))
    above = _TITLE + _NOTE * any(each.note for each in sheet.panels)
    found = []
    for index, panel in enumerate(sheet.panels):
        row, column = divmod(index, columns)
        left, start = column * SHEET_WIDTH // 2 + _LEFT, _HEAD + row * (above + height + _BELOW)
        low, size = panel.corners.min(axis=(0, 1)), np.ptp(panel.corners, axis=(0, 1))
        found.append(Frame(left, start + above, width, height, low, size, start + 12))
    return found


def height_of(shown: list[Frame]) -> int:
    return shown[-1].top + shown[-1].height + _BELOW + _FOOT


def pages(sheet: Sheet) -> list[Sheet]:
    """The sheet in parts that each fit a printed page."""
    own = frames(sheet)
    fitting = sum(height_of([each]) <= PAGE_HEIGHT for each in own)
    if fitting == len(own):
        return [sheet]
    count = 2 * ceil(len(own) / ceil(len(own) / fitting) / 2)
    return [replace(sheet, panels=sheet.panels[start : start + count]) for start in range(0, len(own), count)]


def levels(sheet: Sheet) -> Floats:
    """The marks of the colour scale, at which the isolines lie too."""
    if sheet.logarithmic:
        decades = 10.0 ** np.arange(floor(log10(sheet.lowest)), floor(log10(sheet.highest)) + 1)
        ticks = np.outer(decades, [1, 2, 5] if len(decades) < 4 else [1]).ravel()
        # A narrow scale has too few of these to be read.
        if len(inside := ticks[(ticks >= sheet.lowest) & (ticks <= sheet.highest)]) >= 3:
            return np.asarray(inside[:: -ceil(len(inside) / (_MOST_LOGARITHMIC + 1))][::-1])
    return _round_numbers(sheet.lowest, sheet.highest, _MOST_LOGARITHMIC if sheet.logarithmic else _MOST_LEVELS)


def _round_numbers(lowest: float, highest: float, most_spaces: float) -> Floats:
    least = (highest - lowest) / most_spaces
    step = min(each for each in np.array([1, 2, 2.5, 5, 10]) * 10.0 ** floor(log10(least)) if each >= least)
    return np.asarray(step * np.arange(ceil(lowest / step - 1e-9), floor(highest / step + 1e-9) + 1))
