"""What a user must know about a loaded contact before trusting its life."""

from collections.abc import Mapping, Sequence
from math import inf

import numpy as np

from ltca.case.models import EASE_OFF_TABLES, ROLES, SIDES, Case, EaseOff
from ltca.contact.loaded import LoadedContact
from ltca.contact.unloaded import free_turn
from ltca.fatigue.damage import Mode, TileDamage, is_flank, role_of
from ltca.fatigue.life import Life
from ltca.fatigue.verdict import error_remedy
from ltca.geometry.teeth import NO_BACKLASH
from ltca.loads.steps import LoadStep, named_steps
from ltca.studies.pair.prepare import PreparedPair
from ltca.support.findings import Finding, as_findings

LARGE_ERROR = 0.2


def strength_findings(case: Case, damage: Mapping[Mode, TileDamage]) -> list[Finding]:
    findings = []
    for mode, each in damage.items():
        part = mode.replace("_", "'s ")
        if over := np.flatnonzero(each.static_load > 1).tolist():
            text = (
                f"The {part} is overloaded in {named_steps(over)}: its stress reaches "
                f"{each.static_load.max():.2f} times the static limit. It can fail at once, whatever the life."
            )
            findings.append(Finding("high", "overload", text, tuple(over)))
        if np.isinf(each.curves[0].static_limit):
            curve = f"material.{case.member(role_of(mode)).material}.{'flank' if is_flank(mode) else 'root'}"
            text = f"{curve} has no static_limit, so overload is not checked there."
            findings.append(Finding("medium", "no_static_limit", text))
    return findings


def error_findings(case: Case, life: Life) -> list[Finding]:
    error, scale = life.numerical_error or 0.0, life.scale()
    if not LARGE_ERROR < error < inf or scale.cell(life.hours / (1 + error)) == scale.cell(life.hours * (1 + error)):
        return []
    text = (
        f"The life has not converged: its numerical error is {error:.0%}, so it may be as short as "
        f"{scale.phrase(life.hours / (1 + error))}. {error_remedy(case)}"
    )
    return [Finding("high" if error >= 1 else "medium", "numerical_error", text)]


def ease_off_findings(pair: PreparedPair, steps: Sequence[LoadStep]) -> list[Finding]:
    findings = []
    for side in SIDES:
        if not any(step.torque and step.flank == side for step in steps):
            continue
        eased = [role for role in ROLES if pair.case.ease_off_of(role, side) != EaseOff()]
        if not eased and not pair.case.has_real_flank(side):
            text = f"The {side} flanks carry load but have no ease-off. Give [ease_off.{side}]."
            findings.append(Finding("medium", "no_ease_off", text))
        for role in (each for each in eased if getattr(pair.case.machine, each)):
            text = f"[{EASE_OFF_TABLES[role]}.{side}] is removed on top of what the {role}'s machine settings cut."
            findings.append(Finding("low", "ease_off_on_machine", text))
    return findings


def jam_findings(pair: PreparedPair, steps: Sequence[LoadStep], contacts: Sequence[LoadedContact]) -> list[Finding]:
    if jammed := [
        i
        for i, step in enumerate(steps)
        if step.torque and not contacts[i].interpolated and _jams(pair, step, contacts[i])
    ]:
        text = (
            f"In {named_steps(jammed)} the displacement uses up the backlash. The rear flanks would touch "
            "too, which is not computed. Give the teeth more backlash."
        )
        return [Finding("high", "no_backlash", text, tuple(jammed))]
    return []


def pair_findings(pair: PreparedPair) -> list[Finding]:
    about_teeth = as_findings("medium", "geometry", pair.teeth.warnings)
    return about_teeth + as_findings("low", "tooth_model", pair.elasticity.warnings)


def _jams(pair: PreparedPair, step: LoadStep, contact: LoadedContact) -> bool:
    blank = pair.teeth.blank
    backlash = pair.teeth.backlash
    if backlash < NO_BACKLASH:
        # The case does not state its backlash.
        return False
    rear = pair.flanks["coast" if step.flank == "drive" else "drive"]
    loaded_turn = -1e-6 * contact.rotation_error[0] * blank.wheel.teeth / blank.pinion.teeth
    return bool(backlash + loaded_turn + free_turn(rear, step.displacement) < 0)
