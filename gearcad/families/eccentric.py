"""The `[eccentric]` table: the cam that carries a disc or a satellite round the input shaft."""

from __future__ import annotations

import cmath
import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Annotated, NamedTuple

from gearcad.designs.bearings import THIN_SERIES, Bearing, BearingSize, bearing_size
from gearcad.designs.bore import Bore, bore_key, shape_of
from gearcad.designs.design import Design, refusal, stated_length
from gearcad.designs.fits import Allowances, Fits, allowances_of
from gearcad.designs.keys import Key
from gearcad.designs.limits import exceeds
from gearcad.designs.table import Length, Table
from gearcad.errors import DesignError
from gearcad.families.bores import THINNEST_WALL, seat_outline
from gearcad.families.hardware import bearing, numbered
from gearcad.families.trochoid_limits import two_digits_down
from gearcad.geometry.outline import Outline
from gearcad.model.fitting import Fit
from gearcad.model.gearset import Placement
from gearcad.model.parts import Part


class Eccentric(Table):
    """The cam, and its hole for the input shaft."""

    diameter: Annotated[
        Length | None,
        Key(
            "The cam's diameter. If it is less than the bore that it runs in, there is room for a"
            " bearing.",
            default="that bore's",
            local=True,
        ),
    ] = None
    bore: Annotated[
        Bore | None,
        replace(bore_key("The cam's hole for the input shaft."), default="round, to suit"),
    ] = None
    bearing: Annotated[
        Bearing | None,
        Key(
            "The bearing between the cam and each part on it. It sets that part's `bore` and the "
            "cam's diameter.",
            default="none, or one to suit with a housing and no `bore`",
            main=True,
        ),
    ] = None


class Slot(NamedTuple):
    """Where on the input a gear rides: from the height `z`, on the placement `rider`."""

    rider: Placement
    z: float
    width: float


