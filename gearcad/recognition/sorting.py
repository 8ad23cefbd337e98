"""Which of a drawing's walls are gears, racks and rings of pins. Each must show evidence."""

from dataclasses import replace

import numpy as np

from gearcad.geometry.lengths import length_text
from gearcad.geometry.teeth import FEWEST_TEETH, WIDEST_TIP
from gearcad.readers.contents import Contents
from gearcad.readers.sections import Loop
from gearcad.recognition import pins, racks
from gearcad.recognition.involutes import Flank
from gearcad.recognition.pattern import axis_of_teeth, center_of_round
from gearcad.recognition.shapes import Shape
from gearcad.recognition.walls import Wall, walls_of

CONCENTRIC = 0.02
"""A bore or rim is a gear's own if their centers are within this share of its tooth height."""

EVIDENT = 0.003
"""A known curve is evidence if the lobes' rms distance from it is under this share of them."""

STEEPEST_HELICAL_RACK = 27
"""In degrees. Flanks that change with height, and are few or lean more, are a screw's thread."""

FEWEST_SEATS, WIDEST_BORE_LAND = 8, 0.85
"""Fewer round notches in a bore, or more of it left between them, only make room for screws."""


def shapes_of(drawing: Contents) -> list[Shape]:
    """Gears, rings and racks, then pins, then the rest; each from the largest down."""
    shapes = [_sorted(wall, drawing) for wall in walls_of(drawing)]
    gears = {shape.walls[0].loop for shape in shapes if shape.kind == "gear"}
    # Holes round the axis of a gear are no teeth.
    circles = [s.walls[0] for s in shapes if s.kind == "circle" and not _is_in(s.walls[0], gears)]
    rings = pins.rings(circles)
    taken = {wall for ring in rings for wall in ring}
    found = [_pins(ring) for ring in rings] + [s for s in shapes if s.walls[0] not in taken]
    found.sort(
        key=lambda s: (
            not s.teeth,
            s.kind == "pins",
            -round(s.max_radius, 4),
            *np.round(s.center, 4),
            s.heights,
        )
    )
    peers: list[Shape] = []
    peers += [
        replace(shape, index=index, peers=peers, units=drawing.shown_units)
        for index, shape in enumerate(found)
    ]
    for shape in peers:
        _tell_of_changes(shape, drawing)
    return peers


def as_gear(shape: Shape, drawing: Contents | None = None) -> Shape:
    """A lobed shape taken as a gear or a ring, on other evidence than its own.

    Its axis is that of a round bore or rim, on which the part turns; else the teeth's.
    """
    gear = _candidate(shape)
    loop, height = gear.walls[0].loop, gear.tooth_height
    axis = seat = center_of_round(gear.edge.path) if gear.edge else None
    if axis is None or abs(axis - loop.center) > CONCENTRIC * height:
        axis = axis_of_teeth(loop.path, loop.center, gear.teeth)
    if drawing and seat is not None and abs(seat - axis) > CONCENTRIC * height / 2:
        drawing.warn(
            "eccentric_bore",
            f"the {'rim' if gear.kind == 'ring' else 'bore'} of the part with {gear.teeth} teeth "
            f"is {length_text(abs(seat - axis), drawing.shown_units)} off the teeth's center, "
            "which is taken as its axis. How it would run on that seat is not checked.",
            abs(seat - axis),
        )
    return replace(gear, center=(axis.real, axis.imag))


def is_doubtful(shape: Shape) -> bool:
    """Whether it has like lobes, but too little to show that they are teeth."""
    return shape.kind == "other" and shape.walls[0].loop.lobes > 0


def _sorted(wall: Wall, drawing: Contents) -> Shape:
    loop = wall.loop
    shape = Shape(0, "other", 0, (loop.center.real, loop.center.imag), (wall,))
    if loop.lobes and _is_evident(_candidate(shape)):
        return as_gear(shape, drawing)
    if loop.is_round:
        return replace(shape, kind="circle")
    rail = racks.rail_of(loop)
    rack = rail and rail.fit
    if rack and not wall.straight:
        few = rack.figures["teeth"] < 2 * FEWEST_TEETH
        rack = None if few or rack.figures["pressure_angle"] > STEEPEST_HELICAL_RACK else rack
    return replace(shape, kind="rack", teeth=round(rack.figures["teeth"])) if rack else shape


