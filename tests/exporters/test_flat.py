"""Stepped parts and long bars in the formats that are flat, and before a tool."""

import csv
import math
import re
from dataclasses import replace

import numpy as np
import pytest
import trimesh

import gearcad
from gearcad import GearSet, Outline, Part
from gearcad.geometry.curves import Arc, Line
from gearcad.machining.findings import tool_findings
from gearcad.machining.limits import limits_of
from gearcad.model.flat import left_out
from gearcad.model.gearset import Placement
from gearcad.model.stacking import with_hub, with_pocket
from gearcad_exporters import dxf, gcode, points, svg, toolpath
from tests import stepped_parts as stepped
from tests.designs_for_tests import codes, external
from tests.optional import gmsh_or_skip, opened_in_gmsh, surface_nodes
from tests.reference import read_dxf

CUT = external(20, 30, cutting__tool_diameter=0.25)


def written(exporter, part):
    result = gearcad.check(part)
    ((_, content),) = exporter.export(gearcad.ExportJob(result.gear_set, result, CUT))
    return content.decode()


def comb(teeth=40, **more):
    """Teeth 2 wide and 3 high with round spaces of radius 0.5, on a back 5 deep."""
    tooth = Line(3 + 3j, 1 + 3j), Line(1 + 3j, 1 + 0.5j), Arc(0.5 + 0.5j, 0.5, 0, -math.pi)
    tooth += (Line(0.5j, 3j),)
    top = [curve.moved(1, 3 * k) for k in reversed(range(teeth)) for curve in tooth]
    end = 3 * teeth
    back = Line(3j, -2 + 3j), Line(-2 + 3j, -2 - 5j), Line(-2 - 5j, end - 5j)
    return Part("comb", Outline((*top, *back, Line(end - 5j, end + 3j))), teeth, 4, **more)


@pytest.mark.parametrize("exporter", [dxf, svg, points, toolpath, gcode])
def test_a_flat_file_says_what_it_leaves_out(exporter):
    part = stepped.set_screw()[0]
    text = written(exporter, part).replace(")\n(Note:", "")
    assert "Left out: herringbone, hub, set screw across the axis." in text
    assert "Left out" not in written(exporter, stepped.gear())
    assert exporter.export.flat


def test_the_note_leaves_the_drawing_and_the_points_as_they_are(tmp_path):
    part = replace(stepped.keyed_hub()[0], name='ø "a", b')
    prism = replace(part, steps=(), cross_holes=())
    assert written(dxf, part).endswith(written(dxf, prism))
    assert len(read_dxf(written(dxf, part).encode()).modelspace()) == 2
    head, *rows = csv.reader(written(points, part).splitlines())
    assert head == ["x_mm", "y_mm", left_out(part)]
    assert rows == list(csv.reader(written(points, prism).splitlines()))[1:]
    for exporter, suffix in (dxf, "dxf"), (points, "csv"), (svg, "svg"):
        (tmp_path / f"a.{suffix}").write_text(written(exporter, part), encoding="utf-8")
        assert gearcad.inspect(tmp_path / f"a.{suffix}").shapes[0].teeth == 12


def test_a_bar_fills_its_page_and_starts_at_the_corner_of_the_bed(tmp_path):
    gearcad.export(comb(), tmp_path, "svg,dxf,3mf")
    assert 'viewBox="-3 -4 124 10"' in (tmp_path / "comb.svg").read_text()
    header = read_dxf(tmp_path / "comb.dxf").header
    assert (header["$EXTMIN"], header["$EXTMAX"]) == ((-2, -5, 0), (120, 3, 0))
    assert trimesh.load_mesh(tmp_path / "comb.3mf").bounds.tolist() == [[0, 0, 0], [122, 8, 4]]
    assert int(re.search(r'height="(\d+)"', comb()._repr_svg_())[1]) < 50


def test_a_bars_limits_count_the_slide_of_its_teeth():
    holes = (Outline.circle(1, 2 - 2j),)
    straight, slanted = (limits_of(comb(holes=holes, slide=slide)) for slide in (0j, 2 + 0j))
    assert (straight.min_concave_radius, straight.max_tool_diameter) == pytest.approx((0.5, 1))
    assert straight.thinnest_wall == pytest.approx(math.hypot(1.5, 2.5) - 1.5, abs=1e-3)
    assert slanted.thinnest_wall == pytest.approx(1, abs=1e-3)


def test_walls_and_tools_are_held_against_every_layer():
    gear = replace(stepped.gear(), bore=Outline.circle(3))
    (thin,) = gearcad.check(with_hub(gear, 6.4, 5)).findings
    assert (thin.code, thin.value) == ("thin_wall", pytest.approx(0.2, abs=1e-3))
    assert "its hub and its bore" in thin.message or "its bore and its hub" in thin.message
    assert not codes(gearcad.check(with_hub(gear, 9, 5)), "warning")
    # The groove, 1 wide, and the air between the pins are no walls.
    assert limits_of(stepped.cage()[0]).thinnest_wall == pytest.approx(2, abs=1e-3)
    blind = with_pocket(gear, "dowel", Outline.circle(0.1, 6), 1)
    assert limits_of(blind).max_tool_diameter == pytest.approx(0.2)
    (finding,) = tool_findings(GearSet("a", (), (Placement("a", blind),)), CUT.cutting)
    assert "no room in pinion's dowel" in finding.message


def test_an_analysis_mesh_has_the_steps_and_names_their_faces(tmp_path):
    gmsh_or_skip()
    plate = Part("plate", Outline.circle(10), 0, 3, bore=Outline.circle(3))
    gearcad.export(with_hub(plate, 14, 5, 2.5, below=True), tmp_path, "msh")
    with opened_in_gmsh(tmp_path / "plate.msh") as model:
        nodes = surface_nodes(model)
    assert set(nodes) == {"faces", "rim", "bore", "hub", "holes"}
    for name, radius in ("rim", 10), ("bore", 3), ("hub", 7):
        assert np.hypot(*nodes[name][:, :2].T) == pytest.approx(radius, abs=1e-3)
    assert np.hypot(nodes["holes"][:, 1], nodes["holes"][:, 2] + 2.5) == pytest.approx(1.25, 1e-3)
