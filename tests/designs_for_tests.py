"""Designs that many tests share, and seeded random ones of every kind."""

import math
import random
from importlib import import_module
from pathlib import Path

import gearcad
from gearcad.designs.design import trial
from gearcad.designs.table import rescaled
from tests.chance import maybe
from tests.random_gear import random_fastening

ROOT = Path(__file__).parent.parent
SAMPLES = ROOT / "samples"
KINDS = ("gerotor", "external", "internal", "cycloidal", "reducer")
OTHER_KINDS = tuple(
    sorted(path.stem.removeprefix("random_") for path in (ROOT / "tests").glob("random_*.py"))
)
"""Each has its generator `random_KIND` in a module of that name."""

PLAIN_SEEDS = 30
"""Lower seeds make one of `KINDS`, with no hub, holes or herringbone. Tests rely on them."""

SETS = {"A": (6, 1.375, 2.75), "B": (6, 1.575, 3.95), "C": (6, 1.675, 4.55), "D": (5, 1.85, 3.75)}


def sample(name, /, **changes):
    return gearcad.load(SAMPLES / f"{name}.toml", dotted(changes))


def paper_set(name, **changes):
    return sample(f"set-{name.lower()}", **changes)


def envelope_set(name, **changes):
    open_root = {"outer_root_radius": None, "outer_root_fillet": None}
    return paper_set(name, outer_form="envelope", **open_root, **changes)


def external(z1, z2, module=2, **changes):
    keys = {"kind": "external", "module": module, "pinion": {"teeth": z1}, "wheel": {"teeth": z2}}
    return gearcad.load(keys, dotted(changes))


def internal(z1, z2, module=2, **changes):
    keys = {"kind": "internal", "module": module, "pinion": {"teeth": z1}, "ring": {"teeth": z2}}
    return gearcad.load(keys, dotted(changes))


def drive(**changes):
    keys = {"pins": 16, "pin_circle_radius": 50, "pin_radius": 4, "eccentricity": 1.6}
    return gearcad.load({"kind": "cycloidal", "clearance": 0.22, **keys}, dotted(changes))


def codes(result, severity=None):
    return {f.code for f in result.findings if severity in (None, f.severity)}


def closed_form_codes(design):
    """A pair's findings and causes of interference, with no sweep and no search for advice."""
    gears = trial(design, {})
    (causes,) = gears.causes.values()
    return {finding.code for finding in (*gears.findings, *causes)}


def refusal(design, changes=None):
    """The message with which a design, so changed, is refused."""
    try:
        (design.changed(changes) if changes else design).assemble()
    except gearcad.DesignError as error:
        return str(error)
    raise AssertionError("The design is not refused.")


