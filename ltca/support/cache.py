"""The cache's folder: entries with a checksum, of which the least recently used go first.

Processes share it without a lock. An entry appears whole and is read in one go, so it may be removed at any time.
"""

import hashlib
import os
import re
import shutil
from collections.abc import Callable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from math import isfinite
from pathlib import Path
from typing import Literal, NamedTuple, TypeVar, get_args

from platformdirs import user_cache_path

from ltca.support.errors import InputError
from ltca.support.files import remove_abandoned, written_whole
from ltca.support.shown import Shown

Value = TypeVar("Value")
Warn = Callable[[str], None]
Kind = Literal["kernels", "teeth", "influence"]
KINDS: tuple[Kind, ...] = get_args(Kind)
DIGEST_BYTES = 32
_USUAL_MEGABYTES = 5000
# LTCA_CACHE may hold other files too. The short names and those with .h5 are of earlier releases.
_OURS = re.compile(r"[0-9a-f]{32}(\.h5)?|[0-9a-f]{16}")
_READ_AHEAD: dict[Path, Future[memoryview | None]] = {}


@dataclass(frozen=True)
class CacheUsage(Shown):
    folder: Path
    limit_megabytes: float
    megabytes: dict[Kind, float]
    entries: dict[Kind, int]


class _Entry(NamedTuple):
    last_used: float
    size: int
    path: Path


def cache_folder() -> Path:
    """LTCA_CACHE, or the user's cache folder."""
    return Path(os.environ.get("LTCA_CACHE") or user_cache_path("ltca", appauthor=False))


def folder_of(kind: Kind) -> Path:
    return Path((kind == "kernels" and os.environ.get("NUMBA_CACHE_DIR")) or cache_folder()) / kind


def cache_usage() -> CacheUsage:
    """Where the cache is, how large it may grow, and what it holds of each kind."""
    sizes = {kind: [entry.size for entry in _entries(kind)] for kind in KINDS}
    megabytes = {kind: sum(each) / 1e6 for kind, each in sizes.items()}
    return CacheUsage(cache_folder(), _limit_megabytes(), megabytes, {kind: len(sizes[kind]) for kind in KINDS})


def clear_cache() -> None:
    """Remove every entry. Runs that are under way go on."""
    for kind in KINDS:
        remove_abandoned(folder_of(kind))
    if faults := _trim(-1):
        raise InputError(f"{faults[0].filename}: cannot be removed ({faults[0].strerror}). Check who owns it.")


@contextmanager
def reading_ahead(kind: Kind, count: int) -> Iterator[None]:
    """Read and check the entries that were used last on another core, as they are likely to be asked for again."""
    pool = ThreadPoolExecutor(1)
    try:
        for entry in sorted(_entries(kind))[-count:]:
            _READ_AHEAD[entry.path] = pool.submit(_checked_content, entry.path)
        yield
    finally:
        _READ_AHEAD.clear()
        pool.shutdown(cancel_futures=True)


def read_entry(path: Path, unpack: Callable[[memoryview], Value]) -> Value | None:
    """None for an entry that is missing or damaged, or that today's libraries cannot unpack."""
    with suppress(Exception):
        ahead = _READ_AHEAD.pop(path, None)
        if (content := ahead.result() if ahead else _checked_content(path)) is not None:
            # Many file systems do not keep the time of reading.
            with suppress(OSError):
                os.utime(path)
            return unpack(content)
    # The guess was wrong, and what is computed now needs the memory.
    _READ_AHEAD.clear()
    return None


def _checked_content(path: Path) -> memoryview | None:
    """Pickles and machine code can crash or hang on a damaged byte."""
    import numpy as np

    with path.open("rb") as file:
        # numpy asks for large pages, which fill several times as fast.
        content = np.empty(os.fstat(file.fileno()).st_size, np.uint8).data
        file.readinto(content)
    return content if content[:DIGEST_BYTES] == _digest(path, content) else None


def write_entry(path: Path, content: memoryview, warn: Warn) -> None:
    """`content` starts with room for its checksum."""
    try:
        limit = 1e6 * _limit_megabytes()
    except InputError as error:
        limit = 1e6 * _USUAL_MEGABYTES
        warn(str(error))
    if len(content) <= limit:
        content[:DIGEST_BYTES] = _digest(path, content)
        try:
            path.parent.mkdir(parents=True, exist_ok=True)
            with written_whole(path) as scratch:
                scratch.write_bytes(content)
        except OSError as error:
            warn(f"The cache cannot be written ({error.strerror}). Set LTCA_CACHE to a folder that can.")
    _trim(limit)


def _digest(path: Path, content: memoryview) -> bytes:
    digest = hashlib.sha256(path.stem.encode())
    digest.update(content[DIGEST_BYTES:])
    return digest.digest()


def _limit_megabytes() -> float:
    text = os.environ.get("LTCA_CACHE_MEGABYTES") or _USUAL_MEGABYTES
    with suppress(ValueError):
        if isfinite(megabytes := float(text)) and megabytes >= 0:
            return megabytes
    raise InputError(f"LTCA_CACHE_MEGABYTES: {text!r:.40} is no size. Give a number without a unit, as in 2000.")


def _entries(kind: Kind) -> Iterator[_Entry]:
    with suppress(OSError):
        for path in folder_of(kind).iterdir():
            # Another process may remove it meanwhile.
            with suppress(OSError):
                if _OURS.fullmatch(path.name):
                    files = [each.stat() for each in (path.glob("*/*.nb[ci]*") if path.is_dir() else [path])]
                    if files:
                        yield _Entry(max(f.st_mtime for f in files), sum(f.st_size for f in files), path)


def _trim(most_bytes: float) -> list[OSError]:
    """Returns what kept entries from being removed."""
    entries, faults = sorted(entry for kind in KINDS for entry in _entries(kind)), []
    total = sum(entry.size for entry in entries)
    for _, size, path in entries:
        if total <= most_bytes:
            break
        try:
            with suppress(FileNotFoundError):
                shutil.rmtree(path) if path.is_dir() else path.unlink()
            total -= size
        except OSError as error:
            faults.append(error)
    return faults
