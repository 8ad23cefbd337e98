"""What any pump delivers at its duty, with no leakage. A `displacement` is in cm³ a turn."""

from gearcad.analysis.results import Plot, Tie
from gearcad.designs.duty import Duty
from gearcad.geometry.arrays import TAU, Floats


def ideal_torque(displacement: float, pressure_bar: float) -> float:
    """In N·m."""
    return displacement * pressure_bar / 10 / TAU


def at_duty(displacement: float, duty: Duty) -> dict[str, float]:
    """The flow if the duty has a speed, and the torque if it has a pressure."""
    figures = {}
    if duty.speed_rpm:
        figures["flow_l_min"] = displacement * duty.speed_rpm / 1000
    if duty.pressure_bar is not None:
        figures["ideal_torque_n_m"] = ideal_torque(displacement, duty.pressure_bar)
    return figures


def flow_table(degrees: Floats, displacement: Floats, duty: Duty) -> dict[str, Floats]:
    """From what a turn would displace at the rate of each angle."""
    columns = {key: displacement * share for key, share in at_duty(1, duty).items()}
    return {"angle": degrees, "displacement_cm3": displacement} | columns


def flow_plot(duty: Duty, tie: Tie = (0, 1, 360)) -> Plot:
    column = "flow_l_min" if duty.speed_rpm else "displacement_cm3"
    return Plot("flow", "Instantaneous flow", "flow", "angle", (column,), column, tie)
