"""A set at its running temperature, with the parts and their housing evenly expanded."""

import math
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cache

from gearcad.designs.clearances import least_clearance
from gearcad.designs.design import Design, typing_of
from gearcad.designs.growth import expanded_pairs, growth_of
from gearcad.designs.materials import DRAWN_AT, Materials
from gearcad.designs.pump import Casing, Pump, gaps_of
from gearcad.designs.table import given_tables
from gearcad.errors import DesignError
from gearcad.geometry import precision
from gearcad.geometry.lengths import length_text, mm_per_unit, rounded_up
from gearcad.geometry.roots import boundary
from gearcad.kinematics.results import Verdict, verdict_of
from gearcad.kinematics.sweep import least_gap
from gearcad.model.gearset import Finding, GearSet
from gearcad.model.pairs import Pair


@dataclass(frozen=True)
class AtTemperature:
    """The sweep at the duty's temperature. `pair` names the worst, and `min_gap` is in mm.

    If a pump's rotor overlaps its housing by more than any teeth do, `pair` names those two.
    """

    temperature_c: float
    verdict: Verdict
    min_gap: float
    pair: str


def check_at_temperature(
    design: Design, gears: GearSet, drawn_gap: float
) -> tuple[AtTemperature | None, list[Finding]]:
    """`drawn_gap` is the least gap as drawn. A design with no temperature gives nothing."""
    temperature = design.duty.temperature_c if design.duty else None
    if temperature is None:
        return None, []
    materials = design.materials or Materials()
    try:
        gap, pair = _least(expanded_pairs(gears, materials, temperature))
        seized = list(_seizures(design, gears, materials, temperature))
    except DesignError as missing:
        message = f"The gap at {temperature:g} °C is not checked. {missing}"
        return None, [Finding("warning", "unchecked", message)]
    result = AtTemperature(temperature, verdict_of(gap, pair.accuracy), gap, pair.name)
    findings = [finding for _, finding in seized]
    findings += _unchecked_fits(design, gears, materials, temperature)
    worst = min([result, *(state for state, _ in seized)], key=lambda state: state.min_gap)
    if result.verdict != "interference":
        return worst, findings
    message = (
        f"At {temperature:g} °C {pair.first.name} and {pair.second.name} overlap by "
        f"{length_text(-gap, gears.units, 4)}. "
    )
    onset = None
    if drawn_gap >= -pair.accuracy:
        onset = _onset(gears, materials, temperature)
        message += f"{_binds(temperature, onset)} "
    message += _mend(design, materials, temperature, min(gap, drawn_gap))
    return worst, [Finding("error", "binds_at_temperature", message, temperature, onset), *findings]


def _seizures(
    design: Design, gears: GearSet, materials: Materials, temperature: float
) -> Iterator[tuple[AtTemperature, Finding]]:
    """For each of a pump's running gaps, the rotor that outgrows it most, if one does."""
    if not (tables := _pump_tables(design)):
        return
    gaps = gaps_of(next((table for table in tables if isinstance(table, Pump)), None))
    pair, holder = gears.pairs[0], holder_of(gears)
    rotors, held = (pair.first, pair.second), growth_of(gears, materials, holder, temperature)
    in_bores = rotors[1:] if pair.second.internal else rotors
    for key, drawn, sizes in (
        ("face_gap", gaps.face, {rotor.name: rotor.width / 2 for rotor in rotors}),
        ("rim_gap", gaps.rim, {rotor.name: rotor.outer_radius for rotor in in_bores}),
    ):
        closing, name = max(
            (size * (growth_of(gears, materials, name, temperature) - held), name)
            for name, size in sizes.items()
        )
        if (gap := drawn - closing) >= -precision.JOIN:
            continue
        state = AtTemperature(temperature, "interference", gap, f"{name}/{holder}")
        yield state, seizure(design, temperature, name, key, drawn, closing)


def _pump_tables(design: Design) -> list[Pump | Casing]:
    return [table for _, table in given_tables(design.in_mm()) if isinstance(table, Pump | Casing)]


