"""A hub on any part, with the hole for its set screw."""

import cmath
import math

from gearcad.designs.bore import Bore
from gearcad.designs.design import Design, refusal, refusal_of, shown_length, stated_length
from gearcad.designs.fastening import SCREWS, Hub
from gearcad.designs.limits import Limit, exceeds
from gearcad.errors import DesignError
from gearcad.families.bores import THINNEST_WALL
from gearcad.geometry.curves import Arc
from gearcad.geometry.lengths import round_inward
from gearcad.model.gearset import Finding
from gearcad.model.parts import Part
from gearcad.model.stacking import with_hub

FEWEST_THREADS = 3
"""A rule of thumb: fewer turns than this strip when the screw is tightened."""


def hubbed(
    design: Design,
    part: Part,
    hub: Hub | None,
    bore: Bore | None,
    prefix: str,
    *,
    below: bool = False,
) -> tuple[Part, list[Finding]]:
    """A part that has its bore and holes, with the hub of a design in mm, and its warnings.

    `prefix` leads the keys `hub` and `holes`, as "pinion." does.
    """
    if hub is None:
        return part, []
    key, radius = f"{prefix}hub", hub.diameter / 2
    least = 2 * (part.bore.max_radius + THINNEST_WALL) if part.bore else 0.0
    if exceeds(least, hub.diameter):
        harm = "leaves no wall round the bore"
        raise refusal(design, f"{key}.diameter", hub.diameter, harm, at_least=least)
    holes = [circle for hole in part.holes if (circle := hole.as_circle)]
    findings = []
    if holes and (radius := _beside(design, holes[0], radius, prefix)) != hub.diameter / 2:
        message = (
            f"The holes of {part.name} touch the side of its hub, which leaves no wall there. The "
            f"hub is made {stated_length(design, 2 * radius)} across to keep one. For a wall that "
            f"holds, change {key}.diameter or {prefix}holes.circle_diameter."
        )
        findings += [Finding("warning", "hub_resized", message, 2 * radius)]
    if hub.set_screw is None:
        return with_hub(part, 2 * radius, hub.length, below=below), findings
    if bore is None or part.bore is None:
        raise DesignError(f"{key}.set_screw needs a shaft to hold. Give {prefix}bore too.")
    screw, bearing = SCREWS[hub.set_screw], math.radians(bore.angle)
    _require_room(design, hub, bore, key)
    if holes and abs(holes[0].center) < radius:
        _require_past(design, holes, bearing, screw.diameter, f"{prefix}holes")
    # A bore is convex but for its keyway's mouth, so the screw enters it at its greatest x.
    seat = float(part.bore.moved(cmath.rect(1, -bearing)).points()[:, 0].max())
    if exceeds(FEWEST_THREADS, turns := (radius - seat) / screw.pitch):
        least = round_inward(2 * (seat + FEWEST_THREADS * screw.pitch), upward=True, digits=3)
        enough, held = shown_length(design, least), round_inward(turns, upward=False, digits=2)
        message = (
            f"The set screw of {part.name} holds by only {held:g} turns of its thread. "
            f"{key}.diameter = {enough} gives it at least {FEWEST_THREADS}."
        )
        findings += [Finding("warning", "short_thread", message, turns, FEWEST_THREADS)]
    return with_hub(part, 2 * radius, hub.length, screw.tap_drill, bearing, below=below), findings


def _beside(design: Design, hole: Arc, radius: float, prefix: str) -> float:
    """The hub's radius, with the holes all within it or all outside it."""
    circle = abs(hole.center)
    near, far = circle - hole.radius, circle + hole.radius
    if not exceeds(far, radius):
        return radius if not exceeds(far + THINNEST_WALL, radius) else far + THINNEST_WALL
    if not exceeds(radius, near):
        return radius if not exceeds(radius, near - THINNEST_WALL) else near - THINNEST_WALL
    harm, wall = "makes the holes cut the side of the hub", hole.radius + THINNEST_WALL
    holes, hub = f"{prefix}holes.circle_diameter", f"{prefix}hub.diameter"
    limits = [
        Limit(holes, 2 * circle, harm, at_least=2 * (radius + wall)),
        Limit(holes, 2 * circle, harm, at_most=2 * (radius - wall)),
    ]
    limits = limits if circle >= radius else limits[::-1]
    raise refusal_of(design, *limits, Limit(hub, 2 * radius, harm, at_least=2 * (circle + wall)))


def _require_room(design: Design, hub: Hub, bore: Bore, key: str) -> None:
    name = str(hub.set_screw)
    across = bore.diameter or bore.across_flats or 0.0
    longest = hub.length - 2 * THINNEST_WALL
    fitting = [
        other
        for other, screw in SCREWS.items()
        if not exceeds(screw.diameter, min(across, longest))
        and other.startswith("M") == name.startswith("M")
    ]
    smaller = f'"{fitting[-1]}" is the largest that fits.' if fitting else ""
    if exceeds(SCREWS[name].diameter, across):
        raise DesignError(
            f'{key}.set_screw = "{name}" is thicker than the shaft. '
            + (smaller or "None is small enough, so remove it.")
        )
    if exceeds(SCREWS[name].diameter, longest):
        harm, least = (
            f"is too short for its {name} screw",
            SCREWS[name].diameter + 2 * THINNEST_WALL,
        )
        hint = smaller and f"At this length {smaller}"
        raise refusal(design, f"{key}.length", hub.length, harm, at_least=least, hint=hint)


def _require_past(design: Design, holes: list[Arc], bearing: float, screw: float, key: str) -> None:
    """Holes through the hub must not cut the screw's thread."""
    centers = [hole.center * cmath.rect(1, -bearing) for hole in holes]
    nearest = min(abs(center.imag) if center.real > 0 else abs(center) for center in centers)
    room, count = nearest - screw / 2 - THINNEST_WALL, len(holes)
    if exceeds(holes[0].radius, room):
        harm = "makes the holes cut the set screw's thread"
        first = math.degrees(cmath.phase(holes[0].center))
        between = math.degrees(cmath.phase(cmath.rect(1, bearing + math.pi / count)))
        raise refusal_of(
            design,
            Limit(f"{key}.angle", first, harm, guess=between),
            Limit(f"{key}.count", count, harm, at_most=count - 1),
            Limit(f"{key}.diameter", 2 * holes[0].radius, harm, at_most=2 * room),
        )
