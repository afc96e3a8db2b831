"""A blank's proportions. They start at the usual ones, and ISO 10300 tells which changes make the pair smaller."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from math import inf
from typing import Any

from ltca.case.models import Case
from ltca.case.reading import case_from_dict, with_values
from ltca.case.requirement import Requirement
from ltca.case.variants import merged
from ltca.geometry.blank import blank
from ltca.geometry.teeth import cut_teeth
from ltca.loads.steps import load_steps
from ltca.rating.hypoid_sizing import bevel_cone_distance, check_cones, coprime_pairs, cutter_radius, hypoid_tables
from ltca.rating.iso10300.step import rate_step
from ltca.rating.sizing import RATIO_TOLERANCE, Wish, bevel_tables, usual_teeth
from ltca.studies.design.as_cut.problem import size_factor
from ltca.studies.design.search.trials import SLOPE
from ltca.studies.life.standard import least_safeties, standard_life
from ltca.support.errors import outcome_of

# Beside the usual ones: the pinion's teeth, the spiral angle and the profile shift.
_MORE_TEETH, _MORE_SPIRAL, _MORE_SHIFT = range(-2, 4), (-5.0, 0.0, 5.0), (-0.2, -0.1, 0.0, 0.1)
_PRESSURE_ANGLES = (20.0, 22.5)
_FEWEST_TEETH = 6
# Over the wheel's diameter. More offset costs much in losses.
_OFFSET_SHARES = (0.0, 0.1, 0.2)
# In modules. The ease-off narrows it further.
_WANTED_TOP_LAND = 0.28
# A change must spare this share of the size.
_LEAST_GAIN = 0.002
_PASSES = 2


@dataclass(frozen=True)
class Shape:
    teeth: tuple[int, int]
    offset: float
    offset_share: float | None = None  # of the wheel's diameter, where `offset` is only the most that is allowed
    pressure_angle: float = 20.0
    more_spiral: float = 0.0
    more_shift: float = 0.0

    def case(self, duty: Mapping[str, Any], diameter: float) -> Case:
        """Face milled with a standard cutter, at right angles. `diameter` is the wheel's outer pitch one."""
        (pinion, wheel), share = self.teeth, self.offset_share
        offset = self.offset if share is None else min(self.offset, float(f"{share * diameter:.2g}"))
        # The tables go by the teeth and the module alone.
        wish = Wish(torque=1.0, ratio=1.0, kind="bevel", offset=offset)
        tables = (hypoid_tables if offset else bevel_tables)(wish, self.teeth, diameter / wheel)
        del tables["ease_off"]
        tables["wheel"]["outer_pitch_diameter"] = diameter
        distance = bevel_cone_distance(self.teeth, diameter / wheel, tables["wheel"]["face_width"])
        tables["cutter"] = {"radius": cutter_radius(distance)}
        tables["pinion" if offset else "wheel"]["spiral_angle"] += self.more_spiral
        shift = round(tables["pair"]["profile_shift"] + self.more_shift, 2)
        tables["pair"] |= {"pressure_angle": self.pressure_angle, "profile_shift": shift}
        name = f"{'Hypoid' if offset else 'Spiral bevel'} pair {pinion}/{wheel}"
        case = case_from_dict(merged({"name": name, **tables}, duty))
        if offset:
            check_cones(blank(case))
        return case


def hunting_pairs(requirement: Requirement, speed: float) -> list[tuple[int, int]]:
    """Without a common factor, and as near the ratio as such pairs come. The most usual comes first."""
    ratio = requirement.ratio
    usual = requirement.teeth or usual_teeth("bevel", ratio, speed)
    counts = [usual] if requirement.teeth else [max(usual + more, _FEWEST_TEETH) for more in _MORE_TEETH]
    misses = {pair: abs(pair[1] / pair[0] / ratio - 1) for pair in coprime_pairs(counts, ratio)}
    near = [pair for pair, miss in misses.items() if miss <= max(min(misses.values()), RATIO_TOLERANCE)]
    return sorted(near, key=lambda pair: (abs(pair[0] - usual), misses[pair], pair))


def best_shape(usual: Shape, pairs: Sequence[tuple[int, int]], duty: Mapping[str, Any], diameter: float) -> Shape:
    """One proportion after the other, at this size. Teeth that can be cut whole come before a smaller pair."""

    def changed(shape: Shape) -> Iterator[list[Shape]]:
        if shape.offset_share is not None:
            yield [replace(shape, offset_share=each) for each in _OFFSET_SHARES]
        yield [replace(shape, teeth=each) for each in pairs]
        yield [replace(shape, pressure_angle=each) for each in _PRESSURE_ANGLES]
        yield [replace(shape, more_spiral=each) for each in _MORE_SPIRAL]
        yield [replace(shape, more_shift=each) for each in _MORE_SHIFT]

    ranks: dict[Shape, tuple[float, float]] = {}

    def rank(shape: Shape) -> tuple[float, float]:
        if shape not in ranks:
            found = outcome_of(lambda: _rank(for_standard(shape.case(duty, diameter))))
            ranks[shape] = found if isinstance(found, tuple) else (inf, inf)
        flaws, size = ranks[shape]
        return flaws, size * (1 - _LEAST_GAIN * (shape == best))

    best = usual
    for _ in range(_PASSES):
        for index, _ in enumerate(changed(usual)):
            best = min([best, *[*changed(best)][index]], key=rank)
    return best


def for_standard(case: Case) -> Case:
    """The teeth alone, under the loads that the design is made for. The standard knows no `load_factor`."""
    factor = max(case.life.load_factor, case.rating.stated_application_factor)
    return with_values(case, {"seat": None, "rating.application_factor": factor})


def _rank(case: Case) -> tuple[float, float]:
    """How many flaws the teeth have as they are cut, and the factor on the size that the standard asks for."""
    pair, teeth = blank(case), cut_teeth(case)
    lacking = max(_WANTED_TOP_LAND - min(teeth.pinion.top_land, teeth.wheel.top_land) / pair.mean_normal_module, 0.0)
    ratings = [rate_step(case, pair, step) for step in load_steps(case)]
    (flank, root), life, least = least_safeties(ratings), standard_life(case, ratings), case.rating
    size = max((least.minimum_flank_safety / flank) ** (2 / 3), (least.minimum_root_safety / root) ** (1 / 3))
    size = max(size, size_factor((life.required_hours / life.hours) ** (1 / SLOPE)))
    return len(teeth.warnings) + round(10 * lacking, 2), size
