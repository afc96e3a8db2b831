"""A rating by a standard."""

from math import degrees

from ltca.case.models import ROLES
from ltca.fatigue.damage import MODES, role_of
from ltca.output.views.cylindrical import cylindrical_summary, cylindrical_tables
from ltca.output.views.joints import joint_tables
from ltca.output.views.materials import material_tables
from ltca.output.views.readings import reading_tables
from ltca.output.views.run import cross_check_tables, lives_table, span
from ltca.output.views.verdicts import left_out, verdict_word
from ltca.output.views.view import TextTable, View
from ltca.rating.iso10300.step import MemberRating, StepRating
from ltca.rating.ledger import factor_name, given_factors
from ltca.studies.life.materials import materials_summary
from ltca.studies.life.run import RunResult
from ltca.studies.life.standard import StandardRating
from ltca.studies.life.summary import cross_check_summary, joints_summary, life_summary
from ltca.studies.rating.cylindrical import CylindricalRating
from ltca.studies.rating.rate import RatingResult
from ltca.support.readings import distinct
from ltca.support.summaries import Json, as_json, picked, summary
from ltca.support.text import figure, words


def rating_view(result: RatingResult | CylindricalRating, index: int | None = None) -> View:
    """The factors are those of the step with this index, or else of the least safe one."""
    return View(
        result.case.name,
        lambda: as_json(rating_summary(result)),
        [
            *_tables(result, _decisive_step(result) if index is None else index),
            *material_tables(result.case),
            *reading_tables(result.read),
        ],
        result.findings,
        rating_verdict(result),
        result.verdict,
        result.reasons,
        [left_out(result.life)],
    )


def rating_summary(result: RatingResult | CylindricalRating) -> Json:
    first = result.loads[0]
    return summary(
        name=result.case.name,
        **(cylindrical_summary(result) if isinstance(result, CylindricalRating) else _bevel_summary(result)),
        **_of_run(result.run),
        factor_names={s: factor_name(s) for s in {**first.factors, **first.pinion.factors, **first.wheel.factors}},
        damage={mode: life.damage for mode, life in result.life.modes.items()},
        life=life_summary(result.life),
        materials=materials_summary(result.case),
        **joints_summary(result),
        read=distinct(result.read),
        **picked(result, "verdict reasons met findings"),
    )


def _bevel_summary(result: RatingResult) -> Json:
    return {"method": result.method, "edition": result.case.rating.edition, "loads": [*map(_step, result.loads)]}


def _of_run(run: RunResult | None) -> Json:
    return {"cross_check": cross_check_summary(run.cross_check), "life_per_tile": life_summary(run.life)} if run else {}


def virtual_gear_figures(rating: StepRating) -> dict[str, float]:
    """mm and degrees."""
    zone, gear = rating.zone, rating.zone.gear
    return {
        "beta_v": degrees(gear.helix_angle),
        "alpha_vet": degrees(gear.transverse_pressure_angle),
        "beta_B": degrees(gear.contact_line_angle),
        "z_v1": gear.pinion.teeth,
        "z_v2": gear.wheel.teeth,
        "g_valpha": gear.path_of_contact,
        "b_v": zone.face_width,
        "b_veff": zone.effective_face_width,
        "eps_valpha": zone.transverse_ratio,
        "eps_vbeta": zone.overlap_ratio,
        "eps_vgamma": zone.total_ratio,
        "l_bm": zone.middle_line_length,
        "rho_rel": gear.relative_radius,
    }


def _step(rating: StepRating) -> Json:
    alike = {s: value for s, value in rating.pinion.factors.items() if rating.wheel.factors.get(s) == value}
    return {
        **picked(rating.step, "torque speed hours flank start_up"),
        **picked(rating, "sigma_H0 sigma_H pattern_width reference_speed"),
        "factors": rating.factors | alike,
        "virtual_gear": virtual_gear_figures(rating),
        **{role: _member(rating.member(role)) for role in ROLES},
    }


def _member(member: MemberRating) -> Json:
    form = member.form
    shape = {"s_Fn": form.chord, "rho_F": form.fillet_radius, "h_Fa": form.lever, "q_s": form.notch_parameter}
    return picked(member, "sigma_HP S_H sigma_F0 sigma_F sigma_FP S_F factors") | shape


def rating_verdict(result: StandardRating) -> str:
    (flank, root), settings, life = result.least_safeties, result.case.rating, result.life
    text = (
        f"Least S_H {figure(flank)} (required {settings.minimum_flank_safety:g}), "
        f"least S_F {figure(root)} (required {settings.minimum_root_safety:g})"
    )
    required = f"required {figure(life.required_hours)}" if result.case.life.has_requirement else "none required"
    text += f", life {life.scale().phrase(life.hours)} ({required})" + ", OVERLOADED" * life.overloaded
    for role, seat in result.seats.items():
        text += "".join(f", the {role}'s {words(part)} OVERLOADED" for part in seat.short_parts)
    text += ", the clutch OVERHEATED" * any(not each.met for each in result.start_ups)
    text += ", the teeth TOO DEFORMED" * (isinstance(result, CylindricalRating) and result.too_deformed)
    return f"{text}: {verdict_word(result.verdict)}."


