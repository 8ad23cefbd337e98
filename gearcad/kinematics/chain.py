"""One period of an outline as short arcs, with each corner an arc of no length."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property
from weakref import WeakKeyDictionary

import numpy as np

from gearcad.geometry import precision
from gearcad.geometry.arcpath import ArcPath, advance
from gearcad.geometry.arrays import TAU, Floats, Indices, Points, cis, distinct, ragged_range
from gearcad.geometry.outline import Outline

KINK = 1e-7
"""Tangents that differ by fewer radians than this join smoothly."""

MOST_TURN = math.pi / 8
"""The most that one piece may turn, so that it stays close to its chord."""

SHARP = 0.15
"""A corner of more radians than this is a feature; a lesser one is the facet of a polygon."""

_chains: WeakKeyDictionary[Outline, Chain] = WeakKeyDictionary()


@dataclass(frozen=True, eq=False)
class Chain:
    """Pieces in order. `heading` is the tangent's angle, continuous along each `strand`."""

    start: Points
    heading: Floats
    length: Floats
    turn: Floats
    strand: Indices
    repeats: int

    @classmethod
    def of(cls, outline: Outline) -> Chain:
        if outline not in _chains:
            _chains[outline] = cls.of_strands(outline.strands, outline.repeats)
        return _chains[outline]

    @classmethod
    def of_strands(cls, strands: list[ArcPath], repeats: int) -> Chain:
        columns = [_pieces(path, repeats) for path in strands]
        start, heading, length, turn = map(np.concatenate, zip(*columns, strict=True))
        strand = np.repeat(np.arange(len(strands)), [len(column[0]) for column in columns])
        return cls(start, heading, length, turn, strand, repeats)

    def __len__(self) -> int:
        return len(self.start)

    @cached_property
    def tangent(self) -> Points:
        return cis(self.heading)

    @cached_property
    def end(self) -> Points:
        return advance(self.start, self.tangent, self.length, self.turn)

    @cached_property
    def curvature(self) -> Floats:
        """Positive to the left, and 0 at a corner."""
        return self.turn / np.where(self.length > 0, self.length, np.inf)

    @cached_property
    def symmetric(self) -> bool:
        """Whether the whole outline is its own mirror image in the x axis."""
        if self.strand[-1]:
            return False
        # Mirrored, each piece starts where another ends, and they follow in the opposite order.
        pitch, mirrored = TAU / self.repeats, self.start.conj()
        onto = cis(pitch * np.round(np.angle(self.end * self.start[0]) / pitch))
        last = (np.abs(self.end - mirrored[0] * onto) + np.abs(self.turn - self.turn[0])).argmin()
        piece = last - np.arange(len(self))
        onward = 1 if abs(self.end[-1] - self.start[0]) < precision.JOIN else cis(pitch)
        miss = np.abs(self.end[piece] - mirrored * onto[last] * np.where(piece < 0, onward, 1))
        return bool((miss + np.abs(self.turn[piece] - self.turn) * self.length).max() < 1e-9)

    def at(self, piece: Indices, fraction: Floats) -> tuple[Points, Floats]:
        """Points and headings part of the way along pieces."""
        turn = self.turn[piece] * fraction
        length = self.length[piece] * fraction
        point = advance(self.start[piece], self.tangent[piece], length, turn)
        return point, self.heading[piece] + turn

    @cached_property
    def stations(self) -> Floats:
        """The distance along the chain to each piece, with 1 mm left between strands."""
        return np.cumsum(self.length) - self.length + self.strand

    def along(self, station: Floats) -> Points:
        piece = self.stations.searchsorted(station, "right") - 1
        length = station - self.stations[piece]
        return advance(
            self.start[piece], self.tangent[piece], length, self.curvature[piece] * length
        )

    def grid(self, count: float, width: int) -> Floats:
        """About `count` stations or more, in rows of `width` that each run along one strand.

        They crowd where the chain bends, and include every sharp corner.
        """
        bend = np.where(self.length > 0, np.abs(self.turn), 0)
        weight = count / 2 * (self.length / self.length.sum() + bend / max(bend.sum(), TAU))
        sharp = (self.length == 0) & (np.abs(self.turn) > SHARP)
        rows = []
        for strand in np.split(np.arange(len(self)), np.flatnonzero(np.diff(self.strand)) + 1):
            measure = np.append(0, np.cumsum(weight[strand]))
            last = strand[-1]
            stations = np.append(self.stations[strand], self.stations[last] + self.length[last])
            fixed = distinct(np.concatenate([measure[[0, -1]], measure[:-1][sharp[strand]]]))
            steps = np.maximum(np.ceil(np.diff(fixed)), 3).astype(int)
            steps[np.argmax(steps)] += -steps.sum() % (width - 1)
            marks = np.interp(np.arange(steps.sum() + 1), np.append(0, np.cumsum(steps)), fixed)
            samples = np.interp(marks, measure, stations)
            rows.append(samples[np.arange(0, steps.sum(), width - 1)[:, None] + np.arange(width)])
        return np.concatenate(rows)


def _pieces(path: ArcPath, repeats: int) -> tuple[Points, Floats, Floats, Floats]:
    tangents = path.tangents
    next_period = 1 if path.closed else cis(TAU / repeats)
    following = np.append(tangents[1:], tangents[0] * next_period)
    corners = np.angle(following / tangents * cis(-path.turns))
    start = np.column_stack([path.points[:-1], path.points[1:]]).ravel()
    length = np.column_stack([path.lengths, np.zeros(len(corners))]).ravel()
    turn = np.column_stack([path.turns, corners]).ravel()
    heading = np.angle(tangents[0]) + np.cumsum(turn) - turn
    parts = np.maximum(np.ceil(np.abs(turn) / MOST_TURN), 1).astype(int)
    parts[(length == 0) & (np.abs(turn) < KINK)] = 0
    whole, rank = ragged_range(parts)
    length, turn = length[whole] / parts[whole], turn[whole] / parts[whole]
    start = advance(start[whole], cis(heading[whole]), length * rank, turn * rank)
    return start, heading[whole] + turn * rank, length, turn
