"""What fits, bearings and a housing add to a drive's analysis: mass, loads and backlash."""

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

from gearcad.analysis.results import Section
from gearcad.checking import CheckResult
from gearcad.designs.design import Design
from gearcad.designs.fits import Fits
from gearcad.designs.masses import mass_of, volume_of
from gearcad.designs.materials import KNOWN_MATERIALS
from gearcad.model.gearset import GearSet, Placement

ARCMIN = 60 * 180 / math.pi

_USUAL_MATERIALS = {"printed": "pla", "machined": "steel"}


class Force(NamedTuple):
    """In N, across the axis at the height `z`."""

    z: float
    force: complex


class Loads(NamedTuple):
    """What the gears put on each bearing of the part `bearing`, and on the input and the output."""

    bearing: str
    radial: float
    on_input: Sequence[Force] = ()
    on_output: Sequence[Force] = ()


def assembly_sections(
    design: Design, fits: Fits | None, result: CheckResult, loads: Callable[[float], Loads]
) -> list[Section]:
    """`loads` gives those of the output's torque in N·mm. A set with no fits has only its mass."""
    gears = result.gear_set
    sections = [_mass(design, fits, gears)] if design.materials or gears.fits is not None else []
    if gears.fits is not None:
        sections.append(_backlash(result))
    if has_bearings(gears):
        sections.append(_bearings(design, gears, loads))
    return sections


def has_bearings(gears: GearSet) -> bool:
    return any(placed.inner_spin is not None for placed in gears.placements)


def backlash_with_fits(result: CheckResult, *kinds: str) -> float | None:
    """The output's greatest free turn in degrees, with the play of these kinds of fit, or all."""
    if not (result.output_backlash and result.output_backlash.max is not None):
        return None
    fits = (fit for fit in result.gear_set.fits or () if fit.kind in kinds or not kinds)
    play = sum(max(fit.allowance, 0) / fit.lever for fit in fits if fit.lever)
    return result.output_backlash.max + math.degrees(play)


def _backlash(result: CheckResult) -> Section:
    turns = {"running": backlash_with_fits(result, "running"), "all": backlash_with_fits(result)}
    figures = {f"backlash_with_{k}_fits_arcmin": x and 60 * x for k, x in turns.items()}
    note = (
        "With all fits, every allowance counts as play, as if parts came out exactly as drawn and "
        "no joint held by friction. With running fits, press fits are taken to be tight. The "
        "bearings' own play is left out."
    )
    return Section("Backlash with the fits", figures, notes=(note,))


def _mass(design: Design, fits: Fits | None, gears: GearSet) -> Section:
    usual = _USUAL_MATERIALS[fits.preset if fits else "printed" if gears.order else "machined"]
    made, bought, assumed = 0.0, 0.0, []
    for name, count in gears.quantities.items():
        part, mass = gears.all_parts[name], mass_of(gears, design.materials, name)
        if part.bought:
            bought += count * (mass or 0.0)
            continue
        if mass is None:
            assumed.append(name)
            mass = volume_of(part) * KNOWN_MATERIALS[usual][1] / 1e6
        made += count * mass
    note = "The mass is that of solid parts" + ", without the motor" * bool(gears.order) + "."
    if assumed:
        which = (
            "All are" if len(assumed) == len(gears.parts) else f"These are: {', '.join(assumed)};"
        )
        note += f" {which} taken to be of {usual}, since [materials] gives no density."
    figures = {"mass_g": made + bought, "made_mass_g": made, "bought_mass_g": bought or None}
    return Section("Mass", figures, notes=(note,))


def _bearings(design: Design, gears: GearSet, loads_of: Callable[[float], Loads]) -> Section:
    torque, speed = (design.duty.torque_n_m, design.duty.speed_rpm) if design.duty else (None, None)
    if torque is None:
        note = "For the bearings' loads add torque_n_m, the output's, to [duty]."
        return Section("Bearings", notes=(note,))
    loads, figures, notes = loads_of(1000 * torque), dict[str, float | None](), []
    outputs = [placed for placed in gears.placements if placed.part.name == "output-bearing"]
    radial = {
        loads.bearing: loads.radial,
        "output-bearing": _worst_reaction(outputs, loads.on_output),
    }
    for placed in (p for p in gears.placements if p.name in radial):
        own = _rated(placed, radial[placed.name], speed)
        figures |= {f"{placed.name.replace('-', '_')}_{key}": value for key, value in own.items()}
        if (own["static_safety"] or 1) < 1:
            notes += [f"{placed.name} is loaded past its static rating. Choose a larger one."]
    if outputs:
        figures |= _moments(gears, outputs, loads)
    notes += [
        "The loads are the gears' own, across the axis and with no friction. What the load on the "
        "output adds, and the thrust of helical teeth, are left out."
        + " For the bearings' life add speed_rpm, the input's, to [duty]."
        * (speed is None)
    ]
    return Section("Bearings", figures, notes=tuple(notes))


def _rated(placed: Placement, load: float, speed: float | None) -> dict[str, float | None]:
    """Nine bearings in ten outlast the life: a million turns, times the cube of C over the load."""
    bought = placed.part.bought
    assert bought
    assert placed.inner_spin is not None
    static, dynamic = bought.static_load_n, bought.dynamic_load_n
    turns = (dynamic / load) ** 3 * 1e6 if dynamic and load else None
    rate = 60 * (speed or 0.0) * abs(placed.inner_spin - placed.spin)
    return {
        "load_n": load,
        "static_rating_n": static and float(static),
        "dynamic_rating_n": dynamic and float(dynamic),
        "static_safety": static / load if static and load else None,
        "life_h": turns / rate if turns and rate else None,
    }


def _middle(placed: Placement) -> float:
    return placed.z + placed.part.width / 2


def _moment(forces: Sequence[Force], z: float) -> float:
    """In N·mm, about a level axis at the height z."""
    return round(abs(sum(force * (at - z) for at, force in forces)), 6)


def _net(forces: Sequence[Force]) -> float:
    return round(abs(sum(force for _, force in forces)), 6)


def _worst_reaction(bearings: Sequence[Placement], forces: Sequence[Force]) -> float:
    """Two bearings share the forces by the law of the lever. One takes their sum."""
    if len(bearings) < 2:
        return _net(forces)
    low, high = map(_middle, bearings)
    return max(_moment(forces, low), _moment(forces, high)) / (high - low)


def _moments(gears: GearSet, outputs: Sequence[Placement], loads: Loads) -> dict[str, float | None]:
    low, high = _middle(outputs[0]), _middle(outputs[-1])
    static = outputs[0].part.bought and outputs[0].part.bought.static_load_n
    face = next(placed.z for placed in gears.placements if placed.name == "base")
    return {
        "output_moment_n_m": _moment(loads.on_output, (low + high) / 2) / 1000,
        "output_moment_rating_n_m": static * (high - low) / 1000 if static and high > low else None,
        "motor_side_load_n": _net(loads.on_input),
        "motor_moment_n_m": _moment(loads.on_input, face) / 1000,
    }


def unrated(design: Design, result: CheckResult) -> tuple[str, ...]:
    """The note for a `[duty]` with loads, on a set with involute teeth."""
    if not (design.duty and design.duty.model_fields_set - {"temperature_c"}):
        return ()
    used = "torque_n_m and speed_rpm are used only for the bearings"
    used = used if has_bearings(result.gear_set) else "only temperature_c is used"
    return (f"Of [duty] {used}: gearcad does not rate involute teeth.",)
