"""What a family makes of a design: parts to cut, pairs to check, and an assembly that moves."""

from __future__ import annotations

import cmath
import math
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cache
from typing import Literal

import numpy as np

from gearcad.display.thumbnails import picture
from gearcad.geometry import precision
from gearcad.model.fitting import Fit, Move
from gearcad.model.pairs import Pair
from gearcad.model.parts import Part, shown, teeth_heights

Figures = Mapping[str, float | int | bool | str | None]


@dataclass(frozen=True)
class Finding:
    """Something the user should know. An error fails the check."""

    severity: Literal["error", "warning"]
    code: str
    message: str
    value: float | None = None
    limit: float | None = None


@dataclass(frozen=True)
class Placement:
    """A part in the assembly, as a function of the drive angle in radians.

    Its axis is at `pivot + crank * exp(i * orbit * angle)`, and it is turned by
    `phase + spin * angle`. Its lower face is at height `z`. A rack moves by `travel * angle`.
    A bearing's inner ring turns by `inner_spin`, and its outer ring by `spin`.
    """

    name: str
    part: Part
    pivot: complex = 0j
    phase: float = 0.0
    spin: float = 0.0
    crank: complex = 0j
    orbit: float = 0.0
    z: float = 0.0
    travel: complex = 0j
    inner_spin: float | None = None

    @property
    def is_plate(self) -> bool:
        """A plate beside the gears, which pictures show through. The input's shaft is none."""
        return bool(self.part.holes or self.part.steps) and not self.part.teeth and self.spin != 1

    @property
    def holds_pins(self) -> bool:
        """A plate with a hole for each pin. The pins are placed apart from it."""
        return self.is_plate or (self.part.internal and self.part.bore is not None)

    def axis(self, angle: float = 0.0) -> complex:
        return self.pivot + self.crank * cmath.rect(1, self.orbit * angle) + self.travel * angle

    def turn(self, angle: float = 0.0) -> float:
        return self.phase + self.spin * angle


