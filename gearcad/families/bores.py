"""The plain contours of a part: its bore, and a ring's rim."""

import cmath
import math

from gearcad.designs.bore import Bore, shape_of
from gearcad.designs.design import Design, refusal, stated_length
from gearcad.designs.keyways import SHAFTS, standard_keyway
from gearcad.designs.limits import exceeds
from gearcad.errors import DesignError
from gearcad.geometry.curves import Arc, Line
from gearcad.geometry.outline import Outline

THINNEST_WALL = 0.01
"""Less material than this many mm between two contours is no wall."""

_KEYS_OF_SHAPE = {
    "round": ("diameter",),
    "keyed": ("diameter", "keyway_standard", "keyway_width", "keyway_depth"),
    "flat": ("diameter", "across_flats"),
    "two_flats": ("diameter", "across_flats"),
    "hexagon": ("across_flats",),
}


def bore_outline(
    design: Design, bore: Bore | None, key: str, limit: float, obstacle: str = "the root"
) -> Outline | None:
    """The bore of a design in mm, refused if it reaches the obstacle at the radius `limit`."""
    if bore is None:
        return None
    shape = shape_of(bore)
    for name in (*_KEYS_OF_SHAPE["keyed"], "across_flats"):
        used, given = name in _KEYS_OF_SHAPE[shape], getattr(bore, name) is not None
        if given and not used:
            fitting = [f'"{s}"' for s, names in _KEYS_OF_SHAPE.items() if name in names]
            raise DesignError(
                f'{key}.{name} has no meaning for shape = "{shape}", which takes '
                f"{', '.join(_KEYS_OF_SHAPE[shape])}. Remove it, or set {key}.shape to "
                f"{' or '.join(fitting)}."
            )
        if used and not given and not name.startswith("keyway"):
            raise DesignError(f'{key}.{name} is missing. A bore of shape = "{shape}" needs it.')
    if shape == "round" and bore.angle:
        raise DesignError(f"{key}.angle has no meaning for a round bore. Remove it.")
    room, harm = limit - THINNEST_WALL, f"cuts through {obstacle}"
    size, most = "diameter", 2 * room
    if shape == "hexagon":
        size, most = "across_flats", math.sqrt(3) * room
    across: float = getattr(bore, size)
    if exceeds(across, most):
        raise refusal(design, f"{key}.{size}", across, harm, at_most=most)
    if shape == "hexagon":
        corners = [cmath.rect(across / math.sqrt(3), math.radians(30 + 60 * k)) for k in range(6)]
        outline = Outline.through(corners)
    elif shape == "keyed":
        outline = _keyed(design, bore, key, across, room, harm)
    elif bore.across_flats:
        outline = _flatted(design, key, across, bore.across_flats, both=shape == "two_flats")
    else:
        outline = Outline.circle(across / 2)
    return outline.moved(cmath.rect(1, math.radians(bore.angle)))


def seat_outline(
    design: Design,
    bore: Bore | None,
    allowance: float,
    key: str,
    limit: float,
    obstacle: str = "the root",
) -> Outline | None:
    """A bore that is wider by an allowance all round. It keeps the key of its nominal size."""
    if bore is None or not allowance:
        return bore_outline(design, bore, key, limit, obstacle)
    bore_outline(design, bore, key, limit - max(allowance, 0), obstacle)
    sizes = {name: getattr(bore, name) for name in ("diameter", "across_flats", "keyway_width")}
    if shape_of(bore) == "keyed" and bore.diameter:
        width, depth = standard_keyway(bore.keyway_standard or "din", bore.diameter) or (0.0, 0.0)
        sizes["keyway_width"] = bore.keyway_width or width
        bore = bore.model_copy(update={"keyway_depth": bore.keyway_depth or depth})
    wider = {name: size + allowance for name, size in sizes.items() if size}
    return bore_outline(design, bore.model_copy(update=wider), key, math.inf)


def _keyed(
    design: Design, bore: Bore, key: str, diameter: float, room: float, harm: str
) -> Outline:
    width, depth = bore.keyway_width, bore.keyway_depth
    if width is None or depth is None:
        chosen = bore.keyway_standard or "din"
        standard = standard_keyway(chosen, diameter)
        both = f"{key} needs both keyway_width and keyway_depth"
        if standard is None:
            other = "din" if chosen == "ansi" else "ansi"
            ways = f'Or set {key}.shape = "round", with no keyway keys'
            if standard_keyway(other, diameter):
                ways = f'Or set {key}.keyway_standard = "{other}", which has one'
            raise DesignError(
                f'{both}: the standard "{chosen}" has no key for a bore of '
                f"{stated_length(design, diameter)}, only for shafts {SHAFTS[chosen]}. {ways}."
            )
        if width and not math.isclose(width, standard[0], rel_tol=1e-3):
            raise DesignError(
                f"{both}: the depth has a default only for the standard key, which is "
                f"{stated_length(design, standard[0])} wide."
            )
        width, depth = standard[0], depth or standard[1]
    if exceeds(width, 0.95 * diameter):
        raise refusal(
            design,
            f"{key}.keyway_width",
            width,
            "is too wide for the bore",
            at_most=0.95 * diameter,
        )
    radius, half = diameter / 2, width / 2
    deepest = math.sqrt(room**2 - half**2) - radius
    if exceeds(depth, deepest):
        raise refusal(
            design,
            f"{key}.keyway_depth",
            depth,
            harm,
            at_most=deepest,
            hint=f"A smaller {key}.diameter leaves more room.",
        )
    mouth, top = complex(math.sqrt(radius**2 - half**2), half), complex(radius + depth, half)
    return Outline(
        (
            Arc.joining(mouth, mouth.conjugate(), 0j, ccw=True),
            Line(mouth.conjugate(), top.conjugate()),
            Line(top.conjugate(), top),
            Line(top, mouth),
        )
    )


def _flatted(design: Design, key: str, diameter: float, across: float, *, both: bool) -> Outline:
    least, most = (0.1 if both else 0.5) * diameter, 0.999 * diameter
    if exceeds(least, across) or exceeds(across, most):
        raise refusal(
            design,
            f"{key}.across_flats",
            across,
            "does not fit the diameter",
            at_least=least,
            at_most=most,
        )
    return flatted_outline(diameter / 2, across / 2 if both else across - diameter / 2, both=both)


def flatted_outline(radius: float, flat: float, *, both: bool = False) -> Outline:
    """A circle that is cut off at x = `flat`, or on both sides."""
    corner = complex(flat, math.sqrt(radius**2 - flat**2))
    end = -corner.conjugate() if both else corner.conjugate()
    curves = (Line(corner.conjugate(), corner), Arc.joining(corner, end, 0j, ccw=True))
    return Outline(curves, 2 if both else 1)


def rim_outline(
    design: Design, key: str, diameter: float | None, root_radius: float, reach: float = 0.0
) -> Outline:
    """A ring's outside. By default its wall is 15 % of the root radius, or more if it is to
    `reach` a radius, rounded up."""
    if diameter is None:
        wanted = max(2.3 * root_radius, 2 * reach)
        step = 10.0 ** (math.floor(math.log10(wanted)) - 1)
        diameter = max(math.ceil(wanted / step) * step, 2 * (root_radius + THINNEST_WALL))
    least = 2 * (root_radius + THINNEST_WALL)
    if exceeds(least, diameter):
        raise refusal(design, key, diameter, "leaves no wall outside the root", at_least=least)
    return Outline.circle(diameter / 2)
