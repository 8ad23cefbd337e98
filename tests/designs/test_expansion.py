"""Sets at temperature, against closed forms, and with what their messages advise tried out."""

import math
import re

import pytest

import gearcad
from tests.designs_for_tests import codes, drive, external, sample

PLASTIC = {"parts": {"expansion_per_k": 110e-6}, "housing": {"expansion_per_k": 12e-6}}


def spur(temperature, **changes):
    keys = {"normal_backlash": 0.1, "materials": PLASTIC, "duty__temperature_c": temperature}
    return external(30, 60, **keys | changes)


def involute_gap(temperature, backlash=0.1):
    """Half the normal backlash of the 30/60 pair, from the working pressure angle."""
    grown, apart = (1 + alpha * (temperature - 20) for alpha in (110e-6, 12e-6))
    alpha = math.radians(20)
    working = math.acos(math.cos(alpha) * grown / apart)
    opening = math.tan(working) - working - math.tan(alpha) + alpha
    return grown * (backlash / 2 + 90 * math.cos(alpha) * opening)


def binding(result):
    (finding,) = (f for f in result.findings if f.code == "binds_at_temperature")
    return finding


def advice(result):
    key, value = re.search(r"(\w+) = ([\d.]+) is the least", binding(result).message).groups()
    return {key: float(value)}


@pytest.mark.parametrize(("temperature", "gap"), [(30, 0.0200), (45, -0.0275)])
def test_plastic_gears_in_a_steel_housing(temperature, gap):
    result = gearcad.check(spur(temperature))
    warm = result.to_dict()["at_temperature"]
    assert warm["min_gap"] == pytest.approx(gap, abs=1e-4)
    assert (result.verdict, result.ok) == ("clear", gap > 0)
    assert warm["verdict"] == ("clear" if gap > 0 else "interference")


def test_the_onset_is_that_of_the_closed_form_and_the_clearance_just_enough():
    result = gearcad.check(spur(45))
    onset = binding(result).limit
    assert involute_gap(onset) > -1e-5 > involute_gap(onset + 0.1)
    assert f"above {onset:g} °C" in binding(result).message
    # By then the tips reach the fillets, so the flanks' closed form would ask for too little.
    needed = advice(result)["normal_backlash"]
    assert involute_gap(45, needed) > 0
    passes = [gearcad.check(spur(45, normal_backlash=needed - less)).ok for less in (0, 0.001)]
    assert passes == [True, False]


@pytest.mark.parametrize("name", ["oil-pump", "cycloidal-drive", "inches"])
@pytest.mark.parametrize("case", [(-60, "nylon", "steel"), (150, "steel", "pom")], ids=str)
def test_what_a_binding_set_is_told_is_true(name, case):
    temperature, mate, rotor = case
    design = (
        sample("oil-pump", cutting=None) if name != "cycloidal-drive" else sample(name, discs=1)
    )
    if name == "inches":
        design = external(20, 30, 0.1, units="in", normal_backlash=0.001)
    first = design.assemble().pairs[0].first.name
    materials = {"parts": mate, first: rotor, "housing": mate}
    design = design.changed({"materials": materials, "duty.temperature_c": temperature})
    result = gearcad.check(design)
    onset, step = binding(result).limit, math.copysign(0.1, temperature)
    at = [gearcad.check(design.changed({"duty.temperature_c": onset + x})).ok for x in (0, step)]
    assert at == [True, False]
    assert gearcad.check(design.changed(advice(result))).ok


@pytest.mark.parametrize("radius", [4, 2], ids=["in seats", "in a plate"])
def test_steel_pins_in_a_plastic_ring_leave_more_room_than_plastic_ones(radius):
    keys = {"ring_form": "pins", "pin_radius": radius, "duty__temperature_c": 70}
    materials = {"parts": "pom", "housing": "pom", "pin": "steel"}
    warm = gearcad.check(drive(materials=materials, **keys)).at_temperature
    expected = 0.22 * (1 + 50 * 110e-6) + radius * 50 * (110e-6 - 12e-6)
    assert warm.min_gap == pytest.approx(expected, abs=2e-5)


def test_a_gap_that_the_clearance_does_not_open_is_not_blamed_on_it():
    materials = {"parts": "steel", "housing": "steel", "output-pin": "pom"}
    design = drive(output={"clearance": 0.005}, materials=materials, duty__temperature_c=90)
    result = gearcad.check(design)
    assert result.at_temperature.pair == "carrier/disc"
    assert "No clearance mends it" in binding(result).message


def test_a_missing_material_leaves_the_temperature_unchecked():
    result = gearcad.check(spur(45, materials={"parts": "pom"}))
    assert (result.at_temperature, codes(result)) == (None, {"unchecked"})
    assert "materials.housing" in result.findings[0].message
    assert gearcad.check(spur(None)).to_dict()["at_temperature"] is None


