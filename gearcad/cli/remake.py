"""`gearcad remake`."""

from pathlib import Path
from typing import Annotated

import typer

import gearcad
from gearcad.calipers.request import RemakeRequest
from gearcad.cli import output
from gearcad.cli.options import AsJson, Settings, changes, optional_folder
from gearcad.cli.requests import given_for, with_options
from gearcad.designs.messages import as_typed
from gearcad.display.summary import length_rows


@with_options({"gerotor": RemakeRequest})
def remake(
    kind: Annotated[str, typer.Argument(metavar="KIND", help="gerotor")],
    settings: Settings = None,
    folder: Annotated[Path | None, optional_folder("the design and a picture")] = None,
    as_json: AsJson = False,
    **given: str | None,
) -> None:
    """Fit a design to what calipers read on a part."""
    if kind.strip().lower() != "gerotor":
        raise gearcad.GearcadError(
            f"{as_typed(kind)} cannot be remade from readings. Only gerotor can; for other parts, "
            "use gearcad inspect on a scan."
        )
    typed = given_for("gerotor", RemakeRequest, given)
    made = gearcad.remake_gerotor(changes=changes(settings), **typed)
    units = made.design.units
    files = made.save(folder) if folder else []
    if as_json:
        output.print_json(made.to_dict() | output.listed(files))
    else:
        output.print_verdict(made.result)
        for head, table in (("parameter", made.parameters), ("reading", made.readings)):
            columns = [f"{column}, {units}" for column in next(iter(table.values()))]
            typer.echo()
            output.print_rows([(head, *columns), *length_rows(table, units)], "<>")
        hint = "-o DIR writes the design, and a picture of where the jaws go."
        output.print_findings(made.findings, [*made.notes, *[hint] * (not files)])
        output.print_files(files)
    output.finish(made.result)
