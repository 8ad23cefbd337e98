"""The server keeps to its page and its files, and outlives its jobs."""

import asyncio
import json
import webbrowser
from pathlib import Path
from queue import SimpleQueue
from urllib.parse import quote, urlsplit

import pytest

import gearcad
from gearcad.designer import guard
from gearcad.designer.desk import Desk
from gearcad.designer.lanes import Lane
from gearcad.readers import LARGEST_FILE
from tests.designer.driving import answer, request, sample_keys
from tests.designs_for_tests import SAMPLES

PUMP = sample_keys("oil-pump")
OVAL = sample_keys("oval-pump")
SLIDER = {"key": "width", "low": 1, "high": 30, "whole": False}
LONG = {"keys": PUMP, "sliders": [SLIDER] * 20_000}
"""Ranges that would take minutes."""


def stamp(designer):
    return answer(designer, "file")["stamp"]


def save(designer, keys, known=None):
    return answer(designer, "file", {"keys": keys, "stamp": known or stamp(designer)}, "PUT")


def test_only_its_own_page_is_answered(designer):
    address = urlsplit(designer.address)
    assert address.hostname == "127.0.0.1"
    own = {"Host": f"localhost:{address.port}", "Origin": f"http://localhost:{address.port}"}
    with request(designer, "", headers=own) as page:
        assert page.status == 200
        assert "default-src 'self'" in page.headers["content-security-policy"]
    strangers = [
        *((path, {}) for path in ("/", "/start", f"{address.path[:-2]}/start", "/%C3%A9/")),
        *(("start", {"Host": host}) for host in ("gears.example", "127.0.0.1:1")),
        *(("start", {"Origin": origin}) for origin in ("http://gears.example", "null")),
    ]
    for path, headers in strangers:
        with request(designer, path, headers=headers) as response:
            assert (response.status, address.path[1:-1] in str(response.read())) == (403, False)


def test_the_browser_is_given_a_link_that_works_once_and_not_for_long(designer, monkeypatch):
    def followed(link):
        with request(designer, urlsplit(link).path) as response:
            return response.status, response.headers["location"] or response.read().decode()[:24]

    links, page = SimpleQueue(), urlsplit(designer.address).path
    monkeypatch.setattr(webbrowser, "open", links.put)
    designer.show()
    link = links.get(timeout=60)
    assert (page.strip("/") in link, urlsplit(link)[:2]) == (False, urlsplit(designer.address)[:2])
    assert [followed(link), followed(link)] == [(303, page), (403, "This link works once, an")]
    monkeypatch.setattr(guard, "TICKET_SECONDS", -1)
    designer.show()
    assert followed(links.get(timeout=60)) == (403, "This link has run out. O")


@pytest.mark.parametrize("path", ["../desk.py", "common/scene.py", "..%2Fdesk.py", "styles"])
def test_it_serves_no_other_file(designer, path):
    with request(designer, path) as response:
        assert response.status == 404


def test_a_design_names_only_files_that_were_dropped(designer, opened_file, tmp_path):
    drawing = (SAMPLES / "oval.svg").read_bytes()
    for folder in (tmp_path, opened_file.parent):
        (folder / "mine.svg").write_bytes(drawing)
    keys = {name: value for name, value in OVAL.items() if name != "outline"}
    for named in ({"outline": "mine.svg"}, {" Outline": str(tmp_path / "mine.svg")}):
        refusal = answer(designer, "jobs/check", {"keys": keys | named})["refusal"]
        assert (refusal["key"], "not opened or dropped" in refusal["message"]) == ("outline", True)
        assert "not opened or dropped" in save(designer, keys | named)["error"]
    assert "no design" in answer(designer, "jobs/check", {"keys": str(opened_file)})["error"]
    assert "not dropped" in answer(designer, "jobs/check", {"dropped": [str(tmp_path)]})["error"]
    assert answer(designer, f"drop?name={quote('../a/mine.svg')}", drawing) == {"name": "mine.svg"}
    assert answer(designer, "jobs/check", {"keys": keys | {"outline": "mine.svg"}})["ok"]


def test_saving_a_files_name_does_not_open_the_file_beside_the_design(opened_file):
    desk = Desk(opened_file, {})
    assert desk.save(OVAL, desk.opening()["stamp"])["missing"] == ["oval.svg"]
    assert desk.news("")["keys"] == OVAL
    assert Path(desk.files["oval.svg"]).parent == SAMPLES


