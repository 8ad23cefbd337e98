"""Drives in their housings: they turn, go together, hold their parts and print."""

from dataclasses import replace
from functools import cache
from itertools import combinations

import pytest
import trimesh

import gearcad
from benchmarks.housings import try_housed
from gearcad import DesignError
from gearcad.designs.fastening import DOWEL_LENGTHS, SCREW_LENGTHS
from gearcad.designs.table import rescaled
from tests.assembling import axial_freedom, obstructions, overlaps
from tests.designs_for_tests import codes, sample
from tests.housed_designs import cycloidal, planetary, reducer
from tests.soundness import named_changes

HERRINGBONE = {"helix_angle": 20, "herringbone": True, "ring__split": True}

DESIGNS = {
    "cycloidal": cycloidal,
    "one disc": lambda: cycloidal(discs=1, housing__bearing_spacing=6, fits="machined"),
    "three discs": lambda: cycloidal(discs=3, ring_form="solid"),
    "plain cams": lambda: cycloidal(eccentric=None, bore=18, housing__bearings=1),
    "pins with no seats": lambda: cycloidal(eccentricity=0.8, pin_diameter=2),
    "planetary": planetary,
    "helical": lambda: planetary(helix_angle=20, carrier=None, housing__motor="nema23"),
    "herringbone": lambda: planetary(**HERRINGBONE),
    "reducer": reducer,
    "satellite": lambda: reducer(one_piece=True, bore=32, housing__motor="nema34"),
}


@cache
def checked(name):
    return gearcad.check(DESIGNS[name]())


@pytest.mark.parametrize("name", DESIGNS)
def test_it_turns_with_nothing_in_the_way(name):
    result = checked(name)
    assert result.verdict == "clear"
    assert codes(result) == set()
    for angle in (0, 2.1, 17.3):
        assert overlaps(result.gear_set, angle) == set()


@pytest.mark.parametrize("name", DESIGNS)
def test_each_part_can_get_to_its_place_in_the_listed_order(name):
    assert obstructions(checked(name).gear_set) == set()


def test_the_motors_screws_could_not_go_in_last():
    gears = checked("cycloidal").gear_set
    first, screws, *others = gears.order
    blocked = obstructions(replace(gears, order=(first, *others, screws)))
    assert ("motor-screw", "floor") in blocked


def test_a_third_cam_in_one_piece_would_stop_the_second_bearing():
    gears = checked("three discs").gear_set
    third = next(move for move in gears.order if "eccentric-2" in move.parts)
    others = (replace(x, parts=x.parts[1:]) if x is third else x for x in gears.order)
    early = replace(third, parts=("eccentric-2",))
    blocked = obstructions(replace(gears, order=(early, *others)))
    assert ("eccentric-bearing-2", "eccentric-2") in blocked


@pytest.mark.parametrize("name", ["cycloidal", "three discs", "planetary", "reducer"])
def test_a_face_stops_every_part_both_ways(name):
    gears = checked(name).gear_set
    for placed, (down, up) in axial_freedom(gears).items():
        part = next(p.part for p in gears.placements if p.name == placed)
        if not (part.bought and part.bought.kind in ("screw", "motor")):
            # Bearings in gears are pressed in, and have the most room.
            assert max(down, up) <= (2.5 if part.bought else 0.6), placed


def test_the_check_has_every_two_parts_that_share_a_height():
    result = checked("cycloidal")
    listed = {frozenset(joint.parts): joint for joint in result.joints}
    for a, b in combinations(result.gear_set.placements, 2):
        low = max(p.z + p.part.bottom for p in (a, b))
        if min(p.z + p.part.top for p in (a, b)) - low > 1e-6:
            assert frozenset((a.part.name, b.part.name)) in listed
    assert listed[frozenset(("disc", "pin"))].kind == "mesh"
    assert listed[frozenset(("disc", "output-pin"))].running_gap == pytest.approx(0.15)
    assert listed[frozenset(("disc", "floor"))].axial_gap == pytest.approx(0.4)
    assert listed[frozenset(("disc", "disc-2"))].axial_gap == pytest.approx(1.6)


