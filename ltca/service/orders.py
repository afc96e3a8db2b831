"""What a job asks for: its options, and which uploaded file plays which part."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Any, Literal, get_args

from ltca.case.fields import AnyCase, AnySpelling, Count, Number, Resolution, Switch, Table
from ltca.case.fitting import FitOptions
from ltca.case.flanks import Method
from ltca.case.models import Case, Role, Side, SolverSettings
from ltca.case.reading import case_tables, checked, load_case, with_keys
from ltca.case.requirement import Requirement, names_loads
from ltca.case.spectrum import SpectrumSettings
from ltca.case.tables import LifeTestOptions
from ltca.case.variants import SweepValue, key_parts, merged, sweep_values
from ltca.geometry.blank import blank
from ltca.geometry.cylindrical import cylindrical_pair
from ltca.geometry.rack import running_blank
from ltca.loads.steps import load_steps
from ltca.rating.sizing import Wish
from ltca.service.limits import Limits
from ltca.service.store import Kind
from ltca.support.confinement import confined_to
from ltca.support.errors import InputError, at_place, outcome_of


class RateOptions(Table):
    method: Annotated[Literal["C", "B"], AnyCase] = "C"
    cross_check: Switch = False


class CompareOptions(Table):
    cases: tuple[str, ...] = ()
    sweep: str | None = None


class SettingsOptions(Table):
    whole: Switch = False
    keep: tuple[str, ...] = ()
    wheel: Switch = False
    method: Annotated[Method, AnySpelling] | None = None


class RigOptions(LifeTestOptions):
    tests: str | None = None
    strain: str | None = None
    transmission_error: str | None = None
    pattern: str | None = None
    deflection: str | None = None
    speed: Number | None = None


class ExportOptions(Table):
    format: Annotated[Literal["step", "stl", "vtu", "csv", "inp", "rexs", "rexsj"], AnySpelling]
    member: Annotated[Role, AnySpelling] | None = None
    side: Annotated[Side, AnySpelling] | None = None
    step: Count | None = None
    grid: str | None = None


class ImportOptions(Table):
    stage: Count | None = None
    take: Annotated[Literal["displacements", "mounting"], AnySpelling] | None = None


RIG_FILES = ("tests", "strain", "transmission_error", "pattern", "deflection")


@dataclass(frozen=True)
class Order:
    kind: Kind
    folder: Path
    cases: list[Path]
    case: Case | None  # the first; but none in a comparison, where one faulty case does not stop the others
    data: list[Path]
    options: dict[str, Any]  # of the function that does the job
    sweep: tuple[str, list[SweepValue]] | None = None


def order_of(kind: Kind, folder: Path, names: list[str], options: dict[str, Any]) -> Order:
    options = dict(options)

    def uploaded(key: str, name: object) -> Path:
        if name not in names:
            raise InputError(f"{key}: {name!r:.100} was not uploaded. Name one of {', '.join(names):.300}.")
        return folder / str(name)

    if kind == "size":
        if names:
            raise InputError("files: a size job takes its requirement from the options, and no file. Send none.")
        checked(Wish, options)
        return Order(kind, folder, [], None, [], options)
    if kind == "import":
        if len(names) != 1:
            raise InputError("files: an import job takes one REXS model. Upload just that.")
        return Order(kind, folder, [], None, [folder / names[0]], checked(ImportOptions, options).model_dump())
    cases = [folder / name for name in names if name.lower().endswith(".toml")]
    data = [folder / name for name in names if folder / name not in cases]
    if kind == "design" and "requirement" in options:
        return Order(kind, folder, [], None, data, _requirement(options, folder, cases, data, uploaded))
    if "case" in options:
        cases = [uploaded("case", options.pop("case"))]
    if not cases and kind not in ("spectrum", "fit"):
        raise InputError(f"files: a {kind} job needs a case file that ends in .toml. Upload one.")
    sweep = None
    if kind == "compare":
        chosen = checked(CompareOptions, options)
        cases = [uploaded("cases", name) for name in chosen.cases] or cases
        if chosen.sweep is None:
            return Order(kind, folder, cases, None, data, {})
        key, _, values = chosen.sweep.partition("=")
        if not values or {"file", "files"} & {part.strip() for part in key_parts(key)}:
            raise InputError(
                "sweep: give a key that names no file, and its values, as in ease_off.drive.twist=-20,0,20."
            )
        sweep = key.strip(), sweep_values(values)
    with confined_to(folder):
        case = load_case(cases[0]) if cases else None
    if kind in ("run", "geometry", "tca"):
        checked(Table, options)
    elif kind == "rate":
        options = checked(RateOptions, options).model_dump()
    elif kind == "settings":
        options = checked(SettingsOptions, options).model_dump()
    elif kind == "export":
        options = checked(ExportOptions, options).model_dump()
    elif kind in ("optimize", "tolerances") and case is not None:
        case = with_keys(case, {kind: options})
    elif kind == "design" and case is not None:
        case = with_keys(case, {"optimize": options})
    elif kind == "rig":
        options = checked(RigOptions, options).model_dump(exclude_none=True)
        named = {key: uploaded(key, options[key]) for key in RIG_FILES if key in options}
        options |= named or {"tests": _data(data, kind)[0]}
    elif kind == "fit":
        data = [uploaded("tests", options.pop("tests"))] if "tests" in options else _data(data, kind)
        checked(FitOptions, options)
    elif kind == "spectrum":
        if {"file", "files"} & set(options):
            raise InputError(
                "options: the uploaded files are the histories. Leave out file and files; weights may be given."
            )
        weights = options.pop("weights", [1.0] * len(data))
        if not isinstance(weights, list) or len(weights) != len(_data(data, kind)):
            raise InputError(f"weights: there are {len(data)} files. Give a list with one weight for each.")
        options["files"] = [{"file": str(path), "weight": each} for path, each in zip(data, weights, strict=True)]
        checked(SpectrumSettings, options)
    return Order(kind, folder, cases[:1], case, data, options, sweep)


def _requirement(
    options: dict[str, Any], folder: Path, cases: list[Path], data: list[Path], uploaded: Callable[[str, object], Path]
) -> dict[str, Any]:
    """A .toml file holds its `tables`, and the other options are keys of [optimize]."""
    given = options.pop("requirement")
    if not isinstance(given, dict) or "tables" in given or len(cases) > 1:
        raise InputError(
            "requirement: give an object with torque, ratio, speed and hours. Further tables go in one .toml file."
        )
    with confined_to(folder):
        tables = merged(case_tables(cases[0]) if cases else {}, {"optimize": options} if options else {})
    if "spectrum" in given or (data and not names_loads(tables)):
        given = given | {"spectrum": str(uploaded("spectrum", given["spectrum"]) if "spectrum" in given else data[0])}
    return checked(Requirement, given | {"tables": tables}).model_dump(exclude_none=True)


def _data(paths: list[Path], kind: Kind) -> list[Path]:
    if not paths:
        raise InputError(f"files: a {kind} job needs a table or a logged file. Upload one.")
    return paths


def check_order(order: Order, limits: Limits) -> None:
    """All that can be told at once. What cutting the teeth or reading a long file reveals fails the job later."""
    count = len(order.sweep[1]) if order.sweep else len(order.cases)
    if count > limits.variants:
        raise InputError(f"There are {count} variants, and this service takes {limits.variants}. Split the job.")
    with confined_to(order.folder):
        read = [order.case] if order.case else [outcome_of(load_case, path) for path in order.cases]
    cases = [each for each in read if isinstance(each, Case)]
    if read and not cases:
        raise InputError(str(read[0]))
    wanted: list[object] = [case.solver.resolution for case in cases]
    if order.kind == "design" and not order.case:
        wanted.append(checked(SolverSettings, order.options["tables"].get("solver", {})).resolution)
    wanted += [case.optimize.check_resolution for case in cases if order.kind == "optimize"]
    if order.sweep and "resolution" in order.sweep[0]:
        wanted += [str(value).strip().lower() for value in order.sweep[1]]
    resolutions = get_args(Resolution)
    if any(each in wanted for each in resolutions[resolutions.index(limits.finest_resolution) + 1 :]):
        raise InputError(
            f"solver.resolution: this service computes no grid finer than {limits.finest_resolution}. Choose that, "
            "for optimize.check_resolution too."
        )
    if order.case and order.kind != "compare":
        with at_place(order.cases[0].name):
            check_case(order.case, needs_loads=order.kind in ("run", "rate", "optimize", "tolerances", "design"))
            if order.kind not in ("rate", "fit", "geometry"):
                running_blank(order.case)


def check_case(case: Case, needs_loads: bool) -> None:
    if needs_loads and case.spectrum is None:
        load_steps(case)
    if case.cylindrical is None:
        blank(case)
    else:
        cylindrical_pair(case)