@dataclass(frozen=True, eq=False)
class GearSet:
    """Parts, the pairs in which they mesh, and their places. Lengths are mm.

    The drive angle is the first part's turn, or the eccentric's in a reducer. The parts of each
    pair bear the names of their placements. `notes` say how the output is to be read.
    `causes` are, by a pair's name, the reasons that its family sees for an overlap. `units` are
    those that the user thinks in. `axes_held_by` names the part, or the housing, with which the
    center distances grow.

    A set that states its `fits`, even as none, is checked whole: every part against every other.
    `order` is that of the assembly, and `housing` names the parts that `materials.housing` is for.
    `drawn` holds, by its name, the origin and the turn of a pair's frame in someone's file.
    """

    name: str
    pairs: tuple[Pair, ...]
    placements: tuple[Placement, ...]
    figures: Figures = field(default_factory=dict)
    findings: tuple[Finding, ...] = ()
    notes: tuple[str, ...] = ()
    units: str = "mm"
    causes: Mapping[str, tuple[Finding, ...]] = field(default_factory=dict)
    axes_held_by: str = "housing"
    fits: tuple[Fit, ...] | None = None
    order: tuple[Move, ...] = ()
    housing: tuple[str, ...] = ()
    drawn: Mapping[str, tuple[complex, float]] = field(default_factory=dict)

    @classmethod
    def of_pair(cls, pair: Pair, name: str = "") -> GearSet:
        placements = tuple(
            Placement(r.part.name, r.part, at, r.phase, float(r.rate), travel=1j * r.speed)
            for r in pair.rotors
            for at in [complex(r.origin(np.array(0.0)))]
        )
        return cls(name or pair.name, (pair,), placements)

    @property
    def parts(self) -> dict[str, Part]:
        """Each different part that is to be made, by name."""
        return {p.part.name: p.part for p in self.placements if not p.part.bought}

    @property
    def all_parts(self) -> dict[str, Part]:
        """The parts that are made, and then those that are bought."""
        return self.parts | {p.part.name: p.part for p in self.placements if p.part.bought}

    @property
    def quantities(self) -> dict[str, int]:
        """How many of each part to make or to buy. One that comes with another is left out."""
        counts = Counter(placed.part.name for placed in self.placements)
        parts = self.all_parts.items()
        return {name: counts[name] for name, p in parts if not (p.bought and p.bought.included_in)}

    @property
    def purchases(self) -> dict[str, int]:
        """How many to order of each designation."""
        parts, counts = self.all_parts, Counter[str]()
        for name, count in self.quantities.items():
            if bought := parts[name].bought:
                counts[bought.designation] += count
        return dict(counts)

    def pair_angle(self, pair: Pair) -> tuple[float, float]:
        """A pair's own angle at a drive angle of 0, and its rate, in radians."""
        first, second = self.placed(pair.first), self.placed(pair.second)
        if second.travel:
            # The stroke starts where the rack has come to the pair's own place for it.
            slider = pair.rotors[1]
            along = ((second.axis() - first.axis()) * cmath.rect(1, -second.phase)).real
            return (along - complex(slider.origin(np.array(0.0))).imag) / slider.speed, first.spin
        orbit = first.orbit or second.orbit
        # In the pair's frame the line of centers stands still; in the assembly it may orbit,
        # or lie at any bearing.
        apart = (second.axis() - first.axis()) * pair.rotors[1].axis
        start = first.phase - pair.rotors[0].phase - (cmath.phase(apart) if apart else 0)
        return start, first.spin - orbit

    def locate(self, pair: Pair, angle: float, point: complex) -> tuple[float, complex]:
        """The first drive angle, and the place in the assembly, of a pair's angle and point."""
        start, rate = self.pair_angle(pair)
        drive = (angle - start) / rate
        if not self.placed(pair.second).travel:
            drive %= pair.cycle / abs(rate)
        frame = self.turn_in(pair, pair.first, drive) - pair.rotors[0].phase - start - rate * drive
        return drive, self.placed(pair.first).axis(drive) + point * cmath.rect(1, frame)

    def turn_in(self, pair: Pair, part: Part, drive: float) -> float:
        """The turn of a pair's own part, whose outline may be only its placement's holes."""
        start, rate = self.pair_angle(pair)
        first, angle = self.placed(pair.first), start + rate * drive
        rotors = pair.rotors
        own = rotors[part is pair.second]
        return first.turn(drive) - rotors[0].phase - angle + own.phase + float(own.rate) * angle

    def shared_heights(self, pair: Pair) -> tuple[float, float]:
        """The span along the axis in which a pair meshes."""
        placed, spans = (self.placed(pair.first), self.placed(pair.second)), []
        for p, own in zip(placed, (pair.first, pair.second), strict=True):
            low, high = teeth_heights(p.part, own.outline)
            spans.append((p.z + low, p.z + high))
        # Pins bear the name of the plate that they stand in, and reach from it through the mate.
        spans = [span for span, p in zip(spans, placed, strict=True) if not p.holds_pins] or spans
        return max(low for low, _ in spans), min(high for _, high in spans)

    def placed(self, part: Part) -> Placement:
        """The placement of a part of one of the pairs."""
        return next(placed for placed in self.placements if placed.name == part.name)

    def _repr_svg_(self) -> str:
        return thumbnail(self)

    def scaled(self, factor: float) -> GearSet:
        """The same set with every length multiplied. Figures and findings stay as they are."""
        if factor == 1:
            return self
        scaled = cache(lambda part: part.scaled(factor))
        placements = tuple(
            replace(
                p,
                part=scaled(p.part),
                pivot=p.pivot * factor,
                crank=p.crank * factor,
                z=p.z * factor,
                travel=p.travel * factor,
            )
            for p in self.placements
        )
        pairs = tuple(
            p.resized(scaled(p.first), scaled(p.second), p.center_distance * factor, factor)
            for p in self.pairs
        )
        return replace(self, pairs=pairs, placements=placements)


def pictured(gears: GearSet) -> list[Placement]:
    """The placements that a view along the axes shows: of like parts in a pile, the lowest.

    A housing is shown open, with only what lies at the heights of the teeth.
    """
    piles: dict[object, Placement] = {}
    low, high = -math.inf, math.inf
    if gears.order and gears.pairs:
        spans = [gears.shared_heights(pair) for pair in gears.pairs]
        low, high = min(spans)[0] + precision.JOIN, max(top for _, top in spans) - precision.JOIN
    level = (p for p in gears.placements if p.z < high and p.z + p.part.width > low)
    for placed in sorted(level, key=lambda placed: placed.z):
        motion = placed.pivot, placed.crank, placed.spin, placed.orbit, placed.travel
        piles.setdefault((placed.part.outline, *motion), placed)
    return [placed for placed in gears.placements if placed in piles.values()]


def thumbnail(gears: GearSet, angle: float = 0.0, mark: complex | None = None) -> str:
    """The assembly at a drive angle as SVG, perhaps with a point marked."""
    ordered = sorted(pictured(gears), key=lambda placed: (not placed.is_plate, -placed.z))
    return picture((shown(p.part, p.turn(angle), p.axis(angle)) for p in ordered), mark)
