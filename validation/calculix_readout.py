"""Why CalculiX's peak pressures lie above ours: its own error on elements of that size."""

from statistics import mean

import numpy as np

from ltca.case.models import ROLES
from ltca.geometry.frames import UP, turned
from ltca.geometry.profiles import surface_at
from validation.calculix_contact import stored
from validation.evidence import Comparison, Row
from validation.fe.contact import SETUPS, our_peak, our_position
from validation.fe.contact_deck import contact_deck
from validation.fe.readout import Elements, elements_at, excess

_FINEST = Elements(0.1, 0.05)


def _model(name: str) -> tuple[float, dict[str, float], float, float]:
    """Our peak, theirs on each member, the width of their elements, and their excess over Hertz on those."""
    theirs, setup = stored(name), SETUPS[name]
    pair, meshing, loaded = our_position(setup, theirs["torque"])
    i, peak = our_peak(pair.model("drive"), meshing, loaded)
    index = int(loaded.pair[i])
    point = surface_at(pair.teeth.blank.wheel, meshing.wheel, np.array([peak.distance]), np.array([peak.height])).points
    point = turned(point, UP, -meshing.ratio * loaded.lines.rolls[index]) @ np.array(meshing.rotation).T + meshing.shift
    deck = contact_deck(pair, meshing, loaded, setup.part, index)
    elements = {role: elements_at(deck, role, index, point[0], loaded.solution.half_width[i]) for role in ROLES}
    return peak.pressure, theirs["pressure"], mean(each.across for each in elements.values()), excess(elements)


def compare() -> Comparison:
    finest = 1 + excess(dict.fromkeys(ROLES, _FINEST))
    rows = [Row(f"CalculiX on elements of {_FINEST.across} half widths, over Hertz", finest, 1.0, 1)]
    for name in SETUPS:
        ours, theirs, width, above = _model(name)
        apart = 100 * abs(theirs["pinion"] / theirs["wheel"] - 1)
        subject = f"{name}: elements of {width:.2f} half widths read {100 * above:+.1f} %; members {apart:.1f} % apart"
        rows.append(Row(f"{subject}. Peak pressure, MPa", ours, mean(theirs.values()) / (1 + above), 5))
    reference = (
        "CalculiX solves Hertz's line contact on elements as wide and as deep as those at each stored submodel's "
        "peak. Its pressure is read in the same way, from the stress at the nodes. What it finds above Hertz is taken "
        "off the stored pressure, and the rest is the reference."
    )
    reason = "Both members bear the same pressure, so the difference between them shows the reference's own scatter."
    return Comparison("CalculiX's own error in pressure", "other program", reference, reason, rows)
