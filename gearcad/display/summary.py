"""A check in words, for the terminal, the report, pictures and notebooks alike."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from html import escape
from typing import Any, Literal

from gearcad.designs.expansion import AtTemperature
from gearcad.geometry.lengths import length_number, length_text, significant
from gearcad.kinematics.results import Backlash, PairResult
from gearcad.model.gearset import Finding
from gearcad.model.racks import RackPair

Tone = Literal["passed", "doubtful", "failed"]
Rows = list[tuple[str, ...]]

NO_MESH = "no_mesh"
"""The verdict on a set with no pairs, of which nothing is swept."""

_UNCHECKED = ("unchecked", "eccentric_bore")
"""A gear whose bore is off center is swept about its teeth, not about its shaft."""

_COLUMNS = {
    "min_concave_radius": "least concave r",
    "max_tool_diameter": "largest tool",
    "thinnest_wall": "thinnest wall",
}


@dataclass(frozen=True)
class Headline:
    """The first thing that a user reads of a check. Every output shows this, and in its tone."""

    word: str
    remark: str
    tone: Tone

    def __str__(self) -> str:
        return ", ".join(filter(None, (self.word, self.remark)))


def headline(verdict: str, findings: Sequence[Finding]) -> Headline:
    """Green only if the gap is clear, no finding is an error, and nothing was left unchecked."""
    count = sum(finding.code in _UNCHECKED for finding in findings)
    unchecked = f"{count} {'thing is' if count == 1 else 'things are'} unchecked" if count else ""
    errors = dict.fromkeys(f.code.replace("_", " ") for f in findings if f.severity == "error")
    if verdict == "interference":
        return Headline(verdict, unchecked and f"and {unchecked}", "failed")
    if errors:
        remark = ", ".join(errors) + (unchecked and f", and {unchecked}")
        return Headline("fails the check", remark, "failed")
    if verdict == NO_MESH:
        return Headline("no mesh to check", unchecked and f"and {unchecked}", "doubtful")
    sure = verdict == "clear" and not count
    return Headline(verdict, unchecked and f"but {unchecked}", "passed" if sure else "doubtful")


def shown_units(typed: str, asked: str) -> str:
    """Inches come first if the design is in inches, or if files were asked for in them."""
    return "in" if "in" in (typed, asked) else "mm"


def mesh_verdict(result: PairResult) -> str:
    """Teeth that never meet have a clear gap, which must not read as a sound mesh."""
    meets = result.backlash.min is not None or result.timing_error is not None
    return result.verdict if meets or result.overlap else "out of mesh"


def sweep_rows(
    result: PairResult,
    units: str = "mm",
    output: Backlash | None = None,
    warm: AtTemperature | None = None,
) -> Rows:
    """A reducer's `output` backlash comes first, and that of its mesh is named as such."""
    accuracy = length_number(result.accuracy, units, 5 + (units == "in"))
    gap = length_text(result.min_gap, units, 5).replace(" (", f" ± {accuracy} (")
    gap += "" if units == "in" else f" ± {accuracy}"
    rows: Rows = [("least gap", f"{gap}, at angle {result.at_angle:.3f}°")]
    if warm:
        rows.append((f"at {warm.temperature_c:g} °C", temperature_text(warm, units)))
    if output:
        rows.append(("backlash", f"{output_text(output)} at the output"))
    if result.timing_error is not None:
        rows.append(("timing error allowed", f"± {result.timing_error:.4f}°"))
    else:
        rows.append(("backlash in the mesh" if output else "backlash", backlash_text(result)))
    if travel := travel_text(result, units):
        rows.append(("rack's free travel", travel))
    if result.transmission_error is not None:
        rows.append(("transmission error", f"{result.transmission_error:.4f}°"))
    rows.append((distance_label(result), length_text(result.center_distance, units, 5)))
    if result.heights:
        rows.append(("heights", f"{_heights(result, units)} {units}{_least_at(result, units)}"))
    if result.shapes:
        rows.append(("shapes", "{} and {}".format(*result.shapes)))
    return rows


