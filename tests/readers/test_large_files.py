"""What is too large is refused unread, or read in pieces. benchmarks/limits.py has the full sizes."""

import pytest

import gearcad
from benchmarks import large_files as make
from gearcad import GearcadError
from gearcad.errors import internal_error


@pytest.mark.parametrize(
    ("name", "most"), [("STRIP", 7), ("MOST_COARSE", 20_000), ("MOST_FINE", 40_000)]
)
def test_a_large_scan_is_read_in_strips_and_merged_pixels(tmp_path, monkeypatch, name, most):
    (tmp_path / "a.jpg").write_bytes(make.scan((32, 32), 300, 10))
    (whole,) = gearcad.inspect(tmp_path / "a.jpg").shapes
    monkeypatch.setattr(f"gearcad.readers.scans.{name}", most)
    (shape,) = gearcad.inspect(tmp_path / "a.jpg").shapes
    close = 0 if name == "STRIP" else 0.03
    assert (shape.teeth, shape.max_radius) == pytest.approx((12, whole.max_radius), abs=close)
    assert (shape.uncertainty > 1.1 * whole.uncertainty) == (name == "MOST_FINE")


def test_a_lack_of_memory_is_no_fault_to_report():
    assert internal_error(MemoryError()).startswith("There is not enough free memory")
