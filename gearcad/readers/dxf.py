"""DXF, through ezdxf."""

import io
import logging
import re
from typing import Any

from ezdxf import recover
from ezdxf.document import Drawing as Document
from ezdxf.lldxf.const import DXFError
from ezdxf.lldxf.tagger import binary_tags_loader
from ezdxf.tools.codepage import toencoding

from gearcad.errors import GearcadError
from gearcad.readers.contents import Contents, Reading
from gearcad.readers.dxf_entities import DRAWERS, flat
from gearcad.readers.loops import flat_drawing
from gearcad.readers.sketch import (
    DEEPEST,
    Affine,
    Sketch,
    occurrences,
    require_room,
)
from gearcad.text import decode, one_line

_UNITS = {1: "in", 2: "ft", 4: "mm", 5: "cm", 6: "m", 8: "uin", 9: "mil", 10: "yd"}
_UNITS |= {12: "nm", 13: "um", 14: "dm"}
_SUBCLASSES = {"LWPOLYLINE": "AcDbPolyline", "SPLINE": "AcDbSpline", "ELLIPSE": "AcDbEllipse"}
_MALFORMED = (DXFError, ValueError, TypeError, IndexError, KeyError, ArithmeticError, StopIteration)

# Without a handler its remarks on sloppy files would go to standard error.
logging.getLogger("ezdxf").addHandler(logging.NullHandler())


def read(data: bytes, name: str, reading: Reading) -> Contents:
    try:
        document = _load(data, name)
        sketch, sheets = _drawn(document)
    except GearcadError:
        raise
    except _MALFORMED as error:
        cause = one_line(str(error))[:200] or type(error).__name__
        raise GearcadError(f"{name} is not a valid DXF file: {cause}") from None
    # ezdxf makes up a header for a file that has none.
    declared = b"$INSUNITS" in data.replace(b"\0", b"")[:200_000]
    drawing = flat_drawing(name, sketch, _UNITS.get(document.units) if declared else None, reading)
    if len(sheets) > 1:
        read, *others = (one_line(sheet)[:40] for sheet in sheets)
        drawing.warn("unchecked", f"only the layout {read} is read, not {', '.join(others[:9])}.")
    return drawing


def _drawn(document: Document) -> tuple[Sketch, list[str]]:
    """The model space; if that is empty, the first of the layouts that are not, and their names."""
    blocks = _Blocks(document)
    sketch = blocks.layout(document.modelspace())
    if sketch.pieces or sketch.curves:
        return sketch, []
    layouts = [document.layout(name) for name in list(document.layout_names_in_taborder())[1:]]
    sheets = {layout.name: blocks.layout(layout) for layout in layouts}
    sheets = {name: sheet for name, sheet in sheets.items() if sheet.pieces or sheet.curves}
    return next(iter(sheets.values()), sketch), list(sheets)


def _load(data: bytes, name: str) -> Document:
    if data.startswith(b"AutoCAD Binary DXF"):
        if b"EOF" not in data.rstrip(b"\0")[-10:]:
            raise GearcadError(f"{name} is cut short. Export it again.")
        require_room(data.count(b"LINE\0"))
        return Document.load(binary_tags_loader(data))
    text = decode(_as_unicode(data), name).lstrip("\n")
    require_room(occurrences(r"\n *10 *\n.*\n *20 *\n", text))
    entities = re.search(r"^\s*ENTITIES\s*$", text, re.MULTILINE)
    if "SECTION" not in text[:10_000]:
        raise GearcadError(f"{name} is not a DXF file: it has no sections.")
    if not entities or text.find("ENDSEC", entities.end()) < 0:
        raise GearcadError(f"{name} is cut short: its entities are not all there. Export it again.")
    if re.search(r"[ \t]\n", text):
        text = re.sub(r"(?<=\S)[ \t]+\n", "\n", text)
    if modern := [marker for kind, marker in _SUBCLASSES.items() if f"\n{kind}\n" in text]:
        text = _as_r2000(text if all(m in text for m in modern) else _with_subclass_markers(text))
    try:
        return Document.read(io.StringIO(text))
    except _MALFORMED:
        return recover.read(io.BytesIO(text.encode("ascii", "xmlcharrefreplace")))[0]


def _as_unicode(data: bytes) -> bytes:
    """Before R2007 names are in a code page. Even if it is wrong, they must stay distinct."""
    if b"\0" in data[:200]:
        return data
    try:
        data.decode()
    except UnicodeDecodeError:
        page = re.search(rb"\$DWGCODEPAGE\s+3\s+(\w+)", data[:200_000])
        return data.decode(
            toencoding(page[1].decode() if page else ""), "backslashreplace"
        ).encode()
    return data


