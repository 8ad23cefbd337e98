"""gearcad against plain ways of doing the same work, and against itself at ten times the size."""

import math
import os
import sys
from functools import partial
from pathlib import Path

import numpy as np
import shapely

import gearcad
from benchmarks.measuring import Rows, best_times, duration, peak_megabytes, process_costs
from tests.designs_for_tests import SAMPLES, drive, external, sample
from tests.drawings import add_lines, dxf_of, new_dxf, rotor, saved, uneven
from tests.reference import moved, read_dxf

GEARCAD = sys.executable, "-m", "gearcad"
PUMP = SAMPLES / "oil-pump.toml"


def two_discs() -> gearcad.Design:
    return drive(discs=2, ring_form="pins", bore__diameter=30, output={}, eccentric={})


def checks(folder: Path) -> Rows:
    """`check` with backlash, against 360 frames of shapely's `distance` on 1 µm polygons"""
    rows = [("pair", "check", "frames", "ratio", "target", "check's error", "frames' error")]
    for name, design, gap, target in (
        ("9-tooth gerotor", sample("ported-pump", ports=None, cutting=None, bore=None), 0.04, 100),
        ("76/76 spur", external(76, 76, 4, normal_backlash=0.1), 0.05, 300),
        ("76/76 spur, arc roots", external(76, 76, 4, normal_backlash=0.1, root="arc"), 0.05, 300),
    ):
        result, gaps = gearcad.check(design), []
        rotors = result.pair.rotors
        polygons = [rotor.part.polygon(1e-3) for rotor in rotors]
        ours, theirs = math.inf, 0.0
        for angles in np.radians(np.arange(360)).reshape(12, -1):

            def frames(angles=angles, rotors=rotors, polygons=polygons, gaps=gaps):
                for angle in angles:
                    both = zip(rotors, polygons, strict=True)
                    gaps.append(
                        shapely.distance(*(moved(p, r.turn(angle), r.axis) for r, p in both))
                    )

            ours = min(ours, *best_times(lambda design=design: gearcad.check(design), rounds=3))
            theirs += best_times(frames, rounds=1)[0]
        errors = (f"{1000 * abs(value - gap):.4f} µm" for value in (result.min_gap, min(gaps)))
        rows.append(
            (name, duration(ours), duration(theirs), f"{theirs / ours:.0f}", f"≥ {target}", *errors)
        )
    return rows


def planets(folder: Path) -> Rows:
    """A planetary set's `check`, in checks of its sun and one planet. The target is at most 3"""
    rows = [("sun, planet, ring", "check", "one pair", "ratio")]
    for sun, planet, helix in ((12, 18, 25), (18, 21, 0), (12, 12, 0)):
        system = {"module": 1, "normal_backlash": 0.1, "helix_angle": helix}
        system |= {"herringbone": helix > 0}
        gears = {"sun": {"teeth": sun}, "planet": {"teeth": planet}}
        whole = gearcad.load({"kind": "planetary", "planets": 3} | system | gears)
        pair = external(sun, planet, **system)
        ours, one = best_times(*(partial(gearcad.check, design) for design in (whole, pair)))
        name = f"{sun}/{planet}/{sun + 2 * planet}" + ", herringbone" * (helix > 0)
        rows.append((name, duration(ours), duration(one), f"{ours / one:.1f}"))
    return rows


def mates(folder: Path) -> Rows:
    """The mate of a DXF that is read, in checks of the like design. The target is at most 10"""
    rows = [("given", "mate", "check", "ratio")]
    pump, spur = sample("oil-pump", cutting=None), external(20, 30, 2, normal_backlash=0.1)
    for like, part, keys in (
        (pump, "inner", {"mate_teeth": 6, "internal": True, "center_distance": 3.56}),
        (pump, "outer", {"mate_teeth": 5, "center_distance": 3.56}),
        (spur, "pinion", {"mate_teeth": 30, "center_distance": 50}),
    ):
        gearcad.export(like, folder, "dxf")
        design = gearcad.Conjugate(outline=str(folder / f"{part}.dxf"), clearance=0.05, **keys)
        ours, one = best_times(design.assemble, partial(gearcad.check, like))
        rows.append((f"{like.kind}'s {part}", duration(ours), duration(one), f"{ours / one:.1f}"))
    return rows


