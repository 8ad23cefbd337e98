"""A design as the page holds it: plain keys under their own names, and the text they came from."""

import json
import math
import re
from collections.abc import Iterator, Mapping, MutableMapping
from contextlib import suppress
from difflib import SequenceMatcher
from typing import Any

from gearcad.designs import syntax
from gearcad.designs.design import Design
from gearcad.designs.keys import Described, Model, key_named, keys_of, lone_key, names_of
from gearcad.designs.messages import as_typed
from gearcad.designs.spelling import plain_key, plain_keys, tidied, with_changes
from gearcad.errors import DesignError, GearcadError
from gearcad.families import FAMILIES
from gearcad.loading import known_kind, load

Keys = dict[str, Any]


def document(text: str, name: str) -> dict[str, Any]:
    """Its values need not be valid: the page shows what is wrong with them."""
    return {"name": name, "text": text, "keys": tidy(syntax.parse(text, name))}


def keys_sent(body: Mapping[str, Any]) -> Keys:
    if not isinstance(body.get("keys"), dict):
        raise GearcadError("The request holds no design.")
    return tidy(body["keys"])


def family_of(keys: Mapping[str, Any]) -> type[Design]:
    return FAMILIES[known_kind(plain_keys(keys).get("kind"))]


def tidy(keys: Mapping[str, Any]) -> Keys:
    family = family_of(keys)
    plain: Keys = _for_json(tidied(family, keys))
    return plain | {"kind": keys_of(family)["kind"].default}


def entries(model: Model, keys: Keys, prefix: str = "") -> Iterator[tuple[str, Any, Any]]:
    """Each value of tidy keys, with its dotted name and its description, if it has one."""
    for name, value in keys.items():
        key = key_named(model, name)
        if key and key.table and isinstance(value, dict):
            yield from entries(key.table, value, f"{prefix}{name}.")
        else:
            yield prefix + name, key, value


def named_files(keys: Keys) -> dict[str, str]:
    found = entries(family_of(keys), keys)
    return {dotted: str(value) for dotted, key, value in found if key and key.key.file}


def design_of(keys: Keys, files: Mapping[str, str]) -> Design:
    """Of tidy keys, which may name only these files."""
    paths = {}
    for dotted, name in named_files(keys).items():
        if name not in files:
            raise DesignError(
                f"{dotted} = {as_typed(name)} was not opened or dropped here, and the designer "
                "reads no other file. Choose that file for this key."
            )
        paths[dotted] = files[name]
    return load(with_changes(family_of(keys), keys, paths))


def rewritten(text: str, keys: Keys) -> str:
    """The text with these keys. Its comments, order and spellings stay where nothing changed."""
    old: Keys = {}
    with suppress(DesignError):
        old = document(text, "")["keys"]
    if old == keys:
        return text
    if text.lstrip().startswith("{"):
        return json.dumps(keys, indent=2, ensure_ascii=False) + "\n"
    with suppress(ValueError):
        if old and document(edited := _edited(text, old, keys), "")["keys"] == keys:
            return edited
    comments = (found[0] + "\n" for found in re.finditer("#.*", text))
    return "".join(comments) + syntax.to_toml(keys)


def _edited(text: str, old: Keys, new: Keys) -> str:
    import tomlkit

    text = syntax.strict(text).removesuffix("\n") + "\n"
    tree = tomlkit.parse(text)
    _merge(family_of(new), tree, old, new)
    return "".join(_in_place(text.splitlines(True), tomlkit.dumps(tree).splitlines(True)))


def _merge(model: Model, table: MutableMapping[str, Any], old: Keys, new: Keys) -> None:
    for name in (name for name in old | new if old.get(name) != new.get(name)):
        key, value = key_named(model, name), new.get(name)
        typed = [given for given in table if _own_name(model, given) == name]
        for given in typed[value is not None :]:
            del table[given]
        if value is None:
            continue
        if not typed:
            inline = isinstance(value, dict) and not issubclass(model, Design)
            table[name] = _inline(value) if inline else value
        elif key and key.table and isinstance(value, dict) and isinstance(table[typed[0]], dict):
            _merge(key.table, table[typed[0]], old[name], value)
        else:
            table[typed[0]] = _as_spelled(model, key, typed[0], value)


def _own_name(model: Model, given: str) -> str:
    named = names_of(model).get(plain_key(given))
    return named[0].name if named else plain_key(given)


def _as_spelled(model: Model, key: Described | None, given: str, value: Any) -> Any:
    if isinstance(value, dict):
        lone = lone_key(key.table) if key else None
        return value[lone.name] if lone and [*value] == [lone.name] else _inline(value)
    named = names_of(model).get(plain_key(given))
    if not (named and named[1].converts and isinstance(value, int | float)):
        return value
    number = float(named[1].typed(value))
    return int(number) if number.is_integer() else number


def _inline(keys: Keys) -> Any:
    import tomlkit

    table = tomlkit.inline_table()
    table.update({name: _inline(x) if isinstance(x, dict) else x for name, x in keys.items()})
    return table


def _in_place(old: list[str], new: list[str]) -> list[str]:
    """The new lines, with no comment lost, and each new key beside the keys before it."""
    lines: list[str] = []
    for change, start, end, low, high in SequenceMatcher(None, old, new).get_opcodes():
        added, place = new[low:high], len(lines)
        if change == "insert" and not "".join(added).lstrip().startswith("["):
            while place and lines[place - 1].strip()[:1] in ("", "#"):
                place -= 1
        lost = (x for x in old[start:end] if "#" in x and x[x.index("#") :] not in "".join(added))
        lines[place:place] = [*(x if x.lstrip()[0] == "#" else f"# {x}" for x in lost), *added]
    return lines


def _for_json(value: Any) -> Any:
    """TOML also has dates and infinities, which are then refused as the text that they are."""
    if isinstance(value, Mapping):
        return {name: _for_json(item) for name, item in value.items()}
    if isinstance(value, list):
        return list(map(_for_json, value))
    finite = isinstance(value, float) and math.isfinite(value)
    return value if finite or isinstance(value, str | int | None) else str(value)
