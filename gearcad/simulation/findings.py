"""What a simulation warns of. The changes that a message names have been simulated too."""

from collections.abc import Callable, Iterator, Sequence

import numpy as np

from gearcad.designs.duty import Duty
from gearcad.designs.messages import as_typed
from gearcad.geometry.lengths import mm_per_unit, rounded_up, significant
from gearcad.model.gearset import Finding
from gearcad.simulation.filling import EMPTY, filling_speed, spin_speed
from gearcad.simulation.fluid import BAR
from gearcad.simulation.model import Changes
from gearcad.simulation.performance import RPM, Performance
from gearcad.simulation.points import FAIR, FINE, Point

MOST_LEAKAGE = 0.05
"""By one kind of path, as a share of the ideal flow."""

LEAST_PEAK, PEAK_SHARE = 1 * BAR, 0.25
"""A peak counts if it tops the outlet by both of these; the share is of the pressure's rise."""

FASTEST_INLET = 2.0
"""In m/s, as makers of pumps advise."""

MOST_COST = 0.15
"""In volumetric efficiency, of a change that is suggested."""

Cure = tuple[Changes, Performance] | None

_PATHS = {
    "tip": "over the tips",
    "face": "over the faces",
    "rim": "over the outer rotor's faces and round its rim",
    "port": "straight from the outlet to the inlet",
}


def findings_of(point: Point) -> Iterator[Finding]:
    for finder in (_coarse, _cavitation, _risks, _peak, _leakage, _rattle):
        yield from finder(point)


def inlet_speed(own: Performance) -> float:
    """In m/s, of the flow that the chambers draw."""
    return (own.ideal_flow - own.losses["unfilled"]) / own.model.inlet_area / 1000


def _coarse(point: Point) -> Iterator[Finding]:
    doubts = [
        f"the {name.replace('_', ' ')} by {_percent(moved)}"
        for name, moved, limit in zip(FAIR._fields, point.accuracy, FAIR, strict=True)
        if moved > limit
    ]
    if doubts:
        message = (
            f"The finest steps still changed {' and '.join(doubts)}, so the error may be as large "
            "or larger. A sudden event, such as a cavity that collapses, is shorter than a step."
        )
        yield Finding("warning", "unresolved", message)


def _cavitation(point: Point) -> Iterator[Finding]:
    own, duty = point.performance, point.design.duty or Duty()
    if not own.cavitates:
        return
    running, least = own.solution.running, own.extremes[0]
    message = (
        f"The {_where(own, np.argmin)} falls to {_bar(least)} absolute, and bubbles fill up to "
        f"{_percent(own.void_share)} of it. "
    )
    if (unfilled := own.losses["unfilled"] / own.ideal_flow) > EMPTY:
        message += f"The chambers do not fill, which costs {_percent(unfilled)} of the flow. "
    else:
        message += "It fills again in time, but collapsing bubbles make noise and wear. "
    filling = filling_speed(own.model, running.fluid, running.inlet)
    pressures = (float(rounded_up(duty.inlet_absolute_bar * 1.5**k, 2)) for k in range(1, 6))
    tries = [
        own.model.reliefs,
        _slower(min(running.speed, filling)),
        [{"duty.inlet_absolute_bar": pressure} for pressure in pressures],
    ]
    cures = [_first(point, changes, lambda other: not other.cavitates) for changes in tries]
    if typed := [_typed(cure[0]) for cure in cures if cure]:
        message += f"It does not cavitate with {', or with '.join(typed)}."
    else:
        eased = (_best(point, changes, lambda other: other.void_share) for changes in tries)
        shares = [f"{_percent(x[1].void_share)} with {_typed(x[0])}" for x in eased if x]
        message += "No one change that was tried ends it."
        message += f" The bubbles take {', or '.join(shares)}." if shares else ""
    yield Finding("warning", "cavitation", message, least / BAR)


def _risks(point: Point) -> Iterator[Finding]:
    """Of what happens before the fluid reaches a chamber, which the model does not hold."""
    own = point.performance
    running, rpm = own.solution.running, own.solution.running.speed * RPM
    spin = spin_speed(own.model, running.fluid, running.inlet) * RPM
    if rpm > spin:
        needed = running.inlet * (rpm / spin) ** 2 + running.fluid.vapor_pressure
        message = (
            f"Above {spin:.0f} rpm the inlet's pressure cannot bring the fluid up to the speed of "
            "the tips, so the pump may cavitate more than is simulated. Run it more slowly, or "
            f"with a duty.inlet_absolute_bar of {rounded_up(needed / BAR, 2)} or more."
        )
        yield Finding("warning", "cavitation_risk", message, rpm, spin)
    if (speed := inlet_speed(own)) > FASTEST_INLET:
        message = (
            f"The fluid enters at {speed:.2f} m/s, and makers advise under {FASTEST_INLET:g}. What "
            "it loses on its way there is not simulated. Make the inlet wider or the pump slower, "
            "or take that loss off duty.inlet_absolute_bar."
        )
        yield Finding("warning", "fast_inlet", message, speed, FASTEST_INLET)


