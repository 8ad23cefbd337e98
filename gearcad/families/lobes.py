"""The rotor of a Roots pair: it rolls on its like, at half their distance. A lobe is on +x."""

import cmath
import math
from dataclasses import dataclass

import numpy as np

from gearcad.families.cycloids import Cycloid
from gearcad.geometry.arrays import Floats, Points, cis, dot, unit
from gearcad.geometry.curves import Arc, Curve, Parametric, mirror_image
from gearcad.geometry.outline import Outline


@dataclass(frozen=True)
class ArcLobes:
    """Each lobe is a circle from the pitch circle outward, and each waist is that circle's mate."""

    lobes: int
    pitch_radius: float
    tip_radius: float

    @property
    def offset(self) -> float:
        """Of a lobe's center from the axis."""
        tip, pitch = self.tip_radius, self.pitch_radius
        return (tip**2 - pitch**2) / (2 * (tip - pitch * math.cos(math.pi / 2 / self.lobes)))

    @property
    def lobe_radius(self) -> float:
        return self.tip_radius - self.offset

    def outline(self, thinning: float = 0.0) -> Outline:
        edge = cmath.rect(self.pitch_radius, math.pi / 2 / self.lobes)
        half = cmath.phase(edge - self.offset)
        lobe = Arc(complex(self.offset), self.lobe_radius - thinning, -half, 2 * half)
        side = Parametric(lambda t: self._waist(t, thinning))
        return Outline((*mirror_image([side]), lobe, side), self.lobes)

    def is_smooth(self, thinning: float) -> bool:
        """Whether the waist runs on without turning back, and leaves the axis material."""
        points, tangents = self._waist(np.linspace(0, 1, 800), thinning)
        onward = dot(np.diff(points), tangents[1:]) > 1e-3 * np.abs(np.diff(points)).max()
        return bool(
            onward.all() and thinning < self.lobe_radius / 2 and self.offset < self.pitch_radius
        )

    def _waist(self, t: Floats, thinning: float) -> tuple[Points, Points]:
        """From a lobe's edge to the middle of the waist: the mate's lobe, seen from this rotor."""
        rolled = cis((t - 1) * math.pi / 2 / self.lobes)
        middle = cmath.rect(1, math.pi / self.lobes)
        center = rolled * (2 * self.pitch_radius - self.offset * rolled)
        inward = unit(self.pitch_radius * rolled - center)
        return middle * (center + (self.lobe_radius + thinning) * inward), -1j * middle * inward


def cycloid_lobes(lobes: int, pitch_radius: float) -> Outline:
    """An epicycloid for each lobe and a hypocycloid for each waist, from the same circle."""

    def half(side: int) -> Curve:
        arch = Cycloid(pitch_radius, side * pitch_radius / 2 / lobes)
        curve = Parametric(lambda t: arch.at_turn(-side * math.pi * (t - (side > 0))))
        return curve.moved(cmath.rect(1, math.pi / 2 / lobes))

    flank = half(1), half(-1)
    return Outline((*mirror_image(flank), *flank), lobes)
