"""Seeded random pumps and duties, what each solution must satisfy, and idealized pumps."""

import math
import random
from dataclasses import replace

import numpy as np
import pytest

from gearcad.designs.fluids import OILS
from gearcad.simulation.balances import Running
from gearcad.simulation.circuit import INLET, OUTLET, Paths
from gearcad.simulation.fluid import BAR, Fluid
from gearcad.simulation.performance import RPM, Performance
from gearcad.simulation.points import model_of
from gearcad.simulation.solver import refined


def _between(rng, low, high):
    return math.exp(rng.uniform(math.log(low), math.log(high)))


def random_pump(seed):
    """The keys of a gerotor or a gear pump. Some cannot be made."""
    rng = random.Random(seed)
    size = _between(rng, 0.7, 5)
    gaps = {"face_gap": _between(rng, 0.005, 0.08), "rim_gap": _between(rng, 0.015, 0.15)}
    keys = {"width": size * rng.uniform(3, 10), "pump": gaps}
    return keys | (_gear_pump(rng, size, gaps) if seed % 2 else _gerotor(rng, size))


def _gerotor(rng, e):
    z, coefficient = rng.choice([4, 5, 6, 7, 8, 9, 10, 11, 14]), rng.uniform(1.2, 2.2)
    events = "inlet_opens", "inlet_closes", "outlet_opens", "outlet_closes"
    ports = {event: rng.uniform(-8, 8) for event in events if rng.random() < 0.25}
    ports |= {"shadow": rng.random() < 0.3, "direction": rng.choice(["ccw", "cw"])}
    return {
        "kind": "gerotor",
        "outer_teeth": z,
        "eccentricity": e,
        "trochoid_coefficient": coefficient,
        "equidistant_coefficient": rng.uniform(0.8, 2.2) * coefficient,
        "outer_form": rng.choice(["arcs", "arcs", "envelope"]),
        "clearance": rng.choice([0, *[_between(rng, 0.01, 0.12)] * 7]),
        "bore": rng.choice([None, 0.5 * z * e]),
        "ports": ports | ({"grooves": {}} if rng.random() < 0.3 else {}),
    }


def _gear_pump(rng, module, gaps):
    z = rng.randint(10, 22)
    teeth = z, rng.choice([z, z, rng.randint(10, 28)])
    pinion, wheel = (
        {"teeth": own, "shift": rng.uniform(0, 0.4), "bore": rng.choice([None, 0.4 * own * module])}
        for own in teeth
    )
    grooves = rng.choice(
        [{}, {}, {"relief_grooves": False}, {"groove_land": rng.uniform(1.5, 3) * module}]
    )
    return {
        "kind": "external",
        "module": module,
        "pressure_angle": rng.choice([20, 25, 28]),
        "normal_backlash": rng.choice([0, *[module * rng.uniform(0.01, 0.12)] * 7]),
        "pinion": pinion,
        "wheel": wheel,
        "pump": gaps | grooves | {"direction": rng.choice(["ccw", "cw"])},
    }


def random_duty(seed):
    """From an idle pump to one that is starved, or far past its pressure."""
    rng = random.Random(f"duty {seed}")
    duty = {
        "speed_rpm": _between(rng, 50, 20_000),
        "pressure_bar": rng.choice([0, *[_between(rng, 0.2, 300)] * 15]),
        "fluid": rng.choice([*OILS, "water", "water"]),
        "temperature_c": rng.uniform(5, 95),
        "air_share": rng.choice([0, 0.001, _between(rng, 1e-4, 0.2)]),
    }
    more = {
        "inlet_absolute_bar": _between(rng, 0.9, 8),
        "dissolved_air_share": 0.09,
        "polytropic_exponent": 1.4,
        "outlet_volume_cm3": _between(rng, 1, 2000),
    }
    return duty | {key: value for key, value in more.items() if rng.random() < 0.25}


def assert_sound(own):
    """Mass and energy are accounted for, and no pressure is impossible."""
    solution, running = own.solution, own.solution.running
    balance, cells = solution.balance, solution.cells
    scale = own.ideal_flow + sum(map(abs, own.losses.values()))
    drawn = cells.outflow(balance.flows)[cells.grid[:, 0]].mean() / balance.density[0]
    # With a throttle the flow comes back to the inlet.
    assert drawn == pytest.approx(0 if cells.circuit.buffer else own.flow, abs=2e-5 * scale)
    assert own.flow + sum(own.losses.values()) == pytest.approx(own.ideal_flow, abs=2e-5 * scale)
    assert np.isfinite(solution.head).all()
    assert own.extremes[0] >= running.fluid.vapor_pressure
    outlet = running.fluid.density_at(running.inlet + running.rise)
    work = own.flow * balance.density[0] / outlet * running.rise / 1e9
    assert own.torque * running.speed >= work


STIFF = {"air": 1e-14, "bulk_modulus": 1e18, "thickening": 0.0}


def built(design):
    return model_of(design, design.assemble())


def running(rpm=3000, bar=4, inlet=1.01325, **fluid):
    oil = replace(Fluid(0.02, 900, 1.5e9, 100, 20e-9, 0.001), **fluid)
    return Running(oil, rpm / RPM, inlet * BAR - 100, bar * BAR)


def solved(model, duty, steps=80):
    return Performance(model, next(refined(model.cells, duty, steps)))


def only(model, *kinds):
    """With no other paths. A node that none of them reaches is tied to the inlet."""
    paths = [paths for paths in model.circuit.paths if paths.kind in kinds]
    chambers = np.concatenate([ring.nodes for ring in model.rings])
    reached = {*chambers, *(node for own in paths for node in (*own.source, *own.target))}
    loose = sorted(set(range(2, len(model.circuit.becomes))) - reached)
    ties = [Paths.of("port", loose, INLET, 1.0)] if loose else []
    return replace(model, circuit=replace(model.circuit, paths=(*paths, *ties)))


def perfect_ports(model):
    """Each chamber is wide open to the port of its side, and changes over in an instant."""
    ports = [
        Paths.of("port", port, ring.nodes, 1e3 * (model.circuit.delivering[:, ring.nodes] == port))
        for ring in model.rings
        for port in (INLET, OUTLET)
    ]
    return replace(model, circuit=replace(model.circuit, paths=(*model.circuit.paths, *ports)))