@dataclass(frozen=True)
class Journal:
    """How the parts that orbit sit on their cams. `bore` is theirs, at its nominal size.

    With no `fits` every seat is nominal, and none is stated.
    """

    design: Design
    table: Eccentric | None
    bore: Bore | None
    fits: Allowances | None
    bearing: BearingSize | None = None

    @classmethod
    def of(
        cls, design: Design, table: Eccentric | None, bore: Bore | None, fits: Fits | None
    ) -> Journal:
        """Of a design with no housing. A bearing alone leaves the seats nominal."""
        stated = fits is not None or bool(table and table.bearing)
        allowances = allowances_of(design, fits, "machined") if stated else None
        return cls(design, table, bore, allowances).with_named_bearing()

    def with_named_bearing(self) -> Journal:
        if not (self.table and self.table.bearing):
            return self
        size = bearing_size(self.design, self.table.bearing, "eccentric.bearing")
        seat = self.bore and shape_of(self.bore) == "round" and self.bore.diameter
        for key, given, value, own in (
            ("bore", self.bore, seat, size.outside),
            ("eccentric.diameter", self.table.diameter, self.table.diameter, size.bore),
        ):
            if given and not math.isclose(value or 0, own):
                raise DesignError(f"{key} follows from eccentric.bearing, and differs. Remove it.")
        return replace(self, bore=Bore(diameter=size.outside), bearing=size)

    def with_usual_bearing(self, least_bore: float, root: float) -> Journal:
        """The largest of the thin series that is at most half as wide as the roots."""
        fitting = [size for size in THIN_SERIES if size.bore >= least_bore]
        if not fitting or fitting[0].outside / 2 >= root:
            raise DesignError(
                "No bearing has room between the motor's shaft and the teeth. Make the gears "
                "larger, or give bore for a plain cam."
            )
        size = [fitting[0], *(size for size in fitting if size.outside <= root)][-1]
        return replace(self, bore=Bore(diameter=size.outside), bearing=size)

    @property
    def press(self) -> float:
        return self.fits.press if self.fits else 0.0

    @property
    def is_plain(self) -> bool:
        """Whether the cam runs in the bore itself."""
        if not self.table or self.bearing or not self.bore:
            return False
        return not self.table.diameter or math.isclose(self.table.diameter, self.bore.diameter or 0)

    def seat(self, root: float) -> Outline | None:
        """The bore as it is made, within the radius `root`."""
        if self.bearing and exceeds(
            self.bearing.outside + 2 * (self.press + THINNEST_WALL), 2 * root
        ):
            most = stated_length(self.design, round(2 * root, 1))
            raise DesignError(
                f"eccentric.bearing cuts through the root, which is {most} across. Choose a "
                "smaller one, or make the gears larger."
            )
        allowance = self.fits.running if self.fits and self.is_plain else self.press
        return seat_outline(self.design, self.bore, allowance, "bore", root)

    def cam_diameter(self, throw: float) -> float:
        if not (self.bore and shape_of(self.bore) == "round" and self.bore.diameter):
            raise DesignError("[eccentric] needs a round bore to run in. Give bore.diameter.")
        least, given = 2 * throw + max(throw, 0.1), self.table and self.table.diameter
        if self.bearing:
            if self.bearing.bore < least + self.press:
                raise DesignError(
                    "eccentric.bearing is too small for the throw. Its bore must be at least "
                    f"{stated_length(self.design, least + self.press)}."
                )
            return self.bearing.bore - self.press
        diameter = given or self.bore.diameter
        if not least <= diameter <= self.bore.diameter:
            key, most = (
                ("eccentric.diameter", self.bore.diameter) if given else ("bore.diameter", None)
            )
            harm = "does not suit the eccentric"
            raise refusal(self.design, key, diameter, harm, at_least=least, at_most=most)
        return diameter if self.is_plain else diameter - self.press

    def require_width(self, key: str, width: float) -> None:
        if self.bearing and exceeds(self.bearing.width, width):
            harm = "is less than the width of eccentric.bearing"
            raise refusal(self.design, key, width, harm, at_least=self.bearing.width)

    def cam_in(self, rider: Placement, name: str, width: float) -> list[Placement]:
        """A cam of its own in a part that orbits. One that is not asked for is left out."""
        if self.table is None:
            return []
        throw, phase = cmath.polar(rider.crank)
        radius = self.cam_diameter(throw) / 2
        within = "eccentric.bore", radius - throw, "the eccentric's wall"
        shaft = seat_outline(self.design, self.table.bore, self.press, *within)
        shaft = shaft or Outline.circle((two_digits_down(1.5 * (radius - throw)) + self.press) / 2)
        # Each cam is turned to its own crank, and all share one shaft with one keyway.
        bore = shaft.moved(cmath.rect(1, -phase), -throw)
        cam = Part(name, Outline.circle(radius), 0, width, bore=bore)
        return [replace(rider, name=name, part=cam, phase=phase, spin=1.0)]

    def bearings_in(self, slots: Sequence[Slot]) -> list[Placement]:
        """One in the middle of each slot."""
        if self.bearing is None:
            return []
        part = bearing("eccentric-bearing", self.bearing)
        return [
            replace(rider, name=numbered(part.name, k), part=part, z=low, inner_spin=1.0)
            for k, (rider, z, width) in enumerate(slots)
            for low in [z + (width - part.width) / 2]
        ]

    def stated(self, cams: Sequence[str], slots: Sequence[Slot], lever: float) -> list[Fit]:
        """The fits of the cam in each slot. The slots work side by side, so one has the lever."""
        found: dict[tuple[str, str], Fit] = {}
        for cam, slot in zip(cams, slots, strict=True) if self.fits else ():
            assert self.fits
            rider, own = slot.rider.part.name, None if found else lever
            fits = [self.fits.free(cam, rider, own)] if self.is_plain else []
            if self.bearing:
                chain = (cam, "eccentric-bearing"), ("eccentric-bearing", rider)
                fits = [self.fits.pressed(*both, own) for both in chain]
            for fit in fits:
                found.setdefault((fit.inner, fit.outer), fit)
        return list(found.values())
