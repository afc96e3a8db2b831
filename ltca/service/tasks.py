"""Does a job with the functions of the command line, and writes its files."""

import json
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import lru_cache
from pathlib import Path
from typing import Any

import tomli_w

import ltca
from ltca.case.models import Case
from ltca.case.rating import RatingSettings
from ltca.case.reading import checked
from ltca.case.spectrum import SpectrumSettings
from ltca.case.writing import case_text
from ltca.output import store, views
from ltca.output.figures.maps import ease_off_sheet, pressure_sheet, tca_sheets
from ltca.output.figures.settings import remaining_sheet
from ltca.output.figures.sheet import Sheet
from ltca.output.figures.surface_maps import run_sheets
from ltca.output.figures.variants import comparison_sheets
from ltca.output.views.optimization import as_comparison
from ltca.service.orders import Order
from ltca.service.page_view import page_view
from ltca.service.paths import remove_folder_from_texts
from ltca.studies.life.run import run_on
from ltca.studies.life.spectrum import runs_by_method, spectrum_for
from ltca.studies.pair.prepare import ElasticTeeth, blank_key, elastic_teeth
from ltca.support.confinement import confined_to, without_folder
from ltca.support.errors import at_place
from ltca.support.files import write_together
from ltca.support.progress import Progress
from ltca.support.summaries import Json
from ltca.support.text import listed_words

Shown = tuple[views.View, Mapping[str, Sheet]]


@dataclass(frozen=True)
class Task:
    order: Order
    folder: Path  # for the results
    progress: Progress
    scheduler: str | None = None

    @property
    def case(self) -> Case:
        assert self.order.case is not None
        return self.order.case

    def do(self) -> None:
        with confined_to(self.order.folder):
            view, sheets = _TASKS[self.order.kind](self)
        files = {"view.json": json.dumps(page_view(view, sheets)).encode(), "summary.json": view.json().encode()}
        write_together(self.folder, files)
        remove_folder_from_texts(self.order.folder, self.folder)


def _run(task: Task) -> Shown:
    with at_place(task.order.cases[0]):
        result = ltca.run(task.case, task.progress)
    task.progress("Writing the results")
    ltca.save_results(result, task.folder)
    return views.run_view(result), run_sheets(result)


def _rate(task: Task) -> Shown:
    with at_place(task.order.cases[0]):
        result = ltca.rate(task.case, progress=task.progress, **task.order.options)
    ltca.save_rating(result, task.folder)
    return views.rating_view(result), {}


def _geometry(task: Task) -> Shown:
    with at_place(task.order.cases[0]):
        if task.case.cylindrical is not None:
            return views.cylindrical_pair_view(task.case, ltca.cylindrical_pair(task.case)), {}
        sheet = ltca.dimension_sheet(task.case)
    ltca.save_dimension_sheet(sheet, task.folder)
    return views.geometry_view(sheet), {}


def _tca(task: Task) -> Shown:
    with at_place(task.order.cases[0]):
        result = ltca.tca(task.case, progress=task.progress)
    store.save_tca(result, task.folder)
    view = views.tca_view(result)
    return replace(view, verdict=view.verdict or "The contact without load"), tca_sheets(result)


def _size(task: Task) -> Shown:
    result = ltca.size(progress=task.progress, **task.order.options)
    write_together(task.folder, {"sized.toml": tomli_w.dumps(result.tables).encode()})
    return views.size_view(result), {}


def _tolerances(task: Task) -> Shown:
    with at_place(task.order.cases[0]):
        result = ltca.tolerances(task.case, task.progress, scheduler=task.scheduler)
    store.save_tolerances(result, task.folder)
    return views.tolerances_view(result), {}


def _export(task: Task) -> Shown:
    options = dict(task.order.options)
    name = Path(f"{options['member'] or 'pair'}.{options.pop('format')}")
    with at_place(task.order.cases[0]):
        warnings = ltca.export(task.case, task.folder / name, progress=task.progress, **options)
    return replace(views.written_view(name, warnings), verdict=f"{name} is written."), {}


def _import(task: Task) -> Shown:
    found, name = ltca.read_rexs(task.order.data[0], **task.order.options), Path("imported.toml")
    write_together(task.folder, {name.name: case_text(found.case).encode()})
    view = views.written_view(name, found.warnings, read=found.read, missing=found.missing, ignored=found.ignored)
    return replace(view, verdict=f"{found.case.name} is read."), {}


