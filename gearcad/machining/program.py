"""A part's program: planned, written, and then run in the cutting simulation before it is given."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from gearcad.designs.codes import Codes
from gearcad.designs.cutting import Cutting, tool_offset
from gearcad.errors import GearcadError
from gearcad.geometry import precision
from gearcad.geometry.lengths import length_number
from gearcad.machining.controls import Words, codes_of
from gearcad.machining.milling import milled_cut
from gearcad.machining.passes import Cut
from gearcad.machining.planning import laser_cut, wire_cut
from gearcad.machining.posting import Post
from gearcad.machining.settings import Settings
from gearcad.model.flat import is_bar, left_out
from gearcad.model.parts import Contour, Part
from gearcad.programs.lines import MOST_LINES
from gearcad.programs.proving import Setup, faults_of
from gearcad.programs.reaching import Tabs


@dataclass(frozen=True)
class Order:
    """How a program is wanted. `title` names the set, and `place` is the part's in it, from 0."""

    cutting: Cutting
    units: str = "mm"
    tolerance: float = precision.CUTTING
    title: str = ""
    place: int = 0


@dataclass(frozen=True)
class Program:
    """Its text, the plan behind it, and how the simulation is to run it."""

    text: str
    cuts: tuple[Cut, ...]
    setup: Setup

    @property
    def in_path(self) -> list[str]:
        """The contours for which the machine makes no offset."""
        return list(dict.fromkeys(cut.name for cut in self.cuts if not cut.passes[-1].side))


def proven_program(part: Part, order: Order) -> Program:
    program = program_of(part, order)
    faults = faults_of(program.text, part.contours, program.setup)
    if faults:
        cutting = order.cutting
        own = " Look at cutting.codes, whose lines are part of it." * bool(cutting.codes)
        if cutting.compensation == "machine" and not own:
            own = ' Set cutting.compensation = "computer".'
        raise GearcadError(
            f"The program for {part.name} fails its simulation, so nothing was written. "
            f"{faults[0].message}{own}"
        )
    return program


def program_of(part: Part, order: Order) -> Program:
    """As it is written, but not yet proven."""
    cutting = order.cutting
    codes = codes_of(cutting, pierces=Settings.of(cutting).pierce > 0)
    # Cavities come first: once its outside is cut, nothing holds the part.
    cuts = tuple(_cut(part, contour, order, codes) for contour in part.contours[::-1])
    words = Words.of(cutting, order.units, order.tolerance)
    post, number = Post(cutting, codes, words), (cutting.program_number or 1001) + order.place
    notes = list(filter(None, _notes(part, order)))
    lines = post.lines(cuts, f"Part {part.name} of {order.title}", number, notes)
    _require_short(part, cutting, len(lines))
    words.require_readable(lines)
    setup = Setup(
        process=cutting.process,
        tool=2 * tool_offset(cutting),
        tolerance=order.tolerance,
        thickness=part.width,
        control=cutting.control,
        offsets={one.number: one.offset for cut in cuts for one in cut.passes if one.side},
        stop="\n".join(post.code("stop")),
        unthread="\n".join(post.code("cutting_off" if cutting.process == "laser" else "unthread")),
        own_blocks=frozenset(post.own_blocks),
        tabs={k: _tabs(part, cut, cutting) for k, cut in enumerate(cuts[::-1]) if cut.tabs},
    )
    return Program("".join(f"{line}\n" for line in lines), cuts, setup)


def _tabs(part: Part, cut: Cut, cutting: Cutting) -> Tabs:
    if cutting.process != "mill":
        return Tabs(cut.tabs, cut.used["tab_width"])
    span = cut.used["tab_width"] + 2 * tool_offset(cutting)
    return Tabs(cut.tabs, span, cut.used["tab_height"] - part.width)


def _require_short(part: Part, cutting: Cutting, lines: int) -> None:
    if lines > MOST_LINES:
        fewer = {"mill": ["a larger cutting.depth_per_pass"], "laser": ["fewer cutting.passes"]}
        mends = ", or ".join([*fewer.get(cutting.process, []), "a larger --tolerance"])
        raise GearcadError(
            f"The program for {part.name} would have {lines:,} lines, and no more than "
            f"{MOST_LINES:,} can be proven. Give {mends}."
        )


def _cut(part: Part, contour: Contour, order: Order, codes: Codes) -> Cut:
    # The rest of the tolerance is left for rounding.
    cutting, tolerance = order.cutting, 0.8 * order.tolerance
    if cutting.process == "mill":
        return milled_cut(part, contour, cutting, tolerance, order.units)
    if cutting.process == "laser":
        return laser_cut(part, contour, cutting, tolerance)
    stops = codes.unthread == codes.stop or re.search(r"(?i)M0+(?!\d)", codes.unthread)
    return wire_cut(part, contour, cutting, tolerance, stops_after=bool(stops))


def _notes(part: Part, order: Order) -> Iterator[str]:
    cutting = order.cutting
    if cutting.process != "wire":
        origin = "at the left end of the reference line" if is_bar(part) else "on the axis"
        yield f"X0 Y0 is {origin}"
    if cutting.process == "mill":
        thickness = f"{length_number(part.width, order.units)} {order.units}"
        yield f"Z0 is the top of the stock, which is {thickness} thick"
    if cutting.control == "grbl" and cutting.process != "wire":
        yield f"Laser mode, setting 32, must be {'on' if cutting.process == 'laser' else 'off'}"
    if part.twist or part.slide:
        yield "The part is helical: this is only its transverse section"
    yield left_out(part)
