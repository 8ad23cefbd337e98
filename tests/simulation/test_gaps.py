import pytest

import gearcad
from gearcad.simulation.gaps import Warmth
from gearcad.simulation.model import CannotRunError

STEEL, ALLOY = ({"name": "given", "expansion_per_k": per_k} for per_k in (12e-6, 23e-6))


def gear_pump(celsius):
    return gearcad.ExternalPair(
        module=2,
        pressure_angle=25,
        normal_backlash=0.3,
        pinion=12,
        wheel=12,
        width=20,
        pump={"face_gap": 0.01, "rim_gap": 0.04},
        materials={"parts": STEEL, "housing": STEEL, "body": ALLOY},
        duty={"temperature_c": celsius},
    )


def test_the_gaps_follow_a_body_with_a_material_of_its_own():
    design = gear_pump(120)
    warmth = Warmth.of(design, design.assemble())
    assert warmth.face_gaps(0.01, 20) == pytest.approx([0.01 + 10 * 11e-6 * 100] * 2)
    assert warmth.rim_gap(0.04, 14, 0) == pytest.approx(0.04 + 14 * 11e-6 * 100)


def test_a_simulation_and_a_check_tell_of_the_same_seizure():
    design = gear_pump(-90)
    with pytest.raises(CannotRunError) as stopped:
        Warmth.of(design, design.assemble()).face_gaps(0.01, 20)
    (found,) = (f for f in gearcad.check(design).findings if f.code == "binds_at_temperature")
    # 0.01 / (10 × 11e-6) is 90.9 K.
    assert stopped.value.finding.limit == found.limit == -70.9
