"""Seeded random planetary sets: mostly sound, some that cannot be spaced or made."""

import math

from tests.chance import maybe


def random_planetary(rng, size):
    sun, planet = (round(math.exp(rng.uniform(math.log(9), math.log(most)))) for most in (60, 40))
    ring = sun + 2 * planet + rng.choice([0, 0, 0, 0, 1, 2, 3, -1])
    roomy = [n for n in range(2, 9) if (sun + planet) * math.sin(math.pi / n) > planet + 3]
    counts = [n for n in roomy if (sun + ring) % n == 0] or [1]
    helix = maybe(rng, 0.35, helix_angle=rng.choice([-1, 1]) * rng.uniform(8, 35))
    herringbone = maybe(rng, 0.5 * len(helix), herringbone=True)
    keys = {
        "module": size,
        "planets": rng.choice(counts) if rng.random() < 0.9 else rng.randint(2, 8),
        "fixed": rng.choice(["ring", "ring", "carrier", "sun"]),
        "sun": {"teeth": sun}
        | maybe(rng, 0.25, shift=rng.uniform(-0.1, 0.5))
        | maybe(rng, 0.5, bore={"diameter": 0.3 * sun * size}),
        "planet": {"teeth": planet} | maybe(rng, 0.25, shift=rng.uniform(-0.1, 0.4)),
        "ring": {"teeth": ring} | maybe(rng, 0.5 * len(herringbone), split=True),
    }
    return (
        keys
        | helix
        | herringbone
        | maybe(rng, 0.3, shift="auto")
        | maybe(rng, 0.3, pressure_angle=rng.choice([17.5, 22.5, 25]))
        | maybe(rng, 0.8, normal_backlash=size * rng.uniform(0, 0.12))
        | maybe(rng, 0.3, carrier={"pin_diameter": 0.3 * planet * size, "spacing": size / 3})
    )
