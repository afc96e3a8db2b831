"""A design: its life as cut, its size and its margins."""

import tomllib

from ltca.case.writing import case_text
from ltca.output.views.readings import reading_tables
from ltca.output.views.settings import margins_table
from ltca.output.views.tolerances import effects_table, scatter_summary, scatter_table
from ltca.output.views.verdicts import left_out, verdict_word
from ltca.output.views.view import TextTable, View
from ltca.studies.design.as_cut.result import DesignResult, Sizing
from ltca.studies.life.summary import run_summary
from ltca.support.readings import distinct
from ltca.support.summaries import Json, as_json, picked, summary
from ltca.support.text import figure, words


def design_view(result: DesignResult) -> View:
    nominal = result.scatter.nominal
    scatter = [scatter_table({"as cut": result.scatter}), effects_table(result.scatter)]
    tried = f"{result.evaluations:,} designs were tried"
    tried += f", {result.reused:,} of them in an earlier run." if result.reused else "."
    notes = [*([_size_sentence(result, result.sizing)] if result.sizing else ()), _limit_sentence(result)]
    return View(
        result.case.name,
        lambda: as_json(design_summary(result)),
        [*design_tables(result), *scatter, *reading_tables(nominal.read)],
        result.findings,
        _verdict(result),
        result.verdict,
        result.reasons,
        [*filter(None, notes), left_out(nominal.life), tried],
    )


def design_tables(result: DesignResult) -> list[TextTable]:
    sizes = [_sizes_table(result, result.sizing)] if result.sizing else []
    return [_blank_table(result), *sizes, margins_table(result.margins, result.scatter.nominal.blank)]


def design_summary(result: DesignResult) -> Json:
    return summary(
        name=result.case.name,
        **picked(result, "verdict met reasons least_hours sizing"),
        **picked(result.scatter, "tenth_percentile tenth_percentile_interval"),
        case=tomllib.loads(case_text(result.case)),
        nominal=run_summary(result.scatter.nominal),
        tolerances=scatter_summary(result.scatter),
        broken_limits=result.broken,
        **picked(result, "sheet margins at_limits evaluations reused findings warnings"),
        read=distinct(result.scatter.nominal.read),
    )


def _verdict(result: DesignResult) -> str:
    life = result.scatter.nominal.life
    required = f"required {figure(life.required_hours)} h" if result.case.life.has_requirement else "none required"
    tenth, least = map(life.scale().phrase, (result.scatter.tenth_percentile, result.least_hours))
    interval = f", and at least {least}" * (least != tenth)
    ignored = ", with loaded edges IGNORED" * (life.edges == "ignored")
    return (
        f"As cut, the life at the tenth percentile is {tenth}{interval} ({required}){ignored}: "
        f"{verdict_word(result.verdict)}."
    )


def _limit_sentence(result: DesignResult) -> str:
    life = result.scatter.nominal.life
    return f"The {words(life.limited_by)} limits the life." if life.limited_by else ""


def _size_sentence(result: DesignResult, sizing: Sizing) -> str:
    text = f"The wheel has {sizing.diameter:g} mm"
    if sizing.is_smallest:
        was_tried = any(each.diameter < sizing.diameter for each in sizing.tried)
        text += ", and the next smaller size falls short" if was_tried else ", the least that this shape can have"
    text += "."
    if sizing.iso_diameter is None:
        return f"{text} No size of this shape passes ISO 10300."
    least, change = result.case.rating, sizing.diameter / sizing.iso_diameter - 1
    compared = f"{abs(change):.0%} {'larger' if change > 0 else 'smaller'}" if change else "the same"
    return (
        f"{text} ISO 10300 asks for {sizing.iso_diameter:g} mm, with safeties of {least.minimum_flank_safety:g} and "
        f"{least.minimum_root_safety:g}. This design is {compared}, and has no safety factor of its own."
    )


def _blank_table(result: DesignResult) -> TextTable:
    blank = result.scatter.nominal.blank
    pinion, wheel = blank.pinion, blank.wheel
    rows = [
        ["teeth", f"{pinion.teeth} / {wheel.teeth}"],
        ["the wheel's outer pitch diameter, mm", f"{wheel.outer_pitch_diameter:.1f}"],
        ["the wheel's face width, mm", f"{wheel.face_width:.1f}"],
        ["mean normal module, mm", f"{blank.mean_normal_module:.3f}"],
        ["offset, mm", f"{blank.offset:.1f}"],
        ["spiral angles of pinion and wheel, °", f"{pinion.spiral_angle:.1f} / {wheel.spiral_angle:.1f}"],
        ["mean pressure angle, °", f"{blank.mean_pressure_angle:.1f}"],
        ["cutter radius, mm", f"{blank.cutter_radius or 0:g}"],
    ]
    return TextTable("The blank", ["name", "value"], rows)


def _sizes_table(result: DesignResult, sizing: Sizing) -> TextTable:
    cell = result.scatter.nominal.life.scale().cell
    rows = [
        [f"{each.diameter:g}", "" if each.hours is None else cell(each.hours), str(each.outcome)]
        for each in sizing.tried
    ]
    note = "Each has settings of its own. The life is the lower end of the tenth percentile's interval."
    return TextTable("Sizes that were tried", ["wheel\nmm", "life\nh", "outcome"], rows, note)
