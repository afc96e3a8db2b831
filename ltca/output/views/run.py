"""A run: its load steps, Wöhler curves, damage and life."""

from collections.abc import Mapping
from math import isfinite

from ltca.fatigue.damage import MODES, TileDamage, is_flank
from ltca.fatigue.life import Life
from ltca.fatigue.life_scale import cycles_cell
from ltca.output.views.joints import joint_tables
from ltca.output.views.materials import material_tables
from ltca.output.views.mounting import mounting_tables
from ltca.output.views.readings import reading_tables
from ltca.output.views.steps import Steps, shown_steps, which_steps
from ltca.output.views.surface import surface_tables
from ltca.output.views.verdicts import left_out, verdict
from ltca.output.views.view import TextTable, View
from ltca.studies.life.run import RunResult
from ltca.studies.life.step_figures import STEP_FIGURES
from ltca.studies.life.summary import run_summary
from ltca.support.summaries import as_json
from ltca.support.text import figure, place, words


def run_view(result: RunResult) -> View:
    steps = shown_steps(result)
    tables = [
        steps_table(result, steps),
        *(mounting_tables(result.mounting, steps) if result.mounting else ()),
        *surface_tables(result.surface, steps),
        *joint_tables(result),
        shares_table(result, steps),
        *material_tables(result.case),
        curves_table(result),
        *cross_check_tables(result, steps),
        reliability_table(result),
        life_table(result),
        assumptions_table(result),
        *reading_tables(result.read),
    ]
    life = result.life
    return View(
        result.case.name,
        lambda: as_json(run_summary(result)),
        tables,
        result.findings,
        verdict(life),
        life.verdict,
        life.reasons,
        [*limit_place(result), left_out(life)],
    )


def limit_place(result: RunResult) -> list[str]:
    """Where the worst tile lies, and which load does most to it."""
    if (mode := result.life.limited_by) is None:
        return []
    damage = result.damage[mode]
    (xi, eta), step = damage.position, int(damage.step_shares.argmax())
    upward = (
        "of the working depth from its foot" if is_flank(mode) else "of the way from the slot's middle to the flank"
    )
    edge = f", where the {words(damage.limiting_edge)} edge bears" if damage.limiting_edge else ""
    return [
        f"The worst tile lies on the {damage.side} side of the {words(mode)}, at {50 * (xi + 1):.0f} % of the face "
        f"width from the toe, and {50 * (eta + 1):.0f} % {upward}{edge}. Load step {step + 1}, with "
        f"{result.loads[step].step.torque:g} N·m and {damage.step_stress[step]:.0f} MPa there, does "
        f"{100 * damage.step_shares[step]:.0f} % of its damage. The life holds for a failure probability of "
        f"{100 * damage.curves[0].failure_probability:g} %."
    ]


def steps_table(result: RunResult, steps: Steps) -> TextTable:
    shown = [each for each in STEP_FIGURES if each.heading]
    rows = [[str(number), *(each.cell(each.of(load)) for each in shown)] for number, load in steps]
    note = "xi: toe -1, heel +1. eta: root -1, tip +1. 1: pinion, 2: wheel. TE: transmission error."
    if len(rows) < len(result.loads):
        note += f" {which_steps(result, steps)}"
    if result.case.life.load_factor != 1:
        note += f" Stresses are at {result.case.life.load_factor:g} times these torques."
    return TextTable("Loaded contact", ["step", *(each.heading for each in shown)], rows, note)


def shares_table(result: RunResult, steps: Steps) -> TextTable:
    rows = [
        [
            str(number),
            f"{load.step.torque:.6g}",
            f"{load.step.speed:.6g}",
            figure(load.step.hours),
            *(f"{100 * result.damage[mode].step_shares[number - 1]:.1f}" for mode in MODES),
        ]
        for number, load in steps
    ]
    headings = ["step", "torque\nN·m", "speed\n1/min", "time\nh", *(mode.replace("_", "\n") for mode in MODES)]
    return TextTable("Share of the worst tile's damage, in %", headings, rows)


def span(values: list[float], spec: str) -> str:
    if not isfinite(min(values)):
        return "not given"
    low, high = format(min(values), spec), format(max(values), spec)
    return low if low == high else f"{low}-{high}"


def _factors(damage: TileDamage) -> str:
    names = damage.curves[0].factors
    ranges = (f"{name} {span([curve.factors[name] for curve in damage.curves], '.3f')}" for name in names)
    return ", ".join(ranges) or "none (own curve)"


