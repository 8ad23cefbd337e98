"""What every family's design has in common."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Annotated, Any, Literal, Self, Unpack

from pydantic import Field, PrivateAttr, field_validator, model_validator

from gearcad.designs.bore import Bore, metric_keyway
from gearcad.designs.cutting import Cutting, tool_offset
from gearcad.designs.duty import Duty
from gearcad.designs.keys import Key
from gearcad.designs.limits import Limit, LimitError, Range, Typed, limit_error
from gearcad.designs.materials import Materials, refuse_unknown_parts
from gearcad.designs.settling import settled
from gearcad.designs.spelling import spellings_in, with_changes
from gearcad.designs.table import Offset, Table, given_tables, rescaled
from gearcad.designs.tolerances import Tolerances
from gearcad.errors import DesignError
from gearcad.geometry.lengths import length_text, mm_per_unit
from gearcad.geometry.precision import MM_PER_INCH
from gearcad.model.gearset import Finding, GearSet
from gearcad.text import UNREADABLE, one_line

Units = Literal["mm", "in"]

DEFAULT_WIDTH = 10.0
"""In mm, whatever the design's units."""

UnitsKey = Annotated[
    Units,
    Key(
        "The unit of every length that has none of its own.",
        main=True,
        also=("unit",),
        values=dict.fromkeys(("inch", "inches"), "in")
        | dict.fromkeys(("millimeter", "millimeters", "millimetre", "millimetres"), "mm"),
    ),
]


def width_key(sentence: str, default: str = f"{DEFAULT_WIDTH:g} mm", *, main: bool = True) -> Key:
    """The description of a `width`."""
    return Key(sentence, default, main, also=("thickness", "face_width"))


class Assembly(Table):
    """How the parts are put together, where that differs from the design."""

    center_distance_error: Annotated[
        Offset,
        Key(
            "Moves the axes apart. The profiles and the ratio stay.",
            also=("centre_distance_error",),
        ),
    ] = 0.0


class Design(Table):
    """A gear set as a design file gives it. Lengths are in `units`, angles in degrees."""

    version: Annotated[
        Literal[1], Key("The format's version. Later releases read every earlier one.")
    ] = 1
    kind: Annotated[str, Key("What the design makes.")]
    name: Annotated[
        str | None,
        Field(max_length=200, coerce_numbers_to_str=True),
        Key("The name shown in reports, STEP and G-code.", default="the kind"),
    ] = None
    units: UnitsKey = "mm"
    assembly: Annotated[Assembly | None, Key("Errors of assembly, to try their effect.")] = None
    duty: Annotated[Duty | None, Key("The speed, load, fluid and temperature.")] = None
    materials: Annotated[
        Materials | None,
        Key(
            "What the parts and their housing are made of.",
            unlike={"material": 'Give it as materials.parts, as in [materials] parts = "steel".'},
        ),
    ] = None
    cutting: Annotated[
        Cutting | None, Key("The tool and the machine, for tool paths and G-code.")
    ] = None
    tolerances: Annotated[Tolerances | None, Key("Errors of made parts, each plus or minus.")] = (
        None
    )

    _typed: Typed = PrivateAttr(default_factory=Typed)

    @model_validator(mode="wrap")
    @classmethod
    def _remember_typing(cls, keys: Any, validate: Callable[[Any], Self]) -> Self:
        design = validate(keys)
        if isinstance(keys, Mapping):
            design._typed = Typed(design.units, spellings_in(cls, keys))
        return design

    @field_validator("name")
    @classmethod
    def _readable(cls, name: str | None) -> str | None:
        if name and UNREADABLE in name:
            raise DesignError("name is in a code page that cannot be told. Save the file as UTF-8.")
        return name

    @field_validator("version", mode="before")
    @classmethod
    def _known_version(cls, version: Any) -> Any:
        if isinstance(version, int) and version > 1:
            raise DesignError(
                f"version = {version} is a later format than this gearcad reads, which is 1. "
                "Upgrade gearcad."
            )
        return 1 if version in ("1", "1.0") else version

    def assemble(self) -> GearSet:
        """The parts in mesh, in mm. An impossible design raises `DesignError`."""
        return made_with(as_designed(self), self.in_mm().cutting)

    def in_mm(self) -> Self:
        """The same design with its lengths in mm."""
        if self.units == "mm":
            return self
        return rescaled(self, MM_PER_INCH).model_copy(update={"units": "mm"})

    def changed(self, changes: Mapping[str, Any] | None = None, **keys: Any) -> Self:
        """A copy with other values, as in `changed(clearance=0.1)`.

        Keys of tables are dotted, as in `changed({"bore.diameter": 8})`, and None removes a key.
        """
        if not isinstance(changes, Mapping | None):
            raise DesignError("changed takes keys with their values, as in changed(width=12).")
        family = type(self)
        return family(**with_changes(family, self.to_dict(), {**(changes or {}), **keys}))

    def to_dict(self) -> dict[str, Any]:
        """The keys that were given, as a JSON design file holds them."""
        given = self.model_dump(mode="json", exclude_unset=True, exclude_none=True)
        return {"version": self.version, "kind": self.kind} | given

    def _trial(self, changes: Mapping[str, Any]) -> GearSet:
        return trial(self, changes)

    @abstractmethod
    def _assemble(self) -> GearSet:
        """`assemble`, on a design in mm."""

    @property
    def clearance_key(self) -> str:
        """The key that thins the teeth."""
        return "clearance"

    def _as_assembled(self, nominal: float) -> float:
        if nominal + (error := axis_error(self)) < -1e-12:
            raise refusal(
                self,
                "assembly.center_distance_error",
                error,
                "moves the axes past each other",
                at_least=-nominal,
            )
        return max(nominal + error, 0.0)


