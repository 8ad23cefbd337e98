"""The lines of a CSV file or a workbook, as cells."""

import csv
import io
import itertools
import re
import zipfile
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Any

from gearcad.errors import GearcadError
from gearcad.studies.columns import is_blank, is_header, is_number, known_keys
from gearcad.text import PathLike, decode, guessed_code_page, one_line, read_bytes

LARGEST_TABLE = 50_000_000
MOST_ROWS, MOST_COLUMNS = 100_000, 300
HEAD = 50
"""The header is among this many lines at the top."""

Line = tuple[int, list[Any]]
"""Its number as a spreadsheet shows it, and its cells."""


@dataclass(frozen=True)
class Unusable:
    """Stands for a cell that has no value to trust. `why` follows the name of its column."""

    why: str


@dataclass(frozen=True)
class Sheet:
    """The lines that hold anything. A workbook has no `separator`."""

    lines: list[Line]
    separator: str = ""
    code_page: str | None = None
    notes: tuple[str, ...] = ()


def read_sheet(path: PathLike) -> Sheet:
    data = read_bytes(path, LARGEST_TABLE)
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise GearcadError(f"{path} is an old or a protected Excel file. Save it as xlsx or CSV.")
    return (_workbook if data.startswith(b"PK\3\4") else _csv)(data, str(path))


def require_few(rows: int) -> None:
    if rows > MOST_ROWS:
        raise GearcadError(f"The batch has more than the limit of {MOST_ROWS:,} rows. Split it.")


def _filled(rows: Iterable[list[Any]]) -> Iterator[Line]:
    for number, cells in enumerate(rows, 1):
        if not all(map(is_blank, cells[MOST_COLUMNS:])):
            raise GearcadError(f"Row {number} has more than the limit of {MOST_COLUMNS} columns.")
        if not all(map(is_blank, cells[:MOST_COLUMNS])):
            yield number, cells[:MOST_COLUMNS]


def _within_limit(lines: Iterable[Line]) -> list[Line]:
    kept = list(itertools.islice(lines, MOST_ROWS + 2))
    require_few(len(kept) - 1)
    return kept


def _csv(data: bytes, name: str) -> Sheet:
    text = decode(data, name)

    def rows(separator: str) -> Iterator[list[str]]:
        return csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True)

    try:
        heads = {mark: list(itertools.islice(rows(mark), HEAD)) for mark in ",;\t|"}
        separator = max(heads, key=lambda mark: max(map(known_keys, heads[mark]), default=0))
        lines = _within_limit(_filled(rows(separator)))
    except csv.Error as error:
        raise GearcadError(f"{name} is not a CSV table: {error}.") from None
    for number, cells in lines:
        within = (line for cell in cells for line in cell.split("\n")[1:] if separator in line)
        if any(is_number(part) for line in within for part in line.split(separator)):
            raise GearcadError(
                f'{name} has a quotation mark (") in row {number} that is not closed on its line, '
                "so the rows after it would be read as part of one cell. Close it or remove it."
            )
    return Sheet(lines, separator, guessed_code_page(data))


def _workbook(data: bytes, name: str) -> Sheet:
    """The first worksheet that has a header."""
    import openpyxl

    try:
        archive = zipfile.ZipFile(io.BytesIO(data))
        if sum(member.file_size for member in archive.infolist()) > 8 * LARGEST_TABLE:
            raise GearcadError(
                f"{name} unpacks to over the limit of {8 * LARGEST_TABLE // 10**6} MB."
            )
        books = [
            openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=only)
            for only in (True, False)
        ]
        stale, tables = _awaits_calculation(archive), {}
        for values, formulas in zip(*(book.worksheets for book in books), strict=True):
            lines = _filled(_saved_values(values, formulas, stale))
            head = list(itertools.islice(lines, HEAD))
            if any(is_header(cells) for _, cells in head):
                tables[one_line(values.title)] = itertools.chain(head, lines)
        if not tables:
            return Sheet([])
        first, *others = tables
        note = (
            f"Only the sheet {first} is read. These have tables too: {', '.join(others)}. "
            "Save each as a file of its own to build it."
        )
        return Sheet(_within_limit(tables[first]), notes=(note,) if others else ())
    except GearcadError:
        raise
    except (zipfile.BadZipFile, KeyError, ValueError, OSError, SyntaxError, TypeError, EOFError):
        raise GearcadError(
            f"{name} is not a valid xlsx workbook. Save it as xlsx or CSV."
        ) from None


def _awaits_calculation(archive: zipfile.ZipFile) -> bool:
    """Programs that write formulas without working them out set this flag, and save a 0 for each.

    openpyxl reports it as set wherever it is absent, so it is read here.
    """
    books = (name for name in archive.namelist() if re.search(r"workbook\d*\.xml$", name))
    flag = re.compile(rb"""fullCalcOnLoad\s*=\s*["'](?:1|true)""")
    return any(flag.search(archive.read(name)) for name in books)


def _saved_values(values: Any, formulas: Any, stale: bool) -> Iterator[list[Any]]:
    def value(saved: Any, typed: Any) -> Any:
        # A formula that gives "" is saved as text with no value.
        if typed.data_type != "f" or (saved.value is None and saved.data_type == "str"):
            return saved.value
        if saved.value is None or (stale and saved.data_type != "e"):
            return Unusable(
                "is a formula with no saved value, or only a stand-in for one. Open the workbook "
                "in a spreadsheet program, recalculate it and save it."
            )
        return saved.value

    for sheet in (values, formulas):
        sheet.reset_dimensions()
    for saved, typed in zip(values.iter_rows(), formulas.iter_rows(), strict=True):
        yield list(map(value, saved, typed))
