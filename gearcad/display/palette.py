"""The colors of parts, the same in every format."""

from collections.abc import Iterable
from itertools import cycle

Color = tuple[float, float, float]

_COLORS = (
    *("d9a441", "6f8fae", "7fa87a", "b5806a", "9a8fb8", "8a949c", "5fa8a3", "c48fa6"),
    *("7c7028", "e2ca94", "28caf4", "94528e", "3a6ab2", "6ae2be", "a64c5e", "e8acf4"),
    *("b2d6ee", "58acf4", "6a6a52", "e2cac4", "f48894", "34763a", "b8dc8e", "f4a676"),
    *("28e2e8", "b2d6c4", "825e70", "945e28", "407070", "28a682", "a6a6f4", "a0a658"),
)
"""Enough for a housed drive. After the first row, each is as unlike all before it as can be."""

INK, FAULT = "#1d2730", "#d92d20"
TONES = {"passed": "#1a7f4b", "doubtful": "#a86500", "failed": FAULT}
"""Of a check's headline."""

SERIES = (
    *("#1f5fa8", "#d9730d", "#2e8b57", "#c0392b", "#7d5ba6"),
    *("#8c6239", "#d45d9f", "#5f6b76", "#9aa021", "#1aa3b8"),
)
"""Of the lines in a plot."""


def part_colors(names: Iterable[str]) -> dict[str, Color]:
    """Red, green and blue from 0 to 1 for each part, in the order given."""
    codes = map(bytes.fromhex, cycle(_COLORS))
    return {n: (r / 255, g / 255, b / 255) for n, (r, g, b) in zip(names, codes, strict=False)}


def css_color(color: Color) -> str:
    return "#" + "".join(f"{round(255 * level):02x}" for level in color)
