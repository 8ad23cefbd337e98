"""The mate of any outline, against the mates that have closed forms."""

import math
import shutil

import ezdxf
import numpy as np
import pytest

import gearcad
from gearcad.families.trochoid import Trochoid
from tests.designs_for_tests import SAMPLES, codes, drive, external
from tests.reference import distance_to_loop, exact_points
from tests.soundness import assert_gap

PUMP = {"outer_teeth": 6, "eccentricity": 3.56, "tooth_circle_radius": 33.642, "tooth_radius": 14}


def mate_of(path, **keys):
    return gearcad.check(gearcad.load({"kind": "conjugate", "outline": str(path), **keys}))


def apart(made, exact, turn=0.0):
    """The greatest distance from a tooth of one outline to the other outline."""
    points = np.concatenate([curve.at(np.linspace(0, 1, 300))[0] for curve in made.curves])
    return distance_to_loop(points * np.exp(1j * turn), exact_points(exact, 3000)).max()


def drawn(path, add):
    document = ezdxf.new(units=4)
    add(document.modelspace())
    document.saveas(path)
    return path


@pytest.mark.parametrize(("form", "within"), [("dxf", 1e-3), ("step", 1e-4)])
def test_a_trochoid_gives_its_envelope(tmp_path, form, within):
    gearcad.export(gearcad.Gerotor(**PUMP, bore=12), tmp_path, form)
    result = mate_of(tmp_path / f"inner.{form}", mate_teeth=6, internal=True, center_distance=3.56)
    given, mate = result.gear_set.parts.values()
    assert apart(mate.outline, Trochoid(6, 3.56, 33.642, 14).envelope_outline()) < within
    assert (result.verdict, codes(result), given.bore.max_radius) == ("touching", set(), 6)
    assert np.abs(mate.outline.arcs().corners).max() < 1e-6


def test_a_ring_of_round_teeth_gives_the_trochoid(tmp_path):
    gearcad.export(pump := gearcad.Gerotor(**PUMP, clearance=0.07), tmp_path, "dxf")
    result = mate_of(tmp_path / "outer.dxf", mate_teeth=5, center_distance=3.56, clearance=0.07)
    assert (
        apart(result.gear_set.parts["mate"].outline, pump.assemble().parts["inner"].outline) < 1e-4
    )


def test_a_circle_of_pins_gives_a_cycloidal_disc(tmp_path):
    centers = 50 * np.exp(1j * (0.1 + math.tau * np.arange(16) / 16)) + 7 - 90j
    pins = drawn(
        tmp_path / "pins.dxf", lambda x: [x.add_circle((c.real, c.imag), 4) for c in centers]
    )
    result = mate_of(pins, mate_teeth=15, internal=True, center_distance=1.6, clearance=0.22)
    assert (
        apart(result.gear_set.parts["mate"].outline, drive().assemble().parts["disc"].outline)
        < 1e-4
    )
    assert (result.verdict, result.gear_set.quantities["pin"]) == ("clear", 16)


@pytest.mark.parametrize(
    ("teeth", "keys", "flank"),
    [
        (45, {"center_distance": 75, "mate_tip_diameter": 94}, (43.6, 46.9)),
        (10, {"center_distance": 40, "mate_tip_diameter": 24}, (9.7, 11.9)),  # undercut
        (70, {"center_distance": 40, "mate_tip_diameter": 137, "internal": True}, (68.6, 71.5)),
    ],
)
def test_an_involute_gives_an_involute(tmp_path, teeth, keys, flank):
    gearcad.export(external(30, 30, 2, normal_backlash=0), tmp_path, "dxf", tolerance=1e-4)
    result = mate_of(tmp_path / "pinion.dxf", mate_teeth=teeth, clearance=0.05, **keys)
    points = result.gear_set.parts["mate"].outline.vertices(1e-4)
    points = points[(np.abs(points) > flank[0]) & (np.abs(points) < flank[1])]
    base, alpha, side = (
        teeth * math.cos(math.radians(20)),
        math.radians(20),
        -1 if teeth > 50 else 1,
    )
    roll = np.sqrt(np.abs(points / base) ** 2 - 1)
    half = np.abs(np.angle(points**teeth)) / teeth
    unrolled = math.tan(alpha) - alpha - roll + np.arctan(roll)
    assert len(points) > 20 * teeth
    assert np.abs((math.pi / 2 / teeth + side * unrolled - half) * base - 0.05).max() < 2e-4
    assert not codes(result) & {"cannot_drive", "no_seal"}


