"""Gerotors that are sized for the flow that is left after leakage, by simulating them."""

from __future__ import annotations

from dataclasses import replace
from functools import lru_cache

from gearcad.designs.requests import PumpRequest
from gearcad.errors import GearcadError
from gearcad.progress import Progress
from gearcad.studies.candidates import Candidate, gerotor_of
from gearcad.studies.pump_search import best_pumps

LEAST_EFFICIENCY = 0.5


def delivering_pumps(request: PumpRequest, progress: Progress) -> dict[Candidate, list[str]]:
    """The search is repeated with the displacement that its leakiest winner would need."""
    volume, wanted = 1.03 * request.volume, request.delivered or 0.0
    for _ in range(4):
        won = best_pumps(request.model_copy(update={"displacement": volume / 1000}), progress)
        share = min(map(_delivery, won)) / wanted
        if share >= 1:
            return {_trimmed(candidate, wanted): goals for candidate, goals in won.items()}
        volume *= 1.01 / max(share, 0.2) ** 1.2
        if volume > request.volume / LEAST_EFFICIENCY:
            break
    raise GearcadError(
        f"No gerotor was found that delivers {wanted:g} L/min here: it leaks or fails to fill over "
        "half of what it displaces. Give a smaller --clearance or --face-gap, a thicker fluid, or "
        "another --speed. Size with --flow, and gearcad simulate shows where it is lost."
    )


def _trimmed(candidate: Candidate, wanted: float) -> Candidate:
    """As small as still delivers enough, and still meets the other limits."""
    for _ in range(3):
        request, spare = candidate.request, _delivery(candidate) / (1.002 * wanted)
        less = {"displacement": request.volume / 1000 * (1 - 0.8 * (1 - 1 / spare))}
        smaller = replace(candidate, request=request.model_copy(update=less))
        if spare < 1.002 or min(smaller.margins) < 0 or _delivery(smaller) < wanted:
            break
        candidate = smaller
    return candidate


def _delivery(candidate: Candidate) -> float:
    return simulated_delivery(candidate)[0]


@lru_cache(64)
def simulated_delivery(candidate: Candidate) -> tuple[float, bool]:
    """The flow in L/min, and whether the pump cavitates."""
    from gearcad.simulation import performance, points
    from gearcad.simulation.model import CannotRunError

    design = gerotor_of(candidate, "").in_mm()
    model = points.model_of(design, design.assemble())
    try:
        run = points.settled(model, points.running_of(design), points.QUICK)[0]
    except CannotRunError as stop:
        raise GearcadError(
            "The simulation of a gerotor at this duty did not converge, so what it delivers is not "
            "known. Give a lower --pressure or --speed, or size with --flow."
        ) from stop
    return run.flow * performance.L_MIN, run.cavitates
