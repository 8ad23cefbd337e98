"""OBJ, PLY and GLB, through trimesh."""

import io
import logging
import re
import struct

import numpy as np
import trimesh

from gearcad.errors import GearcadError
from gearcad.geometry.arrays import Floats
from gearcad.readers.contents import Contents, Reading
from gearcad.readers.facets import meshed_model, require_few, require_whole
from gearcad.text import decode, one_line

_MALFORMED = (
    ValueError,
    LookupError,
    TypeError,
    AssertionError,
    ImportError,
    NameError,
    struct.error,
)

logging.getLogger("trimesh").addHandler(logging.NullHandler())


def read_obj(data: bytes, name: str, reading: Reading) -> Contents:
    return meshed_model(name, _objects(_plain_obj(data, name), name, "obj"), None, reading)


def _plain_obj(data: bytes, name: str) -> bytes:
    """Only corners and faces matter, and textures would need more libraries."""
    text = decode(data, name)
    require_few(text.count("\nf "), name)
    lines = text.replace("\\\n", " ").replace(",", ".").split("\n")
    kept = [
        " ".join(word.partition("/")[0] for word in words[: 4 if words[0] == "v" else None])
        for words in (line.partition("#")[0].split() for line in lines)
        if words[:1] in (["v"], ["f"])
    ]
    return "\n".join(kept).encode()


def read_ply(data: bytes, name: str, reading: Reading) -> Contents:
    if is_text := re.search(rb"format\s+ascii", data[:2000].replace(b"\0", b"")):
        data = decode(data, name).encode()
    head, end, body = data.partition(b"end_header")
    # Comments hold users' text, in any code page.
    lines = [line for line in head.splitlines() if not line.startswith((b"comment", b"obj_info"))]
    head = b"\n".join([*lines, end])
    counts = {kind: int(count) for kind, count in re.findall(rb"element (\w+) +(\d{1,18})", head)}
    require_few(counts.get(b"face", 0), name)
    if end and not counts.get(b"face"):
        raise GearcadError(f"{name} holds no triangles. Make a mesh of its points first.")
    require_whole(data, name)
    # trimesh would take the rows that there are, and say nothing.
    if not end or (is_text and body.rstrip().count(b"\n") < sum(counts.values())):
        raise GearcadError(f"{name} is cut short, or is no PLY file. Export it again.")
    return meshed_model(name, _objects(head + body, name, "ply"), None, reading)


def read_glb(data: bytes, name: str, reading: Reading) -> Contents:
    if len(data) < int.from_bytes(data[8:12], "little"):
        raise GearcadError(f"{name} is cut short. Export it again.")
    if b"KHR_draco" in data[:100_000] or b"_meshopt_" in data[:100_000]:
        raise GearcadError(f"{name} has compressed meshes. Export it without compression.")
    return meshed_model(name, _objects(data, name, "glb"), "m", reading)


def _objects(data: bytes, name: str, kind: str) -> list[Floats]:
    try:
        scene = trimesh.load_scene(io.BytesIO(data), kind, process=False, skip_materials=True)
        placed = [scene.graph[node] for node in scene.graph.nodes_geometry]
        meshes = [(matrix, scene.geometry[key]) for matrix, key in placed]
        meshes = [(matrix, mesh) for matrix, mesh in meshes if isinstance(mesh, trimesh.Trimesh)]
        require_few(sum(len(mesh.faces) for _, mesh in meshes), name)
        objects = [(mesh.vertices @ m[:3, :3].T + m[:3, 3])[mesh.faces] for m, mesh in meshes]
    except GearcadError:
        raise
    except _MALFORMED as error:
        cause = one_line(str(error))[:200] or type(error).__name__
        raise GearcadError(
            f"{name} is no valid {kind.upper()} file, or is cut short: {cause}"
        ) from None
    # Some programs write each face of a solid as a mesh of its own.
    return [np.concatenate([np.empty((0, 3, 3)), *objects])]
