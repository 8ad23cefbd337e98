"""G-code, as LinuxCNC's interpreter runs it."""

import re
from functools import cache

import numpy as np
import pytest
import shapely
from scipy.interpolate import CubicSpline

import gearcad
from tests.designs_for_tests import drive, external, internal, sample
from tests.exporters.rs274 import moves_of, needs_interpreter
from tests.reference import distance_to_loop, exact_points, xy

WIRE = {"tool_diameter": 0.25, "spark_gap": 0.025}
DESIGNS = {
    "gerotor": sample("oil-pump", bore__shape="keyed"),
    "ported": sample("ported-pump"),
    "undercut": external(12, 30, pinion__bore={"shape": "hexagon", "across_flats": 8}),
    "ring": internal(24, 24, ring__shift=0.7, root="arc"),
    "drive": drive(ring_form="pins", bore__diameter=30, output={}),
}
SPLINE = CubicSpline(np.arange(9), np.eye(9))(np.linspace(0, 8, 120))
"""Takes a move's nine points to many on the spline through them."""


def interpreted(path, unit=1.0):
    """The moves between each two rapids: for every move its points, and None for a stop."""
    cuts = []
    for move in moves_of(path, unit):
        if move.kind == "rapid":
            cuts.append([])
        else:
            cuts[-1].append(move.points)
    return cuts


def assert_cuts(part, cuts, offset=0.15, rounding=1.5e-4):
    """Each contour is cut all round at the offset, cavities first, and nothing is gouged."""
    material = part.polygon(1e-4)
    shapely.prepare(material)
    for contour, moves in zip(part.contours[::-1], cuts, strict=True):
        points = np.concatenate([move for move in moves if move is not None])
        distance = distance_to_loop(
            points, exact_points(contour.outline, 3000 if contour.outline.repeats < 9 else 600)
        )
        assert distance.min() >= offset - rounding
        assert not shapely.contains_xy(material, xy(points)).any()
        kerf = shapely.LineString(
            xy(np.concatenate([dense(move) for move in moves if move is not None]))
        )
        shapely.prepare(kerf)
        edge = shapely.points(contour.outline.polygon(1e-3).exterior.segmentize(0.5).coords)
        reach = shapely.length(shapely.shortest_line(kerf, edge))
        assert np.percentile(reach, 40) <= offset + 2.5e-3 + rounding
        assert reach.max() < 2.2 * offset


def dense(move):
    return SPLINE @ move


def build(design, folder, **keys):
    units = keys.pop("units", None)
    done = gearcad.export(design.changed({"cutting": WIRE | keys}), folder, "gcode", units=units)
    return list(done.result.gear_set.parts.values())


@pytest.fixture(scope="module")
def programs(tmp_path_factory):
    """Each part of one of the designs, with its program's file."""

    @cache
    def written(name, compensation):
        folder = tmp_path_factory.mktemp(name)
        parts = build(DESIGNS[name], folder, compensation=compensation)
        return [(part, folder / f"{part.name}.ngc") for part in parts]

    return written


@needs_interpreter
@pytest.mark.parametrize("name", DESIGNS)
@pytest.mark.parametrize("compensation", ["computer", "machine"])
def test_the_interpreters_moves_follow_the_outline(programs, name, compensation):
    for part, path in programs(name, compensation):
        assert_cuts(part, interpreted(path), rounding=3e-4)


@needs_interpreter
@pytest.mark.parametrize("compensation", ["computer", "machine"])
def test_inches(tmp_path, compensation):
    for part in build(DESIGNS["gerotor"], tmp_path, units="in", compensation=compensation):
        assert "G20" in (tmp_path / f"{part.name}.ngc").read_text().split()
        # The interpreter prints four decimals, here of an inch.
        assert_cuts(part, interpreted(tmp_path / f"{part.name}.ngc", 25.4), rounding=6e-3)


