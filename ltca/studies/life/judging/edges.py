"""Loaded edges: what they cost, and the reliefs that free them."""

from collections.abc import Sequence
from math import ceil, cos, radians

import numpy as np

from ltca.case.models import EASE_OFF_TABLES, ROLES, SIDES, Case, Role, Side
from ltca.contact.edges import EDGES, EdgeName
from ltca.contact.loaded import LoadedContact
from ltca.fatigue.life import Life
from ltca.fatigue.verdict import EDGE_OVERLOAD, edge_cost
from ltca.geometry.blank import Blank
from ltca.loads.steps import LoadStep, named_steps
from ltca.studies.pair.prepare import PreparedPair
from ltca.support.findings import Finding, Severity
from ltca.support.text import listed, two_digits, words

# The relief that frees a heavily loaded edge, over the teeth's elastic approach. More only narrows the flank.
_RELIEF_SHARES: dict[EdgeName, float] = {"pinion_tip": 0.5, "wheel_tip": 0.5, "toe": 1.0, "heel": 1.0}
# An edge's pressure over the flank's: where it needs no relief, and where it needs the whole of that.
_HARMLESS, _HEAVY = 0.8, 2.8
# A shorter relief has a peak at its start.
_EXTENT = 0.3
_MATES: dict[EdgeName, Role] = {"pinion_tip": "wheel", "wheel_tip": "pinion"}
DESIGN_ADVICE = "`ltca design` searches for machine settings that keep the edges free."
_MOSTLY = 0.5  # of the face width
_UNDERCUT: dict[tuple[Role, ...], str] = {
    ("pinion",): "raise pair.profile_shift",
    ("wheel",): "lower pair.profile_shift",
}


def edge_names(contacts: Sequence[LoadedContact]) -> list[EdgeName]:
    return [edge for edge in EDGES if any(edge in contact.loaded_edges for contact in contacts)]


def _edged(contacts: Sequence[LoadedContact]) -> tuple[int, ...]:
    return tuple(index for index, contact in enumerate(contacts) if contact.edge_contact)


def bearing_edges(contacts: Sequence[LoadedContact]) -> str:
    """One sentence, or none."""
    if not (edged := _edged(contacts)):
        return ""
    names = [words(edge) for edge in edge_names(contacts)]
    subject = f"the {listed(names)} {'edges bear' if names[1:] else 'edge bears'}" if names else "an edge bears"
    return f"In {named_steps(edged)} {subject} load, up to {max(each.edge_pressure for each in contacts):.0f} MPa."


def outweighs_flank(contacts: Sequence[LoadedContact]) -> bool:
    return any(contact.edge_pressure > contact.peak_pressure for contact in contacts)


def ignored_edges(contacts: Sequence[LoadedContact]) -> Finding:
    text = 'The life leaves out the damage at loaded edges, as life.edges is "ignored". It holds only if they run in.'
    text = f"{text} {bearing_edges(contacts)}".strip()
    return Finding("high" if outweighs_flank(contacts) else "medium", "edges_ignored", text, _edged(contacts))


def edge_findings(life: Life, contacts: Sequence[LoadedContact], remedy: str) -> list[Finding]:
    if life.edges == "ignored":
        return [ignored_edges(contacts)]
    if not (bearing := bearing_edges(contacts)):
        return []
    edged = _edged(contacts)
    if life.is_edge_limited:
        # Past the end of the scale, both lives read the same.
        severity: Severity = "high" if life.hours < life.scale().longest() else "medium"
        return [Finding(severity, "edge_limits_life", f"{bearing} {edge_cost(life)} {remedy}".strip(), edged)]
    if life.edge_overloaded:
        return [Finding("high", "edge_overload", f"{bearing} {EDGE_OVERLOAD} {remedy}".strip(), edged)]
    text = f"{bearing} The life counts that, and no edge limits it."
    return [Finding("medium" if outweighs_flank(contacts) else "low", "loaded_edges", text, edged)]


def edge_remedy(pair: PreparedPair, steps: Sequence[LoadStep], contacts: Sequence[LoadedContact], life: Life) -> str:
    """For the life first: the relief that a stall needs would narrow the flank in all other steps."""
    if life.hours == life.hours_without_edges and not life.edge_overloaded:
        return ""
    telling = [(s, c) for s, c in zip(steps, contacts, strict=True) if s.revolutions or not life.is_edge_limited]
    keys, undercut = [], set[Role]()
    for side in SIDES:
        own = [(step, contact) for step, contact in telling if step.flank == side and contact.edge_contact]
        loaded, shares = edge_names([c for _, c in own]), {r: pair.teeth.member(r).undercut[side] for r in ROLES}
        # No relief frees a tip that runs over its mate's undercut.
        beyond = {edge: role for edge, role in _MATES.items() if edge in loaded and shares[role] > _MOSTLY}
        undercut |= {*beyond.values(), *(role for role in ROLES if shares[role] and "undercut" in loaded)}
        reliefs = _reliefs(pair.case, pair.teeth.blank, side, own, [edge for edge in loaded if edge not in beyond])
        keys += [f"{key} = {value:g}" for key, value in reliefs.items()]
    # Terms on top of machine settings are a wish that the settings would still have to cut.
    is_cut = pair.case.machine.pinion is not None
    sentences = [f"As a first step, set {listed(keys)}."] if keys and not is_cut else []
    if undercut:
        sentences.append(f"Against the undercut, {_UNDERCUT.get(tuple(undercut), 'take a larger pressure angle')}.")
    return " ".join([*sentences, DESIGN_ADVICE if is_cut else "`ltca optimize` searches for the best ease-off."])


def _reliefs(
    case: Case, blank: Blank, side: Side, loads: Sequence[tuple[LoadStep, LoadedContact]], edges: Sequence[EdgeName]
) -> dict[str, float]:
    """The keys of one side's ease-offs, with their new values. A relief that only the wheel has grows there."""
    changes = {}
    for edge in edges:
        more = _RELIEF_SHARES.get(edge, 0) * max(_need(c, edge) * _approach(case, blank, s, c) for s, c in loads)
        if more > 0:
            key = f"{edge}_relief"
            pinion, wheel = (getattr(case.ease_off_of(role, side), key) for role in ROLES)
            role: Role = "wheel" if wheel > 0 and not pinion else "pinion"
            terms, place = case.ease_off_of(role, side), f"{EASE_OFF_TABLES[role]}.{side}.{key}"
            changes[place] = two_digits(max(getattr(terms, key), 0) + more, ceil)
            if getattr(terms, f"{key}_extent") < _EXTENT:
                changes[f"{place}_extent"] = _EXTENT
    return changes


def _need(contact: LoadedContact, edge: EdgeName) -> float:
    """From 0 to 1."""
    members = (contact.pinion, contact.wheel) if edge in contact.loaded_edges else ()
    pressures = (m.edge_tiles[c, r] for m in members for c, r in np.argwhere(m.edge_tiles) if m.edge_at(c, r) == edge)
    return float(np.interp(max(pressures, default=0.0) / contact.peak_pressure, (_HARMLESS, _HEAVY), (0, 1)))


def _approach(case: Case, blank: Blank, step: LoadStep, contact: LoadedContact) -> float:
    """How far the teeth yield along their normal, in µm."""
    angle = blank.pressure_angle_drive if step.flank == "drive" else blank.pressure_angle_coast
    lever = blank.pinion.mean_pitch_diameter / 2000 * cos(radians(blank.pinion.spiral_angle)) * cos(radians(angle))
    return case.life.load_factor * abs(step.torque) / lever / float(contact.mesh_stiffness.mean())
