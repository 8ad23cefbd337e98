"""Binary STL in mm. It is written here because importing trimesh costs more than the build."""

from collections.abc import Iterator

import numpy as np

from gearcad import ExportJob
from gearcad.geometry.facets import STL_FACET, unit_normals
from gearcad.geometry.mesh import Mesh
from gearcad.writing import File

from .meshes import OPTIONS, printable_meshes


def export(job: ExportJob) -> Iterator[File]:
    for name, mesh in printable_meshes(job):
        yield f"{name}.stl", stl_bytes(mesh)


export.options = OPTIONS  # type: ignore[attr-defined]


def stl_bytes(mesh: Mesh) -> bytes:
    corners = mesh.vertices[mesh.faces]
    facets = np.zeros(len(corners), STL_FACET)
    facets["corners"] = corners
    facets["normal"] = unit_normals(corners)
    return b"gearcad UNITS=mm".ljust(80) + len(facets).to_bytes(4, "little") + facets.tobytes()
