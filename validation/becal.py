"""The source's finding on the 8/53 at 4,000 N·m, repeated with our contact."""

from math import cos, sqrt

import ltca
from ltca.studies.rating.rate import rate_bevel
from validation.evidence import Comparison, Row

_PRESSURE_CAUSE = (
    "The printed figure is the standard's, for conjugate flanks. Keeping this load off the tips takes a profile "
    "crowning that adds {curvature:.0%} to the curvature. With the load share of the next row, that makes "
    "{expected:.0%} more pressure."
)
_ROOT_CAUSE = (
    "The printed figure is the standard's, whose Y_LS gives the middle tooth pair {standard:.0%} of the load. With "
    "this much profile crowning it bears {share:.0%}."
)


def compare() -> Comparison:
    result = rate_bevel(ltca.example("hypoid-8-53-designed"), "B")
    assert result.run is not None
    rating, check = result.loads[0], result.run.cross_check.steps[0]
    share, standard = result.run.loads[0].contact.load_share.max(), rating.factors["Y_LS"]
    half_depth = result.blank.wheel.working_depth(result.blank.wheel.mean_cone_distance) / 2
    bend = 2e-3 * result.case.ease_off.drive.profile_crowning / half_depth**2
    curvature = bend * rating.zone.gear.relative_radius * cos(rating.zone.gear.pressure_angle) ** 2
    pressure_cause = _PRESSURE_CAUSE.format(curvature=curvature, expected=sqrt((1 + curvature) * share / standard) - 1)
    root_cause = _ROOT_CAUSE.format(standard=standard, share=share)
    rows = [
        Row("pattern width", rating.pattern_width, 0.9, 10),
        Row("edge pressure, MPa", result.run.loads[0].contact.edge_pressure, 0, 0.1, absolute=True),
        Row("K_Hβ", check.K_Hbeta, 1.49, 10),
        Row("K_Fβ, pinion", check.K_Fbeta_pinion, 1.67, 10),
        Row("K_Fβ, wheel", check.K_Fbeta_wheel, 1.45, 10),
        Row("method B: σ_H / Z_K, MPa", check.method_b.pressure, 2534.09, 10),
        Row("method B: σ_F, pinion, MPa", check.method_b.pinion_root, 1362.76, 10),
        Row("method B: σ_F, wheel, MPa", check.method_b.wheel_root, 1315.29, 10),
        Row("contact: peak pressure, MPa", check.contact.pressure, 2534.09, 10, cause=pressure_cause),
        Row("contact: pinion root, MPa", check.contact.pinion_root, 1362.76, 10, cause=root_cause),
        Row("contact: wheel root, MPa", check.contact.wheel_root, 1315.29, 10, cause=root_cause),
    ]
    reference = (
        'J. Thomas, "ISO Normung Kegelräder", takes the factors from the program BECAL. It calls BECAL\'s own stresses '
        "close to method B's, but prints none. Nor does it print its ease-off. Ours (`hypoid-8-53-designed`) was "
        "designed for its pattern width, free edges and a low pressure. **That makes this a loose comparison.**"
    )
    return Comparison("Factors from the loaded contact", "other program", reference, "The ease-off is unknown.", rows)
