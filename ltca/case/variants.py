"""Cases that differ from another in a few keys."""

import re
from collections.abc import Mapping
from contextlib import suppress
from math import isfinite
from typing import Any

import numpy as np

from ltca.support.errors import InputError
from ltca.support.nesting import MOST_LEVELS

MOST_VARIANTS, _LONGEST_KEY = 10_000, 300
SweepValue = float | int | str | bool


def merged(base: Mapping[str, Any], changes: Mapping[str, Any]) -> dict[str, Any]:
    """Tables merge key by key. A list, such as [[load]], is replaced whole."""
    result = dict(base)
    for key, value in changes.items():
        both_tables = isinstance(value, Mapping) and isinstance(result.get(key), Mapping)
        result[key] = merged(result[key], value) if both_tables else value
    return result


def key_parts(key: str) -> list[str]:
    if len(key) > _LONGEST_KEY or len(parts := re.findall(r"[^.\[\]]+", key)) > MOST_LEVELS:
        raise InputError(f"The key {key!r:.60} is too long. Name one of the case, as in ease_off.drive.twist.")
    return parts or [""]


def has_key(tables: Mapping[str, Any], key: str) -> bool:
    node: Any = tables
    for part in key_parts(key):
        if isinstance(node, list | tuple):
            node = {str(number): each for number, each in enumerate(node, 1)}
        if not (isinstance(node, Mapping) and part in node):
            return False
        node = node[part]
    return True


def with_value(tables: Mapping[str, Any], key: str, value: object) -> dict[str, Any]:
    """`key` is dotted, and counts a list's entries from 1: "load[2].displacement.offset". None takes it out."""

    def put(node: Any, parts: list[str]) -> Any:
        if not parts:
            return value.tolist() if isinstance(value, np.generic | np.ndarray) else value
        part, rest = parts[0], parts[1:]
        if isinstance(node, list | tuple):
            if not (part.isdecimal() and 1 <= int(part[:9]) <= len(node)):
                raise InputError(f"{key}: the list there has {len(node)} entries. Name one, as in load[1].torque.")
            entries = [put(each, rest) if number == int(part) else each for number, each in enumerate(node, 1)]
            return [each for each in entries if each is not None]
        if not isinstance(node, Mapping):
            raise InputError(f"{key}: goes on past a value. Check the key.")
        if part.isdecimal() and not node:
            raise InputError(f"{key}: the case has no such list yet. Give the whole list as the value.")
        entry = put({} if node.get(part) is None else node[part], rest)
        return {name: each for name, each in node.items() if name != part} if entry is None else {**node, part: entry}

    changed: dict[str, Any] = put(tables, key_parts(key))
    return changed


def sweep_values(text: str) -> list[SweepValue]:
    """From a list, "-20,0,20", or from a range with its count, "-20:20:5"."""
    if ":" not in text:
        return [_value(each.strip()) for each in text.split(",")]
    match [_value(each.strip()) for each in text.split(":")]:
        case [int() | float() as first, int() | float() as last, int() as count] if isfinite(first + last):
            check_count(count)
            values = [float(f"{value:.10g}") for value in np.linspace(first, last, count)]
            return [int(value) if value.is_integer() else value for value in values]
    raise InputError(f"--sweep: {text!r:.60} is no range. Write FIRST:LAST:COUNT, as in -20:20:5.")


def _value(text: str) -> SweepValue:
    for kind in (int, float):
        with suppress(ValueError):
            return kind(text)
    return {"true": True, "false": False}.get(text.lower(), text)


def check_count(count: int) -> None:
    if not 1 <= count <= MOST_VARIANTS:
        raise InputError(f"There are {count} variants. Give 1 to {MOST_VARIANTS:,}.")
