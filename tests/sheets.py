"""Judges of a sheet, which share no code with its layout: what overlaps, and what is measured."""

import math
import re
from itertools import combinations

import numpy as np
import shapely

import gearcad
from gearcad.checking import CheckResult, as_gear_set, gather
from gearcad.designs.table import rescaled
from gearcad.geometry.arrays import to_xy
from gearcad_exporters.drafting.marks import Arrow, Dimension, Hatch, Label, Pen, Stroke, plain
from gearcad_exporters.drafting.sheets import sheets_of
from tests.designs_for_tests import random_keys


def job_of(subject, *, swept=True, units=None, formats=("dxf", "step"), **options):
    """Without its sweep a design is laid out alike, but for the rows of the check."""
    if isinstance(subject, CheckResult):
        result = subject
    else:
        result = gearcad.check(subject) if swept else gather(as_gear_set(subject), [])
    design = subject if isinstance(subject, gearcad.Design) else None
    units = units or (design.units if design else "mm")
    return gearcad.ExportJob(
        result.gear_set, result, design and design.in_mm(), units, None, options, formats=formats
    )


def sheets(subject, **choices):
    return {sheet.name: sheet for sheet in sheets_of(job_of(subject, **choices))}


def resized(seed, kind, size):
    """A random design of this module, or of a like size if it has none. None if it is refused."""
    keys = random_keys(seed, kind)
    try:
        design = gearcad.load(keys)
        design = rescaled(
            design, size / (keys.get("module") or keys.get("eccentricity") or keys["width"] / 5)
        )
        design = gearcad.load(design.to_dict())
        design.assemble()
    except gearcad.DesignError:
        return None
    return design


def texts(sheet):
    return [mark.text for page in sheet.pages for mark in plain(page) if isinstance(mark, Label)]


def beside(sheet, label):
    """What a table's row or a cell of the title block has after its label."""
    words = texts(sheet)
    return words[words.index(label) + 1]


def dimensions(sheet):
    return [mark for mark in sheet.pages[0] if isinstance(mark, Dimension)]


def _shape(mark):
    if isinstance(mark, Hatch):
        return mark.region
    make = shapely.linestrings if isinstance(mark, Stroke) else shapely.polygons
    return make(to_xy(mark.points))


def faults(sheet):
    """Text that touches anything, and whatever else is on the tables or outside the frame."""
    found = []
    frame = shapely.box(10, 10, sheet.paper.real - 10, sheet.paper.imag - 10).buffer(1e-6)
    for page in sheet.pages:
        marks = list(plain(page))
        shapes = np.array([_shape(mark) for mark in marks])
        tree = shapely.STRtree(shapes)
        labels = [k for k, mark in enumerate(marks) if isinstance(mark, Label)]
        for own, other in tree.query(shapes[labels], "intersects").T:
            if labels[own] != other:
                found.append(f"{marks[labels[own]].text!r} touches {_named(marks[other])}")
        ruled = [isinstance(m, Stroke) and m.pen in (Pen.TABLES, Pen.FRAME) for m in marks]
        # The border is drawn after the views, and starts with the frame.
        border = next(k for k, m in enumerate(marks) if getattr(m, "pen", None) is Pen.FRAME)
        for k in np.flatnonzero(~shapely.contains(frame, shapes[:border])):
            found.append(f"{_named(marks[k])} leaves the frame")
        drawn = [k for k in range(border) if not ruled[k] and not isinstance(marks[k], Label)]
        cells = [m for m, own in zip(marks, ruled, strict=True) if own and m.path.closed]
        cells = [cell for m in cells if (cell := shapely.polygons(to_xy(m.points))).area < 2e4]
        for k in set(tree.query(cells, "intersects")[1]) & set(drawn):
            found.append(f"{_named(marks[k])} lies on a table")
        balloons = [s for m, s in zip(marks, shapes, strict=True) if _is_balloon(m)]
        found += ["balloons touch" for a, b in combinations(balloons, 2) if a.intersects(b)]
    return found


def _is_balloon(mark):
    return isinstance(mark, Stroke) and mark.pen is Pen.BALLOONS


def _named(mark):
    if isinstance(mark, Stroke):
        return f"a line on {mark.pen.layer}"
    return (
        repr(mark.text)
        if isinstance(mark, Label)
        else {Arrow: "an arrow"}.get(type(mark), "hatching")
    )


