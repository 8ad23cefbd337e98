"""The holes and recesses that the rotors' faces run over."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Literal

from gearcad.designs.design import Design, axis_error, refusal
from gearcad.designs.limits import exceeds
from gearcad.designs.pump import Casing
from gearcad.families.trochoid_limits import two_digits_down
from gearcad.geometry.outline import Outline
from gearcad.model.cuts import CrossHole
from gearcad.model.pairs import Pair

Side = Literal["inlet", "outlet"]

SIDES: tuple[Side, Side] = "inlet", "outlet"


@dataclass(frozen=True)
class Opening:
    """As it lies when the first rotor turns counterclockwise, with the inlet on +y.

    `face` is 0 below the rotors and 1 above. A port has no `depth`: nothing behind it throttles.
    A groove overlaps the port or the shadow port that it leads from.
    """

    side: Side
    outline: Outline
    face: Literal[0, 1] = 0
    depth: float | None = None
    role: Literal["port", "shadow", "groove"] = "port"


def side_note(direction: str, part: str, turning: str) -> str:
    side, sense = ("+y", "counterclockwise") if direction == "ccw" else ("-y", "clockwise")
    return f"The inlet is on the {side} side of {part}; {turning} {sense}."


def drilled(port: CrossHole, own: Callable[[complex], complex], z: float) -> CrossHole:
    """A port in a part's `own` frame and `z` higher, with the drill starting clear of the part."""
    start = port.start + (port.start - port.end) / 100
    return replace(port, start=own(start), end=own(port.end), z=port.z + z)


def as_meant(design: Design | None, pair: Pair) -> Pair:
    """Without the assembly's error in the center distance: ports are cut for the ideal one."""
    error = axis_error(design) if design else 0.0
    # Default sizes are rounded down from it, so the last bit of a sum would show in them.
    return replace(pair, center_distance=round(pair.center_distance - error, 12)) if error else pair


def port_diameters(
    design: Design, name: str, table: Casing, usual: float, most: float
) -> list[float]:
    """Of the inlet and the outlet, from the table of that name or by default."""
    found = []
    for side, share in zip(SIDES, (1, 0.8), strict=True):
        key = f"{side}_diameter"
        size = getattr(table, key) or two_digits_down(share * usual)
        if exceeds(size, most):
            raise refusal(design, f"{name}.{key}", size, "does not fit", at_most=most)
        found.append(size)
    return found
