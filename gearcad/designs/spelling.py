"""From keys as people type them to keys as a table holds them."""

import math
import re
from collections.abc import Mapping
from typing import Any

from pydantic import BaseModel

from gearcad.designs.keys import (
    Described,
    Model,
    Spelling,
    key_named,
    keys_of,
    lone_key,
    names_of,
)
from gearcad.designs.quantities import plain_text, quantity
from gearcad.errors import DesignError
from gearcad.text import one_line

TO_ONE = ": *1"
"""How a ratio may end, as in 20:1."""


def plain_key(key: object) -> str:
    return str(key).strip().lower().replace("-", "_").replace(" ", "_")


def plain_keys(keys: Mapping[Any, Any]) -> dict[str, Any]:
    """The same table with its keys in lower case."""
    plain: dict[str, Any] = {}
    for key, value in keys.items():
        if plain_key(key) in plain:
            raise DesignError(f"{plain_key(key)} is given twice. Keep one of them.")
        plain[plain_key(key)] = value
    return plain


def tidied(
    model: Model, keys: Mapping[Any, Any], units: str | None = None, prefix: str = ""
) -> dict[str, Any]:
    """Each key under its own name, with a plain value. What makes no sense is left to validation.

    `units` are those of the design that holds the table, if that is known.
    """
    plain = plain_keys(keys)
    if own := keys_of(model).get("units"):
        units = _value(own, plain.get("units") or own.default, None, "")
    tidy: dict[str, Any] = {}
    typed_as: dict[str, str] = {}
    for name, value in plain.items():
        key = key_named(model, name)
        if key is None:
            tidy[name] = value
        elif value is not None:
            spelling = names_of(model).get(name, (key, None))[1]
            own_name = key.name if spelling else name
            value = _value(key, value, units, f"{prefix}{own_name}.")
            value = _converted(value, spelling) if spelling and spelling.converts else value
            if own_name in tidy and not _agree(tidy[own_name], value):
                raise DesignError(
                    f"{prefix}{typed_as[own_name]} and {prefix}{name} say the same thing, and "
                    "differ. Keep one of them."
                )
            tidy[own_name], typed_as[own_name] = value, name
    return tidy


def spellings_in(model: Model, keys: Any, prefix: str = "") -> dict[str, Spelling]:
    """By dotted key, the other names that were typed, so that messages can use them."""
    found: dict[str, Spelling] = {}
    for name, value in keys.items() if isinstance(keys, Mapping) else ():
        if value is not None and (named := names_of(model).get(plain_key(name))):
            key, spelling = named
            if spelling.name != key.name:
                found[prefix + key.name] = spelling
            if key.table:
                found |= spellings_in(key.table, value, f"{prefix}{key.name}.")
    return found


def as_spelled(dotted: str, spellings: Mapping[str, Spelling]) -> Spelling:
    """A dotted key under the names that the user typed."""
    table, _, name = dotted.rpartition(".")
    own = spellings.get(dotted, Spelling(name))
    prefix = table and f"{as_spelled(table, spellings).name}."
    return Spelling(prefix + own.name, own.scale, own.offset)


def with_changes(
    model: Model, keys: Mapping[str, Any], changes: Mapping[str, Any]
) -> dict[str, Any]:
    """A change replaces its key under whichever name that was given, but not another change."""
    changed, done = plain_keys(keys), set[tuple[str, ...]]()
    for dotted, value in changes.items():
        if dotted.count(".") > 3:
            raise DesignError(f"Unknown key {one_line(dotted)[:60]}. Tables do not nest so deep.")
        table: Model | None = model
        within, path = changed, list[str]()
        *heads, last = map(plain_key, dotted.split("."))
        for head in heads:
            name = next(iter(_names_given(table, within, head)), head)
            path.append(_own_name(table, head))
            key = key_named(table, head)
            table = key.table if key else None
            inner = _as_table(table, within.get(name))
            if not isinstance(inner, Mapping | None):
                raise DesignError(f"Cannot set {dotted}: {head} is not a table.")
            if inner is None and value is None:
                break
            within[name] = plain_keys(inner or {})
            within = within[name]
        else:
            target = *path, _own_name(table, last)
            given = _names_given(table, within, last) if target not in done else []
            for name in given:
                value = _within_table(key_named(table, last), within.pop(name), value)
            # A name that is neither known nor given stays, to be refused as a slip.
            if value is not None or not given:
                within[last] = value
            done.add(target)
    return changed


def _within_table(key: Described | None, old: Any, value: Any) -> Any:
    """A number that stands for a table changes only its own key there. A name brings them all."""
    lone = lone_key(key.table) if key else None
    if not (key and key.table and lone) or str in lone.types:
        return value
    old = _as_table(key.table, old)
    if not isinstance(old, Mapping) or not _is_lone(value):
        return value
    return with_changes(key.table, old, {lone.name: value})


def _is_lone(value: Any) -> bool:
    return isinstance(value, str | int | float) and not isinstance(value, bool)


def _own_name(model: Model | None, name: str) -> str:
    return names_of(model)[name][0].name if model and name in names_of(model) else name


def _names_given(model: Model | None, keys: Mapping[str, Any], name: str) -> list[str]:
    return [given for given in keys if _own_name(model, given) == _own_name(model, name)]


def _as_table(model: Model | None, value: Any) -> Any:
    if isinstance(value, BaseModel):
        return value.model_dump(exclude_unset=True)
    lone = lone_key(model)
    return {lone.name: value} if lone and _is_lone(value) else value


def _value(key: Described, value: Any, units: str | None, prefix: str) -> Any:
    if key.table and not isinstance(value, bool):
        value = value if isinstance(value, BaseModel) else _as_table(key.table, value)
        return tidied(key.table, value, units, prefix) if isinstance(value, Mapping) else value
    if tuple in key.types and isinstance(value, str | int | float | list | tuple):
        items = value if isinstance(value, list | tuple) else [value]
        return [_scalar(key, item, units) for item in items]
    return _scalar(key, value, units)


def _scalar(key: Described, value: Any, units: str | None) -> Any:
    if isinstance(value, bool) and bool not in key.types:
        return [value]  # or it would pass as the number 1
    if not isinstance(value, str) or str in key.types:
        return value
    if key.name == "ratio":
        value = re.sub(f"{TO_ONE} *$", "", value)
    if float in key.types and (number := quantity(value, key.unit, units)) is not None:
        return number
    text = plain_text(value)
    words = {plain_key(word): choice for word, choice in key.key.values.items()}
    words |= {choice: choice for choice in key.choices}
    return words.get(plain_key(text), text)


def _converted(value: Any, spelling: Spelling) -> Any:
    try:
        return float(value) * spelling.scale + spelling.offset
    except (TypeError, ValueError, OverflowError):
        return value


def _agree(first: Any, second: Any) -> bool:
    try:
        return math.isclose(float(first), float(second))
    except (TypeError, ValueError, OverflowError):
        return bool(first == second)