def test_a_tolerance_study_holds_at_both_temperatures():
    warm, cold = (
        gearcad.tolerance(spur(t, tolerances__profile=0.015), samples=4000) for t in (30, 0)
    )
    assert warm.worst_min_gap == pytest.approx(involute_gap(30) - 0.03, abs=2e-5)
    assert warm.losses == pytest.approx({"profile": 0.03}, abs=2e-5)
    # The sum of two uniform errors passes 0.02 of its 0.03 with a chance of (1/3)² / 2.
    assert warm.interference_probability == pytest.approx(1 / 18, abs=0.012)
    assert involute_gap(30, warm.least_clearance) == pytest.approx(0.03, abs=1e-4)
    assert cold.worst_min_gap == pytest.approx(0.02, abs=2e-5)


def seizures(result):
    found = (f for f in result.findings if f.code == "binds_at_temperature")
    return {re.search(r"pump\.\w+", finding.message)[0]: finding for finding in found}


@pytest.mark.parametrize(("units", "mm"), [("mm", 1), ("in", 25.4)])
def test_a_rotor_that_outgrows_its_housing_is_not_clear(units, mm):
    sizes = {"eccentricity": 2.5, "tooth_radius": 7.5, "clearance": 0.3, "width": 12}
    sizes = {key: size / mm for key, size in (sizes | {"outer_diameter": 56}).items()}
    design = gearcad.Gerotor(
        outer_teeth=7,
        trochoid_coefficient=1.5,
        **sizes,
        units=units,
        pump={},
        materials=PLASTIC,
        duty={"temperature_c": 80},
    )
    result = gearcad.check(design)
    assert (result.ok, result.at_temperature.verdict) == (False, "interference")
    assert result.at_temperature.min_gap == pytest.approx(0.06 - 28 * 98e-6 * 60)
    # 0.02 / (6 × 98e-6) is 34.01 K, and 0.06 / (28 × 98e-6) is 21.87 K.
    found = seizures(result)
    assert {key: f.limit for key, f in found.items()} == {"pump.face_gap": 54, "pump.rim_gap": 41.8}
    wider = {key: re.search(r"more than ([\d.]+)", f.message)[1] for key, f in found.items()}
    assert gearcad.check(design.changed(wider)).ok


def test_the_tips_of_a_gear_pump_meet_a_body_that_shrinks():
    materials = {"parts": PLASTIC["housing"], "housing": PLASTIC["parts"]}
    keys = {"module": 2, "pressure_angle": 25, "normal_backlash": 0.3, "pinion": 12, "wheel": 12}
    pump = {"face_gap": 0.05, "rim_gap": 0.04}
    design = gearcad.ExternalPair(**keys, pump=pump, materials=materials)
    result = gearcad.check(design.changed({"duty.temperature_c": -20}))
    # 0.04 / (14 × 98e-6) is 29.15 K.
    onsets = {key: finding.limit for key, finding in seizures(result).items()}
    assert onsets == {"pump.rim_gap": pytest.approx(-9.1)}


@pytest.mark.parametrize(
    ("material", "temperature", "told"),
    [
        ("pom", -30, "gets tighter by 0.49 % of its diameter"),
        ("pom", 20, None),
        ("steel", 120, None),
    ],
)
def test_fits_that_change_with_the_temperature_are_told_as_unchecked(material, temperature, told):
    """(110 - 12) µm/m for each of 50 K is 0.49 %. Bearings and dowels are of steel."""
    materials = {"parts": material, "housing": material}
    design = drive(
        eccentric={"bearing": "6802"}, fits={}, materials=materials, duty__temperature_c=temperature
    )
    unchecked = [f.message for f in gearcad.check(design).findings if f.code == "unchecked"]
    assert [told in text and "only at 20 °C" in text for text in unchecked] == [True] * bool(told)


@pytest.mark.parametrize("mate", [{"kind": "external", "wheel": 30}, {"kind": "rack"}])
def test_helical_teeth_that_grow_unlike_get_out_of_step_along_their_width(mate):
    """Each mm from the middle moves a flank by tan(base helix angle) times the unlike growth."""
    keys = {"module": 2, "helix_angle": 25, "normal_backlash": 0.4, "pinion": 20} | mate
    keys |= {"rack": {"teeth": 8}} if mate["kind"] == "rack" else {}
    materials = {"parts": "steel", "housing": "steel", "pinion": "pom"}
    keys |= {"materials": materials, "duty": {"temperature_c": 40}}
    narrow, wide = (gearcad.check(gearcad.load(keys, {"width": x})) for x in (10, 50))
    base_helix = math.asin(math.sin(math.radians(25)) * math.cos(math.radians(20)))
    lost = narrow.at_temperature.min_gap - wide.at_temperature.min_gap
    assert lost == pytest.approx(20 * math.tan(base_helix) * 98e-6 * 20, rel=0.01)
