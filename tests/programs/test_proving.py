"""The cutting simulation passes sound programs, and finds each fault that is planted in them."""

import math
import re
from dataclasses import replace

import numpy as np
import pytest
import shapely
from hypothesis import given
from hypothesis import strategies as st

import gearcad
from gearcad.geometry.arrays import to_xy
from gearcad.geometry.outline import Outline
from gearcad.machining.program import Order, program_of
from gearcad.model.layers import Contour
from gearcad.programs.arcs import Arcs
from gearcad.programs.proving import Setup, faults_of
from gearcad.programs.reaching import Tabs

WASHER = [
    Contour("rim", Outline.circle(20), cavity=False),
    Contour("bore", Outline.circle(6), cavity=True),
]
WIRE = Setup(process="wire", tool=0.3, tolerance=0.001)
LASER = Setup(process="laser", tool=0.3, tolerance=0.001, unthread="M5")
MILL = Setup(process="mill", tool=2, tolerance=0.001, thickness=3)


def lap(radius, lead):
    return f"G1 X{radius:.4f} Y0\nG3 X{radius:.4f} Y0 I{-radius:.4f} J0\nG1 X{lead} Y0\n"


def contour(radii, lead, between=""):
    return f"G0 X{lead} Y0\nM0\nM3\n{between.join(lap(r, lead) for r in radii)}M5\nM0\n"


def wire(bore=(5.85,), rim=(20.15,), between=""):
    return f"G21 G90\n{contour(bore, 4, between)}{contour(rim, 22, between)}M2\n"


def milled(radius, depths=(1.5, 3.1), tab=0.0):
    text = f"G0 X{radius} Y0\nG0 Z1\n"
    for depth in depths:
        text += f"G1 Z{-depth}\n"
        if tab and depth > 2:
            x, y = radius * math.cos(tab / radius), radius * math.sin(tab / radius)
            text += f"G3 X{x:.4f} Y{-y:.4f} I{-radius} J0\nG1 Z-2\nG3 X{radius} Y0 R{radius}\n"
        else:
            text += f"G3 X{radius} Y0 I{-radius} J0\n"
    return text + "G0 Z5\n"


def mill(*cuts):
    return f"G21 G90\nG0 Z5\nM3 S9000\n{''.join(cuts)}M5\nM2\n"


def codes(text, setup=WIRE, contours=WASHER):
    return [fault.code for fault in faults_of(text, contours, setup)]


def test_sound_programs_pass():
    assert codes(wire()) == codes(wire(), LASER) == []
    assert codes(mill(milled(5), milled(21)), MILL) == []


@pytest.mark.parametrize("depth", [0.0009, 0.0011, 0.05])
def test_a_gouge_is_measured_to_the_tolerance(depth):
    for text in (wire(bore=[5.85 + depth]), wire(rim=[20.15 - depth])):
        faults = faults_of(text, WASHER, WIRE)
        assert [f.value for f in faults] == pytest.approx([depth] * (depth > 0.001), abs=1e-9)
        assert all(text.splitlines()[f.line - 1].startswith(("G1", "G3")) for f in faults)


def test_a_gouge_between_the_ends_of_a_move_is_found():
    """Both ends are far from the part; the line and the arc each graze it by 2 µm."""
    for graze in ("G1 X20.148 Y7", "G2 X22.148 Y4 R5"):
        start = "G1 X20.148 Y-5" if "G1" in graze else "G1 X22.148 Y-4"
        text = wire().replace(
            "G1 X20.1500", f"G1 X25 Y-5\n{start}\n{graze}\nG1 X22 Y0\nG1 X20.1500"
        )
        (fault,) = faults_of(text, WASHER, WIRE)
        assert (fault.code, fault.value) == ("gouge", pytest.approx(0.002, abs=1e-9))


def test_a_cut_through_a_contour_or_wholly_in_the_part_is_a_gouge():
    assert codes(wire().replace("G0 X4 Y0", "G0 X13 Y3")) == ["gouge"]
    assert codes(wire().replace("G0 X4", "G0 X13 Y0\nM0\nG1 X14\nM0\nG0 X4")) == ["gouge"]
    assert codes(mill("G0 X13 Y0\nG1 Z-0.1\nG0 Z5\n", milled(5), milled(21)), MILL) == ["gouge"]


def test_the_material_of_a_ring_with_no_rim_is_outside():
    bore = f"G21\n{contour([5.85], 4)}"
    assert codes(bore, contours=WASHER[1:]) == []
    assert codes(f"{bore}G0 X30 Y0\nM0\nG1 X31", contours=WASHER[1:]) == ["gouge"]


