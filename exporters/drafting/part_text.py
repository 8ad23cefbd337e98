"""What a part's sheet says in words: the data of its teeth, the sizes to inspect, and the notes."""

import math
import re
from collections.abc import Iterator, Sequence

from gearcad import ExportJob, Part
from gearcad.analysis.tooth_data import Gauge, Row, ToothData
from gearcad.geometry import precision
from gearcad.geometry.lengths import rounded_up

from .bodies import BLANK, Body
from .features import Features
from .loops import Loop
from .sources import is_read
from .style import Style, trimmed
from .tables import Strip, table
from .wording import tolerance_of


def data_for(teeth: Part, known: Sequence[ToothData]) -> ToothData | None:
    """Copies such as `disc-2` have the data of the first, and so has a gear that is renamed."""
    name = re.sub(r"-\d+$", "", teeth.name)
    alike = [own for own in known if (own.teeth, own.internal) == (teeth.teeth, teeth.internal)]
    return min(alike, key=lambda own: own.name != name, default=None)


def tooth_tables(data: dict[Loop, ToothData | None], style: Style, width: float) -> Iterator[Strip]:
    """With several rows of teeth, each has a column."""
    rows: list[tuple[str, ...]] = []
    for title, rows_of in (("Gear data", _data_rows), ("Inspection", _inspection_rows)):
        columns = [_keyed(list(rows_of(loop, own, style))) for loop, own in data.items()]
        rows.append((f"{title} ({style.units})",))
        for key in _merged(columns):
            rows.append((key[0], *(column.get(key, "") for column in columns)))
    if data:
        yield from table(rows[0][0], rows[1:], width)


def fit_table(body: Body, style: Style, width: float) -> Iterator[Strip]:
    """A hole's allowance is what it is wider than the part in it."""
    rows = dict.fromkeys(
        (
            f"Ø{style.number(2 * loop.shape.radius)}",
            f"for {fit.inner}" if loop.cavity else f"in {fit.outer}",
            fit.kind,
            style.number(fit.allowance * style.growth),
        )
        for loop in body.loops
        for fit in loop.fits
        if loop.shape and not fit.thread
    )
    if rows:
        head = "Size", "Mate", "Fit", "Allowance"
        yield from table(f"Fits ({style.units})", [head, *rows], width, headed=True)


def part_notes(
    job: ExportJob, features: Features, data: dict[Loop, ToothData | None], style: Style
) -> Iterator[str]:
    body, given = features.body, style.tolerances
    part, stepped = body.part, bool(body.part.steps or body.part.pockets)
    if body.toothed or features.free:
        yield _governing(job, part, style, toothed=bool(body.toothed))
    if stepped and (len(body.toothed) > 1 or features.free):
        yield from _beyond_the_profile(job, part)
    if body.is_turned:
        yield "The view is from below, so the DXF is its mirror image."
    if any(loop.wall.leans for loop in body.toothed):
        yield "The view shows the teeth at their far end, as the DXF does, without their helix."
    if body.toothed and not features.is_bar:
        yield "In the section the teeth are uncut, and turned into its plane."
    yield from dict.fromkeys(note for own in data.values() if own for note in own.notes)
    placed = features.patterns or any(loop.cavity for loop in body.toothed)
    if given.pin_position and placed:
        yield (
            f"Each pin, hole or circular tooth lies within {style.length(given.pin_position, 1)} "
            "of its true place."
        )
    if any(loop.name == BLANK for loop in body.loops):
        yield "The ring's outside is not known. The chain line only stands for it."
    if not given.general:
        yield "Sizes with no limits are nominal. Their tolerance is to be agreed."


def _beyond_the_profile(job: ExportJob, part: Part) -> Iterator[str]:
    if "step" not in job.formats:
        yield "Outlines at other depths need the STEP file, which was not written with this sheet."
    elif _flat_format(job):
        yield f"{part.name}.step governs the outlines at other depths."


def _flat_format(job: ExportJob) -> str | None:
    return next((name for name in ("dxf", "svg") if name in job.formats), None)


