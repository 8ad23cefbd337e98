"""A gear pump's body and side plates. Their own origin is in the middle of the body."""

import cmath
import math
from dataclasses import dataclass, replace
from functools import cached_property

from gearcad.designs.bore import Bore
from gearcad.designs.fastening import DOWEL_EXCESS
from gearcad.families.hardware import copies, dowel, dowel_length, round_holes
from gearcad.families.pumps.casing import DOWEL_SLIP, Build
from gearcad.families.pumps.gear_pump import GearPumpLayout
from gearcad.families.pumps.openings import SIDES, drilled, side_note
from gearcad.families.pumps.shafts import Shaft
from gearcad.families.pumps.shapes import mirrored, rounded_box
from gearcad.geometry.outline import Outline
from gearcad.model.fitting import Fit, Move
from gearcad.model.gearset import GearSet, Placement
from gearcad.model.parts import CrossHole, Part
from gearcad.model.stacking import with_pocket

BODY, REAR, FRONT = "body", "rear-plate", "front-plate"

DRIVE_SHAFT = "drive-shaft"


@dataclass(frozen=True)
class GearBody:
    """The front plate lies above the gears, and the pinion's shaft passes through it."""

    pump: GearPumpLayout
    shafts: tuple[Shaft, ...] = ()

    @cached_property
    def build(self) -> Build:
        pump = self.pump
        recess = max((groove.depth or 0.0 for groove in pump.openings), default=0.0)
        sizes = {"radius": max(pump.bores.radii), "shaft": max(pump.shafts), "recess": recess}
        return Build.of(pump.design, pump.table, "pump", pump.gaps, **sizes)

    @property
    def middle(self) -> complex:
        """In the pair's frame."""
        (first, second), a = self.pump.bores.radii, self.pump.bores.distance
        return complex((a + second - first) / 2)

    @property
    def drillings(self) -> list[CrossHole]:
        """The inlet and the outlet in the pair's frame, from the body's sides in."""
        outside, z = self._corner.imag + self.build.outside, self.pump.width / 2
        return [
            CrossHole(side, complex(x, sense * outside), complex(x, sense * y), z, recess.diameter)
            for side, sense, recess in zip(SIDES, (1, -1), self.pump.recesses, strict=True)
            for x, y in [(recess.mouth.real, recess.mouth.imag)]
        ]

    @property
    def body(self) -> Part:
        build, face = self.build, self.pump.gaps.face
        holes = build.screw_holes(self._screws, tapped=False)
        return Part(
            BODY,
            self._outside,
            0,
            self._width,
            bore=self._own_outline(self.pump.cavity),
            holes=(*holes, *round_holes(self._dowels, build.dowel)),
            cross_holes=tuple(drilled(hole, self._own, face) for hole in self.drillings),
        )

    def plate(self, *, front: bool) -> Part:
        build, blind = self.build, "below" if front else "above"
        holes = build.screw_holes(self._screws, tapped=not front)
        plate = Part(FRONT if front else REAR, self._outside, 0, build.plate, holes=holes)
        plate = build.doweled(plate, self._dowels, self._dowel_reach, below=front, pressed=False)
        for shaft in self.shafts:
            face = "through" if front and shaft.name == DRIVE_SHAFT else blind
            radius, axis = shaft.radius if front else shaft.pilot, self._own(shaft.rotor.pivot)
            plate = build.with_bearing(plate, radius, axis, face=face)
        for groove in self.pump.openings:
            if groove.face == front and groove.depth:
                outline = self._own_outline(groove.outline)
                plate = with_pocket(plate, "relief grooves", outline, groove.depth, below=front)
        return build.sealed(plate, *self._gland, below=front) if build.cord else plate

    @property
    def placements(self) -> list[Placement]:
        build, low = self.build, -self.pump.gaps.face
        high, grip = low + self._width, self._width + build.plate
        rear, front = self.plate(front=False), self.plate(front=True)
        stack = (self.body, low), (rear, low - build.plate), (front, high)
        made = [Placement(part.name, part, self.middle, z=z) for part, z in stack]
        length = build.screw.length_over(grip + build.screw.least_thread)
        screw = build.screw.part("screw", length, grip)
        pin = dowel("dowel", build.dowel, self._width + 2 * self._dowel_reach)
        journal, shafts = build.journal - low, []
        for shaft in self.shafts:
            main = build.plate + 4 * shaft.radius if shaft.name == DRIVE_SHAFT else journal
            shafts.append(shaft.placed(main, journal, pilot_below=True))
        screws = copies(screw, self._screws, high + build.plate, self.middle)
        dowels = copies(pin, self._dowels, low - self._dowel_reach, self.middle)
        return [*made, *shafts, *dowels, *screws]

    @property
    def fits(self) -> tuple[Fit, ...]:
        build, plates = self.build, (REAR, FRONT)
        return (
            build.screw.fit("screw", REAR),
            Fit("dowel", BODY, "press", 0.0),
            *(Fit("dowel", plate, "running", DOWEL_SLIP) for plate in plates),
            *(shaft.fit for shaft in self.shafts),
            *(build.running(shaft.name, plate) for shaft in self.shafts for plate in plates),
        )

    @property
    def notes(self) -> tuple[str, ...]:
        unborne = "A gear with no bore gets no shaft, and no bearing in the plates."
        unused = "With pump.relief_grooves = false the sizes of the grooves are not used."
        table = self.pump.table
        sized = table.groove_land or table.groove_width or table.groove_depth
        return (
            side_note(table.direction, "the body", "the pinion turns"),
            *self.build.notes(self.pump.design, self._gland[0], "two O-rings"),
            *([unborne] if len(self.shafts) < 2 else []),
            *([unused] if sized and not table.relief_grooves else []),
        )

    @property
    def _width(self) -> float:
        return self.pump.width + 2 * self.pump.gaps.face

    @property
    def _dowel_reach(self) -> float:
        """Into each plate. A standard length is taken if the plates have room for it."""
        size, most = self.build.dowel, 0.8 * self.build.plate - DOWEL_EXCESS
        return min((dowel_length(size, self._width + 2 * size) - self._width) / 2, most)

    @cached_property
    def _corner(self) -> complex:
        """The upper right one of the box round all that is wet."""
        pump = self.pump
        grooves = [groove.outline.points()[:, 1].max() for groove in pump.openings]
        height = max(*pump.bores.radii, *(recess.top for recess in pump.recesses), *grooves)
        return complex(self.build.up(self.middle.real + pump.bores.radii[0]), self.build.up(height))

    def _box(self, offset: float, radius: float) -> Outline:
        corner = self._corner + offset * (1 + 1j)
        return rounded_box(-corner, corner, radius)

    @property
    def _outside(self) -> Outline:
        return self._box(self.build.outside, self.build.outside)

    @property
    def _gland(self) -> tuple[Outline, Outline]:
        radius = 0.9 * min(self.pump.bores.radii)
        inside, outside = (self._box(offset, radius + offset) for offset in self.build.gland)
        return inside, outside

    @property
    def _screws(self) -> list[complex]:
        """One at each end, and one on each side of each port, where the pressure is greatest."""
        line = self._corner + self.build.screw_line * (1 + 1j)
        bores, port = self.pump.bores, max(self.pump.inlet_diameter, self.pump.outlet_diameter)
        clear = (port + self.build.screw.clearance + self.build.screw.diameter / 2) / 2
        beside = min(0, bores.cusp.real - clear), max(bores.distance, bores.cusp.real + clear)
        left, right = (x - self.middle.real for x in beside)
        across = -self.build.up(-left), self.build.up(right)
        sides = [complex(x, y) for x in across for y in (line.imag, -line.imag)]
        return [*sides, complex(line.real), complex(-line.real)]

    @property
    def _dowels(self) -> list[complex]:
        """In far corners, and unlike, so that the plates go on only one way round."""
        corner, line = self._corner, self.build.screw_line
        places = corner + cmath.rect(line, math.pi / 4), -corner - cmath.rect(line, math.pi / 12)
        return list(map(self.build.snapped, places))

    def _own(self, point: complex) -> complex:
        return (point.conjugate() if self.pump.table.direction == "cw" else point) - self.middle

    def _own_outline(self, outline: Outline) -> Outline:
        outline = mirrored(outline) if self.pump.table.direction == "cw" else outline
        return outline.moved(1, -self.middle)


