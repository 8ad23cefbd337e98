"""What the sheets show: nothing overlaps, and every number is the part's."""

import math
import random
import re
from dataclasses import replace
from functools import cache
from itertools import cycle

import numpy as np
import pytest
import shapely

import gearcad
from gearcad import GearcadError, Outline, Part
from gearcad.geometry.arrays import to_xy
from gearcad.geometry.curves import Arc
from gearcad.model.gearset import Placement
from gearcad.model.stacking import with_pocket
from gearcad_exporters.drafting.board import Board
from gearcad_exporters.drafting.bodies import Body
from gearcad_exporters.drafting.features import Features
from gearcad_exporters.drafting.leaders import add_cutting_plane
from gearcad_exporters.drafting.marks import Dimension, Hatch, Label, Pen, Stroke, line
from gearcad_exporters.drafting.sheets import sheets_of
from tests import stepped_parts
from tests.designs_for_tests import KINDS, OTHER_KINDS, external, sample
from tests.sheets import (
    beside,
    complaints,
    dimensions,
    faults,
    job_of,
    missing_sizes,
    resized,
    sheets,
    texts,
    wrong_dimensions,
)


@cache
def sample_sheets(name):
    job = job_of(sample(name))
    return job.gear_set, {sheet.name: sheet for sheet in sheets_of(job)}


def readings(sheet):
    return {" ".join(own.reading.lines) for own in dimensions(sheet)}


def hub_gear(**changes):
    return sheets(sample("hub-gear", **changes))["gear"]


@pytest.mark.parametrize(("kind", "size"), list(zip((*KINDS, *OTHER_KINDS), cycle((0.1, 50)))))
def test_random_designs_of_every_size_get_sound_sheets(kind, size):
    first = 30 + 3 * int(size)
    # No standard screws hold a pump of the largest size together.
    designs = (
        resized(seed, kind, own) for own in (size, 2) for seed in range(first, first + 30, 3)
    )
    assert complaints(next(filter(None, designs)), random.Random(first + len(kind)))[1] == []


@pytest.mark.parametrize("name", ["planetary", "printed-cycloidal", "gear-pump", "housed-pump"])
def test_the_samples_get_sound_sheets(name):
    gears, own = sample_sheets(name)
    assert list(own) == ["assembly", *gears.parts]
    assert [fault for sheet in own.values() for fault in faults(sheet)] == []
    for name, part in gears.parts.items():
        assert wrong_dimensions(own[name], part, gears.figures) == []
        assert missing_sizes(own[name], part) == []


@pytest.mark.parametrize("make", stepped_parts.STEPPED, ids=lambda make: make.__name__)
def test_a_part_with_no_design_gets_a_sound_sheet(make):
    part = make()[0]
    (sheet,) = sheets(part).values()
    assert faults(sheet) + wrong_dimensions(sheet, part, {}) + missing_sizes(sheet, part) == []


@pytest.mark.parametrize("degrees", range(5, 90, 10))
def test_a_letter_keeps_off_its_own_line_at_any_slant(degrees):
    board = Board(np.array([-9 - 9j, 9 - 9j, 9 + 9j, -9 + 9j]))
    for turn in 1j ** np.arange(4) * np.exp(1j * math.radians(degrees)):
        add_cutting_plane(board, "A", 0j, turn, 1j * turn)
    rooms = [shapely.polygons(to_xy(m.points)) for m in board.marks if isinstance(m, Label)]
    lines = [shapely.linestrings(to_xy(m.points)) for m in board.marks if isinstance(m, Stroke)]
    assert shapely.distance(shapely.union_all(rooms), shapely.union_all(lines)) > 0.2