def _peak(point: Point) -> Iterator[Finding]:
    own = point.performance
    excess, allowed = _excess(own), max(LEAST_PEAK, PEAK_SHARE * own.solution.running.rise)
    if excess <= allowed:
        return
    message = (
        f"The {_where(own, np.argmax)} shrinks with too little of a way out, which makes noise "
        f"and loads the rotors. It peaks {_bar(excess)} above the outlet."
    )
    reliefs, speeds = own.model.reliefs, _slower(own.solution.running.speed)
    found = [_first(point, reliefs, lambda other: _excess(other) <= allowed)]
    if not found[0]:
        slower = _first(point, speeds, lambda other: _excess(other) <= allowed)
        found = [_best(point, reliefs, _excess), slower]
    cures = [f"{_bar(_excess(x[1]))} with {_typed(x[0])}" for x in found if x]
    otherwise = "It needs a port or a groove that is wider open there."
    message += f" That falls to {', or '.join(cures)}." if cures else f" {otherwise}"
    yield Finding("warning", "pressure_peak", message, excess / BAR, allowed / BAR)


def _leakage(point: Point) -> Iterator[Finding]:
    own = point.performance
    if own.flow <= 0:
        message = "The pump delivers nothing: at this pressure more leaks back than it moves."
        yield Finding("warning", "no_delivery", message, own.volumetric_efficiency, 0.0)
    for kind, path in _PATHS.items():
        if (share := own.losses.get(kind, 0.0) / own.ideal_flow) > MOST_LEAKAGE:
            message = f"{_percent(share)} of the ideal flow leaks back {path}. "
            message += _tighter(point, kind, share)
            yield Finding("warning", f"{kind}_leakage", message, share, MOST_LEAKAGE)


def _tighter(point: Point, kind: str, share: float) -> str:
    if kind not in point.model.leaks:
        return "Time the ports or grooves so that no chamber is open to both at once."
    key, gap = point.model.leaks[kind]
    # A leak goes about as its gap's cube, but a gap cannot be made much tighter at will.
    gap *= max((0.7 * MOST_LEAKAGE / share) ** 0.4, 0.4)
    changes = {key: _two_digits(gap / mm_per_unit(point.design.units))}
    others = "thicker fluid, a higher speed or a lower pressure"
    if not gap or not (tighter := point.trial(changes)):
        return f"A smaller {key} cannot mend that. It needs a {others}."
    before, after = (_percent(x.performance.overall_efficiency) for x in (point, tighter))
    left = tighter.performance.losses[kind] / tighter.performance.ideal_flow
    return (
        f"With {_typed(changes)} it is {_percent(left)}, and the overall efficiency goes from "
        f"{before} to {after}. A {others} helps too."
    )


def _rattle(point: Point) -> Iterator[Finding]:
    force = point.performance.tooth_force
    if force.min() < -0.01 * abs(force).max():
        message = (
            f"For {_percent(float(np.mean(force < 0)))} of the time the fluid drives the second "
            "rotor ahead, so the teeth may part and rattle. The simulation keeps them together. "
            "Lower pressure peaks help, and so does less play."
        )
        yield Finding("warning", "rattle", message, float(force.min()), 0.0)


def _slower(speed: float) -> list[Changes]:
    return [{"duty.speed_rpm": _two_digits(speed * RPM * 0.75**k)} for k in range(1, 7)]


def _first(point: Point, tries: Sequence[Changes], works: Callable[[Performance], bool]) -> Cure:
    """The tries run from mild to strong, so if the last one fails, all do."""
    strongest = next(filter(None, map(point.trial, tries[::-1])), None)
    for changes in tries if strongest and works(strongest.performance) else ():
        quick = _useful(point, changes)
        fine = point.trial(changes, FINE) if quick and works(quick) else None
        if fine and works(fine.performance):
            return changes, fine.performance
    return None


def _best(point: Point, tries: Sequence[Changes], harm: Callable[[Performance], float]) -> Cure:
    """The strongest of the tries that is of use, if it does less harm."""
    changes = next((x for x in tries[::-1] if _useful(point, x)), None)
    fine = point.trial(changes, FINE) if changes else None
    if changes and fine and harm(fine.performance) < 0.9 * harm(point.performance):
        return changes, fine.performance
    return None


def _useful(point: Point, changes: Changes) -> Performance | None:
    """A pump that leaks much more is no cure."""
    other, least = point.trial(changes), point.performance.volumetric_efficiency - MOST_COST
    return other.performance if other and other.performance.volumetric_efficiency > least else None


def _excess(own: Performance) -> float:
    return own.extremes[1] - float(own.outlet_pressure.max())


def _where(own: Performance, pick: Callable[..., np.intp]) -> str:
    """The chamber, and its β, in which the pressure is least or greatest."""
    histories = [own.history(ring, own.pressures) for ring in own.model.rings]
    index = int(pick([history[pick(history)] for history in histories]))
    beta = 360 * (int(pick(histories[index])) + 0.5) / len(histories[index])
    return f"{own.model.rings[index].name.replace('_', ' ')} at β = {beta:.0f}°"


def _typed(changes: Changes) -> str:
    return " and ".join(
        f"no {key}" if value is None else f"{key} = {as_typed(value)}"
        for key, value in changes.items()
    )


def _two_digits(value: float) -> float:
    return float(f"{value:.2g}")


def _bar(pascals: float) -> str:
    return f"{significant(pascals / BAR, 2 if pascals < 10 * BAR else 3)} bar"


def _percent(share: float) -> str:
    return f"{100 * share:.1f} %"
