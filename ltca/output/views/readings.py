"""What was read from users' files, as tables of text."""

from collections.abc import Iterable

from ltca.output.views.view import TextTable
from ltca.support.readings import FileReading, SkippedRows, TakenColumn, distinct
from ltca.support.text import figure, printable

_MOST_FILES, _MOST_LEFT_OUT = 12, 20


def reading_tables(readings: Iterable[FileReading]) -> list[TextTable]:
    every = distinct(readings)
    tables = [
        TextTable(f"Read from {printable(each.file, 80)}", ["", "name", "unit", "which is"], _rows(each), _note(each))
        for each in every[:_MOST_FILES]
    ]
    if more := len(every) - len(tables):
        tables.append(TextTable(f"Read from {more} more files", [], [], "The JSON tells of each."))
    return tables


def _rows(reading: FileReading) -> list[list[str]]:
    def scale(column: TakenColumn) -> str:
        return "" if column.scale == 1 else f"{column.scale:.6g} {column.result_unit}"

    return [[each.role, printable(each.name, 60), printable(each.unit, 20), scale(each)] for each in reading.columns]


def _skipped(rows: SkippedRows) -> str:
    numbers = ", ".join(map(str, rows.first)) + f" and {rows.count - len(rows.first):,} more" * (
        rows.count > len(rows.first)
    )
    return f"{numbers} ({rows.reason})"


def _time(hours: float) -> str:
    return f"{figure(hours)} h" if hours >= 1 else f"{figure(3600 * hours)} s"


def _note(reading: FileReading) -> str:
    text = f"{reading.rows_used:,} {'row is' if reading.rows_used == 1 else 'rows are'} used as {reading.content}"
    text += "" if reading.hours is None else f", over {_time(reading.hours)}"
    text += "." if reading.failures is None else f". Failures: {reading.failures}; run-outs: {reading.run_outs}."
    for column in (each for each in reading.columns if each.conversion):
        text += f" The {column.role} is {printable(column.conversion, 120)}."
    if reading.options:
        text += f" Options: {', '.join(printable(each, 120) for each in reading.options)}."
    if reading.rows_skipped:
        text += f" Rows skipped: {'; '.join(map(_skipped, reading.rows_skipped))}."
    if names := [printable(name, 60) for name in reading.left_out[:_MOST_LEFT_OUT]]:
        more = len(reading.left_out) - len(names)
        text += f" Left out: {', '.join(names)}{f' and {more:,} more' * bool(more)}."
    return text if reading.rows_skipped or reading.left_out else f"{text} Nothing is left out."
