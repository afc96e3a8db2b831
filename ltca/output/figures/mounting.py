"""The shafts in section with their bending lines, the displacements over torque, and each part's share of them."""

from functools import partial

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Rectangle
from matplotlib.transforms import Affine2D

from ltca.case.models import Displacement, Role
from ltca.mounting.assembly import PARTS, Assembly, assembly_of
from ltca.mounting.axes import along_axis
from ltca.mounting.bearings import WAYS, Spring
from ltca.output.figures.blanks import FILLS
from ltca.output.figures.charts import Charts, chart
from ltca.output.figures.curves import SIDE_COLOURS
from ltca.studies.life.mounting import MountingResult
from ltca.studies.life.run import RunResult
from ltca.support.text import words

_TITLES = [f"{words(key)}, {'°' if key == 'shaft_angle' else 'mm'}" for key in Displacement.model_fields]
_WIDTH_OVER_HEIGHT = 2.8  # of the row of sections
_CIRCLE = np.column_stack([np.cos(np.linspace(0, 2 * np.pi, 24)), np.sin(np.linspace(0, 2 * np.pi, 24))])


def mounting_charts(result: RunResult) -> Charts:
    if (mounting := result.mounting) is None or not mounting.sides:
        return {}
    assembly = assembly_of(result.case, result.blank)
    sections = {"shafts": partial(sections_figure, assembly, mounting)} if assembly.shafts else {}
    return {**sections, "displacements": partial(displacements_figure, mounting)}


def sections_figure(assembly: Assembly, mounting: MountingResult) -> Figure:
    figure = chart(6.0)
    rows = figure.subplots(2, len(assembly.shafts), sharex="col", squeeze=False, height_ratios=[2, 1])
    for role, section, bending in zip(assembly.shafts, *rows, strict=True):
        _draw_section(section, assembly, role)
        section.set_title(f"{role}{', estimated' * bool(assembly.plan.estimated[role])}")
        for side, found in mounting.sides.items():
            line = found.lines[role]
            for column, (name, style) in enumerate((("x", "-"), ("y", "--"))):
                label = f"{name} at {found.torque:.4g} N·m"
                bending.plot(line.at, 1000 * line.motion[:, column], style, color=SIDE_COLOURS[side], label=label)
        for each in assembly.plan.members[role].bearing:
            bending.axvline(each.at, color="0.8", linewidth=0.8, zorder=0)
        bending.axhline(0, color="0.5", linewidth=0.6)
        bending.set(xlabel="mm from the crossing point", ylabel="bending line, µm")
    figure.legend(*bending.get_legend_handles_labels(), loc="outside lower center", ncols=4, fontsize=9, frameon=False)
    return figure


