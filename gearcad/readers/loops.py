"""From a sketch to simple closed loops, with a word on everything repaired or left out."""

import math
from dataclasses import replace
from itertools import chain

import numpy as np
import shapely
from scipy.spatial import cKDTree

from gearcad.errors import GearcadError
from gearcad.geometry import precision
from gearcad.geometry.arcpath import ArcPath
from gearcad.geometry.arrays import Points, from_xy, to_xy
from gearcad.geometry.curves import Curve
from gearcad.geometry.fitting import fit_arcs
from gearcad.geometry.lengths import length_text, lengths_text
from gearcad.geometry.teeth import row_of_teeth
from gearcad.readers.contents import Contents, OpenContour, Reading
from gearcad.readers.joining import SAME, Pieces, Run, join, without_doubles
from gearcad.readers.sections import Loop
from gearcad.readers.sketch import Sketch, require_room

FARTHEST = 1e8
"""From the origin in mm. Beyond it a coordinate no longer holds a hundredth of a micron."""

MOST_LOOPS = 20_000
MOST_LISTED = 3


def flat_drawing(name: str, sketch: Sketch, declared: str | None, reading: Reading) -> Contents:
    drawing = Contents(name)
    if not (sketch.pieces or sketch.curves):
        others = f", only {_counted(sketch)}" if sketch.skipped else ""
        raise GearcadError(f"{name} holds no lines, arcs or splines{others}.")
    if sketch.skipped:
        drawing.warn("ignored", f"no part of an outline, so left out: {_counted(sketch)}.")
    scale = drawing.settle_unit(declared, sketch.size, reading)
    drawing.loops = loops_of(sketch, scale, reading.join_tolerance, drawing)
    return drawing


def loops_of(
    sketch: Sketch,
    scale: float,
    tolerance: float,
    drawing: Contents,
    known: dict[bytes, Loop | None] | None = None,
) -> list[Loop]:
    """`known` keeps the loops of earlier calls: most go on from layer to layer of a solid."""
    every = _pieces(sketch, scale, drawing.name)
    lasting = every[np.abs(every.end - every.start) > SAME]
    if not len(lasting):
        return []
    single = without_doubles(lasting)
    runs = join(single, tolerance)
    closed = [run.pieces for run in runs if run.closed]
    if len(closed) > MOST_LOOPS:
        raise GearcadError(
            f"{drawing.name} has more than the limit of {MOST_LOOPS:,} closed shapes. "
            "Export only the gears."
        )
    misses = np.concatenate([[0], *(np.abs(np.roll(p.end, 1) - p.start) for p in closed)])
    loops, known = [], {} if known is None else known
    for pieces in closed:
        pieces = _without_diagonals(pieces, sketch.error) if sketch.faceted else pieces
        key = (
            np.sort(pieces.start.round(6) + 0).tobytes()
            + np.round([abs(pieces.turn).sum(), sketch.error], 6).tobytes()
        )
        if key not in known:
            known[key] = _loop(pieces, sketch.error, drawing)
        loops.append(known[key])
    widest = length_text(misses.max(), drawing.shown_units, digits=2)
    repairs = {
        f"joins of ends that missed, by up to {widest}": (misses > SAME).sum(),
        "doubled pieces dropped": len(lasting) - len(single),
        "pieces of no length dropped": len(every) - len(lasting),
        "loops with no area dropped": loops.count(None),
    }
    if done := [f"{count} {what}" for what, count in repairs.items() if count]:
        drawing.warn("repaired", f"repaired: {'; '.join(done)}.", float(misses.max()))
    _report_open([run for run in runs if not run.closed], tolerance, drawing)
    return [loop for loop in loops if loop]


def _counted(sketch: Sketch) -> str:
    return ", ".join(f"{count} {kind}" for kind, count in sketch.skipped.most_common(12))


