"""The sheets as PDF and DXF, and the parts list, read back by other programs."""

import csv
import io
import math
import re
import shutil
import subprocess
import sys
from itertools import combinations

import ezdxf
import numpy as np
import pytest
import shapely
from ezdxf.render.hatching import hatch_entity
from ezdxf.tools.text import caret_decode
from pypdf import PdfReader
from pypdf.generic import ContentStream

import gearcad
from gearcad import Outline, Part
from gearcad.model.stacking import with_layer
from tests.designs_for_tests import SAMPLES, sample
from tests.sheets import dimensions, sheets

NAME = "Шестерня 歯車 (a) \\P %%c ^J 50% <b>"


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    folder = tmp_path_factory.mktemp("sheets")
    gearcad.export(
        sample("rack", name=NAME, materials={"parts": "brass"}), folder, "pdf,drawing,bom"
    )
    return folder


def pages(folder):
    return PdfReader(folder / "drawings.pdf").pages


def rows(folder):
    return list(csv.DictReader(io.StringIO((folder / "bom.csv").read_text("utf-8-sig"))))


def test_the_files_have_their_names(built):
    drawings = {f"{name}-drawing.dxf" for name in ("assembly", "pinion", "rack")}
    assert {path.name for path in built.iterdir()} == {"drawings.pdf", "bom.csv", *drawings}


def test_the_pdf_is_vectors_and_text_with_the_assembly_first(built):
    words = [page.extract_text() for page in pages(built)]
    assert "Parts list" in words[0]
    assert "Check: clear" in words[0]
    assert all(text in words[1] for text in ("Ø22", "M3 set screw", "not written", "2 of 3"))
    assert all(piece in words[2] for piece in NAME.split())
    assert not any(page.images for page in pages(built))
    assert [float(size) for size in pages(built)[0].mediabox[2:]] == pytest.approx(
        [841.89, 595.28], abs=0.01
    )


def test_the_pdf_draws_the_teeth_at_the_stated_scale(built):
    page, paths = pages(built)[1], []
    for numbers, operator in ContentStream(page.get_contents(), page.pdf).operations:
        if operator in (b"m", b"c"):
            poles = np.array(numbers, float).reshape(-1, 2) @ [1, 1j]
            paths += [[]] * (operator == b"m")
            # A cubic's middle, and its end.
            paths[-1] += [(paths[-1][-1] + poles @ [3, 3, 1]) / 8] if operator == b"c" else []
            paths[-1].append(poles[-1])
    drawn = np.array(max(paths, key=len))
    drawn = (drawn - drawn[:-1].mean()) / 2j
    outline = sample("rack").assemble().parts["pinion"].outline.polygon(1e-4).exterior
    assert re.search(r"Scale\s+2:1", page.extract_text())
    assert shapely.distance(outline, shapely.points(drawn.real, drawn.imag)).max() < 2e-3


@pytest.mark.skipif(not shutil.which("pdftotext"), reason="needs poppler")
def test_poppler_finds_no_two_words_on_each_other(tmp_path):
    gearcad.export(sample("ported-pump"), tmp_path, "pdf", options={"paper": "letter"})
    listing = subprocess.check_output(
        ["pdftotext", "-bbox", tmp_path / "drawings.pdf", "-"], text=True
    )
    assert listing.count("<page ") == 4
    for page in listing.split("<page ")[1:]:
        assert page.startswith('width="792.0')
        found = re.findall(r'xMin="(.*?)" yMin="(.*?)" xMax="(.*?)" yMax="(.*?)"', page)
        boxes = shapely.buffer(shapely.box(*np.array(found, float).T), -0.3)
        assert len(boxes) > 50
        assert not any(a.intersects(b) for a, b in combinations(boxes, 2))


@pytest.mark.parametrize(
    ("name", "part", "units", "version"),
    [
        ("rack", "pinion", "mm", "R2000"),
        ("rack", "rack", "in", "R2018"),
        ("planetary", "ring-2", "mm", "R12"),
        ("gear-pump", "body", "mm", "R2010"),
    ],
)
def test_each_dxf_dimension_measures_what_it_says(tmp_path, name, part, units, version):
    choices = {"units": units, "parts": part, "options": {"dxf_version": version}}
    (path,) = gearcad.export(sample(name), tmp_path, "drawing", **choices).files
    document = ezdxf.readfile(path)
    assert not document.audit().has_errors
    assert document.header["$INSUNITS"] == {"mm": 4, "in": 1}[units]
    found = document.modelspace().query("DIMENSION")
    assert len(found) >= 6
    for entity in found:
        shown = next(own.dxf.text for own in entity.virtual_entities() if own.dxftype() == "TEXT")
        before, after = (re.escape(own) for own in entity.dxf.text.split("\\P")[0].split("<>"))
        number = re.fullmatch(rf"{before}(?:%%c|R)?([\d.]+)(?:%%d)?{after}", shown)[1]
        assert entity.override().get("dimlfac", 1) == 1
        assert entity.get_measurement() == pytest.approx(
            float(number), abs=5.1e-4 if units == "mm" else 5.1e-5
        )


