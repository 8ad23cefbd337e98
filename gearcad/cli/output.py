"""Printing: results on standard output, everything else on standard error."""

import sys
import textwrap
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import typer

from gearcad.checking import CheckResult, check_rows
from gearcad.display.fitting import order_lines, purchase_rows
from gearcad.display.labels import describe
from gearcad.display.records import json_text
from gearcad.display.summary import Headline, headline, mesh_rows, part_rows
from gearcad.model.gearset import Figures, Finding, GearSet
from gearcad.progress import Progress, silent

CHECK_FAILED, BAD_INPUT = 1, 2

_COLORS = {
    "passed": "green",
    "doubtful": "yellow",
    "failed": "red",
    "warning": "yellow",
    "error": "red",
}


def complain(message: str, *, as_json: bool = False) -> None:
    typer.echo(f"{typer.style('error:', 'red', bold=True)} {message}", err=True)
    if as_json:
        print_json({"error": message})


def warn(findings: Iterable[Finding]) -> None:
    for finding in findings:
        typer.echo(f"{typer.style('warning:', 'yellow', bold=True)} {finding.message}", err=True)


@contextmanager
def progress_bar(title: str) -> Iterator[Progress]:
    """On a terminal only, and gone when the work is done."""
    if not sys.stderr.isatty():
        yield silent
        return
    from rich import console, progress

    with progress.Progress(console=console.Console(stderr=True), transient=True) as bar:
        task = bar.add_task(title, total=None)
        yield lambda done, total: bar.update(task, completed=done, total=total)


def print_json(result: Mapping[str, Any]) -> None:
    sys.stdout.write(json_text(result))


def listed(files: Sequence[Path]) -> dict[str, list[str]]:
    return {"files": [str(path) for path in files]}


def print_files(files: Sequence[Path]) -> None:
    if files:
        names = ", ".join(path.name for path in files)
        typer.echo(f"\nWrote to {files[0].parent}:\n{_wrapped(names)}")


def print_rows(rows: Iterable[Sequence[str]], align: str = "<") -> None:
    """An indented table. `align` has < or > for each column; its last holds for the rest."""
    rows = list(rows)
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    align += align[-1] * len(widths)
    for row in rows:
        cells = (
            f"{cell:{side}{width}}" for cell, side, width in zip(row, align, widths, strict=False)
        )
        typer.echo("  " + "  ".join(cells).rstrip())


def print_figures(figures: Figures, units: str = "mm") -> None:
    print_rows(describe(key, value, units) for key, value in figures.items() if value is not None)


def print_title(title: str) -> None:
    typer.echo(f"\n{typer.style(title, bold=True)}")


def print_topic(title: str, figures: Figures, units: str) -> None:
    if any(value is not None for value in figures.values()):
        print_title(title)
        print_figures(figures, units)


def print_findings(findings: Iterable[Finding], notes: Iterable[str] = ()) -> None:
    for finding in findings:
        label = typer.style(finding.severity, _COLORS[finding.severity], bold=True)
        typer.echo(f"\n{label} [{finding.code}]\n{_wrapped(finding.message)}")
    for note in notes:
        typer.echo(f"\n{_wrapped(note)}")


def print_headline(name: str, said: Headline) -> None:
    typer.echo(f"{name}: {typer.style(str(said), _COLORS[said.tone], bold=True)}")


def print_verdict(result: CheckResult) -> None:
    print_headline(result.gear_set.name, headline(result.verdict, result.findings))


def print_check(result: CheckResult, skip: Sequence[Finding] = ()) -> None:
    """`skip` are findings that were already shown as warnings."""
    print_verdict(result)
    units = result.gear_set.units
    print_rows(check_rows(result))
    if len(result.pairs) > 1:
        typer.echo()
        print_rows(mesh_rows(result.pairs, units))
    typer.echo()
    print_rows(part_rows(result.to_dict()["parts"], units, result.pairs), "<>")
    if purchases := purchase_rows(result.gear_set):
        typer.echo()
        print_rows(purchases, "<>")
    if result.figures:
        typer.echo()
        print_figures(result.figures, units)
    print_findings([f for f in result.findings if f not in skip], result.gear_set.notes)


def print_order(gears: GearSet) -> None:
    if lines := order_lines(gears):
        typer.echo("\nTo put it together:\n" + "\n".join(map(_wrapped, lines)))


def finish(result: CheckResult) -> None:
    if not result.ok:
        raise typer.Exit(CHECK_FAILED)


def _wrapped(text: str) -> str:
    return textwrap.fill(
        text, 100, initial_indent="  ", subsequent_indent="  ", break_on_hyphens=False
    )
