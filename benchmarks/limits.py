"""Input past each limit, and large input within them: python -m benchmarks.limits [WORD ...]

Each case is a command in a fresh process, with a cap on its memory and its processor time. Words
choose the cases whose names hold one of them. It needs Linux.
"""

import multiprocessing
import os
import re
import resource
import subprocess
import sys
import tempfile
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from benchmarks import large_files as make
from benchmarks.tables import print_table

MEMORY = 4_000_000_000
"""Bytes of address space."""

TO_REFUSE, TO_READ = 20, 120
"""Seconds."""

SAMPLES = Path(__file__).parents[1] / "samples"
GEAR = 'kind = "gear"\nmodule = 1\nteeth = 20\n'
TABLE = "kind,module,teeth"
A4 = 210, 297


@dataclass(frozen=True)
class Case:
    """In the `command`, a word that starts with "a." is the file. A refusal must say `limit`.

    The `content` may be a number, for a file of that size. With no `limit` it must be read.
    """

    name: str
    command: str
    content: Callable[[], str | bytes | int]
    limit: str = ""


def sample(name: str) -> Callable[[], str]:
    return (SAMPLES / f"{name}.toml").read_text


DXF, SVG, NC = "inspect a.dxf", "inspect a.svg", "inspect a.nc --tool 1"
CHECK, BATCH = "check a.toml", "batch a.csv -o out"
BOOK = "batch a.xlsx -o out --format dxf"

