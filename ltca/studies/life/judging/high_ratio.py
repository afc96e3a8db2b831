"""Where a high-ratio hypoid leaves the model: by its sliding, its friction, or the slender core of its pinion."""

from collections.abc import Sequence
from math import cos, inf, pi, radians, sqrt, tan

from ltca.case.models import SIDES, Case, Side
from ltca.fatigue.strength import LEAST_HYPOID_FACTOR, hypoid_factor, root_curve
from ltca.geometry.blank import WORM_TEETH, Blank
from ltca.geometry.virtual import virtual_gear
from ltca.loads.steps import LoadStep, named_steps
from ltca.support.findings import Finding

LARGE_RISE = 0.1
# Degrees between the spiral angles. With less, the teeth slide mostly up and down, and those forces cancel.
_LENGTHWISE_FROM = 5.0


def normal_force_rise(blank: Blank, side: Side, friction: float) -> float:
    """By what share friction raises the normal force at the same pinion torque; infinite where the pair locks.

    As on a worm, F_t1 = F_n (cos α cos β1 ± μ sin β1). The pinion drives on the drive side, and the wheel on coast.
    """
    beta_1, zeta = blank.pinion.spiral_angle, blank.pinion.spiral_angle - blank.wheel.spiral_angle
    lengthwise = min(max(zeta / _LENGTHWISE_FROM, -1), 1) * (1 if side == "drive" else -1)
    carried = 1 + lengthwise * friction * tan(radians(beta_1)) / cos(radians(blank.pressure_angle(side)))
    return 1 / carried - 1 if carried > 0 else inf


def sliding_findings(case: Case, blank: Blank, steps: Sequence[LoadStep]) -> list[Finding]:
    if blank.is_cylindrical:
        return []
    loaded = {side: [i for i, step in enumerate(steps) if step.torque and step.flank == side] for side in SIDES}
    sides, friction = [side for side in SIDES if loaded[side]], case.lubricant.friction_coefficient
    findings = []
    if any(hypoid_factor(blank, virtual_gear(blank, side)) <= LEAST_HYPOID_FACTOR for side in sides):
        text = (
            f"The teeth slide so fast that the hypoid factor Z_Hyp reaches its bound of {LEAST_HYPOID_FACTOR}. The "
            "stresses stand, but ISO 10300 knows no flank strength for such sliding, and wear or scuffing may come "
            "first. Reduce the offset, or prove the life on a rig."
        )
        findings.append(Finding("high", "hypoid_factor", text))
    for side in sides:
        if (rise := normal_force_rise(blank, side, friction)) > LARGE_RISE:
            effect = "lock the pair" if rise == inf else f"raise the normal force by {100 * rise:.1f} %"
            text = (
                f"In {named_steps(loaded[side])}, on the {side} flanks, a friction coefficient of {friction:g} would "
                f"{effect}. The contact is computed without friction, so its stresses are too low there. Reduce the "
                "pinion's spiral angle, or give lubricant.friction_coefficient if you know a lower one."
            )
            findings.append(Finding("high", "friction", text, tuple(loaded[side])))
    return findings


def worm_findings(case: Case, blank: Blank, steps: Sequence[LoadStep]) -> list[Finding]:
    pinion = blank.pinion
    if pinion.teeth > WORM_TEETH:
        return []
    core = 2 * pinion.radius(pinion.mean_cone_distance, -pinion.mean_dedendum)
    shear = 16_000 * case.life.load_factor * max(abs(step.torque) for step in steps) / (pi * core**3)
    text = (
        f"The pinion is a worm with a core of {core:.1f} mm, which the tooth model holds rigid. Check the core as a "
        f"shaft: the torque alone gives it {shear:.0f} MPa in shear."
    )
    text += " Give it as a shaft in [mounting.pinion], so that its bending counts." * (case.mounting is None)
    if sqrt(3) * shear <= (limit := root_curve(case, blank, "pinion").endurance_limit):
        return [Finding("medium", "worm", text)]
    text += (
        f" By von Mises that is more than the root's endurance limit of {limit:.0f} MPa, so the core may break first. "
        "Thicken it by more offset, a steeper spiral or a larger pair.profile_shift."
    )
    return [Finding("high", "worm_core", text)]
