"""Excel workbooks."""

import zipfile
from collections.abc import Iterator
from contextlib import closing
from datetime import datetime, time, timedelta
from pathlib import Path

from ltca.readers.cells import Cell, NumberReader
from ltca.readers.layout import Row, cell_table
from ltca.readers.table import ReadOptions, Table
from ltca.support.errors import InputError
from ltca.support.extras import extra

MOST_UNPACKED_BYTES = 1_000_000_000


def _cell(value: object) -> Cell:
    if isinstance(value, datetime | time):
        return value.isoformat()
    if isinstance(value, timedelta):
        minutes, seconds = divmod(value.total_seconds(), 60)
        return f"{int(minutes // 60)}:{int(minutes % 60):02}:{seconds:09.6f}"
    if isinstance(value, int | float) and not isinstance(value, bool):
        return float(value)
    return "" if value is None else str(value)


def excel_rows(path: Path, wanted: str | None) -> Iterator[Row]:
    with zipfile.ZipFile(path) as archive:
        if sum(entry.file_size for entry in archive.infolist()) > MOST_UNPACKED_BYTES:
            raise InputError("unpacks to more than 1 GB, the limit for a workbook. Save the table as CSV.")
    openpyxl = extra("openpyxl", "excel")
    with path.open("rb") as file, closing(openpyxl.load_workbook(file, read_only=True, data_only=True)) as book:
        for sheet in book.worksheets:
            # Many programs write a wrong size into a sheet.
            sheet.reset_dimensions()
        filled = [
            s
            for s in book.worksheets
            if any(any(c is not None for c in row) for row in s.iter_rows(max_row=200, values_only=True))
        ]
        chosen = [sheet for sheet in filled if wanted is None or sheet.title.casefold() == wanted.casefold()]
        if len(chosen) != 1:
            titles = ", ".join(repr(sheet.title) for sheet in filled)
            raise InputError(f"has the sheets {titles}. Choose one with --sheet." if filled else "is empty.")
        for number, values in enumerate(chosen[0].iter_rows(values_only=True), 1):
            yield number, [_cell(value) for value in values]


def read_excel(path: Path, options: ReadOptions) -> list[Table]:
    return [cell_table(lambda: excel_rows(path, options.sheet), NumberReader(options.decimal), "row")[0]]
