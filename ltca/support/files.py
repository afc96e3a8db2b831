"""Where the cache lives, and how a file appears whole or not at all."""

import os
import uuid
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from platformdirs import user_cache_path


def cache_folder() -> Path:
    """LTCA_CACHE, or the user's cache folder."""
    return Path(os.environ.get("LTCA_CACHE") or user_cache_path("ltca", appauthor=False))


@contextmanager
def written_whole(path: Path) -> Iterator[Path]:
    """Yield a scratch name beside `path`, which replaces `path` once the block has succeeded."""
    scratch = path.with_name(f".{path.name}.{uuid.uuid4().hex}.part")
    try:
        yield scratch
        scratch.replace(path)
    finally:
        scratch.unlink(missing_ok=True)
