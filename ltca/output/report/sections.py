"""The sections that the reports of a run and of a rating share."""

from collections.abc import Iterable, Sequence

from ltca.case.models import ROLES, Case
from ltca.execution.cache import cached_geometry
from ltca.execution.fingerprint import source_fingerprint
from ltca.geometry.blank import Blank
from ltca.geometry.cylindrical import cylindrical_pair
from ltca.geometry.dimensions import Dimensions
from ltca.loads.steps import LoadStep
from ltca.output.figures.charts import png
from ltca.output.report.page import Section
from ltca.output.views.cylindrical import pair_tables
from ltca.output.views.geometry import dimension_tables
from ltca.output.views.view import TextTable
from ltca.studies.pair.kept import kept_dimensions
from ltca.studies.rating.cylindrical import CylindricalRating
from ltca.studies.rating.rate import RatingResult
from ltca.support.findings import Finding
from ltca.support.text import figure

DIMENSIONS, MATERIALS, LOADS, MOUNTING = "Dimension sheet", "Materials and strengths", "Loads", "Mounting"


def dimensions_section(case: Case, blank: Blank | None) -> Section:
    if blank is None or blank.is_cylindrical:
        return Section(DIMENSIONS, tables=pair_tables(cylindrical_pair(case)))
    sizes = kept_dimensions(case, blank)
    return Section(DIMENSIONS, [blanks_picture(sizes)], dimension_tables(sizes))


def blanks_picture(sizes: Dimensions) -> bytes:
    """It is the same for every ease-off, and is kept, as matplotlib takes long to start."""

    def draw() -> bytes:
        from ltca.output.figures.blanks import blanks_figure

        return png(blanks_figure(sizes))

    bores = [sizes.case.member(role).bore_diameter for role in ROLES]
    content = sizes.case.name, bores, sizes.pair, sizes.pinion, sizes.wheel, sizes.trimmed_pinion
    return cached_geometry(ascii(content) + source_fingerprint("output/figures"), draw)


def loads_table(steps: Iterable[tuple[int, LoadStep]], findings: Sequence[Finding], note: str = "") -> TextTable:
    """The steps with their numbers, and with those of the warnings that concern them."""
    concerned = [set(each.steps) for each in findings]
    rows = [
        [
            str(number),
            f"{step.torque:.6g}",
            f"{step.speed:.6g}",
            step.flank + ", start-up" * bool(step.start_up),
            *map(figure, (step.hours, step.revolutions, step.reversals)),
            ", ".join(str(own) for own, indices in enumerate(concerned, 1) if number - 1 in indices),
        ]
        for number, step in steps
    ]
    headings = ["step", "torque\nN·m", "speed\n1/min", "flanks", "time\nh", "revolutions", "reversals", "warnings"]
    return TextTable("Load steps at the pinion", headings, rows, note)


def standard_name(rating: RatingResult | CylindricalRating) -> str:
    if isinstance(rating, CylindricalRating):
        return rating.standard
    return f"ISO 10300:{rating.case.rating.edition}, with factors by method {rating.method}"


def unplaced(tables: Iterable[TextTable], *placed: Iterable[TextTable]) -> list[TextTable]:
    """So a table that a view gains is in the report too."""
    titles = {table.title for each in placed for table in each}
    return [each for each in tables if each.title not in titles]
