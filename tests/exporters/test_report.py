import io
import math

import numpy as np
import pytest
import shapely
from matplotlib.image import imread

import gearcad
from gearcad.analysis.results import Plot, Section
from gearcad.model.stacking import with_hub
from gearcad.pages.cards import readings
from gearcad.pages.plots import curves
from tests.browser import opened
from tests.designs_for_tests import external, internal, sample
from tests.drawings import dxf_of, rotor
from tests.reference import assembled

DESIGNS = {
    "gerotor": (sample("ported-pump"), "outer", 8 / 9),
    "external": (external(13, 21, normal_backlash=0.1), "wheel", -13 / 21),
    "internal": (sample("coupling"), "ring", 1),
    "cycloidal": (sample("cycloidal-drive"), "carrier", -1 / 15),
    "reducer": (sample("reducer"), "output-ring", 1 / 50),
}


def report(subject, folder):
    (path,) = gearcad.export(subject, folder, "html", force=True).files
    assert path.stat().st_size < 3_000_000
    return path


def slide(page, angle):
    page.locator("#angle").fill(str(angle))


def canvas(page):
    return imread(io.BytesIO(page.locator("#view").screenshot()))[..., :3]


@pytest.mark.parametrize("name", DESIGNS)
def test_the_slider_turns_the_parts_at_their_ratio(browser, tmp_path, name):
    design, driven, ratio = DESIGNS[name]
    with opened(browser, report(design, tmp_path)) as page:
        assert page.inner_text("#verdict") == "clear"
        turns, cursors = [], []
        for angle in (0, 101):
            slide(page, angle)
            turns.append(page.evaluate("name => viewer.pose(viewer.byName.get(name)).turn", driven))
            gap = page.locator(".chart", has_text="Gap over the cycle").first
            cursors.append(gap.locator(".cursor").get_attribute("x1"))
        assert math.degrees(turns[1] - turns[0]) == pytest.approx(101 * ratio)
        assert cursors[0] != cursors[1]
        page.click("#play")
        page.wait_for_function("() => viewer.angle > 101")
        page.click("#play")
        assert page.inner_text("#play") == "Play"


@pytest.mark.parametrize("design", [DESIGNS["external"][0], sample("rack")], ids=lambda d: d.kind)
def test_the_picture_is_the_assembly_at_the_sliders_angle(browser, tmp_path, design):
    with opened(browser, report(design, tmp_path)) as page:
        slide(page, 77)
        image, (x, y), scale = canvas(page), *page.evaluate("[viewer.center, viewer.scale]")
    rows, columns = np.mgrid[50 : image.shape[0] - 50 : 3, : image.shape[1] - 1 : 3]
    spots = (
        x + (columns + 0.5 - image.shape[1] / 2) / scale,
        y - (rows + 0.5 - image.shape[0] / 2) / scale,
    )
    parts = shapely.union_all(
        [part[0] for part in assembled(design.assemble(), math.radians(77), 0.01).values()]
    )
    painted = image[rows, columns].min(axis=-1) < 0.9
    assert painted[shapely.contains_xy(parts.buffer(-0.3), *spots)].all()
    assert not painted[~shapely.contains_xy(parts.buffer(0.3), *spots)].any()


@pytest.mark.parametrize(
    ("fixed", "rates"),
    [("ring", (1, 0, 1 / 5)), ("carrier", (1, -1 / 4, 0)), ("sun", (0, 1, 4 / 5))],
)
def test_a_planetary_set_turns_as_willis_says(browser, tmp_path, fixed, rates):
    keys = {"kind": "planetary", "module": 1, "normal_backlash": 0.1, "sun": 12, "planet": 18}
    pose = "names => names.map(name => viewer.pose(viewer.byName.get(name)))"
    with opened(browser, report(gearcad.load(keys | {"fixed": fixed}), tmp_path)) as page:
        before, after = (
            slide(page, angle) or page.evaluate(pose, ["sun", "ring", "carrier", "planet-2"])
            for angle in (0, 100)
        )
        assert page.locator("#charts h2", has_text="Gap over the cycle").count() == 2
    turns = [math.degrees(b["turn"] - a["turn"]) / 100 for a, b in zip(before, after, strict=True)]
    sun, _, carrier = rates
    assert turns == pytest.approx([*rates, carrier - (sun - carrier) * 12 / 18])
    start, end = (complex(poses[3]["x"], poses[3]["y"]) for poses in (before, after))
    assert end / start == pytest.approx(np.exp(1j * math.radians(100 * carrier)))


def test_a_rack_turns_back_before_the_pinion_leaves_it(browser, tmp_path):
    with opened(browser, report(sample("rack"), tmp_path)) as page:
        last = float(page.locator("#angle").get_attribute("max"))
        assert last == pytest.approx(14.5 * 360 / 20)
        slide(page, 260)
        page.click("#play")
        first_below = page.wait_for_function("() => viewer.angle < 259 && [viewer.angle]")
        assert first_below.json_value()[0] > 200


