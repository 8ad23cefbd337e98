import math
from dataclasses import replace

import numpy as np
import pytest
import shapely
from shapely import affinity

import gearcad
from gearcad import Outline
from gearcad.kinematics.results import check_pair
from gearcad.model.racks import RackPair
from tests.designs_for_tests import codes, dotted, sample
from tests.reference import Frames, moved
from tests.soundness import named_changes

ALPHA = math.radians(20)


def rack(teeth=17, **changes):
    keys = {"kind": "rack", "module": 1, "normal_backlash": 0.1, "pinion": {"teeth": teeth}}
    design = gearcad.load(keys | {"rack": {"teeth": 30, "height": 10}})
    return design.changed(dotted(changes))


@pytest.mark.parametrize(
    "changes",
    [
        {},
        {"teeth": 10, "pinion__shift": 0.5},
        {"teeth": 40, "pinion__shift": -0.4, "normal_backlash": 0.3},
        {"teeth": 9, "shift": "auto", "rack__teeth": 3},
        {"teeth": 54, "pressure_angle": 14.5, "rack__tip_rounding": 0.1},
        {"teeth": 200, "pressure_angle": 25, "pinion__tangential_shift": 0.05},
    ],
)
def test_the_gap_is_half_the_backlash(changes):
    design = rack(**changes)
    result, play = gearcad.check(design), design.normal_backlash
    assert (result.verdict, result.tip_contact) == ("clear", None)
    assert result.min_gap == pytest.approx(play / 2, abs=1e-5)
    travel = play / math.cos(math.radians(design.pressure_angle))
    assert result.figures["linear_backlash"] == pytest.approx(travel)
    swept = math.radians(result.backlash.min) * design.pinion.teeth / 2
    assert swept == pytest.approx(travel, abs=2e-5)


def test_figures_of_a_shifted_pinion():
    figures = gearcad.check(rack(12, module=3, pinion__shift=0.6, rack__height=35)).figures
    assert figures["travel_per_turn"] == pytest.approx(36 * math.pi)
    assert figures["rack_length"] == pytest.approx(90 * math.pi)
    assert figures["mounting_distance"] == pytest.approx(18 + 32 + 1.8)
    assert figures["pinion_tip_diameter"] == pytest.approx(45.6)
    base = 18 * math.cos(ALPHA)
    path = math.sqrt(22.8**2 - base**2) + 1.2 / math.sin(ALPHA) - 18 * math.sin(ALPHA)
    assert figures["contact_ratio"] == pytest.approx(path / (3 * math.pi * math.cos(ALPHA)))


@pytest.mark.parametrize(("helix", "herringbone"), [(0, False), (25, False), (-30, True)])
def test_the_assembly_runs_at_every_height_and_travels_as_stated(helix, herringbone):
    gears = rack(helix_angle=helix, herringbone=herringbone, rack__teeth=12).assemble()
    beta = math.radians(helix)
    lean = math.tan(beta) * math.cos(math.atan(math.tan(ALPHA) / math.cos(beta)))
    for z in (0, 3.3, 7.1):
        sections = [placed.part.polygon(1e-4, z) for placed in gears.placements]
        for angle in (-0.4, 0.1, 0.27):
            pinion, bar = (
                moved(section, placed.turn(angle), placed.axis(angle))
                for section, placed in zip(sections, gears.placements, strict=True)
            )
            assert pinion.distance(bar) == pytest.approx(0.05 * math.hypot(1, lean), abs=3e-4)
    travel = gears.placements[1].axis(math.tau) - gears.placements[1].axis(0)
    assert travel == pytest.approx(17 * math.pi / math.cos(beta))
    assert gears.figures["travel_per_turn"] == pytest.approx(travel)


@pytest.mark.parametrize(("helix", "z"), [(0, 0), (20, 6)])
def test_the_pinion_rolls_over_the_joint_of_two_lengths(helix, z):
    result = gearcad.check(rack(rack__teeth=4, helix_angle=helix))
    pair, length = result.pair, result.figures["rack_length"]
    one = pair.second.polygon(1e-6, z)
    one = affinity.translate(one, -one.bounds[0])
    other = affinity.translate(one, length)
    assert (one & other).area < 1e-9
    joined = shapely.union(one, other, grid_size=1e-8).simplify(1e-7)
    corners = shapely.orient_polygons(joined).exterior.coords[:-1]
    long = replace(pair.second, outline=Outline.through([complex(*c) for c in corners]), teeth=8)
    both = RackPair(
        pair.first, long, pair.center_distance, pitch=pair.pitch, first_tooth=pair.pitch / 2
    )
    over = check_pair(both)
    assert over.gap_curve(np.linspace(60, 90, 9))[1] == pytest.approx(result.min_gap, abs=1e-5)
    assert over.min_gap == pytest.approx(result.min_gap, abs=1e-5)
    assert over.backlash.max == pytest.approx(result.backlash.min, abs=1e-3)


