"""The loaded contact of each load step. Of many steps, few are solved and the others interpolated."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from math import log

import numpy as np

from ltca.case.models import SIDES, Displacement, Side
from ltca.contact.blend import TOLERANCE, blended, lightened, peak_difference
from ltca.contact.loaded import LoadedContact, idle_contact, loaded_contact
from ltca.fatigue.damage import MODES, tile_damage
from ltca.fatigue.life import life_per_tile
from ltca.loads.steps import LoadStep, all_loads
from ltca.studies.life.misalignment import directions, misaligned
from ltca.studies.pair.prepare import PreparedPair, nominal_strain
from ltca.support.errors import at_place
from ltca.support.kernels import on_every_core
from ltca.support.progress import Progress, quiet

# Up to this many torques of one side are all solved.
FEW_TORQUES = 12
# Solved torques are this ratio apart at most; and closer, until one between them is foretold within `TOLERANCE`.
_WIDEST_RATIO = 1.4
# A ten-thousandth of a usual load. Below it the teeth yield by less than the flanks are known to.
LEAST_STRAIN = 5e-8


def solve_steps(pair: PreparedPair, steps: Sequence[LoadStep], progress: Progress = quiet) -> list[LoadedContact]:
    """`steps` are those of the pair's case. Each flank side gets the direction of misalignment that harms it more."""
    choices = solve_each_way(pair, steps, progress)
    if len(choices) == 1:
        return choices[0]

    def harm(side: Side, contacts: list[LoadedContact]) -> tuple[bool, bool, float, float]:
        own, loaded = zip(*(each for each in zip(steps, contacts, strict=True) if each[0].flank == side), strict=True)
        damage = {mode: tile_damage(pair.case, pair.teeth.blank, mode, own, loaded) for mode in MODES}
        life = life_per_tile(pair.case, steps, damage)
        return life.overloaded, life.edge_overloaded, -life.hours, max(each.peak_pressure for each in loaded)

    worse = {side: max(choices, key=partial(harm, side)) for side in {step.flank for step in steps}}
    return [worse[step.flank][index] for index, step in enumerate(steps)]


def solve_each_way(
    pair: PreparedPair, steps: Sequence[LoadStep], progress: Progress = quiet
) -> list[list[LoadedContact]]:
    """The steps' contacts, for each direction that the pair may be misaligned in."""
    found = []
    for direction in directions(pair.case):
        skewed, microns = zip(*(misaligned(pair.case, step, direction) for step in steps), strict=True)
        contacts = _solved(pair, skewed, progress)
        found.append([replace(each, lead_deviation=own) for each, own in zip(contacts, microns, strict=True)])
    return found if len(found) == 1 else [list(map(_rubbed_both_ways, *each)) for each in (found, found[::-1])]


def _rubbed_both_ways(own: LoadedContact, other: LoadedContact) -> LoadedContact:
    """The direction that shortens the life need not be the one that scuffs."""
    pinion, wheel = (
        replace(first, rubbing=first.rubbing and second.rubbing and first.rubbing.higher(second.rubbing))
        for first, second in ((own.pinion, other.pinion), (own.wheel, other.wheel))
    )
    return replace(own, pinion=pinion, wheel=wheel, loss_factor=max(own.loss_factor, other.loss_factor))


def _solved(pair: PreparedPair, steps: Sequence[LoadStep], progress: Progress) -> list[LoadedContact]:
    # In a family the displacement is the same, or a function of the torque. Each torque has its first step's index.
    families: dict[tuple[Side, Displacement | None], dict[float, int]] = defaultdict(dict)
    firsts = [
        families[step.flank, load.displacement].setdefault(abs(step.torque), index)
        for index, (step, load) in enumerate(zip(steps, all_loads(pair.case), strict=True))
    ]
    models = {side: pair.model(side) for side in SIDES}

    def solve(index: int) -> LoadedContact:
        step = steps[index]
        share = min(nominal_strain(pair.case, pair.teeth.blank, step.torque) / LEAST_STRAIN, 1.0)
        if not share:
            return idle_contact(pair.grid)
        torque = pair.case.life.load_factor * abs(step.torque) / share
        with at_place(step.place(index + 1)):
            near = pair.near(step.flank, torque, step.displacement) if pair.near else None
            contact = loaded_contact(models[step.flank], torque, 1.0, step.displacement, near)
        return contact if share == 1 else lightened(contact, share)

    def solve_all(indices: list[int]) -> dict[int, LoadedContact]:
        found = on_every_core(solve, indices, lambda index: progress(f"Load step {index + 1} of {len(steps)}"))
        return dict(zip(indices, found, strict=True))

    contacts = {family.pop(0): idle_contact(pair.grid) for family in families.values() if 0 in family}
    contacts |= solve_all([i for family in families.values() if len(family) <= FEW_TORQUES for i in family.values()])
    for family in (each for each in families.values() if len(each) > FEW_TORQUES):
        contacts |= _interpolated(sorted(family), [family[torque] for torque in sorted(family)], solve_all)
    return [contacts[first].faster(step.speed) for first, step in zip(firsts, steps, strict=True)]


def _interpolated(
    torques: list[float], indices: list[int], solve: Callable[[list[int]], dict[int, LoadedContact]]
) -> dict[int, LoadedContact]:
    """Halve the range of the rising `torques` until its middle is foretold by its ends."""
    logs, contacts = np.log(torques), solve([indices[0], indices[-1]])

    def between(low: int, high: int, at: int) -> LoadedContact:
        share = (logs[at] - logs[low]) / (logs[high] - logs[low] or 1.0)
        return blended(contacts[indices[low]], contacts[indices[high]], float(share))

    def middle_of(low: int, high: int) -> int:
        return low + 1 + int(np.abs(logs[low + 1 : high] - (logs[low] + logs[high]) / 2).argmin())

    pending = [(0, len(torques) - 1)]
    while ranges := [(low, middle_of(low, high), high) for low, high in pending if high - low > 1]:
        pending = []
        contacts |= solve([indices[middle] for _, middle, _ in ranges])
        for low, middle, high in ranges:
            missed = peak_difference(between(low, high, middle), contacts[indices[middle]]) > TOLERANCE
            for first, last in ((low, middle), (middle, high)):
                # A middle close to one end tells nothing of the long half.
                if missed or logs[last] - logs[first] > min(log(_WIDEST_RATIO), 0.75 * (logs[high] - logs[low])):
                    pending.append((first, last))
                else:
                    contacts |= {indices[at]: between(first, last, at) for at in range(first + 1, last)}
    return contacts