def mesh_rows(results: Sequence[PairResult], units: str = "mm") -> Rows:
    """A heading, and a row for each mesh. A column that would be empty is left out."""
    head = f"mesh ({units})", "shapes", "verdict", "least gap", "backlash"
    rows = [
        (
            result.pair.name,
            "{},{}".format(*result.shapes) if result.shapes else "",
            mesh_verdict(result),
            length_number(result.min_gap, units, 5),
            "none" if result.backlash.min is None else backlash_text(result),
            length_number(result.center_distance, units, 4),
            _heights(result, units),
            "" if result.at_height is None else length_number(result.at_height, units),
        )
        for result in results
    ]
    columns = zip((*head, "center distance", "heights", "least at"), *rows, strict=True)
    return list(zip(*(column for column in columns if any(column[1:])), strict=True))


def _heights(result: PairResult, units: str) -> str:
    return " to ".join(length_number(height, units) for height in result.heights or ())


def _least_at(result: PairResult, units: str) -> str:
    height = result.at_height
    return "" if height is None else f", the gap least at {length_number(height, units)}"


def temperature_text(warm: AtTemperature, units: str) -> str:
    return f"{warm.verdict}, {length_text(warm.min_gap, units, 5)}"


def output_text(output: Backlash) -> str:
    if output.min is None or output.max is None:
        return "not known"
    ends = (f"{significant(round(end, 4), 3)}°" for end in (output.min, output.max))
    return " to ".join(dict.fromkeys(ends))


def backlash_text(result: PairResult) -> str:
    least, most = result.backlash.min, result.backlash.max
    if least is None:
        return "none: the parts overlap" if result.overlap else "unlimited: the teeth slip"
    ends = f"{least:.4f}°", "unlimited" if most is None else f"{most:.4f}°"
    return " to ".join(dict.fromkeys(ends))


def distance_label(result: PairResult) -> str:
    return "axis to reference line" if isinstance(result.pair, RackPair) else "center distance"


def travel_text(result: PairResult, units: str) -> str:
    """A rack's backlash as a length. Nothing for other pairs, or if it has no bound."""
    pair, least, most = result.pair, result.backlash.min, result.backlash.max
    if not isinstance(pair, RackPair) or least is None or most is None:
        return ""
    ends = (length_text(math.radians(end) * pair.pitch_radius, units, 4) for end in (least, most))
    return " to ".join(dict.fromkeys(ends))


def widths_known(results: Sequence[PairResult]) -> bool:
    """A flat file gives none, and the parts that are read from it get a stand-in."""
    return any(x.heights for x in results) or not any(x.shapes for x in results)


def part_rows(
    parts: Sequence[dict[str, Any]], units: str = "mm", results: Sequence[PairResult] = ()
) -> Rows:
    """A heading, and a row for each part of the JSON of a check with these `results`."""

    def number(length: float | None, places: int, factor: int = 1) -> str:
        return "" if length is None else length_number(factor * length, units, places)

    def short(length: float | None) -> str:
        return number(length, 4).rstrip("0").rstrip(".")

    columns = {
        f"part ({units})": [part["name"] for part in parts],
        "teeth": [str(part["teeth"] or "") for part in parts],
        "min diameter": [number(part["min_radius"], 4, 2) for part in parts],
        "max diameter": [number(part["max_radius"], 4, 2) for part in parts],
        "outside diameter": [short(part["outer_diameter"]) for part in parts],
        "width": [short(part["width"]) * widths_known(results) for part in parts],
    } | {head: [number(part[key], 3) for part in parts] for key, head in _COLUMNS.items()}
    shown = (
        (head, *cells)
        for head, cells in columns.items()
        if head not in ("outside diameter", "width") or any(cells)
    )
    return list(zip(*shown, strict=True))


def html_table(rows: Iterable[Sequence[str]], head: Sequence[str] = ()) -> str:
    """The first cell of each row names it."""
    lines = ["".join(f'<th scope="col">{escape(cell)}</th>' for cell in head)] if head else []
    lines += [
        f'<th scope="row">{escape(name)}</th>' + "".join(f"<td>{escape(c)}</td>" for c in cells)
        for name, *cells in rows
    ]
    return f"<table>{''.join(f'<tr>{line}</tr>' for line in lines)}</table>"


def length_rows(table: Mapping[str, Mapping[str, float]], units: str) -> Rows:
    """Each name with its lengths."""
    return [
        (name.replace("_", " "), *(length_number(x, units, 3) for x in row.values()))
        for name, row in table.items()
    ]
