"""Gaps that are no parabola, against ContactMechanics' half-space of plain cells."""

import numpy as np

from ltca.output.figures.charts import chart
from ltca.support.arrays import Floats
from validation.evidence import Comparison, MissingReferenceError, Row
from validation.gaps import Gap, centres, our_peaks
from validation.hertz import MODULUS

_ANGLES = (0, 15, 30, 45)
RELIEFS = {
    "crowned roller": Gap(lambda x: np.maximum(np.abs(x) - 6, 0) ** 2 / 300, (-10.5, 10.5), 40e3),
    "short, bent contact": Gap(lambda x: x**2 / 600 + 4e-5 * x**3, (-6, 5), 15e3, added=0.05, start=-0.1),
    **{
        f"relief's start at {angle}°": Gap(lambda x: x**2 / 4000, (-15, 15), 25e3, added=0.15, start=0.1, angle=angle)
        for angle in _ANGLES
    },
    "short heel relief": Gap(lambda x: x**2 / 4000, (-15, 6), 25e3, added_at_end=0.025, end=3.0),
}
# A radius of 0.5 mm. The contacts are short, so that even cells can resolve the spike.
EDGES = {
    **{
        f"rounded tip at {angle}°": Gap(lambda x: x**2 / 600, (-4.5, 4.5), 4e3, added=2.0, start=0.1, angle=angle)
        for angle in _ANGLES
    },
    "rounded heel": Gap(lambda x: x**2 / 600, (-4.5, 1.2), 4e3, added_at_end=2.0, end=1.0),
}
# Of their cells, in mm: along the line at most, and across a relief or a rounding.
_LONGEST, _AT_RELIEF, _AT_ROUNDING = 0.08, 0.015, 0.006
# Around the contact that a first, coarse grid finds.
_MARGINS = 0.4, 0.15


def cell_pressure(gap: Floats, size: tuple[float, float], force: float, tolerance: float = 1e-7) -> Floats:
    """ContactMechanics' pressure under a gap on (nx, ny) cells. `tolerance` is the penetration left, in mm."""
    try:
        from ContactMechanics import FreeFFTElasticHalfSpace
        from ContactMechanics.Optimization import constrained_conjugate_gradients
    except ImportError:
        raise MissingReferenceError("ContactMechanics is not installed") from None
    half_space = FreeFFTElasticHalfSpace(gap.shape, MODULUS, size)
    found = constrained_conjugate_gradients(
        half_space, -gap, external_force=force, pentol=tolerance, forcetol=1e-5 * force
    )
    assert found.success
    pressure: Floats = np.abs(found.jac) * gap.size / (size[0] * size[1])
    return pressure


def _their_pressure(gap: Gap, size: float) -> tuple[Floats, Floats, Floats]:
    """x, y and the pressure, on cells that just hold the contact."""
    spans = np.array([gap.span, (-2.0, 2.0)])
    along = size if gap.added_at_end else min(size / max(gap.skew, 0.1), _LONGEST)
    for sizes in ((_LONGEST, 2 * _AT_RELIEF), (along, size if gap.added else _AT_RELIEF)):
        lengths = np.ptp(spans, axis=1)
        x, y = (
            centres(low, high, 8 * round((high - low) / each / 8))
            for (low, high), each in zip(spans, sizes, strict=True)
        )
        pressure = cell_pressure(gap.at(x[:, None], y), (lengths[0], lengths[1]), gap.force)
        assert not pressure[[0, -1]].any() and not pressure[:, [0, -1]].any(), f"{gap} reaches the grid's border"
        touching = x[pressure.any(axis=1)], y[pressure.any(axis=0)]
        spans = np.array([(each[0], each[-1]) for each in touching]) + np.outer(_MARGINS, [-1, 1])
    return x, y, pressure


def compare() -> Comparison:
    figure, rows, by_slices, drawn = chart(2.8), [], [], {}
    for gaps, size, tolerance in ((RELIEFS, _AT_RELIEF, 1), (EDGES, _AT_ROUNDING, 3)):
        for name, gap in gaps.items():
            (slices, cells), theirs = our_peaks(gap), _their_pressure(gap, size)
            rows.append(Row(f"{name}: peak pressure, MPa", cells, theirs[2].max(), tolerance))
            by_slices.append(100 * (slices / theirs[2].max() - 1))
            drawn[name] = theirs
    names = "relief's start at 30°", "rounded tip at 30°", "rounded heel"
    for axes, name in zip(figure.subplots(1, len(names)), names, strict=True):
        x, y, pressure = drawn[name]
        figure.colorbar(axes.pcolormesh(x, y, np.where(pressure > 0, pressure, np.nan).T), label="MPa")
        axes.set(title=name, xlabel="mm along the line")
    figure.axes[0].set_ylabel("mm across it")
    reference = (
        f"The program ContactMechanics solves each contact on even cells, which measure {_AT_RELIEF} mm across a "
        f"relief and {_AT_ROUNDING} mm across a rounding. It is compared with our slices and cells at `normal`. The "
        "angle is that between the contact line and the feature's start."
    )
    note = (
        "The figure shows the pressure from ContactMechanics. Without the cells, our slices would miss by "
        f"{min(by_slices):+.0f} to {max(by_slices):+.0f} %."
    )
    reason = "1 % of pressure is 14 to 28 % of life. An edge's radius is seldom known as well."
    return Comparison("Gaps that are no parabola", "other program", reference, reason, rows, figure=figure, note=note)
