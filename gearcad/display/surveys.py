"""Pictures of other people's outlines: numbered, and against a design."""

import math
from collections.abc import Sequence
from typing import Protocol

import numpy as np
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from matplotlib.ticker import AutoLocator, MultipleLocator

from gearcad.display.palette import FAULT, INK, SERIES
from gearcad.display.plots import dress, new_figure, png_bytes
from gearcad.geometry.arcpath import ArcPath
from gearcad.geometry.arrays import Floats, Points, to_xy
from gearcad.geometry.lengths import length_number, mm_per_unit
from gearcad.geometry.lobes import evenly
from gearcad.kinematics.distance import DistanceField
from gearcad.model.parts import Part

MOST_LABELS = 44
MOST_CALLED_OUT = 20
"""In a file with more shapes than this, only those with teeth get labels."""


class Shape(Protocol):
    """What is shown of a shape in a file. Its `paths` are about its `center`."""

    @property
    def index(self) -> int: ...
    @property
    def kind(self) -> str: ...
    @property
    def teeth(self) -> int: ...
    @property
    def label(self) -> str: ...
    @property
    def center(self) -> tuple[float, float]: ...
    @property
    def paths(self) -> list[ArcPath]: ...


def shapes_figure(
    name: str, shapes: Sequence[Shape], gaps: Sequence[tuple[float, float]], units: str = "mm"
) -> Figure:
    """Labels stand in two columns beside the drawing, so that none covers another."""
    figure = new_figure(15, 7.8)
    figure.set_layout_engine("none")
    axes = figure.add_axes((0.285, 0.07, 0.45, 0.865))
    toothed = [shape for shape in shapes if shape.teeth]
    named = (toothed if toothed and len(shapes) > MOST_CALLED_OUT else shapes)[:MOST_LABELS]
    every = {shape: _draw_shape(axes, shape) for shape in shapes[::-1]}
    for gap in gaps[:MOST_LABELS]:
        axes.plot(*gap, "o", markerfacecolor="none", color=FAULT, markersize=12)
    shown = to_xy(np.concatenate([every[shape] for shape in named]))
    middle, half = (shown.min(axis=0) + shown.max(axis=0)) / 2, 0.56 * np.ptp(shown, axis=0).max()
    axes.set(xlim=(middle[0] - half, middle[0] + half), ylim=(middle[1] - half, middle[1] + half))
    axes.set_aspect("equal")
    dress(axes, name, "x", "y", units)
    _tick_in(units, axes.xaxis, axes.yaxis)
    # Shapes about one center take the two sides by turns.
    ordered = sorted(named, key=lambda s: (round((s.center[0] - middle[0]) / half), s.index % 2))
    count = len(ordered) // 2
    for side, column, own in ((-1, 0.245, ordered[:count]), (1, 0.75, ordered[count:])):
        own = sorted(own, key=lambda s: (-round((s.center[1] - middle[1]) / half * 3), s.index))
        step = min(0.9 / max(len(own), 1), 0.08)
        for row, shape in enumerate(own):
            y = 0.5 + step * ((len(own) - 1) / 2 - row)
            toward = complex(middle[0] + side * half, middle[1] + (2 * y - 1) * half)
            spot = every[shape][np.abs(every[shape] - toward).argmin()]
            _call_out(axes, shape, spot, (column, y))
    return figure


def _tick_in(units: str, *sides: Axis) -> None:
    """Axes that are drawn in mm are marked at round inches."""
    if units == "in":
        for side in sides:
            unit, (low, high) = mm_per_unit(units), side.get_view_interval()
            first, second, *_ = AutoLocator().tick_values(low / unit, high / unit)
            side.set_major_locator(MultipleLocator((second - first) * unit))
            side.set_major_formatter(lambda mm, _: length_number(mm, units))


def _color(shape: Shape) -> str:
    return SERIES[shape.index % len(SERIES)] if shape.teeth else "#8a949c"


def _draw_shape(axes: Axes, shape: Shape) -> Points:
    """Returns points all along it."""
    paths = [path.moved(1, complex(*shape.center)) for path in shape.paths]
    loops = [path.flattened(path.stations[-1] / 20_000) for path in paths]
    lines = [to_xy(np.append(loop, loop[0])) for loop in loops]
    width = 1.3 if shape.kind in ("gear", "ring", "rack") else 0.8 if shape.teeth else 0.4
    axes.add_collection(LineCollection(lines, colors=_color(shape), linewidths=width))
    if shape.teeth and shape.kind != "rack":
        axes.plot(*shape.center, "+", color=_color(shape), markersize=10)
    return np.concatenate([evenly(path, 400 // len(paths) + 12) for path in paths])


def _call_out(axes: Axes, shape: Shape, spot: complex, at: tuple[float, float]) -> None:
    left = at[0] < 0.5
    axes.annotate(
        f"{shape.index}: {shape.label}",
        (spot.real, spot.imag),
        at,
        textcoords="figure fraction",
        ha="right" if left else "left",
        va="center",
        size=8,
        color=_color(shape) if shape.teeth else INK,
        weight="bold" if shape.kind in ("gear", "ring", "rack") else "normal",
        arrowprops={"arrowstyle": "-", "color": _color(shape), "lw": 0.6, "relpos": (left, 0.5)},
    )


def deviation_picture(part: Part, points: Points, deviations: Floats, units: str = "mm") -> bytes:
    figure = new_figure(12, 5.6)
    shape, curve = figure.subplots(1, 2)
    room = 0.08 * part.outline.max_radius / max(float(np.abs(deviations).max()), 1e-5)
    decade = 10.0 ** math.floor(math.log10(room))
    times = max(max(step for step in (1, 2, 5) if step * decade <= room) * decade, 1)
    distance, normal = DistanceField.of(part.outline).nearest(points)
    feet = points - distance * normal
    whiskers = np.stack([to_xy(feet), to_xy(feet + times * distance * normal)], axis=1)
    colors = np.where(deviations > 0, FAULT, SERIES[0])
    stride = len(points) // 3000 + 1
    shape.add_collection(
        LineCollection(list(whiskers[::stride]), colors=colors[::stride], linewidths=0.6)
    )
    for loop in part.outline.loops():
        shape.fill(*loop.points().T, fill=False, edgecolor=INK, linewidth=1)
    shape.set_aspect("equal", "datalim")
    dress(shape, f"{part.name}: deviation × {times:g}, red for extra material", "x", "y", units)
    _tick_in(units, shape.xaxis, shape.yaxis)
    key, unit, places = ("deviation", "in", 5) if units == "in" else ("deviation_um", "µm", 1)
    shown = deviations / mm_per_unit(units) if units == "in" else 1000 * deviations
    curve.scatter(np.degrees(np.angle(points)) % 360, shown, 3, colors, linewidths=0)
    curve.axhline(0, color=INK, linewidth=0.8)
    curve.set_xlim(0, 360)
    span = f"{shown.min():z.{places}f} to {shown.max():z.{places}f} {unit}"
    dress(curve, f"Along the normal: {span}", "angle", key, units)
    return png_bytes(figure)
