"""The main job: from a case to its life."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace

from ltca.case.models import SIDES, Case, Displacement, Role, Side
from ltca.case.reading import CaseSource, as_case
from ltca.contact.edges import EdgeName
from ltca.contact.loaded import LoadedContact
from ltca.contact.resultant import MeshForces, mesh_forces
from ltca.contact.unloaded import UnloadedContact, unloaded_contact
from ltca.execution.compiling import compiling_ahead
from ltca.fatigue.assumptions import OtherLife, other_lives
from ltca.fatigue.damage import MODES, Mode, TileDamage, tile_damage
from ltca.fatigue.life import Life, life_per_tile
from ltca.fatigue.reliability import LifeAtProbability, lives_by_probability
from ltca.fatigue.strength import roughness_warnings
from ltca.fatigue.verdict import judged
from ltca.geometry.blank import Blank
from ltca.loads.steps import LoadStep, displacement_findings, load_steps
from ltca.rating.joints.clutch import StartUpRating
from ltca.rating.joints.seat import SeatRating
from ltca.studies.life.coupling import Mounted, mounted
from ltca.studies.life.cross_check import CrossCheck, cross_check
from ltca.studies.life.judging.contact import (
    ease_off_findings,
    error_findings,
    jam_findings,
    pair_findings,
    strength_findings,
)
from ltca.studies.life.judging.cutting import angle_findings, cutting_findings
from ltca.studies.life.judging.doubts import (
    application_findings,
    covered_dynamic_factor,
    doubts_among,
    resonance_findings,
    rim_findings,
)
from ltca.studies.life.judging.edges import edge_findings, edge_remedy
from ltca.studies.life.judging.high_ratio import sliding_findings, worm_findings
from ltca.studies.life.judging.joints import joint_findings, joints_of_run, with_joints
from ltca.studies.life.judging.mounting import mounting_findings
from ltca.studies.life.judging.omissions import requirement_findings, reversal_findings, unused_input_findings
from ltca.studies.life.judging.standard import standard_findings
from ltca.studies.life.judging.surface import surface_findings, with_surface
from ltca.studies.life.materials import material_findings, nominal_curve_findings
from ltca.studies.life.misalignment import misalignment_findings
from ltca.studies.life.mounting import MountingResult, mounting_result
from ltca.studies.life.solve import solve_steps
from ltca.studies.life.surface import StepSurface, Surface, surface_of
from ltca.studies.pair.inputs import Inputs
from ltca.studies.pair.kept import kept_blank_findings
from ltca.studies.pair.prepare import ElasticTeeth, PreparedPair, check_torque, prepare
from ltca.support.errors import outcome_of
from ltca.support.findings import Finding, as_findings, ranked, texts_of
from ltca.support.kernels import beside
from ltca.support.progress import Progress, quiet
from ltca.support.readings import NO_FILES, AboutFiles, FileReading
from ltca.support.shown import Shown


@dataclass(frozen=True)
class LoadResult(Shown, StepSurface):
    step: LoadStep
    contact: LoadedContact
    forces: MeshForces | None = None  # at the torque times the load factor. Results of format 1 have none

    @property
    def displacement(self) -> Displacement:
        """The computed one and the given one together."""
        return self.step.displacement

    @property
    def loaded_edges(self) -> tuple[EdgeName, ...]:
        return self.contact.loaded_edges


@dataclass(frozen=True)
class RunResult(Shown):
    case: Case
    blank: Blank
    unloaded: dict[Side, UnloadedContact]  # without displacement
    loads: tuple[LoadResult, ...]
    damage: dict[Mode, TileDamage]
    life: Life
    reliability: tuple[LifeAtProbability, ...]
    cross_check: CrossCheck
    warnings: tuple[str, ...]  # the findings' texts
    findings: tuple[Finding, ...] = ()  # the gravest first
    rests_on: tuple[OtherLife, ...] = ()
    read: tuple[FileReading, ...] = ()
    mounting: MountingResult | None = None
    surface: Surface | None = None  # results of format 1 have none
    seats: dict[Role, SeatRating] = field(default_factory=dict)
    start_ups: tuple[StartUpRating, ...] = ()


@compiling_ahead()
def run(case: CaseSource, progress: Progress = quiet) -> RunResult:
    """Solve the loaded contact of every load step, and sum its damage per tile."""
    return run_on(*Inputs().read_into(as_case(case)), progress, with_range=True)


def run_on(
    case: Case,
    about_files: AboutFiles = NO_FILES,
    progress: Progress = quiet,
    shared: ElasticTeeth | None = None,
    with_unloaded: bool = True,
    with_range: bool = False,
) -> RunResult:
    """The same for a case whose files have been read into it. `with_range` varies an estimated mounting too."""
    given = load_steps(case)
    pair = prepare(case, given, progress, shared)
    deflected = mounted(pair, given)
    contacts = solve_steps(pair, deflected.steps, progress)
    progress("Damage and life")
    sides = SIDES if with_unloaded else ()
    with beside(lambda: {s: unloaded_contact(pair.flanks[s], Displacement(), pair.grid) for s in sides}) as unloaded:
        result = _assessed(pair, deflected, contacts, about_files, progress, with_range)
        return replace(result, unloaded=unloaded())


def _assessed(
    pair: PreparedPair,
    deflected: Mounted,
    contacts: Sequence[LoadedContact],
    about_files: AboutFiles,
    progress: Progress,
    with_range: bool,
) -> RunResult:
    """All but the unloaded contact."""
    case, blank, steps = pair.case, pair.teeth.blank, deflected.steps
    damage, life = assess(case, blank, steps, contacts)
    figures, surface = surface_of(case, blank, steps, contacts, with_advice=True)
    about_surface = surface_findings(case, blank, steps, figures, surface)
    seats, start_ups = joints_of_run(case, blank, steps)
    life = with_joints(case, with_surface(case, life, about_surface), seats, start_ups)
    outside = outside_model(pair, steps, contacts, life, progress)
    remedy = edge_remedy(pair, steps, contacts, life)
    life = judged(case, life, doubts=doubts_among(outside), edge_remedy=remedy)
    checked, differences = cross_check(case, blank, steps, contacts)
    mounting, rests_on = mounting_result(deflected), other_lives(case, steps, damage)
    if mounting and mounting.is_estimate and with_range:
        half, twice = (_hours_at_stiffness(pair, factor, progress) for factor in (0.5, 2.0))
        mounting = replace(mounting, hours_at_half_stiffness=half, hours_at_twice_stiffness=twice)
        rests_on += [
            OtherLife("softer_mounting", "with half the estimated mounting's stiffness", half),
            OtherLife("stiffer_mounting", "with twice that stiffness", twice),
        ]
    findings = ranked(
        [
            *strength_findings(case, damage),
            *edge_findings(life, contacts, remedy),
            *outside,
            *about_surface,
            *joint_findings(case, blank, seats, start_ups),
            *error_findings(case, life),
            *ease_off_findings(pair, steps),
            *reversal_findings(
                case, steps, life, lambda mode, own: tile_damage(case, blank, mode, own, contacts).worst
            ),
            *requirement_findings(case, life),
            *standard_findings(case, blank, steps, life),
            *displacement_findings(case),
            *mounting_findings(case, deflected.assembly, mounting, life),
            *misalignment_findings(case, contacts),
            *unused_input_findings(case),
            *as_findings("medium", "roughness", roughness_warnings(case)),
            *material_findings(case),
            *nominal_curve_findings(case),
            *as_findings("medium", "input_files", about_files.warnings),
            *kept_blank_findings(case),
            *cutting_findings(case, pair.teeth),
            *angle_findings(case, pair.teeth),
            *pair_findings(pair),
            *differences,
        ]
    )
    return RunResult(
        case=case,
        blank=blank,
        unloaded={},
        loads=tuple(
            LoadResult(
                step, contact, None if contact.wrench is None else mesh_forces(blank, contact.wrench), **vars(own)
            )
            for step, contact, own in zip(steps, contacts, figures, strict=True)
        ),
        damage=damage,
        life=life,
        reliability=lives_by_probability(case, steps, damage, life),
        cross_check=checked,
        warnings=texts_of(findings),
        findings=findings,
        rests_on=tuple(rests_on),
        read=about_files.read,
        mounting=mounting,
        surface=surface,
        seats=seats,
        start_ups=start_ups,
    )


def assess(
    case: Case, blank: Blank, steps: Sequence[LoadStep], contacts: Sequence[LoadedContact]
) -> tuple[dict[Mode, TileDamage], Life]:
    """The life's verdict goes by its own figures, and does not yet know what lies `outside_model`."""
    damage = {mode: tile_damage(case, blank, mode, steps, contacts) for mode in MODES}
    return damage, judged(case, life_per_tile(case, steps, damage))


