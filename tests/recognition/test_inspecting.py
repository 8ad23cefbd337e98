import numpy as np
import pytest

import gearcad
from tests.designs_for_tests import drive, external, internal, sample
from tests.drawings import dxf_of, new_dxf, pairs, rotor, saved
from tests.reference import distance_to_loop, exact_points


def test_a_sheet_of_parts_some_in_the_waste_of_others(tmp_path):
    document, space = new_dxf()
    space.add_lwpolyline([(-200, -200), (300, -200), (300, 200), (-200, 200)], close=True)
    ring = internal(30, 60).assemble().parts["ring"].outline
    gear = external(13, 21).assemble().parts["pinion"].outline
    for loop in (ring.vertices(1e-3), gear.vertices(1e-3) + 20, rotor(at=200 + 100j)):
        space.add_lwpolyline(pairs(loop), close=True)
    space.add_circle((0, 0), 75)
    space.add_lwpolyline(pairs(200 + 100j + 5 * np.exp(1j * np.pi / 3 * np.arange(6))), close=True)
    for center in (200 - 100j, 150 - 100j):
        for pin in pairs(center + 20 * np.exp(2j * np.pi * np.arange(17) / 17)):
            space.add_circle(pin, 1.5)
    shapes = gearcad.inspect(saved(document, tmp_path)).shapes
    found = [(shape.kind, shape.teeth, *np.round(shape.center, 4)) for shape in shapes]
    assert found == [
        *(("ring", 60, 0, 0), ("gear", 5, 200, 100), ("gear", 13, 20, 0)),
        *(("pins", 17, 150, -100), ("pins", 17, 200, -100)),
        *(("other", 0, 50, 0), ("circle", 0, 0, 0), ("other", 0, 200, 100)),
    ]
    assert shapes[3].fit.figures == pytest.approx(
        {"pin_circle_radius": 20, "pin_radius": 1.5, "residual": 0}, abs=1e-6
    )


def test_one_odd_tooth_shows_in_the_repeat_error_and_leaves_the_axis(tmp_path):
    points = rotor(5000)
    points[1500:2500] += (rotor(5000, offset=14.112) - points)[1500:2500] * np.hanning(1000)
    (shape,) = gearcad.inspect(dxf_of(tmp_path, points + 7j)).shapes
    assert shape.repeat_error == pytest.approx(0.02, abs=5e-4)
    assert shape.center == pytest.approx((0, 7), abs=1e-4)


@pytest.mark.parametrize(
    ("z", "e", "radius", "offset"),
    [
        (6, 3.56, 33.642, 14.132),
        (3, 2, 12, 3),
        (11, 1, 12, 1.2),
        (16, 1.6, 50, 4.22),
        (60, 0.6, 50, 1.7),
    ],
)
@pytest.mark.parametrize("noise", [0, 0.002])
def test_a_trochoid_is_fitted_and_made_again(tmp_path, z, e, radius, offset, noise):
    exact = rotor(100 * z + 7, z=z, e=e, radius=radius, offset=offset)
    worn = exact * (1 + np.random.default_rng(z).normal(0, noise / radius, len(exact)))
    found = gearcad.inspect(dxf_of(tmp_path, worn * np.exp(0.4j) + 50))
    fit = found.shapes[0].fit
    ours = [fit.figures[key] for key in ("eccentricity", "tooth_circle_radius", "tooth_radius")]
    assert ours == pytest.approx([e, radius, offset], abs=1e-3 + 50 * noise)
    assert noise <= fit.figures["residual"] <= 3e-4 + 5 * noise
    found.save(tmp_path)
    part = gearcad.load(tmp_path / "shape-0.toml").assemble().pairs[0].first
    assert distance_to_loop(exact, exact_points(part.outline, 2000)).max() < 3e-4 + noise


@pytest.mark.parametrize(
    ("design", "name", "expected"),
    [
        (external(12, 30, 3, pinion__shift=0.6, normal_backlash=0.1), "pinion", (3, 20, 0.6)),
        (external(76, 30, 4, root="arc"), "pinion", (4, 20, 0)),
        (
            external(9, 40, None, diametral_pitch=16, pressure_angle=25),
            "pinion",
            (25.4 / 16, 25, 0),
        ),
        (internal(20, 47, 1.5, ring__shift=0.4), "ring", (1.5, 20, 0.4)),
        (external(23, 30, 1.87, pinion__shift=-0.1), "pinion", (1.87, 20, -0.1)),
    ],
    ids=range(5),
)
def test_an_involute_is_fitted_and_made_again(tmp_path, design, name, expected):
    gearcad.export(design, tmp_path, "dxf", force=True, options={"dxf_style": "lines"})
    found = gearcad.inspect(tmp_path / f"{name}.dxf")
    fit = found.shapes[0].fit
    assert fit.kind == "involute"
    assert [fit.figures[key] for key in ("module", "pressure_angle", "shift")] == pytest.approx(
        expected, abs=2e-3
    )
    again, first = (d.assemble().parts[name].outline for d in (found.design(0), design))
    assert distance_to_loop(first.vertices(1e-3), exact_points(again)).max() < 3e-3


def test_a_mate_in_the_drawing_tells_the_clearance(tmp_path):
    for design, radius in (
        (sample("oil-pump"), "tooth_radius"),
        (drive(ring_form="pins"), "pin_radius"),
    ):
        gearcad.export(design, tmp_path, "step")
        found = gearcad.inspect(tmp_path / "assembly.step")
        again = found.design(next(shape.index for shape in found.shapes if shape.kind == "gear"))
        for key in (radius, "clearance", "eccentricity"):
            assert getattr(again, key) == pytest.approx(getattr(design, key), abs=1e-4)


def test_the_command_prints_json_and_draws(cli, tmp_path):
    run = cli("inspect", dxf_of(tmp_path, rotor(), units=0), "--json", "-o", tmp_path)
    assert {"index", "teeth", "center", "area", "min_radius", "max_radius"} <= set(
        run.json["shapes"][0]
    )
    assert "no unit" in run.err
    assert (tmp_path / "shapes.png").exists()
    assert "fits: trochoid" in cli("inspect", tmp_path / "drawing.dxf").out


def test_a_large_gear_of_many_teeth_overflows_nothing(tmp_path):
    gearcad.export(gearcad.SingleGear(module=2, teeth=200, root="arc"), tmp_path, "dxf")
    assert [shape.teeth for shape in gearcad.inspect(tmp_path / "gear.dxf").shapes] == [200]


@pytest.mark.parametrize("module", [2, 25.4 / 12])
def test_a_shifted_gear_is_not_taken_for_an_unshifted_one_at_another_angle(tmp_path, module):
    """At 22.5° these teeth have the tips and the thickness of an unshifted gear of an odd size."""
    pinion = {"teeth": 20, "shift": 0.2}
    pair = gearcad.ExternalPair(module=module, pinion=pinion, wheel=40, normal_backlash=0.08)
    (file,) = gearcad.export(pair, tmp_path, "dxf", parts="pinion").files
    figures = gearcad.inspect(file).shapes[0].fit.figures
    found = [figures[key] for key in ("module", "pressure_angle", "shift")]
    assert found == pytest.approx([module, 20, 0.2], abs=1e-3)