def test_a_ramp_gouges_only_where_it_is_under_the_top():
    ramp = "G0 X10 Y0\nG0 Z{}\nG1 X0 Z-1\nG0 Z5\n"
    assert codes(mill(ramp.format(1), milled(5), milled(21)), MILL) == []
    (fault,) = faults_of(mill(ramp.format(0.9), milled(5), milled(21)), WASHER, MILL)
    assert fault.value == pytest.approx(10 / 1.9 - 5, abs=1e-4)


def test_a_rapid_with_the_wire_in_or_the_beam_on():
    assert codes(wire().replace("M5\nM0\nG0", "M5\nG0")) == ["rapid"]
    assert codes(wire().replace("M5\nM0\nG0", "M5\nG0"), LASER) == []
    assert codes(wire().replace("M5\nM0\nG0", "G0"), LASER) == ["rapid"]
    assert codes(wire().replace("M5\nM0\nG0", "S0\nG0").replace("M3", "M3 S9"), LASER) == []


@pytest.mark.parametrize(
    ("moves", "sound"),
    [
        ("G0 X0 Y5\nG0 Z-3\nG0 Z5\n", True),
        ("G0 X5 Y0\nG0 Z-3.2\nG0 Z5\n", False),
        ("G0 X4.99 Y0\nG0 Z-1\nG0 Z5\n", False),
        ("G0 X30 Y0\nG1 Z-1\nG1 X40\nG0 X32\nG0 Z5\n", True),
        ("G0 X30 Y0\nG1 Z-1\nG1 X40\nG0 X32 Y0.01\nG0 Z5\n", False),
        ("G0 X30 Y0\nG1 Z-1\nG0 X40 Z5\n", False),
        ("M5\nG0 X30 Y0\nG1 Z-1\nG0 Z5\nM3\n", False),
    ],
)
def test_a_mills_rapid_must_stay_in_what_is_cut(moves, sound):
    assert codes(mill(milled(5), moves, milled(21)), MILL) == ["rapid"] * (not sound)


def test_a_mill_goes_to_a_known_height_first():
    assert codes(mill(milled(5), milled(21)).replace("G0 Z5\nM3", "M3"), MILL) == ["rapid"]


def test_a_skim_needs_a_stop_to_take_the_slug_out():
    text = wire(bore=[5.8, 5.85])
    (fault,) = faults_of(text, WASHER, WIRE)
    assert fault.message.startswith("Line 9 still cuts after line 6 frees the slug in the bore")
    assert codes(wire(bore=[5.8, 5.85], between="M00\n")) == codes(text, LASER) == []
    assert codes(text.replace("G3", "M0\nG3", 1)) == ["loose"]
    assert codes(wire(bore=[5.85, 5.85])) == ["loose"]


def test_no_stop_holds_a_part_that_is_free():
    assert codes(wire(rim=[20.2, 20.15], between="M0\n")) == ["loose"]
    backward = f"G21\n{contour([20.15], 22)}{contour([5.85], 4)}M2"
    assert codes(backward) == codes(backward, LASER) == ["loose"]


@pytest.mark.parametrize(("tab", "holds"), [(0, False), (1.9, False), (2.2, True)])
def test_a_tab_holds_only_if_it_is_wider_than_the_tool(tab, holds):
    setup = replace(MILL, tabs=dict.fromkeys((0, 1), Tabs(1, tab, -2)))
    for cuts in (
        (milled(4.8, tab=tab), milled(5, [3.1], tab), milled(21)),
        (milled(5), milled(21.2, tab=tab), milled(21, [3.1], tab)),
    ):
        assert codes(mill(*cuts), setup) == ["loose"] * (not holds)


def test_a_core_smaller_than_the_tool_is_a_chip():
    assert codes(mill(milled(1.9), milled(3.5), milled(5), milled(21)), MILL) == []


def test_a_contour_that_is_missed_or_cut_oversize():
    assert codes(f"G21\n{contour([20.15], 22)}") == codes(wire(rim=[20.16])) == ["uncut"]


@pytest.mark.parametrize("setup", [WIRE, LASER], ids=["wire", "laser"])
@pytest.mark.parametrize("short", [0.2, 2, 60])
def test_a_lap_that_stops_short(setup, short):
    end = 20.15 * np.exp(-1j * short / 20.15)
    text = wire().replace(
        "G3 X20.1500 Y0 I-20.1500 J0\nG1 X22 Y0", f"G3 X{end.real:.4f} Y{end.imag:.4f} I-20.15"
    )
    (fault,) = faults_of(text, WASHER, setup)
    x, y = re.fullmatch(
        r"The rim is not cut all the way round, at X(.*) Y(.*)\.", fault.message
    ).groups()
    assert complex(float(x), float(y)) == pytest.approx(20 * np.exp(-0.5j * short / 20.15), abs=0.1)
    for span, found in ((short, []), (0.99 * short - 0.3, ["uncut"])):
        assert codes(text, replace(setup, tabs={0: Tabs(1, span)})) == found


