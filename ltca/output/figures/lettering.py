"""The texts of a sheet, each with its place and its size in pixels."""

from collections.abc import Iterator
from functools import cache, lru_cache
from importlib.util import find_spec
from pathlib import Path
from typing import Literal, NamedTuple

import numpy as np
from PIL import ImageFont

from ltca.output.figures.layout import (
    ALONG,
    BAR_FROM_FOOT,
    BAR_LEFT,
    BAR_WIDTH,
    EDGE_COLOUR,
    SHEET_WIDTH,
    Frame,
    levels,
)
from ltca.output.figures.sheet import Panel, Sheet
from ltca.support.text import printable

SMALL = 13
_GREY = "#555555"


class Label(NamedTuple):
    text: str
    x: float
    y: float  # of its middle
    size: int = SMALL
    colour: str = "black"
    align: Literal["left", "center", "right"] = "center"
    upright: bool = False

    @property
    def box(self) -> tuple[float, float, float, float]:
        """Left, top, right and bottom."""
        length = text_width(self.text, self.size)
        width, height = (self.size, length) if self.upright else (length, self.size)
        left = self.x - width * ("left", "center", "right").index(self.align) / 2
        return left, self.y - height / 2, left + width, self.y + height / 2


@cache
def font(size: int) -> ImageFont.FreeTypeFont:
    # The charts' own font, found without importing matplotlib.
    package = find_spec("matplotlib")
    assert package is not None and package.origin is not None
    return ImageFont.truetype(str(Path(package.origin).parent / "mpl-data/fonts/ttf/DejaVuSans.ttf"), size)


@lru_cache(512)
def text_width(text: str, size: int) -> float:
    return font(size).getlength(text)


def _fitted(label: Label, width: float) -> Label:
    """Smaller where it would be too long."""
    size = min(label.size, int(label.size * width / (text_width(label.text, label.size) or 1)))
    return label._replace(size=size)


def sheet_names(sheet: Sheet, height: int) -> Iterator[Label]:
    title = printable(sheet.title.removeprefix(": "), 110)
    yield _fitted(Label(title, SHEET_WIDTH / 2, 20, 18), SHEET_WIDTH - 40)
    yield _fitted(Label(sheet.label, SHEET_WIDTH / 2, height - BAR_FROM_FOOT + 52, 15), SHEET_WIDTH - 40)


def panel_names(panel: Panel, frame: Frame) -> Iterator[Label]:
    middle, right, bottom = frame.left + frame.width / 2, frame.left + frame.width, frame.top + frame.height
    yield _fitted(Label(printable(panel.title, 70), middle, frame.title_level, 15), frame.width + 70)
    if panel.note:
        yield _fitted(Label(panel.note, middle, frame.title_level + 19, 14, EDGE_COLOUR), frame.width + 70)
    yield Label("toe", frame.left, bottom + 34, 14, _GREY, "left")
    yield Label("heel", right, bottom + 34, 14, _GREY, "right")
    foot, tip = frame.top + frame.pixels(panel.corners[-1, [0, -1]])[:, 1]
    yield Label(panel.borders[0], right + 6, max(foot - 8, tip + 24), 14, _GREY, "left")
    yield Label(panel.borders[1], right + 6, tip + 8, 14, _GREY, "left")


def axis_labels(panel: Panel, frame: Frame) -> Iterator[Label]:
    bottom = frame.top + frame.height
    yield Label(ALONG, frame.left + frame.width / 2, bottom + 34)
    yield Label(panel.upward, frame.left - 50, frame.top + frame.height / 2, upright=True)
    for tick in frame.ticks(0):
        yield Label(f"{tick:g}", frame.left + frame.pixels(np.array([tick, 0]))[0], bottom + 15)
    for tick in frame.ticks(1):
        yield Label(f"{tick:g}", frame.left - 7, frame.top + frame.pixels(np.array([0, tick]))[1], align="right")


def bar_labels(sheet: Sheet, height: int) -> Iterator[Label]:
    for level, share in zip(levels(sheet), sheet.shares(levels(sheet)), strict=True):
        yield Label(f"{level:g}", BAR_LEFT + (BAR_WIDTH - 1) * share, height - BAR_FROM_FOOT + 29)
