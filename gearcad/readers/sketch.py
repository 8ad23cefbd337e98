"""Loose curves as a file lists them, in its own units."""

from __future__ import annotations

import cmath
import math
import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import islice, pairwise

import numpy as np

from gearcad.errors import GearcadError
from gearcad.geometry.arcpath import ArcPath, arc_or_line
from gearcad.geometry.arrays import Floats, Points, cis, unit
from gearcad.geometry.curves import Curve, Parametric

MOST_PIECES = 2_000_000
"""Lines and arcs in a drawing, once its blocks are expanded."""

MOST_CURVES = 20_000
"""Splines and ellipses."""

DEEPEST = 32
"""Blocks within blocks."""

Piece = tuple[complex, complex, float, int, int]
"""Start, end, turn, the entity's number and its pen's: a layer with a line type."""


@dataclass(frozen=True)
class Affine:
    """p ↦ direct p + mirror conj(p) + shift."""

    direct: complex = 1
    mirror: complex = 0
    shift: complex = 0

    @classmethod
    def of_axes(cls, x: complex, y: complex, origin: complex) -> Affine:
        return cls((x - 1j * y) / 2, (x + 1j * y) / 2, origin)

    @property
    def keeps_circles(self) -> bool:
        small, large = sorted((abs(self.direct), abs(self.mirror)))
        return small <= 1e-9 * large

    def point(self, p: complex) -> complex:
        return self.direct * p + self.mirror * p.conjugate() + self.shift

    def curve(self, curve: Curve) -> Curve:
        def trace(t: Floats) -> tuple[Points, Points]:
            p, tangent = curve.at(t)
            heading = self.direct * tangent + self.mirror * tangent.conj()
            return self.direct * p + self.mirror * p.conj() + self.shift, cis(np.angle(heading))

        return Parametric(trace)


@dataclass
class Sketch:
    """`skipped` counts what is no outline, by its kind.

    `traced` are smooth curves that are already arcs, within `error`. The corners of a `faceted`
    sketch are rounded by that much, and those in line with their neighbors mean nothing.
    """

    pieces: list[Piece] = field(default_factory=list)
    curves: list[tuple[Curve, int, int]] = field(default_factory=list)
    skipped: Counter[str] = field(default_factory=Counter)
    entities: int = 0
    traced: list[ArcPath] = field(default_factory=list)
    error: float = 0.0
    faceted: bool = False

    def path(self, points: Sequence[complex], turns: Sequence[float] = (), pen: int = 0) -> None:
        """One entity of lines and arcs. Missing turns are 0."""
        self.entities += 1
        if len(points) < 2:
            self.skipped["polylines of one vertex"] += 1
        for k, (start, end) in enumerate(pairwise(points)):
            self.pieces.append(
                (start, end, turns[k] if k < len(turns) else 0.0, self.entities, pen)
            )

    def arc(self, center: complex, spoke: complex, sweep: float, pen: int = 0) -> None:
        """From `center + spoke`, in parts short enough to be told by their ends."""
        parts = max(math.ceil(abs(sweep) / 2.5), 1)
        points = [center + spoke * cmath.rect(1, sweep * k / parts) for k in range(parts + 1)]
        self.path(points, [sweep / parts] * parts, pen)

    def ellipse(
        self,
        center: complex,
        axes: tuple[complex, complex],
        start: float,
        sweep: float,
        pen: int = 0,
    ) -> None:
        """center + axes[0] cos t + axes[1] sin t."""
        circle = Sketch()
        circle.arc(0j, cmath.rect(1, start), sweep, pen)
        self.insert(circle, Affine.of_axes(*axes, center))

    def splines(self, curves: Sequence[Curve], pen: int = 0) -> None:
        """One entity of smooth curves."""
        self.entities += 1
        self.curves += [(curve, self.entities, pen) for curve in curves]

    def insert(self, block: Sketch, place: Affine) -> None:
        require_room(len(self.pieces) + len(block.pieces), len(self.curves) + len(block.curves))
        sense = 1 if abs(place.direct) >= abs(place.mirror) else -1
        circles, first = place.keeps_circles, self.entities
        for start, end, turn, entity, pen in block.pieces:
            if circles or not turn or start == end:
                ends = place.point(start), place.point(end)
                self.pieces.append((*ends, sense * turn, first + entity, pen))
            else:
                self.curves.append(
                    (place.curve(arc_or_line(start, end, turn)), first + entity, pen)
                )
        self.curves += [(place.curve(c), first + entity, pen) for c, entity, pen in block.curves]
        self.entities += block.entities
        self.skipped += block.skipped

    @property
    def size(self) -> float:
        """The longer side of the box round it, roughly."""
        t = np.linspace(0, 1, 9)
        points = [np.array([p[0] for p in self.pieces] + [p[1] for p in self.pieces], complex)]
        points += [curve.at(t)[0] for curve, _, _ in self.curves]
        every = np.concatenate(points)
        return float(max(np.ptp(every.real), np.ptp(every.imag))) if len(every) else 0.0


def require_room(pieces: int, curves: int = 0) -> None:
    if pieces > MOST_PIECES or curves > MOST_CURVES:
        raise GearcadError(
            f"The drawing has more than the limit of {MOST_PIECES:,} lines, arcs and points or "
            f"{MOST_CURVES:,} splines. Export only the gears."
        )


def occurrences(pattern: str, text: str) -> int:
    """For a look before a library takes long over the text. The count stops past any limit."""
    return sum(1 for _ in islice(re.finditer(pattern, text), 2 * MOST_PIECES + 2))


def spline_curves(poles: Points, weights: Floats | None, knots: Floats, degree: int) -> list[Curve]:
    """A rational B-spline, cut wherever it may have a corner."""
    from scipy.interpolate import BSpline

    weights = np.ones(len(poles)) if weights is None else weights
    spline = BSpline(knots, np.column_stack([poles * weights, weights]), degree)
    values, counts = np.unique(knots, return_counts=True)
    low, high = knots[degree], knots[-degree - 1]
    breaks = [low, *values[(counts >= degree) & (values > low) & (values < high)], high]

    def stretch(first: float, last: float) -> Curve:
        def trace(t: Floats) -> tuple[Points, Points]:
            value = spline(first + (last - first) * t.clip(0, 1 - 1e-14))
            # At a doubled end pole the curve stands still; just inside it has a direction.
            inside = first + (last - first) * t.clip(1e-9, 1 - 1e-9)
            near, rate = spline(inside), spline(inside, 1)
            heading = rate[..., 0] * near[..., 1] - near[..., 0] * rate[..., 1]
            return value[..., 0] / value[..., 1], cis(np.angle(heading))

        return Parametric(trace)

    return [stretch(first, last) for first, last in pairwise(breaks)]


def interpolating_curve(
    points: Points, ends: tuple[complex, complex] | None, closed: bool
) -> Curve:
    """The cubic spline through fit points, with chord lengths for knots as in CAD programs."""
    from scipy.interpolate import CubicSpline

    knots = np.append(0, np.cumsum(np.abs(np.diff(points))))
    conditions: object = "periodic" if closed else "natural"
    if ends and not closed:
        conditions = tuple((1, end / abs(end)) for end in ends)
    spline = CubicSpline(knots, points, bc_type=conditions)
    return Parametric(lambda t: (spline(t * knots[-1]), unit(spline(t * knots[-1], 1))))
