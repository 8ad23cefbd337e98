"""The kernel's shapes as solids, and the axes that their faces suggest."""

import math
from collections.abc import Iterator
from functools import cached_property
from typing import Any

import numpy as np

from gearcad.cad.kernel import BRep, BRepAdaptor, TopAbs, TopExp, TopoDS, TopTools, cq
from gearcad.geometry.arrays import Floats
from gearcad.readers.axes import PARALLEL
from gearcad.readers.faces import ROUND, Edge, Face
from gearcad.readers.slicing import Slicer


class Shell:
    """A solid, or else surfaces or wires, in the file's frame."""

    def __init__(self, shape: cq.Shape) -> None:
        numbers = TopTools.TopTools_IndexedMapOfShape()
        for edge in _below(shape.wrapped, TopAbs.TopAbs_EDGE):
            if not BRep.BRep_Tool.Degenerated_s(TopoDS.TopoDS.Edge(edge)):
                numbers.Add(edge)
        found = (numbers.FindKey(k + 1) for k in range(numbers.Extent()))
        self.edges = [Edge.of(TopoDS.TopoDS.Edge(edge)) for edge in found]
        self.faces = []
        for any_way in _below(shape.wrapped, TopAbs.TopAbs_FACE):
            # Turned so, a face lies to the left of its edges on its own surface.
            face = TopoDS.TopoDS.Face(any_way.Oriented(TopAbs.TopAbs_FORWARD))
            surface = BRepAdaptor.BRepAdaptor_Surface(face)
            uses = [(numbers.FindIndex(e) - 1, e) for e in _below(face, TopAbs.TopAbs_EDGE)]
            if uses := [(k, TopoDS.TopoDS.Edge(edge)) for k, edge in uses if k >= 0]:
                kind = surface.GetType().name.removeprefix("GeomAbs_")
                self.faces.append(Face(face, surface, kind, uses))

    @property
    def points(self) -> Floats:
        return np.concatenate([edge.points for edge in self.edges])

    @cached_property
    def axes(self) -> list[tuple[Floats, float]]:
        """The direction that most edges lie across or along. A gear's end face has many."""
        points = self.points
        _, spread, directions = np.linalg.svd(points - points.mean(axis=0), full_matrices=False)
        if len(spread) == 3 and spread[2] < 1e-7 * spread[0]:
            return [(directions[2], len(self.edges))]
        votes = list(self._face_votes() if self.faces else self._edge_votes())
        votes = votes or [(np.array([0.0, 0.0, 1.0]), 1.0)]
        ballots, weights = (np.array(column) for column in zip(*votes, strict=True))
        axes: list[tuple[Floats, float]] = []
        while len(axes) < 2 and weights.any():
            likely = ballots[np.argsort(-weights, kind="stable")[:300]]
            agree = np.abs(likely @ ballots.T) > math.cos(PARALLEL)
            backers = agree[(agree @ weights).argmax()]
            axes.append((ballots[(weights * backers).argmax()], float(weights @ backers)))
            weights = weights * ~backers
        # A small gear may stand on the side of a larger part.
        others = [a for a in axes[1:] if abs(a[0] @ axes[0][0]) < 0.99]
        return axes[:1] + [a for a in others if a[1] > max(0.2 * axes[0][1], 40)]

    def across(self, frame: Floats) -> Slicer:
        return Slicer(self.edges, self.faces, frame)

    def _face_votes(self) -> Iterator[tuple[Floats, float]]:
        for face in self.faces:
            normals = face.normals
            if face.kind in ROUND:
                yield np.array(getattr(face.surface, face.kind)().Position().Direction().Coord()), 2
            elif np.abs(normals @ normals[0]).min() > 1 - 1e-12:
                # Teeth with flat flanks have many faces of four edges, and only two ends.
                yield normals[0], max(len(face.uses) - 3.5, 1 if len(face.uses) > 2 else 3)
            elif face.kind == "SurfaceOfExtrusion":
                yield np.array(face.surface.Direction().Coord()), 2

    def _edge_votes(self) -> Iterator[tuple[Floats, float]]:
        for edge in self.edges[:5000]:
            _, spread, directions = np.linalg.svd(edge.points - edge.points.mean(axis=0))
            if spread[1] < 1e-6 * spread[0]:
                yield directions[0], 1
            elif spread[2] < 1e-5 * spread[1]:
                yield directions[2], 2


def _below(shape: Any, kind: Any) -> Iterator[Any]:
    explorer = TopExp.TopExp_Explorer(shape, kind)
    while explorer.More():
        yield explorer.Current()
        explorer.Next()
