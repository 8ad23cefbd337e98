"""The manual's examples run, its links lead somewhere, and it names every key."""

import re
import shutil
import subprocess
import sys
import tomllib

import pytest
from pydantic import BaseModel

import gearcad
from benchmarks import papers
from benchmarks.tables import print_table
from docs import keys
from gearcad.designs.keys import keys_of
from tests.designs_for_tests import ROOT, SAMPLES, external
from tests.howtos import HOWTOS, blocks, run_line

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
MANUAL = "\n".join(page.read_text(encoding="utf-8") for page in PAGES)


@pytest.mark.parametrize("page", [*filter(blocks, PAGES)], ids=lambda page: page.name)
def test_the_examples_run(tmp_path, monkeypatch, page):
    shutil.copytree(SAMPLES, tmp_path / "samples")
    monkeypatch.chdir(tmp_path)
    names = {}
    for language, text in blocks(page):
        if language == "python":
            exec(text, names)
        elif language == "toml" and text.startswith("kind"):
            assert gearcad.check(gearcad.load(tomllib.loads(text))).ok
        elif language == "toml" and not text.startswith("[project"):
            external(20, 40).changed(tomllib.loads(text)).assemble()
        for line in text.splitlines() if language == "sh" else ():
            assert run_line(line, tmp_path).status == 0


@pytest.mark.parametrize("page", [*PAGES, *sorted(HOWTOS.glob("*.md"))], ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for link in re.findall(r'(?:\]\(|src=")([^)"]+)', page.read_text(encoding="utf-8")):
        name, _, anchor = link.partition("#")
        target = page.parent / name if name else page
        assert target.exists(), link
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text(encoding="utf-8"), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", h).lower().replace(" ", "-") for h in headings]


def test_the_front_page_lists_every_page():
    front = ROOT / "docs" / "README.md"
    linked = {front.parent / name for name in re.findall(r"\]\((.*?)\)", front.read_text("utf-8"))}
    assert set(front.parent.rglob("*.md")) - linked == {front}


def test_every_key_and_public_name_is_in_the_manual():
    public = [getattr(gearcad, name) for name in gearcad.__all__]
    tables = [table for table in public if isinstance(table, type) and issubclass(table, BaseModel)]
    words = set(re.findall(r"\w+", " ".join(re.findall(r"`([^`\n]+)`", MANUAL))))
    assert {*gearcad.__all__, *(key for table in tables for key in table.model_fields)} <= words


def test_the_tables_of_keys_are_current():
    for page in keys.PAGES:
        text = page.read_text(encoding="utf-8")
        assert keys.rewritten(text) == text, "Run python -m docs.keys"


def test_every_key_has_a_row_in_one_of_those_tables():
    markers = [found[2] for found in keys.MARKED.finditer(MANUAL) if found[2] != "known materials"]
    rows = {row.key for marker in markers for row in keys.shown_keys(marker)[1]}
    missing = {
        f"{name}.{key.name}"
        for name, table in keys.TABLES.items()
        for key in keys_of(table).values()
        if key.key not in rows and key.name != "kind"
    }
    # An internal pair's table is the external pair's, but for this key.
    assert missing == {"InternalPair.ring"}


def test_the_validation_page_is_current(capsys):
    for table in papers.TABLES:
        print_table(table.__doc__, table())
        assert capsys.readouterr().out in MANUAL


def test_the_manuals_exporter_works_once_installed(tmp_path):
    (_, code), (_, project) = blocks(ROOT / "docs" / "architecture.md")
    (tmp_path / "scad_format.py").write_text(code)
    record = tmp_path / "scad_format-1.0.dist-info"
    record.mkdir()
    (record / "METADATA").write_text("Metadata-Version: 2.1\nName: scad-format\nVersion: 1.0\n")
    ((group, entries),) = tomllib.loads(project)["project"]["entry-points"].items()
    (record / "entry_points.txt").write_text(f"[{group}]\nscad = {entries['scad']}\n")
    build = "build", SAMPLES / "oil-pump.toml", "-o", ".", "--format", "scad"
    subprocess.run([sys.executable, "-m", "gearcad", *build], cwd=tmp_path, check=True)
    assert (
        (tmp_path / "inner.scad")
        .read_text()
        .startswith("linear_extrude(16.46) difference() { polygon([[")
    )
