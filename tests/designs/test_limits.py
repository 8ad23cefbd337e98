"""Every limit that a refusal names builds."""

import json
import re
from itertools import count

import pytest

import gearcad
from gearcad import DesignError
from gearcad.designs import settling
from tests.designs_for_tests import (
    KINDS,
    OTHER_KINDS,
    drive,
    external,
    refusal,
    sample,
    spoiled_keys,
)
from tests.soundness import named_changes

SLOW_KINDS = "reducer", "planetary", "conjugate"
DRIVE = {"pins": 21, "pin_circle_radius": 30, "pin_radius": 1.5, "clearance": 0.15, "discs": 2}


@pytest.mark.parametrize("kind", KINDS + OTHER_KINDS)
def test_the_limits_of_random_refused_designs_build(kind, monkeypatch):
    # Patience is counted in trials, so that every machine gets the same limits.
    monkeypatch.setattr(settling, "thread_time", count().__next__)
    monkeypatch.setattr(settling, "PATIENCE", 8 if kind in SLOW_KINDS else 80)
    named, wanted = 0, 2 if kind in SLOW_KINDS else 15
    for seed in range(300):
        try:
            keys = spoiled_keys(seed, kind)
            # Shifts that are solved for take long, and the reducers have them.
            design = gearcad.load(json.loads(json.dumps(keys).replace('"auto"', "0.6")))
        except DesignError:
            continue
        try:
            design.assemble()
        except DesignError as error:
            message = str(error)
            assert design.units == "mm" or " mm" not in message
            for changes in named_changes(message):
                parts = design.changed(changes).assemble().parts.values()
                assert all(part.polygon(0.01).is_valid for part in parts), message
                named += 1
        if named >= wanted:
            return
    pytest.fail(f"Only {named} limits were named.")


@pytest.mark.parametrize(
    ("design", "low", "high"),
    [
        (drive(**DRIVE, eccentricity=1.5, bore=24), 1.38, 1.39),
        # A hole reaches 24.68 + 1.5 + e + 0.15, and the root is at 30 - 1.5 - e - 0.15.
        (
            drive(
                **DRIVE, eccentricity=1.5, output={"pin_radius": 1.5, "pin_circle_radius": 24.68}
            ),
            1.0,
            1.01,
        ),
    ],
    ids=["undercut", "holes"],
)
def test_a_limit_is_that_of_whichever_fault_comes_first(design, low, high):
    ((limit,),) = (changes.values() for changes in named_changes(refusal(design)))
    assert low < float(limit) < high
    assert gearcad.check(design.changed(eccentricity=limit)).verdict == "clear"
    assert refusal(design.changed(eccentricity=float(limit) + 0.002))


def test_two_values_out_of_range_are_named_together():
    design = sample("oil-pump", tooth_radius=17, bore=40)
    (changes,) = named_changes(refusal(design))
    assert list(changes) == ["tooth_radius", "bore.diameter"]
    assert design.changed(changes).assemble()


def test_a_fault_that_no_limit_mends_is_told_first():
    design = sample("oil-pump", tooth_radius=17, bore__shape="flat")
    assert "across_flats is missing" in refusal(design)


def test_a_limit_is_in_the_name_and_unit_that_were_typed():
    radius = named_changes(refusal(drive(pin_radius=13)))[0]["pin_radius"]
    diameter = named_changes(refusal(drive(pin_diameter=26)))[0]["pin_diameter"]
    assert float(diameter) == pytest.approx(2 * float(radius), rel=1e-3)
    message = refusal(external(20, 40, 0.1, units="in", wheel__bore__radius=2))
    assert re.match(r"wheel.bore.radius = 2 in .* at most 1.8746\d? in\.", message)
    assert "module = 9 in makes teeth that are far too large" in refusal(
        external(20, 40, 9, units="in")
    )


def test_a_search_that_runs_out_of_time_names_no_limit(monkeypatch):
    monkeypatch.setattr(settling, "PATIENCE", -1)
    assert not named_changes(refusal(drive(pin_radius=13)))
