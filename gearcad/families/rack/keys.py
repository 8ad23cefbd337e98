"""The table `[rack]`, with its row of holes."""

from typing import Annotated

from pydantic import Field

from gearcad.designs.fastening import LikeHoles
from gearcad.designs.keys import Key
from gearcad.designs.table import MOST_TEETH, Allowance, Length, Table
from gearcad.families.involute.gear_keys import Height

USUAL_HEIGHT = 10
"""In modules."""


class MountingHoles(LikeHoles):
    """A row of round holes, straight through the rack's width and centered on its length."""

    spacing: Annotated[
        Length | None,
        Key(
            "The distance between the holes' centers.",
            default="the length over the count, which stays even across a joint",
            local=True,
        ),
    ] = None
    from_back: Annotated[
        Length | None,
        Key(
            "The distance from the rack's back to the holes' centers.",
            default="halfway to the roots",
            local=True,
        ),
    ] = None


class RackKeys(Table):
    """Both ends are cut through the middle of a space, so lengths join end to end."""

    teeth: Annotated[
        int,
        Field(ge=2, le=MOST_TEETH),
        Key(
            "How many teeth the rack has. It is that many pitches long.",
            main=True,
            alone=True,
            also=("tooth_count", "number_of_teeth"),
            unlike={
                "length": "A rack is a whole number of pitches long. Give its teeth.",
                "shift": "A shift would only move a rack. Give pinion.shift.",
            },
        ),
    ]
    height: Annotated[
        Length | None,
        Key("The height from the back to the tips.", default=f"{USUAL_HEIGHT} modules", main=True),
    ] = None
    addendum: Annotated[
        Height | None, Key("The tips' height, in modules.", default="the pair's")
    ] = None
    dedendum: Annotated[
        Height | None, Key("The roots' depth, in modules.", default="the pair's")
    ] = None
    tip_rounding: Annotated[Allowance, Key("The radius at the tips' corners.")] = 0.0
    root_rounding: Annotated[
        Allowance | None,
        Key(
            "The radius at the roots' corners.",
            default="0.38 modules, or what fits and clears the pinion's tips",
        ),
    ] = None
    measuring_pin_diameter: Annotated[
        Length | None, Key("The diameter of the pin for the height over a pin.", default="to suit")
    ] = None
    holes: Annotated[MountingHoles | None, Key("A row of holes for bolts.")] = None