def _decisive_step(result: StandardRating) -> int:
    """The index of the step with the least safety."""
    safeties = [min(min(load.member(role).S_H, load.member(role).S_F) for role in ROLES) for load in result.loads]
    return safeties.index(min(safeties))


def _tables(result: RatingResult | CylindricalRating, index: int) -> list[TextTable]:
    rating = result.loads[index]
    if isinstance(result, CylindricalRating):
        name, speed = result.standard, rating.reference_speed
        factors = _factors_table(result, index, name, {"speed over resonance": speed} if speed else {})
        tables = [factors, *cylindrical_tables(result)]
    else:
        name = f"method {result.method}"
        figures = {"pattern width": result.loads[index].pattern_width, **virtual_gear_figures(result.loads[index])}
        title = f"ISO 10300:{result.case.rating.edition}, method B1 with factors by {name}"
        tables = [_factors_table(result, index, title, figures), *_stress_tables(result)]
    lives = {name: result.life} | ({"per tile": result.run.life} if result.run else {})
    checked = cross_check_tables(result.run)[:1] if result.run else []
    return [*tables, *joint_tables(result), lives_table(lives), *checked]


def _factors_table(result: StandardRating, index: int, title: str, figures: dict[str, float]) -> TextTable:
    rating, settings = result.loads[index], result.case.rating
    given = given_factors(settings.factors)
    rows = [
        [symbol, factor_name(symbol), f"{value:.4f}{'*' * (symbol in given)}", ""]
        for symbol, value in sorted(rating.factors.items())
    ]
    for symbol in sorted({*rating.pinion.factors, *rating.wheel.factors}):
        row = [symbol, factor_name(symbol)]
        for role in ROLES:
            value = rating.member(role).factors.get(symbol)
            mark = symbol in given | given_factors(getattr(settings.factors, role))
            row.append("none" if value is None else f"{value:.4f}{'*' * mark}")
        rows.append(row)
    notes = ["* given in the case."] * any("*" in cell for row in rows for cell in row)
    notes.append(", ".join(f"{name} {value:.3f}" for name, value in figures.items()))
    note = "\n".join(filter(None, notes))
    return TextTable(f"{title}: step {index + 1}", ["factor", "name", "pair or\npinion", "wheel"], rows, note)


def strengths_tables(result: StandardRating) -> list[TextTable]:
    """They depend on the speed. A plastic has no endurance limit, but tables of its own."""
    rows = []
    for mode in MODES:
        curves = [load.stress_on_curve(mode)[1] for load in result.loads]
        if not result.case.material_of(role_of(mode)).plastic:
            keys = {"endurance_limit": ".0f", "knee_cycles": ".3g", "slope": ".2f", "static_limit": ".0f"}
            rows.append([words(mode), *(span([getattr(c, key) for c in curves], spec) for key, spec in keys.items())])
    headings = ["part", "limit\nMPa", "knee\ncycles", "slope", "static limit\nMPa"]
    return [TextTable("Wöhler curves, over all load steps", headings, rows)] * bool(rows)


def _stress_tables(result: RatingResult) -> list[TextTable]:
    def flank(load: StepRating) -> list[str]:
        members = [text for m in (load.pinion, load.wheel) for text in (f"{m.sigma_HP:.1f}", _safety(m.S_H))]
        return [f"{load.sigma_H0:.1f}", f"{load.sigma_H:.1f}", *members]

    def root(load: StepRating) -> list[str]:
        return [
            text
            for m in (load.pinion, load.wheel)
            for text in (f"{m.sigma_F0:.1f}", f"{m.sigma_F:.1f}", f"{m.sigma_FP:.1f}", _safety(m.S_F))
        ]

    note = "1: pinion, 2: wheel. A permissible stress is for the step's own cycles."
    return [
        TextTable(
            title,
            ["step", "N·m", *headings.split()],
            [[str(number), f"{load.step.torque:.6g}", *cells(load)] for number, load in enumerate(result.loads, 1)],
            note if cells is root else "",
        )
        for title, headings, cells in (
            ("Pitting, MPa", "σ_H0 σ_H σ_HP1 S_H1 σ_HP2 S_H2", flank),
            ("Root, MPa", "σ_F01 σ_F1 σ_FP1 S_F1 σ_F02 σ_F2 σ_FP2 S_F2", root),
        )
    ]


def _safety(value: float) -> str:
    return f"{value:.3f}" if value < 100 else figure(value)
