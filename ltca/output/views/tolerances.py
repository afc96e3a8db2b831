"""Life under tolerances."""

from collections.abc import Mapping

from ltca.fatigue.life import VERDICTS
from ltca.output.views.readings import reading_tables
from ltca.output.views.verdicts import left_out, verdict_word
from ltca.output.views.view import TextTable, View
from ltca.studies.design.tolerances import Effect, ToleranceResult
from ltca.support.readings import distinct
from ltca.support.summaries import Json, as_json, picked, summary
from ltca.support.text import figure


def tolerances_view(result: ToleranceResult) -> View:
    return View(
        result.nominal.case.name,
        lambda: as_json(scatter_summary(result)),
        [scatter_table({"this design": result}), effects_table(result), *reading_tables(result.nominal.read)],
        result.findings,
        scatter_verdict(result),
        result.verdict,
        notes=[left_out(result.nominal.life)],
    )


def scatter_summary(result: ToleranceResult) -> Json:
    return summary(
        name=result.nominal.case.name,
        nominal=result.nominal.life.hours,
        edges=result.nominal.life.edges,
        **picked(result, "median tenth_percentile tenth_percentile_interval verdict verdict_shares met_share"),
        **picked(result, "edge_share edge_limited_share effects hours findings"),
        read=distinct(result.nominal.read),
    )


def scatter_verdict(result: ToleranceResult) -> str:
    life = result.nominal.life
    required = (
        f"required {figure(life.required_hours)}" if result.nominal.case.life.has_requirement else "none required"
    )
    return (
        f"At the tenth percentile the life is {life.scale().phrase(result.tenth_percentile)} ({required})"
        f"{', with loaded edges IGNORED' * (life.edges == 'ignored')}: {verdict_word(result.verdict)}."
    )


def scatter_table(results: Mapping[str, ToleranceResult]) -> TextTable:
    rows = [
        [
            name,
            *map(each.nominal.life.scale().cell, (each.nominal.life.hours, each.median, each.tenth_percentile)),
            " to ".join(map(each.nominal.life.scale().cell, each.tenth_percentile_interval)),
            *(f"{100 * each.verdict_shares[verdict]:.0f}" for verdict in VERDICTS),
            f"{100 * each.edge_limited_share:.0f}",
        ]
        for name, each in results.items()
    ]
    headings = [
        "name",
        "nominal\nh",
        "median\nh",
        "10th percentile\nh",
        "its 90 % interval\nh",
        *(f"{verdict}\n%" for verdict in VERDICTS),
        "limited by\nan edge, %",
    ]
    count = len(next(iter(results.values())).hours)
    note = f"Of {count} simulated pairs. Each life holds for the Wöhler curves' failure probability."
    return TextTable("Life under tolerances", headings, rows, note)


def limit_text(effect: Effect) -> str:
    if effect.key.endswith(".preload"):
        return f"{100 * effect.tolerance:g} %"
    unit = " µm" if "." in effect.key else "°" if effect.key == "shaft_angle" else " mm"
    return f"{effect.tolerance:g}{unit}"


def effects_table(result: ToleranceResult) -> TextTable:
    rows = [
        [
            each.key,
            limit_text(each),
            *map(result.nominal.life.scale().cell, (each.hours_at_minus, each.hours_at_plus)),
        ]
        for each in result.effects
    ]
    note = "Each by itself at its limits; what shortens the life most comes first."
    return TextTable("What matters most", ["name", "±", "life at -\nh", "life at +\nh"], rows, note)
