"""The page in Chromium."""

import io
import json
import tomllib

import numpy as np
import pytest
from matplotlib.image import imread
from playwright.sync_api import expect

import gearcad
from gearcad.designer.running import open_designer
from tests.browser import visited
from tests.designer.driving import (
    choose,
    drag,
    drop,
    field,
    reading,
    row,
    start_from,
    type_in,
    unfold,
    verdict,
)
from tests.designs_for_tests import SAMPLES, sample

expect.set_options(timeout=120_000)

_BURST = """(slider) => {
  for (let k = 1; k <= 100; k++) {
    slider.value = k / 1000;
    slider.dispatchEvent(new Event("input"));
  }
  slider.dispatchEvent(new Event("change"));
}"""

_UNNAMED = """() => [...document.querySelectorAll("button, input, select, textarea, a, canvas")]
  .filter((e) => e.checkVisibility() && !e.closest("[aria-hidden]"))
  .filter((e) => !(e.ariaLabel || e.labels?.[0]?.innerText || (e.matches("button") && e.innerText)))
  .map((e) => e.outerHTML)"""


@pytest.fixture
def page(browser, designer):
    with visited(browser, designer.address) as opened:
        assert verdict(opened) == "clear"
        yield opened


def gap(page):
    verdict(page)
    return reading(page, "Least gap").inner_text()


def picture(page, selector):
    return imread(io.BytesIO(page.locator(selector).screenshot()))[..., :3]


def test_a_burst_ends_on_its_last_value_and_is_undone_as_one_step(page):
    checks = []
    page.on("request", lambda request: checks.append(request.url.endswith("jobs/check")))
    row(page, "clearance").locator("[type=range]").evaluate(_BURST)
    assert (gap(page), sum(checks)) == ("0.10000 mm", 2)
    drag(page, "clearance", 0.03)
    page.reload()
    assert gap(page) == "0.03000 mm"
    for keys, expected in (("Control+z", 0.1), ("Control+z", 0.07), ("Control+Shift+z", 0.1)):
        page.keyboard.press(keys)
        assert gap(page) == f"{expected:.5f} mm"


def test_a_refusal_stands_at_its_key_over_the_last_good_picture(page):
    drawn = "document.querySelector('#view').toDataURL().length"
    expect(row(page, "tooth_radius").locator(".track .to")).to_have_text("16.2")
    type_in(page, "tooth_radius", 17)
    assert verdict(page) == "cannot be made"
    expect(row(page, "tooth_radius").locator(".refusal")).to_contain_text("undercuts")
    assert field(page, "tooth_radius").get_attribute("aria-invalid") == "true"
    assert page.evaluate(drawn) > 20_000
    page.click("#download")
    assert not page.is_visible("#order")
    page.get_by_role("button", name="Set tooth radius to 16.23").click()
    assert (verdict(page), page.locator(".refusal").count()) == ("clear", 0)


def test_units_terms_and_typed_units_keep_the_design(page):
    type_in(page, "width", "1/2 in")
    expect(field(page, "width")).to_have_value("12.7")
    page.get_by_role("button", name="in", exact=True).click()
    assert (field(page, "width").input_value(), gap(page)) == ("0.5", "0.002756 in")
    page.get_by_role("button", name="mm", exact=True).click()
    verdict(page)
    row(page, "trochoid_coefficient").locator(".terms").select_option(label="Tooth circle radius")
    assert field(page, "tooth_circle_radius").get_attribute("placeholder") == "33.642"
    type_in(page, "tooth_circle_radius", 33.6)
    page.click("#tab-file")
    expect(page.locator("pre")).to_contain_text("tooth_circle_radius = 33.6")
    expected = sample("oil-pump", width=12.7, trochoid_coefficient=None, tooth_circle_radius=33.6)
    assert gearcad.load(tomllib.loads(page.inner_text("pre"))) == expected


