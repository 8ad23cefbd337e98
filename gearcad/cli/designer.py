"""`gearcad designer`."""

import json
from contextlib import suppress
from pathlib import Path
from typing import Annotated

import typer

from gearcad.cli.options import AsJson, Settings, changes


def designer(
    design: Annotated[
        Path | None, typer.Argument(metavar="[DESIGN]", help="A design file to open and to save.")
    ] = None,
    port: Annotated[int, typer.Option(metavar="N", help="0 takes any free one.")] = 0,
    no_browser: Annotated[
        bool, typer.Option("--no-browser", help="Only print the address.")
    ] = False,
    settings: Settings = None,
    as_json: AsJson = False,
) -> None:
    """Design in the browser, with the verdict live. It runs on this machine, until Ctrl-C."""
    from gearcad.designer.running import open_designer

    started = open_designer(design, changes=changes(settings), port=port, browser=False)
    with started, suppress(KeyboardInterrupt):
        address = started.address
        typer.echo(json.dumps({"address": address}) if as_json else f"The designer is at {address}")
        typer.echo("Press Ctrl-C to stop it.", err=True)
        if not no_browser:
            started.show()
        started.wait()