# fmt: off
PAST = (
    Case("design of 1.1 MB", CHECK, lambda: GEAR + "#" * 1_100_000, "1 MB"),
    Case("design, 1,001 teeth", f"{CHECK} --set teeth=1001", lambda: GEAR, "1000"),
    Case("design, 10,001 mm wide", f"{CHECK} --set width=10001", lambda: GEAR, "10000"),
    Case("design, 25 planets", f"{CHECK} --set planets=25", sample("planetary"), "24"),
    Case("design, 31 stages", f"{CHECK} --set lead=10 --set width=310", sample("moineau-pump"),
         "30"),
    Case("design, 65 radii", f"{CHECK} --set outline= --set teeth=2 --set radii=[{'20,' * 65}]",
         sample("oval-pump"), "64"),
    Case("design, outline of 201 MB", f"check {SAMPLES}/oval-pump.toml --set outline=a.dxf",
         lambda: 201_000_000, "200 MB"),
    Case("build, too many triangles", "build a.toml -o out --format stl --tolerance 0.00001",
         sample("moineau-pump"), "20,000,000"),
    Case("build, too many laps", "build a.toml -o out --format gcode "
         "--set cutting.depth_per_pass=0.0002", sample("router-gears"), "500"),
    Case("tolerance, 1,000,001 samples", "tolerance a.toml --samples 1000001", sample("oil-pump"),
         "1,000,000"),
    Case("simulate, 10,100 points", "simulate a.toml --speeds 1:101:101 --pressures 1:9:100",
         sample("housed-pump"), "10,000"),
    Case("simulate, 162 teeth", "simulate a.toml --set pinion.teeth=81 --set wheel.teeth=81",
         sample("gear-pump"), "160"),
    Case("batch of 51 MB", BATCH, lambda: 51_000_000, "50 MB"),
    Case("batch, 100,001 rows", BATCH, lambda: TABLE + "\ngear,1,20" * 100_001, "100,000"),
    Case("batch, 301 columns", BATCH, lambda: TABLE + ",x" * 298, "300"),
    Case("batch, 160,000 combinations", "batch a.toml -o out --vary module=1:2:400 "
         "--vary width=1:2:400", lambda: GEAR, "100,000"),
    Case("workbook, 100,001 rows", BOOK,
         lambda: make.workbook("<row><c><v>1</v></c></row>" * 100_000), "100,000"),
    Case("workbook, 401 MB unpacked", BOOK, lambda: make.workbook(" " * 401_000_000), "400 MB"),
    Case("STEP of 201 MB", "inspect a.step", lambda: 201_000_000, "200 MB"),
    Case("STEP, 2,001 solids", "inspect a.step", lambda: make.boxes(2001), "2,000"),
    Case("DXF, 2,000,001 lines", DXF, lambda: make.dxf(make.line() * 2_000_001), "2,000,000"),
    Case("DXF, 9,000,000 lines in blocks", DXF,
         lambda: make.dxf(make.insert(0, 3000, 3000), make.block(0, make.line())), "2,000,000"),
    Case("DXF, blocks 33 deep", DXF, lambda: make.nested(33), "32"),
    Case("DXF, 20,001 circles", DXF, lambda: make.dxf(make.circles(20_001)), "20,000"),
    Case("DXF, 306 gears", "verify a.dxf",
         lambda: make.dxf(make.insert(0, 17, 18), make.block(0, make.lines(make.lobed(240)))),
         "300"),
    Case("SVG, 4,000,000 elements", SVG, lambda: make.svg('<rect x="1" y="1"/>' * 4_000_000),
         "200,000"),
    Case("SVG, groups 129 deep", SVG, lambda: make.svg("<g>" * 129 + "</g>" * 129), "128"),
    Case("SVG, a path of 200,000 curves", SVG, lambda: make.traced(200_000), "20,000"),
    Case("SVG, a polygon of 2,000,001 sides", SVG,
         lambda: make.svg(f'<polygon points="{"0,0 1,1 2,0 " * 666_667}"/>'), "2,000,000"),
    Case("points, 2,000,001", "inspect a.csv", lambda: "1,2\n" * 2_000_001, "2,000,000"),
    Case("STL, 2,001 solids", "inspect a.stl", lambda: make.stl(*make.pyramids(2001)), "2,000"),
    Case("OBJ, 4,000,001 triangles", "inspect a.obj", lambda: "\nf 1 2 3" * 4_000_001, "4,000,000"),
    Case("PLY, 4,000,001 triangles", "inspect a.ply", lambda: make.ply(4_000_001), "4,000,000"),
    Case("3MF, 8,000,000 triangles", "inspect a.3mf",
         lambda: make.threemf(*make.pyramids(1), 2_000_000), "4,000,000"),
    Case("3MF, 601 MB unpacked", "inspect a.3mf",
         lambda: make.zipped({"a.model": bytes(601_000_000)}), "600 MB"),
    Case("scan, 155 million pixels", "inspect a.jpg", lambda: make.scan((234, 297), 1200, 20),
         "150,000,000"),
    Case("scan, 201 parts", "inspect a.jpg", lambda: make.scan(A4, 300, 3, 201), "200"),
    Case("G-code, 10,000,000 lines", NC, lambda: "G1 X1.234 Y5.678\n" * 10_000_000, "500,000"),
    Case("G-code, a line of 2,001", NC, lambda: make.program("G1X1." + "0" * 1996), "2,000"),
    Case("G-code, an endless loop", NC, lambda: make.program("N1 #1=1|GOTO 1"), "1,000,000"),
    Case("G-code, 800,000 moves", NC, lambda: make.program("G0 Z5.|G81 X1. Z-1. R1. L200000"),
         "500,000"),
    Case("G-code, calls 21 deep", NC, lambda: make.program("M98 P1|M30|O1|M98 P1|M99"), "20"),
    Case("G-code, brackets 51 deep", NC, lambda: make.program(f"G1 X{'[' * 51}1{']' * 51}"), "50"),
    Case("G-code, X of 101 m", NC, lambda: make.program("G1 X101000."), "100 m"),
    Case("G-code, a tool of 201 mm", "inspect a.nc --tool 201", lambda: make.contour(99), "200"),
    Case("G-code, 20,000 holes", NC,
         lambda: make.program(make.listed(make.grid(20_000, 9), "G0 X{} Y{}|G2 I3.|")),
         "4,000,000"),
)

