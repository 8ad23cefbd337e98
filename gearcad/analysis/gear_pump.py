"""What a gear pump displaces and traps, with no leakage."""

import math
from dataclasses import replace

import numpy as np

from gearcad.analysis.delivery import at_duty, flow_plot, flow_table
from gearcad.analysis.results import Section
from gearcad.designs.duty import Duty
from gearcad.families.pumps.gear_pump import GearPumpLayout
from gearcad.geometry.arrays import TAU


def pump_section(pump: GearPumpLayout, duty: Duty) -> Section:
    sealing, width, z = pump.sealing, pump.width, pump.mesh.pinion.z
    if not sealing.seals:
        return Section("Gear pump", notes=("The teeth do not seal, so there is no displacement.",))
    displacement = sealing.displacement * width / 1000
    figures = {
        "displacement_cm3": displacement,
        "flow_irregularity": sealing.irregularity,
        "pulses_per_turn": z * len(sealing.pockets),
        "groove_land": sealing.land if pump.openings else None,
        "ideal_groove_land": sealing.ideal_land,
        "trapped_volume": sealing.trapped * width,
        "squeezed_volume": sealing.squeeze * width,
        "ungrooved_squeezed_volume": replace(sealing, given_land=math.inf).squeeze * width,
    }
    degrees = np.linspace(0, 360 / z, 241)
    a_turn = sealing.delivery(np.radians(degrees)) * TAU * width / 1000
    table, plot = flow_table(degrees, a_turn, duty), flow_plot(duty, (0, 1, 360 / z))
    figures |= at_duty(displacement, duty)
    if duty.speed_rpm:
        speed = displacement * duty.speed_rpm / 60 / (math.pi * pump.inlet_diameter**2 / 4)
        figures["inlet_speed_m_s"] = speed
    return Section("Gear pump", figures, {"flow": table}, (plot,), _notes(pump))


def _notes(pump: GearPumpLayout) -> tuple[str, ...]:
    tight = (
        "With no backlash both flanks seal, which quarters the ripple and halves the land. Gears "
        "as they are made need some: give normal_backlash."
    )
    lost = "The fluid that is squeezed between the teeth is counted as lost to the inlet."
    squeezes = pump.sealing.squeeze > 1e-9
    back = "What the narrow land lets back is not counted here. gearcad simulate counts it."
    joins = pump.sealing.land < 0.999 * pump.sealing.ideal_land
    return (tight,) * pump.sealing.is_tight + (lost,) * squeezes + (back,) * joins
