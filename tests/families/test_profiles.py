"""Hypotrochoids and joined cycloids, against the curves as a rolling circle draws them."""

import math
import re
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, reject, settings
from hypothesis import strategies as st

import gearcad
from gearcad.designs.ports import Grooves, Ports
from gearcad.families.gerotor import chambers_in
from gearcad.families.hypotrochoid import Hypotrochoid
from gearcad.families.ports import Kidneys
from gearcad.families.pumps.chambers import chambers_of
from gearcad.geometry.curves import Arc
from gearcad.geometry.outline import Outline
from tests.designs_for_tests import sample
from tests.reference import Frames, as_complex, distance_to_loop
from tests.soundness import named_changes

TURN = np.linspace(0, math.tau, 20_000, endpoint=False)


def gerotor(profile, z, **keys):
    keys = {"outer_teeth": z, "eccentricity": 2, "clearance": 0.03} | keys
    return gearcad.Gerotor(profile=profile, **keys)


def drawn_by_rolling(lobes, e, share):
    """With an epicycloid's arch starting on +x."""
    pitch, turn, arches = lobes * e, TURN[::10], []
    for rolling, start in ((share * e, 0), ((share - 1) * e, math.tau * share / lobes)):
        bearing = turn * abs(rolling) / pitch
        center = (pitch + rolling) * np.exp(1j * bearing)
        arch = center - rolling * np.exp(1j * bearing * (pitch + rolling) / rolling)
        arches.append(arch * np.exp(1j * start))
    return np.outer(
        np.exp(1j * math.tau * np.arange(lobes) / lobes), np.concatenate(arches)
    ).ravel()


def test_the_outer_rotor_is_the_hypotrochoids_equidistant():
    outer = sample("hypotrochoid-pump").assemble().parts["outer"].outline
    path = (17.25 * np.exp(1j * TURN) + 2.5 * np.exp(-6j * TURN)) * np.exp(1j * math.pi / 7)
    assert distance_to_loop(as_complex(outer.points(0.01)), path) == pytest.approx(4, abs=1e-5)
    length = np.abs(np.diff(path, append=path[0])).sum()
    area = math.pi * (17.25**2 - 6 * 2.5**2 + 4**2) + 4 * length
    assert outer.area == pytest.approx(area, rel=1e-6)


def test_the_outer_rotor_grazes_every_point_of_the_inner_one():
    inner, outer = sample("hypotrochoid-pump", clearance=0).assemble().pairs[0].rotors
    flank = np.concatenate([x.at(np.linspace(0, 1, 6))[0] for x in inner.part.outline.curves])
    angles = np.linspace(0, math.tau, 700)[:, None]
    passing = outer.from_world(inner.to_world(flank, angles), angles)
    gaps = distance_to_loop(passing.ravel(), outer.part.outline.vertices(1e-4))
    assert gaps.reshape(passing.shape).min(axis=0).max() < 3e-4


@pytest.mark.parametrize(("z", "lam"), [(3, 1.1), (3, 1.7), (7, 1.3), (7, 3), (20, 1.05)])
def test_the_undercut_limit_is_the_tightest_concave_curvature(z, lam):
    n = z - 1
    slow, fast = lam * n * np.exp(1j * TURN), np.exp(-1j * n * TURN)
    speed, push = 1j * (slow - n * fast), -slow - n * n * fast
    curvature = (speed.conj() * push).imag / np.abs(speed) ** 3
    assert Hypotrochoid(z, 1, lam * n, 1).largest_offset == pytest.approx(
        -1 / curvature.min(), 1e-4
    )


@pytest.mark.parametrize(("z", "share"), [(9, 0.5), (4, 0.25), (6, 0.8)])
def test_the_cycloids_are_those_that_the_circles_draw(z, share):
    parts = gerotor("cycloid", z, epicycloid_share=share, clearance=0.1).assemble().parts
    outer = drawn_by_rolling(z, 2, share) * np.exp(1j * math.pi * (1 - share) / z)
    assert distance_to_loop(as_complex(parts["outer"].outline.points(0.01)), outer).max() < 2e-5
    inner = drawn_by_rolling(z - 1, 2, share) * np.exp(-1j * math.pi * share / (z - 1))
    own = parts["inner"].outline
    assert distance_to_loop(as_complex(own.points(0.01)), inner) == pytest.approx(0.1, abs=2e-5)
    assert own.polygon(1e-6).is_valid
    a, b = 2 * share, 2 * (1 - share)
    area = math.pi * (4 * z * z + 3 * z * (a * a - b * b) + (a**3 + b**3))
    assert parts["outer"].outline.area == pytest.approx(area, rel=1e-6)


@settings(max_examples=12)
@given(st.integers(2, 20), st.floats(0.1, 0.9), st.floats(1.02, 2.5), st.booleans())
def test_the_gap_is_the_clearance(z, share, lam, cycloid):
    hypo = {"trochoid_coefficient": lam, "tooth_radius": 8 * share}
    keys = {"epicycloid_share": share} if cycloid else hypo
    try:
        result = gearcad.check(gerotor("cycloid" if cycloid else "hypotrochoid", z, **keys))
    except gearcad.DesignError as error:
        assert re.search("undercuts|no core", str(error))  # noqa: PT017
        reject()
    assert result.min_gap == pytest.approx(0.03, abs=1e-5)
    assert Frames(result.pair, 2e-4).least_gap(3) == pytest.approx(0.03, abs=4e-4)


