"""The closed forms of a gear pump, against the fluid that polygons of its parts enclose."""

import math

import numpy as np
import pytest
import shapely

import gearcad
from gearcad.simulation import simulate
from tests.designs_for_tests import codes, external, in_inches, refusal, sample
from tests.reference import moved
from tests.soundness import named_changes

SEAL = 2e-4
"""By this much the gears are grown, so that their contacts part the fluid."""


def pump(z1=20, z2=20, backlash=0.1, **changes):
    return external(z1, z2, 3, width=20, normal_backlash=backlash, pump={}, **changes)


class Fluid:
    """The separate pieces of fluid, with the backlash closed on the driving flanks."""

    def __init__(self, design):
        gears = design.changed({"pump.rim_gap": 0}).assemble()
        self.placed, body, plate = gears.placements[:2], *gears.placements[2:4]
        self.shapes = [p.part.outline.polygon(2e-5).buffer(SEAL, 2) for p in self.placed]
        self.cavity = moved(body.part.bore.polygon(2e-5), 0, body.pivot)
        self.lag = design.normal_backlash / gears.figures["wheel_base_diameter"]
        grooves = [x for x in plate.part.pockets if x.name == "relief grooves"]
        grooves = [moved(groove.outline.polygon(), 0, plate.pivot) for groove in grooves]
        mouths = [hole.end + body.pivot for hole in body.part.cross_holes]
        mouths = [shapely.Point(mouth.real, mouth.imag) for mouth in mouths]
        self.inlet, self.outlet = (shapely.union_all([mouths[k], *grooves[k::2]]) for k in (0, 1))
        self.middle = shapely.Point(gears.figures["pinion_working_pitch_diameter"] / 2, 0)

    def pieces(self, angle):
        free = self.cavity
        for placed, shape, lag in zip(self.placed, self.shapes, (0, self.lag), strict=True):
            free -= moved(shape, placed.turn(angle) + lag, placed.pivot)
        return [piece for piece in shapely.get_parts(free) if piece.area > 0.01]

    def delivered(self, angle, step=5e-4):
        """For a turn at this rate, in cm³. NaN if a piece joins or leaves the outlet just now."""
        before, after = (
            sum(piece.area for piece in self.pieces(at) if piece.intersects(self.outlet))
            for at in (angle - step, angle + step)
        )
        change = before - after
        return change / step * math.pi * 20 / 1000 if abs(change) < 1 else math.nan

    def trapped(self, angle):
        pieces = self.pieces(angle)
        return [x for x in pieces if x.hausdorff_distance(self.middle) < 10]


def test_the_reference_pump():
    figures = gearcad.analyze(pump()).figures
    names = "displacement_cm3", "flow_irregularity", "groove_land", "ungrooved_squeezed_volume"
    assert [figures[x] for x in names] == pytest.approx([22.9291, 0.10747, 8.3223, 38.20], rel=1e-4)
    assert (figures["squeezed_volume"], figures["pulses_per_turn"]) == (0, 20)


def test_the_formulas_for_equal_gears():
    pitch, ratio = 3 * math.pi * math.cos(math.radians(20)), 1.556838303
    tight = gearcad.analyze(pump(backlash=0)).figures
    mean = 33**2 - 30**2 - pitch**2 / 48
    assert tight["displacement_cm3"] == pytest.approx(math.tau * 20 * mean / 1000)
    assert tight["flow_irregularity"] == pytest.approx(pitch**2 / 16 / mean)
    assert (tight["groove_land"], tight["pulses_per_turn"]) == (pytest.approx(8.322288 / 2), 40)
    bare = gearcad.analyze(pump(pump__relief_grooves=False)).figures
    mean = 33**2 - 30**2 - pitch**2 * (4 - 6 * ratio + 3 * ratio**2) / 12
    assert bare["displacement_cm3"] == pytest.approx(math.tau * 20 * mean / 1000)
    assert bare["groove_land"] is None


@pytest.mark.parametrize(
    "design",
    [
        pump(),
        pump(backlash=0),
        pump(pump__relief_grooves=False),
        pump(13, 21, pinion__shift=0.4, wheel__shift=0.1, pump__groove_land=9.5),
        pump(15, 19, backlash=0, pinion__shift=0.3),
    ],
    ids=["ideal", "tight", "no grooves", "unequal", "unequal and tight"],
)
def test_the_flow_is_what_leaves_the_outlet(design):
    analysis, fluid = gearcad.analyze(design), Fluid(design)
    table, figures = analysis.tables["flow"], analysis.figures
    flow, rows = table["displacement_cm3"], slice(11, None, 38)
    measured = np.array([fluid.delivered(math.radians(angle)) for angle in table["angle"][rows]])
    known = np.isfinite(measured)
    assert known.sum() >= 5
    assert measured[known] == pytest.approx(flow[rows][known], rel=5e-4)
    assert flow[:-1].mean() == pytest.approx(figures["displacement_cm3"], rel=5e-4)
    assert np.ptp(flow) / flow.mean() == pytest.approx(figures["flow_irregularity"], rel=0.03)


@pytest.mark.parametrize(
    ("land", "expected"), [(None, set()), (9.2, {"trapped_chamber"}), (5.5, {"ports_connected"})]
)
def test_the_land_hands_the_smallest_pocket_from_one_groove_to_the_other(land, expected):
    design = pump(pump__groove_land=land)
    analysis, fluid = gearcad.analyze(design), Fluid(design)
    assert codes(analysis.check) == expected
    # The contacts are half a pitch either side of the pitch point.
    smallest = math.radians(4.5) + 0.025 / (30 * math.cos(math.radians(20)))
    sizes = [fluid.trapped(smallest + x)[0].area * 20 for x in (-0.02, 0, 0.02)]
    assert min(sizes) == sizes[1] == pytest.approx(analysis.figures["trapped_volume"], rel=3e-3)
    assert sizes[0] - sizes[1] == pytest.approx(20 * 8.8564 * 0.02**2 * 28.1908, rel=0.01)
    # The grown gears cut 0.09 off each of the pocket's cusps.
    (pocket,) = fluid.trapped(smallest)
    apart = max(((land or 8.3223) - 8.3223) / 2, -0.1)
    for groove in (fluid.inlet, fluid.outlet):
        assert pocket.distance(groove) == pytest.approx(max(apart + 0.03, 0), abs=0.02)


