"""How far a drawn or measured outline is from a part of a design."""

from __future__ import annotations

import math
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any

import numpy as np

from gearcad.checking import Subject, as_gear_set
from gearcad.designs.messages import as_typed, suggest
from gearcad.display.records import csv_bytes
from gearcad.display.summary import shown_units
from gearcad.errors import GearcadError
from gearcad.geometry.arrays import Floats, Points, cis, dot, from_xy, to_xy
from gearcad.geometry.roots import robust_step
from gearcad.kinematics.distance import DistanceField
from gearcad.model.gearset import Finding
from gearcad.model.parts import Part
from gearcad.readers import Source
from gearcad.readers.contents import JOIN_TOLERANCE, Reading
from gearcad.recognition.inspecting import Inspection, inspected, pick, refusal
from gearcad.recognition.shapes import Shape
from gearcad.text import PathLike
from gearcad.writing import write_files


@dataclass(frozen=True, eq=False)
class Comparison:
    """`deviations` are along the normal in mm, positive for extra material.

    `points` are rows of x and y in the part's frame. In the file the part's axis is at `center`,
    and it is turned by `rotation` degrees. `units` are those that its user reads.
    """

    part: Part = field(repr=False)
    points: Floats = field(repr=False)
    deviations: Floats = field(repr=False)
    center: tuple[float, float]
    rotation: float
    findings: tuple[Finding, ...]
    units: str = field(default="mm", repr=False)

    @property
    def min_deviation(self) -> float:
        return float(self.deviations.min())

    @property
    def max_deviation(self) -> float:
        return float(self.deviations.max())

    def to_dict(self) -> dict[str, Any]:
        """What `gearcad compare --json` prints."""
        return {
            "part": self.part.name,
            "min_deviation": self.min_deviation,
            "max_deviation": self.max_deviation,
            "mean_deviation": float(self.deviations.mean()),
            "rms_deviation": float(np.sqrt(np.mean(self.deviations**2))),
            "points": len(self.points),
            "center": list(self.center),
            "rotation": self.rotation,
            "findings": [asdict(finding) for finding in self.findings],
        }

    def save(self, folder: PathLike) -> list[Path]:
        """Write deviation.png, magnified, and deviation.csv."""
        from gearcad.display.surveys import deviation_picture

        table = {"x": self.points[:, 0], "y": self.points[:, 1], "deviation": self.deviations}
        picture = deviation_picture(self.part, from_xy(self.points), self.deviations, self.units)
        return write_files(
            folder, [("deviation.png", picture), ("deviation.csv", csv_bytes(table))]
        )


def compare(
    source: Source,
    design: Subject,
    part: str,
    *,
    shape: int | None = None,
    units: str | None = None,
    height: float | None = None,
    join_tolerance: float = JOIN_TOLERANCE,
    tool: float | str | None = None,
    dpi: float | None = None,
) -> Comparison:
    """Measure how far a shape in a file is from a part, once it is moved and turned to fit.

    Args:
        source: The file's path, or a CadQuery shape, workplane or assembly.
        design: The design, or gear set, that has the part.
        part: The part's name.
        shape: One of `inspect`'s indices. By default the shape most like the part is taken.
        units: The unit that the file is drawn in, such as "in". It overrides the file's own.
        height: The one height at which solids are cut, in mm along their axis.
        join_tolerance: The widest gap between two ends that is closed, in mm.
        tool: For G-code, the width of the cut: mm, or text such as "1/8 in" or "T1=6, T2=2".
        dpi: For a scan, its resolution.

    Returns:
        A `Comparison`. Its `deviations` are in mm, and positive for extra material.

    Example:
        >>> import gearcad
        >>> gear = gearcad.SingleGear(module=1, teeth=20)
        >>> (file,) = gearcad.export(gear, "out", "dxf", kerf=0.1).files
        >>> round(gearcad.compare(file, gear, "gear").max_deviation, 2)
        0.05
    """
    gears = as_gear_set(design)
    parts, name = gears.parts, part.strip().lower()
    if name not in parts:
        raise GearcadError(f"The design has no part {as_typed(part)}. {suggest(name, parts)}")
    reading = Reading(units, height, join_tolerance, tool, dpi, parts[name].internal)
    (file,) = inspected([source], reading)
    drawn = _likest(file, parts[name]) if shape is None else pick(file.shapes, shape)
    findings = tuple(file.drawing.findings) + _size_doubts(drawn, parts[name])
    points, center, turn = _aligned(drawn, parts[name])
    outward = DistanceField.of(parts[name].outline).distance(points)
    deviations = -outward if parts[name].internal else outward
    place, shown = (center.real, center.imag), shown_units(gears.units, drawn.units)
    return Comparison(
        parts[name], to_xy(points), deviations, place, math.degrees(turn), findings, shown
    )


def _likest(file: Inspection, part: Part) -> Shape:
    """A damaged tooth can spoil the count, so a shape of the right size serves too."""
    size = part.outline.max_radius
    alike = [shape for shape in file.shapes if shape.teeth == part.teeth]
    alike = alike or [s for s in file.shapes if 0 < s.walls[0].loop.lobes == part.teeth]
    alike = alike or [s for s in file.shapes if not s.teeth and abs(s.max_radius / size - 1) < 0.05]
    if not alike:
        counts = ", ".join(str(shape.teeth) for shape in file.shapes if shape.teeth) or "no"
        raise refusal(
            f"{part.name} has {part.teeth} teeth, but {file.name} has {counts} teeth. "
            "Name another part, or a shape with --shape.",
            list(file.findings),
        )
    return min(alike, key=lambda shape: abs(shape.max_radius - size))


def _size_doubts(shape: Shape, part: Part) -> tuple[Finding, ...]:
    ratio = shape.max_radius / part.outline.max_radius
    if 0.9 < ratio < 1.1:
        return ()
    message = f"The shape is {ratio:.4g} times the size of {part.name}. Are its --units right?"
    return (Finding("warning", "size_mismatch", message, ratio),)


def _aligned(shape: Shape, part: Part) -> tuple[Points, complex, float]:
    """The shape's points in the part's frame, and the part's place and turn in the drawing."""
    field = DistanceField.of(part.outline)
    every = shape.points(facets=True)
    some = every[np.linspace(0, len(every) - 1, min(len(every), 3001)).astype(int)]
    turns = np.linspace(-math.pi, math.pi, 48, endpoint=False) / max(part.teeth, 1)
    misses = field.distance(some[:: len(some) // 300 + 1] * cis(-turns)[:, None])
    shift, turn = 0j, float(turns[misses.std(axis=1).argmin()]) if part.teeth else 0.0
    for _ in range(20):
        points = (some - shift) * cis(-turn)
        distance, normal = field.nearest(points)
        moves = (-cis(-turn), -1j * cis(-turn), -1j * points / part.outline.max_radius)
        # An even oversize is fitted too, and then left in, so that it cannot pull the alignment.
        slopes = [*(dot(normal, move) for move in moves), np.ones(len(points))]
        x, y, along, _ = robust_step(np.column_stack(slopes), distance)
        shift, turn = shift + complex(x, y), turn + along / part.outline.max_radius
        if max(abs(x), abs(y), abs(along)) < 2e-6:
            break
    return (every - shift) * cis(-turn), shape.axis + shift, turn
