"""Involute flanks, and the module and pressure angle of gears that mesh.

A flank fixes only the base circle. A standard size that has it, or teeth of standard proportions,
tell the rest; with neither, 20° is assumed.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from gearcad.families.involute.flank import inv
from gearcad.geometry.arrays import TAU, Floats, Points
from gearcad.geometry.precision import MM_PER_INCH
from gearcad.geometry.roots import lowest
from gearcad.recognition.fits import Fit, residuals

SAME_PITCH = 2e-3
"""Gears whose base pitches differ by a smaller share than this can mesh."""

_ANGLES = (20, 14.5, 25, 22.5, 17.5, 15, 30, 28, 27, 24)
_MODULES = (
    *(0.1, 0.15, 0.2, 0.25, 0.3, 0.4, 0.5, 0.6, 0.7, 0.75, 0.8, 0.9, 1, 1.25, 1.5, 1.75, 2, 2.25),
    *(2.5, 2.75, 3, 3.5, 4, 4.5, 5, 5.5, 6, 7, 8, 9, 10, 11, 12, 14, 16, 18, 20, 25, 32, 40, 50),
)
_PITCHES = (1, 2, 3, 4, 5, 6, 8, 10, 12, 14, 16, 18, 20, 24, 32, 40, 48, 64, 72, 80, 96, 120)

Size = tuple[float, float]
"""A module, and a pressure angle in degrees."""


@dataclass(frozen=True, eq=False)
class Flank:
    """Points of a working flank, their best base radius, and the radii `low` and `high`.

    `noise` is the scatter that the points may have from being read, as a scan's do. Under the
    radius `form` a gear's flank leaves its involute, for a fillet or an undercut.
    """

    teeth: int
    internal: bool
    points: Points
    base: float
    low: float
    high: float
    noise: float = 0.0
    form: float = 0.0

    @classmethod
    def of(cls, points: Points, teeth: int, noise: float = 0.0, *, internal: bool) -> Flank | None:
        """From half a tooth, clear of root and tip. Given the base circle, the rest is linear."""
        low, high = float(np.abs(points).min()), float(np.abs(points).max())
        height = (np.abs(points) - low) / (high - low)
        least, most = (0.15, 0.7) if internal else (0.45, 0.85)
        flank = points[(height > least) & (height < most)]
        if len(np.unique(np.abs(flank).round(4))) < 3:
            return None
        ends = np.array([0.6, 1]) * np.abs(flank).min()
        base = lowest(lambda b: _starts(flank, b).std(axis=-1), ends[:1], ends[1:], rounds=6)[0]
        starts, under = _starts(flank, base[0]), points[height <= least]
        limit = 5 * starts.std() * base[0] + 3 * noise + 1e-4 * (high - low)
        off = under[np.abs(_starts(under, base[0]) - starts.mean()) * base[0] > limit]
        on = np.abs(points)[np.abs(points) > np.abs(off).max(initial=0)]
        form = 0.0 if internal else float(on.min())
        return cls(teeth, internal, flank, float(base[0]), low, high, noise, form)

    @property
    def scatter(self) -> float:
        """The rms distance of the points from their involute."""
        return float(_starts(self.points, np.array(self.base)).std()) * self.base

    @property
    def base_pitch(self) -> float:
        return TAU * self.base / self.teeth

    def fit(self, others: Sequence[Flank] = ()) -> Fit:
        """To one module and pressure angle with those of the others that it can mesh with."""
        train = [f for f in others if abs(f.base_pitch / self.base_pitch - 1) < SAME_PITCH]
        size, assumed = _size_of(train or [self])
        base = self._base_of(size)
        starts = _starts(self.points, np.array(base))
        shift, thinning = self._shifts(size)
        root, tip = (self.high, self.low) if self.internal else (self.low, self.high)
        figures = {
            "module": size[0],
            "pressure_angle": float(size[1]),
            "shift": shift,
            "tangential_shift": thinning,
            "base_diameter": 2 * base,
            "tip_diameter": 2 * tip,
            "root_diameter": 2 * root,
        } | residuals((starts - starts.mean()) * base)
        return Fit("involute", figures, ("pressure_angle",) if assumed else ())

    def has(self, size: Size) -> bool:
        """Whether the flank follows that size's involute about as well as its own."""
        base, module = self._base_of(size), size[0]
        near = abs(base / self.base - 1) < 5e-3
        if not (near and self.low - module < self.teeth * module / 2 < self.high + module):
            return False
        scatter = float(_starts(self.points, np.array(base)).std()) * self.base
        return scatter < 1.15 * self.scatter + 2e-5 + self.noise / 3

    def is_unshifted(self, size: Size) -> bool:
        """Whether in that size its tips and its teeth's thickness are the textbook's."""
        outward = -1 if self.internal else 1
        tip = (self.low if self.internal else self.high) / size[0] - self.teeth / 2
        return abs(tip - outward) < 0.01 and -0.2 < self._thickness_shift(size) * outward < 0.005

    def has_usual_depth(self, size: Size) -> bool:
        """A shift leaves the depth from tip to root as it is."""
        return abs((self.high - self.low) / size[0] - 2.25) < 0.01

    def _base_of(self, size: Size) -> float:
        return self.teeth * size[0] * math.cos(math.radians(size[1])) / 2

    def _thickness_shift(self, size: Size) -> float:
        alpha = math.radians(size[1])
        start = float(_starts(self.points, np.array(self._base_of(size))).mean())
        return (self.teeth * (start - inv(alpha)) - math.pi / 2) / (2 * math.tan(alpha))

    def _shifts(self, size: Size) -> tuple[float, float]:
        """A standard dedendum tells the shift, and the teeth are then thinner by their backlash."""
        outward, thick = -1 if self.internal else 1, self._thickness_shift(size)
        root = self.high if self.internal else self.low
        by_root = root / size[0] - self.teeth / 2 + 1.25 * outward
        for shift in (0.0,) * self.is_unshifted(size) + (by_root,):
            thinning = 2 * math.tan(math.radians(size[1])) * (shift - thick) * outward
            if -2e-3 < thinning < 0.15:
                return shift, thinning
        return thick, 0.0