def test_it_saves_the_file_and_follows_an_editor(page, opened_file):
    text = opened_file.read_text()
    field(page, "clearance").fill("0.05")
    page.keyboard.press("Control+s")
    expect(page.locator("#toasts")).to_have_text("Saved pump.toml.")
    assert opened_file.read_text() == text.replace("0.07", "0.05")
    type_in(page, "width", 9)
    assert page.inner_text("#saved") == "pump.toml, not saved"
    opened_file.write_text(text + "runout 0.01\n")
    expect(page.locator("#banner")).to_contain_text("runout 0.01")
    opened_file.write_text(text.replace("0.07", "0.04"))
    expect(reading(page, "Least gap")).to_have_text("0.04000 mm")
    assert not page.is_visible("#banner")
    page.get_by_role("button", name="Back to my changes").click()
    assert field(page, "width").input_value() == "9"


def test_a_dropped_design_is_saved_apart_and_its_text_stays_text(page, opened_file, tmp_path):
    name, before = "<img src=x onerror=alert(1)>", opened_file.read_text()
    text = f'# <b>mine</b>\nkind = "gear"\nname = "{name}"\nmodule = 1\nteeth = 17\n"<i>" = 2\n'
    (tmp_path / "a.toml").write_text(text)
    drop(page, tmp_path / "a.toml")
    page.get_by_role("button", name="Leave out <i>").click()
    assert (verdict(page), page.inner_text("h1")) == ("no mesh to check", name)
    with page.expect_download() as started:
        page.click("#save")
    assert started.value.path().read_text() == text.replace('"<i>" = 2\n', "")
    assert opened_file.read_text() == before


def test_a_mate_in_a_file_of_the_same_name_does_not_take_the_gears_place(page, tmp_path):
    gear, mate = (
        gearcad.export(gearcad.SingleGear(module=1, teeth=z), tmp_path / str(z), "dxf").files[0]
        for z in (20, 30)
    )
    drop(page, gear)
    with page.expect_file_chooser() as chooser:
        page.get_by_role("button", name="Add its mate").click()
    chooser.value.set_files(mate)
    expect(page.locator(".shape-list h2")).to_have_count(2)
    shapes = page.locator(".shape-list > label").all_inner_texts()
    assert ["20 teeth" in shapes[0], "30 teeth" in shapes[1]] == [True, True]


def test_an_interference_looks_failed_and_needs_force(page):
    page.keyboard.press("/")
    page.keyboard.type("distance error")
    page.keyboard.press("Enter")
    page.keyboard.type("0.2")
    page.keyboard.press("Enter")
    assert verdict(page) == "interference"
    assert "failed" in page.get_attribute("#verdict", "class")
    assert page.locator("#findings .error").count()
    assert page.evaluate(_UNNAMED) == []
    page.keyboard.press("Control+e")
    expect(page.locator("#make")).to_be_disabled()
    page.get_by_label("Make the files anyway").check()
    assert page.is_enabled("#make")


def test_the_dialog_leads_to_a_missing_key_and_forces_nothing_unasked(page, opened_file):
    page.click("#download")
    for name in ("step", "gcode"):
        page.click(f"#order [value={name}]")
    page.click("#make")
    page.get_by_role("button", name="Go to cutting tool diameter").click()
    expect(field(page, "cutting.tool_diameter")).to_be_focused()
    page.click("#download")
    with opened_file.open("a") as stream:
        stream.write("[assembly]\ncenter_distance_error = 0.2\n")
    expect(page.locator("#verdict")).to_contain_text("interference")
    page.click("#make")
    expect(page.locator("#order .status")).to_contain_text("The check failed")


def test_tolerances_are_those_of_the_command(page):
    page.click("#tab-tolerances")
    study = gearcad.tolerance(sample("oil-pump"), samples=10)
    expect(page.locator("#panel-tolerances")).to_contain_text(f"{study.worst_min_gap:.5f} mm")
    assert page.locator("#panel-tolerances .bar").count() == 30