def outside_model(
    pair: PreparedPair,
    steps: Sequence[LoadStep],
    contacts: Sequence[LoadedContact],
    life: Life,
    progress: Progress = quiet,
    steps_of: Callable[[Case], Sequence[LoadStep]] = load_steps,
) -> list[Finding]:
    """Resonance, thin rims, jammed teeth, sliding, and the application factor where it can change the verdict."""
    case, blank = pair.case, pair.teeth.blank
    findings = [
        *resonance_findings(case, blank, steps),
        *rim_findings(case, blank),
        *jam_findings(pair, steps, contacts),
        *sliding_findings(case, blank, steps),
        *worm_findings(case, blank, steps),
    ]
    k_a, k_v = case.rating.stated_application_factor, covered_dynamic_factor(case, blank, steps)
    if k_a <= 1 or k_a * k_v <= case.life.load_factor:
        return findings
    if not life.met or doubts_among(findings):
        return findings + application_findings(case, life, k_v, None)
    harder = case.with_life(load_factor=k_a * k_v)
    at_factor = outcome_of(
        _life_of,
        replace(pair, case=harder),
        steps_of(harder),
        lambda text: progress(f"At the application factor: {text}"),
    )
    return findings + application_findings(case, life, k_v, at_factor)


def _life_of(pair: PreparedPair, steps: Sequence[LoadStep], progress: Progress) -> Life:
    check_torque(pair.case, pair.teeth.blank, max(abs(step.torque) for step in steps))
    steps = mounted(pair, steps).steps
    return whole_life(pair, steps, solve_steps(pair, steps, progress))


def whole_life(pair: PreparedPair, steps: Sequence[LoadStep], contacts: Sequence[LoadedContact]) -> Life:
    """As that of `assess`, with scuffing, micropitting, flank fracture and the joints in its verdict."""
    case, blank = pair.case, pair.teeth.blank
    life = with_joints(case, assess(case, blank, steps, contacts)[1], *joints_of_run(case, blank, steps))
    surface = surface_of(case, blank, steps, contacts, with_advice=True)
    return with_surface(case, life, surface_findings(case, blank, steps, *surface))


def _hours_at_stiffness(pair: PreparedPair, factor: float, progress: Progress) -> float:
    mounting = pair.case.mounting
    assert mounting is not None
    varied = mounting.model_copy(update={"layout_stiffness": factor * mounting.layout_stiffness})
    case = pair.case.model_copy(update={"mounting": varied})
    life = outcome_of(
        _life_of,
        replace(pair, case=case),
        load_steps(case),
        lambda text: progress(f"At {factor:g} times the stiffness: {text}"),
    )
    return life.hours if isinstance(life, Life) else 0.0