def drive_searches(folder: Path) -> Rows:
    """`size` for drives, in checks of the first design that it gives. The target is at most 300"""
    rows = [("request", "time", "checks")]
    for search, keys in (
        (gearcad.size_cycloidal, {"ratio": 20, "pin_diameter": 3, "bearing": 6802}),
        (gearcad.size_cycloidal, {"ratio": 30, "torque": 10, "fits": "machined"}),
        (gearcad.size_planetary, {"ratio": 5}),
    ):
        job = partial(search, max_diameter=70, motor="nema17", **keys)
        design = job().designs[0]
        ours, one = best_times(job, partial(gearcad.check, design), rounds=3)
        rows.append((f"{design.kind} {keys['ratio']}:1", duration(ours), f"{ours / one:.0f}"))
    return rows


def builds(folder: Path) -> Rows:
    """A build from a fresh process, against importing the libraries"""
    gearcad.save(two_discs(), folder / "drive.toml")
    rows = [("build", "gearcad", "import alone", "ratio", "target")]
    for name, design, formats, libraries, rounds in (
        ("oil pump", PUMP, "dxf", "ezdxf, shapely", 21),
        ("16-pin drive", folder / "drive.toml", "dxf", "ezdxf, shapely", 21),
        ("oil pump", PUMP, "dxf,step,stl", "cadquery", 5),
    ):
        build = *GEARCAD, "build", design, "-o", folder, "--format", formats
        imports = sys.executable, "-c", f"import {libraries}"
        ours, theirs = process_costs(build, imports, rounds=rounds)
        ratio = f"{ours.seconds / theirs.seconds:.2f}"
        rows.append((f"{name}: {formats}", str(ours), f"{libraries}: {theirs}", ratio, "≤ 1.5"))
    return rows


def studies(folder: Path) -> Rows:
    """Longer work on the oil pump, in checks of it"""
    pump = sample("oil-pump")
    everything = pump.changed(
        {f"tolerances.{k}": 0.005 for k in ("runout", "pitch", "pin_position")}
    )
    folders = (folder / f"batch-{number}" for number in range(99))
    vary = {"clearance": np.linspace(0.01, 0.1, 20).tolist()}
    limits = {"displacement": 14, "max_diameter": 62}
    jobs = {
        "analyze": (lambda: gearcad.analyze(pump), "≤ 5"),
        "size, width given": (lambda: gearcad.size_gerotor(**limits, width=16.46), "≤ 200"),
        "size, with shaft and tool": (
            lambda: gearcad.size_gerotor(**limits, shaft=15, tool=2),
            "≤ 200",
        ),
        "tolerance, 10,000 sets": (lambda: gearcad.tolerance(everything), ""),
        "batch of 20 as DXF, one core": (
            lambda: gearcad.batch(next(folders), design=pump, vary=vary, formats="dxf", jobs=1),
            "",
        ),
    }
    check, *times = best_times(
        lambda: gearcad.check(pump), *(job for job, _ in jobs.values()), rounds=4
    )
    return [("work", "time", "checks", "target")] + [
        (name, duration(time), f"{time / check:.1f}", target)
        for (name, (_, target)), time in zip(jobs.items(), times, strict=True)
    ]