def test_saving_tells_when_the_drawing_in_use_is_not_the_one_beside_the_design(tmp_path):
    async def chunks():
        yield drawing

    drawing = (SAMPLES / "oval.svg").read_bytes()
    (tmp_path / "oval.svg").write_bytes(drawing)
    (tmp_path / "a.json").write_text(json.dumps(OVAL))
    desk = Desk(tmp_path / "a.json", {})
    assert desk.save(OVAL, desk.opening()["stamp"])["missing"] == []
    asyncio.run(desk.take("oval.svg", chunks()))
    assert desk.save(OVAL, desk.opening()["stamp"])["missing"] == ["oval.svg"]
    desk.clear()


def test_an_opened_design_may_name_its_own_files(tmp_path):
    (tmp_path / "a.toml").write_text('kind = "conjugate"\noutline = "in/rotor.svg"')
    assert Path(Desk(tmp_path / "a.toml", {}).files["in/rotor.svg"]) == tmp_path / "in/rotor.svg"


def test_what_is_too_large_or_no_request_is_refused(designer):
    headers = {"Content-Length": str(LARGEST_FILE + 1)}
    with request(designer, "drop?name=big.stl", b"", headers=headers) as response:
        assert "big.stl is larger than the limit of 200 MB" in response.read().decode()
    for body in (b"[]", b"{", b'{"keys": NaN}', b"[" * 100_000):
        assert "JSON object" in answer(designer, "jobs/check", body)["error"]
    assert "not a design file" in answer(designer, "open?name=a.toml", b"kind gear")["error"]


def test_a_save_keeps_line_ends_and_permissions_and_leaves_nothing_else(designer, opened_file):
    before = b"\xef\xbb\xbf" + opened_file.read_bytes().replace(b"\n", b"\r\n")
    opened_file.write_bytes(before)
    opened_file.chmod(0o640)
    beside = {*opened_file.parent.iterdir()}
    assert save(designer, PUMP | {"width": 12})["stamp"] == stamp(designer)
    assert opened_file.read_bytes() == before[3:].replace(b"16.46", b"12")
    assert (opened_file.stat().st_mode & 0o777, {*opened_file.parent.iterdir()}) == (0o640, beside)


def test_a_save_that_would_lose_something_changes_nothing(designer, opened_file):
    known, text = stamp(designer), opened_file.read_bytes()
    assert "undercuts" in save(designer, PUMP | {"tooth_radius": 17})["error"]
    for more, reason in ((b"# newer\n", "another program"), ("# насос".encode("cp1251"), "UTF-8")):
        opened_file.write_bytes(text + more)
        assert reason in save(designer, PUMP | {"width": 9}, known * (b"new" in more))["error"]
        assert opened_file.read_bytes() == text + more
    with pytest.raises(gearcad.GearcadError, match="writes none"):
        Desk(None, {}).save(PUMP, "")


def test_a_save_is_built_by_a_worker_and_not_by_the_server(designer, opened_file, monkeypatch):
    monkeypatch.setattr(gearcad.Design, "assemble", None)
    assert save(designer, PUMP | {"width": 12})["keys"]["width"] == 12


def test_a_link_stays_a_link(opened_file, tmp_path):
    (tmp_path / "link.toml").symlink_to(opened_file)
    desk = Desk(tmp_path / "link.toml", {"thickness": "1/2 in"})
    desk.save(desk.opening()["changed"], desk.opening()["stamp"])
    assert (tmp_path / "link.toml").is_symlink()
    assert gearcad.load(opened_file).width == 12.7


def test_a_slow_job_holds_up_nothing_and_ends_when_the_page_hangs_up(designer):
    with request(designer, "jobs/ranges", LONG) as slow:
        assert json.loads(slow.readline())["key"] == "width"
        assert answer(designer, "jobs/check", {"keys": PUMP})["headline"]["word"] == "clear"
    assert answer(designer, "jobs/ranges", LONG | {"sliders": [SLIDER]})["tried"][0] == [1, True]


def test_a_worker_gives_up_a_job_and_is_replaced_if_it_dies_or_takes_too_long():
    lane, lines = Lane(600), []

    async def run(body, act=None):
        async def tell(line):
            lines.append(json.loads(line))
            if act and "key" in lines[-1]:
                act(task)

        task = asyncio.ensure_future(lane.run({"job": "ranges:ranges"} | body, tell))
        await asyncio.wait([task])
        return lines[-1]

    async def story():
        long, first = {"body": LONG, "files": {}}, await lane.start()
        await run(long, lambda task: task.cancel())
        assert "Internal error (KeyError" in (await run(long | {"body": {"keys": PUMP}}))["error"]
        assert await lane.start() is first
        assert "worker for this stopped" in (await run(long, lambda _: first.kill()))["error"]
        lane._patience = 0.2
        assert "took over 0.2 s" in (await run(long))["error"]

    asyncio.run(story())
