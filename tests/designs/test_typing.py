"""Keys and values as people type them."""

import math
import pickle

import pytest
from hypothesis import given
from hypothesis import strategies as st

import gearcad
from gearcad import DesignError
from gearcad.designs.keys import keys_of, names_of, tables_in
from gearcad.designs.syntax import parse, parse_value
from gearcad.families import FAMILIES
from tests.designs_for_tests import SAMPLES, drive, external, refusal, sample

PUMP = sample("oil-pump")
TABLES = {table for family in FAMILIES.values() for _, table in tables_in(family)}


def test_every_key_describes_itself_and_no_name_has_two_meanings():
    for table in TABLES:
        keys = keys_of(table).values()
        assert len(names_of(table)) == sum(len(key.spellings) for key in keys)
        for key in keys:
            assert key.key.help.endswith("."), (table, key.name)
            assert key.key.instead_of in ("", *keys_of(table))
            assert set(key.key.values.values()) <= set(key.choices)
            assert key.bounds or not {int, float} & set(key.types)


@pytest.mark.parametrize(
    ("text", "mm"),
    [
        ("0.07 mm", 0.07),
        ("0.07MM", 0.07),
        ("70 µm", 0.07),
        ("7e-3cm", 0.07),
        ("1/4 in", 6.35),
        ('1/4"', 6.35),
        ("1 1/4 inch", 31.75),
        ("1-1/4in", 31.75),
        ("1¼″", 31.75),
        ("½ in", 12.7),
        (".25 in", 6.35),
        ("3 thou", 0.0762),
    ],
)
def test_a_length_is_the_same_wherever_and_however_it_is_typed(text, mm):
    bare = parse(f'kind = "x"\nwidth = {text} # = 1 in\nbore = {{diameter = {text}}}\n', "")
    assert bare == {"kind": "x", "width": text, "bore": {"diameter": text}}
    assert parse(f'{{"width": {text}}}', "") == {"width": text}
    for units, size in (("mm", 1), ("in", 25.4)):
        design = PUMP.changed(units=units, width=parse_value(text), bore={"diameter": text})
        assert design.width == design.bore.diameter == pytest.approx(mm / size, rel=1e-15)


@given(st.integers(0, 20), st.integers(1, 63), st.sampled_from([2, 8, 64]), st.sampled_from(" -"))
def test_a_fraction_of_an_inch_is_exact(whole, top, bottom, mark):
    design = PUMP.changed(units="in", width=f"{whole}{mark}{top}/{bottom} in")
    assert design.width == whole + top / bottom


@pytest.mark.parametrize(
    ("key", "text", "number"),
    [
        ("pressure_angle", "20°", 20),
        ("pressure_angle", "14 1/2 deg", 14.5),
        ("helix_angle", "−0.5 rad", -math.degrees(0.5)),
        ("pinion.shift", "-1/4", -0.25),
        ("duty.pressure_bar", "100 psi", 6.894757),
        ("duty.temperature_c", "176 °F", 80),
        ("duty.temperature_c", "-40°C", -40),
        ("duty.torque_n_m", "10 lbf·ft", 13.55818),
        ("duty.viscosity_pa_s", "40 mPa·s", 0.04),
        ("duty.density_kg_m3", "0.87 g/cm³", 870),
        ("materials.parts.expansion_per_k", "6.5e-6/°F", 11.7e-6),
        ("cutting.feed_mm_min", "10 in/min", 254),
    ],
)
def test_other_units(key, text, number):
    value = external(20, 40).changed({key: text}).to_dict()
    for name in key.split("."):
        value = value[name]
    assert value == pytest.approx(number, rel=1e-6)


