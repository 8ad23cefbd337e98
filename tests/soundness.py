"""What must hold for any design: valid files and a gap that frames confirm, or a clear refusal."""

import math
import random
import re
from dataclasses import replace
from functools import partial

import numpy as np
import shapely

import gearcad
from gearcad.display.records import json_text
from gearcad.kinematics.sweep import least_gap
from gearcad.machining.through import why_not
from gearcad.studies.contacts import Errors, LeastGaps
from tests import commands
from tests.cuttings import random_cutting
from tests.designs_for_tests import random_keys
from tests.reference import (
    Frames,
    distance_to_loop,
    exact_points,
    on_layer,
    polyline_points,
    read_dxf,
    xy,
)
from tests.sheets import complaints

READ = "dxf", "step", "stl"


def try_design(seed, folder, *, solids=False, extras=False, refused=None):
    """The verdict, or "refused". Anything unsound raises.

    With a list for `refused`, every other format and command is tried, and listed if it refuses.
    """
    design = gearcad.load(random_keys(seed))
    try:
        result = gearcad.export(
            design, folder, "dxf,step,stl" if solids else "dxf", force=True
        ).result
    except gearcad.DesignError as error:
        assert re.search(  # noqa: PT017
            r"at (least|most)|No value of it|must be|builds with|finds no shifts|port timing",
            str(error),
        ), error
        return "refused"
    for pair in {p.pair.second.teeth: p for p in result.pairs}.values():
        assert_gap(pair)
    for name, part in result.gear_set.parts.items():
        assert_drawing(part, folder / f"{name}.dxf")
        if solids:
            assert_solid(part, folder / f"{name}.step", folder / f"{name}.stl")
    if extras:
        assert_extras(design, result, folder, "toolpath,gcode" if refused is None else "toolpath")
    if refused is not None:
        refused += assert_all_else(design, result, folder, seed)
    return result.verdict


def assert_gap(result):
    frames = Frames(result.pair, 2e-4)
    worst = frames.gap(math.radians(result.at_angle))
    # The polygons find an overlap's deepest place only to the spacing of their corners.
    assert -4e-4 <= worst - result.min_gap <= 4e-4 + (0.01 if result.overlap else 0)
    if not result.overlap:
        assert frames.least_gap(7) >= result.min_gap - 4e-4


