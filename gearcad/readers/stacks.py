"""Solids as stacks of layers across the gears' axis. Lengths are mm."""

from dataclasses import dataclass, field
from functools import cache, cached_property
from itertools import pairwise
from typing import Protocol

import numpy as np

from gearcad.geometry.arrays import Floats
from gearcad.readers.contents import Contents, Reading
from gearcad.readers.loops import loops_of
from gearcad.readers.sections import Loop, Section
from gearcad.readers.sketch import Sketch

MOST_LAYERS = 500
"""Of one solid."""

BUSIEST = 6

ROUGH, FINE = 1e-2, 1e-4
"""In mm: how closely leaning faces are followed in a first look at a layer, and on teeth."""

Span = tuple[float, float]


class Body(Protocol):
    """A solid in a frame whose z is the axis."""

    @property
    def levels(self) -> Floats:
        """The heights at which its section may change abruptly, its ends included."""

    @property
    def margin(self) -> float:
        """A cut nearer than this to a level is ill-defined."""

    def cut(self, height: float, tolerance: float) -> Sketch:
        """The tolerance is that to which curved faces that lean are followed."""

    def faces_at(self, height: float) -> int: ...

    def leaning(self, low: float, high: float) -> Floats:
        """Rows of x, y and z on the faces that lean and reach between two heights."""

    def probes(self, low: float, high: float) -> Floats:
        """`leaning`, with enough more points to show any bulge in those faces."""


@dataclass(frozen=True, eq=False)
class Layer:
    """Between two levels of a solid, with its section at a `height` in it."""

    low: float
    high: float
    height: float
    section: Section


class Stack:
    """One solid, which is cut where it is asked for. `remarks` gather what the cuts needed."""

    def __init__(self, body: Body, file: Contents, reading: Reading) -> None:
        self.body, self.remarks, self._reading = body, Contents(file.name, file.units), reading
        self._sections: dict[float, Section] = {}
        self._loops: dict[bytes, Loop | None] = {}
        self._surveyed = cache(self._survey)
        self._leans = cache(lambda low, high: len(body.leaning(low, high)) > 0)

    @property
    def span(self) -> Span:
        return float(self.body.levels[0]), float(self.body.levels[-1])

    @cached_property
    def layers(self) -> list[Layer]:
        """All, however thin; or the one at the height that was asked for."""
        levels, height = self.body.levels.tolist(), self._reading.height
        spans = list(pairwise(levels)) or [self.span]
        if height is not None:
            spans = [(low, high) for low, high in spans if low <= height <= high][:1]
            return [self._layer(*span, self.inside(*span, height)) for span in spans]
        if len(spans) > MOST_LAYERS:
            message = f"a solid has {len(spans)} layers; only the {MOST_LAYERS} thickest are read."
            self.remarks.warn("unchecked", message)
            spans = sorted(sorted(spans, key=lambda span: span[0] - span[1])[:MOST_LAYERS])
        return [self._surveyed(*span) for span in spans]

    @cached_property
    def busiest(self) -> list[Section]:
        """Of the few layers with most faces, as those with teeth have: enough to find an axis."""
        spans = sorted(
            pairwise(self.body.levels.tolist()), key=lambda s: -self.body.faces_at(sum(s) / 2)
        )
        return [self._surveyed(*span).section for span in spans[:BUSIEST] or [self.span]]

    @property
    def has_teeth(self) -> bool:
        return any(section.has_teeth for section in self.busiest)

    def inside(self, low: float, high: float, height: float) -> float:
        """The height in a layer that is nearest to one asked for, and fit to cut at."""
        margin = min(self.body.margin, (high - low) / 2)
        return min(max(height, low + margin), high - margin)

    def section(self, height: float) -> Section:
        """A layer in which nothing leans is cut only once."""
        if height not in self._sections:
            above = int(
                np.searchsorted(self.body.levels, height).clip(1, len(self.body.levels) - 1)
            )
            low, high = self.body.levels[[above - 1, above]].tolist()
            height = height if self._leans(low, high) else (low + high) / 2
        if height not in self._sections:
            self._sections[height] = self._closed(self.body.cut(height, FINE))
        return self._sections[height]

    def _layer(self, low: float, high: float, height: float) -> Layer:
        """Only teeth are worth following finely."""
        sketch = self.body.cut(height, ROUGH)
        section = self._closed(sketch)
        if sketch.error < ROUGH or sketch.faceted:
            self._sections[height] = section
        elif any(loop.lobes > 2 and not loop.proportions.is_polygon for loop in section.loops):
            section = self.section(height)
        return Layer(low, high, height, section)

    def _closed(self, sketch: Sketch) -> Section:
        remarks = Contents(self.remarks.name, self.remarks.units)
        loops = loops_of(sketch, 1.0, self._reading.join_tolerance, remarks, self._loops)
        section = Section(tuple(dict.fromkeys(loops)), solid=True)
        self.remarks.open_contours += remarks.open_contours
        # How a plain part was mended is no news.
        mends = ("repaired", "self_crossing", "stray_lines")
        news = [f for f in remarks.findings if f.code not in mends or section.has_teeth]
        self.remarks.findings += news
        return section

    def _survey(self, low: float, high: float) -> Layer:
        """Cut in the middle; but there a set screw or a groove may hide teeth."""
        middle = self._layer(low, high, (low + high) / 2)
        thick = high - low > 0.2 * (self.span[1] - self.span[0])
        if thick and not middle.section.has_teeth and self._leans(low, high):
            for share in (0.12, 0.88):
                layer = self._layer(low, high, low + share * (high - low))
                if layer.section.has_teeth:
                    return layer
        return middle


@dataclass
class Model(Contents):
    """A drawing of solids."""

    stacks: list[Stack] = field(default_factory=list)

    def gather_remarks(self) -> None:
        """Take over what the cuts so far have needed."""
        self.open_contours = [c for stack in self.stacks for c in stack.remarks.open_contours]
        remarks = dict.fromkeys(f for stack in self.stacks for f in stack.remarks.findings)
        # Edges of a solid meet only within the kernel's tolerance, which is no news.
        repairs = [f for f in remarks if f.code == "repaired" and (f.value or 0) > 1e-3]
        news = [f for f in remarks if f.code != "repaired"][:8]
        news += sorted(repairs, key=lambda finding: finding.value or 0)[-1:]
        self.findings += [finding for finding in news if finding not in self.findings]


def distinct_levels(heights: Floats, tolerance: float) -> Floats:
    heights = np.sort(heights)
    return heights[np.diff(heights, prepend=-np.inf) > tolerance]
