"""The least signed gap of a pair over its continuous motion, with no step in the angle.

At the instant when a point of one part is nearest to the other, it moves along its own tangent
as seen from there. That gives two instants for each point, and for each direction in a corner's
fan. The points at those instants are the envelope of all the part's positions, so the least gap
is the least signed distance from that envelope to the other part: a search along one curve.
"""

from __future__ import annotations

import math
from dataclasses import dataclass, replace

import numpy as np

from gearcad.geometry import precision
from gearcad.geometry.arrays import TAU, Floats, Mask, Points, ragged_range
from gearcad.kinematics.chain import Chain
from gearcad.kinematics.distance import DistanceField
from gearcad.kinematics.folding import folded, tooth_union
from gearcad.kinematics.instants import Instants, RelativeMotion
from gearcad.kinematics.search import dips, subdivide
from gearcad.model.pairs import Pair, Rotor
from gearcad.model.parts import Part

STEPS_A_TOOTH = 48
"""Wherever it could come nearest, the envelope is sampled at least this finely."""

MOST_SAMPLES = 200_000
"""Outlines that do not repeat are swept in batches of about this many samples."""

ROUND = 150
"""A round costs about as much as this many samples, so few intervals are cut more finely."""

LEAP = 1e-9
"""An envelope that is still long within this share of a piece has a break there."""


@dataclass(frozen=True)
class Approach:
    """The gap, the angle in radians, and the nearest (or deepest) points in the pair's frame."""

    gap: float
    angle: float
    points: tuple[complex, complex]


def least_gap(pair: Pair) -> Approach:
    """The closest approach."""
    short = folded(pair)
    closest = _closest(short)
    if short.cycle >= pair.cycle:
        return closest
    # Of all the times that the folded teeth stand so, one brings up the teeth that they came from.
    angles = closest.angle + short.cycle * np.arange(round(pair.cycle / short.cycle))
    misses = sum(
        np.abs(clearance_to(rotor.part, rotor.from_world(np.array(point), angles)))
        for rotor, point in zip(pair.rotors, closest.points, strict=True)
    )
    return replace(closest, angle=float(angles[np.argmin(misses)]))


def _closest(pair: Pair) -> Approach:
    """Each part is swept past the other, since an overlap has two depths."""
    envelopes = _Envelope(*pair.rotors), _Envelope(*pair.rotors[::-1])
    gap, where = envelopes[0].closest(math.inf)
    other = envelopes[1].closest(gap)
    if other[0] < gap - precision.SEARCH:
        angle, theirs, ours = envelopes[1].place(other[1])
        return Approach(other[0], pair.in_cycle(angle), (ours, theirs))
    angle, ours, theirs = envelopes[0].place(where)
    return Approach(gap, pair.in_cycle(angle), (ours, theirs))


def tightest_mounting(pair: Pair) -> Pair:
    """A pinion can be put on a rack with any tooth. This turns it to the one with the least gap."""
    if pair.first.outline.repeats == pair.first.teeth:
        return pair
    (pinion, rack), union = pair.rotors, tooth_union(pair.first)
    turns = TAU * np.arange(pair.first.teeth) / pair.first.teeth
    mountings = [replace(pair, phases=(pinion.phase + turn, rack.phase)) for turn in turns.tolist()]
    if union.outline is pair.first.outline:
        return min(mountings, key=lambda mounted: least_gap(mounted).gap)
    closest = _closest(replace(pair, first=union, phases=(pinion.phase, rack.phase)))
    points = pinion.from_world(np.array(closest.points[0]), closest.angle + turns)
    return mountings[int(np.abs(clearance_to(pair.first, points)).argmin())]


def envelope_points(pair: Pair, side: int) -> tuple[Points, Points, Floats]:
    """Dense points of the first part (side 0) or the second, in order along its envelope.

    Each comes with its normal, both in the pair's frame, and the angle at which it is nearest to
    the other part. The nearest of all is among them.
    """
    rotors = pair.rotors
    return _Envelope(rotors[side], rotors[1 - side]).points()


def clearance_to(part: Part, points: Points) -> Floats:
    """The distance from points in a part's frame to its teeth, negative in its material."""
    distance = DistanceField.of(part.outline).distance(points)
    return -distance if part.internal else distance


@dataclass(frozen=True)
class _Samples:
    """Places on an envelope, in the order of its `parameter`.

    `point` is on the mover, in its own frame. `gap` and `speed` are against the mate, at the pair's
    `angle`. A gap of NaN parts two branches of the envelope.
    """

    parameter: Floats
    point: Points
    angle: Floats
    gap: Floats
    speed: Floats

    def merged(self, more: _Samples) -> _Samples:
        columns = zip(vars(self).values(), vars(more).values(), strict=True)
        joined = [np.concatenate(both) for both in columns]
        order = np.unique(joined[0], return_index=True)[1]
        return _Samples(*(column[order] for column in joined))

    @property
    def least(self) -> tuple[float, float]:
        """The least gap and its parameter."""
        index = (self.gap == np.fmin.reduce(self.gap)).argmax()
        return float(self.gap[index]), float(self.parameter[index])


