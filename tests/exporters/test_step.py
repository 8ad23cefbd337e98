import math
import re
from dataclasses import replace

import cadquery as cq
import numpy as np
import pytest

import gearcad
from gearcad.cad.kernel import Interface
from gearcad.cad.solids import location
from gearcad.display.palette import part_colors
from tests.designs_for_tests import external, internal, sample
from tests.reference import distance_to_loop, off_involute, rotor_points, section_points


def read_solid(path):
    (solid,) = cq.importers.importStep(str(path)).solids().vals()
    assert solid.isValid()
    return solid


def test_a_rotor_is_one_solid_of_few_faces_on_the_curve(tmp_path):
    gearcad.export(sample("oil-pump"), tmp_path, "step")
    inner, outer = (read_solid(tmp_path / f"{name}.step") for name in ("inner", "outer"))
    points = section_points(inner, 0, 60)
    exact = rotor_points(6, 3.56, 33.642, 14.132)
    assert distance_to_loop(points[abs(points) > 7], exact).max() <= 1e-5
    assert len(inner.Faces()) == 2 * 5 + 3
    assert {face.geomType() for face in outer.Faces()} == {"PLANE", "CYLINDER"}
    assert outer.Volume() == pytest.approx((math.pi * 31**2 - 1621.9512) * 16.46, rel=1e-6)


def test_the_assembly_is_named_colored_and_in_mesh(tmp_path):
    name = "Öl 'pump' \\ 泵 @1 " + "x" * 90
    gearcad.export(sample("oil-pump", name=name), tmp_path, "step")
    assert (tmp_path / "assembly.step").read_bytes().isascii()
    assembly = cq.Assembly.load(str(tmp_path / "assembly.step"))
    assert assembly.name.encode("latin-1", "ignore")[-90:] == b"x" * 90
    colors = part_colors(["inner", "outer"])
    assert [child.name for child in assembly.children] == list(colors)
    for child in assembly.children:
        assert child.color.toTuple()[:3] == pytest.approx(colors[child.name], abs=1e-3)
    inner, outer = cq.importers.importStep(str(tmp_path / "assembly.step")).solids().vals()
    assert inner.distance(outer) == pytest.approx(0.07, abs=1e-5)


def test_each_part_keeps_its_name_color_and_place_when_bought_ones_come_between(tmp_path):
    gears = gearcad.export(sample("printed-cycloidal"), tmp_path, "step").result.gear_set
    children = cq.Assembly.load(str(tmp_path / "assembly.step")).children
    colors = part_colors(gears.all_parts)
    assert list(colors) != list(dict.fromkeys(placed.part.name for placed in gears.placements))
    for placed, child in zip(gears.placements, children, strict=True):
        assert child.name == placed.name
        assert child.color.toTuple()[:3] == pytest.approx(colors[placed.part.name], abs=1e-3)
        ours, read = (
            cq.Vertex.makeVertex(9, 0, 0).moved(at) for at in (location(placed), child.loc)
        )
        assert read.toTuple() == pytest.approx(ours.toTuple(), abs=1e-9)


def test_a_name_that_looks_like_an_entity_stays_text_in_the_assembly(tmp_path):
    name, pair = "#6 o'ring, #12", sample("oil-pump").assemble().pairs[0]
    gearcad.export(replace(pair, first=replace(pair.first, name=name)), tmp_path, "step")
    quoted = name.replace("'", "''")
    assert f"PRODUCT('{quoted}','{quoted}',''" in (tmp_path / "assembly.step").read_text()
    assert len(cq.importers.importStep(str(tmp_path / "assembly.step")).solids().vals()) == 2


@pytest.mark.parametrize(("z", "shift"), [(8, 0), (20, 0), (76, 0.3), (150, 0)])
@pytest.mark.parametrize("root", ["generated", "arc"])
def test_spur_flanks_are_on_the_involute(tmp_path, z, shift, root):
    design = external(z, 12, root=root, pinion__shift=shift)
    result = gearcad.export(design, tmp_path, "step", force=True, parts="pinion").result
    solid, figures = read_solid(tmp_path / "pinion.step"), result.figures
    edges = [e for e in solid.faces("<Z").Edges() if abs(e.Center().y) < 5]
    points = np.array(
        [complex(*p.toTuple()[:2]) for e in edges for p in e.positions(np.linspace(0, 1, 40))]
    )
    diameter = 2 * abs(points)
    working = (diameter > figures["pinion_form_diameter"] + 1e-4) & (
        diameter < figures["pinion_tip_diameter"] - 1e-4
    )
    assert working.sum() > 70
    assert off_involute(points[working], z, 2, shift).max() <= 1e-5
    assert sum(face.geomType() == "CYLINDER" for face in solid.Faces()) >= 2 * z


@pytest.mark.parametrize("make", [external, internal])
def test_helical_flanks_are_on_the_helicoid_of_their_hand(tmp_path, make):
    design = make(14, 40, helix_angle=30, width=15, pinion__bore={"diameter": 10, "shape": "keyed"})
    result = gearcad.export(design, tmp_path, "step", force=True).result
    for name, part in result.gear_set.parts.items():
        solid = read_solid(tmp_path / f"{name}.step")
        rate = (-1 if name == "wheel" else 1) * 0.5 / part.teeth
        faces = [face for face in solid.Faces() if face.geomType() == "BSPLINE"][:8]
        spots = np.array([v.toTuple() for face in faces for v in face.tessellate(0.02)[0]])
        points = (spots[:, 0] + 1j * spots[:, 1]) * np.exp(-1j * rate * spots[:, 2])
        low, high = sorted(result.figures[f"{name}_{end}_diameter"] for end in ("form", "tip"))
        working = points[(2 * abs(points) > low + 1e-3) & (2 * abs(points) < high - 1e-3)]
        assert len(working) > 20
        assert off_involute(working, part.teeth, 2, helix=30, ring=part.internal).max() <= 1e-4
        assert solid.Volume() == pytest.approx(part.polygon(1e-5).area * 15, rel=1e-4)


def timeless(design, folder, formats):
    files = gearcad.export(design, folder, formats).files
    return {f.name: re.sub(rb"\d{4}-\d\d-\d\dT[\d:]+", b"", f.read_bytes()) for f in files}


def test_the_same_design_gives_the_same_bytes(tmp_path):
    formats = "dxf,step,stl,svg,csv,3mf,glb"
    first, second = (timeless(sample("cycloidal-drive"), tmp_path / n, formats) for n in "ab")
    assert [name for name in first if first[name] != second[name]] == []


def test_the_callers_settings_of_the_kernel_change_nothing_and_are_kept(tmp_path):
    first, settings = timeless(sample("oil-pump"), tmp_path, "step"), Interface.Interface_Static
    theirs = {
        "write.step.schema": "AP203",
        "write.step.unit": "INCH",
        "write.step.assembly": "On",
        "write.step.nonmanifold": "On",
        "write.stepcaf.subshapes.name": "On",
        "write.precision.mode": "User",
    }
    before = {name: settings.CVal_s(name) for name in theirs}
    try:
        assert all(settings.SetCVal_s(name, value) for name, value in theirs.items())
        second = timeless(sample("oil-pump"), tmp_path, "step")
        assert {name: settings.CVal_s(name) for name in theirs} == theirs
    finally:
        for name, value in before.items():
            settings.SetCVal_s(name, value)
    assert b"AUTOMOTIVE_DESIGN" in second["inner.step"]
    assert [name for name in first if first[name] != second[name]] == []
