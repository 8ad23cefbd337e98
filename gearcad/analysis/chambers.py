"""A gerotor's chambers and flow, for the ideal profiles: the clearance belongs to no chamber."""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from gearcad.analysis.seals import Seals
from gearcad.families.pumps.chambers import Chambers, OutlineChambers, TrochoidChambers
from gearcad.families.trochoid import Trochoid
from gearcad.geometry.arrays import TAU, Floats, Points
from gearcad.geometry.outline import Outline
from gearcad.geometry.roots import lowest

_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(24)


class ChamberFlow(ABC):
    """The chamber at β lies between two of the `count` sealing teeth, at β ± π / count.

    Areas are mm², and rates are for a radian of the inner rotor.
    """

    @property
    @abstractmethod
    def z(self) -> int:
        """The outer rotor's teeth."""

    @property
    def count(self) -> int:
        return self.z

    @property
    def start(self) -> float:
        """The angle at which a chamber is at β = 0."""
        return 0.0

    @property
    @abstractmethod
    def extremes(self) -> tuple[float, float]:
        """The β of the smallest chamber and of the largest."""

    @abstractmethod
    def contact(self, beta: Floats) -> Points:
        """On the outer rotor, whose axis is at 0, for the tooth at β."""

    @abstractmethod
    def sweep(self, beta: Floats) -> Floats:
        """The rate at which that contact adds to the chamber behind it."""

    @abstractmethod
    def swing(self, beta: Floats) -> Floats:
        """The part of a chamber's area that changes: the integral of its rate."""

    @abstractmethod
    def area(self, beta: Floats, cavity_area: float) -> Floats:
        """All chambers together fill the free area, which fixes the constant of integration."""

    @property
    @abstractmethod
    def irregularity(self) -> float: ...

    def rate(self, beta: Floats) -> Floats:
        half = math.pi / self.count
        return self.sweep(beta + half) - self.sweep(beta - half)

    @cached_property
    def displacement(self) -> float:
        """For one turn of the inner rotor and 1 mm of width."""
        smallest, largest = self.swing(np.array(self.extremes))
        return float((self.z - 1) * (largest - smallest))

    def betas(self, angles: Floats) -> Floats:
        """Of every chamber, a row for each angle. Chamber k lies before tooth k."""
        turned = (angles[:, None] - self.start) * (self.z - 1)
        betas: Floats = (TAU * np.arange(self.count) + turned) / self.count
        return betas

    def delivery(self, angles: Floats) -> Floats:
        """The flow for a radian of the inner rotor and 1 mm of width."""
        total: Floats = self.rate(self.betas(angles)).clip(0).sum(axis=1)
        return total

    def outer_share(self, angles: Floats) -> Floats:
        """The part of the delivery that is the outer rotor's work, which the teeth pass to it."""
        z, betas, half = self.z, self.betas(angles), math.pi / self.count
        ahead, behind = (np.abs(self.contact(betas + side * half)) for side in (1, -1))
        work = (z - 1) / z * (behind**2 - ahead**2) / 2
        total: Floats = np.where(self.rate(betas) > 0, work, 0).sum(axis=1)
        return total


@dataclass(frozen=True)
class Flow(ChamberFlow):
    """In closed form."""

    trochoid: Trochoid

    @property
    def z(self) -> int:
        return self.trochoid.z

    def contact(self, beta: Floats) -> Points:
        return self.trochoid.contact_point(beta)

    def sweep(self, beta: Floats) -> Floats:
        return self._arm(beta) ** 2 / (2 * self.z)

    def swing(self, beta: Floats) -> Floats:
        z = self.z
        ahead, behind = self._integral(beta + math.pi / z), self._integral(beta - math.pi / z)
        return (ahead - behind) / (2 * (z - 1))

    def area(self, beta: Floats, cavity_area: float) -> Floats:
        z, folded = self.z, np.abs((beta + math.pi) % TAU - math.pi).round(12)
        distinct, inverse = np.unique(folded, return_inverse=True)
        swings = float(self._integral(np.array(math.pi))) / (z - 1)
        rest = (cavity_area - self.trochoid.inner_area() - swings) / z
        return self.swing(distinct)[inverse].reshape(beta.shape) + rest

    @cached_property
    def smallest_at(self) -> float:
        """The β of the smallest chamber: 0, unless the teeth are very large."""
        if self.rate(np.array(1e-3)) >= 0:
            return 0.0
        return float(lowest(self.swing, np.zeros(1), np.array([math.pi / 2]), rounds=4)[0][0])

    @property
    def extremes(self) -> tuple[float, float]:
        return self.smallest_at, math.pi

    @cached_property
    def irregularity(self) -> float:
        # The flow is even in the angle, and its corners fall on these samples.
        flow = self.delivery(np.linspace(0, math.pi / (self.z - 1), 121))
        return float(np.ptp(flow) / np.trapezoid(flow, dx=1 / 120))

    def _arm(self, beta: Floats) -> Floats:
        """From the pitch point to the contact."""
        return self.trochoid.pitch_distance(beta) - self.trochoid.r

    def _integral(self, beta: Floats) -> Floats:
        """Of the arm's square from 0, by Gauss's rule within each half turn."""
        turns = np.round(beta / TAU)
        ends = np.append(beta - TAU * turns, math.pi)
        parts = self._arm(ends[:, None] * (_NODES + 1) / 2) ** 2 @ _WEIGHTS * ends / 2
        integral: Floats = parts[:-1].reshape(beta.shape) + 2 * turns * parts[-1]
        return integral


@dataclass(frozen=True)
class OutlineFlow(ChamberFlow):
    """From the throats that were measured between two outlines. `inner` is the inner rotor's."""

    seals: Seals
    inner: Outline

    @property
    def z(self) -> int:
        return self.seals.z

    @property
    def count(self) -> int:
        return self.seals.count

    @property
    def start(self) -> float:
        return self.seals.start

    def contact(self, beta: Floats) -> Points:
        return self.seals.at(beta, self.seals.point)

    def sweep(self, beta: Floats) -> Floats:
        return self.seals.at(beta, self.seals.sweep)

    def swing(self, beta: Floats) -> Floats:
        return self.seals.at(beta, self._swings)

    def area(self, beta: Floats, cavity_area: float) -> Floats:
        gap = float(self.seals.gap.mean())
        ideal = self.inner.area + gap * self.inner.perimeter + math.pi * gap**2
        return (self.swing(beta) + (cavity_area - ideal) / self.count).clip(0)

    @property
    def extremes(self) -> tuple[float, float]:
        step = TAU / len(self._swings)
        return step * int(self._swings.argmin()), step * int(self._swings.argmax())

    @cached_property
    def irregularity(self) -> float:
        flow = self.delivery(self.start + TAU / (self.z - 1) * np.arange(240) / 240)
        return float(np.ptp(flow) / flow.mean())

    @cached_property
    def _swings(self) -> Floats:
        return self.seals.areas(self.seals.sweep, 0.0)


def flow_of(chambers: Chambers, seals: Seals) -> ChamberFlow:
    """In closed form, if there is one."""
    if isinstance(chambers, TrochoidChambers):
        return Flow(chambers.trochoid)
    assert isinstance(chambers, OutlineChambers)
    return OutlineFlow(seals, chambers.pair.first.outline)
