from dataclasses import replace
from functools import cache

import numpy as np
import pytest

import gearcad
from gearcad import GearcadError
from gearcad.families.involute.design import solved_pair
from tests.designs_for_tests import codes, drive, envelope_set, external, internal, sample
from tests.drawings import dxf_of, new_dxf, pairs, rotor, saved

DESIGNS = {
    "gerotor": sample("oil-pump"),
    "envelope": envelope_set("D", clearance=0.03),
    "touching": sample("set-a"),
    "external": external(
        13, 21, normal_backlash=0.1, pinion__bore={"diameter": 8, "shape": "keyed"}
    ),
    "internal": internal(20, 34, shift="auto", normal_backlash=0.06),
    "coupling": internal(24, 24, ring__shift=0.7, normal_backlash=0.06),
    "solid ring": drive(),
    "loose pins": sample("cycloidal-drive"),
}


@pytest.fixture(scope="module")
def exported(tmp_path_factory):
    """A design's check, and the folder with its files in one format."""

    @cache
    def written(design, suffix):
        folder = tmp_path_factory.mktemp(suffix)
        return gearcad.export(design, folder, suffix).result, folder

    return written


@pytest.mark.parametrize("name", DESIGNS)
@pytest.mark.parametrize(("suffix", "within"), [("dxf", 2e-3), ("step", 2e-5), ("svg", 2e-3)])
def test_our_own_files_give_the_designs_gap(exported, name, suffix, within):
    designed, folder = exported(DESIGNS[name], suffix)
    files = [
        folder / f"{part.name}.{suffix}" for part in (designed.pair.second, designed.pair.first)
    ]
    distance = None if DESIGNS[name].kind in ("gerotor", "cycloidal") else designed.center_distance
    result = gearcad.verify(*files, center_distance=distance)
    assert result.verdict == designed.verdict
    assert abs(result.min_gap - designed.min_gap) <= min(within, result.accuracy)
    assert result.accuracy < 4 * within
    assert result.backlash.min == pytest.approx(designed.backlash.min, abs=20 * within)


@pytest.mark.parametrize(
    "design",
    [
        *list(DESIGNS.values())[3:],
        sample("reducer"),
        sample("oil-pump", assembly__center_distance_error=0.03),
    ],
    ids=range(7),
)
def test_an_assembly_keeps_its_places(exported, design):
    designed, folder = exported(design, "step")
    result = gearcad.verify(folder / "assembly.step")
    assert result.min_gap == pytest.approx(designed.min_gap, abs=2e-5)
    assert "keep their places" in result.gear_set.notes[0]


def cavity(at=0j, turn=0.0):
    return at + sample("oil-pump").assemble().parts["outer"].outline.vertices(1e-4) * np.exp(
        1j * turn
    )


def test_a_pair_drawn_in_mesh_at_any_bearing_keeps_its_phase(tmp_path):
    place, turn = 100 + 50j, np.exp(1j)
    for lag, expected in ((0, 0.07), (0.002, 0.07 - 0.002 * 17.8)):
        inner, outer = rotor(10_000, at=3.56, turn=lag), cavity(turn=np.pi / 6)
        result = gearcad.verify(dxf_of(tmp_path, inner * turn + place, outer * turn + place))
        assert result.min_gap == pytest.approx(expected, abs=3e-4)
        assert result.center_distance == pytest.approx(3.56, abs=1e-4)


def test_a_plate_with_holes_for_pins_as_a_point_list(tmp_path):
    gearcad.export(drive(pin_radius=1.5, ring_form="pins"), tmp_path, "csv")
    result = gearcad.verify(tmp_path / "disc.csv", tmp_path / "ring.csv")
    assert result.min_gap == pytest.approx(0.22, abs=result.accuracy)


@pytest.mark.parametrize("suffix", ["stl", "csv"])
def test_seats_are_known_when_they_are_faceted(tmp_path, suffix):
    gearcad.export(sample("cycloidal-drive"), tmp_path, suffix)
    result = gearcad.verify(tmp_path / f"disc.{suffix}", tmp_path / f"ring.{suffix}")
    assert result.min_gap == pytest.approx(0.03, abs=result.accuracy)


def test_gears_that_cannot_drive_do_not_pass(tmp_path):
    gearcad.export(external(18, 45, wheel__bore={"diameter": 20}), tmp_path, "dxf", units="in")
    files = tmp_path / "pinion.dxf", tmp_path / "wheel.dxf"
    inches, wide, apart = (gearcad.verify(*files, center_distance=a) for a in (2.48, 65.5, 70))
    assert inches.verdict == "interference"
    assert "in mm" in inches.gear_set.notes[-1]
    designed = external(18, 45, assembly__center_distance_error=2.5).assemble().figures
    assert wide.figures["contact_ratio"] == pytest.approx(designed["contact_ratio"], abs=1e-3)
    assert "low_contact_ratio" in codes(wide)
    assert codes(apart, "error") == {"out_of_mesh"}


def test_a_ring_with_no_rim_beside_its_rotor(tmp_path):
    result = gearcad.verify(dxf_of(tmp_path, rotor(5000, turn=0.37), cavity(100j, 0.11)))
    assert (result.min_gap, result.center_distance) == pytest.approx((0.07, 3.56), abs=3e-4)
    assert result.figures["internal"]


