"""Cases that differ from another in a few keys."""

import re
from collections.abc import Mapping
from typing import Any

from ltca.support.errors import InputError


def merged(base: Mapping[str, Any], changes: Mapping[str, Any]) -> dict[str, Any]:
    """Tables merge key by key. A list, such as [[load]], is replaced whole."""
    result = dict(base)
    for key, value in changes.items():
        both_tables = isinstance(value, Mapping) and isinstance(result.get(key), Mapping)
        result[key] = merged(result[key], value) if both_tables else value
    return result


def with_value(tables: Mapping[str, Any], key: str, value: object) -> dict[str, Any]:
    """`key` is dotted, and counts a list's entries from 1: "load[2].displacement.offset"."""

    def put(node: Any, parts: list[str]) -> Any:
        if not parts:
            return value
        part, rest = parts[0], parts[1:]
        if isinstance(node, list | tuple):
            if not (part.isdecimal() and 1 <= int(part[:9]) <= len(node)):
                raise InputError(f"{key}: the list there has {len(node)} entries. Name one, as in load[1].torque.")
            return [put(each, rest) if number == int(part) else each for number, each in enumerate(node, 1)]
        if not isinstance(node, Mapping):
            raise InputError(f"{key}: goes on past a value. Check the key.")
        return {**node, part: put(node.get(part) or {}, rest)}

    changed: dict[str, Any] = put(tables, re.findall(r"[^.\[\]]+", key)[:9] or [""])
    return changed
