"""A sheet of maps on one colour scale."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ltca.support.arrays import Floats


@dataclass(frozen=True)
class Panel:
    title: str
    values: Floats  # (columns, rows), NaN where the map is blank
    corners: Floats  # (columns + 1, rows + 1, 2), in mm from the toe and upward
    marks: Floats  # (points, 2), in the corners' coordinates
    borders: tuple[str, str]  # the names of the lower and the upper one
    outline: Floats  # (segments, 2 ends, 2), around the tiles where an edge bears
    note: str = ""  # names those edges
    upward: str = "height, mm"  # labels that axis


@dataclass(frozen=True)
class Sheet:
    title: str
    panels: Sequence[Panel]
    label: str
    lowest: float
    highest: float
    logarithmic: bool = False

    def shares(self, values: Floats) -> Floats:
        """Where values lie on the colour scale, from 0 to 1."""
        scale = (lambda value: np.log(np.maximum(value, 1e-300))) if self.logarithmic else np.asarray
        return np.asarray(
            np.clip((scale(values) - scale(self.lowest)) / (scale(self.highest) - scale(self.lowest)), 0, 1)
        )