def test_holes_stay_evenly_spaced_across_a_joint_and_within_slanted_ends():
    holes = {"count": 3, "diameter": 3}
    part = rack(rack__holes=holes).assemble().parts["rack"]
    centers = np.array([hole.as_circle.center for hole in part.holes])
    assert centers == pytest.approx(np.array([5, 15, 25]) * math.pi - 5.125j)
    with pytest.raises(gearcad.DesignError, match="cut the ends"):
        rack(rack__holes=holes | {"spacing": 48}, helix_angle=20).assemble()


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ({"teeth": 20}, set()),
        ({"teeth": 12}, {"undercut"}),
        ({"teeth": 20, "rack__height": 3}, {"thin_back"}),
        ({"teeth": 20, "rack__holes": {"count": 2, "diameter": 6}}, {"holes_near_teeth"}),
        ({"teeth": 20, "addendum": 0.4}, {"low_contact_ratio"}),
        ({"teeth": 20, "rack__dedendum": 0.9}, {"interference", "root_interference"}),
        ({"teeth": 20, "pinion__hub": {"diameter": 19, "length": 5}}, {"hub_rubs"}),
    ],
)
def test_findings(changes, expected):
    assert set(codes(gearcad.check(rack(**changes)))) == expected


@pytest.mark.parametrize(
    "changes",
    [
        {"rack__height": 2},
        {"rack__addendum": 2.5},
        {"dedendum": 2.5},
        {"rack__tip_rounding": 1},
        {"rack__root_rounding": 1},
        {"normal_backlash": 3},
        {"rack__holes": {"count": 2, "diameter": 8}},
        {"rack__holes": {"count": 2, "diameter": 3, "from_back": 7}},
        {"rack__holes": {"count": 40, "diameter": 3}},
        {"rack__holes": {"count": 4, "diameter": 3, "spacing": 40}},
    ],
)
def test_a_refusal_names_a_value_that_builds(changes):
    design = rack(20, **changes)
    with pytest.raises(gearcad.DesignError) as refusal:
        design.assemble()
    offers = named_changes(str(refusal.value))
    assert offers, refusal.value
    for offer in offers:
        assert design.changed(offer).assemble().parts["rack"].polygon().is_valid


def test_the_pin_rests_on_both_flanks():
    design = rack(rack__measuring_pin_diameter=1.8)
    part, figures = design.assemble().parts["rack"], gearcad.analyze(design).figures
    center = shapely.Point(math.pi, figures["rack_height_over_pin"] - 9 - 0.9)
    assert part.polygon(1e-6).distance(center) == pytest.approx(0.9, abs=1e-6)
    with pytest.raises(gearcad.DesignError, match="does not rest on the flanks"):
        gearcad.analyze(rack(rack__measuring_pin_diameter=4))


def test_a_warm_rack_grows_from_its_back_and_along_its_length():
    materials = {"rack": {"name": "pom", "expansion_per_k": 1e-4}}
    materials |= {key: {"name": "steel", "expansion_per_k": 0} for key in ("pinion", "housing")}
    warm = gearcad.check(rack(20, materials=materials, duty__temperature_c=70, addendum=0.9))
    rack_part, pair = warm.pair.second.scaled(1.005), warm.pair
    grown = RackPair(
        pair.first,
        rack_part,
        10 - 9.1 * 0.005,
        pitch=1.005 * math.pi,
        first_tooth=1.005 * math.pi / 2,
    )
    frames = Frames(grown)
    least = min(frames.gap(angle) for angle in np.linspace(3, 3 + math.pi / 10, 30))
    assert warm.at_temperature.min_gap == pytest.approx(least, abs=3e-4)
    assert least < 0.035


def test_each_tolerance_takes_its_share_off_the_gap():
    sizes = {"center_distance": 0.02, "profile": 0.004, "runout": 0.01, "pitch": 0.005}
    study = gearcad.tolerance(rack(20, tolerances=sizes, addendum=0.9, rack__teeth=8), samples=400)
    shares = {"center_distance": math.sin(ALPHA), "profile": 2, "runout": 1}
    for kind, share in shares.items():
        assert study.losses[kind] == pytest.approx(share * sizes[kind], abs=1e-5)
    assert 1.8 * 0.005 < study.losses["pitch"] < 2 * 0.005
    assert study.worst_min_gap < study.gaps.min() < study.gaps.max() < 0.055
    assert np.mean(study.backlashes) == pytest.approx(study.check.backlash.min, rel=0.06)


def test_the_sample_is_clear_in_inches_too():
    assert gearcad.check(sample("rack")).findings == ()
    inches = {"kind": "rack", "units": "in", "diametral_pitch": 12, "normal_backlash": 0.004}
    holes = {"count": 2, "diameter": 0.2, "spacing": 2}
    keys = inches | {"pinion": 24, "rack": {"teeth": 20, "height": 0.75, "holes": holes}}
    figures = gearcad.check(gearcad.load(keys)).figures
    assert figures["mounting_distance"] == pytest.approx(25.4 * (1.75 - 1 / 12))
    assert figures["hole_spacing"] == pytest.approx(50.8)
