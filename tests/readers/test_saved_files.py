"""Files as they are really saved, copied and downloaded."""

import gzip
import re
from io import BytesIO

import cadquery as cq
import pytest
import trimesh
from OCP.BRep import BRep_Builder
from OCP.RWStl import RWStl
from OCP.TopoDS import TopoDS_Face
from PIL import Image

import gearcad
from benchmarks import large_files as make
from gearcad import GearcadError
from gearcad.readers.points import parse
from gearcad.studies.rows import table_rows
from tests.designs_for_tests import codes

CORNERS, FACES = make.prism(2000)
MESH = trimesh.Trimesh(CORNERS, FACES, process=False)
STL, OBJ = make.stl(CORNERS, FACES), make.obj(CORNERS, FACES).encode()
PLY, TEXT_PLY = (MESH.export(file_type="ply", encoding=way) for way in ("binary", "ascii"))


@pytest.fixture
def inspect(tmp_path):
    def inspect(name, data, **options):
        (tmp_path / name).write_bytes(data)
        return gearcad.inspect(tmp_path / name, **options)

    return inspect


def short(value):
    return value if isinstance(value, str) else ""


@pytest.mark.parametrize("read", [gearcad.inspect, gearcad.load, table_rows])
@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"\n\n<!DOCTYPE html><html><svg></svg></html>", "web page"),
        (b"version https://git-lfs.github.com/spec/v1\n", "git lfs pull"),
        (b"{\\rtf1\\ansi kind}", "rich text"),
        (gzip.compress(b"<svg/>"), "compressed"),
        (b"\0\5\x16\7\0\2\0\0Mac OS X", "macOS"),
        (bytes(5000), "only zeros"),
        (b" \r\n", "is empty"),
    ],
    ids=short,
)
def test_what_came_in_place_of_the_file_is_named(tmp_path, read, data, cause):
    (tmp_path / "a.txt").write_bytes(data)
    with pytest.raises(GearcadError, match=cause):
        read(tmp_path / "a.txt")


def test_a_files_kind_is_not_taken_from_its_first_letters(inspect, tmp_path):
    assert inspect("a.stl", b"AC1018 bracket".ljust(80) + STL[80:]).shapes[0].teeth == 12
    assert inspect("a.obj.txt", OBJ).shapes[0].teeth == 12
    (tmp_path / "a.csv").write_text("PK pumps\nkind,module,teeth\ngear,1,20\n")
    assert len(table_rows(tmp_path / "a.csv")) == 1
    with pytest.raises(GearcadError, match="ZIP archive"):
        inspect("a.stl", make.zipped({"a.stl": STL}))
    with pytest.raises(GearcadError, match="Use check"):
        inspect("a.toml", b'kind = "gear"')


@pytest.mark.parametrize("cell", ["#N/A", "#DIV/0!", "#NAME?", "#WERT!", "#NV", "########"])
def test_a_point_that_a_spreadsheet_failed_on_is_no_comment(cell):
    with pytest.raises(GearcadError, match="line 3"):
        parse(f"1,2\n3,4\n{cell},5\n6,7\n8,9\n", "test")
    comments = "########\n#4.5,5\n#P4,4,5\n# worn!, 5"
    assert sum(map(len, parse(f"1,2\n3,4\n{comments}\n6,7\n", "test").blocks)) == 3


def test_a_cloud_of_points_is_named(inspect):
    with pytest.raises(GearcadError, match="cloud of points"):
        inspect("a.xyz", make.cloud(600).encode())


@pytest.mark.parametrize(
    ("name", "data"),
    [
        ("uncounted.stl", STL[:80] + bytes(4) + STL[84:]),
        (
            "spaced.stl",
            MESH.export(file_type="stl_ascii").replace("endsolid", "end solid").encode(),
        ),
        ("commas.obj", OBJ.replace(b".", b",")),
        ("remarks.obj", re.sub(rb"(?m)^f .*", rb"\g<0> # side", OBJ)),
        ("binary.ply", PLY.replace(b"comment ", b"comment from ascii ", 1)),
        ("text.ply", TEXT_PLY.rstrip()),
    ],
    ids=short,
)
def test_a_mesh_that_bends_its_format(inspect, name, data):
    (shape,) = inspect(name, data).shapes
    assert (shape.teeth, shape.max_radius) == pytest.approx((12, 21.6), abs=0.01)


