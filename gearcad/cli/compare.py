"""`gearcad compare`."""

from pathlib import Path
from typing import Annotated

import typer

import gearcad
from gearcad.cli import output
from gearcad.cli.options import (
    AsJson,
    CadFile,
    DesignFile,
    Dpi,
    FileUnits,
    Height,
    JoinTolerance,
    Settings,
    Tool,
    load_design,
    optional_folder,
)
from gearcad.geometry.lengths import length_number
from gearcad.readers.contents import JOIN_TOLERANCE


def compare(
    file: CadFile,
    design: DesignFile,
    part: Annotated[str, typer.Option(metavar="NAME", help="The design's part, such as inner.")],
    shape: Annotated[
        int | None, typer.Option(metavar="I", help="Default: the shape most like the part.")
    ] = None,
    folder: Annotated[Path | None, optional_folder("a magnified plot and the deviations")] = None,
    units: FileUnits = None,
    height: Height = None,
    join_tolerance: JoinTolerance = JOIN_TOLERANCE,
    tool: Tool = None,
    dpi: Dpi = None,
    settings: Settings = None,
    as_json: AsJson = False,
) -> None:
    """Measure how far a drawn or measured outline is from a part of a design."""
    result = gearcad.compare(
        file,
        load_design(design, settings),
        part,
        shape=shape,
        units=units,
        height=height,
        join_tolerance=join_tolerance,
        tool=tool,
        dpi=dpi,
    )
    output.warn(result.findings)
    files, figures = result.save(folder) if folder else [], result.to_dict()
    if as_json:
        output.print_json(figures | output.listed(files))
        return
    typer.echo(f"{result.part.name}, at {len(result.points)} points; positive is extra material")
    units = result.units
    rows = [
        (f"{kind} deviation", _deviation(figures[f"{kind}_deviation"], units))
        for kind in ("min", "max", "mean", "rms")
    ]
    place = ", ".join(length_number(x, units, 4) for x in result.center) + f" {units}"
    output.print_rows([*rows, ("axis", place), ("rotation", f"{result.rotation:z.4f}°")])
    output.print_files(files)


def _deviation(mm: float, units: str) -> str:
    microns = f"{1000 * mm:z.2f} µm"
    return f"{length_number(mm, units, 5)} in ({microns})" if units == "in" else microns
