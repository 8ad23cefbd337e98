"""What a reader is asked for, and what it gives."""

from dataclasses import dataclass, field

from gearcad.designs.messages import as_typed, suggest
from gearcad.errors import GearcadError
from gearcad.geometry.precision import MM_PER_INCH
from gearcad.model.gearset import Finding
from gearcad.readers.sections import Loop

JOIN_TOLERANCE = 0.02
"""In mm. Ends that miss by more are no rounding error."""

LEAST_DPI, MOST_DPI = 10, 100_000

MM_PER_UNIT = {
    "mm": 1.0,
    "in": MM_PER_INCH,
    "cm": 10.0,
    "m": 1000.0,
    "um": 1e-3,
    "ft": 12 * MM_PER_INCH,
    "pt": MM_PER_INCH / 72,
    "px": MM_PER_INCH / 96,
    "dm": 100.0,
    "yd": 36 * MM_PER_INCH,
    "mil": MM_PER_INCH / 1000,
    "uin": MM_PER_INCH / 1e6,
    "nm": 1e-6,
}

_SPELLINGS = {"inch": "in", "inches": "in", "µm": "um", "meter": "m", "metre": "m"}


@dataclass(frozen=True)
class Reading:
    """`units` overrides what the file says. `height` is where a solid is cut, in mm.

    `tool` is the width that G-code cuts, and `dpi` a scan's resolution. `internal` says that the
    part is a ring, where a file cannot show that.
    """

    units: str | None = None
    height: float | None = None
    join_tolerance: float = JOIN_TOLERANCE
    tool: float | str | None = None
    dpi: float | None = None
    internal: bool = False

    def __post_init__(self) -> None:
        if self.units is not None and unit_named(self.units) is None:
            hint = suggest(self.units.lower(), MM_PER_UNIT)
            raise GearcadError(f"units = {as_typed(self.units)} is unknown. {hint}")
        if not 0 <= self.join_tolerance <= 10:
            raise GearcadError(
                f"join tolerance = {self.join_tolerance:g} is out of range. It must be 0 to 10 mm."
            )
        if self.dpi is not None and not LEAST_DPI <= self.dpi <= MOST_DPI:
            raise GearcadError(
                f"dpi = {self.dpi:g} is out of range. It must be {LEAST_DPI} to {MOST_DPI:,}."
            )


@dataclass(frozen=True)
class OpenContour:
    """A contour that does not close: where its nearest miss is, how wide, and its own length."""

    at: tuple[float, float]
    gap: float
    length: float


@dataclass
class Contents:
    """The `loops` of a flat drawing. `axis` is the direction across which solids are cut."""

    name: str
    units: str = "mm"
    loops: list[Loop] = field(default_factory=list)
    open_contours: list[OpenContour] = field(default_factory=list)
    findings: list[Finding] = field(default_factory=list)
    axis: tuple[float, float, float] | None = None
    is_program: bool = False

    @property
    def shown_units(self) -> str:
        """Whoever draws in inches reads inches."""
        return "in" if self.units == "in" else "mm"

    def warn(self, code: str, message: str, value: float | None = None) -> None:
        finding = Finding("warning", code, f"{self.name}: {message}", value)
        if finding not in self.findings:
            self.findings.append(finding)

    def settle_unit(self, declared: str | None, size: float, reading: Reading) -> float:
        """The mm in a unit of the file, whose geometry is `size` units across."""
        unit, settle = declared or "mm", "If that is wrong, give --units."
        if reading.units:
            unit = unit_named(reading.units) or "mm"
        elif declared is None:
            likely = "meters" if size < 0.3 else "inches"
            hint = f" That is small: is it in {likely}?" if size < 12 else ""
            message = f"no unit is declared, so it is read as mm and is {size:.4g} mm across."
            self.warn("missing_unit", f"{message}{hint} {settle}")
        elif not 2 <= size * MM_PER_UNIT[unit] <= (1500 if unit == "m" else 4000):
            across = f"{size * MM_PER_UNIT[unit]:.6g} mm across"
            # Many programs write meters whatever was drawn.
            unit = "mm" if unit == "m" and size > 1 else unit
            message = f"its declared unit, {declared}, would make it {across}, which is unlikely."
            self.warn("implausible_unit", f"{message} It is read as {unit}. {settle}")
        self.units = unit
        return MM_PER_UNIT[unit]


def unit_named(word: str) -> str | None:
    word = word.strip().lower()
    return word if word in MM_PER_UNIT else _SPELLINGS.get(word)
