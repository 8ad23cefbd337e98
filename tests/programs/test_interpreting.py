"""The parser and the control, against paths that are known in closed form."""

import cmath
import math
import random
from contextlib import suppress

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from gearcad.programs import expressions, flow, interpreting, lines, moves
from gearcad.programs.dialects import counts_steps, run_any
from gearcad.programs.interpreting import run
from gearcad.programs.lines import ProgramError
from gearcad.programs.modes import Options


def cuts(text, **options):
    return [m for m in run(text.replace("|", "\n"), Options(**options)).path if not m.rapid]


def ends(text, **options):
    return [move.end for move in cuts(text, **options)]


spots = st.builds(complex, *2 * [st.integers(-50_000, 50_000).map(lambda k: k / 1000)])
turns = st.sampled_from([0, 0, 0.1, -0.5, 1.5, -2.5, 4, -5.5])
paths = st.lists(st.tuples(spots, turns), min_size=2, max_size=9, unique_by=lambda x: x[0])


def posted(path, rng):
    """A path as some post would write it, with other modes and spellings from line to line."""
    text, here = ["%", "O0012 (a title; with marks)"], path[0][0]
    for number, (end, turn) in enumerate(path):
        unit, relative = rng.choice([1, 25.4]), number and rng.random() < 0.5
        words = ["G21" if unit == 1 else "G20", "G91" if relative else "G90"]
        values = dict(zip("XY", xy((end - here * relative) / unit), strict=True))
        words.append(rng.choice(["G%d", "G0%d"]) % (number and (1 if not turn else 2 + (turn > 0))))
        if turn and number:
            center, form = here + (end - here) / (1 - cmath.rect(1, turn)), rng.randrange(3)
            if form:
                words.append("G90.1" if form == 1 else "G91.1")
                values |= zip("IJ", xy((center - here * (form - 1)) / unit), strict=True)
            else:
                values["R"] = math.copysign(abs(end - center) / unit, math.pi - abs(turn))
        for letter, value in values.items():
            forms = ["%.11f", "%+.11f", " %.11f", "[%.11f * 2 / [1 + 1]]", "%.11f (to X9)", "#<v>"]
            form = rng.choice(forms[: 5 + (letter == "X")])
            text += [f"#<v> = {value:.11f}"] * (form == "#<v>")
            words.append(letter + (form % value if "%" in form else form))
        rng.shuffle(words)
        line = f"N{number}0 " * rng.randrange(2) + rng.choice(["", " ", "\t"]).join(words)
        text.append(rng.choice([str.lower, str.upper])(line) + rng.choice(["", " ; G0 X1", "F90."]))
        here = end
    return rng.choice(["\n", "\r\n", "\n\n"]).join([*text, "M30", "not G-code", "%"])


def xy(point):
    return point.real, point.imag


@settings(max_examples=80)
@given(paths, st.integers(0, 10**6))
def test_a_path_is_read_back_however_it_is_written(path, seed):
    read = run(posted(path, random.Random(seed)), Options()).path[1:]
    assert [m.end for m in read] == pytest.approx([end for end, _ in path[1:]], abs=1e-7)
    assert [m.turn for m in read] == pytest.approx([turn for _, turn in path[1:]], abs=1e-5)


WORDS = (
    "G0 G1 G2 G3 G18 G17 G91 G90 G41 G42.1 G40 G68 G92 G52 G16 G81 G28 G10 G65 G55 M98 M99 M3 L2 "
    "P1 D2 R0 R3 X0 X1 X-2.5 Y0 Y4 Z-1 Z2 I0 I1 J-1 K1 @1 ^30 #1 =1 [ ] / ** - SQRT ( ) ; % O1 o2 "
    "sub endsub call if else endif repeat endrepeat break WHILE DO1 END1 GOTO N1 1 9e9 H1= é ٣"
)
soup = st.lists(st.lists(st.sampled_from(WORDS.split()), max_size=5).map(" ".join), max_size=8)


