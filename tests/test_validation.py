from importlib import import_module

import pytest

from validation.catalogue import QUICK
from validation.evidence import Comparison, MissingReferenceError, Row
from validation.page import section


@pytest.mark.parametrize("name", QUICK)
def test_the_comparison_holds(name):
    try:
        rows = import_module(f"validation.{name}").compare().rows
    except MissingReferenceError as error:
        pytest.skip(str(error))
    assert rows
    assert [row for row in rows if not row.holds and not row.cause] == []


def test_a_section_is_wrapped_and_gives_each_cause_of_a_miss_once():
    found = [(1.0, "Not needed."), (2.0, "Coarse."), (3.0, "Rounded."), (4.0, "Coarse."), (5.0, "")]
    rows = [Row("value", ours, 1.0, 5, cause=cause) for ours, cause in found]
    table = "| " + "wide " * 30 + "|"
    comparison = Comparison("Title", "symmetry", "It is 5 % off. " * 30, "Why.", rows, note=f"A note.\n\n{table}")
    *lines, last = section("name", comparison).splitlines()
    results = [line.split(" | ")[-1] for line in lines if line.startswith("|")][2:]
    assert results == ["holds |", "**miss** (1) |", "**miss** (2) |", "**miss** (1) |", "**miss** |"]
    assert [line for line in lines if line[:2] in ("1.", "2.", "3.")] == ["1. Coarse.", "2. Rounded."]
    assert last == table and max(map(len, lines)) <= 120 and not any(line.startswith("%") for line in lines)