def test_a_hypotrochoids_lobes_are_not_taken_for_fillets():
    design = gerotor("hypotrochoid", 4, trochoid_coefficient=1.5, tooth_radius=5.2, clearance=0.1)
    assert gearcad.check(design).findings == ()


@pytest.mark.parametrize(
    ("name", "usual"), [("hypotrochoid-pump", "trochoid_coefficient"), ("cycloid-pump", "width")]
)
def test_each_diameter_gives_the_same_rotors(name, usual):
    share = {"epicycloid_share": 0.6} if name == "cycloid-pump" else {}
    design = sample(name, clearance=0, ports=None)
    inner, outer = (x.outline for x in design.changed(share).assemble().parts.values())
    sizes = {
        "inner_tip_diameter": 2 * inner.max_radius,
        "inner_root_diameter": 2 * inner.min_radius,
        "outer_tip_diameter": 2 * outer.min_radius,
    }
    both = dict(list(sizes.items())[:2]) | {"eccentricity": None}
    for given_sizes in (*({key: size} for key, size in sizes.items()), both):
        parts = design.changed({usual: None} | given_sizes).assemble().parts
        assert parts["inner"].outline.area == pytest.approx(inner.area, rel=1e-5)


@pytest.mark.parametrize("name", ["hypotrochoid-pump", "cycloid-pump"])
def test_ports_from_the_outlines_hand_each_chamber_over_at_its_extremes(name):
    design = sample(name)
    gears = design.assemble()
    chambers, pair = chambers_in(design, gears.pairs[0]), gears.pairs[0]
    spaces = [chambers.polygon(0.3 + math.tau * k / chambers.count) for k in range(chambers.count)]
    free = pair.second.outline.area - pair.first.outline.area
    assert sum(space.area for space in spaces) == pytest.approx(free, rel=1e-4)
    inlet, outlet = (hole.polygon(1e-4) for hole in gears.parts["port-plate"].holes)
    for beta, ports in ((1, "i"), (179, "i"), (181, "o"), (359, "o")):
        chamber = chambers.polygon(math.radians(beta))
        assert "i" * inlet.intersects(chamber) + "o" * outlet.intersects(chamber) == ports
    assert gears.findings == ()


def test_chambers_ride_with_an_inner_rotor_whose_teeth_alone_seal():
    design = sample("hypotrochoid-pump", ports=None)
    pair = design.assemble().pairs[0]
    edge = 17.25 + 3.95 * np.exp(1j * math.radians(115))
    tooth = Arc.joining(edge.conjugate(), edge, 17.25, ccw=True)
    root = Arc(0j, abs(edge), np.angle(edge), math.tau / 6 - 2 * np.angle(edge))
    pins = replace(pair, first=replace(pair.first, outline=Outline((tooth, root), 6)))
    chambers = chambers_of(pins)
    assert (chambers.count, chambers.rate, chambers.seals) == (6, 1, True)
    kidneys = Kidneys.of(design, Ports(grooves=Grooves(overlap=2)), chambers)
    assert kidneys.timing == pytest.approx([0, 180, 180, 360], abs=0.1)
    grooved = kidneys.with_grooves[0].polygon()
    assert grooved.is_valid
    opened = [
        grooved.intersects(chambers.polygon(math.radians(x))) for x in (-2.2, -1.8, 181.8, 182.2)
    ]
    assert opened == [False, True, True, False]


@pytest.mark.parametrize(
    ("name", "key", "value"),
    [
        ("hypotrochoid-pump", "tooth_radius", 12),
        ("hypotrochoid-pump", "tooth_radius", 0.04),
        ("hypotrochoid-pump", "trochoid_coefficient", 1),
        ("cycloid-pump", "clearance", 1),
        ("cycloid-pump", "inner_tip_diameter", 50),
        ("moineau-pump", "tooth_radius", 2),
        ("moineau-pump", "lead", 1),
        ("moineau-pump", "lead", -1),
    ],
)
def test_an_impossible_design_is_refused_with_a_limit_that_works(name, key, value):
    design = sample(name, ports=None, bore=None)
    with pytest.raises(gearcad.DesignError, match=f"^{key} = {value} ") as refusal:
        design.changed({key: value}).assemble()
    changes = named_changes(str(refusal.value))
    assert changes
    assert all(design.changed(change).assemble().parts for change in changes)


@pytest.mark.parametrize(
    ("name", "changes", "removed"),
    [
        ("ported-pump", {"profile": "cycloid"}, ["trochoid_coefficient", "tooth_radius"]),
        ("ported-pump", {"epicycloid_share": 0.4}, ["epicycloid_share"]),
        ("hypotrochoid-pump", {"outer_root_fillet": 1}, ["outer_root_fillet"]),
    ],
)
def test_keys_of_another_profile_are_refused_together(name, changes, removed):
    with pytest.raises(gearcad.DesignError, match="no meaning") as refusal:
        sample(name, **changes).assemble()
    assert re.findall(r"--set (\w+)=", str(refusal.value)) == removed
    assert sample(name, **changes | dict.fromkeys(removed)).assemble().parts
