"""What follows from a case's blank, from the cache: the solvers for a hypoid's cones are slow to import."""

from dataclasses import replace

from ltca.case.models import Case
from ltca.execution.cache import cached_geometry
from ltca.geometry.blank import Blank
from ltca.geometry.dimensions import Dimensions, blank_findings, dimensions
from ltca.studies.pair.prepare import blank_key
from ltca.support.findings import Finding


def kept_blank_findings(case: Case) -> list[Finding]:
    return cached_geometry(f"findings {blank_key(case)}", lambda: blank_findings(case))


def kept_dimensions(case: Case, as_cut: Blank) -> Dimensions:
    """The entry's case may have had another name, ease-off or load."""
    found = cached_geometry(
        f"dimensions {blank_key(case)}{as_cut.pinion.face_width!r}", lambda: dimensions(case, as_cut)
    )
    return replace(found, case=case)
