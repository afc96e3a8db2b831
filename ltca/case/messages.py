"""Turns the models' validation errors into a key and a remedy."""

from collections.abc import Iterator
from difflib import get_close_matches
from typing import get_args

from pydantic import BaseModel, ValidationError
from pydantic_core import ErrorDetails

MOST_MESSAGES = 10
_EXPECTED = {
    "float_type": "a number, without quotes",
    "int_type": "a whole number, without quotes or decimal point",
    "bool_type": "true or false",
    "string_type": "text in quotes",
    "finite_number": "a finite number",
    "model_type": "a table of keys",
    "dict_type": "a table of keys",
}
_LISTS_OF_TABLES = ("load", "displacement", "higher_terms", "files", "bearing", "force", "start_up", "driven")
_BOUNDS = {"gt": "above", "ge": "at least", "lt": "below", "le": "at most"}


def explain(error: ValidationError, root: type[BaseModel]) -> str:
    # A misspelt key also shows as a missing one, so name the cause first.
    faults = sorted(error.errors(), key=lambda fault: fault["type"] != "extra_forbidden")
    lines = [_line(fault, root) for fault in faults[:MOST_MESSAGES]]
    if len(faults) > MOST_MESSAGES:
        lines.append(f"... and {len(faults) - MOST_MESSAGES} more")
    return "\n".join(lines)


def _line(fault: ErrorDetails, root: type[BaseModel]) -> str:
    place = "".join(f"[{part + 1}]" if isinstance(part, int) else f".{part}" for part in fault["loc"])
    return f"{place[1:]}: {_remedy(fault, root)}" if place else _remedy(fault, root)


def _remedy(fault: ErrorDetails, root: type[BaseModel]) -> str:
    kind, context, given = fault["type"], fault.get("ctx", {}), f"{fault['input']!r:.60}"
    if kind == "extra_forbidden":
        return f"unknown key. {_suggestion(fault['loc'], root)}"
    if kind == "missing":
        return "is missing. Add it."
    if kind == "value_error":
        return f"{context['error']}."
    if kind == "literal_error":
        return f"{given} is not known. Write {context['expected']}."
    if kind in ("tuple_type", "too_long", "missing") and fault["loc"][:2] in (
        ("optimize", "drive"),
        ("optimize", "coast"),
    ):
        return "needs two numbers. Write [lowest, highest]."
    if kind == "too_short":
        return f"has too few entries. Give at least {context['min_length']}."
    if kind == "tuple_type" and fault["loc"][-1] not in _LISTS_OF_TABLES:
        return f"{given} must be a list. Write its values in [square brackets]."
    if kind == "tuple_type":
        name = ".".join(part for part in fault["loc"] if isinstance(part, str))
        return f"must be a list. Write each entry under [[{name}]], with double brackets."
    if kind == "too_long":
        return f"has too many entries. Give at most {context['max_length']}."
    if kind in _EXPECTED:
        return f"{given} is of the wrong type. Write {_EXPECTED[kind]}."
    for bound, words in _BOUNDS.items():
        if bound in context:
            return f"{given} is out of range. Give a value that is {words} {context[bound]:g}."
    return f"{fault['msg']}."


def _suggestion(location: tuple[int | str, ...], root: type[BaseModel]) -> str:
    key, table = str(location[-1]), _table_at(location[:-1], root)
    homes = [name for name, model in _tables(root) if key in keys_of(model)]
    if homes:
        return f"It belongs in {' or '.join(f'[{name}]' for name in homes)}."
    known = {name.lower(): name for name in keys_of(table)}
    if nearest := get_close_matches(key.lower(), known, n=1, cutoff=0.5):
        return f"Did you mean {known[nearest[0]]}?"
    return f"Known here: {', '.join(keys_of(table))}."


def keys_of(model: type[BaseModel]) -> list[str]:
    """As the file spells them, where `from` is no name in Python."""
    return [field.alias or name for name, field in model.model_fields.items()]


def _model_in(annotation: object) -> type[BaseModel] | None:
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        return annotation
    return next(filter(None, map(_model_in, get_args(annotation))), None)


def _table_at(location: tuple[int | str, ...], root: type[BaseModel]) -> type[BaseModel]:
    table = root
    for part in location:
        # List indices and material names are no fields, and leave the table as it is.
        if isinstance(part, str) and part in table.model_fields:
            table = _model_in(table.model_fields[part].annotation) or table
    return table


def _tables(model: type[BaseModel], prefix: str = "") -> Iterator[tuple[str, type[BaseModel]]]:
    for name, field in model.model_fields.items():
        if inner := _model_in(field.annotation):
            path = f"{prefix}{name}.NAME" if name == "material" else prefix + name
            yield path, inner
            yield from _tables(inner, f"{path}.")
