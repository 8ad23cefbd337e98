"""Checking, then writing."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from numbers import Real
from pathlib import Path

from gearcad.checking import CheckResult, Subject, check_for_making
from gearcad.designs.design import Design, Units
from gearcad.designs.messages import as_typed, suggest
from gearcad.errors import GearcadError
from gearcad.formats import Exporter, ExportJob, exporter_of, registered, require_known
from gearcad.geometry.precision import require_tolerance
from gearcad.machining.kerf import kerf_findings, kerf_note, kerf_of
from gearcad.model.flat import left_out
from gearcad.model.gearset import Finding, GearSet
from gearcad.text import PathLike
from gearcad.writing import File, write_files

DEFAULT_FORMATS = "dxf,step,stl"


class CheckFailedError(GearcadError):
    """An export was refused because the gear set fails its check, whose `result` this holds."""

    def __init__(self, result: CheckResult) -> None:
        errors = " ".join(f.message for f in result.findings if f.severity == "error")
        super().__init__(f"The check failed, so nothing was written. {errors}")
        self.result = result


@dataclass(frozen=True)
class Export:
    """The check that came first, and the files that were written."""

    result: CheckResult
    files: tuple[Path, ...]


def export(
    subject: Subject | CheckResult,
    folder: PathLike,
    formats: str | Iterable[str] = DEFAULT_FORMATS,
    *,
    tolerance: float | None = None,
    force: bool = False,
    scale: float = 1.0,
    units: Units | None = None,
    options: Mapping[str, str] | None = None,
    parts: str | Iterable[str] | None = None,
    kerf: float | str = 0.0,
) -> Export:
    """Check a design, then write all its files or none.

    Args:
        subject: A design, or a `GearSet`, `Pair`, `Part` or `CheckResult`.
        folder: Where to write. It is made if it does not exist.
        formats: The formats' names, in a list or with commas between them.
        tolerance: How far the files may stray from the exact curves, in mm. By default each
            format has its own.
        force: Write the files even if the check fails.
        scale: Enlarges the files, but not the check, for parts that shrink when sintered or molded.
        units: "mm" or "in", for DXF, CSV, G-code and drawings. By default the design's.
        options: Settings of single formats, such as `{"dxf_version": "R12"}`.
        parts: The names of the parts to write, by default all. The whole set is still checked.
        kerf: The width that a laser or jet cuts, in mm or as text with a unit. The lines of DXF
            and SVG move into the waste by half of it.

    Returns:
        An object with the check's `result` and the paths of the `files`.

    Raises:
        CheckFailedError: The check fails, and `force` is not set.

    Example:
        >>> import gearcad
        >>> pair = gearcad.ExternalPair(module=2, pinion=20, wheel=30, normal_backlash=0.1)
        >>> [file.name for file in gearcad.export(pair, "out", "dxf").files]
        ['pinion.dxf', 'wheel.dxf']
    """
    order = Order.of(formats, tolerance, force, scale, units, options, kerf)
    result, files = order.filled(subject, parts)
    return Export(result, tuple(write_files(folder, files)))


@dataclass(frozen=True)
class Order:
    """What is to be made of a subject, as `export` takes it."""

    formats: tuple[str, ...]
    tolerance: float | None
    force: bool
    scale: float
    units: Units | None
    options: Mapping[str, str]
    kerf: float

    @classmethod
    def of(
        cls,
        formats: str | Iterable[str],
        tolerance: float | None,
        force: bool,
        scale: float = 1.0,
        units: Units | None = None,
        options: Mapping[str, str] | None = None,
        kerf: float | str = 0.0,
    ) -> "Order":
        """Anything wrong with it is refused before work starts."""
        listed = formats.split(",") if isinstance(formats, str) else formats
        names = tuple(dict.fromkeys(n.strip().lower().lstrip(".") for n in listed if n.strip()))
        known = sorted(registered())
        if not names:
            raise GearcadError(f"No format is named. Choose from: {', '.join(known)}.")
        for name in (name for name in names if name not in known):
            raise GearcadError(f"format {as_typed(name)} is unknown. {suggest(name, known)}")
        for name, number in (("tolerance", tolerance or 0), ("scale", scale)):
            if not isinstance(number, Real):
                raise GearcadError(f"{name} = {as_typed(number)} must be a plain number.")
        if tolerance is not None:
            require_tolerance(tolerance)
        if units not in (None, "mm", "in"):
            raise GearcadError(
                f'units = {as_typed(units)} is not allowed. It must be "mm" or "in".'
            )
        if not 0.5 <= scale <= 2:
            raise GearcadError(f"scale = {scale:g} is out of range. It must be from 0.5 to 2.")
        if options:
            require_known(options, list(map(exporter_of, names)))
        return cls(
            names,
            tolerance,
            force,
            scale,
            units,
            {key: str(value) for key, value in (options or {}).items()},
            _kerf(kerf, names),
        )

    def filled(
        self, subject: Subject | CheckResult, parts: str | Iterable[str] | None = None
    ) -> tuple[CheckResult, Iterator[File]]:
        """The check, and the files, which are made as they are taken."""
        result = (
            subject if isinstance(subject, CheckResult) else check_for_making(subject, self.scale)
        )
        chosen = result.gear_set if parts is None else _only(result.gear_set, parts)
        if self.kerf:
            result = _with_remarks(result, kerf_findings(result.gear_set, self.kerf, self.scale))
        if not (result.ok or self.force):
            raise CheckFailedError(result)
        design = subject if isinstance(subject, Design) else None
        job = ExportJob(
            chosen.scaled(self.scale),
            result,
            design and design.in_mm(),
            self.units or ("in" if chosen.units == "in" else "mm"),
            self.tolerance,
            self.options,
            self.kerf,
            self.formats,
        )
        exporters = list(map(exporter_of, self.formats))
        if any(getattr(exporter, "flat", False) for exporter in exporters):
            result = _with_remarks(result, map(left_out, chosen.parts.values()))
        result = _with_remarks(result, [kerf_note(self.kerf, job.units)])
        ready: dict[Exporter, list[File]] = {}
        for exporter in exporters:
            # An exporter that has something to tell the user makes its files at once.
            if with_remarks := getattr(exporter, "with_remarks", None):
                ready[exporter], remarks = with_remarks(job)
                result = _with_remarks(result, remarks)
        return result, (file for one in exporters for file in ready.get(one) or one(job))


def _with_remarks(result: CheckResult, remarks: Iterable[Finding | str]) -> CheckResult:
    """With more findings, and more notes."""
    gears = result.gear_set
    known = "", *gears.notes, *result.findings
    more = [remark for remark in dict.fromkeys(remarks) if remark not in known]
    if notes := tuple(remark for remark in more if isinstance(remark, str)):
        result = replace(result, gear_set=replace(gears, notes=gears.notes + notes))
    findings = tuple(remark for remark in more if isinstance(remark, Finding))
    return replace(result, findings=result.findings + findings) if findings else result


def _kerf(given: float | str, formats: tuple[str, ...]) -> float:
    kerf = kerf_of(given)
    if kerf and not any(getattr(exporter_of(name), "takes_kerf", False) for name in formats):
        raise GearcadError(
            "kerf moves the lines of dxf and svg, and neither is among the formats. G-code and "
            "tool paths take the width of the cut from cutting.tool_diameter."
        )
    return kerf


def _only(gears: GearSet, parts: str | Iterable[str]) -> GearSet:
    """The set without its other parts, and without their pairs."""
    known = list(gears.parts)
    listed = list(parts) if isinstance(parts, Iterable) and not isinstance(parts, str) else [parts]
    names = {name for given in listed for name in _part_names(given, known)}
    if not names:
        raise GearcadError(f"No part is named. Choose from: {', '.join(known)}.")
    kept = tuple(placed for placed in gears.placements if placed.part.name in names)
    places = {placed.name for placed in kept}
    pairs = tuple(pair for pair in gears.pairs if {pair.first.name, pair.second.name} <= places)
    return replace(gears, pairs=pairs, placements=kept)


def _part_names(given: object, known: list[str]) -> list[str]:
    """One name, or several with commas between as formats have them, in any letter case."""
    if not isinstance(given, str):
        raise GearcadError(f"parts takes names, not {type(given).__name__}: {', '.join(known)}.")
    if given in known:
        return [given]
    folded = {name.casefold(): name for name in known}
    typed = [name.strip() for name in given.split(",") if name.strip()]
    for name in (name for name in typed if name.casefold() not in folded):
        raise GearcadError(f"part {as_typed(name)} is unknown. {suggest(name, known)}")
    return [folded[name.casefold()] for name in typed]
