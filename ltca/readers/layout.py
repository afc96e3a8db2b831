"""Finds names, units and data among the rows of a text file or a spreadsheet."""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import islice

import numpy as np

from ltca.readers.cells import Cell, ClockReader, NumberReader, is_clock, is_missing, is_value
from ltca.readers.table import MOST_COLUMNS, Block, Column, Table
from ltca.readers.units import is_unit
from ltca.support.errors import InputError

# A row's number, and its cells.
Row = tuple[int, Sequence[Cell]]
SAMPLE_ROWS = 600
_BATCH_ROWS = 20_000
_REMARK = re.compile(r"\s*(#(?!N/?[AV]|\d)|//)")
SUM_WORD = re.compile(r"\s*(totals?|sum|summe|gesamt|mean|average|mittel(wert)?|Σ)\b", re.IGNORECASE)
# Such a column's 1.2 is no number, and tells nothing of the decimal mark.
_LABEL = re.compile(
    r"\b(nr|no|id|pos|step|stufe|test|versuch|probe|specimen|version|date|datum)\b|nummer|number|#", re.IGNORECASE
)
_BRACKETED = re.compile(r"(.*?)[\s_]*[\[(]([^\[\]()]*)[\])]")


@dataclass(frozen=True)
class Layout:
    columns: list[Column]
    first_row: int
    numeric: frozenset[int] = frozenset()  # the columns that hold values

    def telling_cells(self, rows: Iterable[Row]) -> Iterator[Cell]:
        """Those that can show the decimal mark."""
        labels = {i for i, column in enumerate(self.columns) if not column.unit and _LABEL.search(column.name)}
        return (cell for _, cells in rows if not _is_remark(cells) for i, cell in enumerate(cells) if i not in labels)


def is_blank(cells: Sequence[Cell]) -> bool:
    return all(isinstance(cell, str) and not cell.strip() for cell in cells)


def _is_remark(cells: Sequence[Cell]) -> bool:
    """Also a row of sums or means under a table."""
    first = next((cell for cell in cells if cell != ""), "")
    if is_blank(cells) or (isinstance(cells[0], str) and _REMARK.match(cells[0])):
        return True
    return isinstance(first, str) and bool(SUM_WORD.match(first)) and any(map(is_value, cells))


def named(heading: str) -> Column:
    """Splits "Torque [kNm]", "torque in Nm" or "speed_rpm" into name and unit."""
    heading = " ".join(heading.lstrip("#%/ ").split())
    if found := _BRACKETED.fullmatch(heading):
        return Column(found[1], found[2].strip())
    for cut in re.finditer(r"\s+in\s+|\s*/\s*|[\s_]+", heading, re.IGNORECASE):
        unit = heading[cut.end() :]
        # A last word such as "1" or "N" is more often part of the name.
        if cut.start() and is_unit(unit) and (len(unit) > 1 or unit in "sh%") and not unit.isdigit():
            return Column(heading[: cut.start()], unit)
    return Column(heading)


