"""Finds a channel among a file's columns, by its name and unit."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from ltca.readers.table import Column, Table
from ltca.readers.units import Quantity, factor_of, is_unit
from ltca.support.errors import InputError

_MOST_LISTED = 40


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
        return bool(re.search(self.pattern, name))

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
        called = [each for each in columns if wanted.is_named(each.column)]
        fitting = [each for each in columns if wanted.has_unit(each.column)]
        # A name counts unless its unit is one of another quantity, as with a wind speed in m/s.
        found = [each for each in called if each in fitting or not is_unit(each.column.unit) or not wanted.quantities]
        found = found or fitting
    if len(found) > 1:
        raise InputError(
            f"has several channels that could be the {wanted.key}: {listed(found)}. Name one with --{wanted.key}."
        )
    return found[0] if found else None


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
    unit = column.unit or ("kilocycles" if column.name.casefold().startswith("kilo") else "1")
    return unit_factor(column, "count", unit, "", [], "1 or 10^6")
