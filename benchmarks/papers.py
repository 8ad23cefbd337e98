"""Published results beside gearcad's: python -m benchmarks.papers."""

import math

import numpy as np

import gearcad
from benchmarks.claims import clearance_claims, friction_claims
from benchmarks.measuring import Rows
from benchmarks.pumps import real_pumps
from benchmarks.tables import print_table
from benchmarks.zero_difference import zero_difference
from gearcad.geometry.curves import Arc, Line
from tests.designs_for_tests import (
    closed_form_codes,
    envelope_set,
    external,
    internal,
    paper_set,
    sample,
)

HEAD = "quantity", "published", "gearcad"
BY_FORMULA = "quantity", "the paper's formula", "gearcad"
ALPHA = math.radians(20)


def gerotors() -> Rows:
    """The pumps of the friction and clearance papers"""
    rows = [HEAD]
    for name in "ABCD":
        figures = gearcad.analyze(paper_set(name)).figures
        rows.append((f"set {name}: displacement, cm³", "14", f"{figures['displacement_cm3']:.4f}"))
    analysis = gearcad.analyze(paper_set("B"))
    table = analysis.tables["contact"]
    for beta in (10, 30, 120):
        at = {key: column[table["beta"] == beta][0] for key, column in table.items()}
        ours = "{leaning_angle:.4f}°, {outer_rolling_speed_m_s:.4f}, {inner_rolling_speed_m_s:.4f}"
        quantity = f"set B at β {beta}°: δ; the outer's and the inner's rolling speed, m/s"
        rows.append((quantity, "plotted only", ours.format(**at)))
    ours = "{ideal_torque_n_m:.3f}, {outer_fluid_torque_n_m:.3f}".format(**analysis.figures)
    rows.append(("set B: shaft torque, and the outer rotor's share, N·m", "not stated", ours))
    for name in "AB":
        figures = gearcad.analyze(paper_set(name, clearance=0.07)).figures
        ours = "{min_lag:.4f}° to {max_lag:.4f}°, {max_tooth_gap:.4f} mm".format(**figures)
        rows.append((f"set {name}, clearance 0.07: lag and widest gap", "plotted only", ours))
    return rows


def areas() -> Rows:
    """Areas: Skibinskiy, Gutsul and Gnatuk, for set B with the envelope"""
    analysis = gearcad.analyze(envelope_set("B"))
    figures = analysis.figures
    inner, outer = (part.outline for part in analysis.check.gear_set.parts.values())
    z, e, r = 6, figures["eccentricity"], figures["tooth_radius"]
    radius, h = figures["tooth_circle_radius"], figures["trochoid_coefficient"] ** -2
    length = math.tau * radius * (1 + 3 * h / (10 + math.sqrt(4 - 3 * h)))  # Ramanujan's
    area = math.pi * (radius**2 + z * e**2)
    rows = [
        ("the trochoid's length, mm", length, figures["trochoid_length"]),
        ("the trochoid's area, mm²", area, figures["trochoid_area"]),
        ("the rotor's perimeter, mm", length - math.tau * r, inner.perimeter),
        ("the rotor's area, mm²", area - r * length + math.pi * r**2, inner.area),
        (
            "the envelope's perimeter less the rotor's, in e",
            8,
            (outer.perimeter - inner.perimeter) / e,
        ),
    ]
    orbiting = f"{figures['orbiting_displacement_cm3']:.2f}"
    return [
        BY_FORMULA,
        *((name, f"{theirs:.4f}", f"{ours:.4f}") for name, theirs, ours in rows),
        ("displacement with the outer rotor fixed, cm³", "not stated", orbiting),
    ]


