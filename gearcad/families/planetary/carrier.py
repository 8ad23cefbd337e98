"""The `[carrier]` table: a plate under the gears, with a pin for each planet."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Annotated

from gearcad.designs.bearings import Bearing, BearingSize, bearing_size
from gearcad.designs.bore import Bore, bore_key
from gearcad.designs.design import Design, refusal, stated_length, width_key
from gearcad.designs.fastening import Holes, Hub
from gearcad.designs.fits import Allowances
from gearcad.designs.keys import Key
from gearcad.designs.limits import exceeds
from gearcad.designs.table import Length, Table
from gearcad.errors import DesignError
from gearcad.families.bores import THINNEST_WALL, bore_outline, seat_outline
from gearcad.families.hardware import bearing, dowel_within, numbered
from gearcad.families.holes import hole_outlines
from gearcad.families.hubs import hubbed
from gearcad.families.involute.finishing import Finished
from gearcad.families.involute.gear import Gear
from gearcad.families.involute.gear_keys import ExternalGear
from gearcad.geometry.curves import Arc
from gearcad.geometry.lengths import round_inward
from gearcad.geometry.outline import Outline
from gearcad.model.fitting import Fit
from gearcad.model.gearset import Placement
from gearcad.model.parts import Part
from gearcad.model.stacking import with_layer

RUNNING_GAP = 0.2
"""On a pin's diameter, in mm, and in modules for teeth finer than module 1."""


class PlanetCarrier(Table):
    """The plate lies under the gears, and its pins reach their upper face."""

    pin_diameter: Annotated[
        Length | None,
        Key(
            "The diameter of the pins that the planets turn on. With a larger `planet.bore` there"
            " is room for a bearing.",
            default="to suit the planet, or its bore",
            main=True,
        ),
    ] = None
    pin_clearance: Annotated[
        Length | None,
        Key(
            "By how much a planet's bore is wider than its pin.",
            default=f"`fits.running`, or {RUNNING_GAP:g} mm, and less below module 1",
        ),
    ] = None
    width: Annotated[
        Length | None, width_key("The plate's thickness.", "half the gears'", main=False)
    ] = None
    spacing: Annotated[
        Length | None,
        Key("The gap between the plate and the gears.", default="half a module", local=True),
    ] = None
    bore: Annotated[
        Bore | None,
        replace(
            bore_key("The hole for the carrier's own shaft."), default="one that clears the sun's"
        ),
    ] = None
    hub: Annotated[Hub | None, Key("A boss under the plate.", also=("boss",))] = None
    holes: Annotated[Holes | None, Key("A circle of holes, between the bore and the pins.")] = None
    bearing: Annotated[
        Bearing | None,
        Key(
            "The bearing in each planet, twice if there is room. It sets the pins and the "
            "planets' bore.",
            also=("planet_bearing",),
            local=True,
        ),
    ] = None


@dataclass(frozen=True)
class Pins:
    """`circle` is the radius through their axes. `bore` is the diameter that turns on them,
    or on their `bearing`."""

    count: int
    circle: float
    diameter: float
    bore: float
    bearing: BearingSize | None = None

    @property
    def play(self) -> float:
        return 0.0 if self.bearing else self.bore - self.diameter

    @property
    def inner_radius(self) -> float:
        return self.circle - self.diameter / 2


def pitch_of(count: int, circle: float) -> float:
    """Between the axes of neighboring planets."""
    return 2 * circle * math.sin(math.pi / count) if count > 1 else math.inf


def pins_for(
    design: Design,
    table: PlanetCarrier,
    own: Bore | None,
    planet: Gear,
    count: int,
    circle: float,
    fits: Allowances | None = None,
    *,
    bought: bool = False,
) -> Pins:
    """By default a pin is 40 % of the planet's root diameter, rounded down to one digit, or to a
    dowel's size if it is `bought`."""
    if table.bearing and fits:
        pins = _on_bearings(design, table, own, planet, fits.press)
        return replace(
            pins, count=count, circle=circle, diameter=pins.diameter - fits.press * (not bought)
        )
    play = table.pin_clearance or (
        fits.running if fits else RUNNING_GAP * min(planet.rack.module, 1)
    )
    widest = min(pitch_of(count, circle), 2 * circle) - THINNEST_WALL
    if own is None:
        usual = round_inward(min(0.8 * planet.root_radius, 0.7 * widest), upward=False, digits=1)
        usual = (bought and dowel_within(usual)) or usual
        diameter, most = table.pin_diameter or usual, 2 * (planet.root_radius - THINNEST_WALL)
        bore, harm = diameter + play, "makes the planets' bore cut through their root"
        if exceeds(bore, most) and table.pin_clearance and not table.pin_diameter:
            raise refusal(design, "carrier.pin_clearance", play, harm, at_most=most - diameter)
        if exceeds(bore, most):
            raise refusal(design, "carrier.pin_diameter", diameter, harm, at_most=most - play)
    else:
        bore = _round_bore(design, own, planet)
        diameter = _pin_in(design, table, bore, play)
    if exceeds(diameter, widest):
        harm = "makes the pins run into each other"
        raise refusal(design, "carrier.pin_diameter", diameter, harm, at_most=widest)
    return Pins(count, circle, diameter, bore)


