"""Writes a case as TOML."""

import tomli_w

from ltca.case.models import Case


def case_text(case: Case) -> str:
    """The case file, with every default written out so that it keeps its meaning."""
    return tomli_w.dumps(case.model_dump(mode="json", exclude_none=True))
