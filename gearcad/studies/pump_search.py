"""The search among a gerotor's proportions for those that are best at each goal."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import replace
from functools import cache

import numpy as np

from gearcad.designs.requests import PumpRequest, option
from gearcad.errors import GearcadError
from gearcad.progress import Progress
from gearcad.studies.candidates import Candidate
from gearcad.studies.proportions import Proportions
from gearcad.studies.shortlists import winners

TEETH = range(4, 14)
BOUNDS = (1.15, 2.4), (0.3, 0.92)
"""Of the trochoid coefficient, and of the tooth radius as a share of the one that undercuts."""

GOALS = {
    "flow_irregularity": "evenest flow",
    "max_pressure_mpa": "least contact pressure",
    "max_sliding_speed_m_s": "least sliding speed",
    "outer_diameter": "smallest",
}


def best_pumps(request: PumpRequest, progress: Progress) -> dict[Candidate, list[str]]:
    grid = [
        Candidate(Proportions(z, coefficient, share), request)
        for z in ([request.teeth] if request.teeth else TEETH)
        for coefficient in (1.15, 1.3, 1.5, 1.75, 2.05, 2.4)
        for share in (0.3, 0.5, 0.65, 0.8, 0.92)
    ]
    sound = [candidate for candidate in grid if min(candidate.margins[:2]) >= 0]
    feasible = [candidate for candidate in sound if min(candidate.margins) >= 0]
    if not feasible:
        nearest = max(sound, key=lambda candidate: min(candidate.margins[2:]))
        feasible = [_refined(nearest, lambda candidate: -min(candidate.margins[2:]), 2)]
        if min(feasible[0].margins) < 0:
            raise GearcadError(_what_to_relax([*sound, *feasible], request))
    finalists: list[Candidate] = []
    for done, goal in enumerate(GOALS):
        progress(done, len(GOALS))
        finalists += _best(feasible, goal)
    progress(len(GOALS), len(GOALS))
    return winners(finalists, GOALS, Candidate.figure)


def _best(feasible: list[Candidate], goal: str) -> list[Candidate]:
    """The best on the grid for each of the two best tooth counts, refined."""

    def score(candidate: Candidate) -> float:
        return math.log(candidate.figure(goal))

    starts: dict[int, Candidate] = {}
    for candidate in sorted(feasible, key=score):
        starts.setdefault(candidate.shape.z, candidate)
    return [_refined(start, score) for start in list(starts.values())[:2]]


def _refined(
    start: Candidate, score: Callable[[Candidate], float], kept: int | None = None
) -> Candidate:
    """The best candidate tried that keeps its margins, or the first `kept` of them."""
    from scipy.optimize import minimize

    tried = [start]

    @cache
    def at(coefficient: float, share: float) -> Candidate:
        tried.append(
            replace(start, shape=Proportions(start.shape.z, float(coefficient), float(share)))
        )
        return tried[-1]

    margins = {"type": "ineq", "fun": lambda x: np.array(at(*x).margins[:kept]) - 2e-4}
    minimize(
        lambda x: score(at(*x)),
        [start.shape.coefficient, start.shape.share],
        method="SLSQP",
        bounds=BOUNDS,
        constraints=margins,
        options={"maxiter": 12, "ftol": 1e-4, "eps": 1e-3},
    )
    return min((c for c in tried if min(c.margins[:kept]) >= 0), key=score)


def _what_to_relax(candidates: list[Candidate], request: PumpRequest) -> str:
    """Each limit that would do alone, with the nearest value at which some candidate fits."""
    ways = []
    for limit in ("max_diameter", "width", "shaft", "tool"):
        given = getattr(request, limit) or 0
        values = [value for candidate in candidates if (value := candidate.needs(limit))]
        if values:
            value = min(values, key=lambda value: abs(value - given))
            side, spare = ("least", 1.001) if value > given else ("most", 0.999)
            ways.append(f"{option(limit)} to at {side} {value * spare / request.unit:.5g}")
    remedy = (
        f"Change {', or '.join(ways)} {request.units}." if ways else "Relax several of the limits."
    )
    return f"No gerotor of {request.volume / 1000:.4g} cm³ meets these limits. {remedy}"
