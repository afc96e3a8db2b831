"""The machine settings of both members that give a blank its longest life under tolerances."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from os import PathLike

import numpy as np

from ltca.case.models import SIDES, Case
from ltca.case.reading import CaseSource, as_case, case_from_dict, case_from_text
from ltca.case.writing import case_text
from ltca.execution.compiling import compiling_ahead
from ltca.execution.workers import Workers
from ltca.fatigue.verdict import SEARCH_ADVICE
from ltca.geometry.blank import blank
from ltca.geometry.settings.sheet import settings_sheet
from ltca.geometry.settings.variables import as_written
from ltca.geometry.settings.wanted import refuse_without_cradle
from ltca.geometry.soundness import angle_changes, soundness
from ltca.loads.steps import load_steps
from ltca.studies.design.as_cut.assumptions import loaded_sides, with_assumptions
from ltca.studies.design.as_cut.margins import step_findings
from ltca.studies.design.as_cut.result import DesignResult
from ltca.studies.design.as_cut.search import SettingsSearch, without_ease_off
from ltca.studies.design.optimize import check_damaging
from ltca.studies.design.search.journal import Journal, journal_in
from ltca.studies.design.search.limits import BrokenLimit, broken, check_limits, given_limits
from ltca.studies.design.search.trials import Trial
from ltca.studies.design.tolerances import PERCENTILE_ADVICE, ToleranceResult, scatter_of
from ltca.studies.life.judging.cutting import cutting_findings
from ltca.studies.life.judging.edges import DESIGN_ADVICE
from ltca.studies.life.judging.joints import joints_of_run
from ltca.studies.life.run import run_on
from ltca.studies.pair.inputs import Inputs
from ltca.studies.pair.prepare import ElasticTeeth, prepare
from ltca.support.findings import Finding, ranked, texts_of
from ltca.support.progress import Progress, quiet
from ltca.support.readings import AboutFiles
from ltca.support.text import listed

Folder = str | PathLike[str] | None
# Of a setting's scale: the search stays a little inside a limit.
_AT_LIMIT = 0.1
_AT_ANGLE_LIMIT = 0.05  # degrees
_FAULTS = ("no_backlash", "cut_root_depth")


@compiling_ahead()
def design(
    case: CaseSource,
    folder: Folder = None,
    progress: Progress = quiet,
    *,
    scheduler: str | None = None,
    workers: int | None = None,
) -> DesignResult:
    """Within [machine_limits] and the limits of [optimize]. With a `folder`, an interrupted search resumes."""
    whole, about_files = Inputs().read_into(as_case(case))
    check_designable(whole)
    check_joints(whole)
    with Workers(scheduler, workers) as pool:
        draft = Draft.of(whole, journal_in(folder, pool, progress))
        draft.search.roughly()
        return draft.finished(about_files, pool, progress)


def check_designable(case: Case) -> None:
    refuse_without_cradle(case)
    check_damaging(load_steps(case))
    check_limits(case)


def check_joints(case: Case) -> None:
    """Else a faulty seat would show only after the search."""
    joints_of_run(case, blank(case), load_steps(case))


@dataclass(frozen=True)
class Draft:
    """A design under way."""

    case: Case
    assumed: list[Finding]
    search: SettingsSearch
    journal: Journal
    title: str

    @classmethod
    def of(cls, case: Case, journal: Journal, title: str = "") -> "Draft":
        """The case's files must have been read into it."""
        case, assumed = with_assumptions(case)
        return cls(case, assumed, SettingsSearch(case, journal, title), journal, title)

    def finished(self, about_files: AboutFiles, workers: Workers, progress: Progress) -> DesignResult:
        def checking(text: str) -> None:
            progress(f"{self.title}The check: {text}")

        self.search.wholly()
        space, values, journal = self.search.space, self.search.values, self.journal
        tables = without_ease_off(self.case).model_dump() | {"machine": as_written(space.machines(values))}
        written = case_from_text(case_text(case_from_dict(tables)))
        shared = prepare(written, load_steps(written), checking).shared
        nominal = run_on(written, about_files, checking, shared, with_range=True)
        scatter = _after_search(scatter_of(nominal, shared, workers, checking))
        room = np.minimum(values - space.lowest, space.highest - values)
        # A protuberance that ends at 0 is not wanted.
        is_at_limit = (room < _AT_LIMIT * space.scale) & (np.abs(values) > _AT_LIMIT * space.scale)
        at_limits = tuple(np.array(space.names)[is_at_limit].tolist())
        about_search = [*_search_findings(journal, at_limits)]
        if np.abs(angle_changes(shared.teeth)).max() > written.optimize.max_angle_change - _AT_ANGLE_LIMIT:
            text = "A pressure angle or the spiral angle ended on its limit. optimize.max_angle_change can widen it."
            about_search.append(Finding("low", "search", text))
        own = [*self.assumed, *about_search, *step_findings(written, shared.teeth)]
        faults = [*cutting_findings(written, shared.teeth), *(each for each in own if each.code in _FAULTS)]
        return DesignResult(
            case=written,
            scatter=scatter,
            sheet=settings_sheet(written, shared.teeth),
            margins={name: float(each.min()) for name, each in soundness(written, shared.teeth).items()},
            broken=tuple(_broken_limits(written, shared)),
            faults=tuple(each.text for each in faults if each.severity != "low"),
            at_limits=at_limits,
            evaluations=journal.evaluations,
            reused=journal.evaluations - journal.computed,
            findings=ranked([*own, *scatter.findings]),
        )


def _broken_limits(case: Case, shared: ElasticTeeth) -> Iterator[BrokenLimit]:
    for side in loaded_sides(case):
        figures = Trial(case, side, {}).figures(shared)
        for name, found in broken(given_limits(case, figures), figures).items():
            yield BrokenLimit(side, name, *found)
    for side, change in zip(SIDES, np.abs(angle_changes(shared.teeth)).max(axis=1).tolist(), strict=True):
        if change > case.optimize.max_angle_change + _AT_ANGLE_LIMIT:
            yield BrokenLimit(side, "angle_change", change, case.optimize.max_angle_change)


def _after_search(scatter: ToleranceResult) -> ToleranceResult:
    """Without the advice to search, which has been taken."""

    def told(text: str) -> str:
        text = text.replace(SEARCH_ADVICE, "").removesuffix(PERCENTILE_ADVICE)
        return text.replace(DESIGN_ADVICE, "No settings were found that keep the edges free. Take a larger pair.")

    nominal = scatter.nominal
    of_run, own = (tuple(replace(f, text=told(f.text)) for f in each.findings) for each in (nominal, scatter))
    life = replace(nominal.life, reasons=tuple(map(told, nominal.life.reasons)))
    return replace(
        scatter, nominal=replace(nominal, life=life, findings=of_run, warnings=texts_of(of_run)), findings=own
    )


def _search_findings(journal: Journal, at_limits: tuple[str, ...]) -> Iterator[Finding]:
    if at_limits:
        text = f"These settings ended on a limit: {listed(list(at_limits))}. [machine_limits] can widen it."
        yield Finding("low", "search", text)
    if journal.failures:
        text = f"{len(journal.failures)} designs had no result, and were passed over. The first: {journal.failures[0]}"
        yield Finding("low", "search", text)
