"""The keys of the `bore` that a drawn hole is."""

import cmath
import math
from collections.abc import Iterator
from itertools import chain
from typing import Any

import numpy as np

from gearcad.designs.design import Design
from gearcad.errors import DesignError
from gearcad.geometry.arrays import Points, cis
from gearcad.kinematics.distance import DistanceField
from gearcad.recognition.shapes import Shape

Keys = dict[str, Any]

ROUGH = 2e-3
"""A bore may miss the hole by this share of its radius, beyond what the drawing is good to."""


def with_bore(design: Design, key: str, part: str, shape: Shape) -> Design:
    """With the gear's hole as the table `key`, if it is a bore of any shape about its axis."""
    if shape.edge is None:
        return design
    path = shape.edge.path.moved(1, -shape.axis).moved(complex(cis(-shape.bearing)))
    points = path.at(np.linspace(0, path.stations[-1], 2000, endpoint=False))
    allowed = shape.edge.uncertainty + ROUGH * float(np.abs(points).max())
    # The corners of facets are on the circle that was meant.
    for keys in chain([{"diameter": 2 * np.median(np.abs(path.points))}], _shaped(points)):
        sizes = {name: x if isinstance(x, str) else round(float(x), 4) for name, x in keys.items()}
        try:
            bored = design.changed({key: sizes})
            bore = bored.assemble().parts[part].bore
        except DesignError:
            continue
        # A scan and a round tool both blunt corners, but a small flat must not pass as round.
        share = 0.95 if "shape" in keys else 0.995
        if bore and np.quantile(np.abs(DistanceField.of(bore).distance(points)), share) <= allowed:
            return bored
    return design


def _shaped(points: Points) -> Iterator[Keys]:
    """The plainest first. The points are evenly spaced along the hole."""
    radii = np.abs(points)
    usual, least, most = float(np.median(radii)), float(radii.min()), float(radii.max())
    if most - least < ROUGH * most:
        return
    radius = float(np.median(radii[radii > most - 0.1 * (most - least)]))
    for name, flats in (("flat", 1), ("two_flats", 2), ("hexagon", 6)):
        inner = points[radii < (least + most) / 2]
        angle = cmath.phase(np.sum((inner / np.abs(inner)) ** flats)) / flats
        folded = np.angle((inner * cis(-angle)) ** flats) / flats
        flat = float(np.median(np.abs(inner) * np.cos(folded)))
        sizes = {"across_flats": flat + (radius if flats == 1 else flat)}
        sizes |= {"diameter": 2 * radius} if flats < 6 else {}
        yield {"shape": name, **sizes, "angle": _degrees(angle)}
    yield from _keyed(points, usual, most)


def _keyed(points: Points, radius: float, most: float) -> Iterator[Keys]:
    slot = points[np.abs(points) > radius + 0.15 * (most - radius)]
    if len(slot) < 20:
        return
    angle = cmath.phase(slot.sum())
    slot = slot * cis(-angle)
    top = float(np.median(slot.real[np.abs(slot.imag) <= np.quantile(np.abs(slot.imag), 0.2)]))
    sides = np.abs(slot.imag[slot.real < top - 0.3 * (top - radius)])
    if len(sides):
        sizes = {"keyway_width": 2 * np.median(sides), "keyway_depth": top - radius}
        yield {"shape": "keyed", "diameter": 2 * radius, **sizes, "angle": _degrees(angle)}


def _degrees(angle: float) -> float:
    """The points' spacing allows no more digits."""
    return round(math.degrees(angle), 1) + 0.0
