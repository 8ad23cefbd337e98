import re
import zipfile

import cadquery as cq
import numpy as np
import pytest
import trimesh

import gearcad
from gearcad import GearcadError
from tests.designs_for_tests import codes, sample
from tests.drawings import ROTOR_RADII, rotor
from tests.gearbox_files import MESHES, mesh_of, written
from tests.gearboxes import circle, prism

ROTOR = prism([rotor(700), circle(6)], 0, 16)


def assert_rotor(path, count=1):
    found = gearcad.inspect(path)
    gears = [shape for shape in found.shapes if shape.teeth]
    assert [shape.teeth for shape in gears] == [5] * count
    assert (gears[0].min_radius, gears[0].max_radius) == pytest.approx(ROTOR_RADII, abs=0.01)
    return found


@pytest.mark.parametrize("form", [*MESHES, "iges"])
def test_each_format_whatever_its_name_and_when_cut_short(tmp_path, form):
    path = written([ROTOR], form, tmp_path, seed=1)
    assert ("missing_unit" in codes(assert_rotor(path))) == (form not in ("3mf", "glb", "iges"))
    if form != "obj":
        assert_rotor(path.replace(tmp_path / "renamed.dat"))
        path.write_bytes((data := (tmp_path / "renamed.dat").read_bytes())[: len(data) // 2])
        with pytest.raises(GearcadError, match="cut short"):
            gearcad.inspect(path)


@pytest.mark.parametrize("form", ["3mf", "glb"])
def test_our_own_files(tmp_path, form):
    gearcad.export(sample("oil-pump"), tmp_path, form)
    result = gearcad.verify(tmp_path / f"inner.{form}", tmp_path / f"outer.{form}")
    assert result.min_gap == pytest.approx(0.07, abs=result.accuracy)


@pytest.mark.parametrize(
    ("form", "change"),
    [
        ("stl_ascii", lambda data: data.replace(b"solid", b"solid Zahnr\xe4der", 1)),
        ("stl_ascii", lambda data: data.replace(b"solid", b"solid normal vertex 1 2 3", 1)),
        ("stl_ascii", lambda data: data.upper().replace(b"\n", b"\r\n")),
        ("stl_ascii", lambda data: data.decode().encode("utf-16")),
        (
            "stl_ascii",
            lambda data: re.sub(rb"-?\d+\.\d+(e-\d+)?", lambda n: b"%.6g" % float(n[0]), data),
        ),
        ("stl", lambda data: data + b"\0\0"),
        ("ply", lambda data: data.replace(b"element", b"comment Zahnr\xe4der element\nelement", 1)),
        ("iges", lambda data: data.decode().encode("utf-16")),
        ("stl", lambda data: b"solid  0\nSECTION\n 2\n".ljust(80) + data[80:]),
        ("obj", lambda data: re.sub(rb"(?m)^f (\d+) (\d+)", rb"vt 0 0\nf \1/1 \2/1", data)),
    ],
    ids=range(10),
)
def test_files_as_other_programs_write_them(tmp_path, form, change):
    path = written([ROTOR], form, tmp_path, seed=2)
    path.write_bytes(change(path.read_bytes()))
    assert_rotor(path)


def test_a_mesh_in_meters_gets_a_hint_at_meters(tmp_path):
    mesh_of(ROTOR).apply_scale(1e-3).export(tmp_path / "a.stl")
    assert "is it in meters?" in gearcad.inspect(tmp_path / "a.stl").findings[0].message


def slicer_file(folder, component='p:path="/3D/Objects/a.model" objectid="7"'):
    mesh, core = mesh_of(ROTOR), "http://schemas.microsoft.com/3dmanufacturing"
    model = (
        f'<model unit="centimeter" xmlns="{core}/core/2015/02" xmlns:p="{core}/production/2015/06">'
    )
    vertices = "".join(f'<vertex x="{x}" y="{y}" z="{z}"/>' for x, y, z in mesh.vertices / 10)
    faces = "".join(f'<triangle v1="{a}" v2="{b}" v3="{c}"/>' for a, b, c in mesh.faces)
    shape = f"<mesh><vertices>{vertices}</vertices><triangles>{faces}</triangles></mesh>"
    items = "".join(f'<item objectid="1" transform="0 1 0 -1 0 0 0 0 1 {x} 0 0"/>' for x in (0, 9))
    with zipfile.ZipFile(folder / "a.3mf", "w") as archive:
        archive.writestr("_rels/.rels", '<R><R Target="/3D/main.model" Type="x/3dmodel"/></R>')
        archive.writestr(
            "3D/main.model",
            f'{model}<resources><object id="1"><components><component {component} '
            'transform="1 0 0 0 1 0 0 0 1 2 0 0"/><component p:path="/3D/Objects/a.model" '
            f'objectid="8"/></components></object></resources><build>{items}</build></model>',
        )
        objects = f'<object id="7">{shape}</object><object id="8">{shape}</object>'
        archive.writestr("3D/Objects/a.model", f"{model}<resources>{objects}</resources></model>")
        archive.writestr(
            "Metadata/model_settings.config", '<c><part id="8" subtype="modifier_part"/></c>'
        )
    return folder / "a.3mf"


def test_a_slicers_file_with_parts_in_other_models(tmp_path):
    found = assert_rotor(slicer_file(tmp_path), count=2)
    assert [shape.center for shape in found.shapes[:2]] == [
        pytest.approx((x, 20), abs=1e-3) for x in (0, 90)
    ]
    assert codes(found) == {"ignored"}
    with pytest.raises(GearcadError, match="nests without end"):
        gearcad.inspect(slicer_file(tmp_path, 'objectid="1"'))


def test_a_mesh_with_holes_in_it_and_a_point_cloud(tmp_path):
    mesh = mesh_of(ROTOR)
    trimesh.Trimesh(mesh.vertices, mesh.faces[:-30]).export(tmp_path / "a.stl")
    assert_rotor(tmp_path / "a.stl")
    trimesh.PointCloud(mesh.vertices).export(tmp_path / "a.ply")
    with pytest.raises(GearcadError, match="holds no triangles"):
        gearcad.inspect(tmp_path / "a.ply")


@pytest.mark.parametrize(
    ("name", "data", "advice"),
    [
        ("a.f3d", b"PK\3\4", "Fusion design. Export it as STEP"),
        ("a.FCStd", b"PK\3\4", "FreeCAD document.*STEP"),
        ("a.SLDPRT", b"\xd0\xcf", "SolidWorks model. Save it as STEP"),
        ("a.dxf", b"AC1032", "DWG drawing. Save it as DXF"),
        ("a.pdf", b"%PDF-1.7", "as DXF or SVG"),
    ],
)
def test_a_native_file_is_told_what_to_export(tmp_path, name, data, advice):
    (tmp_path / name).write_bytes(data + bytes(range(200)))
    with pytest.raises(GearcadError, match=advice):
        gearcad.inspect(tmp_path / name)


def test_any_object_that_wraps_a_kernel_shape_is_read():
    class Wrapper:
        wrapped = cq.Solid.makeCylinder(3, 2).wrapped

    assert gearcad.inspect(Wrapper()).shapes[0].area == pytest.approx(9 * np.pi)
    with pytest.raises(GearcadError, match=r"goes to gearcad\.check"):
        gearcad.verify(sample("oil-pump"))


def test_a_height_may_bring_its_unit(cli, tmp_path):
    path = written([ROTOR], "stl", tmp_path)
    assert [cli("inspect", path, "--height", x).status for x in ("1/2 in", "1 in")] == [0, 2]
