"""A design at one speed and pressure, solved in ever finer steps until its figures settle."""

from dataclasses import dataclass, field
from pkgutil import resolve_name
from typing import NamedTuple

import numpy as np

from gearcad.checking import CheckResult, check
from gearcad.designs.design import Design, typing_of
from gearcad.designs.duty import Duty
from gearcad.designs.table import rescaled
from gearcad.errors import DesignError, GearcadError
from gearcad.families import REGISTERED
from gearcad.geometry.arrays import TAU
from gearcad.geometry.precision import MM_PER_INCH
from gearcad.model.gearset import Finding, GearSet
from gearcad.simulation.balances import Running
from gearcad.simulation.fluid import BAR, Fluid
from gearcad.simulation.model import CannotRunError, Changes, Model
from gearcad.simulation.performance import BRIEFEST, Performance
from gearcad.simulation.solver import NotConvergedError, refined

MOST_TEETH = 160
"""Of both rotors together."""


class Accuracy(NamedTuple):
    """The change in the last halving of the steps, which is also about the error that is left.

    That of the efficiency is a difference, and the others are shares.
    """

    volumetric_efficiency: float
    shaft_torque: float
    max_chamber_pressure: float
    delivered_irregularity: float

    def within(self, limits: "Accuracy") -> bool:
        return all(own <= limit for own, limit in zip(self, limits, strict=True))


FINE = Accuracy(1e-4, 1e-3, 0.01, 0.015)
"""What a simulation aims at."""

FAIR = Accuracy(1e-3, 0.01, 0.05, 0.1)
"""What it warns of missing."""

QUICK = Accuracy(2e-4, 2e-3, np.inf, np.inf)
"""For maps and trials."""


@dataclass(frozen=True)
class Point:
    """A `design` as it was typed, at its duty."""

    design: Design
    performance: Performance
    accuracy: Accuracy
    _tried: dict[str, "Point | None"] = field(default_factory=dict)

    @property
    def model(self) -> Model:
        return self.performance.model

    def trial(self, changes: Changes, goal: Accuracy = QUICK) -> "Point | None":
        """The same with other values, if that pump can be made, runs and can be solved."""
        key = repr((changes, goal))
        if key not in self._tried:
            try:
                other = self.design.changed(changes)
                model = self._model_of(other, changes)
                self._tried[key] = Point(other, *settled(model, running_of(other), goal))
            except (GearcadError, CannotRunError):
                self._tried[key] = None
        return self._tried[key]

    def _model_of(self, other: Design, changes: Changes) -> Model:
        if all(key.startswith("duty.") for key in changes):
            return self.model
        if quick := self._tried.get(repr((changes, QUICK))):
            return quick.model
        if other.clearance_key in changes:
            _require_running(check(other))
        return model_of(other, other.assemble())


def point_of(design: Design, result: CheckResult, goal: Accuracy = FINE) -> Point:
    """Of a design with its check. Raises `CannotRunError`."""
    if design.units != typing_of(design).units:
        # What is suggested is typed into the design as the user has it.
        design = rescaled(design, 1 / MM_PER_INCH).model_copy(update={"units": "in"})
    running = running_of(design)
    _require_running(result)
    return Point(design, *settled(model_of(design, result.gear_set), running, goal))


def model_of(design: Design, gears: GearSet) -> Model:
    pair = gears.pairs[0]
    if (teeth := pair.first.teeth + pair.second.teeth) > MOST_TEETH:
        raise GearcadError(
            f"These rotors have {teeth} teeth together. gearcad simulates up to {MOST_TEETH}."
        )
    model: Model = resolve_name(f"{__package__}.{builder_of(design)}")(design.in_mm(), gears)
    return model


def _require_running(result: CheckResult) -> None:
    verdicts = result.verdict, result.at_temperature and result.at_temperature.verdict
    if "interference" in verdicts or result.backlash.max is None:
        message = "Nothing is simulated: the rotors cannot run together. Mend that first."
        raise CannotRunError(Finding("error", "not_simulated", message))


def builder_of(design: Design) -> str:
    family = REGISTERED.get(design.kind)
    if family and family.simulation:
        return family.simulation
    kinds = " or ".join(f'"{kind}"' for kind, own in REGISTERED.items() if own.simulation)
    raise GearcadError(f'kind = "{design.kind}" is no pump that gearcad simulates. Use {kinds}.')


def running_of(design: Design) -> Running:
    duty = design.duty or Duty()
    if duty.speed_rpm is None or duty.pressure_bar is None:
        usual = {"speed_rpm": 1500, "pressure_bar": 6}
        missing = {f"duty.{key}": x for key, x in usual.items() if getattr(duty, key) is None}
        settings = " ".join(f"--set {key}={value}" for key, value in missing.items())
        raise DesignError(f"A simulation needs {' and '.join(missing)}, as in {settings}.")
    fluid = Fluid.of(duty)
    head = duty.inlet_absolute_bar * BAR - fluid.vapor_pressure
    if head < 0.001 * BAR:
        raise DesignError(
            f"The fluid boils at duty.inlet_absolute_bar = {duty.inlet_absolute_bar:g}. That must "
            f"be above {fluid.vapor_pressure / BAR + 0.002:.3f}, or the fluid cooler."
        )
    return Running(fluid, duty.speed_rpm * TAU / 60, head, duty.pressure_bar * BAR)


def settled(model: Model, running: Running, goal: Accuracy) -> tuple[Performance, Accuracy]:
    """The finest solution that was needed, or that could be found."""
    last: Performance | None = None
    accuracy = None
    # Coarse steps can agree on a ripple because both miss a brief pulse.
    least = BRIEFEST if goal.delivered_irregularity < np.inf else BRIEFEST // 4
    try:
        for solution in refined(model.cells, running, least):
            finer = Performance(model, solution)
            last, accuracy = finer, change(last, finer) if last else None
            if accuracy and accuracy.within(goal):
                break
    except NotConvergedError:
        pass
    if last is None or accuracy is None:
        message = (
            "The simulation did not converge, so it gives no figures. It is easier to solve with a "
            "lower pressure or speed, a higher inlet pressure, or a larger duty.air_share."
        )
        raise CannotRunError(Finding("error", "not_converged", message))
    return last, accuracy


def change(coarse: Performance, fine: Performance) -> Accuracy:
    def share(before: float, after: float, least: float) -> float:
        return abs(after - before) / max(abs(after), least)

    ripples = (float(np.ptp(x.delivery)) for x in (coarse, fine))
    return Accuracy(
        share(coarse.volumetric_efficiency, fine.volumetric_efficiency, 1),
        share(coarse.torque, fine.torque, 1e-12),
        share(coarse.extremes[1], fine.extremes[1], 1),
        share(next(ripples), next(ripples), 1e-3 * fine.ideal_flow),
    )
