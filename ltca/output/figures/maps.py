"""The maps of a run and of an unloaded contact."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ltca.case.models import ROLES, SIDES, Case, Role, Side
from ltca.contact.loaded import LoadedContact
from ltca.contact.tiles import highest_tile
from ltca.contact.unloaded import MARKING_THICKNESS, UnloadedContact
from ltca.fatigue.damage import MODES, Mode, is_flank, role_of
from ltca.geometry.blank import Blank, MemberBlank
from ltca.output.figures.sheet import Panel, Sheet
from ltca.output.views.steps import mapped_steps
from ltca.studies.life.judging.edges import edge_names
from ltca.studies.life.run import RunResult
from ltca.studies.pair.prepare import meshed_teeth
from ltca.studies.pair.tca import TcaResult
from ltca.support.arrays import Flags, Floats, normalised
from ltca.support.text import figure, listed_words, words

DAMAGE_RANGE = 1e6
PRESSURE_LABEL = "MPa; red: the peak; magenta: loaded edges"
DAMAGE_LABEL = "damage sum; red: the worst tile; magenta: loaded edges"
_BEYOND = ", which go beyond the scale"
_NO_OUTLINE = np.empty((0, 2, 2))
_FILLET_ROWS = 48
# In µm. Flanks with less ease-off touch along whole lines, and their path of contact is round-off.
_CONJUGATE = 0.1
# The scale of the pressure ends at so many times the flank's, or a sharp edge would leave the flank one colour.
_EDGE_REACH = 1.5


def tile_panel(title: str, member: MemberBlank, values: Floats, path: Floats | None = None) -> Panel:
    """A flank on its true outline, over the pitch cone. It marks `path` (xi, eta), or else the highest tile."""

    def place(xi: Floats, eta: Floats) -> Floats:
        distance, height = member.place(xi, eta)
        return np.stack([distance - member.inner_cone_distance, height], axis=-1)

    borders = (np.linspace(-1, 1, count + 1) for count in values.shape)
    corners = place(*np.meshgrid(*borders, indexing="ij"))
    marks = place(*(_peak(values) if path is None else path).T)
    return Panel(title, values, corners, marks, ("root", "tip"), _NO_OUTLINE)


def fillet_panel(title: str, result: RunResult, role: Role, side: Side, values: Floats) -> Panel:
    """A fillet, unrolled as it is in the middle of the face. Its tiles are lower where it bends more."""
    arc = fillet_arc(result.case, role, side)

    def unrolled(eta: Floats) -> Floats:
        return np.interp(eta, np.linspace(-1, 1, len(arc)), arc)

    width, (columns, rows) = result.blank.member(role).face_width, values.shape
    # A panel's rows are equally high, so each tile is repeated to its own height.
    heights = np.linspace(0, arc[-1], _FILLET_ROWS + 1)
    own = np.searchsorted(unrolled(np.linspace(-1, 1, rows + 1)), (heights[:-1] + heights[1:]) / 2) - 1
    corners = np.stack(np.meshgrid(np.linspace(0, width, columns + 1), heights, indexing="ij"), axis=-1)
    xi, eta = _peak(values).T
    marks = np.column_stack([width * (xi + 1) / 2, unrolled(eta)])
    return Panel(title, values[:, own], corners, marks, ("root", "flank"), _NO_OUTLINE, upward="fillet, mm")


def fillet_arc(case: Case, role: Role, side: Side) -> Floats:
    """For each row of the tooth model's nodes: how many mm it lies from the slot's middle, across the tooth trace."""
    mesh = meshed_teeth(case, [])[1][role]
    # Every second plane has all of its nodes.
    planes = mesh.nodes[mesh.fillet[side][::2]]
    middle = len(planes) // 2
    trace = normalised(np.gradient(planes, axis=0)[middle, 1:])
    steps = np.linalg.norm(np.cross(np.diff(planes[middle], axis=0), trace), axis=1)
    return np.append(0.0, np.cumsum(steps))


def _peak(values: Floats) -> Floats:
    """(1 or 0, 2): xi and eta of the highest tile, unless all are blank."""
    known = np.nan_to_num(values)
    return np.array([highest_tile(known)])[: int(known.any())]


def unloaded_panel(title: str, blank: Blank, contact: UnloadedContact, values: Floats) -> Panel:
    if contact.highest_ease_off < _CONJUGATE:
        return tile_panel(f"{title}: no ease-off", blank.wheel, values, np.empty((0, 2)))
    return tile_panel(title, blank.wheel, values, contact.path)


def outline(tiles: Flags, corners: Floats) -> Floats:
    """The borders between these tiles and the others, as (segments, 2 ends, 2)."""
    padded = np.pad(tiles, 1)
    upright = np.stack([corners[:, :-1], corners[:, 1:]], axis=2)[padded[:-1, 1:-1] != padded[1:, 1:-1]]
    level = np.stack([corners[:-1], corners[1:]], axis=2)[padded[1:-1, :-1] != padded[1:-1, 1:]]
    return np.concatenate([upright, level])


def with_edges(panel: Panel, role: Role, contacts: Sequence[LoadedContact]) -> Panel:
    bearing = np.zeros(panel.values.shape, dtype=bool)
    for contact in contacts:
        bearing |= contact.member(role).edge_tiles > 0
    names = listed_words(edge_names(contacts))
    note = f"loaded edges, {names}: {max(each.edge_pressure for each in contacts):.0f} MPa" if names else ""
    return replace(panel, outline=outline(bearing, panel.corners), note=note)


def pressure_panel(title: str, blank: Blank, contact: LoadedContact) -> Panel:
    """The higher of the flank's pressure and the edges'."""
    values = blanked(np.maximum(contact.wheel.pressure, contact.wheel.edge_tiles))
    return with_edges(
        tile_panel(f"{title} flank {contact.peak_pressure:.0f} MPa", blank.wheel, values), "wheel", [contact]
    )


def damage_panel(title: str, result: RunResult, mode: Mode, side: Side, lowest: float) -> Panel:
    tiles, role = result.damage[mode].tiles[SIDES.index(side)], role_of(mode)
    title = f"{title}: {tiles.max():.3g}{', below the scale' * bool(tiles.max() <= lowest)}"
    values = blanked(tiles, lowest)
    if not is_flank(mode):
        return fillet_panel(title, result, role, side, values)
    contacts = [each.contact for each in result.loads if each.step.flank == side]
    return with_edges(tile_panel(title, result.blank.member(role), values), role, contacts)


def blanked(values: Floats, below: float = 0.0) -> Floats:
    return np.where(values > below, values, np.nan)


def stress_sheets(result: RunResult) -> dict[str, Sheet]:
    return {
        "ease-off": ease_off_sheet(result.case.name, result.blank, list(result.unloaded.values())),
        "pressure": pressure_sheet(result),
        "root-stress": root_stress_sheet(result),
        "damage": damage_sheet(result),
    }


def tca_sheets(result: TcaResult) -> dict[str, Sheet]:
    name, blank = result.case.name, result.blank
    patterns = [
        unloaded_panel(title, blank, each, np.where(each.pattern > 0, each.separation, np.nan))
        for title, each in titled_contacts(result).items()
    ]
    label = "least gap in µm, within the marking compound; red: the path of contact"
    return {
        "ease-off": ease_off_sheet(name, blank, [result.drive, result.coast]),
        "pattern": Sheet(f"{name}: unloaded pattern", patterns, label, 0, MARKING_THICKNESS),
    }


def titled_contacts(result: TcaResult) -> dict[str, UnloadedContact]:
    contacts = {f"{each.flank} flank": each for each in (result.drive, result.coast)}
    return contacts | {f"{load.contact.flank}, displaced as in step {load.step}": load.contact for load in result.loads}


def ease_off_sheet(name: str, blank: Blank, contacts: Sequence[UnloadedContact]) -> Sheet:
    panels = [unloaded_panel(f"{each.flank} flank", blank, each, each.ease_off) for each in contacts]
    highest = max(1.0, *(each.highest_ease_off for each in contacts))
    return Sheet(f"{name}: ease-off on the wheel", panels, "µm; red: the unloaded path of contact", 0, highest)


def pressure_sheet(result: RunResult) -> Sheet:
    panels = [
        pressure_panel(f"step {number}: {load.step.torque:g} N·m, {load.step.flank},", result.blank, load.contact)
        for number, load in mapped_steps(result)
    ]
    title = f"{result.case.name}: pressure on the wheel"
    if len(panels) < len(result.loads):
        title += f", in {len(panels)} of {len(result.loads)} steps"
    highest = max(float(np.nanmax(each.values, initial=1.0)) for each in panels)
    end = min(highest, max(1.0, *(_EDGE_REACH * load.contact.peak_pressure for load in result.loads)))
    return Sheet(title, panels, PRESSURE_LABEL + _BEYOND * (end < highest), 0, end)


def root_stress_sheet(result: RunResult) -> Sheet:
    """Per flank side, the step with the highest stress."""
    panels = []
    for index, side in enumerate(SIDES):
        numbered = [(n, load) for n, load in enumerate(result.loads, 1) if load.step.flank == side]
        for role in ROLES if numbered else ():
            number, load = max(numbered, key=lambda each: each[1].contact.member(role).root_stress.max())
            stress = load.contact.member(role).root_stress[index]
            title = f"{role}, {side} fillet, step {number}: {stress.max():.0f} MPa"
            panels.append(fillet_panel(title, result, role, side, stress))
    highest = max(1.0, *(panel.values.max() for panel in panels))
    return Sheet(f"{result.case.name}: principal stress in the root", panels, "MPa; red: the peak", 0, highest)


def limit_sheet(result: RunResult, damage: Sheet) -> Sheet | None:
    """That one map of the run's `damage` sheet which holds the worst tile."""
    if (mode := result.life.limited_by) is None:
        return None
    start = f"{words(mode)}, {result.damage[mode].side}"
    return replace(damage, title="", panels=[each for each in damage.panels if each.title.startswith(start)])


def damage_sheet(result: RunResult) -> Sheet:
    highest = max(1e-30, *(each.worst for each in result.damage.values()))
    # An edge can do a million times the flank's damage, and the flank should still show.
    inside = max(each.worst_without_edges or each.worst for each in result.damage.values())
    end = min(highest, max(inside, 1e-30) * DAMAGE_RANGE)
    lowest = min(end / DAMAGE_RANGE, (inside or end) / 1e3)
    sides = [s for s in SIDES if any(load.step.flank == s for load in result.loads)]
    panels = [damage_panel(f"{words(mode)}, {side}", result, mode, side, lowest) for side in sides for mode in MODES]
    title = f"{result.case.name}: damage in {figure(result.life.required_hours)} h"
    title += ", with loaded edges IGNORED" * (result.life.edges == "ignored")
    return Sheet(title, panels, DAMAGE_LABEL + _BEYOND * (end < highest), lowest, end, logarithmic=True)
