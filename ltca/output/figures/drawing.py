"""Draws a sheet of maps. Pillow does it in a fraction of the time that matplotlib takes to start."""

import io
from collections.abc import Callable, Iterator, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from functools import cache, lru_cache
from math import ceil

import numpy as np
from PIL import Image, ImageDraw

from ltca.output.figures import layout
from ltca.output.figures.isolines import Isoline, isolines
from ltca.output.figures.layout import BAR_HEIGHT, BAR_LEFT, BAR_WIDTH, DOTS_PER_INCH, EDGE_COLOUR, SHEET_WIDTH, Frame
from ltca.output.figures.lettering import Label, axis_labels, bar_labels, font, panel_names, sheet_names, text_width
from ltca.output.figures.sheet import Panel, Sheet
from ltca.support.arrays import Floats, Integers

# Viridis, by N. Smith and S. van der Walt, at every tenth.
COLOURS = "440154 482475 414487 355f8d 2a788e 21918c 22a884 44bf70 7ad151 bddf26 fde725".split()  # noqa: SIM905
_SHADES, _BLANK, _PAPER = 254, 254, 255
# Pillow does not smooth lines, so they are drawn so many times as large.
_FINER = 2


@contextmanager
def drawing_sheets(sheets: Mapping[str, Sheet]) -> Iterator[Callable[[], dict[str, bytes]]]:
    """Yields what fetches their PNG files by name. They are packed during the block, without the interpreter lock."""
    with ThreadPoolExecutor() as pool:
        packing = {f"{name}.png": pool.submit(packed, _image(sheet)) for name, sheet in sheets.items()}
        yield lambda: {name: each.result() for name, each in packing.items()}


def sheet_png(sheet: Sheet) -> bytes:
    return packed(_image(sheet))


def packed(image: Image.Image) -> bytes:
    """As a PNG file."""
    buffer = io.BytesIO()
    image.save(buffer, "PNG", compress_level=3, dpi=(DOTS_PER_INCH, DOTS_PER_INCH))
    return buffer.getvalue()


def _image(sheet: Sheet) -> Image.Image:
    frames = layout.frames(sheet)
    image = Image.new("RGB", (SHEET_WIDTH, layout.height_of(frames)), "white")
    labels = [*sheet_names(sheet, image.height), *bar_labels(sheet, image.height)]
    for panel, frame in zip(sheet.panels, frames, strict=True):
        _tiles(image, sheet, panel, frame)
        _isolines(image, sheet, isolines(sheet, panel, frame), frame)
        _axes(image, frame)
        _marks(image, panel, frame)
        labels += [*panel_names(panel, frame), *axis_labels(panel, frame)]
    _colour_bar(image, sheet)
    for label in labels:
        _write(image, label)
    return image


@cache
def _palette() -> bytes:
    anchors = np.array([list(bytes.fromhex(colour)) for colour in COLOURS])
    ramp = [np.interp(np.linspace(0, 10, _SHADES), range(11), channel) for channel in anchors.T]
    return np.vstack([np.transpose(ramp), [236] * 3, [255] * 3]).round().astype(np.uint8).tobytes()


def _shades(sheet: Sheet, values: Floats) -> Integers:
    return np.asarray(np.nan_to_num(sheet.shares(values) * (_SHADES - 1), nan=_BLANK).round().astype(np.uint8))


def _coloured(shades: Floats | Integers) -> Image.Image:
    image = Image.fromarray(shades.astype(np.uint8))
    image.putpalette(_palette())
    return image


@lru_cache(8)
def _tiles_of_pixels(borders: bytes, rows: int, width: int, height: int) -> Integers:
    """Flat indices into a panel's values with a row of paper on either side. Most panels share their outline."""
    places, feet, tips = np.frombuffer(borders).reshape(3, -1)
    x, y = np.arange(width) + 0.5, np.arange(height)[:, None] + 0.5
    foot, tip = np.interp(x, places, feet), np.interp(x, places, tips)
    column, row = np.searchsorted(places, x) - 1, np.floor((y - foot) / (tip - foot) * rows).astype(int)
    return np.asarray(column.clip(0, len(places) - 2) * (rows + 2) + row.clip(-1, rows) + 1)


