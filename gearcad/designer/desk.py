"""The files that the designer may touch: the one that it opened, and those that were dropped."""

import hashlib
import os
import re
import shutil
import tempfile
import threading
from collections.abc import AsyncIterator, Container, Mapping
from pathlib import Path
from typing import Any

from gearcad.designer.catalog import sample_files
from gearcad.designer.documents import (
    Keys,
    document,
    family_of,
    named_files,
    rewritten,
    tidy,
)
from gearcad.designs.spelling import with_changes
from gearcad.errors import GearcadError
from gearcad.loading import LARGEST_DESIGN, whole_path
from gearcad.text import UNREADABLE, PathLike, decode, one_line, read_bytes
from gearcad.writing import write_files

MOST_DROPPED = 200
"""Files in one run. Each is kept until the designer stops."""

LONGEST_NAME = 60


class Desk:
    """`path` is the only file that it writes. Copies of dropped files go in a private folder."""

    def __init__(self, path: PathLike | None, changes: Mapping[str, Any]) -> None:
        if changes and path is None:
            raise GearcadError("--set needs a design to change. Name its file.")
        self.path = None if path is None else Path(path).absolute()
        self.closing = threading.Event()
        self._named: dict[str, str] = {}
        self._dropped: dict[str, str] = {}
        self._folder: tempfile.TemporaryDirectory[str] | None = None
        self._saving = threading.Lock()
        self._saved_names: set[str] = set()
        self._first = self._read() if self.path else {}
        self._changed = self._with(changes) if changes else None

    @property
    def files(self) -> dict[str, str]:
        """All that a design or a job may name, each with its path."""
        return sample_files() | self._named | self._dropped

    def opening(self) -> dict[str, Any] | None:
        """The file as it was at the start, with the keys as they were `changed` then."""
        return self._first | {"changed": self._changed} if self.path else None

    def news(self, stamp: str) -> dict[str, Any]:
        """The file, unless it still has this stamp."""
        if not self.path:
            return {}
        try:
            return {} if _stamp(read_bytes(self.path, LARGEST_DESIGN)) == stamp else self._read()
        except GearcadError as error:
            return {"fault": str(error)}

    def save(self, keys: Keys, stamp: str) -> dict[str, Any]:
        """Write keys that build into the file, which must be as it was when it had this stamp."""
        if not self.path:
            raise GearcadError("The designer was started with no file, so it writes none.")
        with self._saving:
            data = read_bytes(self.path, LARGEST_DESIGN) if self.path.exists() else b""
            if data and _stamp(data) != stamp:
                raise GearcadError(f"{self.path.name} was changed by another program. Not saved.")
            old = decode(data, self.path.name) or "{}" * (self.path.suffix.lower() == ".json")
            if UNREADABLE in old:
                raise GearcadError(
                    f"The code page of {self.path.name} cannot be told, so its comments would be "
                    "spoiled. Save it as UTF-8 in your editor first."
                )
            text = rewritten(old, keys)
            names, folder = named_files(keys).values(), self.path.parent
            missing = [name for name in names if self.files[name] != whole_path(folder, name)]
            # A name that the page chose must not come to open a file beside the design.
            self._saved_names.update(missing)
            _replace(self.path, text.replace("\n", "\r\n" if b"\r" in data else "\n").encode())
            return self._read() | {"missing": missing}

    async def take(self, given: str, chunks: AsyncIterator[bytes], mate: str = "") -> str:
        """Keep a dropped file, and return the name by which it is known.

        It takes the place of an earlier file of that name, unless that one is its `mate`.
        """
        self._folder = self._folder or tempfile.TemporaryDirectory(prefix="gearcad-")
        if len(os.listdir(self._folder.name)) >= MOST_DROPPED:
            raise GearcadError(f"{MOST_DROPPED} files were dropped. Start the designer again.")
        if (name := _plain_name(given)) == mate:
            name = f"{Path(name).stem}-2{Path(name).suffix}"
        folder = Path(tempfile.mkdtemp(dir=self._folder.name))
        try:
            with (folder / name).open("wb") as stream:
                async for chunk in chunks:
                    stream.write(chunk)
        except BaseException as error:
            shutil.rmtree(folder)
            if isinstance(error, OSError):
                raise GearcadError(f"Cannot keep a copy of {name}: {error.strerror}.") from error
            raise
        self._dropped[name] = str(folder / name)
        return name

    def clear(self) -> None:
        if self._folder:
            self._folder.cleanup()

    def _read(self) -> dict[str, Any]:
        assert self.path
        data = read_bytes(self.path, LARGEST_DESIGN)
        found = document(decode(data, self.path.name), self.path.name)
        self._allow(found["keys"], self.path.parent, but=self._saved_names)
        return found | {"stamp": _stamp(data)}

    def _with(self, changes: Mapping[str, Any]) -> Keys:
        keys = self._first["keys"]
        changed = tidy(with_changes(family_of(keys), keys, changes))
        self._allow(changed, Path(), but=self._named)
        return changed

    def _allow(self, keys: Keys, folder: Path, but: Container[str]) -> None:
        names = (name for name in named_files(keys).values() if name not in but)
        self._named |= {name: str(whole_path(folder, name)) for name in names}


def _stamp(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()


def _replace(path: Path, data: bytes) -> None:
    """Through a link."""
    target = path.resolve()
    if target.exists() and not target.stat().st_mode & 0o200:
        raise GearcadError(f"{path.name} is read-only. Not saved.")
    write_files(target.parent, [(target.name, data)])


def _plain_name(given: str) -> str:
    """Its end is kept, which tells the format."""
    last = re.split(r"[/\\]", one_line(given))[-1]
    return re.sub(r'[:*?"<>|]', "_", last)[-LONGEST_NAME:].strip(" .") or "file"
