"""The chambers, flow and ports of any internal pair with one tooth's difference."""

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
import shapely

from gearcad.analysis.chambers import ChamberFlow, flow_of
from gearcad.analysis.delivery import at_duty, flow_plot, flow_table, ideal_torque
from gearcad.analysis.results import Plot, Section, numbered_columns, ring_picture, ring_tie
from gearcad.analysis.seals import Seals
from gearcad.analysis.tooth_gaps import turn_in_degrees
from gearcad.checking import CheckResult
from gearcad.designs.design import Design
from gearcad.designs.duty import Duty
from gearcad.designs.ports import EVENTS, Ports
from gearcad.errors import GearcadError
from gearcad.families.gerotor import Gerotor, chambers_in
from gearcad.families.ports import Kidneys
from gearcad.families.pumps.chambers import Chambers, OutlineChambers, chambers_of
from gearcad.families.pumps.openings import as_meant
from gearcad.geometry.arrays import TAU, Points, to_xy
from gearcad.model.pairs import Pair

SAMPLES = 240
"""Of the throats, in a pitch."""


def sections(design: Design, result: CheckResult) -> list[Section]:
    """Of a design in mm. A pair that has no sealed chambers gets a note."""
    pair, ports = result.pair, getattr(design, "ports", None)
    try:
        chambers = sealed_chambers(design, pair)
    except GearcadError as error:
        return [Section("Chambers and flow", notes=(str(error),))]
    seals, cavity = Seals.of(chambers, SAMPLES), pair.second.outline
    flow = flow_section(
        flow_of(chambers, seals), cavity.area, pair.first.width, design.duty or Duty()
    )
    clockwise = bool(ports and ports.direction == "cw")
    tie = ring_tie(seals.count, TAU / (seals.z - 1), seals.start, clockwise=clockwise)
    ring = ring_picture(seals.count, tie, partial(seals.wedges, cavity.max_radius))
    found = [replace(flow, chambers={"rings": [ring], "clockwise": clockwise, "internal": True})]
    if ports or getattr(design, "housing", None):
        found.append(_port_section(Kidneys.of(design, ports or Ports(), chambers)))
    return found


def sealed_chambers(design: Design, pair: Pair) -> Chambers:
    """Of a design in mm, with the axes where they are meant to be."""
    if isinstance(design, Gerotor):
        chambers = chambers_in(design, pair)
    else:
        chambers = chambers_of(as_meant(design, pair))
    if isinstance(chambers, OutlineChambers) and not chambers.seals:
        raise GearcadError(
            f"No tooth of {pair.first.name} or {pair.second.name} stays near its mate all the way "
            "round, so their chambers are open to each other and they cannot pump."
        )
    return chambers


def polygons_of(boundaries: Sequence[Points]) -> Any:
    """Where two flanks touch, their chords may cross."""
    owner = np.repeat(np.arange(len(boundaries)), [len(boundary) for boundary in boundaries])
    rings = shapely.linearrings(to_xy(np.concatenate(boundaries)), indices=owner)
    polygons = shapely.polygons(rings)
    crossed = ~shapely.is_valid(polygons)
    polygons[crossed] = shapely.make_valid(
        polygons[crossed], method="structure", keep_collapsed=False
    )
    return polygons


def flow_section(flow: ChamberFlow, cavity_area: float, width: float, duty: Duty) -> Section:
    z = flow.z
    degrees = turn_in_degrees(z)
    areas = flow.area(flow.betas(np.radians(degrees)), cavity_area)
    least, most = flow.area(np.array(flow.extremes), cavity_area)
    displacement = flow.displacement * width / 1000
    figures = {
        "displacement_cm3": displacement,
        # With the outer rotor fixed, the rotors go through z times as many meshes in a turn.
        "orbiting_displacement_cm3": z * displacement,
        "flow_irregularity": flow.irregularity,
        "min_chamber_area": float(least),
        "max_chamber_area": float(most),
        "dead_volume_cm3": float(least) * width / 1000,
    }
    a_turn = flow.delivery(np.radians(degrees)) * TAU * width / 1000
    table = flow_table(degrees, a_turn, duty)
    figures |= at_duty(displacement, duty)
    if duty.pressure_bar is not None:
        outer = flow.outer_share(np.radians(degrees)) * TAU * width / 1000
        table["outer_fluid_torque_n_m"] = torque = outer * ideal_torque(1, duty.pressure_bar)
        figures["outer_fluid_torque_n_m"] = float(torque[:-1].mean())
    shown = tuple(f"area_{k}" for k in range(1, min(flow.count, 10) + 1))
    return Section(
        "Chambers and flow",
        figures,
        {"chambers": {"angle": degrees} | numbered_columns("area", areas), "flow": table},
        (
            Plot("chambers", "Chamber areas", "chambers", "angle", shown, "area"),
            flow_plot(duty),
        ),
    )


def _port_section(kidneys: Kidneys) -> Section:
    """Angles count in the direction of rotation."""
    z, rate = kidneys.chambers.count, kidneys.chambers.rate
    # Every chamber goes the same way in turn, so one turn of one chamber serves for all.
    steps = z * math.ceil(360 / z)
    beta = np.linspace(0, TAU, steps + 1)
    chambers = polygons_of(kidneys.chambers.boundaries(beta[:-1]))
    rows = (np.arange(steps + 1)[:, None] + steps // z * np.arange(z)) % steps
    table = {"angle": np.degrees(beta) / rate, "beta": np.degrees(beta)}
    figures = {f"{event}_beta": at for event, at in zip(EVENTS, kidneys.timing, strict=True)}
    for name, port in zip(("inlet", "outlet"), kidneys.polygons, strict=True):
        areas = shapely.area(shapely.intersection(port, chambers))
        table |= numbered_columns(f"{name}_area", areas[rows])
        figures[f"{name}_port_area"] = getattr(kidneys, name).area
    columns = "inlet_area_1", "outlet_area_1"
    plot = Plot("ports", "Open area of one chamber", "ports", "angle", columns, "open_area")
    return Section("Ports", figures, {"ports": table}, (plot,))
