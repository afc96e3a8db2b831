"""Reads a case file as people save it."""

import re
import tomllib
from collections.abc import Iterator, Mapping
from os import PathLike
from pathlib import Path
from typing import Any, TypeVar

from pydantic import BaseModel, ValidationError

from ltca.case.messages import explain
from ltca.case.models import Case
from ltca.case.spellings import given_keys, making_way
from ltca.case.variants import has_key, key_parts, merged, with_value
from ltca.support.confinement import is_allowed
from ltca.support.encoding import decoded
from ltca.support.errors import InputError, at_place
from ltca.support.files import file_content
from ltca.support.nesting import check_depth, check_toml_keys

MAX_FILE_BYTES, MOST_BASES = 1_000_000, 8
Model = TypeVar("Model", bound=BaseModel)
CaseSource = Case | str | PathLike[str]


def as_case(case: CaseSource) -> Case:
    """Every public function that takes a case begins with this, so that it takes a case file's path as well."""
    if not isinstance(case, Case | str | PathLike):
        raise InputError(
            f"case: is a {type(case).__name__}. Give a case or the path of its file. ltca.case_from_dict makes a case "
            "of a dictionary, and a result keeps its own as `case`."
        )
    return case if isinstance(case, Case) else load_case(case)


def load_case(path: str | PathLike[str]) -> Case:
    """Read and check a case file. A case without a name takes the file's."""
    path = Path(path)
    with at_place(path):
        return _with_listed_files(case_from_dict({"name": path.stem[:200], **_tables(path, MOST_BASES)}))


def case_tables(path: Path) -> dict[str, Any]:
    """Of a file that need not be a whole case."""
    with at_place(path):
        return _tables(path, MOST_BASES)


def _tables(path: Path, bases_left: int) -> dict[str, Any]:
    """A file's tables over those of the case that it `extends`."""
    if path.suffix.lower() in (".rexs", ".rexsj", ".rexsz"):
        raise InputError("is a REXS model. Turn it into a case with `ltca import`.")
    own = parsed(decoded(file_content(path, MAX_FILE_BYTES, "a case file (TOML)")))
    for table in named_files(own):
        # A case from Windows has backslashes.
        table["file"] = str(_allowed(path.parent.absolute() / table["file"].replace("\\", "/")))
    if (name := own.pop("extends", None)) is None:
        return own
    if not isinstance(name, str) or not bases_left:
        raise InputError(
            f"extends: must name a case file, in quotes, and no more than {MOST_BASES} in a row. Check for a circle."
        )
    with at_place(name):
        base = _tables(_allowed(path.parent / name.replace("\\", "/")), bases_left - 1)
    # A variant has a name of its own, and its loads replace the base's of either kind.
    has_loads = "load" in own or any(named_files({"spectrum": own.get("spectrum")}))
    for key in ("name", *(("load", "spectrum") if has_loads else ())):
        base.pop(key, None)
    if has_loads and isinstance(base.get("life"), dict):
        base["life"].pop("from_log", None)
    return merged(making_way(base, given_keys(own)), own)


def named_files(tables: object, depth: int = 4) -> Iterator[dict[str, Any]]:
    """Every table that has a `file`."""
    if isinstance(tables, dict) and isinstance(tables.get("file"), str):
        yield tables
    if depth and isinstance(tables, dict | list | tuple):
        for each in tables.values() if isinstance(tables, dict) else tables:
            yield from named_files(each, depth - 1)


def _allowed(path: Path) -> Path:
    if not is_allowed(path):
        raise InputError("names a file that was not uploaded with it. Upload that too, and give its bare name.")
    return path


def _with_listed_files(case: Case) -> Case:
    if case.spectrum is None:
        return case
    listed = case.spectrum.model_copy(update={"file": None, "files": case.spectrum.weighted_files})
    return case.model_copy(update={"spectrum": listed})


def case_from_text(text: str, name: str = "") -> Case:
    """Check a case given as TOML. `name` serves where the text gives none."""
    return case_from_dict({"name": name, **parsed(text)})


def case_from_dict(tables: Mapping[str, Any]) -> Case:
    """Check a case given as nested dictionaries, with the keys of the case file."""
    return checked(Case, tables)


def with_keys(case: Case, changes: Mapping[str, Any]) -> Case:
    """The case with these nested keys replaced, and checked again."""
    return case_from_dict(merged(case.model_dump(exclude_unset=True), changes))


def with_values(case: CaseSource, values: Mapping[str, Any]) -> Case:
    """A new case with these values, checked like a file: `with_values(case, {"load[1].torque": 2000})`.

    The keys are dotted, and count a list's entries from 1. None takes a key out, so that its default holds.
    """
    if not (isinstance(values, Mapping) and all(isinstance(key, str) for key in values)):
        raise InputError('values: must be a dictionary of keys and their values, as in {"pair.offset": 30}.')
    case, keys = as_case(case), [".".join(key_parts(key)) for key, value in values.items() if value is not None]
    tables = making_way(case.model_dump(exclude_unset=True), keys)
    for key, value in values.items():
        if value is not None or has_key(tables, key):
            tables = with_value(tables, key, value)
        elif not has_key(case.model_dump(), key):
            raise InputError(f"{key}: the case has no such key to take out. Check its spelling.")
    return case_from_dict(tables)


def checked(model: type[Model], values: Mapping[str, Any]) -> Model:
    try:
        return model.model_validate(values)
    except ValidationError as error:
        check_depth(values)
        raise InputError(explain(error, model)) from None


def parsed(text: str) -> dict[str, Any]:
    check_toml_keys(text)
    try:
        tables = tomllib.loads(text)
    except tomllib.TOMLDecodeError as error:
        place = re.search(r"at line (\d+)", str(error))
        lines = text.split("\n")
        line = lines[int(place[1]) - 1 if place else -1].strip()
        raise InputError(f"{error}: {line!r:.100}. {_syntax_remedy(line, str(error))}") from None
    except (RecursionError, ValueError):
        raise InputError("holds a value too long or too deeply nested. Check the file.") from None
    check_depth(tables)
    return tables


def _syntax_remedy(line: str, cause: str) -> str:
    if re.search(r"=\s*[-+]?\d+,\d", line):
        return "This looks like a decimal comma. Write a point, as in 1.25."
    if "twice" in cause or "overwrite" in cause:
        return "Give each key and table once."
    if not line.isascii():
        return "Use plain quotes, spaces and minus signs, not a word processor's."
    return 'Write key = value, with "quotes" around text, and around a number that has a unit.'