class Measured:
    """A part as it is found on polygons of its sections."""

    def __init__(self, part):
        self.part, self.fine = part, 2e-6 * part.outer_radius
        self.levels = sorted({z for layer in part.layers for z in (layer.low, layer.high)})
        self.rings = []
        for low, high in zip(self.levels, self.levels[1:], strict=False):
            section = part.polygon(self.fine, low + 1e-5 * (high - low))
            for ring in shapely.get_rings(shapely.get_parts(section)):
                self.rings.append((low, high, shapely.get_coordinates(ring) @ [1, 1j], ring))

    def circles(self):
        """The center, the diameter and the two heights of each round wall."""
        found = {}
        for low, high, points, ring in self.rings:
            center = complex(*ring.centroid.coords[0])
            radii = abs(points - center)
            if np.ptp(radii) < 20 * self.fine and len(points) > 12:
                near = (
                    k
                    for k in found
                    if abs(k[0] - center) + abs(k[1] - 2 * radii.mean()) < 20 * self.fine
                    and abs(found[k][1] - low) < 1e-5
                )
                key = next(near, (center, 2 * radii.mean(), low))
                found[key] = key[2], high
        return [(center, size, *heights) for (center, size, _), heights in found.items()]

    def diameters(self):
        """The least and the greatest of each ring about the axis."""
        origin = shapely.Point(0, 0)
        return [
            (2 * ring.distance(origin), 2 * abs(points).max()) for _, _, points, ring in self.rings
        ]

    def caliper_sizes(self):
        """Of each ring, square to each of its long straight edges; and between two such edges."""
        for _, _, points, ring in self.rings:
            steps = np.diff(points)
            long = np.flatnonzero(abs(steps) > ring.length / 100)
            for k in long[:12]:
                across = (points / (steps[k] / abs(steps[k]))).imag
                yield np.ptp(across)
                yield from abs(across[long] - across[k])

    def arc_diameters(self):
        """Of the circles through three neighboring points, for bores that are not whole circles."""
        for _, _, points, _ in self.rings:
            a, b, c = points[:-8], points[4:-4], points[8:]
            area = abs(((b - a).conj() * (c - a)).imag)
            yield from (abs(b - a) * abs(c - b) * abs(a - c) / area.clip(1e-300))[::5]


def wrong_dimensions(sheet, part, figures, mm_per_unit=1.0):
    """Those whose printed number is not found on the part, or is not what is drawn."""
    measured, found = Measured(part), []
    circles = measured.circles()
    for own in dimensions(sheet):
        subject, _, number, wording = own.reading
        printed = float(number.rstrip("°"))
        if own.kind == "angle":
            vertex, a, b, _ = own.defining
            drawn, slack = math.degrees(np.angle((b - vertex) / (a - vertex))), 6e-4
            truths = [drawn] if _angle_is_there(drawn, circles, part) else []
        else:
            printed *= mm_per_unit
            slack = 0.51 * 10.0 ** -(3 + (mm_per_unit > 1)) * mm_per_unit + 30 * measured.fine
            a, b = own.defining[-2:]
            drawn = abs(a - b) / sheet.scale * (2 if own.kind == "diameter" else 1)
            drawn = printed if subject in ("length", "hole row") and drawn < printed else drawn
            truths = _truths(measured, circles, subject, wording, own.kind)
            if subject == "pitch" and "Ø" in wording:
                truths = _pitch_diameters(figures)
        if abs(drawn - printed) > slack or not np.any(abs(np.array(truths) - printed) <= slack):
            found.append(f"{subject} = {number} on {part.name} is drawn {drawn:.4f}")
    return found


def _pitch_diameters(figures):
    """No edge lies there, so they are held against the family's figures."""
    if "trochoid_coefficient" not in figures:
        return [value for key, value in figures.items() if key.endswith("pitch_diameter") and value]
    size = 2 * figures["trochoid_coefficient"] * figures["eccentricity"]
    return [size * figures["pins"] if "pins" in figures else 2 * figures["tooth_circle_radius"]]


def _angle_is_there(degrees, circles, part):
    """Between a hole and the first tooth, the keyway or a flat, up to right angles."""
    centers = [center for center, *_ in circles]
    marks = [1, *(hole.end for hole in part.cross_holes)]
    if part.bore:
        steps = np.diff(part.bore.vertices(1e-5 * part.outer_radius))
        marks += list(steps[np.argsort(-abs(steps))[:3]])
        arcs = [curve.center for curve in part.bore.curves if hasattr(curve, "center")]
        centers += arcs
    turns = np.degrees([np.angle(c / mark) for c in centers if abs(c) for mark in marks]) % 90
    return min(abs(turns - degrees).min(), abs(90 - turns - degrees).min()) < 2e-3


