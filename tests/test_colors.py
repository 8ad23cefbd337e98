"""Parts can be told apart by their colors."""

import io
from itertools import combinations

import numpy as np
import pytest
from PIL import Image

import gearcad
from gearcad.display.assembly import assembly_picture
from gearcad.display.palette import part_colors
from tests.designs_for_tests import sample


@pytest.mark.parametrize("name", ["printed-cycloidal", "printed-planetary", "gear-pump"])
def test_no_two_parts_of_a_housed_set_look_alike(name):
    colors = part_colors(sample(name).assemble().all_parts)
    assert len(colors) > 8
    assert min(np.abs(np.subtract(*both)).sum() for both in combinations(colors.values(), 2)) > 0.15


def test_a_magnified_pin_has_the_color_of_the_pins():
    result = gearcad.check(sample("printed-cycloidal"))
    pixels = np.asarray(Image.open(io.BytesIO(assembly_picture(result))).convert("RGB")) / 255
    detail = pixels[: len(pixels) // 2, 2 * pixels.shape[1] // 3 :]
    colors = part_colors(result.gear_set.all_parts).items()
    near = {n: np.abs(detail - 0.1 - 0.9 * np.array(c)).max(axis=2) < 0.01 for n, c in colors}
    assert {name for name, found in near.items() if found.mean() > 0.05} == {"disc", "pin"}
