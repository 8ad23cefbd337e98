"""The sizes that a shop measures on a finished part."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import shapely

from gearcad.analysis.results import Section
from gearcad.designs.design import Design, refusal
from gearcad.families.involute.flank import roll_of_inv
from gearcad.families.involute.gear import Gear
from gearcad.families.involute.gear_keys import Teeth
from gearcad.families.involute.mesh import Mesh
from gearcad.families.involute.stages import Stage
from gearcad.families.trochoid import Trochoid
from gearcad.geometry import precision
from gearcad.geometry.arrays import Floats, cis, from_xy, to_xy
from gearcad.geometry.outline import Outline
from gearcad.geometry.roots import lowest
from gearcad.model.pairs import Pair

TITLE = "Inspection sizes"

USUAL_PIN = 1.7
"""In modules."""


class Gauged(NamedTuple):
    """A gear with its table, that table's key, and the width over which its teeth keep one hand."""

    key: str
    table: Teeth
    gear: Gear
    width: float

    def dotted(self, name: str) -> str:
        return f"{self.key}.{name}" if self.key else name


def rotor_sizes(trochoid: Trochoid, pair: Pair) -> Section:
    """A caliper's flat jaws lie on two tips, or with an odd count on one tip and across two."""
    inner, outer = pair.first, pair.second
    tip, root = inner.outline.max_radius, inner.outline.min_radius
    flank = inner.outline.curves[-1]

    def below_jaw(t: Floats) -> Floats:
        return -(flank.at(t)[0] * cis(-math.pi / inner.teeth)).real

    far = -float(lowest(below_jaw, np.zeros(1), np.ones(1))[1][0]) if inner.teeth % 2 else tip
    figures = {
        f"{inner.name}_tip_diameter": 2 * tip,
        f"{inner.name}_root_diameter": 2 * root,
        f"{inner.name}_caliper_size": tip + far,
        f"{outer.name}_tip_diameter": 2 * (trochoid.R - trochoid.r),
        f"{outer.name}_root_diameter": 2 * outer.outline.max_radius if outer.rim else None,
        f"{outer.name}_caliper_size": 2 * (trochoid.R * _across(trochoid.z) - trochoid.r),
    }
    return Section(TITLE, figures)


def size_from_two_tips(outline: Outline) -> float:
    """What a caliper reads with one jaw flat on two neighboring tips. 0 if it cannot lie so."""
    if outline.repeats < 3 or len(outline.loops()) > 1:
        return 0.0
    points = outline.vertices(10 * precision.MEASURE)
    corners = from_xy(
        shapely.get_coordinates(shapely.convex_hull(shapely.linestrings(to_xy(points))))
    )
    jaw = max(np.diff(corners).tolist(), key=abs)
    # Only across a gap is the hull's edge longer than any of the outline's own chords.
    bridges = abs(jaw) > 1.5 * np.abs(np.diff(points)).max()
    return float(np.ptp((corners * abs(jaw) / jaw).imag)) if bridges else 0.0


def gauged_in(stage: Stage, mesh: Mesh) -> list[Gauged]:
    """The two gears of a mesh."""
    tables, gears = (stage.layout.pinion, stage.layout.mate), (mesh.pinion, mesh.mate)
    return [Gauged(*own, stage.helix_width) for own in zip(stage.keys, tables, gears, strict=True)]


def gear_sizes(design: Design, meshes: Sequence[tuple[Stage, Mesh]]) -> Section:
    return sizes_of(design, [gauged for solved in meshes for gauged in gauged_in(*solved)])


def sizes_of(design: Design, gears: Sequence[Gauged]) -> Section:
    figures: dict[str, float | int | None] = {}
    notes = []
    for gauged in gears:
        key, table, gear, _ = gauged
        own: dict[str, float | int | None] = {}
        if table.span_teeth or not gear.internal:
            own["span_teeth"] = count = span_teeth(design, gauged)
            own["span"] = count and span(gear, count)
            if count and not gear.internal and not has_room(gauged, count):
                half = "Each half of " if getattr(design, "herringbone", False) else ""
                notes.append(f"{half}{key or 'gear'} is too narrow for its span to be measured.")
        own["measuring_pin_diameter"] = pin = pin_diameter(design, gauged)
        word = "between" if gear.internal else "over"
        own[f"size_{word}_pins"] = pin and size_over_pins(gear, pin)
        figures |= {f"{key}_{name}" if key else name: value for name, value in own.items()}
    if gears[0].gear.rack.helix_angle:
        notes.append("On helical gears the size over pins is that over balls in one section.")
    return Section(TITLE, figures, notes=tuple(notes))


