"""What a file holds."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import asdict, dataclass, field, replace
from functools import cached_property
from pathlib import Path
from typing import Any

from gearcad.designs.design import Design
from gearcad.display.records import plain
from gearcad.errors import GearcadError
from gearcad.geometry.lengths import length_text
from gearcad.loading import design_file
from gearcad.model.gearset import Finding
from gearcad.readers import Source, read
from gearcad.readers.contents import JOIN_TOLERANCE, Contents, Reading
from gearcad.readers.stacks import Model
from gearcad.recognition.reproducing import design_for, left_to_add
from gearcad.recognition.shapes import Shape
from gearcad.recognition.sorting import as_gear, is_doubtful, shapes_of
from gearcad.text import PathLike
from gearcad.writing import write_files


@dataclass(frozen=True, eq=False)
class Inspection:
    """The closed shapes of a file, in mm. `findings` say what was assumed, repaired or left out."""

    shapes: tuple[Shape, ...]
    _drawing: Contents = field(repr=False)

    @property
    def drawing(self) -> Contents:
        return self._drawing

    @property
    def name(self) -> str:
        return self.drawing.name

    @property
    def findings(self) -> tuple[Finding, ...]:
        # A helical gear's section has no standard angle, and is warned of already.
        guessed = [s for s in self.shapes if s.fit and s.fit.assumed and s.walls[0].straight]
        assumed = [
            Finding(
                "warning",
                "assumed",
                f"{self.name}: shape {shape.index} shows only its base circle, so its pressure "
                f"angle is assumed, and its module and shift follow from that.",
            )
            for shape in guessed
        ]
        return (*self.drawing.findings, *assumed)

    def design(self, index: int) -> Design:
        """A design that makes a shape again, if it is a trochoidal rotor or an involute gear."""
        made = design_for(pick(self.shapes, index), self.shapes)
        if made is None:
            raise GearcadError(f"Shape {index} is no trochoid's equidistant and no involute gear.")
        return made[0]

    def to_dict(self) -> dict[str, Any]:
        """What `gearcad inspect --json` prints."""
        return {
            "name": self.drawing.name,
            "units": self.drawing.units,
            "axis": plain(self.drawing.axis),
            "shapes": plain([shape.to_dict() for shape in self.shapes]),
            "open_contours": plain([asdict(contour) for contour in self.drawing.open_contours]),
            "findings": [asdict(finding) for finding in self.findings],
        }

    def save(self, folder: PathLike) -> list[Path]:
        """Write shapes.png, numbered, and shape-N.toml for each shape that has a design."""
        from gearcad.display.plots import png_bytes
        from gearcad.display.surveys import shapes_figure

        units = self.drawing.shown_units
        gaps = [contour.at for contour in self.drawing.open_contours]
        files = [("shapes.png", png_bytes(shapes_figure(self.name, self.shapes, gaps, units)))]
        files += [design_file(name, design, *notes) for name, design, notes in self._designs]
        return write_files(folder, files)

    @property
    def design_notes(self) -> list[str]:
        """For each design that `save` writes, how close it is and what it lacks."""
        return [f"{name}.toml: {' '.join(notes)}" for name, _, notes in self._designs]

    @cached_property
    def _designs(self) -> list[tuple[str, Design, list[str]]]:
        made = ((shape, design_for(shape, self.shapes)) for shape in self.shapes)
        return [(f"shape-{s.index}", x[0], fit_notes(s, self.name, *x)) for s, x in made if x]


Opener = Callable[[Source, Reading, bool], Inspection]
"""`opened`, or one that keeps the files which it has read."""


def inspect(
    source: Source,
    *,
    units: str | None = None,
    height: float | None = None,
    join_tolerance: float = JOIN_TOLERANCE,
    internal: bool = False,
    tool: float | str | None = None,
    dpi: float | None = None,
) -> Inspection:
    """List the shapes in a drawing, a solid, a mesh, a point list, G-code or a scan.

    Args:
        source: The file's path, or a CadQuery shape, workplane or assembly.
        internal: The largest toothed shape is a ring. Without a rim that cannot be seen.
        units: The unit that the file is drawn in, such as "in". It overrides the file's own.
        height: The one height at which solids are cut, in mm along their axis.
        join_tolerance: The widest gap between two ends that is closed, in mm.
        tool: For G-code, the width of the cut: mm, or text such as "1/8 in" or "T1=6, T2=2".
        dpi: For a scan, its resolution.

    Returns:
        An `Inspection`. Its `shapes` list gears first, and `design(index)` makes one again.

    Example:
        >>> import gearcad
        >>> (file,) = gearcad.export(gearcad.SingleGear(module=1, teeth=20), "out", "dxf").files
        >>> gearcad.inspect(file).shapes[0].teeth
        20
    """
    reading = Reading(units, height, join_tolerance, tool, dpi, internal)
    return inspected([source], reading, internal=internal)[0]


def inspected(
    sources: list[Source], reading: Reading, *, internal: bool = False, opener: Opener | None = None
) -> list[Inspection]:
    files = [(opener or opened)(source, reading, internal) for source in sources]
    if reading.tool is not None and not any(file.drawing.is_program for file in files):
        files[0].drawing.warn("ignored", "it is no G-code, so --tool changes nothing.")
    return files


def opened(source: Source, reading: Reading, internal: bool) -> Inspection:
    drawing = read(source, reading)
    shapes = shapes_of(drawing)
    if not shapes:
        raise refusal(f"{drawing.name} holds no closed shape, so no whole gear.", drawing.findings)
    ring = next((s for s in shapes if s.kind in ("gear", "ring") or is_doubtful(s)), None)
    if internal and ring and ring.kind != "ring":
        gear = ring if ring.teeth else as_gear(ring, drawing)
        shapes[ring.index] = replace(gear, kind="ring", edge=None)
    if not any(shape.teeth for shape in shapes):
        drawing.warn(
            "no_gear", "none of its shapes is a whole gear: no teeth repeat round an axis."
        )
    return Inspection(tuple(shapes), drawing)


def read_findings(files: list[Inspection]) -> list[Finding]:
    """What reading has needed so far. `verify` follows a section that changes, so is not warned."""
    for file in files:
        if isinstance(file.drawing, Model):
            file.drawing.gather_remarks()
    findings = dict.fromkeys(finding for file in files for finding in file.drawing.findings)
    return [finding for finding in findings if finding.code != "section_changes"]


def fit_notes(shape: Shape, file: str, design: Design, part: str, miss: float) -> list[str]:
    """Which part of a fitted design is a shape of a file, and what the design lacks."""
    within = length_text(miss, shape.units, 4)
    fitted = f"{part} is shape {shape.index} of {file}, within {within}."
    return [fitted, *left_to_add(shape, design, part)]


def pick(shapes: tuple[Shape, ...], index: int) -> Shape:
    if not 0 <= index < len(shapes):
        raise GearcadError(f"There is no shape {index}. They are numbered 0 to {len(shapes) - 1}.")
    return shapes[index]


def refusal(message: str, findings: list[Finding]) -> GearcadError:
    """What went wrong in reading often explains why a shape is missing."""
    return GearcadError("\n  ".join([message, *(finding.message for finding in findings)]))
