"""Whether cuts go all the way round a contour, wherever their tool fits."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from gearcad.geometry.arrays import Floats, Mask, Points
from gearcad.kinematics.distance import DistanceField
from gearcad.machining.offsets import Offset
from gearcad.model.layers import Contour
from gearcad.programs.arcs import Arcs

FEWEST_SPOTS, MOST_SPOTS = 16, 20_000
"""On one tooth, and on a whole contour. Between these they are half the tool's radius apart."""


@dataclass(frozen=True)
class Tabs:
    """A cut may pass `count` tabs, each for a `span` of its way. A mill still cuts to `top`."""

    count: int = 0
    span: float = 0.0
    top: float = 0.0


@dataclass(frozen=True)
class Wall:
    """The `spots` at which a tool touches a contour on its way round, and the `steps` to each.

    A step is the shorter of the tool's own and that along the contour, since a tab's span may be
    measured on either.
    """

    spots: Points
    steps: Floats

    @classmethod
    def of(cls, contour: Contour, radius: float) -> Wall:
        """The way is the one by which the check finds what a tool leaves in corners."""
        offset = Offset.of(contour, radius)
        path = offset.period
        length = float(path.stations[-1])
        count = max(min(math.ceil(2 * length / radius), MOST_SPOTS // offset.repeats), FEWEST_SPOTS)
        centers = path.at((np.arange(count) + 0.5) * length / count)
        distance, normal = DistanceField.of(contour.outline).nearest(centers)
        turns = offset.step ** np.arange(offset.repeats)
        spots = np.outer(turns, centers - distance * normal).ravel()
        return cls(spots, np.minimum(np.abs(spots - np.roll(spots, 1)), length / count))

    def missed(self, cuts: Arcs, reach: float) -> Mask:
        """The spots that no cut comes so near to."""
        spot, cut = Arcs(self.spots, self.spots, np.zeros(len(self.spots))).near(cuts, reach)
        missed = np.ones(len(self.spots), bool)
        missed[spot[cuts[cut].distance(self.spots[spot]) <= reach]] = False
        return missed

    def beyond(self, missed: Mask, tabs: Tabs) -> complex | None:
        """A spot in the longest stretch that is missed, if the tabs cannot account for them all."""
        if not missed.any():
            return None
        stations, around = np.cumsum(self.steps)[missed], float(self.steps.sum())
        first = int(np.diff(stations, prepend=stations[-1] - around).argmax())
        stations = np.append(stations[first:], stations[:first] + around)
        covered = 0
        for _ in range(tabs.count):
            end = stations[covered] + tabs.span + self.steps.max()
            if (covered := int(np.searchsorted(stations, end, "right"))) == len(stations):
                return None
        stretches = np.cumsum(~missed)[missed]
        longest = self.spots[missed][stretches == np.bincount(stretches).argmax()]
        return complex(longest[len(longest) // 2])
