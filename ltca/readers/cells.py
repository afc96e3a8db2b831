"""Numbers and clock times, as they are spelled in a table's cells."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date
from math import isfinite, nan

from ltca.support.errors import InputError

# A spreadsheet's number comes as a float.
Cell = str | float

_MISSING = {"", "nan", "-nan", "na", "n/a", "#n/a", "#nv", "null", "none", "-", "--", "---", "inf", "+inf", "-inf"}
_PLAIN = str.maketrans({"−": "-", "–": "-", "\xa0": " ", "\u202f": " ", "\u2009": " ", "’": " ", "'": " "})
_NUMBER = re.compile(r"[-+]?(?:\d[\d .,]*|[.,]\d+)(?:[eEdD][-+]?\d+)?", re.ASCII)
_SPELLINGS = {
    mark: re.compile(rf"[-+]?(?:\d*|[1-9]\d{{0,2}}(?:[{other} ]\d{{3}})+)(?:[{mark}]\d*)?(?:[eEdD][-+]?\d+)?")
    for mark, other in (".,", ",.")
}
_CLOCK = re.compile(
    r"(?:(?P<date>\d{1,4}[-./]\d{1,2}[-./]\d{1,4})[T ,]+)?(?P<h>\d{1,6}):(?P<m>\d\d)(?::(?P<s>\d\d))?"
    r"(?:[.,](?P<fraction>\d+))? ?(?P<half>[ap]m)?(?:z| ?(?P<sign>[-+])(?P<zone_h>\d\d):?(?P<zone_m>\d\d))?",
    re.IGNORECASE | re.ASCII,
)
DAY = 86_400


def _plain(cell: str) -> str:
    return cell.translate(_PLAIN).strip()


def is_missing(cell: Cell) -> bool:
    return isinstance(cell, str) and _plain(cell).lower() in _MISSING


def is_clock(cell: Cell) -> bool:
    return isinstance(cell, str) and bool(_CLOCK.fullmatch(cell.strip()))


def is_value(cell: Cell) -> bool:
    return not isinstance(cell, str) or bool(_marks(_plain(cell))) or is_clock(cell)


def _marks(text: str) -> list[str]:
    """The decimal marks with which the text is a number."""
    return [mark for mark, spelling in _SPELLINGS.items() if _NUMBER.fullmatch(text) and spelling.fullmatch(text)]


@dataclass
class NumberReader:
    """Reads a file's numbers with one decimal mark. `likely` settles 1.234 or 1,234 where no other cell does."""

    decimal: str | None = None
    likely: str | None = None

    def learn(self, cells: Iterable[Cell]) -> None:
        for cell in cells if self.decimal is None else ():
            if (
                isinstance(cell, str)
                and ("." in cell or "," in cell)
                and cell.strip()[-1] not in ".,"
                and len(marks := _marks(_plain(cell))) == 1
            ):
                self.decimal = marks[0]
                return

    def read(self, cell: Cell) -> float:
        if not isinstance(cell, str):
            return cell
        text = _plain(cell)
        if text.lower() in _MISSING:
            return nan
        marks, decimal = _marks(text), self.decimal
        if not marks:
            raise InputError(f"{cell!r:.40} is no number. Correct it, or empty the cell.")
        if decimal is None and ("." in text or "," in text):
            decimal = self.likely
            if decimal is None or decimal not in text:
                raise InputError(f"{cell!r} may hold a decimal or a thousands mark. Give --decimal . or --decimal ,")
        if decimal not in (None, *marks):
            raise InputError(f"{cell!r:.40} does not fit the file's decimal mark {decimal!r}. Use one mark throughout.")
        text = text.replace(" ", "").replace("." if decimal == "," else ",", "").replace(",", ".")
        value = float(text.lower().replace("d", "e"))
        return value if isfinite(value) else nan


@dataclass
class ClockReader:
    """Reads a column of clock times or durations as seconds. Dates count from the first."""

    day: int = 0
    first_day: int | None = None
    day_text: str | None = None

    def read(self, cell: Cell) -> float:
        if is_missing(cell):
            return nan
        found = _CLOCK.fullmatch(cell.strip()) if isinstance(cell, str) else None
        if found is None:
            raise InputError(f"{cell!r:.40} is no clock time, as the others in its column are. Correct it.")
        if found["date"]:
            self._turn_to(found["date"])
        self.first_day = self.day if self.first_day is None else self.first_day
        return (self.day - self.first_day) * DAY + self._time_of_day(found)

    @staticmethod
    def _time_of_day(found: re.Match[str]) -> float:
        hours, minutes, seconds = int(found["h"]), int(found["m"]), int(found["s"] or 0)
        if found["s"] is None and found["fraction"]:
            hours, minutes, seconds = 0, hours, minutes
        elif found["s"] is None and not (found["date"] or found["half"]):
            raise InputError(f"{found[0]!r} may be hours and minutes, or minutes and seconds. Write it as HH:MM:SS.")
        if found["half"]:
            hours = hours % 12 + 12 * (found["half"].lower() == "pm")
        if found["sign"]:
            minutes -= int(found["sign"] + "1") * (60 * int(found["zone_h"]) + int(found["zone_m"]))
        return 3600 * hours + 60 * minutes + seconds + float(f"0.{found['fraction'] or 0}")

    def _turn_to(self, text: str) -> None:
        if text != self.day_text:
            parts = re.split("[-./]", text)
            if len(parts[0]) == 4 or "." in text:
                year, month, day = map(int, parts if len(parts[0]) == 4 else parts[::-1])
                try:
                    self.day = date(year or 2000, month, day).toordinal()
                except ValueError:
                    raise InputError(f"{text!r} is no date. Correct it.") from None
            else:
                # 01/02/2024 has two readings. In either, a log goes on the next day or after an uncounted gap.
                self.day += 1
            self.day_text = text
