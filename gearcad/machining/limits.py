"""What a part's shape asks of a tool. Lengths are mm."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np
import shapely
from shapely import affinity

from gearcad.geometry import precision
from gearcad.geometry.arrays import TAU, Floats, Mask, Points, cis, dot
from gearcad.geometry.curves import Arc, Curve, Line, as_image
from gearcad.geometry.outline import Outline
from gearcad.geometry.roots import lowest
from gearcad.kinematics.chain import Chain
from gearcad.kinematics.distance import DistanceField
from gearcad.machining.offsets import COMPENSATION_ROOM, NoRoomError, Offset
from gearcad.model.flat import is_bar
from gearcad.model.parts import Contour, Part

SHARP = 0.02
"""A concave corner of fewer radians than this is cut as it is by any tool."""

MOST_CURVES = 60
"""More in one period is a drawing's facets, whose corners say nothing of a tool."""


@dataclass(frozen=True)
class Limits:
    """A value is None where nothing limits it.

    The least concave radius is 0 if there are sharp concave corners, which no round tool reaches.
    The largest tool is the widest cut that reaches everything else.
    """

    min_concave_radius: float | None
    max_tool_diameter: float | None
    thinnest_wall: float | None


def limits_of(part: Part) -> Limits:
    """Over all its layers."""
    contours = all_contours(part)
    walls = [wall for region in regions(part) if (wall := _thinnest_wall(region)) is not None]
    wall, most = min(walls, default=None), MOST_CURVES * (max(part.teeth, 1) if is_bar(part) else 1)
    if any(len(contour.outline.curves) > most for contour in contours):
        return Limits(None, None, wall)
    radii = [concave_radii(contour) for contour in contours]
    least, tool = (
        radius if math.isfinite(radius) else None for radius in np.min(radii, axis=0).tolist()
    )
    return Limits(least, tool and 2 * tool, wall)


def regions(part: Part) -> list[list[Contour]]:
    """The contours round each piece of each layer's section, unturned."""
    if not (part.steps or part.pockets):
        return [part.contours]
    found = dict.fromkeys(tuple(walls) for layer in part.layers for walls in layer.regions)
    return [[wall.contour for wall in walls] for walls in found]


def all_contours(part: Part) -> list[Contour]:
    return list(dict.fromkeys(contour for region in regions(part) for contour in region))


def concave_radii(contour: Contour) -> tuple[float, float]:
    """The least concave radius, and the radius of the largest tool that fits."""
    if circle := contour.outline.as_circle:
        return (circle.radius, circle.radius) if contour.cavity else (math.inf, math.inf)
    outline = contour.outline
    sense = contour.sense
    # Many curves to one tooth are short ones.
    short = outline.repeats > 1 and len(outline.curves) > MOST_CURVES
    shares = np.linspace(0, 1, 9 if short else 129)
    points, tangents = np.stack([c.at(shares) for c in outline.curves], axis=1)
    step = cis(math.copysign(TAU, outline.signed_area) / outline.repeats)
    following = np.append(tangents[1:, 0], tangents[0, 0] * step)
    sharp = -sense * np.angle(following / tangents[:, -1]) > SHARP
    smooth = min(_least_radius(curve, sense) for curve in _unlike(outline.curves))
    normals, cornered = -1j * sense * tangents[:, ::4], sharp | np.roll(sharp, 1)
    noise = max(1e-7, 2 * outline.uncertainty)
    near = np.arange(outline.repeats) if outline.repeats < 6 else np.arange(-2, 3)
    others = np.concatenate([points * turn for turn in cis(TAU * near / outline.repeats)])
    if len(outline.curves) > MOST_CURVES:
        others = others[:, ::2]
    fitting = _fitting_along(points, normals, others, cornered, smooth, noise)
    return 0.0 if sharp.any() else smooth, fitting


def leftover(contour: Contour, offset: Offset, radius: float) -> tuple[float, complex]:
    """The farthest that the contour is from the tool's reach, and where."""
    period = offset.period
    turning = period if (offset.step.imag > 0) or offset.repeats < 3 else period.reversed()
    field = DistanceField(Chain.of_strands([turning], offset.repeats))
    chain = Chain.of(contour.outline)
    points = np.append(chain.start, chain.along(chain.grid(400, 17)))
    depths = np.abs(field.distance(points)) - radius
    return float(depths.max()), complex(points[depths.argmax()])


