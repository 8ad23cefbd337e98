"""A pump's free sizes are round, and those that are refused come with a cure."""

import re

import numpy as np
import pytest

import gearcad
from gearcad.designs.table import rescaled
from tests.designs_for_tests import random_keys, sample

STEPS = [("mm", 0.5), ("in", 0.635)]


def parts_of(name, units):
    design = rescaled(sample(name), 1 if units == "mm" else 1 / 25.4)
    return gearcad.load(design.to_dict() | {"units": units}).assemble().parts


def assert_round(sizes, step):
    assert np.array(sizes) / step == pytest.approx(np.round(np.array(sizes) / step), abs=1e-6)


@pytest.mark.parametrize(("units", "step"), STEPS)
def test_a_gear_pump(units, step):
    parts = parts_of("gear-pump", units)
    holes = [hole.as_circle.center for hole in parts["body"].holes]
    screws, dowels = (np.array(own).view(float) for own in (holes[:6], holes[6:]))
    outside = parts["body"].outline.polygon(1e-3).bounds
    assert_round([*outside, *screws, parts["rear-plate"].width], step)
    assert_round(dowels, step / 5)


@pytest.mark.parametrize(("units", "step"), STEPS)
def test_a_gerotors_housing(units, step):
    body = parts_of("housed-pump", units)["housing"]
    circles = [abs(hole.as_circle.center) for hole in body.holes]
    flat = body.outline.polygon(1e-3).bounds[3]
    assert_round([body.outline.max_radius, flat, *circles, body.width], step)


@pytest.mark.parametrize("seed", [15, 224])
def test_a_refusal_names_values_that_lead_to_a_pump(seed):
    """No tooth radius mends these: λ is too near 1, or the screws are too large as well."""
    design = gearcad.load(random_keys(seed, "housed_pump"))
    for _ in range(4):
        try:
            assert design.assemble().pairs
            return
        except gearcad.DesignError as error:
            screw = re.search(r'(housing.screw) = "(.*)"', str(error))
            design = design.changed({screw[1]: screw[2]} if screw else error.changes)
    pytest.fail("The refusals go round.")


def test_a_land_that_traps_is_given_the_one_that_the_manual_starts_with():
    (finding,) = sample("gear-pump", pump__groove_land=8.5).assemble().findings
    ideal, eased = map(float, re.findall(r"of (\d+\.\d+)", finding.message))
    # The ideal land is the base pitch, projected on the normal to the line of centers.
    assert ideal == pytest.approx(3 * np.pi * np.cos(np.radians(25)) ** 2, abs=1e-3)
    assert eased == pytest.approx(0.7 * ideal, abs=1e-3)
    assert not sample("gear-pump", pump__groove_land=eased).assemble().findings
