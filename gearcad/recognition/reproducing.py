"""A design that makes a fitted shape again."""

from collections.abc import Iterator, Sequence

import numpy as np

from gearcad.designs.design import DEFAULT_WIDTH, Design
from gearcad.errors import DesignError
from gearcad.geometry.arrays import cis
from gearcad.geometry.lengths import length_text
from gearcad.kinematics.distance import DistanceField
from gearcad.loading import load
from gearcad.recognition.bores import Keys, with_bore
from gearcad.recognition.shapes import Shape


def design_for(shape: Shape, others: Sequence[Shape]) -> tuple[Design, str, float] | None:
    """The design, the name of the part that is this shape, and how far the two are apart."""
    make = {"trochoid": _trochoidal, "involute": _involute}.get(shape.fit.kind if shape.fit else "")
    found = []
    for keys, name in make(shape, others) if make else ():
        try:
            design = load(keys)
            part = design.assemble().parts[name]
        except DesignError:
            continue
        turn = shape.bearing + (np.pi / shape.teeth if part.internal else 0)
        misses = DistanceField.of(part.outline).distance(shape.points() * cis(-turn))
        found.append((design, name, float(np.abs(misses).max())))
    if not found:
        return None
    design, name, miss = min(found, key=lambda candidate: round(candidate[2], 4))
    if shape.kind == "gear":
        design = with_bore(design, "pinion.bore" if name == "pinion" else "bore", name, shape)
    return design, name, miss


def left_to_add(shape: Shape, design: Design, part: str) -> Iterator[str]:
    """What the design of a shape lacks, or has only assumed."""
    keys, made, wall = design.to_dict(), design.assemble().parts[part], shape.walls[0]
    if "width" not in keys:
        yield f"The file shows no width, so {length_text(DEFAULT_WIDTH, shape.units)} is assumed."
    if keys.get("clearance") == 0:
        radius = "tooth_radius" if "tooth_radius" in keys else "pin_radius"
        yield (
            f"It has no clearance, so its parts touch. Give one, and take the same off {radius}: "
            f"{part} then keeps its size, and its mate gets the room."
        )
    if "pinion" in keys:
        yield "Its mate is made up, and no backlash is added."
    if shape.kind == "gear":
        holes = len(wall.section.within(wall.loop)) - bool(made.bore)
        if holes:
            yield f"It lacks {holes} of the shape's holes: only a shaft's bore is carried over."


def _common(shape: Shape) -> tuple[Keys, Keys]:
    """The design's width, and a ring's round rim, where the drawing has them."""
    heights, edge = shape.heights, shape.edge
    width = (
        {"width": round(heights[1] - heights[0], 4)} if heights and heights[1] > heights[0] else {}
    )
    if shape.kind != "ring" or edge is None or not edge.is_round:
        return width, {}
    centered = abs(edge.center - shape.axis) <= 1e-3 * edge.radii[1]
    return width, {"outer_diameter": round(2 * edge.radii[1], 4)} if centered else {}


def _trochoidal(shape: Shape, others: Sequence[Shape]) -> Iterator[tuple[Keys, str]]:
    """Only a mate in the same drawing can tell the tooth radius from the clearance."""
    assert shape.fit
    e, circle, offset = (
        round(shape.fit.figures[key], 5)
        for key in ("eccentricity", "tooth_circle_radius", "tooth_radius")
    )
    radius, pinned = offset, False
    for mate in others:
        if (
            mate.teeth == shape.teeth + 1
            and mate.fit
            and mate.fit.kind in ("circular_teeth", "pins", "pin_seats")
        ):
            its_circle, its_radius = list(mate.fit.figures.values())[:2]
            if abs(its_circle - circle) < 0.05 * e and -1e-3 < offset - its_radius < 0.3 * e:
                radius, pinned = min(round(its_radius, 5), offset), mate.fit.kind.startswith("pin")
    width, rim = _common(shape)
    both = {"eccentricity": e, "clearance": round(offset - radius, 5)} | width | rim
    gerotor = {"kind": "gerotor", "outer_teeth": shape.teeth + 1, "tooth_circle_radius": circle}
    gerotor |= {"tooth_radius": radius} | both
    drive = {"kind": "cycloidal", "pins": shape.teeth + 1, "pin_circle_radius": circle}
    drive |= {"pin_radius": radius, "ring_form": "pins" if pinned else "solid"} | both
    forms = [(gerotor, "inner"), (gerotor | {"outer_form": "envelope"}, "inner"), (drive, "disc")]
    yield from forms[::-1] if pinned or shape.teeth > 12 else forms


def _involute(shape: Shape, others: Sequence[Shape]) -> Iterator[tuple[Keys, str]]:
    """A pair needs a mate, so a plain one is made up."""
    assert shape.fit
    fit, ring = shape.fit.figures, shape.kind == "ring"
    module = fit["module"]
    depth = (fit["root_diameter"] / module - shape.teeth) / 2 - fit["shift"]
    width, edge = _common(shape)
    gear = {key: round(fit[key], 5) for key in ("shift", "tangential_shift", "tip_diameter")}
    gear |= {"teeth": shape.teeth, "dedendum": round(abs(depth), 5)} | edge
    system = {"module": round(module, 7), "pressure_angle": fit["pressure_angle"]} | width
    pair = {"kind": "external", "pinion": gear, "wheel": {"teeth": max(shape.teeth, 30)}}
    if ring:
        pinion = {"teeth": 2 * shape.teeth // 3, "shift": "auto"}
        pair = {"kind": "internal", "pinion": pinion, "ring": gear}
    name = "ring" if ring else "pinion"
    for root in ("generated", "arc"):
        yield pair | system | {"root": root}, name
    for rounding in (0, 0.1, 0.2, 0.25, 0.3):
        yield pair | system | {name: gear | {"cutter_rounding": rounding}}, name
