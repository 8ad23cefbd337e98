"""Writing a group of files whole, or not at all."""

import contextlib
import os
import shutil
from collections.abc import Iterable
from pathlib import Path

from gearcad.errors import GearcadError
from gearcad.text import PathLike

File = tuple[str, bytes]
"""A file's name, without a folder, and its content."""


def write_files(folder: PathLike, files: Iterable[File]) -> list[Path]:
    """Write all the files into the folder. After a failure or an interrupt it is as it was.

    A file that takes the place of another has that one's permissions from the start.
    """
    folder = Path(folder)
    created: list[Path] = []
    try:
        created = [path for path in (folder, *folder.parents) if not path.exists()]
        if not created and not folder.is_dir():
            raise GearcadError(f"Cannot write to {folder}: it is a file, not a folder.")
        folder.mkdir(parents=True, exist_ok=True)
        # Not mkdtemp: on Windows its files would keep a list that lets only their owner in.
        stage = folder / f".gearcad-{os.urandom(8).hex()}"
        stage.mkdir()
        try:
            names = _stage(stage, files)
            _swap(stage, folder, names)
        finally:
            shutil.rmtree(stage, ignore_errors=True)
    except BaseException as error:
        for path in created:
            with contextlib.suppress(OSError):
                path.rmdir()
        if isinstance(error, OSError):
            raise GearcadError(
                f"Cannot write to {folder}: {error.strerror or error}. No file was changed."
            ) from error
        raise
    return [folder / name for name in names]


def _stage(stage: Path, files: Iterable[File]) -> list[str]:
    (stage / "new").mkdir()
    (stage / "old").mkdir()
    names: list[str] = []
    for name, content in files:
        if name in ("", ".", "..") or any(c in name for c in "/\\:\0"):
            raise GearcadError(f"{name!r} is not a plain file name.")
        if name in names:
            raise GearcadError(f"Two formats would both write {name}. Choose one of them.")
        _write(stage / "new" / name, content, stage.parent / name)
        names.append(name)
    return names


def _write(path: Path, content: bytes, earlier: Path) -> None:
    if not os.path.isfile(earlier):
        path.write_bytes(content)
        return
    old = earlier.stat()
    path.touch(0o600)
    path.write_bytes(content)
    # Some file systems have neither groups nor permissions, and a group may not be the user's.
    if hasattr(os, "chown"):
        with contextlib.suppress(OSError):
            os.chown(path, -1, old.st_gid)
    with contextlib.suppress(OSError):
        path.chmod(old.st_mode & 0o777)


def _swap(stage: Path, folder: Path, names: list[str]) -> None:
    for name in names:
        if (folder / name).is_dir():
            raise GearcadError(f"Cannot write {folder / name}: a folder has that name.")
    try:
        for name in names:
            _replace(folder / name, stage / "new" / name, stage / "old" / name)
    except BaseException:
        for name in names:
            if (stage / "new" / name).exists():
                continue
            if os.path.lexists(stage / "old" / name):
                os.replace(stage / "old" / name, folder / name)
            else:
                (folder / name).unlink()
        raise


def _replace(path: Path, new: Path, backup: Path) -> None:
    try:
        if os.path.lexists(path):
            _keep(path, backup)
        os.replace(new, path)
    except PermissionError as error:
        raise GearcadError(
            f"Cannot write {path}: {error.strerror or error}. If it is open in another program, "
            "close it there and try again. No file was changed."
        ) from error


def _keep(path: Path, backup: Path) -> None:
    """Back a file up while it stays in place, so that it is never missing."""
    # On Windows, a link to a file that is open elsewhere could not be cleared away.
    if os.name != "nt":
        with contextlib.suppress(OSError):
            os.link(path, backup)
            return
    shutil.copy2(path, backup, follow_symlinks=False)
