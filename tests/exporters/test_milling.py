"""A mill's programs, run by LinuxCNC's interpreter on a height map of the stock."""

import math

import numpy as np
import pytest
import shapely
from scipy import ndimage

import gearcad
from gearcad import DesignError, GearcadError
from tests.designs_for_tests import codes, external, internal, sample
from tests.exporters.rs274 import moves_of, needs_interpreter
from tests.exporters.stock import Stock
from tests.reference import distance_to_loop, exact_points

MILL = {"process": "mill", "tool_diameter": 1.5, "depth_per_pass": 1.5}
GEAR = {"kind": "gear", "module": 2, "teeth": 12, "shift": 0.3, "width": 4, "bore": 8}


def milled(folder, design=GEAR, **keys):
    design = gearcad.load(design) if isinstance(design, dict) else design
    name = design.assemble().placements[-1].part.name
    done = gearcad.export(design.changed({"cutting": MILL | keys}), folder, "gcode", parts=name)
    return done.result.gear_set.parts[name], done.files[0], done.result


@needs_interpreter
@pytest.mark.parametrize(
    "keys",
    [
        {"control": "grbl"},
        {"control": "iso", "compensation": "machine", "direction": "conventional"},
        {"skim_stock": [0.3], "ramp_angle": 90},
    ],
    ids=["grbl", "offset by the machine", "plunges"],
)
def test_the_part_is_cut_in_steps_and_hangs_on_its_tabs(tmp_path, keys):
    part, path, result = milled(tmp_path, tabs=3, tab_height=1, safe_height=7, **keys)
    moves = moves_of(path, diameters=[0, 1.5])
    for move in moves:
        if move.kind == "rapid":
            assert move.heights[1] == 7
            assert move.heights[0] == 7 or not move.length
        elif move.kind == "feed":
            assert move.speed == 12000
            assert move.feed == pytest.approx(120 if move.heights[1] < move.heights[0] else 360)
    cuts = [move for move in moves if move.kind == "feed"]
    points = np.concatenate([move.points for move in cuts if move.heights[1] == -4])
    for contour in part.contours:
        apart = distance_to_loop(np.unique(points), exact_points(contour.outline, 1500))
        assert apart.min() == pytest.approx(0.7502, abs=5e-4)
    stock = Stock(part, moves)
    assert max(stock.bites) == pytest.approx(4 / 3, abs=1e-3)
    assert stock.heights.min() == -4
    # The tabs join the part to the sheet, and the bore holds no slug.
    assert (stock.pieces(-4), stock.pieces(-3)) == (1, 2)
    near = shapely.contains_xy(part.polygon().buffer(0.5), stock.points.real, stock.points.imag)
    inside = shapely.contains_xy(part.polygon().buffer(0.05), stock.points.real, stock.points.imag)
    left = near & ~inside & (stock.heights > -4)
    assert set(stock.heights[left]) == {-3}
    assert ndimage.label(left, np.ones((3, 3)))[1] == 3
    assert np.abs(stock.points[left]).min() > part.outline.max_radius - 1
    assert any("3 on its profile" in note for note in result.gear_set.notes)


@needs_interpreter
@pytest.mark.parametrize(("direction", "sense"), [(None, -1), ("conventional", 1)])
def test_ramps_keep_their_angle_and_the_finish_is_one_lap_at_full_depth(tmp_path, direction, sense):
    part, path, _ = milled(tmp_path, ramp_angle=10, break_through=0.5, tabs=0, direction=direction)
    moves = [move for move in moves_of(path) if move.kind == "feed"]
    ramps = [m for m in moves if m.length > 0.3 and m.heights[0] != m.heights[1]]
    slopes = [math.degrees(math.atan2(m.heights[0] - m.heights[1], m.length)) for m in ramps]
    assert (min(slopes), max(slopes)) == pytest.approx((10, 10), abs=0.15)
    outside = [m for m in moves if abs(m.points[0]) > 6 and m.length]
    middles = np.array([move.points[4] for move in outside])
    turned, distances = {}, distance_to_loop(middles, exact_points(part.outline, 60))
    for move, apart in zip(outside, distances, strict=True):
        key = move.heights[1], bool(apart < 0.76 and abs(move.points[4]) > 12.5)
        turned[key] = turned.get(key, 0) + np.angle(move.points[-1] / move.points[0])
    # With no tabs a skin holds the part until the last lap.
    assert sorted(z for z, fine in turned if fine) == [-4.5, -3.25]
    assert (turned[-4.5, True] + turned[-4.5, False]) / math.tau == pytest.approx(sense, abs=0.01)