def test_the_dxf_has_the_layouts_dimensions_hatching_and_text(built):
    space = ezdxf.readfile(built / "pinion-drawing.dxf").modelspace()
    laid_out = dimensions(sheets(sample("rack"), swept=False)["pinion"])
    measured = [own.get_measurement() for own in space.query("DIMENSION")]
    assert measured == pytest.approx([own.reading.value for own in laid_out])
    (hatch,) = space.query("HATCH")
    lengths = [(end - start).magnitude for start, end in hatch_entity(hatch)]
    # Lines that lie so far apart cover the two halves of the cut.
    area = 6 * 17.5 + 7 * 13 - 13 * 4.5 - 2.5 * 4.5
    assert sum(lengths) * hatch.pattern.lines[0].offset.magnitude == pytest.approx(area, rel=0.03)
    words = [caret_decode(ezdxf.decode_dxf_unicode(own.dxf.text)) for own in space.query("TEXT")]
    assert NAME in [word.replace("%%%", "%") for word in words]


def test_a_dimension_across_a_break_has_the_true_length(tmp_path):
    design = gearcad.RackAndPinion(module=1, pinion=17, rack={"teeth": 300}, normal_backlash=0.1)
    (path,) = gearcad.export(design, tmp_path, "drawing", parts="rack").files
    found = ezdxf.readfile(path).modelspace().query("DIMENSION")
    sizes = [own.get_measurement() * own.override().get("dimlfac", 1) for own in found]
    assert max(sizes) == pytest.approx(300 * math.pi)
    assert found[sizes.index(max(sizes))].dxf.text == "942.478"


def test_the_parts_list_has_blanks_and_masses(built):
    pinion, rack = rows(built)
    assert list(pinion.values())[:-1] == [
        "1",
        "pinion",
        "1",
        "make",
        "",
        "brass",
        "20",
        "22",
        "",
        "",
        "13",
    ]
    assert (rack["length_mm"], rack["height_mm"]) == ("94.24778", "10")
    mesh = sample("rack").assemble().parts["rack"].mesh(1e-3)
    volume = np.linalg.det(mesh.vertices[mesh.faces]).sum() / 6
    assert float(rack["mass_g"]) == pytest.approx(volume * 8.5e-3, rel=1e-3)


def test_the_parts_list_has_what_to_buy_and_keeps_text_as_text(tmp_path):
    material = {"name": "=Stahl ä", "density_kg_m3": 7800, "expansion_per_k": 12e-6}
    design = sample("gear-pump", materials={"parts": material, "housing": "steel"})
    gears = gearcad.export(design, tmp_path, "bom", units="in").result.gear_set
    listed = rows(tmp_path)
    bought = {row["designation"]: int(row["quantity"]) for row in listed if row["source"] == "buy"}
    assert bought == gears.purchases
    assert len(bought) > 2
    assert listed[0]["material"] == "'=Stahl ä"
    assert float(listed[0]["diameter_in"]) == pytest.approx(42 / 25.4, abs=1e-5)


def test_the_parts_list_of_a_flat_file_has_no_widths(tmp_path):
    gearcad.export(sample("oil-pump"), tmp_path, "dxf")
    gearcad.export(gearcad.verify(tmp_path / "inner.dxf", tmp_path / "outer.dxf"), tmp_path, "bom")
    assert [(row["diameter_mm"], row["width_mm"]) for row in rows(tmp_path)][1] == ("62", "")


def test_a_blank_holds_the_cams_of_a_shaft(tmp_path):
    shaft = with_layer(Part("shaft", Outline.circle(5), 0, 4), "cam", Outline.circle(4, 2 + 0j), 3)
    gearcad.export(shaft, tmp_path, "bom")
    assert list(rows(tmp_path)[0].values())[7:11] == ["", "11", "10", "7"]


def test_one_part_keeps_its_number_and_has_no_assembly(tmp_path):
    gearcad.export(sample("planetary"), tmp_path, "pdf,bom", parts="planet")
    assert [(row["item"], row["quantity"]) for row in rows(tmp_path)] == [("2", "3")]
    assert len(pages(tmp_path)) == 1


def test_shrinkage_and_kerf_are_told(tmp_path):
    gearcad.export(sample("hub-gear"), tmp_path, "pdf,dxf", scale=1.1, kerf=0.15)
    words = " ".join(pages(tmp_path)[0].extract_text().split())
    told = (
        "1.1 times the design's",
        "Ø35.2",
        "Span over 4 teeth 11.773",
        "M3 set",
        "kerf of 0.15 mm",
    )
    assert [text for text in told if text not in words] == []


def test_a_new_process_writes_the_same_bytes_and_imports_nothing_heavy(tmp_path):
    code = (
        "import sys, gearcad\n"
        "gearcad.export(gearcad.load(sys.argv[1]), sys.argv[2], 'pdf,drawing,bom')\n"
        "assert not {'matplotlib', 'scipy', 'cadquery', 'trimesh'} & set(sys.modules)"
    )
    subprocess.run([sys.executable, "-c", code, SAMPLES / "rack.toml", tmp_path / "a"], check=True)
    for path in gearcad.export(sample("rack"), tmp_path / "b", "pdf,drawing,bom").files:
        assert path.read_bytes() == (tmp_path / "a" / path.name).read_bytes()