def has_room_to_compensate(contour: Contour, offset: float) -> bool:
    """Whether the larger tool for which a machine's offset is laid out reaches all but corners."""
    radius = offset + COMPENSATION_ROOM
    if concave_radii(contour)[1] >= radius:
        return True
    try:
        return leftover(contour, Offset.of(contour, radius), radius)[0] <= precision.CUTTING
    except NoRoomError:
        return False


def _unlike(curves: Sequence[Curve]) -> Iterable[Curve]:
    """Without those that are only another one moved, as the teeth of a rack are."""
    images = ((as_image(curve), curve) for curve in curves)
    return {(id(i.source), i.mirror, i.backward, abs(i.factor)): c for i, c in images}.values()


def _fitting_along(
    points: Points, normals: Points, others: Points, cornered: Mask, least: float, noise: float
) -> float:
    """Curve by curve. Only what is within the circle so far can narrow it."""
    (middles, sizes), (centers, radii) = _discs(points), _discs(others)
    for k in np.argsort(sizes):
        near = np.abs(centers - middles[k]) - radii - sizes[k] < 2 * least
        reach = _inscribed(points[k, ::4], normals[k], others[near], noise)
        # A curve that ends in a sharp corner can only be asked to be touched somewhere.
        least = min(least, float(reach.max() if cornered[k] else reach.min()))
    return least


def _discs(rows: Points) -> tuple[Points, Floats]:
    """The center and the radius of a disc that holds each row."""
    middles = rows[:, rows.shape[1] // 2]
    return middles, np.abs(rows - middles[:, None]).max(axis=1)


def _least_radius(curve: Curve, sense: float) -> float:
    """Of the stretches that bend toward the waste."""
    if isinstance(curve, Line | Arc):
        concave = isinstance(curve, Arc) and curve.sweep * sense < 0
        return curve.radius if isinstance(curve, Arc) and concave else math.inf

    def curvature(t: Floats) -> Floats:
        (a, leaving), (b, arriving) = (curve.at((t + h).clip(0, 1)) for h in (-1e-5, 1e-5))
        bend: Floats = sense * np.angle(arriving / leaving) / np.abs(b - a)
        return bend

    tightest = float(lowest(curvature, np.arange(8) / 8, np.arange(1, 9) / 8, rounds=3)[1].min())
    return -1 / tightest if tightest < 0 else math.inf


def _inscribed(points: Points, normals: Points, others: Points, noise: float) -> Floats:
    """At each point, the largest circle in the waste that touches there and holds no other."""
    chords = others.ravel() - points[..., None]
    height = 2 * dot(chords, normals[..., None])
    radii: Floats = np.where(height > noise, np.abs(chords) ** 2 / height.clip(noise), np.inf)
    least: Floats = radii.min(axis=-1)
    return least


def _thinnest_wall(contours: list[Contour]) -> float | None:
    if len(contours) < 2 or not any(contour.cavity for contour in contours):
        return None
    if contours[0].slide:
        walls = wall_between(contours[:1], contours[1:]), _thinnest_wall(contours[1:])
        return min(wall for wall in walls if wall is not None)
    edges = np.array([_edge(_nearest_form(contour)) for contour in contours])
    shapely.prepare(edges)
    boxes = shapely.envelope(edges)
    wall = float(shapely.shortest_line(edges[0], edges[1]).length)
    for index, edge in enumerate(edges[:-1]):
        later = edges[index + 1 :][shapely.distance(boxes[index], boxes[index + 1 :]) < wall]
        wall = float(shapely.length(shapely.shortest_line(edge, later)).min(initial=wall))
    return round(wall, 3)


def wall_between(these: list[Contour], those: list[Contour]) -> float:
    """The least distance between two groups of contours."""
    first, second = (
        shapely.multilinestrings([_passed(contour, other[0].slide) for contour in group])
        for group, other in ((these, those), (those, these))
    )
    shapely.prepare(first)
    return round(float(shapely.shortest_line(first, second).length), 3)


def _passed(contour: Contour, slide: complex) -> shapely.LinearRing:
    """A contour's edge, drawn out as it is seen from teeth that slide past it."""
    edge = _edge(_nearest_form(contour))
    if not slide or contour.slide:
        return edge
    return shapely.union(
        edge, affinity.translate(edge, -slide.real, -slide.imag)
    ).convex_hull.exterior


def _nearest_form(contour: Contour) -> Outline:
    """Twisted teeth pass every bearing, so their root circle is what comes near a keyway."""
    outline = contour.outline
    if not contour.twist:
        return outline
    return Outline.circle(outline.max_radius if contour.cavity else outline.min_radius)


def _edge(outline: Outline) -> shapely.LinearRing:
    return shapely.LinearRing(outline.points(2e-4))
