"""What a job is about: a design's `keys`, or files that were `dropped`."""

import json
from dataclasses import dataclass
from pathlib import Path

import gearcad
from gearcad.checking import CheckResult
from gearcad.designer.documents import design_of, keys_sent, named_files
from gearcad.designer.jobs import Ask
from gearcad.designs.design import Design
from gearcad.designs.messages import as_typed
from gearcad.errors import GearcadError


@dataclass(frozen=True)
class Subject:
    design: Design | None
    result: CheckResult

    @property
    def units(self) -> str:
        return self.result.gear_set.units


_LAST: dict[str, Subject] = {}


def subject_of(ask: Ask) -> Subject:
    """The last one is kept, since several jobs in a row are about it."""
    about = [ask.body.get(name) for name in ("keys", "dropped", "reading", "shapes")]
    paths = dropped_paths(ask) if "dropped" in ask.body else _named_paths(ask)
    key = json.dumps([about, [(path, _changed_at(path)) for path in paths]])
    if key not in _LAST:
        subject = _verified(ask) if "dropped" in ask.body else _checked(ask)
        _LAST.clear()
        _LAST[key] = subject
    return _LAST[key]


def design_sent(ask: Ask) -> Design:
    return design_of(keys_sent(ask.body), ask.files)


def dropped_paths(ask: Ask) -> list[str]:
    names = ask.body.get("dropped")
    if not isinstance(names, list) or len(names) not in (1, 2):
        raise GearcadError("One file can be checked, or a gear and its mate in two.")
    for name in (name for name in names if str(name) not in ask.files):
        raise GearcadError(f"{as_typed(name)} was not dropped here. Drop it again.")
    return [ask.files[name] for name in names]


def _checked(ask: Ask) -> Subject:
    design = design_sent(ask)
    return Subject(design, gearcad.check(design))


def _verified(ask: Ask) -> Subject:
    from gearcad.designer.jobs.dropped import verdict  # a design should not wait for the readers

    return Subject(None, verdict(dropped_paths(ask), ask.body))


def _named_paths(ask: Ask) -> list[str]:
    return [ask.files[x] for x in named_files(keys_sent(ask.body)).values() if x in ask.files]


def _changed_at(path: str) -> int:
    return Path(path).stat().st_mtime_ns if Path(path).exists() else 0
