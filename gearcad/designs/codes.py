"""The `[cutting.codes]` table: G-code that differs between machines."""

import re
from collections.abc import Mapping
from typing import Annotated

from pydantic import Field, ValidationInfo, field_validator

from gearcad.designs.keys import Key
from gearcad.designs.table import Table
from gearcad.errors import DesignError

Blocks = Annotated[str, Field(max_length=2000)]

ANYWHERE = ("x", "y", "feed", "speed", "power", "pierce", "safe_height", "tolerance")
OF_A_PASS = ("side", "offset", "diameter", "pass")

_PLACEHOLDER = re.compile(r"\{\s*(\w+)\s*\}")


class Codes(Table):
    """G-code that differs between machines. Each may be several lines, or empty.

    The defaults are those of a wire on LinuxCNC. Other processes and controls have their own.
    """

    header: Annotated[Blocks, Key("Written first.")] = "G17 G40 G90 G94"
    setup: Annotated[Blocks, Key("Written after the units are set.", local=True)] = ""
    footer: Annotated[Blocks, Key("Written last.")] = "M2"
    thread: Annotated[
        Blocks, Key("Written at the start of each contour, to thread the wire.", local=True)
    ] = "M0"
    unthread: Annotated[Blocks, Key("Written after each contour.")] = "M0"
    cutting_on: Annotated[Blocks, Key("Written before each cut, and after each stop.")] = "M3"
    cutting_off: Annotated[Blocks, Key("Written after each cut, and before each stop.")] = "M5"
    stop: Annotated[
        Blocks, Key("Stops the machine before a tab, and to take out a slug.", local=True)
    ] = "M0"
    compensation: Annotated[
        Blocks, Key("Written before each pass that the machine offsets.", local=True)
    ] = "G{side}.1 D{diameter}"

    @field_validator("*")
    @classmethod
    def _readable(cls, blocks: str, info: ValidationInfo) -> str:
        if not all(line.isascii() and line.isprintable() for line in blocks.splitlines()):
            raise DesignError("cutting.codes may hold only plain ASCII text, which controls read.")
        known = (*OF_A_PASS, *ANYWHERE) if info.field_name == "compensation" else ANYWHERE
        rest = _PLACEHOLDER.sub(lambda found: "" if found[1].lower() in known else found[0], blocks)
        if stray := re.search(r"\{[^{}\s]{0,40}\}?|\}", rest):
            raise DesignError(
                f"cutting.codes.{info.field_name} holds {stray[0]}, which is no placeholder there. "
                f"It may hold {', '.join(f'{{{name}}}' for name in known)}."
            )
        return blocks


def placeholders(codes: Codes) -> set[str]:
    return {name.lower() for _, blocks in codes for name in _PLACEHOLDER.findall(blocks)}


def filled(blocks: str, values: Mapping[str, str]) -> list[str]:
    """Its lines, with values in their places."""
    text = _PLACEHOLDER.sub(lambda found: values[found[1].lower()], blocks)
    return [line.strip() for line in text.splitlines() if line.strip()]