def test_the_judges_find_faults():
    sheet, part = hub_gear(), sample("hub-gear").assemble().parts["gear"]
    (page,), first = sheet.pages, dimensions(sheet)[0]
    label = next(mark for mark in first.marks if isinstance(mark, Label))
    for stray in (line(*label.points[::2]), line(5 + 50j, 12 + 50j), line(270 + 198j, 280 + 198j)):
        assert faults(replace(sheet, pages=((stray, *page),)))
    wrong = replace(first, reading=first.reading._replace(number="4.502"))
    assert wrong_dimensions(replace(sheet, pages=((wrong,),)), part, {})
    other = sample("hub-gear", hub__diameter=12.01, hub__length=7.01).assemble().parts["gear"]
    assert len(wrong_dimensions(sheet, other, sample("hub-gear").assemble().figures)) >= 2
    assert len(missing_sizes(sheet, other)) == 2


def test_a_gear_with_a_hub_has_all_its_sizes():
    sheet = hub_gear(materials={"parts": "brass"})
    assert readings(sheet) == {
        *("Ø32", "(Ø30)", "Ø27.5", "Ø12", "6", "13", "3.5", "Ø5", "4.5", "Ø20 PCD"),
        "6× Ø4 through equally spaced",
    }
    assert {"M3 set screw", "tap drill Ø2.5", "A–A", "B (5:1)"} <= set(texts(sheet))
    captions = "Teeth", "Module", "Material", "Quantity", "Scale", "Units", "Projection"
    assert [beside(sheet, own) for own in captions] == [
        "30",
        "1",
        "brass",
        "1",
        "2:1",
        "mm",
        "first angle",
    ]
    assert {type(mark) for mark in sheet.pages[0]} >= {Hatch, Dimension}


@pytest.mark.parametrize(
    ("bore", "sizes"),
    [
        ({"diameter": 8, "shape": "keyed", "angle": 35}, {"Ø8", "2", "9"}),
        ({"diameter": 8, "shape": "two_flats", "across_flats": 6.5}, {"Ø8", "6.5"}),
        ({"shape": "hexagon", "across_flats": 7, "angle": 10}, {"7"}),
    ],
)
def test_each_bore_has_its_own_sizes(bore, sizes):
    sheet = sheets(gearcad.SingleGear(module=1, teeth=30, bore=bore))["gear"]
    assert readings(sheet) == sizes | {"Ø32", "(Ø30)", "Ø27.5", "10"}


def test_a_relieved_keyway_has_its_real_depth():
    cutting = {"process": "mill", "tool_diameter": 2, "corner_relief": True}
    design = gearcad.SingleGear(
        module=3, teeth=20, bore={"diameter": 12, "shape": "keyed"}, cutting=cutting
    )
    left, _, right, _ = design.assemble().parts["gear"].bore.polygon(1e-5).bounds
    sizes = {own.reading.subject: own.reading.value for own in dimensions(sheets(design)["gear"])}
    assert right - left > 14.5
    assert [sizes[key] for key in ("bore", "keyway width", "over the keyway")] == pytest.approx(
        [12, 4, right - left], abs=1e-4
    )


def test_tolerances_become_limits_and_none_is_made_up():
    given = {"profile": 0.01, "runout": 0.015, "bore": 0.012, "width": 0.05, "general": 0.2}
    sheet = hub_gear(tolerances=given)
    assert {"Ø32 ±0.02", "Ø5 ±0.012", "4.5 ±0.012", "6 ±0.05", "13"} <= readings(sheet)
    # The span is 10.7026, so these are rounded inward.
    assert beside(sheet, "Span over 4 teeth") == "10.683 to 10.722"
    assert beside(sheet, "Runout, dial reading") == "0.03 max"
    assert beside(sheet, "General tolerance") == "±0.2"
    assert "Make the teeth within ±0.01 mm" in " ".join(texts(sheet))
    plain = " ".join(texts(hub_gear()))
    assert "±" not in plain
    assert "gear.dxf governs the profile, and is within 0.001 mm of the exact curve" in plain


