import math

import numpy as np
import pytest

from gearcad import DesignError
from tests.designs_for_tests import external, sample


def bore(**keys):
    return sample("oil-pump", bore=keys).assemble().parts["inner"].bore


def segment(radius, distance):
    return radius**2 * math.acos(distance / radius) - distance * math.sqrt(radius**2 - distance**2)


def test_areas():
    disc, mouth = math.pi * 36, math.sqrt(36 - 4)
    assert bore(diameter=12).area == pytest.approx(disc)
    keyway = 4 * (7.8 - mouth) - segment(6, mouth)
    assert bore(diameter=12, shape="keyed").area == pytest.approx(disc + keyway)
    flat = bore(diameter=12, shape="flat", across_flats=10.5)
    assert flat.area == pytest.approx(disc - segment(6, 4.5))
    flats = bore(diameter=12, shape="two_flats", across_flats=9)
    assert flats.area == pytest.approx(disc - 2 * segment(6, 4.5))
    assert bore(shape="hexagon", across_flats=10).area == pytest.approx(50 * math.sqrt(3))


def test_the_angle_turns_the_keyway():
    bounds = bore(diameter=12, shape="keyed", angle=90).polygon(1e-5).bounds
    assert bounds == pytest.approx((-6, -6, 6, 7.8), abs=1e-4)


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"diameter": 28, "keyway_width": 8, "keyway_depth": 3.3}, "keyway_depth = 3.3 cuts"),
        ({"shape": "hexagon", "across_flats": 28}, "at most 27.6"),
        ({"diameter": 12, "across_flats": 10}, "no meaning"),
        ({"shape": "flat", "diameter": 12}, "across_flats is missing"),
        ({"shape": "flat", "diameter": 12, "across_flats": 13}, "at least 6 and at most 11.988"),
        ({"shape": "keyed", "diameter": 4}, "needs both"),
        ({"keyway_standard": "ansi", "diameter": 7}, "over 5/16"),
        ({"keyway_standard": "ansi", "diameter": 12, "shape": "round"}, "no meaning"),
    ],
)
def test_refusals(keys, message):
    with pytest.raises(DesignError, match=message):
        bore(**keys)


@pytest.mark.parametrize(
    ("shaft", "width", "over_keyway"),
    [
        (0.5, 1 / 8, 0.560),
        (9 / 16, 1 / 8, 0.623),
        (5 / 8, 3 / 16, 0.709),
        (1, 1 / 4, 1.114),
        (2, 1 / 2, 2.223),
    ],
)
def test_the_ansi_keyway_has_the_handbooks_depth(shaft, width, over_keyway):
    keys = {"diameter": shaft, "keyway_standard": "ANSI"}
    gears = external(40, 40, 0.1, units="in", pinion__bore=keys).assemble()
    corners = gears.parts["pinion"].bore.vertices(1e-4) / 25.4
    assert corners.real.max() + shaft / 2 == pytest.approx(over_keyway, abs=5.1e-4)
    assert np.ptp(corners[corners.real > shaft / 2].imag) == pytest.approx(width)
    assert not gears.findings


@pytest.mark.parametrize(("units", "shaft"), [("in", 0.5), ("mm", "1/2 in")])
def test_a_metric_key_on_an_inch_shaft_stays_but_is_told(units, shaft):
    keys = {"diameter": shaft, "shape": "keyed"}
    design = external(40, 40, "2 mm", units=units, pinion__bore=keys)
    gears = design.assemble()
    assert gears.parts["pinion"].bore.max_radius == pytest.approx(math.hypot(6.35 + 2.3, 2.5))
    (finding,) = gears.findings
    assert (finding.code, finding.value) == ("metric_keyway", 5)
    assert 'pinion.bore.keyway_standard = "ansi" for the square key of 0.125 in' in finding.message
    assert not design.changed({"pinion.bore.keyway_standard": "din"}).assemble().findings


@pytest.mark.parametrize(
    ("units", "bore", "told"),
    [
        ("in", {"diameter": 0.25, "keyway_standard": "ansi"}, r'of 0.25 in, .* 5/16 .* = "din"'),
        ("in", {"diameter": 0.2, "keyway_standard": "ansi"}, r'of 0.2 in, .* 5/16 .* = "round"'),
        ("mm", {"diameter": 5, "shape": "keyed"}, r'of 5 mm, .* from 6 to 130 mm.* = "round"'),
        ("mm", {"diameter": 12, "keyway_width": 3}, "standard key, which is 4 mm wide"),
    ],
)
def test_a_bore_with_no_standard_key_is_told_what_has_one(units, bore, told):
    with pytest.raises(DesignError, match=told):
        external(40, 40, "2 mm", units=units, pinion__bore=bore).assemble()