def assert_drawing(part, path):
    (profile, *_), outline = on_layer(read_dxf(path), "PROFILE"), part.outline
    if profile.dxftype() == "LWPOLYLINE":
        points = polyline_points(profile, 5)
        assert profile.is_closed
        assert shapely.Polygon(xy(points)).is_valid
        count = 1500 * (4 if len(outline.curves) < 3 else 1)
        t = np.linspace(0, 1, count)
        tooth = np.concatenate([curve.at(t)[0][:-1] for curve in outline.curves])
        exact = np.outer(np.exp(2j * np.pi * np.arange(-1, 2) / outline.repeats), tooth).ravel()
        exact = exact if outline.repeats > 2 else exact_points(outline, count)
        assert distance_to_loop(points[: len(points) // outline.repeats], exact).max() <= 1.01e-3
    assert part.polygon(1e-3).geom_type == "Polygon"


def assert_solid(part, step, stl):
    import cadquery as cq
    import trimesh

    slabs = [(part.polygon(2e-5, layer.low), layer.height) for layer in part.layers]
    volume, walls = np.sum([(s.area * height, s.length * height) for s, height in slabs], axis=0)
    drilled = sum(math.pi * h.diameter**2 / 4 * abs(h.end - h.start) for h in part.cross_holes)
    (solid,) = cq.importers.importStep(str(step)).solids().vals()
    assert solid.isValid()
    assert -1e-3 * volume - drilled < solid.Volume() - volume < 1e-3 * volume
    mesh = trimesh.load_mesh(stl)
    assert mesh.is_volume
    assert -5e-3 * walls - drilled < mesh.volume - volume < 5e-3 * walls
    assert abs(mesh.volume - solid.Volume()) < 5e-3 * mesh.area + 1e-3 * volume


def assert_extras(design, result, folder, paths):
    """The other commands give a result or a refusal."""
    first = result.gear_set.placements[0].part.outline
    size = (first.max_radius - first.min_radius) / 20
    errors = dict.fromkeys(("center_distance", "profile", "runout", "pitch"), size / 20)
    design = design.changed({"cutting.tool_diameter": size, "tolerances": errors})
    design = design.changed({"duty": {"speed_rpm": 900, "torque_n_m": 5}})
    if result.pairs:
        assert np.isfinite(gearcad.tolerance(design, samples=50).gaps).all()
        assert simulation_miss(result.pair) < 0.03
    gearcad.export(design, folder, "html", force=True)
    if parts := _cuttable(result, "wire"):
        gearcad.export(design, folder, paths, force=True, parts=parts)


def _cuttable(result, process):
    return [name for name, part in result.gear_set.parts.items() if not why_not(part, process)]


def assert_all_else(design, result, folder, seed):
    """Every other format and command. It gives those that were refused, with their messages."""
    rng, refused = random.Random(seed), []
    first, *_ = parts = list(result.gear_set.parts.values())
    small = [part for part in parts if part.teeth <= 40] or [min(parts, key=lambda x: x.teeth)]
    drawn = f"{first.name}.{rng.choice(READ)}"
    loaded = design.changed({"duty": {"speed_rpm": 900, "pressure_bar": 5, "torque_n_m": 5}})
    jobs = {
        "analyze": lambda: json_text(gearcad.analyze(loaded).to_dict()),
        "simulate": lambda: json_text(gearcad.simulate(loaded).to_dict()),
        "gcode": lambda: _assert_programs(design, result, folder, rng),
        "verify": lambda: _assert_read_back(result, folder),
        "check": lambda: commands.assert_printed(design, result, folder),
        "batch": lambda: commands.assert_batch(design, result, folder),
        "inspect": lambda: commands.assert_inspected(design, first, folder / drawn),
        "msh": lambda: commands.assert_meshed(design, rng.choice(small), folder),
    }
    if design.kind in ("gerotor", "cycloidal", "planetary"):
        jobs["size"] = lambda: commands.assert_sized(design, result)
    if design.kind == "gerotor" and design.profile == "epitrochoid":
        jobs["remake"] = lambda: commands.assert_remade(result)
    for forms in ("svg,csv,3mf,glb,png,pdf,drawing,bom", "fluid"):
        jobs[forms] = partial(gearcad.export, design, folder, forms, force=True)
    for name, job in jobs.items():
        try:
            job()
        except gearcad.GearcadError as error:
            # A proof that fails, or a curve that cannot be fitted, is no fault of the design.
            assert not re.search(r"fails its simulation|fault in gearcad|cusp", str(error)), error  # noqa: PT017
            refused.append((name, str(error)))
    assert not complaints(design, rng)[1]
    return refused


def _assert_programs(design, result, folder, rng):
    cutting = random_cutting(rng, result.gear_set)
    # If no part can be cut, the refusal is to say why.
    parts = _cuttable(result, cutting["process"]) or None
    gearcad.export(design.changed(cutting=cutting), folder, "gcode", force=True, parts=parts)


def _assert_read_back(result, folder):
    """The first pair's DXFs are the parts, and give their gap."""
    gears = result.gear_set
    pair = result.pairs[0].pair if result.pairs else None
    both = [gears.placed(x).part for x in (pair.first, pair.second)] if pair else []
    if not both or any(
        x.outline is not y.outline for x, y in zip(both, (pair.first, pair.second), strict=True)
    ):
        return
    files = [folder / f"{part.name}.dxf" for part in both]
    measured = gearcad.compare(files[0], gears, both[0].name)
    assert np.abs(measured.deviations).max() < 3e-3
    if pair.ratio and not result.pairs[0].overlap:
        read = gearcad.verify(*files, center_distance=pair.center_distance)
        assert read.min_gap > result.pairs[0].min_gap - read.accuracy - 2e-3


def simulation_miss(pair):
    """How far the tolerance model is from the sweep, as a share of the axes' displacement."""
    if least_gap(pair).gap < -1e-4:
        return 0
    reach = (pair.first.outline.max_radius - pair.first.outline.min_radius) / 200
    moves = reach * np.array([-0.84, 0.5, 0.84])
    errors = Errors(moves, 0 * moves, (np.zeros((3, 1), complex),) * 2)
    swept = [least_gap(replace(pair, center_distance=pair.center_distance + x)).gap for x in moves]
    return np.abs(LeastGaps(pair, reach, 0).of(errors) - swept).max() / reach


def named_changes(message):
    """Each set of changes that a refusal offers, as a user would type it after --set."""
    number = r"-?\d[\d.]*(?:e-?\d+)?(?<!\.)(?: in\b)?"
    if together := re.search(r"builds with (.*?\.)( |$)", message):
        return [dict(re.findall(rf"([\w.]+) = ({number})", together[1]))]
    values = re.findall(rf"(?:at least|at most|must be|Up to) ({number})", message)
    return [{message.split()[0]: value} for value in values]