def test_a_narrower_land_lowers_the_trapped_pressure_for_a_little_flow():
    ways = {"pump__groove_land": None}, {}
    ideal, narrower = (simulate(sample("gear-pump", **keys)).figures for keys in ways)
    peaks = [x["max_chamber_absolute_bar"] - 31.01 for x in (ideal, narrower)]
    assert peaks[0] > 5 * peaks[1] > 0
    assert narrower["volumetric_efficiency"] > ideal["volumetric_efficiency"] - 0.03


def test_the_check_measures_the_body_against_all_that_moves():
    joints = {joint.parts: joint for joint in gearcad.check(sample("gear-pump")).joints}
    assert joints["wheel", "body"].gap == pytest.approx(0.04)
    assert joints["pinion", "front-plate"].axial_gap == pytest.approx(0.02)
    assert joints["rear-plate", "idler-shaft"].gap == pytest.approx(0.04 / 3)
    for key in ("pump__rim_gap", "pump__face_gap"):
        assert codes(gearcad.check(sample("gear-pump", **{key: 0}))) == {"rubbing"}


def test_the_parts_stack_with_their_gaps():
    gears = sample("gear-pump").assemble()
    spans = {p.name: (p.z, p.z + p.part.width) for p in gears.placements}
    assert spans["body"] == pytest.approx((-0.02, 20.02))
    assert (spans["rear-plate"][1], spans["front-plate"][0]) == pytest.approx(spans["body"])
    parts = {
        p.name: moved(p.part.polygon(2e-5), p.turn(0.1), p.pivot) for p in gears.placements[:3]
    }
    for gear in ("pinion", "wheel"):
        assert parts["body"].distance(parts[gear]) == pytest.approx(0.04, abs=5e-5)
    front = gears.placements[4]
    outside, inside = (moved(front.part.polygon(1e-4, z), 0, front.pivot) for z in (17, 1.4))
    assert outside.distance(shapely.Point(0, 0)) == pytest.approx(7 + 0.04 / 3, abs=2e-4)
    assert inside.distance(shapely.Point(36, 0)) == pytest.approx(7 + 0.04 / 3, abs=2e-4)
    assert outside.contains(shapely.Point(36, 0))


def test_turning_the_other_way_puts_the_larger_port_on_the_other_side():
    for direction, sense in (("ccw", 1), ("cw", -1)):
        body = sample("gear-pump", pump__direction=direction).assemble().parts["body"]
        inlet, outlet = body.cross_holes
        assert (inlet.name, inlet.diameter > outlet.diameter) == ("inlet", True)
        assert sense * inlet.start.imag > sense * inlet.end.imag > 0
        assert sense * body.bore.polygon().centroid.y > 0.1


def test_an_inch_pump_has_the_same_flow():
    metric = sample("gear-pump")
    inch = gearcad.analyze(gearcad.load(in_inches(metric.to_dict())))
    assert inch.figures["displacement_cm3"] == pytest.approx(
        gearcad.analyze(metric).figures["displacement_cm3"]
    )
    assert "0.059 in (1.50 mm) cord" in " ".join(inch.notes)


def test_one_key_takes_sized_grooves_away():
    gears = sample("gear-pump", pump__relief_grooves=False).assemble()
    assert "relief grooves" not in [pocket.name for pocket in gears.parts["rear-plate"].pockets]
    assert "grooves are not used" in gears.notes[-1]


def test_teeth_that_do_not_seal_get_no_displacement():
    analysis = gearcad.analyze(pump(addendum=0.55))
    assert "ports_connected" in codes(analysis.check)
    assert "displacement_cm3" not in analysis.figures


@pytest.mark.parametrize(
    ("key", "value"),
    [
        *(("inlet_diameter", 25), ("rim_gap", 9), ("groove_land", 40), ("groove_width", 1)),
        *(
            ("groove_width", 30),
            ("wall", 0.5),
            ("plate_width", 1),
            ("shaft_gap", 0.1),
            ("o_ring", 15),
        ),
    ],
)
def test_a_size_that_does_not_fit_is_refused_with_one_that_does(key, value):
    design = sample("gear-pump")
    with pytest.raises(gearcad.DesignError, match=f"^pump.{key} = {value} ") as refusal:
        design.changed({f"pump.{key}": value}).assemble()
    changes = named_changes(str(refusal.value))
    assert changes
    for change in changes:
        assert all(part.layers for part in design.changed(change).assemble().parts.values())


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"helix_angle": 10}, "takes spur gears"),
        ({"pinion__hub": {"diameter": 22, "length": 5}}, "side plate"),
        ({"pump__screw": "M12"}, 'pump.screw = "M5"'),
    ],
)
def test_what_cannot_be_a_pump_is_refused(changes, words):
    with pytest.raises(gearcad.DesignError, match=words):
        sample("gear-pump", **changes).assemble()


def test_gears_too_small_for_any_screw_are_told_the_cavity_that_takes_one():
    message = refusal(external(12, 12, 0.3, pump={}))
    assert "whose cavity is 4.32 mm across. They need a cavity 8 mm across" in message
    assert "body" in external(12, 12, 0.57, pump={}).assemble().parts