def find_layout(sample: Sequence[Row], exact: bool) -> Layout:
    """`exact`: the heading must have as many cells as the rows, as its cells could have been split wrongly."""
    rows = [row for row in sample if not is_blank(row[1])]
    valued = [cells for _, cells in rows if not _is_remark(cells) and any(map(is_value, cells))]
    if not valued:
        return _headings_only(rows)
    # The later rows show which columns hold values.
    body = valued[len(valued) // 2 :][:50]
    counts = Counter(i for cells in body for i, cell in enumerate(cells) if is_value(cell))
    numeric = [i for i, count in counts.items() if 2 * count >= len(body)] or list(counts)
    width = Counter(map(len, body)).most_common(1)[0][0]
    if width > MOST_COLUMNS:
        raise InputError(f"has more than {MOST_COLUMNS} columns. Put each channel in a column, not in a row.")

    def is_heading(cells: Sequence[Cell]) -> bool:
        there = [cells[i] for i in numeric if i < len(cells)]
        words = [cell for cell in there if not is_value(cell) and not is_missing(cell)]
        return _is_unit_row(cells) or (2 * len(words) >= len(numeric) and not any(map(is_value, there)))

    def is_data(cells: Sequence[Cell]) -> bool:
        there = [cells[i] for i in numeric if i < len(cells)]
        return (
            not _is_remark(cells)
            and any(map(is_value, there))
            and len(there) == len(numeric)
            and all(is_value(c) or is_missing(c) for c in there)
        )

    def starts_data(i: int) -> bool:
        # A title may look like data, but the first heading is yet to come.
        headed = any(is_heading(cells) and len(cells) >= width for _, cells in rows[:i])
        return is_data(rows[i][1]) and (
            headed or not any(is_heading(cells) and not _is_remark(cells) for _, cells in rows[i + 1 : i + 4])
        )

    start = next(filter(starts_data, range(len(rows))), len(rows) - 1)
    headings = [i for i in range(start) if is_heading(rows[i][1])]
    units: Sequence[Cell] = ()
    names: Sequence[Cell] = ()
    if headings:
        # A faulty first row of data is reported with the others, not skipped.
        start = last = headings[-1] + 1
        while last - 1 in headings and not _is_unit_row(rows[last - 1][1]):
            last -= 1
        # The names stand above the units, whatever comes after those.
        if last - 1 in headings and last - 2 in headings:
            names, units = rows[last - 2][1], rows[last - 1][1]
        else:
            names = rows[start - 1][1]
    if exact and len(names) > width:
        raise InputError(
            f"has {len(names)} words in its heading, but {width} columns. Put two spaces, or a tab, between the names."
        )
    columns = [
        _column(index, names, units)
        for index in range(max(width, len(names)) if len(names) >= max(numeric) + 1 else width)
    ]
    if names and len(names) <= max(numeric):
        raise InputError(
            f"line {rows[start][0]} has {max(numeric) + 1} cells, but the heading names {len(names)}. "
            "Name every column; a decimal comma needs semicolons or tabs between the cells."
        )
    clocks = {i for cells in body for i, cell in enumerate(cells) if is_clock(cell)}
    columns = [Column(column.name, "s", True) if i in clocks else column for i, column in enumerate(columns)]
    return Layout(columns, rows[start][0], frozenset(numeric))


def _headings_only(rows: Sequence[Row]) -> Layout:
    if not rows:
        return Layout([Column("column 1")], 1)
    names = max((cells for _, cells in rows), key=len)
    return Layout([_column(i, names, ()) for i in range(len(names))], rows[-1][0] + 1)


def _is_unit_row(cells: Sequence[Cell]) -> bool:
    texts = [str(cell).strip().lstrip("# ") for cell in cells if not is_missing(cell)]
    units = [text for text in texts if (is_unit(text) and not is_value(text)) or re.fullmatch(r"[\[(].*[\])]", text)]
    return bool(units) and 2 * len(units) >= len(texts) and not any(is_value(text) and text != "1" for text in texts)


def _column(index: int, names: Sequence[Cell], units: Sequence[Cell]) -> Column:
    name, unit, _ = named(str(names[index])) if index < len(names) else Column("")
    unit = (str(units[index]).strip().lstrip("# ").strip("()[]") if index < len(units) else "") or unit
    return Column(name or f"column {index + 1}", "" if unit.strip() == "-" else unit)


class CellReader:
    """Turns rows of cells into numbers, on one pass through a file."""

    def __init__(self, layout: Layout, indices: Sequence[int], numbers: NumberReader, row_word: str) -> None:
        self.layout, self.indices, self.numbers, self.row_word = layout, indices, numbers, row_word
        self.readers = [ClockReader().read if layout.columns[index].is_clock else numbers.read for index in indices]

    def block(self, rows: Iterable[Row]) -> Block:
        data, width = [row for row in rows if not _is_remark(row[1])], len(self.layout.columns)
        self.numbers.learn(self.layout.telling_cells(data))
        values = np.empty((len(self.indices), len(data)))
        for k, (number, cells) in enumerate(data):
            if 0 in self.layout.numeric and re.match(r"\s*#\d", str(cells[0])):
                raise InputError(
                    f"{self.row_word} {number}: may be a remark or a row. Remove its #, or put a space after it."
                )
            if not is_blank(cells[width:]):
                raise InputError(
                    f"{self.row_word} {number}: has {len(cells)} cells, not {width}. Check its separators."
                )
            for i, (index, read) in enumerate(zip(self.indices, self.readers, strict=True)):
                try:
                    values[i, k] = read(cells[index] if index < len(cells) else "")
                except InputError as error:
                    raise InputError(f"{self.row_word} {number}, {self.layout.columns[index].name}: {error}") from None
        return Block(values, np.array([number for number, _ in data], dtype=int))


def cell_table(
    rows: Callable[[], Iterator[Row]], numbers: NumberReader, row_word: str, exact: bool = False
) -> tuple[Table, Layout]:
    """`rows` starts at the file's top each time it is called."""
    sample = list(islice(rows(), SAMPLE_ROWS))
    layout = find_layout(sample, exact)
    numbers.learn(layout.telling_cells(row for row in sample if row[0] >= layout.first_row))

    def data() -> Iterator[Row]:
        return (row for row in rows() if row[0] >= layout.first_row and not _is_remark(row[1]))

    def blocks(indices: Sequence[int]) -> Iterator[Block]:
        reader, remaining = CellReader(layout, indices, numbers, row_word), data()
        while batch := list(islice(remaining, _BATCH_ROWS)):
            yield reader.block(batch)

    def words(index: int) -> list[str]:
        cells = (row[index] if index < len(row) else "" for _, row in data())
        return [cell.strip() if isinstance(cell, str) else f"{cell:.15g}" for cell in cells]

    return Table(layout.columns, blocks, row_word, words), layout
