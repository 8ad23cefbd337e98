"""A set seen along its axes, as both the picture and the report show it."""

import math
from dataclasses import dataclass

import numpy as np
import shapely

from gearcad.geometry import precision
from gearcad.geometry.arrays import cis, from_xy, to_xy
from gearcad.geometry.outline import Outline
from gearcad.model.gearset import GearSet, Placement
from gearcad.model.parts import CrossHole, Part, stand_in_rim
from gearcad.model.racks import RackPair

Box = tuple[float, float, float, float]
"""Left, bottom, right and top."""


@dataclass(frozen=True)
class Feature:
    """The loops of something beside a part's prism. It is filled if `seen`, and else dashed."""

    loops: list[Outline]
    seen: bool


def features_of(placed: Placement) -> list[Feature]:
    """A part's steps, pockets and cross holes. Of a plate, only pins are filled."""
    part, features = placed.part, []
    for layer in part.layers if part.steps else ():
        above = layer.low > part.width - precision.JOIN
        if above or layer.high < precision.JOIN:
            contours = layer.contours
            pins = sum(not contour.cavity for contour in contours) > 1
            seen = above and (pins or not placed.is_plate)
            features.append(Feature([contour.outline for contour in contours], seen))
    hidden = [wall.contour.outline for pocket in part.pockets for wall in pocket.walls]
    hidden += [loop for hole in part.cross_holes for loop in _from_above(hole, part)]
    return features + [Feature([outline], seen=False) for outline in hidden]


def darker(color: tuple[float, float, float]) -> tuple[float, float, float]:
    """For the features of a part of this color."""
    red, green, blue = (0.8 * share for share in color)
    return red, green, blue


def posed(shape: shapely.Geometry, placed: Placement, angle: float) -> shapely.Geometry:
    """A shape in a part's own frame, moved into the assembly at a drive angle."""
    turn, axis = cis(placed.turn(angle)), placed.axis(angle)
    return shapely.transform(shape, lambda xy: to_xy(from_xy(xy) * turn + axis))


def box_of(gears: GearSet, angle: float = 0.0) -> Box:
    """Round all that turns, wherever it goes, and round the rest where it is at the angle."""
    boxes = []
    for placed in gears.placements:
        if placed.travel or not (placed.spin or placed.orbit or placed.part.teeth):
            boxes += [posed(shape, placed, angle).bounds for shape in _outsides(placed.part)]
            continue
        part, (x, y) = placed.part, to_xy(np.array(placed.pivot))
        rim = stand_in_rim(part)
        reach = abs(placed.crank) + (rim.max_radius if rim else part.outer_radius)
        boxes.append((x - reach, y - reach, x + reach, y + reach))
    (left, bottom, _, _), (_, _, right, top) = np.min(boxes, axis=0), np.max(boxes, axis=0)
    return float(left), float(bottom), float(right), float(top)


def rack_stroke(gears: GearSet) -> tuple[float, float] | None:
    """The drive angles in radians between which a pinion stays on its rack, if there is one."""
    for pair in gears.pairs:
        if isinstance(pair, RackPair):
            # A stroke of one pitch stands for the whole of a rack whose teeth are alike.
            alike = math.isclose(pair.ends[1] - pair.ends[0], pair.pitch)
            start, rate = gears.pair_angle(pair)
            low, high = sorted(
                ((pair.ends[1] - x) / pair.pitch_radius - start) / rate
                for x in (pair.whole_stroke if alike else pair.ends)
            )
            return low, high
    return None


def _outsides(part: Part) -> list[shapely.Geometry]:
    contours = {wall.contour for layer in part.layers for wall in layer.walls}
    return [own.outline.polygon(precision.MESH) for own in contours if not own.cavity]


def _from_above(hole: CrossHole, part: Part) -> list[Outline]:
    """Where it runs through material."""
    drill = shapely.linestrings(to_xy(np.array([hole.start, hole.end])))
    cut = drill.buffer(hole.diameter / 2, cap_style="flat") & part.polygon(precision.MESH, hole.z)
    pieces = (piece.simplify(precision.JOIN) for piece in shapely.get_parts(cut) if piece.area)
    return [Outline.through([complex(*xy) for xy in p.exterior.coords[:-1]]) for p in pieces]
