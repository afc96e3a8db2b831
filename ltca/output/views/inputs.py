"""All values of a case, as tables. They follow the models, so a new key needs no line here."""

from collections.abc import Iterator, Mapping, Sequence
from functools import cache
from typing import Any, NamedTuple, get_args

from pydantic import BaseModel

from ltca.case.fields import InUnit
from ltca.case.labels import label_of
from ltca.case.models import Case
from ltca.case.writing import case_tables
from ltca.output.views.view import TextTable
from ltca.support.text import printable, words

# They steer other commands, and tell nothing unless the case has them.
_OPTIONAL = ("optimize", "tolerances")
_MOST_KEYS_ACROSS, _MOST_ENTRIES_ACROSS = 9, 4


class _Entry(NamedTuple):
    """A table of the case: its model, and what is written of it."""

    model: Any
    values: Mapping[str, Any]

    def unit(self, key: str) -> str:
        return _unit(self.model.__class__, key)

    def inner(self, key: str) -> Any:
        return self.model[key] if isinstance(self.model, dict) else getattr(self.model, key)


def input_tables(case: Case) -> list[TextTable]:
    """With the defaults that hold where the case is silent."""
    idle = {key for key in _OPTIONAL if getattr(case, key) == Case.model_fields[key].default}
    tables = {key: each for key, each in case_tables(case).items() if key not in idle - case.model_fields_set}
    for name, material in case.material.items():
        if material.plastic:
            # The defaults are a steel's.
            tables["material"][name] = {
                k: v for k, v in tables["material"][name].items() if k in material.model_fields_set
            }
    return list(_tables((), _Entry(case, tables)))


def _tables(path: tuple[str, ...], entry: _Entry) -> Iterator[TextTable]:
    if rows := _rows([entry]):
        yield TextTable(_title(path or ("case",)), ["", "", ""], rows)
    yield from _within(path, entry)


def _within(path: tuple[str, ...], entry: _Entry) -> Iterator[TextTable]:
    """Tables of one kind, such as drive and coast, stand side by side."""
    inner = {key: _Entry(entry.inner(key), each) for key, each in entry.values.items() if isinstance(each, dict)}
    for key, value in entry.values.items():
        if key in inner:
            alike = {name: each for name, each in inner.items() if _kind(each.model) is _kind(inner[key].model)}
            if len(alike) == 1 or (not path and key not in ("pinion", "wheel")):
                yield from _tables((*path, key), inner[key])
            elif key == next(iter(alike)):
                yield from _side_by_side(path, alike)
        elif _is_nested(value) and isinstance(value[0], dict):
            yield from _listed((*path, key), [_Entry(*each) for each in zip(entry.inner(key), value, strict=True)])
        elif _is_nested(value):
            rows = [[str(number), _cell(each)] for number, each in enumerate(value, 1)]
            yield TextTable(_title((*path, key)), ["", entry.unit(key)], rows)


def _side_by_side(path: tuple[str, ...], alike: Mapping[str, _Entry]) -> Iterator[TextTable]:
    names = list(alike)
    for start in range(0, len(names), _MOST_ENTRIES_ACROSS):
        own = {name: alike[name] for name in names[start : start + _MOST_ENTRIES_ACROSS]}
        if rows := _rows(list(own.values())):
            yield TextTable(_title(path or ("members",)), ["", *(printable(words(each)) for each in own), ""], rows)
    for name, entry in alike.items():
        yield from _within((*path, name), entry)


def _listed(path: tuple[str, ...], entries: Sequence[_Entry]) -> Iterator[TextTable]:
    """A row for each entry, unless they have too many keys for that, or lists of their own."""
    cells = [dict(_flat(each)) for each in entries]
    headings = list(dict.fromkeys(heading for each in cells for heading in each))
    if len(headings) > _MOST_KEYS_ACROSS or any(_is_nested(v) for each in entries for v in each.values.values()):
        yield from _side_by_side(path, {str(number): each for number, each in enumerate(entries, 1)})
        return
    rows = [[str(number), *(each.get(heading, "") for heading in headings)] for number, each in enumerate(cells, 1)]
    yield TextTable(_title(path), ["", *headings], rows)


def _flat(entry: _Entry) -> Iterator[tuple[str, str]]:
    """Each heading with its cell."""
    for key, value in entry.values.items():
        if isinstance(value, dict):
            yield from ((f"{words(key)}:\n{name}", cell) for name, cell in _flat(_Entry(entry.inner(key), value)))
        else:
            yield f"{words(key)}\n{entry.unit(key)}".strip(), _cell(value)


def _rows(entries: Sequence[_Entry]) -> list[list[str]]:
    units = {key: each.unit(key) for each in entries for key, value in each.values.items() if _is_plain(value)}
    return [[words(key), *(_cell(each.values.get(key, "")) for each in entries), unit] for key, unit in units.items()]


def _is_nested(value: object) -> bool:
    return isinstance(value, list) and any(isinstance(each, dict | list) for each in value)


def _is_plain(value: object) -> bool:
    return not isinstance(value, dict) and not _is_nested(value)


def _kind(model: object) -> type:
    """A wheel is a member as a pinion is."""
    return next(each for each in model.__class__.__mro__ if each.__name__ not in ("Pinion", "Wheel"))


def _title(path: Sequence[str]) -> str:
    first, *rest = (printable(words(each)) for each in path)
    first = first.replace("ease off", "ease-off").capitalize()
    return f"{first}: {', '.join(rest)}" if rest else first


def _cell(value: object) -> str:
    if isinstance(value, list):
        return ", ".join(map(_cell, value)) or "none"
    if isinstance(value, bool):
        return "yes" if value else "no"
    return f"{value:.10g}" if isinstance(value, float) else printable(str(value))


@cache
def _unit(model: type[BaseModel], key: str) -> str:
    field = next(each for name, each in model.model_fields.items() if key in (name, each.alias))
    stated = next(_stated_units([field.annotation, *field.metadata]), "")
    listed = next(filter(None, (label_of(each, key) for each in model.__mro__)), {})
    return ", ".join(filter(None, [*listed.get("columns", ()), listed.get("unit", stated)]))


def _stated_units(parts: Sequence[object]) -> Iterator[str]:
    for each in parts:
        yield from [each.unit] if isinstance(each, InUnit) else _stated_units(get_args(each))
