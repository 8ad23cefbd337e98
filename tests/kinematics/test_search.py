"""The searches, on functions whose least values are known."""

import numpy as np
import pytest

from gearcad.kinematics.search import kink, least_in_rows


def least(function, **how):
    grid = np.linspace(0, 16, 17)[None]
    problem = np.zeros(1, int), 1, 1e-9
    return least_in_rows(lambda _, x: function(x), grid, function(grid), *problem, **how)[0]


def test_the_deeper_of_two_dips_in_one_floor_is_found():
    def floor(x):
        return ((x - 7.1) * (x - 8.55)) ** 2 + 0.02 * (x - 8.55) ** 2

    assert floor(7) < floor(8) < floor(9)
    assert least(floor) == pytest.approx(0, abs=1e-8)


@pytest.mark.parametrize("way", [lambda x: x, lambda x: 16 - x], ids=["right", "left"])
def test_a_fall_just_before_the_function_ends_is_found(way):
    def cliff(x):
        x = way(x)
        return np.where(x < 10.8, np.minimum(1 + (x - 5) ** 2 / 20, 10 * (10.8 - x)), np.inf)

    assert least(cliff) == pytest.approx(1)
    assert least(cliff, brinks=True) == pytest.approx(0, abs=1e-7)


def test_a_kink_is_where_the_two_branches_meet():
    x = np.array([0, 1, 1.7, 3, 4.2, 5])
    y = np.where(x < 2.4, 2.4 - x, 2 * (x - 2.4)) - 0.03 * (x - 2.4) ** 2
    assert kink(x.tolist(), y.tolist())[0] == pytest.approx(2.4, abs=1e-5)
    assert kink(x.tolist(), ((x - 2.4) ** 2).tolist()) is None
