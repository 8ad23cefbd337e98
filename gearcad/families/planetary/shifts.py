"""The shifts at which a planet meshes with the sun and the ring at one center distance.

Two equations tie the three shifts and that distance, so two of the four are free.
"""

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import tee
from typing import NamedTuple

from gearcad.families.involute import findings
from gearcad.families.involute.flank import FlawError
from gearcad.families.involute.gear import Gear
from gearcad.families.involute.layout import GearFlawError, Layout, Shifts
from gearcad.families.involute.mesh import Mesh
from gearcad.families.involute.teeth import THINNEST_TIP
from gearcad.geometry.roots import boundary

AMPLE_CONTACT = 1.15

MOST_SHIFT = 5
"""As much as a design may give."""

_PLANET_SHIFTS = [step / 20 for step in range(-20, 31)]

_UNMADE, _MADE, _RUNS, _RUNS_WELL = range(4)


class Given(NamedTuple):
    """The profile shifts that a design gives."""

    sun: float | None
    planet: float | None
    ring: float | None


class Solved(NamedTuple):
    sun: float
    planet: float
    ring: float


@dataclass(frozen=True)
class Layouts:
    """`inner` is the sun with a planet, and `outer` a planet in the ring."""

    inner: Layout
    outer: Layout
    made: dict[Solved, tuple[Mesh, Mesh]] = field(default_factory=dict, compare=False)
    """The meshes of the shifts that were tried, so that the chosen ones are not made again."""

    @property
    def least_distance(self) -> float:
        """Any less, and one of the meshes has no working pressure angle."""
        return max(self.inner.base_distance, self.outer.base_distance) * (1 + 1e-6)

    @cached_property
    def own_distance(self) -> float:
        """The larger of those that the meshes have with no shifts. Pushing gears apart harms them
        less than pushing them together."""
        own = (self.distance_of(given) for given in (Given(0, 0, None), Given(None, 0, 0)))
        return max(distance or self.least_distance for distance in own)

    def undercuts(self, shifts: Solved) -> bool:
        """The sun or the planet. This is far quicker than making their roots."""
        return shifts.sun < self._least_shifts[0] or shifts.planet < self._least_shifts[1]

    @cached_property
    def _least_shifts(self) -> list[float]:
        if self.inner.root == "generated":
            with suppress(FlawError, GearFlawError):
                mesh = self.inner.mesh(Shifts((0, 0), self.inner.tangential))
                return [findings.least_shift(gear) for gear in (mesh.pinion, mesh.mate)]
        return [-MOST_SHIFT, -MOST_SHIFT]

    def of_meshes(self, shifts: Solved) -> tuple[Shifts, Shifts]:
        return (
            Shifts((shifts.sun, shifts.planet), self.inner.tangential),
            Shifts((shifts.planet, shifts.ring), self.outer.tangential),
        )

    def at(self, distance: float, given: Given) -> Solved:
        """At a center distance, from the planet's shift if that is given, else from another."""
        total, difference = (x.shift_total(distance) for x in (self.inner, self.outer))
        planet = given.planet
        if planet is None:
            planet = (given.ring or 0.0) - difference if given.sun is None else total - given.sun
        return Solved(*(round(x, 12) + 0.0 for x in (total - planet, planet, planet + difference)))

    def distance_of(self, given: Given) -> float | None:
        """That which two given shifts need. None if they are too small to mesh at any."""
        inner, outer = self.inner.shift_total, self.outer.shift_total
        sun, planet, ring = (shift or 0.0 for shift in given)
        if given.planet is None:
            return self._where(lambda distance: inner(distance) + outer(distance), sun + ring)
        if given.sun is None:
            return self._where(outer, ring - planet)
        return self._where(inner, sun + planet)

    def _where(self, total: Callable[[float], float], wanted: float) -> float | None:
        """Each total of shifts grows with the center distance."""
        least = self.least_distance
        if total(least) > wanted:
            return None
        most = 2 * least + 40 * self.inner.rack.module
        return boundary(lambda distance: total(distance) <= wanted, least, most, steps=60)


def joined(inner: Mesh, outer: Mesh) -> tuple[Mesh, Mesh]:
    """With one planet in both: its tips are those that keep the clearance at the sun's root."""
    planet = replace(inner.mate, rack=outer.pinion.rack)
    return inner, Mesh(planet, outer.mate, inner.center_distance)


def chosen(layouts: Layouts, given: Given, distance: float | None, *, auto: bool) -> Solved:
    """With a shift or the distance left free: the first that runs well, else the best.

    Unless `auto` is set, a set that runs with no shift at all gets none, even if it is undercut.
    """
    first = next(_candidates(layouts, given, distance))
    if not auto and (any(given) or not any(first)) and _grade(layouts, first, _MADE) >= _RUNS:
        return first
    every = _candidates(layouts, given, distance)
    tried, again = tee(x for x in every if x == first or max(map(abs, x)) <= MOST_SHIFT)
    # Most are soon seen not to run well, so a lesser grade is sought only if none does.
    for shifts in tried:
        if not layouts.undercuts(shifts) and _grade(layouts, shifts, _RUNS) == _RUNS_WELL:
            return shifts
    found, floor = first, _UNMADE
    for shifts in again:
        if floor < _RUNS and (grade := _grade(layouts, shifts, floor)) > floor:
            found, floor = shifts, grade
    return found


def _candidates(layouts: Layouts, given: Given, distance: float | None) -> Iterator[Solved]:
    for tried in _distances(layouts) if distance is None else [distance]:
        if given != (None, None, None):
            yield layouts.at(tried, given)
            continue
        options = (layouts.at(tried, Given(None, shift, None)) for shift in _PLANET_SHIFTS)
        yield from sorted(options, key=lambda shifts: sum(x * x for x in shifts))


def _distances(layouts: Layouts) -> list[float]:
    start, steps = layouts.own_distance, sorted(range(-8, 5), key=abs)
    tried = (start + step * layouts.inner.rack.module / 5 for step in steps)
    return [distance for distance in tried if distance >= layouts.least_distance]


def _grade(layouts: Layouts, shifts: Solved, floor: int) -> int:
    """Making the roots takes the time, so that is left out if the grade cannot be above `floor`."""
    inner, outer = layouts.of_meshes(shifts)
    try:
        rough = layouts.inner.mesh(inner)
        thinnest = THINNEST_TIP * layouts.inner.rack.module
        blunt = all(x.thickness(x.tip_radius) >= thinnest for x in (rough.pinion, rough.mate))
        if _by_contact(rough.longest_contact_ratio, blunt) <= floor:
            return floor
        with_sun = layouts.inner.sound_mesh(inner)
        whole = blunt and not any(map(_is_stunted, (with_sun.pinion, with_sun.mate)))
        if _by_contact(with_sun.contact_ratio, whole) <= floor:
            return floor
        meshes = layouts.made.get(shifts) or joined(with_sun, layouts.outer.sound_mesh(outer))
        layouts.made[shifts] = meshes
    except (FlawError, GearFlawError):
        return _UNMADE
    if any(any(findings.interferences(mesh, ("", ""), "mm")) for mesh in meshes):
        return _MADE
    least = min(mesh.contact_ratio for mesh in meshes)
    return _by_contact(least, whole and not _is_stunted(meshes[1].mate))


def _is_stunted(gear: Gear) -> bool:
    return gear.fillet.undercut or gear.shallow


def _by_contact(ratio: float, sound: bool) -> int:
    return _RUNS_WELL if sound and ratio >= AMPLE_CONTACT else _RUNS if ratio >= 1 else _MADE