def with_body(pump: GearPumpLayout, gears: GearSet, bores: tuple[Bore | None, ...]) -> GearSet:
    named = zip((DRIVE_SHAFT, "idler-shaft"), gears.placements, bores, strict=True)
    casing = GearBody(pump, tuple(Shaft(name, gear, bore) for name, gear, bore in named if bore))
    figures = {"inlet_diameter": pump.inlet_diameter, "outlet_diameter": pump.outlet_diameter}
    placements = casing.placements
    return replace(
        gears,
        placements=(*gears.placements, *placements),
        figures={**gears.figures, **figures, "sealing_teeth": pump.sealing_teeth},
        findings=(*gears.findings, *pump.findings()),
        notes=(*gears.notes, *casing.notes),
        fits=casing.fits,
        order=_order(casing, placements),
        housing=(BODY, REAR, FRONT),
    )


def _order(casing: GearBody, placements: list[Placement]) -> tuple[Move, ...]:
    dowels, screws = (
        tuple(p.name for p in placements if p.part.name == name) for name in ("dowel", "screw")
    )
    return (
        Move("Press the dowels through the body.", dowels, BODY),
        Move("Set the body on the rear plate.", (BODY,), REAR),
        *(
            Move(f"Put the {x.name} into the {x.rotor.name}.", (x.name,), x.rotor.name)
            for x in casing.shafts
        ),
        Move("Oil the gears, and lower them into the body.", ("pinion", "wheel"), BODY),
        Move("Put on the front plate.", (FRONT,), BODY),
        Move("Tighten the screws crosswise, and see that the gears turn freely.", screws, FRONT),
    )
