"""The passes of a wire or a beam round one contour, with their leads, tab and stops."""

from collections.abc import Iterator, Sequence
from contextlib import suppress

from gearcad.designs.cutting import Cutting, pass_offsets
from gearcad.errors import GearcadError
from gearcad.machining.laps import Lap, center_lap, edge_lap, way_in
from gearcad.machining.leads import Gate, Lead, entries
from gearcad.machining.limits import has_room_to_compensate
from gearcad.machining.passes import Cut, Pass, Stop, Stroke
from gearcad.machining.settings import Settings
from gearcad.model.parts import Contour, Part

LEAD = 2.0
"""In mm: how far from the contour a cut starts, where there is room."""

TAB = 2.0
"""In mm: what holds a part for its skim passes if no tab is given."""


def wire_cut(
    part: Part, contour: Contour, cutting: Cutting, tolerance: float, *, stops_after: bool
) -> Cut:
    """`stops_after` says whether the machine waits anyway once the contour is done."""
    laps, gate, lead = _laid_out(part, contour, cutting, tolerance)
    if contour.cavity or len(laps) == 1:
        slug = contour.cavity and lead.radius > 0 and (len(laps) > 1 or not stops_after)
        passes = _round_and_round(laps, gate, lead, stop_for_slug=slug)
    else:
        passes = _to_and_fro(laps, gate, lead)
    used = _of_lead(lead, cutting) | {"tab_width": gate.tab, "skim_stock": len(laps) - 1}
    return Cut(contour.name, tuple(passes), used=used)


def laser_cut(part: Part, contour: Contour, cutting: Cutting, tolerance: float) -> Cut:
    """The same pass as often as is asked. A tab stays uncut."""
    (lap,), gate, lead = _laid_out(part, contour, cutting, tolerance)
    stretch = gate.about_tab(lap.path)[0] if gate.tab else gate.all_round(lap.path)
    steps, count = (Stroke(lead.around(stretch)),), Settings.of(cutting).passes
    titles = (f"pass {k + 1} of {count}" for k in range(count))
    passes = (Pass(title, 1, lap.offset, steps, lap.side(backward=False)) for title in titles)
    used = _of_lead(lead, cutting) | ({} if contour.cavity else {"tab_width": gate.tab})
    return Cut(contour.name, tuple(passes), int(bool(gate.tab)), used)


def _of_lead(lead: Lead, cutting: Cutting) -> dict[str, float]:
    """The room that the machine's offset adds to a lead is no change of it."""
    return {"lead_length": min(lead.radius + lead.run, cutting.lead_length or LEAD)}


def _laid_out(
    part: Part, contour: Contour, cutting: Cutting, tolerance: float
) -> tuple[Sequence[Lap], Gate, Lead]:
    tab = 0.0
    for laps in _choices(part, contour, cutting, tolerance):
        tab = _tab_width(contour, cutting, laps)
        if found := way_in(contour, laps, cutting.lead_length or LEAD, tab):
            return laps, *found
    if contour.cavity and laps[-1].path.stations[-1] < laps[-1].offset:
        # The start hole is all but the hole itself.
        return laps[-1:], Gate(next(entries(contour)), 0), Lead()
    mends = ["a smaller cutting.tool_diameter"] + ["a wider cutting.tab_width"] * bool(tab)
    raise GearcadError(
        f"There is no room for a lead-in to {part.name}'s {contour.name}. "
        f"Use {', or '.join(mends)}."
    )


def _choices(
    part: Part, contour: Contour, cutting: Cutting, tolerance: float
) -> Iterator[list[Lap]]:
    """The best first. A small hole gets its offset in the path, and a smaller one fewer passes."""
    offsets = pass_offsets(cutting)
    if cutting.compensation == "machine" and has_room_to_compensate(contour, offsets[-1]):
        edges = [edge_lap(contour, offset, tolerance) for offset in offsets]
        if all(edges):
            yield list(filter(None, edges))
    while contour.cavity and len(offsets) > 1:
        with suppress(GearcadError):
            yield [center_lap(part, contour, offset, tolerance) for offset in offsets]
        offsets = offsets[1:]
    yield [center_lap(part, contour, offset, tolerance) for offset in offsets]


def _tab_width(contour: Contour, cutting: Cutting, laps: Sequence[Lap]) -> float:
    tab, shortest = cutting.tab_width, min(float(lap.path.stations[-1]) for lap in laps)
    if contour.cavity and cutting.process == "laser":
        return 0.0
    if not (tab or contour.cavity) and len(laps) > 1:
        tab = max(min(TAB, shortest / 10), 6 * laps[0].offset)
    tab = min(tab, shortest / 3)
    # In a hole so small that the kerf would eat the tab, the slug is no more than a chip.
    return 0.0 if contour.cavity and shortest / 3 < 3 * laps[0].offset else tab


def _round_and_round(
    laps: Sequence[Lap], gate: Gate, lead: Lead, *, stop_for_slug: bool
) -> Iterator[Pass]:
    """The first pass frees what it goes round. A loose slug is taken out before the wire moves."""
    for k, lap in enumerate(laps):
        first, steps = k == 0, list[Stroke | Stop]()
        if first and gate.tab:
            most, last = gate.about_tab(lap.path)
            steps = [Stroke(lead.into(most)), Stop.TAB]
        else:
            last = lead.into(gate.all_round(lap.path))
        if first and stop_for_slug:
            steps += [Stroke(last), Stop.SLUG, Stroke(lead.exit(last))]
        else:
            steps += [Stroke(lead.out_of(last))]
        side = lap.side(backward=False)
        yield Pass(f"pass {k + 1} of {len(laps)}", k + 1, lap.offset, tuple(steps), side)


def _to_and_fro(laps: Sequence[Lap], gate: Gate, lead: Lead) -> Iterator[Pass]:
    """The tab holds the part through every pass, and is cut last."""
    for k, lap in enumerate(laps):
        backward = k % 2 == 1
        led = map(lead.around, gate.about_tab(lap.path))
        most, rest = (Stroke(path.reversed() if backward else path) for path in led)
        side = lap.side(backward=backward)
        yield Pass(f"pass {k + 1} of {len(laps)}", k + 1, lap.offset, (most,), side)
        if lap is laps[-1]:
            yield Pass("the tab", k + 1, lap.offset, (Stop.TAB, rest), side)
