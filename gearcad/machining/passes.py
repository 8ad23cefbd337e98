"""A plan of cuts, as every process makes it and every control writes it."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import Enum

from gearcad.geometry.arcpath import ArcPath


class Stop(Enum):
    """What the machine waits for."""

    TAB = "Secure what will come loose, for the tab is next"
    SLUG = "Take out the slug, which is loose now"


@dataclass(frozen=True)
class Stroke:
    """A path at the feed. A mill goes straight to its first height, and evenly to its last."""

    path: ArcPath
    heights: tuple[float, float] | None = None


@dataclass(frozen=True)
class Pass:
    """Strokes that follow on from each other, and stops.

    `offset` is the tool center's distance from the contour, and `number` counts the offsets. If
    the machine makes the offset, `side` is 41 or 42 and the strokes are the edge to be left.
    """

    title: str
    number: int
    offset: float
    steps: tuple[Stroke | Stop, ...]
    side: int | None = None

    @property
    def strokes(self) -> list[Stroke]:
        return [step for step in self.steps if isinstance(step, Stroke)]

    @property
    def start(self) -> complex:
        return complex(self.strokes[0].path.points[0])


@dataclass(frozen=True)
class Cut:
    """All passes round one contour. A mill leaves `tabs` standing.

    `used` has the values that the plan gives to the keys which a contour may have no room for.
    """

    name: str
    passes: tuple[Pass, ...]
    tabs: int = 0
    used: Mapping[str, float] = field(default_factory=dict)

    @property
    def start_hole(self) -> complex:
        return self.passes[0].start
