import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

import gearcad
from gearcad import DesignError
from gearcad.kinematics.sweep import least_gap
from tests.designs_for_tests import closed_form_codes, codes, external, internal


def figures(design, *keys):
    return tuple(design.assemble().figures[key] for key in keys)


DIAMETERS = ("pinion_tip_diameter", "wheel_tip_diameter")
MESH = ("working_pressure_angle", "center_distance", "contact_ratio")


def test_handbook_spur_pair():
    design = external(12, 24, 3, pinion__shift=0.6, wheel__shift=0.36)
    ours = figures(design, *MESH, *DIAMETERS, "pinion_root_diameter", "wheel_root_diameter")
    assert ours == pytest.approx((26.0886, 56.4999, 1.202, 44.84, 79.4, 32.1, 66.66), abs=5e-4)
    assert gearcad.check(design).verdict == "touching"


def test_handbook_helical_pair_from_its_center_distance():
    design = external(12, 60, 3, helix_angle=30, center_distance=125, wheel__shift=0)
    ours = figures(design, "pinion_shift", *MESH, *DIAMETERS)
    assert ours == pytest.approx((0.09809, 23.1126, 125, 1.294, 48.154, 213.842), abs=5e-4)
    assert figures(design, "pinion_hand", "wheel_hand") == ("right", "left")
    assert "transverse section" in design.assemble().notes[0]


@pytest.mark.parametrize(
    ("z1", "z2", "module", "shift", "expected"),
    [
        (49, 50, 1, 1.0, (61.0605, 0.971, 1.105)),
        (48, 50, 1, 0.6, (46.0324, 1.354, 1.512)),
        (45, 50, 1, 0.2, (28.2019, 2.666, 1.933)),
    ],
)
def test_handbook_internal_pairs(z1, z2, module, shift, expected):
    design = internal(z1, z2, module, ring__shift=shift)
    assert figures(design, *MESH) == pytest.approx(expected, abs=6e-4)
    assert "trimming_interference" in closed_form_codes(design)
    assert "trochoid_interference" not in closed_form_codes(design)


def test_an_internal_center_distance():
    assert figures(internal(16, 24, 3, center_distance=13.2), "ring_shift") == pytest.approx(
        (0.516,), abs=1e-4
    )


@pytest.mark.parametrize(
    ("z2", "z1", "step", "kind"),
    [
        *((60, 21, -1, "involute"), (60, 51, 1, "trochoid"), (60, 43, 1, "trimming")),
        *((120, 19, -1, "involute"), (120, 112, 1, "trochoid"), (120, 104, 1, "trimming")),
    ],
)
def test_handbook_limits_on_the_pinions_teeth(z2, z1, step, kind):
    assert f"{kind}_interference" not in closed_form_codes(internal(z1, z2))
    for beyond in range(z1 + step, z2 if step > 0 else 12, step):
        assert f"{kind}_interference" in closed_form_codes(internal(beyond, z2))


def crossing(has, good, bad):
    for _ in range(20):
        middle = (good + bad) / 2
        good, bad = (good, middle) if has(middle) else (middle, bad)
    return good


@pytest.mark.parametrize(
    ("kind", "make", "good", "bad", "margin"),
    [
        ("trochoid", lambda x: internal(48, 50, ring__shift=x), 0.8, 0.3, 0.002),
        ("trochoid", lambda x: internal(55, 60, root="arc", ring__shift=x), 0.5, 0, 0.002),
        ("fillet", lambda x: internal(30, 70, ring__addendum=x), 0.7, 1.1, 0.02),
        ("fillet", lambda x: internal(40, 40, ring__shift=x), 0.6, 0, 0.02),
        ("fillet", lambda x: external(30, 60, wheel__addendum=x), 1, 1.24, 0.02),
        (
            "fillet",
            lambda x: internal(50, 70, pinion__addendum=x, ring__addendum=0.7),
            1,
            1.245,
            0.02,
        ),
        ("involute", lambda x: external(12, 90, root="arc", wheel__addendum=x), 0.5, 1, 0.05),
        ("involute", lambda x: internal(14, 60, root="arc", ring__addendum=x), 0.3, 1, 0.05),
        ("root", lambda x: external(70, 80, root="arc", pinion__dedendum=x), 1.25, 0.8, 0.001),
    ],
)
def test_closed_forms_and_sweep_agree_on_both_sides_of_a_limit(kind, make, good, bad, margin):
    code = f"{kind}_interference"
    limit = crossing(lambda x: code in closed_form_codes(make(x)), good, bad)
    step = math.copysign(margin, bad - good)
    inside, outside = gearcad.check(make(limit - step)), gearcad.check(make(limit + step))
    assert (inside.verdict, code in codes(inside)) == ("touching", False)
    assert (outside.verdict, code in codes(outside, "error")) == ("interference", True)


