"""The analysis of a gerotor set."""

import math
from dataclasses import replace
from typing import Any

import numpy as np

from gearcad.analysis import contact, friction, internal_pump
from gearcad.analysis.chambers import Flow
from gearcad.analysis.delivery import ideal_torque
from gearcad.analysis.gauging import rotor_sizes
from gearcad.analysis.moineau import moineau_section
from gearcad.analysis.results import Plot, Section, tooth_tie
from gearcad.analysis.tooth_gaps import Teeth, gap_section
from gearcad.checking import CheckResult
from gearcad.designs.duty import Duty, as_running
from gearcad.families.gerotor import Gerotor, chambers_in
from gearcad.families.pumps.chambers import TrochoidChambers
from gearcad.families.trochoid import Trochoid
from gearcad.geometry.arrays import TAU, Floats

BETAS = np.linspace(0, 180, 721)


def sections(design: Gerotor, result: CheckResult) -> list[Section]:
    if design.lead:
        duty = design.duty or Duty()
        return [moineau_section(result.pair, design.lead, design.clearance, duty)]
    pair, (flow, *ports) = result.pair, internal_pump.sections(design, result)
    chambers, width = chambers_in(design, pair), pair.first.width
    if not isinstance(chambers, TrochoidChambers):
        note = "Tooth gaps, contact and inspection sizes are given for the epitrochoid only."
        return [replace(flow, notes=(*flow.notes, note)), *ports]
    trochoid, duty = chambers.trochoid, as_running(design.duty or Duty())
    torque = duty.torque_n_m
    if torque is None and duty.pressure_bar is not None:
        torque = ideal_torque(Flow(trochoid).displacement * width / 1000, duty.pressure_bar)
    return [
        Section("Trochoid", _bare_trochoid(trochoid)),
        gap_section(Teeth.of(trochoid, pair, design.outer_root_fillet), "Tooth clearances"),
        flow,
        contact_section(trochoid, width, duty, torque),
        *ports,
        rotor_sizes(trochoid, pair),
    ]


def _bare_trochoid(rotor: Trochoid) -> dict[str, float]:
    """The path of the outer teeth's centers, from which the inner rotor is offset."""
    return {"trochoid_length": rotor.length, "trochoid_area": replace(rotor, r=0).inner_area()}


def contact_section(rotor: Trochoid, width: float, duty: Duty, torque: float | None) -> Section:
    """For the ideal profiles. `torque` is in N·m."""
    beta = np.radians(BETAS)
    point, bend = rotor.contact_point(beta), contact.trochoid_curvature(rotor, beta)
    curvature, radius = bend / (1 - rotor.r * bend), contact.equivalent_radius(rotor, beta)
    sharing = contact.force_per_torque(rotor, beta)
    table = {
        "beta": BETAS,
        "x": point.real - rotor.e,
        "y": point.imag,
        "curvature": curvature,
        "curvature_radius": 1 / np.where(curvature, curvature, np.nan),
        "equivalent_radius": radius,
        "torque_share": sharing * contact.lever(rotor, beta),
        "leaning_angle": np.degrees(contact.leaning_angle(rotor, beta)),
    }
    pitch, inflection = contact.pitch_point_beta(rotor), contact.inflection_beta(rotor)
    figures = {
        "passes_pitch_point": pitch is not None,
        "pitch_point_beta": pitch and math.degrees(pitch),
        "inflection_beta": inflection and math.degrees(inflection),
        "first_period_end_beta": math.degrees(math.acos(1 / rotor.coefficient)),
        "min_equivalent_radius": float(radius.min()),
    }

    def over_beta(name: str, title: str, *columns: str, quantity: str = "") -> Plot:
        return Plot(
            name, title, "contact", "beta", columns, quantity or columns[0], tooth_tie(rotor.z)
        )

    plots = [
        Plot("line_of_action", "Line of action", "contact", "x", ("y",), "y", None),
        over_beta("curvature", "Curvature of the inner rotor", "curvature"),
        over_beta("leaning_angle", "Leaning angle", "leaning_angle"),
    ]
    missing = []
    if duty.speed_rpm:
        omega = duty.speed_rpm * TAU / 60
        sliding = contact.sliding_speed(rotor, beta, omega)
        rolling = contact.rolling_speed(rotor, beta, omega)
        speeds = {
            "sliding_speed_m_s": sliding,
            "rolling_speed_m_s": rolling,
            "inner_rolling_speed_m_s": (rolling + sliding) / 2,
            "outer_rolling_speed_m_s": (rolling - sliding) / 2,
        }
        table |= speeds
        figures["max_sliding_speed_m_s"] = float(np.abs(sliding).max())
        plots.append(over_beta("speeds", "Speeds in the contact", *speeds, quantity="speed_m_s"))
    else:
        missing.append("speed_rpm")
    if torque is not None:
        table["force_n"] = force = 1000 * torque * sharing
        table["pressure_mpa"] = contact.hertz_pressure(force / width, radius, duty)
        figures["tooth_torque_n_m"] = torque
        figures["max_force_n"] = float(force.max())
        figures["max_pressure_mpa"] = float(table["pressure_mpa"].max())
        plots.append(over_beta("force", "Force on a tooth", "force_n"))
        plots.append(over_beta("pressure", "Hertz pressure", "pressure_mpa"))
    else:
        missing.append("pressure_bar (or torque_n_m)")
    if missing:
        note = (
            f"For the remaining speeds, loads and friction add {' and '.join(missing)} to [duty]."
        )
        return Section("Contact", figures, {"contact": table}, tuple(plots), (note,))
    more, notes = _lubrication(rotor, table, width, duty)
    plots.append(over_beta("film", "Least film thickness", "film_thickness_um"))
    curves = _in_their_periods(table)
    plots.append(
        replace(over_beta("friction", "Friction", *curves, quantity="friction"), table="friction")
    )
    tables = {"contact": table, "friction": {"beta": BETAS} | curves}
    return Section("Contact and friction", figures | more, tables, tuple(plots), notes)


