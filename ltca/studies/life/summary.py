"""A run without its fields: what `ltca run --json` prints, and what a comparison keeps of each variant."""

from ltca.case.models import Displacement
from ltca.fatigue.life import Life
from ltca.rating.joints.pins import PinRating
from ltca.rating.joints.seat import SeatRating
from ltca.studies.life.cross_check import CrossCheck, StepCheck
from ltca.studies.life.materials import materials_summary
from ltca.studies.life.mounting import MountingResult, SideDeflection
from ltca.studies.life.run import RunResult
from ltca.studies.life.standard import StandardRating
from ltca.studies.life.step_figures import step_summary
from ltca.studies.life.surface import Surface
from ltca.support.arrays import Floats
from ltca.support.readings import distinct
from ltca.support.summaries import Json, picked, summary


def run_summary(result: RunResult) -> Json:
    life = life_summary(result.life) | picked(result.case.life, "rule load_factor") | picked(result, "rests_on")
    life["by_probability"] = [picked(each, "failure_probability pair") | each.modes for each in result.reliability]
    for mode, damage in result.damage.items():
        tile = picked(damage, "side position") | {"edge": damage.limiting_edge}
        life["modes"][mode] |= {"worst_tile": tile} | picked(damage, "step_shares curves")
    return summary(
        name=result.case.name,
        loads=[step_summary(load) for load in result.loads],
        damage={mode: each.worst for mode, each in result.damage.items()},
        life=life,
        mounting=result.mounting and mounting_summary(result.mounting),
        surface=result.surface and surface_summary(result.surface),
        **joints_summary(result),
        materials=materials_summary(result.case),
        cross_check=cross_check_summary(result.cross_check),
        read=distinct(result.read),
        findings=result.findings,
    )


def life_summary(life: Life) -> Json:
    return {
        **picked(life, "hours hours_without_edges numerical_error edges limited_by limiting_edge required_hours"),
        **picked(life, "overloaded verdict reasons met not_assessed"),
        "modes": {mode: dict(vars(each)) for mode, each in life.modes.items()},
    }


def joints_summary(result: RunResult | StandardRating) -> Json:
    def pin(rating: PinRating) -> Json:
        stresses = {name: picked(each, "stress permissible safety") for name, each in rating.stresses.items()}
        return picked(rating, "loading safety limited_by met") | {"stresses": stresses}

    def seat(rating: SeatRating) -> Json:
        safeties = "slip_safety static_safety fatigue_safety pressure_safety met"
        bolts = rating.bolts and vars(rating.bolts) | picked(rating.bolts, safeties)
        pins = {name: pin(each) for name, each in rating.pins.items()}
        return vars(rating) | pins | {"bolts": bolts} | picked(rating, "short_parts met")

    return {
        "seats": {role: seat(each) for role, each in result.seats.items()},
        "start_ups": [vars(each) | {"met": each.met} for each in result.start_ups],
    }


def mounting_summary(mounting: MountingResult) -> Json:
    def named(values: Floats) -> Json:
        return dict(zip(Displacement.model_fields, values, strict=True))

    def side(found: SideDeflection) -> Json:
        shares = {part: named(each) for part, each in found.shares.items()}
        curve = {"torque": found.torques, **named(found.curve.T)}
        return picked(found, "step torque") | {"shares": shares, "curve": curve}

    whole = picked(mounting, "is_estimate estimated hours_at_half_stiffness hours_at_twice_stiffness bearings")
    return whole | {"sides": {name: side(each) for name, each in mounting.sides.items()}}


def surface_summary(surface: Surface) -> Json:
    keys = (
        "case_depth surface_hardness core_hardness lasting_exposure step position critical_depth sufficient_case_depth"
    )
    return vars(surface) | {
        "flank_fracture": {role: picked(each, keys) for role, each in surface.flank_fracture.items()}
    }


def cross_check_summary(checked: CrossCheck) -> Json:
    def step(check: StepCheck) -> Json:
        differences = {name: theirs.above(check.contact) for name, theirs in check.by_standard.items()}
        return vars(check) | {"per_cent_above_contact": differences}

    lives = {method: life_summary(life) for method, life in checked.lives.items()}
    return {"loads": [step(check) for check in checked.steps], "lives": lives}
