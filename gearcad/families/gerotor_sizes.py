"""From the many ways to give a gerotor's size to its ideal geometry."""

from dataclasses import replace

from gearcad.designs.design import one_of, refusal, refusal_of, shown_length
from gearcad.designs.limits import Limit, exceeds
from gearcad.errors import DesignError
from gearcad.families import trochoid_limits as limits
from gearcad.families.bores import THINNEST_WALL
from gearcad.families.cycloids import Cycloids
from gearcad.families.gerotor_keys import RADII, SIZES, GerotorKeys
from gearcad.families.hypotrochoid import Hypotrochoid
from gearcad.families.trochoid import Trochoid


def trochoid_of(design: GerotorKeys) -> Trochoid:
    """The ideal geometry of a design in mm."""
    if design.profile != "epitrochoid":
        raise DesignError(f'This takes profile = "epitrochoid", not "{design.profile}".')
    e = _eccentricity(design)
    r, radius_key, radius_scale = _tooth_radius(design, e)
    R, follows = _tooth_circle(design, design.outer_teeth * e, (r - e, r + e, r))
    trochoid = Trochoid(design.outer_teeth, e, R, r)
    _refuse_undercut(design, trochoid, radius_key, radius_scale, follows=follows)
    return trochoid


def hypotrochoid_of(design: GerotorKeys) -> Hypotrochoid:
    z, e, clearance = design.outer_teeth, _eccentricity(design), design.clearance
    r, key, scale = _tooth_radius(design, e)
    R, follows = _tooth_circle(design, (z - 1) * e, (-r, 2 * e - r, e - r), may_be_round=z == 2)
    hypo = Hypotrochoid(z, e, R, r)
    if (thinner := min(r, hypo.root_radius) - THINNEST_WALL) < clearance:
        harm = "leaves the inner rotor no teeth" if r < hypo.root_radius else "leaves it no core"
        radius = Limit(key, r / scale, harm, within=(r / scale, (3 * e + 2 * clearance) / scale))
        raise refusal_of(design, radius, Limit("clearance", clearance, harm, at_most=thinner))
    most = limits.UNDERCUT_MARGIN * hypo.largest_offset
    if r > most and not follows:
        raise refusal(design, key, r / scale, "undercuts the outer rotor", at_most=most / scale)
    if r > most or not hypo.is_smooth(clearance):
        harm = "undercuts the outer rotor" if r > most else "undercuts the inner rotor"
        raise refusal(design, key, r / scale, harm, within=(0, 4 * max(r, e) / scale))
    return hypo


def cycloids_of(design: GerotorKeys) -> Cycloids:
    z = design.outer_teeth
    # In eccentricities, each diameter is this and four times the share.
    bases = dict(zip(SIZES[2:], (2 * z - 2, 2 * z - 6, 2 * z - 4), strict=True))
    keys = _sizes(design, tuple(bases))
    key = one_of(design, keys) if any(getattr(design, key) for key in keys) else ""
    both = design.inner_tip_diameter and design.inner_root_diameter
    usual = design.epicycloid_share or (0.5 if z > 2 else 0.8)
    if key and not (both or design.eccentricity) and bases[key] + 4 * usual > 0:
        e, share = getattr(design, key) / (bases[key] + 4 * usual), usual
    else:
        e = _eccentricity(design)
        share = _share(design, key, bases[key], e) if key else usual
    cycloids = Cycloids(z, e, share)
    if cycloids.root_radius < e / 10:
        harm = "leaves the inner rotor no core"
        raise refusal(design, "epicycloid_share", cycloids.share, harm, at_least=(3.1 - z) / 2)
    if exceeds(design.clearance, most := cycloids.largest_clearance):
        raise refusal(design, "clearance", design.clearance, "wears the teeth away", at_most=most)
    return cycloids


def _share(design: GerotorKeys, key: str, base: float, e: float) -> float:
    """The epicycloids' share that a diameter gives."""
    one_of(design, (key, "epicycloid_share"))
    size, (least, most) = getattr(design, key), ((base + 4 * share) * e for share in (0.05, 0.95))
    if exceeds(least, size) or exceeds(size, most):
        harm = "does not suit joined cycloids with these teeth and this eccentricity"
        raise refusal(design, key, size, harm, at_least=least, at_most=most)
    return float(size / e - base) / 4


