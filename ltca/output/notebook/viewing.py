"""The `View` of any result, with a sentence that sums it up."""

from collections.abc import Callable, Iterator
from dataclasses import fields, is_dataclass, replace
from functools import singledispatch
from typing import Any, get_type_hints

import numpy as np

from ltca.exchange.rexs.reading import Imported
from ltca.fatigue.life import Life
from ltca.geometry.blank import Blank
from ltca.geometry.cylindrical import CylindricalPair
from ltca.loads.spectrum import Spectrum
from ltca.output import views
from ltca.output.views.cylindrical import pair_tables
from ltca.output.views.run import lives_table
from ltca.output.views.verdicts import left_out, verdict
from ltca.output.views.view import TextTable, View
from ltca.studies.design.compare import Comparison, Variant
from ltca.studies.design.settings import SettingsResult
from ltca.studies.design.sizing.size import SizeResult
from ltca.studies.life.summary import life_summary
from ltca.studies.pair.geometry import DimensionSheet
from ltca.studies.pair.tca import TcaResult
from ltca.studies.rig.fit import FitResult
from ltca.support.cache import CacheUsage
from ltca.support.findings import Finding, as_findings
from ltca.support.summaries import as_json, summary
from ltca.support.text import figure, words


@singledispatch
def view_of(result: Any) -> View:
    """A part of a result has no view of its own, so it lists its attributes."""
    attributes = ", ".join(each.name for each in fields(result))
    return _listed(result, "", f"It has the attributes {attributes}.")


for _name in dir(views):
    # Every command's view that needs nothing but its result. Those below take the place of some.
    if _name not in ("View", "written_view", "cylindrical_pair_view"):
        _view = getattr(views, _name)
        view_of.register(next(iter(get_type_hints(_view).values())), _view)


def _listed(result: Any, name: str, sentence: str) -> View:
    table = TextTable("Attributes", ["name", "value"], list(_attributes(result)))
    return View(name, _json_of(result), [table], [], sentence)


def _json_of(result: Any) -> Callable[[], str]:
    return lambda: as_json(summary(**vars(result)))


def _attributes(result: Any, prefix: str = "") -> Iterator[list[str]]:
    for key, value in (result if isinstance(result, dict) else vars(result)).items():
        if (is_dataclass(value) or isinstance(value, dict)) and not prefix:
            yield from _attributes(value, f"{key}.")
        elif isinstance(value, np.ndarray):
            yield [f"{prefix}{key}", f"array of {' × '.join(map(str, value.shape))}"]
        else:
            text = f"{value:.6g}" if isinstance(value, float) else str(value)
            yield [f"{prefix}{key}", text if len(text) <= 80 else type(value).__name__]


def _blank_sentence(blank: Blank) -> str:
    return (
        f"{blank.pinion.teeth}/{blank.wheel.teeth} teeth, mean normal module {blank.mean_normal_module:.4g} mm, shaft "
        f"angle {blank.shaft_angle:g}°, offset {blank.offset:g} mm, and a wheel of "
        f"{blank.wheel.outer_pitch_diameter:.1f} mm outer pitch diameter."
    )


@view_of.register
def _(result: Blank) -> View:
    return _listed(result, "", _blank_sentence(result))


@view_of.register
def _(result: DimensionSheet) -> View:
    return replace(views.geometry_view(result), verdict=_blank_sentence(result.blank))


@view_of.register
def _(result: CylindricalPair) -> View:
    sentence = (
        f"{result.pinion.teeth}/{result.wheel.teeth} teeth, module {result.module:g} mm, centre distance "
        f"{result.centre_distance:.3f} mm, and a total contact ratio of {result.total_ratio:.2f}."
    )
    findings = as_findings("medium", "geometry", result.faults + result.warnings)
    return View("", _json_of(result), pair_tables(result), findings, sentence)


@view_of.register
def _(result: TcaResult) -> View:
    drive, coast = result.drive.transmission_error, result.coast.transmission_error
    sentence = f"Unloaded transmission error: {drive:.1f} µrad on the drive side, and {coast:.1f} on the coast side."
    return replace(views.tca_view(result), verdict=sentence)


@view_of.register
def _(result: Spectrum) -> View:
    sentence = f"Counted by {result.method}. Load steps: {len(result.steps)}"
    sentence += f", over {figure(result.hours)} h." if result.hours else "."
    return replace(views.spectrum_view(result, {}), verdict=sentence)


@view_of.register
def _(result: FitResult) -> View:
    found = {key: getattr(result.fit, key) for key in ("slope", "knee_cycles", "endurance_limit")}
    listed = ", ".join(f"{words(key)} {'not found' if each is None else figure(each)}" for key, each in found.items())
    sentence = f"The median curve of {len(result.cycles)} tests, in {result.unit or 'the given unit'}: {listed}."
    return replace(views.fit_view(result), verdict=sentence)


@view_of.register
def _(result: SettingsResult) -> View:
    view, miss = views.settings_view(result), max(each.largest() for each in result.sides.values())
    sentence = f"The settings miss the ease-off by up to {miss:.1f} µm on the loaded part of the flanks."
    return replace(view, verdict=" ".join([sentence, *view.notes]), notes=())


@view_of.register
def _(result: SizeResult) -> View:
    view = views.size_view(result)
    return replace(view, verdict=f"Module {result.module:g} mm. {view.verdict}")


@view_of.register
def _(result: Comparison) -> View:
    if result.results:
        return views.comparison_view(result)
    errors = [Finding("high", "no_result", str(each.error)) for each in result.variants]
    return View("", _json_of(result), [], errors, "No variant has a result.")


@view_of.register
def _(result: Variant) -> View:
    if result.life is None:
        return View(result.name, lambda: as_json(result.summary), [], [], f"No result. {result.error}")
    findings = [Finding(**each) for each in result.summary["findings"]]
    return (
        view_of(result.result) if result.result else replace(view_of(result.life), name=result.name, findings=findings)
    )


@view_of.register
def _(result: Life) -> View:
    parts, table = summary(**life_summary(result)), replace(lives_table({"": result}), title="Damage and life")
    return View(
        "", lambda: as_json(parts), [table], [], verdict(result), result.verdict, result.reasons, [left_out(result)]
    )


@view_of.register
def _(result: Imported) -> View:
    lists = {"missing": result.missing, "ignored": result.ignored, "read": result.read}
    tables = [
        TextTable(key.capitalize(), ["name"], [[line] for line in lines]) for key, lines in lists.items() if lines
    ]
    sentence = f"Its `case` was read from REXS. Entries under `missing`: {len(result.missing)}."
    findings = as_findings("medium", "exchange", result.warnings)
    return View(result.case.name, lambda: as_json(summary(**lists)), tables, findings, sentence)


@view_of.register
def _(result: CacheUsage) -> View:
    sentence = f"It holds {sum(result.megabytes.values()):,.0f} MB, and may grow to {result.limit_megabytes:,.0f} MB."
    parts = summary(**vars(result) | {"folder": str(result.folder)})
    return replace(_listed(result, str(result.folder), sentence), json=lambda: as_json(parts))
