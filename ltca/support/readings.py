"""What was read from a user's file, and what was not. Every result that rests on a file carries it."""

from collections.abc import Iterable
from dataclasses import dataclass

from ltca.support.units import Hours, Ratio


@dataclass(frozen=True)
class TakenColumn:
    role: str  # such as "torque"
    name: str
    unit: str = ""  # that its numbers are taken to be in
    scale: Ratio = 1.0  # from that unit to the next
    result_unit: str = ""
    conversion: str = ""  # that the file prescribes, from its stored numbers to `unit`


@dataclass(frozen=True)
class SkippedRows:
    reason: str
    count: int
    first: tuple[int, ...]  # the numbers of the first few


@dataclass(frozen=True)
class FileReading:
    file: str  # without its folder
    content: str  # what its rows are taken for, such as "load steps"
    rows_used: int
    rows_skipped: tuple[SkippedRows, ...] = ()
    columns: tuple[TakenColumn, ...] = ()
    left_out: tuple[str, ...] = ()  # columns, channels and sheets
    hours: Hours | None = None  # that the rows used cover, before any scaling
    failures: int | None = None
    run_outs: int | None = None
    options: tuple[str, ...] = ()  # that it was read with, each as "gate = 50"


@dataclass(frozen=True)
class AboutFiles:
    read: tuple[FileReading, ...] = ()
    warnings: tuple[str, ...] = ()


NO_FILES = AboutFiles()


def distinct(readings: Iterable[FileReading]) -> tuple[FileReading, ...]:
    return tuple(dict.fromkeys(readings))
