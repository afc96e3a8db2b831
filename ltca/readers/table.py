"""What every reader returns."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np

from ltca.support.arrays import Floats, Integers

BLOCK_ROWS = 1 << 19
MOST_COLUMNS = 20_000


class Column(NamedTuple):
    name: str
    unit: str = ""
    is_clock: bool = False  # written as hours, minutes and seconds

    def __str__(self) -> str:
        return f"{self.name} [{self.unit}]" if self.unit else self.name


class Block(NamedTuple):
    values: Floats  # (columns, rows), NaN where a value is missing
    rows: Integers  # the number by which a user finds each row


class ReadOptions(NamedTuple):
    decimal: Literal[".", ","] | None = None
    sheet: str | None = None


@dataclass(frozen=True)
class Table:
    """Columns that share their rows. A file may hold several."""

    columns: Sequence[Column]
    blocks: Callable[[Sequence[int]], Iterator[Block]]  # of the columns with these indices
    row_word: str = "sample"
    words: Callable[[int], list[str]] | None = None  # a column as text, where the file holds text

    def whole(self, indices: Sequence[int], most_rows: int) -> Block | None:
        """All rows at once, or None if they are too many."""
        blocks, count = [Block(np.empty((len(indices), 0)), np.empty(0, dtype=int))], 0
        for block in self.blocks(indices):
            blocks.append(block)
            if (count := count + len(block.rows)) > most_rows:
                return None
        return Block(np.hstack([block.values for block in blocks]), np.concatenate([block.rows for block in blocks]))


def sliced_table(columns: Sequence[Column], length: int, read: Callable[[int, int, int], Floats]) -> Table:
    """From a reader of (column, first row, row past the last)."""

    def blocks(indices: Sequence[int]) -> Iterator[Block]:
        for start in range(0, length, BLOCK_ROWS):
            stop = min(start + BLOCK_ROWS, length)
            values = np.array([read(index, start, stop) for index in indices], dtype=float).reshape(
                len(indices), stop - start
            )
            yield Block(values, np.arange(start + 1, stop + 1))

    return Table(columns, blocks)
