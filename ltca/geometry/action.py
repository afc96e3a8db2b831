"""The roll through which one pair of conjugate teeth stays in mesh."""

import numpy as np

from ltca.case.models import SIDES, Side
from ltca.geometry.flank import ROOT_EDGE, TIP_EDGE
from ltca.geometry.teeth import Teeth

# Load and displacement let teeth touch this many pitches before and after their nominal contact.
_EXTENDED_CONTACT = 0.6


def nominal_roll(teeth: Teeth, side: Side) -> tuple[float, float]:
    """The first and last roll of conjugate contact, in pitches from contact at the mean point."""
    flank, mating = teeth.pinion.flanks[side], teeth.mating[side]
    xi, eta = teeth.blank.wheel.flank_coordinates(mating.wheel_distance, mating.wheel_height)
    on_pinion = (flank.height >= flank.limits[:, ROOT_EDGE, None]) & (flank.height <= flank.limits[:, TIP_EDGE, None])
    pitches = mating.roll[on_pinion & (np.abs(xi) <= 1) & (eta <= 1)] * teeth.blank.pinion.teeth / (2 * np.pi)
    return float(pitches.min()), float(pitches.max())


def contact_ratio(teeth: Teeth, side: Side) -> float:
    first, last = nominal_roll(teeth, side)
    return last - first


def pairs_near_contact(teeth: Teeth, side: Side) -> range:
    """The tooth pairs that can touch while pair 0 rolls through one pitch from the mean point."""
    if teeth.borrowed_pairs:
        return teeth.borrowed_pairs[side]
    first, last = nominal_roll(teeth, side)
    return range(int(np.floor(first - _EXTENDED_CONTACT)), int(np.ceil(last + _EXTENDED_CONTACT)))


def coupled_neighbours(teeth: Teeth) -> int:
    """How many teeth apart two loaded teeth can be."""
    return max(len(pairs_near_contact(teeth, side)) for side in SIDES) - 1
