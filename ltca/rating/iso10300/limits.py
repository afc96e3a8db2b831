"""Where ISO 10300 ends."""

from collections.abc import Sequence

from ltca.case.models import ROLES, Case
from ltca.geometry.blank import WORM_TEETH, Blank
from ltca.loads.steps import named_steps
from ltca.rating.iso10300 import load_factors
from ltca.rating.iso10300.step import StepRating
from ltca.support.findings import Finding


def range_warnings(blank: Blank, ratings: Sequence[StepRating]) -> list[str]:
    """Each limit of the standard that the pair passes."""
    module, zones = blank.mean_normal_module, [rating.zone for rating in ratings]
    notches = [rating.member(role).form.notch_parameter for rating in ratings for role in ROLES]
    spiral = (blank.pinion.spiral_angle + blank.wheel.spiral_angle) / 2
    alpha = max(
        blank.pressure_angle_drive - blank.limit_pressure_angle, blank.pressure_angle_coast + blank.limit_pressure_angle
    )
    ratio, total = max(zone.transverse_ratio for zone in zones), min(zone.total_ratio for zone in zones)
    offset, width = abs(blank.offset) / blank.wheel.outer_pitch_diameter, blank.wheel.face_width / module
    limits = [
        (blank.pinion.teeth <= WORM_TEETH, "a pinion that is a worm"),
        (ratio >= 2, f"a transverse contact ratio ε_vα of {ratio:.2f} (limit: below 2)"),
        (total < 1, f"a total contact ratio ε_vγ of {total:.2f} (limit: at least 1)"),
        (spiral > 45.005, f"a mean spiral angle of {spiral:.1f}° (limit: 45°)"),
        (alpha > 30, f"an effective pressure angle of {alpha:.1f}° (limit: 30°)"),
        (width > 13, f"a face width of {width:.1f} modules (limit: 13)"),
        (offset > 0.2505, f"an offset of {100 * offset:.1f} % of the wheel's diameter (limit: 25 %)"),
        (min(notches) < 1 or max(notches) >= 8, "a notch parameter q_s outside 1 to 8"),
    ]
    passed = [text for is_passed, text in limits if is_passed]
    return [f"ISO 10300 is used outside its range, with {' and '.join(passed)}."] if passed else []


def dynamics_findings(case: Case, blank: Blank, ratings: Sequence[StepRating]) -> list[Finding]:
    if not load_factors.bevel_share(blank):
        return []
    findings = []
    if all(case.member(role).pitch_deviation is None for role in ROLES):
        text = (
            f"No pitch_deviation is given, so K_v and K_Hα take {load_factors.pitch_deviation(case, blank):.0f} µm, "
            f"as in accuracy grade {load_factors.DEFAULT_GRADE}."
        )
        findings.append(Finding("low", "default_pitch_deviation", text))
    if fast := [i for i, rating in enumerate(ratings) if rating.reference_speed > load_factors.RESONANCE[0]]:
        text = (
            f"In {named_steps(fast)} the mesh runs in or above its main resonance (N > {load_factors.RESONANCE[0]}), "
            "where K_v is only a rough estimate."
        )
        findings.append(Finding("high", "resonance_covered", text, tuple(fast)))
    return findings
