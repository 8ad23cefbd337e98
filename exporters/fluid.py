"""The fluid in a pump, for a flow solver: solids, closed surfaces, and what moves how. In mm."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import asdict
from typing import Any

import numpy as np
import shapely

from gearcad import ExportJob, GearcadError
from gearcad.cad.fluid import fluid_solid, fluid_step
from gearcad.display.records import json_text
from gearcad.families.pumps.fluid import Fluid, Volume, fluid_of
from gearcad.geometry import precision
from gearcad.geometry.arrays import Mask
from gearcad.geometry.booleans import combined, rod
from gearcad.geometry.facets import unit_normals
from gearcad.geometry.mesh import Mesh
from gearcad.model.layers import Layer
from gearcad.model.shells import loose_pieces, mesh_of
from gearcad.writing import File

from .stl import stl_bytes

VOLUME_ERROR = 1e-4
"""The share of its volume that a surface's chords may cost by default."""


def export(job: ExportJob) -> Iterator[File]:
    fluid = fluid_of(job.design, job.result.gear_set)
    named = job.choice("fluid_stl", ("binary", "regions")) == "regions"
    gap = _least_gap(job, fluid)
    solids = {volume.name: fluid_solid(volume) for volume in fluid.volumes}
    yield "fluid.step", fluid_step(solids)
    sizes = {x.name: solids[x.name].Volume() if x.pipe else _size(x) for x in fluid.volumes}
    for volume in fluid.volumes:
        mesh = _mesh(volume, min(job.tolerance or _tolerance(volume), gap / 4))
        text = named and _ascii(mesh, _regions(mesh, volume, fluid.volumes[0]))
        yield f"fluid-{volume.name}.stl", text or stl_bytes(mesh)
    yield "fluid.json", json_text(_facts(job, fluid, sizes)).encode()


export.options = ("fluid_stl",)  # type: ignore[attr-defined]


def _least_gap(job: ExportJob, fluid: Fluid) -> float:
    """That the chambers' walls have between them."""
    result, key = job.result, job.design.clearance_key if job.design else "clearance"
    gaps = {key: result.min_gap}
    if fluid.gaps and not result.pair.second.internal:
        gaps["pump.rim_gap"] = fluid.gaps.rim
    for name in (name for name, gap in gaps.items() if gap <= 10 * result.accuracy):
        raise GearcadError(
            "The set has no clearance, so its fluid is pinched off and cannot be meshed. Give it "
            f"the gap that it is to be made with, as in --set {name}=0.05mm."
        )
    return min(gaps.values())


def _area(layer: Layer) -> float:
    outside, *cavities = (wall.contour.outline.area for wall in layer.walls)
    return outside - sum(cavities)


def _size(volume: Volume) -> float:
    return sum(_area(layer) * layer.height for layer in volume.layers)


def _tolerance(volume: Volume) -> float:
    """A chord cuts off two thirds of its height. Twisted walls would need millions of them."""
    layer = volume.layers[0]
    if any(wall.leans for wall in layer.walls):
        return precision.MESH
    depth = _area(layer) / sum(wall.contour.outline.perimeter for wall in layer.walls)
    depth = min(depth, volume.pipe.diameter / 4) if volume.pipe else depth
    return max(VOLUME_ERROR * depth, 10 * precision.FINEST)


def _mesh(volume: Volume, tolerance: float) -> Mesh:
    bodies = [mesh_of(volume.name, [shell], (), tolerance) for shell in volume.shells]
    if pipe := volume.pipe:
        bodies.append(rod(pipe.start, pipe.end, pipe.z, pipe.diameter / 2, tolerance))
    pieces = combined(bodies, [], tolerance / 4) if bodies[1:] else bodies
    if len(pieces) != 1:
        raise loose_pieces(f"The fluid's {volume.name}", len(pieces))
    return pieces[0]


def _regions(mesh: Mesh, volume: Volume, chambers: Volume) -> dict[str, Mask]:
    """The facets by the boundary condition that they take."""
    corners = mesh.vertices[mesh.faces]
    centers, normals = corners.mean(axis=1), unit_normals(corners)
    (layer,) = chambers.layers
    if volume is chambers:
        # The mesh has each wall's vertices in turn, and a facet's own wall holds all its corners.
        level = np.ptp(corners[..., 2], axis=1) == 0
        wall = np.cumsum(np.diff(mesh.vertices[:, 2], prepend=0.0) < 0)[mesh.faces[:, 0]]
        ends = {"bottom": level & (normals[:, 2] < 0), "top": level & (normals[:, 2] > 0)}
        return ends | {x.contour.name: ~level & (wall == k) for k, x in enumerate(layer.walls)}
    mouth = np.zeros(len(centers), bool)
    if volume.mouth:
        mouth = np.abs((centers - volume.mouth.center) @ volume.mouth.normal) < precision.JOIN
    # A port meets the rotors' faces, or their bore.
    x, y, z = (centers + 10 * precision.CUTTING * normals).T
    on_face = np.abs(np.abs(centers[:, 2] - layer.height / 2) - layer.height / 2) < precision.JOIN
    in_bore = shapely.contains_xy(layer.walls[0].polygon(0.0), x, y)
    interface = (z > 0) & (z < layer.height) & (on_face | in_bore)
    return {"mouth": mouth, "interface": interface, "wall": ~(mouth | interface)}


def _ascii(mesh: Mesh, regions: Mapping[str, Mask]) -> bytes:
    corners = mesh.vertices[mesh.faces]
    rows = np.column_stack([unit_normals(corners), corners.reshape(-1, 9)])
    three = "{:.9g} {:.9g} {:.9g}\n"
    facet = f"facet normal {three}outer loop\n{3 * f'vertex {three}'}endloop\nendfacet\n"
    lines = []
    for name in (name for name, mask in regions.items() if mask.any()):
        facets = (facet.format(*row) for row in rows[regions[name]].tolist())
        lines += [f"solid {name}\n", *facets, f"endsolid {name}\n"]
    return "".join(lines).encode()


def _facts(job: ExportJob, fluid: Fluid, sizes: Mapping[str, float]) -> dict[str, Any]:
    gears, pair = job.result.gear_set, job.result.pair
    rpm = job.design.duty.speed_rpm if job.design and job.design.duty else None
    rotors = [
        {
            "name": placed.name,
            "teeth": placed.part.teeth,
            "origin": [placed.pivot.real, placed.pivot.imag, 0.0],
            "axis": [0.0, 0.0, 1.0],
            "speed_ratio": (ratio := fluid.sense * placed.spin),
            "speed_rpm": rpm and rpm * ratio,
            "speed_rad_s": rpm and rpm * ratio * math.pi / 30,
        }
        for placed in map(gears.placed, (pair.first, pair.second))
    ]
    patches = {
        x.name: {
            "file": f"fluid-{x.name}.stl",
            "volume": sizes[x.name],
            "mouth": x.mouth and asdict(x.mouth),
        }
        for x in fluid.volumes
    }
    gaps = fluid.gaps._asdict() if fluid.gaps else {"face": None, "rim": None}
    return {
        "name": gears.name,
        "units": "mm",
        "width": pair.first.width,
        "rotors": rotors,
        "gaps": {"teeth": job.result.min_gap} | gaps,
        "patches": patches,
        "notes": list(fluid.notes),
    }