def test_quoting_bare_values_leaves_strings_and_comments_alone():
    text = 'a = 1mm\nb = "x = 2mm, [3 in]" # "\nc = """\nG1 X=4mm\n"""\nd = [5um, 0x1f, 1_0]\n'
    assert parse(text, "") == {
        "a": "1mm",
        "b": "x = 2mm, [3 in]",
        "c": "G1 X=4mm\n",
        "d": ["5um", 31, 10],
    }
    assert parse('name = "“A”"\nwidth = 2 mm', "") == {"name": "“A”", "width": "2 mm"}
    stock = PUMP.changed({"cutting.skim_stock": parse_value("[50um, 0.01]")}).cutting.skim_stock
    assert stock == (0.05, 0.01)


@pytest.mark.parametrize(
    ("key", "value", "message"),
    [
        ("width", "20°", "units that it may bring are: mm, cm"),
        ("width", "0,5 mm", "decimal point"),
        ("width", "1/0", "not allowed"),
        ("width", "1.2.3", "not allowed"),
        ("width", "0.5/2", "not allowed"),
        ("width", "1e999 mm", "not allowed"),
        ("pinion.addendum", "2 mm", "in modules"),
        ("pinion.teeth", "40/2", "whole number"),
        ("diametral_pitch", "16/32", "not allowed"),
        ("pinion.bore", True, "or its diameter alone"),
        ("duty.viscosity_pa_s", "46 cSt", "in Pa·s"),
    ],
)
def test_a_value_that_could_be_misread_is_refused(key, value, message):
    assert message in refusal(external(20, 40), {key: value})


def test_a_table_made_alone_cannot_know_the_designs_units():
    with pytest.raises(DesignError, match="as a dict"):
        gearcad.Bore(diameter="1/4 in")


@pytest.mark.parametrize(
    ("design", "typed", "plain"),
    [
        (PUMP, {"thickness": 8}, {"width": 8}),
        (PUMP, {"inner_teeth": "6"}, {"outer_teeth": 7}),
        (PUMP, {"outer_root_diameter": "5.4 cm"}, {"outer_root_radius": 27}),
        (PUMP, {"bore": 5}, {"bore.diameter": 5}),
        (PUMP, {"bore": "5mm", "bore.shape": "D"}, {"bore": {"diameter": 5, "shape": "flat"}}),
        (PUMP, {"bore.shape": "Two flats"}, {"bore.shape": "two_flats"}),
        (PUMP, {"thickness": None}, {"width": None}),
        (drive(), {"pin_diameter": 3, "pin_radius": None}, {"pin_radius": 1.5}),
        (drive(), {"output.pin_diameter": 6}, {"output.pin_radius": 3}),
        (external(20, 40), {"gear.teeth": 41, "kind": "spur"}, {"wheel.teeth": 41}),
        (external(20, 40), {"pinion": 21}, {"pinion.teeth": 21}),
    ],
    ids=range(11),
)
def test_other_names_replace_the_key_that_they_stand_for(design, typed, plain):
    other = gearcad.load(design.to_dict(), typed)
    assert other == design.changed(plain) == pickle.loads(pickle.dumps(other))
    assert hash(other) == hash(design.changed(plain))


def test_two_names_of_one_key_must_agree():
    keys = PUMP.to_dict()
    assert gearcad.load(keys | {"inner_teeth": 5}) == PUMP
    with pytest.raises(DesignError, match="outer_teeth and inner_teeth say the same thing"):
        gearcad.load(keys | {"inner_teeth": 6})
    assert "say the same thing" in refusal(PUMP, {"width": 3, "thickness": 4})


def test_a_message_uses_the_name_that_was_typed():
    message = refusal(PUMP, {"inner_teeth": 0})
    assert message.startswith(
        "inner_teeth = 0 is not allowed. It must be a whole number at least 1"
    )


def test_changed_takes_keywords():
    assert PUMP.changed(clearance=0.1).clearance == 0.1
    assert PUMP.changed({"bore.diameter": 9}, width=3).to_dict()["bore"] == {"diameter": 9}
    assert PUMP.changed({"bore": gearcad.Bore(diameter=9), "bore.shape": "key"}).bore.diameter == 9