@pytest.mark.parametrize("formats", ["pdf", "svg,pdf", "pdf,step"])
def test_a_sheet_names_only_files_that_come_with_it(formats):
    made = sheets(sample("gear-pump"), swept=False, formats=tuple(formats.split(",")))
    words = " ".join(texts(made["rear-plate"]) + texts(made["pinion"]))
    named = set(re.findall(r"\.(\w+) governs", words))
    assert named == set(formats.split(",")) - {"pdf"}
    assert ("not written" in words) == ("step" not in formats)


def test_a_fine_tolerance_gets_more_decimals():
    assert beside(hub_gear(tolerances={"profile": 0.0002}), "Tip diameter") == "31.9996 to 32.0004"


def test_inches_bring_letter_paper_and_the_third_angle():
    keyed = {"diameter": 0.5, "shape": "keyed", "keyway_standard": "ansi"}
    keys = {"units": "in", "module": None, "diametral_pitch": 12, "pressure_angle": 14.5}
    own = sheets(external(18, 54, width=0.5, pinion__bore=keyed, normal_backlash=0.004, **keys))
    assert {"Ø0.5", "0.125", "Ø1.6667", "0.5"} <= readings(own["pinion"])
    assert "3" in readings(own["assembly"])
    captions = "Diametral pitch", "Paper", "Projection"
    assert [beside(own["pinion"], caption) for caption in captions] == [
        "12",
        "Letter",
        "third angle",
    ]
    assert "mm" not in " ".join(texts(own["pinion"]))


@pytest.mark.parametrize(("projection", "side"), [("first", 1), ("third", -1)])
def test_the_hub_points_away_from_the_view_only_in_the_first_angle(projection, side):
    sheet = sheets(sample("hub-gear"), projection=projection)["gear"]
    places = {own.reading.subject: own.defining[0].real for own in dimensions(sheet)}
    assert places["bore"] < places["tip"]
    assert np.sign(places["hub"] - places["tip"]) == side


def test_the_halves_of_a_split_ring_have_their_own_hands():
    _, own = sample_sheets("planetary")
    hands = [beside(own[name], "Hand") for name in ("sun", "ring", "ring-2")]
    assert hands == ["herringbone, far half right", "left", "right"]
    lead = sample_sheets("planetary")[0].figures["sun_lead"]
    assert float(beside(own["sun"], "Lead")) == pytest.approx(lead, abs=5e-4)
    assert beside(own["planet"], "Quantity") == "3"


def test_a_satellite_in_one_piece_has_a_column_for_each_gear():
    words = texts(sheets(sample("reducer", one_piece=True), swept=False)["satellite"])
    assert words[words.index("Module") :][:3] == ["Module", "2", "1.5"]


def test_a_long_rack_is_broken_and_keeps_its_length():
    rack = {"teeth": 300, "height": 12, "holes": {"count": 8, "diameter": 4}}
    own = sheets(gearcad.RackAndPinion(module=1, pinion=17, rack=rack))
    assert own["rack"].scale >= 1 <= own["assembly"].scale
    assert "942.478" in readings(own["rack"])
    assert faults(own["rack"]) + faults(own["assembly"]) == []


def test_fine_teeth_are_circles_in_the_view_and_drawn_in_a_detail():
    sheet = sheets(gearcad.SingleGear(module=0.1, teeth=400))["gear"]
    assert "B (50:1)" in texts(sheet)
    assert max(len(m.path.turns) for m in sheet.pages[0] if isinstance(m, Stroke)) < 50


def test_depths_count_from_the_face_and_a_plate_is_turned_to_show_its_pockets():
    plate = Part("plate", Outline.circle(30), 0, 10)
    for name, radius, depth in (("holes", 2, 7), ("recesses", 3.5, 2)):
        circles = [Outline.circle(radius, center).curves[0] for center in (20, 20j, -20, -20j)]
        plate = with_pocket(plate, name, Outline(tuple(circles)), depth, below=True)
    sheet = sheets(plate)["plate"]
    assert "4× Ø4, 7 deep Ø7, 2 deep equally spaced" in readings(sheet)
    assert "The view is from below" in " ".join(texts(sheet))


