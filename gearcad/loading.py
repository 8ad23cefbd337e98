"""Design files in and out."""

import json
import os
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

from gearcad.designs import syntax
from gearcad.designs.design import Design
from gearcad.designs.keys import Model, keys_of
from gearcad.designs.messages import as_typed
from gearcad.designs.spelling import plain_key, with_changes
from gearcad.designs.suggestions import slip_or_choices
from gearcad.errors import DesignError
from gearcad.families import FAMILIES, STARTERS
from gearcad.text import PathLike, one_line, read_text
from gearcad.writing import File, write_files

LARGEST_DESIGN = 1_000_000

_NO_DESIGNS = {
    ".dxf .svg .step .stp .iges .igs .stl .3mf .obj .ply .glb": ("a drawing", "inspect or verify"),
    ".png .jpg .jpeg .tif .tiff": ("a picture", "inspect"),
    ".nc .ngc .gcode": ("G-code", "inspect or verify"),
    ".csv .xlsx": ("a table", "batch or inspect"),
}


def load(source: PathLike | Mapping[str, Any], changes: Mapping[str, Any] | None = None) -> Design:
    """Read a design.

    Args:
        source: The path of a TOML or JSON design file, or a mapping with the same keys.
        changes: Values that replace the source's, as `--set` does. A key of a table is dotted, as
            in "bore.diameter". None removes a key.

    Returns:
        The `Design`, of the class that its `kind` names.

    Example:
        >>> import gearcad
        >>> gear = gearcad.load({"kind": "gear", "module": 1, "teeth": 17}, {"bore.diameter": 5})
        >>> gear.bore.diameter
        5.0
    """
    folder = Path()
    if not isinstance(source, Mapping):
        folder = Path(source).parent
        for suffixes, (what, command) in _NO_DESIGNS.items():
            if Path(source).suffix.lower() in suffixes.split():
                raise DesignError(f"{source} is {what}, not a design. Use {command} on it.")
        source = syntax.parse(read_text(source, LARGEST_DESIGN), str(source))
    changes = changes or {}
    of_kind = {key: value for key, value in changes.items() if plain_key(key) == "kind"}
    kind = with_changes(Design, source, of_kind).get("kind")
    family = FAMILIES[known_kind(kind)]
    keys = with_changes(family, _located(family, source, folder), changes)
    keys.pop("$schema", None)
    return family(**_located(family, keys, Path()))


def _located(family: Model, keys: Mapping[str, Any], folder: Path) -> dict[str, Any]:
    """With the whole path of each file that it names, which then holds in any working folder."""
    files = {name for name, key in keys_of(family).items() if key.key.file}
    return {
        name: whole_path(folder, value) if plain_key(name) in files and value else value
        for name, value in keys.items()
    }


def whole_path(folder: Path, name: object) -> object:
    if not isinstance(name, str):
        return name
    # A design that was saved on Windows may part its folders with backslashes.
    return os.path.abspath(folder / os.path.expanduser(name.strip().replace("\\", "/")))


def save(design: Design, path: PathLike) -> None:
    """Write a design file that `load` reads back.

    Args:
        design: The design. Only the keys that it was given are written.
        path: The file. It is JSON if its name ends in .json, and else TOML.

    Example:
        >>> import gearcad
        >>> gearcad.save(gearcad.SingleGear(module=1, teeth=17), "gear.toml")
        >>> gearcad.load("gear.toml").teeth
        17
    """
    path, keys = Path(path), design.to_dict()
    for name in (name for name in keys if keys_of(type(design))[name].key.file):
        with suppress(ValueError):  # on another drive
            keys[name] = Path(os.path.relpath(keys[name], path.parent)).as_posix()
    as_json = path.suffix.lower() == ".json"
    text = json.dumps(keys, indent=2) + "\n" if as_json else syntax.to_toml(keys)
    write_files(path.parent, [(path.name, text.encode())])


def design_file(name: str, design: Design, *comments: str) -> File:
    head = "".join(f"# {one_line(comment)}\n" for comment in comments)
    return f"{name}.toml", (head + syntax.to_toml(design.to_dict())).encode()


def schema() -> dict[str, Any]:
    """Describe every key of a design file, with its unit, range, default and help.

    Returns:
        The JSON Schema (draft 7) that `gearcad schema` prints.

    Example:
        >>> import gearcad
        >>> "eccentricity" in gearcad.schema()["definitions"]["Gerotor"]["properties"]
        True
    """
    from gearcad.designs.schema import schema_of

    return schema_of(FAMILIES.values())


def starter(kind: str, units: str = "mm") -> str:
    """The text of a commented design that builds as it stands."""
    from gearcad.families.starters import starter_text

    name = kind.strip().lower()
    name = name if name in STARTERS else known_kind(kind)
    return starter_text(STARTERS[name].design, STARTERS[name].starters[name], units)


def known_kind(kind: object) -> str:
    if kind is None:
        raise DesignError(f"kind is missing. Choose from: {', '.join(FAMILIES)}.")
    name = str(kind).strip().lower()
    if name in FAMILIES:
        return name
    for known, family in FAMILIES.items():
        if name in keys_of(family)["kind"].key.values:
            return known
    raise DesignError(f"kind = {as_typed(kind)} is unknown. {slip_or_choices(name, FAMILIES)}")