def contact_ratio(first: object, second: object, distance: float, internal: bool) -> float | None:
    """Of two involutes down to their ends, with no allowance for rounded tips; else None."""
    if not (isinstance(first, Flank) and isinstance(second, Flank)):
        return None
    own, other = (f.fit([first, second]).figures["base_diameter"] / 2 for f in (first, second))
    sign, tip = (-1, second.low) if internal else (1, second.high)

    def leg(hypotenuse: float, side: float) -> float:
        return math.sqrt(max(hypotenuse**2 - side**2, 0))

    # Along the line of action, from where it touches the first's base circle.
    line = leg(distance, other + sign * own)
    start = max(sign * (line - leg(tip, other)), leg(first.form, own))
    path = (
        min(leg(first.high, own), math.inf if internal else line - leg(second.form, other)) - start
    )
    return max(path, 0) * first.teeth / (TAU * own)


def _starts(points: Points, base: Floats) -> Floats:
    """For each base radius, the bearings at which involutes through the points leave it."""
    roll = np.sqrt(((np.abs(points) / base[..., None]) ** 2 - 1).clip(0))
    starts: Floats = np.angle(points) + roll - np.arctan(roll)
    return starts


def _size_of(train: Sequence[Flank]) -> tuple[Size, bool]:
    """The size, and whether its pressure angle is only assumed."""
    pitch = float(np.mean([flank.base_pitch for flank in train]))
    modules = (*_MODULES, *(MM_PER_INCH / p for p in _PITCHES))
    standard = [(m, a) for a in _ANGLES for m in modules if all(f.has((m, a)) for f in train)]
    free = [(pitch / (math.pi * math.cos(math.radians(a))), float(a)) for a in _ANGLES]
    plainest = max(standard + free, key=lambda size: sum(f.is_unshifted(size) for f in train))
    # Shifted teeth of a standard size can pass for unshifted ones of an odd size at another angle.
    usual = [s for s in standard if s[1] in _ANGLES[:3] and s[1] != plainest[1]]
    shifted = [size for size in usual if all(flank.has_usual_depth(size) for flank in train)]
    if any(flank.is_unshifted(plainest) for flank in train):
        if plainest in standard or not shifted:
            return plainest, False
        standard = shifted
    # Among all sizes and angles, some have a coarse flank's base circle by chance.
    exact = all(flank.scatter < 1e-4 * pitch for flank in train)
    standard = [size for size in standard if exact or size[1] in _ANGLES[:3]]
    if standard:
        return standard[0], len({angle for _, angle in standard}) > 1 or not exact
    return free[0], True