def test_a_pin_out_of_its_place_is_no_tooth_of_the_ring():
    gears = checked("cycloidal").gear_set
    moved = (replace(p, pivot=p.pivot - 0.3) if p.name == "pin" else p for p in gears.placements)
    result = gearcad.check(replace(gears, placements=tuple(moved)))
    assert any("disc and pin run into" in finding.message for finding in result.findings)


def test_the_sample_takes_only_what_the_job_has():
    result = checked("cycloidal")
    gears = result.gear_set
    assert (result.figures["ratio"], result.figures["outer_diameter"]) == (20, 70)
    assert max(part.outer_radius for part in gears.parts.values()) == 35
    top = max(p.z + p.part.top for p in gears.placements)
    assert top - gears.placed(gears.parts["base"]).z == pytest.approx(result.figures["length"])
    kinds = {designation.rpartition(" x ")[0] or designation for designation in gears.purchases}
    bearing, motor = "Ball bearing 6802 (15 x 24", "NEMA 17 stepper motor"
    assert kinds == {bearing, motor, "Dowel pin 3", "Socket head screw M3"}
    assert gears.purchases["Ball bearing 6802 (15 x 24 x 5)"] == 4


@pytest.mark.parametrize("name", DESIGNS)
def test_screws_and_dowels_have_standard_lengths(name):
    for part in checked(name).gear_set.all_parts.values():
        if part.bought and part.bought.kind == "screw":
            length = round(part.height - part.width, 6)
            assert length in SCREW_LENGTHS
            assert part.bought.designation.endswith(f" x {length:g}")
            assert part.steps[-1].part.width >= 0.99 * part.width
        if part.bought and part.bought.kind == "dowel":
            assert part.height in DOWEL_LENGTHS


@pytest.mark.parametrize("design", [cycloidal, planetary])
def test_the_files_lie_so_that_little_hangs_in_the_air(design, tmp_path):
    done = gearcad.export(design(), tmp_path, "stl", tolerance=0.02)
    assert {path.stem for path in done.files} == set(done.result.gear_set.parts)
    for path in done.files:
        mesh = trimesh.load_mesh(path)
        assert mesh.is_volume
        assert mesh.bounds[0, 2] == 0
        hanging = (mesh.face_normals[:, 2] < -0.8) & (mesh.triangles_center[:, 2] > 1e-4)
        for patch in (
            mesh.submesh([hanging])[0].split(only_watertight=False) if any(hanging) else ()
        ):
            # The roof of a small hole, or a narrow ledge.
            assert patch.area < (40 if path.stem == "eccentric" else 29), path.stem


def test_no_two_solids_in_the_step_file_overlap(tmp_path):
    import cadquery as cq

    gearcad.export(cycloidal(), tmp_path, "step")
    solids = cq.importers.importStep(str(tmp_path / "assembly.step")).solids().vals()
    assert len(solids) == len(checked("cycloidal").gear_set.placements)
    meshes = {}
    for solid in solids:
        assert solid.isValid()
        meshes.setdefault(round(solid.Volume(), 2), solid)
    for a, b in combinations(meshes.values(), 2):
        ours, theirs = (x.BoundingBox() for x in (a, b))
        sides = (
            (getattr(x, f"{k}min"), getattr(y, f"{k}max"))
            for k in "xyz"
            for x, y in ((ours, theirs), (theirs, ours))
        )
        if all(low < high - 1e-3 for low, high in sides):
            assert a.intersect(b).Volume() < 1e-6


def test_the_base_has_the_motors_pattern():
    for motor, side, pilot in (("nema17", 31, 22), ("nema23", 47.14, 38.1)):
        base = planetary(housing__motor=motor).assemble().parts["base"]
        circles = [contour.outline.as_circle for contour in base.section(0)]
        corners = [side / 2 * (1 + 1j) * 1j**k for k in range(4)]
        assert all(min(abs(at - c.center) for c in circles) < 1e-9 for at in corners)
        assert base.bore.max_radius == pytest.approx((pilot + 0.1) / 2)


def test_a_design_in_inches_makes_the_same_parts():
    metric = cycloidal(fits__press=0.15, housing__motor__shaft_length=22)
    inches = rescaled(metric, 1 / 25.4).model_copy(update={"units": "in"})
    ours, theirs = (design.assemble() for design in (metric, inches))
    assert theirs.purchases == ours.purchases
    for a, b in zip(ours.placements, theirs.placements, strict=True):
        assert (b.z, b.part.top, b.part.outer_radius) == pytest.approx(
            (a.z, a.part.top, a.part.outer_radius)
        )


