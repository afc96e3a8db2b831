"""A result's tables as records. They come from its JSON, as the printed tables are rounded and leave rows out."""

import json
from collections import defaultdict
from typing import Any

from ltca.case.models import ROLES, SIDES
from ltca.loads.spectrum import Spectrum
from ltca.output.notebook.named import Named, check_result
from ltca.output.notebook.viewing import view_of
from ltca.studies.design.compare import Comparison
from ltca.studies.design.tolerances import ToleranceResult
from ltca.studies.life.summary import life_summary
from ltca.support.summaries import Json, keeping_unlimited, plain

Records = list[dict[str, Any]]
# Objects side by side that become the rows of one table.
_TWINS = {"members": ROLES, "sides": SIDES}
_PLACES = ("position", "peak_position", "pattern_centre")


def tables(result: object) -> Named[Records]:
    """A result's tables by name, each as a list of rows for `pandas.DataFrame`. Names and units are those of --json."""
    check_result(result)
    with keeping_unlimited():
        view = view_of(result)
        parts = _of_comparison(result) if isinstance(result, Comparison) else json.loads(view.json())
    if isinstance(result, ToleranceResult):
        parts["pairs"] = [{"hours": each} for each in parts.pop("hours")]
    if isinstance(result, Spectrum) and result.rainflow:
        for key, columns in (("cycles", ("range", "mean", "count")), ("range_classes", ("range", "count"))):
            parts[key] = [dict(zip(columns, row, strict=True)) for row in parts[key] or ()]
    found: dict[str, Records] = defaultdict(list)
    _add_object(found, "", {key: each for key, each in parts.items() if key not in ("format", "warnings", "findings")})
    found["findings"] = plain(view.findings)
    return Named("tables", {name: rows.copy for name, rows in found.items()})


def _of_comparison(comparison: Comparison) -> Json:
    """Each variant has its life and the worst figures of its steps, as in the printed table."""
    variants = []
    for index, each in enumerate(comparison.variants):
        row: Json = {"name": each.name} | ({"value": comparison.sweep.values[index]} if comparison.sweep else {})
        if each.life is not None:
            row |= life_summary(each.life) | each.worst | {"loads": each.summary["loads"]}
        variants.append(row | {"error": each.error and str(each.error)})
    return {"variants": plain(variants)}


def _add_object(found: dict[str, Records], path: str, parts: Json) -> None:
    """Its single values make a table of one row, and what else it holds makes further tables."""
    for name, keys in _TWINS.items():
        if all(isinstance(parts.get(key), dict) for key in keys):
            parts = {key: each for key, each in parts.items() if key not in keys} | {name: {k: parts[k] for k in keys}}
    if single := {key: each for key, each in parts.items() if not (isinstance(each, dict) or _is_table(each))}:
        _add_row(found, path or "summary", {}, single)
    for key, each in parts.items():
        table = f"{path}.{key}".removeprefix(".")
        if _is_table(each):
            _add_rows(found, table, {}, each)
        elif isinstance(each, dict) and all(isinstance(inner, dict) for inner in each.values()):
            for name, row in each.items():
                _add_row(found, table, {"name": name}, row)
        elif isinstance(each, dict):
            _add_object(found, table, each)


def _is_table(value: object) -> bool:
    return isinstance(value, list) and bool(value) and all(isinstance(each, dict) for each in value)


def _add_rows(found: dict[str, Records], table: str, owner: Json, rows: list[Json]) -> None:
    counter = "step" if table.endswith(("loads", "steps", "curves")) and table != "curves" else "number"
    owner = {f"parent_{key}" if key in (counter, *rows[0]) else key: each for key, each in owner.items()}
    for number, row in enumerate(rows, 1):
        _add_row(found, table, owner | {counter: number}, row)


def _add_row(found: dict[str, Records], table: str, identity: Json, parts: Json) -> None:
    """Objects within it give dotted columns. A list of objects gives a table whose rows repeat this one's identity."""
    row = dict(identity)
    found[table].append(row)

    def fill(prefix: str, values: Json) -> None:
        for key, each in values.items():
            if isinstance(each, dict):
                fill(f"{prefix}{key}.", each)
            elif _is_table(each):
                _add_rows(found, f"{table}.{prefix}{key}", identity, each)
            elif key in _PLACES and isinstance(each, list):
                fill(f"{prefix}{key}.", dict(zip(("xi", "eta"), each, strict=True)))
            else:
                row[f"{prefix}{key}"] = each

    fill("", parts)
