"""Rainflow counting by the four-point rule. With the residue as half cycles it gives the counts of ASTM E1049."""

from typing import NamedTuple

import numpy as np

from ltca.support.arrays import Floats
from ltca.support.kernels import kernel

# Short enough for both passes over a piece to stay in the processor's cache.
_PIECE = 1 << 16


class Cycles(NamedTuple):
    start: Floats
    end: Floats
    weight: float  # 1, or 0.5 for half cycles

    @property
    def range(self) -> Floats:
        return np.abs(self.end - self.start)

    @property
    def mean(self) -> Floats:
        return (self.end + self.start) / 2


class TurningPoints:
    """Finds a signal's peaks and valleys, chunk by chunk. A swing of no more than `gate` is none. NaN is skipped."""

    def __init__(self, gate: float = 0.0) -> None:
        self._gate = gate
        # The direction, and the extreme so far; before the first swing, the lowest and the highest value.
        self._state = np.array([0.0, np.inf, -np.inf])

    def feed(self, signal: Floats) -> Floats:
        out = np.empty(len(signal) + 1)
        return out[: _turning_points(np.ascontiguousarray(signal, dtype=float), self._gate, self._state, out)]

    def last(self) -> Floats:
        return self._state[1:2].copy() if self._state[0] else np.empty(0)


class RainflowCounter:
    """Gives the same cycles however the signal is cut into chunks."""

    def __init__(self, gate: float = 0.0) -> None:
        self._points, self._stack, self._depth = TurningPoints(gate), np.empty(_PIECE), 0

    def feed(self, signal: Floats) -> Cycles:
        """The cycles that this chunk closes."""
        closed, count = np.empty((2, (len(signal) + self._depth) // 2 + 1)), 0
        for first in range(0, len(signal), _PIECE):
            count = self._push(self._points.feed(signal[first : first + _PIECE]), closed, count)
        return Cycles(closed[0, :count], closed[1, :count], 1.0)

    def finish(self) -> tuple[Cycles, Floats]:
        """The cycles that the signal's end closes, and the residue."""
        closed = np.empty((2, self._depth // 2 + 1))
        count = self._push(self._points.last(), closed, 0)
        return Cycles(closed[0, :count], closed[1, :count], 1.0), self._stack[: self._depth].copy()

    def _push(self, points: Floats, closed: Floats, count: int) -> int:
        if self._depth + len(points) > len(self._stack):
            self._stack = np.resize(self._stack, 2 * (self._depth + len(points)))
        self._depth, count = _close_cycles(points, self._stack, self._depth, closed, count)
        return count


def residue_cycles(residue: Floats, repeated: bool) -> Cycles:
    """Half cycles; or the whole ones that close when the history is run again and again."""
    if not repeated:
        return Cycles(residue[:-1], residue[1:], 0.5)
    counter = RainflowCounter()
    parts = counter.feed(np.concatenate([residue, residue])), counter.finish()[0]
    return Cycles(np.concatenate([part.start for part in parts]), np.concatenate([part.end for part in parts]), 1.0)


@kernel
def _turning_points(signal: Floats, gate: float, state: Floats, out: Floats) -> int:
    direction, extreme, highest, count, first = state[0], state[1], state[2], 0, 0
    while direction == 0 and first < len(signal):
        value = signal[first]
        first += 1
        if value - extreme > gate or highest - value > gate:
            direction = 1.0 if value - extreme > gate else -1.0
            out[0], extreme, count = extreme if direction > 0 else highest, value, 1
        elif value == value:
            extreme, highest = min(extreme, value), max(highest, value)
    for i in range(first, len(signal)):
        # Written without branches, which noise would make the processor guess wrong half the time.
        onward = (signal[i] - extreme) * direction
        turns = onward < -gate
        out[count] = extreme
        count += turns
        extreme = signal[i] if turns | (onward > 0) else extreme
        direction = -direction if turns else direction
    state[0], state[1], state[2] = direction, extreme, highest
    return count


@kernel
def _close_cycles(points: Floats, stack: Floats, depth: int, closed: Floats, count: int) -> tuple[int, int]:
    for point in points:
        while depth >= 3:
            before, start, end = stack[depth - 3], stack[depth - 2], stack[depth - 1]
            # Values are compared, not ranges, so that rounding cannot decide a tie.
            if (min(start, end) < min(before, point)) | (max(start, end) > max(before, point)):
                break
            closed[0, count], closed[1, count] = start, end
            count += 1
            depth -= 2
        stack[depth] = point
        depth += 1
    return depth, count
