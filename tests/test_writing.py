import errno
import os
from pathlib import Path

import pytest

from gearcad import GearcadError
from gearcad.writing import write_files

NEW = [("a", b"new"), ("b", b"new"), ("c", b"new")]


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "a").write_bytes(b"old")
    (tmp_path / "c").write_bytes(b"old")
    return tmp_path


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def failing(function, on_call, error):
    calls = iter(range(1, 100))

    def wrapper(*arguments):
        if next(calls) == on_call:
            raise error
        return function(*arguments)

    return wrapper


def test_all_files_are_written(folder):
    write_files(folder, NEW)
    assert contents(folder) == dict(NEW)


@pytest.mark.parametrize("call", [1, 2, 3])
def test_a_full_disk_changes_nothing(folder, monkeypatch, call):
    full = OSError(errno.ENOSPC, "No space left on device")
    monkeypatch.setattr(Path, "write_bytes", failing(Path.write_bytes, call, full))
    with pytest.raises(GearcadError, match="No space left"):
        write_files(folder, NEW)
    assert contents(folder) == {"a": b"old", "c": b"old"}


@pytest.mark.parametrize("call", [1, 2, 3])
def test_an_interrupt_while_files_are_swapped_in_changes_nothing(folder, monkeypatch, call):
    monkeypatch.setattr(os, "replace", failing(os.replace, call, KeyboardInterrupt()))
    with pytest.raises(KeyboardInterrupt):
        write_files(folder, NEW)
    assert contents(folder) == {"a": b"old", "c": b"old"}


def test_a_failed_build_leaves_no_new_folder(tmp_path):
    with pytest.raises(GearcadError, match="plain file name"):
        write_files(tmp_path / "x" / "y", [("a", b""), ("../b", b"")])
    assert contents(tmp_path) == {}


def test_a_file_in_the_place_of_the_folder(folder):
    with pytest.raises(GearcadError, match="Cannot write"):
        write_files(folder / "a" / "below", NEW)


def test_a_file_that_is_open_elsewhere_is_named(folder, monkeypatch):
    in_use = PermissionError(errno.EACCES, "Access is denied")
    monkeypatch.setattr(os, "replace", failing(os.replace, 3, in_use))
    with pytest.raises(GearcadError, match="open in another program") as refusal:
        write_files(folder, NEW)
    assert f"{folder / 'c'}: Access is denied" in str(refusal.value)
    assert contents(folder) == {"a": b"old", "c": b"old"}


def test_files_are_made_in_a_folder_with_the_usual_rights(tmp_path):
    """On Windows a file keeps the rights of the folder that it was made in."""
    (tmp_path / "plain").mkdir()

    def files():
        (stage,) = tmp_path.glob(".gearcad-*")
        yield "mode", str(stage.stat().st_mode).encode()

    (written,) = write_files(tmp_path, files())
    assert int(written.read_bytes()) == (tmp_path / "plain").stat().st_mode


@pytest.mark.skipif(os.name == "nt", reason="it has no such permissions")
def test_a_file_has_the_permissions_of_the_one_it_replaces_before_the_swap(folder, monkeypatch):
    def replace(new, path):
        modes[path.name] = new.stat().st_mode & 0o777
        new.rename(path)

    modes, usual = {}, (folder / "a").stat().st_mode & 0o777
    (folder / "a").chmod(0o600)
    (folder / "c").chmod(0o464)
    monkeypatch.setattr(os, "replace", replace)
    write_files(folder, NEW)
    assert (modes, contents(folder)) == ({"a": 0o600, "b": usual, "c": 0o464}, dict(NEW))
