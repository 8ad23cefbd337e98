"""The workers' jobs, in this process."""

import base64
import io
import zipfile
from pkgutil import resolve_name

import numpy as np
import pytest

import gearcad
from gearcad.designer.catalog import catalog, sample_files
from gearcad.designer.jobs import JOBS, Ask
from gearcad.designer.jobs.solids import lifts, shaded
from gearcad.designs.keys import keys_of, tables_in
from gearcad.families import FAMILIES
from gearcad.recognition import inspecting
from tests.designer.driving import sample_keys
from tests.designs_for_tests import SAMPLES, sample

UNDERCUT = 6 * 3.56 * np.sqrt(27 * 5 * (1.575**2 - 1) / 7**3) - 0.07
"""The oil pump's largest tooth: its trochoid's least radius of curvature, less the clearance."""


def told(job, **body):
    events = []
    resolve_name(f"gearcad.designer.jobs.{JOBS[job][0]}")(Ask(body, sample_files(), events.append))
    return events


def builds(keys, changes):
    try:
        kept = {name: value for name, value in keys.items() if name not in changes}
        gearcad.load(kept, {name: x for name, x in changes.items() if x is not None}).assemble()
    except gearcad.DesignError:
        return False
    return True


def dotted_names(form, prefix=""):
    for field in form["keys"]:
        yield prefix + field["name"]
        if "table" in field:
            yield from dotted_names(field["table"], f"{prefix}{field['name']}.")


@pytest.mark.parametrize("kind", FAMILIES)
def test_the_form_has_every_key(kind):
    keys = {prefix + name for prefix, table in tables_in(FAMILIES[kind]) for name in keys_of(table)}
    assert keys - {*dotted_names(catalog()["kinds"][kind]["form"])} == {"version", "kind"}


def test_the_gallery_has_every_kind_and_sample():
    assert {design["keys"]["kind"] for design in catalog()["starters"]} == {*FAMILIES}
    assert len(catalog()["samples"]) == len([*SAMPLES.glob("*.toml")])


@pytest.mark.parametrize(
    ("changes", "key", "mend"),
    [
        ({"tooth_radius": 17}, "tooth_radius", {"tooth_radius": UNDERCUT}),
        ({"clearance": -1}, "clearance", {"clearance": 0}),
        ({"outer_teeth": 6.2}, "outer_teeth", {"outer_teeth": 6}),
        ({"colour": "red"}, None, {"colour": None}),
    ],
)
def test_a_refusal_names_its_key_and_a_change_that_builds(changes, key, mend):
    keys = sample_keys("oil-pump", **changes)
    refusal = told("check", keys=keys, touched=key)[0]["refusal"]
    assert (refusal["key"], refusal["mends"]) == (key, [pytest.approx(mend, abs=1e-3)])
    assert builds(keys, refusal["mends"][0])


def test_the_key_in_hand_gets_its_nearest_value_when_the_fault_is_laid_on_another():
    keys = sample_keys("oil-pump", eccentricity=3.7)
    refusal = told("check", keys=keys, touched="eccentricity", before=3.2)[-1]["refusal"]
    nearest = refusal["mends"][0]["eccentricity"]
    assert refusal["key"] == "outer_root_radius"
    assert refusal["mends"][-1] == {"outer_root_radius": None}
    assert all(builds(keys, mend) for mend in refusal["mends"])
    assert not builds(keys, {"eccentricity": nearest + 0.002})


def test_missing_keys_are_asked_for_one_at_a_time():
    refusal = told("check", keys=sample_keys("oil-pump", holes={"count": 3}))[-1]["refusal"]
    assert (refusal["key"], refusal["message"].count("missing")) == ("holes.diameter", 1)


def test_a_mend_is_in_the_designs_units():
    keys = {"kind": "gear", "units": "in", "teeth": 20, "diametral_pitch": 20, "bore": 2}
    (mend,) = told("check", keys=keys, touched="bore.diameter")[0]["refusal"]["mends"]
    assert 0.7 < mend["bore.diameter"] <= 1 - 2.5 / 20


def test_a_sliders_range_ends_where_the_trochoid_undercuts():
    slider = {"key": "tooth_radius", "low": 0.2, "high": 30, "value": 14.062, "whole": False}
    keys = sample_keys("oil-pump", outer_root_radius=None, outer_diameter=None, bore=None)
    (event,) = told("ranges", keys=keys, sliders=[slider])
    assert UNDERCUT - 0.1 <= max(x for x, good in event["tried"] if good) <= UNDERCUT


def test_whole_numbers_are_each_tried():
    keys = sample_keys("oil-pump")
    slider = {"key": "outer_teeth", "low": 3, "high": 14, "whole": True}
    (event,) = told("ranges", keys=keys, sliders=[slider])
    assert event["tried"] == [(n, builds(keys, {"outer_teeth": n})) for n in range(3, 15)]
    assert {good for _, good in event["tried"]} == {True, False}


