"""What a Moineau pump conveys. Its cavities keep their size, and screw along the outer rotor."""

import math

from gearcad.analysis.delivery import at_duty
from gearcad.analysis.results import Section
from gearcad.designs.duty import Duty
from gearcad.model.pairs import Pair

NOTE = (
    "The displacement, flow and torque are for a turn of the inner rotor in an outer rotor that "
    "stands still, with no leakage. The cavities then move one lead for each of its lobes."
)


def moineau_section(pair: Pair, lead: float, clearance: float, duty: Duty) -> Section:
    inner, outer = pair.first, pair.second
    # The clearance belongs to no cavity.
    film = clearance * (inner.outline.perimeter + math.pi * clearance)
    area, travel = outer.outline.area - inner.outline.area - film, abs(lead) * inner.teeth
    displacement = area * travel / 1000
    figures = {
        "displacement_cm3": displacement,
        "fixed_axes_displacement_cm3": displacement / outer.teeth,
        "cavity_area": area,
        "cavity_volume_cm3": area * abs(lead) / outer.teeth / 1000,
    } | at_duty(displacement, duty)
    if duty.speed_rpm:
        figures["cavity_speed_m_s"] = travel * duty.speed_rpm / 60_000
        figures["orbit_speed_rpm"] = inner.teeth * duty.speed_rpm
    if duty.pressure_bar is not None:
        figures["stage_pressure_bar"] = duty.pressure_bar / max(outer.width / abs(lead), 1)
    return Section("Cavities and flow", figures, notes=(NOTE,))
