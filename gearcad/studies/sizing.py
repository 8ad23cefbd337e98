"""Gerotor designs that meet a requirement, each the best at something."""

from __future__ import annotations

from typing import Any

from gearcad.analysis.chambers import Flow
from gearcad.checking import check
from gearcad.designs.requests import PumpRequest
from gearcad.errors import GearcadError
from gearcad.families.gerotor import Gerotor, trochoid_of
from gearcad.progress import Progress, silent
from gearcad.studies.candidates import Candidate, gerotor_of
from gearcad.studies.delivery import delivering_pumps, simulated_delivery
from gearcad.studies.pump_search import GOALS, best_pumps
from gearcad.studies.shortlists import Sizing, title


def size_gerotor(
    *,
    max_diameter: float | str,
    displacement: float | None = None,
    flow: float | None = None,
    speed: float | None = None,
    width: float | str | None = None,
    shaft: float | str | None = None,
    pressure: float | None = None,
    tool: float | str | None = None,
    clearance: float | str | None = None,
    progress: Progress = silent,
    units: str = "mm",
    teeth: int | None = None,
    delivered: float | None = None,
    fluid: str | None = None,
    temperature: float | None = None,
    face_gap: float | str | None = None,
) -> Sizing:
    """Find gerotors for a `displacement`, a `flow` or a `delivered` flow. Give one of the three.

    A length is a number in `units`, or text with a unit of its own, such as "1/2 in".

    Args:
        max_diameter: The most that the outer rotor may measure outside.
        displacement: The volume moved in one turn, in cm³.
        flow: The flow with no leakage, in L/min. It needs `speed`.
        delivered: The flow after leakage, in L/min. It needs `speed` and `pressure`.
        speed: The inner rotor's speed, in rpm.
        pressure: The pressure across the pump, in bar.
        teeth: The outer rotor's teeth, by default the best of 4 to 13.
        width: The rotors' width, by default 0.4 of the diameter or more.
        shaft: The shaft's diameter.
        tool: The diameter of the smallest tool that will cut the rotors.
        clearance: The gap between the teeth, by default a thousandth of the diameter.
        fluid: The fluid's name, such as "5W-30".
        temperature: The fluid's temperature, in °C.
        face_gap: The gap on each face of the rotors.
        units: "mm" or "in", for the designs and for lengths that bring no unit.
        progress: A function that is called with the steps done and the steps in all.

    Returns:
        A `Sizing` with up to four `designs`, each the best at something. Its `figures` are in mm.

    Example:
        >>> import gearcad
        >>> pump = gearcad.size_gerotor(displacement=14, max_diameter=62, teeth=6).designs[0]
        >>> round(gearcad.analyze(pump).figures["displacement_cm3"])
        14
    """
    request = PumpRequest(**{key: value for key, value in locals().items() if key != "progress"})
    request = request.in_mm()
    if [displacement, flow, delivered].count(None) != 2 or not (displacement or speed):
        raise GearcadError("Give either the displacement, or the flow with the speed.")
    if delivered and not pressure:
        raise GearcadError("What a pump delivers depends on its pressure. Give that too.")
    won = delivering_pumps(request, progress) if delivered else best_pumps(request, progress)
    designs = [gerotor_of(candidate, title(goals, GOALS)) for candidate, goals in won.items()]
    figures = map(_figures, won, won.values(), designs)
    starved = [
        x.name
        for x, own in zip(designs, won, strict=True)
        if delivered and simulated_delivery(own)[1]
    ]
    warnings = (
        f'"{name}" cavitates at this duty; gearcad simulate says what helps.' for name in starved
    )
    return Sizing(tuple(designs), tuple(figures), (*_notes(request), *warnings))


def _notes(request: PumpRequest) -> tuple[str, ...]:
    aim = f"{request.volume / 1000:.4g} cm³ a turn"
    aim = f"{request.delivered:g} L/min, as simulated" if request.delivered else aim
    duty = f"{request.speed_rpm:g} rpm, and contact pressures at {request.pressure_bar:g} bar"
    return f"Sized for {aim}.", f"Speeds are at {duty} for steel."


def _figures(candidate: Candidate, goals: list[str], design: Gerotor) -> dict[str, Any]:
    result = check(design)
    if not result.ok:
        raise GearcadError(f"The best design fails its check. {result.findings[0].message}")
    width = result.pair.first.width
    return {
        "best_at": goals,
        "outer_teeth": design.outer_teeth,
        "displacement_cm3": Flow(trochoid_of(design.in_mm())).displacement * width / 1000,
        **{goal: candidate.figure(goal) for goal in GOALS},
        "outer_diameter": design.in_mm().outer_diameter,
        "width": width,
        "eccentricity": trochoid_of(design.in_mm()).e,
        "trochoid_coefficient": design.trochoid_coefficient,
        "equidistant_coefficient": design.equidistant_coefficient,
    } | (
        {"delivered_flow_l_min": simulated_delivery(candidate)[0]}
        if candidate.request.delivered
        else {}
    )
