"""Seeded random single gears and rings, and random hubs and holes for any involute gear."""

import math

from gearcad.designs.fastening import SCREWS
from tests.chance import maybe


def random_gear(rng, size):
    internal = rng.random() < 0.3
    teeth = round(math.exp(rng.uniform(math.log(20 if internal else 6), math.log(150))))
    keys = {"module": size, "teeth": teeth, "internal": internal}
    keys |= maybe(rng, 0.5, shift=rng.choice(["auto", rng.uniform(-0.4, 0.8)]))
    keys |= maybe(rng, 0.3, pressure_angle=rng.choice([14.5, 25, 30]))
    keys |= maybe(rng, 0.4, helix_angle=rng.uniform(-35, 35), herringbone=rng.random() < 0.5)
    keys |= maybe(rng, 0.6, normal_backlash=size * rng.uniform(0, 0.15))
    keys |= maybe(rng, 0.2, tip_rounding=size * rng.uniform(0.02, 0.2))
    keys |= maybe(rng, 0.2, root="arc")
    shaft = 0.3 * teeth * size
    if not internal:
        keys |= maybe(
            rng, 0.8, bore={"shape": "flat", "diameter": shaft, "across_flats": 0.9 * shaft}
        )
    return keys | random_fastening(rng, keys, size, internal)


def random_fastening(rng, gear, module, internal):
    """A hub and holes for a gear's table, whose bore is 0.3 of its pitch diameter. Most fit."""
    pitch, keys = gear["teeth"] * module, {}
    if internal:
        circle, most = 1.25 * pitch + 8 * module, 2 * module
    else:
        circle, most = 0.68 * pitch - 1.5 * module, 0.012 * pitch * min(gear["teeth"] / 3, 10)
    if rng.random() < 0.6:
        diameter = max(most * rng.uniform(0.4, 1), 0.3 * module)
        keys["holes"] = {
            "count": rng.randint(1, 8),
            "diameter": diameter,
            "circle_diameter": circle,
        }
    if not internal and rng.random() < 0.7:
        length = 0.3 * pitch
        keys["hub"] = {"diameter": pitch * rng.choice([0.48, 0.48, 0.85, 1.05]), "length": length}
        screws = [name for name, screw in SCREWS.items() if screw.diameter < 0.6 * length]
        if screws and "bore" in gear:
            keys["hub"]["set_screw"] = rng.choice(screws)
    return keys