@settings(max_examples=300)
@given(st.one_of(soup.map("\n".join), st.text(max_size=40)), st.sampled_from(["", "linuxcnc"]))
def test_any_text_is_run_or_refused_by_its_line(text, control):
    text = f"G0 X0 Y0 Z0\nG1\n{text}"
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(flow, "MOST_BLOCKS", 300)
        try:
            found = run_any(text, Options(control=control, tools={None: 1.0})).moves
        except ProgramError as error:
            found = error
    if isinstance(found, ProgramError):
        assert 2 < found.line <= len(lines.bare_lines(text))
    else:
        assert np.isfinite(found[found.known].arcs.length).all()


terms = st.recursive(
    st.integers(1, 9).map(str),
    lambda inner: st.one_of(
        st.tuples(inner, st.sampled_from("+-*/"), inner).map("".join),
        inner.map("[{}]".format),
        inner.map("-[{}]".format),
        inner.map("abs[{}]".format),
    ),
    max_leaves=8,
)


@settings(max_examples=60)
@given(terms)
def test_arithmetic_is_pythons(term):
    with suppress(ZeroDivisionError):
        value = eval(term.replace("[", "(").replace("]", ")"))
        assert ends(f"G1 X[[{term}] / 1000000] Y0")[0].real == pytest.approx(value / 1e6)


@pytest.mark.parametrize(
    ("term", "value"),
    [
        ("2*3**2", 18),
        ("-7 MOD 3", 2),
        ("ATAN[-1]/[-1]", -135),
        ("SIN[30]+ACOS[0]", 90.5),
        ("FIX[-2.8]+FUP[2.2]+ROUND[-2.5]", -3),
        ("[1 LT 2] AND [2 EQ 2.0] XOR 0", 1),
        ("##1+EXISTS[#<no>]+EXISTS[#<a b>]", 8),
    ],
)
def test_operators_and_functions(term, value):
    assert ends(f"#1=2 #2=7 #<AB>=0|G1 X[{term}] Y0") == [pytest.approx(value)]


STEP = "G91 G1 X1"


@pytest.mark.parametrize(
    ("text", "steps"),
    [
        (f"M98 P7 L3|M30|O0007|{STEP}|M99", 3),
        (f"M98 P40007|M30|O0007|{STEP}|M98 P8|M99|O8|{STEP}|M99", 8),
        (f"M97 P100 L2|M30|N100 {STEP}|M99", 2),
        (f"{STEP}|O2|{STEP}", 1),
        (f"G65 P9 A2. L2|M30|O9|WHILE[#1GT0]DO1|{STEP}|#1=#1-1|END1|M99", 4),
        (f"#1=0|N5 {STEP}|#1=#1+1|IF[#1LT3]GOTO5|IF[#1EQ3]THEN#2=1|G1 X#2", 4),
        (f"#1=FIX[-1.5]|GOTO9|{STEP}|N9 G91 G1 X-#1", 1),
        (f"o1 repeat [3]|o2 repeat [2]|{STEP}|o2 endrepeat|o1 endrepeat", 6),
        (f"#1=0|o1 do|{STEP}|#1=[#1+1]|o1 while [#1 LT 3]", 3),
        (f"#1=0|o1 while [1]|#1=[#1+1]|o2 if [#1 EQ 1]|o1 continue|o2 elseif [#1 GT 4]|o1 break|"
         f"o2 else|{STEP}|o2 endif|o1 endwhile", 3),
        (f"o<f> sub|o1 if [#1 LE 0]|o<f> return|o1 endif|o<f> call [#1-1]|o<f> call [#1-1]|{STEP}|"
         "o<f> endsub|o<f> call [3]", 7),
        ("#1=1|#1=5 G91 G1 X#1", 1),
    ],
)  # fmt: skip
def test_subprograms_loops_and_conditions(text, steps):
    assert ends(f"G0 X0 Y0|{text}") == list(range(1, steps + 1))