def test_the_solid_is_exploded_and_cut(page):
    def shares():
        """Of the view, that the inner and the outer rotor cover."""
        page.evaluate("new Promise(requestAnimationFrame)")
        red, _, blue = picture(page, "#solids canvas")[50:-60, 5:-5].T
        return np.mean(red > blue + 0.1), np.mean(blue > red + 0.1)

    page.click("#tab-3d")
    page.wait_for_selector("#solids[aria-busy=false]")
    whole = shares()
    page.fill("#exploded", "1")
    apart = shares()
    page.fill("#exploded", "0")
    page.get_by_label("Way of the cut").select_option(label="across it")
    page.fill("#cut", "0.99")
    page.locator("#solids canvas").press("-")
    for _ in range(4):
        page.locator("#solids canvas").press("ArrowUp")
    # From above, the cut faces have the areas of the rotors' sections.
    inner, outer = shares()
    areas = [part.polygon().area for part in sample("oil-pump").assemble().parts.values()]
    assert inner / outer == pytest.approx(areas[0] / areas[1], rel=0.03)
    assert apart[0] / apart[1] > 1.3 * whole[0] / whole[1] > 0.2


def test_a_key_that_names_a_file_takes_a_chosen_one(page):
    page.click("#home")
    start_from(page, "conjugate")
    row(page, "radii").locator(".terms").select_option(label="Outline")
    with page.expect_file_chooser() as chooser:
        row(page, "outline").locator(".file").click()
    chooser.value.set_files(SAMPLES / "oval.svg")
    expect(row(page, "outline").locator(".file")).to_have_text("oval.svg")
    page.click("#tab-file")
    expect(page.locator("pre")).to_contain_text('outline = "oval.svg"')
    assert "radii" not in page.inner_text("pre")


def test_calipers_give_a_design(page):
    held = []
    page.route("**/jaws", lambda route: held.append(route))
    page.click("#home")
    page.get_by_role("button", name="From calipers").click()
    page.click("#search")
    expect(row(page, "lobes")).to_contain_text("Give the lobes first.")
    readings = {"lobes": 4, "tip": 29.7, "root": 18.6, "span": 26.1, "outer_diameter": 40.6}
    for key, value in readings.items():
        type_in(page, key, value)
    field(page, "span").focus()
    # The picture comes late, and must still follow the focus.
    assert held
    held[0].continue_()
    page.unroute("**/jaws")
    expect(page.locator(".jaws")).to_contain_text("each jaw flat on two lobes")
    # A row that shifts under a resting pointer does not take it away.
    row(page, "tip").dispatch_event("pointerover")
    assert "each jaw flat on two lobes" in page.inner_text(".jaws")
    page.click("#search")
    page.get_by_role("button", name="Open Remade gerotor").click()
    assert verdict(page) == "clear"
    tip = page.locator("#panel-figures tr", has_text="max diameter").first.locator("td")
    assert float(tip.inner_text()) == pytest.approx(29.7, abs=0.001)


def test_a_material_is_chosen_for_one_part(page):
    unfold(page, "materials", "materials.inner")
    choose(page, "materials.inner.name", "pom")
    page.click("#tab-file")
    expect(page.locator("pre")).to_contain_text("pom")
    assert tomllib.loads(page.inner_text("pre"))["materials"] == {"inner": {"name": "pom"}}


def test_a_dark_tablet_needs_no_scrolling_and_a_stopped_server_loses_nothing(browser, opened_file):
    designer = open_designer(opened_file, changes={"width": 9}, browser=False)
    with designer, visited(browser, designer.address, 820, 1100, color_scheme="dark") as page:
        assert verdict(page) == "clear"
        assert picture(page, "#keys").mean() < 0.25
        assert page.evaluate("[document.body.scrollWidth, document.body.scrollHeight]") == [
            820,
            1100,
        ]
        designer.close()
        type_in(page, "clearance", 0.02)
        assert verdict(page) == "not checked"
        with page.expect_download() as started:
            page.get_by_role("button", name="Download the design").click()
        keys = json.loads(started.value.path().read_text())
    assert gearcad.load(keys) == sample("oil-pump", width=9, clearance=0.02)
