"""Limits, tried on small files. benchmarks/limits.py has the full sizes."""

import asyncio
import re
from pkgutil import resolve_name

import pytest

import gearcad
from benchmarks import large_files as make
from gearcad import GearcadError
from gearcad.designer.desk import Desk
from gearcad.errors import internal_error
from tests.designs_for_tests import ROOT


@pytest.mark.parametrize(
    ("name", "most"), [("STRIP", 7), ("MOST_COARSE", 20_000), ("MOST_FINE", 40_000)]
)
def test_a_large_scan_is_read_in_strips_and_merged_pixels(tmp_path, monkeypatch, name, most):
    (tmp_path / "a.jpg").write_bytes(make.scan((32, 32), 300, 10))
    (whole,) = gearcad.inspect(tmp_path / "a.jpg").shapes
    monkeypatch.setattr(f"gearcad.readers.scans.{name}", most)
    (shape,) = gearcad.inspect(tmp_path / "a.jpg").shapes
    close = 0 if name == "STRIP" else 0.03
    assert (shape.teeth, shape.max_radius) == pytest.approx((12, whole.max_radius), abs=close)
    assert (shape.uncertainty > 1.1 * whole.uncertainty) == (name != "STRIP")


def test_a_lack_of_memory_is_no_fault_to_report():
    assert internal_error(MemoryError()).startswith("There is not enough free memory")


MESH = make.pyramids(3)


@pytest.mark.parametrize(
    ("name", "content", "limit", "library"),
    [
        ("a.dxf", make.dxf(make.line() * 9), "sketch.MOST_PIECES", "dxf.Document"),
        ("a.svg", make.svg("<g/>" * 9), "svg.MOST_ELEMENTS", "svg.ElementTree.fromstring"),
        ("a.svg", make.traced(14), "sketch.MOST_CURVES", "svg._SHAPES"),
        ("a.svg", make.traced(5), "sketch.MOST_PIECES", "svg._SHAPES"),
        ("a.ply", make.ply(9), "facets.MOST_TRIANGLES", "scenes.trimesh.load_scene"),
        ("a.3mf", make.threemf(*MESH), "facets.MOST_TRIANGLES", "threemf._Package.built"),
    ],
    ids=lambda value: value if "MOST" in str(value) else "",
)
def test_a_file_past_a_limit_is_not_parsed(tmp_path, monkeypatch, name, content, limit, library):
    (tmp_path / name).write_bytes(content if isinstance(content, bytes) else content.encode())
    monkeypatch.setattr(f"gearcad.readers.{limit}", 8)
    monkeypatch.setattr(f"gearcad.readers.{library}", None)
    with pytest.raises(GearcadError, match=r"the limit of.* 8 "):
        gearcad.inspect(tmp_path / name)


def test_cuts_that_are_too_long_name_the_limit(tmp_path, monkeypatch):
    (tmp_path / "a.nc").write_text(make.contour(50))
    monkeypatch.setattr("gearcad.programs.kerf.MOST_CHORDS", 8)
    with pytest.raises(GearcadError, match="limit of 8 chords"):
        gearcad.inspect(tmp_path / "a.nc", tool=1)


def test_the_designer_keeps_only_so_many_dropped_files(monkeypatch):
    async def chunks():
        yield b"1,2"

    monkeypatch.setattr("gearcad.designer.desk.MOST_DROPPED", 1)
    desk = Desk(None, {})
    asyncio.run(desk.take("a.csv", chunks()))
    with pytest.raises(GearcadError, match="Start the designer again"):
        asyncio.run(desk.take("b.csv", chunks()))
    desk.clear()


LIMITS = {
    "Teeth of a part": "designs.table:MOST_TEETH",
    "Triangles in a part's": "geometry.mesh:MOST_TRIANGLES",
    "Rows": "studies.sheets:MOST_ROWS",
    "Columns": "studies.sheets:MOST_COLUMNS",
    "Samples": "studies.tolerance_study:MOST_SAMPLES",
    "Points of a map": "simulation.maps:MOST_POINTS",
    "Gears": "recognition.verifying:MOST_GEARS",
    "Lines, arcs": "readers.sketch:MOST_PIECES",
    "Splines": "readers.sketch:MOST_CURVES",
    "Closed shapes": "readers.loops:MOST_LOOPS",
    "SVG elements": "readers.svg:MOST_ELEMENTS",
    "Solids": "readers.axes:MOST_BODIES",
    "Layers": "readers.stacks:MOST_LAYERS",
    "Triangles": "readers.facets:MOST_TRIANGLES",
    "Pixels": "readers.images:MOST_PIXELS",
    "Parts": "readers.scans:MOST_PARTS",
    "Lines in the file": "programs.lines:MOST_LINES",
    "Lines that are run": "programs.flow:MOST_BLOCKS",
    "Moves": "programs.moves:MOST_MOVES",
    "Chords": "programs.kerf:MOST_CHORDS",
    "Files dropped": "designer.desk:MOST_DROPPED",
}


def test_the_manual_states_the_limits_of_the_code():
    page = (ROOT / "docs" / "limits.md").read_text(encoding="utf-8")
    for what, constant in LIMITS.items():
        limit = resolve_name(f"gearcad.{constant}")
        assert re.search(rf"\| {what}[^|]*\| {limit:,}(?!,?\d)", page), what