def _draw_section(axes: Axes, assembly: Assembly, role: Role) -> None:
    gear, member = assembly.blank.member(role), assembly.plan.members[role]
    ends = gear.inner_cone_distance, gear.outer_cone_distance
    corners = [*((each, gear.tip(each)) for each in ends), *((each, gear.root(each)) for each in ends[::-1])]
    tooth = np.array([(along_axis(assembly.blank, role, *each), gear.radius(*each)) for each in corners])
    body = np.array([tooth[2], tooth[3], (tooth[3, 0], 0), (tooth[2, 0] + gear.whole_depth, 0)])
    body = np.vstack([body, (body[3, 0], tooth[2, 1] - gear.whole_depth)])
    places = [each.at for each in member.bearing]
    axes.plot([min(*places, tooth[0, 0]), max(*places, tooth[2, 0])], [0, 0], "k-.", linewidth=0.6, zorder=4)
    for sign in (1, -1):
        axes.fill(body[:, 0], sign * body[:, 1], color=FILLS[role], alpha=0.45, linewidth=0)
        axes.fill(tooth[:, 0], sign * tooth[:, 1], facecolor=FILLS[role], edgecolor="k", linewidth=0.7, zorder=3)
        for each in member.shaft or ():
            size = each.to - each.start, sign * (each.diameter - each.bore) / 2
            axes.add_patch(Rectangle((each.start, sign * each.bore / 2), *size, facecolor="0.78", linewidth=0))
        for seat, support in zip(assembly.seats, assembly.supports.bearings, strict=True):
            if seat.role == role and isinstance(support, Spring):
                marker, height = "v" if sign > 0 else "^", sign * _surface(assembly, role, seat.bearing.at)
                axes.plot(seat.bearing.at, height, marker, color="C2", markersize=11)
            elif seat.role == role and not isinstance(support, Spring):
                row, tilt = support.geometry, -sign * WAYS[support.carries] * support.geometry.contact_angle
                length, centre = row.roller_length or row.diameter, (seat.bearing.at, sign * row.pitch_diameter / 2)
                place = Affine2D().rotate(tilt).translate(*centre) + axes.transData
                outline = np.array([(-1, -1), (1, -1), (1, 1), (-1, 1)]) if row.roller_length else _CIRCLE
                axes.fill(*(outline * [length / 2, row.diameter / 2]).T, color="C2", transform=place, zorder=3)
                # Its line of action.
                axes.plot([centre[0], centre[0] + centre[1] * np.tan(tilt)], [centre[1], 0], "C2:", linewidth=0.9)
    for force in member.force:
        height = _surface(assembly, role, force.at)
        axes.annotate("F", (force.at, height), (0, 24), textcoords="offset points", arrowprops={"arrowstyle": "->"})
    # The bending line shares the width, so that is made to fit the height.
    left, _, width, height = axes.dataLim.bounds
    reach = 0.54 * max(width, height * _WIDTH_OVER_HEIGHT / len(assembly.shafts))
    axes.set_xlim(left + width / 2 - reach, left + width / 2 + reach)
    axes.set_aspect("equal", adjustable="datalim")
    axes.set_ylabel("mm")


def _surface(assembly: Assembly, role: Role, at: float) -> float:
    sections = assembly.shafts[role].sections
    return max((each.diameter / 2 for each in sections if each.start <= at <= each.to), default=0.0)


def displacements_figure(mounting: MountingResult) -> Figure:
    """Over the torque; and each part's share, unless one part does it all."""
    parts = [name for name in PARTS if any(name in each.shares for each in mounting.sides.values())]
    figure = chart(5.4 if parts[1:] else 3.0)
    for column, (curve, *bar) in enumerate(figure.subplots(2 if parts[1:] else 1, 4, squeeze=False).T):
        for side, found in mounting.sides.items():
            curve.plot(found.torques, found.curve[:, column], color=SIDE_COLOURS[side], label=side)
        curve.axhline(0, color="0.5", linewidth=0.6)
        curve.set(title=_TITLES[column], xlabel="torque, N·m")
        for axes in bar:
            _draw_shares(axes, mounting, parts, column)
        for axes in (curve, *bar):
            axes.tick_params(labelsize=9)
            axes.locator_params("x", nbins=3)
    figure.legend(*curve.get_legend_handles_labels(), loc="outside lower center", ncols=2, fontsize=9, frameon=False)
    return figure


def _draw_shares(axes: Axes, mounting: MountingResult, parts: list[str], column: int) -> None:
    for index, (side, found) in enumerate(mounting.sides.items()):
        shares = [found.shares.get(name, np.zeros(4))[column] for name in parts]
        places = np.arange(len(parts)) + 0.4 * index - 0.2 * (len(mounting.sides) - 1)
        axes.barh(places, shares, 0.4, color=SIDE_COLOURS[side])
    axes.axvline(0, color="0.5", linewidth=0.6)
    axes.set_yticks(range(len(parts)), [words(name) * (column == 0) for name in parts])
    axes.invert_yaxis()
    axes.set_xlabel("at the highest torque")
