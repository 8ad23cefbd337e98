"""The gaps round the rotors as the pump runs, and the oil films in them."""

from dataclasses import dataclass

import numpy as np

from gearcad.designs.design import Design
from gearcad.designs.expansion import holder_of, seizure
from gearcad.designs.growth import growth_of
from gearcad.designs.materials import DRAWN_AT, Materials
from gearcad.errors import DesignError
from gearcad.geometry import precision
from gearcad.geometry.arrays import cross, dot
from gearcad.model.gearset import GearSet
from gearcad.model.parts import Part
from gearcad.simulation.model import CannotRunError, Film


@dataclass(frozen=True)
class Warmth:
    """The share by which parts have grown since they were drawn.

    They are the two `rotors`, the `housing` that holds their axes, and the `body` that they run in.
    """

    design: Design
    names: tuple[str, str] = ("", "")
    celsius: float = DRAWN_AT
    rotors: tuple[float, float] = (0.0, 0.0)
    housing: float = 0.0
    body: float = 0.0
    notes: tuple[str, ...] = ()

    @classmethod
    def of(cls, design: Design, gears: GearSet) -> "Warmth":
        celsius = design.duty.temperature_c if design.duty else None
        if celsius is None or celsius == DRAWN_AT:
            return cls(design)
        materials, pair = design.materials or Materials(), gears.pairs[0]
        names = pair.first.name, pair.second.name
        try:
            first, second, housing, body = (
                growth_of(gears, materials, name, celsius) - 1
                for name in (*names, gears.axes_held_by, holder_of(gears))
            )
        except DesignError:
            note = f"The gaps are taken as drawn. [materials] would give those at {celsius:g} °C."
            return cls(design, notes=(note,))
        return cls(design, names, celsius, (first, second), housing, body)

    def face_gaps(self, drawn: float, width: float) -> list[float]:
        """On each face of the first rotor, and of the second."""
        return [self._gap("face_gap", drawn, width / 2, rotor) for rotor in (0, 1)]

    def rim_gap(self, drawn: float, radius: float, rotor: int) -> float:
        return self._gap("rim_gap", drawn, radius, rotor)

    def _gap(self, key: str, drawn: float, size: float, rotor: int) -> float:
        closing = size * (self.rotors[rotor] - self.body)
        if closing > drawn:
            name = self.names[rotor]
            raise CannotRunError(seizure(self.design, self.celsius, name, key, drawn, closing))
        return drawn - closing


def film(kind: str, rotor: int, moment: float, gap: float) -> Film:
    """`moment` is the polar one of the sheared area. Surfaces that touch have no film."""
    return Film(kind, rotor, moment / gap if gap else 0.0)


def face_film(part: Part, rotor: int, gap: float) -> Film:
    moment = 0.0
    for contour in part.contours:
        start = contour.outline.vertices(precision.CUTTING / 10)
        end = np.roll(start, -1)
        squares = np.abs(start) ** 2 + dot(start, end) + np.abs(end) ** 2
        moment += abs(cross(start, end) @ squares) / 12 * (-1 if contour.cavity else 1)
    return film("face", rotor, 2 * moment, gap)