@needs_interpreter
@pytest.mark.parametrize("compensation", ["computer", "machine"])
@pytest.mark.parametrize("stock", [[], [0.05], [0.06, 0.02]])
@pytest.mark.parametrize("name", ["gerotor", "undercut"])
def test_skim_passes_and_the_tab(tmp_path, name, stock, compensation):
    part = build(
        DESIGNS[name], tmp_path, skim_stock=stock, tab_width=1.5, compensation=compensation
    )[0]
    cuts = interpreted(tmp_path / f"{part.name}.ngc")
    assert_cuts(part, cuts, rounding=3e-4)
    moves, exact = cuts[-1][1:-1], exact_points(part.outline, 2000)
    (stop,) = (index for index, move in enumerate(moves) if move is None)
    before = np.concatenate(moves[:stop])
    distance = distance_to_loop(before, exact)
    for left in (*stock, 0):
        assert (np.abs(distance - 0.1505 - left) < 1e-3).mean() > 0.8 / (len(stock) + 1)
    kerf = shapely.LineString(xy(np.concatenate([dense(move) for move in moves[:stop]])))
    kerf = kerf.simplify(1e-4)
    for neck, pieces in ((0.3, 1), (1.5, 2)):
        blank = shapely.box(-40, -40, 40, 40) - kerf.buffer(0.15 + neck / 2)
        assert sum(piece.area > 50 for piece in shapely.get_parts(blank)) == pieces


@pytest.mark.parametrize("name", DESIGNS)
def test_arcs_agree_after_rounding_and_leads_are_tangent(programs, name):
    for part, path in programs(name, "computer"):
        text = path.read_text()
        holes = re.findall(r"\(Start hole \d+, \w+: (X\S+ Y\S+)\)", text)
        assert holes == re.findall(r"^G0 (.*)", text, re.MULTILINE)
        assert len(holes) == len(part.contours)
        for cut in text.split("\nG0 ")[1:]:
            headings, here = [], None
            for line in re.findall(r"^(?:G[123] )?X.*", cut, re.MULTILINE):
                words = {word[0]: float(word[1:]) for word in line.split()}
                end = complex(words["X"], words["Y"])
                if "I" in words:
                    center, way = here + complex(words["I"], words["J"]), 2 * words["G"] - 5
                    assert abs(abs(here - center) - abs(end - center)) < 2e-4
                    assert abs(end - here) > 2e-3
                    headings.append((1j * way * (here - center), 1j * way * (end - center)))
                elif here is not None:
                    headings.append((end - here, end - here))
                here = end
            for k in (0, 1, -3, -2):
                assert abs(np.angle(headings[k + 1][0] / headings[k][1])) < 0.01


@needs_interpreter
def test_a_root_with_no_room_for_the_machines_offset_is_still_cut(tmp_path):
    """Laid out for that offset, the path would leave 0.03 mm, which is over the tip clearance."""
    cutting = {"tool_diameter": 0.088, "compensation": "machine"}
    done = gearcad.export(
        gearcad.SingleGear(module=0.1, teeth=20, cutting=cutting), tmp_path, "gcode"
    )
    assert [finding.code for finding in done.result.findings] == ["offset_in_path"]
    (moves,) = interpreted(done.files[0])
    path = shapely.LineString(xy(np.concatenate([move for move in moves if move is not None])))
    edge = shapely.points(done.result.gear_set.parts["gear"].outline.points(1e-3))
    assert shapely.distance(path, edge).max() < 0.044 + 2e-3


@pytest.mark.parametrize(("compensation", "radius"), [("computer", 0.15), ("machine", 0.17)])
def test_a_sharp_corner_is_told_as_the_program_leaves_it(compensation, radius):
    bore, cutting = {"shape": "hexagon", "across_flats": 8}, WIRE | {"compensation": compensation}
    result = gearcad.check(gearcad.SingleGear(module=1, teeth=20, bore=bore, cutting=cutting))
    assert [f.value for f in result.findings] == pytest.approx(
        [radius * (2 / 3**0.5 - 1)], abs=1e-4
    )


def test_leads_land_on_a_tip_of_an_involute_gear(tmp_path):
    build(external(20, 30), tmp_path)
    arc = re.search(r"^G2 X(\S+) Y(\S+)", (tmp_path / "pinion.ngc").read_text(), re.MULTILINE)
    assert complex(float(arc[1]), float(arc[2])) == pytest.approx(22.15, abs=1e-3)


def test_codes_are_the_users_and_a_name_stays_a_comment(tmp_path):
    codes = {
        "header": "%\nO12",
        "thread": "M60",
        "footer": "M30\n%",
        "compensation": "G{side} H{pass}",
    }
    design = sample("oil-pump", name="MSG, Öl) M3 (\nG0 X9;%")
    build(design, tmp_path, codes=codes, compensation="machine", skim_stock=0.03)
    lines = (tmp_path / "inner.ngc").read_text().splitlines()
    assert lines[:2] == ["%", "O12"]
    assert re.fullmatch(r"\(Part inner of MSG, Ol  M3 +G0 X9\)", lines[2])
    assert lines.count("M60") == 2
    assert lines[-2:] == ["M30", "%"]
    assert {"G42 H1", "G41 H2", "G42 H2", "O12"} <= set(lines)


