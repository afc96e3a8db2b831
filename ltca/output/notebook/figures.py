"""A result's maps and charts as matplotlib figures."""

from functools import partial

from matplotlib.figure import Figure

from ltca.output.figures.charts import Drawings, png
from ltca.output.figures.named import drawings, named_figure
from ltca.output.notebook.named import Named, check_result


def figures(result: object) -> Named[Figure]:
    """A result's maps and charts by name. Each is drawn when it is first asked for."""
    check_result(result)
    found = drawings(result)
    return Named("figures", {name: partial(_drawn, found, name) for name in found})


def _drawn(found: Drawings, name: str) -> Figure:
    figure = named_figure(found, name)
    # Without this, a notebook shows a figure only once pyplot has been used.
    figure._repr_png_ = partial(png, figure)  # type: ignore[attr-defined]
    return figure
