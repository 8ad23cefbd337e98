"""Triangle meshes as solids: their separate bodies, their axes and their sections."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations

import numpy as np
from scipy.sparse import coo_matrix
from scipy.sparse.csgraph import connected_components

from gearcad.errors import GearcadError
from gearcad.geometry.arrays import Floats, Indices
from gearcad.geometry.facets import area_vectors
from gearcad.readers.axes import PARALLEL, require_few_solids, stack_up
from gearcad.readers.contents import Reading
from gearcad.readers.sketch import Sketch
from gearcad.readers.stacks import Model, distinct_levels

MOST_TRIANGLES = 4_000_000

CREASE = np.cos(np.radians(25))
"""Neighbors whose normals agree less than this meet at an edge of the part."""


def require_few(triangles: int, name: str) -> None:
    if triangles > MOST_TRIANGLES:
        raise GearcadError(
            f"{name} has more than the limit of {MOST_TRIANGLES:,} triangles. Export only the "
            "gears, or with a larger tolerance."
        )


def require_whole(data: bytes, name: str) -> None:
    """A copy that was broken off may have its full size, and zeros where its last facets were."""
    if data.endswith(bytes(4096)):
        raise GearcadError(f"{name} is cut short, and ends in zeros. Copy or export it again.")


def meshed_model(
    name: str, objects: Sequence[Floats], declared: str | None, reading: Reading
) -> Model:
    """From the objects of a file, each as the three corners of every triangle."""
    require_few(sum(map(len, objects)), name)
    every = np.concatenate([np.empty((0, 3, 3)), *objects])
    if not np.isfinite(every).all():
        raise GearcadError(f"{name} has coordinates that are no numbers.")
    rounding = _rounding(every) if len(every) else 0.0
    solids = [s for o in objects if len(o) for s in _solids(o, rounding, name)]
    if not solids:
        raise GearcadError(f"{name} holds no triangles.")
    model = Model(name)
    size = float(np.ptp(every.reshape(-1, 3), axis=0).max())
    stack_up(model, solids, model.settle_unit(declared, size, reading), reading)
    return model


def _rounding(triangles: Floats) -> float:
    """Of the coordinates: that of single precision, or of the few digits in a text."""
    values = np.abs(triangles.ravel()[:: triangles.size // 20_000 + 1])
    largest = max(float(np.abs(triangles).max()), 1e-30)
    decade = 10 ** np.floor(np.log10(largest))
    values = np.unique(values[values >= decade / 10])
    for step in decade * np.array([1e-4, 1e-5, 1e-6]):
        steps = values[values >= decade] / step
        if len(steps) > 20 and np.abs(steps - steps.round()).max() < 1e-3:
            return 2 * float(step)
    return largest * 2.0**-21


def _solids(triangles: Floats, rounding: float, name: str) -> list["_Facets"]:
    """Bodies that are closed, or nearly. Loose surfaces make sense only together."""
    normals = area_vectors(triangles)
    corners = np.ascontiguousarray(triangles.reshape(-1, 3) + 0.0)
    vertex = np.unique(corners.view("V24").ravel(), return_inverse=True)[1].reshape(-1, 3)
    real = (vertex != np.roll(vertex, 1, axis=1)).all(axis=1)
    triangles, normals, vertex = triangles[real], normals[real], vertex[real]
    if not normals.any():
        return []
    ends = np.sort([vertex.ravel(), np.roll(vertex, -1, axis=1).ravel()], axis=0)
    _, edge, uses = np.unique(
        ends[0] * (vertex.max() + 1) + ends[1], return_inverse=True, return_counts=True
    )
    shared = np.flatnonzero(uses[edge] == 2)
    twins = shared[np.argsort(edge[shared], kind="stable")].reshape(-1, 2)
    links = coo_matrix((np.ones(len(twins)), tuple(twins.T // 3)), (len(vertex),) * 2)
    count, body = connected_components(links, directed=False)
    loose = np.bincount(np.repeat(body, 3), uses[edge] != 2) > 0.05 * np.bincount(body)
    body = np.where(loose[body], count, body)
    require_few_solids(len(np.unique(body)), name)
    areas = np.linalg.norm(normals, axis=1)
    normals = normals / areas.clip(1e-300)[:, None]
    creased = np.ones(len(edge), bool)
    creased[twins] = (np.prod(normals[twins // 3], axis=1).sum(axis=1) < CREASE)[:, None]
    creased = creased.reshape(-1, 3) & (areas > 0)[:, None]
    order = np.argsort(body, kind="stable")
    groups = np.split(order, np.flatnonzero(np.diff(body[order])) + 1)
    return [
        _Facets(triangles[g], normals[g], areas[g], creased[g], rounding)
        for g in groups
        if areas[g].any()
    ]


@dataclass(frozen=True, eq=False)
class _Facets:
    """One body. `creased` marks the sides of triangles, each from a corner to the next."""

    triangles: Floats
    normals: Floats
    areas: Floats
    creased: Floats
    rounding: float

    @cached_property
    def axes(self) -> list[tuple[Floats, float]]:
        """What most of the surface lies along or across, and what most of the triangles do."""
        normals, areas = self.normals, self.areas
        keys = (normals * np.sign(normals @ (0.6, 0.7, 0.39))[:, None] * 500).round() + 500
        group = np.unique(keys @ (1, 1e3 + 1, 1e6 + 2e3 + 1), return_inverse=True)[1]
        largest = [np.argsort(-np.bincount(group, w))[:6] for w in (areas, areas > 0)]
        flats = [self._flat(group == k) for k in dict.fromkeys(np.concatenate(largest).tolist())]
        flats = [flat for flat in flats if flat.any()]
        edges = [np.cross(a, b) for a, b in combinations(flats[:4], 2)]
        axes = flats + [e / np.linalg.norm(e) for e in edges if np.linalg.norm(e) > 0.2]
        some = slice(None, None, len(areas) // 50_000 + 1)
        cosines = np.abs(np.array(axes) @ normals[some].T)
        # End faces count for more.
        aligned = (cosines < 2e-3) + 1.5 * (cosines > 1 - 1e-5)
        shares = [(aligned @ w / w.sum()).round(3) for w in (areas[some], areas[some] ** 0)]
        best = [axes[int(share.argmax())] for share in shares]
        if np.linalg.norm(np.cross(best[0], best[1])) < 100 * PARALLEL:
            best.pop()
        return [(axis, float(areas.sum())) for axis in best]

    def _flat(self, members: Indices) -> Floats:
        """The common normal of triangles; weighted by area, their rounding errors cancel."""
        normals, areas = self.normals[members], self.areas[members]
        cosines = self.normals @ normals[areas.argmax()]
        flat: Floats = (self.areas * cosines.round() * (abs(cosines) > 1 - 1e-6)) @ self.normals
        return flat / max(float(np.linalg.norm(flat)), 1e-300)

    def across(self, frame: Floats) -> "_Upright":
        scale = float(np.linalg.norm(frame[2]))
        upward = np.abs(self.normals @ frame[2]) / scale
        return _Upright(self.triangles @ frame.T, upward, self.creased, self.rounding * scale)


@dataclass(frozen=True, eq=False)
class _Upright:
    """A body in the frame of its axis, in mm. `upward` is the z of each normal, without sign."""

    triangles: Floats
    upward: Floats
    creased: Floats
    rounding: float

    @property
    def margin(self) -> float:
        return 20 * self.rounding

    @cached_property
    def levels(self) -> Floats:
        """Those of flat faces, and of level edges that are more than a facet or two."""
        z, (low, high) = self.triangles[..., 2], self._spans
        flats = low[(high - low < self.margin / 2) & (self.upward > 0.99)]
        level = self.creased.astype(bool) & (np.abs(z - np.roll(z, -1, axis=1)) < self.margin / 2)
        edges = np.sort(z[level])
        firsts = np.flatnonzero(np.diff(edges, prepend=-np.inf) > self.margin)
        many = edges[firsts[np.diff(firsts, append=len(edges)) > 16]]
        return distinct_levels(np.concatenate([flats, many, [z.min(), z.max()]]), self.margin)

    def cut(self, height: float, tolerance: float) -> Sketch:
        # A corner in the plane counts as below it, so a triangle has two edges cut or none.
        low, high = self._spans
        triangles = self.triangles[(low <= height) & (high > height)]
        above = triangles[..., 2] > height
        triangle, corner = np.nonzero(above != np.roll(above, -1, axis=1))
        a, b = triangles[triangle, corner], triangles[triangle, (corner + 1) % 3]
        spots = a + (b - a) * ((height - a[:, 2]) / (b[:, 2] - a[:, 2]))[:, None]
        ends = (spots[:, 0] + 1j * spots[:, 1]).reshape(-1, 2).tolist()
        pieces = [(start, end, 0.0, 0, 0) for start, end in ends]
        return Sketch(pieces, error=self.rounding, faceted=True)

    def faces_at(self, height: float) -> int:
        return int(np.sum((self._spans[0] <= height) & (self._spans[1] > height)))

    def leaning(self, low: float, high: float) -> Floats:
        bottom, top = self._spans
        between = (top > low + self.margin) & (bottom < high - self.margin)
        # A sliver's normal says nothing, so what counts is how far a facet strays sideways.
        strays = self.upward * self._breadths > 4 * self.rounding
        corners = np.ascontiguousarray(self.triangles[between & strays].reshape(-1, 3))
        return np.unique(corners.view("V24")).view(float).reshape(-1, 3)

    def probes(self, low: float, high: float) -> Floats:
        return self.leaning(low, high)

    @cached_property
    def _spans(self) -> tuple[Floats, Floats]:
        z = self.triangles[..., 2]
        return z.min(axis=1), z.max(axis=1)

    @cached_property
    def _breadths(self) -> Floats:
        """Each triangle's height along the axis, less the more that rounding can tilt it."""
        sides = self.triangles - np.roll(self.triangles, 1, axis=1)
        areas = np.linalg.norm(np.cross(sides[:, 0], sides[:, 1]), axis=1)
        widths = np.linalg.norm(sides[..., :2], axis=2).max(axis=1)
        breadths: Floats = areas / widths.clip(1e-300)
        return breadths
