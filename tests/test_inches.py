"""Whoever draws or designs in inches reads inches."""

import re

import pytest

import gearcad

PAIR = gearcad.ExternalPair(
    units="in", diametral_pitch=12, pinion=18, wheel=54, normal_backlash=0.004, width=0.5
)


@pytest.fixture(scope="module")
def drawn(tmp_path_factory):
    folder = tmp_path_factory.mktemp("inches")
    gearcad.save(PAIR, folder / "pair.toml")
    gearcad.export(PAIR, folder, "dxf")
    return folder


def without_asides(text):
    """Millimeters may follow inches in parentheses."""
    return re.sub(r"\(-?[\d.]+ (mm|µm)[²³]?\)", "", " ".join(text.split()))


def test_inspect_lists_inches_and_its_json_stays_in_mm(cli, drawn):
    run = cli("inspect", drawn / "pinion.dxf")
    # The radii are (18 − 2.5) / 24 and (18 + 2) / 24.
    assert "radii, in" in run.out
    assert "0.64583 to 0.83333" in run.out
    assert "mm" not in without_asides(run.out + run.err)
    (shape,) = cli("inspect", drawn / "pinion.dxf", "--json").json["shapes"]
    assert shape["max_radius"] == pytest.approx(25.4 * 20 / 24)
    assert gearcad.inspect(drawn / "pinion.dxf").shapes[0].label.endswith("Ø 1.667 in")


def test_compare_tells_inches(cli, drawn):
    gearcad.export(PAIR, drawn / "wide", "dxf", kerf="0.004in", parts="pinion")
    run = cli("compare", drawn / "wide" / "pinion.dxf", drawn / "pair.toml", "--part", "pinion")
    most = re.search(r"max deviation +([\d.]+) in", run.out)[1]
    assert float(most) == pytest.approx(0.002, abs=1e-4)
    assert "mm" not in without_asides(run.out)


def test_the_distance_that_verify_suggests_can_be_typed(cli, drawn):
    files = drawn / "pinion.dxf", drawn / "wheel.dxf"
    about = re.search(r"suggest about ([\d.]+in)", cli("verify", *files).err)[1]
    run = cli("verify", *files, "--center-distance", about, "--json")
    assert run.json["center_distance"] == pytest.approx(3 * 25.4, abs=0.02)


def test_the_measuring_pin_is_the_same_in_either_unit():
    figures = gearcad.analyze(PAIR).figures
    assert figures["pinion_measuring_pin_diameter"] == pytest.approx(1.7 * 25.4 / 12)


def test_the_check_or_the_parts_of_an_inch_design_are_written_in_inches(tmp_path):
    for subject in gearcad.check(PAIR), PAIR.assemble():
        (file,) = gearcad.export(subject, tmp_path, "csv", parts="pinion").files
        assert file.read_text().startswith("x_in,y_in")


def test_verify_tells_inches(cli, drawn):
    run = cli("verify", drawn / "pinion.dxf", drawn / "wheel.dxf", "--center-distance", "3in")
    assert float(re.search(r"least gap +([\d.]+) in", run.out)[1]) == pytest.approx(0.002, abs=1e-4)
    assert "mm" not in without_asides(run.out + run.err)


def test_a_module_is_also_told_as_a_diametral_pitch(cli, drawn):
    assert "0.08333 in (2.1167 mm), diametral pitch 12\n" in cli("check", drawn / "pair.toml").out
