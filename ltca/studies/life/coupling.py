"""The mesh's force deflects the mounting, and the deflection moves the force. Each load step is brought to rest."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from math import radians

import numpy as np
import scipy

from ltca.case.models import Displacement, Side
from ltca.contact.loaded import solve_cycle
from ltca.contact.model import ContactModel
from ltca.contact.resultant import nominal_wrench, slice_forces
from ltca.loads.displacements import displaced_by
from ltca.loads.steps import LoadStep, all_loads
from ltca.mounting.assembly import Assembly, Deflection, assembly_of
from ltca.studies.life.solve import FEW_TORQUES, LEAST_STRAIN
from ltca.studies.pair.prepare import PreparedPair, nominal_strain
from ltca.support.arrays import Floats
from ltca.support.errors import ConvergenceError, InputError, at_place

# The resultant needs far fewer of both than the stresses do.
_ROLLS, _SLICES = 6, 16
_ROUNDS = 25
# In modules: the change at which the rounds end. What is left then is a small part of it.
_SETTLED = 3e-4
# Of many torques, those that are solved lie this ratio apart at most, or this share of the highest.
_WIDEST_RATIO, _FINEST_SHARE = 1.3, 0.02


@dataclass(frozen=True)
class Family:
    """Steps on one side whose given displacement is the same, or a function of the torque."""

    indices: list[int]
    torques: Floats  # theirs, times the load factor
    solved: list[Deflection]  # by rising size of the torque

    def values(self, of: Callable[[Deflection], Floats]) -> Floats:
        sizes, values = [abs(each.torque) for each in self.solved], np.array([of(each) for each in self.solved])
        wanted = np.abs(self.torques)
        if len(sizes) == len(set(wanted.tolist())):
            return np.asarray(values[np.searchsorted(sizes, wanted)])
        return np.asarray(scipy.interpolate.PchipInterpolator(sizes, values)(wanted))


@dataclass(frozen=True)
class Mounted:
    given: Sequence[LoadStep]
    assembly: Assembly | None = None
    families: Sequence[Family] = ()

    def values(self, of: Callable[[Deflection], Floats]) -> Floats:
        """For every step, along the first axis."""
        order = np.argsort([index for each in self.families for index in each.indices])
        return np.asarray(np.concatenate([each.values(of) for each in self.families])[order])

    @property
    def steps(self) -> list[LoadStep]:
        """With the computed displacements added to the given ones."""
        if self.assembly is None:
            return list(self.given)
        computed = zip(self.given, self.values(lambda each: each.displacement), strict=True)
        return [replace(step, displacement=displaced_by(step.displacement, own)) for step, own in computed]


def mounted(pair: PreparedPair, steps: Sequence[LoadStep]) -> Mounted:
    """`steps` are those of the pair's case, with its given displacements."""
    case = pair.case
    if case.mounting is None:
        return Mounted(steps)
    assembly, groups = assembly_of(case, pair.teeth.blank), defaultdict[object, list[int]](list)
    for index, (step, load) in enumerate(zip(steps, all_loads(case), strict=True)):
        groups[(step.flank, load.displacement) if step.torque else None].append(index)
    families = []
    for indices in groups.values():
        torques = case.life.load_factor * np.array([steps[i].torque for i in indices])
        solved: list[Deflection] = []
        for own in _chosen(np.abs(torques)):
            with at_place(steps[indices[own]].place(indices[own] + 1)):
                solved.append(settled(pair, assembly, steps[indices[own]], solved[-1] if solved else None))
        families.append(Family(indices, torques, solved[::-1]))
    return Mounted(steps, assembly, families)


def on_mounting(pair: PreparedPair, step: LoadStep) -> LoadStep:
    """The same for a single step, which need not be one of the case's."""
    if pair.case.mounting is None:
        return step
    found = settled(pair, assembly_of(pair.case, pair.teeth.blank), step)
    return replace(step, displacement=displaced_by(step.displacement, found.displacement))


def _chosen(sizes: Floats) -> list[int]:
    """The indices of those to be solved, from the highest down."""
    distinct, first = np.unique(sizes, return_index=True)
    if len(distinct) <= FEW_TORQUES:
        return list(first[::-1])
    chosen = [len(distinct) - 1]
    while (last := chosen[-1]) > 0:
        reach = min(distinct[last] / _WIDEST_RATIO, distinct[last] - _FINEST_SHARE * distinct[-1])
        chosen.append(min(int(np.searchsorted(distinct, reach)), last - 1))
    return list(first[chosen])


def settled(pair: PreparedPair, assembly: Assembly, step: LoadStep, near: Deflection | None = None) -> Deflection:
    blank, torque = pair.teeth.blank, pair.case.life.load_factor * step.torque
    per_torque = nominal_wrench(pair.flanks[step.flank]) if near is None else near.wrench / abs(near.torque)
    found = assembly.deflection(torque, abs(torque) * per_torque, near)
    if nominal_strain(pair.case, blank, step.torque) < LEAST_STRAIN:
        return found
    model, lengths = _rough_model(pair, step.flank), np.array([1, 1, 1, radians(blank.wheel.mean_cone_distance)])
    tried, misses = [found.displacement], []
    for _ in range(_ROUNDS):
        wrench = _wrench_at(model, abs(torque), displaced_by(step.displacement, tried[-1]))
        found = assembly.deflection(torque, wrench, found)
        misses.append(found.displacement - tried[-1])
        if np.abs(lengths * misses[-1]).max() < _SETTLED * blank.mean_normal_module:
            return found
        tried.append(_next_guess(np.array(tried[-3:]), np.array(misses[-3:]), lengths))
    raise ConvergenceError("the mounting is so soft that its deflection and the contact pattern did not settle")


def _next_guess(tried: Floats, misses: Floats, lengths: Floats) -> Floats:
    """Anderson's mixing. Under little crowning the pattern swings from end to end, and plain repeating would too."""
    weights = np.linalg.lstsq((np.diff(misses, axis=0) * lengths).T, lengths * misses[-1], rcond=1e-2)[0]
    return np.asarray((tried + misses)[-1] - weights @ np.diff(tried + misses, axis=0))


def _rough_model(pair: PreparedPair, side: Side) -> ContactModel:
    return replace(pair.model(side), discretisation=replace(pair.grid, rolls=_ROLLS, slices=_SLICES))


def _wrench_at(model: ContactModel, torque: float, displacement: Displacement) -> Floats:
    try:
        return slice_forces(model.flanks, solve_cycle(model, torque, displacement)[1]).wrench
    except (InputError, ConvergenceError) as error:
        moved = ", ".join(f"{key} {value:.3g}" for key, value in displacement)
        raise type(error)(f"on its mounting the pair moves by {moved}. There, {error}") from None
