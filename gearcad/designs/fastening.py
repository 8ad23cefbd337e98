"""Standard screws and dowels, and the tables that fasten a part: `[hub]` and `[holes]`."""

from typing import Annotated, Literal, NamedTuple

from pydantic import Field

from gearcad.designs.keys import Key, Spelling
from gearcad.designs.table import Degrees, Length, Table
from gearcad.geometry.precision import MM_PER_INCH


class Screw(NamedTuple):
    """In mm. The tap drill leaves about 75 % of the thread's depth."""

    diameter: float
    pitch: float
    tap_drill: float


def _unified(diameter: float, per_inch: int, tap_drill: float) -> Screw:
    return Screw(diameter * MM_PER_INCH, MM_PER_INCH / per_inch, tap_drill * MM_PER_INCH)


# The tap drills are those of https://torquetoolbox.com/tap-drill-chart.html.
SCREWS = {
    "M2": Screw(2, 0.4, 1.6),
    "M2.5": Screw(2.5, 0.45, 2.05),
    "M3": Screw(3, 0.5, 2.5),
    "M4": Screw(4, 0.7, 3.3),
    "M5": Screw(5, 0.8, 4.2),
    "M6": Screw(6, 1, 5),
    "M8": Screw(8, 1.25, 6.8),
    "M10": Screw(10, 1.5, 8.5),
    "M12": Screw(12, 1.75, 10.2),
    "#2-56": _unified(0.086, 56, 0.07),
    "#4-40": _unified(0.112, 40, 0.089),
    "#6-32": _unified(0.138, 32, 0.1065),
    "#8-32": _unified(0.164, 32, 0.136),
    "#10-24": _unified(0.19, 24, 0.1495),
    "#10-32": _unified(0.19, 32, 0.159),
    "1/4-20": _unified(1 / 4, 20, 0.201),
    "1/4-28": _unified(1 / 4, 28, 0.213),
    "5/16-18": _unified(5 / 16, 18, 0.257),
    "3/8-16": _unified(3 / 8, 16, 0.3125),
    "1/2-13": _unified(1 / 2, 13, 0.4219),
}

ScrewName = Literal[
    "M2", "M2.5", "M3", "M4", "M5", "M6", "M8", "M10", "M12",
    "#2-56", "#4-40", "#6-32", "#8-32", "#10-24", "#10-32",
    "1/4-20", "1/4-28", "5/16-18", "3/8-16", "1/2-13",
]  # fmt: skip


class CapScrew(NamedTuple):
    """In mm: the largest head of ISO 4762, and the medium clearance hole. The head is as high as
    the thread is thick."""

    head: float
    clearance: float


# docs/housings.md gives the sources of these tables.
CAP_SCREWS = {
    "M2": CapScrew(3.98, 2.4),
    "M2.5": CapScrew(4.68, 2.9),
    "M3": CapScrew(5.68, 3.4),
    "M4": CapScrew(7.22, 4.5),
    "M5": CapScrew(8.72, 5.5),
    "M6": CapScrew(10.22, 6.6),
    "M8": CapScrew(13.27, 9),
    "M10": CapScrew(16.27, 11),
    "M12": CapScrew(18.27, 13.5),
}

SCREW_LENGTHS = (
    *(3, 4, 5, 6, 8, 10, 12, 16),
    *(*range(20, 70, 5), *range(70, 160, 10), *range(160, 301, 20)),
)

DOWELS = {
    1: (3, 10), 1.5: (4, 16), 2: (5, 20), 2.5: (6, 24), 3: (8, 30), 4: (10, 40), 5: (12, 50),
    6: (14, 60), 8: (18, 80), 10: (22, 100), 12: (26, 100), 16: (40, 100), 20: (50, 100),
}  # fmt: skip
"""By the diameters of ISO 8734, its shortest and its longest pin."""

DOWEL_LENGTHS = (3, 4, 5, *range(6, 33, 2), *range(35, 101, 5))

DOWEL_EXCESS = 0.5
"""A dowel of up to 50 mm may be this much longer than it is said to be."""


def screw_spellings(name: str) -> list[str]:
    """As catalogs write it."""
    if name.startswith("M"):
        return [name, *(f"{name}{by}{SCREWS[name].pitch:g}" for by in ("x", " x ", "×"))]
    series = "UNF" if name in ("#10-32", "1/4-28") else "UNC"
    sizes = name, name[1:] if name.startswith("#") else name.replace("-", '"-')
    return [size + end for size in sizes for end in ("", f" {series}")]


class Hub(Table):
    """A round boss on the upper face. The bore runs through it."""

    diameter: Annotated[
        Length,
        Key("The hub's outside diameter.", main=True, local=True, also=(Spelling("radius", 2),)),
    ]
    length: Annotated[
        Length,
        Key(
            "How far the hub stands out from the face.", main=True, local=True, also=("projection",)
        ),
    ]
    set_screw: Annotated[
        ScrewName | None,
        Key(
            "The thread of a screw that meets the flat or the key. Its hole has the tap drill's "
            "size, halfway along the hub.",
            main=True,
            also=("grub_screw", "setscrew"),
            values={spelling: name for name in SCREWS for spelling in screw_spellings(name)},
        ),
    ] = None


class LikeHoles(Table):
    """Round holes of one size, wherever they lie."""

    count: Annotated[
        int, Field(ge=1, le=200), Key("How many holes there are.", main=True, local=True)
    ]
    diameter: Annotated[
        Length,
        Key("The diameter of each hole.", main=True, local=True, also=(Spelling("radius", 2),)),
    ]


class Holes(LikeHoles):
    """Evenly spaced round holes, straight through the part."""

    circle_diameter: Annotated[
        Length,
        Key(
            "The diameter of the circle through their centers.",
            main=True,
            local=True,
            also=("bolt_circle", "bolt_circle_diameter", "pcd", Spelling("circle_radius", 2)),
        ),
    ]
    angle: Annotated[
        Degrees | None,
        Key(
            "The first hole's angle from +x.",
            default="0, or half a step past a keyway or a set screw",
            local=True,
        ),
    ] = None


HOLES = Key("A circle of holes, for bolts or to save weight.")