def _truths(measured, circles, subject, wording, kind):
    part, levels = measured.part, measured.levels
    box = np.array(measured.rings[0][3].bounds)
    centers = np.array([center for center, *_ in circles])
    if subject in ("tip", "root", "pitch") and "Ø" not in wording:
        points = measured.rings[0][2]
        lands = points.imag[points.imag > box[1] + 1e-6]
        heights = {"tip": box[3], "root": lands.min(), "pitch": 0.0}
        return [heights[subject] - box[1]]
    if subject in ("tip", "root"):
        outermost = (subject == "tip") != part.internal
        return [both[outermost] for both in measured.diameters()]
    if subject == "pitch":
        return []
    if subject == "overall":
        return [levels[-1] - levels[0]]
    if subject.endswith((" height", " start")):
        return [b - a for a, b in combinations(levels, 2)]
    if subject == "drilling place":
        return [abs(hole.z - levels[end]) for hole in part.cross_holes for end in (0, -1)]
    if subject.endswith(" circle"):
        return [*2 * abs(centers), *(abs(a - b) for a, b in combinations(centers, 2))]
    if subject.endswith(" offset"):
        arcs = [c.center for c in part.bore.curves if hasattr(c, "center")] if part.bore else []
        return [*abs(centers), *map(abs, arcs)]
    if kind == "radius":
        return [size / 2 for size in measured.arc_diameters()]
    if subject == "length":
        return [box[2] - box[0]]
    if subject.startswith("hole "):
        arcs = [c.center for c in part.bore.curves if hasattr(c, "center")] if part.bore else []
        centers = np.append(centers, arcs)
        places = np.append(centers, [0, complex(*box[:2]), *(h.start for h in part.cross_holes)])
        return [
            size
            for a, b in combinations(places, 2)
            for size in (abs((a - b).real), abs((a - b).imag))
        ]
    if subject.endswith((" across", " upward", " edge")):
        boxes = [ring.bounds for *_, ring in measured.rings]
        return [abs(size) for a, b, c, d in boxes for size in (a, b, c, d, c - a, d - b)]
    if "Ø" not in wording:
        return list(measured.caliper_sizes())
    count = int((re.match(r"(\d+)×", wording) or [0, 1])[1])
    sizes = np.array([size for _, size, *_ in circles])
    alike = [size for size in sizes if (abs(sizes - size) < 40 * measured.fine).sum() >= count]
    return [*alike, *(measured.arc_diameters() if kind == "diameter" and count == 1 else ())]


def missing_sizes(sheet, part, mm_per_unit=1.0):
    """The round walls whose diameter is nowhere on the sheet, and the faces that nothing places."""
    measured = Measured(part)
    slack = 0.51 * 10.0 ** -(3 + (mm_per_unit > 1)) * mm_per_unit + 30 * measured.fine
    words = " ".join(texts(sheet))
    sizes, depths = (
        np.array(re.findall(pattern, words), float) * mm_per_unit
        for pattern in (r"Ø([\d.]+)", r"([\d.]+) (?:deep|high)")
    )
    found = [
        f"Ø{size:.4f}"
        for _, size, *_ in measured.circles()
        if not (abs(sizes - size) < slack).any()
    ]
    heights = [
        d.reading.value
        for d in dimensions(sheet)
        if re.search("height|start|overall", d.reading.subject)
    ]
    steps, placed = np.append(heights, depths), {measured.levels[0]}
    for _ in measured.levels:
        placed |= {
            z
            for z in measured.levels
            for known in placed
            if (abs(abs(z - known) - steps) < slack).any()
        }
    walls = {wall for layer in part.layers for wall in layer.walls}
    middles = {z for wall in walls for z in wall.levels[1:-1]}
    return found + [f"z = {z:g}" for z in set(measured.levels) - placed - middles]


def complaints(design, rng, *, swept=False):
    """How many sheets a design has, on a random paper and in random units, and all their faults."""
    units, paper = rng.choice(["mm", "in"]), rng.choice(["A4", "A4", "Letter", "A3"])
    if rng.random() < 0.5:
        size = design.assemble().placements[0].part.width / 1000
        keys = "profile", "center_distance", "bore", "width", "outer_diameter", "general"
        design = design.changed(tolerances=dict.fromkeys(keys, float(f"{size:.1g}")))
    job = job_of(
        design, swept=swept, units=units, paper=paper, projection=rng.choice(["first", "third"])
    )
    found, gears = [], job.gear_set
    for sheet in sheets_of(job):
        found += [f"{sheet.name}: {fault}" for fault in faults(sheet)]
        if part := gears.parts.get(sheet.name):
            found += wrong_dimensions(sheet, part, gears.figures, job.mm_per_unit)
            found += missing_sizes(sheet, part, job.mm_per_unit)
    return len(sheets_of(job)), found