def _pieces(sketch: Sketch, scale: float, name: str) -> Pieces:
    require_room(len(sketch.pieces), len(sketch.curves))
    size = sketch.size * scale
    rows = [np.array(sketch.pieces, complex).reshape(-1, 5) * (scale, scale, 1, 1, 1)]
    if not (size < FARTHEST and np.abs(rows[0]).max(initial=0) < FARTHEST):
        raise GearcadError(
            f"{name} has coordinates that are no numbers, or beyond {FARTHEST:g} mm."
        )
    count = len(rows[0])
    fitted = ((_as_arcs(curve.moved(scale)), entity, pen) for curve, entity, pen in sketch.curves)
    traced = ((path.moved(scale), -k, 0) for k, path in enumerate(sketch.traced, 1))
    for path, entity, pen in chain(fitted, traced):
        columns = np.broadcast_arrays(path.points[:-1], path.points[1:], path.turns, entity, pen)
        rows.append(np.column_stack(columns))
        count += len(path.turns)
        require_room(count)
    start, end, turn, entity, pen = np.concatenate(rows).T
    from_spline = np.arange(len(start)) >= len(rows[0])
    return Pieces(start, end, turn.real, entity.real.astype(int), pen.real.astype(int), from_spline)


def _as_arcs(curve: Curve) -> ArcPath:
    """A spline to two nanometers. One with a cusp, or no length, becomes points."""
    try:
        with np.errstate(all="raise", under="ignore"):
            return fit_arcs(curve, precision.MEASURE)
    except (GearcadError, FloatingPointError):
        points = curve.at(np.linspace(0, 1, 4001))[0]
        points = points if np.abs(points - points[0]).max() > SAME else points[[0, -1]]
        return ArcPath(points, np.zeros(len(points) - 1))


def _without_diagonals(pieces: Pieces, rounding: float) -> Pieces:
    """Each flat facet is two triangles, whose diagonal adds a point that is not on the curve."""
    # The line's ends stay, so it starts at a true corner.
    first = int(np.abs(pieces.start - pieces.start.mean()).argmax())
    points = np.roll(pieces.start, -first)
    line = shapely.linestrings(to_xy(np.append(points, points[0])))
    kept = from_xy(
        shapely.get_coordinates(shapely.simplify(line, rounding, preserve_topology=False))
    )
    if len(kept) < 4 or np.abs(np.roll(pieces.end, 1) - pieces.start).max() > rounding:
        return pieces
    return replace(pieces[np.arange(len(kept) - 1)], start=kept[:-1], end=kept[1:])


def _loop(pieces: Pieces, error: float, drawing: Contents) -> Loop | None:
    before = np.roll(pieces.end, 1)
    misses, points = np.abs(pieces.start - before), (pieces.start + before) / 2
    # A piece shorter than the step beside it could be turned back by the repair.
    lengths = np.abs(pieces.end - pieces.start)
    kept = np.flatnonzero(np.roll(lengths, 1) >= 2 * np.maximum(misses, np.roll(misses, 1)))
    if len(kept) < 2:
        return None
    turns = np.add.reduceat(np.roll(pieces.turn, -kept[0]), kept - kept[0])
    path = ArcPath(np.append(points[kept], points[kept[0]]), turns)
    if not np.abs(np.diff(path.points)).all() or path.stations[-1] < 100 * SAME:
        return None
    corners = path.flattened(max(1e-6 * path.stations[-1], SAME))
    if len(corners) < 3:
        return None
    polygon, lost = shapely.Polygon(to_xy(corners)), 0.0
    if not (whole := polygon.is_valid):
        if polygon.length > 8 * polygon.convex_hull.length:
            return None  # it runs round and round, as the faces of a broken solid can
        polygon, lost = _untangled(polygon, drawing)
        if polygon.is_empty:
            return None
        path = ArcPath.polygon(from_xy(np.array(polygon.exterior.coords)[:-1]))
    area = path.moved(1, -path.points[0]).area
    if abs(area) < SAME * path.stations[-1]:
        return None
    spline = pieces.from_spline
    error += float(misses.max()) / 2 + lost
    curves = {
        "lines": int(np.sum(~spline & (pieces.turn == 0))),
        "arcs": int(np.sum(~spline & (pieces.turn != 0))),
        "splines": len(np.unique(pieces.entity[spline])),
    }
    exact = spline[kept][:: 1 if area > 0 else -1] if whole else False
    return Loop(path if area > 0 else path.reversed(), exact, error, curves)


