"""The routes that the web page edits a case with."""

from pathlib import Path
from typing import Any

from fastapi import APIRouter, UploadFile

from ltca.case.examples import bevel_examples, example
from ltca.case.fields import Resolution
from ltca.case.models import Case
from ltca.case.reading import case_from_dict, load_case, named_files
from ltca.case.writing import case_text
from ltca.service.limits import Limits
from ltca.service.orders import check_case
from ltca.service.paths import without_paths
from ltca.service.runner import Runner
from ltca.service.schemas import labelled_schemas
from ltca.service.uploads import save_uploads
from ltca.support.confinement import confined_to
from ltca.support.errors import InputError
from ltca.support.files import scratch_folder

Tables = dict[str, Any]


def _as_given(case: Case) -> Tables:
    tables = case.model_dump(mode="json", exclude_unset=True, exclude_none=True)
    for table in named_files(tables):
        table["file"] = Path(table["file"]).name
    return tables


def case_routes(runner: Runner, limits: Limits) -> APIRouter:
    router = APIRouter(tags=["cases"])

    @router.get("/examples")
    def examples() -> list[str]:
        """The names of the shipped bevel and hypoid cases."""
        return bevel_examples()

    @router.get("/examples/{name}")
    def one_example(name: str) -> Tables:
        """A shipped case, as the tables of its file."""
        return _as_given(example(name))

    @router.get("/schemas")
    def schemas() -> dict[str, Tables]:
        """The JSON schemas of a case and of the jobs' options, with a `label` for each key and a `unit` for numbers."""
        return labelled_schemas()

    @router.post("/cases")
    def read_case(files: list[UploadFile]) -> Tables:
        """The tables of the first case file, over those that it extends."""
        with scratch_folder() as folder, confined_to(folder):
            names = save_uploads(files, folder, limits)
            return _as_given(load_case(folder / next((n for n in names if n.lower().endswith(".toml")), names[0])))

    @router.post("/cases/check")
    def check(tables: Tables) -> dict[str, str]:
        """Check a case's keys and blank, and return its file as `toml`. A refusal has a line per faulty key."""
        case = case_from_dict(tables)
        check_case(case, needs_loads=False)
        return {"toml": case_text(case)}

    @router.post("/cases/preview")
    def preview(tables: Tables) -> Tables:
        """The loaded pattern of the case's first load step, at `normal` resolution or coarser."""
        case = case_from_dict(tables)
        if any(named_files(case.model_dump())):
            raise InputError("A preview reads no files. Run a case with a spectrum or a measured grid as a job.")
        check_case(case, needs_loads=True)
        resolution: Resolution = (
            "coarse" if "coarse" in (case.solver.resolution, limits.finest_resolution) else "normal"
        )
        one = case.model_copy(update={"load": (case.load[0].model_copy(update={"hours": 1.0}),), "start_up": ()})
        answer = runner.preview(one.at_resolution(resolution).model_dump(mode="json"))
        if "error" in answer:
            raise InputError(without_paths(answer["error"]))
        return dict(answer["result"])

    return router
