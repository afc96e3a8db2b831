"""Finds a channel among a file's columns, by its name and unit."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from ltca.readers.table import Column, Table
from ltca.readers.units import Quantity, factor_of, is_unit
from ltca.support.errors import InputError

_MOST_LISTED = 40
_NOT_MEASURED = re.compile(
    r"soll|set ?_?point|demand|target|command|(\b|_)(ref|cmd|set|oil|öl|mean|min)(\b|_)|öldruck|mittelsp", re.IGNORECASE
)


class Found(NamedTuple):
    table: Table
    position: int

    @property
    def column(self) -> Column:
        return self.table.columns[self.position]


@dataclass(frozen=True)
class Wanted:
    """A kind of channel. `pattern` is searched for in its name, in lower case and with single spaces."""

    key: str  # the option that names it
    pattern: str
    quantities: tuple[Quantity, ...] = ()

    def is_named(self, column: Column) -> bool:
        name = " ".join(re.split(r"[\s_]+", column.name.rpartition("/")[2].casefold()))
        # A lone T may be a time, a torque or a temperature.
        doubtful = len(name) <= 2 and column.unit and self.quantities and not self.has_unit(column)
        return bool(re.search(self.pattern, name)) and not doubtful

    def has_unit(self, column: Column) -> bool:
        return any(factor_of(column.unit, quantity) for quantity in self.quantities)


def every_column(tables: Sequence[Table]) -> list[Found]:
    return [Found(table, index) for table in tables for index in range(len(table.columns))]


def listed(found: Sequence[Found]) -> str:
    names = [f"{each.column!s:.60}" for each in found[:_MOST_LISTED]]
    return ", ".join(names) + (f" and {len(found) - _MOST_LISTED} more" if len(found) > _MOST_LISTED else "")


def find(tables: Sequence[Table], wanted: Wanted, name: str | None = None) -> Found | None:
    """The column of this name or number; or else the only one that looks the part. Several are refused."""
    columns = every_column(tables)
    if name is not None:
        found = _called(columns, name)
        if not found:
            raise InputError(f"has no channel {name!r} for --{wanted.key}. It has {listed(columns)}.")
    else:
        found = candidates(columns, wanted)
    if len(found) > 1:
        raise InputError(
            f"has several channels that could be the {wanted.key}: {listed(found)}. Name one with --{wanted.key}."
        )
    return found[0] if found else None


def candidates(columns: Sequence[Found], wanted: Wanted) -> list[Found]:
    """Those with the right name and unit; or else all that have either, unless the other speaks against them."""
    columns = [each for each in columns if not (wanted.quantities and _NOT_MEASURED.search(each.column.name))]
    called = [each for each in columns if wanted.is_named(each.column)]
    # A frequency need not be a shaft's.
    fitting = [
        each
        for each in columns
        if wanted.has_unit(each.column) and (each in called or each.column.unit.lower() != "hz")
    ]
    unclear = [each for each in called if not wanted.quantities or not is_unit(each.column.unit)]
    return [each for each in called if each in fitting] or unclear + fitting


def required(tables: Sequence[Table], wanted: Wanted, name: str | None = None) -> Found:
    if (found := find(tables, wanted, name)) is None:
        raise InputError(
            f"has no {wanted.key} that can be told by name or unit. It has {listed(every_column(tables))}. Rename "
            f"one, or name it with --{wanted.key}."
        )
    return found


def _called(columns: list[Found], name: str) -> list[Found]:
    def plain(text: str) -> str:
        return re.sub(r"[\W_]", "", text.casefold())

    for is_it in (
        lambda column: column.name == name,
        lambda column: plain(name) in (plain(column.name), plain(str(column))),
        lambda column: plain(name) == plain(column.name.rpartition("/")[2]),
    ):
        if found := [each for each in columns if is_it(each.column)]:
            return found
    return columns[int(name) - 1 : int(name)] if name.isdecimal() and len(name) < 9 else []


def unit_factor(
    column: Column, quantity: Quantity, given: str | None, option: str, assumed: list[str], default: str
) -> float:
    """To the quantity's usual unit. Where neither the user nor the file gives one, `assumed` gets a warning."""
    unit = given or column.unit
    if not unit:
        assumed.append(f"{column.name!r} has no unit, and is taken to be in {default}.")
    if (factor := factor_of(unit or default, quantity)) is None:
        raise InputError(
            f"{unit!r:.40}, the unit of {column.name!r:.60}, is no known unit of {quantity}. Give one such as "
            f"{default}{option}."
        )
    return factor


def count_factor(column: Column) -> float:
    """A heading may count cycles in thousands or millions."""
    heading = str(column).casefold().translate(str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹", "0123456789"))
    if power := re.search(r"(?<!\d)(?:10 ?(?:\^|\*\*)? ?|1?e\+?0?)([1-9])(?!\d)", heading):
        return float(10 ** int(power[1]))
    if re.search(r"mio|million|mega|1[.,]?000[.,]?000", heading):
        return 1e6
    if re.search(r"kilo|tsd|tausend|thousand|\bk ?(cycles|lw|\])|1[.,]?000", heading):
        return 1e3
    if column.unit.casefold() not in ("", "1", "%", "n", "cycles", "lw", "rev", "revs", "u"):
        raise InputError(
            f"{column.unit!r:.40}, the unit of {column.name!r:.60}, is no count. Write plain cycles, or [10^6]."
        )
    return 1.0
