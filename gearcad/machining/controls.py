"""How each control wants its words, and the codes that suit it for each process."""

from __future__ import annotations

import math
import re
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from gearcad.designs.codes import Codes
from gearcad.designs.cutting import Control, Cutting
from gearcad.errors import GearcadError
from gearcad.geometry.arcpath import ArcPath
from gearcad.geometry.arrays import ragged_range
from gearcad.geometry.lengths import mm_per_unit, significant
from gearcad.machining.leads import SHORTEST_MOVE
from gearcad.machining.passes import Stroke

LARGEST_RADIUS = 999.0
"""In mm. A flatter arc has too many digits for ISO and for GRBL's arithmetic, so it is lines."""

FLAT_TURN = 2e-4
"""In radians: how much of such an arc one line stands for, where the machine offsets it."""

GRBL_LINE, ISO_DIGITS = 79, 8


def codes_of(cutting: Cutting, *, pierces: bool) -> Codes:
    """The user's codes over those that suit the process and the control."""
    control, usual = cutting.control, Codes().model_dump()
    dwell = "\nG4 P{pierce}" * pierces
    if cutting.process != "wire":
        # Left to itself, LinuxCNC rounds corners as much as it needs to keep up the feed.
        usual |= {
            "thread": "",
            "unthread": "",
            "setup": "G64 P{tolerance}" * (control == "linuxcnc"),
        }
    if cutting.process == "mill":
        # A router does not tell its control when it is up to speed.
        usual["cutting_on"] = "M3 S{speed}" + "\nG4 P3" * (control != "iso")
    elif cutting.process == "laser" and control == "grbl":
        # GRBL fires only in a feed mode, and under M4 only while it moves.
        usual["cutting_on"] = (
            f"M3 S{{power}}\nG1 F{{feed}}{dwell}\nM4" if pierces else "M4 S{power}"
        )
    elif cutting.process == "laser":
        usual["cutting_on"] = f"M3 S{{power}}{dwell}"
    if control == "iso":
        usual |= {"footer": "M30", "compensation": "G{side} D{pass}"}
        if cutting.process == "mill":
            usual["header"] = "G17 G40 G49 G80 G90 G94"
            usual["setup"] = "T1 M6\nG54\nG0 G43 H01 Z{safe_height}"
        usual = {key: re.sub(r"\b([GM])(\d)\b", r"\g<1>0\2", text) for key, text in usual.items()}
    return Codes(**usual | (cutting.codes.model_dump(exclude_unset=True) if cutting.codes else {}))


