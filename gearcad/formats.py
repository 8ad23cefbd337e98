"""What an exporter is given, and how it is found: through the entry points `gearcad.exporters`."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from functools import cache
from importlib.metadata import EntryPoint, entry_points

from gearcad.checking import CheckResult
from gearcad.designs.design import Design, Units
from gearcad.designs.messages import as_typed, suggest
from gearcad.errors import GearcadError
from gearcad.geometry.lengths import mm_per_unit
from gearcad.model.gearset import GearSet
from gearcad.writing import File


@dataclass(frozen=True)
class ExportJob:
    """What an exporter is given. It returns the name and the bytes of each of its files.

    `gear_set` is what to write, in mm and at the scale asked for. `design` is in mm too, and None
    for outlines from elsewhere. `units` are those of drawings. `tolerance` is None by default.
    If only some parts were asked for, `gear_set` has only those, and `result` is the whole set's.
    `kerf` is the width that a cutter takes which follows the line; `gear_set` is not moved for it.
    `formats` are all that are written together.
    """

    gear_set: GearSet
    result: CheckResult
    design: Design | None = None
    units: Units = "mm"
    tolerance: float | None = None
    options: Mapping[str, str] = field(default_factory=dict)
    kerf: float = 0.0
    formats: tuple[str, ...] = ()

    @property
    def mm_per_unit(self) -> float:
        return mm_per_unit(self.units)

    @property
    def has_assembly(self) -> bool:
        """Whether there are parts to put together, and none of them was left out."""
        return 1 < len(self.gear_set.placements) == len(self.result.gear_set.placements)

    def choice(self, option: str, allowed: tuple[str, ...]) -> str:
        """The value of an option, the first allowed one by default."""
        value = self.options.get(option, allowed[0])
        for choice in allowed:
            if choice.lower() == value.strip().lower():
                return choice
        raise GearcadError(f"{option} = {as_typed(value)} is unknown. {suggest(value, allowed)}")


Exporter = Callable[[ExportJob], Iterable[File]]


def exporter_of(name: str) -> Exporter:
    try:
        exporter: Exporter = registered()[name].load()
    except ImportError as error:
        raise GearcadError(f"The exporter for {name} cannot be loaded: {error}.") from error
    return exporter


def require_known(options: Mapping[str, str], exporters: list[Exporter]) -> None:
    """An exporter lists the options that it reads in its attribute `options`."""
    known = [name for exporter in exporters for name in getattr(exporter, "options", ())]
    for name in options.keys() - known:
        hint = suggest(name, known) if known else "They take none."
        raise GearcadError(f"None of the chosen formats takes the option {name}. {hint}")


@cache
def registered() -> dict[str, EntryPoint]:
    return {entry.name: entry for entry in entry_points(group="gearcad.exporters")}
