"""Reading users' files as people really save them, and showing their text safely."""

import codecs
import os
import re
import stat
import unicodedata
from pathlib import Path

from gearcad.errors import GearcadError

PathLike = str | os.PathLike[str]

UNREADABLE = "\N{REPLACEMENT CHARACTER}"

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)

_MISTAKEN = {
    rb"\s*+\Z": "is empty",
    rb"\0++\Z": "holds only zeros, so it was not wholly saved or copied",
    rb"(?i)\s*+<(!doctype )?html": "is a web page. Download the file itself, not its page",
    rb"version https://git-lfs": "only stands for a file that Git LFS keeps. Run git lfs pull",
    rb"\{\\rtf": "is rich text. Save it as plain text",
    rb"\x1f\x8b\x08|7z\xbc\xaf|Rar!\x1a": "is compressed. Unpack it, or save it uncompressed",
    rb"\0\x05\x16\x07": "holds only macOS's notes on the file of that name without the ._",
}
"""What people get in place of their file, by how it starts."""


def read_bytes(path: PathLike, limit: int) -> bytes:
    """A file's content. One that is missing, empty or over `limit` bytes is refused."""
    try:
        status = Path(path).stat()
        if stat.S_ISDIR(status.st_mode):
            raise GearcadError(f"{path} is a folder. Name a file.")
        with Path(path).open("rb") as stream:
            # A pipe has no size; any other file is refused by its size, unread.
            data = stream.read(status.st_size or limit + 1) if status.st_size <= limit else b""
    except OSError as error:
        raise GearcadError(f"Cannot read {path}: {error.strerror or error}.") from error
    if max(len(data), status.st_size) > limit:
        raise GearcadError(f"{path} is larger than the limit of {limit / 1e6:g} MB.")
    refuse_mistaken(data, str(path))
    return data


def refuse_mistaken(data: bytes, source: str) -> None:
    for start, fault in _MISTAKEN.items():
        if re.match(start, data):
            raise GearcadError(f"{source} {fault}.")


def read_text(path: PathLike, limit: int) -> str:
    return decode(read_bytes(path, limit), str(path))


def decode(data: bytes, source: str) -> str:
    """Text in UTF-8, UTF-16 or UTF-32, or else in a guessed code page, with plain line ends."""
    if data.startswith(bytes(4)):  # the blank tape that a control sends before a program
        data = data.lstrip(b"\0")
    try:
        text = data.decode(_encoding(data))
    except UnicodeDecodeError:
        text = _japanese(data) or re.sub(
            "[\udc80-\udcff]+", _legacy, data.decode("utf-8", "surrogateescape")
        )
    if "\0" in text.rstrip("\0"):
        raise GearcadError(f"{source} is not a text file. Save it as UTF-8 text.")
    return text.lstrip("\ufeff").rstrip("\0\x1a").replace("\r\n", "\n").replace("\r", "\n")


def guessed_code_page(data: bytes) -> str | None:
    """What `decode` takes the text for, if it is no Unicode."""
    try:
        data.decode(_encoding(data))
    except UnicodeDecodeError:
        return "Japanese (code page 932)" if _japanese(data) else "Western (Windows-1252)"
    return None


def one_line(text: str) -> str:
    """Text with line breaks and other control characters made into spaces."""
    unprintable = ("Cc", "Cs", "Cn", "Zl", "Zp")
    return "".join(" " if unicodedata.category(c) in unprintable else c for c in text)


def _japanese(data: bytes) -> str | None:
    """The text in code page 932, if it has words of kana and common kanji and little else.

    Those start with the bytes 81 to 98, where other code pages have only marks and few letters.
    """
    try:
        text = data.decode("cp932")
    except UnicodeDecodeError:
        return None
    words = re.findall(r"[^\0-\x7f]+", text)[:1000]
    leads = [letter.encode("cp932")[0] for word in words for letter in word[:20]]
    common = sum(0x81 <= lead <= 0x98 for lead in leads)
    return text if len(leads) > len(words) and common >= 0.8 * len(leads) else None


def _legacy(found: re.Match[str]) -> str:
    """Western accents come in ones and twos. Longer runs are of a code page that cannot be told."""
    run = found[0].encode("utf-8", "surrogateescape")
    return run.decode("cp1252", "replace") if len(run) < 3 else UNREADABLE


def _encoding(data: bytes) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    head = data[:200].rstrip(b"\0")
    for zeros, encoding in ((head[1::2], "utf-16-le"), (head[::2], "utf-16-be")):
        if zeros.count(0) > 0.6 * len(zeros):
            return encoding
    return "utf-8"
