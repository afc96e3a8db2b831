"""Turns sheets into PNG, here or in a second process."""

import multiprocessing
import os
import signal
import threading
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ProcessPoolExecutor
from contextlib import ExitStack, contextmanager

import numpy as np

from ltca.output.sheet import Panel, Sheet

# It may return at once, and draw while its caller goes on.
Painter = Callable[[Iterable[Sheet]], Iterator[bytes]]


def _painted(sheet: Sheet) -> bytes:
    from ltca.output.drawing import png, sheet_figure

    return png(sheet_figure(sheet))


def paint_here(sheets: Iterable[Sheet]) -> Iterator[bytes]:
    return map(_painted, sheets)


def _get_ready() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=_end_with_parent, daemon=True).start()
    # The first picture also loads the fonts.
    _painted(
        Sheet("", [Panel("a", np.ones((1, 1)), np.indices((2, 2), float).T, np.zeros((1, 2)), ("a", "a"))], "a", 0, 1)
    )


def _end_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)


@contextmanager
def painter_process() -> Iterator[Painter]:
    """A painter that loads matplotlib on the second core, while the first loads numba and cuts the teeth."""
    with ExitStack() as stack:
        try:
            pool = stack.enter_context(ProcessPoolExecutor(1, multiprocessing.get_context("spawn")))
            pool.submit(_get_ready)
        except (OSError, NotImplementedError):
            # Some sandboxes allow no second process.
            yield paint_here
        else:
            yield lambda sheets: pool.map(_painted, sheets)