def reading(folder: Path) -> Rows:
    """`inspect` on loose lines, fit included, against ezdxf's loading them"""
    rows, first = (
        [("lines", "inspect", "ezdxf", "ratio", "target", "time and memory of the first")],
        None,
    )
    for count in (10_000, 100_000):
        document, space = new_dxf()
        add_lines(space, rotor(count))
        path = saved(document, folder)

        def inspect(path=path):
            return gearcad.inspect(path).to_dict()

        ours, theirs = best_times(inspect, lambda path=path: read_dxf(path), rounds=3)
        memory = peak_megabytes(inspect)
        first = first or (ours, memory)
        growth = f"{ours / first[0]:.1f} and {memory / first[1]:.1f} times"
        rows.append(
            (
                f"{count:,}",
                f"{duration(ours)}, {memory:.0f} MB",
                duration(theirs),
                f"{ours / theirs:.2f}",
                "≤ 3",
                growth,
            )
        )
    return rows


def verifying(folder: Path) -> Rows:
    """`verify` on a 17/41 pair of 1 µm polygons whose teeth all differ, in checks of its design"""
    design, rng = external(17, 41, normal_backlash=0.1), np.random.default_rng(0)
    loops = [
        r.to_world(uneven(r.part.outline.vertices(1e-3), r.part.teeth, 0.01, rng), 0.0)
        for r in design.assemble().pairs[0].rotors
    ]
    path = dxf_of(folder, *loops)
    check, verify = best_times(lambda: gearcad.check(design), lambda: gearcad.verify(path))
    return [
        ("verify", "check", "checks", "target"),
        (duration(verify), duration(check), f"{verify / check:.0f}", "≤ 40"),
    ]


def solids(folder: Path) -> Rows:
    """`inspect` on STEP files from a fresh process, against starting the kernel and loading them"""
    helical = external(24, 40, 1, helix_angle=25, pinion__bore=8)
    gearcad.export(helical, folder / "helical", "step")
    gearcad.export(sample("cycloidal-drive"), folder / "drive", "step")
    files = [folder / "helical" / "wheel.step", folder / "drive" / "assembly.step"]
    load = "import sys, cadquery; cadquery.importers.importStep(sys.argv[1])"
    rows = [("file", "inspect", "kernel", "ratio", "target")]
    for path in [*files, *map(Path, filter(None, os.environ.get("STEP_FILES", "").split(":")))]:
        commands = (*GEARCAD, "inspect", path, "--json"), (sys.executable, "-c", load, path)
        ours, theirs = process_costs(*commands, rounds=2)
        name = f"{path.parent.name}: {path.name}" if path in files else path.name
        rows.append((name, str(ours), str(theirs), f"{ours.seconds / theirs.seconds:.2f}", "≤ 2"))
    return rows


def scaling(folder: Path) -> Rows:
    """Ten times the size, for a check with DXF and STL. The target is at most 10; for STEP 11"""

    def build(design, tolerance=1e-3, formats="dxf,stl"):
        return lambda: gearcad.export(design, folder, formats, tolerance=tolerance)

    many = drive(pins=160, pin_circle_radius=500)
    cases = {
        "spur 20/30 to 200/300": (build(external(20, 30)), build(external(200, 300))),
        "the same as STEP": (
            build(external(20, 30), formats="step"),
            build(external(200, 300), formats="step"),
        ),
        "16 pins to 160": (build(drive()), build(many)),
        "tolerance 1 µm to 0.1 µm": (build(drive()), build(drive(), 1e-4)),
    }
    rows = [("from small to large", "time", "memory")]
    for name, jobs in cases.items():
        times, memory = best_times(*jobs), [peak_megabytes(job) for job in jobs]
        rows.append(
            (name, f"{times[1] / times[0]:.1f} times", f"{memory[1] / memory[0]:.1f} times")
        )
    return rows


def batches(folder: Path) -> Rows:
    """A batch as DXF on all cores: the time, and the memory of its largest process"""
    rows = [("rows", "cost")]
    for count in (100, 1000):
        vary = "--vary", f"clearance=0.01:0.1:{count}", "--format", "dxf"
        (cost,) = process_costs(
            (*GEARCAD, "batch", PUMP, *vary, "-o", folder / str(count)), rounds=1
        )
        rows.append((f"{count:,}", str(cost)))
    return rows