def random_keys(seed, kind=None):
    """A design's keys: mostly sound, some impossible, some interfering."""
    rng = random.Random(seed)
    if not kind and seed >= PLAIN_SEEDS and seed % 4 == 3:
        kind = OTHER_KINDS[seed // 4 % len(OTHER_KINDS)]
    kind = kind or rng.choices(KINDS, (4, 4, 4, 3, 1))[0]
    size = math.exp(rng.uniform(math.log(0.3), math.log(5)))
    if kind in OTHER_KINDS:
        generator = getattr(import_module(f"tests.random_{kind}"), f"random_{kind}")
        return {"kind": kind, "width": size * rng.uniform(2, 8)} | generator(rng, size)
    make = {"gerotor": _gerotor, "cycloidal": _cycloidal, "reducer": _reducer}.get(kind, _involute)
    keys = {"kind": kind, "width": size * rng.uniform(2, 8)} | make(rng, kind, size)
    if rng.random() < 0.3:
        keys["assembly"] = {"center_distance_error": size * rng.uniform(-0.03, 0.03)}
    if seed >= PLAIN_SEEDS and seed % 3 == 0:
        _embellish(rng, keys)
    return keys


def _embellish(rng, keys):
    """Gives a design holes, and an involute one herringbones, hubs or automatic tips too."""
    if "pinion" not in keys:
        e = keys["eccentricity"]
        reach = (
            keys.get("pin_circle_radius") or e * keys["outer_teeth"] * keys["trochoid_coefficient"]
        )
        holes = {"count": rng.randint(2, 8), "diameter": reach / 15}
        ring = "outer_holes" if keys["kind"] == "gerotor" else "ring_holes"
        keys |= maybe(rng, 0.5, holes=holes | {"circle_diameter": 0.7 * reach})
        keys |= maybe(rng, 0.5, **{ring: holes | {"circle_diameter": 2.3 * reach + 4 * e}})
        return
    keys |= maybe(rng, 0.5, helix_angle=keys.get("helix_angle", 25), herringbone=True)
    for name in ("pinion", "wheel", "ring"):
        if name in keys and (name == "ring" or keys["kind"] != "reducer"):
            keys[name] |= random_fastening(rng, keys[name], keys["module"], name == "ring")
    if "ring" in keys:
        keys["ring"] |= maybe(rng, 0.5, addendum="auto")


def dotted(changes):
    return {key.replace("__", "."): value for key, value in changes.items()}


def _bore(rng, diameter):
    return rng.choice(
        [
            {"diameter": diameter},
            {"diameter": diameter, "keyway_width": diameter / 4, "keyway_depth": diameter / 9},
            {"shape": "flat", "diameter": diameter, "across_flats": 0.85 * diameter},
            {"shape": "two_flats", "diameter": diameter, "across_flats": 0.7 * diameter},
            {"shape": "hexagon", "across_flats": diameter, "angle": rng.uniform(0, 60)},
        ]
    )


def _gerotor(rng, kind, e):
    z, lam = rng.choice([3, 4, 5, 6, 7, 8, 9, 11, 14, 20, 33]), rng.uniform(1.02, 2.6)
    form = rng.choice([{}, {}, {"outer_root_fillet": 0}, {"outer_form": "envelope"}])
    return (
        {"outer_teeth": z, "eccentricity": e, "trochoid_coefficient": lam}
        | {"equidistant_coefficient": rng.uniform(0.5, 2.8) * lam, **form}
        | maybe(rng, 0.8, clearance=e * rng.uniform(0, 0.05))
        | maybe(rng, 0.5, bore=_bore(rng, 0.4 * z * e))
        | maybe(rng, 0.15, ports={"inlet_closes": rng.uniform(-8, 8)})
    )


def _cycloidal(rng, kind, e):
    z, lam = rng.choice([6, 9, 11, 16, 24, 40, 60, 101, 151]), rng.uniform(1.05, 2.4)
    return (
        {"pins": z, "eccentricity": e / 2, "pin_circle_radius": lam * z * e / 2}
        | {"pin_radius": e * lam * rng.uniform(0.15, 1.2), "discs": rng.randint(1, 3)}
        | {"ring_form": rng.choice(["solid", "pins"])}
        | maybe(rng, 0.8, clearance=e * rng.uniform(0, 0.04))
        | maybe(rng, 0.3, pin_circle_reduction=e * rng.uniform(-0.005, 0.02))
        | maybe(rng, 0.4, bore={"diameter": 0.25 * z * e}, output={}, eccentric={})
    )


def _involute(rng, kind, module):
    def gear(teeth):
        return (
            {"teeth": teeth}
            | maybe(rng, 0.6, shift=rng.uniform(-0.4, 0.9))
            | maybe(rng, 0.2, tip_rounding=module * rng.uniform(0.02, 0.3))
            | maybe(rng, 0.15, addendum=rng.uniform(0.6, 1.3), dedendum=rng.uniform(0.9, 1.5))
            | maybe(rng, 0.1, tangential_shift=rng.uniform(-0.2, 0.3))
        )

    z1 = round(math.exp(rng.uniform(math.log(6), math.log(150))))
    keys = {"module": module, "pinion": gear(z1), "root": rng.choice(["generated"] * 2 + ["arc"])}
    if kind == "external":
        keys["wheel"] = gear(round(math.exp(rng.uniform(math.log(6), math.log(400)))))
    else:
        keys["ring"] = gear(z1 + rng.choice([0, 1, 2, 4, 8, 15, 40, 200]))
        keys["ring"] |= maybe(rng, 0.5, shift="auto")
    keys["pinion"] |= maybe(rng, 0.4, bore=_bore(rng, 0.3 * z1 * module))
    return (
        keys
        | maybe(rng, 0.4, pressure_angle=rng.choice([14.5, 17.5, 22.5, 25, 30, 35]))
        | maybe(rng, 0.25, helix_angle=rng.uniform(-35, 35))
        | maybe(rng, 0.7, normal_backlash=module * rng.uniform(0, 0.1))
    )


def _reducer(rng, kind, module):
    z, other = rng.randint(24, 90), rng.randint(20, 60)
    meshes = [(z, z + rng.randint(1, 2), module), (other, other, module * rng.uniform(1.2, 2.5))]
    rng.shuffle(meshes)
    keys = {"normal_backlash": module * rng.uniform(0, 0.06)}
    for prefix, (pinion, ring, size) in zip(("", "output_"), meshes, strict=True):
        keys |= {f"{prefix}pinion": {"teeth": pinion}, f"{prefix}ring": {"teeth": ring}}
        keys[f"{prefix}module"] = size
    return keys | maybe(rng, 0.5, bore={"diameter": 12 * module}, eccentric={})


def spoiled_keys(seed, kind=None):
    """A random design in mm or inches, with one or two numbers far off: most are refused."""
    rng = random.Random(-seed)
    keys = random_keys(seed, kind)
    keys |= maybe(rng, 0.5, **rng.choice(_OPTIONAL_KEYS.get(keys["kind"], [lambda k: {}]))(keys))
    tables = [keys, *(table for table in keys.values() if isinstance(table, dict))]
    tables += [t[key] for t in tables[1:] for key in ("bore", "hub", "holes") if key in t]
    numbers = [(t, key) for t in tables for key, x in t.items() if isinstance(x, int | float)]
    for table, key in rng.sample(numbers, rng.choice([1, 1, 2])):
        table[key] = type(table[key])(table[key] * rng.choice([0.1, 0.3, 0.6, 1.5, 3, 10, 30]))
    return in_inches(keys) if rng.random() < 0.3 else keys


def in_inches(keys):
    design = rescaled(gearcad.load(keys), 1 / 25.4).to_dict()

    def given(typed, scaled):
        return {
            k: given(v, scaled[k]) if isinstance(v, dict) else scaled[k] for k, v in typed.items()
        }

    return given(keys, design) | {"units": "in"}


def _pitch(keys):
    return keys["module"] * keys["pinion"]["teeth"]


_INVOLUTE_KEYS = [
    lambda k: {"dedendum": 1.3, "addendum": 1.1},
    lambda k: {"pinion": k["pinion"] | {"cutter_teeth": 20}, "root": "generated"},
    lambda k: {"pinion": k["pinion"] | {"cutter_rounding": 0.3}, "root": "generated"},
    lambda k: {"pinion": {"teeth": k["pinion"]["teeth"], "tip_diameter": 1.07 * _pitch(k)}},
]
_OPTIONAL_KEYS = {
    "gerotor": [
        lambda k: {"outer_diameter": 4 * k["outer_teeth"] * k["eccentricity"]},
        lambda k: {"outer_root_fillet": k["eccentricity"], "outer_form": "arcs"},
        lambda k: {"outer_root_radius": 9 * k["eccentricity"], "outer_form": "arcs"},
    ],
    "cycloidal": [
        lambda k: {"output": {"pins": 6, "pin_radius": k["pin_circle_radius"] / 9}},
        lambda k: {"output": {"pin_circle_radius": k["pin_circle_radius"] / 2}},
        lambda k: {"ring_root_radius": k["pin_circle_radius"]},
    ],
    "external": [
        *_INVOLUTE_KEYS,
        lambda k: {"center_distance": (_pitch(k) + k["module"] * k["wheel"]["teeth"]) / 2},
    ],
    "internal": _INVOLUTE_KEYS,
    "reducer": [lambda k: {"center_distance": k["module"]}],
}
