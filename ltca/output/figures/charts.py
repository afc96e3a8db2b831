"""Charts with axes, drawn by matplotlib. That is imported only then, as it takes half a second."""

import warnings
from collections.abc import Callable, Mapping
from concurrent.futures import ThreadPoolExecutor
from typing import TYPE_CHECKING, Any

from PIL import Image

from ltca.output.figures.drawing import packed, sheet_png
from ltca.output.figures.layout import DOTS_PER_INCH, POINTS_PER_PIXEL, SHEET_WIDTH, pages
from ltca.output.figures.lettering import text_width
from ltca.output.figures.sheet import Sheet

if TYPE_CHECKING:
    from matplotlib.figure import Figure

# The charts of a run that are files too, so that the web page shows them.
CHART_FILES = ("harmonics.png", "flank-fracture-depth.png", "displacements.png", "shafts.png")
Charts = Mapping[str, Callable[[], "Figure"]]
Drawings = Mapping[str, Sheet | Callable[[], "Figure"]]


def chart(height: float, laid_out: bool = True) -> "Figure":
    """An empty figure as wide as a sheet, for axes that matplotlib lays out. That draws them twice."""
    from matplotlib.figure import Figure

    return Figure(
        figsize=(SHEET_WIDTH / DOTS_PER_INCH, height), dpi=DOTS_PER_INCH, layout="constrained" if laid_out else None
    )


def as_title(text: str) -> dict[str, Any]:
    """The style for a user's text across a chart: no formula, and small enough to fit."""
    pixels = min(18, 18 * (SHEET_WIDTH - 160) / (text_width(text, 18) or 1))
    return {"size": pixels * POINTS_PER_PIXEL, "parse_math": False}


def chart_pictures(charts: Charts) -> dict[str, bytes]:
    """PNG files by name. Each is packed while the next is drawn."""
    with ThreadPoolExecutor(1) as pool:
        packing = pool.map(packed, (_image(figure()) for figure in charts.values()))
        return {f"{name}.png": content for name, content in zip(charts, packing, strict=True)}


def pictures(drawings: Drawings) -> dict[str, bytes]:
    """PNG files by name."""
    return {f"{n}.png": sheet_png(each) if isinstance(each, Sheet) else png(each()) for n, each in drawings.items()}


def for_print(files: Mapping[str, bytes], drawings: Drawings) -> list[bytes]:
    """The PNG files among these. That of a sheet which is too tall for a page comes in parts."""
    found = []
    for name in (each for each in files if each.endswith(".png")):
        drawing = drawings.get(name.removesuffix(".png"))
        parts = pages(drawing) if isinstance(drawing, Sheet) else []
        found += [*map(sheet_png, parts)] if parts[1:] else [files[name]]
    return found


def png(figure: "Figure") -> bytes:
    return packed(_image(figure))


def _image(figure: "Figure") -> Image.Image:
    from matplotlib.backends.backend_agg import FigureCanvasAgg

    with warnings.catch_warnings():
        # A name in a script that the font lacks shows as boxes, which is no reason to warn.
        warnings.filterwarnings("ignore", "Glyph .* missing|.*currently does not support")
        pixels, size = FigureCanvasAgg(figure).print_to_buffer()  # type: ignore[no-untyped-call]
    return Image.frombytes("RGB", size, pixels, "raw", "RGBX")
