"""The blanks in axial section: each with its dimensions, and both as they are mounted."""

from dataclasses import dataclass
from math import cos, radians, sin
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ltca.case.models import ROLES, Role
from ltca.geometry.dimensions import Dimensions, MemberDimensions
from ltca.output.figures.charts import as_title, chart
from ltca.support.arrays import Floats
from ltca.support.text import printable

FILLS: dict[Role, str] = {"pinion": "#f6c68b", "wheel": "#a9cbe8"}
_HATCHES: dict[Role, str] = {"pinion": "///", "wheel": "\\" * 3}
_CONES = {"face": ("#c22", "-"), "pitch": ("black", "-."), "root": ("#1a7f37", "--")}
# Tooth depths. The case does not say what the body looks like, so it is only hinted at.
_BODY = 1.5
_THIN: dict[str, Any] = {"color": "#555", "linewidth": 0.6}


@dataclass(frozen=True)
class Section:
    """Lines (toe and heel, 2) in mm: along the axis from the crossing point, and out from the axis."""

    face: Floats
    pitch: Floats
    root: Floats

    @property
    def tooth(self) -> Floats:
        return np.vstack([self.face, self.root[::-1]])


def section(member: MemberDimensions) -> Section:
    delta = radians(member.pitch_angle)
    along, up = np.array([cos(delta), sin(delta)]), np.array([-sin(delta), cos(delta)])
    pitch = np.outer([member.inner_cone_distance, member.outer_cone_distance], along)
    pitch[:, 0] -= member.pitch_apex_beyond_crossing_point
    root = pitch - np.outer([member.inner_dedendum, member.outer_dedendum], up)
    return Section(pitch + np.outer([member.inner_addendum, member.outer_addendum], up), pitch, root)


def _body(member: MemberDimensions, bore: float | None) -> Floats:
    """The outline under the teeth."""
    root, delta = section(member).root, radians(member.pitch_angle)
    inner = min((bore or 0.0) / 2, root[0, 1])
    depth = min(_BODY * member.mean_whole_depth, (root[1, 1] - inner) / max(cos(delta), 1e-9))
    toe, heel = root + depth * np.array([sin(delta), -cos(delta)])
    back = max(toe[0], heel[0])
    return np.array([*root, heel, [back, heel[1]], [back, inner], [root[0, 0], inner]])


def blanks_figure(found: Dimensions) -> Figure:
    figure = chart(9.6, laid_out=False)
    name = printable(found.case.name, 110)
    figure.suptitle(name, y=0.99, **as_title(name))
    for role, left in zip(ROLES, (0.02, 0.52), strict=True):
        _detail(figure.add_axes((left, 0.58, 0.46, 0.35)), found, role)
    _mounted(figure.add_axes((0.02, 0.01, 0.96, 0.42)), found)
    for axes in figure.axes:
        axes.set_aspect("equal", adjustable="datalim")
        axes.set_axis_off()
    return figure


def _fill(axes: Axes, found: Dimensions, role: Role, placing: Floats) -> None:
    """`placing` (2, 2) holds the directions of the axis and the radius on the paper."""
    trimmed = found.trimmed_pinion if role == "pinion" else None
    kept = trimmed or found.member(role)
    body = _body(kept, found.case.member(role).bore_diameter)
    axes.fill(*(body @ placing).T, facecolor="#f3f3f3", edgecolor="#bbb", hatch=_HATCHES[role], linewidth=0)
    axes.fill(*(section(kept).tooth @ placing).T, facecolor=FILLS[role], edgecolor="black", linewidth=0.9, alpha=0.8)
    if trimmed:
        label = f"as given; trimmed to a face width of {trimmed.face_width:.3f}"
        axes.fill(*(section(found.pinion).tooth @ placing).T, fill=False, linestyle=":", label=label)


