"""3MF, with the components in other model files that slicers write."""

import io
import zipfile
import zlib
from array import array
from collections.abc import Iterator
from functools import cache
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

import numpy as np

from gearcad.errors import GearcadError
from gearcad.geometry.arrays import Floats
from gearcad.readers.axes import MOST_BODIES
from gearcad.readers.contents import Contents, Reading
from gearcad.readers.facets import meshed_model, require_few
from gearcad.readers.sketch import DEEPEST
from gearcad.text import one_line

LARGEST_UNPACKED = 600_000_000

_UNITS = {
    "micron": "um",
    "millimeter": "mm",
    "centimeter": "cm",
    "inch": "in",
    "foot": "ft",
    "meter": "m",
}
_MALFORMED = (
    *(zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, ElementTree.ParseError),
    *(LookupError, ValueError, StopIteration),
)


def read(data: bytes, name: str, reading: Reading) -> Contents:
    try:
        package = _Package(zipfile.ZipFile(io.BytesIO(data)), name)
        objects = package.built()
    except GearcadError:
        raise
    except _MALFORMED as error:
        cause = one_line(str(error))[:200] or "it has no model"
        raise GearcadError(f"{name} is no valid 3MF file, or is cut short: {cause}.") from None
    drawing = meshed_model(name, objects, package.unit, reading)
    if package.left_out:
        message = f"{package.left_out} supports, modifiers and negative parts are left out."
        drawing.warn("ignored", message)
    return drawing


class _Package:
    def __init__(self, archive: zipfile.ZipFile, name: str) -> None:
        if sum(member.file_size for member in archive.infolist()) > LARGEST_UNPACKED:
            raise GearcadError(
                f"{name} unpacks to over the limit of {LARGEST_UNPACKED / 1e6:g} MB."
            )
        self._archive, self._name, self.left_out, self._placed = archive, name, 0, 0
        self._members = {member.lower(): member for member in archive.namelist()}
        self._tables: dict[Element | None, Floats] = {None: np.empty((0, 3))}
        self._xml, self._object = cache(self._parse), cache(self._find)
        links = self._xml("_rels/.rels").iter()
        self._root = next(
            x.attrib["Target"] for x in links if x.get("Type", "").endswith("3dmodel")
        )
        self.unit = _UNITS[self._xml(self._root).get("unit", "millimeter")]
        # Bambu Studio and OrcaSlicer say here which components are no material.
        settings = "metadata/model_settings.config"
        parts = self._xml(settings).iter("part") if settings in self._members else ()
        self._aids = {
            p.get("id") for p in parts if p.get("subtype", "normal_part") != "normal_part"
        }

    def built(self) -> list[Floats]:
        items = self._xml(self._root).iterfind("{*}build/{*}item")
        placed = [found for item in items for found in self._meshes(item, self._root, np.eye(4), 0)]
        require_few(sum(len(triangles) for triangles, _ in placed), self._name)
        return [triangles @ matrix[:3, :3] + matrix[3, :3] for triangles, matrix in placed]

    def _meshes(
        self, use: Element, path: str, outer: Floats, depth: int
    ) -> Iterator[tuple[Floats, Floats]]:
        """Of an item or a component, each with the matrix that places its rows of points."""
        self._placed += 1
        if depth > DEEPEST or self._placed > 10 * MOST_BODIES:
            raise GearcadError(
                f"{self._name} nests without end, or passes the limit of {MOST_BODIES:,} solids."
            )
        path = next((value for key, value in use.attrib.items() if key.endswith("}path")), path)
        matrix = np.eye(4)
        if given := use.get("transform"):
            matrix[:, :3] = np.array(given.split(), float).reshape(4, 3)
        found, triangles = self._object(path, use.attrib["objectid"])
        if found.get("type", "").endswith("support") or (depth and found.get("id") in self._aids):
            self.left_out += 1
            return
        if len(triangles):
            yield triangles, matrix @ outer
        for component in found.iterfind("{*}components/{*}component"):
            yield from self._meshes(component, path, matrix @ outer, depth + 1)

    def _find(self, path: str, number: str) -> tuple[Element, Floats]:
        objects = self._xml(path).iterfind("{*}resources/{*}object")
        found = {each.get("id"): each for each in objects}[number]
        points, faces = (
            self._tables[found.find(f"{{*}}mesh/{{*}}{tag}")] for tag in ("vertices", "triangles")
        )
        return found, points[faces.astype(int)]

    def _parse(self, path: str) -> Element:
        """Corners and triangles go into tables as they come. As elements they would fill memory."""
        data = self._archive.read(self._members[path.lstrip("/").lower()])
        require_few(data.count(b"<triangle "), self._name)
        numbers = array("d")
        for _, element in ElementTree.iterparse(io.BytesIO(data)):
            tag, given = element.tag.rpartition("}")[2], element.attrib
            # A slice's corners have no z.
            if tag == "triangle" or (tag == "vertex" and "z" in given):
                keys = "xyz" if tag == "vertex" else ("v1", "v2", "v3")
                numbers.extend([float(given[key]) for key in keys])
                element.clear()
            elif tag in ("vertices", "triangles"):
                self._tables[element], numbers = np.reshape(numbers, (-1, 3)), array("d")
                element.clear()
        root: Element = element
        return root
