"""A part as a draftsman sees it: loops that each run between two heights, some of them toothed."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property, reduce

import numpy as np
import shapely

from gearcad import Part
from gearcad.geometry import precision
from gearcad.geometry.arrays import Points, from_xy, to_xy
from gearcad.geometry.curves import mirror_image
from gearcad.model.cuts import CrossHole
from gearcad.model.layers import Contour, Wall
from gearcad.model.parts import stand_in_rim

from .loops import DETAIL, Loop
from .marks import Box
from .shapes import SAME

BLANK = "blank"
"""Names the stand-in for the rim of a ring that has none."""


@dataclass(eq=False)
class Slab:
    low: float
    high: float
    loops: list[Loop]

    @cached_property
    def material(self) -> shapely.Geometry:
        """With leaning teeth as they are where they start."""
        return filled([loop.polygon for loop in self.loops])


@dataclass(eq=False)
class Body:
    part: Part
    slabs: list[Slab]
    loops: list[Loop]
    cross_holes: tuple[CrossHole, ...]
    is_turned: bool = False

    @classmethod
    def of(cls, part: Part) -> Body:
        toothed = {id(prism.outline): prism for prism in prisms(part) if prism.teeth}
        blank = []
        if rim := stand_in_rim(part):
            blank = [Wall(Contour(BLANK, rim, cavity=False), part.bottom, part.top)]
        loops: dict[Wall, Loop] = {}
        slabs = []
        for layer in part.layers:
            for wall in (*blank, *layer.walls):
                outline = wall.contour.outline
                teeth = None if outline.as_circle and not wall.leans else toothed.get(id(outline))
                loops.setdefault(wall, Loop(wall, layer.low, layer.high, teeth)).high = layer.high
            slabs.append(Slab(layer.low, layer.high, [loops[w] for w in (*blank, *layer.walls)]))
        return cls(part, slabs, list(loops.values()), part.cross_holes)

    @property
    def bottom(self) -> float:
        return self.slabs[0].low

    @property
    def top(self) -> float:
        return self.slabs[-1].high

    @property
    def toothed(self) -> list[Loop]:
        return [loop for loop in self.loops if loop.teeth]

    @property
    def is_solid(self) -> bool:
        """A pin, a screw, a plain shaft or a motor, which is never cut in a drawing."""
        return self.kind == "motor" or not any(loop.cavity or loop.teeth for loop in self.loops)

    @property
    def kind(self) -> str:
        """Of a part that is bought."""
        return self.part.bought.kind if self.part.bought else ""

    @cached_property
    def box(self) -> Box:
        outsides = [loop for loop in self.loops if not loop.cavity]
        return Box.round(np.array([loop.box for loop in outsides]))

    @cached_property
    def outer_points(self) -> Points:
        """On all its outsides, with teeth as the circle or the line of their tips."""
        outsides = (x.envelopes[1] if x.teeth else x for x in self.loops if not x.cavity)
        return np.concatenate([loop.points for loop in outsides])

    def within(self, start: complex, end: complex, z: float) -> list[Points]:
        """The ends of each stretch of a level line that runs through material."""
        whole = shapely.linestrings(to_xy(np.array([start, end])))
        materials = [slab.material for slab in self.slabs if slab.low <= z < slab.high]
        pieces = shapely.get_parts(shapely.intersection(whole, materials))
        return [from_xy(shapely.get_coordinates(own))[[0, -1]] for own in pieces if own.length]

    def surrounds(self, point: complex, z: float) -> bool:
        """Whether a point is within an outside, be it in material or in a cavity."""
        outsides = (x for x in self.loops if not x.cavity and x.low <= z <= x.high)
        return any(shapely.contains_xy(x.polygon, point.real, point.imag) for x in outsides)

    def is_island(self, loop: Loop) -> bool:
        """What a groove leaves standing bears the groove's name."""
        return not loop.cavity and any(x.cavity and x.name == loop.name for x in self.loops)

    def open_ends(self, loop: Loop) -> tuple[bool, bool]:
        """Whether a cavity is open below and above: whether it has no floor and no roof at all."""
        inside = loop.polygon
        for island in (x for x in self.loops if x.name == loop.name and self.is_island(x)):
            inside = shapely.difference(inside, island.polygon)
        # The polygons of two walls that coincide differ by this much.
        least = DETAIL * float(np.abs(loop.path.points).max()) * inside.length

        def is_air(z: float) -> bool:
            slabs = (slab for slab in self.slabs if slab.low < z < slab.high)
            return all(shapely.intersection(s.material, inside).area < least for s in slabs)

        return is_air(loop.low - 2 * precision.JOIN), is_air(loop.high + 2 * precision.JOIN)

    def depth_of(self, loop: Loop, *, below: bool) -> float:
        """From the face in which it opens, which is that of its counterbore if it has one."""
        end = loop.low if below else loop.high
        for other in self.loops:
            meets = abs((other.high if below else other.low) - end) < SAME
            if meets and other.cavity and _widens(other, loop):
                return loop.high - loop.low + self.depth_of(other, below=below)
        return loop.high - loop.low

    def turned_over(self) -> Body:
        """About its x axis. Only for a body with no teeth."""
        loops = {}
        for loop in self.loops:
            outline = replace(loop.outline, curves=tuple(mirror_image(loop.outline.curves)))
            wall = Wall(replace(loop.wall.contour, outline=outline), -loop.high, -loop.low)
            loops[loop] = Loop(wall, wall.low, wall.high, fits=loop.fits)
        slabs = [Slab(-s.high, -s.low, [loops[x] for x in s.loops]) for s in self.slabs[::-1]]
        holes = (
            replace(own, start=own.start.conjugate(), end=own.end.conjugate(), z=-own.z)
            for own in self.cross_holes
        )
        return Body(self.part, slabs, list(loops.values()), tuple(holes), is_turned=True)


def _widens(wide: Loop, narrow: Loop) -> bool:
    """Whether the two are one hole: round about one center, or much alike."""
    if wide.shape and narrow.shape:
        return abs(wide.shape.center - narrow.shape.center) < SAME and wide.box.holds(
            narrow.box.size
        )
    return bool(shapely.intersection(wide.polygon, narrow.polygon).area > wide.polygon.area / 2)


@dataclass(frozen=True, eq=False)
class Placed:
    """A body that is turned by the factor `turn`, with its origin at `axis` and `z`."""

    body: Body
    turn: complex = 1
    axis: complex = 0j
    z: float = 0.0


def prisms(part: Part) -> Iterator[Part]:
    yield part
    for step in part.steps:
        yield from prisms(step.part)


def filled(polygons: list[shapely.Geometry]) -> shapely.Geometry:
    """What lies within an odd number of loops that do not cross."""
    first, *others = sorted(polygons, key=lambda polygon: -polygon.area)
    if not others:
        return first
    plain = shapely.Polygon(first.exterior, [other.exterior for other in others])
    return plain if plain.is_valid else reduce(shapely.symmetric_difference, others, first)
