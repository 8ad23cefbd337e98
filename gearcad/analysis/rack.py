"""The sizes that a shop measures on a rack and its pinion."""

import math
from dataclasses import replace

from gearcad.analysis.gauging import USUAL_PIN, Gauged, pin_sizes, sizes_of
from gearcad.analysis.results import Section
from gearcad.checking import CheckResult
from gearcad.designs.design import refusal
from gearcad.designs.limits import exceeds
from gearcad.families.rack.bar import Bar
from gearcad.families.rack.design import RackAndPinion, solved_rack


def rack_sections(design: RackAndPinion, result: CheckResult) -> list[Section]:
    mesh = solved_rack(design)
    width = result.pair.first.width / (2 if design.herringbone else 1)
    sizes = sizes_of(design, [Gauged("pinion", design.pinion, mesh.pinion, width)])
    pin = rack_pin_diameter(design, mesh.bar)
    own = {
        "rack_measuring_pin_diameter": pin,
        "rack_height_over_pin": pin and height_over_pin(mesh.bar, pin),
    }
    return [replace(sizes, figures={**sizes.figures, **own})]


def height_over_pin(bar: Bar, pin: float) -> float:
    """From the back to the top of a pin that lies along a space."""
    return bar.apex + pin / (2 * math.sin(bar.system.pressure_angle)) + pin / 2 - bar.back


def rack_pin_diameter(design: RackAndPinion, bar: Bar) -> float | None:
    """The given pin, or the nearest to the usual one that rests on the flanks and stands proud."""
    sine, module = math.sin(bar.system.pressure_angle), bar.system.module

    def reaching(height: float, share: float) -> float:
        """The pin with a point at this height that is a share of its radius above its center."""
        return 2 * (height - bar.apex) / (1 / sine + share)

    least = max(reaching(bar.flank[0], -sine), reaching(bar.root, -1))
    most, given = reaching(bar.flank[1], -sine), design.rack.measuring_pin_diameter
    if given and (exceeds(least, given) or exceeds(given, most)):
        key, harm = "rack.measuring_pin_diameter", "does not rest on the flanks"
        raise refusal(design, key, given, harm, at_least=least, at_most=most)
    proud = [pin for pin in pin_sizes(module) if max(least, reaching(bar.tip, 1)) < pin <= most]
    return given or min(proud, key=lambda pin: abs(pin - USUAL_PIN * module), default=None)