def span(gear: Gear, teeth: int) -> float:
    """Across that many lobes, between parallel planes."""
    transverse = 2 * gear.base_radius * (gear.base_bearing + math.pi * (teeth - 1) / gear.z)
    return transverse * math.cos(gear.rack.base_helix_angle)


def size_over_pins(gear: Gear, pin: float) -> float:
    """Over two pins in the most nearly opposite spaces; between them in a ring."""
    centers = 2 * gear.base_radius * math.hypot(1, _pin_roll(gear, pin)) * _across(gear.z)
    return centers - pin if gear.internal else centers + pin


def oversize(gear: Gear, by: float) -> Gear:
    """With its flanks moved into the spaces, along their normals in the transverse section."""
    return replace(gear, thinning=gear.thinning - by * gear.z / gear.base_radius)


def _across(count: int) -> float:
    """The share of a diameter between the most nearly opposite of evenly spaced points."""
    return math.cos(math.pi / (2 * count)) if count % 2 else 1.0


def _on_flank(gear: Gear, roll: float) -> bool:
    low, high = sorted((gear.fillet.roll, gear.tip_roll))
    return low <= roll <= high


def _pin_roll(gear: Gear, pin: float) -> float:
    """The roll angle at a pin's center."""
    angle = pin / (2 * gear.base_radius * math.cos(gear.rack.base_helix_angle))
    return roll_of_inv(gear.base_bearing + (-angle if gear.internal else angle - math.pi / gear.z))


def has_room(gauged: Gauged, teeth: int) -> bool:
    """The jaws touch helical teeth at two heights, which must lie in one hand."""
    gear = gauged.gear
    return span(gear, teeth) * abs(math.sin(gear.rack.base_helix_angle)) <= gauged.width


def span_teeth(design: Design, gauged: Gauged) -> int | None:
    """The given count, or the one whose jaws touch nearest to the middle of the flanks."""
    _, table, gear, _ = gauged

    def roll(teeth: int) -> float:
        return span(gear, teeth) * math.cos(gear.rack.base_helix_angle) / (2 * gear.base_radius)

    fitting = [teeth for teeth in range(1, gear.z) if _on_flank(gear, roll(teeth))]
    if table.span_teeth and table.span_teeth not in fitting:
        raise refusal(
            design,
            gauged.dotted("span_teeth"),
            table.span_teeth,
            "puts the jaws off the involute",
            at_least=min(fitting, default=1),
            at_most=max(fitting, default=0),
        )
    middle = gear.pitch_radius + gear.shift * gear.rack.module

    def miss(teeth: int) -> float:
        return abs(gear.base_radius * math.hypot(1, roll(teeth)) - middle)

    roomy = [teeth for teeth in fitting if has_room(gauged, teeth)]
    return table.span_teeth or min(roomy or fitting, key=miss, default=None)


def pin_diameter(design: Design, gauged: Gauged) -> float | None:
    """The given pin, or the nearest to the usual one that rests on the flanks and stands proud."""
    _, table, gear, _ = gauged
    outward = -1 if gear.internal else 1

    def center(pin: float) -> float:
        return gear.base_radius * math.hypot(1, _pin_roll(gear, pin))

    def rests(pin: float) -> bool:
        reach = pin * math.cos(gear.rack.base_helix_angle) / (2 * gear.base_radius)
        roll = _pin_roll(gear, pin)
        clear = outward * (center(pin) - gear.root_radius) > pin / 2
        return roll > 0 and clear and _on_flank(gear, roll - outward * reach)

    module, given = gear.rack.module, table.measuring_pin_diameter
    resting = [pin for pin in pin_sizes(module) if rests(pin)]
    if given and not rests(given):
        raise refusal(
            design,
            gauged.dotted("measuring_pin_diameter"),
            given,
            "does not rest on the involutes",
            at_least=min(resting, default=1),
            at_most=max(resting, default=0),
        )
    proud = [pin for pin in resting if outward * (gear.tip_reach - center(pin)) < pin / 2]
    return given or min(
        proud or resting, key=lambda pin: abs(pin - USUAL_PIN * module), default=None
    )


def pin_sizes(module: float) -> list[float]:
    """The diameters that are tried for a measuring pin."""
    return [round(k * module / 20, 6) for k in range(10, 100)]
