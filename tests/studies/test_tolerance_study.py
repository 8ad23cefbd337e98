import math
from dataclasses import replace

import numpy as np
import pytest

import gearcad
from gearcad import DesignError, Outline
from gearcad.geometry.curves import Arc
from gearcad.kinematics.backlash import Play
from gearcad.kinematics.sweep import least_gap
from gearcad.studies.contacts import Errors, FreeTurn, LeastGaps
from tests.designs_for_tests import SAMPLES, drive, external, internal, random_keys, sample
from tests.soundness import simulation_miss

ALL = {"center_distance": 0.01, "profile": 0.002, "runout": 0.003, "pitch": 0.004}


def test_set_b():
    study = gearcad.tolerance(sample("oil-pump"))
    assert (study.worst_min_gap, study.least_clearance) == pytest.approx((0.04, 0.03), abs=1e-5)
    assert study.losses == pytest.approx({"center_distance": 0.02, "profile": 0.01}, abs=1e-5)
    assert study.interference_probability == 0
    assert study.interference_interval == pytest.approx((0, 3.84e-4), abs=1e-6)
    assert study.worst_min_gap <= study.gaps.min() < 0.042


@pytest.mark.parametrize(
    ("distribution", "expected"),
    [("uniform", 0.5), ("normal", (math.erfc(1.5 / 2**0.5) - 0.0027) / 0.9973)],
)
def test_the_probability_against_a_closed_form(distribution, expected):
    """With only the axes off, set B binds when they are off by more than the clearance."""
    design = sample(
        "oil-pump", clearance=0.01, tolerances__profile=0, tolerances__distribution=distribution
    )
    study = gearcad.tolerance(design, samples=40_000)
    low, high = study.interference_interval
    assert low - 0.003 < expected < high + 0.003 < low + 0.014
    assert np.isnan(study.backlashes).mean() == study.interference_probability


def test_an_involute_pair_against_closed_forms():
    study = gearcad.tolerance(external(20, 40, normal_backlash=0.1, tolerances=ALL))
    sine, cosine = math.sin(math.radians(20)), math.cos(math.radians(20))
    expected = {"center_distance": 0.01 * sine, "profile": 0.004, "runout": 0.006}
    assert study.losses == pytest.approx(expected | {"pitch": 0.008 * cosine}, abs=4e-4)
    assert study.least_clearance == pytest.approx(2 * (0.05 - study.worst_min_gap), abs=2e-4)
    even = gearcad.tolerance(external(20, 40, normal_backlash=0.1, tolerances__profile=0.003))
    spread = math.degrees(2 * 0.003 * math.sqrt(2 / 3) / (20 * cosine))
    expected = even.check.backlash.min, spread
    assert (even.backlashes.mean(), even.backlashes.std()) == pytest.approx(expected, rel=0.02)


@pytest.mark.parametrize(
    "design",
    [
        sample("cycloidal-drive", output__clearance=None, tolerances=ALL | {"pin_position": 0.004}),
        sample("reducer", tolerances=ALL),
        internal(30, 60, shift="auto", tolerances=ALL),
    ],
    ids=lambda design: design.kind,
)
def test_the_least_clearance_just_never_binds(design):
    study = gearcad.tolerance(design, samples=300)
    assert study.gaps.min() >= study.worst_min_gap
    just = gearcad.tolerance(
        design.changed({study.clearance_key: study.least_clearance}), samples=300
    )
    assert -1e-5 <= just.worst_min_gap < 2e-4
    assert just.interference_probability == 0


def with_errors(part, moves):
    """The part with each tooth really moved; lands and roots are stretched to join them."""
    bearings = math.tau * np.arange(part.teeth) / part.teeth
    shifts = moves * np.exp(1j * bearings)
    if part.fills_outline and part.internal:
        (pin,) = part.outline.curves
        pins = [
            Arc(pin.center * np.exp(1j * b) + s, pin.radius, 0, -math.tau)
            for b, s in zip(bearings, shifts, strict=True)
        ]
        return replace(part, outline=Outline(tuple(pins)))
    points = part.outline.vertices(3e-5)
    tooth = np.round(np.angle(points) * part.teeth / math.tau).astype(int) % part.teeth
    return replace(part, outline=Outline.through((points + shifts[tooth]).tolist()))


@pytest.mark.parametrize(
    ("design", "rigid"),
    [
        (external(10, 15, normal_backlash=0.1, root="arc", shift="auto"), False),
        (external(24, 24, 1, normal_backlash=0.1), False),
        (drive(pins=9, pin_radius=1.5, clearance=0.05, ring_form="pins"), True),
    ],
    ids=range(3),
)
def test_made_pairs_against_the_checker_on_outlines_that_have_the_errors(design, rigid):
    pair, rng = design.assemble().pairs[0], np.random.default_rng(3)
    moves = []
    for part in (pair.first, pair.second):
        runout = 0.008 * np.exp(7j * rng.random() - 2j * np.pi * np.arange(part.teeth) / part.teeth)
        moves.append(
            runout + 1j * rng.uniform(-0.008, 0.008, part.teeth) * (part.internal or not rigid)
        )
    errors = Errors(np.array([-0.01]), np.zeros(1), (moves[0][None], moves[1][None]))
    made = gearcad.Pair(
        *map(with_errors, (pair.first, pair.second), moves), pair.center_distance - 0.01
    )
    ours = LeastGaps(pair, 0.011, 0.03).of(errors)
    assert ours == pytest.approx([least_gap(made).gap], abs=2e-4)
    free_turn = FreeTurn(pair)
    for pose, pitches in ((0, 0), (5, 7)):
        angle = free_turn.angles[[pose]] + pitches * math.tau / pair.first.teeth
        backlash = free_turn.backlash(errors, np.array([pose]), np.array([pitches]))
        assert backlash == pytest.approx([math.degrees(Play(made).lags(angle).sum())], rel=0.02)


@pytest.mark.parametrize("seed", [1, 3, 4, 5, 6, 7, 10, 11, 13, 14, 15, 101, 220])
def test_the_simulation_follows_the_sweep_as_the_axes_move(seed):
    pair = gearcad.load(random_keys(seed)).assemble().pairs[0]
    assert least_gap(pair).gap > -1e-4, "Parts that overlap are not simulated."
    assert simulation_miss(pair) < 0.03


def test_corners_that_pass_each_other_close_no_gap():
    assert (
        simulation_miss(external(18, 45, 2.54, normal_backlash=0.1016).assemble().pairs[0]) < 0.003
    )


def test_the_seed_fixes_the_result():
    first, again, other = (
        gearcad.tolerance(sample("oil-pump"), samples=50, seed=s).gaps for s in (1, 1, 2)
    )
    assert (first == again).all()
    assert (first != other).all()


def test_refusals():
    with pytest.raises(DesignError, match="no tolerances"):
        gearcad.tolerance(sample("set-a"))
    with pytest.raises(DesignError, match="no teeth are pins"):
        gearcad.tolerance(external(20, 30, tolerances__pin_position=0.01))


def test_the_command(cli, tmp_path):
    run = cli("tolerance", SAMPLES / "oil-pump.toml", "--set", "clearance=0.02", "-o", tmp_path)
    assert all(text in run.out for text in ("may bind", "-0.01000 mm", "uniform", "###"))
    assert (tmp_path / "histogram.png").exists()
    result = cli("tolerance", SAMPLES / "oil-pump.toml", "--json").json
    assert (result["most_important"], result["interference_probability"]) == ("center_distance", 0)
