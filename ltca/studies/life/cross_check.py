"""The standard's stresses beside those of the loaded contact, at equal load."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from ltca.case.models import ROLES, Case
from ltca.contact.loaded import LoadedContact
from ltca.fatigue.damage import MODES, is_flank
from ltca.fatigue.life import Life
from ltca.geometry.blank import Blank
from ltca.geometry.cylindrical import cylindrical_pair
from ltca.loads.steps import LoadStep, named_steps
from ltca.rating.cylindrical.steel import rate_steel
from ltca.rating.cylindrical.stresses import CylindricalStep
from ltca.rating.either import standard_of
from ltca.rating.iso10300.limits import range_warnings
from ltca.rating.iso10300.step import StepRating, rate_step
from ltca.studies.life.standard import standard_life
from ltca.support.errors import InputError
from ltca.support.findings import Finding, as_findings
from ltca.support.units import Ratio, Stress

# Per cent. The two methods commonly part by 10 %.
LARGE_DIFFERENCE = 20.0
# The loaded contact knows no shocks, vibration or pitch errors, so the standard goes without them too.
_EQUAL_LOAD = {"K_A": 1.0, "K_v": 1.0, "K_Halpha": 1.0, "K_Falpha": 1.0}


@dataclass(frozen=True)
class Stresses:
    """ISO 10300's pressure is σ_H / Z_K."""

    pressure: Stress
    pinion_root: Stress
    wheel_root: Stress

    def above(self, other: "Stresses") -> dict[str, float]:
        """By how many per cent each lies above the other's."""
        return {name: 100 * (value / getattr(other, name) - 1) for name, value in vars(self).items()}


@dataclass(frozen=True)
class StepCheck:
    step: int  # counted from 1
    contact: Stresses
    method_c: Stresses | None  # ISO 10300 has it, and DIN 3990 has `nominal`
    method_b: Stresses
    K_Hbeta: Ratio  # this and the next two are method B's
    K_Fbeta_pinion: Ratio
    K_Fbeta_wheel: Ratio
    nominal: Stresses | None = None  # without any load factor

    @property
    def by_standard(self) -> dict[str, Stresses]:
        return {name: found for name in ("nominal", "method_c", "method_b") if (found := getattr(self, name))}


@dataclass(frozen=True)
class CrossCheck:
    steps: tuple[StepCheck, ...] = ()  # those with torque that the standard can rate
    lives: dict[str, Life] = field(default_factory=dict)  # by method, where it rates them all


def cross_check(
    case: Case, blank: Blank, steps: Sequence[LoadStep], contacts: Sequence[LoadedContact]
) -> tuple[CrossCheck, list[Finding]]:
    """With its findings. Where the standard has no answer, the loaded contact stands alone."""
    checks, unrated = [], {}
    ratings: dict[str, list[StepRating | CylindricalStep]] = defaultdict(list)
    for index, (step, contact) in enumerate(zip(steps, contacts, strict=True)):
        try:
            rated = _rated(case, blank, replace(step, torque=case.life.load_factor * step.torque), contact)
        except InputError as error:
            unrated[index] = error
            continue
        for method, rating in rated.items():
            ratings[method].append(rating)
        if contact.peak_pressure:
            checks.append(_check(index + 1, contact, rated))
    findings = _difference_findings(standard_of(case), checks)
    if checks and (tabled := [each for each in ratings.get("C", ()) if isinstance(each, StepRating)]):
        findings += as_findings("low", "cross_check", range_warnings(blank, tabled))
    if unrated:
        text = f"There is no cross-check of {named_steps(list(unrated))}. {next(iter(unrated.values()))}"
        findings.append(Finding("low", "cross_check", text, tuple(unrated)))
    lives = {method: standard_life(case, each) for method, each in ratings.items() if not unrated and method != "0"}
    return CrossCheck(tuple(checks), lives), findings


def _rated(case: Case, blank: Blank, step: LoadStep, contact: LoadedContact) -> dict[str, StepRating | CylindricalStep]:
    """By method; "0" is without the face load factors too."""
    if blank.is_cylindrical:
        pair, even = cylindrical_pair(case), _EQUAL_LOAD | {"K_Hbeta": 1.0}
        return {"0": rate_steel(case, pair, step, even), "B": rate_steel(case, pair, step, _EQUAL_LOAD)}
    return {method: rate_step(case, blank, step, each, _EQUAL_LOAD) for method, each in (("C", None), ("B", contact))}


def _check(number: int, contact: LoadedContact, rated: dict[str, StepRating | CylindricalStep]) -> StepCheck:
    ours = Stresses(contact.peak_pressure, *(float(contact.member(role).root_stress.max()) for role in ROLES))
    theirs, informed = {method: _stresses(rating) for method, rating in rated.items()}, rated["B"]
    factors = informed.factors["K_Hbeta"], informed.pinion.factors["K_Fbeta"], informed.wheel.factors["K_Fbeta"]
    return StepCheck(number, ours, theirs.get("C"), theirs["B"], *factors, theirs.get("0"))


def _stresses(rating: StepRating | CylindricalStep) -> Stresses:
    pressure = max(rating.stress_on_curve(mode)[0] for mode in MODES if is_flank(mode))
    return Stresses(pressure / rating.factors.get("Z_K", 1.0), rating.pinion.sigma_F, rating.wheel.sigma_F)


def _difference_findings(standard: str, checks: Sequence[StepCheck]) -> list[Finding]:
    findings = []
    for method in ("c", "b"):
        differences = [
            (difference, name, check.step - 1)
            for check in checks
            if (theirs := check.by_standard.get(f"method_{method}"))
            for name, difference in theirs.above(check.contact).items()
            if abs(difference) > LARGE_DIFFERENCE
        ]
        if differences:
            largest, name, _ = max(differences, key=lambda each: abs(each[0]))
            steps = tuple(sorted({index for *_, index in differences}))
            text = (
                f"{standard}'s method {method.upper()} and the loaded contact differ by more than "
                f"{LARGE_DIFFERENCE:.0f} % in {named_steps(steps)}: the standard's {name.replace('_', ' ')} lies up to "
                f"{abs(largest):.0f} % {'higher' if largest > 0 else 'lower'}. Look at the maps for the cause."
            )
            findings.append(Finding("low", "cross_check", text, steps))
    return findings
