"""gearcad against cycloidgen, py-gearworks and bd-warehouse, each in an environment of its own."""

import json
import math
import subprocess
import sys
from collections import Counter
from pathlib import Path

import numpy as np
import trimesh
from scipy.optimize import minimize_scalar

import gearcad
from benchmarks.measuring import Rows, duration, process_costs
from benchmarks.own import GEARCAD, two_discs
from tests.designs_for_tests import ROOT, SAMPLES
from tests.reference import (
    as_complex,
    distance_to_loop,
    off_involute,
    polyline_points,
    read_dxf,
    rotor_points,
    section_points,
)

VERSIONS = {"cycloidgen": "8.0.0", "py-gearworks": "0.0.24", "bd-warehouse": "0.4.0"}

MESH_ERROR = 5e-3

HELIX = 30


def python_of(peer: str) -> Path:
    home = ROOT / ".cache" / "peers" / peer
    if not (home / VERSIONS[peer]).exists():
        subprocess.run([sys.executable, "-m", "venv", home], check=True)
        install = "-m", "pip", "install", "--quiet", f"{peer}=={VERSIONS[peer]}"
        subprocess.run([home / "bin" / "python", *install], check=True)
        (home / VERSIONS[peer]).touch()
    return home / "bin" / "python"


def drawings(folder: Path) -> Rows:
    """Cutting DXFs of the 16-pin drive with two discs, from a fresh process"""
    gearcad.save(two_discs(), folder / "drive.toml")
    costs = process_costs(
        (*GEARCAD, "build", folder / "drive.toml", "-o", folder / "ours", "--format", "dxf"),
        (
            python_of("cycloidgen"),
            "-m",
            "cycloidgen",
            "--ratio",
            15,
            "--only",
            "drawings",
            "--out",
            folder / "theirs",
        ),
    )
    rows = [("tool", "cost", "times ours", "disc's pieces", "disc's error", "disc's file")]
    discs = {"gearcad": folder / "ours/disc.dxf", "cycloidgen": folder / "theirs/dxf/disc_1.dxf"}
    for (name, path), cost in zip(discs.items(), costs, strict=True):
        profile = max(read_dxf(path).modelspace().query("LWPOLYLINE"), key=len)
        error = distance_to_loop(
            _tip_on_x(polyline_points(profile), 15), rotor_points(16, 1.6, 50, 4.22)
        ).max()
        ratio = f"{cost.seconds / costs[0].seconds:.2f}"
        rows.append(
            (name, str(cost), ratio, str(len(profile)), f"{1000 * error:.2f} µm", _size(path))
        )
    return rows


def whole_drives(folder: Path) -> Rows:
    """All files of a housed 20:1 drive with two discs, from a fresh process"""
    formats = "--format", "dxf,svg,step,stl,3mf,bom,pdf,html"
    peer = python_of("cycloidgen"), "-m", "cycloidgen", "--ratio", 20
    commands = {
        "gearcad": (*GEARCAD, "build", SAMPLES / "printed-cycloidal.toml", *formats, "-o"),
        "cycloidgen, no GIF": (*peer, "--only", "drawings,solids,data", "--out"),
        "cycloidgen, all": (*peer, "--out"),
    }
    costs = process_costs(*((*line, folder / name) for name, line in commands.items()), rounds=2)
    rows = [("tool", "cost", "times ours", "target", "files")]
    for name, cost in zip(commands, costs, strict=True):
        kinds = Counter(path.suffix[1:].upper() for path in (folder / name).rglob("*.*"))
        files = ", ".join(f"{count} {kind}" for kind, count in sorted(kinds.items()))
        ratio, target = cost.seconds / costs[0].seconds, "≥ 4" * (name != "gearcad")
        rows.append((name, str(cost), f"{ratio:.1f}", target, files))
    return rows


