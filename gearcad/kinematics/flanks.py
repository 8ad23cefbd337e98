"""How far a part can turn before a flank reaches a point."""

import numpy as np

from gearcad.geometry.arcpath import radial_extreme
from gearcad.geometry.arrays import TAU, Floats, Indices, Points, cells, distinct, ragged_range
from gearcad.kinematics.chain import Chain
from gearcad.model.parts import Part

LEVEL = 1e-9
"""A piece whose radius changes by less than this is concentric, and can push nothing."""

BLUNT = 0.5
"""A tip whose radius is this share of the tooth's height or more cannot dig into a fillet."""


class Flanks:
    """An external part's outline, cut into runs along which the radius only rises or only falls.

    On such a run the bearing is a function of the radius, in closed form on each arc. Falling
    runs lead when the part turns counterclockwise (side 0), rising ones clockwise (side 1).
    If the teeth are `edged`, the free turn can be least at the very end of a run.
    """

    def __init__(self, part: Part, touch: float) -> None:
        chain = Chain.of(part.outline)
        self._period = TAU / chain.repeats
        self._sectors = max(part.teeth // chain.repeats, 1)
        self._pitch = TAU / part.teeth
        self._overrun = touch / part.outline.max_radius
        height = part.outline.max_radius - part.outline.min_radius
        self.edged = bool((chain.turn * BLUNT * height > chain.length).any())
        peak = radial_extreme(chain.start, chain.tangent, chain.length, chain.turn)
        cuts = np.column_stack([np.zeros(len(chain)), peak, np.ones(len(chain))])
        piece = np.repeat(np.arange(len(chain)), 2)
        start, heading = chain.at(piece, cuts[:, :2].ravel())
        end = chain.at(piece, cuts[:, 1:].ravel())[0]
        steep = np.abs(np.abs(end) - np.abs(start)) > LEVEL
        piece, start, heading, end = piece[steep], start[steep], heading[steep], end[steep]
        rising = np.abs(end) > np.abs(start)
        fresh = (rising[1:] != rising[:-1]) | (np.diff(chain.strand[piece]) != 0)
        run = np.cumsum(np.append(False, fresh))[: len(piece)]
        inner, outer = np.sort(np.abs([start, end]), axis=0)
        firsts = np.flatnonzero(np.diff(run, prepend=-1))
        self._inner = np.append(np.minimum.reduceat(inner, firsts), np.inf)
        self._outer = np.append(np.maximum.reduceat(outer, firsts), 0)
        self._span = 2 * part.outline.max_radius
        order = np.argsort(run * self._span + inner)
        self._keys = (run * self._span + inner)[order]
        # Of each arc: where the axis is as seen along its tangent, its curvature and its heading.
        axis = -start / np.exp(1j * heading)
        self._arcs = np.array([axis.real, axis.imag, chain.curvature[piece], heading])[:, order]
        self._table = self._tabulate(run, rising, np.angle(start), np.angle(end))

    def free_turn(self, points: Points, side: Indices) -> Floats:
        """Radians until each row of points is touched, turning to that row's side; may be inf."""
        radius, bearing = np.abs(points).ravel(), np.angle(points).ravel()
        cell = side.repeat(points.shape[1])
        if self._sectors > 1:
            cell += 2 * self._sector(bearing)
        runs = self._table.take(cell, axis=1)
        within = (self._inner[runs] <= radius) & (radius <= self._outer[runs])
        hit = cells(within)[1]
        sense = 1.0 - 2 * (cell[hit] & 1)
        ahead = (bearing[hit] - self._bearing(runs[within], radius[hit], sense)) * sense
        ahead -= self._period * np.floor((ahead + self._overrun) / self._period)
        turns = np.full(len(radius), np.inf)
        np.minimum.at(turns, hit, ahead)
        return np.where(turns < self._pitch, turns, np.inf).reshape(points.shape)

    def _bearing(self, run: Indices, radius: Floats, sense: Floats) -> Floats:
        """Where a circle about the axis cuts a run: a quadratic in the arc's rational parameter."""
        piece = self._keys.searchsorted(run * self._span + radius, "right") - 1
        x, y, curvature, heading = self._arcs.take(piece, axis=1)
        excess = x * x + y * y - radius * radius
        square = 1 - curvature * y + excess * curvature * curvature / 4
        divisor = x + sense * (np.sqrt(np.maximum(x * x - square * excess, 0)) + 1e-12)
        u = excess / divisor
        # The point is at u / (1 - 1j * lean), and its way from the axis is scaled by the norm.
        lean = curvature * u / 2
        norm = 1 + lean * lean
        bearing: Floats = heading + np.arctan2(u * lean - y * norm, u - x * norm)
        return bearing

    def _sector(self, bearing: Floats) -> Indices:
        sector: Indices = np.floor(bearing / self._period * self._sectors).astype(int)
        return sector % self._sectors

    def _tabulate(self, run: Indices, side: Indices, start: Floats, end: Floats) -> Indices:
        """A column for each sector and side: the runs that can reach it within a pitch, then -1."""
        width = self._period / self._sectors
        sweep = (end - start + np.pi) % TAU - np.pi
        low = start + sweep.clip(None, 0) - np.where(side, self._pitch, self._overrun)
        count = np.ceil((np.abs(sweep) + self._pitch + self._overrun) / width).astype(int) + 1
        piece, rank = ragged_range(np.minimum(count, self._sectors))
        cell = side[piece] + 2 * ((self._sector(low[piece]) + rank) % self._sectors)
        cell, member = np.divmod(distinct(cell * len(self._inner) + run[piece]), len(self._inner))
        sizes = np.bincount(cell, minlength=2 * self._sectors)
        table = np.full((max(sizes.max(), 1), 2 * self._sectors), -1)
        table[ragged_range(sizes)[1], cell] = member
        return table
