"""The exact signed distance from many points to a chain of arcs."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Any
from weakref import WeakKeyDictionary

import numpy as np
from numpy.typing import NDArray

from gearcad.geometry.arcpath import left_of_circle
from gearcad.geometry.arrays import TAU, Floats, Indices, Points, cells, cis, dot
from gearcad.geometry.outline import Outline
from gearcad.kinematics.chain import KINK, Chain

MOST_BRANCHES = 9
BATCH = 2048
"""Points looked up at once; this keeps the working arrays in the processor's cache."""

_fields: WeakKeyDictionary[Outline, DistanceField] = WeakKeyDictionary()


@dataclass(frozen=True)
class _Capsules:
    """Runs of pieces, each within `girth` of its chord, in columns that share a parent."""

    start: Points
    unturn: Points
    length: Floats
    girth: Floats

    def of(self, parents: Indices) -> _Capsules:
        return _Capsules(*(column.take(parents, axis=-1) for column in vars(self).values()))

    def from_chord(self, points: Points) -> Floats:
        local = (points - self.start) * self.unturn
        distance: Floats = np.abs(local - np.minimum(np.maximum(local.real, 0), self.length))
        return distance


class DistanceField:
    """Distance to an outline, positive on its right, which is its outside.

    A point is first turned into one period. A tree of capsules then leaves only the pieces that
    can be nearest, so the cost grows with the logarithm of their number.
    """

    def __init__(self, chain: Chain) -> None:
        self._pitch = TAU / chain.repeats
        bearings = np.unwrap(np.angle(chain.start))
        self._middle = float(bearings.min() + bearings.max()) / 2
        # A point's nearest copy of any piece lies within half a pitch of its own bearing.
        reach = min(math.ceil(np.ptp(bearings) / 2 / self._pitch + 0.5), chain.repeats // 2)
        turns = cis(self._pitch * np.arange(-reach, reach + 1))
        copy, piece = np.divmod(np.arange(len(turns) * len(chain)), len(chain))
        turn = turns[copy]
        self._start, self._end = chain.start[piece] * turn, chain.end[piece] * turn
        self._tangent = chain.tangent[piece] * turn
        self._end_tangent = (chain.tangent * cis(chain.turn))[piece] * turn
        self._curvature = chain.curvature[piece]
        self._corner = np.where(chain.length > 0, 0, np.sign(chain.turn))[piece]
        self._levels = self._grow_tree((chain.length * np.abs(chain.turn) / 7)[piece])

    @classmethod
    def of(cls, outline: Outline) -> DistanceField:
        if outline not in _fields:
            _fields[outline] = cls(Chain.of(outline))
        return _fields[outline]

    def distance(self, points: Points) -> Floats:
        return self._look_up(points.ravel())[0].reshape(points.shape)

    def nearest(self, points: Points) -> tuple[Floats, Points]:
        """Distances, and the outward unit normals at the nearest points of the outline."""
        flat = points.ravel()
        distance, piece, unfold = self._look_up(flat)
        spoke = flat / unfold - self._start[piece]
        across = self._curvature[piece] * spoke - 1j * self._tangent[piece]
        at_corner = (self._corner[piece] != 0) & (distance != 0)
        normal = cis(np.angle(np.where(at_corner, spoke * self._corner[piece], across))) * unfold
        return distance.reshape(points.shape), normal.reshape(points.shape)

    def _look_up(self, points: Points) -> tuple[Floats, Indices, Points]:
        unfold = cis(self._pitch * np.round((np.angle(points) - self._middle) / self._pitch))
        folded = points * unfold.conj()
        distance, piece = np.empty(len(points)), np.empty(len(points), int)
        for first in range(0, len(points), BATCH):
            batch = slice(first, first + BATCH)
            distance[batch], piece[batch] = self._descend(folded[batch])
        return distance, piece, unfold

    def _descend(self, points: Points) -> tuple[Floats, Indices]:
        everyone = np.arange(len(points))
        top, *lower = self._levels
        from_chord = top.from_chord(points)
        owner, node = cells((from_chord - top.girth <= (from_chord + top.girth).min(axis=0)).T)
        for level in lower:
            capsules = level.of(node)
            from_chord, girth = capsules.from_chord(points[owner]), capsules.girth
            farthest = (from_chord + girth).min(axis=0)
            at_most = np.minimum.reduceat(farthest, owner.searchsorted(everyone))
            row, column = cells((from_chord - girth <= at_most[owner]).T)
            owner, node = owner[row], node[row] * len(girth) + column
        signed, rank = self._to_pieces(points[owner], node)
        least = np.minimum.reduceat(rank, owner.searchsorted(everyone))
        winners = (rank == least[owner]).nonzero()[0]
        winners = winners[owner[winners].searchsorted(everyone)]
        return signed[winners], node[winners]

    def _to_pieces(self, points: Points, piece: Indices) -> tuple[Floats, Floats]:
        """Signed distances, and a rank that puts pieces which do not face the point last."""
        local = (points - self._start[piece]) * self._tangent[piece].conj()
        from_start, from_end = np.abs(local), points - self._end[piece]
        corner = self._corner[piece]
        signed = np.where(
            corner, corner * from_start, -left_of_circle(local, self._curvature[piece])
        )
        to_end = np.abs(from_end)
        faces = local.real >= -4 * KINK * from_start - 1e-9
        faces &= dot(from_end, self._end_tangent[piece]) <= 4 * KINK * to_end + 1e-9
        size = np.where(faces, np.abs(signed), np.minimum(from_start, to_end))
        return np.copysign(size, signed), np.where(faces, size, size + 1e-7)

    def _grow_tree(self, sag: Floats) -> list[_Capsules]:
        start, end, count = self._start, self._end, len(sag)
        jump = np.append(False, np.abs(start[1:] - end[:-1]) > 1e-7)
        depth = max(math.ceil(math.log(count, MOST_BRANCHES)), 1)
        branches, levels = math.ceil(count ** (1 / depth) + 1e-9), []
        for size in (branches**level for level in range(depth)):
            firsts, girth = np.arange(0, count, size), sag
            chord = end[np.minimum(firsts + size, count) - 1] - start[firsts]
            unturn, length = cis(-np.angle(chord)), np.abs(chord)
            if size > 1:
                run, rank = np.divmod(np.arange(count), size)
                tight = _Capsules(start[firsts], unturn, length, length).of(run)
                stray = tight.from_chord(np.array([start, end])).max(axis=0) + sag
                # A run that jumps between loops need not pass near the middle of its chord.
                broken = np.logical_or.reduceat(jump & (rank > 0), firsts)
                girth = np.maximum.reduceat(stray, firsts) + broken * length
            padding = np.ones(-len(firsts) % branches)
            rest = (_in_columns(x, padding, branches) for x in (unturn, length, girth + 1e-9))
            levels.append(_Capsules(_in_columns(start[firsts], 1e30 * padding, branches), *rest))
        return levels[::-1]


def _in_columns(values: NDArray[Any], padding: Floats, rows: int) -> NDArray[Any]:
    return np.concatenate([values, padding]).reshape(-1, rows).T.copy()
