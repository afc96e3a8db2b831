"""From users' files to a load spectrum."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

from ltca.case.models import MAX_LOAD_STEPS, Case, Load
from ltca.case.reading import checked
from ltca.case.spectrum import SpectrumSettings
from ltca.loads.classing import SpectrumStep
from ltca.loads.counting import Counted, Outline, count_histories
from ltca.loads.cycle_tables import CycleList, listed_cycles, matrix_cycles
from ltca.loads.cycle_tally import ASSUMPTION, CycleTally, RainflowCounts
from ltca.loads.encoder import angle_hint
from ltca.loads.history import HIGHEST_TORQUE, History
from ltca.loads.history_channels import open_history
from ltca.loads.step_table import is_step_table, table_steps
from ltca.readers.account import Account
from ltca.readers.choice import unread
from ltca.readers.files import bare_cells, open_tables
from ltca.support.errors import InputError, at_place
from ltca.support.readings import NO_FILES, AboutFiles, FileReading
from ltca.support.shown import Shown

_SHORTEST_DUTY = 100.0  # h
_NEEDS = "Give two of these: a speed (--speed, --constant-speed), a time (--time, --sample-rate), the --revolutions."


@dataclass(frozen=True)
class Spectrum(Shown):
    """`steps` are empty where the revolutions are not known."""

    method: str
    steps: tuple[SpectrumStep, ...]
    rainflow: RainflowCounts | None = None
    # Of a history that was counted by rainflow: its steps by revolutions too.
    by_revolutions: tuple[SpectrumStep, ...] = ()
    outlines: Sequence[Outline] = field(default=(), repr=False)
    channels: dict[str, str] = field(default_factory=dict)  # that the first history was read from
    warnings: tuple[str, ...] = ()
    from_log: bool = False  # its hours are a history's own, as none were asked for
    read: tuple[FileReading, ...] = ()

    @property
    def steps_by_method(self) -> dict[str, tuple[SpectrumStep, ...]]:
        methods = ((self.method, self.steps), ("revolutions", self.by_revolutions))
        return {method: steps for method, steps in methods if steps}

    @property
    def revolutions(self) -> float | None:
        return sum(step.cycles for step in self.steps) if self.steps else None

    @property
    def hours(self) -> float | None:
        return sum(step.hours for step in self.steps) if self.steps else None


def build_spectrum(settings: SpectrumSettings, whole_hours: float | None = None) -> Spectrum:
    """`whole_hours` serves a table of shares, where the settings have no hours."""
    sources, warnings, read = [], list[str](), []
    for each in settings.weighted_files:
        with at_place(each.file):
            source, account = _source(Path(each.file), settings, settings.hours or whole_hours)
        sources.append((each.file, each.weight, source))
        if not isinstance(source, History):
            hours = sum(step.hours for step in source) if isinstance(source, list) else None
            read.append(account.reading("rainflow counts" if hours is None else "load steps", hours=hours))
            warnings += [f"{each.file}: {text}" for text in account.warnings]
    histories = [(name, weight, source) for name, weight, source in sources if isinstance(source, History)]
    tables = [scaled(source, weight) for _, weight, source in sources if isinstance(source, list)]
    matrices = [(weight, source) for _, weight, source in sources if isinstance(source, tuple)]
    if max(len(histories), len(tables), len(matrices)) < len(sources):
        raise InputError("files: they mix histories, step tables and rainflow matrices. Give files of one kind.")
    if histories:
        found = _of_histories(count_histories(histories, settings, settings.method == "rainflow"), settings)
        found = replace(found, channels=histories[0][2].channels, from_log=settings.hours is None)
    else:
        found = Spectrum("table", sum(tables, ())) if tables else _of_matrices(matrices, settings)
    if len(found.steps) > MAX_LOAD_STEPS:
        raise InputError(
            f"The spectrum has {len(found.steps)} steps, and {MAX_LOAD_STEPS} is the limit. Use fewer classes or rows."
        )
    scale = settings.hours / found.hours if settings.hours and found.hours else 1.0
    steps, others = scaled(found.steps, scale), scaled(found.by_revolutions, scale)
    found = replace(found, read=(*read, *found.read), warnings=(*dict.fromkeys(warnings), *found.warnings))
    return replace(found, steps=steps, by_revolutions=others, read=_with_options(found.read, settings))


def _with_options(read: Sequence[FileReading], settings: SpectrumSettings) -> tuple[FileReading, ...]:
    """A result's case has load steps in place of its [spectrum], so only the readings can tell what that said."""
    options = settings.model_dump(exclude_defaults=True, exclude={"file", "files"})
    given = (
        options | {"weight": each.weight} if settings.files[1:] or each.weight != 1 else options
        for each in settings.weighted_files
    )
    return tuple(
        replace(
            each,
            options=tuple(
                f"{key} = {format(value, '' if isinstance(value, str) else '.12g')}" for key, value in own.items()
            ),
        )
        for each, own in zip(read, given, strict=True)
    )


