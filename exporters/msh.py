"""Second-order tetrahedra for finite-element programs, through gmsh, in mm."""

import cmath
import math
import tempfile
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np

from gearcad import ExportJob, GearcadError, Part
from gearcad.designs.messages import as_typed
from gearcad.designs.quantities import LENGTH, quantity
from gearcad.geometry import precision
from gearcad.geometry.arrays import Floats
from gearcad.kinematics.distance import DistanceField
from gearcad.model.flat import extent, is_bar
from gearcad.model.layers import Wall
from gearcad.model.parts import CrossHole
from gearcad.writing import File

MOST_FACETS = 400_000
"""On the flanks. The tetrahedra are about five times as many."""

TETRAHEDRON = 11
"""gmsh's number for those of second order. After the four corners come the middles of `EDGES`."""

EDGES = (0, 1), (1, 2), (2, 0), (3, 0), (3, 2), (3, 1)


def export(job: ExportJob) -> Iterator[File]:
    try:
        import gmsh
    except (ImportError, OSError) as error:
        raise GearcadError(
            f"The msh format needs gmsh, which cannot be loaded: {error}. Install gearcad's extra "
            'with `pip install ".[msh]"` in its folder, or `pip install gmsh`. On Debian or Ubuntu '
            "gmsh also needs `apt install libglu1-mesa libxcursor1 libxft2 libxinerama1 libgomp1`."
        ) from None
    if gmsh.isInitialized():
        raise GearcadError(
            "gmsh is in use, and meshing would change its settings. Finalize it first."
        )
    for name, part in job.gear_set.parts.items():
        gmsh.initialize([], readConfigFiles=False, interruptible=False)
        try:
            with tempfile.TemporaryDirectory() as folder:
                yield f"{name}.msh", _meshed(gmsh, part, _size(job, part), Path(folder))
        finally:
            gmsh.finalize()


export.options = ("msh_size",)  # type: ignore[attr-defined]


def _size(job: ExportJob, part: Part) -> float:
    """Of the elements on the flanks: by default about fourteen go round a tooth."""
    size = min(part.outline.perimeter / max(14 * part.teeth, 60 if part.teeth else 20), part.width)
    given = job.options.get("msh_size")
    size = size if given is None else quantity(str(given), LENGTH, "mm") or 0.0
    least = math.sqrt(2.5 * part.outline.perimeter * part.width / MOST_FACETS)
    if size < least:
        asked = f"Elements of {size:g} mm are" if size else f"msh_size = {as_typed(given)} is"
        raise GearcadError(
            f"{asked} not possible for {part.name}. Give --option msh_size=MM "
            f"with at least {math.ceil(least * 1000) / 1000:g}."
        )
    return size


def _meshed(gmsh: Any, part: Part, size: float, folder: Path) -> bytes:
    from gearcad.cad import solid

    solid(part).exportBrep(str(folder / "part.brep"))
    gmsh.option.setNumber("General.Terminal", 0)
    gmsh.model.occ.importShapes(str(folder / "part.brep"))
    gmsh.model.occ.synchronize()
    for group, surfaces in _surfaces(gmsh, part).items():
        gmsh.model.addPhysicalGroup(2, surfaces, name=group)
    gmsh.model.addPhysicalGroup(3, [tag for _, tag in gmsh.model.getEntities(3)], name=part.name)
    away = _from_teeth(part)
    field = gmsh.model.mesh.field.add("MathEval")
    gmsh.model.mesh.field.setString(field, "F", f"min({size:.9f} + 0.5 * {away}, {4 * size:.9f})")
    gmsh.model.mesh.field.setAsBackgroundMesh(field)
    mesh = gmsh.model.mesh
    options = {
        "MeshSizeFromCurvature": 12,
        "MeshSizeMin": size / 4,
        "MeshSizeExtendFromBoundary": 0,
        "ElementOrder": 2,
    }
    for option, value in options.items():
        gmsh.option.setNumber(f"Mesh.{option}", value)
    try:
        mesh.generate(3)
        moves = _untangled(mesh)
    except Exception:  # gmsh raises nothing more specific
        moves = None
    if moves is None:
        raise GearcadError(
            f"gmsh finds no sound mesh of {part.name}. Try another --option msh_size=MM."
        )
    gmsh.write(str(folder / "part.msh"))
    remark = f"$Comments\n{len(moves)} mid-side nodes are off the surface, by up to "
    remark += f"{max(moves, default=0):.4f} mm, so that no element is inverted.\n$EndComments\n"
    return (folder / "part.msh").read_bytes() + (remark.encode() if moves else b"")


