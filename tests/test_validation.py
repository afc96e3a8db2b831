from importlib import import_module

import pytest

from validation.catalogue import QUICK
from validation.evidence import MissingReferenceError


@pytest.mark.parametrize("name", QUICK)
def test_the_comparison_holds(name):
    try:
        rows = import_module(f"validation.{name}").compare().rows
    except MissingReferenceError as error:
        pytest.skip(str(error))
    assert rows
    assert [row for row in rows if not row.holds and not row.cause] == []
