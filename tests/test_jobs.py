"""Each how-to's commands run, print what its page quotes, and get the job done."""

import csv
import json
import math
import re

import ezdxf
import numpy as np
import pytest
import shapely
import svgelements
import trimesh
from pypdf import PdfReader

import gearcad
from docs.diagrams.howto import SHOWN
from tests.designs_for_tests import SAMPLES
from tests.howtos import HOWTOS, blocks, follow

PAGES = sorted(HOWTOS.glob("*.md"))
NUMBER = r"(-?\d+(?:\.\d+)?)"


@pytest.fixture
def done(tmp_path, monkeypatch):
    """Follows a page, and stays in the folder with its files."""

    def do(page, statuses):
        steps = follow(page, tmp_path)
        assert [step.status for step in steps] == statuses
        for step in steps:
            for line in filter(None, step.quoted.splitlines()):
                assert any(says(printed, line) for printed in step.printed.splitlines()), line
        monkeypatch.chdir(tmp_path)
        return steps

    return do


def says(printed, quoted):
    """The same words, and numbers within 1 %, since a solver's last digits may differ."""
    ours, theirs = (
        re.split(NUMBER, " ".join(re.sub("at angle .*", "", line).split()))
        for line in (printed, quoted)
    )
    return ours[::2] == theirs[::2] and [*map(float, ours[1::2])] == pytest.approx(
        [*map(float, theirs[1::2])], rel=0.01
    )


def contour(path, layer):
    (entity,) = ezdxf.readfile(path).modelspace().query(f'*[layer=="{layer}"]')
    lines = entity.virtual_entities() if entity.dxftype() == "LWPOLYLINE" else [entity]
    ends = (
        x.flattening(1e-5) if x.dxftype() != "LINE" else (x.dxf.start, x.dxf.end) for x in lines
    )
    return np.array([complex(point.x, point.y) for points in ends for point in points])


def figures_of(folder):
    return json.loads((folder / "simulation.json").read_text(encoding="utf-8"))["figures"]


def printable(folder):
    meshes = {path.stem: trimesh.load_mesh(path) for path in folder.glob("*.stl")}
    for mesh in meshes.values():
        assert mesh.is_volume
        assert mesh.bounds[0, 2] == pytest.approx(0, abs=1e-6)
    return meshes


def radii(mesh):
    return np.hypot(*mesh.vertices[:, :2].T)


def test_every_page_is_followed_and_pictured():
    source = (HOWTOS.parents[1] / "tests" / "test_jobs.py").read_text(encoding="utf-8")
    assert set(re.findall(r'done\("([\w-]+)"', source)) == {page.stem for page in PAGES} == {*SHOWN}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)
def test_its_design_is_the_sample(page):
    named = re.findall(r"This one is `samples/(.*?)`", page.read_text(encoding="utf-8"))
    shown = [text for language, text in blocks(page) if language == "toml"]
    assert shown == [(SAMPLES / name).read_text(encoding="utf-8") for name in named]


def test_a_worn_pump_is_cut_as_it_was_measured(done, tmp_path):
    done("worn-pump", [0, 0])
    inner, bore = contour("pump/inner.dxf", "PROFILE"), contour("pump/inner.dxf", "BORE")
    span = np.ptp((inner * np.exp(0.25j * np.pi)).real)
    assert (2 * abs(inner).max(), 2 * abs(inner).min(), span) == pytest.approx(
        (29.7, 18.6, 23.8), abs=3e-3
    )
    assert (np.ptp(bore.imag), np.ptp(bore.real)) == pytest.approx((10, 9), abs=1e-3)
    assert abs(contour("pump/outer.dxf", "RIM")) == pytest.approx(20.3)
    sheets = [page.extract_text() for page in PdfReader("pump/drawings.pdf").pages]
    assert len(sheets) == 3
    assert "29.690 to 29.710" in sheets[1]


def test_a_pump_at_work_loses_what_it_lists_and_needs_its_shadow_ports(done, tmp_path):
    done("pump-at-work", [0, 0, 0])
    figures = figures_of(tmp_path / "run")
    causes = "leakage_l_min", "loss_l_min", "dragged_flow_l_min"
    lost = sum(value for name, value in figures.items() if name.endswith(causes))
    assert figures["delivered_flow_l_min"] + lost == pytest.approx(8 * 3000 / 1000, rel=1e-3)
    plain = gearcad.load("pumps/evenest-flow.toml", {"ports.shadow": False})
    assert gearcad.simulate(plain).figures["cavitates"]
    fluid = json.loads((tmp_path / "cfd/fluid.json").read_text(encoding="utf-8"))
    assert [(x["teeth"], x["speed_rpm"]) for x in fluid["rotors"]] == [(9, 3000), (10, 2700)]
    inner, outer = (plain.assemble().parts[name] for name in ("inner", "outer"))
    free = (outer.outline.area - inner.outline.area) * inner.width
    assert trimesh.load_mesh("cfd/fluid-chambers.stl").volume == pytest.approx(free, rel=1e-3)