def _untangled(polygon: shapely.Polygon, drawing: Contents) -> tuple[shapely.Polygon, float]:
    """The largest simple part of a contour that crosses itself, and how wide the rest was."""
    place = shapely.is_valid_reason(polygon).partition("[")[2].rstrip("]").split()
    parts = shapely.get_parts(shapely.polygonize(shapely.get_parts(shapely.node(polygon.exterior))))
    parts = sorted(parts, key=lambda part: -part.area)
    if not parts or parts[0].is_empty:
        return shapely.Polygon(), 0.0
    lost = max((4 * part.area / part.length for part in parts[1:]), default=0.0)
    units = drawing.shown_units
    near = lengths_text("({}, {})", map(float, place), units, 4) if place[1:] else "a point"
    message = (
        f"a contour crosses itself near {near}. Its largest simple part is used, without loops up "
        f"to {length_text(lost, units, digits=2)} wide."
    )
    drawing.warn("self_crossing", message, lost)
    return shapely.simplify(shapely.Polygon(parts[0].exterior), SAME), lost


def _report_open(runs: list[Run], tolerance: float, drawing: Contents) -> None:
    """Each contour's gap is from one of its ends to the nearest end of any contour."""
    strays = [run for run in runs if len(run.pieces) == 1 and not run.pieces.turn[0]]
    if strays:
        message = f"{len(strays)} single lines belong to no contour, as center lines do: left out."
        drawing.warn("stray_lines", message)
    runs = [run for run in runs if len(run.pieces) > 1 or run.pieces.turn[0]]
    if not runs:
        return
    ends: Points = np.array([(run.pieces.start[0], run.pieces.end[-1]) for run in runs]).ravel()
    gaps, nearest = (x[:, 1] for x in cKDTree(to_xy(ends)).query(to_xy(ends), 2))
    contours, units = [], drawing.shown_units
    for index, run in enumerate(runs):
        end = 2 * index + int(gaps[2 * index + 1] < gaps[2 * index])
        middle = (ends[end] + ends[nearest[end]]) / 2
        length = math.fsum(np.abs(run.pieces.end - run.pieces.start))
        contours.append(OpenContour((middle.real, middle.imag), float(gaps[end]), length))
        if len(run.pieces) > 12 and _has_teeth(run.pieces):
            near = lengths_text("({}, {})", contours[-1].at, units, 3)
            message = f"an outline with teeth does not close, near {near}, so is left out."
            drawing.warn("unchecked", message)
    contours.sort(key=lambda contour: -contour.length)
    drawing.open_contours += contours
    for contour in contours[:MOST_LISTED]:
        place = lengths_text("({}, {})", contour.at, units, 4)
        mend = "so it is no whole gear"
        if contour.gap < 0.05 * contour.length:
            mend = f"over the --join-tolerance of {length_text(tolerance, units)}"
        drawing.warn(
            "open_contour",
            f"a contour {length_text(contour.length, units)} long stays open: it has a gap of "
            f"{length_text(contour.gap, units)} at {place}, {mend}.",
            contour.gap,
        )
    if len(contours) > MOST_LISTED:
        drawing.warn(
            "open_contour", f"{len(contours) - MOST_LISTED} shorter contours stay open too."
        )


def _has_teeth(pieces: Pieces) -> bool:
    return row_of_teeth(ArcPath(np.append(pieces.start, pieces.end[-1]), pieces.turn)) is not None
