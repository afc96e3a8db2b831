"""A first case from torque, ratio and material."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

from ltca.case.materials import BUILT_IN_NAMES, Material, built_in
from ltca.case.models import Case
from ltca.case.reading import case_from_dict, checked
from ltca.case.variants import merged
from ltca.fatigue.cylindrical_strength import HARDENED
from ltca.geometry.blank import blank
from ltca.rating import sizing
from ltca.rating.hypoid_sizing import CUTTER_RADII, check_cones, hunting_teeth, hypoid_tables
from ltca.studies.design.sizing.contact import LIFE_MARGIN, FirstContact, first_contact
from ltca.studies.rating.cylindrical import CylindricalRating
from ltca.studies.rating.rate import RatingResult, rate
from ltca.support.errors import ConvergenceError, InputError
from ltca.support.progress import Progress, quiet
from ltca.support.shown import Shown
from ltca.support.text import listed

# Each costs some seconds.
_MOST_SOLVED_MODULES = 4
_CYLINDRICAL_OPTIONS = ("bearings", "width_ratio", "shift_sum", "quality")


@dataclass(frozen=True)
class SizeResult(Shown):
    case: Case
    module: float  # normal; of a bevel pair, outer transverse
    draft_module: float | None  # by the rule of thumb for cylindrical pairs
    rating: RatingResult | CylindricalRating
    rated_module: float  # the smallest that passes the rating; a bevel pair's loaded contact may ask for more
    edges_are_free: bool | None = None  # None where no loaded contact was solved
    contact_warnings: tuple[str, ...] = ()
    blank_warnings: tuple[str, ...] = ()
    limited_by_offset: bool = False  # the module below `rated_module` has no blank with this offset

    @property
    def tables(self) -> dict[str, Any]:
        """The case as its file has it: without the keys that keep their defaults."""
        return {"format": 1} | self.case.model_dump(mode="json", exclude_unset=True, exclude_none=True)

    @property
    def warnings(self) -> tuple[str, ...]:
        return self.contact_warnings + self.blank_warnings + self.rating.warnings


def size(
    torque: float, ratio: float, material: str = "18CrNiMo7-6", *, progress: Progress = quiet, **options: Any
) -> SizeResult:
    """The smallest standard module that passes its rating. The options are those of `ltca size`.

    A bevel pair gets an ease-off that frees its edges, and must last by its loaded contact too.
    An `offset` in mm makes it a hypoid.
    """
    wish = checked(sizing.Wish, {"torque": torque, "ratio": ratio, "material": material, **options})
    sizes = rated_sizes(wish)
    smallest = next(sizes)
    return _by_contact([smallest, *sizes], progress) if wish.kind == "bevel" else smallest


def rated_sizes(wish: sizing.Wish) -> Iterator[SizeResult]:
    """The blanks that pass their rating, from the smallest, without any loaded contact. It raises where none does."""
    steel = built_in(wish.material)
    if steel is None:
        raise InputError(f"material: {wish.material!r:.60} is not known. Choose from {BUILT_IN_NAMES}.")
    teeth, draft = hunting_teeth(wish) if wish.offset else sizing.tooth_numbers(wish, steel), None
    if wish.kind != "bevel":
        width, load = sizing.width_ratio(wish, steel), wish.application_factor * wish.torque
        draft = sizing.draft_module(load, teeth, wish.helix_angle, width, steel, steel.treatment in HARDENED)
    # Why the module before had no blank, where its offset did not fit.
    misfit: InputError | None = None
    any_passed = False
    for module in sizing.MODULES:
        try:
            case = _blank_case(wish, steel, teeth, module)
            rating = rate(case)
        except InputError as error:
            if not wish.offset:
                raise
            misfit = error
            continue
        if rating.met and rating.life.met:
            warnings, is_limited = _blank_warnings(wish, case), misfit is not None and not any_passed
            yield SizeResult(case, module, draft, rating, module, blank_warnings=warnings, limited_by_offset=is_limited)
            any_passed = True
        misfit = None
    if not any_passed:
        raise misfit or InputError(
            f"torque: no module up to {sizing.MODULES[-1]} mm bears it at this speed. Take a stronger material or a "
            "better quality, or split the power."
        )


def _blank_case(wish: sizing.Wish, steel: Material, teeth: tuple[int, int], module: float) -> Case:
    kind = "hypoid" if wish.offset else wish.kind
    safeties = {"minimum_flank_safety": wish.flank_safety, "minimum_root_safety": wish.root_safety}
    duty = {
        "name": f"{kind.capitalize()} pair {teeth[0]}/{teeth[1]} for {wish.torque:g} N·m",
        "pinion": {"material": wish.material},
        "wheel": {"material": wish.material},
        "load": [{"torque": wish.torque, "speed": wish.speed, "hours": wish.hours}],
        "life": {"required_hours": wish.hours},
        "rating": {"application_factor": wish.application_factor, **safeties},
    }
    if wish.kind != "bevel":
        return case_from_dict(merged(duty, sizing.cylindrical_tables(wish, steel, teeth, module)))
    case = case_from_dict(merged(duty, (hypoid_tables if wish.offset else sizing.bevel_tables)(wish, teeth, module)))
    if wish.offset:
        check_cones(blank(case))
    return case


def _blank_warnings(wish: sizing.Wish, case: Case) -> tuple[str, ...]:
    warnings, ratio = [], case.wheel.teeth / case.pinion.teeth
    if wish.kind == "bevel" and (idle := [name for name in _CYLINDRICAL_OPTIONS if name in wish.model_fields_set]):
        warnings.append(f"Only spur and helical pairs take {listed(idle)}. This pair is sized without.")
    if wish.offset and abs(miss := round(ratio / wish.ratio - 1, 3)) > sizing.RATIO_TOLERANCE:
        warnings.append(
            f"The tooth numbers have no common factor, so the ratio is {ratio:.3f} and differs by {miss:+.1%}. "
            "A pinion with more teeth can come closer."
        )
    if wish.offset and case.cutter.radius not in CUTTER_RADII:
        warnings.append(f"No standard cutter suits this size. The case has a radius of {case.cutter.radius:g} mm.")
    return tuple(warnings)


def _by_contact(sizes: list[SizeResult], progress: Progress) -> SizeResult:
    """The smallest of these that lasts with its ease-off. Each one that is solved foretells which to try next."""
    smallest = tried = sizes[0]
    lasting, falling_short = None, None
    for _ in range(_MOST_SOLVED_MODULES):
        progress(f"The ease-off for module {tried.module:g} mm")
        try:
            contact = first_contact(tried.case)
        except (InputError, ConvergenceError) as error:
            failure = f"The ease-off is a rule of thumb, and edges may bear. The loaded contact has no result: {error}"
            return lasting or falling_short or replace(smallest, contact_warnings=(failure,))
        found = replace(
            tried,
            case=contact.case,
            rating=rate(contact.case),
            rated_module=smallest.module,
            limited_by_offset=smallest.limited_by_offset,
            edges_are_free=contact.is_free,
            contact_warnings=_warnings(contact),
        )
        if not contact.is_free:
            # Another size of the same shape would bear on its edges too.
            return lasting or falling_short or found
        if contact.lasts:
            lasting, sizes = found, [each for each in sizes if each.module < tried.module]
        else:
            falling_short, sizes = found, [each for each in sizes if each.module > tried.module]
        promising = [each for each in sizes if contact.would_last(each.case)] or ([] if lasting else sizes[-1:])
        if not promising:
            break
        tried = promising[0]
    return lasting or found


def _warnings(contact: FirstContact) -> tuple[str, ...]:
    warnings = []
    if not contact.is_free:
        warnings.append("No ease-off was found that keeps all edges free of load. Give the pinion more teeth.")
    elif not contact.lasts:
        warnings.append(
            f"No module was found whose loaded contact lasts {LIFE_MARGIN:g} times the required hours. "
            "Check the case with `ltca run`. Take a stronger material or more teeth, or split the power."
        )
    return (*warnings, *contact.warnings)
