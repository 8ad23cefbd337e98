"""The schema and the starters, which are made from the keys' descriptions."""

import re
import tomllib

import jsonschema
import pytest
from pydantic import ValidationError

import gearcad
from gearcad.designs.keys import keys_of, lone_key, tables_in
from gearcad.families import FAMILIES, STARTERS
from gearcad.loading import starter
from tests.designs_for_tests import ROOT, SAMPLES, drive, external, random_keys, sample

SCHEMA = gearcad.schema()
VALIDATOR = jsonschema.Draft7Validator(SCHEMA)
PUMP, PAIR, DRIVE = (x.to_dict() for x in (sample("oil-pump"), external(20, 40), drive()))


def loads(keys):
    try:
        gearcad.load(keys)
    except gearcad.DesignError:
        return False
    return True


def test_the_command_prints_a_valid_schema(cli):
    assert cli("schema").json == cli("schema", "--json").json == SCHEMA
    jsonschema.Draft7Validator.check_schema(SCHEMA)


def test_every_sample_saved_and_random_design_is_valid():
    paths = [*SAMPLES.glob("*.toml"), *(ROOT / "tests/designs/version_1").glob("*.toml")]
    for keys in (
        *(tomllib.loads(path.read_text()) for path in paths),
        *map(random_keys, range(30)),
    ):
        VALIDATOR.validate(keys)


@pytest.mark.parametrize("units", ["mm", "in"])
@pytest.mark.parametrize("name", [*STARTERS, "spur"])
def test_a_starter_is_valid_and_clear_with_or_without_its_optional_keys(cli, name, units):
    text = cli("new", name, "--units", units).out
    assert max(map(len, text.splitlines())) <= 100
    for version in (text, re.sub(r"^# (?=\[|\w+ = )", "", text, flags=re.MULTILINE)):
        keys = tomllib.loads(version)
        VALIDATOR.validate(keys)
        gears = gearcad.load(keys).assemble()
        assert gears.units == units
        assert {finding.code for finding in gears.findings} <= {"trimming_interference"}
    if units == "in":
        verdict = gearcad.check(gearcad.load(tomllib.loads(text))).verdict
        assert verdict == ("clear" if gears.pairs else "no_mesh")
        assert text.count('= "keyed"') == text.count('keyway_standard = "ansi"')


def test_every_family_has_a_starter():
    assert [tomllib.loads(starter(kind))["kind"] for kind in FAMILIES] == list(FAMILIES)


@pytest.mark.parametrize(
    ("keys", "good"),
    [
        *(
            (PUMP | {"width": text}, True)
            for text in ("0.07 mm", "1/4 in", '1 1/4"', "70µm", "½ IN")
        ),
        (PUMP | {"bore": 5, "$schema": "gearcad.json"}, True),
        (PUMP | {"bore": "3/8 in", "units": "inch"}, True),
        (PUMP | {"bore": {"shape": "D", "diameter": 5, "across_flats": 4.5}}, True),
        (PUMP | {"duty": {"temperature_c": "176 °F", "density_kg_m3": "0.9 g/cm³"}}, True),
        (PUMP | {"cutting": {"skim_stock": ["40 um", 0.01]}}, True),
        (PUMP | {"cutting": {"skim_stock": 0.01}}, True),
        (PUMP | {"materials": {"parts": "pom", "inner": {"expansion_per_k": "12 ppm/K"}}}, True),
        (PUMP | {"outer_teeth": None, "inner_teeth": 2, "width": None, "thickness": 3}, True),
        (DRIVE | {"pin_radius": None, "pin_diameter": 8}, True),
        (PAIR | {"kind": "spur", "pressure_angle": "20°", "pinion": 17}, True),
        (PAIR | {"pinion": {"teeth": 12, "shift": "auto"}}, True),
        *((PUMP | {"width": x}, False) for x in (-1, "20°", "wide", "1,5", True, [1])),
        *((PUMP | {"cutting": {"skim_stock": x}}, False) for x in (True, [0.01, True])),
        *((DRIVE | {"pins": None, "ratio": x}, x == "15:1") for x in ("15:1", "1:15", "15.5:1")),
        (PUMP | {"outer_teeth": None}, False),
        (PUMP | {"outer_teeth": None, "inner_teeth": 0}, False),
        (PUMP | {"kind": None}, False),
        (PUMP | {"kind": "external"}, False),
        (PUMP | {"clearence": 1}, False),
        (PUMP | {"bore": {"shape": "square"}}, False),
        (PUMP | {"bore": -5}, False),
        (PUMP | {"materials": {"inner": {"colour": "red"}}}, False),
        (PAIR | {"pinion": 3}, False),
        (PAIR | {"addendum": "2 mm"}, False),
    ],
    ids=lambda value: "",
)
def test_the_schema_and_the_loader_agree(keys, good):
    keys = {key: value for key, value in keys.items() if value is not None}
    assert (VALIDATOR.is_valid(keys), loads(keys)) == (good, good)


def test_a_form_can_be_built_from_it():
    for family in FAMILIES.values():
        for _, table in tables_in(family):
            properties = SCHEMA["definitions"][table.__name__]["properties"]
            own = [name for name, x in properties.items() if "x-stands-for" not in x]
            assert [name for name in own if name != "$schema"] == list(keys_of(table))
            assert all(x["description"] for x in properties.values())
        properties = SCHEMA["definitions"][family.__name__]["properties"]
        assert 5 <= sum("x-main" in x for x in properties.values()) <= 12
    angle = SCHEMA["definitions"]["ExternalPair"]["properties"]["pressure_angle"]
    assert (angle["default"], angle["x-unit"]) == (20, "°")
    assert angle["anyOf"][0] == {"type": "number", "minimum": 5, "maximum": 45}


def takes(table, name, value):
    """Whether the loader reads a value as this key's, whatever it says of the other keys."""
    try:
        table.model_validate({name: value})
    except ValidationError as error:
        return not any(x["loc"][:1] == (name,) and x["type"] != "missing" for x in error.errors())
    except gearcad.DesignError:
        return False
    return True


def test_the_schema_takes_every_form_of_every_value_that_the_loader_takes():
    typed = (9, "9", " +9 ", "9.0", "9:1", "9 : 1", "1", 1, True, "Yes", "off", 6802, "9mm.", "1/2")
    taken = set()
    for table in {table for family in FAMILIES.values() for _, table in tables_in(family)}:
        for name, key in keys_of(table).items():
            own = SCHEMA["definitions"][table.__name__]["properties"][name]
            worded = lone_key(key.table) or key
            words = [x for x in (*worded.choices, *worded.key.values) if isinstance(x, str)]
            forms = (form for x in words for form in (x.upper(), x.lower(), x.replace("_", " ")))
            for value in (x for x in (*typed, *forms) if takes(table, name, x)):
                assert VALIDATOR.evolve(schema=own).is_valid(value), (name, value)
                taken.add((name, value))
    assert {("ratio", "9:1"), ("bearing", 6802), ("control", "GRBL"), ("shadow", "Yes")} <= taken