@pytest.mark.parametrize(("z1", "slides"), [(43, True), (44, False), (47, False)])
def test_the_trimming_limit_agrees_with_sliding_the_pinion_in(z1, slides):
    design = internal(z1, 60, root="arc")
    distance = design.assemble().pairs[0].center_distance
    moves = [{"assembly.center_distance_error": -distance * k / 60} for k in range(2, 30)]
    pairs = (design.changed(move).assemble().pairs[0] for move in moves)

    always = all(least_gap(pair).gap > 0 for pair in pairs)
    assert always == slides == ("trimming_interference" not in closed_form_codes(design))


@pytest.mark.parametrize("z1", [58, 59])
def test_a_small_difference_with_no_shift_interferes_and_says_what_mends_it(z1):
    result = gearcad.check(internal(z1, 60))
    (cause,) = (f for f in result.findings if f.code == "trochoid_interference")
    assert (result.verdict, cause.severity) == ("interference", "error")
    assert "more shift" in cause.message


@pytest.mark.parametrize(
    ("z", "module", "shift", "expected"),
    [
        (40, 2, 0.6, (0.410424, 0.789576, 1.358859, 78.17097, 84.36944, 76.79048)),
        (24, 3, 0.8, (0.820848, 1.579152, 1.106337, 70.33385, 78.82977, 68.02757)),
    ],
)
def test_zero_difference(z, module, shift, expected):
    design = internal(z, z, module, ring__shift=shift)
    keys = "center_distance", "center_approach", "contact_ratio"
    keys += "pinion_active_diameter", "ring_active_diameter"
    assert figures(design, *keys) == pytest.approx(expected[:5], abs=1e-5)
    # The table's rack is straight to exactly 1 module; a rounding of 0.38 leaves 0.99997.
    assert figures(design, "pinion_form_diameter")[0] == pytest.approx(expected[5], abs=2e-4)
    for share, gap in ((0.9, 0.1), (1, 0), (1.05, -0.05)):
        moved = design.changed({"assembly.center_distance_error": (share - 1) * expected[0]})
        assert gearcad.check(moved).min_gap == pytest.approx(gap * expected[0], abs=1e-5)


def test_base_thickness_and_margins_with_no_difference():
    found = internal(40, 40, ring__shift=0.6).assemble().figures
    tooth, space = found["pinion_base_thickness"], found["ring_base_space"]
    assert (tooth, space) == pytest.approx((4.072575, 4.893423), abs=1e-6)
    assert (found["pinion_working_pitch_diameter"], found["trochoid_margin"]) == (None, None)
    # Along the line of action, from the published active and form diameters.
    active, form = (math.sqrt(d**2 - 75.17541**2) / 2 for d in (78.17097, 76.79048))
    assert found["pinion_involute_margin"] == pytest.approx(active, abs=1e-4)
    assert found["pinion_fillet_margin"] == pytest.approx(active - form, abs=5e-4)


def test_working_pitch_circles_roll_on_each_other():
    design = external(12, 24, 3, pinion__shift=0.6, wheel__shift=0.36)
    found = figures(design, "pinion_working_pitch_diameter", "wheel_working_pitch_diameter")
    assert found == pytest.approx((2 * 56.4999 / 3, 4 * 56.4999 / 3), abs=1e-4)


@pytest.mark.parametrize(("key", "most"), [("trochoid_margin", 51), ("trimming_margin", 43)])
def test_a_margin_changes_sign_at_the_handbooks_limit(key, most):
    assert figures(internal(most, 60), key)[0] > 0 > figures(internal(most + 1, 60), key)[0]


def test_zero_difference_helical_thinned_and_unshifted():
    helical = internal(40, 40, ring__shift=0.6, helix_angle=20, width=30)
    transverse = math.atan(math.tan(math.radians(20)) / math.cos(math.radians(20)))
    expected = 1.2 * math.sin(transverse), 30 * math.sin(math.radians(20)) / math.tau
    assert figures(helical, "center_distance", "overlap_ratio") == pytest.approx(expected)
    thinned = internal(40, 40, ring__shift=0.6, pinion__tangential_shift=0.3)
    offset = 0.410424 + 0.3 * math.cos(math.radians(20))
    assert figures(thinned, "center_distance")[0] == pytest.approx(offset, abs=1e-6)
    assert {gearcad.check(design).verdict for design in (helical, thinned)} == {"touching"}
    assert gearcad.check(internal(60, 60)).center_distance == 0


