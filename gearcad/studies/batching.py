"""Checking and building many designs, on all cores or on a Dask cluster."""

from __future__ import annotations

import hashlib
import json
import os
import re
import unicodedata
from collections.abc import Iterable, Mapping, Sequence, Sized
from dataclasses import dataclass, field
from importlib import metadata
from pathlib import Path
from typing import Any

from gearcad.designs.design import Design
from gearcad.designs.keys import keys_of
from gearcad.display.records import csv_line, json_text
from gearcad.errors import GearcadError
from gearcad.exporting import DEFAULT_FORMATS, CheckFailedError, Order
from gearcad.loading import load
from gearcad.progress import Progress, silent
from gearcad.studies.rows import Row, table_rows, varied
from gearcad.studies.workers import locally, on_cluster
from gearcad.text import PathLike, one_line
from gearcad.writing import File, write_files

RECORD = "result.json"
"""Written with a row's files. It lets a later run see that they are what it would write."""

_COLUMNS = (
    *("row", "name", "status", "verdict", "min_gap", "min_backlash", "max_backlash"),
    *("center_distance", "folder", "message"),
)
_DEVICES = re.compile(r"(con|prn|aux|nul|com\d|lpt\d|summary)", re.IGNORECASE)

Summary = dict[str, Any]


@dataclass(frozen=True)
class _Task:
    row: Row
    base: Mapping[str, Any]
    settings: Mapping[str, Any]
    order: Order
    folder: str

    def design(self) -> Design:
        return load(self.base, self.row.changes | dict(self.settings))

    @property
    def fingerprint(self) -> str:
        inputs = [
            metadata.version("gearcad"),
            self.base,
            self.row.changes,
            self.row.problem,
            self.settings,
            vars(self.order),
            *self._file_stamps(),
        ]
        return hashlib.sha256(json.dumps(inputs, sort_keys=True, default=str).encode()).hexdigest()

    def _file_stamps(self) -> list[tuple[int, int]]:
        """Of the drawings that its design names, which can change while its keys do not."""
        try:
            design = self.design()
            named = (name for name, key in keys_of(type(design)).items() if key.key.file)
            stats = [Path(path).stat() for name in named if (path := getattr(design, name))]
        except (GearcadError, OSError):
            return []
        return [(stat.st_mtime_ns, stat.st_size) for stat in stats]


@dataclass(frozen=True, eq=False)
class Batch:
    """`rows` are those of summary.csv. A row's status is "built", "failed" (its check) or "bad".

    `notes` say which lines of the table were not taken for designs, and what was assumed.
    """

    rows: tuple[Summary, ...] = field(repr=False)
    summary: Path
    resumed: int
    notes: tuple[str, ...] = ()

    def to_dict(self) -> dict[str, Any]:
        """What `gearcad batch --json` prints."""
        counts = {
            s: sum(row["status"] == s for row in self.rows) for s in ("built", "failed", "bad")
        }
        return counts | {
            "resumed": self.resumed,
            "summary": str(self.summary),
            "rows": list(self.rows),
            "notes": list(self.notes),
        }


