"""Point lists, as spreadsheets and measuring machines write them."""

import csv
import re
import unicodedata
from collections import Counter
from dataclasses import dataclass, replace

import numpy as np

from gearcad.errors import GearcadError
from gearcad.geometry.arrays import Floats, Points, cis
from gearcad.readers.contents import Contents, Reading, unit_named
from gearcad.readers.loops import flat_drawing
from gearcad.readers.sketch import Sketch, require_room
from gearcad.text import decode, one_line

_SEPARATORS = (";", "\t", "|", ",", " ")
_NUMBER = re.compile(r"[-+]?(\d+[.,]?\d*|[.,]\d+)([eE][-+]?\d{1,3})?")
_WITH_UNIT = re.compile(r"(.*\d)\s*(mm|in|cm)")
_ERROR_CELL = re.compile(r"#(##+|N/?[ABDV]|[^\s,;]+[!?])[,;\t]")
_TYPOGRAPHY = str.maketrans({"\u2212": "-", "\u200b": "", "µ": "u"})


@dataclass(frozen=True)
class PointList:
    """The points in the blocks that empty lines part, and the unit that the file names."""

    blocks: list[Points]
    unit: str | None
    remarks: list[str]


def read(data: bytes, name: str, reading: Reading) -> Contents:
    listed = parse(decode(data, name), name)
    blocks = listed.blocks
    if not all(len(block) > 7 and _closes(block) for block in blocks):
        blocks = [np.concatenate(blocks)]
    sketch = Sketch()
    for block in blocks:
        if _is_cloud(block):
            raise GearcadError(
                f"{name} is a cloud of points, in no order along an outline. Give the points of "
                "one section in their order, or a mesh of the cloud as STL."
            )
        unclosed = int(_closes(block) and block[0] != block[-1])
        sketch.path([*block.tolist(), *block[:unclosed].tolist()])
    drawing = flat_drawing(name, sketch, listed.unit, reading)
    drawing.loops = [replace(loop, sampled=True) for loop in drawing.loops]
    for remark in listed.remarks:
        drawing.warn("ignored", remark)
    return drawing


