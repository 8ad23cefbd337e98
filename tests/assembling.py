"""Puts a set together as its order says, with plain polygons, and turns it."""

import math
from functools import cache
from itertools import pairwise

import numpy as np
import shapely

from tests.reference import moved

FINENESS = 4e-3
SLACK = 3 * FINENESS
"""Each section is shrunk by half of this, so that parts that only touch do not overlap."""


@cache
def _section(part, z):
    shape = part.polygon(FINENESS, z)
    return shape.buffer(-SLACK / 2, join_style="mitre")


def slabs(placed, angle=0.0):
    """Its heights with the section in each. Helical teeth are cut at every millimeter."""
    for layer in placed.part.layers:
        count = math.ceil(layer.height) if any(wall.leans for wall in layer.walls) else 1
        for low, high in pairwise(np.linspace(layer.low, layer.high, count + 1)):
            shape = _section(placed.part, (low + high) / 2)
            turned = moved(shape, placed.turn(angle), placed.axis(angle))
            yield placed.z + low, placed.z + high, turned


def _meetings(ours, theirs):
    """The pairs of slabs whose sections overlap when seen along the axis."""
    tree = shapely.STRtree([shape for *_, shape in theirs])
    found = tree.query([shape for *_, shape in ours], predicate="intersects")
    return [(ours[a], theirs[b]) for a, b in found.T]


def overlaps(gears, angle=0.0):
    """The names of the placements that claim the same place at a drive angle."""
    pieces = [(p.name, *slab) for p in gears.placements for slab in slabs(p, angle)]
    return {
        (a[0], b[0])
        for a, b in _meetings(pieces, pieces)
        if a[0] < b[0] and min(a[2], b[2]) - max(a[1], b[1]) > 1e-6 and _level(a, b)
    }


def _level(first, second):
    """Slabs of helical teeth are compared only at one height."""
    thin = all(slab[2] - slab[1] <= 1 for slab in (first, second))
    return (
        not thin
        or abs(first[1] + first[2] - second[1] - second[2]) < 1e-6
        or not _are_gears(first, second)
    )


def _are_gears(*slabs):
    return all(slab[0].rstrip("-0123456789") in _GEARS for slab in slabs)


_GEARS = ("sun", "planet", "ring", "pinion", "output-pinion", "output-ring", "satellite")


def obstructions(gears):
    """For each part that cannot get to its place in the set's order: its name, and what stops it.

    Every placement must be put on, and all must end as one.
    """
    placed = {p.name: p for p in gears.placements}
    groups = {name: {name} for name in placed}
    for p in gears.placements:
        if p.part.bought and p.part.bought.included_in:
            _join(groups, p.name, p.part.bought.included_in)
    cut = {name: [(name, *slab) for slab in slabs(p)] for name, p in placed.items()}
    found = set()
    for move in gears.order:
        for name in move.parts:
            moving, standing = ([s for n in groups[x] for s in cut[n]] for x in (name, move.onto))
            assert groups[name] is not groups[move.onto], f"{name} is in its place already"
            if move.way == "inward":
                outward = placed[name].axis() - placed[move.onto].axis()
                found |= _from_the_side(moving, standing, outward / abs(outward))
            else:
                found |= _along_the_axis(gears, placed, moving, standing, move.way)
            _join(groups, name, move.onto)
    assert len({id(group) for group in groups.values()}) == 1, "some parts are never put on"
    return found


def _join(groups, first, second):
    whole = groups[first] | groups[second]
    groups.update(dict.fromkeys(whole, whole))


def _along_the_axis(gears, placed, moving, standing, way):
    """A slab that comes down passes all that is above its lower face."""
    helical = {
        frozenset((pair.first.name, pair.second.name)): pair
        for pair in gears.pairs
        if pair.first.twist and pair.second.twist
    }
    found = set()
    for ours, theirs in _meetings(moving, standing):
        passes = theirs[2] - ours[1] if way == "down" else ours[2] - theirs[1]
        names = ours[0], theirs[0]
        if passes > 1e-6 and not (
            frozenset(names) in helical and _screws_in(*(placed[name] for name in names), way)
        ):
            found.add(names)
    return found


def _screws_in(moving, standing, way):
    """A helical gear that follows its own helix has the same section at each height. So it meets
    its mate as that helix, drawn on, would."""
    part, rise = moving.part, 1 if way == "down" else -1
    layers = [layer for layer in part.layers if any(wall.leans for wall in layer.walls)]
    if part.herringbone:
        return False
    lead = layers[0] if way == "down" else layers[-1]
    (wall,) = (wall for wall in lead.walls if wall.leans)
    start = lead.low if way == "down" else lead.high
    teeth, rate = _section(part, (lead.low + lead.high) / 2), wall.contour.twist / lead.height
    for low, high, shape in slabs(standing):
        z = (low + high) / 2 - moving.z
        turn = moving.turn() + rate * (z - (lead.low + lead.high) / 2)
        if (z - start) * rise > 0 and moved(teeth, turn, moving.axis()).intersects(shape):
            return False
    return True


def _from_the_side(moving, standing, outward):
    found = set()
    for distance in (0.1, 0.3, 0.6, 1, 2, 4):
        shifted = [(*slab[:3], moved(slab[3], 0, distance * outward)) for slab in moving]
        meetings = _meetings(shifted, standing)
        found |= {(a[0], b[0]) for a, b in meetings if abs(a[1] - b[1]) + abs(a[2] - b[2]) < 1e-6}
    return found


def axial_freedom(gears):
    """For each placement, how far it could move down and up alone before a face stops it."""
    cut = {p.name: [(p.name, *slab) for slab in slabs(p)] for p in gears.placements}
    freedom = {}
    for name in cut:
        others = [slab for other in cut if other != name for slab in cut[other]]
        facing = _meetings(cut[name], others)
        below = [a[1] - b[2] for a, b in facing if a[1] > b[2] - 1e-6]
        above = [b[1] - a[2] for a, b in facing if b[1] > a[2] - 1e-6]
        freedom[name] = min(below, default=math.inf), min(above, default=math.inf)
    return freedom
