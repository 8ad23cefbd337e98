"""What a page draws: outlines and their motion. Angles are degrees of the drive."""

import math
from typing import Any

import numpy as np
import shapely

from gearcad.checking import CheckResult, worst_place
from gearcad.display.palette import css_color, part_colors
from gearcad.display.views import box_of, darker, features_of, rack_stroke
from gearcad.geometry import precision
from gearcad.geometry.arcpath import ArcPath
from gearcad.geometry.arrays import to_xy
from gearcad.geometry.outline import Outline
from gearcad.model.gearset import GearSet, Placement, pictured
from gearcad.model.pairs import Pair
from gearcad.model.parts import stand_in_rim

FINENESS = 8 * precision.MEASURE
"""Of the arcs on the page, in mm: a sixtieth of the microns that it zooms to.

Coarser arcs are fitted to be few, for machines, and that takes as long as the check itself.
"""

MOST_PIECES = 12_000
"""In one outline, which keeps the page small."""


def scene(result: CheckResult, units: str) -> dict[str, Any]:
    """The set with its least gap, and the teeth that overlap."""
    gears = result.gear_set
    return unchecked_scene(gears, units, result.pair if result.pairs else None) | {
        "worst": _worst(result) if result.pairs else None,
        "overlaps": [_teeth(gears, swept.pair) for swept in result.pairs if swept.overlap],
    }


def unchecked_scene(gears: GearSet, units: str, pair: Pair | None = None) -> dict[str, Any]:
    """Its motion takes in the whole cycle of the `pair`."""
    colors, shown = part_colors(gears.all_parts), pictured(gears)
    return _slider(gears, pair) | {
        "box": box_of(gears),
        "worst": None,
        "overlaps": [],
        "colors": {name: css_color(color) for name, color in colors.items()},
        "parts": {
            name: _part(placed) | {"darker": css_color(darker(colors[name]))}
            for name, placed in {placed.part.name: placed for placed in shown}.items()
        },
        "placements": [_placement(p) | {"shown": p in shown} for p in gears.placements],
        "inches": units == "in",
    }


def _slider(gears: GearSet, pair: Pair | None) -> dict[str, Any]:
    """Its range, the degrees a second at which it plays, and whether it turns back at its ends."""
    speed, span = 30.0, 360.0
    if gears.pairs:
        first = gears.pairs[0]
        rate = min(abs(gears.placements[0].spin or 1), abs(gears.pair_angle(first)[1]))
        speed = min(360 / first.first.teeth / 1.5 / rate, 60)
        cycle = math.degrees((pair or first).cycle) / abs(gears.pair_angle(pair or first)[1])
        span = max(span, cycle, *(360 / abs(p.orbit) for p in gears.placements if p.orbit))
    stroke = rack_stroke(gears)
    start, end = np.degrees(stroke) if stroke else (0.0, span)
    return {"start": start, "span": end - start, "speed": speed, "reverses": bool(stroke)}


def _worst(result: CheckResult) -> dict[str, Any]:
    angle, spot = worst_place(result)
    return {"angle": math.degrees(angle), "point": [spot.real, spot.imag], "gap": result.min_gap}


def _part(placed: Placement) -> dict[str, Any]:
    part = placed.part
    others = [o for o in (part.rim, part.bore, *part.holes) if o]
    if rim := stand_in_rim(part):
        others.append(rim)
    if part.internal and part.fills_outline:
        others = []
    loops = [*part.outline.loops(), *others]
    radius = max(loop.max_radius for loop in loops)
    mark = (
        (radius + part.outline.max_radius) / 2 if part.internal else 0.95 * part.outline.min_radius
    )
    features = [
        {"loops": [_loop(loop) for loop in feature.loops], "seen": feature.seen}
        for feature in features_of(placed)
    ]
    turns = part.teeth and not placed.travel
    return {"loops": [_loop(loop) for loop in loops], "features": features, "mark": turns and mark}


def _loop(outline: Outline) -> dict[str, Any]:
    """One period as rows of x, y and the turn of the arc that starts there."""
    path = outline.arcs(FINENESS)
    count, coarse = len(path.turns) // outline.repeats, FINENESS
    rows = np.column_stack([to_xy(path.points[:count]).round(6), path.turns[:count].round(8)])
    while len(rows) > MOST_PIECES:
        period = ArcPath(path.points[: count + 1], path.turns[:count]).flattened(coarse)
        corners = np.array(shapely.simplify(shapely.LineString(to_xy(period)), coarse).coords)
        rows, coarse = np.pad(corners.round(6), ((0, 0), (0, 1))), 2 * coarse
    return {"repeats": outline.repeats, "arcs": rows}


def _placement(placed: Placement) -> dict[str, Any]:
    return {
        "name": placed.name,
        "part": placed.part.name,
        "pivot": [placed.pivot.real, placed.pivot.imag],
        "crank": [placed.crank.real, placed.crank.imag],
        "travel": [placed.travel.real, placed.travel.imag],
        "phase": placed.phase,
        "spin": placed.spin,
        "orbit": placed.orbit,
        "z": placed.z,
        "plate": placed.is_plate,
    }


def _teeth(gears: GearSet, pair: Pair) -> list[dict[str, Any]]:
    """Those that were swept, which may be only a part's holes."""
    return [
        {
            "placement": part.name,
            "phase": gears.turn_in(pair, part, 0.0),
            "fills": part.fills_outline,
            "loops": [_loop(loop) for loop in part.outline.loops()],
        }
        for part in (pair.first, pair.second)
    ]
