"""The shapes in files that were dropped, to choose among, and designs that are fitted to them."""

from dataclasses import asdict
from typing import Any

import numpy as np

from gearcad.designer.jobs import Ask
from gearcad.designer.jobs.checking import listed
from gearcad.designer.jobs.dropped import inspections
from gearcad.designer.jobs.subjects import dropped_paths
from gearcad.errors import GearcadError
from gearcad.pages.cards import figure_card
from gearcad.recognition.inspecting import fit_notes, pick
from gearcad.recognition.reproducing import design_for
from gearcad.recognition.shapes import Shape

MOST_SHAPES = 400
"""That are shown of one file. Those with teeth come first."""


def shapes(ask: Ask) -> None:
    for found in inspections(dropped_paths(ask), ask.body):
        shown = sorted(found.shapes, key=lambda shape: not shape.teeth)[:MOST_SHAPES]
        ask.tell(
            {
                "shapes": list(map(_shape, shown)),
                "more": len(found.shapes) - len(shown),
                "gaps": [contour.at for contour in found.drawing.open_contours[:MOST_SHAPES]],
                "findings": listed(found.findings),
            }
        )


def fitted(ask: Ask) -> None:
    """The design that makes the shape with this `index` in this `file` again."""
    found = inspections(dropped_paths(ask), ask.body)[ask.body["file"]]
    shape = pick(found.shapes, ask.body["index"])
    if not (made := design_for(shape, found.shapes)):
        raise GearcadError(f"No design was found that makes shape {shape.index} again.")
    ask.tell({"keys": made[0].to_dict(), "note": " ".join(fit_notes(shape, found.name, *made))})


def _shape(shape: Shape) -> dict[str, Any]:
    paths = [path.moved(1, shape.axis) for path in shape.paths]
    loops = [path.flattened(shape.max_radius / 2000) for path in paths]
    points, fit = np.concatenate(loops), shape.fit
    return {
        "index": shape.index,
        "label": shape.label,
        "toothed": bool(shape.teeth),
        "path": "".join(f"M{' '.join(f'{x.real:.4f} {x.imag:.4f}' for x in xy)}Z" for xy in loops),
        "box": [points.real.min(), points.imag.min(), points.real.max(), points.imag.max()],
        "hollow": shape.kind == "ring",
        "fit": fit and asdict(figure_card(fit.kind.replace("_", " "), fit.figures, shape.units)),
    }