def as_designed(design: Design) -> GearSet:
    """The parts before any room is made in them for a tool."""
    metric = design.in_mm()
    try:
        gears = metric._assemble()
    except LimitError as error:
        raise settled(type(design), design._typed, error, design._trial) from None
    if design.materials:
        refuse_unknown_parts(design.materials, gears.parts)
    bores = ((key, table) for key, table in given_tables(metric) if isinstance(table, Bore))
    doubts = [_large_in_inches(gears) if design.units == "in" else None]
    doubts += [metric_keyway(bore, key, design.units) for key, bore in bores]
    name = one_line(design.name or design.kind)
    findings = (*filter(None, doubts), *gears.findings)
    return replace(gears, name=name, findings=findings, units=design.units)


def made_with(gears: GearSet, cutting: Cutting | None, scale: float = 1.0) -> GearSet:
    """With the corner relief that a table in mm asks for, for parts that are cut at a scale."""
    if not (cutting and cutting.corner_relief):
        return gears
    from gearcad.machining.relief import relieved

    compensated = cutting.compensation == "machine"
    return relieved(gears, tool_offset(cutting) / scale, compensated=compensated)


def axis_error(design: Design) -> float:
    """How much farther apart the axes are assembled than they are designed."""
    return design.assembly.center_distance_error if design.assembly else 0.0


def typing_of(design: Design) -> Typed:
    """How the design was typed. Its copy in mm remembers that too."""
    return design._typed


def trial(design: Design, changes: Mapping[str, Any]) -> GearSet:
    """The parts with other values, for a message that is to name values that work."""
    other = design.changed(changes).in_mm()
    other._typed = replace(typing_of(design), on_trial=True)
    return other._assemble()


def one_of(design: Design, keys: tuple[str, ...]) -> str:
    """The one key given, of several that say the same thing."""
    given = [key for key in keys if getattr(design, key) is not None]
    if not given:
        raise DesignError(f"{keys[0]} is missing. Give it, or {' or '.join(keys[1:])}.")
    if len(given) > 1:
        raise DesignError(
            f"{' and '.join(given)} say the same thing. Keep one "
            f"(--set {given[0]}= removes a key on the command line)."
        )
    return given[0]


def shown_length(design: Design, length: float) -> str:
    """A length in mm, as a value for a key in the units that the user typed."""
    return stated_length(design, length).removesuffix(" mm")


def stated_length(design: Design, length: float) -> str:
    """The same for a sentence that names no key, where even mm must be said."""
    units = typing_of(design).units
    return f"{length / mm_per_unit(units):.6g} {units}"


def refusal(
    design: Design, key: str, value: float, harm: str, **limits: Unpack[Range]
) -> LimitError:
    """The error for a value out of range. `assemble` moves its limits to where they build."""
    return refusal_of(design, Limit(key, value, harm, **limits))


def refusal_of(design: Design, *limits: Limit) -> LimitError:
    """The error for a fault that any of several keys could mend, best first."""
    return limit_error(type(design), typing_of(design), *limits)


def _large_in_inches(gears: GearSet) -> Finding | None:
    size = 2 * gears.placements[0].part.outer_radius
    message = (
        f'With units = "in" the first part is {length_text(size, "in", 0)} across. If the numbers '
        "are meant as mm, remove that key. A module is a length too; see diametral_pitch."
    )
    return Finding("warning", "large_in_inches", message, size) if size > 400 else None
