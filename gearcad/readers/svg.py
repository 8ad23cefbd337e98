"""SVG, through svgelements. Coordinates are the file's user units, with y turned to point up."""

import re
from typing import Any
from xml.etree import ElementTree

import numpy as np
import svgelements

from gearcad.errors import GearcadError
from gearcad.readers.contents import MM_PER_UNIT, Contents, Reading, unit_named
from gearcad.readers.loops import flat_drawing
from gearcad.readers.sketch import DEEPEST, Affine, Sketch, occurrences, require_room, spline_curves
from gearcad.readers.svg_drawn import SHAPES, Page, Size, fitted_scale, tag_of, view_box
from gearcad.text import decode, one_line

MOST_ELEMENTS = 200_000
"""Once every `use` is expanded."""

_SHAPES = {tag: getattr(svgelements, tag.title().replace("Line", "SimpleLine")) for tag in SHAPES}
_GEOMETRY = {"d", "points", "x", "y", "width", "height", "cx", "cy", "r", "rx", "ry"}
_GEOMETRY |= {"x1", "y1", "x2", "y2"}
_NUMBER = r"[\d.]+(?:[eE][-+]?\d+)?"


def read(data: bytes, name: str, reading: Reading) -> Contents:
    text = re.sub(r"^\s*<\?xml[^>]*>", "", decode(data, name))
    _require_few(text.count("<") - text.count("</"), name)
    try:
        root = ElementTree.fromstring(text)
        if not root.tag.endswith("svg"):
            raise GearcadError(f"{name} is XML, but no SVG drawing.")
        _require_bounded(root, name)
        declared, scale = _unit(root)
        old = _is_old_inkscape(root) and not (declared and view_box(root)) and not reading.units
        if old:
            declared, scale = "mm", (MM_PER_UNIT["in"] / 90,) * 2
        elif reading.units and unit_named(reading.units) != declared:
            scale = 1.0, 1.0
        page = Page(root)
        sketch = _sketch(page, scale)
    except GearcadError:
        raise
    except (ElementTree.ParseError, ValueError, TypeError, LookupError, RecursionError) as error:
        cause = one_line(str(error))[:200] or "a path cannot be read"
        raise GearcadError(f"{name} is not a valid SVG file, or is cut short: {cause}.") from None
    drawing = flat_drawing(name, sketch, declared, reading)
    if old:
        message = "Inkscape before 0.92 drew at 90 dpi, so it is read so. Other programs take 96"
        drawing.warn("assumed", f"{message} and show it 6 % smaller; --units px does that too.")
    if page.clipped:
        drawing.warn("assumed", f"{page.clipped} clipped or masked elements are read whole.")
    return drawing


def _unit(root: ElementTree.Element) -> tuple[str | None, Size]:
    """The unit of the page's size, and how many of it a user unit is, across and down."""
    box = view_box(root)
    sizes = [
        re.fullmatch(r"\s*([\d.eE+-]+)\s*(mm|cm|in|pt)\s*", root.get(side, ""))
        for side in ("width", "height")
    ]
    if not any(sizes):
        return None, (1.0, 1.0)
    unit = next(size[2] for size in sizes if size)
    scales = [MM_PER_UNIT["px"]]
    if box:
        given = zip(sizes, box[2:], strict=True)
        scales = [float(size[1]) * MM_PER_UNIT[size[2]] / side for size, side in given if size]
    return unit, fitted_scale(root, scales[0] / MM_PER_UNIT[unit], scales[-1] / MM_PER_UNIT[unit])


def _is_old_inkscape(root: ElementTree.Element) -> bool:
    version = root.get("{http://www.inkscape.org/namespaces/inkscape}version", "")
    found = re.match(r"0\.(\d+)", version)
    return found is not None and int(found[1]) < 92


def _require_bounded(root: ElementTree.Element, name: str) -> None:
    targets = {f"#{element.get('id')}": element for element in root.iter() if element.get("id")}
    sizes: dict[ElementTree.Element, int] = {}

    def size(element: ElementTree.Element, depth: int) -> int:
        if depth > 4 * DEEPEST:
            raise GearcadError(f"{name} nests without end, or deeper than {4 * DEEPEST} levels.")
        if element not in sizes:
            links = [targets.get(v) for key, v in element.attrib.items() if key.endswith("href")]
            inner = [*element, *(link for link in links if link is not None)]
            sizes[element] = 1 + sum(size(child, depth + 1) for child in inner)
        return sizes[element]

    _require_few(size(root, 0), name)


def _require_few(elements: int, name: str) -> None:
    if elements > MOST_ELEMENTS:
        raise GearcadError(f"{name} has more than the limit of {MOST_ELEMENTS:,} elements.")


def _sketch(page: Page, scale: Size) -> Sketch:
    sketch = Sketch()
    for element, m in page.shapes():
        own = Sketch()
        sizes = {key: value for key, value in element.attrib.items() if key in _GEOMETRY}
        _require_short(sizes.get("d") or sizes.get("points", ""))
        shape = _SHAPES[tag_of(element)](sizes)
        shape.render(ppi=96)
        for segment in shape.segments(transformed=False):
            _draw(segment, own)
        columns = (m.a, m.b), (m.c, m.d), (m.e, m.f)
        sketch.insert(
            own, Affine.of_axes(*(complex(x * scale[0], -y * scale[1]) for x, y in columns))
        )
    sketch.skipped += page.skipped
    return sketch


def _require_short(path: str) -> None:
    """A picture that was traced may be one path. A point has two numbers, and a curve up to six."""
    curves = "".join(re.findall(r"(?i)[csqt][^mlhvaz]*", path))
    require_room(occurrences(_NUMBER, path) // 2, occurrences(_NUMBER, curves) // 6)


def _draw(segment: Any, sketch: Sketch) -> None:
    if isinstance(segment, svgelements.Move) or segment.start is None:
        return
    start, end = complex(segment.start), complex(segment.end)
    if isinstance(segment, svgelements.Arc) and segment.sweep:
        center = complex(segment.center)
        axes = complex(segment.prx) - center, complex(segment.pry) - center
        if abs(abs(axes[0]) - abs(axes[1])) < 1e-9 * abs(axes[0]) and abs(segment.sweep) < 3:
            sketch.path([start, end], [segment.sweep])
        else:
            sketch.ellipse(center, axes, segment.get_start_t(), segment.sweep)
    elif isinstance(segment, svgelements.CubicBezier | svgelements.QuadraticBezier):
        poles = np.array([complex(point) for point in segment])
        sketch.splines(
            spline_curves(poles, None, np.repeat([0.0, 1.0], len(poles)), len(poles) - 1)
        )
    elif abs(end - start) > 1e-12:
        sketch.path([start, end])
