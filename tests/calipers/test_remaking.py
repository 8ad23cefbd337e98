"""Designs from caliper readings, held against calipers that know only the built outlines."""

import math
import random
import re
from dataclasses import replace
from functools import cache

import numpy as np
import pytest
import shapely

import gearcad
from gearcad.families.trochoid import Trochoid

WORN = {"lobes": 4, "tip": 29.7, "root": 18.6}


def calipers(design):
    """Every reading, by brute force on polygons."""
    inner, outer = (design.assemble().parts[name] for name in ("inner", "outer"))
    lobes, cavity = inner.outline.polygon(1e-4), outer.outline.polygon(1e-4)
    hull = np.array(lobes.convex_hull.exterior.coords)
    turns = np.linspace(0, math.pi / inner.teeth, 61)
    widths = np.ptp(hull @ np.array([np.cos(turns), np.sin(turns)]), axis=0)

    def through(shape, bearing):
        end = 1e3 * np.array([math.cos(bearing), math.sin(bearing)])
        return (shapely.LineString([-end, end]) & shape).length

    def tooth(k):
        bearings = (k + np.array([-0.5, 0, 0.5])) * math.tau / outer.teeth
        corners = 2 * outer.outline.max_radius * np.array([np.cos(bearings), np.sin(bearings)]).T
        body = (
            shapely.Point(0, 0).buffer(outer.outline.max_radius - design.eccentricity, 256) - cavity
        )
        return body & shapely.Polygon([(0, 0), *corners])

    center, bore, rim = shapely.Point(0, 0), inner.bore.max_radius, outer.rim.max_radius
    return {
        "tip": widths.max(),
        "root": through(lobes, math.pi / inner.teeth),
        "span": widths.min(),
        "bore_to_tip": np.hypot(*hull.T).max() - bore,
        "bore_to_root": lobes.exterior.distance(center) - bore,
        "outer_tip": tooth(0).distance(tooth(outer.teeth // 2)),
        "outer_root": through(cavity, math.pi / outer.teeth),
        "outer_gap": tooth(0).distance(tooth(1)),
        "rim_to_tip": rim - cavity.exterior.distance(center),
        "rim_to_root": outer.rim.polygon(1e-4).exterior.distance(cavity),
    }


def random_pump(seed):
    rng = random.Random(seed)
    while True:
        z, e, coefficient = rng.randint(4, 11), rng.uniform(1, 4), rng.uniform(1.2, 1.9)
        circle = z * e * coefficient
        radius = rng.uniform(0.4, 0.8) * Trochoid(z, e, circle, 0).largest_offset
        keys = {"outer_teeth": z, "eccentricity": e, "tooth_circle_radius": circle}
        keys |= {"tooth_radius": radius, "clearance": 0.05, "bore": round(e, 2)}
        design = gearcad.Gerotor(outer_diameter=round(2.6 * (circle - radius + 2 * e)), **keys)
        try:
            design.assemble()
        except gearcad.DesignError:
            continue
        return design


SETS = (
    ("tip", "root"),
    ("tip", "root", "span"),
    ("outer_tip", "outer_root"),
    ("bore_to_tip", "bore_to_root", "span"),
    ("tip", "root", "span", "outer_tip", "outer_root"),
    ("tip", "root", "rim_to_tip", "rim_to_root"),
)


def assert_remade(seed):
    pump, rng = random_pump(seed), random.Random(seed)
    true, names = calipers(pump), SETS[seed % len(SETS)]
    given = {name: true[name] + rng.uniform(-0.019, 0.019) for name in names}
    known = {"bore": pump.bore.diameter, "outer_diameter": pump.outer_diameter}
    known |= {"clearance": 0.05} if len(names) < 4 else {}
    made = gearcad.remake_gerotor(lobes=pump.outer_teeth - 1, **given, **known)
    assert made.result.ok
    assert "contradictory_readings" not in {finding.code for finding in made.findings}
    again = calipers(made.design)
    for name, value in given.items():
        assert again[name] == pytest.approx(value, abs=0.001 if len(names) == 2 else 0.031)
        assert again[name] == pytest.approx(made.readings[name]["made"], abs=5e-4)
    for name in made.parameters.keys() & {"eccentricity", "tooth_radius", "clearance"}:
        own = made.parameters[name]
        assert own["min"] - 1e-3 <= getattr(pump, name) <= own["max"] + 1e-3
        assert own["min"] - 1e-3 <= own["value"] <= own["max"] + 1e-3


@pytest.mark.parametrize("seed", range(6, 12))
def test_the_part_has_the_readings_and_the_ranges_hold_the_true_pump(seed):
    assert_remade(seed)


@cache
def unsettled():
    return gearcad.remake_gerotor(**WORN, bore=10, across_flats=9, outer_diameter=40.6, width=12)


def test_a_reading_that_was_left_out_is_drawn_once_and_inches_stay_inches(tmp_path, monkeypatch):
    labels, made = [], unsettled()
    monkeypatch.setattr("gearcad.calipers.picture._draw_jaws", lambda *x: labels.append(x[-1]))
    readings = {"span": {"given": 25.4}}
    design, _ = replace(made, readings=readings, design=made.design.changed(units="in")).save(
        tmp_path
    )
    assert [label.partition(",")[0] for label in labels] == ["Read --span", "Read --outer-tip"]
    assert design.read_text().startswith("# From readings in inches: span 1.")


def test_tips_and_roots_fix_the_eccentricity_and_leave_the_tooth_radius_open():
    made = unsettled()
    e, radius = made.parameters["eccentricity"], made.parameters["tooth_radius"]
    assert (e["min"], e["value"], e["max"]) == pytest.approx((2.765, 2.775, 2.785), abs=1e-4)
    assert radius["min"] < 3 < 12 < radius["max"]
    assert [finding.code for finding in made.findings] == ["tooth_radius_open"]
    assert made.to_read == ("span", "outer_tip")
    inner, outer = made.result.gear_set.parts.values()
    assert 2 * inner.outline.max_radius == pytest.approx(29.7, abs=2e-4)
    assert (inner.bore.min_radius, outer.rim.max_radius, inner.width) == pytest.approx(
        (4, 20.3, 12)
    )


@pytest.mark.parametrize("name", ["span", "outer_gap"])
def test_the_reading_that_is_asked_for_settles_it(name):
    known = {"clearance": 0.05, "bore": 10}
    pump = gearcad.remake_gerotor(**WORN, **known, changes={"tooth_radius": 4}).design
    made = gearcad.remake_gerotor(**WORN, **known, **{name: calipers(pump)[name]})
    assert made.design.tooth_radius == pytest.approx(4, abs=0.01)
    assert not made.findings


def test_readings_that_contradict_each_other_are_told_with_what_would_agree():
    made = gearcad.remake_gerotor(**WORN, rim_to_tip=9.5, outer_diameter=40.6, clearance=0.05)
    (finding,) = (f for f in made.findings if f.code == "contradictory_readings")
    # The outer tips lie midway between the inner tips and roots, plus the clearance.
    assert re.search(r"--rim-to-tip were 8\.1[67] to 8\.1[89] mm", finding.message)
    assert calipers(made.design.changed(bore=5))["tip"] == pytest.approx(29.7, abs=1e-3)


def test_a_key_that_moves_the_part_off_a_reading_is_told():
    made = gearcad.remake_gerotor(**WORN, span=24, clearance=0.05, changes={"clearance": 0.15})
    missed = [finding.value for finding in made.findings if finding.code == "reading_missed"]
    assert missed == pytest.approx([29.5, 18.4, 23.8], abs=1e-3)


def test_the_outer_rotor_alone_leaves_the_eccentricity_assumed():
    made = gearcad.remake_gerotor(lobes=5, outer_tip=39.2, outer_root=53.9)
    assert "assumed" in {finding.code for finding in made.findings}
    e = made.parameters["eccentricity"]
    assert (e["min"], e["max"]) == pytest.approx((7.33 / 2.4, 7.37 / 2), abs=1e-3)


def test_inches_stay_inches():
    made = gearcad.remake_gerotor(lobes=4, tip="1 1/4", root="20.32 mm", units="in")
    assert (made.design.units, made.design.eccentricity) == ("in", 0.1125)
    assert " in (" in made.findings[0].message


@pytest.mark.parametrize(
    ("given", "told"),
    [
        ({"tip": 29.7}, "both the size and the height"),
        ({"tip": 18.6, "root": 29.7}, "--root is 29.7 mm, but must be less than --tip"),
        ({"tip": 29.7, "root": 3}, "no gerotor of 4 lobes"),
        ({"tip": 29.7, "bore_to_root": 4}, "--bore-to-root needs --bore"),
        ({"tip": 29.7, "root": 18.6, "spam": 3}, "span"),
        ({"tip": 29.7, "root": 18.6, "lobes": 1}, "lobes"),
    ],
)
def test_what_cannot_be_one_pump_is_refused(given, told):
    with pytest.raises(gearcad.GearcadError, match=told):
        gearcad.remake_gerotor(**{"lobes": 4} | given)


def test_the_command_prints_and_writes_a_design_that_builds(cli, tmp_path):
    readings = "--lobes", 4, "--tip", "29.7mm", "--root", 18.6, "--span", 23.8
    run = cli("remake", "gerotor", *readings, "--set", "width=12", "-o", tmp_path, "--json")
    assert gearcad.load(run.json["designs"][0]) == gearcad.load(tmp_path / "remade.toml")
    assert cli("check", tmp_path / "remade.toml", "--json").json["parts"][0]["width"] == 12
    assert re.search(r"tip +29.700 +29.700", cli("remake", "gerotor", *readings).out)
    assert "--lobes is missing" in cli("remake", "gerotor", "--tip", 3).err
