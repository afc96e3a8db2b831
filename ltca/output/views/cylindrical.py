"""A spur or helical pair and its rating, as JSON and as tables."""

from ltca.case.models import ROLES, Case
from ltca.geometry.cylindrical import CylindricalPair
from ltca.output.views.view import TextTable, View
from ltca.rating.cylindrical.stresses import CylindricalStep, GearRating
from ltca.studies.rating.cylindrical import CylindricalRating
from ltca.support.findings import as_findings
from ltca.support.summaries import Json, as_json, picked, summary
from ltca.support.text import figure, words

_RATIOS = ("transverse_ratio", "overlap_ratio", "total_ratio")


def cylindrical_pair_view(case: Case, pair: CylindricalPair) -> View:
    warnings, figures = pair.faults + pair.warnings, vars(pair) | picked(pair, " ".join(_RATIOS))
    return View(
        case.name,
        lambda: as_json(summary(name=case.name, **figures, warnings=warnings)),
        pair_tables(pair),
        as_findings("medium", "geometry", warnings),
    )


def pair_tables(pair: CylindricalPair) -> list[TextTable]:
    def unit(key: str) -> str:
        return "deg" if key.endswith("angle") else "" if key.endswith(("ratio", "shift", "teeth")) else "mm"

    keys = [key for key in (*vars(pair), *_RATIOS) if key not in ROLES]
    shared = [[words(key), f"{round(getattr(pair, key), 4) + 0.0:.4f}", unit(key)] for key in keys]
    own = [
        [words(key), *(f"{getattr(pair.member(role), key):.6g}" for role in ROLES), unit(key)]
        for key in vars(pair.pinion)
    ]
    return [TextTable("Pair", ["", "value", "unit"], shared), TextTable("Members", ["", *ROLES, "unit"], own)]


def _gear(result: CylindricalRating, gear: GearRating) -> Json:
    return picked(gear, "sigma_H sigma_HG S_H sigma_F0 sigma_F sigma_FG S_F factors temperatures") | {
        "sigma_HP": gear.sigma_HG / result.case.rating.minimum_flank_safety,
        "sigma_FP": gear.sigma_FG / result.case.rating.minimum_root_safety,
    }


def _step(result: CylindricalRating, load: CylindricalStep) -> Json:
    return {
        **picked(load.step, "torque speed hours flank start_up"),
        **picked(load, "sigma_H0 reference_speed deformation factors"),
        "forces": result.pair.forces(load.step.torque),
        "velocity": result.pair.velocity(load.step.speed),
        "sigma_H": max(load.pinion.sigma_H, load.wheel.sigma_H),
        **{role: _gear(result, load.member(role)) for role in ROLES},
    }


def cylindrical_summary(result: CylindricalRating) -> Json:
    loads = [_step(result, load) for load in result.loads]
    return picked(result, "standard allowed_deformation assembly_backlash advice") | {"loads": loads}


def cylindrical_tables(result: CylindricalRating) -> list[TextTable]:
    def table(title: str, headings: str, cells: list[list[float]], note: str = "") -> TextTable:
        rows = [
            [str(number), f"{load.step.torque:.6g}", *(f"{each:.4g}" if each < 100 else figure(each) for each in row)]
            for number, (load, row) in enumerate(zip(result.loads, cells, strict=True), 1)
        ]
        return TextTable(title, ["step", "N·m", *headings.split()], rows, note)

    def of_both(*keys: str) -> list[list[float]]:
        return [[getattr(load.member(role), key) for role in ROLES for key in keys] for load in result.loads]

    forces = [list(result.pair.forces(load.step.torque).values()) for load in result.loads]
    note = "1: pinion, 2: wheel. σ_HG and σ_FG are the strengths for the step's own cycles."
    tables = [
        table("Forces, N", "tangential radial axial normal", forces, "\n".join(result.advice)),
        table("Pitting, MPa", "σ_H1 σ_HG1 S_H1 σ_H2 σ_HG2 S_H2", of_both("sigma_H", "sigma_HG", "S_H")),
        table("Root, MPa", "σ_F1 σ_FG1 S_F1 σ_F2 σ_FG2 S_F2", of_both("sigma_F", "sigma_FG", "S_F"), note),
    ]
    if result.allowed_deformation is not None:
        heats = [(role, part) for role in ROLES for part in result.loads[0].member(role).temperatures]
        cells = [
            [*(load.member(role).temperatures[part] for role, part in heats), load.deformation or 0]
            for load in result.loads
        ]
        names = " ".join(f"{part}{ROLES.index(role) + 1}" for role, part in heats)
        note = f"The deformation may reach {result.allowed_deformation:.3g} mm."
        tables.append(table("Temperature, °C, and tooth deformation, mm", f"{names} deformation", cells, note))
    return tables
