import numpy as np
import pytest
import shapely

import gearcad
from gearcad import GearcadError
from tests.designs_for_tests import drive, envelope_set, external, internal, sample
from tests.reference import (
    distance_to_loop,
    exact_points,
    kinks,
    on_layer,
    polyline_points,
    polyline_rows,
    read_dxf,
    xy,
)

CASES = {
    "wire": (sample("ported-pump", bore__shape="two_flats", bore__across_flats=9), 0.25),
    "sharp corners": (sample("oil-pump", bore__shape="keyed"), 0.25),
    "envelope": (envelope_set("A"), 1),
    "undercut": (external(8, 60, 1, pinion__bore={"shape": "hexagon", "across_flats": 3}), 0.3),
    "a tool too large for the undercut": (external(6, 9, 1, root="generated"), 1.45),
    "a tool too large for the teeth": (internal(20, 50, 1), 4),
    "seats": (drive(ring_form="pins"), 2),
}


@pytest.mark.parametrize("name", CASES)
def test_the_path_is_the_offset_and_never_gouges(tmp_path, name):
    design, tool = CASES[name]
    design = design.changed({"cutting": {"tool_diameter": tool, "spark_gap": 0.025}})
    gears, offset = (
        gearcad.export(design, tmp_path, "toolpath", force=True).result.gear_set,
        tool / 2 + 0.025,
    )
    for part in gears.parts.values():
        paths = on_layer(read_dxf(tmp_path / f"{part.name}-toolpath.dxf"), "TOOLPATH")
        for contour, path in zip(part.contours, paths, strict=True):
            points = polyline_points(path, 8)
            distance = distance_to_loop(
                points, exact_points(contour.outline, 4000 if contour.outline.repeats < 9 else 800)
            )
            assert offset - 2e-5 <= distance.min() <= distance.max() <= offset + 1e-3
            assert path.is_closed
            assert np.abs(np.diff(polyline_rows(path)[:, :2], axis=0)).sum(axis=1).min() > 5e-5
            grown = contour.outline.polygon(1e-3).buffer(-offset if contour.cavity else offset)
            ours = shapely.Polygon(xy(polyline_points(path, 150)))
            assert ours.is_valid
            assert (ours ^ shapely.Polygon(grown.exterior)).area < 4e-3 * ours.length


def test_a_smooth_contour_has_a_smooth_path_of_few_arcs_on_each_pass(tmp_path):
    design = sample("oil-pump", cutting={"tool_diameter": 0.25, "skim_stock": [0.05]})
    gearcad.export(design, tmp_path, "toolpath")
    document = read_dxf(tmp_path / "inner-toolpath.dxf")
    for layer, offset in (("PASS-1", 0.175), ("TOOLPATH", 0.125)):
        profile, bore = on_layer(document, layer)
        assert kinks(profile).max() < 1e-4
        assert len(profile) < 250
        assert np.abs(polyline_points(bore)) == pytest.approx(6 - offset, abs=1e-9)


def test_shrinkage_scales_the_files_but_not_the_check_or_the_tool(tmp_path):
    design = sample("oil-pump", cutting__tool_diameter=0.2)
    result = gearcad.export(design, tmp_path, "dxf,toolpath", scale=1.02).result
    assert result.min_gap == pytest.approx(0.07, abs=1e-5)
    assert on_layer(read_dxf(tmp_path / "inner.dxf"), "BORE")[0].dxf.radius == pytest.approx(6.12)
    bore = on_layer(read_dxf(tmp_path / "inner-toolpath.dxf"), "TOOLPATH")[1]
    assert np.abs(polyline_points(bore)) == pytest.approx(6.02)
    with pytest.raises(GearcadError, match=r"from 0\.5 to 2"):
        gearcad.export(design, tmp_path, "dxf", scale=102)


def test_without_a_tool_it_says_what_to_add(tmp_path):
    with pytest.raises(GearcadError, match=r"cutting\.tool_diameter is missing"):
        gearcad.export(sample("oil-pump"), tmp_path, "toolpath")


def test_an_early_pass_with_no_room_in_a_hole_is_left_out_and_told(tmp_path):
    design = sample("oil-pump", bore=0.5, cutting={"tool_diameter": 0.25, "skim_stock": [0.2]})
    result = gearcad.export(design, tmp_path, "toolpath").result
    document = read_dxf(tmp_path / "inner-toolpath.dxf")
    assert [len(on_layer(document, layer)) for layer in ("PASS-1", "TOOLPATH")] == [1, 2]
    assert "PASS-1 is left out of inner's bore" in result.findings[-1].message
