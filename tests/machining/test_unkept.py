"""No key of `[cutting]` is changed or ignored without a word, and the word is true."""

import re

import pytest

import gearcad

DISC = {"kind": "gear", "module": 1, "teeth": 12, "shift": 0.3, "width": 2, "bore": 3}
MILL = {"process": "mill", "tool_diameter": 0.7, "depth_per_pass": 1}
WIRE = {"tool_diameter": 0.25}
LASER = {"process": "laser", "tool_diameter": 0.15}


@pytest.fixture
def built(tmp_path):
    def build(cutting, **keys):
        done = gearcad.export(gearcad.load(DISC | keys | {"cutting": cutting}), tmp_path, "gcode")
        findings = (f for f in done.result.findings if f.code in ("changed_key", "unused_key"))
        told = {re.match(r"cutting\.([\w.]+)", f.message)[1]: f for f in findings}
        return done.files[0].read_text(), told, " ".join(done.result.gear_set.notes)

    return build


def heights(text):
    return [float(z) for z in re.findall(r" Z(-?\d\S*)", text.partition("profile)")[2])]


@pytest.mark.parametrize("no_tabs", [{"tabs": 0}, {"tab_width": 0}])
def test_a_break_through_that_the_last_lap_cannot_make(built, no_tabs):
    text, told, _ = built(MILL | no_tabs | {"break_through": 2, "tab_height": 1})
    assert (min(heights(text)), told["break_through"].value) == (-2.5, 0.5)
    assert "asks for 2 mm, but the programs have 0.5 mm in gear's profile." in (
        told["break_through"].message
    )
    assert {key: f.code for key, f in told.items()} == {
        "break_through": "changed_key",
        "tab_height": "unused_key",
    }


def test_keys_that_are_kept_give_no_warning(built):
    keys = {"break_through": 2, "tabs": 3, "tab_width": 1, "tab_height": 1, "ramp_angle": 30}
    text, told, _ = built(MILL | keys | {"skim_stock": [0.1], "spindle_rpm": 900})
    assert (min(heights(text)), told) == (-4, {})
    keys = {"skim_stock": [0.02], "tab_width": 1.5, "lead_length": 0.4}
    assert built(WIRE | keys)[1] == {}


def test_tabs_and_ramps_with_no_room(built):
    keys = {"tabs": 40, "tab_height": 9, "ramp_angle": 0.5, "skim_stock": []}
    text, told, _ = built(MILL | keys, bore=None)
    assert {*told} == {"tabs", "tab_height", "ramp_angle"}
    assert (told["tab_height"].value, told["ramp_angle"].value > 1) == (2, True)
    # Each of two laps rises over every tab, and the tool first comes down to the top.
    assert heights(text).count(0) == 2 * told["tabs"].value + 1


def test_a_wires_lead_skim_and_tab(built):
    keys = {"skim_stock": [0.05], "tab_width": 0, "lead_length": 9}
    text, told, _ = built(WIRE | keys, bore=0.32)
    assert {*told} == {"skim_stock", "tab_width", "lead_length"}
    assert "2 passes, but the programs have 1 pass in gear's bore." in told["skim_stock"].message
    assert ("Cut the tab" in text, told["tab_width"].value) == (True, 2)


@pytest.mark.parametrize(("control", "word"), [("grbl", "S0.2"), ("iso", "S1")])
def test_a_laser_whose_full_power_is_s1(built, control, word):
    text, told, _ = built(LASER | {"control": control, "full_power": 1, "power_percent": 20})
    assert {*re.findall(r" (S[\d.]+)", text)} == {word}
    assert [finding.value for finding in told.values()] == [100] * (control == "iso")


def test_keys_that_the_users_codes_leave_out(built):
    codes = {"cutting_on": "M3 S500", "header": "O7", "compensation": "G{side}"}
    keys = {"control": "iso", "program_number": 5, "power_percent": 20, "pierce_seconds": 1}
    _, told, notes = built(LASER | keys | {"codes": codes})
    assert {*told} == {"power_percent", "pierce_seconds", "program_number", "codes.compensation"}
    assert ("feed_mm_min" in notes, "full_power" in notes) == (True, False)


def test_a_tool_alone_is_told_to_be_taken_for_a_wire_with_no_spark_gap(built):
    assert "process wire, control linuxcnc, spark_gap 0, feed_mm_min 3 mm a" in built(WIRE)[2]
    given = {"process": "wire", "control": "iso", "spark_gap": 0, "feed_mm_min": 2}
    assert "assume" not in built(WIRE | given)[2]
