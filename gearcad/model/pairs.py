"""Two parts in mesh."""

from __future__ import annotations

import math
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cached_property

import numpy as np

from gearcad.display.thumbnails import picture
from gearcad.errors import GearcadError
from gearcad.geometry import precision
from gearcad.geometry.arrays import TAU, Floats, Indices, Points, cis
from gearcad.model.parts import Part, shown


@dataclass(frozen=True)
class Rotor:
    """A part on a fixed axis at (`axis`, 0), turned by `phase + rate * angle` radians."""

    part: Part
    axis: float
    phase: float
    rate: Fraction

    @property
    def speed(self) -> float:
        """Of its origin along y, for each radian of the angle. Only a rack's moves."""
        return 0.0

    @property
    def last_angle(self) -> float:
        """Where a motion that starts at angle 0 ends. A turning one has no start and no end."""
        return math.inf

    @property
    def levels(self) -> tuple[float, float]:
        """The least and the greatest `level` of the teeth."""
        return self.part.outline.min_radius, self.part.outline.max_radius

    @property
    def top(self) -> float:
        """A `level` that nothing of the outline passes."""
        return self.part.outline.max_radius

    @property
    def spans(self) -> float:
        """How many teeth the outline is long."""
        return self.part.teeth

    def turn(self, angle: Floats) -> Floats:
        return self.phase + float(self.rate) * angle

    def origin(self, angle: Floats) -> Points | complex:
        return complex(self.axis)

    def to_world(self, points: Points, angle: Floats) -> Points:
        return self.origin(angle) + points * cis(self.turn(angle))

    def from_world(self, points: Points, angle: Floats) -> Points:
        return (points - self.origin(angle)) * cis(-self.turn(angle))

    def level(self, points: Points) -> Floats:
        """What the part's own motion leaves the same, of points in its frame: their radius."""
        return np.abs(points)

    def past_tips(self, points: Points) -> Floats:
        """A bound from below on the distance from points in the part's frame to its teeth."""
        level = self.level(points)
        return self.levels[0] - level if self.part.internal else level - self.top

    def height_share(self, points: Points) -> Floats:
        """Of points in the part's frame: 0 at the roots of its teeth and 1 at their tips."""
        low, high = self.levels
        share = (self.level(points) - low) / max(high - low, 1e-12)
        return 1 - share if self.part.internal else share

    def tooth_at(self, points: Points) -> tuple[Indices, Floats]:
        """For points in the part's frame, the tooth, counted counterclockwise, and its bearing."""
        pitch = TAU / self.part.teeth
        tooth = np.round(np.angle(points) / pitch)
        return tooth.astype(int), tooth * pitch


@dataclass(frozen=True, eq=False)
class Pair:
    """An external part at the origin, and its mate at (a, 0), or (-a, 0) if that is internal.

    The ratio is that of the teeth. `phases` are the parts' turns in radians at angle 0. By default
    a tooth of the first points along +x into a space of the second. A `timed` pair is kept in step
    by other gears, so its teeth need not drive each other. If the second is `all_flank`, its
    hollows are meant to carry, and are no fillets.
    """

    first: Part
    second: Part
    center_distance: float
    phases: tuple[float, float] | None = None
    timed: bool = field(default=False, kw_only=True)
    all_flank: bool = field(default=False, kw_only=True)

    def __post_init__(self) -> None:
        if self.first.internal:
            raise GearcadError(f"The first part of a pair must be external: {self.first.name}.")
        if min(self.first.teeth, self.second.teeth) < 1:
            raise GearcadError("Both parts of a pair need at least 1 tooth.")
        if not math.isfinite(self.center_distance):
            raise GearcadError("The center distance must be a finite number.")

    @property
    def name(self) -> str:
        return f"{self.first.name}/{self.second.name}"

    @property
    def ratio(self) -> Fraction:
        """Turns of the second part for one of the first; negative for an external pair."""
        return Fraction(self.first.teeth, self.second.teeth) * (1 if self.second.internal else -1)

    @cached_property
    def rotors(self) -> tuple[Rotor, Rotor]:
        internal = self.second.internal
        centered = math.pi / self.second.teeth + (0 if internal else math.pi)
        first, second = self.phases or (0.0, centered)
        axis = -self.center_distance if internal else self.center_distance
        return (
            Rotor(self.first, 0.0, first, Fraction(1)),
            Rotor(self.second, axis, second, self.ratio),
        )

    @property
    def motion(self) -> tuple[object, ...]:
        """Equal for pairs that sweep alike, such as a drive's discs, which differ only in holes."""
        outlines = self.first.outline, self.second.outline
        return *outlines, self.ratio, self.center_distance, self.phases, self.timed

    @cached_property
    def cycle(self) -> float:
        """The first part's turn in radians after which the mesh looks the same again."""
        return TAU / self.first.outline.repeats * pairings(*self.rotors)

    @property
    def accuracy(self) -> float:
        """The error bound of a gap between these parts."""
        outlines = self.first.outline, self.second.outline
        return precision.ACCURACY + sum(outline.uncertainty for outline in outlines)

    def in_cycle(self, angle: float) -> float:
        """The angle of the first cycle at which the parts stand as they do at this one."""
        return angle % self.cycle

    def resized(self, first: Part, second: Part, distance: float, growth: float) -> Pair:
        """The same motion for other parts, of which the second is `growth` times as large."""
        return replace(self, first=first, second=second, center_distance=distance)

    def _repr_svg_(self) -> str:
        start = np.array(0.0)
        return picture(shown(r.part, r.phase, complex(r.origin(start))) for r in self.rotors)


def pairings(mover: Rotor, mate: Rotor) -> int:
    """In how many different ways one period of the mover's outline meets the mate's."""
    repeats = Fraction(mate.part.outline.repeats, mover.part.outline.repeats)
    return (mate.rate / mover.rate * repeats).denominator
