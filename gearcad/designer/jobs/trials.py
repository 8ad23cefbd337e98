"""Trying other values on a design."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from gearcad.designer.documents import Keys, design_of, family_of, tidy
from gearcad.designs.design import trial
from gearcad.designs.keys import Described, Model, alternatives, key_named
from gearcad.designs.spelling import with_changes
from gearcad.errors import GearcadError


@dataclass(frozen=True)
class Trials:
    keys: Keys
    files: Mapping[str, str]

    def changed(self, changes: Mapping[str, Any]) -> Keys:
        """A key takes the place of those that say the same in other terms."""
        family = family_of(self.keys)
        given = (dotted for dotted, value in changes.items() if value is not None)
        gone = {other: None for dotted in given for other in _alternatives(family, dotted)}
        return tidy(with_changes(family, self.keys, gone | dict(changes)))

    def builds(self, changes: Mapping[str, Any]) -> bool:
        try:
            trial(design_of(self.changed(changes), self.files), {})
        except GearcadError:
            return False
        return True

    def key(self, dotted: str) -> Described | None:
        return _located(family_of(self.keys), dotted)[1]


def between(low: float, high: float, *, whole: bool) -> float | None:
    """A short number near the middle, if there is one. It has four digits at the most."""
    middle, reach = (low + high) / 2, abs(high - low) / 4
    numbers = [round(middle)] if whole else [float(f"{middle:.{n}g}") for n in (2, 3, 4)]
    near = (x for x in numbers if whole or abs(x - middle) <= reach or x == numbers[-1])
    return next((x for x in near if min(low, high) < x < max(low, high)), None)


def _located(model: Model, dotted: str) -> tuple[Model, Described | None]:
    head, _, rest = dotted.partition(".")
    key = key_named(model, head)
    if not rest:
        return model, key
    return _located(key.table, rest) if key and key.table else (model, None)


def _alternatives(family: Model, dotted: str) -> list[str]:
    table, key = _located(family, dotted)
    if key is None:
        return []
    prefix = dotted[: dotted.rfind(".") + 1]
    return [prefix + name for name in alternatives(table, key)]
