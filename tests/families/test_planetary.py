"""Planetary sets, against Willis' equation, closed forms and their turned polygons."""

import math
import random
import re
from functools import cache
from itertools import combinations

import numpy as np
import pytest
import shapely
from shapely import affinity

import gearcad
from gearcad.families.planetary.train import Train
from tests.designs_for_tests import codes, dotted, in_inches
from tests.random_planetary import random_planetary

HERRINGBONE = {"helix_angle": 25, "herringbone": True}
SHORT_TIPS = {"ring__addendum": 0.7}
"""So that the flanks are nearest, and not a tip and a fillet, for which there is no closed form."""
MEMBERS = "ring", "carrier", "sun"


def planetary(sun=12, planet=18, ring=None, **changes):
    keys = {"kind": "planetary", "module": 1, "normal_backlash": 0.1, "sun": sun, "planet": planet}
    return gearcad.load(keys | ({"ring": ring} if ring else {}), dotted(changes))


@cache
def checked(*teeth, **changes):
    return gearcad.check(planetary(*teeth, **changes))


def by_name(gears):
    return {placed.name: placed for placed in gears.placements}


def sections(gears, z, tolerance=1e-3):
    """A function of the drive angle, which gives each part's section at a height."""
    own = {p.name: p.part.polygon(tolerance, z - p.z) for p in gears.placements}

    def at(angle):
        shapes = {}
        for p in (p for p in gears.placements if not own[p.name].is_empty):
            turned = affinity.rotate(own[p.name], p.turn(angle), (0, 0), use_radians=True)
            shapes[p.name] = affinity.translate(turned, p.axis(angle).real, p.axis(angle).imag)
        return shapes

    return at


def test_the_printers_set_is_clear_and_five_to_one():
    result = checked(12, 18, 48, planets=3, fixed="ring", **HERRINGBONE)
    assert (result.verdict, result.ok, result.figures["ratio"]) == ("clear", True, 5)
    assert list(result.gear_set.parts) == ["sun", "planet", "ring", "carrier"]
    assert len(result.pairs) == 6
    assert "tip_contact" not in codes(result)
    assert any("cannot be slid together" in note for note in result.gear_set.notes)
    assert result.center_distance == pytest.approx(15 / math.cos(math.radians(25)), abs=1e-9)


@pytest.mark.parametrize(
    ("fixed", "driver", "driven", "ratio"),
    [
        ("ring", "sun", "carrier", 5),
        ("carrier", "sun", "ring", -4),
        ("sun", "ring", "carrier", 1.25),
    ],
)
def test_the_motion_obeys_willis(fixed, driver, driven, ratio):
    gears = planetary(fixed=fixed).assemble()
    placed = by_name(gears)
    rate = {name: p.turn(1) - p.turn(0) for name, p in placed.items()}
    sun, planet, ring = (rate[name] - rate["carrier"] for name in ("sun", "planet-3", "ring"))
    assert (sun / ring, sun / planet) == pytest.approx((-48 / 12, -18 / 12))
    assert (rate[fixed], rate[driver], 1 / rate[driven]) == pytest.approx((0, 1, ratio))
    assert np.angle(placed["planet"].axis(1)) == pytest.approx(rate["carrier"])
    shown = [gears.figures[key] for key in ("ratio", "input", "output", "output_direction")]
    assert shown == [abs(ratio), driver, driven, "same" if ratio > 0 else "opposite"]


@pytest.mark.parametrize(
    ("teeth", "planets", "in_phase", "fixed"),
    [
        *(((12, 18, 48), 3, True, fixed) for fixed in MEMBERS),
        *(((19, 13, 45), 4, False, fixed) for fixed in MEMBERS),
        ((13, 16, 47), 3, False, "ring"),
    ],
)
def test_no_two_parts_overlap_through_a_cycle(teeth, planets, in_phase, fixed):
    gears = planetary(*teeth, planets=planets, fixed=fixed, sun__bore=4).assemble()
    assert gears.figures["planets_in_phase"] == in_phase
    at, least = sections(gears, 5, 4e-3), {}
    # Steps that are no multiple of a tooth's passing, through a whole turn of the output.
    for angle in np.arange(5) * 0.2137 * math.tau * gears.figures["ratio"]:
        for (a, one), (b, other) in combinations(at(angle).items(), 2):
            kinds = a.partition("-")[0], b.partition("-")[0]
            least.setdefault(kinds, []).append(
                shapely.STRtree([one]).query(other, "intersects").size
            )
            if kinds in (("sun", "planet"), ("planet", "ring"), ("planet", "carrier")):
                gap = 0.1 if "carrier" in kinds else 0.05
                near = one.boundary & other.buffer(1).envelope
                assert near.distance(other) == pytest.approx(gap, abs=9e-3), (a, b)
    assert not any(map(any, least.values()))


