"""The base of results, which print as a few lines and show themselves as HTML."""

from importlib import import_module

# The one place that reaches up to `output`. It is loaded only when someone looks at a result.
_DISPLAY = "ltca.output.notebook.display"


class Shown:
    def __init_subclass__(cls) -> None:
        # `dataclass` would write a __repr__ with every array in it, unless the class has one of its own.
        cls.__repr__ = Shown.__repr__  # type: ignore[method-assign]

    def __repr__(self) -> str:
        return str(import_module(_DISPLAY).as_text(self))

    def _repr_html_(self) -> str:
        return str(import_module(_DISPLAY).as_html(self))