def curves_table(result: RunResult) -> TextTable:
    rows, notes = [], []
    for mode in MODES:
        curves = result.damage[mode].curves
        first, static = curves[0], [curve.static_limit for curve in curves]
        rows.append(
            [
                words(mode),
                span([curve.endurance_limit for curve in curves], ".0f"),
                f"{first.knee_cycles:.3g}",
                f"{first.slope:.2f}",
                span(static, ".0f"),
                f"{100 * first.failure_probability:g} %",
                " / ".join(f"{each:.2f}" for each in (first.scatter_stress, first.batch_scatter) if each),
            ]
        )
        notes.append(f"Factors, {words(mode)}: {_factors(result.damage[mode])}")
    if starts := sorted({c.batch_from for each in result.damage.values() if (c := each.curves[0]).batch_scatter}):
        turns = " or ".join(f"{100 * each:g} %" for each in starts)
        notes.append(f"Of two scatters, the first holds below a failure probability of {turns}, and the second above.")
    headings = [
        "part",
        "limit\nMPa",
        "knee\ncycles",
        "slope",
        "static limit\nMPa",
        "failure\nprobability",
        "scatter\n90/10",
    ]
    return TextTable("Wöhler curves", headings, rows, "\n".join(notes))


def cross_check_tables(result: RunResult, steps: Steps = ()) -> list[TextTable]:
    rows = []
    shown = dict(steps or shown_steps(result))
    for check in (each for each in result.cross_check.steps if each.step in shown):
        for name, value in vars(check.contact).items():
            row = [str(check.step) if name == "pressure" else "", words(name), f"{value:.0f}"]
            for method in check.by_standard.values():
                row += [f"{getattr(method, name):.0f}", f"{method.above(check.contact)[name]:+.0f} %"]
            rows.append(
                [*row, f"{check.K_Hbeta if name == 'pressure' else getattr(check, 'K_Fbeta_' + name[:-5]):.2f}"]
            )
    first, second, note = "ISO\nmethod C", "ISO\nmethod B", "The standard's pressure is σ_H / Z_K."
    if result.blank.is_cylindrical:
        first, second, note = "DIN\nnominal", "DIN\nmethod B", "The nominal stresses leave out K_Hβ and K_Fβ."
    headings = ["step", "name", "loaded\ncontact", first, "", second, "", "K_Hβ or\nK_Fβ, B"]
    note += " K_A, K_v, K_Hα and K_Fα are 1 here."
    tables = [TextTable("Cross-check at equal load, MPa", headings, rows, note)] if rows else []
    if lives := {f"method {method}": life for method, life in result.cross_check.lives.items()}:
        tables.append(lives_table({"per tile": result.life, **lives}))
    return tables


def lives_table(lives: Mapping[str, Life]) -> TextTable:
    rows = [
        [
            words(mode),
            *(
                text
                for life in lives.values()
                for text in (f"{life.modes[mode].damage:.3g}", life.scale(mode).cell(life.modes[mode].hours))
            ),
        ]
        for mode in MODES
    ]
    headings = [text for name in lives for text in (f"{name}\ndamage", "life\nh")]
    return TextTable("Damage and life by method", ["part", *headings], rows)


def reliability_table(result: RunResult) -> TextTable:
    rows = [
        [
            f"{100 * each.failure_probability:g} %",
            *(result.life.scale(mode).cell(hours) for mode, hours in each.modes.items()),
            result.life.scale().cell(each.pair),
        ]
        for each in result.reliability
    ]
    headings = ["failure\nprobability", *(mode.replace("_", "\n") for mode in MODES), "any of\nthe four"]
    return TextTable("Life by failure probability, h", headings, rows)


def life_table(result: RunResult) -> TextTable:
    rows = [
        [
            words(mode),
            f"{life.damage:.3g}",
            f"{life.allowable_damage:g}",
            result.life.scale(mode).cell(life.hours),
            cycles_cell(life.cycles) if life.cycles and life.cycles_per_hour else figure(life.cycles),
            result.life.scale(mode).cell(life.hours_without_edges),
            f"{result.damage[mode].side} {place(result.damage[mode].position)}" if life.damage else "",
            words(result.damage[mode].limiting_edge or ""),
        ]
        for mode, life in result.life.modes.items()
    ]
    title = f"Damage in {figure(result.life.required_hours)} h (Miner, {result.case.life.rule})"
    headings = ["part", "damage", "allowed", "life\nh", "life\ncycles", "without\nedges, h", "worst tile\nxi, eta"]
    return TextTable(title, [*headings, "at\nedge"], rows)


def assumptions_table(result: RunResult) -> TextTable:
    life = result.life
    lives = {"as computed": life.hours}
    if life.edges == "counted":
        lives["without the damage at loaded edges"] = life.hours_without_edges
    lives |= {each.text: each.hours for each in result.rests_on}
    rows = [[text, life.scale().cell(hours)] for text, hours in lives.items()]
    error = "not known" if life.numerical_error is None else f"about {100 * life.numerical_error:.0f} %"
    error = error if isfinite(life.numerical_error or 0) else "unlimited"
    note = f"The numerical error of the life is {error}, at {result.case.solver.resolution} resolution."
    return TextTable("What the life rests on", ["", "life\nh"], rows, note)
