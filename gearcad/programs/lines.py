"""A program's text as bare lines, and the error that names one of them."""

import re

from gearcad.errors import GearcadError

MOST_LINES = 500_000
LONGEST_LINE = 2000
"""In characters, without comments and spaces."""

_MARKS = re.compile(r"[();]")
_UNSEEN = re.compile(r"[\s\x00-\x1f\x7f\u200b\ufeff]+|\*\d+\s*$")


class ProgramError(GearcadError):
    """What cannot be run, or is not understood. Lines count from 1; 0 is the whole program."""

    def __init__(self, reason: str, line: int = 0) -> None:
        super().__init__(reason, line)
        self.reason, self.line = reason, line

    def __str__(self) -> str:
        return f"Line {self.line}: {self.reason}" if self.line else self.reason


def bare_lines(text: str) -> list[str]:
    """Every line in upper case, without comments, spaces or a checksum."""
    text = text.replace("\r\n", "\n").replace("\r", "\n")
    if text.count("\n") > MOST_LINES:
        raise ProgramError(
            f"The program has more than the limit of {MOST_LINES:,} lines. "
            "Post only the gears' contours."
        )
    lines = text.split("\n")
    stripped = {line: bare(line) for line in set(lines)}
    return [stripped[line] for line in lines]


def bare(line: str) -> str:
    kept, depth, start = [], 0, 0
    for mark in _MARKS.finditer(line):
        if not depth and mark[0] != ")":
            kept.append(line[start : mark.start()])
            if mark[0] == ";":
                break
        if mark[0] == "(" or (depth and mark[0] == ")"):
            depth, start = depth + (1 if mark[0] == "(" else -1), mark.end()
    else:
        kept.append("" if depth else line[start:])
    return _UNSEEN.sub("", "".join(kept)).replace("\N{MINUS SIGN}", "-").upper()
