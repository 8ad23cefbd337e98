"""Cycloidal drives and involute reducers, as assemblies that turn."""

import math
from dataclasses import replace

import numpy as np
import pytest
import shapely

import gearcad
from gearcad import DesignError
from tests.designs_for_tests import codes, drive, sample
from tests.reference import assembled, worst_overlap

FULL = {"bore__diameter": 32, "output": {}, "eccentric__bore": {"diameter": 12, "shape": "keyed"}}
SWAPPED = {
    "module": 1.5,
    "pinion__teeth": 49,
    "ring__teeth": 50,
    "output_module": 2,
    "output_pinion__teeth": 36,
    "output_ring__teeth": 36,
}
ASSEMBLIES = {
    "loose pins": (sample("cycloidal-drive"), "carrier", -15),
    "three discs": (drive(discs=3, clearance=0.02, **FULL), "carrier", -15),
    "pins in a plate": (
        drive(pin_radius=1.5, ring_form="pins", clearance=0.02, **FULL),
        "carrier",
        -15,
    ),
    "coupling first": (sample("reducer"), "output-ring", 50),
    "coupling last": (sample("reducer", **SWAPPED), "output-ring", -49),
}


@pytest.mark.parametrize("name", ASSEMBLIES)
def test_the_assembly_turns_without_overlap_and_only_at_its_ratio(name):
    design, output, ratio = ASSEMBLIES[name]
    gears = design.assemble()
    assert gears.figures["ratio"] == abs(ratio)
    assert gears.figures["output_direction"] == ("same" if ratio > 0 else "opposite")
    placed = {p.name: p for p in gears.placements}
    assert placed[output].turn(math.tau) - placed[output].turn(0) == pytest.approx(math.tau / ratio)
    assert not placed["ring"].spin
    for angle in np.linspace(0, math.tau * 1.3, 7):
        assert worst_overlap(gears, angle) < 3e-4
    # At a slightly different ratio the same parts do collide.

    wrong = [
        replace(p, spin=p.spin + 0.002) if p.name == gears.pairs[0].first.name else p
        for p in gears.placements
    ]
    assert worst_overlap(replace(gears, placements=tuple(wrong)), 3 * math.tau) > 0.01


@pytest.mark.parametrize("name", ["three discs", "coupling first", "coupling last"])
def test_a_pairs_worst_place_is_found_in_the_assembly(name):
    result = gearcad.check(ASSEMBLIES[name][0].changed({"assembly.center_distance_error": 0.01}))
    for pair in result.pairs:
        at = complex(*pair.at_point)
        angle, point = result.gear_set.locate(pair.pair, math.radians(pair.at_angle), at)
        part = assembled(result.gear_set, angle)[pair.pair.second.name][0]
        distance = part.distance(shapely.Point(point.real, point.imag))
        assert distance == pytest.approx(pair.min_gap / 2, abs=3e-4)


@pytest.mark.parametrize("ratio", [5, 10, 29, 59, 100, 150])
@pytest.mark.parametrize(("form", "clearance"), [("solid", 0.22), ("pins", 0.22), ("solid", 0)])
def test_the_gap_is_the_clearance_at_every_ratio(ratio, form, clearance):
    size = {"eccentricity": 60 / (ratio + 1), "pin_radius": 100 / (ratio + 1)}
    design = drive(pins=None, ratio=ratio, pin_circle_radius=100, **size)
    result = gearcad.check(design.changed({"ring_form": form, "clearance": clearance}))
    assert result.verdict == ("clear" if clearance else "touching")
    assert result.min_gap == pytest.approx(clearance, abs=1e-5)
    assert (result.pair.first.teeth, result.pair.second.teeth) == (ratio, ratio + 1)


@pytest.mark.parametrize(
    ("offset", "smaller", "arcmin"), [(0.01, 0, 1.356), (0.02, -0.01, 1.922), (0, 0.01, 0.791)]
)
def test_backlash_from_both_kinds_of_clearance(offset, smaller, arcmin):
    keys = {"pins": 40, "eccentricity": 1.3, "pin_circle_radius": 64, "pin_radius": 3}
    result = gearcad.check(drive(clearance=offset, pin_circle_reduction=smaller, **keys))
    assert 60 * result.backlash.min == pytest.approx(arcmin, rel=0.01)


def test_every_disc_and_its_output_pins_are_swept_and_the_worst_stands():
    result = gearcad.check(sample("cycloidal-drive", output__clearance=0.01))
    gaps = {pair.pair.name: pair.min_gap for pair in result.pairs}
    expected = {
        "disc/ring": 0.03,
        "disc-2/ring": 0.03,
        "carrier/disc": 0.01,
        "carrier/disc-2": 0.01,
    }
    assert gaps == pytest.approx(expected, abs=1e-5)
    assert (result.pair.name, result.min_gap) == ("carrier/disc", gaps["carrier/disc"])
    tight = sample("cycloidal-drive", output__clearance=0.01, assembly__center_distance_error=0.02)
    assert codes(gearcad.check(tight), "error") == {"interference"}


@pytest.mark.parametrize("changes", [{}, {"ring_form": "pins"}, {"pin_radius": 1.5}])
def test_the_ring_is_a_contour_that_can_be_cut(changes):
    ring = drive(**changes).assemble().parts["ring"]
    assert len(ring.contours) == 2
    assert ring.outline.polygon().is_valid


def test_both_meshes_of_a_reducer_share_one_center_distance():
    for design in (sample("reducer"), sample("reducer", center_distance=1.4, **SWAPPED)):
        first, second = gearcad.check(design).pairs
        assert first.center_distance == pytest.approx(second.center_distance, abs=1e-9)
        assert (first.min_gap, second.min_gap) == pytest.approx((0.025, 0.025), abs=1e-5)


@pytest.mark.parametrize(
    ("design", "message"),
    [
        (drive(eccentricity=3.2), "eccentricity = 3.2 .* at most 2.98"),
        (drive(pin_radius=13), "pin_radius = 13 undercuts"),
        (drive(pin_radius=10, ring_form="pins"), "at most 9.7"),
        (drive(ratio=12), "pins and ratio"),
        (drive(output__pin_radius=20), "output.pin_radius = 20"),
        (drive(output__pin_circle_radius=44), "output.pin_circle_radius = 44"),
        (drive(eccentric={}), "needs a round bore"),
        (sample("reducer", output_ring__teeth=49), "stand still"),
    ],
    ids=range(8),
)
def test_refusals(design, message):
    with pytest.raises(DesignError, match=message):
        design.assemble()


def test_meshes_that_cannot_share_a_center_distance_are_refused(monkeypatch):
    # The search for a module that would do finds none, and takes seconds.
    monkeypatch.setattr("gearcad.designs.settling.PATIENCE", -1)
    with pytest.raises(DesignError, match="cannot share"):
        sample("reducer", module=0.5).assemble()
