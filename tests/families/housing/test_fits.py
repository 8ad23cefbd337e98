"""Fits and bearings with no housing, the seats of loose pins, and the default eccentricity."""

import math
import subprocess
import sys

import numpy as np
import pytest
import shapely
from hypothesis import given
from hypothesis import strategies as st

import gearcad
from gearcad import DesignError
from gearcad.designs.bearings import BEARINGS
from tests.assembling import overlaps
from tests.designs_for_tests import SAMPLES, codes, drive, sample

FITS = {"press": 0.05, "running": 0.2}
JOB = {"pins": 21, "pin_circle_radius": 30, "pin_radius": 1.5, "ring_form": "pins"}


def diameter(outline):
    return 2 * outline.as_circle.radius


def test_every_seat_of_a_cycloidal_drive_gets_its_allowance():
    nominal, result = (gearcad.check(sample("cycloidal-drive", fits=x)) for x in (None, FITS))
    parts = result.gear_set.parts
    assert (result.verdict, codes(result)) == ("clear", set())
    assert diameter(parts["disc"].bore) == pytest.approx(32.2)
    assert diameter(parts["eccentric"].outline) == pytest.approx(32)
    assert diameter(parts["carrier"].holes[0]) == pytest.approx(10.05)
    assert diameter(parts["disc"].holes[0]) == pytest.approx(10 + 3.2 + 0.2)
    assert parts["ring"].outline.max_radius == pytest.approx(54.025)
    # The keyway is still that of a 12 mm shaft, which is the last of its size.
    old, new = (x.gear_set.parts["eccentric"].bore.polygon(1e-4) for x in (nominal, result))
    assert shapely.distance(old.boundary, new.boundary) == pytest.approx(0.025, abs=2e-4)
    assert shapely.hausdorff_distance(old, new) < 0.04


@pytest.mark.parametrize(
    "design",
    [
        lambda: drive(eccentric__bearing="6806", discs=2, output={}, fits=FITS),
        lambda: drive(**JOB, eccentricity=1.2, eccentric__bearing="6802", output={}, fits=FITS),
        lambda: sample("reducer", eccentric__bearing="6806", bore=None, spacing=None, fits=FITS),
        lambda: sample("reducer", one_piece=True, fits=FITS),
        lambda: sample("planetary", fits=FITS),
        lambda: sample("planetary", carrier={"bearing": "MR105"}, fixed="carrier", fits=FITS),
    ],
)
def test_with_fits_the_whole_set_is_checked_and_runs(design):
    result = gearcad.check(design())
    assert result.verdict == "clear"
    assert codes(result) <= {"trimming_interference"}
    assert {joint.kind for joint in result.joints} & {"press", "running"}
    assert min({joint.axial_gap for joint in result.joints} - {None}) >= 0.4 - 1e-9
    assert overlaps(result.gear_set, 1.0) == set()


@pytest.mark.parametrize(
    ("fits", "press"), [(None, 0), ("printed", 0.1), ({"press": -0.02}, -0.02)]
)
def test_a_bearing_sets_the_bore_and_the_cam(fits, press):
    result = gearcad.check(drive(eccentric__bearing="6802", fits=fits))
    parts = result.gear_set.parts
    assert diameter(parts["disc"].bore) == pytest.approx(24 + press)
    assert diameter(parts["eccentric"].outline) == pytest.approx(15 - press)
    assert (parts["disc"].width, codes(result)) == (5, set())
    assert result.to_dict()["bought"] == {"Ball bearing 6802 (15 x 24 x 5)": 1}


@pytest.mark.parametrize("name", [6802, "6802", "6802-2RS", "6802 zz", "61802", "61802-2Z"])
def test_a_bearing_is_known_as_people_type_it(name):
    assert list(drive(eccentric__bearing=name).assemble().purchases) == [
        "Ball bearing 6802 (15 x 24 x 5)"
    ]


def test_a_bearing_of_ones_own():
    own = {"bore": "1/2 in", "outer_diameter": "3/4 in", "width": 4, "static_load_n": 500}
    part = drive(eccentric__bearing=own).assemble().all_parts["eccentric-bearing"]
    assert part.bought.designation == "Ball bearing 12.7 x 19.05 x 4"
    assert (part.bought.static_load_n, part.bought.dynamic_load_n) == (500, None)
    with pytest.raises(DesignError, match=r'"6899" is not known.*give its sizes'):
        drive(eccentric__bearing="6899").assemble()


def test_a_bearings_name_spells_its_sizes():
    for name, size in BEARINGS.items():
        if name.startswith("MR"):
            assert name == f"MR{size.outside}{size.bore}"
        elif len(name) == 3:
            assert size.bore == int(name[-1])
        else:
            assert size.bore == {0: 10, 1: 12, 2: 15, 3: 17}.get(int(name[2:]), 5 * int(name[2:]))
        solid = 7.85e-3 * math.pi / 4 * (size.outside**2 - size.bore**2) * size.width
        assert 0.25 < size.mass_g / solid < 0.9
        assert 0.3 < size.static_load_n / size.dynamic_load_n < 1


def falls_out(gears):
    """Whether a pin can be pulled toward the axis."""
    ring = gears.parts["ring"].polygon(1e-4)
    steps = np.linspace(0, 2, 60)
    return bool(shapely.distance(ring, shapely.points(30 - steps, 0 * steps)).min() > 1.5 - 3e-4)


@pytest.mark.parametrize("fits", [None, "printed"])
@pytest.mark.parametrize("eccentricity", [0.4, 0.6, 1])
def test_pins_that_fall_out_are_told_with_a_throw_that_holds_them(eccentricity, fits):
    design = drive(**JOB, eccentricity=eccentricity, fits=fits)
    result = gearcad.check(design)
    assert ("pins_loose" in codes(result)) == falls_out(result.gear_set)
    if eccentricity == 1:
        (finding,) = result.findings
        assert fits or round(finding.value) == 138
        mended = design.changed(eccentricity=finding.message.rpartition("= ")[2].rstrip("."))
        assert not falls_out(mended.assemble())


def test_by_default_the_seats_hold_their_pins():
    assert not falls_out(drive(**JOB, eccentricity=None).assemble())


@given(st.integers(6, 80), st.floats(0.15, 0.6), st.sampled_from(["solid", "pins"]))
def test_the_default_eccentricity_builds_well_short_of_undercut(pins, share, form):
    radius = share * 50 * math.sin(math.pi / pins)
    keys = {"pins": pins, "pin_radius": radius, "clearance": radius / 50, "ring_form": form}
    figures = drive(**keys, eccentricity=None).assemble().figures
    assert 0.27 <= 1 / figures["trochoid_coefficient"] <= 0.65
    assert figures["undercut_pin_radius"] > 1.2 * radius


def test_the_default_eccentricity_is_near_that_of_the_least_pressure():
    def pressure(eccentricity):
        design = drive(eccentricity=eccentricity, duty={"torque_n_m": 50})
        return gearcad.analyze(design).figures["max_pressure_mpa"]

    assert pressure(None) < 1.15 * min(map(pressure, (1.0, 1.4, 1.7, 2.4)))


def test_a_plain_check_loads_nothing_of_housings():
    script = (
        "import sys, gearcad; gearcad.check(gearcad.load(sys.argv[1])); "
        "assert not [name for name in sys.modules if name.endswith(('.joints', 'g.casing'))]"
    )
    subprocess.run([sys.executable, "-c", script, SAMPLES / "cycloidal-drive.toml"], check=True)