def scaled(steps: Sequence[SpectrumStep], factor: float) -> tuple[SpectrumStep, ...]:
    return tuple(
        replace(s, hours=factor * s.hours, cycles=factor * s.cycles, reversals=factor * s.reversals) for s in steps
    )


def with_steps(case: Case, steps: Sequence[SpectrumStep], from_log: bool = False) -> Case:
    """The case with these as its loads."""
    if case.lubricant.assesses_scuffing:
        steps = [*steps, *_bursts(steps)]
    loads = (
        checked(Load, {key: getattr(step, key) for key in ("torque", "speed", "hours", "reversals")}) for step in steps
    )
    return case.model_copy(update={"load": tuple(loads), "spectrum": None}).with_life(from_log=from_log)


def _bursts(steps: Sequence[SpectrumStep]) -> list[SpectrumStep]:
    """A class hides its highest speed, which may scuff. It gets a step of no time, unless more torque is as fast."""
    bursts, fastest = [], {True: 0.0, False: 0.0}
    for step in sorted(steps, key=lambda each: (-abs(each.torque), -each.highest_speed)):
        if step.torque and step.highest_speed > 1.01 * max(step.speed, fastest[step.torque > 0]):
            bursts.append(SpectrumStep(step.torque, step.highest_speed, 0.0, 0.0))
        fastest[step.torque > 0] = max(fastest[step.torque > 0], step.highest_speed)
    return bursts


def with_loads(case: Case, known: dict[SpectrumSettings, Spectrum] | None = None) -> tuple[Case, AboutFiles]:
    """The case with its [spectrum] turned into [[load]] steps, and what is to be said of its files."""
    if case.spectrum is None:
        return case, NO_FILES
    with at_place("spectrum"):
        settings = case.spectrum.model_copy(update={"hours": case.spectrum.hours or case.life.required_hours})
        known = {} if known is None else known
        found = known[settings] = known.get(settings) or build_spectrum(settings)
        if not found.steps:
            raise InputError(f"a life needs the revolutions. {_NEEDS} Each option is also a key of [spectrum].")
        warnings = found.warnings
        if settings.hours is None and not found.from_log and (found.hours or 0) < _SHORTEST_DUTY:
            warnings += (
                f"The table's own {found.hours:.3g} h are taken as the required life. If they are only a sample of "
                "the service, as the steps from a log are, give life.required_hours.",
            )
        return with_steps(case, found.steps, from_log=found.from_log), AboutFiles(found.read, warnings)


def _source(
    path: Path, settings: SpectrumSettings, whole_hours: float | None
) -> tuple[History | list[SpectrumStep] | CycleList, Account]:
    if settings.kind != "history":
        cells = bare_cells(path, settings)
        if (cycles := matrix_cycles(cells, settings)) is not None:
            return cycles, cells.account
    tables = open_tables(path, settings)
    table = max(tables, key=lambda each: len(each.columns))
    if (cycles := listed_cycles(table, settings)) is not None:
        return cycles, table.account
    if settings.angle is None and is_step_table(tables, settings):
        return table_steps(table, settings, whole_hours), table.account
    if settings.method == "revolutions" and not any(len(block.rows) for block in table.blocks([])):
        raise InputError("has no rows of numbers. Check that it is the right file.")
    history = open_history(tables, settings)
    if settings.method == "revolutions" and not (history.has_time and history.has_speed):
        lacking = (
            "speed. Give --speed or --constant-speed" if history.has_time else "time. Give --time or --sample-rate"
        )
        hints = angle_hint(tables) * history.has_time + unread(history.account)
        raise InputError(f"has no {lacking}. Without it, --method rainflow still counts the torque's cycles.{hints}")
    return history, history.account


