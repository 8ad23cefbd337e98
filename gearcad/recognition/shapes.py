"""A shape in a drawing: a gear, a rack, a ring of pins, or anything else that closes."""

from __future__ import annotations

from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, Literal

import numpy as np

from gearcad.geometry.arcpath import ArcPath
from gearcad.geometry.arrays import Points
from gearcad.geometry.lengths import lengths_text
from gearcad.geometry.lobes import lobe_bearing
from gearcad.geometry.outline import Outline
from gearcad.readers.sections import Loop
from gearcad.readers.stacks import Span
from gearcad.recognition import fits, involutes, pins, racks
from gearcad.recognition.fits import Fit
from gearcad.recognition.pattern import Pattern, pattern_of
from gearcad.recognition.walls import Wall

Kind = Literal["gear", "ring", "pins", "rack", "circle", "other"]


@dataclass(frozen=True, eq=False)
class Shape:
    """A closed shape about its own axis, which is at `center` in the drawing. Lengths are mm.

    A "ring" is a toothed hole in a part, and "pins" are circles evenly spaced round a center.
    `repeat_error` is how far the teeth are from being alike, and `uncertainty` how far the
    drawing may be from what was meant. `edge` is a ring's rim or a gear's bore, and `peers` are
    all the shapes of the file. `units` are those in which it is told of.
    """

    index: int
    kind: Kind
    teeth: int
    center: tuple[float, float]
    walls: tuple[Wall, ...] = field(repr=False)
    edge: Loop | None = field(default=None, repr=False)
    peers: list[Shape] = field(default_factory=list, repr=False)
    units: str = field(default="mm", repr=False)

    @property
    def area(self) -> float:
        return sum(path.area for path in self.paths)

    @property
    def min_radius(self) -> float:
        return self._radii[0]

    @property
    def max_radius(self) -> float:
        return self._radii[1]

    @property
    def uncertainty(self) -> float:
        return max(wall.loop.uncertainty for wall in self.walls)

    @property
    def heights(self) -> Span | None:
        """Its ends along the axis, if it is part of a solid."""
        spans = [wall.heights for wall in self.walls if wall.heights]
        return (min(s[0] for s in spans), max(s[1] for s in spans)) if spans else None

    @property
    def repeat_error(self) -> float | None:
        return self.pattern.error if self.turns else None

    @cached_property
    def outline(self) -> Outline:
        """One tooth and a count if the teeth are alike, as far as the drawing can show it."""
        if self.turns and self.pattern.error <= max(1e-4, min(self.uncertainty / 5, 1e-3)):
            uncertainty = self.uncertainty + self.pattern.error
            return Outline.of_paths([self.pattern.period], self.teeth, uncertainty)
        return Outline.of_paths(self.paths, 1, self.uncertainty)

    @cached_property
    def fit(self) -> Fit | None:
        """The curve that the teeth follow, if they follow one that gearcad knows."""
        if not isinstance(self.curve, involutes.Flank):
            return self.curve
        curves = [peer.curve for peer in self.peers]
        return self.curve.fit([c for c in curves if isinstance(c, involutes.Flank)])

    def to_dict(self) -> dict[str, Any]:
        keys = "index", "kind", "teeth", "center", "area", "min_radius", "max_radius"
        curves = [wall.loop.curves for wall in self.walls]
        return {key: getattr(self, key) for key in (*keys, "repeat_error", "uncertainty")} | {
            "heights": self.heights,
            "curves": {kind: sum(counts[kind] for counts in curves) for kind in curves[0]},
            "fit": self.fit and self.fit.to_dict(),
        }

    @property
    def label(self) -> str:
        """Such as "gear of 17 teeth, Ø 38.00, heights 0 to 10"."""
        count = f" of {self.teeth} teeth" if self.teeth else ""
        size = lengths_text(", Ø {}", [2 * self.max_radius], self.units, 2)
        what = self.kind + count + size * (self.kind != "rack")
        if self.has_row:
            what = what.replace("other", "row of teeth")
        if self.kind == "pins":
            sizes = self.tooth_height, self.min_radius + self.max_radius
            noun = "holes" if self.walls[0].is_hole else "pins"
            what = f"{self.teeth} {noun} " + lengths_text("of Ø {} on Ø {}", sizes, self.units, 2)
        low, high = (round(end, 3) for end in self.heights or (0, 0))
        return what + lengths_text(", heights {} to {}", (low, high), self.units) * (high > low)

    @property
    def turns(self) -> bool:
        """Whether it has teeth round an axis."""
        return self.kind in ("gear", "ring", "pins")

    @property
    def has_row(self) -> bool:
        """Whether it has teeth, but is no gear or rack: a sector, or gears run together."""
        loop = self.walls[0].loop
        return self.kind == "other" and not loop.lobes and bool(loop.row)

    @property
    def is_solid(self) -> bool:
        return self.walls[0].stack is not None

    @property
    def span(self) -> Span:
        """Its heights; a flat shape is at every height."""
        return self.heights if self.heights and self.is_solid else (-np.inf, np.inf)

    @property
    def axis(self) -> complex:
        return complex(*self.center)

    @property
    def is_filled(self) -> bool:
        """Whether it is known to have its material inside, so that it is no ring without a rim."""
        return self.kind == "gear" and bool(self.edge or self.heights)

    @property
    def tooth_height(self) -> float:
        return self.max_radius - self.min_radius

    @cached_property
    def paths(self) -> list[ArcPath]:
        """About its axis."""
        return [wall.loop.path.moved(1, -self.axis) for wall in self.walls]

    @cached_property
    def pattern(self) -> Pattern:
        if self.kind == "pins":
            return pins.pattern_of([wall.loop for wall in self.walls], self.axis)
        return pattern_of(self.paths[0], self.teeth)

    @cached_property
    def bearing(self) -> float:
        """Of an outward lobe; among pins, of a gap."""
        if self.kind != "pins":
            return lobe_bearing(self.paths[0], self.teeth)
        centers = np.array([wall.loop.center - self.axis for wall in self.walls])
        return float(np.angle(-np.sum(np.exp(1j * self.teeth * np.angle(centers))))) / self.teeth

    @cached_property
    def rail(self) -> racks.Rail | None:
        return racks.rail_of(self.walls[0].loop) if self.kind == "rack" else None

    @cached_property
    def seats(self) -> Fit | None:
        """The pins that a ring's round notches would hold."""
        hollow = self.kind in ("gear", "ring") and not self.is_filled
        return pins.seated_in(self.points(), self.teeth, self.bearing) if hollow else None

    @cached_property
    def curve(self) -> Fit | involutes.Flank | None:
        """What this outline shows by itself."""
        if self.kind == "rack":
            return self.rail.fit if self.rail else None
        if self.kind == "pins":
            return fits.of_pins(self.pattern.period, self.pattern.error)
        if not self.turns or self.seats:
            return self.seats
        points = fits.half_tooth(self.points(), self.teeth, self.bearing)
        noise = self.walls[0].loop.error / 10
        flank = involutes.Flank.of(points, self.teeth, noise, internal=self.kind == "ring")
        return fits.best(points, self.teeth, flank, noise, hollow=not self.is_filled)

    def points(self, *, facets: bool = False) -> Points:
        """Points that are on the shape that was meant; with `facets`, also between the vertices."""
        spots = []
        for path, wall in zip(self.paths, self.walls, strict=True):
            step = path.stations[-1] / (60 * max(self.teeth, 6))
            between = np.append(
                np.arange(0, path.stations[-1], step), path.stations[:-1] + path.lengths / 2
            )
            curved = path.turns[np.searchsorted(path.stations[1:-1], between, "right")] != 0
            kept = between[curved | (facets and not wall.loop.sampled)]
            spots.append(path.at(np.unique(np.append(kept, path.stations[:-1]))))
        return np.concatenate(spots)

    @cached_property
    def _radii(self) -> tuple[float, float]:
        radii = np.array([path.radii for path in self.paths])
        return float(radii.min()), float(radii.max())
