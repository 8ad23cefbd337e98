"""STL, binary or text. It is parsed here, since real files bend the format in ways easily borne."""

import re

import numpy as np

from gearcad.errors import GearcadError
from gearcad.geometry.arrays import Floats
from gearcad.geometry.facets import STL_FACET
from gearcad.readers.contents import Contents, Reading, unit_named
from gearcad.readers.facets import meshed_model, require_few, require_whole
from gearcad.text import decode


def read(data: bytes, name: str, reading: Reading) -> Contents:
    require_whole(data, name)
    count = int.from_bytes(data[80:84], "little")
    # A program that streams its facets may never go back to count them.
    count = count or (len(data) - 84) // 50 * (len(data) % 50 == 34)
    # Some programs pad the file, and some start a binary one with "solid".
    if count > 0 and 0 <= len(data) - 84 - 50 * count < 4096:
        require_few(count, name)
        objects = [np.frombuffer(data, STL_FACET, count, 84)["corners"].astype(float)]
    elif re.search(rb"(?i)end ?solid", data[-2000:].replace(b"\0", b"")):
        objects = _from_text(decode(data, name).lower(), name)
    else:
        raise GearcadError(f"{name} is cut short, or is no STL file. Export it again.")
    unit = re.search(rb"UNITS=([A-Za-z]+)", data[:80])
    return meshed_model(name, objects, unit and unit_named(unit[1].decode()), reading)


def _from_text(text: str, name: str) -> list[Floats]:
    """A solid's name may hold any word, so its lines go first."""
    require_few(text.count("endfacet"), name)
    text = re.sub(r"^\s*(end)?solid\b(?!.*\bendfacet\b).*", "", text, flags=re.MULTILINE)
    corners = re.findall(r"\bvertex\s+(\S+)\s+(\S+)\s+(\S+)", text.replace(",", "."))
    try:
        return [np.array(corners, float).reshape(text.count("endfacet"), 3, 3)]
    except ValueError:
        message = "each facet must have three vertices of three numbers"
        raise GearcadError(f"{name} is not a valid STL file: {message}.") from None
