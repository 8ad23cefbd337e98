"""The analysis of planetary sets."""

from functools import partial

from gearcad.analysis.gauging import gear_sizes
from gearcad.analysis.housed import Force, Loads, assembly_sections, unrated
from gearcad.analysis.results import Section
from gearcad.checking import CheckResult
from gearcad.families.planetary.design import Planetary, solved_planetary


def planetary_sections(design: Planetary, result: CheckResult) -> list[Section]:
    output = result.output_backlash
    assert output
    backlash = {
        f"{end}_backlash_arcmin": None if degrees is None else 60 * degrees
        for end, degrees in (("min", output.min), ("max", output.max))
    }
    return [
        Section("Backlash", backlash, notes=unrated(design, result)),
        *assembly_sections(design, design.fits, result, partial(_loads, design, result)),
        gear_sizes(design, solved_planetary(design)),
    ]


def _loads(design: Planetary, result: CheckResult, torque: float) -> Loads:
    """The planets share the torque evenly, so only a lone one pushes sun and carrier aside."""
    gears, (inner, outer) = result.gear_set, (swept.pair for swept in result.pairs[:2])
    sun, ring = inner.first.teeth, outer.second.teeth
    on_carrier = torque * ((sun + ring) / ring if design.fixed == "carrier" else 1)
    on_pin = on_carrier / design.planets / inner.center_distance
    count = gears.quantities.get("planet-bearing", design.planets) / design.planets
    if design.planets > 1:
        return Loads("planet-bearing", on_pin / count)
    base, middle = solved_planetary(design)[0][1].pinion.base_radius, inner.first.width / 2
    on_sun = Force(middle, on_carrier * sun / (sun + ring) / base)
    return Loads("planet-bearing", on_pin / count, [on_sun], [Force(middle, on_pin)])
