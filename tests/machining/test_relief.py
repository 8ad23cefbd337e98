"""Corner relief, held against the polygons of the parts with and without it."""

import math
import random
import re

import numpy as np
import pytest
import shapely
import trimesh

import gearcad
from gearcad import cad
from gearcad.machining.limits import limits_of
from tests.designs_for_tests import codes, external, internal, random_keys, sample
from tests.exporters.rs274 import moves_of, needs_interpreter
from tests.exporters.stock import Stock
from tests.reference import distance_to_loop, exact_points, on_layer, polyline_points, read_dxf

INCH_PAIR = external(
    *(18, 54, None),
    units="in",
    diametral_pitch=12,
    pressure_angle=14.5,
    width=0.1,
    normal_backlash=0.003,
    pinion__bore={"diameter": 0.5, "keyway_standard": "ansi"},
)


def with_relief(design, tool, **keys):
    table = {"tool_diameter": f"{tool} mm", "corner_relief": True}
    return design.changed({"cutting": table | keys})


def errors(result):
    return [finding.message for finding in result.findings if finding.code == "tool_too_large"]


def assert_relieved(design, tool):
    """Only material is lost, the tool gets into all that is left, and the mesh runs as before."""
    plain, result = gearcad.check(design), gearcad.check(with_relief(design, tool))
    assert not codes(result) & {"tool_too_large", "sharp_corner"}
    for name, part in result.gear_set.parts.items():
        new, old = part.polygon(2e-4), plain.gear_set.parts[name].polygon(2e-4)
        assert (new - old.buffer(5e-4)).is_empty
        reached = new.buffer(tool / 2, quad_segs=64).buffer(-tool / 2, quad_segs=64)
        assert (reached - new.buffer(2e-3 + tool / 1000)).is_empty
    for ours, theirs in zip(result.pairs, plain.pairs, strict=True):
        assert ours.min_gap == pytest.approx(theirs.min_gap, abs=1e-5)
        assert vars(ours.backlash) == pytest.approx(vars(theirs.backlash), abs=1e-4)
    return result


@pytest.mark.parametrize(
    ("design", "tool"),
    [
        (INCH_PAIR, 2.7),
        (internal(20, 50, ring__addendum=0.8, normal_backlash=0.1), 1.5),
        (sample("rack", pinion__hub=None, rack__teeth=5, rack__holes=None), 0.9),
        (sample("oil-pump", outer_root_fillet=0, bore={"shape": "hex", "across_flats": 10}), 3),
        (gearcad.load({"kind": "gear", "module": 1, "teeth": 40, "root": "arc"}), 0.8),
    ],
    ids=["whole spaces", "ring", "rack", "rotors", "no mate"],
)
def test_the_tool_fits_and_the_mesh_is_the_same(design, tool):
    unrelieved = gearcad.check(design.changed({"cutting.tool_diameter": f"{tool} mm"}))
    assert codes(unrelieved) & {"tool_too_large", "sharp_corner"}
    assert all("corner_relief = true" in message for message in errors(unrelieved))
    assert any("given room" in note for note in assert_relieved(design, tool).gear_set.notes)


def test_a_keyway_goes_deeper_and_keeps_its_sides():
    old, new = (d.assemble().parts["pinion"].bore for d in (INCH_PAIR, with_relief(INCH_PAIR, 2)))
    floor, radius = old.points()[:, 0].max(), 1.01
    assert new.points()[:, 0].max() == pytest.approx(floor + radius)
    assert new.area - old.area == pytest.approx(radius * 3.175 - (2 - math.pi / 2) * radius**2)


def test_the_flanks_are_whole_down_to_where_the_mates_tips_reach():
    old, new = (d.assemble().parts["wheel"] for d in (INCH_PAIR, with_relief(INCH_PAIR, 2.7)))
    module, angle = 25.4 / 12, math.radians(14.5)
    roll = 36 * math.sin(angle) - math.sqrt(10**2 - (9 * math.cos(angle)) ** 2)
    start = module * math.hypot(27 * math.cos(angle), roll)
    points = exact_points(old.outline, 200)[:1200]
    lost = distance_to_loop(points, exact_points(new.outline, 300)) > 1e-4
    assert start - 0.3 < np.abs(points[lost]).max() < start