def test_a_mesh_has_its_volume_smooth_walls_and_only_its_rims_as_edges():
    ring = gearcad.Part("ring", gearcad.Outline.circle(10), 0, 4, bore=gearcad.Outline.circle(3))
    sent = {name: base64.b64decode(text) for name, text in shaded(ring.mesh(0.005)).items()}
    corners = np.frombuffer(sent["corners"], "<f4").reshape(-1, 3, 3)
    normals = np.frombuffer(sent["normals"], "i1").reshape(-1, 3) / 127
    edges = np.frombuffer(sent["edges"], "<f4").reshape(-1, 2, 3)
    assert np.linalg.det(corners).sum() / 6 == pytest.approx(np.pi * 91 * 4, rel=2e-3)
    assert np.linalg.norm(np.diff(edges, axis=1), axis=-1).sum() == pytest.approx(52 * np.pi, 2e-3)
    walls = normals[:, 2] == 0
    spots = corners.reshape(-1, 3)[walls] @ [1, 1j, 0]
    outward = spots / abs(spots) * np.sign(abs(spots) - 5)
    assert normals[walls] @ [1, 1j, 0] == pytest.approx(outward, abs=0.03)


@pytest.mark.parametrize("name", ["planetary", "cycloidal-drive"])
def test_exploded_parts_of_different_names_share_no_height(name):
    gears = sample(name).assemble()
    risen = [(p.z + lifts(gears)[p.name], p.part) for p in gears.placements]
    spans = sorted({(z + part.bottom, z + part.top) for z, part in risen})
    assert len(spans) >= len(gears.parts)
    assert (np.diff(np.ravel(spans)) > 0).all()


def test_an_archive_holds_what_build_writes_and_builds_again(tmp_path):
    events = told("zip", keys=sample_keys("oval-pump"), formats=["svg", "csv"])
    data = b"".join(base64.b64decode(event.get("piece", "")) for event in events)
    zipfile.ZipFile(io.BytesIO(data)).extractall(tmp_path / "zip")
    files = gearcad.export(gearcad.load(tmp_path / "zip/design.toml"), tmp_path, "svg,csv").files
    assert all(path.read_bytes() == (tmp_path / "zip" / path.name).read_bytes() for path in files)
    assert [event["progress"] for event in events if "progress" in event] == [0, 0.5, 1]


def test_a_failed_check_gives_files_only_when_forced():
    keys = sample_keys("oil-pump", assembly={"center_distance_error": 0.2})
    with pytest.raises(gearcad.CheckFailedError):
        told("zip", keys=keys, formats=["svg"])
    assert "inner.svg" in told("zip", keys=keys, formats=["svg"], force=True)[-1]["files"]


def test_a_maps_lines_are_each_at_one_pressure():
    flow, _ = told("map", keys=sample_keys("oil-pump"))[-1]["plots"]
    line = next(series for series in flow["series"] if series["name"] == "6 bar")
    expected = gearcad.simulate(sample("oil-pump")).figures["delivered_flow_l_min"]
    assert line["y"][flow["x"].index(1500)] == pytest.approx(expected, rel=1e-3)


def test_a_map_does_not_rule_out_cavitation_where_it_has_no_values(monkeypatch):
    monkeypatch.setattr("gearcad.simulation.maps._row", lambda *_: [np.nan] * 8)
    (card,) = told("map", keys=sample_keys("oil-pump"))[-1]["cards"]
    assert {text for _, text in card["rows"]} == {"not known at 10 of these speeds"}


@pytest.mark.parametrize("lobes", [2, 3, 4, 9, 100])
def test_the_jaws_are_shown_for_any_count_of_lobes(lobes):
    (pump,) = told("jaws", lobes=lobes)
    reach = np.abs([reading["jaws"] for reading in pump["readings"].values()]).max()
    assert reach == pytest.approx(pump["radius"])


def test_a_dropped_file_is_read_once_and_gets_the_verdict_of_verify(tmp_path, monkeypatch):
    def counted(source, reading):
        sources.append(source)
        return read(source, reading)

    def last(job, *names, **body):
        events, function = [], resolve_name(f"gearcad.designer.jobs.{JOBS[job][0]}")
        function(Ask({"dropped": [*names], **body}, files, events.append))
        return events[-1]

    paths = gearcad.export(sample("oil-pump"), tmp_path, "dxf").files
    files, plain = {path.name: str(path) for path in paths}, gearcad.verify(*paths)
    sources, read = [], inspecting.read
    monkeypatch.setattr(inspecting, "read", counted)
    assert last("shapes", "inner.dxf")["shapes"] == last("shapes", *[*files][::-1])["shapes"]
    for shapes in (None, [0, 0]):
        answer = last("check", *files, shapes=shapes)
        assert answer["findings"] == plain.to_dict()["findings"]
        assert answer["headline"]["word"] == plain.verdict
    assert sorted(sources) == sorted(files.values())
