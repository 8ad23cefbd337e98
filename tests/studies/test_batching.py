import csv
import os
import subprocess
import sys

import openpyxl
import pytest

import gearcad
from gearcad import GearcadError
from gearcad.studies.rows import table_rows
from tests.designs_for_tests import SAMPLES, sample
from tests.reference import on_layer, read_dxf

TABLE = """\
name,kind,outer_teeth,eccentricity,trochoid_coefficient,tooth_radius,clearance,bore.diameter
Größe 1,gerotor,6,3.56,1.575,14.062,0.07,12
undercut,gerotor,6,3.56,1.575,17,0.07,
third,gerotor,7,2.5,1.5,7.5,0.05,
"""
GERMAN = TABLE.replace(",", ";").replace(".", ",").replace("bore,", "bore.")


def summary(folder):
    with (folder / "summary.csv").open(encoding="utf-8-sig", newline="") as stream:
        return list(csv.DictReader(stream))


def written(folder, data):
    (folder / "table.csv").write_bytes(data if isinstance(data, bytes) else data.encode())
    return folder / "table.csv"


def designs(path):
    return [gearcad.load({}, row.changes) for row in table_rows(path)]


def test_a_bad_row_is_reported_and_the_rest_are_built(cli, tmp_path):
    run = cli("batch", written(tmp_path, TABLE), "-o", tmp_path / "out", "--format", "dxf")
    assert run.status == 2
    assert "row 3: tooth_radius = 17 undercuts" in run.err
    rows = summary(tmp_path / "out")
    assert [(row["row"], row["status"]) for row in rows] == [
        ("2", "built"),
        ("3", "bad"),
        ("4", "built"),
    ]
    assert float(rows[2]["min_gap"]) == pytest.approx(0.05, abs=1e-5)
    (bore,) = on_layer(read_dxf(tmp_path / "out" / "Größe-1" / "inner.dxf"), "BORE")
    assert bore.dxf.radius == 6


@pytest.mark.parametrize(
    "data",
    [
        TABLE.encode("utf-8-sig"),
        TABLE.replace(",", "\t").replace("\n", "\r\n").encode("utf-16"),
        ("sep=;\n" + GERMAN).encode("cp1252"),
        ("Pumps for 2027,,,\n\n" + TABLE.replace("\n", ",,\n,,,,\n")).encode(),
        TABLE.replace("outer_teeth", " Outer Teeth").replace("3.56", '"3,56"').encode(),
        TABLE.replace("name,", "name,notes,").replace(",gerotor", ',"any, text",Gerotor').encode(),
    ],
    ids=range(6),
)
def test_tables_as_spreadsheets_save_them(tmp_path, data):
    clean = designs(written(tmp_path, TABLE))
    assert designs(written(tmp_path, data)) == clean


def test_a_workbook(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["read me"])
    sheet = book.create_sheet()
    for line in ["Pumps", *TABLE.splitlines()]:
        sheet.append(
            [float(cell) if cell[:1].isdigit() else cell or None for cell in line.split(",")]
        )
    book.save(tmp_path / "table.xlsx")
    assert designs(tmp_path / "table.xlsx") == designs(written(tmp_path, TABLE))
    sheet["G3"] = "=0.1/2"
    book.save(tmp_path / "table.xlsx")
    assert "no saved value" in table_rows(tmp_path / "table.xlsx")[0].problem


def test_what_is_ambiguous_is_named(tmp_path):
    for text, message in (
        (TABLE.replace("1.575", '"1,575"'), "thousands separator"),
        (GERMAN.replace("14,062", "14.062"), "thousands separator"),
        (TABLE.replace("0.07,12", "0,07,12"), "column with no key"),
    ):
        assert message in table_rows(written(tmp_path, text))[0].problem
    for data, message in (
        (b"a,b\n1,2\n", "no header"),
        (b"PK\3\4xx", "not a valid xlsx"),
        (b"kind,Kind\n1,2", "two columns"),
    ):
        with pytest.raises(GearcadError, match=message):
            table_rows(written(tmp_path, data))


def test_names_stay_inside_the_folder_and_never_become_formulas(tmp_path):
    names = [
        "../../up",
        "/abs",
        "C:\\x",
        "=1+1",
        "@SUM(A1)",
        "-2",
        "CON",
        "a",
        "A",
        "..",
        "summary.csv",
    ]
    table = written(tmp_path, "name,clearance\n" + "".join(f"{name},0.05\n" for name in names))
    out = tmp_path / "deep" / "out"
    gearcad.batch(out, table=table, design=sample("oil-pump"), formats="csv", jobs=1)
    folders = {path.parent for path in tmp_path.rglob("inner.csv")}
    assert {folder.parent for folder in folders} == {out}
    assert len({folder.name.lower() for folder in folders}) == len(names)
    assert not any(cell[:1] in "=+-@" for row in summary(out) for cell in row.values() if cell)