def spur_gears(folder: Path) -> Rows:
    """Solid and STEP, and the quickest STL within 5 µm, in process; errors on the working flank"""
    rows = [
        ("gear", "tool", "STEP", "error", "file", "STL", "times ours", "error", "file", "process")
    ]
    for teeth, module in ((20, 2), (76, 4)):
        ours = None
        for tool in ("gearcad", "py-gearworks", "bd-warehouse"):
            costs = _gear_costs(tool, teeth, module, folder)
            step_error = _flank_error(_step_points(folder / "gear.step"), teeth, module)
            meshes = [(time, folder / f"gear-{k}.stl") for k, time in enumerate(costs["meshes"])]
            meshes = [
                (_flank_error(_stl_points(path), teeth, module), time, path)
                for time, path in meshes
            ]
            error, time, path = min(meshes, key=lambda mesh: (max(mesh[0], MESH_ERROR), mesh[1]))
            ours = ours or time
            step = (
                duration(costs["step"]),
                f"{1000 * step_error:.4f} µm",
                _size(folder / "gear.step"),
            )
            stl = duration(time), f"{time / ours:.1f}", f"{1000 * error:.1f} µm", _size(path)
            rows.append(
                (f"z {teeth}, m {module}", tool, *step, *stl, f"{costs['megabytes']:.0f} MB")
            )
    return rows


def herringbones(folder: Path) -> Rows:
    """Solid and STEP of a 30° herringbone, in process; errors on the flank within its upper half"""
    rows = [("gear", "tool", "STEP", "times ours", "error", "faces", "file", "process")]
    for teeth, module in ((20, 2), (76, 4)):
        ours = None
        for tool in ("gearcad", "py-gearworks"):
            costs, path = _gear_costs(tool, teeth, module, folder, HELIX), folder / "gear.step"
            ours = ours or costs["step"]
            solid = _solid(path)
            error = _flank_error(section_points(solid, 7, 30), teeth, module, HELIX)
            time = duration(costs["step"]), f"{costs['step'] / ours:.1f}"
            made = f"{1000 * error:.4f} µm", str(len(solid.Faces())), _size(path)
            rows.append(
                (f"z {teeth}, m {module}", tool, *time, *made, f"{costs['megabytes']:.0f} MB")
            )
    return rows


def _gear_costs(tool: str, *arguments: object) -> dict:
    python = sys.executable if tool == "gearcad" else python_of(tool)
    command = python, Path(__file__).with_name("spur_gear.py"), tool, *arguments
    return json.loads(subprocess.check_output(list(map(str, command))).splitlines()[-1])


def _solid(path: Path):
    import cadquery as cq

    return cq.importers.importStep(str(path)).val()


def _size(path: Path) -> str:
    return f"{path.stat().st_size / 1000:,.0f} kB"


def _tip_on_x(points: np.ndarray, lobes: int) -> np.ndarray:
    """Every tool draws a tip or a root on +x."""
    on_x = abs(points[np.abs(np.angle(points)).argmin()])
    return points * (1 if on_x > np.abs(points).mean() else np.exp(1j * math.pi / lobes))


def _step_points(path: Path) -> np.ndarray:
    edges = _solid(path).faces("<Z").Edges()[:80]
    return as_complex(
        [p.toTuple() for edge in edges for p in edge.positions(np.linspace(0, 1, 60))]
    )


def _stl_points(path: Path) -> np.ndarray:
    mesh = trimesh.load_mesh(path)
    walls = mesh.triangles[np.abs(mesh.face_normals[:, 2]) < 0.5][:20_000]
    t = np.linspace(0, 1, 8, endpoint=False)[:, None, None, None]
    return as_complex((walls + t * (np.roll(walls, 1, axis=1) - walls)).reshape(-1, 3))


def _flank_error(points: np.ndarray, teeth: int, module: float, helix: float = 0.0) -> float:
    """With the gear turned to where it fits best."""
    height = abs(points) / module - teeth / 2 / math.cos(math.radians(helix))
    flank = points[(height > -0.5) & (height < 0.85)]
    if not len(flank):
        return math.inf

    def error(turn: float) -> float:
        return off_involute(flank * np.exp(-1j * turn), teeth, module, helix=helix).max()

    turns = np.linspace(0, math.tau / teeth, 41)
    near = turns[np.argmin(list(map(error, turns)))]
    best = minimize_scalar(
        lambda x: error(near + x), bounds=(-turns[1], turns[1]), options={"xatol": 1e-13}
    )
    return min(best.fun, error(near))
