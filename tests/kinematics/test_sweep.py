import math
from dataclasses import replace

import numpy as np
import pytest
import shapely
from hypothesis import given
from hypothesis import strategies as st

import gearcad
from gearcad import Outline, Pair, Part
from gearcad.geometry.curves import Arc
from gearcad.kinematics.distance import DistanceField
from gearcad.kinematics.sweep import clearance_to, least_gap
from tests.designs_for_tests import KINDS, codes, external, internal, paper_set, random_keys, sample
from tests.reference import Frames, xy


@pytest.mark.parametrize(
    ("error", "verdict", "gap"),
    [
        (0, "clear", 0.07),
        (0.069, "clear", 0.001),
        (-0.069, "clear", 0.001),
        (0.07, "touching", 0),
        (0.071, "interference", -0.001),
        (-0.071, "interference", -0.001),
    ],
)
def test_moving_the_axes_uses_up_the_clearance(error, verdict, gap):
    result = gearcad.check(sample("oil-pump", assembly__center_distance_error=error))
    assert (result.verdict, result.ok) == (verdict, verdict != "interference")
    assert result.min_gap == pytest.approx(gap, abs=result.accuracy)
    assert result.accuracy <= 1e-4


@pytest.mark.parametrize("name", "ABCD")
def test_ideal_profiles_touch(name):
    result = gearcad.check(paper_set(name))
    assert (result.verdict, result.findings) == ("touching", ())
    assert result.backlash.max < 1e-4


@pytest.mark.parametrize(("name", "least", "most"), [("A", 0.4655, 0.4849), ("B", 0.4567, 0.4963)])
def test_backlash_of_the_papers_sets(name, least, most):
    backlash = gearcad.check(paper_set(name, clearance=0.07)).backlash
    assert (backlash.min, backlash.max) == pytest.approx((least, most), abs=1e-4)


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("seed", range(6))
def test_a_frame_sweep_confirms_the_gap(kind, seed):
    for attempt in range(seed * 20, seed * 20 + 20):
        try:
            results = gearcad.check(gearcad.load(random_keys(attempt, kind))).pairs
            break
        except gearcad.DesignError:
            continue
    for result in {results[0].pair.name: results[0], results[-1].pair.name: results[-1]}.values():
        frames = Frames(result.pair)
        worst = frames.gap(math.radians(result.at_angle))
        assert worst == pytest.approx(result.min_gap, abs=2e-4 + 0.01 * max(-worst, 0))
        assert frames.least_gap(12) >= result.min_gap - 2e-4


@pytest.mark.parametrize(
    "design",
    [
        sample("oil-pump", assembly__center_distance_error=0.03),
        external(9, 14, normal_backlash=0.2),
        sample("coupling"),
    ],
    ids=lambda design: design.kind,
)
def test_the_curves_agree_with_frames(design):
    result = gearcad.check(design)
    frames, angles = Frames(result.pair, 2e-5), [0.7, 5.3, 17.9]
    gaps, plays = result.gap_curve(angles)[1], result.backlash_curve(angles)[1]
    assert gaps == pytest.approx([frames.gap(math.radians(a)) for a in angles], abs=5e-5)
    assert plays == pytest.approx([frames.backlash(math.radians(a)) for a in angles], abs=1e-3)
    assert result.gap_curve()[1].min() == pytest.approx(result.min_gap, abs=result.accuracy)
    curve = result.backlash_curve()[1]
    assert result.backlash.min - 1e-4 <= curve.min() <= curve.max() <= result.backlash.max + 1e-4


def needle(name, length):
    return Part(name, Outline.through([length, -1 + 1j, -1 - 1j]), 1, 1)


def test_a_graze_that_360_frames_miss_is_found():
    """Two pointers whose tips overlap by 2 µm, half a degree after a frame."""
    half = math.radians(0.5)
    pair = Pair(needle("a", 50), needle("b", 50), 99.998, (-half, math.pi + half))
    frames = Frames(pair)
    assert min(frames.gap(math.radians(frame)) for frame in range(360)) > 1e-3
    result = gearcad.check(pair)
    assert result.verdict == "interference"
    assert result.at_angle == pytest.approx(0.5, abs=0.01)
    assert frames.overlaps(math.radians(result.at_angle))


def test_a_point_just_past_a_sharp_tip_is_outside():
    points = 50 + np.array([2e-5 + 4e-5j, 2e-5 - 4e-5j])
    assert clearance_to(needle("a", 50), points) == pytest.approx(np.abs(points - 50), abs=1e-9)


