"""The routes that submit, follow and fetch jobs."""

import json
from collections.abc import Sequence
from typing import Annotated, Any

from fastapi import APIRouter, File, Form, Query, UploadFile
from fastapi.responses import FileResponse

from ltca.service.limits import Limits, RefusalError
from ltca.service.orders import check_order, order_of
from ltca.service.runner import Runner
from ltca.service.store import Job, Kind, Store, now
from ltca.service.uploads import save_uploads
from ltca.support.errors import InputError
from ltca.support.nesting import check_depth
from ltca.support.text import printable

_SHOWN = {".html": "text/html", ".png": "image/png", ".json": "application/json"}


def _options(text: str) -> dict[str, Any]:
    try:
        if isinstance(options := json.loads(text), dict):
            check_depth(options)
            json.dumps(options, allow_nan=False, ensure_ascii=False).encode()
            return options
    except (ValueError, RecursionError):
        pass
    raise InputError('options: must be a JSON object, as in {"method": "B"}.')


def job_routes(store: Store, runner: Runner, limits: Limits) -> APIRouter:
    router = APIRouter(prefix="/jobs", tags=["jobs"])

    @router.post("", status_code=202)
    def submit(
        kind: Annotated[Kind, Form()],
        files: Annotated[Sequence[UploadFile], File(description="The case first, and the files that it names.")] = (),
        options: Annotated[str, Form(description="A JSON object of the command's options.", max_length=20_000)] = "{}",
        name: Annotated[str, Form(max_length=200)] = "",
        seconds: Annotated[float | None, Form(gt=0, description="Stop the job after this time.")] = None,
    ) -> Job:
        """Submit a job. Once it is accepted, it outlasts a restart of the service."""
        if not (seconds or 0) <= limits.job_seconds:
            raise InputError(f"seconds: this service gives a job {limits.job_seconds:g} s at most. Ask for less.")
        store.check_room(limits.queue_length)
        with store.upload() as identity:
            folder, chosen = store.inputs(identity), _options(options)
            names = save_uploads(files, folder, limits)
            order = order_of(kind, folder, names, chosen)
            check_order(order, limits)
            title = name or (order.case.name if order.case and not order.data else ", ".join(names) or kind)
            job = Job(
                id=identity,
                kind=kind,
                name=printable(title, 200),
                inputs=names,
                options=chosen,
                seconds=seconds or limits.job_seconds,
                created=now(),
            )
            store.add(job, limits.queue_length)
        runner.wake()
        return job

    @router.get("")
    def jobs(
        limit: Annotated[int, Query(ge=1, le=1000)] = 200, offset: Annotated[int, Query(ge=0, le=10**9)] = 0
    ) -> list[Job]:
        """List the jobs, the newest first."""
        return store.newest(limit, offset)

    @router.get("/{id}")
    def job(id: str) -> Job:
        """A job's status and progress; its files once it is done, or its cause once it has failed."""
        return store.get(id)

    @router.post("/{id}/cancel")
    def cancel(id: str) -> Job:
        """Stop a queued or running job. One that has ended stays as it is."""
        runner.cancel(id)
        return store.get(id)

    @router.delete("/{id}", status_code=204)
    def delete(id: str) -> None:
        """Stop a job, and remove it with its files."""
        runner.cancel(id)
        store.delete(id)

    @router.get("/{id}/files/{name}", response_class=FileResponse)
    def file(id: str, name: str) -> FileResponse:
        """One of a finished job's `outputs`."""
        found = store.get(id)
        if found.status != "done":
            raise RefusalError(
                422 if found.error else 409, found.error or f"The job is {found.status}, and has no results."
            )
        if name not in found.outputs or not (path := store.outputs(id) / name).is_file():
            raise RefusalError(404, f"The job has no such file. It has {', '.join(found.outputs)}.")
        if path.suffix in _SHOWN:
            return FileResponse(path, media_type=_SHOWN[path.suffix])
        return FileResponse(path, media_type="application/octet-stream", filename=name)

    @router.get("/{id}/inputs/{name}", response_class=FileResponse)
    def given_file(id: str, name: str) -> FileResponse:
        """One of a job's `inputs`, as it was sent."""
        found = store.get(id)
        if name not in found.inputs or not (path := store.inputs(id) / name).is_file():
            raise RefusalError(404, f"The job has no such input. It has {', '.join(found.inputs) or 'none'}.")
        return FileResponse(path, media_type="application/octet-stream", filename=name)

    @router.get("/{id}/summary", response_class=FileResponse)
    def summary(id: str) -> FileResponse:
        """What the command prints with --json."""
        return file(id, "summary.json")

    @router.get("/{id}/report", response_class=FileResponse)
    def report(id: str) -> FileResponse:
        """The job's report.html, where its kind writes one."""
        return file(id, "report.html")

    @router.get("/{id}/results.h5", response_class=FileResponse)
    def results(id: str) -> FileResponse:
        """Every field of a run."""
        return file(id, "results.h5")

    return router
