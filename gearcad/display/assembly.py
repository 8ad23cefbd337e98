"""The assembly in its worst position, with its main dimensions and the least gap magnified."""

import math
import textwrap
from functools import reduce

import shapely
from matplotlib.axes import Axes
from matplotlib.patches import Circle, PathPatch
from matplotlib.path import Path

from gearcad.checking import CheckResult, check_rows, worst_place
from gearcad.display.dimensions import draw_dimensions
from gearcad.display.labels import describe
from gearcad.display.palette import FAULT, INK, TONES, part_colors
from gearcad.display.plots import new_figure, png_bytes
from gearcad.display.summary import headline
from gearcad.display.views import box_of, darker, features_of, posed
from gearcad.geometry.lengths import length_number, mm_per_unit
from gearcad.model.gearset import GearSet, Placement, pictured


def assembly_picture(result: CheckResult, units: str = "mm") -> bytes:
    figure, gears = new_figure(12, 6.6), result.gear_set
    axes = figure.subplot_mosaic(
        [["whole", "detail" if result.pairs else "text"], ["whole", "text"]],
        width_ratios=(1.5, 1),
        height_ratios=(1.3, 1),
    )
    angle, spot = worst_place(result) if result.pairs else (0.0, 0j)
    left, bottom, right, top = box_of(gears, angle)
    size = max(right - left, top - bottom) / 2
    draw_set(axes["whole"], gears, angle, size / 5000)
    draw_dimensions(axes["whole"], gears, angle, units)
    axes["whole"].set_axis_off()
    if result.pairs:
        mark = Circle((spot.real, spot.imag), size / 28, fill=False, color=FAULT, lw=1.5, zorder=9)
        axes["whole"].add_patch(mark)
        _magnify(axes["detail"], result, size, units)
    _caption(axes["text"], result, units)
    title = "".join(c if c.isascii() or ord(c) < 0x500 else "?" for c in gears.name[:80])
    figure.suptitle(title, x=0.01, ha="left", size=15, weight="bold", parse_math=False)
    return png_bytes(figure)


def _caption(axes: Axes, result: CheckResult, units: str) -> None:
    said = headline(result.verdict, result.findings)
    findings = sorted(result.findings, key=lambda f: (f.severity, f.code != "unchecked"))
    named = dict.fromkeys((f.severity, f.code.replace("_", " ")) for f in findings)
    # With no sweep to tell of, there is room for the figures.
    own = (describe(k, v, units) for k, v in result.figures.items() if v is not None)
    readings = (*check_rows(result, units), *named) if result.pairs else (*named, *own)
    rows = [
        ("" if k else label, line)
        for label, value in readings
        for k, line in enumerate(value.split(", ") if len(value) > 48 else [value])
    ][: 11 if result.pairs else 24]
    pitch = 0.07 if result.pairs else 0.07 / 2.3
    axes.set_axis_off()
    style = {"weight": "bold", "color": TONES[said.tone], "va": "top"}
    axes.text(0, 1, said.word, style, size=20)
    axes.text(
        0, 1 - 1.86 * pitch, textwrap.shorten(said.remark, 60, placeholder=" …"), style, size=10
    )
    for k, (label, value) in enumerate(rows):
        y = 1 - (3.7 + k) * pitch
        axes.text(0, y, label, size=8.5, color="#5f6b76")
        # A name from a file may be long, and must not squeeze the pictures.
        axes.text(0.3, y, value, size=8.5, color=INK, parse_math=False, in_layout=False)


def _fill(axes: Axes, geometry: shapely.Geometry, **style: object) -> None:
    polygons = [p for p in shapely.get_parts(shapely.orient_polygons(geometry)) if p.area]
    rings = (
        [Path(shapely.get_coordinates(ring), closed=True) for ring in shapely.get_rings(polygons)]
        if polygons
        else []
    )
    if rings:
        axes.add_patch(PathPatch(Path.make_compound_path(*rings), **style))


def draw_set(axes: Axes, gears: GearSet, angle: float, tolerance: float) -> None:
    colors = part_colors(gears.all_parts)
    dashed = {"facecolor": "none", "lw": 0.7, "linestyle": "--"}
    for placed in sorted(pictured(gears), key=lambda p: (p.is_plate, -p.z)):
        color = colors[placed.part.name]
        style = {"facecolor": (*color, 0.5 if placed.z else 0.9), "lw": 0.6}
        shapes = [(placed.part.polygon(tolerance), dashed if placed.is_plate else style)]
        for feature in features_of(placed):
            loops = [loop.polygon(tolerance) for loop in feature.loops]
            filled = {"facecolor": (*darker(color), 0.6), "lw": 0.6}
            shape = reduce(shapely.symmetric_difference, loops)
            shapes.append((shape, filled if feature.seen else dashed))
        for shape, own in shapes:
            _fill(axes, posed(shape, placed, angle), edgecolor=INK, **own)
    axes.autoscale_view()
    axes.set_aspect("equal", "datalim")


def _magnify(axes: Axes, result: CheckResult, size: float, units: str) -> None:
    half = min(max(8 * abs(result.min_gap), 0.02), size / 2)
    gears, (angle, spot) = result.gear_set, worst_place(result)
    colors, placed = part_colors(gears.all_parts), {p.name: p for p in gears.placements}
    window = shapely.box(
        spot.real - 2 * half, spot.imag - 2 * half, spot.real + 2 * half, spot.imag + 2 * half
    )
    shapes = []
    for part in (result.pair.first, result.pair.second):
        own = placed[part.name]
        color = colors[_pin_at(gears, own, angle, spot).part.name]
        held = Placement(part.name, part, own.axis(angle), gears.turn_in(result.pair, part, angle))
        shapes.append(posed(part.polygon(max(half / 400, 2e-5)), held, 0) & window)
        _fill(axes, shapes[-1], facecolor=(*color, 0.9), edgecolor=INK, lw=0.8)
    _fill(axes, shapes[0] & shapes[1], facecolor=FAULT, lw=0)
    unit = mm_per_unit(units)
    bar = unit * 10.0 ** math.floor(math.log10(half / unit))
    left, bottom = spot.real - 1.15 * half, spot.imag - 0.88 * half
    axes.plot([left, left + bar], [bottom, bottom], color=INK, lw=3, solid_capstyle="butt")
    axes.text(left, bottom + half / 25, _small(bar, units), size=9)
    axes.set(
        xlim=(spot.real - 1.25 * half, spot.real + 1.25 * half),
        ylim=(spot.imag - half, spot.imag + half),
    )
    axes.set(aspect="equal", xticks=[], yticks=[])
    axes.set_title(f"The least gap: {_small(round(result.min_gap, 5), units)}", loc="left", size=10)
    axes.spines[:].set_color(FAULT)


def _pin_at(gears: GearSet, own: Placement, angle: float, spot: complex) -> Placement:
    """Loose pins are swept as the plate that holds them, but have a color of their own."""
    pins = [p for p in pictured(gears) if p.part.bought and p.part.bought.kind == "dowel"]
    pins = [p for p in pins if abs(p.axis(angle) - spot) < 1.5 * p.part.outer_radius]
    return pins[0] if pins and (own.holds_pins or own.part.internal) else own


def _small(length: float, units: str) -> str:
    if units == "mm" and abs(length) < 1:
        return f"{1000 * length:zg} µm"
    return f"{length_number(length, units)} {units}"
