"""How the keys of a case are named for people, and their units, from labels.toml."""

import tomllib
from functools import cache
from pathlib import Path
from typing import Any


def label_of(model: type, key: str) -> dict[str, Any]:
    """What is listed under this very model: a `label`, and maybe a `unit`, `columns` and a `heading`."""
    entry = labels().get(model.__name__, {}).get(key, {})
    if isinstance(entry, dict):
        return entry
    return {"label": entry} if isinstance(entry, str) else {"label": entry[0], "unit": entry[1]}


@cache
def labels() -> dict[str, dict[str, Any]]:
    return tomllib.loads(Path(__file__).with_name("labels.toml").read_text(encoding="utf-8"))
