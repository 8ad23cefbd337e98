"""The how-tos' pages, and their commands run as a reader would."""

import contextlib
import io
import re
import shlex
import shutil
from dataclasses import dataclass

from gearcad.cli import run
from tests.designs_for_tests import ROOT, SAMPLES

HOWTOS = ROOT / "docs" / "howto"


@dataclass
class Step:
    arguments: list[str]
    status: int
    printed: str
    quoted: str = ""


def blocks(page):
    """The language and the text of each of its examples."""
    return re.findall(r"```(\w+)\n(.*?)```", page.read_text(encoding="utf-8"), re.DOTALL)


def follow(name, folder):
    """Runs a page's commands in a folder. A `text` block quotes the command before it."""
    shutil.copytree(SAMPLES, folder / "samples")
    steps = []
    for language, text in blocks(HOWTOS / f"{name}.md"):
        if language == "sh":
            steps += [run_line(line, folder) for line in text.splitlines()]
        elif language == "text":
            steps[-1].quoted += text
    return steps


def run_line(line, folder):
    command, _, target = line.partition(" > ")
    program, *arguments = shlex.split(command)
    assert program == "gearcad"
    with contextlib.chdir(folder), contextlib.redirect_stdout(io.StringIO()) as out:
        status = run(arguments)
    if target:
        (folder / target).write_text(out.getvalue(), encoding="utf-8")
    return Step(arguments, status, out.getvalue())
