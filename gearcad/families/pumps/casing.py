"""What the bodies of both kinds of pump share: their wall, screws, dowels, seal and bearings."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property

from gearcad.designs.design import Design, refusal, stated_length, typing_of
from gearcad.designs.fastening import CAP_SCREWS, DOWEL_EXCESS, SCREWS
from gearcad.designs.fits import PRESETS
from gearcad.designs.limits import exceeds
from gearcad.designs.pump import Casing, Gaps
from gearcad.errors import DesignError
from gearcad.families.hardware import ScrewSize, as_one, dowel_within, round_holes
from gearcad.geometry.lengths import length_text
from gearcad.geometry.outline import Outline
from gearcad.geometry.precision import MM_PER_INCH
from gearcad.model.fitting import Fit
from gearcad.model.parts import Part
from gearcad.model.stacking import with_pocket

GLAND_DEPTH, GLAND_WIDTH = 0.75, 1.35
"""In cord diameters. The cord is squeezed by a quarter, and fills 78 % of its groove."""

BEARING_DEPTH = 0.8
"""Of a blind bearing, as a share of its plate."""

DOWEL_SLIP = 0.01
"""By so many mm a dowel's hole is wider in the parts that come off it."""

STEPS = {"mm": 0.5, "in": 0.025 * MM_PER_INCH}
"""By the design's units. A size that is twice so many is whole mm, or twentieths of an inch."""


@dataclass(frozen=True)
class Build:
    """The sizes of a casing, in mm. Going outward from its bore it has the seal, then the screws,
    with at least a `wall` on each side of each. Sizes that are free are whole `step`s."""

    screw: ScrewSize
    cord: float
    wall: float
    plate: float
    shaft_gap: float
    step: float

    @classmethod
    def of(
        cls,
        design: Design,
        table: Casing,
        key: str,
        gaps: Gaps,
        *,
        radius: float,
        shaft: float,
        recess: float,
    ) -> "Build":
        """For a bore of this radius, a shaft of this radius, and plates with a recess so deep."""
        screw = ScrewSize.of(table.screw or _usual_screw(radius), PRESETS["machined"])
        size, cord = screw.diameter, table.o_ring or 0.0
        if size > radius / 2:
            raise DesignError(_too_small(design, key, screw.name, radius))
        if exceeds(cord, radius / 2):
            raise refusal(design, f"{key}.o_ring", cord, "is too thick", at_most=radius / 2)
        wall = table.wall or size / 2
        if exceeds(least := size / 4, wall):
            raise refusal(design, f"{key}.wall", wall, "is too thin for its screws", at_least=least)
        deepest = max(recess, GLAND_DEPTH * cord)
        step = STEPS[typing_of(design).units]
        usual = _whole(max(2.5 * shaft, radius / 2, 2.5 * size, 2 * deepest), 2 * step)
        plate = table.plate_width or usual
        if exceeds(least := max(1.2 * deepest, screw.least_thread + DOWEL_EXCESS), plate):
            harm = "is too thin for its recesses and screws"
            raise refusal(design, f"{key}.plate_width", plate, harm, at_least=least)
        gap = gaps.rim / 3 if table.shaft_gap is None else table.shaft_gap
        if exceeds(gap, gaps.rim):
            harm = "lets the rotors rub before the shafts bear"
            raise refusal(design, f"{key}.shaft_gap", gap, harm, at_most=gaps.rim)
        return cls(screw, cord, wall, plate, gap, step)

    def up(self, size: float) -> float:
        return _whole(size, self.step)

    def snapped(self, point: complex) -> complex:
        """To a fifth of a step, which is too little to matter to a wall."""
        fine = self.step / 5
        return fine * complex(round(point.real / fine), round(point.imag / fine))

    @property
    def gland(self) -> tuple[float, float]:
        """How far the O-ring's groove starts and ends outside the bore."""
        return self.wall, self.wall + GLAND_WIDTH * self.cord

    @property
    def screw_line(self) -> float:
        """How far the screws' axes are outside the bore."""
        return self.up(self.gland[1] + self.wall * bool(self.cord) + self.screw.clearance / 2)

    @property
    def outside(self) -> float:
        """How far the outside is from the bore."""
        beyond = max(self.screw.clearance / 2 + self.wall, self.screw.head / 2)
        return self.screw_line + self.up(beyond)

    @cached_property
    def dowel(self) -> float:
        return dowel_within(self.screw.diameter) or self.screw.diameter

    def screw_holes(self, centers: Iterable[complex], *, tapped: bool) -> tuple[Outline, ...]:
        return round_holes(centers, self.screw.tapped if tapped else self.screw.clearance)

    def doweled(
        self, part: Part, centers: Iterable[complex], reach: float, *, below: bool, pressed: bool
    ) -> Part:
        """With blind holes for dowels that `reach` so far into one face."""
        holes = as_one(round_holes(centers, self.dowel + DOWEL_SLIP * (not pressed)))
        return with_pocket(part, "dowel holes", holes, reach + DOWEL_EXCESS, below=below)

    def sealed(self, part: Part, inside: Outline, outside: Outline, *, below: bool) -> Part:
        depth = GLAND_DEPTH * self.cord
        return with_pocket(part, "O-ring groove", outside, depth, island=inside, below=below)

    def with_bearing(self, part: Part, shaft: float, axis: complex, *, face: str) -> Part:
        """A plain one for a shaft of this radius: "through", or blind from "above" or "below"."""
        hole = Outline.circle(shaft + self.shaft_gap, axis)
        if face == "through":
            return replace(part, bore=hole)
        return with_pocket(part, "bearing", hole, BEARING_DEPTH * part.width, below=face == "below")

    @property
    def journal(self) -> float:
        """How far a shaft reaches into a blind bearing."""
        return 0.9 * BEARING_DEPTH * self.plate

    def running(self, shaft: str, plate: str) -> Fit:
        return Fit(shaft, plate, "running", 2 * self.shaft_gap)

    def notes(self, design: Design, seal: Outline, rings: str) -> tuple[str, ...]:
        """`seal` is the inside of the O-ring's groove."""
        units = typing_of(design).units
        inside = length_text(seal.perimeter / math.pi, units, 0)
        cord = length_text(self.cord, units, 2)
        unsealed = (
            "The pump has no shaft seal, its ports have no thread, and its strength under pressure "
            "is not checked."
        )
        ring = f"It takes {rings} of about {inside} inside diameter and {cord} cord."
        return (unsealed, ring)[: 1 + bool(self.cord)]


def _whole(size: float, step: float) -> float:
    return step * math.ceil(size / step - 1e-9)


def _usual_screw(radius: float) -> str:
    fitting = (name for name in reversed(CAP_SCREWS) if SCREWS[name].diameter <= radius / 4.2)
    return next(fitting, next(iter(CAP_SCREWS)))


def _too_small(design: Design, key: str, screw: str, radius: float) -> str:
    usual = _usual_screw(radius)
    if SCREWS[usual].diameter <= radius / 2:
        # With no size in it, trials of other keys see this as one fault that they do not mend.
        return (
            f"{screw} screws are too large for this pump. They must be at most a quarter of its "
            f'cavity across, as {key}.screw = "{usual}" is.'
        )
    bore = stated_length(design, round(2 * radius, 2))
    least = stated_length(design, 4 * SCREWS[usual].diameter)
    return (
        f"{screw} screws are too large for a pump whose cavity is {bore} across. They need a "
        f"cavity {least} across: make the rotors larger, or remove [{key}]."
    )