def test_corners_facets_and_teeth_that_differ_keep_their_clearance(tmp_path):
    rng = np.random.default_rng(0)
    turn = np.linspace(0, math.tau, 150, endpoint=False)
    points = (20 + 3 * np.cos(5 * turn) + rng.uniform(-0.05, 0.05, 150)) * np.exp(1j * turn)
    shapes = {
        "rough": ([(z.real, z.imag) for z in points], {"mate_teeth": 8, "center_distance": 52}),
        "square": ([(9, 9), (-9, 9), (-9, -9), (9, -9)], {"mate_teeth": 4, "center_distance": 22}),
    }
    for name, (corners, keys) in shapes.items():
        path = drawn(tmp_path / f"{name}.dxf", lambda x, c=corners: x.add_lwpolyline(c, close=True))
        result = mate_of(path, clearance=0.2, **keys)
        assert result.min_gap == pytest.approx(0.2, abs=2e-3)
        assert_gap(result)


def test_a_pair_that_cannot_drive_or_seal_says_so():
    wave = {"radii": [22, 18], "teeth": 12, "mate_teeth": 24, "center_distance": 60}
    assert "cannot_drive" in codes(gearcad.check(gearcad.Conjugate(**wave, clearance=0.05)))
    timed = gearcad.check(gearcad.Conjugate(**wave, clearance=0.05, timed=True))
    assert not codes(timed)
    assert timed.timing_error > 0
    oval = gearcad.load(SAMPLES / "oval-pump.toml")
    assert not codes(gearcad.check(oval))
    assert "no_seal" in codes(gearcad.check(oval.changed(center_distance=3)))


def test_the_outline_is_found_beside_the_design_wherever_that_is_saved(tmp_path, monkeypatch):
    shutil.copytree(SAMPLES, tmp_path / "a")
    monkeypatch.chdir(tmp_path)
    design = gearcad.load("a/oval-pump.toml")
    gearcad.save(design, "b/c/copy.toml")
    assert 'outline = "../../a/oval.svg"' in (tmp_path / "b/c/copy.toml").read_text()
    monkeypatch.chdir(tmp_path / "b")
    assert gearcad.load("c/copy.toml") == design
    wide = design.assemble().parts["given"].outline.max_radius
    svg = tmp_path / "a/oval.svg"
    svg.write_text(svg.read_text().replace('rx="20"', 'rx="19.5"'))
    assert design.assemble().parts["given"].outline.max_radius == pytest.approx(
        wide - 0.5, abs=1e-4
    )


@pytest.mark.parametrize(
    ("changes", "told"),
    [
        ({"center_distance": None}, "not guessed. Teeth like these often run at 4"),
        ({"internal": False, "outer_diameter": None}, "at least 20.0[67].*internal = true"),
        ({"outline": "none.dxf"}, "none.dxf"),
        ({"radii": [3, 4]}, "say the same thing"),
        ({"shape": 3}, "numbered 0 to 0"),
        ({"mate_bore": 5}, "mate is the ring"),
    ],
)
def test_what_cannot_be_made_is_refused(changes, told):
    with pytest.raises(gearcad.GearcadError, match=told):
        gearcad.load(SAMPLES / "oval-pump.toml", changes).assemble()


def test_a_trochoid_from_a_file_pumps_as_the_gerotor_does(tmp_path):
    keys = {"clearance": 0.05, "width": 12, "ports": {}, "pump": {"face_gap": 0.02}}
    keys |= {"duty": {"speed_rpm": 1500, "pressure_bar": 6}, "outer_diameter": 62}
    gearcad.export(gearcad.Gerotor(**PUMP, bore=12), tmp_path, "dxf")
    pair = {"mate_teeth": 6, "internal": True, "center_distance": 3.56}
    made = gearcad.Conjugate(outline=str(tmp_path / "inner.dxf"), **pair, **keys)
    known = gearcad.Gerotor(**PUMP, bore=12, outer_form="envelope", **keys)
    ours, theirs = map(gearcad.analyze, (made, known))
    assert ours.check.ok
    assert "port-plate" in ours.check.gear_set.parts
    figure = "displacement_cm3"
    assert ours.figures[figure] == pytest.approx(theirs.figures[figure], rel=5e-3)
    ours, theirs = (gearcad.simulate(x).figures["delivered_flow_l_min"] for x in (made, known))
    assert ours == pytest.approx(theirs, rel=5e-3)


def test_the_hollows_of_a_generated_ring_are_no_fillets():
    keys = {"radii": [24, 20], "teeth": 6, "mate_teeth": 7, "internal": True}
    result = gearcad.check(gearcad.Conjugate(**keys, center_distance=2, clearance=0.05))
    assert codes(result) == {"no_seal"}
