import math
import re

import numpy as np
import pytest
from hypothesis import given, reject
from hypothesis import strategies as st

import gearcad
from gearcad import DesignError, Gerotor
from tests.designs_for_tests import SETS, envelope_set, paper_set, sample
from tests.reference import as_complex, distance_to_loop, rotor_points

PUBLISHED = {
    "A": (1195.17419, 148.370021, 1669.5138, 1718.7668, 12.64645),
    "B": (1135.28272, 144.929298, 1599.4627, 1621.9512, 16.30586),
    "C": (1110.85788, 143.548681, 1570.9391, 1586.0242, 18.00673),
    "D": (1197.73255, 138.437231, 1682.3096, 1742.8759, 19.59011),
}


@pytest.mark.parametrize("name", SETS)
def test_reference_values(name):
    arcs, envelope = paper_set(name).assemble().figures, envelope_set(name).assemble().figures
    ours = (
        arcs["inner_area"],
        arcs["inner_perimeter"],
        envelope["outer_area"],
        arcs["outer_area"],
        arcs["undercut_tooth_radius"],
    )
    assert ours == pytest.approx(PUBLISHED[name], abs=6e-5)


@pytest.mark.parametrize("name", SETS)
def test_polygons_converge_to_the_closed_forms(name):
    rotors = envelope_set(name, clearance=0.05).assemble()
    for part in rotors.parts.values():
        exact = np.array([rotors.figures[f"{part.name}_{key}"] for key in ("area", "perimeter")])
        for tolerance in (1e-2, 1e-3, 1e-4, 1e-5):
            polygon = part.outline.polygon(tolerance)
            errors = np.abs((polygon.area, polygon.length) - exact)
            assert (errors < tolerance * np.array([exact[1], 10])).all()


@pytest.mark.parametrize("name", SETS)
def test_the_perimeters_differ_by_eight_eccentricities(name):
    inner, outer = (part.outline for part in envelope_set(name).assemble().parts.values())
    assert outer.perimeter - inner.perimeter == pytest.approx(8 * 3.56, abs=1e-4)


def test_free_volume_and_hydraulic_radius():
    rotors = sample("oil-pump").assemble()
    inner, outer = (part.outline.polygon(1e-5) for part in rotors.parts.values())
    free = outer.area - inner.area
    assert rotors.figures["free_volume_cm3"] == pytest.approx(free * 16.46 / 1000, rel=1e-5)
    wetted = outer.length + inner.length
    assert rotors.figures["hydraulic_radius"] == pytest.approx(free / wetted, rel=1e-5)


def test_the_inner_rotor_is_the_equidistant():
    points = as_complex(sample("oil-pump").assemble().parts["inner"].outline.points())
    assert distance_to_loop(points, rotor_points(6, 3.56, 33.642, 14.132)).max() < 1e-7


@pytest.mark.parametrize(
    "size",
    [
        {"tooth_circle_radius": 33.642},
        {"inner_tip_diameter": 46.28},
        {"inner_root_diameter": 32.04},
        {"outer_tip_diameter": 39.16},
        {"inner_tip_diameter": 46.28, "inner_root_diameter": 32.04, "eccentricity": None},
    ],
)
@pytest.mark.parametrize("unit", [1, 25.4])
def test_every_way_to_give_the_size_makes_the_same_rotor(size, unit):
    lengths = {"eccentricity": 3.56, "tooth_radius": 14.062} | size
    keys = {key: value and value / unit for key, value in lengths.items()}
    design = Gerotor(outer_teeth=6, units="mm" if unit == 1 else "in", **keys)
    assert design.assemble().parts["inner"].outline.area == pytest.approx(1135.28272, abs=3e-4)


@given(st.integers(3, 25), st.floats(1.05, 3), st.floats(0.2, 0.98), st.booleans())
def test_the_gap_is_the_clearance_in_both_forms(z, lam, share, envelope):
    keys = {"outer_teeth": z, "eccentricity": 2, "trochoid_coefficient": lam, "clearance": 0.03}
    keys["outer_form"] = "envelope" if envelope else "arcs"
    try:
        result = gearcad.check(Gerotor(tooth_radius=share * 6 * math.sqrt(lam**2 - 1), **keys))
    except DesignError as error:
        assert re.search("undercuts|no root circle", str(error))  # noqa: PT017
        reject()
    assert result.min_gap == pytest.approx(0.03, abs=1e-5)
    assert all(part.outline.polygon().is_valid for part in result.gear_set.parts.values())


@pytest.mark.parametrize(
    ("key", "value", "limit"),
    [
        ("tooth_radius", 17, "at most 16.235"),
        ("trochoid_coefficient", 0.635, "builds with trochoid_coefficient = 1.5748.*reciprocal"),
        ("outer_root_radius", 26, "at least 26.7 "),
        ("outer_root_fillet", 30, "at most"),
        ("bore.diameter", 32, "at most 31.88"),
        ("outer_diameter", 53, "at least 53.9"),
    ],
)
def test_an_impossible_design_is_refused_with_a_limit_that_works(key, value, limit):
    design = sample("oil-pump")
    with pytest.raises(DesignError, match=f"{key} = {value} .*{limit}") as refusal:
        design.changed({key: value}).assemble()
    if key != "trochoid_coefficient":
        allowed = float(re.search(r"at (?:least|most) ([\d.]+\d)", str(refusal.value))[1])
        assert design.changed({key: allowed}).assemble().parts


def test_a_fillet_that_is_too_large_costs_clearance():
    result = gearcad.check(paper_set("A", outer_root_fillet=5.4, clearance=0.02))
    assert result.verdict == "interference"
    assert gearcad.check(paper_set("A", outer_root_fillet=None)).verdict == "touching"
