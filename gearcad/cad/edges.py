"""Outlines as kernel wires: lines and arcs stay exact, other curves become splines."""

import cmath
import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import Any

import numpy as np

from gearcad.cad.kernel import BRep, BRepBuilderAPI, Geom, TColgp, TColStd, TopoDS, cq, gp
from gearcad.geometry import precision
from gearcad.geometry.arrays import TAU
from gearcad.geometry.curves import Arc, Curve, Line
from gearcad.geometry.mesh import Pose
from gearcad.geometry.outline import Outline
from gearcad.geometry.splines import Spline, fit_spline

Shape = Line | Arc | Spline

VERTEX = 2e-6
"""The kernel's tolerance at a vertex, which covers ends that `precision.JOIN` calls one point."""

EXACT = 1e-7
"""The kernel's least tolerance."""

MOST_SPANS = 64
"""The kernel integrates over a face at a few fixed points, too few for a longer spline."""

Z_AXIS = gp.gp_Ax1(gp.gp_Pnt(0, 0, 0), gp.gp_Dir(0, 0, 1))

BUILDER = BRep.BRep_Builder()


def period_shapes(outline: Outline) -> list[Shape]:
    """The kernel's form of each curve in one period."""
    return [shape for curve in outline.curves for shape in _shapes(curve)]


def _shapes(curve: Curve) -> list[Shape]:
    if isinstance(curve, Line | Arc):
        return [curve]
    spline = fit_spline(curve, precision.SOLID)
    if len(spline.breaks) <= MOST_SPANS + 1:
        return [spline]
    count = math.ceil(2 * (len(spline.breaks) - 1) / MOST_SPANS)
    cuts = spline.breaks[np.linspace(0, len(spline.breaks) - 1, count + 1).round().astype(int)]
    return [fit_spline(curve.between(*ends), precision.SOLID) for ends in pairwise(cuts.tolist())]


@dataclass(frozen=True)
class Ring:
    """A level loop. Each edge starts at the vertex of its index and has a range of parameters."""

    vertices: list[Any]
    edges: list[Any]
    ranges: list[tuple[float, float]]

    @cached_property
    def wire(self) -> cq.Wire:
        return cq.Wire(chained(self.edges))


def wire(outline: Outline) -> cq.Wire:
    """A single loop in the plane z = 0, counterclockwise."""
    return ring(outline, (0.0, 0.0, 0j)).wire


def ring(outline: Outline, pose: Pose) -> Ring:
    shapes = period_shapes(outline)
    period = [_curve(shape) for shape in shapes]
    starts = [point(x.poles[0] if isinstance(x, Spline) else x.ends[0]) for x in shapes]
    curves, vertices = [], []
    for move in moves(outline, pose):
        for start, (curve, _, _) in zip(starts, period, strict=True):
            curves.append(curve.Transformed(move))
            vertices.append(TopoDS.TopoDS_Vertex())
            BUILDER.MakeVertex(vertices[-1], start.Transformed(move), VERTEX)
    ranges = [(first, last) for _, first, last in period] * outline.repeats
    ends = zip(vertices, vertices[1:] + vertices[:1], strict=True)
    made = [edge(*each) for each in zip(curves, ends, ranges, strict=True)]
    return Ring(vertices, made, ranges)


def moves(outline: Outline, pose: Pose) -> Iterator[Any]:
    """What takes the first period to each one, with the outline in a pose."""
    z, turn, shift = pose
    for tooth in range(outline.repeats):
        move = gp.gp_Trsf()
        move.SetRotation(Z_AXIS, turn + TAU * tooth / outline.repeats)
        move.SetTranslationPart(gp.gp_Vec(shift.real, shift.imag, z))
        yield move


def edge(curve: Any, ends: tuple[Any, Any], span: tuple[float, float]) -> Any:
    made = TopoDS.TopoDS_Edge()
    BUILDER.MakeEdge(made, curve, EXACT)
    BUILDER.Add(made, ends[0])
    BUILDER.Add(made, ends[1].Reversed())
    BUILDER.Range(made, *span)
    return made


def chained(edges: Iterable[Any]) -> Any:
    """The closed wire of edges that share their vertices."""
    loop = TopoDS.TopoDS_Wire()
    BUILDER.MakeWire(loop)
    for each in edges:
        BUILDER.Add(loop, each)
    loop.Closed(True)
    return loop


def planar_face(loops: list[cq.Wire], z: float = 0.0) -> cq.Face:
    """The face inside the first counterclockwise loop and outside the others."""
    plane = gp.gp_Pln(gp.gp_Pnt(0, 0, z), gp.gp_Dir(0, 0, 1))
    face = BRepBuilderAPI.BRepBuilderAPI_MakeFace(plane, loops[0].wrapped, False)
    for hole in loops[1:]:
        face.Add(TopoDS.TopoDS.Wire(hole.wrapped.Reversed()))
    return cq.Face(face.Face())


def point(xy: complex, z: float = 0.0) -> Any:
    return gp.gp_Pnt(xy.real, xy.imag, z)


def direction(xy: complex) -> Any:
    return gp.gp_Dir(xy.real, xy.imag, 0)


def filled(array_type: Any, items: Sequence[Any]) -> Any:
    array = array_type(1, len(items))
    for index, item in enumerate(items, 1):
        array.SetValue(index, item)
    return array


def knot_arrays(spline: Spline) -> tuple[Any, Any]:
    return (
        filled(TColStd.TColStd_Array1OfReal, spline.breaks.tolist()),
        filled(TColStd.TColStd_Array1OfInteger, spline.multiplicities),
    )


def _curve(shape: Shape) -> tuple[Any, float, float]:
    """The kernel's curve and the range of its parameter."""
    if isinstance(shape, Line):
        line = Geom.Geom_Line(point(shape.start), direction(shape.direction))
        return line, 0.0, abs(shape.end - shape.start)
    if isinstance(shape, Arc):
        up = gp.gp_Dir(0, 0, 1 if shape.sweep > 0 else -1)
        frame = gp.gp_Ax2(point(shape.center), up, direction(cmath.rect(1, shape.angle)))
        return Geom.Geom_Circle(frame, shape.radius), 0.0, abs(shape.sweep)
    poles = filled(TColgp.TColgp_Array1OfPnt, [point(pole) for pole in shape.poles.tolist()])
    return Geom.Geom_BSplineCurve(poles, *knot_arrays(shape), shape.degree), 0.0, 1.0
