"""A laser's programs, and what each control asks of any program."""

import re

import numpy as np
import pytest
import shapely

import gearcad
from gearcad.machining.program import Order, proven_program
from tests.cuttings import random_job
from tests.designs_for_tests import sample
from tests.exporters.rs274 import canonical, moves_of, needs_interpreter
from tests.reference import distance_to_loop, exact_points, xy

# What gc_execute_line of GRBL 1.1h takes, in its default build.
GRBL_G = {0, 1, 2, 3, 4, 10, 17, 18, 19, 20, 21, 28, 30, 40, 49, 53, 61, 80, 90, 91, 92, 93, 94}
GRBL_M = {0, 1, 2, 3, 4, 5, 8, 9, 30}


def written(folder, name="inner", units=None, **keys):
    design = sample(
        "oil-pump", name="Pump?! ~ö_1: a", width=1, cutting={"tool_diameter": 0.3} | keys
    )
    return gearcad.export(design, folder, "gcode", parts=name, units=units).files[0]


@needs_interpreter
@pytest.mark.parametrize("control", ["linuxcnc", "grbl", "iso"])
def test_a_laser_pierces_in_the_waste_and_is_off_between_its_passes(tmp_path, control):
    keys = {"power_percent": 60, "full_power": 255, "pierce_seconds": 0.5, "passes": 3}
    moves = moves_of(written(tmp_path, process="laser", control=control, **keys))
    part = sample("oil-pump").assemble().parts["inner"]
    assert {(m.kind, m.speed) for m in moves} == {("rapid", 0), ("dwell", 153), ("feed", 153)}
    assert {m.heights for m in moves} == {(0, 0)}
    # LinuxCNC takes ISO's milliseconds for seconds.
    assert [m.feed for m in moves if m.kind == "dwell"] == [500 if control == "iso" else 0.5] * 6
    starts = np.array([m.points[-1] for m in moves if m.kind == "rapid"])
    assert shapely.distance(part.polygon(), shapely.points(xy(starts))).min() > 2
    assert (np.abs(starts) < 6).tolist() == [True] * 3 + [False] * 3
    cuts = [m for m in moves if m.kind == "feed"]
    assert {m.feed for m in cuts} == {300}
    points = np.concatenate([m.points for m in cuts])
    apart = distance_to_loop(points, exact_points(part.outline, 2000))
    assert apart.min() == pytest.approx(0.1502, abs=4e-4)
    turned = sum(np.angle(m.points[-1] / m.points[0]) for m in cuts if abs(m.points[0]) > 10)
    assert turned / (2 * np.pi) == pytest.approx(3, abs=0.1)


@needs_interpreter
def test_a_lasers_tab_stays_uncut_and_its_slugs_drop(tmp_path):
    moves = moves_of(written(tmp_path, process="laser", tab_width=1, pierce_seconds=0))
    assert {move.kind for move in moves} == {"rapid", "feed"}
    lines = shapely.MultiLineString([xy(m.points) for m in moves if m.kind == "feed"])
    pieces = shapely.get_parts(shapely.box(-40, -40, 40, 40) - lines.buffer(0.15))
    assert sorted(round(piece.area, -2) for piece in pieces if piece.area > 5) == [100, 6200]


def test_grbl_pierces_at_constant_power_and_cuts_at_dynamic(tmp_path):
    assert (
        "M3 S800\nG1 F300.0\nG4 P0.3\nM4\n"
        in written(tmp_path, process="laser", control="grbl").read_text()
    )


@pytest.mark.parametrize("process", ["wire", "mill", "laser"])
def test_grbl_gets_only_what_it_knows(tmp_path, process):
    text = written(tmp_path, process=process, control="grbl").read_text()
    assert not set(text) & set("?!~%$")
    blocks = re.sub(r"\(.*\)", "", text)
    assert set(re.findall("[A-Z]", blocks)) <= set("GMXYZIJFSP")
    assert set(map(float, re.findall(r"G([\d.]+)", blocks))) <= GRBL_G
    assert set(map(float, re.findall(r"M([\d.]+)", blocks))) <= GRBL_M
    assert max(map(len, text.splitlines())) < 80


@needs_interpreter
@pytest.mark.parametrize(("process", "units"), [("wire", "mm"), ("mill", "in"), ("laser", "mm")])
def test_iso_is_framed_numbered_and_in_capitals(tmp_path, process, units):
    path = written(tmp_path, "outer", units, process=process, control="iso", compensation="machine")
    lines = path.read_text().splitlines()
    assert lines[:2] == ["%", "O1002 (PART OUTER OF PUMP    O 1 - A)"]
    assert lines[-2:] == ["M30", "%"]
    assert path.read_text().isupper()
    blocks = [line for line in lines[2:-1] if not line.startswith("(")]
    for letter, number in re.findall(r"([A-Z])([-\d.]+)", " ".join(blocks)):
        assert ("." in number) == (letter in "XYZIJF")
        assert len(re.sub(r"\D", "", number)) <= 8
    assert {" G01 X" in block for block in blocks[1:] if re.match("G4[012]", block)} == {True}
    assert any(re.match(r"\(OFFSET REGISTER \d MUST HOLD THE RADIUS 0.(15|0059)", x) for x in lines)
    first = next(block for block in blocks if " X" in block)
    assert first.startswith("G92" if process == "wire" else "G00")
    if process == "wire":
        assert f"(START HOLE 1, PROFILE - {first[4:]})" in lines
    canonical(path, [0.3, 0.3])


def test_what_a_control_cannot_hold_is_refused(tmp_path):
    with pytest.raises(gearcad.GearcadError, match="79 characters"):
        written(tmp_path, control="grbl", codes={"header": "G17" * 30})
    design = sample("oil-pump", cutting={"tool_diameter": 0.3, "control": "iso"})
    with pytest.raises(gearcad.GearcadError, match="8 digits"):
        gearcad.export(design, tmp_path, "gcode", tolerance=1e-6)


@needs_interpreter
@pytest.mark.parametrize("seed", [23, 25, 27, 240, 292, 342])
def test_a_random_design_gets_a_program_that_the_interpreter_takes(tmp_path, seed):
    design, parts = random_job(seed)
    program = proven_program(parts[seed % len(parts)], Order(design.cutting))
    (tmp_path / "a.ngc").write_text(program.text)
    canonical(tmp_path / "a.ngc", [2 * program.setup.offsets.get(k, 0) for k in (1, 2, 3)])