@pytest.mark.parametrize(
    ("text", "end"),
    [
        ("G92 X5 Y5|G1 X6", 6 + 5j),
        ("G0 X10 Y0|G92 X0 Y0|G1 X1 Y1", 11 + 1j),
        ("G0 X10 Y0|G92 X0|G92.1|G1 Y1", 10 + 1j),
        ("G0 X0 Y0|G52 X3 Y4|G1 X1 Y0", 4 + 4j),
        ("G0 X0 Y0|G68 X1 Y0 R90|G1 X3 Y0", 1 + 2j),
        ("G0 X0 Y0|G91 G68 X0 Y0 R45|G68 X0 Y0 R45|G90 G1 X3 Y0", 3j),
        ("G10 L2 P1 X0|G10 L2 P2 X7 R90|G0 X0 Y0|G1 X1|G55 G1 X2 Y0", 7 + 2j),
        ("G0 X2 Y0|G10 L20 P1 X0|G1 X1", 3),
        ("G0 X2 Y0|G1 ^90|G91 @1", 3j),
        ("G0 X0 Y0|G16 G1 X2 Y90|G91 Y90", -2),
        ("G0 X1 Y1|G4 X5|G53 G0 Z0|G91 G28 Z0|G90 G1 Y2", 1 + 2j),
        ("G70|G0 X0 Y0|G1 X1", 25.4),
    ],
)
def test_frames(text, end):
    assert ends(text)[-1] == pytest.approx(end)


def test_a_helix_of_several_laps_and_an_upright_arc():
    helix = cuts("G0 X1 Y0 Z0|G2 X-1 Z-5 I-1 P3")
    assert [m.turn / math.pi for m in helix] == pytest.approx([-2, -2, -1])
    assert [m.end_z for m in helix] == pytest.approx([-2, -4, -5])
    # Seen from +Y, Z is across and X is up.
    dip = cuts("G0 X0 Y0 Z0|G18 G2 X2 I1")
    assert min(m.end_z for m in dip) == pytest.approx(-1, abs=2e-4)
    assert [abs(complex(m.end.real - 1, m.end_z)) for m in dip] == pytest.approx([1] * len(dip))


def test_drilling_cycles():
    holes = cuts("G0 X0 Y0 Z9|G99 G83 X1 Z-4 R1 Q1|X2|G91 X2 Z-3 R-8 L2|G80|G0 X9")
    assert [(m.end, m.start_z, m.end_z) for m in holes] == [
        *((1, 1, -4), (2, 1, -4), (4, 1, -2), (6, 1, -2))
    ]


def test_numbers_with_no_decimal_point():
    assert not counts_steps("G0 X10 Y5.5\nG4 X3000\nG1 X0. Y0")
    assert counts_steps("G1 X12500 Y-300")
    assert ends("G1 X12500 Y-3.", steps=True) == [12.5 - 3j]
    assert ends("G68 X0 Y0 R90000|G1 X2000 Y0", steps=True) == [pytest.approx(2j)]
    assert ends("G20 G1 X12500 Y0", steps=True) == [pytest.approx(31.75)]
    with pytest.raises(ProgramError, match=r"Line 2: Y50 has no decimal point"):
        counts_steps("G0 X10. Y0\nG1 Y50")


def test_centers_are_absolute_only_if_the_arcs_show_it():
    text = "G0 X12 Y5\nG3 X10 Y7 I{} J{}"
    for center, absolute in (((-2, 0), False), ((10, 5), True)):
        ran = run_any(text.format(*center), Options())
        assert (ran.path[-1].center, ran.modes.absolute_centers) == (10 + 5j, absolute)
    with pytest.raises(ProgramError, match=r"Line 2: the arc's radius is 3.0000 mm at its start"):
        run_any(text.format(-3, 0), Options())


CORNERS = "G0 X-5 Y0|{}|G1 X0|X10|Y10|X20|G40 Y20"