def _in_their_periods(table: dict[str, Any]) -> dict[str, Floats]:
    """The mean in the first period, and each formula in the period that it is meant for."""
    first = table["period"] == 1
    curves = {"mean": np.where(first, table["friction"], np.nan)}
    for formula in friction.FORMULAS:
        own = first if formula in friction.ROLLING_AND_SLIDING else ~first
        curves[formula.__name__] = np.where(own, table[f"friction_{formula.__name__}"], np.nan)
    return curves


def _lubrication(
    rotor: Trochoid, table: dict[str, Any], width: float, duty: Duty
) -> tuple[dict[str, float], tuple[str, ...]]:
    """Adds film and friction to the contact table, and gives their figures and notes."""
    sliding, rolling = np.abs(table["sliding_speed_m_s"]), np.abs(table["rolling_speed_m_s"])
    load, radius, beta = table["force_n"] / width, table["equivalent_radius"], np.radians(BETAS)
    conditions = friction.Conditions(load, radius, table["pressure_mpa"], sliding, rolling, duty)
    first = beta < math.acos(1 / rotor.coefficient)
    results = {f.__name__: friction.capped(f, conditions) for f in friction.FORMULAS}
    table["film_thickness_um"] = contact.film_thickness(load, radius, rolling, duty)
    table["period"] = np.where(first, 1, 2)
    table["friction"] = used = np.where(
        first, friction.capped_mean(conditions), results["marjanovic"][0]
    )
    outside = []
    for name, (values, valid) in results.items():
        table[f"friction_{name}"], table[f"{name}_in_range"] = values, valid
        share = 1 - valid[~first if name == "marjanovic" else first].mean()
        outside += [f"{name} for {share:.0%}"] if share > 0.05 else []
    # Each of the z teeth is loaded for half of each turn of the outer rotor.
    power = np.trapezoid(used * table["force_n"] * sliding, beta) * rotor.z / TAU
    figures = {
        "first_period_friction": float(used[first].mean()),
        "second_period_friction": float(used[~first].mean()),
        "mean_friction": float(used.mean()),
        "power_loss_w": float(power),
    }
    note = (
        f"Friction formulas outside their range or capped, in their period: {', '.join(outside)}."
    )
    doubt = f"viscosity_pa_s = {duty.viscosity_pa_s:g} is as thick as honey. 46 cSt is 0.04 Pa·s."
    return figures, (note,) * bool(outside) + (doubt,) * (duty.viscosity_pa_s >= 5)
