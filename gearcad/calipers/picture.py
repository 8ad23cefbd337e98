"""Both rotors with the jaws of each reading, and what a further one would say."""

from collections.abc import Mapping, Sequence

import numpy as np
from matplotlib.axes import Axes

from gearcad.calipers.readings import READINGS, Jaws, Rotors
from gearcad.designs.requests import option
from gearcad.display.palette import INK, SERIES, part_colors
from gearcad.display.plots import new_figure, png_bytes
from gearcad.geometry.arrays import TAU, Points, cis
from gearcad.geometry.lengths import length_number, length_text
from gearcad.model.gearset import GearSet
from gearcad.model.parts import Part

TO_READ = SERIES[3]


def readings_picture(
    gears: GearSet, pumps: Sequence[Rotors], given: Mapping[str, float], to_read: Sequence[str]
) -> bytes:
    """`pumps` are the one made, and those with the least and the greatest tooth radius."""
    made, *ends = pumps
    figure, units = new_figure(12, 7.2), gears.units
    panels = figure.subplots(2, 2, height_ratios=(5, 1)).T
    for (axes, key), rotor in zip(panels, ("inner", "outer"), strict=True):
        part = gears.parts[rotor]
        _draw_part(axes, part, part_colors(gears.parts)[rotor])
        names = [
            name for name in dict.fromkeys((*to_read, *given)) if READINGS[name].rotor == rotor
        ]
        for count, name in enumerate(names):
            reading, label = READINGS[name], f"{option(name)} "
            if name not in to_read:
                label += length_text(given[name], units, 2)
            else:
                low, high = sorted(reading.value(end) for end in ends)
                label = f"Read {label.strip()}, {length_number(low, units, 2)} to "
                label += f"{length_number(high, units, 2)} {units}"
            # Each reading is turned on by whole teeth, to stand clear of the others.
            turn = complex(cis(TAU * (count % part.teeth) / part.teeth))
            jaws = [turn * end for end in reading.jaws(made)]
            color = SERIES[(0, 2, 4, 5, 9, 6)[count]] if name not in to_read else TO_READ
            label += f": {reading.told(made)}"
            _draw_jaws(axes, (jaws[0], jaws[1]), _jaw_length(name, made), color, label)
        for end, style in zip(ends if to_read else (), (":", "--"), strict=False):
            label = f"tooth radius {length_text(end.trochoid.r, units, 2)}"
            for k, line in enumerate(_flanks(end, rotor)):
                axes.plot(line.real, line.imag, style, c=INK, lw=0.8, label="_" * bool(k) + label)
        reach = 1.05 * gears.parts["outer"].outer_radius
        axes.set(xlim=(-reach, reach), ylim=(-reach, reach), aspect="equal")
        axes.set_title(f"{rotor} rotor", loc="left", weight="bold")
        axes.set_axis_off()
        key.set_axis_off()
        key.legend(*axes.get_legend_handles_labels(), loc="upper left", frameon=False, fontsize=9)
    return png_bytes(figure)


def _draw_part(axes: Axes, part: Part, color: tuple[float, float, float]) -> None:
    for contour in part.contours:
        fill = "white" if contour.cavity else tuple(0.6 + 0.4 * level for level in color)
        axes.fill(*contour.outline.points(0.005).T, facecolor=fill, edgecolor=INK, linewidth=1)


def _jaw_length(name: str, made: Rotors) -> float:
    """Flat jaws reach over two lobes; the others are knife edges."""
    return 1.6 * made.inner_tip if name == "span" else made.inner_tip / 5


def _draw_jaws(axes: Axes, jaws: Jaws, length: float, color: str, label: str) -> None:
    first, second = jaws
    across = 1j * (second - first) / abs(second - first) * np.array([-length, length]) / 2
    for end, own in ((first, label), (second, "_")):
        axes.plot((end + across).real, (end + across).imag, color=color, linewidth=2, label=own)
    arrow = {"arrowstyle": "<|-|>", "color": color, "shrinkA": 0, "shrinkB": 0}
    axes.annotate("", (first.real, first.imag), (second.real, second.imag), arrowprops=arrow)


def _flanks(pump: Rotors, rotor: str) -> list[Points]:
    ideal = pump.trochoid
    if rotor == "inner":
        points = ideal.inner_outline(pump.clearance).vertices(0.005)
        return [np.append(points, points[0])]
    tooth = ideal.R - ideal.r * cis(np.linspace(-np.pi, np.pi, 361))
    tooth = tooth[(np.abs(tooth) < pump.root) & (np.abs(np.angle(tooth)) < np.pi / ideal.z)]
    return [tooth * turn for turn in cis(TAU * np.arange(ideal.z) / ideal.z)]