def leakage() -> Rows:
    """Leakage: Choupo Wankam"""
    rows = [HEAD]
    for z, module, shift, published in (
        (20, 10, 0, "93.9693, 89.5; line and arc"),
        (40, 10, -0.2, "187.9385, 185.5; arc"),
        (76, 4, 0, "142.8333, 147; neither"),
    ):
        gears = external(z, z, module, root="arc", pinion__shift=shift).assemble()
        base, root = (gears.figures[f"pinion_{at}_diameter"] / 2 for at in ("base", "root"))
        curves = _root_curves(gears)
        form = " and ".join(dict.fromkeys(type(c).__name__.lower() for c in curves)) or "neither"
        quantity = f"z {z}, m {module}, x {shift}: base and root radius; the root's form"
        rows.append((quantity, published, f"{base:.4f}, {root:g}; {form}"))
    half_space = math.degrees(math.pi / 40 - math.tan(ALPHA) + ALPHA)
    for k in (1, 0.5):
        arc = _root_curves(external(20, 20, 10, root="arc", pinion__root_arc_factor=k).assemble())[
            -1
        ]
        taken = abs(np.angle(arc.ends[1] / arc.ends[0], deg=True))
        rows.append(
            (
                f"z 20, k {k}: the angle that the arc takes",
                f"{k * half_space:.4f}° by its formula",
                f"{taken:.4f}°",
            )
        )
    analysis = gearcad.analyze(sample("spur-76"))
    figures, table = analysis.figures, analysis.tables["leakage"]
    for ours, theirs, published in ((2, 1, "-3.75° to 6.5°"), (1, 2, "-6.5° to 3.75°")):
        ends = [figures[f"throat_{ours}_{end}_angle"] for end in ("closing", "opening")]
        quantity = f"76/76: its throat {theirs}, gearcad's {ours}, is closed"
        rows.append((quantity, published, "{:.3f}° to {:.3f}°".format(*ends)))
    smallest = table["angle"][table["pocket_volume"].argmin()]
    least = f"{smallest:g}°, with {figures['min_pocket_volume']:.1f} mm³"
    return [*rows, ("76/76: the pocket is smallest at", "0°", least)]


def _root_curves(gears):
    """What joins the pinion's involute to its root circle, on one side of a tooth."""
    side = [c for c in gears.parts["pinion"].outline.curves if min(p.imag for p in c.ends) > 0]
    joining = [c for c in side if np.ptp(np.abs(c.ends)) > 1e-6 and isinstance(c, Line | Arc)]
    return sorted(joining, key=lambda curve: -min(np.abs(curve.ends)))


def involutes() -> Rows:
    """Involute pairs"""
    mesh = {"working_pressure_angle": 4, "center_distance": 4, "contact_ratio": 3}
    cases = [
        (
            "spur 12/24, m 3, x 0.6/0.36",
            external(12, 24, 3, pinion__shift=0.6, wheel__shift=0.36),
            "26.0886, 56.4999, 1.202",
        ),
        ("helical 12/60, m 3, β 30°", sample("helical"), "23.1126, 125.000, 1.294"),
        ("internal 49/50, m 1, x2 1", internal(49, 50, 1, ring__shift=1), "61.0605, 0.971, 1.105"),
        (
            "internal 48/50, m 1, x2 0.6",
            internal(48, 50, 1, ring__shift=0.6),
            "46.0324, 1.354, 1.512",
        ),
    ]
    rows = [HEAD]
    for name, design, published in cases:
        figures = design.assemble().figures
        ours = ", ".join(f"{figures[key]:.{digits}f}" for key, digits in mesh.items())
        rows.append((f"{name}: αw, a, εα", published, ours))
    found = {z: closed_form_codes(internal(z, 60)) for z in range(15, 60)}
    for code, published, pick in (
        ("involute", "at least 21", min),
        ("trochoid", "at most 51", max),
        ("trimming", "at most 43", max),
    ):
        free = [z for z, codes in found.items() if f"{code}_interference" not in codes]
        rows.append(
            (
                f"pinion's teeth in a ring of 60, with no {code} interference",
                published,
                str(pick(free)),
            )
        )
    return rows


def sizing() -> Rows:
    """`size` for the papers' pump, at 1500 rpm and 6 bar, against sets A to D"""
    found = gearcad.size_gerotor(
        displacement=14, max_diameter=62, width=16.46, speed=1500, pressure=6
    )
    keys = {"trochoid_coefficient": 3, "equidistant_coefficient": 2, "outer_root_radius": 2}
    keys |= {"flow_irregularity": 4, "max_pressure_mpa": 0, "max_sliding_speed_m_s": 3}
    rows = [
        (
            "design",
            "teeth",
            "λ",
            "c",
            "root radius",
            "irregularity",
            "pressure, MPa",
            "sliding, m/s",
        )
    ]
    for design in (*map(paper_set, "ABCD"), *found.designs):
        figures = gearcad.analyze(design).figures
        rows.append(
            (
                design.name,
                str(design.outer_teeth),
                *(f"{figures[k]:.{n}f}" for k, n in keys.items()),
            )
        )
    return rows


TABLES = (
    gerotors,
    friction_claims,
    clearance_claims,
    areas,
    zero_difference,
    leakage,
    involutes,
    sizing,
    real_pumps,
)

if __name__ == "__main__":
    for table in TABLES:
        print_table(table.__doc__, table())
