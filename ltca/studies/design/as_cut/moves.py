"""Combined changes of the machine settings, each of which changes the ease-off in a way of its own.

Single settings have nearly the same effects, and a useful change is mostly the small difference of several.
A trust region around the settings themselves would allow next to none of it.
"""

from dataclasses import dataclass

import numpy as np

from ltca.case.models import SIDES, Case
from ltca.geometry.recut import recut
from ltca.geometry.settings.space import SettingsSpace
from ltca.geometry.teeth import cut_teeth
from ltca.studies.design.as_cut.margins import margins_of
from ltca.studies.pair.prepare import flank_pair
from ltca.studies.pair.tca import tile_topography
from ltca.support.arrays import Floats

_TILES = 16, 12
# In the settings' own scales: the difference for a rate, and the most that one move changes them by.
_DIFFERENCE, _LONGEST = 0.1, 20.0
# A move changes the ease-off by this share of the teeth's deflection, in the root mean square.
_SIZE = 0.3
# µm of ease-off that one module of a margin, such as the backlash's, counts as.
_MARGIN_WEIGHT = 150.0
# A move that reaches less than this share of its size is left out.
_WEAKEST = 0.08
# In scales per µm of deflection: the move of a setting that changes by itself.
_ALONE = 0.04
_FARTHEST = 50.0


@dataclass(frozen=True)
class Moves:
    """A point holds the amount of each move."""

    settings: SettingsSpace
    origin: Floats  # (settings,)
    basis: Floats  # (settings, moves)

    @property
    def scale(self) -> Floats:
        return np.ones(self.basis.shape[1])

    @property
    def highest(self) -> Floats:
        return _FARTHEST * self.scale

    @property
    def lowest(self) -> Floats:
        return -self.highest

    def allowed(self, point: Floats) -> Floats:
        return np.asarray(np.clip(point.round(4), self.lowest, self.highest) + 0.0)

    def wanted_at(self, point: Floats) -> Floats:
        return np.asarray((self.origin + self.basis @ point).round(9))

    def settings_at(self, point: Floats) -> Floats:
        return np.asarray(np.clip(self.wanted_at(point), self.settings.lowest, self.settings.highest))

    def beyond_limits(self, point: Floats) -> Floats:
        """Above 0 for a setting that would pass a limit of the machine."""
        wanted, space = self.wanted_at(point), self.settings
        beyond = np.append(wanted - space.highest, space.lowest - wanted) / np.tile(_LONGEST * space.scale, 2)
        return np.asarray(beyond[np.tile(space.highest > space.lowest, 2)])


def with_settings(case: Case, space: SettingsSpace, values: Floats) -> Case:
    return case.model_copy(update={"machine": space.machines(values, within_limits=False)})


def moves_around(case: Case, space: SettingsSpace, origin: Floats, deflection: float) -> Moves:
    """For teeth that yield by `deflection` µm."""
    here = cut_teeth(with_settings(case, space, origin))

    def effects(values: Floats) -> tuple[list[Floats], Floats]:
        own = with_settings(case, space, values)
        cut = recut(own, here)
        maps = [tile_topography(flank_pair(own, cut, side), *_TILES).ease_off.ravel() for side in SIDES]
        return maps, margins_of(own, cut)

    (maps, margins), rates = effects(origin), []
    # A protuberance's height and bend act as a product, so no change of one makes up for the other's for long.
    is_free, is_alone = space.highest > space.lowest, np.array(["protuberance" in name for name in space.names])
    free = np.flatnonzero(is_free & ~is_alone)
    for index in free:
        step = _DIFFERENCE * (1 if space.highest[index] - origin[index] >= origin[index] - space.lowest[index] else -1)
        other, other_margins = effects(origin + step * space.scale * (np.arange(len(origin)) == index))
        # A turn of the pinion changes no contact.
        changes = [np.nan_to_num(b - a - np.nanmean(b - a)) / np.sqrt(a.size) for a, b in zip(maps, other, strict=True)]
        rates.append(
            np.concatenate([*changes, _MARGIN_WEIGHT * (other_margins - margins) / np.sqrt(len(margins))]) / step
        )
    _, gains, directions = np.linalg.svd(np.transpose(rates), full_matrices=False)
    lengths = 1 / np.hypot(gains / (_SIZE * deflection), 1 / _LONGEST)
    kept = lengths * gains > _WEAKEST * _SIZE * deflection
    basis = np.zeros((len(origin), int(kept.sum())))
    # Signed and rounded, so that the search takes the same way whatever machine computed them.
    signs = np.sign(directions[np.arange(len(gains)), np.abs(directions).argmax(axis=1)])
    basis[free] = space.scale[free, None] * (directions.T * signs * lengths).round(4)[:, kept]
    alone = np.diag(space.scale * _ALONE * deflection)[:, is_free & is_alone]
    return Moves(space, origin, np.column_stack([basis, alone]))
