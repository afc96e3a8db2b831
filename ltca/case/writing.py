"""Writes a case as TOML."""

from typing import Any

import tomli_w
from pydantic import BaseModel

from ltca.case.flanks import MachineLimits, Measured, MeasuredFlank
from ltca.case.models import ROLES, SIDES, Case, EaseOffs

_NO_LOADS = """
# This case has no loads. Add one such table for each load step, or a [spectrum] that names a file of loads.
# [[load]]
# torque = ...  # at the pinion, in N m; negative on the coast flanks
# speed = ...   # of the pinion, in rpm
# hours = ...
"""


def case_text(case: Case) -> str:
    """The case file, with every default that bears on it written out, so that it keeps its meaning."""
    return tomli_w.dumps(case_tables(case)) + ("" if case.load or case.spectrum else _NO_LOADS)


def case_tables(case: Case) -> dict[str, Any]:
    tables = case.model_dump(mode="json", exclude_none=True, exclude=_idle(case))
    _drop_empty_lists(case, tables)
    return tables


def _drop_empty_lists(model: BaseModel, tables: dict[str, Any]) -> None:
    """After `load = []`, TOML refuses a [[load]] table that the user adds."""
    for key, field in type(model).model_fields.items():
        value = getattr(model, key)
        if tables.get(key) == [] and field.default == ():
            del tables[key]
        elif key in tables and isinstance(value, BaseModel):
            _drop_empty_lists(value, tables[key])


def _idle(case: Case) -> dict[str, Any]:
    idle: dict[str, Any] = {name: True for name in ("machine", "seat") if not any(dict(getattr(case, name)).values())}
    blank_sides = {role: {s for s in SIDES if case.measured_flank(role, s) == MeasuredFlank()} for role in ROLES}
    idle["measured"] = blank_sides if case.measured != Measured() else True
    if case.machine_limits == MachineLimits():
        idle["machine_limits"] = True
    if case.machine.pinion and case.ease_off == EaseOffs():
        idle["ease_off"] = True
    if case.wheel_ease_off == EaseOffs():
        idle["wheel_ease_off"] = True
    if not case.is_plastic:
        idle["plastic"] = True
    if foreign := case.foreign_keys:
        idle |= dict.fromkeys(foreign, True) | dict.fromkeys((*ROLES, "rating"), foreign)
    return idle
