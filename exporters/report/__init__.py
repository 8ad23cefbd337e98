"""report.html: one page that works offline. Python gives it every number; it only moves them."""

import base64
import hashlib
import json
import re
from collections.abc import Iterable, Iterator, Mapping
from html import escape
from importlib import resources
from string import Template
from typing import Any

from gearcad import Design, ExportJob, Finding, __version__, pages
from gearcad.analysis import analysis_of
from gearcad.analysis.results import AnalysisByTopic
from gearcad.designs.keys import key_at
from gearcad.designs.quantities import LENGTH
from gearcad.display.records import plain
from gearcad.display.summary import headline, html_table, shown_units
from gearcad.geometry.lengths import mm_per_unit
from gearcad.pages.cards import Card, Reading, flow_reading, readings, set_cards, topic_cards
from gearcad.pages.plots import curves
from gearcad.pages.scene import scene
from gearcad.writing import File

from .pumping import with_simulation

_MODULES = ("dom", "numbers", "gestures", "chambers", "viewer", "charts", "stage")

_FOOTER = "The gap is the least over the continuous cycle at the ideal ratio."


def export(job: ExportJob) -> Iterator[File]:
    result, units = job.result, shown_units(job.gear_set.units, job.units)
    analysis, simulation = with_simulation(job.design, analysis_of(job.design, result))
    shown = {"scene": scene(result, units), "curves": curves(result, analysis.sections, units)}
    data = json.dumps(plain(shown), separators=(",", ":"), allow_nan=False)
    said, script = headline(result.verdict, result.findings), _script()
    flow = [flow_reading(simulation.figures)] if simulation else []
    page = Template(_asset("report.html")).substitute(
        name=escape(result.gear_set.name),
        verdict=said.word,
        status=said.tone,
        remark=escape(said.remark),
        readings="".join(map(_reading, [*readings(result, units), *flow])),
        footer=_FOOTER if result.pairs else "",
        findings="".join(_findings((simulation or result).findings, result.gear_set.notes)),
        tables="".join(map(_card, _cards(job, analysis, units))),
        version=__version__,
        style=_asset("pages.css", pages.__name__) + _asset("report.css"),
        script=script,
        script_hash=base64.b64encode(hashlib.sha256(script.encode()).digest()).decode(),
        data=data.replace("<", "\\u003c"),
    )
    yield "report.html", page.encode()


def _asset(name: str, package: str = __name__) -> str:
    return (resources.files(package) / name).read_text(encoding="utf-8")


def _script() -> str:
    """The modules as one script, since a page in one file can import nothing."""
    texts = [*(_asset(f"{name}.js", pages.__name__) for name in _MODULES), _asset("report.js")]
    return '"use strict";\n' + re.sub(r"(?m)^(import .*\n|export )", "", "\n".join(texts))


def _reading(reading: Reading) -> str:
    shown = escape(reading.value) + (reading.unit and f" <span>{reading.unit}</span>")
    remark = f'<dd class="small">{escape(reading.remark)}</dd>'
    return f"<div><dt>{reading.title}</dt><dd>{shown}</dd>{remark}</div>"


def _findings(findings: Iterable[Finding], notes: Iterable[str]) -> Iterator[str]:
    for finding in findings:
        code = escape(finding.code.replace("_", " "))
        yield f'<li class="{finding.severity}"><b>{code}</b> {escape(finding.message)}</li>'
    for note in notes:
        yield f'<li class="note">{escape(note)}</li>'


def _cards(job: ExportJob, analysis: AnalysisByTopic, units: str) -> Iterator[Card]:
    yield from set_cards(analysis.check, units)
    yield from topic_cards(analysis.sections, units)
    if job.design:
        inputs = _inputs(job.design.to_dict(), type(job.design), units)
        yield Card("Design inputs", [row for row in inputs if row[0] != "units"])


def _inputs(
    keys: Mapping[str, Any], family: type[Design], units: str, prefix: str = ""
) -> Iterator[tuple[str, str]]:
    """The design is in mm, and its lengths are shown in the user's unit."""
    for key, value in keys.items():
        if isinstance(value, Mapping):
            yield from _inputs(value, family, units, f"{prefix}{key}.")
        elif not prefix.startswith("materials.") and key_at(family, prefix + key).unit is LENGTH:
            unit = mm_per_unit(units)
            lengths = value if isinstance(value, list) else [value]
            yield (
                prefix + key,
                ", ".join(f"{length / unit:.10g}" for length in lengths) + f" {units}",
            )
        else:
            yield prefix + key, f"{value:.10g}" if isinstance(value, float) else str(value)


def _card(card: Card) -> str:
    steps = "".join(f"<li>{escape(step)}</li>" for step in card.steps)
    notes = "".join(f'<p class="note">{escape(note)}</p>' for note in card.notes)
    body = (f"<ol>{steps}</ol>" if steps else html_table(card.rows, card.head)) + notes
    kind, title = "card wide" if len(card.head) > 2 else "card", escape(card.title)
    return f'<section class="{kind}"><h2>{title}</h2><div class="table">{body}</div></section>'