@pytest.mark.parametrize("split", [False, True])
def test_a_herringbone_meshes_at_every_height(split):
    holes = {"count": 5, "diameter": 3, "circle_diameter": 62}
    gears = planetary(13, 17, ring__split=split, ring__holes=holes, **HERRINGBONE).assemble()
    ring_holes = []
    for z in (1.3, 4.9, 5.1, 8.2):
        shapes = sections(gears, z, 4e-3)(0.7)
        assert not any(a.intersects(b) for a, b in combinations(shapes.values(), 2))
        ring = shapes["ring-2" if split and z > 5 else "ring"]
        assert shapes["planet-2"].distance(ring) < 0.065
        ring_holes.append(
            shapely.MultiPolygon([x for x in map(shapely.Polygon, ring.interiors) if x.area < 10])
        )
    assert max(ring_holes[0].hausdorff_distance(other) for other in ring_holes) < 0.01


def test_the_carrier_clears_the_gears_and_the_suns_shaft():
    hub = {"diameter": 9, "length": 6}
    gears = planetary(sun__bore=5, sun__hub=hub, carrier__spacing=0.8, carrier__hub=hub).assemble()
    carrier = by_name(gears)["carrier"]
    assert carrier.z + carrier.part.top == pytest.approx(10)
    assert sections(gears, -0.79)(0)["carrier"].area == pytest.approx(3 * math.pi * 9, rel=1e-3)
    assert sections(gears, -0.81)(0)["carrier"].distance(shapely.Point(0, 0)) > 2.5 + 0.5
    assert sections(gears, -8)(0)["carrier"].bounds[2] == pytest.approx(4.5, abs=1e-3)
    assert "hub_rubs" not in codes(gears)
    assert "hub_rubs" in codes(planetary(sun__hub=hub | {"diameter": 10.1}).assemble())
    narrow = planetary(sun__bore=5, carrier__bore=4).assemble()
    assert any("must end above the carrier" in note for note in narrow.notes)


def tight_distance(teeth, shifts):
    """The textbook's: inv αw = inv α + 2 tan α Σx / Σz, with differences for a ring."""
    alpha = math.radians(20)
    wanted, working = math.tan(alpha) - alpha + 2 * math.tan(alpha) * shifts / teeth, 0.5
    for _ in range(30):
        working -= (math.tan(working) - working - wanted) / math.tan(working) ** 2
    return teeth / 2 * math.cos(alpha) / math.cos(working)


@pytest.mark.parametrize(
    ("teeth", "given"),
    [
        ((12, 17, 48), {}),
        ((21, 19, 57), {}),
        ((13, 17, 50), {}),
        ((12, 18, 48), {"shift": "auto"}),
        ((12, 18, 48), {"center_distance": 15.5}),
        ((12, 18, 48), {"sun__shift": 0.3}),
        ((12, 18, 48), {"sun__shift": 0.3, "planet__shift": 0.2}),
        ((12, 17, 48), {"sun__shift": 0.4, "ring__shift": 0.3}),
        ((12, 18, 48), {"planet__shift": 0.1, "ring__shift": 0.5}),
        ((12, 17, 48), {"ring__shift": 0.2, "center_distance": 15.2}),
    ],
)
def test_both_meshes_share_one_center_distance(teeth, given):
    gears = planetary(*teeth, **given).assemble()
    figures, (sun, planet, ring) = gears.figures, teeth
    x = [figures[f"{gear}_shift"] for gear in ("sun", "planet", "ring")]
    both = tight_distance(sun + planet, x[0] + x[1]), tight_distance(ring - planet, x[2] - x[1])
    assert both == pytest.approx([gears.pairs[0].center_distance] * 2, abs=1e-9)
    for key, value in given.items():
        assert key == "shift" or figures[key.replace("__", "_")] == pytest.approx(value, abs=1e-9)
    assert not codes(gears, "error")
    assert not any(gears.causes.values())
    assert "shift" not in given or "undercut" not in codes(gears)