def _compare(task: Task) -> Shown:
    if task.order.sweep:
        found = ltca.sweep(task.case, *task.order.sweep, task.progress, scheduler=task.scheduler)
    else:
        found = ltca.compare(task.order.cases, task.progress, scheduler=task.scheduler)
    if not found.results and (error := found.variants[0].error):
        raise error
    task.progress("Writing the results")
    ltca.save_comparison(found, task.folder)
    return views.comparison_view(found), comparison_sheets(found)


def _optimize(task: Task) -> Shown:
    with at_place(task.order.cases[0]):
        result = ltca.optimize(task.case, task.folder, task.progress, scheduler=task.scheduler)
    ltca.save_optimization(result, task.folder)
    return views.optimization_view(result), comparison_sheets(as_comparison(result))


def _design(task: Task) -> Shown:
    if task.order.case is None:
        place: dict[str, Any] = {"folder": task.folder, "progress": task.progress, "scheduler": task.scheduler}
        result = ltca.design_for(**place, **task.order.options)
    else:
        with at_place(task.order.cases[0]):
            result = ltca.design(task.case, task.folder, task.progress, scheduler=task.scheduler)
    task.progress("Writing the results")
    ltca.save_design(result, task.folder)
    return views.design_view(result), run_sheets(result.scatter.nominal)


def _settings(task: Task) -> Shown:
    with at_place(task.order.cases[0]):
        result = ltca.settings(task.case, progress=task.progress, **task.order.options)
    ltca.save_settings(result, task.folder)
    return replace(views.settings_view(result), verdict="Machine settings"), {"remaining": remaining_sheet(result)}


def _spectrum(task: Task) -> Shown:
    task.progress("Counting")
    found, runs = spectrum_for(checked(SpectrumSettings, task.order.options), task.order.case), {}
    outlines = [replace(each, name=without_folder(each.name)) for each in found.outlines]
    found = replace(found, outlines=outlines, warnings=tuple(map(without_folder, found.warnings)))
    if task.order.case is not None:
        with at_place(task.order.cases[0]):
            runs = runs_by_method(task.case, found, task.progress)
    store.save_spectrum(found, runs, task.folder / "spectrum.csv", task.folder)
    view = views.spectrum_view(found, runs)
    return replace(view, verdict=view.verdict or f"{len(found.steps)} load steps."), {}


def _fit(task: Task) -> Shown:
    result = ltca.fit(task.order.data[0], task.order.case, task.progress, **task.order.options)
    store.save_woehler_diagram(result, task.folder / "woehler.png")
    view = replace(views.fit_view(result), verdict=f"Wöhler curve of {result.name}")
    try:
        store.save_material(result, "tested", task.folder / "material.toml")
    except ltca.InputError as error:
        return replace(view, notes=[f"There is no material block. {error}"]), {}
    return view, {}


def _rig(task: Task) -> Shown:
    result = ltca.rig(task.case, progress=task.progress, **task.order.options)
    ltca.save_rig(result, task.folder)
    return views.rig_view(result), {}


_TASKS: dict[str, Callable[[Task], Shown]] = {
    "run": _run,
    "rate": _rate,
    "compare": _compare,
    "optimize": _optimize,
    "design": _design,
    "spectrum": _spectrum,
    "fit": _fit,
    "rig": _rig,
    "geometry": _geometry,
    "settings": _settings,
    "tolerances": _tolerances,
    "size": _size,
    "tca": _tca,
    "export": _export,
    "import": _import,
}


@lru_cache(maxsize=2)
def _kept(key: str) -> list[ElasticTeeth]:
    return []


def preview(tables: dict[str, Any], progress: Progress) -> Json:
    """The loaded pattern of a case with one load step."""
    case = ltca.case_from_dict(tables)
    if not (kept := _kept(blank_key(case))):
        kept.append(elastic_teeth(case, progress))
    # Without an application factor, nothing is solved twice.
    result = run_on(case.model_copy(update={"rating": RatingSettings()}), shared=kept[0])
    contact = result.loads[0].contact
    sheets = {
        "pressure": pressure_sheet(result),
        "ease-off": ease_off_sheet(case.name, result.blank, [result.unloaded[contact.flank]]),
    }
    names = listed_words(contact.loaded_edges)
    edge = f"{contact.edge_pressure:.0f} MPa on an edge ({names})" if contact.edge_contact else "no edge contact"
    text = f"Peak {contact.peak_pressure:.0f} MPa, {edge}, transmission error {contact.transmission_error:.1f} µrad."
    return page_view(views.View(case.name, str, (), (), text), sheets)