@needs_interpreter
@pytest.mark.parametrize("compensation", ["computer", "machine"])
@pytest.mark.parametrize("tab", [0, 1.5])
def test_the_wire_waits_for_a_loose_slug_to_be_taken_out(tmp_path, tab, compensation):
    keys = {"skim_stock": [0.05], "tab_width": tab, "compensation": compensation}
    build(sample("oil-pump"), tmp_path, **keys)
    moves = interpreted(tmp_path / "inner.ngc")[0][1:-1]
    stops = [k for k, move in enumerate(moves) if move is None]
    assert len(stops) == (2 if tab else 1)
    for count, free in (stops[-1], True), (stops[-1] - 1, False):
        kerf = shapely.LineString(xy(np.concatenate([m for m in moves[:count] if m is not None])))
        assert any(shapely.Polygon(hole).area > 50 for hole in kerf.buffer(0.15).interiors) == free
    assert np.abs(np.concatenate(moves[stops[-1] + 1 :])).max() == pytest.approx(5.85, abs=3e-4)


def test_a_machine_that_cuts_its_own_wire_still_stops_for_the_slug(tmp_path):
    build(sample("oil-pump"), tmp_path, codes={"thread": "M60", "unthread": "M50"})
    assert re.findall(r"^M(?:0|50|60)$", (tmp_path / "inner.ngc").read_text(), re.MULTILINE) == [
        *("M60", "M0", "M50", "M60", "M50")
    ]


@pytest.mark.parametrize(
    ("keys", "fault"),
    [
        ({"skim_stock": [0.05], "codes": {"stop": ""}}, "frees the slug in the bore"),
        ({"codes": {"thread": "G92 X0 Y0"}}, "cuts .* the"),
        ({"compensation": "machine", "codes": {"compensation": "G{side}.1 D0.2"}}, "0.05.* into"),
    ],
)
def test_a_program_that_would_do_harm_is_not_written(tmp_path, keys, fault):
    with pytest.raises(gearcad.GearcadError, match=f"fails its simulation.*{fault}.*cutting.codes"):
        build(sample("oil-pump"), tmp_path, **keys)
    assert not list(tmp_path.iterdir())


@needs_interpreter
def test_a_percent_sign_comes_first_and_placeholders_are_filled(tmp_path):
    part = build(DESIGNS["gerotor"], tmp_path, codes={"header": "%", "thread": "G92 X{x} Y{Y}"})[0]
    text = (tmp_path / "inner.ngc").read_text()
    assert text.startswith("%\n")
    assert text.endswith("M2\n%\n")
    holes = re.findall(r"\(Start hole \d+, \w+: (X\S+ Y\S+)\)", text)
    assert re.findall(r"^G92 (.*)", text, re.MULTILINE) == holes
    assert_cuts(part, interpreted(tmp_path / "inner.ngc"), rounding=3e-4)


@pytest.mark.parametrize("blocks", ["G92 X{z}", "G92 X{x", "M0 }", "G{side}", "{}"])
def test_an_unknown_placeholder_is_refused(blocks):
    with pytest.raises(gearcad.DesignError, match=r"thread holds .* It may hold \{x\}, \{y\}"):
        sample("oil-pump", cutting__codes__thread=blocks)


@needs_interpreter
@pytest.mark.parametrize("bore", [0.38, 0.305])
def test_a_hole_with_no_room_for_the_first_pass_gets_the_last(tmp_path, bore):
    part = build(sample("oil-pump", bore=bore), tmp_path, skim_stock=[0.05])[0]
    assert_cuts(part, interpreted(tmp_path / "inner.ngc"), rounding=3e-4)


@pytest.mark.parametrize("bore", [1.5, 2.1, 2.5, 3, 3.6])
def test_a_lead_does_not_run_beside_the_wall_of_a_small_hole(tmp_path, bore):
    """The lap would meet its cut, and free the slug long before its end."""
    build(sample("oil-pump", bore=bore), tmp_path, tool_diameter=0.115, spark_gap=0)
    lead = re.search(r"^G2 .* J(\S+)", (tmp_path / "inner.ngc").read_text(), re.MULTILINE)
    assert bore / 8 < float(lead[1]) < bore / 4
