"""Requests take a gerotor's counts as people write them."""

import pytest

from gearcad import DesignError
from gearcad.calipers.request import RemakeRequest
from gearcad.designs.requests import PumpRequest


@pytest.mark.parametrize("typed", ["9/10", "10/9", " 9 / 10", "9:10", "9x10", "9-10"])
def test_both_counts_name_a_gerotor(typed):
    assert PumpRequest(max_diameter=60, teeth=typed).teeth == 10
    assert RemakeRequest(lobes=typed).lobes == 9


@pytest.mark.parametrize(
    ("typed", "words"), [("9/11", "as in 9/10"), ("9/9", "as in 9/10"), ("40/41", "at most 40")]
)
def test_counts_of_no_gerotor_are_refused(typed, words):
    with pytest.raises(DesignError, match=words):
        PumpRequest(max_diameter=60, teeth=typed)