def parse(text: str, name: str) -> PointList:
    require_room(text.count("\n"))
    text = unicodedata.normalize("NFKC", text.translate(_TYPOGRAPHY))
    lines = [_without_comment(line).strip(" ") for line in text.split("\n")]
    filled = [line for line in lines if line.strip()]
    sample = filled[len(filled) // 2 :][:200]
    separator = max(_SEPARATORS, key=lambda mark: _fitness(sample, mark))
    cells = [_cells(line, separator) for line in lines]
    rows = [[_number(cell) for cell in row] for row in cells]
    layouts = [tuple(k for k, value in enumerate(row) if value is not None) for row in rows]
    counts = Counter(layout for layout in layouts if len(layout) > 1)
    if not counts or max(counts.values()) < 3:
        raise GearcadError(f"{name} is no point list: it needs 3 or more rows with an x and a y.")
    usual = max(counts, key=lambda layout: counts[layout])
    first = next(k for k, layout in enumerate(layouts) if layout[: len(usual)] == usual)
    header = next((row for row in cells[:first][::-1] if _named_columns(row)), [])
    table = np.array(
        [[row[k] for k in usual] for row, at in zip(rows, layouts, strict=True) if at == usual],
        float,
    )
    if separator == "," and not header and len(usual) > 3 and (table == table.round()).all():
        raise GearcadError(
            f"{name}, line {first + 1}: in {one_line(lines[first])[:60]} a comma may be a "
            "separator or a decimal mark. Save it with semicolons between the columns."
        )
    (x, y), polar, remarks = _columns(header, usual, table)
    good = [k for k in range(first, len(rows)) if x in layouts[k] and y in layouts[k]]
    titled = cells.index(header) + 1 if header else first
    # Below a header, a line with a number in it is a point, and may be a broken one.
    start = next((k for k in range(titled, first) if layouts[k]), first)
    if not header and first and layouts[first - 1] and len(cells[first - 1]) == len(cells[first]):
        remarks.append(f"line {first} was taken as a title: {one_line(lines[first - 1])[:60]}")
    skipped = _other_lines(lines, cells, start, good, header, (x, y), name)
    remarks += [f"{skipped} lines after the points were left out."] if skipped else []
    a, b = np.array([(rows[k][x], rows[k][y]) for k in good], float).T
    points = a * cis(np.radians(b)) if polar else a + 1j * b
    unit = _unit(" ".join([*header[x : x + 1], cells[first][x], *lines[:first][::-1]]))
    return PointList(np.split(points, np.flatnonzero(np.diff(good) > 1) + 1), unit, remarks)


def _without_comment(line: str) -> str:
    """A spreadsheet's #N/A or #### in the first column is a broken point, and no comment."""
    return line if _ERROR_CELL.match(line) else line.partition("#")[0]


def _cells(line: str, separator: str) -> list[str]:
    if separator == " ":
        return [cell.strip('"') for cell in re.sub(r"\s+(mm|in|cm)\b", r"\1", line).split()]
    if '"' in line:
        line = line[:10_000]
        return [
            c.strip() for c in next(csv.reader([line], delimiter=separator, skipinitialspace=True))
        ]
    return [cell.strip() for cell in line.split(separator)]


def _number(cell: str) -> float | None:
    if not _NUMBER.fullmatch(cell):
        bare = _WITH_UNIT.fullmatch(cell[:60])
        cell = bare[1] if bare else cell.lstrip("'XYZxyz=")
        if not _NUMBER.fullmatch(cell):
            return None
    return float(cell.replace(",", "."))


def _fitness(lines: list[str], separator: str) -> tuple[int, int]:
    """The rows that it parts into numbers, less the cells that it leaves half parted."""
    rows = [_cells(line, separator) for line in lines]
    numbers = [sum(_number(cell) is not None for cell in row) for row in rows]
    garbled = sum(
        _number(cell) is None and bool(re.search(r"\d[\s;,|]", cell))
        for row in rows
        for cell in row
    )
    return sum(count > 1 for count in numbers), -garbled


def _named_columns(header: list[str]) -> tuple[tuple[int, int], bool] | None:
    """The columns of x and y, or of the radius and the angle; and which of the two."""
    words = [set(re.findall(r"[a-z]+", cell.lower())) for cell in header]
    for names, polar in (
        (({"x"}, {"y"}), False),
        (({"r", "radius"}, {"angle", "theta", "phi"}), True),
    ):
        found = [[k for k, own in enumerate(words) if own & wanted] for wanted in names]
        if all(found) and found[0][0] != found[1][0]:
            # A measuring machine lists the nominal values beside the measured ones.
            a, b = (
                min(ks, key=lambda k: any(w.startswith("nom") for w in words[k])) for ks in found
            )
            return (a, b), polar
    return None


def _columns(
    header: list[str], usual: tuple[int, ...], table: Floats
) -> tuple[tuple[int, int], bool, list[str]]:
    named = _named_columns(header)
    spread = dict(zip(usual, np.ptp(table, axis=0), strict=True))
    if named and all(spread.get(k) for k in named[0]):
        return *named, []
    counting = int(len(usual) > 2 and (np.diff(table[:, 0]) > 0).all())
    columns = list(usual[counting:][:3])
    if len(columns) < 3:
        return (columns[0], columns[1]), False, []
    flat = min(columns[::-1], key=lambda k: spread[k])
    flat = flat if spread[flat] < 0.2 * max(spread[k] for k in columns) else columns[2]
    columns.remove(flat)
    remarks = [f"column {flat + 1} varies by {spread[flat]:.3g}, and was left out."]
    return (columns[0], columns[1]), False, remarks if spread[flat] else []


def _other_lines(
    lines: list[str],
    cells: list[list[str]],
    start: int,
    good: list[int],
    header: list[str],
    columns: tuple[int, int],
    name: str,
) -> int:
    """How many lines follow the points. A broken one among them is refused."""
    others = set(range(start, len(lines))).difference(good)
    others = {k for k in others if any(cells[k]) and cells[k] != header}
    for k in sorted(others):
        if k < good[-1] or (cells[k][columns[0] :] and _number(cells[k][columns[0]]) is not None):
            raise GearcadError(
                f"{name}, line {k + 1}: {one_line(lines[k])[:60]} is no point. Columns "
                f"{columns[0] + 1} and {columns[1] + 1} must hold plain numbers, such as 1234.5."
            )
    return len(others)


def _unit(text: str) -> str | None:
    """The first unit named. A bare "in" or "m" may be a word, so it counts only as a label."""
    found = re.search(
        r"(?<![a-z])(mm|cm|inch(?:es)?|um)(?![a-z])|(?:[_(\[/:=\d]\s*|\b[xy] )(in|m)(?![a-z])",
        text.lower(),
    )
    return unit_named(found[1] or found[2]) if found else None


def _is_cloud(points: Points) -> bool:
    size = max(np.ptp(points.real), np.ptp(points.imag))
    return len(points) > 500 and bool(np.percentile(np.abs(np.diff(points)), 25) > size / 20)


def _closes(points: Points) -> bool:
    return bool(abs(points[0] - points[-1]) <= 2.5 * np.abs(np.diff(points)).max(initial=0))
