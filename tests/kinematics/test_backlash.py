"""Contacts that lie between samples, and the short cut of symmetric parts."""

import math
from dataclasses import replace

import numpy as np
import pytest

import gearcad
from gearcad.geometry.outline import Outline
from gearcad.kinematics.backlash import Play
from gearcad.kinematics.chain import Chain
from tests.designs_for_tests import drive, external, internal, sample
from tests.reference import Frames
from tests.uneven import uneven

ENVELOPE = {"kind": "gerotor", "outer_form": "envelope", "outer_teeth": 7, "eccentricity": 3.255}
ENVELOPE |= {"trochoid_coefficient": 1.2063, "equidistant_coefficient": 1.9134, "clearance": 0.0618}
ONE_LOBE = {"kind": "gerotor", "profile": "hypotrochoid", "outer_teeth": 2, "eccentricity": 0.7287}
ONE_LOBE |= {"trochoid_coefficient": 1, "tooth_radius": 1.67, "clearance": 0.0146}
IN_FILLET = {"normal_backlash": 0.0308, "wheel__shift": 0.7416, "wheel__addendum": 0.687}
IN_FILLET |= {"wheel__dedendum": 1.1355}


def test_a_tip_that_meets_the_fillet_between_two_samples_counts():
    result = gearcad.check(external(82, 92, 0.5037, **IN_FILLET))
    frames, cycle = Frames(result.pair, 2e-5), result.pair.cycle
    for share in (0.03, 0.5, 0.98):
        (found,) = result.backlash_curve(math.degrees(share * cycle))[1]
        assert found == pytest.approx(frames.backlash(share * cycle), rel=0.004)


def test_the_tighter_of_two_close_contacts_on_an_envelope_counts():
    result = gearcad.check(gearcad.load(ENVELOPE))
    loosest = result.lags.angles[result.lags.turns.sum(axis=0).argmax()]
    polygons = Frames(result.pair, 2e-5).backlash(loosest)
    assert result.backlash.max == pytest.approx(polygons, rel=0.001)


def test_a_single_lobe_is_stopped_by_the_wall_that_it_only_grazes():
    result = gearcad.check(gearcad.load(ONE_LOBE))
    frames, loosest = Frames(result.pair, 2e-5), result.lags.turns[0].argmax()
    angle, turn = result.lags.angles[loosest], result.lags.turns[0, loosest]
    # The contact lets go at once, so the polygons are held to it from a little way inside.
    inside = angle + math.copysign(0.002, math.pi - angle)
    assert not any(frames.overlaps(inside, lag) for lag in np.linspace(0, 0.98 * turn, 200))


@pytest.mark.parametrize(
    "design", [sample("oil-pump"), drive(), external(9, 14), internal(20, 50)], ids=range(4)
)
def test_only_parts_that_are_their_own_mirror_images_are_symmetric(design):
    pair = design.assemble().pairs[0]
    for outline in (pair.first.outline, pair.second.outline):
        assert Chain.of(outline).symmetric
        assert not Chain.of(outline.moved(np.exp(1e-7j))).symmetric


def test_a_saw_tooth_is_not_symmetric():
    corners = np.array([2, 1 + 1j, -1 + 0.5j, -1 - 0.5j, 1 - 1j])
    assert Chain.of(Outline.through(corners)).symmetric
    assert not Chain.of(Outline.through(corners + 1e-6 * np.eye(5)[2])).symmetric


@pytest.mark.parametrize("change", ["none", "phase", "teeth"])
def test_each_sample_of_the_cycle_is_the_free_turn_at_its_angle(change):
    pair = external(7, 7, normal_backlash=0.1).assemble().pairs[0]
    if change == "phase":
        pair = replace(pair, phases=(0.1, pair.rotors[1].phase - 0.1))
    elif change == "teeth":
        pair = uneven(pair, 0.01)
    lags = gearcad.check(pair).lags
    assert np.ptp(lags.turns) > 1e-3
    assert lags.turns == pytest.approx(Play(pair).lags(lags.angles), abs=1e-6)