class _Envelope:
    """The mover's envelope. Its parameter counts pieces, in a lap for each instant and way."""

    def __init__(self, mover: Rotor, mate: Rotor) -> None:
        self.mover, self.mate = mover, mate
        self.motion = RelativeMotion(mover, mate)
        self.ways, self.branches = self.motion.ways, np.array(self.motion.branches)
        self.laps = len(self.ways) * len(self.branches)
        self.chain = chain = Chain.of(mover.part.outline)
        # Two spare counts after each strand keep the branches of the envelope apart.
        self.firsts = np.arange(len(chain)) + 2 * chain.strand
        self.lap = int(self.firsts[-1]) + 3
        tooth = min(r.part.outline.perimeter / r.spans for r in (mover, mate))
        self.step = tooth / STEPS_A_TOOTH

    def closest(self, known: float) -> tuple[float, float]:
        """The least gap and its parameter, searched only as far as it can beat a known gap."""
        laps = self.laps
        batch = max(MOST_SAMPLES // self.lap, 1)
        gap, where = math.inf, 0.0
        # With no overlap both sweeps seek the same gap. The second then only looks at its own
        # pieces, for a feature too small for the first to have sampled.
        explore = not -precision.ACCURACY < known < math.inf
        for first in range(0, laps, batch):
            some = range(first, min(first + batch, laps))
            gap, where = min((gap, where), self._search(some, min(known, gap), explore))
        return gap, where

    def place(self, where: float) -> tuple[float, complex, complex]:
        """The angle at a parameter, the mover's point, and the mate's point that faces it."""
        _, then = self._trace(np.array([where]))
        local = self.mate.from_world(then.point, then.angle)
        distance, normal = DistanceField.of(self.mate.part.outline).nearest(local)
        facing = self.mate.to_world(local - distance * normal, then.angle)
        return float(then.angle[0]), complex(then.point[0]), complex(facing[0])

    def points(self) -> tuple[Points, Points, Floats]:
        parts = np.where(self.chain.length > 0, 2 + self.chain.length // (self.step / 2), 12)
        piece, rank = ragged_range(parts.astype(int))
        lap = self.firsts[piece] + rank / parts[piece]
        ends = self.motion.last_angle < math.inf
        laps = range(self.laps if ends else 2)
        x = (lap + self.lap * np.array(laps)[:, None]).ravel()
        if ends:
            # Most of a stroke's laps only repeat the parts as they stand at its two ends.
            angle = self._trace(x)[1].angle
            x = x[(angle > 0) & (angle < self.motion.last_angle)]
        _, then = self._trace(np.union1d(x, [self._search(laps, math.inf, explore=True)[1]]))
        return then.point, then.tangent * (1j if self.mover.part.internal else -1j), then.angle

    def _search(self, laps: range, known: float, explore: bool) -> tuple[float, float]:
        """Sample the ends of the pieces, then wherever there is still room for a smaller gap."""
        samples = self._at_ends(laps, known)
        for _ in range(40):
            goal = min(known, samples.least[0]) - precision.SEARCH
            more = self._worth_sampling(samples, goal, explore)
            if not len(more):
                break
            samples = samples.merged(self._sample(more, goal))
        return samples.least

    def _at_ends(self, laps: range, known: float) -> _Samples:
        counts = np.arange(laps.start * self.lap, laps.stop * self.lap, dtype=float)
        ends: Mask = np.zeros(self.lap, bool)
        ends[self.firsts] = ends[self.firsts + 1] = True
        samples = self._sample(counts, known)
        return replace(samples, gap=np.where(np.tile(ends, len(laps)), samples.gap, np.nan))

    def _worth_sampling(self, samples: _Samples, goal: float, explore: bool) -> Floats:
        """Parameters between samples, where the gap could fall below the goal."""
        x, gap, length = samples.parameter, samples.gap, self._lengths(samples)
        # The gap changes no faster than the envelope is long.
        unexplored = explore & (length > self.step) & (gap[:-1] + gap[1:] - length < 2 * goal)
        lowest, likeliest = dips(x, gap)
        promising = (lowest < goal) & (length > precision.SEARCH)
        # An instant on a rack leaps from one end of the stroke to the other as a normal tips over.
        chosen = (unexplored | promising) & (np.diff(x) > LEAP)
        parts = 6 * min(max(round(ROUND / 6 / (np.count_nonzero(chosen) or 1)), 1), 4)
        return np.append(subdivide(x, chosen, parts), likeliest[promising & chosen])

    def _lengths(self, samples: _Samples) -> Floats:
        """Bounds on the envelope's length between neighbors: along the outline, and with it."""
        along, turn = np.abs(np.diff(samples.point)), np.abs(np.diff(samples.angle))
        rim = abs(float(self.mover.rate)) * self.mover.part.outline.max_radius + self.mover.speed
        swung = along + turn * rim
        fastest = np.maximum(samples.speed[:-1], samples.speed[1:])
        lengths: Floats = along + turn * (fastest + abs(self.motion.slip) * swung / 2)
        return lengths

    def _sample(self, x: Floats, known: float) -> _Samples:
        point, then = self._trace(x)
        local = self.mate.from_world(then.point, then.angle)
        # Far from the mate's teeth the distance to the circle or line of their tips is enough.
        gap = self.mate.past_tips(local)
        near = gap <= known + 4 * self.step
        gap[near] = clearance_to(self.mate.part, local[near])
        return _Samples(x, point, then.angle, gap, self.motion.speed(then.point))

    def _trace(self, x: Floats) -> tuple[Points, Instants]:
        """The mover's points at these parameters, in its own frame, and their instants."""
        lap, count = np.divmod(x, self.lap)
        piece = np.searchsorted(self.firsts, count, "right") - 1
        point, heading = self.chain.at(piece, np.minimum(count - self.firsts[piece], 1))
        way, root = np.divmod(lap.astype(int), len(self.branches))
        return point, self.motion.instants(point, heading, self.branches[root], self.ways[way])