def test_a_beam_that_is_off_cuts_nothing():
    assert codes(wire().replace("X22 Y0\nM0\nM3", "X22 Y0"), LASER) == ["uncut"]


def test_a_mill_must_go_through_but_for_its_tabs():
    def told(rim, *tabs):
        setup = replace(MILL, tabs={0: Tabs(*tabs)})
        return [f.message.split(",")[0] for f in faults_of(mill(milled(5), rim), WASHER, setup)]

    assert told(milled(21, [1.5, 3])) == told(milled(21, tab=5), 1, 5, -2) == []
    assert (
        told(milled(21, [1.5, 2.99])) == told(milled(21, tab=5)) == ["The rim is not cut through"]
    )
    assert told(milled(21, tab=7), 1, 5, -2) == ["The rim is not cut through"]
    assert told(milled(21, tab=5), 1, 5, -2.5) == ["The rim is not cut down to its tabs"]


def test_a_depth_that_is_rounded_still_cuts_through():
    setup, free = replace(MILL, thickness=10 / 3), milled(21, [3.3333])
    assert codes(mill(milled(5, [3.3333]), free), setup) == []
    assert codes(mill(free, milled(5, [3.3333])), setup) == ["loose"]


@pytest.mark.parametrize(
    "keys",
    [
        {"tool_diameter": 0.25, "compensation": "machine"},
        {"process": "laser", "tool_diameter": 0.2, "tab_width": 1},
        {"process": "mill", "tool_diameter": 1, "depth_per_pass": 2},
    ],
    ids=["wire", "laser", "mill"],
)
def test_a_program_of_ours_with_its_last_tooth_left_out(keys):
    """Whole, it passes with its tabs and with the corners of its keyway."""
    bore = {"shape": "keyed", "diameter": 8}
    design = gearcad.SingleGear(module=2, teeth=14, width=2, bore=bore, cutting=keys)
    part = design.assemble().parts["gear"]
    program = program_of(part, Order(design.cutting))
    assert codes(program.text, program.setup, part.contours) == []
    lines = program.text.splitlines()
    last = max(k for k, line in enumerate(lines) if line.startswith("(Cut "))
    short = "\n".join(lines[: last + (len(lines) - last) * 13 // 14 - 4])
    assert codes(short, program.setup, part.contours) == ["uncut"]


def test_the_machines_offset_is_simulated():
    rim = "G0 X24 Y-2\nM0\nG42 D2\nG1 X22\nG2 X20 Y0 R2\nG3 I-20\nG2 X22 Y2 R2\nG40 G1 X24\n"
    text = f"G21\n{contour([5.85], 4)}{rim}"
    for offset, found in ((0.15, []), (0.148, ["gouge"]), (0.16, ["uncut"]), (2.1, ["unreadable"])):
        assert codes(text, Setup(**vars(WIRE) | {"offsets": {2: offset}})) == found
    assert codes(text.replace("G42", "G41"))[0] == "gouge"
    assert codes(text, Setup(**vars(WIRE) | {"control": "grbl"})) == ["unreadable"]


def test_unknown_words_pass_only_in_the_users_own_blocks():
    text = wire().replace("M0\nM3", "M120 G93.5\no<thread> call\nM3")
    assert codes(text) == ["unreadable"]
    own = {"own_blocks": ["M120 G93.5\no<thread> call"]}
    assert codes(text, Setup(**vars(WIRE) | own)) == []


spots = st.builds(complex, *2 * [st.floats(-2, 2).map(lambda x: round(x, 7))])
turns = st.one_of(st.just(0.0), st.floats(-0.78, 0.78).map(lambda turn: round(turn, 9)))
arcs = st.lists(st.tuples(spots, spots, turns), min_size=8, max_size=8)


@given(arcs, arcs)
def test_gaps_between_arcs_are_those_of_fine_polygons(first, second):
    a, b = (Arcs(*map(np.array, zip(*rows, strict=True))) for rows in (first, second))
    shares = np.linspace(0, 1, 200)[:, None]
    brute = shapely.distance(*(shapely.linestrings(to_xy(x.at(shares).T)) for x in (a, b)))
    slack = np.where(brute < 1e-4, 3 * (a.sag + b.sag), 0) + 5e-5
    assert (np.abs(a.gap(b) - brute) <= slack).all()
