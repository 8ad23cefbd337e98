"""A gerotor with a `lead`: a Moineau pump, or a downhole motor.

Each rotor is twisted about its own axis, the inner one faster by the ratio of the teeth. So every
section is the plane pair at another angle, and the plane check holds for them all.
"""

import math
from collections.abc import Iterator
from dataclasses import replace

from gearcad.designs.design import refusal, stated_length
from gearcad.designs.limits import exceeds
from gearcad.errors import DesignError
from gearcad.families.gerotor_keys import GerotorKeys, outer_form_of
from gearcad.geometry.arrays import TAU
from gearcad.model.gearset import Finding, GearSet
from gearcad.model.pairs import Pair

MOST_STAGES = 30
"""Downhole motors have up to about ten."""

NOTE = (
    "The rotors are twisted. The check, the drawings and the tool paths are those of the section "
    "at z = 0; only solids and meshes have the twist. Square to the flanks the gap is smaller, "
    "down to the least normal gap."
)


def twisted(design: GerotorKeys, lead: float, pair: Pair) -> Pair:
    """Of a design in mm."""
    for key in ("ports", "housing", "pump"):
        if getattr(design, key):
            raise DesignError(
                f"[{key}] has no meaning with a lead: the fluid goes in at one end and out at the "
                "other. Remove one of the two."
            )
    inner, outer = pair.first, pair.second
    if exceeds(least := outer.width / MOST_STAGES, abs(lead)):
        harm = f"makes more than {MOST_STAGES} stages"
        if lead < 0:
            raise refusal(design, "lead", lead, harm, at_most=-least)
        raise refusal(design, "lead", lead, harm, at_least=least)
    twist = TAU * outer.width / lead
    inner = replace(inner, twist=twist * outer.teeth / inner.teeth)
    return replace(pair, first=inner, second=replace(outer, twist=twist))


def with_stages(design: GerotorKeys, lead: float, rotors: GearSet) -> GearSet:
    inner, outer = rotors.pairs[0].first, rotors.pairs[0].second
    # No flank leans more than the helix through the outer rotor's roots, or the inner rotor's tips.
    lean = max(abs(part.twist) * part.outline.max_radius / part.width for part in (inner, outer))
    figures = {
        "hand": "right" if lead > 0 else "left",
        "outer_lead": abs(lead),
        "inner_lead": abs(lead) * inner.teeth / outer.teeth,
        "stages": outer.width / abs(lead),
        "least_normal_gap": design.clearance / math.hypot(1, lean),
    }
    findings = tuple(_leaks(design, outer.width, abs(lead)))
    return replace(rotors, figures={**rotors.figures, **figures}, findings=findings, notes=(NOTE,))


def _leaks(design: GerotorKeys, width: float, lead: float) -> Iterator[Finding]:
    if exceeds(lead, width):
        message = (
            f"With {width / lead:.2f} stages a cavity is open at both ends, so the pump holds no "
            f"pressure. Make the width more than the lead, {stated_length(design, lead)}."
        )
        yield Finding("warning", "ports_connected", message, width / lead, 1.0)
    if design.profile == "epitrochoid" and outer_form_of(design) == "arcs":
        message = (
            "The room over the inner rotor's tips runs from end to end, and lets the fluid back. "
            'Use outer_form = "envelope".'
        )
        yield Finding("warning", "ports_connected", message)
