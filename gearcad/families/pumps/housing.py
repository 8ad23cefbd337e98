"""The `[housing]` of an internal pump: a round body about the shaft, with its pocket off the axis.

Its frame is the pair's, with the inner axis at 0 and the outer axis at −e.
"""

import cmath
import math
from dataclasses import dataclass, replace
from functools import cached_property

from gearcad.designs.bore import Bore
from gearcad.designs.design import Design
from gearcad.designs.fastening import DOWEL_EXCESS
from gearcad.designs.ports import Ports
from gearcad.designs.pump import Casing, Gaps
from gearcad.families.hardware import copies, dowel, dowel_length
from gearcad.families.ports import Kidneys
from gearcad.families.pumps import plates
from gearcad.families.pumps.casing import DOWEL_SLIP, Build
from gearcad.families.pumps.openings import SIDES, drilled, port_diameters, side_note
from gearcad.families.pumps.shafts import Shaft, shaft_radius
from gearcad.geometry.curves import Arc, Line
from gearcad.geometry.outline import Outline
from gearcad.model.fitting import Fit, Move
from gearcad.model.gearset import GearSet, Placement
from gearcad.model.pairs import Pair
from gearcad.model.parts import CrossHole, Part, Pocket

HOUSING, COVER = "housing", "cover"