def batch(
    folder: PathLike,
    *,
    table: PathLike | None = None,
    design: Design | PathLike | None = None,
    vary: Mapping[str, Sequence[Any]] | None = None,
    changes: Mapping[str, Any] | None = None,
    formats: str | Iterable[str] = DEFAULT_FORMATS,
    tolerance: float | None = None,
    force: bool = False,
    jobs: int | None = None,
    scheduler: str | None = None,
    progress: Progress = silent,
) -> Batch:
    """Check and build many designs, each into a folder of its own.

    Give a `table`, or a `design` and keys to `vary`. A row that an earlier run finished is skipped.

    Args:
        folder: Where the rows' folders and summary.csv go.
        table: A CSV or xlsx file with one design a row, and dotted keys as columns.
        design: The design, or its file, from which every row starts.
        vary: The values to try for each key. Every combination is built.
        changes: Values that replace those of every row.
        formats: The formats' names, as for `export`.
        tolerance: How far the files may stray from the exact curves, in mm.
        force: Write a row's files even if its check fails.
        jobs: How many rows are built at once, by default one for each core.
        scheduler: The address of a running Dask cluster, to build the rows there.
        progress: A function that is called with the rows done and the rows in all.

    Returns:
        A `Batch`, whose `rows` are those of summary.csv.

    Example:
        >>> import gearcad
        >>> gear = gearcad.SingleGear(module=1, teeth=20)
        >>> vary = {"teeth": [20, 30]}
        >>> made = gearcad.batch("out", design=gear, vary=vary, formats="dxf", jobs=1)
        >>> [row["status"] for row in made.rows]
        ['built', 'built']
    """
    if (table is None) == (not vary) or (vary and design is None):
        raise GearcadError("A batch needs a table, or a design and keys to vary.")
    if jobs is not None and not 1 <= jobs <= 1024:
        raise GearcadError(f"jobs = {jobs} is out of range. It must be from 1 to 1024.")
    if design is not None and not isinstance(design, Design):
        design = load(design)
    for key, values in (vary or {}).items():
        if isinstance(values, str) or not isinstance(values, Sized):
            raise GearcadError(
                f'vary needs a list of values for {key}, as in {{"width": [8, 10]}}.'
            )
    notes: list[str] = []
    order, folder = Order.of(formats, tolerance, force), Path(folder)
    rows = varied(vary) if vary else table_rows(table or "", notes.append)
    if table is not None and (folder / "summary.csv").resolve() == Path(table).resolve():
        raise GearcadError("The summary would replace the table. Choose another output folder.")
    base, taken = design.to_dict() if design else {}, set[str]()
    tasks = [_Task(row, base, changes or {}, order, _folder_name(row, taken)) for row in rows]
    done = {task.row.number: record for task in tasks if (record := _finished(folder, task))}
    resumed, waiting = len(done), [task for task in tasks if task.row.number not in done]
    progress(resumed, len(tasks))
    for task, summary, files in (
        on_cluster(_build, waiting, scheduler) if scheduler else locally(_build, waiting, jobs)
    ):
        if files:
            record = {
                "fingerprint": task.fingerprint,
                "files": [n for n, _ in files],
                "summary": summary,
            }
            write_files(_path(folder, task), [*files, (RECORD, json_text(record).encode())])
        done[task.row.number] = summary
        progress(len(done), len(tasks))
    keys = list(dict.fromkeys(k for row in rows for k in row.changes if k not in _COLUMNS))
    summaries = tuple(
        done[row.number] | {"row": row.number} | {key: _shown(row.changes.get(key)) for key in keys}
        for row in rows
    )
    columns = [*_COLUMNS, *keys]
    lines = [csv_line(columns), *(csv_line(own[key] for key in columns) for own in summaries)]
    (summary_file,) = write_files(folder, [("summary.csv", "".join(lines).encode("utf-8-sig"))])
    return Batch(summaries, summary_file, resumed, tuple(notes))


def _shown(value: Any) -> Any:
    """A cell's number as a number."""
    try:
        return float(value) if isinstance(value, str) else value
    except ValueError:
        return value


def _folder_name(row: Row, taken: set[str]) -> str:
    """Letters, digits and dashes from the name: one folder, on any system, inside the output."""
    text = unicodedata.normalize("NFKC", str(row.changes.get("name", "")))
    name = re.sub(r"[^\w]+", "-", text.replace(".", "_")).strip("-_")[:60]
    name = name or f"row-{row.number}"
    while name.casefold() in taken or _DEVICES.fullmatch(name):
        name = f"{name}-row-{row.number}"
    taken.add(name.casefold())
    return name


def _path(folder: Path, task: _Task) -> Path:
    """A name that the locale cannot spell goes to the disk as UTF-8, as under any other."""
    try:
        os.fsencode(task.folder)
    except UnicodeEncodeError:
        return folder / os.fsdecode(task.folder.encode())
    return folder / task.folder


def _finished(folder: Path, task: _Task) -> Summary | None:
    try:
        record = json.loads((_path(folder, task) / RECORD).read_bytes())
        whole = all((_path(folder, task) / name).is_file() for name in record["files"])
        summary = {key: record["summary"][key] for key in _COLUMNS}
        return summary if whole and record["fingerprint"] == task.fingerprint else None
    except (OSError, ValueError, KeyError, TypeError):
        return None


def _build(task: _Task) -> tuple[_Task, Summary, list[File]]:
    """Runs in a worker, which may be on another machine, so the files come back as bytes."""
    summary: Summary = dict.fromkeys(_COLUMNS)
    summary |= {
        "name": one_line(str(task.row.changes.get("name", task.base.get("name", "")))),
        "status": "bad",
    }
    files: list[File] = []
    try:
        if task.row.problem:
            raise GearcadError(task.row.problem)
        result, made = task.order.filled(task.design())
        files = list(made)
    except CheckFailedError as failure:
        result = failure.result
    except GearcadError as error:
        return task, summary | {"message": one_line(str(error))}, []
    except Exception as error:  # one row must not stop the rest
        return task, summary | {"message": one_line(f"Internal error: {error!r}")}, []
    # The verdict is the gap's alone, and may be "clear" in a row that fails.
    words = [] if result.ok else ["It fails the check."]
    words += [f.message for f in sorted(result.findings, key=lambda f: f.severity != "error")]
    summary |= {
        "status": "built" if result.ok else "failed",
        "verdict": result.verdict,
        "min_gap": result.min_gap and round(result.min_gap, 6),
        "min_backlash": result.backlash.min and round(result.backlash.min, 6),
        "max_backlash": result.backlash.max and round(result.backlash.max, 6),
        "center_distance": result.center_distance,
        "folder": task.folder if files else None,
        "message": " ".join(words),
    }
    return task, summary, files
