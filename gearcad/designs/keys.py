"""What a key says of itself. Messages, starters, the schema and the manual are made from it."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from functools import cache
from typing import Any, Literal, get_args, get_origin

from pydantic import BaseModel
from pydantic.fields import FieldInfo

from gearcad.designs.quantities import PLAIN, Unit

Model = type[BaseModel]

_BOUNDS = ("ge", "gt", "le", "lt")


@dataclass(frozen=True)
class Spelling:
    """A name for a key. The key's value is `scale` times the one typed, plus `offset`."""

    name: str
    scale: float = 1
    offset: float = 0

    @property
    def converts(self) -> bool:
        return (self.scale, self.offset) != (1, 0)

    def typed(self, value: float) -> float:
        """The number to type under this name for a value of the key."""
        return (value - self.offset) / self.scale

    def rule(self, key: str) -> str:
        """What this name gives, in terms of the key's own."""
        times = {0.5: "twice ", 1: "", 2: "half of "}[self.scale]
        return times + key + (f" − {self.offset:g}" if self.offset else "")


@dataclass(frozen=True, eq=False)
class Key:
    """Stands in a key's annotation, beside its type, its range and its `Unit`."""

    help: str
    """Its first sentence is short enough for a starter's comment."""
    default: str = ""
    """In words, where the default is worked out."""
    main: bool = False
    """One of the few that a form shows first."""
    instead_of: str = ""
    """The usual key that says the same thing in other terms. Only one of them is given."""
    also: tuple[str | Spelling, ...] = ()
    """Other names that are accepted. A radius is always accepted as a diameter."""
    unlike: Mapping[str, str] = field(default_factory=dict)
    """Names that come near this key but mean something else, each with what to tell the user."""
    values: Mapping[str, str] = field(default_factory=dict)
    """Other words for its choices."""
    alone: bool = False
    """Its value may stand for its whole table, as in `bore = 5`."""
    known: tuple[str, ...] = ()
    """Names that a form offers for a key that takes any text."""
    file: bool = False
    """It names a file. In a design file that is relative to the design file's folder."""
    local: bool = False
    """Its name means something else outside its table, so it is not suggested from there."""


@dataclass(frozen=True, eq=False)
class Described:
    """All that is known of one key. `default` is None if there is none, or if it is worked out."""

    name: str
    key: Key
    unit: Unit
    types: tuple[type, ...]
    choices: tuple[Any, ...]
    bounds: Mapping[str, float]
    longest: int | None
    table: Model | None
    required: bool
    default: Any

    @property
    def spellings(self) -> list[Spelling]:
        """Its own name first."""
        given = [Spelling(x) if isinstance(x, str) else x for x in (self.name, *self.key.also)]
        radii = [x.name for x in given if x.name.endswith("_radius") and not x.converts]
        return given + [Spelling(name.removesuffix("radius") + "diameter", 0.5) for name in radii]

    @property
    def summary(self) -> str:
        return self.key.help.partition(". ")[0].removesuffix(".")


@cache
def keys_of(model: Model) -> dict[str, Described]:
    return {name: _described(model, name) for name in model.model_fields}


@cache
def names_of(model: Model) -> dict[str, tuple[Described, Spelling]]:
    """Every name that a table accepts."""
    return {x.name: (key, x) for key in keys_of(model).values() for x in key.spellings}


def key_named(model: Model | None, name: str) -> Described | None:
    """Under any of its names. In an open table, the other keys are like its first."""
    if model is None:
        return None
    if name in names_of(model):
        return names_of(model)[name][0]
    return next(iter(keys_of(model).values())) if is_open(model) else None


def key_at(model: Model, dotted: str) -> Described:
    head, _, rest = dotted.partition(".")
    key = names_of(model)[head][0]
    return key_at(key.table, rest) if rest and key.table else key


def lone_key(model: Model | None) -> Described | None:
    """The key whose value may stand for the whole table."""
    return next((x for x in keys_of(model).values() if x.key.alone), None) if model else None


def is_open(model: Model) -> bool:
    return model.model_config.get("extra") == "allow"


def tables_in(model: Model, prefix: str = "") -> Iterator[tuple[str, Model]]:
    """The table and all that it may hold, each with the prefix of its keys."""
    yield prefix, model
    for key in keys_of(model).values():
        if key.table:
            yield from tables_in(key.table, f"{prefix}{key.name}.")


def _described(model: Model, name: str) -> Described:
    info = model.model_fields[name]
    parts = list(_parts(info))
    # A key that a subclass only narrows keeps its description.
    inherited = (getattr(base, "model_fields", {}).get(name) for base in model.__mro__[:-2])
    keys = (x for own in inherited if own for x in own.metadata if isinstance(x, Key))
    types = tuple(x for x in (get_origin(part) or part for part in parts) if isinstance(x, type))
    return Described(
        name,
        next(keys, Key("")),
        next((part for part in parts if isinstance(part, Unit)), PLAIN),
        types,
        tuple(x for part in parts if get_origin(part) is Literal for x in get_args(part)),
        {x: getattr(part, x) for x in _BOUNDS for part in parts if hasattr(part, x)},
        next((part.max_length for part in parts if hasattr(part, "max_length")), None),
        next((kind for kind in types if issubclass(kind, BaseModel)), None),
        info.is_required(),
        None if info.is_required() else info.default,
    )


def _parts(annotation: Any) -> Iterator[Any]:
    """Every type, constraint and marker within an annotation."""
    if isinstance(annotation, FieldInfo):
        yield from annotation.metadata
        yield from _parts(annotation.annotation)
        return
    yield annotation
    if get_origin(annotation) is not Literal:
        for argument in get_args(annotation):
            yield from _parts(argument)


def alternatives(model: Model, key: Described) -> list[str]:
    """The other keys of its table that could stand in a key's place."""
    usual = key.key.instead_of or key.name
    same = (x.name for x in keys_of(model).values() if usual in (x.name, x.key.instead_of))
    return [name for name in same if name != key.name]