WITHIN = (
    Case("design of 0.99 MB", CHECK, lambda: GEAR + "#" * 990_000),
    Case("design, 1,000 teeth", "build a.toml -o out --format dxf --set teeth=1000", lambda: GEAR),
    Case("workbook, 1,000,000 empty rows", BOOK,
         lambda: make.workbook('<row ht="20" customHeight="1"/>' * 1_000_000)),
    Case("STEP, 2,000 solids", "inspect a.step", lambda: make.boxes(2000)),
    Case("DXF, 100,000 lines", DXF, lambda: make.dxf(make.lines(make.lobed(100_000)))),
    Case("DXF, blocks 32 deep", DXF, lambda: make.nested(32)),
    Case("DXF, 5,000 circles", DXF, lambda: make.dxf(make.circles(5000))),
    Case("SVG, a path of 2,000 curves", SVG, lambda: make.traced(2000)),
    Case("points, 200,000", "inspect a.csv", lambda: make.listed(make.lobed(200_000))),
    Case("points, a cloud of 200,000", "inspect a.xyz", lambda: make.cloud(200_000), "cloud"),
    Case("STL, 600 layers", "inspect a.stl", lambda: make.stl(*make.ribbed(600))),
    Case("STL, 3,990,000 triangles", "inspect a.stl", lambda: make.stl(*make.prism(3_990_000))),
    Case("STL, 500,000 scanned triangles", "inspect a.stl",
         lambda: make.stl(*make.prism(500_000, 0.005))),
    Case("OBJ, 1,000,000 triangles", "inspect a.obj", lambda: make.obj(*make.prism(10**6))),
    Case("3MF, 1,000,000 triangles", "inspect a.3mf", lambda: make.threemf(*make.prism(10**6))),
    Case("scan, A4 at 1200 dpi", "inspect a.jpg", lambda: make.scan(A4, 1200, 85)),
    Case("scan, A0 at 300 dpi", "inspect a.jpg", lambda: make.scan((841, 1189), 300, 100)),
    Case("G-code, a contour of 100,000 moves", NC, lambda: make.contour(100_000)),
    Case("G-code, a surface of 100,000 moves", NC, lambda: make.surfacing(100_000)),
)
# fmt: on


def write(case: Case, folder: Path) -> None:
    name = next(word for word in case.command.replace("=", " ").split() if word.startswith("a."))
    content = case.content()
    with (folder / name).open("wb") as stream:
        if isinstance(content, int):
            stream.truncate(content)
        else:
            stream.write(content.encode() if isinstance(content, str) else content)


def attempt(case: Case, seconds: int, folder: Path) -> tuple[str, str, str, str]:
    def cap() -> None:
        resource.setrlimit(resource.RLIMIT_AS, (MEMORY, MEMORY))
        resource.setrlimit(resource.RLIMIT_CPU, (seconds, seconds))

    # A child's peak starts at its parent's size, so the file is made in another process.
    maker = multiprocessing.get_context("fork").Process(target=write, args=(case, folder))
    maker.start()
    maker.join()
    command = [sys.executable, "-m", "gearcad", *case.command.split()]
    # Each thread of the linear algebra library would reserve address space.
    environment = os.environ | {"OPENBLAS_NUM_THREADS": "1"}
    pipes = {"stdout": subprocess.DEVNULL, "stderr": subprocess.PIPE}
    with subprocess.Popen(command, cwd=folder, env=environment, preexec_fn=cap, **pipes) as child:
        said = " ".join(child.stderr.read().decode().split())
        _, status, usage = os.wait4(child.pid, 0)
    status = os.waitstatus_to_exitcode(status)
    if case.limit:
        fine = status == 2 and re.search(rf"(?<![\w,.]){case.limit}(?![,.]?\d)", said)
        outcome = f"refused: {case.limit}"
    else:
        fine, outcome = status == 0, "read"
    outcome = outcome if fine else f"**FAULT** {f'signal {-status}' if status < 0 else said[:200]}"
    spent = usage.ru_utime + usage.ru_stime
    return case.name, outcome, f"{spent:.1f}", f"{usage.ru_maxrss / 1024:.0f}"


def main(words: list[str]) -> int:
    faults = 0
    for title, cases, seconds in (("Past", PAST, TO_REFUSE), ("Within", WITHIN, TO_READ)):
        rows = [("input", "outcome", "seconds", "peak MB")]
        for case in cases:
            if not words or any(word in f"{title} {case.name}" for word in words):
                with tempfile.TemporaryDirectory() as folder:
                    rows.append(attempt(case, seconds, Path(folder)))
        print_table(f"{title} the limits, with {MEMORY / 1e9:g} GB and {seconds} s at most", rows)
        faults += sum("FAULT" in row[1] for row in rows)
    return bool(faults)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
