"""`gearcad inspect`."""

from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

import gearcad
from gearcad.cli import output
from gearcad.cli.options import (
    AsJson,
    CadFile,
    Dpi,
    FileUnits,
    Height,
    JoinTolerance,
    Tool,
    optional_folder,
)
from gearcad.geometry.lengths import length_number, mm_per_unit
from gearcad.readers.contents import JOIN_TOLERANCE

if TYPE_CHECKING:
    from gearcad.recognition.shapes import Shape

MOST_ROWS = 40


def inspect(
    file: CadFile,
    folder: Annotated[
        Path | None, optional_folder("a numbered picture, and a design for each fitted shape,")
    ] = None,
    units: FileUnits = None,
    height: Height = None,
    join_tolerance: JoinTolerance = JOIN_TOLERANCE,
    tool: Tool = None,
    dpi: Dpi = None,
    internal: Annotated[
        bool, typer.Option("--internal", help="The largest toothed shape is a ring with no rim.")
    ] = False,
    as_json: AsJson = False,
) -> None:
    """List the shapes in a file, and fit trochoids and involutes to them."""
    found = gearcad.inspect(
        file,
        units=units,
        height=height,
        join_tolerance=join_tolerance,
        tool=tool,
        dpi=dpi,
        internal=internal,
    )
    output.warn(found.findings)
    files, notes = (found.save(folder), found.design_notes) if folder else ([], [])
    if as_json:
        output.print_json(found.to_dict() | {"notes": notes} | output.listed(files))
        return
    units = found.drawing.shown_units
    output.print_rows(_rows(found.shapes, units), "><>")
    if len(found.shapes) > MOST_ROWS:
        typer.echo(f"  and {len(found.shapes) - MOST_ROWS} more, which --json lists")
    for shape in found.shapes[:MOST_ROWS]:
        if shape.fit:
            typer.echo(f"\nShape {shape.index} fits: {shape.fit.kind.replace('_', ' ')}")
            output.print_figures(shape.fit.figures, units)
            for key in shape.fit.assumed:
                typer.echo(f"  The {key.replace('_', ' ')} is assumed.")
    output.print_findings((), notes[:MOST_ROWS])
    output.print_files(files)


def _rows(shapes: Sequence["Shape"], units: str) -> Iterator[tuple[str, ...]]:
    def lengths(joint: str, places: int, *mm: float) -> str:
        return joint.join(length_number(x, units, places) for x in mm)

    solid = any(shape.heights for shape in shapes)
    sizes = f"center, {units}", f"radii, {units}", f"area, {units}²", f"repeats within, {units}"
    yield "shape", "kind", "teeth", *sizes, *[f"heights, {units}"] * solid
    for shape in shapes[:MOST_ROWS]:
        yield (
            str(shape.index),
            shape.kind,
            str(shape.teeth or ""),
            lengths(", ", 4, *shape.center),
            lengths(" to ", 4, shape.min_radius, shape.max_radius),
            f"{shape.area / mm_per_unit(units) ** 2:.{5 if units == 'in' else 3}f}",
            "" if shape.repeat_error is None else lengths("", 5, shape.repeat_error),
            *[lengths(" to ", 3, *shape.heights or (0, 0))] * solid,
        )