def _of_histories(counted: Counted, settings: SpectrumSettings) -> Spectrum:
    extremes, revolutions = (counted.lowest, counted.highest), sum(step.cycles for step in counted.steps)
    # A stated total stretches the history, at the speeds that it has.
    stretch = settings.revolutions / revolutions if settings.revolutions and revolutions else 1.0
    by_revolutions, steps = (
        scaled(_with_peaks(each, *extremes), stretch) for each in (counted.steps, counted.rainflow_steps)
    )
    if steps and (revolutions or not settings.revolutions):
        counts = counted.tally.counts()
        warnings = (*counts.warnings, *counted.assumptions)
        found = Spectrum("rainflow", steps, counts, () if counted.assumptions else by_revolutions, warnings=warnings)
    elif settings.method == "rainflow":
        found = _shared_out(counted.tally, settings.revolutions, counted.seconds / 3600, extremes, settings)
    elif by_revolutions:
        found = Spectrum("revolutions", by_revolutions)
    else:
        remedy = "No step in time has both torque and speed. Check the channels and the window."
        raise InputError(" ".join([remedy, *counted.warnings]))
    return replace(
        found, outlines=counted.outlines, read=tuple(counted.read), warnings=(*counted.warnings, *found.warnings)
    )


def _of_matrices(matrices: Sequence[tuple[float, CycleList]], settings: SpectrumSettings) -> Spectrum:
    levels = [
        value for _, (start, end, counts) in matrices for ends in (start, end) for value in ends[counts > 0].tolist()
    ]
    if not levels or max(map(abs, levels)) > HIGHEST_TORQUE:
        raise InputError(f"The rainflow matrix is empty, or reaches past {HIGHEST_TORQUE:g} N·m. Check the file.")
    tally = CycleTally(min(levels), max(levels), settings)
    for weight, (start, end, counts) in matrices:
        tally.add(start[counts > 0], end[counts > 0], weight * counts[counts > 0])
    return _shared_out(tally, settings.revolutions, settings.hours or 0.0, (min(levels), max(levels)), settings)


def _shared_out(
    tally: CycleTally,
    revolutions: float | None,
    hours: float,
    extremes: tuple[float, float],
    settings: SpectrumSettings,
) -> Spectrum:
    """The last resort, where nothing tells how long each torque lasts."""
    counts = tally.counts()
    if settings.constant_speed:
        per_hour = 60 * settings.constant_speed * (settings.speed_ratio or settings.ratio)
        revolutions = revolutions or per_hour * hours or None
        hours = (revolutions or 0.0) / per_hour
    hours = hours or settings.hours or 0.0
    if revolutions is None or not hours:
        return Spectrum(
            "rainflow",
            (),
            counts,
            warnings=(*counts.warnings, f"These counts give no life without revolutions. {_NEEDS}"),
        )
    return Spectrum(
        "rainflow",
        _with_peaks(tally.steps(revolutions, hours), *extremes),
        counts,
        warnings=(*counts.warnings, ASSUMPTION),
    )


def _with_peaks(steps: Sequence[SpectrumStep], lowest: float, highest: float) -> tuple[SpectrumStep, ...]:
    """In falling order. A class hides its extremes, so they get steps of no time, to be checked for overload."""
    ordered = sorted(steps, key=lambda step: -step.torque)
    if ordered and highest > max(ordered[0].torque, 0) * 1.001:
        ordered.insert(0, SpectrumStep(highest, ordered[0].speed, 0.0, 0.0))
    if ordered and lowest < min(ordered[-1].torque, 0) * 1.001:
        ordered.append(SpectrumStep(lowest, ordered[-1].speed, 0.0, 0.0))
    return tuple(ordered)