@pytest.mark.parametrize(
    ("design", "tool"),
    [(INCH_PAIR, 3.175), (sample("oil-pump", outer_root_fillet=0, outer_diameter=54.3), 4)],
    ids=["flanks", "a wall"],
)
def test_if_no_relief_is_enough_the_largest_tool_is_named(design, tool):
    message = errors(gearcad.check(with_relief(design, tool)))[0]
    largest = float(re.search(r"with relief the largest tool .*?([\d.]+) mm", message)[1])
    typed = re.search(r"every part is (\S+)", message)[1]
    assert not errors(gearcad.check(with_relief(design, 1, tool_diameter=typed)))
    assert errors(gearcad.check(with_relief(design, 1.03 * largest)))


def test_a_rotor_that_seals_all_round_gets_no_relief():
    design = sample("set-b", clearance=0.05)
    tool = 1.05 * limits_of(design.assemble().parts["inner"]).max_tool_diameter
    inner = with_relief(design, tool).assemble().parts["inner"]
    assert inner.outline.area == design.assemble().parts["inner"].outline.area


def test_every_format_has_the_relieved_outline(tmp_path):
    design = with_relief(INCH_PAIR, 2)
    part = design.assemble().parts["pinion"]
    gearcad.export(design, tmp_path, "dxf,stl", parts="pinion", units="mm")
    bore = on_layer(read_dxf(tmp_path / "pinion.dxf"), "BORE")[0]
    assert polyline_points(bore).real.max() == pytest.approx(part.bore.points()[:, 0].max())
    solid, volume = cad.solid(part), (part.outline.area - part.bore.area) * part.width
    assert solid.isValid()
    assert solid.Volume() == pytest.approx(volume, rel=1e-4)
    assert trimesh.load_mesh(tmp_path / "pinion.stl").volume == pytest.approx(volume, rel=1e-3)
    assert volume < INCH_PAIR.assemble().parts["pinion"].polygon().area * part.width - 5


def test_parts_that_are_cut_smaller_get_a_larger_relief(tmp_path):
    assert gearcad.export(with_relief(INCH_PAIR, 2), tmp_path, "csv", scale=0.9).result.ok


@needs_interpreter
def test_roughing_dives_into_spaces_that_only_the_tool_itself_fits(tmp_path):
    design = with_relief(INCH_PAIR, 2.7, process="mill", depth_per_pass=0.05, control="grbl")
    done = gearcad.export(design, tmp_path, "gcode", parts="pinion")
    moves = moves_of(done.files[0], 25.4)
    stock = Stock(done.result.gear_set.parts["pinion"], moves, 1.35, 0.55)
    assert max(stock.bites) == pytest.approx(1.27, abs=1e-3)
    assert (stock.pieces(-2.54), stock.pieces(-1)) == (1, 2)


def test_relief_needs_a_tool():
    with pytest.raises(gearcad.DesignError, match=r"needs cutting\.tool_diameter"):
        INCH_PAIR.changed({"cutting.corner_relief": True})


def random_relief(seed):
    """A design, and a tool that may be a little too large for it."""
    design = gearcad.load(random_keys(seed))
    parts = design.assemble().parts.values()
    fits = min(limits_of(part).max_tool_diameter or math.inf for part in parts)
    return design, round(fits * random.Random(seed).uniform(0.6, 1.6), 3)


@pytest.mark.parametrize("seed", [1, 3, 4, 5])
def test_a_random_relief_never_changes_the_mesh(seed):
    design, tool = random_relief(seed)
    plain, result = gearcad.check(design), gearcad.check(with_relief(design, tool))
    assert plain.ok
    assert result.min_gap == pytest.approx(plain.min_gap, abs=1e-5)
    assert vars(result.backlash) == pytest.approx(vars(plain.backlash), abs=1e-4)
    for name, part in result.gear_set.parts.items():
        assert shapely.covers(plain.gear_set.parts[name].polygon().buffer(3e-3), part.polygon())


@pytest.mark.parametrize(
    ("seed", "keys"),
    [
        (82, {"process": "mill", "depth_per_pass": 50}),
        (36, {"compensation": "machine"}),
        (44, {"compensation": "machine"}),
    ],
    ids=["a dive beside the start", "tiny arcs", "a lead across a small bore"],
)
def test_relieved_parts_get_their_programs(tmp_path, seed, keys):
    done = gearcad.export(with_relief(*random_relief(seed), **keys), tmp_path, "gcode")
    assert len(done.files) == len(done.result.gear_set.parts)
    assert "offset_in_path" not in codes(done.result)