def test_own_holes_go_through_the_housing_and_the_flange():
    holes = {"count": 4, "diameter": 4.2, "circle_diameter": 76}
    flange = {"diameter": 60, "holes": holes | {"circle_diameter": 50}}
    result = gearcad.check(planetary(housing__holes=holes, housing__flange=flange))
    assert codes(result) == set()
    for name in (*result.gear_set.housing, "ring", "flange"):
        placed = result.gear_set.placed(result.gear_set.parts[name])
        radii = [abs(c.center) for x in placed.part.holes if (c := x.as_circle).radius == 2.1]
        assert radii == pytest.approx([25 if name == "flange" else 38] * 4)


def test_what_may_not_hold_is_told():
    assert codes(gearcad.check(cycloidal(housing__motor__flat_depth=0))) == {"round_shaft"}
    assert "no_clearance" in codes(gearcad.check(cycloidal(clearance=None)))
    assert "no_clearance" not in codes(gearcad.check(cycloidal(clearance=None, fits="machined")))


@pytest.mark.parametrize(
    ("design", "changes"),
    [
        (cycloidal, {"outer_diameter": 60}),
        (cycloidal, {"width": 4}),
        (cycloidal, {"output.width": 3}),
        (cycloidal, {"fits.running": 3}),
        (cycloidal, {"housing.motor.shaft_length": 10}),
        (cycloidal, {"housing.motor.flat_length": 2}),
        (cycloidal, {"housing.motor.pilot_diameter": 40}),
        (cycloidal, {"housing.flange.diameter": 20}),
        (cycloidal, {"housing.flange.width": 2}),
        (cycloidal, {"housing.bearing_spacing": 0.1}),
        (
            cycloidal,
            {"housing.holes": {"count": 4, "diameter": 3, "circle_diameter": 62, "angle": 0}},
        ),
        (cycloidal, {"eccentric": None, "bore": 8}),
        (planetary, {"ring.outer_diameter": 55}),
    ],
)
def test_a_refusal_names_a_value_that_builds(design, changes):
    with pytest.raises(DesignError) as refused:
        design().changed(changes).assemble()
    mends = named_changes(str(refused.value))
    assert mends, refused.value
    for mend in mends:
        design().changed(changes).changed(mend).assemble()


@pytest.mark.parametrize(
    ("design", "words"),
    [
        (lambda: sample("cycloidal-drive", housing__motor="nema23"), "remove eccentric.bore"),
        (lambda: planetary(fixed="sun"), 'fixed = "ring"'),
        (lambda: planetary(helix_angle=20, herringbone=True), "ring.split = true"),
        (lambda: reducer(helix_angle=10, herringbone=True), "Remove herringbone"),
        (lambda: cycloidal(housing__bearing="608"), "too small a bore.*6800 to 6806"),
        (lambda: cycloidal(housing__bearing="6810"), "too wide.*6800 to 6806"),
        (lambda: cycloidal(eccentric__bearing="686"), "bore of at least 9"),
        (lambda: cycloidal(eccentric__bearing="6810"), "cuts through the root"),
        (lambda: cycloidal(bore=20), "bore follows from eccentric.bearing"),
        (lambda: planetary(carrier__bearing="608"), "cuts through the planets' root"),
    ],
)
def test_what_cannot_be_housed_is_refused(design, words):
    with pytest.raises(DesignError, match=words):
        design().assemble()


@pytest.mark.parametrize("seed", range(6))
def test_random_housings(seed):
    assert try_housed(seed) == "goes together"


def test_when_warm_the_throw_grows_with_the_eccentric_and_the_dowels_as_steel():
    design = cycloidal(materials__parts="abs", duty__temperature_c=70)
    growth, steel = 90e-6 * 50, 12e-6 * 50
    expected = 0.1 * (1 + growth) + 1.5 * (growth - steel)
    assert gearcad.check(design).at_temperature.min_gap == pytest.approx(expected, abs=2e-5)
