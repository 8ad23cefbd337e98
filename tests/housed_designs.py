"""Drives in their housings: by name, and seeded random ones."""

import random

import gearcad
from gearcad.designs.bearings import BEARINGS
from tests.designs_for_tests import dotted, sample


def cycloidal(**changes):
    return sample("printed-cycloidal", **changes)


def planetary(**changes):
    return sample("printed-planetary", **changes)


def reducer(**changes):
    return sample("reducer", housing={"motor": "nema23"}, eccentric=None, bore=None).changed(
        dotted(changes)
    )


def random_housed(seed):
    """Most build; the others have a part that is too large or too small for the rest."""
    rng = random.Random(seed)
    motor = rng.choice(["nema11", "nema14", "nema17", "nema17", "nema23", "nema34"])
    size = rng.uniform(0.8, 1.6) * {"nema23": 1.5, "nema34": 2.5}.get(motor, 1)
    keys = rng.choice([_cycloidal, _cycloidal, _planetary, _reducer])(rng, size)
    fits = {"preset": rng.choice(["printed", "machined"])}
    fits |= _some(
        rng, press=rng.uniform(0, 0.25), running=rng.uniform(0.03, 0.5), axial=rng.uniform(0.1, 0.8)
    )
    shaft = _some(rng, shaft_length=rng.uniform(18, 45), flat_depth=rng.choice([0, 0.7]))
    holes = {"count": rng.randint(2, 6), "diameter": 3.2}
    housing = {"motor": {"name": motor} | shaft} | _some(
        rng,
        bearing=_bearing(rng, 10, 25 * size),
        bearings=1,
        bearing_spacing=rng.uniform(1, 8),
        screws=rng.randint(3, 10),
        screw=rng.choice(["M2.5", "M3", "M4", "M5"]),
        wall=rng.uniform(0.8, 3),
        holes=holes | {"circle_diameter": 85 * size},
        flange=_some(
            rng, 0.5, diameter=55 * size, width=12, holes=holes | {"circle_diameter": 40 * size}
        ),
    )
    if "bearing_spacing" in housing:
        housing.pop("bearings", None)
    return gearcad.load(keys | {"fits": fits, "housing": housing})


def _some(rng, chance=0.2, **keys):
    return {key: value for key, value in keys.items() if rng.random() < chance}


def _bearing(rng, least, most):
    return rng.choice([name for name, size in BEARINGS.items() if least <= size.bore <= most])


def _on_cam(rng, size):
    ways = {}, {"eccentric": {"bearing": _bearing(rng, 10, 14 * size + 1)}}, {"bore": 18 * size}
    return rng.choice(ways)


def _cycloidal(rng, size):
    ratio = rng.randint(7, 40)
    keys = {"kind": "cycloidal", "ratio": ratio, "pin_circle_radius": 28 * size, "clearance": 0.1}
    pin = rng.choice([x for x in (1.5, 2, 3, 3.175, 4, 5, 6, 8) if x < 100 * size / ratio])
    keys |= {
        "pin_diameter": pin,
        "discs": rng.randint(1, 3),
        "ring_form": rng.choice(["pins", "solid"]),
    }
    keys |= _some(
        rng, width=rng.uniform(7, 14), disc_spacing=rng.uniform(0.2, 3), outer_diameter=90 * size
    )
    keys |= _some(rng, eccentricity=rng.uniform(0.4, 0.8) * 28 * size / (ratio + 1))
    return keys | _some(rng, output={"pins": rng.randint(3, 9)}) | _on_cam(rng, size)


def _planetary(rng, size):
    sun, planet, planets = rng.choice(
        [(12, 18, 3), (18, 18, 4), (15, 24, 3), (24, 16, 5), (14, 20, 1), (16, 22, 2)]
    )
    keys = {"kind": "planetary", "module": size, "sun": sun, "planet": planet, "planets": planets}
    keys |= {"normal_backlash": 0.1, "width": rng.uniform(6, 16)} | _some(rng, 0.3, helix_angle=20)
    if "helix_angle" in keys and rng.random() < 0.5:
        keys |= {"herringbone": True, "ring": {"split": True}}
    return keys | _some(rng, 0.5, carrier={"bearing": _bearing(rng, 3, 4 * size)})


def _reducer(rng, size):
    teeth = rng.randint(30, 44)
    keys = {
        "kind": "reducer",
        "module": 1.2 * size,
        "normal_backlash": 0.1,
        "width": rng.uniform(7, 12),
    }
    keys |= {
        "pinion": teeth,
        "ring": teeth + 4,
        "output_pinion": teeth - 3,
        "output_ring": teeth + 1,
    }
    return keys | _some(rng, 0.4, one_piece=True, spacing=rng.uniform(0.2, 2)) | _on_cam(rng, size)
