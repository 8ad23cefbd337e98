"""Saving changes the keys, and nothing else of a file."""

import json
import re
import tomllib

import pytest
from hypothesis import given
from hypothesis import strategies as st

import gearcad
from gearcad.designer.documents import document, entries, family_of, rewritten
from gearcad.designer.jobs.trials import Trials
from gearcad.families import STARTERS
from gearcad.loading import starter
from tests.designs_for_tests import SAMPLES, dotted

TEXTS = [
    *(path.read_text(encoding="utf-8") for path in sorted(SAMPLES.glob("*.toml"))),
    *(starter(name, units) for name in STARTERS for units in ("mm", "in")),
]

TYPED = """\
# Kept from the old pump.
Kind = "cycloidal"
pins = 16            # fifteen to one
pin_circle_radius = 50
pin_diameter = 8     # dowels from the drawer
eccentricity = 1/16 in
bore = 32            # the bearing

# The output is bolted on.
[output]
pins = 6  # as the flange has

# Only when it is hot.
[duty]
temperature_c = 80
"""


def saved(text, **changes):
    return rewritten(text, Trials(document(text, "")["keys"], {}).changed(dotted(changes)))


def comments(text):
    return re.findall(r"#\s*([^#\n]*)$", text, re.MULTILINE)


def test_an_unchanged_design_is_the_same_text():
    assert saved(TYPED) == TYPED


def test_a_value_changes_under_the_name_that_the_file_has_for_it():
    text = saved(TYPED, pin_radius=1.5, bore__diameter=24, output__pins=4)
    expected = TYPED.replace("= 8 ", "= 3 ").replace("= 32", "= 24").replace("= 6 ", "= 4 ")
    assert text == expected.replace("1/16 in", '"1/16 in"')


def test_a_new_key_stands_with_the_others_and_a_table_may_grow():
    lines = saved(TYPED, clearance=0.1, bore__shape="keyed", output__width=4).splitlines()
    assert lines[lines.index("clearance = 0.1") - 1].startswith("bore = {diameter = 32, shape")
    assert lines[lines.index("width = 4") - 1] == "pins = 6  # as the flange has"


def test_what_is_removed_leaves_its_comments():
    text = saved(TYPED, output=None, bore=None)
    assert comments(text) == comments(TYPED)
    assert not {"output", "bore"} & tomllib.loads(text).keys()


def test_json_stays_json():
    text = json.dumps(gearcad.load(SAMPLES / "oil-pump.toml").to_dict())
    assert json.loads(saved(text, width=9)) == json.loads(text) | {"width": 9}


def test_a_name_stays_text():
    name = 'a "b"\n[duty]\nspeed_rpm = 1 # \\'
    assert tomllib.loads(saved(TYPED, name=name))["name"] == name


@pytest.mark.parametrize("value", ["nan", "inf", "1979-05-27"])
def test_what_json_cannot_hold_is_refused_at_its_key(value):
    keys = document(f'kind = "gear"\nteeth = 20\nmodule = {value}', "")["keys"]
    with pytest.raises(gearcad.DesignError, match=r"^module = "):
        gearcad.load(json.loads(json.dumps(keys, allow_nan=False)))


@given(st.sampled_from(TEXTS), st.data())
def test_any_changes_are_read_back_and_lose_no_comment(text, data):
    keys = document(text, "")["keys"]
    found = entries(family_of(keys), keys)
    numbers = [name for name, _, value in found if isinstance(value, float | int)]
    names = [*numbers[1:], "name", "duty.speed_rpm", "tolerances.profile", "cutting.feed_mm_min"]
    changes = data.draw(st.dictionaries(st.sampled_from(names), st.none() | st.integers(1, 99)))
    new = Trials(keys, {}).changed(changes)
    written = rewritten(text, new)
    assert document(written, "")["keys"] == new
    assert sorted(comments(written)) == sorted(comments(text))
    # It was edited, and not written anew.
    assert written.index("kind =") == text.index("kind =")
