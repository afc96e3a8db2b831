"""A result's tables or figures by name."""

from collections.abc import Callable, Iterator, Mapping
from typing import TypeVar

from ltca.support.errors import InputError
from ltca.support.shown import Shown

Part = TypeVar("Part")


class Named(Mapping[str, Part]):
    """It prints as its names, and makes each part when that is first asked for."""

    def __init__(self, kind: str, makers: Mapping[str, Callable[[], Part]]) -> None:
        self._kind, self._makers, self._made = kind, makers, dict[str, Part]()

    def __getitem__(self, name: str) -> Part:
        if name not in self._makers:
            raise KeyError(f"{name!r:.60} is not among this result's {self!r}")
        if name not in self._made:
            self._made[name] = self._makers[name]()
        return self._made[name]

    def __contains__(self, name: object) -> bool:
        return name in self._makers

    def __iter__(self) -> Iterator[str]:
        return iter(self._makers)

    def __len__(self) -> int:
        return len(self._makers)

    def __repr__(self) -> str:
        return f"{self._kind}: {', '.join(self) or 'none'}"


def check_result(result: object) -> None:
    if not isinstance(result, Shown):
        raise InputError(f"result: is a {type(result).__name__}. Give what a function such as ltca.run returns.")
