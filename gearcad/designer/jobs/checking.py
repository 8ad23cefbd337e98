"""The picture and the verdict, which follow a slider. So this does little beside the check."""

from collections.abc import Iterable
from dataclasses import asdict
from typing import Any

from gearcad.checking import CheckResult
from gearcad.designer.documents import keys_sent
from gearcad.designer.jobs import Ask
from gearcad.designer.jobs.mending import tell_refusal
from gearcad.designer.jobs.subjects import design_sent, subject_of
from gearcad.display.labels import label_and_unit
from gearcad.display.summary import headline
from gearcad.errors import GearcadError
from gearcad.geometry.lengths import mm_per_unit
from gearcad.model.gearset import Finding
from gearcad.pages.cards import figure_card, readings
from gearcad.pages.scene import scene


def check(ask: Ask) -> None:
    keys = None if "dropped" in ask.body else keys_sent(ask.body)
    try:
        subject = subject_of(ask)
    except GearcadError as error:
        if keys is None:
            raise
        return tell_refusal(ask, keys, error)
    result, units = subject.result, subject.units
    return ask.tell(
        {
            "keys": keys,
            "ok": result.ok,
            "headline": asdict(headline(result.verdict, result.findings)),
            "readings": [asdict(reading) for reading in readings(result, units)],
            "findings": listed(result.findings),
            "notes": result.gear_set.notes,
            "figures": asdict(figure_card("Geometry", result.figures, units)),
            "values": _worked_out(result),
            "parts": list(result.gear_set.parts),
            "scene": scene(result, units),
        }
    )


def build(ask: Ask) -> None:
    """Tells only of a refusal."""
    design_sent(ask).assemble()


def listed(findings: Iterable[Finding]) -> list[dict[str, Any]]:
    """Errors first."""
    return [asdict(finding) for finding in sorted(findings, key=lambda x: x.severity)]


def _worked_out(result: CheckResult) -> dict[str, float]:
    """Figures in the design's units, for the keys of the same names that were left out."""
    gears = result.gear_set
    figures: dict[str, Any] = {"width": gears.placements[0].part.width}
    for name, part in gears.parts.items():
        own = name.replace("-", "_")
        figures[f"{own}_teeth"] = part.teeth
        if part.internal and part.rim and part.teeth:
            figures[f"{own}_outer_diameter"] = figures["outer_diameter"] = 2 * part.rim.max_radius
    unit = mm_per_unit(gears.units)
    return {
        key: value / (unit if label_and_unit(key)[1] == "mm" else 1)
        for key, value in (figures | dict(result.figures)).items()
        if isinstance(value, int | float) and not isinstance(value, bool)
    }
