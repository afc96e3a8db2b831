"""The search for both members' settings, in rounds. Each round renews its moves and its allowances."""

from collections.abc import Iterator
from dataclasses import replace
from math import ceil, inf

import numpy as np

from ltca.case.flanks import Machines
from ltca.case.models import SIDES, Case, EaseOffs, Load
from ltca.geometry.rack import running_blank
from ltca.geometry.settings.space import SettingsSpace, settings_space
from ltca.loads.steps import load_steps, service_hours
from ltca.studies.design.as_cut.assumptions import IDLE_SHARE, loaded_sides
from ltca.studies.design.as_cut.margins import can_be_meshed, least_margins
from ltca.studies.design.as_cut.moves import Moves, moves_around, with_settings
from ltca.studies.design.as_cut.problem import CutProblem
from ltca.studies.design.deviations import tolerance_limits
from ltca.studies.design.search.descent import MARGIN, Values, positions_at, stepped
from ltca.studies.design.search.journal import Figures, Journal
from ltca.studies.design.search.space import deflection_of
from ltca.studies.design.search.trials import SLOPE
from ltca.studies.pair.prepare import ElasticTeeth, elastic_teeth
from ltca.support.arrays import MM_PER_MICRON, Floats
from ltca.support.errors import outcome_of
from ltca.support.text import figure

# The most rounds for 500 `evaluations`: with the slices' pressure at `coarse`, and with the whole method.
_ROUGH_ROUNDS, _WHOLE_ROUNDS, _USUAL_EVALUATIONS = 12, 4, 500
# A round's slopes cost far more than a step, and serve several.
_STEPS_PER_ROUND = 3
# After so many rounds the flanks change little, and the life is roughly known.
_UNSETTLED_ROUNDS, _TELLING_ROUNDS = 2, 4
# Of the trust region: what the first round starts with, and the range of what the later ones do.
_ROUGH_RADIUS, _WHOLE_RADIUS, _LATER_RADII = 0.3, 0.1, (0.07, 0.25)
# The search ends where three rounds have gained less than this share of the stress.
_LEAST_GAIN = 0.004
# An ease-off to start from: each term in deflections, and its least in modules.
_PLAIN = {
    "length_crowning": (2.0, 0.015),
    "profile_crowning": (0.7, 0.004),
    "wheel_tip_relief": (1.3, 0.006),
    "pinion_tip_relief": (1.3, 0.006),
}