def _on_bearings(
    design: Design, table: PlanetCarrier, own: Bore | None, planet: Gear, press: float
) -> Pins:
    assert table.bearing
    given = {"planet.bore": own, "carrier.pin_diameter": table.pin_diameter}
    given["carrier.pin_clearance"] = table.pin_clearance
    if keys := [key for key, value in given.items() if value]:
        raise DesignError(f"carrier.bearing sets the pins and the bore. Remove {', '.join(keys)}.")
    size = bearing_size(design, table.bearing, "carrier.bearing")
    if exceeds(size.outside + press + 2 * THINNEST_WALL, root := 2 * planet.root_radius):
        raise DesignError(
            f"carrier.bearing cuts through the planets' root, which is "
            f"{stated_length(design, round(root, 1))} across. Choose a smaller one."
        )
    return Pins(0, 0.0, size.bore, size.outside + press, size)


def bearings_in(design: Design, pins: Pins, planets: Sequence[Placement]) -> list[list[Placement]]:
    """For each planet: one at each face, or one in the middle if it is too narrow for two."""
    if pins.bearing is None:
        return [[] for _ in planets]
    part, width = bearing("planet-bearing", pins.bearing), planets[0].part.width
    if exceeds(part.width, width):
        harm = "is less than the width of carrier.bearing"
        raise refusal(design, "width", width, harm, at_least=part.width)
    spare = width - part.width
    levels = [spare / 2] if exceeds(part.width, spare) else [0.0, spare]
    return [
        [
            replace(placed, name=name, part=part, z=z, inner_spin=placed.orbit)
            for level, z in enumerate(levels)
            for name in [numbered(part.name, len(levels) * k + level)]
        ]
        for k, placed in enumerate(planets)
    ]


def pin_fits(pins: Pins, pin: str, fits: Allowances, lever: float) -> list[Fit]:
    """Of the planets on the part `pin`."""
    if pins.bearing is None:
        return [Fit(pin, "planet", "running", pins.play, lever=lever)]
    inner = Fit(pin, "planet-bearing", "press", pins.bearing.bore - pins.diameter, lever=lever)
    return [inner, fits.pressed("planet-bearing", "planet", lever)]


def _round_bore(design: Design, bore: Bore, planet: Gear) -> float:
    outline = bore_outline(design, bore, "planet.bore", planet.root_radius)
    if not (outline and outline.as_circle):
        raise DesignError("planet.bore must be round, since a planet turns on its pin.")
    return 2 * outline.as_circle.radius


def _pin_in(design: Design, table: PlanetCarrier, bore: float, play: float) -> float:
    if table.pin_diameter is None:
        if exceeds(play, bore / 2):
            harm = "leaves too little for a pin and its clearance"
            raise refusal(design, "planet.bore.diameter", bore, harm, at_least=2 * play)
        return bore - play
    if table.pin_clearance:
        raise DesignError(
            "planet.bore, carrier.pin_diameter and carrier.pin_clearance say one thing too many. "
            "Keep two of them."
        )
    if exceeds(table.pin_diameter, most := bore - 1e-3):
        harm = "leaves no running gap in planet.bore"
        raise refusal(design, "carrier.pin_diameter", table.pin_diameter, harm, at_most=most)
    return table.pin_diameter


def carrier_of(
    design: Design, table: PlanetCarrier, pins: Pins, sun: Part, spacing: float, press: float
) -> Finished:
    """The plate is the part's prism, so the gears stand `spacing` above its width."""
    bore = seat_outline(design, table.bore, press, "carrier.bore", pins.inner_radius, "the pins")
    if sun.bore and not bore:
        shaft = sun.bore.max_radius
        bore = Outline.circle(shaft + min(spacing, (pins.inner_radius - shaft) / 2))
    limits = (bore, "the bore"), (pins.inner_radius, "the pins")
    holes = hole_outlines(design, table.holes, "carrier.holes", *limits)
    rim = Outline.circle(pins.circle + pins.diameter)
    plate = Part("carrier", rim, 0, table.width or sun.width / 2, bore=bore, holes=holes)
    standing = Outline((Arc(complex(pins.circle), pins.diameter / 2),), pins.count)
    part = with_layer(plate, "pins", standing, spacing + sun.width)
    if table.hub and exceeds(table.hub.diameter, most := 2 * (rim.max_radius - THINNEST_WALL)):
        harm = "is wider than the plate"
        raise refusal(design, "carrier.hub.diameter", table.hub.diameter, harm, at_most=most)
    return Finished(*hubbed(design, part, table.hub, table.bore, "carrier.", below=True))


def require_room_for_hub(design: Design, sun: ExternalGear, pins: Pins) -> None:
    """The sun's hub starts at the height where the pins end."""
    most = 2 * pins.inner_radius - pins.play
    if sun.hub and exceeds(sun.hub.diameter, most):
        harm = "would rub on the ends of the carrier's pins"
        raise refusal(design, "sun.hub.diameter", sun.hub.diameter, harm, at_most=most)
