import cadquery as cq
import numpy as np
import pytest
import trimesh

import gearcad
from gearcad import GearcadError, cad
from gearcad.readers.brep import Shell
from gearcad.readers.contents import Contents, Reading
from gearcad.readers.stacks import Stack
from tests.designs_for_tests import codes, external, sample
from tests.drawings import ROTOR_AREA, ROTOR_RADII
from tests.gearbox_files import written
from tests.gearboxes import circle, prism

AXES = [((1, 0, 0), 0), ((1, 0, 0), 90), ((0, 1, 0), -90), ((1, 2, 0.5), 37)]


@pytest.fixture(scope="module")
def rotor():
    return cad.solid(sample("oil-pump").assemble().parts["inner"])


def assert_rotor(shape, within):
    assert (shape.kind, shape.teeth) == ("gear", 5)
    assert (shape.min_radius, shape.max_radius) == pytest.approx(ROTOR_RADII, abs=within)
    assert shape.area == pytest.approx(ROTOR_AREA, abs=150 * within)


@pytest.mark.parametrize(("about", "angle"), AXES)
def test_a_step_gear_with_a_long_hub_wherever_its_axis_points(tmp_path, rotor, about, angle):
    hub = cq.Solid.makeCylinder(9, 60, (0, 0, 16.46)).cut(cq.Solid.makeCylinder(6, 99))
    rotor.fuse(hub).translate((40, 5, -7)).rotate((0, 0, 0), about, angle).exportStep(
        str(tmp_path / "a.stp")
    )
    found = gearcad.inspect(tmp_path / "a.stp")
    assert_rotor(found.shapes[0], 2e-5)
    assert codes(found) == {"section_changes"}


def test_a_height_chooses_the_section(rotor):
    hubbed = rotor.fuse(cq.Solid.makeCylinder(9, 60, (0, 0, 16.46)))
    assert [shape.kind for shape in gearcad.inspect(hubbed, height=30).shapes] == ["circle"]
    with pytest.raises(GearcadError, match=r"between 0 and 76\.46"):
        gearcad.inspect(hubbed, height=100)


@pytest.mark.parametrize("form", ["flat wire", "wireframe", "face", "open shell"])
def test_step_with_no_solid(tmp_path, rotor, form):
    bottom = rotor.faces("<Z")
    pieces = {"flat wire": bottom.Edges(), "wireframe": rotor.Edges(), "face": [bottom]}
    shapes = pieces.get(form, [face for face in rotor.Faces() if not face.isSame(bottom)])
    cq.Compound.makeCompound(shapes).rotate((0, 0, 0), (1, 0, 0), 90).exportStep(
        str(tmp_path / "a.step")
    )
    found = gearcad.inspect(tmp_path / "a.step")
    assert_rotor(found.shapes[0], 2e-5)
    assert "no_solid" in codes(found)


def test_a_helical_gear_warns_that_its_section_turns(tmp_path):
    gearcad.export(
        external(10, 12, helix_angle=20, shift="auto"), tmp_path, "step,stl", tolerance=0.01
    )
    for suffix in ("step", "stl"):
        found = gearcad.inspect(tmp_path / f"pinion.{suffix}")
        assert (found.shapes[0].teeth, codes(found)) == (10, {"section_changes"})


@pytest.mark.parametrize(("about", "angle"), AXES)
@pytest.mark.parametrize("form", ["stl", "stl_ascii"])
def test_an_stl_wherever_its_axis_points(tmp_path, about, angle, form):
    mesh = sample("oil-pump").assemble().parts["inner"].mesh()
    body = trimesh.Trimesh(np.add(mesh.vertices, (9, 8, 7)), mesh.faces)
    body.apply_transform(trimesh.transformations.rotation_matrix(np.radians(angle), about))
    body.export(tmp_path / "a.stl", form)
    found = gearcad.inspect(tmp_path / "a.stl")
    assert_rotor(found.shapes[0], 5e-3)
    assert 3e-3 < found.shapes[0].uncertainty < 1.2e-2
    assert codes(found) == {"missing_unit"}


@pytest.mark.parametrize(("unit", "spelled"), [("in", "IN"), ("in", "Zoll"), ("mm", None)])
def test_naming_the_unit_that_the_kernel_finds_changes_nothing(tmp_path, rotor, unit, spelled):
    path = tmp_path / "a.step"
    rotor.exportStep(str(path), unit="MM", outputUnit="INCH" if spelled else "MM")
    text = path.read_text().replace("'INCH'", f"'{spelled}'")
    by_meters = (
        "CONVERSION_BASED_UNIT('MILLIMETRE',#90001) LENGTH_UNIT() NAMED_UNIT(#90003) );\n"
        "#90001 = LENGTH_MEASURE_WITH_UNIT(LENGTH_MEASURE(0.001),#90002);\n"
        "#90003 = DIMENSIONAL_EXPONENTS(1.,0.,0.,0.,0.,0.,0.);\n"
        "#90002 = ( LENGTH_UNIT() NAMED_UNIT(*) SI_UNIT($,.METRE.)"
    )
    plain = "LENGTH_UNIT() NAMED_UNIT(*) SI_UNIT(.MILLI.,.METRE.)"
    assert plain in text
    path.write_text(text if spelled else text.replace(plain, by_meters, 1))
    for units in (None, unit):
        found = gearcad.inspect(path, units=units)
        assert_rotor(found.shapes[0], 2e-5)
        assert found.to_dict()["units"] == unit


@pytest.mark.parametrize("height", [0.3, 2.2, 5, 7.1])
def test_sections_agree_with_the_kernels_own(height):
    """Of cones, a sphere, a torus and cylinders, each at a slant."""
    block = cq.Workplane().box(40, 30, 10, centered=(True, True, False)).edges().fillet(2).val()
    tools = (
        cq.Solid.makeCylinder(3, 60, (-30, 0, 4), (1, 0.1, 0)),
        cq.Solid.makeCone(1, 4, 14, (10, 8, -2), (0.2, 0, 1)),
        cq.Solid.makeSphere(4, (-12, -14, 4), angleDegrees1=-90),
        cq.Solid.makeTorus(4, 1.2, (8, -9, 6), (0.3, 0.5, 1)),
    )
    solid = block.cut(*tools)
    kernels = solid.intersect(cq.Face.makePlane(99, 99, (0, 0, height)))
    section = Stack(Shell(solid).across(np.eye(3)), Contents("block"), Reading()).section(height)
    ours = sum(loop.path.area * (-1 if section.is_hole(loop) else 1) for loop in section.loops)
    assert ours == pytest.approx(kernels.Area(), abs=0.01)
    assert len(section.loops) == len(kernels.Wires())


def test_every_pin_of_a_ring_is_read_from_iges(tmp_path):
    """Its cylinders are general surfaces there, whose sections end where they start."""
    pins = [prism([circle(2.5, 96)], -1, 12, place) for place in circle(30, 24)]
    assert gearcad.inspect(written(pins, "iges", tmp_path, 10)).shapes[0].teeth == 24
