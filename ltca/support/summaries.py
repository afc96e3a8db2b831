"""Results as JSON objects."""

import json
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import fields, is_dataclass
from math import isinf
from typing import Any

import numpy as np
from pydantic import BaseModel

from ltca.support.findings import Finding, texts_of

Json = dict[str, Any]
FORMAT = 1
_KEEPS_UNLIMITED = ContextVar("keeps_unlimited", default=False)


@contextmanager
def keeping_unlimited() -> Iterator[None]:
    """For summaries that stay in Python, where None would pass for a missing number."""
    token = _KEEPS_UNLIMITED.set(True)
    try:
        yield
    finally:
        _KEEPS_UNLIMITED.reset(token)


def plain(value: Any) -> Any:
    """In JSON's types. An unlimited number becomes None. NaN stays, so that `as_json` refuses it."""
    if isinstance(value, np.ndarray | np.generic):
        return value.tolist() if np.isfinite(value).all() else plain(value.tolist())
    if isinstance(value, float):
        return None if isinf(value) and not _KEEPS_UNLIMITED.get() else value
    if isinstance(value, list | tuple):
        return [plain(each) for each in value]
    if isinstance(value, Mapping):
        return {key: plain(each) for key, each in value.items()}
    if isinstance(value, BaseModel):
        return value.model_dump(mode="json")
    if isinstance(value, Finding):
        return picked(value, "severity code text")
    return {each.name: plain(getattr(value, each.name)) for each in fields(value)} if is_dataclass(value) else value


def picked(source: object, names: str) -> Json:
    """The attributes with these names, which spaces separate."""
    return {name: getattr(source, name) for name in names.split()}


def summary(**parts: Any) -> Json:
    """What a command prints with --json. `findings` bring their texts along, as `warnings`."""
    warnings = {"warnings": texts_of(parts["findings"])} if "findings" in parts else {}
    return dict(plain({"format": FORMAT, **parts, **warnings}))


def as_json(parts: Json) -> str:
    return json.dumps(parts, indent=2, allow_nan=_KEEPS_UNLIMITED.get())
