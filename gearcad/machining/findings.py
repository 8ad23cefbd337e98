"""Whether the parts can be made with the tool of a `[cutting]` table."""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import cache

from gearcad.designs.cutting import Cutting, tool_offset
from gearcad.designs.design import Design, as_designed, made_with
from gearcad.geometry import precision
from gearcad.geometry.lengths import length_number, length_text, mm_per_unit, round_inward
from gearcad.geometry.outline import Outline
from gearcad.geometry.roots import boundary
from gearcad.kinematics.sweep import least_gap
from gearcad.machining.limits import all_contours, concave_radii, leftover
from gearcad.machining.offsets import COMPENSATION_ROOM, NoRoomError, Offset, swept_edge
from gearcad.model.gearset import Finding, GearSet
from gearcad.model.pairs import Pair
from gearcad.model.parts import Contour, Part

HARMLESS_CORNER = 0.25
"""In mm. What a wire leaves in a sharp corner is less, and so is the chamfer of a small key."""


Remake = Callable[[Cutting], GearSet]
"""The parts to be cut, as they would be with another `[cutting]` table."""


def as_made(design: Design, scale: float) -> tuple[GearSet, list[Finding]]:
    """A design's parts with their relief, and what its tool finds in them at a scale."""
    plain, cutting = as_designed(design), design.in_mm().cutting
    gears = made_with(plain, cutting, scale)

    def remake(other: Cutting) -> GearSet:
        return made_with(plain, other, scale).scaled(scale)

    return gears, list(tool_findings(gears.scaled(scale), cutting, remake) if cutting else ())


def tool_findings(
    gear_set: GearSet, cutting: Cutting, remake: Remake | None = None
) -> Iterator[Finding]:
    """For each part and kind of contour, its worst place. An error names a tool that would do."""
    if cutting.tool_diameter is None:
        return
    findings = list(_of_parts(gear_set, cutting))
    errors = [finding for finding in findings if finding.severity == "error"]
    remedy = _remedy(gear_set, cutting, remake) if errors else ""
    for finding in findings:
        yield (
            replace(finding, message=f"{finding.message} {remedy}")
            if finding in errors
            else finding
        )


def _contours(gear_set: GearSet) -> Iterator[tuple[Part, Contour]]:
    for part in gear_set.parts.values():
        # Holes of one kind are alike, except for ports, of which there are two.
        contours = {(c.name, round(c.outline.perimeter, 6)): c for c in all_contours(part)}
        yield from ((part, contour) for contour in contours.values())


def _of_parts(gear_set: GearSet, cutting: Cutting) -> Iterator[Finding]:
    for part, contour in _contours(gear_set):
        yield from _of_contour(gear_set, part, contour, cutting)


def _remedy(gear_set: GearSet, cutting: Cutting, remake: Remake | None) -> str:
    """The largest tool that fits may still leave too much in a corner, so each one is tried."""
    unit = mm_per_unit(gear_set.units)
    given, relief = cutting.tool_diameter or 0.0, cutting.corner_relief

    def typed(tool: float, digits: int) -> float:
        return round_inward(tool / unit, upward=False, digits=digits) * unit

    @cache
    def passes(tool: float, relief: bool = relief) -> bool:
        if tool < 1e-4 * unit:
            return False
        other = cutting.model_copy(update={"tool_diameter": tool, "corner_relief": relief})
        findings = _of_parts(remake(other) if remake and relief else gear_set, other)
        return all(finding.severity != "error" for finding in findings)

    fitting = min(concave_radii(contour)[1] for _, contour in _contours(gear_set))
    tool = given if relief else typed(min(2 * (fitting - cutting.spark_gap), given), 4)
    if relief or not passes(tool):
        good = next(filter(passes, (typed(tool / 2**k, 2) for k in range(1, 8))), None)
        if good is None:
            return "No tool cuts every part with this spark gap."
        digits = 3 if relief else 2
        tool = typed(
            boundary(lambda x: passes(typed(x, digits)), good, 2 * good, 2 * digits), digits
        )
    largest = f"the largest tool that fits every part is {length_text(tool, gear_set.units)}."
    if relief:
        return (
            f"No relief mends that and spares the working flanks and walls: with relief {largest}"
        )
    largest = f"With this spark gap {largest}" if cutting.spark_gap else f"T{largest[1:]}"
    if remake and passes(given, True):
        return f"{largest} Or set cutting.corner_relief = true, which makes room for this one."
    return largest


def _of_contour(
    gear_set: GearSet, part: Part, contour: Contour, cutting: Cutting
) -> Iterator[Finding]:
    radius, tool, units = tool_offset(cutting), cutting.tool_diameter or 0.0, gear_set.units
    concave, fitting = concave_radii(contour)
    # For the machine's offset, corners are rounded to more. Where that does not fit, it makes none.
    if cutting.compensation == "machine" and fitting >= radius + COMPENSATION_ROOM:
        radius += COMPENSATION_ROOM
    if min(concave, fitting) >= radius:
        return
    largest = (
        round_inward(max(2 * (fitting - cutting.spark_gap), 0), upward=False)
        if math.isfinite(fitting)
        else math.inf
    )
    where, size = f"{part.name}'s {contour.name}", length_text(tool, units)
    try:
        offset = Offset.of(contour, radius)
    except NoRoomError:
        message = f"A tool of {size} finds no room in {where}: all of it would stay."
        yield Finding("error", "tool_too_large", message, tool, largest)
        return
    depth, spot = leftover(contour, offset, radius)
    if depth <= precision.CUTTING:
        return
    place = ", ".join(length_number(x, units, 3) for x in (spot.real, spot.imag))
    stays = f"{length_text(depth, units, 4)} of material stays in {where} at ({place})"
    if fitting < radius:
        yield Finding("error", "tool_too_large", f"With a tool of {size}, {stays}.", tool, largest)
        return
    message = f"No round tool reaches a sharp corner: with one of {size}, {stays}."
    binds = contour.outline is part.outline and _binds(gear_set, part, offset, radius)
    if binds or depth > HARMLESS_CORNER:
        over = f"That is over {length_text(HARMLESS_CORNER, units)}"
        harm = "The mate runs into it" if binds else over
        message = f"{message} {harm}: use a smaller tool, or give the corner a radius."
        yield Finding("error", "tool_too_large", message, depth, HARMLESS_CORNER)
    else:
        yield Finding("warning", "sharp_corner", message, depth, HARMLESS_CORNER)


def _binds(gear_set: GearSet, part: Part, offset: Offset, radius: float) -> bool:
    edge = swept_edge(offset.period, radius, offset.step)
    outline = Outline.of_paths([edge.reversed() if part.internal else edge], offset.repeats)
    as_cut = replace(part, outline=outline)

    def worsens(pair: Pair) -> bool:
        first, second = (
            as_cut if p.outline is part.outline else p for p in (pair.first, pair.second)
        )
        gap = least_gap(replace(pair, first=first, second=second)).gap
        return gap < min(least_gap(pair).gap, 0) - precision.CUTTING / 10

    return any(
        worsens(p) for p in gear_set.pairs if part.outline in (p.first.outline, p.second.outline)
    )