def test_a_published_set_with_a_ring_of_one_tooth_more():
    """From the test run at lecad.uni-lj.si/~leon/FS/PlanetryTransmissions/node8.html."""
    shifts = {"sun__shift": 0.438, "planet__shift": 0.0426}
    figures = planetary(21, 43, 108, module=1.75, **shifts).assemble().figures
    assert figures["ratio"] == pytest.approx(6.14286, abs=5e-6)
    assert figures["center_distance"] == pytest.approx(56.8, abs=5e-3)
    assert figures["ring_shift"] == pytest.approx(0, abs=1e-3)


@pytest.mark.parametrize("thinned", [{}, {"planet__tangential_shift": 0.1}])
def test_both_meshes_of_a_shifted_set_have_half_the_backlash_as_their_gap(thinned):
    pairs = checked(12, 17, 48, **SHORT_TIPS, **thinned).pairs
    assert [p.min_gap for p in pairs] == pytest.approx([0.05] * 6, abs=1e-5)


@pytest.mark.parametrize(
    ("teeth", "changes", "code"),
    [
        ((12, 19), {}, "planet_spacing"),
        ((20, 15, 52), {"planets": 5}, "planet_spacing"),
        ((12, 18), {"planets": 5}, "planets_touch"),
    ],
)
def test_planets_that_do_not_fit_fail_and_what_is_offered_works(teeth, changes, code):
    result = checked(*teeth, **changes)
    assert (result.verdict, result.ok) == ("interference", False)
    shapes = sections(result.gear_set, 5, 4e-3)
    frames = (combinations(shapes(angle).values(), 2) for angle in np.linspace(0, 0.6, 7))
    assert any(a.intersects(b) for frame in frames for a, b in frame)
    (message,) = (finding.message for finding in result.findings if finding.code == code)
    offers = [(map(int, x), changes) for x in re.findall(r"(\d+)/(\d+)/(\d+)", message)]
    offers += [(teeth, {"planets": int(re.search(r"planets = (\d+)", message)[1])})]
    assert len(offers) > 1
    for other, keys in offers[0], offers[-1]:
        mended = gearcad.check(planetary(*other, **keys))
        assert (mended.verdict, mended.ok) == ("clear", True)


@pytest.mark.parametrize("planets", [7, 9])
def test_counts_are_found_for_many_planets_too(planets):
    nearest = next(Train(12, 18, 48, planets, "ring").neighbors())
    gears = planetary(nearest.sun, nearest.planet, nearest.ring, planets=planets).assemble()
    assert "planet_spacing" not in codes(gears)
    assert gears.figures["planet_gap"] > -0.3


def test_planets_that_cannot_mesh_are_told_first_and_their_overlaps_once():
    result = checked(12, 18, planets=7)
    errors = [finding.code for finding in result.findings if finding.severity == "error"]
    assert errors == ["planet_spacing", "planets_touch", "interference", "interference"]
    assert sum(pair.verdict == "interference" for pair in result.pairs) == 7


def test_planets_that_their_play_lets_touch_get_a_warning():
    close = planetary(12, 12, planets=4, carrier__pin_diameter=3, carrier__pin_clearance=3)
    gears = close.assemble()
    assert gears.figures["planet_gap"] == pytest.approx(24 * math.sin(math.pi / 4) - 14)
    assert "planets_close" in codes(gears, "warning")


@pytest.mark.parametrize(("fixed", "teeth"), [("ring", 60), ("carrier", 48), ("sun", 60)])
def test_the_outputs_backlash_is_that_of_both_meshes(fixed, teeth):
    """Each mesh lets its teeth pass 0.1 mm along the line of action, a base pitch a tooth."""
    expected = 360 * 2 * 0.1 / (math.pi * math.cos(math.radians(20))) / teeth
    backlash = checked(fixed=fixed, shift="auto").output_backlash
    assert (backlash.min, backlash.max) == pytest.approx((expected, expected), rel=1e-4)


def test_like_meshes_are_swept_once_and_their_faults_told_once(monkeypatch):
    swept, sweep = [], gearcad.checking.check_pair
    monkeypatch.setattr(gearcad.checking, "check_pair", lambda x: swept.append(x) or sweep(x))
    result = gearcad.check(planetary(24, 12, planets=6, assembly__center_distance_error=0.2))
    assert (len(swept), len(result.pairs)) == (2, 12)
    assert [f.message[:15] for f in result.findings if f.code == "interference"] == [
        "planet and ring"
    ]