@pytest.mark.parametrize(
    ("name", "data"),
    [
        ("zeros.stl", STL[:-5000] + bytes(5000)),
        ("zeros.ply", PLY[:-5000] + bytes(5000)),
        ("header.ply", TEXT_PLY[:60]),
        ("corners.ply", TEXT_PLY[:2000]),
        ("faces.ply", TEXT_PLY[:-200]),
    ],
    ids=short,
)
def test_a_mesh_that_has_lost_its_end_is_refused(inspect, name, data):
    with pytest.raises(GearcadError, match="cut short"):
        inspect(name, data)


def test_step_as_editors_and_assemblies_leave_it(inspect):
    box = make.boxes(1)
    for data in (
        box.decode().encode("utf-16"),
        b"/*" + b" exported" * 50 + b" */\n" + box,
        box + b"SIGNATURE\n" + b"A" * 6000 + b"\nENDSEC;\n",
    ):
        assert inspect("a.step", data).shapes[0].area == pytest.approx(1)
    linked = box.replace(b"DATA;", b"DATA;#9999=DOCUMENT_FILE('wheel.stp','',$,#9998,'',$);")
    with pytest.raises(GearcadError, match=r"other files, such as wheel\.stp"):
        inspect("a.step", linked)


def test_triangle_meshes_in_step_are_not_left_out_unsaid(tmp_path):
    (tmp_path / "a.stl").write_bytes(STL)
    # The kernel reads a tessellated part as a face with no surface.
    BRep_Builder().MakeFace(face := TopoDS_Face(), RWStl.ReadFile_s(str(tmp_path / "a.stl")))
    mesh = cq.Shape.cast(face)
    with pytest.raises(GearcadError, match="only triangle meshes"):
        gearcad.inspect(mesh)
    both = cq.Compound.makeCompound([mesh, cq.Solid.makeBox(9, 9, 9)])
    assert "unchecked" in codes(gearcad.inspect(both))


@pytest.mark.parametrize(
    "change",
    [
        lambda text: "\0" * 150 + f"%\n{text}%\n" + "\0" * 150,
        lambda text: text.replace("G2 ", "\ufeffG2 \u200b"),
        lambda text: text.replace("-", "\N{MINUS SIGN}"),
    ],
)
def test_a_program_from_a_control_or_pasted_together(inspect, change):
    found = inspect("a.nc", change(make.program("G0 X10.|G2 I-10.")).encode(), tool=2)
    assert found.shapes[0].max_radius == pytest.approx(9, abs=1e-4)
    assert codes(found) == {"assumed", "no_gear"}


def test_a_parameter_that_a_subroutine_cannot_see_is_explained(inspect):
    program = make.program("#<r>=5|o1 sub|G2 I#<r>|o1 endsub|o1 call")
    with pytest.raises(GearcadError, match="does not see its caller's"):
        inspect("a.nc", program.encode(), tool=2)


@pytest.mark.parametrize(
    ("tags", "stated"),
    [
        ({37386: 50.0}, "a lens's focal length"),
        ({0x8769: {37386: 50.0}}, "a lens's focal length"),
        ({282: 600, 296: 2}, "both 150 and 600"),
    ],
)
def test_a_resolution_that_is_in_doubt_is_asked_for(inspect, tags, stated):
    exif = Image.Exif()
    exif.update(tags)
    image = Image.open(BytesIO(make.scan((32, 32), 150, 10)))
    image.save(saved := BytesIO(), "JPEG", dpi=(150, 150), exif=exif)
    with pytest.raises(GearcadError, match=f"^a.jpg states {stated}.*--dpi"):
        inspect("a.jpg", saved.getvalue())
    assert inspect("a.jpg", saved.getvalue(), dpi=150).shapes[0].teeth == 12


@pytest.mark.parametrize(("name", "command"), [("a.3MF", "inspect"), ("a.xlsx", "batch")])
def test_a_file_that_is_given_as_a_design_gets_its_command(name, command):
    with pytest.raises(GearcadError, match=f"not a design. Use {command}"):
        gearcad.load(name)