@pytest.mark.parametrize(
    ("switch", "options"),
    [
        ("G41.1 D2", {}),
        ("G41 D7", {"offsets": {7: 1}}),
        ("G41 D7", {"tools": {None: 2}}),
        ("T3 M6|G41", {"tools": {3: 2}}),
        ("G10 L1 P4 R1|G41 D4", {"tools": {None: 9}}),
        ("G10 L12 P4 R1.5|G10 L13 P4 R-0.5|G41 D4", {}),
        ("H001=+1.0|G41 H000|H001", {}),
        ("G41 P1", {}),
        ("G38|G41 D0", {"tools": {None: 2}}),
    ],
)
def test_an_offset_stops_short_of_one_corner_and_rolls_round_the_next(switch, options):
    path = [1j, 9 + 1j, 9 + 10j, 10 + 11j, 20 + 11j, 20 + 20j]
    assert ends(CORNERS.format(switch), **options) == pytest.approx(path)


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("G5 X1 Y1 I1 J0 P1 Q1", "G5 cuts a spline"),
        ("G51 P2", "G51 scales"),
        ("G123", "G123 is not followed"),
        ("M300", "M300 is not known"),
        ("G1 X1 A30", "A30 moves a rotary axis"),
        ("G1 X1 U0.1", "U0.1 moves a rotary axis or tilts the wire"),
        ("G1 X1 E0.3", "3D printer"),
        ("G1 X5 R1", "rounds a corner"),
        ("G1 X1 X2", "two X words"),
        ("G0 G1 X1", "two kinds of motion"),
        ("L X+10 R0 FMAX", 'no G-code that gearcad knows, at "LX'),
        ("G1 X#5221", "#5221 is never set"),
        ("G1 X[1/0]", "has no result"),
        ("G1 X[1+2", "at its end"),
        ("M98 P5", "subprogram 5 is not in the file"),
        ("o<tooth> call", "subroutine o<tooth> is not in the file"),
        ("o1 if [0]", "no endif"),
        ("G2 X9 R1", "less than half"),
        ("G2 X0 Y0 R1", "cannot end where it starts"),
        ("G41 D1 G1 X5", "only the machine knows the offset D1"),
        ("G1 X1|G55|G1 X2", "it cuts in G55, after cuts in G54"),
        ("G1 X1|G28|G91 G1 X2", "from the machine's home"),
        ("G41.1 D4 G1 X5|G3 X6 Y1 J1", "not larger than the tool's offset"),
        ("G41.1 D4 G1 X5|X9|Y1|X0", "does not fit the corner"),
        ("G41.1 D4 G3 X10 R600", "cannot start on this arc"),
        ("G1 X200000", "limit of 100 m"),
        ("G1 X" + "[" * 60 + "1" + "]" * 60, f"limit of {expressions.DEEPEST}"),
        ("G1 X1" + " F1" * 1000, "limit of 2,000 characters"),
        ("G2 I1 P9999999", "limit of 500,000 moves"),
    ],
)
def test_what_is_not_understood_is_refused_by_name_and_line(text, reason):
    with pytest.raises(ProgramError) as refusal:
        cuts(f"G0 X0 Y0|{text}")
    assert str(refusal.value).startswith(f"Line {2 + text.count('|')}: ")
    assert reason in str(refusal.value)


def test_endless_and_huge_programs_are_stopped(monkeypatch):
    monkeypatch.setattr(flow, "MOST_BLOCKS", 1000)
    monkeypatch.setattr(moves, "MOST_MOVES", 100)
    for text, limit in (
        ("o1 while [1]|o1 endwhile", "1,000 lines"),
        ("M98 P1 L999999999|M30|O1|M99", "1,000 lines"),
        ("O1|M98 P1", "limit of 20"),
        ("G0 X0 Y0 Z1|G81 X1 Z-1 R0 L999999999", "100 moves"),
        ("|" * 500_001, "500,000 lines"),
    ):
        with pytest.raises(ProgramError, match=limit):
            cuts(text)


def test_a_helix_of_many_laps_ends_where_it_is_told(monkeypatch):
    # From Python 3.12 on, `sum` makes up for its rounding, and so differs from a running total.
    monkeypatch.setattr(interpreting, "sum", math.fsum, raising=False)
    for laps in range(1, 40):
        last = cuts(f"G0 X10 Y0 Z0|G3 X6 Y8 Z-3 I-10 P{laps}")[-1]
        assert (last.end, last.end_z) == (6 + 8j, -3)


@pytest.mark.parametrize("then", ["", "|G40 X20", "|X20"], ids=["the end", "G40", "convex"])
def test_a_move_that_a_concave_corner_turns_backward_is_refused(then):
    with pytest.raises(ProgramError, match="Line 4: the tool does not fit the corner before it"):
        cuts(f"G0 X0 Y0|G41.1 D4 G1 X5|X9|Y1{then}")
