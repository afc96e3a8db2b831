"""The optimiser's result."""

from math import isfinite

from ltca.case.models import SIDES
from ltca.output.views.comparison import comparison_table, surface_table
from ltca.output.views.readings import reading_tables
from ltca.output.views.tolerances import scatter_summary, scatter_table, scatter_verdict
from ltca.output.views.verdicts import left_out, verdict_sentence, verdict_word
from ltca.output.views.view import TextTable, View
from ltca.studies.design.compare import Comparison, variant_of
from ltca.studies.design.optimize import OptimizeResult
from ltca.studies.design.search.space import TERMS
from ltca.studies.life.run import RunResult
from ltca.studies.life.summary import run_summary
from ltca.support.readings import distinct
from ltca.support.summaries import Json, as_json, picked, summary
from ltca.support.text import figure, words


def optimization_view(result: OptimizeResult) -> View:
    return View(
        result.case.name,
        lambda: as_json(optimization_summary(result)),
        [*_tables(result), *reading_tables(result.best.read)],
        result.findings,
        _verdict(result),
        result.verdict,
        result.reasons,
        [left_out(result.best.life)],
    )


def _gain(result: OptimizeResult) -> float | None:
    before, after = result.start.life.hours, result.best.life.hours
    return after / before if before and isfinite(after / before) else None


def optimization_summary(result: OptimizeResult) -> Json:
    return summary(
        name=result.case.name,
        objective=result.case.optimize.objective,
        resolution=result.best.case.solver.resolution,
        gain=_gain(result),
        ease_off=result.case.ease_off,
        start=run_summary(result.start),
        best=run_summary(result.best),
        broken_limits=result.broken,
        tolerances=result.scatter and dict(zip(("start", "best"), map(scatter_summary, result.scatter), strict=True)),
        trade_off=[
            picked(each, "limit met")
            | {"transmission_error": loudest(each.result)}
            | picked(each.result.life, "hours verdict")
            for each in result.trade_off
        ],
        **picked(result, "evaluations reused verdict reasons findings"),
        read=distinct(result.best.read),
    )


def loudest(result: RunResult) -> float:
    return max(load.contact.transmission_error for load in result.loads)


def _verdict(result: OptimizeResult) -> str:
    if result.broken:
        named = "; the ".join(each.sentence for each in result.broken)
        remedy = "Relax a limit, or widen those of the terms."
        return f"optimize: the limits cannot all be met. In the closest design, the {named}. {remedy}"
    lives = result.start.life, result.best.life
    before, after = (life.scale().phrase(life.hours) for life in lives)
    gain = _gain(result) if all(life.scale().is_number(life.hours) for life in lives) else None
    ratio = f", {figure(gain)} times as long" if gain and figure(gain) != "1" else ""
    ignored = " and with loaded edges IGNORED" * (result.best.life.edges == "ignored")
    verdict = verdict_sentence(result.best.life)
    if result.scatter and result.case.optimize.objective == "percentile":
        verdict = f"That is the nominal pair. {scatter_verdict(result.scatter[1])}"
    return (
        f"The life goes from {before} to {after}{ratio}, both at {result.best.case.solver.resolution} "
        f"resolution{ignored}. {verdict}"
    )


def as_comparison(result: OptimizeResult) -> Comparison:
    return Comparison(
        (variant_of(result.start, "start"), variant_of(result.best, "closest" if result.broken else "best"))
    )


def _tables(result: OptimizeResult) -> list[TextTable]:
    designs = [run.case.ease_off.of(side) for side in SIDES for run in (result.start, result.best)]
    rows = [[words(term), *(f"{getattr(design, term):g}" for design in designs)] for term in TERMS]
    headings = ["term", *(f"{side}\n{when}" for side in SIDES for when in ("start", "best"))]
    note = f"µm; an extent is a share of the depth or the face. {result.evaluations} designs were tried"
    note += f", {result.reused} of them in an earlier run." if result.reused else "."
    tables = [
        TextTable("Ease-off", headings, rows, note),
        *(each(as_comparison(result)) for each in (comparison_table, surface_table)),
    ]
    if result.scatter:
        tables.append(scatter_table(dict(zip(("start", "best"), result.scatter, strict=True))))
    if result.trade_off:
        rows = [
            [
                f"trade-off-{number}.toml",
                f"{each.limit:.1f}",
                f"{loudest(each.result):.1f}",
                each.result.life.scale().cell(each.result.life.hours),
                verdict_word(each.result.life.verdict),
                "yes" if each.met else "no",
            ]
            for number, each in enumerate(result.trade_off, 1)
        ]
        note = (
            f"At {result.trade_off[0].result.case.solver.resolution} resolution. TE: the highest transmission error "
            "of all load steps."
        )
        tables.append(
            TextTable(
                "Life against transmission error",
                ["case", "TE limit\nµrad", "TE\nµrad", "life\nh", "verdict", "limits\nmet"],
                rows,
                note,
            )
        )
    return tables
