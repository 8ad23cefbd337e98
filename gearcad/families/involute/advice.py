"""Values that a finding names. Each is tried on the design first."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

from gearcad.errors import DesignError
from gearcad.families.involute.layout import Layout
from gearcad.geometry import precision
from gearcad.geometry.lengths import mm_per_unit, round_inward
from gearcad.kinematics.sweep import least_gap
from gearcad.model.gearset import GearSet

MOST_SHORTENING = 64
"""In hundredths of a module. Teeth any shorter carry nothing."""


@dataclass(frozen=True)
class Adviser:
    """For one mesh: the keys of its gears, its pair's name, and a way to build with changes."""

    layout: Layout
    keys: tuple[str, str]
    pair: str
    units: str
    build: Callable[[Mapping[str, Any]], GearSet]

    def shorter_tips(self) -> str:
        """A sentence with tips that end all interference, if there are any."""
        for gears in ((0,),) if self.layout.mate.addendum == "auto" else ((1,), (0,), (0, 1)):
            least = self._least_shortening(gears)
            # A tip's corner may graze a fillet a little before the closed forms say so.
            for hundredths in (least, least + 2, least + 6) if least < MOST_SHORTENING else ():
                if self._runs(changes := self._shortened(gears, hundredths)):
                    values = " and ".join(self._shown(key, x) for key, x in changes.items())
                    return f" With {values} nothing interferes."
        return ""

    def _least_shortening(self, gears: tuple[int, ...]) -> int:
        """By the closed forms. Tips too short to be made count as short enough."""
        tall, short = 0, MOST_SHORTENING
        while short - tall > 1:
            middle = (tall + short) // 2
            built = self._built(self._shortened(gears, middle))
            tall, short = (middle, short) if built and built.causes[self.pair] else (tall, middle)
        return short

    def _shortened(self, gears: tuple[int, ...], hundredths: int) -> dict[str, float]:
        changes = {}
        for index in gears:
            table, key = (self.layout.pinion, self.layout.mate)[index], self.keys[index]
            if table.tip_diameter:
                outward = bool(index) and self.layout.internal
                tip = table.tip_diameter + hundredths * self.layout.rack.module / 50 * (
                    1 if outward else -1
                )
                typed = round_inward(tip / self._unit, upward=outward)
                changes[f"{key}.tip_diameter"] = typed * self._unit
            else:
                addendum = self.layout.form.addendum_of(table)
                changes[f"{key}.addendum"] = round(addendum - hundredths / 100, 2)
        return changes

    def _runs(self, changes: dict[str, float]) -> bool:
        """With enough contact, and clear in the sweep, which knows more than the closed forms."""
        built = self._built(changes)
        if built is None or any(finding.severity == "error" for finding in built.findings):
            return False
        pair = next(pair for pair in built.pairs if pair.name == self.pair)
        return least_gap(pair).gap >= -precision.ACCURACY

    def _built(self, changes: Mapping[str, float]) -> GearSet | None:
        try:
            return self.build(changes)
        except DesignError:
            return None

    def _shown(self, key: str, value: float) -> str:
        if key.endswith("addendum"):
            return f"{key} = {value:g}"
        return f"{key} = {value / self._unit:.6g}" + " in" * (self.units == "in")

    @property
    def _unit(self) -> float:
        return mm_per_unit(self.units)
