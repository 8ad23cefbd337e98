import math
import re

import numpy as np
import pytest
from ezdxf.math import Matrix44
from scipy.interpolate import make_interp_spline

import gearcad
from gearcad import GearcadError
from tests.designs_for_tests import codes, sample
from tests.drawings import ROTOR_AREA, ROTOR_RADII, add_lines, dxf_of, new_dxf, pairs, rotor, saved
from tests.reference import on_layer, read_dxf


def the_rotor(path, center=(0, 0), within=1e-3, **keys):
    found = gearcad.inspect(path, **keys)
    (shape,) = (shape for shape in found.shapes if shape.teeth)
    assert shape.teeth == 5
    assert shape.center == pytest.approx(center, abs=within)
    assert (shape.min_radius, shape.max_radius) == pytest.approx(ROTOR_RADII, abs=within)
    assert shape.area == pytest.approx(ROTOR_AREA, abs=150 * within)
    return found


@pytest.fixture(scope="module")
def arcs(tmp_path_factory):
    """The rotor as one polyline with bulges."""
    folder = tmp_path_factory.mktemp("own")
    gearcad.export(sample("oil-pump"), folder, "dxf")
    return on_layer(read_dxf(folder / "inner.dxf"), "PROFILE")[0].get_points("xyb")


def test_loose_lines_far_from_the_origin_whose_ends_miss(tmp_path):
    document, space = new_dxf()
    add_lines(space, rotor(2000, at=5e4 - 3e4j, turn=0.3), miss=0.002)
    found = the_rotor(saved(document, tmp_path), (5e4, -3e4), 3e-3)
    assert re.search(r"\d+ joins of ends that missed, by up to 0.00[34]", found.findings[0].message)


def test_a_contour_that_stays_open_has_the_place_and_size_of_its_gap(tmp_path):
    document, space = new_dxf()
    points = rotor()
    space.add_lwpolyline(pairs(points[3:-2]))
    path, gap = saved(document, tmp_path), abs(points[3] - points[-3])
    with pytest.raises(GearcadError, match=rf"gap of {gap:.4g} mm at \(23.06\d+, 0.0000\)"):
        gearcad.inspect(path)
    the_rotor(path, within=4e-3, join_tolerance=0.3)


@pytest.mark.parametrize("closed", [True, False])
def test_repeated_vertices_doubled_entities_and_clutter(tmp_path, arcs, closed):
    document, space = new_dxf()
    line = space.add_lwpolyline(
        [*arcs[:9], (*arcs[9][:2], 0), *arcs[9:], arcs[0]], "xyb", close=closed
    )
    for entity in list(line.virtual_entities())[:40]:
        space.add_entity(entity)
    space.add_lwpolyline([(1, 1)])
    space.add_line((2, 2), (2, 2))
    space.add_line((-30, 0), (30, 0))
    space.add_line((0, 0), arcs[16][:2])
    space.add_line(arcs[32][:2], arcs[96][:2])
    space.add_text("rotor")
    space.add_linear_dim((0, 30), (-20, 0), (20, 0)).render()
    found = the_rotor(saved(document, tmp_path), within=1.1e-3)
    said = " ".join(finding.message for finding in found.findings)
    assert all(word in said for word in ("1 TEXT", "1 DIMENSION", "doubled", "3 single lines"))
    assert found.shapes[0].to_dict()["curves"] == {"lines": 0, "arcs": len(arcs), "splines": 0}


def test_r12_polylines_and_binary_files(tmp_path, arcs):
    document, space = new_dxf(version="R12")
    space.add_polyline2d(arcs, "xyb", close=True)
    assert "missing_unit" in codes(the_rotor(saved(document, tmp_path), within=1.1e-3))
    document.saveas(tmp_path / "binary.dxf", fmt="bin")
    the_rotor(tmp_path / "binary.dxf", within=1.1e-3)


def test_mirrored_arcs(tmp_path, arcs):
    document, space = new_dxf()
    for k, arc in enumerate(space.add_lwpolyline(arcs, "xyb", close=True).explode()):
        arc.translate(100, 0, 0)
        if k % 2:
            start, end = arc.dxf.start_angle, arc.dxf.end_angle
            arc.dxf.extrusion, arc.dxf.center = (0, 0, -1), (-arc.dxf.center.x, arc.dxf.center.y)
            arc.dxf.start_angle, arc.dxf.end_angle = 180 - end, 180 - start
    the_rotor(saved(document, tmp_path), (100, 0), 1.1e-3)


