"""The inside of a gear pump: its two bores, their recesses and the relief grooves.

The pinion is at 0 and turns counterclockwise, and the wheel is on +x. The teeth part on the +y
side, which is the inlet.
"""

import cmath
import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

from gearcad.designs.design import Design, refusal, shown_length
from gearcad.designs.limits import exceeds
from gearcad.designs.pump import Gaps, GearPump, gaps_of
from gearcad.errors import DesignError
from gearcad.families.involute.mesh import Mesh
from gearcad.families.pumps.openings import SIDES, Opening, port_diameters
from gearcad.families.pumps.sealing import Sealing
from gearcad.families.pumps.shapes import mirrored, rounded, rounded_box
from gearcad.families.trochoid_limits import two_digits_down
from gearcad.geometry.arrays import TAU
from gearcad.geometry.curves import Arc, Curve, mirror_image
from gearcad.geometry.outline import Outline
from gearcad.model.gearset import Finding

DRILLED = 0.8
"""The share of its recess's width that a port's drilling takes."""

GROOVE_CORNER = 0.15
"""The radius of a relief groove's corners, as a share of its width."""

NEGLIGIBLE = 0.1
"""Degrees of trapping that a land typed to a few digits may leave."""

NARROWEST_LAND = 0.69
"""As a share of the ideal one. Down to here the grooves meet only the thin ends of a pocket, which
eases its pressure and lets little back."""

_FACES: tuple[Literal[0, 1], ...] = 0, 1


@dataclass(frozen=True)
class Bores:
    """Two circles that cross, about 0 and about `distance` on +x."""

    radii: tuple[float, float]
    distance: float

    @property
    def cusp(self) -> complex:
        """Where they cross above the line of centers."""
        (first, second), a = self.radii, self.distance
        x = (a**2 + first**2 - second**2) / (2 * a)
        return complex(x, math.sqrt(first**2 - x**2))

    @property
    def widest_recess(self) -> float:
        """It leaves each gear more than half a turn of its bore to seal in."""
        return 1.8 * min(self.cusp.real, self.distance - self.cusp.real)

    def edges(self, width: float) -> tuple[complex, complex]:
        """Where the sides of a recess about the cusp meet the first bore and the second."""
        left, right = self.cusp.real - width / 2, self.cusp.real + width / 2
        return (
            complex(left, math.sqrt(self.radii[0] ** 2 - left**2)),
            complex(right, math.sqrt(self.radii[1] ** 2 - (self.distance - right) ** 2)),
        )

    def outline(self, inlet: list[Curve], outlet: list[Curve]) -> Outline:
        """With two recesses, each given above the line of centers and from right to left."""
        outlet = mirror_image(outlet)
        left = Arc.joining(inlet[-1].ends[1], outlet[0].ends[0], 0j, ccw=True)
        right = Arc.joining(outlet[-1].ends[1], inlet[0].ends[0], self.distance + 0j, ccw=True)
        return Outline((*inlet, left, *outlet, right))

    @property
    def figure_eight(self) -> Outline:
        cusp, axis = self.cusp, complex(self.distance)
        return Outline(
            (
                Arc.joining(cusp, cusp.conjugate(), 0j, ccw=True),
                Arc.joining(cusp.conjugate(), cusp, axis, ccw=True),
            )
        )


@dataclass(frozen=True)
class Recess:
    """Where the cusp is cut away for a port's drilling, drawn above the line of centers."""

    bores: Bores
    diameter: float

    @property
    def edges(self) -> tuple[complex, complex]:
        return self.bores.edges(self.diameter / DRILLED)

    @property
    def top(self) -> float:
        return max(edge.imag for edge in self.edges) + self.diameter / 5

    @property
    def mouth(self) -> complex:
        """Where the drilling ends: within the recess, and clear of both bores."""
        return complex(self.bores.cusp.real, self.top - self.diameter / 6)

    @property
    def walls(self) -> list[Curve]:
        left, right = self.edges
        corners = [right, complex(right.real, self.top), complex(left.real, self.top), left]
        return rounded(corners, self.diameter / 10)

    @property
    def outline(self) -> Outline:
        """What it adds to the bores."""
        (left, right), cusp = self.edges, self.bores.cusp
        down = Arc.joining(left, cusp, 0j, ccw=False)
        up = Arc.joining(cusp, right, complex(self.bores.distance), ccw=False)
        return Outline((*self.walls, down, up))


