"""From a plan of cuts to the lines of a program."""

import re
import textwrap
from collections.abc import Iterator, Sequence

from gearcad.designs.codes import Codes, filled
from gearcad.designs.cutting import Cutting
from gearcad.geometry.arcpath import ArcPath
from gearcad.machining.controls import Words
from gearcad.machining.passes import Cut, Pass, Stop, Stroke
from gearcad.machining.settings import Settings

OPENING = re.compile(r"%|[Oo:]\d+\s*(\(.*\))?$")
"""What a control looks for before anything else, even a comment."""


class Post:
    """Writes one program. `own_blocks` gathers the lines that come from the user's codes."""

    def __init__(self, cutting: Cutting, codes: Codes, words: Words) -> None:
        self._cutting, self._codes, self._words = cutting, codes, words
        self._settings = settings = Settings.of(cutting)
        self._values = {
            "feed": words.feed(settings.feed),
            "speed": f"{settings.spindle:.0f}",
            "power": f"{settings.power:g}",
            "pierce": words.dwell(settings.pierce),
            "safe_height": words.number(settings.safe_height),
            "tolerance": words.number(words.tolerance),
        }
        self._written: dict[tuple[ArcPath, float], list[str]] = {}
        self._height, self._feed = settings.safe_height, settings.feed
        self.own_blocks: set[str] = set()

    def lines(self, cuts: Sequence[Cut], title: str, number: int, notes: list[str]) -> list[str]:
        """`number` is the program's own, for a control that wants one."""
        words = self._words
        self._start_at(cuts[0])
        header = self.code("header")
        opening = [line for line in header if OPENING.match(line)]
        body = [
            *map(words.comment, [title, *self._legend(cuts)]),
            *(words.comment(f"Note: {x}") for note in notes for x in textwrap.wrap(note, 68)),
            *(line for line in header if line not in opening),
            "G21" if words.units == "mm" else "G20",
            *self.code("setup"),
            f"F{self._values['feed']}",
            *self._cuts(cuts),
            *self.code("footer"),
        ]
        names = [line for line in opening if not line.startswith("%")]
        if words.control == "iso":
            names = names or [f"O{number:04} {words.comment(title[:28])}"]
        marks = [line for line in opening if line.startswith("%")][:1]
        marks = marks or ["%"] * (words.control == "iso" or body[-1] == "%")
        return [*marks, *names, *body, *["%"] * bool(marks and body[-1] != "%")]

    def code(self, key: str, **values: str) -> list[str]:
        lines = filled(getattr(self._codes, key), self._values | values)
        if self._cutting.codes and key in self._cutting.codes.model_fields_set:
            self.own_blocks.update(lines)
        return lines

    def _legend(self, cuts: Sequence[Cut]) -> Iterator[str]:
        words, cutting = self._words, self._cutting
        left = {one.number: one.offset for cut in cuts for one in cut.passes if one.side}
        whose = "left to the machine" if left else "in the path"
        yield f"Tool {words.number(cutting.tool_diameter or 0)} {words.units}, offset {whose}"
        if "{pass}" in self._codes.compensation:
            for number, offset in sorted(left.items()):
                yield f"Offset register {number} must hold the radius {words.number(offset)}"
        if cutting.process == "wire":
            for number, cut in enumerate(cuts, 1):
                yield f"Start hole {number}, {cut.name}: {words.xy(cut.start_hole)}"

    def _start_at(self, cut: Cut) -> None:
        hole = cut.start_hole
        self._values |= {"x": self._words.number(hole.real), "y": self._words.number(hole.imag)}

    def _cuts(self, cuts: Sequence[Cut]) -> Iterator[str]:
        words, process = self._words, self._cutting.process
        if process == "wire" and words.control == "iso":
            yield words.comment("The wire must stand at start hole 1")
            yield f"G92 {words.xy(cuts[0].start_hole)}"
        if process == "mill":
            yield from (self._lift(), *self.code("cutting_on"))
        for number, cut in enumerate(cuts, 1):
            self._start_at(cut)
            yield words.comment(f"Contour {number}, {cut.name}")
            yield from (f"{words.g(0)} {words.xy(cut.start_hole)}", *self.code("thread"))
            yield from self._threaded(cut) if process == "wire" else self._apart(cut)
            yield from self.code("unthread")
        if process == "mill":
            yield from self.code("cutting_off")

    def _threaded(self, cut: Cut) -> Iterator[str]:
        """A wire feeds from each pass to the next."""
        words, here = self._words, cut.start_hole
        yield from self.code("cutting_on")
        for one in cut.passes:
            yield from self._heading(one)
            if words.xy(one.start) != words.xy(here):
                yield f"{words.g(1)} {words.xy(one.start)}"
            yield from self._pass(one)
            here = complex(one.strokes[-1].path.points[-1])
        yield from self.code("cutting_off")

    def _apart(self, cut: Cut) -> Iterator[str]:
        """Between its passes a beam is off, and a mill is lifted."""
        words = self._words
        for one in cut.passes:
            yield from self._heading(one)
            if one is not cut.passes[0]:
                yield f"{words.g(0)} {words.xy(one.start)}"
            if self._cutting.process == "laser":
                yield from (*self.code("cutting_on"), *self._pass(one), *self.code("cutting_off"))
                continue
            yield from (*self._pass(one), self._lift())
            if isinstance(last := one.steps[-1], Stop):
                yield from self._stop(last)

    def _heading(self, one: Pass) -> Iterator[str]:
        yield self._words.comment(f"Cut {one.title}, offset {self._words.number(one.offset)}")
        if isinstance(first := one.steps[0], Stop):
            yield from self._stop(first)

    def _pass(self, one: Pass) -> Iterator[str]:
        """From its first stroke to its last."""
        strokes = [k for k, step in enumerate(one.steps) if isinstance(step, Stroke)]
        yield from self._to_height(one.strokes[0])
        lines: list[str] = []
        for step in one.steps[strokes[0] : strokes[-1] + 1]:
            lines += self._stop(step) if isinstance(step, Stop) else self._stroke(step, one)
        yield from self._offset(one, lines) if one.side else lines

    def _offset(self, one: Pass, lines: list[str]) -> list[str]:
        """The machine's offset comes on in the first move, and goes off in the last."""
        words = self._words
        switch = self.code(
            "compensation",
            side=f"{one.side}",
            offset=words.number(one.offset),
            diameter=words.number(2 * one.offset),
            **{"pass": f"{one.number}"},
        )
        if words.control != "iso" or not switch:
            return [*switch, *lines[:-1], "G40", lines[-1]]
        # Alone in a block, G40 would stand under the arc before it, which ISO forbids.
        first = f"{switch[-1]} {lines[0]}"
        if switch[-1] in self.own_blocks:
            self.own_blocks.add(first)
        return [*switch[:-1], first, *lines[1:-1], f"G40 {lines[-1]}"]

    def _stroke(self, stroke: Stroke, one: Pass) -> list[str]:
        start, end = stroke.heights or (0.0, 0.0)
        lines = [*self._to_height(stroke)]
        key = stroke.path, start if start != end else 1.0
        if key not in self._written:
            self._written[key] = self._words.moves(stroke, compensated=bool(one.side))
        if moves := self._written[key]:
            lines += [moves[0] + self._feed_word(down=end < start), *moves[1:]]
        self._height = end
        return lines

    def _to_height(self, stroke: Stroke) -> Iterator[str]:
        words = self._words
        if stroke.heights and words.number(z := stroke.heights[0]) != words.number(self._height):
            yield f"{words.g(1)} Z{words.number(z)}{self._feed_word(down=z < self._height)}"
            self._height = z

    def _feed_word(self, *, down: bool) -> str:
        feed, self._feed = self._feed, self._settings.plunge_feed if down else self._settings.feed
        return "" if feed == self._feed else f" F{self._words.feed(self._feed)}"

    def _lift(self) -> str:
        self._height = self._settings.safe_height
        return f"{self._words.g(0)} Z{self._values['safe_height']}"

    def _stop(self, stop: Stop) -> list[str]:
        codes = (line for key in ("cutting_off", "stop", "cutting_on") for line in self.code(key))
        return [self._words.comment(stop.value), *codes]
