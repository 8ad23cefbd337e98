"""Whole planetary gearboxes for a ratio and some room."""

import math
from collections.abc import Iterator
from itertools import product
from typing import Any

from gearcad.designs.requests import PlanetaryRequest
from gearcad.progress import Progress, silent
from gearcad.studies.drive_search import BACKLASH, SIZE, Contest, Entrant
from gearcad.studies.shortlists import Sizing

MODULES = 0.3, 0.4, 0.5, 0.6, 0.8, 1.0, 1.25, 1.5, 2.0, 2.5, 3.0, 4.0, 5.0, 6.0, 8.0

FINEST = {"printed": 0.6, "machined": 0.3}
"""The least module, unless one is asked for."""

BACKLASHES = {"printed": 0.15, "machined": 0.04}

SUNS, FEWEST_TEETH = range(9, 49), 9

NEAR = 0.01
"""By this share the ratio may be off, if no tooth counts give it exactly."""


def size_planetary(*, progress: Progress = silent, **keys: Any) -> Sizing:
    """Find whole planetary sets that pass their check. `ratio` and `max_diameter` are needed.

    Args:
        ratio: The reduction with the ring fixed, from 2.5 to 12.
        module: The size of the teeth, by default the best of the standard ones.
        planets: How many planets, by default the best of 3 to 5.
        max_diameter: The room there is, over the housing or, with no housing, over the ring.
        motor: A stepper motor such as "nema17". It adds a housing.
        torque: The output's torque in N·m, which the bearings must carry.
        fits: How the parts are made: "printed", which is the default, or "machined".
        bearing: The name of the bearing in each planet, such as "6802".
        output_bearing: The name of the bearing that carries the output.
        width: The gears' width.
        clearance: The backlash of each mesh.
        units: "mm" or "in", for the designs and for lengths that bring no unit.
        progress: A function that is called with the steps done and the steps in all.

    Returns:
        A `Sizing` with up to three `designs`: the strongest, the smallest, and the one with the
        least backlash. Its `figures` are in mm.

    Example:
        >>> import gearcad
        >>> gearbox = gearcad.size_planetary(ratio=4, max_diameter=70, module=1).designs[0]
        >>> gearcad.check(gearbox).figures["ratio"]
        4.0
    """
    return _CONTEST.held(PlanetaryRequest(**keys).in_mm(), progress)


def _entrants(request: PlanetaryRequest, room: float) -> Iterator[Entrant]:
    modules = (
        [request.module] if request.module else [m for m in MODULES if m >= FINEST[request.fits]]
    )
    for off in (1e-9, NEAR):
        trains = product(_trains(request, off), modules)
        entrants = (_entrant(request, *train, module) for train, module in trains)
        if found := [x for x in entrants if x and x.costs[SIZE] < room]:
            return iter(found)
    return iter(())


def _trains(request: PlanetaryRequest, off: float) -> Iterator[tuple[int, int, int, int]]:
    """The teeth of sun, planet and ring, and as many planets as can be spaced evenly.

    A ring with a tooth more than usual takes small shifts.
    """
    for sun in SUNS:
        wanted = (request.ratio - 1) * sun
        for ring in {math.floor(wanted), math.ceil(wanted)}:
            planet = (ring - sun) // 2
            if abs(ring - wanted) > off * request.ratio * sun or planet < FEWEST_TEETH:
                continue
            for count in [request.planets] if request.planets else (5, 4, 3):
                has_room = count == 1 or (sun + planet) * math.sin(math.pi / count) > planet + 3.5
                if has_room and (sun + ring) % count == 0:
                    yield sun, planet, ring, count


def _entrant(
    request: PlanetaryRequest, sun: int, planet: int, ring: int, count: int, module: float
) -> Entrant | None:
    seat = request.named_bearing.outside if request.bearing else 2.0
    walls = module * (sun - 2.5) - request.shaft, module * (planet - 2.5) - seat
    if min(walls) < 2 * request.wall:
        return None
    width, backlash = (
        request.width or round(10 * module),
        request.clearance or BACKLASHES[request.fits],
    )
    orbit = module * (sun + planet) / 2
    force = 1000 * (request.torque or 1) / (2 * orbit * count)
    keys = {
        "kind": "planetary",
        "module": request.typed(module),
        "width": request.typed(width),
        "normal_backlash": request.typed(backlash),
        "shift": "auto",
        "planets": count,
        "sun": {"teeth": sun} | ({} if request.motor else {"bore": request.typed(request.shaft)}),
        "planet": {"teeth": planet},
        "ring": {"teeth": ring},
        "carrier": request.bearing and {"bearing": request.bearing},
    }
    costs = {
        "tooth_load_mpa": force / (width * module),
        SIZE: module * (ring + 2.5),
        BACKLASH: (backlash + request.running * (not request.bearing)) / orbit,
    }
    return Entrant(keys, costs)


_CONTEST = Contest(
    _entrants,
    "tooth_load_mpa",
    ("ratio", "module", "mass_g"),
    "The tooth load is a planet's share of the force over its width and module. A ratio that no "
    f"tooth counts give is met within {100 * NEAR:g} %.",
)
