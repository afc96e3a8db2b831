"""Files for other programs."""

import re
from collections.abc import Sequence
from os import PathLike
from pathlib import Path
from typing import TypeVar

from ltca.case.flanks import MOST_POINTS
from ltca.case.models import ROLES, SIDES, Case
from ltca.case.reading import CaseSource, as_case
from ltca.case.writing import case_text
from ltca.exchange.bodies import real_pair
from ltca.exchange.calculix.loaded_deck import loaded_deck
from ltca.exchange.rexs.writing import rexs_bytes
from ltca.exchange.surfaces import Skin, member_skin, pair_skin
from ltca.exchange.tiles import grid_table, tile_table
from ltca.loads.steps import LoadStep, all_loads, load_steps
from ltca.studies.life.coupling import on_mounting
from ltca.studies.life.misalignment import directions, misaligned
from ltca.studies.life.run import RunResult, run_on
from ltca.studies.pair.inputs import Inputs
from ltca.studies.pair.prepare import prepare
from ltca.support.errors import InputError
from ltca.support.files import write_together, writing_to, written_whole
from ltca.support.progress import Progress, quiet

# With the options that each takes.
_KINDS = {
    ".stl": {"member"},
    ".step": {"member"},
    ".stp": {"member"},
    ".vtu": {"step"},
    ".csv": {"member", "side", "step", "grid"},
    ".inp": {"step"},
    ".rexs": set(),
    ".rexsj": set(),
    ".toml": set[str](),
}
SUFFIXES = tuple(_KINDS)
Choice = TypeVar("Choice", bound=str)


def export(
    source: CaseSource | RunResult,
    path: str | PathLike[str],
    *,
    member: str | None = None,
    side: str | None = None,
    step: int | None = None,
    grid: str | None = None,
    progress: Progress = quiet,
) -> tuple[str, ...]:
    """Write what the file's suffix asks for, and return the warnings. `step` counts from 1; `grid` is as "5x9"."""
    path, options = Path(path), {"member": member, "side": side, "step": step, "grid": grid}
    if (kind := path.suffix.lower()) not in _KINDS:
        raise InputError(f"{path}: name a file that ends in {' or '.join(SUFFIXES)}.")
    if unused := [key for key, value in options.items() if value is not None and key not in _KINDS[kind]]:
        raise InputError(f"--{unused[0]}: does not apply to a {kind} file. Leave it out.")
    roles, sides = _chosen("member", member, ROLES), _chosen("side", side, SIDES)
    if isinstance(source, str | PathLike) and Path(source).resolve() == path.resolve():
        raise InputError(f"{path}: is also an input, and would be lost. Choose another name.")
    case, about_files = Inputs().read_into(source.case if isinstance(source, RunResult) else as_case(source))
    warnings = about_files.warnings
    if step is not None and not 1 <= step <= (count := len(all_loads(case))):
        raise InputError(f"--step: the case has {count} load steps. Choose one of them.")
    content: bytes | Skin
    if kind == ".toml":
        content = case_text(case).encode()
    elif kind.startswith(".rexs"):
        content, left_out = rexs_bytes(case, as_json=kind == ".rexsj")
        warnings += left_out
    elif kind in (".step", ".stp"):
        # It brings scipy's interpolation, which the other formats need not wait for.
        from ltca.exchange.step.writing import step_bytes

        content, about_solids = step_bytes(case, roles, progress)
        warnings += about_solids
    elif kind == ".inp":
        chosen = _loaded_step(case, step)
        chosen, microns = misaligned(case, chosen, directions(case)[0])
        warnings += (f"The axes are skewed by the lead deviation of {microns:.1f} µm.",) * bool(microns)
        prepared = prepare(case, [chosen], progress)
        content = loaded_deck(prepared, on_mounting(prepared, chosen)).encode()
    elif kind == ".stl" or grid is not None:
        pair = real_pair(case)
        warnings += pair.teeth.warnings
        if grid is not None:
            content = grid_table(pair, _grid_shape(grid), roles, sides)
        else:
            content = pair_skin(pair) if member is None else member_skin(pair, roles[0])
    else:
        result = source if isinstance(source, RunResult) else run_on(case, about_files, progress)
        loads, warnings = result.loads if step is None else result.loads[step - 1 : step], result.warnings
        content = (
            tile_table(result, loads, roles, sides) if kind == ".csv" else pair_skin(real_pair(case), result, loads)
        )
    _write(path, content)
    return warnings


def _chosen(option: str, given: str | None, known: Sequence[Choice]) -> list[Choice]:
    if not (chosen := [each for each in known if given is None or each == given.lower()]):
        raise InputError(f"--{option}: {given!r:.40} is not known. Write {' or '.join(known)}.")
    return chosen


def _grid_shape(text: str) -> tuple[int, int]:
    found = re.fullmatch(r"(\d{1,4}) ?[x×] ?(\d{1,4})", text.strip().lower())
    rows, columns = map(int, found.groups()) if found else (0, 0)
    if min(rows, columns) < 3 or rows * columns > MOST_POINTS:
        raise InputError(
            f"--grid: write rows x columns, as in 5x9: 3 of each at least, {MOST_POINTS:,} points at most."
        )
    return rows, columns


def _loaded_step(case: Case, number: int | None) -> LoadStep:
    steps = load_steps(case)
    step = max(steps, key=lambda each: abs(each.torque)) if number is None else steps[number - 1]
    if not step.torque:
        raise InputError("--step: that step has no torque. Choose one that has.")
    return step


def _write(path: Path, content: bytes | Skin) -> None:
    if isinstance(content, bytes):
        write_together(path.parent, {path.name: content})
        return
    import meshio

    is_stl = path.suffix.lower() == ".stl"
    mesh = meshio.Mesh(content.points, [("triangle", content.triangles)], {} if is_stl else content.fields)
    with writing_to(path.parent):
        path.parent.mkdir(parents=True, exist_ok=True)
        with written_whole(path) as scratch:
            mesh.write(scratch, "stl" if is_stl else "vtu", binary=True)