def test_the_pins_move_with_the_carriers_material():
    """Only the carrier grows, so the planets press into the ring by its growth times sin α."""
    still = {"expansion_per_k": 0}
    materials = {"parts": still, "carrier": {"expansion_per_k": 50e-6}}
    design = planetary(materials=materials, duty__temperature_c=120, **SHORT_TIPS)
    warm = gearcad.check(design).at_temperature
    assert warm.pair == "planet/ring"
    assert warm.min_gap == pytest.approx(0.05 - 15 * 50e-4 * math.sin(math.radians(20)), abs=1e-3)


def test_tolerances_close_the_worse_mesh():
    errors = {"profile": 0.01, "center_distance": 0.02}
    study = gearcad.tolerance(planetary(tolerances=errors, **SHORT_TIPS), samples=20)
    assert study.worst_min_gap == pytest.approx(0.03 - 0.02 * math.sin(math.radians(20)), abs=2e-4)
    assert study.worst_min_gap <= study.gaps.min() < study.gaps.max() < 0.07


def test_the_rings_defaults_follow_changes_and_are_not_saved():
    design = planetary(ring__outer_diameter=70).changed({"sun.teeth": 15})
    assert (design.ring.teeth, design.to_dict()["ring"]) == (51, {"outer_diameter": 70})
    typed = planetary(ring__tip_diameter=46.8).assemble()
    assert typed.parts["ring"].outline.min_radius == pytest.approx(23.4)


def test_a_design_in_inches_makes_the_same_parts():
    keys = planetary(12, 17, 48, carrier__pin_diameter=5, sun__bore=4).to_dict()
    metric, inch = (gearcad.load(x).assemble().parts.values() for x in (keys, in_inches(keys)))
    for a, b in zip(metric, inch, strict=True):
        assert a.polygon(z=2).area == pytest.approx(b.polygon(z=2).area, rel=1e-5)


@pytest.mark.parametrize(
    ("changes", "told"),
    [
        ({"ring": 90}, "ring.teeth = 90 is too far from 48.*builds with ring.teeth = 48"),
        ({"ring": 10}, "no room for the sun.*builds with ring.teeth = 48"),
        ({"center_distance": 10}, "center_distance = 10 is too small.*at least 14"),
        ({"sun__shift": 0, "planet__shift": 0, "ring__shift": 0.3}, "with ring.shift = 0"),
        ({"planet__bore": 6, "carrier__pin_diameter": 6}, "no running gap.*at most 5.999"),
        ({"carrier__pin_diameter": 16}, "through their root.*at most 15.28"),
        ({"planet__bore": {"shape": "hexagon", "across_flats": 5}}, "must be round"),
        ({"sun__hub": {"diameter": 25, "length": 5}}, "carrier's pins.*at most 23.8"),
        ({"ring__split": True}, "is for herringbone"),
    ],
)
def test_refusals_name_what_would_do(changes, told):
    with pytest.raises(gearcad.DesignError, match=told):
        planetary(**changes).assemble()


@pytest.mark.parametrize("seed", range(4))
def test_a_random_set_that_has_no_error_has_no_overlap(seed):
    rng = random.Random(seed)
    gears = gearcad.load({"kind": "planetary"} | random_planetary(rng, 1)).assemble()
    shapes = sections(gears, rng.uniform(0, 10), 2e-3)(rng.uniform(0, 50))
    shrunk = [shape.buffer(-3e-3, 1) for shape in shapes.values()]
    overlap = any(a.intersects(b) for a, b in combinations(shrunk, 2))
    assert overlap == ("planet_spacing" in codes(gears) or "planets_touch" in codes(gears))


def test_verify_finds_every_mesh_in_the_written_assembly(tmp_path):
    done = gearcad.export(planetary(13, 17, sun__bore=4), tmp_path, "step")
    read = gearcad.verify(tmp_path / "assembly.step")
    assert (read.verdict, read.ok) == ("clear", True)
    assert "unchecked" not in codes(read)

    def meshes(result):
        rows = [
            (p.pair.first.teeth, p.pair.second.teeth, p.center_distance, p.min_gap)
            for p in result.pairs
        ]
        return np.array(sorted(rows))

    assert meshes(read) == pytest.approx(meshes(done.result), abs=1e-5)
    assert len({p.shapes for p in read.pairs}) == 6


def test_the_help_on_the_helix_names_the_hands_that_are_made():
    keys = gearcad.schema()["definitions"]["Planetary"]["properties"]
    said = "makes the sun right-handed, and the planets and the ring left-handed"
    assert said in keys["helix_angle"]["description"]
    parts = gearcad.Planetary(module=1, sun=18, planet=18, helix_angle=20).assemble().parts
    assert [parts[name].twist > 0 for name in ("sun", "planet", "ring")] == [True, False, False]