@dataclass(frozen=True)
class GearPumpLayout:
    """Of a design in mm, with its `mesh` as assembled. `shafts` are the radii of its bores."""

    design: Design
    table: GearPump
    mesh: Mesh
    width: float
    shafts: tuple[float, float] = (0.0, 0.0)

    @property
    def gaps(self) -> Gaps:
        return gaps_of(self.table)

    @cached_property
    def sealing(self) -> Sealing:
        return Sealing(self.mesh, self.table.groove_land if self.table.relief_grooves else math.inf)

    @cached_property
    def bores(self) -> Bores:
        tips, a = (self.mesh.pinion.tip_reach, self.mesh.mate.tip_reach), self.mesh.center_distance
        if sum(tips) <= a:
            raise DesignError(
                "The gears' teeth do not reach each other, so they cannot pump. Make them taller, "
                "or bring the axes nearer."
            )
        most = min(tips) / 4
        if exceeds(self.gaps.rim, most):
            raise refusal(self.design, "pump.rim_gap", self.gaps.rim, "seals nothing", at_most=most)
        return Bores((tips[0] + self.gaps.rim, tips[1] + self.gaps.rim), a)

    @cached_property
    def recesses(self) -> tuple[Recess, Recess]:
        """Of the inlet and the outlet."""
        most = min(0.9 * self.width, DRILLED * self.bores.widest_recess)
        usual = min(0.8 * self.width, 0.7 * min(self.bores.radii), 0.9 * most)
        inlet, outlet = port_diameters(self.design, "pump", self.table, usual, most)
        return Recess(self.bores, inlet), Recess(self.bores, outlet)

    @property
    def inlet_diameter(self) -> float:
        return self.recesses[0].diameter

    @property
    def outlet_diameter(self) -> float:
        return self.recesses[1].diameter

    @property
    def cavity(self) -> Outline:
        return self.bores.outline(*(recess.walls for recess in self.recesses))

    @property
    def seal_arcs(self) -> tuple[tuple[float, float], tuple[float, float]]:
        """The bearings from each axis between which its bore runs, counterclockwise."""
        (inlet, wheel_inlet), (outlet, wheel_outlet) = (recess.edges for recess in self.recesses)
        a = self.mesh.center_distance
        return (
            (cmath.phase(inlet), TAU - cmath.phase(outlet)),
            (-cmath.phase(wheel_outlet - a), cmath.phase(wheel_inlet - a)),
        )

    @property
    def sealing_teeth(self) -> int:
        """The fewest tips of one gear that are ever in its bore."""
        teeth = self.mesh.pinion.z, self.mesh.mate.z
        return min(int(z * (b - a) / TAU) for z, (a, b) in zip(teeth, self.seal_arcs, strict=True))

    @cached_property
    def openings(self) -> tuple[Opening, ...]:
        """The relief grooves, which run from the land out under the recesses."""
        if not self.table.relief_grooves:
            return ()
        land, cusp = self.sealing.land, self.bores.cusp
        if exceeds(land, 2 * cusp.imag) and self.table.groove_land:
            harm = "leaves no groove under the teeth"
            raise refusal(self.design, "pump.groove_land", land, harm, at_most=2 * cusp.imag)
        width, middle = self._groove_width, self.sealing.pitch_radii[0]
        depth = self.table.groove_depth or two_digits_down(self.mesh.pinion.rack.module / 2)
        far = max(cusp.imag, land / 2) + width / 2
        corners = complex(middle - width / 2, land / 2), complex(middle + width / 2, far)
        groove = rounded_box(*corners, GROOVE_CORNER * width)
        return tuple(
            Opening(side, outline, face, depth, "groove")
            for side, outline in zip(SIDES, (groove, mirrored(groove)), strict=True)
            for face in _FACES
        )

    def findings(self) -> Iterator[Finding]:
        sealing, ideal = self.sealing, shown_length(self.design, round(self.sealing.ideal_land, 4))
        shut = math.degrees(sealing.shut_angle)
        least = shown_length(self.design, round(0.7 * sealing.ideal_land, 3))
        mend = (
            f"A pump.groove_land of {ideal} opens one groove as the other closes, and one of "
            f"{least} keeps the pressure lower."
        )
        if not sealing.seals:
            message = (
                "At times no pair of teeth is in contact, and the outlet is open to the inlet. "
                "A gear pump needs a contact ratio above 1."
            )
            yield Finding("warning", "ports_connected", message, self.mesh.contact_ratio, 1.0)
        elif sealing.land < NARROWEST_LAND * sealing.ideal_land:
            message = f"The relief grooves join outlet and inlet for {-shut:.1f}° of each tooth."
            mend = f"With a pump.groove_land from {least} to {ideal} little flows back."
            yield Finding("warning", "ports_connected", f"{message} {mend}", -shut, 0.0)
        elif shut > NEGLIGIBLE and sealing.squeeze:
            share = sealing.squeeze / sealing.trapped
            message = f"The fluid that is trapped between the teeth is squeezed by {share:.2%}."
            mend = mend if self.table.relief_grooves else "pump.relief_grooves lets it out."
            yield Finding("warning", "trapped_chamber", f"{message} {mend}", share, 0.0)

    @property
    def _groove_width(self) -> float:
        """Its straight edge must reach the contacts, and it must leave a face round the shafts."""
        gears, sealing = (self.mesh.pinion, self.mesh.mate), self.sealing
        aside = sealing.land * math.tan(self.mesh.working_angle)
        least = aside / (1 - 2 * GROOVE_CORNER)
        depths = [r - g.root_radius for r, g in zip(sealing.pitch_radii, gears, strict=True)]
        spare = [g.root_radius - shaft for g, shaft in zip(gears, self.shafts, strict=True)]
        most = min(2 * depth + hub for depth, hub in zip(depths, spare, strict=True))
        width = self.table.groove_width
        if width is None:
            return min(max(2 * min(depths), least), most)
        if exceeds(least, width) or exceeds(width, most):
            harm = "misses the contacts" if width < least else "comes too near the shafts"
            key = "pump.groove_width"
            raise refusal(self.design, key, width, harm, at_least=least, at_most=most)
        return width
