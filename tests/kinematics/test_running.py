"""The play taken up, against closed forms and against polygons turned until they touch."""

import math
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import gearcad
from gearcad.kinematics.backlash import Play
from tests.designs_for_tests import codes, drive, external, internal, sample
from tests.reference import Frames
from tests.uneven import uneven


def free_turn(frames, angle):
    """Counterclockwise, in degrees."""
    free, blocked = 0, 0.1 * math.tau / frames.pair.first.teeth
    for _ in range(17):
        middle = (free + blocked) / 2
        free, blocked = (free, middle) if frames.overlaps(angle, middle) else (middle, blocked)
    return math.degrees(free)


def turned(pair, lag):
    return replace(pair, phases=(pair.rotors[0].phase + lag, pair.rotors[1].phase))


def tip_depths(result):
    return [finding.value for finding in result.findings if finding.code == "tip_contact"]


@pytest.mark.parametrize(("z1", "z2", "depth"), [(32, 40, 0.0284), (30, 60, 0.0131)])
def test_tips_that_carry_are_told_with_their_depth(z1, z2, depth):
    result = gearcad.check(internal(z1, z2, 1, normal_backlash=0.15))
    (finding,) = (f for f in result.findings if f.code == "tip_contact")
    assert (result.ok, finding.severity) == (True, "warning")
    assert finding.value == pytest.approx(depth, abs=5e-5)
    assert "tips of ring strike pinion near its roots" in finding.message
    frames = Frames(turned(result.pair, 0.075 / (z1 / 2 * math.cos(math.radians(20)))), 2e-5)
    assert frames.gap(math.radians(result.tip_contact.at_angle)) == pytest.approx(-depth, abs=2e-4)


def test_a_tip_that_cuts_in_between_the_sampled_angles_counts_in_full():
    result = gearcad.check(internal(40, 47, 1, normal_backlash=0.4, ring__addendum=0.95))
    dense = np.degrees(Play(result.pair).lags(np.linspace(0, result.pair.cycle, 3001)))
    assert "strike the tips of" in result.findings[0].message
    assert result.backlash.min == pytest.approx(dense.sum(axis=0).min(), abs=3e-4)
    assert result.transmission_error == pytest.approx(np.ptp(dense, axis=1).max(), abs=3e-4)


def test_a_lobe_that_carries_in_the_fillet_is_told():
    keys = {"outer_teeth": 6, "eccentricity": 3, "trochoid_coefficient": 1.38, "tooth_radius": 3.5}
    design = gearcad.load({"kind": "gerotor", "clearance": 0.12, **keys})
    assert not tip_depths(gearcad.check(design))
    result = gearcad.check(design.changed({"outer_root_fillet": 9.2}))
    # The flanks first touch where their lever is the pitch radius.
    frames = Frames(turned(result.pair, 0.12 / 15), 1e-4)
    assert result.verdict == "clear"
    assert "lobes of inner strike the fillets of outer" in result.findings[0].message
    assert tip_depths(result) == pytest.approx([-frames.least_gap(40)], rel=0.08)


@pytest.mark.parametrize(
    "design", [sample("oil-pump"), external(7, 7, normal_backlash=0.1)], ids=["pump", "undercut"]
)
def test_the_transmission_error_is_that_of_polygons_turned_until_they_touch(design):
    result = gearcad.check(design)
    frames, lags = Frames(result.pair, 5e-5), result.lags
    angles = [
        *np.linspace(0, result.pair.cycle, 12),
        *lags.angles[lags.turns[0].argsort()[[0, -1]]],
    ]
    expected = np.ptp([free_turn(frames, angle) for angle in angles])
    assert result.to_dict()["transmission_error"] == pytest.approx(expected, rel=0.02)
    assert not tip_depths(result)


def test_pins_in_holes_have_the_error_of_their_polygon():
    """The nearest of six pins is up to 30° from where its lever is the pin circle's radius."""
    coupling = gearcad.check(sample("cycloidal-drive", discs=1)).pairs[1]
    expected = math.degrees(0.03 / 30 * (1 / math.cos(math.pi / 6) - 1))
    assert coupling.transmission_error == pytest.approx(expected, rel=0.03)


def test_a_helix_evens_out_what_its_section_cannot():
    keys = {"normal_backlash": 0.1, "pinion__addendum": 0.5, "wheel__addendum": 0.5}
    narrow, wide = (
        gearcad.check(external(20, 30, helix_angle=25, width=w, **keys)) for w in (1, 9)
    )
    assert wide.figures["contact_ratio"] < 1
    assert narrow.transmission_error > 0.005
    assert wide.transmission_error < 1e-4


def test_parts_that_overlap_or_slip_have_no_transmission_error():
    for error in (-0.1, 5):
        result = gearcad.check(external(20, 30, assembly__center_distance_error=error))
        assert (result.transmission_error, result.tip_contact) == (None, None)


@settings(max_examples=12)
@given(st.integers(17, 90), st.floats(0, 0.4), st.floats(0, 0.3), st.booleans())
def test_conjugate_teeth_run_evenly_on_their_flanks(z, backlash, apart, ring):
    keys = {
        "normal_backlash": backlash,
        "assembly__center_distance_error": -apart if ring else apart,
    }
    design = internal(z, z + 40, ring__addendum=0.6, **keys) if ring else external(z, 41, **keys)
    result = gearcad.check(design)
    assert math.radians(result.transmission_error) * z < 2e-5
    assert not tip_depths(result)


@pytest.mark.parametrize("chords", [1e-3, 2e-2])
@pytest.mark.parametrize(
    "design", [external(12, 18, normal_backlash=0.2), sample("oil-pump"), drive()], ids=range(3)
)
def test_facets_are_no_tips(design, chords):
    result = gearcad.check(uneven(design.assemble().pairs[0], 0, facets=chords))
    assert result.backlash.max is not None
    assert "tip_contact" not in codes(result)


def test_teeth_that_all_differ_have_the_extremes_of_their_whole_cycle():
    pair = uneven(external(17, 19, normal_backlash=0.1).assemble().pairs[0], 0.01)
    result = gearcad.check(pair)
    every = np.degrees(Play(pair).lags(np.linspace(0, pair.cycle, 17 * 19 * 13 + 2)))
    play = every.sum(axis=0)
    assert len(result.lags.angles) < len(play) / 4
    assert -2e-4 < play.min() - result.backlash.min < 2e-3
    assert -2e-4 < result.backlash.max - play.max() < 2e-3
    assert result.transmission_error == pytest.approx(np.ptp(every, axis=1).max(), abs=2e-4)
    assert not tip_depths(result)


def test_involutes_touch_over_their_active_profiles():
    analysis = gearcad.analyze(external(20, 30, normal_backlash=0.1))
    figures, table = analysis.figures, analysis.tables["running"]
    for name, tip in (("pinion", 44), ("wheel", 64)):
        touched = [figures[f"{name}_{end}_touch_diameter"] for end in ("min", "max")]
        assert touched == pytest.approx([figures[f"{name}_active_diameter"], tip], abs=0.08)
    double = table["clockwise_highest_diameter"] - table["clockwise_lowest_diameter"] > 1
    assert double.mean() == pytest.approx(figures["contact_ratio"] - 1, abs=0.03)


def test_the_plot_of_conjugate_teeth_shows_no_noise_as_lag():
    table = gearcad.analyze(external(20, 30, normal_backlash=0.1)).tables["running"]
    assert {*table["clockwise_lag"], *table["counterclockwise_lag"]} == {0}
