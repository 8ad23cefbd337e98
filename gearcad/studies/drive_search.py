"""The search for whole drives. A family lists what is worth trying, and its own check decides."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Generic, TypeVar

from gearcad.analysis import analysis_of
from gearcad.checking import check
from gearcad.designs.design import Design, trial
from gearcad.designs.limits import exceeds
from gearcad.designs.requests import DriveRequest, option
from gearcad.errors import DesignError, GearcadError
from gearcad.geometry.lengths import rounded_up
from gearcad.loading import load
from gearcad.model.gearset import GearSet
from gearcad.progress import Progress
from gearcad.studies.shortlists import Sizing, title, winners

Asked = TypeVar("Asked", bound=DriveRequest)

MOST_TRIES = 14
"""Of designs that are built for one goal. After failures the search takes longer strides."""

ROOMIEST = 4
"""Times the room that was asked for, within which an impossible request is told what would do."""

SIZE, BACKLASH = "outer_diameter", "backlash_arcmin"


@dataclass(frozen=True, eq=False)
class Entrant:
    """A design's keys with closed forms of its goals, of which less is better.

    Its `SIZE` is that of the gears alone, in mm.
    """

    keys: Mapping[str, Any]
    costs: Mapping[str, float]


@dataclass(frozen=True, eq=False)
class Drive:
    """An entrant that has passed its check."""

    design: Design
    figures: dict[str, Any]


@dataclass(frozen=True)
class Contest(Generic[Asked]):
    """`entrants` are those up to a diameter. `load` is the goal for strength, and `shown` are the
    figures of the analysis that tell the designs apart."""

    entrants: Callable[[Asked, float], Iterator[Entrant]]
    load: str
    shown: Sequence[str]
    note: str

    @property
    def goals(self) -> dict[str, str]:
        return {self.load: "strongest", SIZE: "smallest", BACKLASH: "least backlash"}

    def held(self, request: Asked, progress: Progress) -> Sizing:
        """`request` is in mm."""
        search, drives = _Search(self, self._with_one_bearing(request)), list[Drive]()
        for done, goal in enumerate(self.goals):
            progress(done, len(self.goals))
            drives += filter(None, [search.best(goal, request.max_diameter)])
        if not drives:
            raise GearcadError(self._what_to_relax(request))
        # Where the motor sets the size, the gears may as well fill it.
        least = min(drive.figures[SIZE] for drive in drives)
        drives[:0] = filter(None, [search.best(self.load, least)])
        progress(len(self.goals), len(self.goals))
        won = winners(drives, self.goals, lambda drive, goal: drive.figures[goal])
        return Sizing(
            tuple(drive.design.changed(name=title(own, self.goals)) for drive, own in won.items()),
            tuple({"best_at": own, **drive.figures} for drive, own in won.items()),
            self._notes(request),
        )

    def _with_one_bearing(self, request: Asked) -> Asked:
        """A bearing that the user has carries the output too, if it can."""
        if not (request.bearing and request.motor) or request.output_bearing:
            return request
        same = request.model_copy(update={"output_bearing": request.bearing})
        return same if _Search(self, same).best(self.load, request.max_diameter) else request

    def _notes(self, request: Asked) -> tuple[str, ...]:
        torque = f"{request.torque or 1:g} N·m at the output"
        return (
            f"Sized for {request.ratio:g}:1, with {request.fits} parts.",
            f"Loads are those of {torque}. {self.note} gearcad does not rate the teeth's strength.",
            *["With --motor each gets a housing."] * (not request.motor),
        )

    def _what_to_relax(self, request: Asked) -> str:
        """Each limit that would do alone."""
        ways, room = [], request.max_diameter
        if drive := _Search(self, request).best(SIZE, max(ROOMIEST * room, 150)):
            least = rounded_up(drive.figures[SIZE] / request.unit, 4)
            ways.append(f"raise --max-diameter to {least} {request.units}")
        for name in (name for name in request.optional if getattr(request, name)):
            if _Search(self, request.model_copy(update={name: None})).best(self.load, room):
                ways.append(f"change or leave out {option(name)}")
        remedy = ", or ".join(ways) or "lower --ratio, or relax several of the limits"
        return f"No drive of {request.ratio:g}:1 meets these limits. To get one, {remedy}."


@dataclass
class _Search(Generic[Asked]):
    contest: Contest[Asked]
    request: Asked
    _tried: dict[str, tuple[float | None, Drive | None]] = field(default_factory=dict)

    def best(self, goal: str, room: float) -> Drive | None:
        """The first sound one in the order of a goal. What a housing adds is learned on the way."""
        entrants = self.contest.entrants(self.request, room)
        waiting = sorted(entrants, key=lambda x: (x.costs[goal], x.costs[self.contest.load]))
        for failures in range(MOST_TRIES):
            if not waiting:
                break
            first, (size, drive) = waiting[0], self._try(waiting[0], room)
            if drive and not exceeds(drive.figures[SIZE], room):
                return drive
            if size and exceeds(size, room):
                # Half of the excess, since a housing grows in steps.
                most = first.costs[SIZE] - (size - room) / 2
                waiting = [entrant for entrant in waiting if entrant.costs[SIZE] < most]
            else:
                waiting = waiting[2 ** (failures // 2) :]
        return None

    def _try(self, entrant: Entrant, room: float) -> tuple[float | None, Drive | None]:
        """Its outside diameter if it builds, and the drive if that fits and has no fault."""
        key = repr(entrant.keys)
        if key not in self._tried:
            try:
                design = load({**entrant.keys, **self.request.common_keys})
                size = _diameter(trial(design, {}))
            except DesignError:
                return self._tried.setdefault(key, (None, None))
            if exceeds(size, room):
                return size, None
            self._tried[key] = size, self._checked(design, entrant, size)
        return self._tried[key]

    def _checked(self, design: Design, entrant: Entrant, size: float) -> Drive | None:
        loaded = design.changed({"duty.torque_n_m": self.request.torque or 1})
        result = check(loaded)
        if result.verdict != "clear" or result.findings:
            return None
        found = analysis_of(loaded, result).figures
        safeties = [float(x) for key, x in found.items() if key.endswith("static_safety") and x]
        safety = min(safeties, default=None) if self.request.torque else None
        if safety and safety < 1:
            return None
        figures = {
            SIZE: size,
            "length": _length(result.gear_set),
            BACKLASH: found["backlash_with_running_fits_arcmin"],
            self.contest.load: entrant.costs[self.contest.load],
            "least_bearing_safety": safety and round(safety, 2),
        }
        return Drive(design, figures | {key: found.get(key) for key in self.contest.shown})


def _diameter(gears: GearSet) -> float:
    return round(2 * max(part.outer_radius for part in gears.parts.values()), 9)


def _length(gears: GearSet) -> float:
    """Over the parts that are made, so without the motor."""
    made = [placed for placed in gears.placements if not placed.part.bought]
    return max(p.z + p.part.top for p in made) - min(p.z + p.part.bottom for p in made)
