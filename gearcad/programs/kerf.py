"""The kerf: all that a round tool sweeps along its moves.

Each stroke is walked there and back at the tool's radius to its right. What that walk winds round
is swept, however it crosses itself. Chords settle which stretches of it are the kerf's edges, and
`edges.py` turns those back into the arcs that they stand for.
"""

from dataclasses import dataclass
from functools import cached_property

import manifold3d  # type: ignore[import-not-found, import-untyped, unused-ignore]
import numpy as np
import shapely

from gearcad.geometry.arrays import (
    Floats,
    Indices,
    Mask,
    Points,
    cross,
    dot,
    from_xy,
    ragged_range,
    to_xy,
)
from gearcad.programs.arcs import Arcs
from gearcad.programs.lines import ProgramError

MOST_CHORDS = 4_000_000

_TURNING_BACK = 3.0
"""In radians. At a sharper corner a new stroke starts, since left and right are hard to tell."""


@dataclass(frozen=True)
class Kerf:
    """Its `rings` have the kerf on their left, and follow the `sides` within the `tolerance`."""

    rings: list[Points]
    sides: Arcs
    tolerance: float

    @classmethod
    def of(cls, cuts: list[tuple[Arcs, float]], tolerance: float) -> "Kerf":
        """From the moves of each tool, with its radius."""
        walks = [_walks(arcs, radius, tolerance) for arcs, radius in cuts if len(arcs)]
        if not walks:
            return cls([], cuts[0][0], tolerance)
        polygons = [to_xy(ring) for rings, _ in walks for ring in rings]
        rings = [from_xy(ring) for ring in manifold3d.CrossSection(polygons).to_polygons()]
        # Where chords graze each other they leave rings and fins of no width.
        rings = [_without_fins(r, tolerance / 100) for r in rings if _width(r) > tolerance / 2]
        return cls(rings, Arcs.joined([sides for _, sides in walks]), tolerance)

    @cached_property
    def polygons(self) -> list[shapely.Polygon]:
        """What each ring encloses."""
        return [shapely.Polygon(to_xy(ring)) for ring in self.rings]

    @cached_property
    def islands(self) -> list[int]:
        """The rings round material, which is then loose."""
        return [k for k, shape in enumerate(self.polygons) if not shape.exterior.is_ccw]

    @cached_property
    def region(self) -> shapely.Geometry:
        return shapely.build_area(shapely.multilinestrings([p.exterior for p in self.polygons]))


def _width(ring: Points) -> float:
    chords = np.roll(ring, -1) - ring
    return float(abs(cross(ring - ring[0], chords).sum()) / np.abs(chords).sum())


def _without_fins(ring: Points, width: float) -> Points:
    while len(ring) > 3:
        back, ahead = np.roll(ring, 1) - ring, np.roll(ring, -1) - ring
        thin = np.abs(cross(back, ahead)) <= width * np.maximum(np.abs(back), np.abs(ahead))
        tips = thin & (dot(back, ahead) >= 0)
        tips &= ~np.roll(tips, 1)
        if not tips.any():
            break
        ring = ring[~tips]
    return ring


def strokes(arcs: Arcs) -> list[Indices]:
    """The runs of moves that follow on from each other."""
    apart = np.abs(arcs.start[1:] - arcs.end[:-1]) > 1e-7
    back = np.abs(np.angle(arcs.leaving[1:] / arcs.arriving[:-1])) > _TURNING_BACK
    alone = arcs.length < 1e-9
    return np.split(np.arange(len(arcs)), np.flatnonzero(apart | back | alone[1:] | alone[:-1]) + 1)


def _walks(arcs: Arcs, radius: float, tolerance: float) -> tuple[list[Points], Arcs]:
    arcs = _needed(arcs)
    runs = strokes(arcs)
    order = np.concatenate([np.append(run, run[::-1] + len(arcs)) for run in runs])
    walk = Arcs.joined([arcs, Arcs(arcs.end, arcs.start, -arcs.turn)])[order]
    sizes = np.array([2 * len(run) for run in runs])
    stroke, rank = ragged_range(sizes)
    following = np.arange(len(walk)) - rank + (rank + 1) % sizes[stroke]
    # A point has no direction of its own, so its second half is turned round.
    leaving = np.where(
        (walk.length < 1e-9) & (rank == 1), -1, np.where(walk.length < 1e-9, 1, walk.leaving)
    )
    arriving = leaving * np.exp(1j * walk.turn)
    corner = np.angle(leaving[following] / arriving)
    corner[(rank + 1) % (sizes[stroke] // 2) == 0] = np.pi
    sides = Arcs(walk.start - 1j * radius * leaving, walk.end - 1j * radius * arriving, walk.turn)
    fans = Arcs(sides.end, sides.start[following], corner.clip(0))
    # Inside an arc tighter than the tool the walk goes by its center, and in a concave corner by
    # the corner. Either way nothing is counted backward.
    tight = walk.length + radius * walk.turn < 0
    centers = walk.start + 1j * leaving / np.where(tight, walk.curvature, 1)
    room = np.minimum(walk.length, walk.length[following]) / 2 * ~(tight | tight[following])
    room = np.minimum(room, np.minimum(sides.length, sides.length[following]) / 2)
    deep = (corner < 0) & ((-corner * radius > room) | (corner < -0.5))
    pieces = Arcs.joined([sides, fans])[np.arange(2 * len(walk)).reshape(2, -1).T.ravel()]
    detour = np.column_stack([tight, deep]).ravel()
    points, piece = _chords(pieces, detour, np.column_stack([centers, walk.end]).ravel(), tolerance)
    real = np.column_stack([~tight, corner > 0]).ravel() & (pieces.length > 1e-9)
    return np.split(points, np.flatnonzero(np.diff(stroke[piece // 2])) + 1), pieces[real]


def _needed(arcs: Arcs) -> Arcs:
    """Without repeated passes, and plunges at the ends of other moves."""
    arcs = arcs[arcs.firsts()]
    point = arcs.length < 1e-9
    ends = np.append(arcs.start[~point], arcs.end[~point]).round(8)
    return arcs[~(point & np.isin(arcs.start.round(8), ends))]


def _chords(pieces: Arcs, detour: Mask, by: Points, tolerance: float) -> tuple[Points, Indices]:
    """The points along the pieces, each with its piece. A detour goes straight by a point."""
    parts = np.where(detour, 2, pieces.parts(tolerance)) * (detour | (pieces.length > 1e-9))
    if parts.sum() > MOST_CHORDS:
        raise ProgramError(
            f"The cuts are too long to follow within the limit of {MOST_CHORDS:,} chords. "
            "Post only the gears' contours."
        )
    piece, rank = ragged_range(parts)
    share: Floats = rank / parts[piece]
    return np.where(detour[piece] & (rank == 1), by[piece], pieces[piece].at(share)), piece
