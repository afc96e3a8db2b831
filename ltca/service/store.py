"""The job store: an SQLite table, and a folder of files for each job."""

import os
import shutil
import sqlite3
import threading
import uuid
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from datetime import UTC, datetime
from pathlib import Path
from typing import Any, Literal

from pydantic import BaseModel

from ltca.service.limits import RefusalError
from ltca.support.errors import InputError
from ltca.support.files import try_writing, writing_to

FORMAT = 1
Kind = Literal[
    "run",
    "rate",
    "compare",
    "optimize",
    "design",
    "spectrum",
    "fit",
    "rig",
    "geometry",
    "settings",
    "tolerances",
    "size",
    "tca",
    "export",
    "import",
]
Status = Literal["queued", "running", "done", "failed", "cancelled"]
DISK_FAULTS = (OSError, sqlite3.Error)
# A disk with less would fail one waiting job after another.
_BYTES_TO_START = 100_000
_WAITING = "Waiting for room on the server's disk"


class Job(BaseModel):
    id: str
    kind: Kind
    name: str
    inputs: list[str]
    options: dict[str, Any]
    seconds: float
    status: Status = "queued"
    progress: str = ""
    error: str | None = None
    outputs: list[str] = []
    created: str = ""
    started: str | None = None
    finished: str | None = None


def now() -> str:
    return datetime.now(UTC).isoformat(timespec="seconds")


def disk_fault(what: str, error: Exception) -> str:
    """It names no path."""
    return f"{what} cannot be stored ({getattr(error, 'strerror', None) or error}). Free some disk space on the server."


def _flush(folder: Path) -> None:
    """What the table vouches for must outlast a power cut."""
    for path in folder.iterdir():
        with path.open("rb+") as file:
            os.fsync(file.fileno())