@dataclass(frozen=True)
class Housing:
    """The shaft comes up through the floor, which has the kidneys, and ends in the cover."""

    design: Design
    table: Casing
    ports: Ports
    kidneys: Kidneys
    pair: Pair
    gaps: Gaps
    bore: Bore | None

    @cached_property
    def build(self) -> Build:
        shaft, recess = shaft_radius(self.bore), self.kidneys.shadow_depth
        sizes = {"radius": self._pocket, "shaft": shaft, "recess": recess}
        return Build.of(self.design, self.table, "housing", self.gaps, **sizes)

    @cached_property
    def diameters(self) -> list[float]:
        """Of the inlet and the outlet. All of a drill's end must break into its kidney."""
        inner, outer = self.kidneys.chambers.roots
        most = min(2 * math.sqrt(outer**2 - ((2 * inner + outer) / 3) ** 2), 0.7 * self._pocket)
        most = min(most, 0.9 * (self.ports.width or math.inf))
        usual = min(math.sqrt(self.kidneys.inlet.area / 2), 0.9 * most)
        return port_diameters(self.design, "housing", self.table, usual, most)

    @property
    def depth(self) -> float:
        """Of the kidneys."""
        return self.ports.width or self.build.up(1.4 * max(self.diameters))

    @property
    def drillings(self) -> list[CrossHole]:
        """From the flats in, with the inlet on +y. Their heights count from the pocket's floor."""
        inner, outer = self.kidneys.chambers.roots
        x, end = -self.pair.center_distance, (5 * inner + outer) / 6
        return [
            CrossHole(side, complex(x, y * self._flat), complex(x, y * end), -self.depth / 2, size)
            for side, y, size in zip(SIDES, (1, -1), self.diameters, strict=True)
        ]

    def round(self, rotors: GearSet) -> GearSet:
        """The set with the housing, its cover and what holds them together."""
        build, face = self.build, self.gaps.face
        shaft = Shaft("shaft", rotors.placements[0], self.bore) if self.bore else None
        stack = [(self._body(shaft), -face - self._floor), (self._cover(shaft), self._top)]
        unborne = "The inner rotor has no bore, so the housing has no shaft and no bearing."
        notes = (
            side_note(self.ports.direction, "the housing", "the rotors turn"),
            *build.notes(self.design, self._gland[0], "an O-ring"),
            *([] if shaft else [unborne]),
        )
        housed = plates.with_parts(rotors, self.kidneys, stack, 0j, notes)
        bought = self._bought(shaft)
        figures = {f"{side}_diameter": x for side, x in zip(SIDES, self.diameters, strict=True)}
        borne = (shaft.fit, *(build.running("shaft", x) for x in (HOUSING, COVER))) if shaft else ()
        fits = (
            build.screw.fit("screw", HOUSING),
            Fit("dowel", HOUSING, "press", 0.0),
            Fit("dowel", COVER, "running", DOWEL_SLIP),
            Fit(self.pair.second.name, HOUSING, "running", 2 * self.gaps.rim),
        )
        return replace(
            housed,
            placements=(*housed.placements, *bought),
            figures={**rotors.figures, **figures},
            fits=(*fits, *borne),
            order=_order(self.pair, bought),
            housing=(HOUSING, COVER),
        )

    def _body(self, shaft: Shaft | None) -> Part:
        build, floor, own = self.build, self._floor, self._own
        plates.require_floor(self.design, self.kidneys, self.depth)
        top, cw = floor + self.gaps.face + self._top, self.ports.direction == "cw"
        heights = floor - self.depth, floor
        kidneys = (Pocket(side, own(getattr(self.kidneys, side)), *heights) for side in SIDES)
        ports = (drilled(x, lambda at: at.conjugate() if cw else at, floor) for x in self.drillings)
        body = Part(
            HOUSING,
            self._outside,
            0,
            top,
            holes=build.screw_holes(self._screws, tapped=True),
            pockets=(Pocket("pocket", self._about_pocket(0), floor, top), *kidneys),
            cross_holes=tuple(ports),
        )
        body = plates.with_grooves(body, self.kidneys, own, floor, below=False)
        body = build.with_bearing(body, shaft.radius, 0j, face="through") if shaft else body
        body = build.doweled(body, self._dowels, self._dowel_reach, below=False, pressed=True)
        return build.sealed(body, *self._gland, below=False) if build.cord else body

    def _cover(self, shaft: Shaft | None) -> Part:
        build = self.build
        holes = build.screw_holes(self._screws, tapped=False)
        cover = Part(COVER, self._outside, 0, build.plate, holes=holes)
        cover = build.with_bearing(cover, shaft.pilot, 0j, face="below") if shaft else cover
        cover = build.doweled(cover, self._dowels, self._dowel_reach, below=True, pressed=False)
        return plates.with_shadows(cover, self.kidneys, self._own)

    def _bought(self, shaft: Shaft | None) -> list[Placement]:
        build, face, reach = self.build, self.gaps.face, self._dowel_reach
        length = build.screw.length_over(build.plate + build.screw.least_thread)
        screw = build.screw.part("screw", length, build.plate)
        placed = copies(dowel("dowel", build.dowel, 2 * reach), self._dowels, self._top - reach)
        placed += copies(screw, self._screws, self._top + build.plate)
        if shaft is None:
            return placed
        journals = face + self._floor + 4 * shaft.radius, face + build.journal
        return [shaft.placed(*journals, pilot_below=False), *placed]

    @property
    def _floor(self) -> float:
        """From the housing's foot to the bottom of its pocket. The whole height is round."""
        pocket = self.gaps.face + self._top
        return self.build.up(self.depth + self.build.plate / 2 + pocket) - pocket

    @property
    def _top(self) -> float:
        """The height of the joint with the cover."""
        return self.pair.first.width + self.gaps.face

    @property
    def _dowel_reach(self) -> float:
        most = 0.8 * min(self.build.plate, self._floor + self._top) - DOWEL_EXCESS
        return min(dowel_length(self.build.dowel, 2.4 * self.build.dowel) / 2, most)

    @property
    def _own(self) -> plates.Placing:
        return plates.placing(self.ports, -self.pair.center_distance)

    @property
    def _pocket(self) -> float:
        return self.pair.second.outer_radius + self.gaps.rim

    def _about_pocket(self, offset: float) -> Outline:
        return Outline.circle(self._pocket + offset, -self.pair.center_distance)

    @property
    def _gland(self) -> tuple[Outline, Outline]:
        inside, outside = map(self._about_pocket, self.build.gland)
        return inside, outside

    @property
    def _reach(self) -> float:
        """Of the pocket, from the shaft."""
        return self.build.up(self._pocket + self.pair.center_distance)

    @property
    def _flat(self) -> float:
        """Half the width across the flats, which seat the ports' fittings."""
        build = self.build
        half = 0.75 * max(self.diameters) + self.pair.center_distance
        seat = math.sqrt((self._reach + build.outside) ** 2 - half**2)
        screws = max(screw.imag for screw in self._screws) + build.outside - build.screw_line
        return max(-build.up(-seat), build.up(max(screws, self._pocket + build.screw_line)))

    @cached_property
    def _outside(self) -> Outline:
        radius = self._reach + self.build.outside
        corner = complex(math.sqrt(radius**2 - self._flat**2), self._flat)
        side = Arc.joining(corner.conjugate(), corner, 0j, ccw=True)
        return Outline((side, Line(corner, -corner.conjugate())), 2)

    def _on_screw_circle(self, *degrees: float) -> list[complex]:
        return [cmath.rect(self._reach + self.build.screw_line, math.radians(x)) for x in degrees]

    @cached_property
    def _screws(self) -> list[complex]:
        """Clear of the drillings, which run along y. A small housing has room for only four."""
        six, hole = self._on_screw_circle(*range(0, 360, 60)), self.build.screw.clearance
        clear = self.pair.center_distance + max(self.diameters) / 2 + hole
        roomy = six[1].real > max(clear, 2.2 * hole)
        return six if roomy else self._on_screw_circle(40, 140, 220, 320)

    @property
    def _dowels(self) -> list[complex]:
        """Not quite opposite, so that the cover goes on only one way round."""
        return self._on_screw_circle(*((30, 205) if len(self._screws) == 6 else (0, 177)))


def _order(pair: Pair, bought: list[Placement]) -> tuple[Move, ...]:
    shafts, dowels, screws = (
        tuple(p.name for p in bought if p.part.name == name) for name in ("shaft", "dowel", "screw")
    )
    inner, outer = pair.first.name, pair.second.name
    return (
        Move("Press the dowels into the housing.", dowels, HOUSING),
        *(Move("Put the inner rotor on its shaft.", (inner,), shaft) for shaft in shafts),
        Move("Oil the rotors, and lower them into the pocket.", (outer, inner), HOUSING),
        Move("Put on the cover.", (COVER,), HOUSING),
        Move("Tighten the screws crosswise, and see that the rotors turn freely.", screws, COVER),
    )
