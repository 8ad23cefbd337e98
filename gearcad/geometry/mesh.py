"""Watertight triangle meshes of walls and level faces, made directly from their outlines."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import mapbox_earcut
import numpy as np
import shapely
from numpy.typing import NDArray

from gearcad.errors import GearcadError
from gearcad.geometry.arrays import Floats, Indices, Points, cis, cross, ragged_range, to_xy
from gearcad.geometry.outline import Outline

MOST_TRIANGLES = 20_000_000

Pose = tuple[float, float, complex]
"""A height, and the turn in radians and the shift of an outline there."""


@dataclass(frozen=True, eq=False)
class Mesh:
    """Rows of x, y and z, and rows of three of them, counterclockwise seen from outside."""

    vertices: Floats
    faces: Indices


@dataclass(frozen=True, eq=False)
class Tube:
    """A wall's vertices, a row for each of the `heights`, with the material on their left.

    Each quad is split from its first lower corner, or where it is `flipped` from its second.
    """

    grid: Points
    heights: Floats
    flipped: NDArray[np.bool_]


@dataclass(frozen=True)
class Cap:
    """A level face: for each of its edges, the outermost first, a tube and its row, 0 or -1."""

    edges: tuple[tuple[int, int], ...]
    upward: bool


def tube(outline: Outline, poses: Sequence[Pose], tolerance: float, *, cavity: bool) -> Tube:
    """The wall that an outline sweeps as it moves evenly from each pose to the next."""
    heights, turns, shifts = (np.array(column) for column in zip(*poses, strict=True))
    ring, steps = _ring(outline, float(np.abs(np.diff(turns)).max()), len(poses) - 1, tolerance)
    ring, knots = ring[::-1] if cavity else ring, np.arange(len(poses))
    rows = np.linspace(0, knots[-1], steps * knots[-1] + 1)
    turns = np.interp(rows, knots, turns)
    grid = np.outer(cis(turns), ring) + np.interp(rows, knots, shifts)[:, None]
    flipped = np.outer(np.diff(turns), cross(ring, np.roll(ring, -1))) > 0
    return Tube(grid, np.interp(rows, knots, heights), flipped)


def closed(tubes: Sequence[Tube], caps: Sequence[Cap]) -> Mesh:
    """The mesh of walls and the level faces that join their ends."""
    firsts = np.cumsum([0, *(each.grid.size for each in tubes)])
    numbers = [
        first + np.arange(each.grid.size).reshape(each.grid.shape)
        for first, each in zip(firsts, tubes, strict=False)
    ]
    points = np.concatenate([each.grid.ravel() for each in tubes])
    heights = np.concatenate([np.repeat(each.heights, each.grid.shape[1]) for each in tubes])
    faces = []
    filled: dict[bytes, Indices] = {}  # a prism's two faces are filled alike
    for cap in caps:
        rings = [tubes[index].grid[row] for index, row in cap.edges]
        if (key := np.concatenate(rings).tobytes()) not in filled:
            filled[key] = _cap(rings)
        corners = np.concatenate([numbers[index][row] for index, row in cap.edges])[filled[key]]
        faces.append(corners if cap.upward else corners[:, ::-1])
    faces += map(_sides, numbers, (each.flipped for each in tubes))
    return Mesh(np.column_stack([to_xy(points), heights]), np.concatenate(faces))


def _ring(outline: Outline, twist: float, stretches: int, tolerance: float) -> tuple[Points, int]:
    """A section's vertices, and the steps in which it makes a twist."""
    if not twist:
        return outline.vertices(tolerance), 1
    plans = (_plan(outline, twist, tolerance, share) for share in (0.2, 0.35, 0.5))
    ring, parts, layers = min(plans, key=lambda plan: int(plan[1].sum()) * plan[2])
    if 2 * parts.sum() * layers * stretches > MOST_TRIANGLES:
        raise GearcadError(
            f"At this tolerance the mesh would pass the limit of {MOST_TRIANGLES:,} triangles. "
            "Give a larger tolerance."
        )
    edge, rank = ragged_range(parts)
    return ring[edge] + (np.roll(ring, -1) - ring)[edge] * rank / parts[edge], layers


def _plan(
    outline: Outline, twist: float, tolerance: float, share: float
) -> tuple[Points, Indices, int]:
    """Chords that take a `share` of the tolerance, the parts of each, and the layers.

    Between two layers a triangle is farthest from the turning chord in the middle of an edge. The
    helix's chord sags toward the axis. The diagonal sags too, but the quad's warp moves it by a
    quarter of its length times the step, and of the two diagonals one is moved against the sag.
    """
    ring, rest = outline.vertices(share * tolerance), (0.98 - share) * tolerance
    layers = math.ceil(twist / math.sqrt(8 * rest / outline.max_radius))
    step, edges = twist / layers, np.roll(ring, -1) - ring
    lengths = np.abs(edges)
    sag = np.abs(cross(ring, edges)) / lengths.clip(1e-300) * step**2 / 8
    return ring, np.ceil(lengths * step / 4 / (rest + sag)).astype(int), layers


def _sides(number: Indices, flipped: NDArray[np.bool_]) -> Indices:
    low, high = number[:-1], number[1:]
    low_next, high_next = np.roll(low, -1, axis=1), np.roll(high, -1, axis=1)
    top, foot = np.where(flipped, high, high_next), np.where(flipped, low_next, low)
    return np.stack([low, low_next, top, foot, high_next, high], axis=-1).reshape(-1, 3)


def _cap(rings: list[Points]) -> Indices:
    """Triangles that fill the rings and use every vertex, so that they meet the walls."""
    points = np.concatenate(rings)
    ends = np.cumsum([len(ring) for ring in rings]).astype(np.uint32)
    corners = mapbox_earcut.triangulate_float64(to_xy(points).astype(float), ends)
    faces: Indices = corners.reshape(-1, 3).astype(int)
    if len(faces) != len(points) + 2 * len(rings) - 4 or _doubled_areas(points, faces).min() < 1e-9:
        faces = _delaunay(rings, points)  # ear clipping is quicker, but trips on points in line
    return faces


def _delaunay(rings: list[Points], points: Points) -> Indices:
    polygon = shapely.Polygon(to_xy(rings[0]), [to_xy(ring) for ring in rings[1:]])
    corners = shapely.get_coordinates(shapely.constrained_delaunay_triangles(polygon))
    corners = corners.reshape(-1, 4, 2)[:, :3]
    order = np.argsort(points)
    faces = order[np.searchsorted(points[order], corners[..., 0] + 1j * corners[..., 1])]
    upward: Indices = np.where(_doubled_areas(points, faces)[:, None] > 0, faces, faces[:, ::-1])
    return upward


def _doubled_areas(points: Points, faces: Indices) -> Floats:
    a, b, c = points[faces.T]
    return cross(b - a, c - a)
