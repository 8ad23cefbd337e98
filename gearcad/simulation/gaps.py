"""The gaps round the rotors as the pump runs, and the oil films in them."""

from dataclasses import dataclass

import numpy as np

from gearcad.designs.design import Design, typing_of
from gearcad.designs.materials import DRAWN_AT, Materials
from gearcad.errors import DesignError
from gearcad.geometry import precision
from gearcad.geometry.arrays import cross, dot
from gearcad.geometry.lengths import length_text, mm_per_unit, rounded_up
from gearcad.model.gearset import Finding
from gearcad.model.pairs import Pair
from gearcad.model.parts import Part
from gearcad.simulation.model import CannotRunError, Film


@dataclass(frozen=True)
class Warmth:
    """The share by which the two `rotors` and the `housing` have grown since they were drawn."""

    design: Design
    rotors: tuple[float, float] = (0.0, 0.0)
    housing: float = 0.0
    notes: tuple[str, ...] = ()

    @classmethod
    def of(cls, design: Design, pair: Pair) -> "Warmth":
        celsius = design.duty.temperature_c if design.duty else None
        if celsius is None or celsius == DRAWN_AT:
            return cls(design)
        materials, names = design.materials or Materials(), (pair.first.name, pair.second.name)
        try:
            first, second, housing = (
                materials.expansion_of(name) * (celsius - DRAWN_AT) for name in (*names, "housing")
            )
        except DesignError:
            note = f"The gaps are taken as drawn. [materials] would give those at {celsius:g} °C."
            return cls(design, notes=(note,))
        return cls(design, (first, second), housing)

    def face_gaps(self, drawn: float, width: float) -> list[float]:
        """On each face of the first rotor, and of the second."""
        return [self._gap("face_gap", drawn, width / 2, rotor) for rotor in (0, 1)]

    def rim_gap(self, drawn: float, radius: float, rotor: int) -> float:
        return self._gap("rim_gap", drawn, radius, rotor)

    def _gap(self, key: str, drawn: float, size: float, rotor: int) -> float:
        gap = drawn + size * (self.housing - self.rotors[rotor])
        if gap >= 0:
            return gap
        units = typing_of(self.design).units
        least = rounded_up((drawn - gap) / mm_per_unit(units), 2)
        message = (
            f"At its temperature a rotor outgrows pump.{key} by {length_text(-gap, units)}. Make "
            f"that more than {least}, or choose materials that expand more alike."
        )
        raise CannotRunError(Finding("error", "binds_at_temperature", message, gap, 0.0))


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
