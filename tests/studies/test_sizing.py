import re
from functools import cache

import pytest

import gearcad
from gearcad import GearcadError
from tests.designs_for_tests import paper_set

DUTY = {"speed": 1500, "pressure": 6}
sized = cache(gearcad.size_gerotor)


@pytest.mark.parametrize(
    "request_",
    [
        {"displacement": 14, "max_diameter": 62, "width": 16.46, **DUTY},
        {"displacement": 0.4, "max_diameter": 30, **DUTY},
        {"flow": 120, "max_diameter": 110, "shaft": 35, "tool": 3, **DUTY},
    ],
    ids=range(3),
)
def test_each_design_meets_the_request_and_is_best_at_something(request_):
    sizing = sized(**request_)
    analyses = [gearcad.analyze(design) for design in sizing.designs]
    assert sum(len(figures["best_at"]) for figures in sizing.figures) == 4
    for design, claimed, analysis in zip(sizing.designs, sizing.figures, analyses, strict=True):
        real = analysis.figures
        assert (analysis.check.verdict, analysis.check.findings) == ("clear", ())
        assert real["displacement_cm3"] == pytest.approx(request_.get("displacement", 80), rel=1e-3)
        assert real["outer_diameter"] <= request_["max_diameter"]
        assert design.width == request_.get("width", design.width)
        for goal in claimed["best_at"]:
            assert claimed[goal] == pytest.approx(real[goal], rel=2e-3)
            assert real[goal] <= 1.002 * min(other.figures[goal] for other in analyses)


def test_it_beats_the_papers_sets_at_each_goal():
    sizing = sized(displacement=14, max_diameter=62, width=16.46, **DUTY)
    papers = [gearcad.analyze(paper_set(name)).figures for name in "ABCD"]
    for figures in sizing.figures:
        for goal in figures["best_at"]:
            assert figures[goal] < min(paper[goal] for paper in papers)


@pytest.mark.parametrize(
    "request_",
    [
        {"displacement": 14, "max_diameter": 30, "width": 10},
        {"displacement": 100, "max_diameter": 30},
        {"displacement": 5, "max_diameter": 40, "shaft": 34},
        {"displacement": 5, "max_diameter": 60, "width": 40, "shaft": 42},
    ],
    ids=range(4),
)
def test_an_impossible_request_names_limits_that_would_do(request_):
    with pytest.raises(GearcadError, match="meets these limits") as refusal:
        gearcad.size_gerotor(**request_)
    ways = re.findall(r"--([\w-]+) to at \w+ ([\d.]+)", str(refusal.value))
    assert ways
    for flag, value in ways:
        assert gearcad.size_gerotor(**request_ | {flag.replace("-", "_"): float(value)}).designs


def test_the_command_writes_designs_that_load(cli, tmp_path):
    command = "size", "gerotor", "--displacement", 14, "--max-diameter", 62
    result = cli(*command, "--json", "-o", tmp_path).json
    assert list(map(gearcad.load, result["designs"])) == list(map(gearcad.load, result["files"]))
    assert "evenest flow" in cli(*command).out
    assert "flow with the speed" in cli("size", "gerotor", "--flow", 5, "--max-diameter", 62).err
    assert "above 0" in cli("size", "gerotor", "--displacement", -1, "--max-diameter", 62).err


def test_an_inch_user_gets_inch_designs_and_inch_limits(cli):
    command = "size", "gerotor", "--displacement", 14, "--units", "in", "--shaft", "1/2"
    result = cli(*command, "--max-diameter", "63.5 mm", "--json").json
    for keys, figures in zip(result["designs"], result["figures"], strict=True):
        assert (keys["units"], keys["bore"]["diameter"]) == ("in", 0.5)
        assert figures["outer_diameter"] == pytest.approx(25.4 * keys["outer_diameter"])
        assert figures["displacement_cm3"] == pytest.approx(14, rel=1e-3)
        assert keys["outer_diameter"] <= 2.5
    (least,) = re.findall(
        r"--max-diameter to at least ([\d.]+)", cli(*command, "--max-diameter", 1).err
    )
    assert float(least) < 2.5
    assert re.search(r"outer diameter .*\d in\b", cli(*command, "--max-diameter", least).out)


def test_the_teeth_can_be_given(cli):
    run = cli(
        "size", "gerotor", "--displacement", "4cc", "--max-diameter", 60, "--teeth", 10, "--json"
    )
    assert {design["outer_teeth"] for design in run.json["designs"]} == {10}
    assert [own["displacement_cm3"] for own in run.json["figures"]] == pytest.approx(
        [4] * len(run.json["designs"]), rel=1e-3
    )


def test_a_pump_sized_for_its_delivery_delivers_that_and_little_more():
    duty = {"speed": 3000, "pressure": 5, "fluid": "5W-30", "temperature": 100}
    sizing = gearcad.size_gerotor(delivered=12, teeth=10, max_diameter=60, **duty)
    figures = gearcad.simulate(sizing.designs[0]).figures
    assert 11.99 < figures["delivered_flow_l_min"] < 12.1
    assert sizing.figures[0]["displacement_cm3"] == pytest.approx(
        4 / figures["volumetric_efficiency"], rel=0.01
    )
    fast = gearcad.size_gerotor(delivered=45, teeth=10, max_diameter=70, **duty | {"speed": 9000})
    assert "cavitates at this duty" in " ".join(fast.notes)
    assert "cavitates" not in " ".join(sizing.notes)
    with pytest.raises(gearcad.GearcadError, match="leaks or fails to fill"):
        gearcad.size_gerotor(delivered=0.2, teeth=10, max_diameter=60, face_gap=0.2, **duty)


def test_a_delivery_that_cannot_be_simulated_is_refused(monkeypatch):
    monkeypatch.setattr("gearcad.simulation.solver.MOST_ROUNDS", 0)
    with pytest.raises(GearcadError, match="did not converge"):
        gearcad.size_gerotor(delivered=11, max_diameter=61, teeth=6, **DUTY)
