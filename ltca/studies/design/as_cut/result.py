"""A design, and the verdict on it."""

from dataclasses import dataclass
from typing import Literal

from ltca.case.models import Case, Role
from ltca.fatigue.life import Verdict, worst_verdict
from ltca.geometry.settings.sheet import MemberSheet
from ltca.studies.design.search.limits import BrokenLimit
from ltca.studies.design.tolerances import ToleranceResult
from ltca.support.findings import WithFindings
from ltca.support.text import words


@dataclass(frozen=True)
class TriedSize:
    diameter: float  # the wheel's outer pitch diameter
    outcome: Verdict | Literal["far too small", "far too large", "no result"] | None
    hours: float | None = None  # the lower end of the tenth percentile's interval, where that was computed
    error: str | None = None  # why it has no result


@dataclass(frozen=True)
class Sizing:
    """How the blank was found. Diameters are the wheel's outer pitch ones, in mm."""

    diameter: float
    iso_diameter: float | None  # the least at which the same shape passes ISO 10300, method C
    tried: tuple[TriedSize, ...]
    is_smallest: bool  # the next smaller size falls short, or has no blank


@dataclass(frozen=True)
class DesignResult(WithFindings):
    """`case` is that of design.toml. `scatter` comes from its text, on pairs that the search never saw."""

    case: Case
    scatter: ToleranceResult
    sheet: dict[Role, MemberSheet]
    margins: dict[str, float]  # in modules: the least of each of `soundness`
    broken: tuple[BrokenLimit, ...]
    faults: tuple[str, ...]  # why the pair as cut is not sound
    at_limits: tuple[str, ...]  # the settings that ended on a limit of the machine
    evaluations: int
    reused: int  # of the evaluations, from an earlier run's journal
    sizing: Sizing | None = None  # where the blank was found too

    @property
    def least_hours(self) -> float:
        """The lower end of the tenth percentile's interval."""
        return self.scatter.tenth_percentile_interval[0]

    @property
    def verdict(self) -> Verdict | None:
        """Met only if the nominal pair and nine in ten of the built ones are, and `least_hours` suffice."""
        if self.broken:
            return "not met"
        verdict = worst_verdict([self.scatter.nominal.life.verdict, self.scatter.verdict])
        is_unsure = self.faults or self.least_hours < self.scatter.nominal.life.required_hours
        return "not established" if verdict == "met" and is_unsure else verdict

    @property
    def met(self) -> bool:
        return self.verdict == "met"

    @property
    def reasons(self) -> tuple[str, ...]:
        life, scatter = self.scatter.nominal.life, self.scatter
        reasons = [f"The {each.sentence}. Relax that limit, or take a larger pair." for each in self.broken]
        reasons += life.reasons
        remedy = f"Tighten the tolerance on {words(scatter.effects[0].key.rpartition('.')[2])}, or take a larger pair."
        if life.met and scatter.verdict != "met":
            unsure = scatter.verdict_shares["not established"]
            others = f". Another {unsure:.0%} are in doubt, for a loaded edge or a margin below the numerical error"
            reasons.append(
                f"Within the tolerances, only {scatter.met_share:.0%} of the pairs meet the life"
                f"{others * bool(unsure)}. {remedy}"
            )
        elif life.met and self.least_hours < life.required_hours:
            reasons.append(
                f"The tenth percentile may be as low as {life.scale().phrase(self.least_hours)}. {remedy} More "
                "tolerances.samples narrow that interval."
            )
        return (*reasons, *self.faults)