def test_many_scattered_holes_are_listed_and_go_on_over_a_further_page():
    centers = [
        complex(7 * x - 25 + 0.1 * y, 6 * y - 23 + 0.1 * x) for x in range(8) for y in range(8)
    ]
    holes = tuple(Outline.circle(1, center) for center in centers)
    sheet = sheets(Part("sieve", Outline.circle(45), 0, 3, holes=holes))["sieve"]
    words = texts(sheet)
    rows = [words[k + 1 : k + 3] for k, word in enumerate(words) if word == "Ø2"]
    assert [complex(*map(float, row)) for row in rows] == pytest.approx(centers)
    assert len(sheet.pages) == 2
    assert faults(sheet) == []


def test_a_housing_has_its_threads_fits_and_pockets():
    gears, own = sample_sheets("housed-pump")
    words = texts(own["housing"])
    assert {"tap M5", "for outer", "running"} <= set(words)
    grooves = next(pocket for pocket in gears.parts["housing"].pockets if "metering" in pocket.name)
    depth = gears.parts["housing"].top - gears.parts["outer"].width - grooves.low
    assert [word for word in words if "metering" in word and "through" in word] == []
    (note,) = (word for word in words if "metering" in word)
    assert float(note.split()[-2]) == pytest.approx(depth, abs=0.05)


@pytest.mark.parametrize("name", ["planetary", "printed-cycloidal", "gear-pump"])
def test_every_item_has_one_balloon_that_ends_in_a_view(name):
    gears, own = sample_sheets(name)
    marks, words = own["assembly"].pages[0], texts(own["assembly"])
    rings = [k for k, mark in enumerate(marks) if getattr(mark, "pen", None) is Pen.BALLOONS]
    assert sorted(int(marks[k + 1].text) for k in rings) == list(
        range(1, len(gears.quantities) + 1)
    )
    for number, (part, count) in enumerate(gears.quantities.items(), 1):
        assert [str(number), part, str(count)] in (words[k : k + 3] for k in range(len(words)))
    assert all(move.text[:25] in " ".join(words) for move in gears.order)
    assert set(gears.purchases) <= set(words)


def test_a_long_parts_list_gets_larger_paper_unless_one_is_asked_for():
    gears, own = sample_sheets("printed-cycloidal")
    assert [beside(own[name], "Paper") for name in ("assembly", "ring")] == ["A3", "A4"]
    assert len(own["assembly"].pages) == 1
    seat = gears.parts["ring"].outline.curves[0]
    assert float(beside(own["ring"], "Seat diameter")) == pytest.approx(2 * seat.radius)
    small = sheets(sample("printed-cycloidal"), swept=False, paper="A4")["assembly"]
    assert (small.paper, len(small.pages), faults(small)) == (297 + 210j, 2, [])


def test_an_item_that_nothing_shows_gets_hidden_lines():
    block = Part("block", Outline.circle(20), 0, 10, bore=Outline.circle(3))
    inside = Placement("magnet", Part("magnet", Outline.circle(2), 0, 4), 6 + 9j, z=3)
    sheet = sheets(gearcad.GearSet("set", (), (Placement("block", block), inside)))["assembly"]
    hidden = np.concatenate(
        [m.points for m in sheet.pages[0] if getattr(m, "pen", 0) is Pen.HIDDEN]
    )
    assert np.ptp(to_xy(hidden), axis=0) == pytest.approx([4 * sheet.scale] * 2)
    assert sum(getattr(mark, "pen", None) is Pen.BALLOONS for mark in sheet.pages[0]) == 2


def test_balloons_point_at_their_own_parts():
    job = job_of(sample("spur-76", wheel__teeth=30))
    sheet, gears = sheets_of(job)[0], job.gear_set
    (distance,) = (own for own in dimensions(sheet) if own.reading.subject == "center distance")
    assert float(distance.reading.number) == pytest.approx(job.result.center_distance, abs=5e-4)
    (a, b), marks = distance.defining[:2], sheet.pages[0]
    for k in (k for k, mark in enumerate(marks) if getattr(mark, "pen", None) is Pen.BALLOONS):
        placed = gears.placements[int(marks[k + 1].text) - 1]
        at = (marks[k + 2].points[0] - a) / (b - a) * job.result.center_distance
        at = (at - placed.axis()) * np.exp(-1j * placed.turn())
        assert placed.part.polygon().contains(shapely.points(to_xy(at)))


