"""A pump over a grid of speeds and pressures, each with a steady outlet."""

import math
from collections.abc import Sequence
from dataclasses import replace
from itertools import product

import numpy as np

from gearcad.analysis.results import Section
from gearcad.display.records import Columns
from gearcad.errors import GearcadError
from gearcad.geometry.arrays import Floats
from gearcad.model.gearset import Finding
from gearcad.progress import Progress
from gearcad.simulation.balances import Running
from gearcad.simulation.fluid import BAR
from gearcad.simulation.model import CannotRunError, Model
from gearcad.simulation.performance import L_MIN, RPM
from gearcad.simulation.points import FAIR, QUICK, settled
from gearcad.writing import File

USUAL_SHARES = np.linspace(0.2, 2, 10)
"""Of the duty's speed and pressure."""

MOST_POINTS = 10_000

_COLUMNS = (
    *("delivered_flow_l_min", "volumetric_efficiency", "mechanical_efficiency"),
    *("overall_efficiency", "shaft_torque_n_m", "shaft_power_w", "min_chamber_absolute_bar"),
    "cavitates",
)


def grid_of(
    running: Running, speeds: Sequence[float] | None, pressures: Sequence[float] | None
) -> tuple[Floats, Floats]:
    """In rpm and bar."""
    if pressures is None and not running.rise:
        raise GearcadError("A map at duty.pressure_bar = 0 needs its pressures, as in 0:10:6.")
    axes = (
        _axis("speeds", speeds, running.speed * RPM, 1e-3, 1e6),
        _axis("pressures", pressures, running.rise / BAR, 0, 1e4),
    )
    if (count := len(axes[0]) * len(axes[1])) > MOST_POINTS:
        raise GearcadError(f"This map has {count:,} points. It may have {MOST_POINTS:,}.")
    return axes


def _axis(
    name: str, given: Sequence[float] | None, duty: float, least: float, most: float
) -> Floats:
    if given is None:
        return np.array([float(f"{duty * share:.10g}") for share in USUAL_SHARES])
    try:
        values = np.unique(np.asarray(given, float))
    except (TypeError, ValueError):
        values = np.empty(0)
    if not (len(values) and least <= values[0] and values[-1] <= most):
        raise GearcadError(f"The {name} of a map must be numbers from {least:g} to {most:,.0f}.")
    return values


def map_section(
    model: Model, running: Running, grid: tuple[Floats, Floats], progress: Progress | None
) -> tuple[Section, list[Finding]]:
    """A point that does not converge or settle has no values."""
    points, rows = list(product(*grid)), []
    for speed, pressure in points:
        rows.append(_row(model, replace(running, speed=speed / RPM, rise=pressure * BAR)))
        if progress:
            progress(len(rows), len(points))
    values = np.column_stack([points, rows])
    table = dict(zip(("speed_rpm", "pressure_bar", *_COLUMNS), values.T, strict=True))
    table["cavitates"] = table["cavitates"] == 1
    figures, overall, findings = {}, table["overall_efficiency"], []
    if np.isfinite(overall).any():
        best = int(np.nanargmax(overall))
        keys = "overall_efficiency", "speed_rpm", "pressure_bar"
        figures = {f"best_{key}": float(table[key][best]) for key in keys}
    if missing := int(np.isnan(table["delivered_flow_l_min"]).sum()):
        message = (
            f"{missing} of the map's {len(points)} points did not converge, and are left empty."
        )
        findings.append(Finding("warning", "not_converged", message, missing, 0))
    return Section("Map", figures, {"map": table}), findings


def _row(model: Model, running: Running) -> list[float]:
    try:
        own, accuracy = settled(model, running, QUICK)
    except CannotRunError:
        return [math.nan] * len(_COLUMNS)
    if accuracy.volumetric_efficiency > FAIR[0] or accuracy.shaft_torque > FAIR[1]:
        return [math.nan] * len(_COLUMNS)
    efficiencies = own.volumetric_efficiency, own.mechanical_efficiency, own.overall_efficiency
    shaft = own.torque, own.torque * running.speed
    return [own.flow * L_MIN, *efficiencies, *shaft, own.extremes[0] / BAR, own.cavitates]


def map_plots(table: Columns, duty: tuple[float, float]) -> list[File]:
    from gearcad.display.plots import contour_map, curve_family

    x, each = "speed_rpm", "pressure_bar"
    counts = [len(np.unique(table[key])) for key in (x, each)]
    if counts[0] == 1:
        x, each = each, x
    curves = {"flow": "delivered_flow_l_min", "power": "shaft_power_w"}
    files = [
        (
            f"map_{name}.png",
            curve_family(f"{key.split('_')[0].capitalize()} {name}", table, x, key, each),
        )
        for name, key in curves.items()
    ]
    for kind in ("volumetric", "mechanical", "overall") if min(counts) > 1 else ():
        key, title = f"{kind}_efficiency", f"{kind.capitalize()} efficiency"
        files.append((f"map_{key}.png", contour_map(title, table, key, duty)))
    return files
