"""The parts of a set as they are at another temperature, each evenly expanded."""

import cmath
import math
from dataclasses import replace
from functools import cache, partial
from itertools import pairwise

from gearcad.designs.masses import source_of
from gearcad.designs.materials import DRAWN_AT, Materials
from gearcad.geometry import precision
from gearcad.geometry.curves import Arc, Curve, Line
from gearcad.geometry.outline import Outline
from gearcad.kinematics.sweep import least_gap
from gearcad.model.gearset import GearSet
from gearcad.model.pairs import Pair
from gearcad.model.parts import Part
from gearcad.model.racks import RackPair


def growth_of(gears: GearSet, materials: Materials, name: str, temperature: float) -> float:
    """The factor on the lengths of a part, or of "housing"."""
    table, key = source_of(gears, materials, name)
    return 1 + table.expansion_of(key) * (temperature - DRAWN_AT)


def expanded_pairs(gears: GearSet, materials: Materials, temperature: float) -> list[Pair]:
    """The set's pairs, in their order. A material that is not known raises `DesignError`."""
    growth = partial(growth_of, gears, materials, temperature=temperature)
    outline_of = cache(_expanded)

    @cache
    def expanded(part: Part) -> Part:
        own, pin = growth(gears.placed(part).part.name), _loose_pin(gears, part)
        pins = (pin.outline.max_radius, growth(pin.name)) if pin else (0.0, own)
        outline = outline_of(part.outline, own, *pins)
        return Part(part.name, outline, part.teeth, part.width * own, part.internal)

    eccentric = "eccentric" in (materials.model_extra or ())
    axes = growth("eccentric" if eccentric else gears.axes_held_by)

    def warm(pair: Pair) -> Pair:
        own = growth(gears.placed(pair.second).part.name)
        # A rack lies on its back, and its teeth grow from there toward the pinion.
        back = pair.back if isinstance(pair, RackPair) else 0.0
        distance = (pair.center_distance - back) * axes + back * own
        section = pair.resized(expanded(pair.first), expanded(pair.second), distance, own)
        twist = pair.first.twist * min(1, pair.second.width / pair.first.width)
        drift = abs(twist * (growth(gears.placed(pair.first).part.name) / own - 1))
        return _worse_face(section, drift) if drift else section

    return [warm(pair) for pair in gears.pairs]


def _worse_face(middle: Pair, drift: float) -> Pair:
    """Helical teeth that grow unlike get unlike leads, and `drift` out of step over the width."""
    first, second = (rotor.phase for rotor in middle.rotors)
    # Farther out of step than half a tooth, they would seem to mesh again.
    turn = min(drift / 2, math.pi / middle.first.teeth)
    faces = (replace(middle, phases=(first + way * turn, second)) for way in (1, -1))
    return min(faces, key=lambda face: least_gap(face).gap)


def _loose_pin(gears: GearSet, part: Part) -> Part | None:
    """The part of which each tooth of this one is a copy, if its teeth are pins put into it."""
    radii = [curve.radius for curve in part.outline.curves if isinstance(curve, Arc)]
    for pin in gears.all_parts.values():
        circle = None if pin.teeth or pin.bore or pin.holes else pin.outline.as_circle
        count = sum(placed.part is pin for placed in gears.placements)
        if circle and count == part.teeth and any(math.isclose(circle.radius, r) for r in radii):
            return pin
    return None


def _expanded(outline: Outline, factor: float, pin_radius: float, pin_factor: float) -> Outline:
    """Pins move apart as what holds them grows, but thicken as their own material does."""
    whole = outline.moved(factor)
    if pin_factor == factor:
        return whole
    curves = [
        replace(curve, radius=pin_radius * pin_factor)
        if isinstance(curve, Arc) and math.isclose(curve.radius, pin_radius * factor)
        else curve
        for curve in whole.curves
    ]
    if len(curves) == 1:
        return replace(whole, curves=tuple(curves))
    joined: list[Curve] = []
    following = curves[0].moved(cmath.rect(1, math.tau / whole.repeats))
    for curve, after in pairwise([*curves, following]):
        end, start = curve.ends[1], after.ends[0]
        joined += [curve, Line(end, start)] if abs(start - end) > precision.JOIN else [curve]
    return replace(whole, curves=tuple(joined))