def test_a_tooth_as_a_block_inserted_mirrored_and_nested(tmp_path, arcs):
    document, space = new_dxf()
    document.blocks.new("flank").add_lwpolyline(arcs[:17], "xyb")
    gear = document.blocks.new("gear", base_point=(1, 1))
    for k in range(10):
        gear.add_blockref("flank", (0, 0), {"rotation": 72 * (k // 2), "yscale": (-1) ** k})
    space.add_blockref("gear", (51, 11))
    the_rotor(saved(document, tmp_path), (50, 10), 1.1e-3)


def test_a_spline_of_five_thousand_fit_points(tmp_path):
    document, space = new_dxf()
    space.add_spline(pairs(np.append(rotor(5000), rotor()[0])))
    (shape,) = the_rotor(saved(document, tmp_path), within=1e-5).shapes
    assert shape.uncertainty < 2e-5


def test_a_spline_of_degree_five_and_one_with_weights(tmp_path):
    document, space = new_dxf()
    points = np.append(rotor(400), rotor()[0])
    spline = make_interp_spline(np.arange(401), pairs(points), 5, bc_type="periodic")
    space.add_open_spline(spline.c.tolist(), 5, spline.t.tolist())
    square = [(6, 0), (6, 6), (0, 6), (-6, 6), (-6, 0), (-6, -6), (0, -6), (6, -6), (6, 0)]
    weights = [1, math.sqrt(0.5)] * 4 + [1]
    space.add_rational_spline(square, weights, 2, [0, 0, 0, 1, 1, 2, 2, 3, 3, 4, 4, 4])
    space.add_ellipse((100, 0), (0, 5), 0.4).transform(Matrix44.scale(-1, 1, 1))
    _, bore, ellipse = the_rotor(saved(document, tmp_path), within=1e-5).shapes
    assert (bore.kind, bore.area) == ("circle", pytest.approx(36 * math.pi, abs=1e-4))
    assert (ellipse.center, ellipse.area) == (
        pytest.approx((-100, 0), abs=1e-6),
        pytest.approx(10 * math.pi),
    )


def bare(entities):
    return f"0\nSECTION\n2\nENTITIES\n{entities}0\nENDSEC\n0\nEOF\n"


@pytest.mark.parametrize("line_end", ["\n", "  \r\n"])
def test_no_header_and_no_subclass_markers(tmp_path, line_end):
    vertices = "".join(f"10\n{x}\n20\n{y}\n" for x, y in pairs(rotor()))
    spline = "0\nSPLINE\n8\n0\n71\n1\n40\n0\n40\n0\n40\n1\n40\n1\n10\n0\n20\n0\n10\n1\n20\n1\n"
    text = bare(f"0\nLWPOLYLINE\n8\n0\n90\n3000\n70\n1\n{vertices}{spline}")
    (tmp_path / "a.dxf").write_bytes(text.replace("\n", line_end).encode())
    assert codes(the_rotor(tmp_path / "a.dxf")) == {"missing_unit", "stray_lines"}


def test_group_codes_out_of_order(tmp_path):
    points = rotor(1500)
    lines = zip(pairs(points), pairs(np.roll(points, -1)), strict=True)
    text = "".join(
        f"0\nLINE\n8\n0\n10\n{a}\n11\n{c}\n20\n{b}\n21\n{d}\n" for (a, b), (c, d) in lines
    )
    (tmp_path / "a.dxf").write_text(bare(text))
    the_rotor(tmp_path / "a.dxf")


def test_units(tmp_path):
    assert not the_rotor(dxf_of(tmp_path, rotor() / 25.4, units=1)).findings
    unflagged = dxf_of(tmp_path, rotor() / 25.4, units=0)
    assert "inches?" in gearcad.inspect(unflagged).findings[0].message
    assert not the_rotor(unflagged, units="in").findings
    assert codes(the_rotor(dxf_of(tmp_path, rotor(), units=6))) == {"implausible_unit"}
    assert not the_rotor(dxf_of(tmp_path, rotor() / 1000, units=6)).findings


def test_a_contour_that_crosses_itself_is_reported(tmp_path):
    points = rotor()
    points = np.insert(points, 1, 23.07 + np.array([0.02j, 0.01 + 0.02j, -0.01 + 0.01j]))
    found = the_rotor(dxf_of(tmp_path, points), within=0.02)
    assert "self_crossing" in codes(found)


def test_blocks_without_end_are_refused(tmp_path):
    document, space = new_dxf()
    document.blocks.new("loop").add_blockref("loop", (0, 0))
    space.add_blockref("loop", (0, 0))
    with pytest.raises(GearcadError, match="nested within itself"):
        gearcad.inspect(saved(document, tmp_path))
    document, space = new_dxf()
    document.blocks.new("b0").add_line((0, 0), (1, 1))
    for level in range(1, 12):
        block = document.blocks.new(f"b{level}")
        for _ in range(10):
            block.add_blockref(f"b{level - 1}", (0, 0))
    space.add_blockref("b11", (0, 0))
    with pytest.raises(GearcadError, match="limit of 2,000,000"):
        gearcad.inspect(saved(document, tmp_path))


@pytest.mark.parametrize("suffix", ["dxf", "step", "svg", "stl", "csv"])
@pytest.mark.parametrize("damage", ["truncated", "empty", "noise", "picture"])
def test_a_damaged_file_is_refused(cli, tmp_path, suffix, damage):
    gearcad.export(sample("oil-pump"), tmp_path, suffix)
    path = tmp_path / f"inner.{suffix}"
    whole = path.read_bytes()
    cut = whole.index(b"ENTITIES") + 3000 if suffix == "dxf" else len(whole) // 2
    noise = np.random.default_rng(1).bytes(5000)
    path.write_bytes(
        {"truncated": whole[:cut], "empty": b"", "noise": noise}.get(damage, b"\x89PNG")
    )
    run = cli("inspect", path)
    assert (run.status, run.out) == (2, "")
    assert f"inner.{suffix}" in run.err


def test_an_oversized_file_is_refused(tmp_path):
    with (tmp_path / "a.dxf").open("wb") as stream:
        stream.truncate(201_000_000)
    with pytest.raises(GearcadError, match="limit of 200 MB"):
        gearcad.inspect(tmp_path / "a.dxf")


@pytest.mark.parametrize("how", ["freeze", "off", "invisible"])
@pytest.mark.parametrize("in_block", [False, True])
def test_what_is_hidden_is_left_out(tmp_path, how, in_block):
    document, space = new_dxf()
    layer, block = document.layers.add("Old"), document.blocks.new("ghost")
    ghost = (block if in_block else space).add_lwpolyline(pairs(rotor() * 1.01), close=True)
    ghost = space.add_blockref("ghost", (0, 0)) if in_block else ghost
    ghost.dxf.layer, ghost.dxf.invisible = "OLD", how == "invisible"
    getattr(layer, how, layer.on)()
    # Layer 0 in a block is that of its insert, so this one shows.
    document.layers.get("0").off()
    document.blocks.new("seen").add_lwpolyline(pairs(rotor()), close=True)
    space.add_blockref("seen", (0, 0), {"layer": "New"})
    found = gearcad.inspect(saved(document, tmp_path))
    assert [shape.area for shape in found.shapes] == pytest.approx([ROTOR_AREA], abs=0.02)
    assert "1 hidden entities" in found.findings[0].message


@pytest.mark.parametrize("declared", [True, False])
def test_blocks_named_in_a_code_page_stay_apart(tmp_path, declared):
    document, space = new_dxf(version="R2000")
    document.encoding = "cp1251"
    for name, radius in (("Ротор", 5), ("Дырка", 9)):
        document.blocks.new(name).add_circle((0, 0), radius)
        space.add_blockref(name, (9 * radius, 0))
    path = saved(document, tmp_path)
    path.write_bytes(path.read_bytes().replace(b"ANSI_1251", b"ANSI_1251" if declared else b"x"))
    assert [shape.max_radius for shape in gearcad.inspect(path).shapes] == pytest.approx([9, 5])


@pytest.mark.parametrize(
    ("code", "mm"), [(8, 25.4e-6), (9, 0.0254), (10, 914.4), (12, 1e-6), (14, 100)]
)
def test_rare_units_and_a_drawing_on_a_later_layout(tmp_path, code, mm):
    document, _ = new_dxf(code)
    document.layouts.new("Sheet2").add_lwpolyline(pairs(rotor() / mm), close=True)
    found = gearcad.inspect(saved(document, tmp_path))
    assert (found.shapes[0].area, found.findings) == (pytest.approx(ROTOR_AREA, abs=0.02), ())


def test_the_join_tolerance_may_bring_its_unit(cli, tmp_path):
    document, space = new_dxf()
    space.add_lwpolyline(pairs(rotor(300)))
    # The ends are 0.38 mm apart.
    path = saved(document, tmp_path)
    statuses = [cli("inspect", path, "--join-tolerance", x).status for x in ("0.02", "0.02in")]
    assert statuses == [2, 0]