@dataclass(frozen=True)
class Words:
    """Writes lengths that are given in mm, with so many `digits` after the point."""

    control: Control
    units: str
    digits: int
    tolerance: float

    @classmethod
    def of(cls, cutting: Cutting, units: str, tolerance: float) -> Words:
        # Rounding takes up no more than a tenth of the tolerance.
        digits = max(4, math.ceil(-math.log10(tolerance / 10) - 1e-9)) + 2 * (units == "in")
        if cutting.compensation == "machine":
            # The machine's offset magnifies the error in the direction of a short move.
            digits += int(units == "mm" and digits == 4) if cutting.control == "iso" else 2
        return cls(cutting.control, units, digits, tolerance)

    @property
    def unit(self) -> float:
        return mm_per_unit(self.units)

    def g(self, number: int) -> str:
        return f"G{number:02}" if self.control == "iso" else f"G{number}"

    def number(self, length: float) -> str:
        return f"{length / self.unit:z.{self.digits}f}"

    def xy(self, point: complex, letters: str = "XY") -> str:
        return f"{letters[0]}{self.number(point.real)} {letters[1]}{self.number(point.imag)}"

    def feed(self, mm_a_minute: float) -> str:
        """With a point, without which an ISO control may count in its least steps."""
        text = significant(mm_a_minute / self.unit, 4)
        return text if "." in text else f"{text}.0"

    def dwell(self, seconds: float) -> str:
        """ISO counts P in whole milliseconds."""
        return f"{round(1000 * seconds)}" if self.control == "iso" else significant(seconds, 4)

    def comment(self, text: str) -> str:
        """Plain ASCII that cannot end the comment, and none of GRBL's instant commands ? ! and ~.

        Each starts with our own word, never with one of LinuxCNC's commands.
        """
        plain = unicodedata.normalize("NFKD", text).encode("ascii", "ignore").decode()
        plain = re.sub(r"[^A-Za-z0-9 .,:/=+_-]", " ", plain)[:76].rstrip()
        if self.control == "iso":
            # A colon starts a program there, as an O does.
            plain = re.sub(r"[:_]", " ", plain.replace(": ", " - ")).upper()[:76]
        return f"({plain})"

    def moves(self, stroke: Stroke, *, compensated: bool) -> list[str]:
        path, unit = self._writable(stroke.path, compensated), self.unit
        points = ((path.points / unit).round(self.digits) * unit).tolist()
        heights = [""] * len(points)
        if stroke.heights and stroke.heights[0] != stroke.heights[1]:
            along = np.interp(path.stations, path.stations[[0, -1]], stroke.heights)
            heights = [f" Z{self.number(z)}" for z in along.tolist()]
        exact, lines = path.points.tolist(), []
        for k, turn in enumerate(path.turns.tolist()):
            start, end = points[k : k + 2]
            if turn:
                # From the rounded ends both radii agree; from the true ones the tangents do.
                first, last = exact[k : k + 2] if compensated else (start, end)
                center = first + (last - first) / (1 - np.exp(1j * turn)) - start
                words = f"{self.xy(end)}{heights[k + 1]} {self.xy(center, 'IJ')}"
                lines.append(f"{self.g(3 if turn > 0 else 2)} {words}")
            elif end != start or heights[k + 1]:
                lines.append(f"{self.g(1)} {self.xy(end)}{heights[k + 1]}")
        return lines

    def _writable(self, path: ArcPath, compensated: bool) -> ArcPath:
        """With lines for the arcs that are too short or too flat to be told from their ends."""
        lengths, turns = path.lengths, np.abs(path.turns)
        pieces = np.sqrt(lengths * turns / 8 / (self.tolerance / 50))
        straight = lengths > LARGEST_RADIUS * turns
        if compensated:
            pieces = np.maximum(pieces, np.minimum(turns / FLAT_TURN, lengths / SHORTEST_MOVE))
            straight |= lengths < SHORTEST_MOVE / 2
        else:
            straight |= (pieces < 1) | (lengths < SHORTEST_MOVE)
        parts = np.where(straight & (lengths > SHORTEST_MOVE), np.ceil(pieces).clip(1), 1)
        arc, rank = ragged_range(parts.astype(int))
        points = path.points[arc]
        within = rank > 0
        points[within] = path.at((path.stations[arc] + lengths[arc] * rank / parts[arc])[within])
        return ArcPath(np.append(points, path.points[-1]), np.where(straight, 0, path.turns)[arc])

    def require_readable(self, lines: list[str]) -> None:
        """What the control cannot take in, whatever it means."""
        for number, line in enumerate(lines, 1):
            for fault in self._faults(line):
                raise GearcadError(f"Line {number} of the program, {line}, has {fault}.")

    def _faults(self, line: str) -> Iterator[str]:
        words = re.sub(r"\(.*?\)|;.*|\s", "", line)
        if self.control == "grbl" and len(words) > GRBL_LINE:
            yield f"over the {GRBL_LINE} characters that GRBL holds. Split it in cutting.codes"
        if self.control == "iso" and re.search(rf"(?:\d\.?){{{ISO_DIGITS + 1}}}", words):
            yield f"over the {ISO_DIGITS} digits of an ISO word. Give a larger --tolerance"