@pytest.mark.parametrize(("error", "red"), [(0.068, False), (0.072, True)])
def test_two_microns_at_the_worst_position_show_at_their_size(browser, tmp_path, error, red):
    with opened(
        browser, report(sample("oil-pump", assembly__center_distance_error=error), tmp_path)
    ) as page:
        page.click("#worst")
        assert page.inner_text("#live") == ("overlap 2.0 µm" if red else "gap 2.0 µm")
        for _ in range(3):
            page.click("#zoom-in")
        page.evaluate("viewer.marked = false; viewer.draw()")
        image, scale = canvas(page), page.evaluate("viewer.scale")
    line = image[image.shape[0] // 2]
    middle = np.abs(line - line[len(line) // 2]).max(axis=1) < 0.02
    assert middle.sum() / scale == pytest.approx(0.002, abs=1e-4)
    assert (line[len(line) // 2][1] < 0.2) == red


def test_chambers_are_colored_by_inlet_and_outlet(browser, tmp_path):
    with opened(browser, report(sample("oil-pump", duty=None), tmp_path)) as page:
        slide(page, 30)
        image = (canvas(page) * 255).round()
    inlet, outlet = (
        np.nonzero((image == color).all(axis=-1))[0] for color in ([191, 230, 245], [211, 189, 240])
    )
    assert min(len(inlet), len(outlet)) > 3000
    assert inlet.mean() < image.shape[0] / 2 < outlet.mean()


@pytest.mark.parametrize("sense", [1, -1], ids=["ccw", "cw"])
def test_a_chamber_shows_its_pressure_as_it_turns(browser, tmp_path, sense):
    """The smallest chamber is on +x, and peaks just before it gets there."""
    design = sample("ported-pump", cutting=None, ports__direction="ccw" if sense > 0 else "cw")
    colors = []
    with opened(browser, report(design, tmp_path)) as page:
        assert page.inner_text("#pressures").split()[1:3] == ["1.01", "5.01"]
        assert "11.78" in page.inner_text(".readings")
        assert "ports.grooves" in page.inner_text(".findings")
        for beta in (-3, 12):
            slide(page, round(sense * beta * 9 / 8 % 45, 3))
            spot = 21.69 * np.exp(1j * math.radians(sense * beta)) - 1.8
            page.evaluate(f"viewer.look([{spot.real}, {spot.imag}], 400)")
            image = canvas(page)
            colors.append(255 * image[image.shape[0] // 2, image.shape[1] // 2])
    assert colors[0] == pytest.approx([200, 16, 90], abs=12)
    # At 0.44 bar it is 57 % of the way from the inlet's color to that of a vacuum.
    assert colors[1] == pytest.approx([93, 191, 175], abs=12)


def test_a_name_stays_text_and_a_phone_needs_no_sideways_scrolling(browser, tmp_path):
    name = "</title></script><script>alert(1)</script> $name &amp;"
    with opened(browser, report(internal(58, 60, name=name), tmp_path), 375, 700) as page:
        assert page.inner_text("h1") == name
        assert "trochoid interference" in page.inner_text(".findings")
        assert page.evaluate("document.documentElement.scrollWidth") == 375


def test_verify_writes_a_report_and_a_picture(browser, cli, tmp_path):
    cavity = sample("oil-pump").assemble().parts["outer"].outline.vertices(1e-3)
    run = cli("verify", dxf_of(tmp_path, rotor(1001, offset=14.04), cavity + 80), "-o", tmp_path)
    assert run.status == 1
    assert imread(tmp_path / "assembly.png").shape[1] > 1000
    with opened(browser, tmp_path / "report.html") as page:
        assert page.inner_text("#verdict") == "interference"


def test_a_single_part_shows_its_hub_and_no_gap(browser, tmp_path):
    gear = external(20, 40).assemble().parts["pinion"]
    with opened(browser, report(with_hub(gear, gear.outer_radius, 5), tmp_path)) as page:
        slide(page, 30)
        assert not page.locator("#worst").is_visible()
        image, scale = canvas(page), page.evaluate("viewer.scale")
    row, column = image.shape[0] // 2, image.shape[1] // 2
    hub, web = (image[row, column - round(k * gear.outer_radius * scale)] for k in (0.45, 0.55))
    assert hub.sum() < web.sum() - 0.1
    assert gearcad.export(gear, tmp_path, "png").files[0].stat().st_size > 10_000


def test_telling_plots_come_first_and_nothing_scrolls_inside_the_page(browser, tmp_path):
    scrolling = """[...document.querySelectorAll("main, main *")].filter((box) =>
        /auto|scroll/.test(getComputedStyle(box).overflow)
        && (box.scrollHeight > box.clientHeight || box.scrollWidth > box.clientWidth)).length"""
    with opened(browser, report(sample("oil-pump", duty=None), tmp_path)) as page:
        titles = page.locator("#charts h2").all_text_contents()
        assert page.evaluate(scrolling) == 0
        parts = page.locator(".card", has_text="Parts").first
        column = parts.locator("[scope=col]").all_inner_texts().index("outside diameter")
        outside = parts.locator("tr", has_text="outer").locator("th, td").nth(column).inner_text()
    assert float(outside) == 62
    assert (titles[0], titles[-1]) == ("Instantaneous flow", "Gap over the cycle")


def test_a_gap_that_closes_is_plotted_first_and_a_short_curve_keeps_its_peak():
    result = gearcad.check(sample("oil-pump", assembly__center_distance_error=0.2))
    spike = {"angle": np.arange(5000.0), "flow": 1.0 + (np.arange(5000) == 1234)}
    plots = (Plot("flow", "Flow", "spike", "angle", ("flow",), "flow"),)
    shown = curves(result, [Section("", tables={"spike": spike}, plots=plots)], "mm")
    gap, flow = shown["plots"]
    assert (gap["title"], shown["gaps"][0]["plot"]) == ("Gap over the cycle", 0)
    assert len(flow["x"]) <= 502
    assert flow["x"][np.argmax(flow["series"][0]["y"])] == 1234


def test_timed_rotors_show_their_timing_error_and_no_backlash():
    result = gearcad.check(sample("roots-blower"))
    shown = {reading.title: reading.value for reading in readings(result, "mm")}
    assert "Backlash" not in shown
    assert shown["Timing error allowed"] == f"± {result.to_dict()['timing_error']:.4f}°"
