"""Files that were dropped. Each is read once, for its shapes and for every verdict on them."""

from collections.abc import Mapping
from dataclasses import replace
from functools import lru_cache
from typing import Any

from gearcad.checking import CheckResult
from gearcad.designer.options import Checking
from gearcad.readers.contents import Reading
from gearcad.recognition.inspecting import Inspection, inspected, opened
from gearcad.recognition.verifying import verified

# A copy of a dropped file never changes: a new drop gets a new path.
_opened = lru_cache(3)(opened)


def inspections(paths: list[str], body: Mapping[str, Any]) -> list[Inspection]:
    given = Checking(**body.get("reading", {}))
    # Of two files it is not known yet which holds the ring.
    internal = given.internal and len(paths) == 1
    reading = replace(_reading(given), internal=internal)
    return inspected(paths, reading, internal=internal, opener=_opened)


def verdict(paths: list[str], body: Mapping[str, Any]) -> CheckResult:
    given = Checking(**body.get("reading", {}))
    choice = body.get("shapes"), given.center_distance
    return verified(paths, _reading(given), *choice, internal=given.internal, opener=_opened)


def _reading(given: Checking) -> Reading:
    keys = given.model_dump(exclude_none=True, exclude={"units", "center_distance", "internal"})
    return Reading(units=keys.pop("file_units", None), **keys)
