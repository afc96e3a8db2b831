"""What a design takes for granted where its case is silent, and what it leaves aside."""

from collections.abc import Iterator

from ltca.case.flanks import Measured
from ltca.case.models import SIDES, Case, Side
from ltca.case.reading import with_keys
from ltca.case.studies import OptimizeSettings
from ltca.geometry.blank import blank
from ltca.geometry.soundness import stated_backlash
from ltca.loads.steps import load_steps
from ltca.support.findings import Finding
from ltca.support.text import listed

# Those of a lapped pair of this mean normal module, in mm and µm.
_MODULE = 5.8
_POSITION = {"offset": 0.03, "pinion_axial": 0.05, "wheel_axial": 0.05}
_FORM = {"length_crowning": 8.0, "profile_crowning": 4.0, "length_slope": 10.0, "profile_slope": 6.0}
# mm. Shims and bores are no finer for a small pair.
_LEAST_IN_POSITION = 0.03
# Of the highest torque: what a side without load must bear with free edges.
IDLE_SHARE = 0.25
_ONLY_FOR_EASE_OFF = ("drive", "coast", "trade_off", "check_resolution")


def loaded_sides(case: Case) -> list[Side]:
    return [side for side in SIDES if any(step.torque and step.flank == side for step in load_steps(case))]


def with_assumptions(case: Case) -> tuple[Case, list[Finding]]:
    """With usual tolerances and a usual mounting where it has none, and without measurements. A finding says each."""
    findings = [*_about_search(case)]
    if not case.tolerances.given:
        size = blank(case).mean_normal_module / _MODULE
        limits = {key: max(round(size * each, 3), _LEAST_IN_POSITION) for key, each in _POSITION.items()}
        case = with_keys(case, {"tolerances": limits | {key: round(size * each, 1) for key, each in _FORM.items()}})
        text = "The design takes usual tolerances for its module. Give your own in [tolerances]."
        findings.append(Finding("medium", "assumed_tolerances", text))
    if case.mounting is None and not case.displacement and not any(load.displacement for load in case.load):
        case = with_keys(case, {"mounting": {"layout": "overhung"}})
        text = "The design takes an overhung pinion on usual shafts and bearings. Give [mounting], or displacements."
        findings.append(Finding("medium", "assumed_mounting", text))
    if case.measured != Measured():
        case = case.model_copy(update={"measured": Measured()})
        text = "The design is that of a new pair, so the measured flanks and pitch errors are left out of it."
        findings.append(Finding("medium", "unused_input", text))
    return case, findings


def _about_search(case: Case) -> Iterator[Finding]:
    for side in set(SIDES) - set(loaded_sides(case)):
        text = (
            f"No load is given for the {side} flanks. They are designed only to keep their edges free at "
            f"{IDLE_SHARE:.0%} of the highest torque. If they bear more, give that load."
        )
        yield Finding("medium", "idle_side", text)
    if (factor := case.rating.stated_application_factor) > case.life.load_factor:
        text = f"The flanks are shaped for the torques times rating.application_factor = {factor:g}."
        yield Finding("low", "search", text)
    if not stated_backlash(blank(case)):
        text = "The case states no backlash, so these settings add none. Give pair.backlash, and design it again."
        yield Finding("high", "no_backlash", text)
    if idle := [key for key in _ONLY_FOR_EASE_OFF if getattr(case.optimize, key) != getattr(OptimizeSettings(), key)]:
        text = f"Only `ltca optimize` takes {listed([f'optimize.{key}' for key in idle])}. The design is made without."
        yield Finding("medium", "unused_input", text)