class Store:
    """One service holds it at a time. Jobs that were running when the last one ended are queued again.

    A change that the disk does not take holds all the same, and is saved as soon as there is room.
    """

    def __init__(self, folder: Path) -> None:
        self._folder, self._lock = folder.resolve() / "jobs", threading.RLock()
        with writing_to(folder):
            self._folder.mkdir(parents=True, exist_ok=True)
        self._unsaved: dict[str, Job | None] = {}  # None for a deleted one
        self._stalled = False
        self._table = _opened(folder / "jobs.sqlite")
        for (identity,) in self._table.execute("SELECT id FROM jobs WHERE status = 'running'").fetchall():
            self.change(identity, ("running",), status="queued", progress="", started=None)
        # An upload that was never accepted, or a deletion that was cut short.
        for left in self._folder.glob("*/input"):
            if (left.parent / "unlisted").exists() and not self._rows("WHERE id = ?", left.parent.name):
                shutil.rmtree(left.parent, ignore_errors=True)

    def close(self) -> None:
        with self._lock:
            self._save()
            self._table.close()

    def inputs(self, identity: str) -> Path:
        return self._folder / identity / "input"

    def outputs(self, identity: str) -> Path:
        return self._folder / identity / "output"

    def _rows(self, clause: str, *values: object) -> list[Job]:
        with self._lock:
            rows = self._table.execute(f"SELECT id, job FROM jobs {clause}", values).fetchall()
            unsaved = dict(self._unsaved)
        return [job for identity, text in rows if (job := unsaved.get(identity, Job.model_validate_json(text)))]

    def _save(self) -> bool:
        """Whether the table now has every change."""
        with self._lock, suppress(sqlite3.Error):
            for identity, job in list(self._unsaved.items()):
                if job is None:
                    self._table.execute("DELETE FROM jobs WHERE id = ?", (identity,))
                else:
                    row = job.status, job.model_dump_json(), identity
                    self._table.execute("UPDATE jobs SET status = ?, job = ? WHERE id = ?", row)
                del self._unsaved[identity]
            return True
        return False

    def _shown(self, job: Job) -> Job:
        return job.model_copy(update={"progress": _WAITING}) if self._stalled and job.status == "queued" else job

    def get(self, identity: str) -> Job:
        if not (found := self._rows("WHERE id = ?", identity)):
            raise RefusalError(404, "There is no such job. It may have been deleted.")
        return self._shown(found[0])

    def newest(self, count: int, skip: int) -> list[Job]:
        return [self._shown(job) for job in self._rows("ORDER BY number DESC LIMIT ? OFFSET ?", count, skip)]

    def check_room(self, queue_length: int) -> None:
        with self._lock:
            if self._table.execute("SELECT count(*) FROM jobs WHERE status = 'queued'").fetchone()[0] >= queue_length:
                raise RefusalError(429, f"The queue is full, at {queue_length} jobs. Submit this one later.")

    @contextmanager
    def upload(self) -> Iterator[str]:
        """The id of a new input folder, which is removed again unless its job is added."""
        identity = uuid.uuid4().hex
        mark = self._folder / identity / "unlisted"
        try:
            self.inputs(identity).mkdir(parents=True)
            mark.touch()
            yield identity
        finally:
            if self._rows("WHERE id = ?", identity):
                mark.unlink(missing_ok=True)
            else:
                shutil.rmtree(mark.parent, ignore_errors=True)

    def add(self, job: Job, queue_length: int) -> None:
        _flush(self.inputs(job.id))
        with self._lock:
            self.check_room(queue_length)
            self._table.execute(
                "INSERT INTO jobs (id, status, job) VALUES (?, ?, ?)", (job.id, job.status, job.model_dump_json())
            )

    def change(self, identity: str, only_if: tuple[Status, ...], **fields: object) -> Job | None:
        with self._lock:
            found = self._rows("WHERE id = ?", identity)
            if not found or found[0].status not in only_if:
                return None
            job = self._unsaved[identity] = found[0].model_copy(update=fields)
            self._save()
            return job

    def take_next(self) -> Job | None:
        """None while no job waits, or the disk is full."""
        with self._lock:
            with suppress(*DISK_FAULTS):
                if self._save():
                    if found := self._rows("WHERE status = 'queued' ORDER BY number LIMIT 1"):
                        try_writing(self._folder, _BYTES_TO_START)
                    self._stalled = False
                    return self.change(found[0].id, ("queued",), status="running", started=now()) if found else None
            self._stalled = True
            return None

    def fail(self, identity: str, cause: str) -> None:
        with self._lock:
            if self.change(identity, ("running",), status="failed", progress="", error=cause, finished=now()):
                # Nobody can fetch them, and they may be what fills the disk.
                shutil.rmtree(self.outputs(identity), ignore_errors=True)

    def finish(self, identity: str) -> None:
        _flush(self.outputs(identity))
        names = sorted(path.name for path in self.outputs(identity).iterdir() if not path.name.startswith("."))
        self.change(identity, ("running",), status="done", progress="", outputs=names, finished=now())

    def delete(self, identity: str) -> None:
        with self._lock:
            folder = self._folder / self.get(identity).id
            # Deleting is how room is made, so it must need none.
            with suppress(OSError):
                (folder / "unlisted").touch()
            self._unsaved[identity] = None
            self._save()
        shutil.rmtree(folder, ignore_errors=True)
        self._save()


def _opened(path: Path) -> sqlite3.Connection:
    try:
        table = sqlite3.connect(path, timeout=2, isolation_level=None, check_same_thread=False)
        # The lock is held until this process ends, however it does.
        table.execute("PRAGMA locking_mode = EXCLUSIVE")
        table.execute("PRAGMA journal_mode = WAL")
        if (found := table.execute("PRAGMA user_version").fetchone()[0]) > FORMAT:
            table.close()
            raise InputError(f"{path}: is of format {found}, from a later release. Update ltca.")
        # A store that exists is only read, so that the service starts on a full disk too.
        if found < FORMAT:
            table.executescript(
                "CREATE TABLE IF NOT EXISTS jobs (number INTEGER PRIMARY KEY, id TEXT UNIQUE, status TEXT, job TEXT);"
                f"CREATE INDEX IF NOT EXISTS by_status ON jobs (status); PRAGMA user_version = {FORMAT};"
            )
    except sqlite3.Error as error:
        in_use = error.sqlite_errorcode == sqlite3.SQLITE_BUSY
        remedy = "Stop the other service that uses it" if in_use else "Check that its disk has room"
        raise InputError(f"{path}: cannot be opened ({error}). {remedy}, or choose another --data.") from None
    return table