def test_a_printed_cycloidal_drive_fits_its_room_and_takes_the_parts_at_hand(done, tmp_path):
    done("printed-cycloidal-drive", [0, 0])
    meshes = printable(tmp_path / "print")
    assert len(meshes) == 12
    assert max(radii(mesh).max() for mesh in meshes.values()) <= 35
    # A 6802 is 24 mm across, and a printed press fit is 0.1 mm wider.
    assert 2 * radii(meshes["disc"]).min() == pytest.approx(24.1, abs=0.02)
    with open("print/bom.csv", encoding="utf-8-sig") as file:
        rows = {row["part"]: row for row in csv.DictReader(file)}
    assert {name for name, row in rows.items() if row["source"] == "make"} == set(meshes)
    assert rows["pin"]["quantity"] == "21"
    dowels = [x for row in rows.values() if "Dowel" in (x := row["designation"])]
    assert {dowel.partition(" x ")[0] for dowel in dowels} == {"Dowel pin 3"}


def test_a_laser_cuts_half_a_kerf_from_the_gear_and_the_rack(done):
    done("laser-cut-rack", [0])

    def loops(name):
        (path,) = svgelements.SVG.parse(name, ppi=25.4).select(
            lambda element: isinstance(element, svgelements.Path)
        )
        for loop in path.as_subpaths():
            pieces = (piece for piece in loop if not isinstance(piece, svgelements.Move))
            yield shapely.Polygon([tuple(x.point(t / 8)) for x in pieces for t in range(8)])

    teeth, bore = loops("laser/pinion.svg")
    assert 2 * shapely.minimum_bounding_radius(teeth) == pytest.approx(
        17 + 2 * 1.05 + 0.15, abs=0.005
    )
    assert 2 * shapely.minimum_bounding_radius(bore) == pytest.approx(5 - 0.15, abs=0.005)
    left, bottom, right, top = next(loops("laser/rack.svg")).bounds
    assert (right - left, top - bottom) == pytest.approx((30 * math.pi + 0.15, 10.15), abs=0.005)


def test_a_printed_planetary_set_has_its_ratio_and_room_on_its_shaft(done, tmp_path):
    (build,) = done("printed-planetary", [0])
    assert any(says(line, "ratio 5") for line in build.printed.splitlines())
    meshes = printable(tmp_path / "print")
    assert {name: round(mesh.extents[2], 3) for name, mesh in meshes.items() if "ring" in name} == {
        "ring": 6,
        "ring-2": 6,
    }
    assert 2 * radii(meshes["sun"]).max() == pytest.approx(
        12 / math.cos(math.radians(25)) + 2.2, abs=0.01
    )
    assert 2 * radii(meshes["planet"]).min() == pytest.approx(8.3, abs=0.02)


def test_routed_gears_are_cut_through_in_inches_and_take_an_inch_key(done, tmp_path):
    done("routed-gears", [0, 0])
    for name, teeth, shift in (("pinion", 18, 0.41), ("wheel", 54, -0.41)):
        program = (tmp_path / f"router/{name}.ngc").read_text(encoding="utf-8")
        words = re.sub(r"\(.*\)", "", program).split()
        assert {"G20", "M3", "S16000"} <= set(words)
        heights = [float(word[1:]) for word in words if word.startswith("Z")]
        assert (min(heights), max(heights)) == (-0.25, 0.25)
        tips = abs(contour(f"router/{name}.dxf", "PROFILE")).max()
        assert 2 * tips == pytest.approx((teeth + 2 + 2 * shift) / 12, abs=1e-4)
        bore = contour(f"router/{name}.dxf", "BORE")
        assert np.ptp(bore[bore.real > 0.251].imag) == pytest.approx(1 / 8, abs=1e-4)


def test_a_gear_pump_has_the_textbooks_displacement_and_land(done, tmp_path):
    analyze, _ = done("gear-pump", [0, 0])
    figures, base_pitch = figures_of(tmp_path / "run"), 3 * math.pi * math.cos(math.radians(25))
    displacement = 2 * math.pi * 20 * (21**2 - 18**2 - base_pitch**2 / 12) / 1000
    assert figures["displacement_cm3"] == pytest.approx(displacement, rel=1e-4)
    assert f"{base_pitch * math.cos(math.radians(25)):.4f} mm" in analyze.printed
    assert figures["grooved_max_trapped_absolute_bar"] < 33


def test_a_gearbox_binds_where_its_design_does(done):
    *_, verify = done("check-a-gearbox", [0, 1, 1])
    faulty = gearcad.load("box.toml", {"assembly.center_distance_error": 0.2})
    overlap = -gearcad.check(faulty).min_gap
    assert verify.printed.count(f"and ring-0 overlap by {overlap:.5f} mm") == 3
