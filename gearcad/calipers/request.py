"""What a user has read on a pump."""

from typing import Annotated, Self

from pydantic import Field

from gearcad.calipers.readings import READINGS
from gearcad.designs.keys import Key
from gearcad.designs.requests import Request, of_both_rotors, option
from gearcad.designs.table import Allowance, Length
from gearcad.errors import GearcadError
from gearcad.geometry.lengths import length_text

ACCURACY = 0.02
"""Of a reading in mm, unless the user says otherwise."""

_ORDERED = (
    *(("root", "tip"), ("span", "tip"), ("bore_to_root", "bore_to_tip"), ("bore", "root")),
    *(("outer_tip", "outer_root"), ("rim_to_root", "rim_to_tip"), ("across_flats", "bore")),
    *(("tip", "outer_diameter"), ("outer_root", "outer_diameter")),
)
"""On any pump the first is less than the second."""


class RemakeRequest(Request):
    lobes: Annotated[
        int,
        Field(ge=2, le=100),
        of_both_rotors("lobes", min),
        Key("How many lobes the inner rotor has.", main=True),
    ]
    tip: Annotated[Length | None, Key("The greatest reading over the inner rotor.", main=True)] = (
        None
    )
    root: Annotated[
        Length | None,
        Key("From a root of the inner rotor to the opposite root or lobe.", main=True),
    ] = None
    span: Annotated[
        Length | None, Key("The least reading over the inner rotor, with flat jaws.", main=True)
    ] = None
    bore_to_tip: Annotated[Length | None, Key("From the bore to a lobe's tip.")] = None
    bore_to_root: Annotated[Length | None, Key("From the bore to a root.")] = None
    outer_tip: Annotated[
        Length | None, Key("From a tooth of the outer rotor to the one farthest from it.")
    ] = None
    outer_root: Annotated[
        Length | None, Key("From a root of the outer rotor to the opposite root or tooth.")
    ] = None
    outer_gap: Annotated[
        Length | None, Key("Between two neighboring teeth of the outer rotor.")
    ] = None
    rim_to_tip: Annotated[
        Length | None, Key("From the outer rotor's outside to a tooth's tip.")
    ] = None
    rim_to_root: Annotated[Length | None, Key("From the outer rotor's outside to a root.")] = None
    outer_diameter: Annotated[
        Length | None, Key("The outer rotor's outside diameter.", main=True)
    ] = None
    width: Annotated[Length | None, Key("The rotors' width.", main=True)] = None
    bore: Annotated[Length | None, Key("The diameter of the inner rotor's hole.", main=True)] = None
    across_flats: Annotated[
        Length | None, Key("From a D bore's flat to the opposite side.", main=True)
    ] = None
    clearance: Annotated[
        Allowance | None, Key("The gap between the rotors.", "as read, or by their size")
    ] = None
    accuracy: Annotated[Length | None, Key("How good each reading is.", f"{ACCURACY:g} mm")] = None

    @property
    def readings(self) -> dict[str, float]:
        return {name: value for name in READINGS if (value := getattr(self, name))}

    def in_mm(self) -> Self:
        """With its lengths in mm, if they can be of one pump. `units` stays the user's."""
        metric = super().in_mm()
        needs = {name: READINGS[name].needs for name in self.readings} | {"across_flats": "bore"}
        for name, needed in needs.items():
            if needed and getattr(self, name) and not getattr(self, needed):
                raise GearcadError(f"{option(name)} needs {option(needed)}, the diameter.")
        for less, more in _ORDERED:
            low, high = getattr(metric, less), getattr(metric, more)
            # Flat jaws read nearly the same all round a rotor with an odd number of lobes.
            spare = 2 * (metric.accuracy or ACCURACY) * (less == "span")
            if low and high and low >= high + spare:
                raise GearcadError(
                    f"{option(less)} is {length_text(low, self.units)}, but must be less than "
                    f"{option(more)}, which is {length_text(high, self.units)}."
                )
        return metric