class SettingsSearch:
    """`values` are the best settings of `space` so far."""

    def __init__(self, case: Case, journal: Journal, title: str = "") -> None:
        self._journal, self._title, self._loaded = journal, title, loaded_sides(case)
        self._tolerances = tolerance_limits(case, load_steps(case))
        case = _as_searched(case)
        self._case, blank, steps = without_ease_off(case), running_blank(case), load_steps(case)
        self._deflections = {s: deflection_of(case, blank, [each for each in steps if each.flank == s]) for s in SIDES}
        journal.tell(f"{title}The settings to start from")
        found = [outcome_of(self._start, each) for each in self._starts(case)]
        if not (starts := [each for each in found if isinstance(each, tuple)]):
            raise next(each for each in found if isinstance(each, Exception))
        _, self.space, self._teeth = min(starts, key=lambda each: each[0])
        self.values, self._least_margins = self.space.start, self._least_of(self.space)
        self._changes: Figures = {}

    def roughly(self, near: tuple[float, float] = (0.0, inf)) -> float:
        """Returns the factor on the pair's size that would just give it the required life.

        It ends early where that factor is far from 1, outside of `near`.
        """
        factor = inf
        for done, factor in enumerate(self._rounds(self._teeth, True, _ROUGH_ROUNDS, _ROUGH_RADIUS), 1):
            if done >= _TELLING_ROUNDS and not near[0] < factor < near[1]:
                break
        return factor

    def wholly(self) -> None:
        self._journal.tell(f"{self._title}Influence coefficients of the new teeth")
        teeth = elastic_teeth(with_settings(self._case, self.space, self.values))
        for _ in self._rounds(teeth, False, _WHOLE_ROUNDS, _WHOLE_RADIUS):
            pass

    def _starts(self, case: Case) -> list[Case]:
        """A plain design, and the case's own. Deep in an edge, that one would show little way out."""
        plain = self._case.model_copy(update={"machine": Machines()})
        module = running_blank(case).mean_normal_module / MM_PER_MICRON
        for side, deflection in self._deflections.items():
            plain = plain.with_ease_off(side, {key: max(a * deflection, b * module) for key, (a, b) in _PLAIN.items()})
        has_own = case.machine != Machines() or EaseOffs() != case.ease_off or EaseOffs() != case.wheel_ease_off
        return [case, plain] if has_own else [plain]

    def _start(self, case: Case) -> tuple[float, SettingsSpace, ElasticTeeth]:
        space = settings_space(case)
        teeth = elastic_teeth(with_settings(self._case, space, space.start).at_resolution("coarse"))
        still = Moves(space, space.start, np.zeros((len(space.start), 0)))
        (values,) = self._problem(still, teeth, self._least_of(space), True).values([still.scale])
        if values is None:
            raise self._journal.failures[-1]
        return values.merit, space, teeth

    def _least_of(self, space: SettingsSpace) -> Floats:
        return least_margins(with_settings(self._case, space, space.start))

    def _problem(self, moves: Moves, teeth: ElasticTeeth, least: Floats, rough: bool) -> CutProblem:
        return CutProblem(self._case, moves, self._journal, teeth, self._deflections, self._loaded, least, rough)

    def _rounds(self, teeth: ElasticTeeth, rough: bool, rounds: int, radius: float) -> Iterator[float]:
        """Yields each round's `shortfall`. Small changes of the settings leave the elasticity as it is."""
        merits: list[float] = []
        for index in range(ceil(rounds * self._case.optimize.evaluations / _USUAL_EVALUATIONS)):
            self._journal.stage = f"{self._title}{'Rough' if rough else 'Final'} round {index + 1}"
            moves = moves_around(self._case, self.space, self.values, max(self._deflections.values()))
            problem = self._problem(moves, teeth, self._least_margins, rough)
            changes = problem.changes_within(self._tolerances)
            # Once the flanks change little, the mean with earlier rounds takes the grain of the tiles out of them.
            if not rough or index >= _UNSETTLED_ROUNDS:
                changes = {name: (changes[name] + 2 * earlier) / 3 for name, earlier in self._changes.items()}
            self._changes, problem = changes, problem.allowing_for(changes)
            position = origin = positions_at(problem, [0 * moves.scale], radius)[0]
            assert position.values is not None
            slopes = problem.slopes(position.values)
            for _ in range(_STEPS_PER_ROUND):
                position = stepped(problem, moves, position, MARGIN, known=slopes)
            if not can_be_meshed(problem.case_at(position.point)) and can_be_meshed(problem.case_at(origin.point)):
                position = replace(origin, radius=0 * origin.radius)
            self.values = moves.settings_at(position.point)
            merits.append(position.merit)
            radius = float(np.clip(3 * position.radius.max(), *_LATER_RADII))
            self._journal.tell(f"{self._journal.stage}: {_estimate(self._case, position.values)}")
            yield problem.shortfall(position.point)
            if len(merits) > 3 and merits[-4] - merits[-1] < _LEAST_GAIN:
                break


def _estimate(case: Case, values: Values | None) -> str:
    assert values is not None
    hours = service_hours(case, load_steps(case)) / max(values.highest, 0.01) ** SLOPE
    return f"about {figure(hours)} h under tolerances" + ", but a limit is not kept" * bool(values.excess.max() > 0.01)


def without_ease_off(case: Case) -> Case:
    """The settings cut all of it."""
    return case.model_copy(update={"ease_off": EaseOffs(), "wheel_ease_off": EaseOffs()})


def _as_searched(case: Case) -> Case:
    """With a load on either side, and at the application factor, which the verdict asks for."""
    case = case.with_life(load_factor=max(case.life.load_factor, case.rating.stated_application_factor))
    case = case.at_resolution("normal") if case.solver.resolution == "fine" else case
    if len(loaded_sides(case)) > 1:
        return case
    highest = max(load_steps(case), key=lambda step: abs(step.torque))
    idle = Load(torque=-IDLE_SHARE * highest.torque, speed=highest.speed, hours=0.0)
    return case.model_copy(update={"load": (*case.load, idle)})