def test_a_ring_that_is_only_pins(tmp_path):
    document, space = new_dxf()
    space.add_lwpolyline(pairs(rotor(9000, z=16, e=1.6, radius=50, offset=4.22)), close=True)
    pins = 200 + 50 * np.exp(2j * np.pi * (np.arange(16) + 0.3) / 16)
    for k, pin in enumerate(pairs(pins)):
        space.add_circle(pin, 4.03 if k == 5 else 4)
    assert gearcad.verify(saved(document, tmp_path)).min_gap == pytest.approx(0.19, abs=3e-4)


@pytest.mark.parametrize(("backlash", "verdict"), [(0.1, "clear"), (0.02, "interference")])
def test_one_tooth_too_thick_by_twenty_microns_is_found(tmp_path, backlash, verdict):
    pinion, wheel = external(13, 21, normal_backlash=backlash).assemble().parts.values()
    fat = solved_pair(external(13, 21, normal_backlash=backlash))[1].mate
    thick = replace(fat, thinning=fat.thinning - 0.02 / np.cos(np.radians(20)))
    plain, odd = wheel.outline.vertices(2e-4), thick.outline.vertices(2e-4)
    kept = np.abs(np.angle(plain)) > np.pi / 21
    points = np.append(odd[np.abs(np.angle(odd)) < 0.99 * np.pi / 21], plain[kept])
    path = dxf_of(tmp_path, pinion.outline.vertices(2e-4), points * np.exp(2j) + 100)
    result = gearcad.verify(path, center_distance=34)
    assert result.min_gap == pytest.approx(backlash / 2 - 0.02, abs=result.accuracy)
    assert result.accuracy < 2e-3
    assert result.verdict == verdict


@pytest.mark.parametrize("count", [100, 200, 500, 2000])
def test_the_accuracy_is_honest_about_coarse_input(tmp_path, count):
    result = gearcad.verify(dxf_of(tmp_path, rotor(count), cavity(100)))
    miss = abs(result.min_gap - 0.07)
    assert miss <= result.accuracy < 6 * miss + 1e-3
    assert ("coarse_input" in codes(result)) == (result.accuracy > 5e-3)


def test_a_blank_drawn_round_a_gear_is_no_rim_and_a_bore_off_center_is_told(tmp_path):
    document, space = new_dxf()
    for part, at in zip(
        external(20, 30, normal_backlash=0.1).assemble().parts.values(), (0, 90), strict=True
    ):
        space.add_lwpolyline(pairs(part.outline.vertices(1e-4) + at), close=True)
    space.add_circle((90, 0), 33)
    space.add_circle((0.5, 0), 5)
    result = gearcad.verify(saved(document, tmp_path), center_distance=50)
    assert result.min_gap == pytest.approx(0.05, abs=3e-4)
    assert codes(result) == {"eccentric_bore"}


def test_what_is_missing_is_asked_for(cli, tmp_path):
    gears = [
        external(z, 30).assemble().parts["pinion"].outline.vertices(1e-3) for z in (20, 30, 40)
    ]
    path = dxf_of(tmp_path, *(gear + 200 * k for k, gear in enumerate(gears)))
    with pytest.raises(GearcadError, match=r"--shapes I,J.*shape 0 with 40 teeth"):
        gearcad.verify(path)
    assert "--center-distance" in cli("verify", path, "--shapes", "1,2").err
    run = cli("verify", path, "--shapes", "1,2", "--center-distance", "49.9", "--json")
    assert (run.status, run.json["verdict"]) == (1, "interference")
    assert "no shape 7" in cli("verify", path, "--shapes", "1,7").err
    with pytest.raises(GearcadError, match="Two whole gears"):
        gearcad.verify(dxf_of(tmp_path, gears[0]))


@pytest.mark.parametrize(("teeth", "angle"), [(18, 14.5), (10, 20), (25, 20)])
def test_the_contact_ratio_ends_where_an_undercut_begins(tmp_path, teeth, angle):
    design = external(teeth, 54, pressure_angle=angle, normal_backlash=0.1)
    drawn = gearcad.export(design, tmp_path, "dxf").result
    files = tmp_path / "pinion.dxf", tmp_path / "wheel.dxf"
    found = gearcad.verify(*files, center_distance=teeth + 54)
    ratios = [result.to_dict()["figures"]["contact_ratio"] for result in (found, drawn)]
    assert ratios[0] == pytest.approx(ratios[1], abs=0.1)


def test_the_thinnest_wall_counts_the_holes(tmp_path):
    def holes(circle):
        return {"count": 4, "diameter": 2, "circle_diameter": circle}

    pinion = {"teeth": 20, "bore": 4, "holes": holes(9)}
    ring = {"teeth": 40, "outer_diameter": 56, "holes": holes(52)}
    design = gearcad.InternalPair(module=1, pinion=pinion, ring=ring, normal_backlash=0.1)
    files = gearcad.export(design, tmp_path, "dxf").files
    parts = gearcad.verify(*files, center_distance=10).to_dict()["parts"]
    walls = [(9 - 2 - 4) / 2, (56 - 52 - 2) / 2]
    assert [part["thinnest_wall"] for part in parts] == pytest.approx(walls, abs=2e-3)