def _unchecked_fits(
    design: Design, gears: GearSet, materials: Materials, temperature: float
) -> Iterator[Finding]:
    """Fits are measured as drawn. They hold at another temperature if all parts grow alike."""
    if gears.fits is None or temperature == DRAWN_AT or (not gears.fits and _pump_tables(design)):
        return
    growth = {}
    for name in gears.all_parts:
        with suppress(DesignError):
            growth[name] = growth_of(gears, materials, name, temperature)
    if len(growth) == len(gears.all_parts) and len({*growth.values()}) == 1:
        return
    message = (
        "The fits of shafts, bearings and pins, and the gaps round them and along the axis, are "
        f"checked only at {DRAWN_AT:g} °C. At {temperature:g} °C the parts may not expand alike."
    )
    seats = [f for f in gears.fits if f.kind != "thread" and {f.inner, f.outer} <= {*growth}]
    changes = {fit: growth[fit.outer] - growth[fit.inner] for fit in seats}
    fit = max(changes, key=lambda fit: (abs(changes[fit]), -changes[fit]), default=None)
    if fit and changes[fit]:
        way = "looser" if changes[fit] > 0 else "tighter"
        message += (
            f" The fit of {fit.inner} in {fit.outer}, for one, gets {way} by "
            f"{100 * abs(changes[fit]):.2g} % of its diameter."
        )
    yield Finding("warning", "unchecked", message)


def holder_of(gears: GearSet) -> str:
    """The name of what a pump's rotors run in."""
    return next(iter(gears.housing), "housing")


def seizure(
    design: Design, temperature: float, rotor: str, key: str, drawn: float, closing: float
) -> Finding:
    """For a running gap that closes by more than it is drawn."""
    units = typing_of(design).units
    onset = DRAWN_AT + math.trunc(10 * (temperature - DRAWN_AT) * drawn / closing) / 10
    message = (
        f"At {temperature:g} °C {rotor} outgrows pump.{key} by "
        f"{length_text(closing - drawn, units, 4)}. {_binds(temperature, onset)} Make that gap "
        f"more than {rounded_up(closing / mm_per_unit(units), 2)}, or choose materials that "
        "expand more alike."
    )
    return Finding("error", "binds_at_temperature", message, temperature, onset)


def _binds(temperature: float, onset: float) -> str:
    return f"The set binds {'above' if temperature > DRAWN_AT else 'below'} {onset:g} °C."


def _least(pairs: Sequence[Pair]) -> tuple[float, Pair]:
    unlike = {pair.motion: pair for pair in reversed(pairs)}.values()
    return min(((least_gap(pair).gap, pair) for pair in unlike), key=lambda found: found[0])


def _onset(gears: GearSet, materials: Materials, temperature: float) -> float:
    """The last tenth of a degree, on the way from the drawing's temperature, that does not bind."""

    @cache
    def is_free(tenths: int) -> bool:
        gap, pair = _least(expanded_pairs(gears, materials, tenths / 10))
        return gap >= -pair.accuracy

    steps = int(10 * abs(temperature - DRAWN_AT) + 1).bit_length() + 2
    return round(boundary(lambda x: is_free(round(x)), 10 * DRAWN_AT, 10 * temperature, steps)) / 10


def _mend(design: Design, materials: Materials, temperature: float, gap: float) -> str:
    """The clearance that is enough both as drawn and at temperature, tried as it is printed."""

    def gap_of(gears: GearSet) -> float:
        return _least([*gears.pairs, *expanded_pairs(gears, materials, temperature)])[0]

    key, other = design.clearance_key, "materials that expand more alike"
    if (least := least_clearance(design.in_mm(), gap_of, gap)) is not None:
        unit = mm_per_unit(design.units)
        typed = rounded_up((least + precision.ACCURACY) / unit, 3)
        try:
            if gap_of(design.changed({key: float(typed)}).assemble()) >= -precision.ACCURACY:
                return (
                    f"{key} = {typed} is the least that clears, and leaves no margin. "
                    f"Give more than that, or choose {other}."
                )
        except DesignError:
            pass
    return f"No {key} mends it. Give more room where they touch, or choose {other}."
