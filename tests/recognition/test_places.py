"""`verify` says where a fault is in the coordinates of the file."""

import cmath
import re
from dataclasses import replace

import pytest

import gearcad
from tests.designs_for_tests import external, internal
from tests.drawings import dxf_of

TURN, SHIFT = cmath.rect(1, 2.2), 300 - 120j


def places(folder, gears):
    loops = [
        (loop.vertices(0.01) * cmath.rect(1, placed.turn()) + placed.axis()) * TURN + SHIFT
        for placed in gears.placements
        for contour in placed.part.contours
        for loop in contour.outline.loops()
    ]
    result = gearcad.verify(dxf_of(folder, *loops))
    found = (re.search(r"overlap by .* near \((\S+), (\S+)\)", f.message) for f in result.findings)
    return [complex(float(place[1]), float(place[2])) for place in found if place]


@pytest.mark.parametrize("make", [external, internal])
def test_the_overlap_of_a_pair_is_on_the_line_of_action_as_drawn(tmp_path, make):
    sense = 1 if make is external else -1
    gears = make(20, 40, module=1, assembly={"center_distance_error": -0.1 * sense}).assemble()
    (place,) = places(tmp_path, gears)
    # The pitch point is 10 from the pinion's axis, and teeth touch within 3.5 of it.
    assert abs((place - SHIFT) / TURN - 10) < 3.5


def test_each_planet_has_its_own_place(tmp_path):
    keys = {"kind": "planetary", "module": 1, "sun": 18, "planet": 18, "planets": 3}
    gears = gearcad.load(keys | {"assembly": {"center_distance_error": -0.1}}).assemble()
    gears = replace(gears, placements=gears.placements[:-2])  # no ring, and no carrier
    found = [(place - SHIFT) / TURN for place in places(tmp_path, gears)]
    for k in range(3):
        assert sum(abs(place - cmath.rect(9, k * cmath.tau / 3)) < 3 for place in found) == 1
