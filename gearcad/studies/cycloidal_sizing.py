"""Whole cycloidal drives for a ratio and some room."""

import math
from collections.abc import Iterator
from dataclasses import replace
from itertools import product
from typing import Any

import numpy as np

from gearcad.analysis import contact
from gearcad.designs.bearings import THIN_SERIES, BearingSize
from gearcad.designs.duty import Duty
from gearcad.designs.fastening import DOWELS
from gearcad.designs.requests import CycloidalRequest
from gearcad.families.trochoid import Trochoid
from gearcad.families.trochoid_limits import two_digits_down
from gearcad.progress import Progress, silent
from gearcad.studies.drive_search import BACKLASH, SIZE, Contest, Entrant
from gearcad.studies.shortlists import Sizing

COEFFICIENTS = 1.25, 1.4, 1.6, 2.0
"""Of the trochoid."""

SEATED = 0.17
"""The throw, in pin diameters, up to which seats hold loose pins with no housing."""

UNDERCUT = 0.8
"""Of the pin radius that would undercut the disc, which makes its lobes sharp."""

CLEARANCES = {"printed": 0.1, "machined": 0.02}

_BETAS = np.linspace(0, np.pi, 46)


def size_cycloidal(*, progress: Progress = silent, **keys: Any) -> Sizing:
    """Find whole cycloidal drives that pass their check. `ratio` and `max_diameter` are needed.

    Args:
        ratio: The reduction, a whole number from 4 to 200.
        pin_diameter: The diameter of loose pins for the ring. Without it the ring is one piece.
        discs: How many discs, from 1 to 3. The default is 2.
        max_diameter: The room there is, over the housing or, with no housing, over the ring.
        motor: A stepper motor such as "nema17". It adds a housing.
        torque: The output's torque in N·m, which the bearings must carry.
        fits: How the parts are made: "printed", which is the default, or "machined".
        bearing: The name of the bearing in each disc, such as "6802".
        output_bearing: The name of the bearing that carries the output.
        width: The gears' width.
        clearance: The gap between a disc and the pins.
        units: "mm" or "in", for the designs and for lengths that bring no unit.
        progress: A function that is called with the steps done and the steps in all.

    Returns:
        A `Sizing` with up to three `designs`: the strongest, the smallest, and the one with the
        least backlash. Its `figures` are in mm.

    Example:
        >>> import gearcad
        >>> drive = gearcad.size_cycloidal(ratio=10, max_diameter=70, discs=1).designs[0]
        >>> gearcad.check(drive).figures["ratio"]
        10
    """
    return _CONTEST.held(CycloidalRequest(**keys).in_mm(), progress)


def _entrants(request: CycloidalRequest, room: float) -> Iterator[Entrant]:
    z, clearance = request.ratio + 1, request.clearance or CLEARANCES[request.fits]
    circles = np.unique(np.round(2 * np.geomspace(6, max(room / 2, 6), 48)) / 2).tolist()
    seated = SEATED * request.pin_diameter if request.pin_diameter and not request.motor else room
    for circle, coefficient in product(circles, COEFFICIENTS):
        bare = Trochoid(z, round(min(circle / z / coefficient, seated), 2), circle, 0.0)
        if bare.e < 3 * clearance or bare.coefficient < 1.1:
            continue
        most = min(
            UNDERCUT * bare.largest_offset - clearance, 0.75 * circle * math.sin(math.pi / z)
        )
        radius = (
            request.pin_diameter / 2
            if request.pin_diameter
            else two_digits_down(max(0.8 * most, 0.01))
        )
        if 0.25 <= radius <= most:
            disc = replace(bare, r=radius)
            yield from filter(
                None, (_entrant(request, disc, clearance, x) for x in _bearings(request, disc))
            )


def _bearings(request: CycloidalRequest, disc: Trochoid) -> list[BearingSize]:
    """That which was asked for; or the three smallest that leave the cam a wall round the shaft."""
    if request.bearing:
        return [request.named_bearing]
    least = request.shaft + 2 * (disc.e + 0.5 + request.discs * request.wall)
    return [size for size in THIN_SERIES if size.bore >= least][:3]


def _entrant(
    request: CycloidalRequest, disc: Trochoid, clearance: float, bearing: BearingSize
) -> Entrant | None:
    """With the output's pins as far out as they can be, and of the ring's size if they fit."""
    wall, play = request.wall, request.running / 2
    inside, outside = bearing.outside / 2 + wall, disc.R - disc.r - disc.e - clearance - wall
    room = min(outside - inside - 2 * (disc.e + play), outside / 4)
    pin = max((float(size) for size in DOWELS if 2 <= size <= room), default=0.0)
    pin = (
        request.pin_diameter
        if request.pin_diameter and pin / 2 <= request.pin_diameter <= room
        else pin
    )
    hole = pin / 2 + disc.e + play
    circle = math.floor(10 * (outside - hole)) / 10
    counts = [n for n in (8, 6, 4) if circle * math.sin(math.pi / n) >= hole + wall / 2]
    if not (pin and counts):
        return None
    width, torque = (
        request.width or max(bearing.width, round(disc.R / 5)),
        1000 * (request.torque or 1) / request.discs,
    )
    on_bearing = torque * math.hypot(1 / (disc.z - 1) / disc.e, 1.2 / circle)
    if request.torque and on_bearing > (bearing.static_load_n or math.inf):
        return None
    force = torque * contact.force_per_torque(disc, _BETAS) / width
    pressure = contact.hertz_pressure(force, contact.equivalent_radius(disc, _BETAS), Duty())
    lengths = {"pin_circle_radius": disc.R, "pin_diameter": 2 * disc.r, "eccentricity": disc.e}
    lengths |= {"clearance": clearance, "width": width}
    output = {"pin_diameter": request.typed(pin), "pin_circle_radius": request.typed(circle)}
    keys = {
        "kind": "cycloidal",
        "ratio": request.ratio,
        **{key: request.typed(length) for key, length in lengths.items()},
        "discs": request.discs,
        "ring_form": "pins" if request.pin_diameter else "solid",
        "output": {"pins": counts[0], **output},
        "eccentric": {"bearing": bearing.name},
    }
    costs = {
        "max_pressure_mpa": float(pressure.max()),
        SIZE: 2 * max(disc.reach, disc.R + disc.r * bool(request.pin_diameter)),
        BACKLASH: clearance / (disc.z - 1) / disc.e + play / circle,
    }
    return Entrant(keys, costs)


_CONTEST = Contest(
    _entrants,
    "max_pressure_mpa",
    ("eccentricity", "eccentric_bearing", "output_bearing", "mass_g"),
    "The contact pressure is for steel with no clearance, and only compares the designs.",
)
