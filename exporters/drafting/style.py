"""What is the same on every sheet of a set: paper, projection, scales and how numbers are put."""

from __future__ import annotations

import math
from dataclasses import dataclass

from gearcad import ExportJob, Tolerances
from gearcad.geometry.lengths import mm_per_unit

from .marks import Reading

OPTIONS = "paper", "projection"

PAPERS = {"A4": 297 + 210j, "A3": 420 + 297j, "Letter": 279.4 + 215.9j, "Tabloid": 431.8 + 279.4j}

LARGER = {"A4": "A3", "Letter": "Tabloid"}
"""What an assembly with a long parts list gets in place of the usual paper."""

_DECADES = [step * 10**power for power in range(5) for step in (1, 2, 5)]
_RATIOS = {"mm": _DECADES, "in": [1, 2, 4, 8, *_DECADES[3:]]}


@dataclass(frozen=True)
class Style:
    """`places` are the most decimals of a length. `growth` is the build's scale, for shrinkage."""

    units: str
    paper: str
    first_angle: bool
    places: int
    tolerances: Tolerances
    growth: float

    @classmethod
    def of(cls, job: ExportJob) -> Style:
        inches = job.units == "in"
        usual = "Letter" if inches else "A4"
        paper = job.choice("paper", (usual, *(name for name in PAPERS if name != usual)))
        angle = job.choice("projection", ("third", "first") if inches else ("first", "third"))
        tolerances = (job.design and job.design.tolerances) or Tolerances()
        placed = job.gear_set.placements[0]
        growth = placed.part.width / job.result.gear_set.all_parts[placed.part.name].width
        # The last decimal is at most half of any tolerance, and a 5,000th of the largest part.
        given = [value / 2 for _, value in tolerances if isinstance(value, float) and value]
        largest = max(part.outer_radius for part in job.result.gear_set.all_parts.values())
        finest = min([2 * largest / 5000, *given]) / job.mm_per_unit
        places = min(max(3 + inches, math.ceil(-math.log10(finest) - 1e-9)), 6)
        return cls(job.units, paper, angle == "first", places, tolerances, growth)

    @property
    def mm_per_unit(self) -> float:
        return mm_per_unit(self.units)

    @property
    def scales(self) -> list[float]:
        """The standard ones, from the greatest enlargement down."""
        ratios = _RATIOS[self.units]
        return [*map(float, ratios[::-1]), *(1 / ratio for ratio in ratios[1:])]

    def number(self, mm: float, more: int = 0) -> str:
        return trimmed(mm / self.mm_per_unit, self.places + more)

    def length(self, mm: float, more: int = 0) -> str:
        return f"{self.number(mm, more)}\N{NO-BREAK SPACE}{self.units}"

    def limits(self, low: float, high: float) -> str:
        """Rounded inward, so that what passes on the sheet is within the tolerance."""
        step = self.mm_per_unit / 10**self.places
        least, most = math.ceil(low / step - 1e-6), math.floor(high / step + 1e-6)
        return " to ".join(f"{count / 10**self.places:.{self.places}f}" for count in (least, most))

    def reading(
        self, subject: str, mm: float, wording: str = "<>", tolerance: float = 0.0
    ) -> Reading:
        if tolerance:
            wording = wording.replace("<>", f"<> ±{self.number(tolerance, 1)}")
        return Reading(subject, mm, self.number(mm), wording)


def trimmed(value: float, places: int) -> str:
    return f"{value:z.{places}f}".rstrip("0").rstrip(".")


def scale_text(scale: float) -> str:
    return f"{scale:g}:1" if scale >= 1 else f"1:{1 / scale:g}"