def _detail(axes: Axes, found: Dimensions, role: Role) -> None:
    member = found.member(role)
    lines = section(member)
    size = float(np.abs(lines.tooth).max())
    for name in _CONES:
        _cone(axes, member, name, getattr(lines, name), size)
    _fill(axes, found, role, np.eye(2))
    ends = {"front crown": lines.face[0], "crown": lines.face[1]}
    if member.mounting_distance is not None:
        ends["mounting distance"] = np.array([member.mounting_distance, 0])
    step = 0.08 * size
    last = max(*(place for place, _ in ends.values()), 0)
    for row, (name, (place, radius)) in enumerate(ends.items(), 1):
        axes.plot([place, place], [radius, -(row + 0.2) * step], **_THIN)
        _dimension(axes, (0, -row * step), (place, -row * step))
        axes.text(last + step / 4, -row * step, f"{name} {place:.3f}", size=8, va="center")
    right = max(_body(member, None)[:, 0].max(), last) + step
    crown, tip = lines.face[1]
    axes.plot([crown, right + step / 4], [tip, tip], **_THIN)
    _dimension(axes, (right, 0), (right, tip), "->")
    axes.text(right + step / 4, tip / 2, f"⌀ {member.outer_tip_diameter:.3f}", size=8, va="center")
    axes.plot([min(lines.tooth[:, 0].min(), 0) - step, right + step], [0, 0], linestyle="-.", **_THIN)
    axes.plot([0, 0], [step, -(len(ends) + 0.2) * step], **_THIN)
    axes.plot(0, 0, "k+", markersize=11, label="crossing point")
    # Room for the texts.
    axes.update_datalim([(right + 5.5 * step, 0)])
    teeth = "1 tooth" if member.teeth == 1 else f"{member.teeth} teeth"
    axes.set_title(f"{role}: {teeth}, face width {member.face_width:.3f} mm", size=10)
    axes.legend(loc="upper center", bbox_to_anchor=(0.5, 0), fontsize=8, frameon=False)


def _cone(axes: Axes, member: MemberDimensions, name: str, line: Floats, size: float) -> None:
    colour, style = _CONES[name]
    beyond = getattr(member, f"{name}_apex_beyond_crossing_point")
    label = f"{name} angle {_in_minutes(getattr(member, f'{name}_angle'))}"
    if beyond is not None:
        side = "beyond" if beyond > 0 else "before"
        label += f", apex {f'{abs(beyond):.3f} {side}' if round(beyond, 3) else 'at'} the crossing point"
    # The apex of a slender cone would leave the teeth no room.
    if beyond is not None and abs(beyond) < size:
        line = np.vstack([line, [-beyond, 0]])
        axes.plot(-beyond, 0, "o", color=colour, markersize=3)
    axes.plot(
        *line[np.argsort(line @ (line[1] - line[0]))[[0, -1]]].T,
        color=colour,
        linestyle=style,
        linewidth=0.7,
        label=label,
    )


def _in_minutes(angle: float) -> str:
    whole, minutes = divmod(round(60 * abs(angle)), 60)
    return f"{angle:.3f}° ({'-' * (angle < 0)}{whole}°{minutes:02}′)"


def _dimension(axes: Axes, start: tuple[float, float], end: tuple[float, float], heads: str = "<->") -> None:
    axes.annotate("", end, start, arrowprops={"arrowstyle": heads, "shrinkA": 0, "shrinkB": 0, **_THIN})


def _mounted(axes: Axes, found: Dimensions) -> None:
    pair = found.pair
    for role in reversed(ROLES):
        angle = -radians(pair.shaft_angle) if role == "wheel" else 0.0
        axis, across = np.array([cos(angle), sin(angle)]), np.array([-sin(angle), cos(angle)])
        for side in (1, -1):
            _fill(axes, found, role, np.array([axis, side * across]))
        places = np.append(_body(found.member(role), None)[:, 0], 0)
        margin = 0.3 * found.wheel.face_width
        axes.plot(*np.outer([places.min() - margin, places.max() + margin], axis).T, linestyle="-.", **_THIN)
    axes.plot(0, 0, "k+", markersize=11)
    title = f"as mounted, at a shaft angle of {pair.shaft_angle:g}°"
    if pair.offset:
        title += f"\nThe two sections lie {abs(pair.offset):g} mm apart, so the teeth mesh in neither of them."
    axes.set_title(title, size=10)
