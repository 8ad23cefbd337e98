"""A shape of a file as the given part of a conjugate design."""

import cmath
import math
from collections.abc import Mapping
from dataclasses import replace
from functools import lru_cache
from pathlib import Path
from typing import Any

import numpy as np

from gearcad.errors import DesignError
from gearcad.families.conjugate.given import Given
from gearcad.geometry.curves import Arc
from gearcad.geometry.lengths import length_number
from gearcad.geometry.outline import Outline
from gearcad.readers.sections import Loop
from gearcad.recognition.inspecting import Inspection, inspect, pick
from gearcad.recognition.pattern import center_of_round, pattern_of
from gearcad.recognition.shapes import Shape
from gearcad.recognition.sorting import as_gear

MOST_LISTED = 12

MOST_SIDES = 12
"""Of a shape that shows no teeth, but repeats."""


def given_in(path: str, index: int | None, teeth: int | None, options: Mapping[str, Any]) -> Given:
    """`options` are those of `inspect`. A file is read again only when it has changed."""
    file = Path(path)
    stamp = (file.stat().st_mtime_ns, file.stat().st_size) if file.is_file() else None
    return _given(path, stamp, index, teeth, tuple(options.items()))


@lru_cache(8)
def _given(
    path: str,
    _stamp: object,
    index: int | None,
    teeth: int | None,
    options: tuple[tuple[str, Any], ...],
) -> Given:
    file = inspect(path, **dict(options))
    shape = _toothed(_chosen(file, teeth) if index is None else pick(file.shapes, index), teeth)
    turn, heights = cmath.rect(1, -shape.bearing), shape.heights or (0.0, 0.0)
    x, y = (length_number(own, shape.units, 4) for own in shape.center)
    about = f"({x}, {y}) {shape.units}"
    notes = [f"given is shape {shape.index} of {file.name}: {shape.label}, about {about}."]
    within = shape.walls[0].section.within(shape.walls[0].loop)
    if shape.kind == "gear" and (holes := len(within) - bool(shape.edge)):
        notes.append(f"Its {holes} other holes are not carried over.")
    return Given(
        _outline(shape, turn),
        shape.teeth,
        shape.kind if shape.kind != "gear" or shape.is_filled else "",
        _edge(shape.edge, shape.axis, turn) if shape.edge else None,
        heights[1] - heights[0] or None,
        tuple(finding for finding in file.drawing.findings if finding.code != "no_gear"),
        (" ".join(notes),),
    )


def _chosen(file: Inspection, teeth: int | None) -> Shape:
    toothed = [shape for shape in file.shapes if shape.turns]
    toothed = [shape for shape in toothed if shape.teeth == teeth] or toothed
    outermost = [s for s in file.shapes if s.walls[0].section.around(s.walls[0].loop) is None]
    if len(shapes := toothed or outermost) == 1:
        return shapes[0]
    listed = "".join(f"\n  {shape.index}: {shape.label}" for shape in shapes[:MOST_LISTED])
    raise DesignError(f"{file.name} holds several shapes. Choose one with shape = N:{listed}")


def _toothed(shape: Shape, teeth: int | None) -> Shape:
    """A shape that is no gear by itself turns about its bore, or else its centroid."""
    if shape.turns and teeth in (None, shape.teeth):
        return shape
    wall = shape.walls[0]
    if shape.kind in ("rack", "pins"):
        what = "a rack, which has no axis" if shape.kind == "rack" else f"{shape.teeth} pins"
        raise DesignError(f"Shape {shape.index} is {what}, not a gear of {teeth or 'some'} teeth.")
    if wall.loop.lobes and teeth in (None, wall.loop.lobes):
        return as_gear(shape)
    bore = max(wall.section.within(wall.loop), key=lambda loop: loop.radii[1], default=None)
    seat = center_of_round(bore.path) if bore else None
    axis = wall.loop.center if seat is None else seat
    kind = shape.kind if shape.turns else "gear"
    teeth = teeth or _symmetry(wall.loop, axis)
    return replace(shape, kind=kind, teeth=teeth, center=(axis.real, axis.imag), edge=bore)


def _symmetry(loop: Loop, axis: complex) -> int:
    """How often a shape such as an oval or a square repeats round an axis."""
    path = loop.path.moved(1, -axis)
    close = 2 * loop.uncertainty + 1e-3 * float(np.ptp(path.radii))
    counts = range(MOST_SIDES, 1, -1)
    return next((count for count in counts if pattern_of(path, count).error <= close), 1)


def _outline(shape: Shape, turn: complex) -> Outline:
    if shape.kind != "pins":
        return shape.outline.moved(turn)
    assert shape.fit
    circle, radius, error = shape.fit.figures.values()
    pin = Arc(cmath.rect(circle, math.pi / shape.teeth), radius)
    return Outline((pin,), shape.teeth, shape.uncertainty + error)


def _edge(loop: Loop, axis: complex, turn: complex) -> Outline:
    if loop.is_round and abs(loop.center - axis) <= loop.uncertainty + 1e-4:
        return Outline.circle(round(sum(loop.radii) / 2 if loop.error else loop.radii[1], 4))
    return Outline.of_paths([loop.path.moved(turn, -axis * turn)])
