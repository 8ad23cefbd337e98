"""A program run against the part that it is to make, before any metal is cut."""

import math
import re
from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
import shapely

from gearcad.geometry.arrays import Floats, Indices, Mask, to_xy
from gearcad.geometry.lengths import length_number, length_text
from gearcad.machining.offsets import COMPENSATION_ROOM, NoRoomError
from gearcad.model.layers import Contour
from gearcad.programs.arcs import Arcs
from gearcad.programs.interpreting import run
from gearcad.programs.kerf import Kerf
from gearcad.programs.lines import ProgramError, bare_lines
from gearcad.programs.modes import Options
from gearcad.programs.moves import Moves
from gearcad.programs.reaching import Tabs, Wall
from gearcad.programs.slugs import Work, cut_while_loose

MISMATCH = 0.002
"""In mm: how far an arc's two radii may differ, for the strictest controls."""

REACHED = 3
"""A contour is cut if the tool comes within so many tolerances of it."""

_THIN = 1e-6
"""In mm: heights nearer than this are one."""

_ROUNDING = 1e-4
"""In mm: a height as it is written may fall short by this much."""


@dataclass(frozen=True, kw_only=True)
class Setup:
    """The machine that a program is for. Lengths are mm, and `tool` is the width that is cut.

    A mill's stock is from Z0 down to -`thickness`. `offsets` are those of the registers that G41
    and G42 name. In the user's `own_blocks` unknown words are passed over. `stop` lets a slug be
    taken out, and `unthread` takes the wire out or the beam off; empty, it is not looked for.
    `tabs` are those that may stay, by the number of their contour.
    """

    process: str
    tool: float
    tolerance: float
    thickness: float = 0.0
    control: str = "linuxcnc"
    offsets: Mapping[int, float] = field(default_factory=dict)
    own_blocks: Collection[str] = ()
    stop: str = "M0"
    unthread: str = "M0"
    tabs: Mapping[int, Tabs] = field(default_factory=dict)


@dataclass(frozen=True)
class Fault:
    """Its `code` is unreadable, gouge, rapid, loose or uncut. `line` is 0 if none is to blame."""

    code: str
    line: int
    message: str
    value: float | None = None


def faults_of(text: str, contours: Sequence[Contour], setup: Setup) -> list[Fault]:
    """The worst or first fault of each kind, in a program that is to cut these contours."""
    try:
        proof = Proof(text, contours, setup)
        return [*proof.gouges(), *proof.rapids(), *proof.loose(), *proof.uncut()]
    except ProgramError as error:
        return [Fault("unreadable", error.line, str(error))]


