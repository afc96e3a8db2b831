"""What the standards' ratings share. Their life puts every step's peak on the same spot."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from typing import TypeVar

from ltca.case.models import ROLES, Case, Role
from ltca.fatigue.damage import MODES, Mode, step_damage
from ltca.fatigue.life import Life, Verdict, life_of
from ltca.fatigue.verdict import judged
from ltca.geometry.blank import Blank
from ltca.loads.steps import LoadStep
from ltca.rating.cylindrical.stresses import CylindricalStep
from ltca.rating.iso10300.step import StepRating
from ltca.rating.joints.clutch import StartUpRating, rate_start_ups
from ltca.rating.joints.seat import SeatRating, rate_seats
from ltca.rating.ledger import given_symbols
from ltca.studies.life.judging.doubts import doubts_among
from ltca.studies.life.judging.joints import joint_findings, with_joints
from ltca.studies.life.judging.omissions import requirement_findings, reversal_findings
from ltca.support.findings import Finding, WithFindings, ranked
from ltca.support.readings import FileReading

Rating = TypeVar("Rating", bound="StandardRating")
Ratings = Sequence[StepRating | CylindricalStep]


@dataclass(frozen=True, kw_only=True)
class StandardRating(WithFindings):
    case: Case
    loads: Ratings
    life: Life  # from the standard's stresses. Its verdict is that of the whole rating.
    seats: dict[Role, SeatRating] = field(default_factory=dict)
    start_ups: tuple[StartUpRating, ...] = ()
    read: tuple[FileReading, ...] = ()

    @property
    def least_safeties(self) -> tuple[float, float]:
        return least_safeties(self.loads)

    @property
    def is_spectrum(self) -> bool:
        """Whether damage adds up beyond what one step's safeties tell."""
        loaded = [load.step for load in self.loads if load.step.torque]
        return len(loaded) > 1 or any(step.reversals for step in loaded)

    @property
    def verdict(self) -> Verdict | None:
        return self.life.verdict

    @property
    def reasons(self) -> tuple[str, ...]:
        return self.life.reasons

    @property
    def met(self) -> bool:
        return self.life.met

    def failures(self) -> list[str]:
        """What falls short besides the life and the joints."""
        return safety_failures(self.case, self.loads)


def least_safeties(ratings: Ratings) -> tuple[float, float]:
    """S_H and S_F, over all steps and both members."""
    members = [rating.member(role) for rating in ratings for role in ROLES]
    return min(member.S_H for member in members), min(member.S_F for member in members)


def safety_failures(case: Case, ratings: Ratings) -> list[str]:
    flank, root = least_safeties(ratings)
    safeties = (
        ("S_H", flank, "flank", case.rating.minimum_flank_safety, "pair"),
        ("S_F", root, "root", case.rating.minimum_root_safety, "module"),
    )
    return [
        f"The least {symbol} is {value:.3f}, and rating.minimum_{part}_safety is {least:g}. Lower the load, or take a "
        f"larger {size}."
        for symbol, value, part, least, size in safeties
        if value < least
    ]


def standard_damage(case: Case, ratings: Ratings, mode: Mode, steps: Sequence[LoadStep]) -> float:
    """Of the more damaged side, with the stresses of `ratings` and the cycles of `steps`."""
    by_side = {"drive": 0.0, "coast": 0.0}
    for rating, step in zip(ratings, steps, strict=True):
        stress, curve = rating.stress_on_curve(mode)
        by_side[step.flank] += float(step_damage(case, mode, step, curve, stress))
    return max(by_side.values())


def standard_life(case: Case, ratings: Ratings) -> Life:
    steps = [rating.step for rating in ratings]
    on_curves = (rating.stress_on_curve(mode) for rating in ratings for mode in MODES)
    overloaded = any(stress > curve.static_limit for stress, curve in on_curves)
    damage = {mode: standard_damage(case, ratings, mode, steps) for mode in MODES}
    return judged(case, life_of(case, steps, damage, overloaded))


def concluded(rating: Rating, blank: Blank) -> Rating:
    """With its joints, one verdict on life, safeties and joints, and the findings that every standard shares."""
    case, steps = rating.case, [load.step for load in rating.loads]
    seats = rate_seats(case, blank, steps, case.rating.stated_application_factor)
    start_ups = rate_start_ups(case, steps)
    findings = [
        *rating.findings,
        *joint_findings(case, blank, seats, start_ups),
        *reversal_findings(case, steps, rating.life, partial(standard_damage, case, rating.loads)),
        *requirement_findings(case, rating.life),
        *_about_settings(case),
    ]
    life = judged(case, with_joints(case, rating.life, seats, start_ups), rating.failures(), doubts_among(findings))
    return replace(rating, life=life, seats=seats, start_ups=start_ups, findings=ranked(findings))


def _about_settings(case: Case) -> list[Finding]:
    findings = []
    if given_symbols(case) & {"Z_NT", "Y_NT"}:
        text = "A given Z_NT or Y_NT enters the safeties only. Damage and life follow the whole Wöhler curve."
        findings.append(Finding("medium", "rating_factors", text))
    if (given := case.rating.factors.K_A) and given < (stated := case.rating.stated_application_factor):
        text = (
            f"The rating takes rating.factors.K_A = {given:g}, and leaves out rating.application_factor = {stated:g}. "
            "Keep the one that holds."
        )
        findings.append(Finding("high", "application_factor", text))
    if case.life.load_factor != 1:
        text = "life.load_factor does not enter the rating. The standard has rating.application_factor."
        is_higher = case.life.load_factor > case.rating.stated_application_factor
        findings.append(Finding("high" if is_higher else "low", "load_factor", text))
    return findings
