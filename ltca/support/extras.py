"""Libraries that only some users need."""

from importlib import import_module
from typing import Any

from ltca.support.errors import InputError


def extra(module: str, name: str, package: str = "") -> Any:
    """`name` is that of the extra, and `package` what pip calls the library, if not as the module."""
    package = package or module
    try:
        return import_module(module)
    except ModuleNotFoundError:
        raise InputError(
            f'needs the library {package}. Install it with `pip install {package}`, or `pip install ".[{name}]"` in '
            "ltca's folder."
        ) from None
    except ImportError as error:
        raise InputError(
            f"needs the library {package}, which is installed but does not load ({error}). Install what it lacks."
        ) from None