@pytest.mark.parametrize(
    ("design", "key", "advice"),
    [
        (PUMP, "clearence", "Did you mean clearance?"),
        (PUMP, "widht", "Did you mean width?"),
        (PUMP, "teeth_outer", "Did you mean outer_teeth?"),
        (PUMP, "tooth_diamter", "Did you mean tooth_diameter?"),
        (PUMP, "bore.speed_rpm", "Did you mean duty.speed_rpm?"),
        (PUMP, "bore.clearance", 'own clearance ("The least gap, taken off the inner rotor'),
        (PUMP, "duty.viscosity_cst", "Multiply it by the density"),
        (PUMP, "side_clearance", "allow for it in width"),
        (PUMP, "duty.pressure_psi", 'write duty.pressure_bar = "5 psi"'),
        (PUMP, "duty.temperature_f", 'write duty.temperature_c = "5 f"'),
        (PUMP, "width_in", 'write width = "5 in"'),
        (PUMP, "temperature", "duty.temperature_c, in °C"),
        (PUMP, "pitch", "Give lead"),
        (external(20, 40), "profile", "Choose from"),
        (PUMP, "material", "materials.parts"),
        (external(20, 40), "pressure", "Choose from"),
        (PUMP, "duty.speed", "duty.speed_rpm, in rpm"),
        (external(20, 40), "bore", "Did you mean pinion.bore or wheel.bore?"),
        (external(20, 40), "pinion.shaft", "as in bore = 5"),
        (external(20, 40), "backlash", "Say which"),
        *(
            (PUMP, key, "Choose from")
            for key in (
                *("inner_diameter", "outer_tip_radius", "inner_root_radius", "outer_fillet"),
                *("diameter", "angle", "density_kg_m3", "pins"),
                *("duty.speed_rps", "duty.pressure_mbar", "cutting.feed_m_min", "ports.inlet"),
            )
        ),
        (drive(), "center_distance", "Choose from"),
        (sample("rack"), "center_distance", "follows from rack.height and pinion.shift"),
        (sample("rack"), "rack.shift", "Give pinion.shift"),
        (sample("coupling"), "ring.bore", "Choose from"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_no_suggestion_has_another_meaning_or_unit(design, key, advice):
    message = refusal(design, {key: 5})
    assert message.startswith(f"Unknown key {key}. ")
    assert advice in message


def test_swapping_a_word_for_another_in_use_is_never_called_a_slip():
    names = names_of(gearcad.Gerotor)
    words = {word for name in names for word in name.split("_")}
    for name in names:
        for old in name.split("_"):
            for key in {name.replace(old, new) for new in sorted(words)[::4]} - set(names):
                message = refusal(PUMP, {key: 5})
                assert not any(f"Did you mean {other}?" in message for other in names), message


def test_the_command_line_takes_the_same_forms(cli):
    settings = "clearance=0.05mm", "bore=3/8 in", "thickness=1/2 in"
    arguments = [word for setting in settings for word in ("--set", setting)]
    result = cli("check", SAMPLES / "oil-pump.toml", "--json", *arguments).json
    assert (result["min_gap"], result["parts"][0]["width"]) == pytest.approx((0.05, 12.7), abs=1e-5)


def test_a_number_that_stands_for_a_table_changes_only_its_key():
    pinion = {"tooth_count": 20, "shift": 0.2, "bore": {"radius": 5, "shape": "keyed"}}
    keys = {"kind": "external", "module": 2, "pinion": pinion, "wheel": 40}
    design = gearcad.load(keys, {"pinion": 17, "pinion.bore": "12 mm", "wheel": 41})
    assert (design.pinion.teeth, design.pinion.shift, design.wheel.teeth) == (17, 0.2, 41)
    assert (design.pinion.bore.diameter, design.pinion.bore.shape) == (12, "keyed")
    assert design.changed(pinion={"teeth": 17}).pinion.shift is None


def test_a_materials_name_replaces_the_values_of_the_one_before():
    own = PUMP.changed({"materials.parts": {"name": "mine", "expansion_per_k": 1e-4}})
    assert own.changed({"materials.parts": "steel"}).materials.expansion_of("inner") < 2e-5
