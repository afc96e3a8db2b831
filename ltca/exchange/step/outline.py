"""One pitch of a gear's surface, from slot middle to slot middle, with the tooth's middle at angle 0."""

from dataclasses import dataclass
from math import cos, radians

import numpy as np
from scipy.interpolate import PchipInterpolator, RectBivariateSpline
from scipy.ndimage import maximum_filter1d, uniform_filter1d

from ltca.case.models import SIDES, Side
from ltca.geometry.blank import MemberBlank
from ltca.geometry.flank import LOWEST, TIP_EDGE, Flank, angles_at
from ltca.geometry.profiles import section_distances
from ltca.geometry.teeth import Tooth
from ltca.support.arrays import Floats
from ltca.support.errors import InputError

# In modules. A solid needs some top land, also where the ease-off has taken all of it.
_LEAST_TOP_LAND = 0.02
_ROOT_SHARES = np.linspace(0, 1, 129)
Places = tuple[Floats, Floats]  # heights and angles


@dataclass(frozen=True)
class HalfTooth:
    """A flank with its half of the slot. Shares run from 0 to 1, up the tooth, and broadcast with the distances."""

    flank: Flank
    foot: PchipInterpolator  # heights over the cone distance
    tip: PchipInterpolator
    root_tables: tuple[RectBivariateSpline, ...]  # height and angle over cone distance and share
    lifted: float  # mm by which the foot lies above the fillet, at most

    def on_flank(self, distance: Floats, share: Floats) -> Places:
        height = self.foot(distance) + share * (self.tip(distance) - self.foot(distance))
        return height, angles_at(self.flank, distance, height)[0]

    def on_root(self, distance: Floats, share: Floats) -> Places:
        # Between the sections, the tables end a little beside the flank's foot.
        height, angle = (
            table.ev(distance, share) + share**4 * (foot - table.ev(distance, 1.0))
            for table, foot in zip(self.root_tables, self.on_flank(distance, np.zeros(1)), strict=True)
        )
        return height, angle

    def angle_at(self, distance: Floats, height: Floats) -> Floats:
        """Of the flank or the root, at a list of places. Below the root it is that of the slot's middle."""
        angle: Floats = angles_at(self.flank, distance, height)[0]
        is_low = height < self.foot(distance)
        distance, height, share = distance[is_low], height[is_low], np.full(is_low.sum(), 0.5)
        for step in 0.5 ** np.arange(2, 18):
            share += np.where(self.on_root(distance, share)[0] < height, step, -step)
        angle[is_low] = self.on_root(distance, share)[1]
        return angle


@dataclass(frozen=True)
class Outline:
    member: MemberBlank
    module: float
    halves: dict[Side, HalfTooth]  # the one toward falling angle comes first
    shortened: float  # mm by which the ease-off has made the tip shorter

    def on_top_land(self, distance: Floats, share: Floats) -> Places:
        (height, first), (_, last) = (half.on_flank(distance, np.ones(1)) for half in self.halves.values())
        return height + 0 * share, first + share * (last - first)


def outline_of(tooth: Tooth, module: float) -> Outline:
    member, sections = tooth.blank, section_distances(tooth.blank)
    sides = sorted(SIDES, key=lambda side: tooth.flanks[side].facing)
    flanks, fillets, lifts = {}, {}, {}
    for side in sides:
        flank, fillet = tooth.flanks[side], tooth.fillets[side]
        shift = flank.facing * tooth.half_angle
        flanks[side] = flank._replace(angle=flank.angle + shift)
        # Below its lowest height, a flank goes on along tangents that jump between sections. That counts as root.
        foot = fillet.height[:, 0]
        lifts[side] = uniform_filter1d(maximum_filter1d(np.maximum(flank.limits[:, LOWEST] - foot, 0), 5), 5)
        strip = np.linspace(foot + lifts[side], foot, 6, endpoint=False, axis=1)
        angles = np.hstack([angles_at(flank, sections[:, None], strip)[0], fillet.angle])
        fillets[side] = np.stack([np.hstack([strip, fillet.height]), angles + shift], axis=-1)
    foot = np.max([each[:, 0, 0] for each in fillets.values()], axis=0)
    tip = _tip(member, list(flanks.values()), foot, _LEAST_TOP_LAND * module)
    below_tooth = np.mean([each[:, -1] for each in fillets.values()], axis=0)
    halves = {}
    for side, flank in flanks.items():
        middles = below_tooth + np.array([0, flank.facing * np.pi / member.teeth])
        # Lengths count in the normal section, where the fillet is round.
        scales = member.radius(sections, middles[:, 0]) * cos(radians(member.spiral_angle))
        roots = np.array([_root(*each, flank.facing) for each in zip(fillets[side], middles, scales, strict=True)])
        tables = tuple(RectBivariateSpline(sections, _ROOT_SHARES, roots[..., k]) for k in range(2))
        lower, upper = (PchipInterpolator(sections, each) for each in (fillets[side][:, 0, 0], tip))
        halves[side] = HalfTooth(flank, lower, upper, tables, float(lifts[side].max()))
    return Outline(member, module, halves, float((tooth.flanks["drive"].limits[:, TIP_EDGE] - tip).max()))


def _tip(member: MemberBlank, flanks: list[Flank], foot: Floats, least: float) -> Floats:
    distances = section_distances(member)[:, None]
    heights = np.linspace(foot, flanks[0].limits[:, TIP_EDGE], 65, axis=1)
    across = sum(each.facing * angles_at(each, distances, heights)[0] for each in flanks)
    thickness = np.minimum.accumulate(across * member.radius(distances, heights), axis=1)
    if thickness[:, 4].min() < least:
        raise InputError("ease_off: cuts through the tooth, which then is no solid. Reduce it; the unit is µm.")
    return np.array([np.interp(-least, -each, height) for each, height in zip(thickness, heights, strict=True)])


def _root(fillet: Floats, middle: Floats, scale: float, facing: float) -> Floats:
    """Heights and angles at even steps from the slot's middle up to the foot, given a fillet from the foot down."""
    # Where the root land vanishes, the two fillets may overlap a little.
    fillet = fillet[facing * (middle[1] - fillet[:, 1]) > 0]
    points = np.vstack([middle, np.linspace(middle, fillet[-1], 4)[1:-1], fillet[::-1]])
    way = np.hypot(*(np.diff(points, axis=0, prepend=points[:1]) * [1, scale]).T).cumsum()
    is_apart = np.diff(way, append=np.inf) > 1e-6 * way[-1]
    return np.asarray(PchipInterpolator(way[is_apart] / way[-1], points[is_apart])(_ROOT_SHARES))
