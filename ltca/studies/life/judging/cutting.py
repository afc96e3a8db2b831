"""Where machine settings cut an unsound pair, or ask more than the machine can do."""

import numpy as np

from ltca.case.flanks import CURVES
from ltca.case.models import MATE, ROLES, SIDES, Case, Role
from ltca.geometry.as_cut import is_completed
from ltca.geometry.blank import Blank
from ltca.geometry.machine import machine_cuttings
from ltca.geometry.settings.limits import completes, limits_of
from ltca.geometry.soundness import (
    DEPTH_TOLERANCE,
    SOUND_CLEARANCE,
    SOUND_TOP_LAND,
    THICKNESS_TOLERANCE,
    Margins,
    angle_changes,
    least_backlash,
    soundness,
    stated_backlash,
)
from ltca.geometry.teeth import Teeth
from ltca.support.findings import Finding, Severity
from ltca.support.text import listed

# In modules. Less is the rounding of written settings.
_NOTABLE = 1e-3
_NOTABLE_ANGLE = 0.5  # degrees


def cutting_findings(case: Case, teeth: Teeth) -> list[Finding]:
    findings, margins, blank = [], soundness(case, teeth), teeth.blank
    for role in ROLES:
        if getattr(case.machine, role):
            findings += _member_findings(blank, role, margins) + _limit_findings(case, blank, role)
    if margins and margins["backlash"].min() < -_NOTABLE:
        backlash, wanted = least_backlash(case, teeth), stated_backlash(blank)
        text = (
            f"As cut, the mean normal backlash is {backlash:.3f} mm, and the blank has {wanted:.3f} mm. "
            "Change the pinion's tooth_thickness, or its point radii where one cutter makes both flanks."
        )
        findings.append(Finding("high" if backlash < 0 else "medium", "cut_backlash", text))
    return findings


def angle_findings(case: Case, teeth: Teeth) -> list[Finding]:
    if case.machine.wheel is None or np.abs(changes := angle_changes(teeth)).max() < _NOTABLE_ANGLE:
        return []
    blank = teeth.blank
    given = np.array([[blank.pressure_angle(side), abs(blank.wheel.spiral_angle)] for side in SIDES])
    (drive, spiral), (coast, _) = given + changes
    text = (
        f"As cut, the pressure angles are {drive:.1f}° on the drive side and {coast:.1f}° on the coast side, and the "
        f"wheel's spiral angle is {spiral:.1f}°. The blank has {given[0, 0]:.1f}°, {given[1, 0]:.1f}° and "
        f"{given[0, 1]:.1f}°. The life and the mounting take the flanks as cut; ISO 10300 and the seats take the blank."
    )
    return [Finding("medium", "cut_angles", text)]


def _member_findings(blank: Blank, role: Role, margins: Margins) -> list[Finding]:
    module, clearance, findings = blank.mean_normal_module, blank.member(role).clearance, []

    def check(name: str, severity: Severity, text: str, bound: float = 0.0, ends: tuple[str, str] = ("", "")) -> None:
        """The text gets the `amount` in mm by which the worst place passes the `bound`, and which of the `ends`."""
        values = margins[f"{role}_{name}"]
        if values.min() < -_NOTABLE:
            amount, end = abs(bound - values.min()) * module, ends[2 * int(values.argmin()) // len(values)]
            findings.append(Finding(severity, f"cut_{name}", text.format(amount=f"{amount:.2f} mm", end=end)))

    check(
        "thickness",
        "medium",
        f"The {role}'s tooth is cut {{amount}} too {{end}}. Check its tooth_thickness and its point radii.",
        THICKNESS_TOLERANCE,
        ("thin", "thick"),
    )
    check(
        "root_depth",
        "medium",
        f"The {role}'s slot is cut up to {{amount}} too {{end}}. Check its sliding_base, root_angle and tilt.",
        DEPTH_TOLERANCE,
        ("shallow", "deep"),
    )
    check(
        "clearance",
        "high",
        f"The {role}'s slot lacks {{amount}} of its clearance of {clearance:.2f} mm. Cut it deeper, by sliding_base.",
        (1 - SOUND_CLEARANCE) * clearance / module,
    )
    check(
        "top_land",
        "medium",
        f"The {role}'s top land is {{amount}} short of {SOUND_TOP_LAND * module:.2f} mm, and so narrow a tip hardens "
        "through and chips. Make the tooth thicker, or reduce its addendum.",
    )
    check(
        "root_land",
        "medium",
        f"The {role}'s slot is {{amount}} too narrow for the tips of its blades. Reduce their tip_radius.",
    )
    check(
        "tip_to_fillet",
        "high",
        f"The {MATE[role]}'s tip reaches {{amount}} into the {role}'s fillet, and that contact is not computed. "
        f"Reduce the {role}'s tip_radius, or cut its slot deeper.",
    )
    return findings


def _limit_findings(case: Case, blank: Blank, role: Role) -> list[Finding]:
    machine, limits, given = getattr(case.machine, role), limits_of(case, blank, role), case.machine_limits
    passed: dict[bool, list[str]] = {True: [], False: []}
    for curve in CURVES:
        for key, value, limit in limits.broken_by(getattr(machine, curve)):
            passed[getattr(given, key) is not None].append(f"{curve}.{key} = {value:.4g} (limit {limit:.4g})")
    findings = []
    if passed[True]:
        text = f"The {role}'s settings lie outside [machine_limits]: {listed(passed[True])}."
        findings.append(Finding("high", "machine_limits", f"{text} `ltca settings` looks for some within them."))
    if passed[False]:
        text = f"The {role}'s settings lie outside a usual machine's limits: {listed(passed[False])}."
        findings.append(Finding("low", "machine_limits", f"{text} If yours can do that, say so in [machine_limits]."))
    cuttings = list(machine_cuttings(blank, role, machine).values())
    if given.method and completes(given.method, role) and not is_completed(machine, cuttings):
        text = (
            f"machine_limits.method is {given.method}, but the {role}'s settings need a cut for each flank. "
            "`ltca settings --wheel` finds some that cut both at once."
        )
        findings.append(Finding("high", "machine_limits", text))
    return findings
