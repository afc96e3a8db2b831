"""Text tables: CSV, TSV, columns between spaces, and OpenFAST's .out."""

import codecs
import csv
import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import islice
from pathlib import Path
from typing import TextIO

import numpy as np

from ltca.readers.cells import NumberReader, is_value
from ltca.readers.layout import SAMPLE_ROWS, SUM_WORD, CellReader, Row, cell_table
from ltca.readers.table import Block, ReadOptions, Table
from ltca.support.arrays import Floats
from ltca.support.encoding import encodings_of
from ltca.support.errors import InputError

LONGEST_LINE = 1 << 20
_BLOCK_CHARACTERS = 1 << 22
_SPACES = " "


def _opened(path: Path) -> TextIO:
    with path.open("rb") as file:
        start = file.read(1 << 16)
    *strict, last = encodings_of(start)
    for encoding in strict:
        with suppress(UnicodeDecodeError):
            codecs.getincrementaldecoder(encoding)().decode(start)
            return path.open(encoding=encoding, errors="replace")
    return path.open(encoding=last, errors="replace")


def _batches(path: Path) -> Iterator[tuple[int, list[str]]]:
    """Lines in batches, each with the number of its first."""
    with _opened(path) as file:
        first, size = 1, 1 << 16
        while text := file.read(size):
            rest = file.readline(LONGEST_LINE)
            if len(rest) == LONGEST_LINE:
                raise InputError("has a line of more than 1 MB. Put each sample in a line of its own.")
            lines = (text + rest).removesuffix("\n").replace("\x1a", "").split("\n")
            if "\0" in text:
                number = first + text.count("\n", 0, text.index("\0"))
                raise InputError(f"line {number}: holds zero bytes, so the file is damaged or no text table.")
            yield first, lines
            first, size = first + len(lines), _BLOCK_CHARACTERS


def _lines(path: Path) -> Iterator[tuple[int, str]]:
    for first, lines in _batches(path):
        yield from enumerate(lines, first)


def _separator(lines: list[str]) -> str:
    if lines and (stated := re.fullmatch(r'"?sep=(.)"?', lines[0].strip("\r "), re.IGNORECASE)):
        return stated[1]
    # A quoted cell may hold any separator.
    lines = [
        re.sub(r'"[^"]*"', "0", line) for line in lines if line.strip() and not line.lstrip().startswith(("#", "//"))
    ]
    numbered = [i for i, line in enumerate(lines) if re.search(r"\d", line)]
    body = [lines[i] for i in numbered[len(numbered) // 2 :]] or lines[-1:]

    def in_most(found: list[bool]) -> bool:
        return 2 * sum(found) > len(found)

    for mark in ";\t|":
        if in_most([mark in line.strip(" ") for line in body]):
            return mark
    spaced = [
        len(parts := line.split()) > 1 and all(is_value(p) and not p.endswith(",") for p in parts) for line in body
    ]
    if in_most(spaced) or not in_most(["," in line for line in body]):
        return (
            _SPACES
            if in_most([len(line.split()) > 1 and not is_value(line) for line in body]) or in_most(spaced)
            else ";"
        )
    # One column with decimal commas has a heading without any.
    words = [line for line in lines if re.search(r"[^\W\deE]", line) and not is_value(line)]
    single = words and "," not in words[-1] and all(map(is_value, body))
    return ";" if single else ","


def _split(line: str, separator: str) -> list[str]:
    if separator == _SPACES:
        spaced = re.split(r" {2,}", line.strip())
        if (
            len(spaced) > 1
            and not any(is_value(word) for word in line.split() if not word.endswith("]"))
            and not line.lstrip().startswith("#")
        ):
            # Names of several words have wider spaces between them.
            return [cell.strip('"') for cell in spaced]
        # A unit in brackets stays with its name, and a clock time with its date.
        cells = re.findall(
            r'"[^"]*"|[\[(][^\])]*[\])]|\S+(?: +[\[(][^\])]*[\])]|(?<=\d) \d+:\d\d\S*)?',
            line.lstrip("# ") if line.lstrip().startswith("#") else line,
        )
        return ["#" * (i == 0 and line.lstrip().startswith("#")) + cell.strip('"') for i, cell in enumerate(cells)]
    try:
        return (
            next(csv.reader([line], delimiter=separator, skipinitialspace=True))
            if '"' in line
            else line.split(separator)
        )
    except csv.Error:
        return line.split(separator)


def text_rows(path: Path) -> tuple[str, Iterator[Row]]:
    """The separator, and the rows."""
    separator = _separator([line for _, line in islice(_lines(path), SAMPLE_ROWS)])
    return separator, ((number, _split(line, separator)) for number, line in _lines(path))


def text_numbers(separator: str, options: ReadOptions) -> NumberReader:
    # Between commas, a point is a decimal point.
    return NumberReader(options.decimal, "." if separator == "," else None)


def read_text(path: Path, options: ReadOptions) -> list[Table]:
    separator, _ = text_rows(path)
    numbers = text_numbers(separator, options)
    table, layout = cell_table(lambda: text_rows(path)[1], numbers, "line", exact=separator == _SPACES)

    def blocks(indices: Sequence[int]) -> Iterator[Block]:
        reader = CellReader(layout, indices, numbers, "line")
        for first, lines in _batches(path):
            skipped = max(layout.first_row - first, 0)
            first, lines = first + skipped, lines[skipped:]
            clean = (
                None
                if not indices or any(layout.columns[i].is_clock for i in indices)
                else _clean(lines, separator, numbers.decimal, len(layout.columns), indices)
            )
            if clean is not None:
                yield Block(clean, first + np.arange(len(lines)))
            else:
                yield reader.block((number, _split(line, separator)) for number, line in enumerate(lines, first))

    return [replace(table, blocks=blocks)]


def _clean(lines: list[str], separator: str, decimal: str | None, width: int, indices: Sequence[int]) -> Floats | None:
    """The values by numpy's parser, which is thirty times as fast; or None where the lines are not plain."""
    text = "\n".join(lines)
    if (
        not text.strip()
        or '"' in text
        or (decimal != "." and "." in text)
        or (decimal is None and separator != "," and "," in text)
    ):
        return None
    if "#" in text or "//" in text or any(SUM_WORD.match(line.lstrip(separator)) for line in lines[-50:]):
        return None
    if (len(text.split()) if separator == _SPACES else text.count(separator) + len(lines)) != width * len(lines):
        return None
    try:
        cells = text.replace(",", ".").split("\n") if decimal == "," else lines
        values = np.loadtxt(cells, delimiter=separator.strip(_SPACES) or None, usecols=indices, comments=None, ndmin=2)
    except ValueError:
        return None
    return np.ascontiguousarray(values.T) if len(values) == len(lines) else None