def test_an_interrupted_run_resumes_and_a_changed_row_is_built_again(tmp_path):
    def run(values, **keys):
        keys |= {"design": sample("oil-pump"), "formats": "csv", "jobs": 1}
        return gearcad.batch(tmp_path, vary={"clearance": values}, **keys)

    def interrupt(done, total):
        if done == 2:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        run([0.01, 0.02, 0.03], progress=interrupt)
    before = (tmp_path / "row-1" / "inner.csv").stat().st_ino
    assert run([0.01, 0.02, 0.03]).resumed == 2
    (tmp_path / "row-3" / "outer.csv").unlink()
    again = run([0.01, 0.05, 0.03])
    assert again.resumed == 1
    assert [row["min_gap"] for row in again.rows] == pytest.approx([0.01, 0.05, 0.03], abs=1e-5)
    assert (tmp_path / "row-1" / "inner.csv").stat().st_ino == before


def test_a_row_is_built_again_when_the_drawing_that_it_names_has_changed(tmp_path):
    def run():
        keys = {"design": design, "vary": {"width": [5]}, "formats": "dxf", "jobs": 1}
        resumed = gearcad.batch(tmp_path / "out", **keys).resumed
        return resumed, gearcad.inspect(tmp_path / "out/row-1/given.dxf").shapes[0].teeth

    (file,) = gearcad.export(gearcad.SingleGear(module=1, teeth=20), tmp_path, "dxf").files
    mate = {"mate_teeth": 24, "center_distance": 22, "clearance": 0.05}
    design = gearcad.load({"kind": "conjugate", "outline": str(file), **mate})
    assert [run(), run()] == [(0, 20), (1, 20)]
    gearcad.export(gearcad.SingleGear(module=1, teeth=21), tmp_path, "dxf")
    assert run() == (0, 21)


def test_vary_on_several_cores(cli, tmp_path):
    vary = "--vary", "assembly.center_distance_error=0:0.1:3", "--vary", "width=5:10:2"
    run = cli(
        "batch",
        SAMPLES / "oil-pump.toml",
        *vary,
        "-o",
        tmp_path,
        "--format",
        "dxf",
        "--jobs",
        2,
        "--json",
    )
    assert (run.status, run.json["built"], run.json["failed"]) == (1, 4, 2)
    gaps = [row["min_gap"] for row in run.json["rows"]]
    assert gaps == pytest.approx([0.07, 0.07, 0.02, 0.02, -0.03, -0.03], abs=1e-5)
    assert (
        "START:STOP:COUNT"
        in cli("batch", SAMPLES / "oil-pump.toml", "--vary", "width=1:2", "-o", tmp_path).err
    )


def local_cluster(workers):
    from distributed import LocalCluster

    return LocalCluster(
        n_workers=workers,
        threads_per_worker=2,
        host="127.0.0.1",
        dashboard_address=None,
        worker_dashboard_address="127.0.0.1:0",
    )


def test_a_scheduler_with_no_workers_gets_a_message(tmp_path, monkeypatch):
    monkeypatch.setattr("gearcad.studies.workers.PATIENCE", 1)
    keys = {"design": sample("oil-pump"), "vary": {"width": [1, 2]}}
    with local_cluster(0) as cluster, pytest.raises(GearcadError, match="no workers"):
        gearcad.batch(tmp_path, scheduler=cluster.scheduler_address, **keys)


def test_a_dask_cluster_sends_the_files_back(tmp_path):
    keys = {"design": sample("oil-pump"), "vary": {"width": range(1, 9)}, "formats": "stl"}
    with local_cluster(1) as cluster:
        gearcad.batch(tmp_path / "far", scheduler=cluster.scheduler_address, **keys)
    gearcad.batch(tmp_path / "near", jobs=1, **keys)
    far, near = (
        [p.read_bytes() for p in sorted((tmp_path / n).rglob("*.*"))] for n in ("far", "near")
    )
    assert len(far) == 25
    assert far == near


def test_a_terminal_gets_a_progress_bar(tmp_path):
    pty = pytest.importorskip("pty")
    ours, theirs = pty.openpty()
    command = [
        sys.executable,
        "-m",
        "gearcad",
        "batch",
        SAMPLES / "oil-pump.toml",
        "--vary",
        "width=1:2:2",
    ]
    subprocess.run(
        [*command, "-o", tmp_path, "--format", "csv"],
        stderr=theirs,
        stdout=subprocess.DEVNULL,
        env=os.environ | {"TERM": "xterm"},
        check=True,
    )
    assert b"Building" in os.read(ours, 4096)