def _tiles(image: Image.Image, sheet: Sheet, panel: Panel, frame: Frame) -> None:
    corners, origin = frame.pixels(panel.corners), (frame.left, frame.top)
    borders = np.array([corners[:, 0, 0], corners[:, 0, 1], corners[:, -1, 1]], float).tobytes()
    padded = np.pad(_shades(sheet, panel.values), ((0, 0), (1, 1)), constant_values=_PAPER)
    tiles = _tiles_of_pixels(borders, panel.values.shape[1], frame.width, frame.height)
    image.paste(_coloured(padded.take(tiles)), origin)
    ImageDraw.Draw(image).line((corners[[0, -1, -1, 0, 0], [0, 0, -1, -1, 0]] + origin).ravel().tolist(), "#4d4d4d")


def _isolines(image: Image.Image, sheet: Sheet, found: Sequence[Isoline], frame: Frame) -> None:
    for colour in sorted({each.colour for each in found}):
        mask = Image.new("L", (_FINER * frame.width, _FINER * frame.height))
        for line in (line for each in found if each.colour == colour for line in each.lines):
            ImageDraw.Draw(mask).line((_FINER * frame.pixels(line)).ravel().tolist(), 210, _FINER)
        image.paste(colour, (frame.left, frame.top), mask.reduce(_FINER))
    for each in found:
        if each.label:
            start = 3 * int(_shades(sheet, np.array(each.level)))
            ImageDraw.Draw(image).rectangle(each.label.box, tuple(_palette()[start : start + 3]))
            _write(image, each.label)


def _axes(image: Image.Image, frame: Frame) -> None:
    pen, left, bottom = ImageDraw.Draw(image), frame.left, frame.top + frame.height
    pen.line((left, frame.top, left, bottom, left + frame.width, bottom), "black")
    for tick in frame.ticks(0):
        x = left + frame.pixels(np.array([tick, 0]))[0]
        pen.line((x, bottom, x, bottom + 5), "black")
    for tick in frame.ticks(1):
        y = frame.top + frame.pixels(np.array([0, tick]))[1]
        pen.line((left - 4, y, left, y), "black")


def _marks(image: Image.Image, panel: Panel, frame: Frame) -> None:
    pen, origin = ImageDraw.Draw(image), (frame.left, frame.top)
    for ends in frame.pixels(panel.outline) + origin:
        pen.line(ends.ravel().tolist(), EDGE_COLOUR, 3)
    for across, down in (frame.pixels(panel.marks) + origin).tolist():
        for half_width, half_height in ((7, 1), (1, 7)) if len(panel.marks) == 1 else ((1, 1),):
            pen.rectangle((across - half_width, down - half_height, across + half_width, down + half_height), "red")


def _colour_bar(image: Image.Image, sheet: Sheet) -> None:
    top = image.height - layout.BAR_FROM_FOOT
    image.paste(_coloured(np.tile(np.linspace(0, _SHADES - 1, BAR_WIDTH), (BAR_HEIGHT, 1))), (BAR_LEFT, top))
    for label in bar_labels(sheet, image.height):
        ImageDraw.Draw(image).line((label.x, top + BAR_HEIGHT, label.x, top + BAR_HEIGHT + 5), "black")


@lru_cache(256)
def _lettering(text: str, size: int, upright: bool) -> Image.Image:
    mask = Image.new("L", (ceil(text_width(text, size)) + 4, 2 * size))
    ImageDraw.Draw(mask).text((mask.width // 2, size), text, 255, font(size), anchor="mm")
    return mask.rotate(90, expand=True) if upright else mask


def _write(image: Image.Image, label: Label) -> None:
    mask, (left, top, right, bottom) = _lettering(label.text, label.size, label.upright), label.box
    image.paste(label.colour, (round((left + right - mask.width) / 2), round((top + bottom - mask.height) / 2)), mask)