@needs_interpreter
@pytest.mark.parametrize("tabs", [None, 0])
def test_a_large_slug_is_held_or_else_taken_out_at_a_stop(tmp_path, tabs):
    ring = internal(12, 26, 1.5, width=2, ring__addendum="auto", ring__shift=0.5, root="arc")
    keys = {"tool_diameter": 0.5, "tabs": tabs, "skim_stock": []}
    design = ring.changed({"cutting": MILL | keys})
    path = gearcad.export(design, tmp_path, "gcode", parts="ring", force=True).files[0]
    moves = moves_of(path)
    stops = [k for k, move in enumerate(moves) if move.kind == "stop"]
    if tabs == 0:
        (stop,) = stops
        assert (moves[stop].heights, moves[stop].speed) == ((5, 5), 0)
        assert min(move.heights[1] for move in moves[:stop]) == -2
    else:
        stock = Stock(design.assemble().parts["ring"], moves, 0.25, 0.1)
        assert (stops, stock.pieces(-2), stock.pieces(-1)) == ([], 1, 3)


def test_a_hole_barely_larger_than_the_tool_is_cut_with_no_roughing(tmp_path):
    _, path, _ = milled(tmp_path, GEAR | {"bore": 1.6})
    assert path.read_text().count("(Cut to size, offset 0.7500)") == 1
    gearcad.export(gearcad.load(GEAR | {"bore": 1.6, "cutting": MILL}), tmp_path, "toolpath")


def test_an_inch_design_keeps_the_mills_defaults_and_reads_them_in_inches(tmp_path):
    keys = {"kind": "gear", "units": "in", "diametral_pitch": 12, "teeth": 14, "width": 0.05}
    _, path, result = milled(tmp_path, keys, tool_diameter="1/32 in", depth_per_pass=None)
    assert {"G20", "G0 Z0.196850", "F7.5", "(Cut finishing, offset 0.015625)"} <= set(
        path.read_text().splitlines()
    )
    assert any("depth_per_pass 0.007812 in" in note for note in result.gear_set.notes)


def test_parts_that_a_mill_cannot_make_are_refused_by_name(tmp_path):
    with pytest.raises(GearcadError, match="wheel has helical teeth"):
        milled(tmp_path, external(20, 30, helix_angle=20))
    design = sample("reducer", cutting={"tool_diameter": 0.1})
    with pytest.raises(GearcadError, match=r"of satellite stands past its outline.*--part ring,"):
        gearcad.export(design.changed({"one_piece": True}), tmp_path, "gcode")
    assert not list(tmp_path.iterdir())


def test_a_hub_is_left_out_with_a_warning(tmp_path):
    *_, result = milled(tmp_path, GEAR | {"hub": {"diameter": 14, "length": 5}})
    (finding,) = (finding for finding in result.findings if finding.code == "partly_cut")
    assert "4 mm thick" in finding.message
    assert "Left out: hub" in finding.message


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"process": None, "spindle_rpm": 9000}, 'Set cutting.process = "mill"'),
        ({"control": "grbl", "compensation": "machine"}, "GRBL has no G41"),
        ({"skim_stock": [], "compensation": "machine"}, "finishing pass"),
        ({"safe_height": 0}, "safe_height = 0 is not allowed"),
    ],
)
def test_tables_that_would_mislead_are_refused(tmp_path, keys, words):
    with pytest.raises(DesignError, match=words):
        milled(tmp_path, **keys)


def test_too_many_laps_are_refused_with_a_depth_that_works(tmp_path):
    with pytest.raises(GearcadError, match=r'40000 laps.*depth_per_pass = "0.008 mm"'):
        milled(tmp_path, depth_per_pass=0.0001)


def test_too_many_laps_are_refused_in_inches_to_their_user(tmp_path):
    gear = {"kind": "gear", "units": "in", "diametral_pitch": 12, "teeth": 24, "width": 0.5}
    with pytest.raises(GearcadError, match=r'is 0.5 in .*depth_per_pass = "0.001 in"'):
        milled(tmp_path, gear, tool_diameter=0.03, depth_per_pass=0.0003)


def test_keys_of_another_process_are_named(tmp_path):
    *_, result = milled(tmp_path, passes=2, program_number=5)
    assert "unused_key" in codes(result, "warning")
    assert any(f.message.endswith("do nothing: passes, program_number.") for f in result.findings)


def test_a_program_too_long_to_prove_is_refused(tmp_path):
    with pytest.raises(GearcadError, match=r"lines, and no more than 500,000.*depth_per_pass"):
        milled(tmp_path, GEAR | {"teeth": 200}, depth_per_pass=0.01, skim_stock=[])