def test_an_overlap_has_its_depth_place_and_area():
    """Two discs that overlap in a lens."""
    discs = [Part(name, Outline.circle(10), 1, 1) for name in "ab"]
    result = gearcad.check(Pair(*discs, 19.9))
    lens = 200 * math.acos(0.995) - 9.95 * math.sqrt(400 - 19.9**2)
    assert result.overlap.depth == pytest.approx(0.1, abs=1e-5)
    assert result.overlap.area == pytest.approx(lens, rel=0.02)
    assert result.at_point == pytest.approx((9.95, 0), abs=1e-3)
    assert result.backlash.min is None


def test_a_part_inside_anothers_material_interferes():
    small, large = Part("a", Outline.circle(1), 1, 1), Part("b", Outline.circle(30), 1, 1)
    assert gearcad.check(Pair(small, large, 5)).verdict == "interference"


def test_gears_too_far_apart_are_out_of_mesh():
    result = gearcad.check(external(20, 30, assembly__center_distance_error=5))
    assert result.min_gap == pytest.approx(Frames(result.pair).least_gap(100), abs=1e-3)
    assert result.backlash.max is None
    assert "out_of_mesh" in codes(result, "error")


def test_one_thick_tooth_is_found_in_whatever_pairing_it_meets():
    pair = gearcad.check(external(13, 17, normal_backlash=0.1)).pair
    bump = pair.second.outline.all_curves()
    outline = Outline((*bump, Arc(15.9 * np.exp(2.3j), 1.2)))
    thick = replace(pair, second=replace(pair.second, outline=outline))
    assert gearcad.check(thick).verdict == "interference"
    plain = replace(pair, second=replace(pair.second, outline=Outline(tuple(bump))))
    assert gearcad.check(plain).min_gap == pytest.approx(0.05, abs=1e-5)


@given(st.integers(0, 10_000))
def test_signed_distance_agrees_with_shapely(seed):
    outline = external(7 + seed % 30, 30).assemble().parts["pinion"].outline
    rng = np.random.default_rng(seed)
    points = outline.max_radius * rng.uniform(0.3, 1.4, 50) * np.exp(7j * rng.random(50))
    polygon = outline.polygon(1e-4)
    expected = polygon.exterior.distance(shapely.points(xy(points)))
    expected *= np.where(shapely.contains_xy(polygon, xy(points)), -1, 1)
    assert DistanceField.of(outline).distance(points) == pytest.approx(expected, abs=1.1e-4)


def test_a_pair_refuses_a_ring_as_its_first_part():
    pair = sample("oil-pump").assemble().pairs[0]
    with pytest.raises(gearcad.GearcadError, match="must be external"):
        Pair(pair.second, pair.first, 1)


def jagged_pair(seed):
    """Two irregular polygons with a few thin spikes, at any small ratio, just about touching."""
    rng, inside = np.random.default_rng(seed), seed % 2 == 1

    def part(name, radius, internal):
        bearings = np.sort(rng.uniform(0, math.tau, 40))
        radii = radius * rng.uniform(0.93, 1.07, 40)
        radii[rng.integers(40, size=3)] += -1.5 if internal else 1.5
        outline = Outline.through((radii * np.exp(1j * bearings)).tolist())
        return Part(name, outline, int(rng.integers(1, 4)), 1, internal)

    first, second = part("a", 10, False), part("b", 25 if inside else 14, inside)
    far = first.outline.max_radius + (
        -second.outline.min_radius if inside else second.outline.max_radius
    )
    return Pair(first, second, abs(far) + rng.uniform(-0.3, 0.6) * (1 if inside else -1))


@given(st.integers(0, 10_000))
def test_no_frame_of_irregular_shapes_is_closer_than_the_sweep(seed):
    pair = jagged_pair(seed)
    closest, frames = least_gap(pair), Frames(pair)
    angles = np.linspace(0, pair.cycle, 400)
    if closest.gap > 0:
        assert frames.gap(closest.angle) == pytest.approx(closest.gap, abs=1e-5)
        assert min(map(frames.gap, angles)) >= closest.gap - 1e-5
    else:
        assert frames.overlaps(closest.angle)


def test_an_overlap_with_a_known_cause_gets_no_general_advice():
    designs = sample("oil-pump", assembly__center_distance_error=0.2), internal(20, 50, 1)
    messages = (gearcad.check(design).findings[0].message for design in designs)
    assert ["Thin the teeth" in message for message in messages] == [True, False]
