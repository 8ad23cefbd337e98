"""Measurements of a pair at given angles: the gap, and the area of an overlap."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import shapely
from shapely import affinity

from gearcad.geometry import precision
from gearcad.geometry.arrays import TAU, Floats, Indices, Points, cis
from gearcad.kinematics.chain import Chain
from gearcad.kinematics.search import least_in_rows
from gearcad.kinematics.sweep import clearance_to
from gearcad.model.pairs import Pair, Rotor

SAMPLES_A_TOOTH = 32
FEW_TEETH = 6
"""The fewer than these, the more samples in all: a lobe touches a long flank only in passing."""

ROW = 17
MOST_ROWS = 20_000
"""Angles are taken in batches that make about this many rows of samples."""


@dataclass(frozen=True)
class Stretches:
    """Rows of samples along the mover, each at one angle, and their move to the mate's frame."""

    pose: Indices
    grid: Floats
    points: Points
    turn: Points
    shift: Points


class View:
    """One part as its mate sees it."""

    def __init__(self, mover: Rotor, mate: Rotor) -> None:
        self.mover, self.mate = mover, mate
        self.chain = Chain.of(mover.part.outline)
        teeth = max(mover.spans, FEW_TEETH**2 / max(mover.spans, 1))
        samples = SAMPLES_A_TOOTH * teeth * (3 if self._hugs() else 1)
        self.grid = self.chain.grid(samples / self.chain.repeats, ROW)
        self.points = self.chain.along(self.grid)
        self.middle = self.points[:, ROW // 2]
        self.reach = np.abs(self.grid - self.grid[:, ROW // 2, None]).max(axis=1)

    def _hugs(self) -> bool:
        """Whether the parts may touch at two places close together, as a rotor and its envelope do.

        That takes a ring of one tooth more, whose outline is not just a few circular arcs.
        """
        ring, rotor = sorted((self.mover.part, self.mate.part), key=lambda part: -part.teeth)
        chain = Chain.of(ring.outline)
        curved = len(chain) * chain.repeats > SAMPLES_A_TOOTH * ring.teeth
        return ring.internal and ring.teeth == rotor.teeth + 1 and curved

    def batches(self, angles: Floats) -> list[Floats]:
        size = max(MOST_ROWS // (len(self.grid) * self.chain.repeats), 1)
        return [angles[first : first + size] for first in range(0, len(angles), size)]

    def stretches(self, angles: Floats, within: Floats | float) -> Stretches:
        """The rows that come within a distance of the band in which the mate's outline lies."""
        unturn = cis(-self.mate.turn(angles))
        copies = cis(TAU * np.arange(self.chain.repeats) / self.chain.repeats)
        turn = np.outer(cis(self.mover.turn(angles)) * unturn, copies)
        shift = (self.mover.origin(angles) - self.mate.origin(angles)) * unturn
        middles = turn[:, :, None] * self.middle + shift[:, None, None]
        away = self.mate.past_tips(middles)
        if self.mate.part.fills_outline and self.mate.part.internal:
            away = np.maximum(away, self.mate.level(middles) - self.mate.top)
        pose, copy, row = np.nonzero(away - self.reach <= np.reshape(within, (-1, 1, 1)))
        turn, shift = turn[pose, copy, None], shift[pose, None]
        return Stretches(pose, self.grid[row], self.points[row] * turn + shift, turn, shift)

    def carry(self, stretches: Stretches, rows: Indices, stations: Floats) -> Points:
        return self.chain.along(stations) * stretches.turn[rows] + stretches.shift[rows]


def gaps_at(pair: Pair, angles: Floats) -> Floats:
    """The least signed gap at each angle, in radians."""
    first, second = pair.rotors
    gaps = _one_way(View(first, second), angles)
    overlapping = gaps < 0
    if overlapping.any():
        deeper = _one_way(View(second, first), angles[overlapping])
        gaps[overlapping] = np.minimum(gaps[overlapping], deeper)
    return gaps


def overlap_at(pair: Pair, angle: float, tolerance: float) -> shapely.Geometry:
    """Where the teeth of both parts claim the same place, in the pair's frame."""
    first, second = (_placed(rotor, angle, tolerance) for rotor in pair.rotors)
    return first.intersection(second) if pair.second.fills_outline else first.difference(second)


def _placed(rotor: Rotor, angle: float, tolerance: float) -> shapely.Geometry:
    turn = complex(cis(rotor.turn(np.array(angle))))
    origin = complex(rotor.origin(np.array(angle)))
    matrix = [turn.real, -turn.imag, turn.imag, turn.real, origin.real, origin.imag]
    return shapely.make_valid(
        affinity.affine_transform(rotor.part.outline.polygon(tolerance), matrix)
    )


def _one_way(view: View, angles: Floats) -> Floats:
    return np.concatenate([_gaps(view, batch) for batch in view.batches(angles)])


def _gaps(view: View, angles: Floats) -> Floats:
    # A first look, at the rows' middles, bounds the gap and so the rows that matter.
    mate = view.mate.part
    glance = view.stretches(angles, float(view.reach.max()))
    bound = np.full(len(angles), np.inf)
    np.minimum.at(bound, glance.pose, clearance_to(mate, glance.points[:, ROW // 2]))
    near = view.stretches(angles, bound.clip(0))

    def measure(rows: Indices, stations: Floats) -> Floats:
        return clearance_to(mate, view.carry(near, rows, stations))

    values = clearance_to(mate, near.points)
    return least_in_rows(measure, near.grid, values, near.pose, len(angles), precision.SEARCH)