class Proof:
    """`moves` are all of the tool's; `cuts` are what it makes of them in the stock."""

    def __init__(self, text: str, contours: Sequence[Contour], setup: Setup) -> None:
        self._lines = [_spelled(line) for line in bare_lines(text)]
        self._contours, self._setup = contours, setup
        own = {_spelled(line) for block in setup.own_blocks for line in bare_lines(block)}
        options = Options(
            control=setup.control,
            tools={None: setup.tool},
            offsets=setup.offsets,
            steps=setup.control == "iso",
            mismatch=MISMATCH,
            lenient={number for number, line in enumerate(self._lines, 1) if line in own},
        )
        self.run = run(text, options)
        self.moves, self._radius = self.run.moves, setup.tool / 2
        known = self.moves[self.moves.known]
        self.cuts = known.below(-_THIN) if setup.process == "mill" else known[~known.rapid]
        self._levels: dict[float, Arcs] = {}

    @cached_property
    def gaps(self) -> tuple[Moves, Indices, Indices, Floats]:
        """Pieces of the cuts, and for each pair of one and a contour near it the tool's gap."""
        fine = self._radius / 100
        cuts = self._pieces(self.cuts)
        edges = [edge.split(edge.parts(fine)) for edge in map(_edge, self._contours)]
        owner = np.repeat(np.arange(len(edges)), [len(edge) for edge in edges])
        walls = Arcs.joined(edges)
        cut, wall = cuts.arcs.near(walls, self._radius + REACHED * self._setup.tolerance)
        return cuts, cut, owner[wall], cuts.arcs[cut].gap(walls[wall]) - self._radius

    def gouges(self) -> Iterator[Fault]:
        cuts, cut, contour, gap = self.gaps
        if len(gap) and -gap.min() > self._setup.tolerance:
            worst = int(gap.argmin())
            line, name = int(cuts.line[cut[worst]]), self._contours[contour[worst]].name
            depth = -float(gap[worst])
            how_far = self._length(depth) + " or more" * (depth > 0.95 * self._radius)
            yield Fault("gouge", line, f"Line {line} cuts {how_far} into the {name}.", depth)
        elif (inside := self._in_part(cuts)).any():
            line = int(cuts.line[inside.argmax()])
            yield Fault("gouge", line, f"Line {line} cuts inside the part.", self._setup.tool)

    def uncut(self) -> Iterator[Fault]:
        cuts, cut, owner, gap = self.gaps
        near = gap <= REACHED * self._setup.tolerance
        for k, contour in enumerate(self._contours):
            sides = cuts.side[cut[near & (owner == k)]]
            if not len(sides):
                yield Fault("uncut", 0, f"The tool never reaches the {contour.name}.")
                return
            wall = self._wall(contour, compensated=bool(sides.any()))
            if wall and (what := self._left(wall, self._setup.tabs.get(k, Tabs()))):
                yield Fault("uncut", 0, f"The {contour.name} is not cut {what}.")
                return

    def rapids(self) -> Iterator[Fault]:
        setup, moves = self._setup, self.moves
        if setup.process == "mill":
            if self.run.modes.has_switch and not (cuts := self.cuts).on[~cuts.rapid].all():
                line = int(cuts.line[~(cuts.on | cuts.rapid)][0])
                yield Fault("rapid", line, f"Line {line} cuts with the spindle off.")
            found, what = next(self._plowing(), None), "where the stock is not cut away"
        else:
            wire = setup.process == "wire"
            found = next(iter(np.flatnonzero(self._still_cutting(wire)).tolist()), None)
            what = "with the wire threaded" if wire else "with the beam on"
        if found is not None:
            line = int(moves.line[found])
            yield Fault("rapid", line, f"Line {line} is a rapid {what}.")

    def loose(self) -> Iterator[Fault]:
        setup = self._setup
        stops = {*self._lines_of(setup.stop), *self._lines_of("M0")}
        depth = _ROUNDING - setup.thickness if setup.process == "mill" else None
        work = Work(self.cuts, self._radius, depth, sorted(stops), setup.process == "laser")
        if found := next(cut_while_loose(work, self._contours), None):
            contour, freed, line = found
            what = f"the slug in the {contour.name}" if contour.cavity else "the part"
            mend = ", with no stop to take it out" * contour.cavity
            yield Fault(
                "loose", line, f"Line {line} still cuts after line {freed} frees {what}{mend}."
            )

    def _pieces(self, cuts: Moves) -> Moves:
        """Short ones, and of those that lie over each other only the first."""
        cuts = cuts[cuts.arcs.firsts()]
        return cuts.split(cuts.arcs.parts(self._radius / 100, max(4 * self._radius, 2)))

    def _wall(self, contour: Contour, *, compensated: bool) -> Wall | None:
        """What must be cut. A path that keeps its tolerance may stop short in a narrow space."""
        for room in (self._setup.tolerance + COMPENSATION_ROOM * compensated, 0.0):
            with suppress(NoRoomError):
                return Wall.of(contour, self._radius + room)
        return None

    def _left(self, wall: Wall, tabs: Tabs) -> str:
        """How and where a wall is not cut, if it is not."""
        setup = self._setup
        tests = [("all the way round", math.inf, tabs)]
        if setup.process == "mill":
            tests = [("through", -setup.thickness, tabs)]
            tests += [("down to its tabs", tabs.top, Tabs())] * (tabs.top < -_ROUNDING)
        for what, height, spared in tests:
            missed = wall.missed(self._down_to(height), self._radius + REACHED * setup.tolerance)
            if (spot := wall.beyond(missed, spared)) is not None:
                units = self.run.modes.units or "mm"
                x, y = (length_number(mm, units, 2) for mm in (spot.real, spot.imag))
                return f"{what}, at X{x} Y{y}"
        return ""

    def _down_to(self, height: float) -> Arcs:
        if height not in self._levels:
            cuts = self.cuts
            if self._setup.process == "mill":
                cuts = cuts.below(height + _ROUNDING)
            elif self._setup.process == "laser" and cuts.on.any():
                # With none on, the beam is switched by codes that the simulation does not know.
                cuts = cuts[cuts.on]
            self._levels[height] = self._pieces(cuts).arcs
        return self._levels[height]

    def _in_part(self, cuts: Moves) -> Mask:
        """Of cuts that cross no contour."""
        shapes = [contour.outline.polygon(self._radius / 10) for contour in self._contours]
        shapely.prepare(shapes)
        spots = to_xy(cuts.arcs.start)
        depth = np.sum([shapely.contains_xy(shape, spots) for shape in shapes], axis=0)
        rimless = self._contours[int(np.argmax(shapely.area(shapes)))].cavity
        inside: Mask = depth % 2 != rimless
        return inside

    def _still_cutting(self, wire: bool) -> Mask:
        """The rapids that follow a cut with nothing between to end it."""
        moves, order = self.moves, np.arange(len(self.moves))
        last_cut = np.maximum.accumulate(np.where(moves.rapid, -1, order))
        ends = np.array(sorted(self._lines_of(self._setup.unthread)))
        going = np.searchsorted(ends, moves.line, "right") == np.searchsorted(
            ends, moves.line[last_cut], "right"
        )
        unended = going & (last_cut >= 0) & any(bare_lines(self._setup.unthread))
        if not wire and self.run.modes.has_switch:
            unended = moves.on
        travels = moves.rapid & (moves.arcs.start != moves.arcs.end)
        found: Mask = travels & unended & (moves.known | (last_cut >= 0) | moves.on)
        return found

    def _plowing(self) -> Iterator[int]:
        """A mill's rapids that are under the top, or at no known height, and not in a cut."""
        moves = self.moves
        nowhere = ~np.isfinite(moves.arcs.start) & ~np.isfinite(moves.arcs.end)
        upright = (moves.known & ~moves.lateral) | nowhere
        blind = ~upright & np.isnan(moves.start_z + moves.end_z)
        rising = upright & ~(moves.end_z < moves.start_z) & ~np.isnan(moves.start_z)
        for k in np.flatnonzero(moves.rapid & (blind | (moves.under(-_THIN) & ~rising))).tolist():
            if blind[k] or not moves.known[k] or not self._is_cleared(k):
                yield k

    def _is_cleared(self, index: int) -> bool:
        rapid, earlier = self.moves[index : index + 1].below(-_THIN), self.moves[:index]
        floor = float(min(rapid.start_z[0], rapid.end_z[0])) + _THIN
        arcs = earlier[earlier.known & ~earlier.rapid].below(floor).arcs
        arcs, slack = arcs[arcs.near(rapid.arcs, 2 * self._radius)[0]], self._setup.tolerance
        if not len(arcs):
            return False
        if not rapid.lateral[0] and arcs.distance(rapid.arcs.end).min() <= slack:
            return True
        swept = Kerf.of([(rapid.arcs, self._radius - slack)], slack / 2).region
        return bool(Kerf.of([(arcs, self._radius)], slack / 2).region.covers(swept))

    def _lines_of(self, code: str) -> list[int]:
        """The numbers of the lines that end a piece of G-code, however its numbers are written."""
        last = [_spelled(line) for line in bare_lines(code) if line][-1:]
        return [number for number, line in enumerate(self._lines, 1) if line in last]

    def _length(self, mm: float) -> str:
        return length_text(mm, self.run.modes.units or "mm")


def _spelled(line: str) -> str:
    return re.sub(r"^N\d+|(?<=[A-Z])0+(?=\d)", "", line)


def _edge(contour: Contour) -> Arcs:
    outline = contour.outline
    turns = np.exp(2j * np.pi * np.arange(outline.repeats) / outline.repeats)
    return Arcs.joined([Arcs.of_path(p.moved(turn)) for turn in turns for p in outline.strands])