def _tooth_radius(design: GerotorKeys, e: float) -> tuple[float, str, float]:
    """With the key that gives it, and the radius for each 1 of that key."""
    key, scale = one_of(design, RADII), 1 if design.tooth_radius else e
    return getattr(design, key) * scale, key, scale


def _sizes(design: GerotorKeys, keys: tuple[str, ...]) -> tuple[str, ...]:
    """Beside the tips' diameter, that of the roots gives the eccentricity instead."""
    both = design.inner_tip_diameter and design.inner_root_diameter
    return tuple(key for key in keys if not both or key != "inner_root_diameter")


def _tooth_circle(
    design: GerotorKeys, pitch: float, shifts: tuple[float, ...], *, may_be_round: bool = False
) -> tuple[float, bool]:
    """R, and whether it follows the tooth radius. `pitch` is R at λ = 1.

    Each way of giving the size is linear in R, which exceeds half a diameter by its `shifts`.
    """
    key = one_of(design, _sizes(design, SIZES))
    ways = (pitch, 0.0), (1, 0.0), *((0.5, shift) for shift in shifts)
    (scale, shift), size = ways[SIZES.index(key)], getattr(design, key)
    if may_be_round and abs(scale * size + shift - pitch) < 1e-6:
        return pitch, bool(shift)
    least = (limits.LEAST_COEFFICIENT * pitch - shift) / scale
    if size < least - 1e-12:
        loop = Limit(key, size, "makes the trochoid loop (λ must exceed 1)", at_least=least)
        if key != "trochoid_coefficient" or not 0.001 < size < 1:
            raise refusal_of(design, loop)
        hint = f"Some authors use the reciprocal: did you mean {1 / size:.6g}?"
        raise refusal_of(design, replace(loop, at_least=None, guess=1 / size, hint=hint), loop)
    return scale * size + shift, bool(shift)


def _refuse_undercut(
    design: GerotorKeys, trochoid: Trochoid, key: str, scale: float, *, follows: bool
) -> None:
    """`follows` says that R grows with r, as it does when a diameter gives the size."""
    offset = limits.UNDERCUT_MARGIN * trochoid.largest_offset
    if trochoid.r + design.clearance <= offset:
        return
    harm, hint = (
        "undercuts the inner rotor",
        "A smaller eccentricity or a larger rotor allows more.",
    )
    radius = Limit(key, trochoid.r / scale, harm, hint=hint)
    if follows:
        radius = replace(radius, within=(0, radius.value))
    else:
        radius = replace(radius, at_most=(offset - design.clearance) / scale)
    clearance = Limit("clearance", design.clearance, harm, at_most=offset - trochoid.r)
    raise refusal_of(design, radius, clearance, rotor_size(design, harm))


def rotor_size(design: GerotorKeys, harm: str) -> Limit:
    """Where λ is so near 1 that no size of tooth will do, a larger rotor is the cure."""
    key = one_of(design, _sizes(design, SIZES))
    size: float = getattr(design, key)
    return Limit(key, size, harm, within=(size, 2 * size))


def _eccentricity(design: GerotorKeys) -> float:
    tip, root = design.inner_tip_diameter, design.inner_root_diameter
    if tip is None or root is None:
        if design.eccentricity is None:
            raise DesignError(
                "eccentricity is missing. Give it, or both inner_tip_diameter and "
                "inner_root_diameter."
            )
        return design.eccentricity
    if tip - root < 4e-4:
        raise refusal(design, "inner_root_diameter", root, "leaves no teeth", at_most=tip - 4e-4)
    e = (tip - root) / 4
    if design.eccentricity and abs(design.eccentricity - e) > 1e-6:
        given, made = (shown_length(design, x) for x in (design.eccentricity, e))
        raise DesignError(
            f"eccentricity = {given} contradicts inner_tip_diameter and inner_root_diameter, "
            f"which make it {made}. Remove one of the three."
        )
    return e