def _source(job: ExportJob, part: Part, style: Style) -> str:
    """A sheet names only files that come with it."""
    if not (suffix := _flat_format(job)):
        if "step" in job.formats:
            return f"{part.name}.step governs the profile."
        return "The profile is cut from a DXF file, which was not written with this sheet."
    off = rounded_up(
        (job.tolerance or precision.CUTTING) / style.mm_per_unit, 1 + bool(job.tolerance)
    )
    curve = "the curve as it was read" if is_read(job) else "the exact curve"
    within = f"within {off}\N{NO-BREAK SPACE}{style.units} of {curve}"
    said = f"{part.name}.{suffix} governs the profile, and is {within}."
    if job.kerf:
        said += f" Its lines are moved into the waste by half a kerf of {style.length(job.kerf)}."
    return said


def _governing(job: ExportJob, part: Part, style: Style, *, toothed: bool) -> str:
    said = _source(job, part, style)
    if not toothed:
        return said
    if profile := style.tolerances.profile:
        return f"{said} Make the teeth within ±{style.length(profile, 1)}, along their normal."
    return f"{said} No tolerance is given for the teeth."


def _keyed(rows: Sequence[tuple[str, str]]) -> dict[tuple[str, int], str]:
    """A label may come twice, as a planet's mates do."""
    labels = [label for label, _ in rows]
    return {(label, labels[:k].count(label)): text for k, (label, text) in enumerate(rows)}


def _merged(columns: Sequence[dict[tuple[str, int], str]]) -> list[tuple[str, int]]:
    """All their rows. One that the first column lacks comes after its own predecessor."""
    keys: list[tuple[str, int]] = []
    for column in columns:
        place = 0
        for key in column:
            keys[place:place] = [key] * (key not in keys)
            place = keys.index(key) + 1
    return keys


def _data_rows(loop: Loop, data: ToothData | None, style: Style) -> Iterator[tuple[str, str]]:
    assert loop.teeth
    yield "Teeth", f"{loop.teeth.teeth}" + ", internal" * loop.cavity
    rows = [(row.label, _text(row, style)) for row in data.rows] if data else []
    after = next((k + 1 for k, row in enumerate(rows) if row[0] == "Helix angle"), len(rows))
    yield from (*rows[:after], *_helix_rows(loop, style), *rows[after:])
    yield "Whole depth", style.number(abs(loop.levels[1] - loop.levels[0]))


def _helix_rows(loop: Loop, style: Style) -> Iterator[tuple[str, str]]:
    """From the part itself, since the halves of a split ring differ."""
    wall, twist = loop.wall, loop.wall.contour.twist
    if wall.leans:
        hand = "right" if (twist or -wall.contour.slide.real) > 0 else "left"
        yield "Hand", f"herringbone, far half {hand}" if wall.herringbone else hand
    if twist:
        yield "Lead", style.number(abs((wall.levels[1] - wall.low) * math.tau / twist))


def _inspection_rows(loop: Loop, data: ToothData | None, style: Style) -> Iterator[tuple[str, str]]:
    given, spread = style.tolerances, tolerance_of(loop, style)
    for name, level in (("Tip", loop.levels[1]), ("Root", loop.levels[0])):
        size = level - loop.box.low.imag if loop.is_bar else 2 * level
        label = f"{name} {'height' if loop.is_bar else 'diameter'}"
        if size:
            yield (
                label,
                style.limits(size - spread, size + spread) if spread else style.number(size),
            )
    for own in data.inspection if data else ():
        yield own.label, _text(own, style)
    if given.runout and not loop.is_bar:
        yield "Runout, dial reading", f"{style.number(2 * given.runout, 1)} max"
    if given.pitch:
        yield "Each tooth's position", f"±{style.number(given.pitch, 1)}"


def _text(row: Row | Gauge, style: Style) -> str:
    growth = style.growth
    if isinstance(row, Gauge):
        nominal = row.nominal * growth
        if not row.limits:
            return style.number(nominal)
        return style.limits(*(nominal + limit - row.nominal for limit in row.limits))
    if isinstance(row.value, str):
        return row.value
    if row.unit in ("length", "exact"):
        return style.number(row.value * growth, 2 * (row.unit == "exact"))
    if row.unit == "per_inch":
        return trimmed(precision.MM_PER_INCH / row.value / growth, 4)
    return trimmed(row.value, 4) + "°" * (row.unit == "angle")
