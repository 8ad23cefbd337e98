"""The designs that `gearcad new` prints. Their comments are the keys' own descriptions."""

from collections.abc import Iterator
from textwrap import wrap

from gearcad.designs.keys import Described, Model, alternatives, key_at, keys_of, tables_in
from gearcad.designs.messages import as_typed
from gearcad.families.family import Values


def starter_text(family: Model, values: Values, units: str) -> str:
    kind = keys_of(family)["kind"]
    tables: dict[str, Values] = {}
    for name, both in ({"version": 1, "kind": kind.default, "units": units} | values).items():
        value = both[units == "in"] if isinstance(both, tuple) else both
        table, _, key = name.lstrip("#").rpartition(".")
        if value is not None:
            tables.setdefault(table, {})["# " * name.startswith("#") + key] = value
    lines = [f"# {kind.summary}. Try: gearcad build THIS_FILE -o out"]
    opened, models = {""}, dict(tables_in(family))
    for table, keys in tables.items():
        # A table is named before the tables within it, even if it has no key of its own.
        for header in (table.rpartition(".")[0], table):
            if header not in opened:
                mark = "# " * _only_comments(tables, header)
                lines += ["", _commented(f"{mark}[{header}]", key_at(family, header).summary)]
                opened.add(header)
        lines += _lines(models[table and f"{table}."], keys)
    return "\n".join(lines) + "\n"


def _only_comments(tables: dict[str, Values], header: str) -> bool:
    within = (keys for name, keys in tables.items() if f"{name}.".startswith(f"{header}."))
    return all(key.startswith("#") for keys in within for key in keys)


def _lines(table: Model, keys: Values) -> Iterator[str]:
    for name, value in keys.items():
        key = key_at(table, name.removeprefix("# "))
        line = f"{name} = {as_typed(value)}"
        if key.name in ("version", "kind"):
            yield line
            continue
        yield _commented(line, key.summary)
        others = ", ".join(_others(table, key, value))
        for more in wrap(others, 66, initial_indent="  or ", subsequent_indent="  "):
            yield _commented("", more)


def _others(table: Model, key: Described, value: object) -> list[str]:
    """The other choices of a key, or the keys that could stand in its place."""
    if float not in key.types:
        return [as_typed(choice) for choice in key.choices if choice != value]
    return alternatives(table, key)


def _commented(line: str, comment: str) -> str:
    return f"{line:<29} # {comment.replace('`', '')}"