def test_a_low_contact_ratio_fails_the_check():
    result = gearcad.check(internal(30, 30, ring__shift=1))
    assert result.figures["contact_ratio"] == pytest.approx(0.9426, abs=1e-4)
    assert codes(result, "error") == {"low_contact_ratio"}


def test_undercut_shortens_the_contact_as_the_sweep_sees_it():
    """With a contact ratio below 1 the flanks part for the rest of each pitch."""
    result = gearcad.check(external(7, 7, normal_backlash=0.1))
    _, gaps = result.gap_curve([k * 360 / 7 / 400 for k in range(400)])
    ratio = result.figures["contact_ratio"]
    assert ratio < 0.5
    assert (gaps < 0.05 + 2e-5).mean() == pytest.approx(min(2 * ratio, 1), abs=0.04)


def test_the_shift_that_a_finding_names_just_avoids_undercut():
    (finding,) = external(12, 40).assemble().findings
    assert finding.limit == pytest.approx(1 - 6 * math.sin(math.radians(20)) ** 2, abs=2e-4)
    assert not external(12, 40, pinion__shift=finding.limit).assemble().findings
    assert not external(12, 40, shift="auto").assemble().findings


@given(
    st.integers(18, 90), st.floats(0, 0.5), st.floats(0.01, 0.2), st.floats(0, 30), st.booleans()
)
def test_the_swept_gap_is_half_the_backlash(z, shift, backlash, helix, ring):
    keys = {"normal_backlash": backlash, "helix_angle": helix, "pinion__shift": shift}
    design = internal(z, z + 40, ring__addendum=0.6, **keys) if ring else external(z, 41, **keys)
    result = gearcad.check(design)
    base_helix = math.asin(math.sin(math.radians(helix)) * math.cos(math.radians(20)))
    play = backlash / math.cos(base_helix)
    assert result.min_gap == pytest.approx(play / 2, abs=1e-5)
    turn = math.degrees(2 * play / result.figures["pinion_base_diameter"])
    assert result.backlash.min == pytest.approx(turn, abs=1e-4)


def test_circular_backlash_is_along_the_reference_circle_and_opens_an_internal_mesh():
    backlash = gearcad.check(external(20, 50, circular_backlash=0.1)).backlash
    assert math.radians(backlash.min) * 20 == pytest.approx(0.1, abs=2e-5)
    assert gearcad.check(internal(20, 50, normal_backlash=0.5)).verdict == "clear"


def test_diametral_pitch_is_per_inch_in_any_units():
    for units in ("mm", "in"):
        design = external(20, 30, None, diametral_pitch=10, units=units)
        assert figures(design, "center_distance") == pytest.approx((63.5,))


@pytest.mark.parametrize("difference", range(9))
@pytest.mark.parametrize("z", [20, 61])
def test_auto_shifts_clear_the_sweep(z, difference):
    result = gearcad.check(internal(z, z + difference, ring__shift="auto", normal_backlash=0.04))
    assert result.min_gap == pytest.approx(0.02, abs=1e-5)
    assert result.figures["contact_ratio"] > 1
    assert result.center_distance > 0.3
    assert codes(result) <= {"trimming_interference"}


@pytest.mark.parametrize(
    ("design", "message"),
    [
        (internal(6, 7, shift="auto"), "finds no shifts.*contact ratio"),
        (internal(30, 29), "ring.teeth = 29 .* at least 30"),
        (internal(30, 30, ring__shift=-0.2), "ring.shift = -0.2 .* at least 0"),
        (external(20, 30, center_distance=40), "center_distance = 40 .* at least 46.99"),
        (external(20, 30, center_distance=51, pinion__shift=0, wheel__shift=0), "contradicts"),
        (external(20, 30, normal_backlash=0.1, circular_backlash=0.1), "the same thing"),
        (external(20, 40, center_distance=70), "center_distance = 70 .* at most 6.*it is 60"),
        (external(20, 30, None), "module is missing"),
    ],
    ids=range(8),
)
def test_refusals(design, message):
    with pytest.raises(DesignError, match=message):
        design.assemble()
