"""A mill's passes round one contour: roughing lap by lap, then finishing at the full depth.

The stock's top is at z = 0. Every pass starts and ends at the safe height.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from gearcad.designs.cutting import Cutting, is_given, pass_offsets, tool_offset
from gearcad.errors import GearcadError
from gearcad.geometry.arcpath import ArcPath
from gearcad.geometry.lengths import length_text, mm_per_unit, rounded_up
from gearcad.machining.laps import Lap, center_lap, edge_lap, way_in
from gearcad.machining.leads import SHORTEST_MOVE, Gate, Lead, entries
from gearcad.machining.limits import has_room_to_compensate
from gearcad.machining.passes import Cut, Pass, Stop, Stroke
from gearcad.machining.roughing import chained, clearing_rings, from_the_middle, line, with_dives
from gearcad.machining.settings import Settings
from gearcad.machining.tabs import Hurdles, Tabs
from gearcad.model.parts import Contour, Part

NARROWEST_TAB = HIGHEST_TAB = 1.5
"""In mm, by default."""

MOST_LAPS = 500
"""Down one contour."""


@dataclass(frozen=True)
class _Finish:
    """A lap, its path from the gate, and its lead."""

    lap: Lap
    path: ArcPath
    lead: Lead


def milled_cut(part: Part, contour: Contour, cutting: Cutting, tolerance: float, units: str) -> Cut:
    """A small cavity is cleared. Anything else keeps tabs, or is freed by its very last lap."""
    settings, backward = Settings.of(cutting), cutting.direction != "conventional"
    laps = _laps(part, contour, cutting, tolerance)
    gate, finishes = _finishes(contour, laps, cutting, tolerance)
    rough = laps[0]
    around = gate.all_round(rough.path)
    rings = clearing_rings(contour, rough.offset, tool_offset(cutting))
    tabs = None if rings is not None else _tabs(part, contour, around, cutting)
    levels, freeing = _levels(part, cutting, units, held=rings is not None or tabs is not None)
    if rings is not None:
        around = from_the_middle(_turned(around, backward), [_turned(x, backward) for x in rings])
    else:
        around = _with_spurs(_turned(around, backward), finishes)
    down = levels if finishes else [*levels, *freeing]
    hurdles = Hurdles.of(around, tabs)
    strokes = tuple(_roughing(hurdles, down, settings.ramp))
    passes = [Pass("roughing" if finishes else "to size", 1, rough.offset, strokes)]
    for number, finish in enumerate(finishes, 2):
        passes.append(_finishing(finish, number, tabs, levels[-1], backward=backward))
    if finishes and freeing:
        last = _finishing(finishes[-1], len(passes), None, freeing[0], backward=backward)
        passes.append(replace(last, title="through the last skin"))
    if freeing and contour.cavity:
        passes[-1] = replace(passes[-1], steps=(*passes[-1].steps, Stop.SLUG))
    used = {
        "skim_stock": len(finishes),
        "break_through": -min(levels + freeing) - part.width,
        "ramp_angle": max(settings.ramp, _least_ramp(hurdles, down)),
        **_of_tabs(part, tabs, cutting),
    }
    return Cut(contour.name, tuple(passes), len(tabs.places) if tabs else 0, used)


def _least_ramp(lap: Hurdles, levels: list[float]) -> float:
    """In degrees: the slope that gets down to every level on the way to the first tab and back."""
    return math.degrees(math.atan2(-np.diff([0.0, *levels]).min(), 2 * lap.run_up))


def _of_tabs(part: Part, tabs: Tabs | None, cutting: Cutting) -> dict[str, float]:
    if tabs is None:
        return {}
    width = tabs.span - 2 * tool_offset(cutting)
    return {"tabs": len(tabs.places), "tab_width": width, "tab_height": part.width + tabs.top}


def _turned(path: ArcPath, backward: bool) -> ArcPath:
    """A clockwise spindle climbs with the waste on its left."""
    return path.reversed() if backward else path


def _laps(part: Part, contour: Contour, cutting: Cutting, tolerance: float) -> list[Lap]:
    """At each offset that there is room for. Each dives where only the next one fits."""
    *earlier, last = pass_offsets(cutting)
    laps = [center_lap(part, contour, last, tolerance)]
    for offset in sorted(set(earlier)):
        stock = offset - laps[0].offset
        coarse = max(tolerance, stock / 10)
        try:
            path = center_lap(part, contour, offset, coarse).path
        except GearcadError:
            break
        laps.insert(0, Lap(with_dives(path, laps[0].path, stock + coarse, last), offset))
    return laps


def _finishes(
    contour: Contour, laps: list[Lap], cutting: Cutting, tolerance: float
) -> tuple[Gate, list[_Finish]]:
    """The leads lie within the stock that the pass before has left room for."""
    gate = Gate(next(entries(contour)), 0)
    if len(laps) == 1:
        return gate, []
    fine, stock = laps[-1], max(laps[-2].offset - laps[-1].offset, 5 * SHORTEST_MOVE)
    left = cutting.compensation == "machine" and has_room_to_compensate(contour, fine.offset)
    edge = edge_lap(contour, fine.offset, tolerance) if left else None
    last = _Finish(fine, gate.all_round(fine.path), Lead())
    for lap in filter(None, (edge, fine)):
        if found := way_in(contour, [lap], stock):
            gate, lead = found
            last = _Finish(lap, gate.all_round(lap.path), lead)
            break
    return gate, [*(_Finish(lap, gate.all_round(lap.path), Lead()) for lap in laps[1:-1]), last]


def _tabs(part: Part, contour: Contour, lap: ArcPath, cutting: Cutting) -> Tabs | None:
    tool = 2 * tool_offset(cutting)
    width = cutting.tab_width if is_given(cutting, "tab_width") else max(tool, NARROWEST_TAB)
    if not width or cutting.tabs == 0:
        return None
    height = min(cutting.tab_height or min(part.width / 3, HIGHEST_TAB), part.width)
    return Tabs.along(contour, lap, cutting.tabs, width + tool, height - part.width)


def _levels(
    part: Part, cutting: Cutting, units: str, *, held: bool
) -> tuple[list[float], list[float]]:
    """The heights of the laps; and that of one more, if a skin must hold on until the end."""
    step, bottom = Settings.of(cutting).step, part.width + (cutting.break_through or 0.0)
    depth = bottom if held else part.width - min(step / 2, part.width / 4)
    count = math.ceil(depth / step - 1e-9)
    if count > MOST_LAPS:
        least = rounded_up(bottom / MOST_LAPS / mm_per_unit(units), 2)
        raise GearcadError(
            f"{part.name} is {length_text(part.width, units)} thick, which takes {count} laps, "
            f'and {MOST_LAPS} are the most. Set cutting.depth_per_pass = "{least} {units}" or more.'
        )
    freeing = [] if held else [-min(bottom, depth + step)]
    return np.linspace(0, -depth, count + 1)[1:].tolist(), freeing


def _with_spurs(lap: ArcPath, finishes: list[_Finish]) -> ArcPath:
    """The leads on which a machine makes its offset reach past the slot, and need room cut."""
    if not (finishes and finishes[-1].lap.compensated):
        return lap
    start = complex(lap.points[0])
    first, last = finishes[-1].lead.around(finishes[-1].path).points[[0, -1]].tolist()
    return chained([lap, line(start, first, start, last, start)])


def _roughing(lap: Hurdles, levels: list[float], ramp: float) -> Iterator[Stroke]:
    """Each lap is level. The tool gets down to it by a ramp, out along the lap and back."""
    for above, level in pairwise([0.0, *levels]):
        reach = min((above - level) / 2 / math.tan(math.radians(ramp)), lap.run_up)
        if reach > 10 * SHORTEST_MOVE:
            out, middle = lap.whole.between(0, reach), (above + level) / 2
            yield Stroke(out, (above, middle))
            yield Stroke(out.reversed(), (middle, level))
        yield from lap.at(level)


def _finishing(
    finish: _Finish, number: int, tabs: Tabs | None, level: float, *, backward: bool
) -> Pass:
    path = finish.lead.around(finish.path)
    strokes = tuple(Hurdles.of(_turned(path, backward), tabs).at(level))
    return Pass("finishing", number, finish.lap.offset, strokes, finish.lap.side(backward=backward))