def _candidate(shape: Shape) -> Shape:
    """A ring with its rim, or a gear with its bore."""
    wall = shape.walls[0]
    loop, rim = wall.loop, wall.section.around(wall.loop)
    bores = [
        bore
        for bore in wall.section.within(loop)
        if abs(bore.center - loop.center) < loop.radii[0] / 4 and not _is_rotor(bore, loop)
    ]
    ring = wall.is_hole
    if rim and not wall.section.solid and loop.hole is None:
        # A frame round a flat drawing is no part, so there only a close, concentric edge is a rim.
        concentric = abs(rim.center - loop.center) < np.ptp(loop.radii) / 4
        ring = bool(concentric and rim.radii[1] < 3 * loop.radii[1] and not bores)
    edge = rim if ring else max(bores, key=lambda bore: bore.radii[1], default=None)
    return replace(shape, kind="ring" if ring else "gear", teeth=loop.lobes, edge=edge)


def _is_rotor(inner: Loop, outer: Loop) -> bool:
    """In a flat drawing a gear may lie in a ring, and is then not its bore."""
    fewer = inner.lobes + 1 == outer.lobes
    return bool(inner.lobes) and (fewer or inner.proportions.are_teeth(inward=False))


def _is_evident(shape: Shape) -> bool:
    """By the proportions of teeth; else by following a curve that only teeth follow."""
    wall = shape.walls[0]
    looks = wall.loop.proportions
    pierced = not wall.section.solid and any(
        hole.is_round for hole in wall.section.within(wall.loop)
    )
    hollow = shape.kind == "ring" or not (shape.is_filled or pierced)
    if looks.are_teeth(inward=shape.kind == "ring"):
        return True
    if looks.height < 0.02:
        return False
    if hollow and shape.teeth >= FEWEST_SEATS and shape.seats:
        return looks.inner_land < WIDEST_BORE_LAND
    # Between round bosses in a bore, the facets of the land may be long.
    if looks.is_polygon and not (shape.kind == "ring" and looks.outer_land > WIDEST_TIP):
        return False
    tip = looks.inner_land if shape.kind == "ring" else looks.outer_land
    if tip > WIDEST_TIP or shape.curve is None:
        return False
    if isinstance(shape.curve, Flank):
        exact = shape.curve.scatter < EVIDENT / 10 * shape.tooth_height
        return exact and shape.teeth > 2 and looks.wavy and looks.inner_land < WIDEST_TIP
    close = shape.curve.figures.get("rms_residual", np.inf) < EVIDENT * shape.tooth_height
    # Round bosses in a bore are pins if there are many.
    many = shape.kind == "ring" and shape.teeth >= FEWEST_SEATS
    round_teeth = hollow and shape.teeth >= FEWEST_TEETH and (many or looks.outer_land < WIDEST_TIP)
    return close and (shape.curve.kind == "trochoid" or round_teeth)


def _is_in(circle: Wall, gears: set[Loop]) -> bool:
    around = circle.section.around(circle.loop)
    if around is None or around in gears:
        return around is not None
    # The circle may be shown by another layer of a gear than the teeth are.
    return circle.is_hole and bool(around.lobes) and around.proportions.are_teeth(inward=False)


def _pins(walls: list[Wall]) -> Shape:
    axis = complex(np.mean([wall.loop.center for wall in walls]))
    return Shape(0, "pins", len(walls), (axis.real, axis.imag), tuple(walls))


def _tell_of_changes(shape: Shape, drawing: Contents) -> None:
    wall = shape.walls[0]
    stepped = wall.stack and len(wall.stack.layers) > 1
    if shape.kind in ("gear", "ring") and (stepped or not wall.straight):
        drawing.warn(
            "section_changes",
            f"the section of the part with {shape.teeth} teeth changes with height. It is "
            f"cut at {length_text(wall.height, shape.units)} on the axis; --height sets that.",
        )
