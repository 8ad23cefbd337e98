"""The eccentric shaft on the motor: its cams, the shoulders between them, and their bearings."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

from gearcad.designs.bore import Bore
from gearcad.designs.design import refusal, stated_length
from gearcad.designs.limits import exceeds
from gearcad.errors import DesignError
from gearcad.families.bores import flatted_outline
from gearcad.families.eccentric import Eccentric, Journal, Slot
from gearcad.families.housing.kit import Kit, Style
from gearcad.families.housing.motor import Mount
from gearcad.geometry.outline import Outline
from gearcad.model.parts import Part
from gearcad.model.stacking import with_layer

PASSING = 0.2
"""What a bearing is slid over stays this far inside its bore."""


def housed_journal(
    style: Style,
    table: Eccentric | None,
    bore: Bore | None,
    throw: float,
    root: float,
    cams: int = 2,
) -> Journal:
    """With no bearing and no bore given, it has a bearing that suits the radius `root`."""
    journal = Journal(style.design, table or Eccentric(), bore, style.fits).with_named_bearing()
    if journal.bore is None and not (table and table.diameter):
        least = style.motor.shaft_diameter + 2 * (throw + 0.5 + (3 if cams > 2 else 2) * style.wall)
        return journal.with_usual_bearing(least, root)
    if not (journal.bearing or journal.is_plain):
        raise DesignError(
            "[housing] needs to know what lies between the cam and its bore. Give "
            "eccentric.bearing in place of eccentric.diameter and bore."
        )
    return journal


@dataclass(frozen=True)
class Shaft:
    """One piece has up to two cams, whose bearings go on from its two ends. A third cam is a
    piece of its own, on a stub of the first."""

    mount: Mount
    journal: Journal
    slots: Sequence[Slot]

    @property
    def throw(self) -> float:
        return abs(self.slots[0].rider.crank)

    @property
    def cam_radius(self) -> float:
        return self.journal.cam_diameter(self.throw) / 2

    @property
    def core(self) -> float:
        """The radius about the axis that all the cams cover, less a passage."""
        return self.cam_radius - self.throw - PASSING

    @property
    def shoulder(self) -> float:
        """The radius of a collar on the axis. Toward the throw it covers a bearing's inner ring."""
        if not (size := self.journal.bearing):
            return self.core
        radius = size.bore / 2 + size.shoulder - self.throw
        # It must not just touch the cam's farthest point from within.
        return radius - 0.1 * (abs(radius - self.cam_radius - self.throw) < 0.05)

    @property
    def opening(self) -> float:
        """The radius of the floor's bore."""
        collar = self.shoulder if self._has_collar else 0.0
        return max(self.mount.neck_radius(self.core), collar) + self.mount.style.air

    def add(self, kit: Kit, ratio: float, lever: float) -> list[str]:
        """Its pieces and bearings. For each slot it gives the name of the piece that is in it."""
        self._require_wall()
        z, whole = self._span(0)[0], self._first_piece()
        kit.put(self.mount.seated(kit, whole, z, ratio, lever), z, 1.0)
        if self.slots[2:]:
            kit.put(self._last_piece(), self._span(2)[0], 1.0)
            kit.fits.append(self.mount.style.fits.pressed("eccentric", "eccentric-2"))
        cams = ["eccentric", "eccentric", "eccentric-2"][: len(self.slots)]
        kit.placements += self.journal.bearings_in(self.slots)
        kit.fits += self.journal.stated(cams, self.slots, lever)
        return cams

    @property
    def _has_collar(self) -> bool:
        """A lone bearing has no second cam to stand against."""
        return bool(self.journal.bearing) and len(self.slots) == 1

    def _span(self, index: int) -> tuple[float, float]:
        """A cam ends with its bearing where a shoulder follows, and else with its gear."""
        _, z, width = self.slots[index]
        inset = (width - self.journal.bearing.width) / 2 if self.journal.bearing else 0.0
        low = z + inset * (index > 0 or self._has_collar)
        return low, z + width - inset * (index < len(self.slots) - 1)

    def _cam(self, index: int) -> Outline:
        return Outline.circle(self.cam_radius, self.slots[index].rider.crank)

    def _first_piece(self) -> Part:
        (low, high), style = self._span(0), self.mount.style
        if not self.journal.bearing and self.slots[-1].rider.crank == self.slots[0].rider.crank:
            part = Part("eccentric", self._cam(0), 0, self._span(len(self.slots) - 1)[1] - low)
        else:
            part = Part("eccentric", self._cam(0), 0, high - low)
            for start, end in map(self._span, range(1, min(len(self.slots), 2))):
                part = with_layer(part, "shoulder", Outline.circle(self.shoulder), start - high)
                part = with_layer(part, "second cam", self._cam(1), end - start)
        if self.slots[2:]:
            part = with_layer(part, "stub", self._stub(), self._span(2)[1] - self._span(1)[1])
        if self._has_collar:
            collar = Outline.circle(self.shoulder)
            part = with_layer(part, "shoulder", collar, low + style.roof, below=True)
        neck = Outline.circle(self.mount.neck_radius(self.core))
        return with_layer(
            part, "neck", neck, low + part.bottom - self.mount.neck_bottom, below=True
        )

    def _last_piece(self) -> Part:
        low, high = self._span(2)
        part = Part("eccentric-2", self._cam(2), 0, high - low)
        part = with_layer(
            part, "shoulder", Outline.circle(self.shoulder), low - self._span(1)[1], below=True
        )
        return replace(part, bore=self._stub(self.mount.style.fits.press))

    def _stub(self, allowance: float = 0.0) -> Outline:
        radius = self.core - self.mount.style.wall
        flat = max(0.8 * radius, self.mount.seat_radius + self.mount.style.skin / 2)
        return flatted_outline(radius + allowance / 2, flat + allowance / 2)

    def _require_wall(self) -> None:
        style, bore = self.mount.style, self.journal.bore
        wall = style.skin + (style.wall + style.skin) * bool(self.slots[2:])
        if not exceeds(lack := self.mount.seat_radius + wall - self.core, 0):
            return
        harm = "leaves the eccentric no wall round the motor's shaft"
        if size := self.journal.bearing:
            least = stated_length(style.design, math.ceil(size.bore + 2 * lack))
            raise DesignError(
                f"eccentric.bearing {harm}. Choose one with a bore of at least {least}."
            )
        assert bore
        given = bore.diameter or 0.0
        raise refusal(style.design, "bore.diameter", given, harm, at_least=given + 2 * lack)