def _from_teeth(part: Part) -> str:
    """The distance from the band in which the teeth lie, with which the elements grow."""
    if is_bar(part) and part.teeth:
        corner, top = extent(part)
        # A rack's teeth point up, and are less deep than they are apart.
        return f"max(0, ({top.imag - (top - corner).real / part.teeth:.9f}) - y)"
    outlines = [part.outline, *(step.part.outline for step in part.steps if step.part.teeth)]
    low, high = min(x.min_radius for x in outlines), max(x.max_radius for x in outlines)
    return f"max(0, abs(sqrt(x*x + y*y) - {(low + high) / 2:.9f}) - {(high - low) / 2:.9f})"


def _untangled(mesh: Any) -> list[float] | None:
    """Straightens the edges of elements that their curving inverts. It gives the nodes' moves.

    gmsh's own optimizer keeps them on the surface, but on some parts it never ends or aborts.
    """
    tags, nodes = mesh.getElementsByType(TETRAHEDRON)
    if not len(tags):
        return None
    nodes, tried = nodes.reshape(-1, 10), np.arange(len(tags))
    moves: dict[int, float] = defaultdict(float)
    for _ in range(60):
        bad = nodes[tried[mesh.getElementQualities(tags[tried], "minSJ") <= 0.02]]
        if not len(bad):
            return [move for move in moves.values() if move > precision.JOIN]
        edges = {row[4 + k]: row[[a, b]] for row in bad for k, (a, b) in enumerate(EDGES)}
        for middle, ends in edges.items():
            place = mesh.getNode(middle)[0]
            step = (sum(mesh.getNode(end)[0] for end in ends) / 2 - place) / 5
            mesh.setNode(middle, place + step, [])
            moves[middle] += float(np.linalg.norm(step))
        tried = np.flatnonzero(np.isin(nodes, list(edges)).any(axis=1))
    return None


def _surfaces(gmsh: Any, part: Part) -> dict[str, list[int]]:
    """Each surface goes to the contour that its lower edge lies on."""
    groups: dict[str, list[int]] = defaultdict(list)
    for _, surface in gmsh.model.getEntities(2):
        middles = []
        for _, edge in gmsh.model.getBoundary([(2, surface)], oriented=False):
            low, high = gmsh.model.getParametrizationBounds(1, edge)
            middles.append(gmsh.model.getValue(1, edge, (low + high) / 2))
        x, y, z = min(middles, key=lambda middle: middle[2])
        if any(_on_hole(hole, np.array(middles)) for hole in part.cross_holes):
            group = "holes"
        elif max(middle[2] for middle in middles) - z < 1e-4 * part.width:
            group = "faces"
        else:
            group = _wall_group(part, complex(x, y), z)
        groups[group].append(surface)
    return groups


def _on_hole(hole: CrossHole, rows: Floats) -> bool:
    along = (hole.end - hole.start) / abs(hole.end - hole.start)
    aside = ((rows[:, 0] + 1j * rows[:, 1] - hole.start) / along).imag
    return bool(np.allclose(np.hypot(aside, rows[:, 2] - hole.z), hole.diameter / 2, atol=1e-4))


def _wall_group(part: Part, spot: complex, z: float) -> str:
    """Steps with no teeth, and pockets, are groups under their own names."""
    layer = next(layer for layer in part.layers if layer.high > z + 1e-4 * layer.height)

    def distance(wall: Wall) -> float:
        turn, shift = wall.pose(z)
        own = np.array([(spot - shift) * cmath.rect(1, -turn)])
        return float(abs(DistanceField.of(wall.contour.outline).distance(own)[0]))

    name = min(layer.walls, key=distance).contour.name
    if name == "profile":
        return "flanks" if part.teeth else "rim"
    return "flanks" if any(s.part.teeth and s.part.name == name for s in part.steps) else name
