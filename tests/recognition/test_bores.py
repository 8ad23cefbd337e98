"""A fitted design has the drawn bore, and says what it lacks."""

import pytest
from shapely import affinity

import gearcad
from tests.scans import coverage, scanned

PUMP = gearcad.Gerotor(outer_teeth=5, eccentricity=2, tooth_circle_radius=16, tooth_radius=6)
FLAT = {"shape": "flat", "diameter": 8, "across_flats": 7.2, "angle": 20}
BORES = (
    {"diameter": 8},
    FLAT | {"across_flats": 7.96},
    FLAT | {"shape": "two_flats"},
    {"shape": "hexagon", "across_flats": 7, "angle": 11},
    {"shape": "keyed", "diameter": 8, "keyway_width": 2, "keyway_depth": 1, "angle": -33},
)


def drawn(folder, design):
    (path,) = gearcad.export(design, folder, "dxf", parts="inner").files
    return gearcad.inspect(path)


def assert_has(design, bore, tolerance):
    """Any of the four lobes may be the first."""
    found = design.to_dict()["bore"]
    turn = (found.pop("angle", 0) - bore.get("angle", 0) + 15) % 30 - 15
    assert turn == pytest.approx(0, abs=30 * tolerance if tolerance > 0.01 else 1e-9)
    assert found == pytest.approx({k: x for k, x in bore.items() if k != "angle"}, abs=tolerance)


@pytest.mark.parametrize("bore", BORES, ids=lambda bore: bore.get("shape", "round"))
def test_each_shape_of_bore_is_carried_over(tmp_path, bore):
    assert_has(drawn(tmp_path, PUMP.changed(bore=bore)).design(0), bore, 3e-3)


def test_a_d_bore_is_found_in_a_scan(tmp_path):
    rotor = PUMP.changed(bore=FLAT).assemble().parts["inner"].polygon(1e-3)
    image = scanned(coverage(affinity.rotate(rotor, 17, (0, 0)), 400)[0])
    image.save(tmp_path / "a.png", dpi=(400, 400))
    assert_has(gearcad.inspect(tmp_path / "a.png").design(0), FLAT, 0.03)


def test_what_is_lacking_is_told_and_the_advice_keeps_the_part(tmp_path, cli):
    holes = {"count": 3, "diameter": 1, "circle_diameter": 12}
    gearcad.export(PUMP.changed(bore=FLAT, holes=holes), tmp_path, "dxf", parts="inner")
    assert "It has no clearance" in cli(
        "inspect", tmp_path / "inner.dxf", "-o", tmp_path
    ).out.replace("\n  ", " ")
    design = gearcad.load(path := tmp_path / "shape-0.toml")
    width, clearance, lacking = path.read_text().splitlines()[1:4]
    assert "10 mm is assumed" in width
    assert "take the same off tooth_radius" in clearance
    assert "lacks 3 of the shape's holes" in lacking
    result = gearcad.check(design.changed(clearance=0.05, tooth_radius=design.tooth_radius - 0.05))
    assert result.min_gap == pytest.approx(0.05, abs=1e-4)
    assert result.pair.first.outline.max_radius == pytest.approx(16 + 2 - 6, abs=1e-3)
