"""The dimensions of a case's blanks, with what cutting its teeth reveals."""

from dataclasses import dataclass

from ltca.case.models import SIDES, Side
from ltca.case.reading import CaseSource, as_case
from ltca.geometry import cylindrical
from ltca.geometry.action import contact_ratio
from ltca.geometry.blank import Blank
from ltca.geometry.blank import blank as bevel_blank
from ltca.geometry.cylindrical import CylindricalPair
from ltca.geometry.dimensions import Dimensions, blank_findings, dimensions
from ltca.geometry.teeth import Teeth, cut_teeth
from ltca.support.errors import InputError
from ltca.support.findings import WithFindings, as_findings, ranked


@dataclass(frozen=True)
class DimensionSheet(Dimensions, WithFindings):
    teeth: Teeth | None  # None where the blank is sound but its teeth cannot be cut
    contact_ratio: dict[Side, float]


def blank(case: CaseSource) -> Blank:
    """The blanks of a bevel or hypoid pair, with every redundant input checked against them."""
    return bevel_blank(as_case(case))


def cylindrical_pair(case: CaseSource) -> CylindricalPair:
    """The dimensions of a spur or helical pair."""
    return cylindrical.cylindrical_pair(as_case(case))


def dimension_sheet(case: CaseSource) -> DimensionSheet:
    """All the dimensions of a bevel or hypoid pair, and how far the case's own values miss them."""
    case = as_case(case)
    findings = blank_findings(case)
    try:
        teeth = cut_teeth(case)
    except InputError as error:
        findings += as_findings("medium", "geometry", [f"The teeth of this blank cannot be cut. {error}"])
        return DimensionSheet(**vars(dimensions(case)), teeth=None, contact_ratio={}, findings=ranked(findings))
    return DimensionSheet(
        **vars(dimensions(case, teeth.blank)),
        teeth=teeth,
        contact_ratio={side: contact_ratio(teeth, side) for side in SIDES},
        findings=ranked([*findings, *as_findings("medium", "geometry", teeth.warnings)]),
    )
