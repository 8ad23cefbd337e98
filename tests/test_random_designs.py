"""A slice of `python -m benchmarks.robustness`."""

import pytest

from tests.soundness import try_design


@pytest.mark.parametrize("seed", range(30))
def test_a_random_design_is_sound_or_refused(tmp_path, seed):
    verdict = try_design(seed, tmp_path, solids=seed < 4, extras=seed in (0, 6, 12, 18, 27))
    assert (verdict == "refused") == (seed in (8, 24, 26))
