"""Libraries that only some users need."""

from importlib import import_module
from typing import Any

from ltca.support.errors import InputError


def extra(module: str, name: str) -> Any:
    try:
        return import_module(module)
    except ImportError:
        raise InputError(
            f'needs the library {module}. Install it with `pip install {module}`, or `pip install ".[{name}]"` in '
            "ltca's folder."
        ) from None
