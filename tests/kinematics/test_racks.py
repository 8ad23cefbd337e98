import math
from dataclasses import replace

import numpy as np
import pytest
import shapely

import gearcad
from gearcad.kinematics.results import check_pair
from gearcad.kinematics.sweep import least_gap, tightest_mounting
from tests.racks import drawn_rack, on_rack
from tests.reference import Frames
from tests.uneven import uneven

COS, SIN = math.cos(math.radians(20)), math.sin(math.radians(20))


@pytest.mark.parametrize(("ends", "nearer"), [("space", 0), ("half", 0.05), ("plain", -0.05)])
def test_gap_and_backlash_have_their_closed_forms(ends, nearer):
    result = check_pair(on_rack(drawn_rack(5, 0.1, ends=ends), nearer=nearer))
    gap = 0.05 * COS - nearer * SIN
    assert result.min_gap == pytest.approx(gap, abs=1e-5)
    play = math.degrees(2 * gap / (10 * COS))
    assert (result.backlash.min, result.backlash.max) == pytest.approx((play, play), abs=2e-4)
    assert (result.transmission_error, result.tip_contact) == (0, None)
    assert result.gap_curve()[1] == pytest.approx(gap, abs=1e-5)


def test_the_stroke_is_from_the_first_tooth_to_the_last_unless_an_end_is_plain():
    for ends in ("space", "half"):
        assert on_rack(drawn_rack(9, ends=ends)).ends == pytest.approx((0, 8 * math.pi))
    low, high = on_rack(drawn_rack(9, ends="plain")).ends
    assert 0 < low < 1.5 * math.pi
    assert low + high == pytest.approx(8 * math.pi, abs=0.2)
    with pytest.raises(gearcad.GearcadError, match="too short"):
        on_rack(drawn_rack(2, ends="plain"))


@pytest.mark.parametrize(("tooth", "error"), [(0, 0.03), (17, 0.03), (39, -0.08)])
def test_one_misplaced_tooth_is_found(tooth, error):
    errors = error * (np.arange(40) == tooth)
    result = check_pair(on_rack(drawn_rack(40, 0.1, errors)))
    assert result.min_gap == pytest.approx((0.05 - abs(error)) * COS, abs=1e-5)
    assert abs(39 - result.at_angle / 18 - tooth) < 1.3
    if result.overlap:
        assert result.overlap.area > 0
    else:
        assert result.transmission_error == pytest.approx(math.degrees(error / 10), abs=2e-4)


def test_a_gap_that_is_least_at_an_end_of_the_stroke():
    rack = drawn_rack(9, 0.1, ends="plain")
    for stroke in ((-2.0, 9.0), (9.0, 8 * math.pi + 2)):
        pair = on_rack(rack, stroke=stroke)
        closest, frames = least_gap(pair), Frames(pair)
        assert closest.gap < -0.1
        assert closest.gap == pytest.approx(frames.least_gap(12, [closest.angle]), abs=0.01)


@pytest.mark.parametrize("seed", [0, 3])
def test_frames_confirm_teeth_that_all_differ(seed):
    rng = np.random.default_rng(seed)
    rack = drawn_rack(8, 0.2, rng.uniform(-0.03, 0.03, 8), ["space", "half"][seed % 2])
    pair = on_rack(rack, int(rng.integers(9, 30)))
    faceted = uneven(pair, 0.03, seed, 0.002 * (seed > 1)).first
    pair = replace(pair, first=faceted)
    result, frames = check_pair(pair), Frames(pair)
    angle = math.radians(result.at_angle)
    assert frames.gap(angle) == pytest.approx(result.min_gap, abs=2e-4)
    assert frames.least_gap(40) > result.min_gap - 2e-4
    for at in rng.uniform(0, pair.cycle, 2):
        play = frames.backlash(at)
        assert result.backlash_curve([math.degrees(at)])[1] == pytest.approx(play, abs=3e-3)
        assert result.backlash.min - 3e-3 < play < result.backlash.max + 3e-3


def test_the_tightest_mounting_is_the_least_of_all():
    pair = on_rack(drawn_rack(3, 0.2, [0.0, 0.04, -0.01]), 9)
    pair = replace(pair, first=uneven(pair, 0.04, facets=0.002).first)
    phase = pair.rotors[0].phase
    each = [replace(pair, phases=(phase + k * math.tau / 9, 0)) for k in range(9)]
    gaps = [least_gap(mounted).gap for mounted in each]
    assert min(gaps) < gaps[0] - 0.001
    assert least_gap(tightest_mounting(pair)).gap == pytest.approx(min(gaps), abs=1e-4)


def test_a_set_places_the_least_gap_on_both_parts():
    result = gearcad.check(on_rack(drawn_rack(9, 0.1, 0.05 * (np.arange(9) == 2))))
    gears = result.gear_set.scaled(2)
    closest = least_gap(gears.pairs[0])
    drive, spot = gears.locate(gears.pairs[0], closest.angle, closest.points[0])
    for placed in gears.placements:
        own = (spot - placed.axis(drive)) * np.exp(-1j * placed.turn(drive))
        assert placed.part.polygon(1e-5).boundary.distance(shapely.Point(own.real, own.imag)) < 1e-4


def test_a_rack_drawn_clockwise_is_refused():
    rack = drawn_rack(5)
    backward = gearcad.Outline.of_paths([rack.outline.strands[0].reversed()])
    with pytest.raises(gearcad.GearcadError, match="one closed, counterclockwise outline"):
        on_rack(replace(rack, outline=backward))