def _as_r2000(text: str) -> str:
    """R12 has no such entities, and in a file that claims it ezdxf drops their flags."""
    version = "9\n$ACADVER\n1\nAC1015\n"
    if "$ACADVER" in text[:200_000]:
        return re.sub(r"\nAC100\d\n", "\nAC1015\n", text, count=1)
    if "\nHEADER\n" in text[:10_000]:
        return text.replace("\nHEADER\n", f"\nHEADER\n{version}", 1)
    return f"0\nSECTION\n2\nHEADER\n{version}0\nENDSEC\n{text}"


def _with_subclass_markers(text: str) -> str:
    """OpenJsCad leaves them out, and ezdxf needs them."""
    lines = text.split("\n")
    records: list[list[tuple[str, str]]] = [[]]
    for code, value in zip(lines[::2], lines[1::2], strict=False):
        if code.strip() == "0":
            records.append([])
        records[-1].append((code.strip(), value))
    for record in records[1:]:
        marker = _SUBCLASSES.get(record[0][1])
        if marker and ("100", marker) not in record:
            common = [tag for tag in record if tag[0] in ("6", "8", "60", "62")]
            own = [
                tag for tag in record[1:] if tag[0] not in ("5", "100", "330") and tag not in common
            ]
            record[1:] = [("100", "AcDbEntity"), *common, ("100", marker), *own]
    return "".join(f"{code}\n{value}\n" for record in records for code, value in record)


class _Blocks:
    """Each block is read once, however often it is inserted."""

    def __init__(self, document: Document) -> None:
        self._document = document
        self._read: dict[str, Sketch] = {}
        self._sizes: dict[str, int] = {}
        self._pens: dict[tuple[str, str], int] = {}
        layers = (layer for layer in document.layers if layer.is_off() or layer.is_frozen())
        self._hidden = {layer.dxf.name.lower() for layer in layers}

    def layout(self, layout: Any) -> Sketch:
        require_room(self._size(layout, ()))
        return self.sketch(layout, ())

    def sketch(self, entities: Any, within: tuple[str, ...]) -> Sketch:
        sketch = Sketch()
        for entity in entities:
            kind = entity.dxftype()
            if kind in (*DRAWERS, "INSERT") and self._is_hidden(entity, within):
                sketch.skipped["hidden entities"] += 1
            elif kind == "INSERT":
                self._insert(entity, sketch, within)
            elif kind not in DRAWERS:
                sketch.skipped[one_line(kind)[:30]] += 1
            else:
                pen = self._pens.setdefault(
                    (entity.dxf.layer, entity.dxf.linetype), len(self._pens)
                )
                DRAWERS[kind](entity, sketch, pen)
        return sketch

    def _is_hidden(self, entity: Any, within: tuple[str, ...]) -> bool:
        """In a block, what is on layer 0 goes with the insert."""
        layer = entity.dxf.layer.lower()
        return bool(
            entity.dxf.invisible or (layer in self._hidden and not (within and layer == "0"))
        )

    def _size(self, entities: Any, within: tuple[str, ...]) -> int:
        """The entities once all blocks are expanded, counted without expanding them."""
        size = len(entities)
        for insert in (entity for entity in entities if entity.dxftype() == "INSERT"):
            name = insert.dxf.name
            if name in within or len(within) >= DEEPEST:
                raise GearcadError(
                    f"Block {one_line(name)[:60]} is nested within itself, or deeper than the "
                    f"limit of {DEEPEST}. Explode the blocks."
                )
            if name not in self._sizes:
                self._sizes[name] = self._size(self._document.blocks.get(name, ()), (*within, name))
            size += insert.mcount * (self._sizes[name] + 1)
        return size

    def _insert(self, insert: Any, sketch: Sketch, within: tuple[str, ...]) -> None:
        name = insert.dxf.name
        if name not in self._document.blocks:
            sketch.skipped["inserts of missing blocks"] += 1
            return
        if name not in self._read:
            self._read[name] = self.sketch(self._document.blocks[name], (*within, name))
        for copy in insert.multi_insert() if insert.mcount > 1 else [insert]:
            matrix = copy.matrix44()
            axes = map(flat, (matrix.ux, matrix.uy, matrix.origin))
            sketch.insert(self._read[name], Affine.of_axes(*axes))
