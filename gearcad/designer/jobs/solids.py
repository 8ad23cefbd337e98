"""Meshes for the 3D view, with their normals and sharp edges, and how the set comes apart."""

import base64
from dataclasses import replace
from typing import Any

import numpy as np

from gearcad.designer.jobs import Ask
from gearcad.designer.jobs.subjects import subject_of
from gearcad.display.palette import part_colors
from gearcad.errors import GearcadError
from gearcad.geometry.arrays import Floats, Indices
from gearcad.geometry.facets import area_vectors
from gearcad.geometry.mesh import Mesh
from gearcad.model.gearset import GearSet
from gearcad.model.parts import Part, stand_in_rim

FINENESS = 1 / 1200
"""Of a mesh, as a share of the largest part's radius."""

CREASE = np.cos(np.radians(32))
"""Faces whose normals agree less than this meet in a sharp edge."""


def solids(ask: Ask) -> None:
    gears = subject_of(ask).result.gear_set
    parts, colors, notes = {}, part_colors(gears.all_parts), []
    tolerance = FINENESS * max(part.outer_radius for part in gears.all_parts.values())
    for name, part in gears.all_parts.items():
        try:
            mesh = _with_rim(part).mesh(min(tolerance, part.outer_radius / 200))
        except GearcadError as error:
            notes.append(str(error))
            continue
        parts[name] = shaded(mesh) | {"color": colors[name], "heights": [part.bottom, part.top]}
    ask.tell({"parts": parts, "lifts": lifts(gears), "notes": notes})


def shaded(mesh: Mesh) -> dict[str, Any]:
    """Three `corners` and `normals` a triangle, and two points an edge, as bytes in base 64."""
    corners = mesh.vertices[mesh.faces]
    normals = _unit(area_vectors(corners))
    smooth = np.rint(127 * _smoothed(mesh.faces, normals))
    return {
        "corners": _encoded(corners, "<f4"),
        "normals": _encoded(smooth, "i1"),
        "edges": _encoded(mesh.vertices[_sharp_edges(mesh.faces, normals)], "<f4"),
    }


def lifts(gears: GearSet) -> dict[str, float]:
    """How far each placement rises when the set is exploded. Like parts side by side stay level."""
    tiers: dict[tuple[str, float], list[str]] = {}
    for placed in gears.placements:
        tiers.setdefault((placed.part.name, round(placed.z, 6)), []).append(placed.name)
    parts = gears.all_parts

    def place(tier: tuple[str, float]) -> tuple[float, float]:
        part = parts[tier[0]]
        return round(tier[1] + (part.bottom + part.top) / 2, 6), -part.outer_radius

    room = 0.2 * max(part.outer_radius for part in parts.values()) / max(len(tiers) / 6, 1)
    found: dict[str, float] = {}
    floor = 0.0
    for name, z in sorted(tiers, key=place):
        found |= dict.fromkeys(tiers[name, z], floor - z - parts[name].bottom)
        floor += parts[name].height + room
    return found


def _with_rim(part: Part) -> Part:
    """A ring that was drawn with none gets a plain one, as in the flat picture."""
    rim = stand_in_rim(part)
    return replace(part, rim=rim) if rim else part


def _smoothed(faces: Indices, normals: Floats) -> Floats:
    """At each corner, the mean normal of the walls that meet its own there without a crease."""
    own = np.repeat(normals, 3, axis=0)
    walls = np.flatnonzero(np.abs(own[:, 2]) < 0.999)
    walls = walls[np.argsort(faces.ravel()[walls], kind="stable")]
    vertices, sums = faces.ravel()[walls], own.copy()
    for apart in range(1, 12):
        first, second = walls[:-apart], walls[apart:]
        joined = vertices[:-apart] == vertices[apart:]
        joined &= np.einsum("ij,ij->i", own[first], own[second]) > CREASE
        sums[first[joined]] += own[second[joined]]
        sums[second[joined]] += own[first[joined]]
    return _unit(sums)


def _sharp_edges(faces: Indices, normals: Floats) -> Indices:
    ends = np.sort(np.stack([faces, np.roll(faces, -1, axis=1)], axis=-1).reshape(-1, 2))
    order = np.lexsort(ends.T)
    ends, beside = ends[order], normals[order // 3]
    shared = (ends[:-1] == ends[1:]).all(axis=1)
    # A triangle with no area has no normal, and makes no edge.
    sound = beside[:-1].any(axis=1) & beside[1:].any(axis=1)
    sharp: Indices = ends[1:][shared & sound & (np.sum(beside[:-1] * beside[1:], axis=1) < CREASE)]
    return sharp


def _unit(vectors: Floats) -> Floats:
    lengths = np.linalg.norm(vectors, axis=1, keepdims=True)
    units: Floats = np.divide(vectors, lengths, out=np.zeros_like(vectors), where=lengths > 1e-12)
    return units


def _encoded(values: Floats, kind: str) -> str:
    return base64.b64encode(values.astype(kind).tobytes()).decode()
