"""Two gears that are not drawn in mesh: which two, and how they go together."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from itertools import combinations, product

from gearcad.errors import GearcadError
from gearcad.geometry.lengths import length_number, length_text
from gearcad.model.gearset import Finding
from gearcad.recognition.following import Mesh
from gearcad.recognition.inspecting import refusal
from gearcad.recognition.involutes import Flank
from gearcad.recognition.meshing import Couple, in_order
from gearcad.recognition.rolling import RackCouple
from gearcad.recognition.shapes import Shape

MOST_LISTED = 24


@dataclass
class Choice:
    """`notes` and `guesses` say what was decided for the user."""

    mesh: Mesh
    notes: list[str] = field(default_factory=list)
    guesses: list[str] = field(default_factory=list)


def only_pair(
    names: Sequence[str],
    gears: Sequence[Sequence[Shape]],
    is_doubtful: Callable[[Shape], bool],
    findings: list[Finding],
) -> tuple[Shape, Shape]:
    """From the gears of one file or two. Doubtful ones serve last, and only as rotors."""
    turning = [[shape for shape in own if shape.teeth] for own in gears]
    every = combinations(turning[0], 2) if len(gears) == 1 else product(*turning)
    pairs = [(a, b) for a, b in every if "gear" in (a.kind, b.kind) or a.kind == b.kind == "ring"]
    # Fewer pins than teeth are a circle of bolts.
    pairs = [(a, b) for a, b in pairs if min(a, b, key=lambda s: s.teeth).kind != "pins"]
    sure = [pair for pair in pairs if not any(map(is_doubtful, pair))]
    likely = [pair for pair in pairs if _are_rotors(*pair)]
    for some in (sure, [pair for pair in likely if pair in sure]) if sure else (likely,):
        if len(some) == 1:
            return some[0]
    lines = []
    for name, own in zip(names, gears, strict=True):
        listed = [
            f"shape {s.index} with {s.teeth} teeth: {s.label}" for s in own if not is_doubtful(s)
        ]
        more = [f"and {len(listed) - MOST_LISTED} more"] * (len(listed) > MOST_LISTED)
        lines.append("\n    ".join([f"{name} has", *(listed[:MOST_LISTED] + more or ["none"])]))
    if len(sure or likely) > 1:
        a, b = max(sure or likely, key=lambda pair: Couple(*in_order(*pair), False).pitches_agree)
        message = (
            "No gears are drawn in mesh. Choose two shapes with --shapes I,J"
            f"{', one from each file' * (len(gears) > 1)}: {a.index},{b.index} takes shape "
            f"{a.index} with {a.teeth} teeth and shape {b.index} with {b.teeth}. "
            "gearcad inspect -o DIR draws their numbers."
        )
    else:
        rows = any(shape.has_row for own in gears for shape in own)
        message = "Two whole gears are needed, and one must be external."
        message += " Sectors are not swept." * rows
    raise refusal("\n  ".join([message, *lines]), findings)


def _are_rotors(a: Shape, b: Shape) -> bool:
    """One lobe apart and one round the other; or two alike with few lobes, as in a Roots blower."""
    first, second = in_order(a, b)
    if second.rail:
        return False
    if second.teeth == first.teeth + 1 and not second.is_filled:
        return first.min_radius < second.min_radius < first.max_radius + first.tooth_height
    return first.teeth == second.teeth < 5 and abs(first.area / second.area - 1) < 0.02


def put_together(a: Shape, b: Shape, distance: float | None, *, internal: bool) -> Choice:
    """At a center distance, with the play centered."""
    first, second = in_order(a, b)
    if second.kind == "rack":
        return _on_rack(_level(RackCouple(first, second, internal=False)), distance)
    rimmed = (first.kind, second.kind) == ("gear", "ring") and (distance or 0) < second.max_radius
    couple, notes = Couple(first, second, internal or rimmed or second.kind == "pins"), []
    rotor = second.teeth == first.teeth + 1 and not isinstance(first.curve, Flank)
    around = rotor if distance is None else distance < second.min_radius
    if around and not (couple.internal or second.is_filled):
        couple = replace(couple, internal=True)
        notes.append(f"The shape with {second.teeth} teeth is taken as a ring round the other.")
    couple = _level(couple)
    guesses = _height_guess(couple)
    if distance is None:
        distance = _found_distance(couple, rotor)
        taken = length_text(distance, first.units, 5)
        guesses.append(
            f"The center distance is not given, so it is taken as {taken}: the "
            "eccentricity at which the rotor keeps one gap from all its mate's teeth."
        )
    notes.append("The shapes are not drawn in mesh; they are turned so that the play is centered.")
    return Choice(Mesh(couple, distance, couple.centered(distance)), notes, guesses)


def _level(couple: Couple) -> Couple:
    """The narrower of two solids must lie within the wider."""
    (low, high), spans = couple.heights, (couple.first.span, couple.second.span)
    if high - low >= 0.9 * min(span[1] - span[0] for span in spans):
        return couple
    return replace(couple, lift=(sum(spans[0]) - sum(spans[1])) / 2)


def _height_guess(couple: Couple) -> list[str]:
    if couple.first.walls[0].straight and couple.second.walls[0].straight:
        return []
    place = "with their middles level" if couple.lift else "at the heights that they are drawn at"
    return [f"The teeth change along the axis, and are taken to mesh {place}."]


def _on_rack(couple: Couple, distance: float | None) -> Choice:
    rail, units = couple.second.rail, couple.first.units
    assert rail
    if distance is None:
        usual = _to_type(couple.first.teeth * rail.pitch / math.tau, units, 6)
        raise GearcadError(
            f"The pinion is not drawn on the rack. {_ask_distance(units)}, from its axis to the "
            f"rack's reference line, {length_text(rail.tip, units)} below the tips. For an "
            f"unshifted pinion that is {usual}."
        )
    notes = [
        f"The pinion's axis is put {length_text(distance - rail.tip, units, 4)} above the rack's "
        "tips, and it is turned so that the play is centered."
    ]
    return Choice(Mesh(couple, distance, couple.centered(distance)), notes, _height_guess(couple))


def _found_distance(couple: Couple, rotor: bool) -> float:
    first, second = couple.first, couple.second
    message = f"The gears of {first.teeth} and {second.teeth} teeth are not drawn in mesh"
    if rotor and couple.internal:
        distance, settled = couple.eccentricity()
        if settled:
            return distance
        raise GearcadError(
            f"{message}, and their outlines do not settle how far apart they run: at half the "
            f"lobes' height, {length_text(distance, first.units)}, they do not follow each other. "
            f"{_ask_distance(first.units)}."
        )
    about = _pitch_radius(second, couple.sense) - couple.sense * _pitch_radius(first, -1)
    raise GearcadError(
        f"{message}. {_ask_distance(first.units)}; their sizes suggest about "
        + _to_type(about, first.units, 4)
        + ("." if couple.internal else ". Add --internal if one is a ring.")
    )


def _ask_distance(units: str) -> str:
    return f"Give --center-distance {'with its unit' if units == 'in' else 'in mm'}"


def _to_type(distance: float, units: str, digits: int) -> str:
    """As an option takes it."""
    return length_number(distance, units, digits=digits) + "in" * (units == "in")


def _pitch_radius(shape: Shape, sense: int) -> float:
    """Roughly. Standard teeth are 2.25 modules high, and leave a quarter free at their roots."""
    middle = (shape.min_radius + shape.max_radius) / 2
    return middle - sense * shape.tooth_height / 18