def test_a_failed_check_is_on_every_sheet():
    for sheet in sheets(external(20, 30, assembly__center_distance_error=-0.2)).values():
        assert beside(sheet, "Check of the meshes") == "INTERFERENCE"
        assert any(word.startswith("NOT FOR MANUFACTURE") for word in texts(sheet))
        assert "clear" not in texts(sheet)


def test_a_flat_file_gives_sheets_with_no_width(tmp_path):
    gearcad.export(sample("oil-pump"), tmp_path, "dxf")
    own = sheets(gearcad.verify(tmp_path / "inner.dxf", tmp_path / "outer.dxf"))
    assert [fault for sheet in own.values() for fault in faults(sheet)] == []
    assert readings(own["first"]) == {"Ø46.14", "Ø31.9", "Ø12"}
    assert "gives no width" in " ".join(texts(own["first"]))
    assert readings(own["assembly"]) == {"3.56", "(62)"}


def test_a_part_that_comes_alone_has_the_warnings():
    assert "Warning: The cutter undercuts gear" in " ".join(
        texts(hub_gear(teeth=12, holes=None, hub=None))
    )


@pytest.mark.parametrize("name", ["planetary", "gear-pump"])
def test_the_assembly_has_the_sizes_of_its_meshes(name):
    gears, own = sample_sheets(name)
    corners = [p.part.mesh(1e-3).vertices for p in gears.placements]
    places = zip(gears.placements, corners, strict=True)
    x, z = np.hstack(
        [
            [(p.axis() + v @ [1, 1j, 0] * np.exp(1j * p.turn())).real, p.z + v[:, 2]]
            for p, v in places
        ]
    )
    sizes = {d.reading.subject: float(d.reading.number) for d in dimensions(own["assembly"])}
    distance = gears.figures["center_distance"]
    assert sizes == pytest.approx(
        {"center distance": distance, "across": np.ptp(x), "overall": np.ptp(z)}, abs=3e-3
    )


def test_a_lone_lobe_beside_its_axis_is_no_bar_and_has_no_root():
    rotor = Part("rotor", Outline.circle(2, 3 + 0j), 1, 30, twist=6.0)
    assert readings(sheets(rotor)["rotor"]) == {"Ø10", "Ø4", "30"}
    keys = {"profile": "hypotrochoid", "eccentricity": 2, "trochoid_coefficient": 1.4, "lead": 50}
    sheet = sheets(gearcad.Gerotor(outer_teeth=2, tooth_radius=1.8, **keys), swept=False)["inner"]
    assert beside(sheet, "Tip diameter")
    assert faults(sheet) == []


def test_loose_pins_are_shown_from_the_side_and_not_cut():
    pins = Outline((Arc(20 * np.exp(0.3j), 2, 0, -math.tau),), 7)
    sheet = sheets(Part("pins", pins, 7, 5, internal=True))["pins"]
    assert {"7× Ø4 pins equally spaced", "Ø40 PCD", "5"} < readings(sheet)
    assert not any(getattr(mark, "pen", None) is Pen.CUT for mark in sheet.pages[0])
    assert not Features(Body.of(Part("pins", pins, 7, 5, internal=True)), 1).plane.is_bent


def test_a_ring_with_no_rim_gets_no_outside_diameter():
    ring = replace(stepped_parts.gear(mate="ring"), rim=None)
    assert readings(sheets(ring)["ring"]) == {"Ø49.2", "Ø57", "6"}


def test_an_unknown_paper_is_refused_with_the_choices():
    with pytest.raises(GearcadError, match="A4"):
        sheets(sample("hub-gear"), paper="A7")
