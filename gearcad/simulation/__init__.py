"""What a pump delivers: the pressure in each chamber, and all that follows from it."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from gearcad.analysis.results import Section
from gearcad.checking import CheckResult, check
from gearcad.designs.design import Design
from gearcad.designs.duty import Duty
from gearcad.designs.fluids import DATA_SHEET, USUAL_TEMPERATURE
from gearcad.errors import GearcadError
from gearcad.geometry.arrays import Floats
from gearcad.model.gearset import Finding
from gearcad.progress import Progress
from gearcad.simulation.colors import pressure_colors
from gearcad.simulation.findings import findings_of
from gearcad.simulation.maps import grid_of, map_section
from gearcad.simulation.model import CannotRunError
from gearcad.simulation.performance import Performance
from gearcad.simulation.points import Point, builder_of, point_of, running_of
from gearcad.simulation.results import Simulation, SimulationByTopic
from gearcad.simulation.solver import NotConvergedError, with_outlet_volume
from gearcad.simulation.topics import MAIN_FIGURES, sections_of
from gearcad.simulation.trapping import trapping_section

_LEFT_OUT = (
    "The model leaves out the inlet's duct, the friction of bearings, seals and teeth, and the "
    "heating of the oil in the gaps. The rotors run centered in their gaps."
)


def simulate(
    design: Design,
    *,
    map: bool = False,
    speeds: Sequence[float] | None = None,
    pressures: Sequence[float] | None = None,
    progress: Progress | None = None,
) -> Simulation:
    """Run a gerotor or a gear pump at the speed and pressure of its duty.

    Args:
        design: The pump. Its `duty` needs `speed_rpm` and `pressure_bar`.
        map: Also run it at many speeds and pressures, for the table "map".
        speeds: The map's speeds in rpm; giving them asks for the map. By default they run from a
            fifth of the duty's to twice it.
        pressures: Likewise the map's pressures, in bar.
        progress: A function that is called with the points done and the points in all.

    Returns:
        A `Simulation`, with `figures`, `tables` of arrays, and `findings` that say what to change.

    Example:
        >>> import gearcad
        >>> pump = gearcad.Gerotor(profile="cycloid", outer_teeth=7, eccentricity=2, clearance=0.03)
        >>> duty = {"speed_rpm": 1000, "pressure_bar": 2, "fluid": "ISO VG 46"}
        >>> gearcad.simulate(pump.changed(duty=duty)).figures["volumetric_efficiency"] > 0.9
        True
    """
    return simulated(design, map, speeds, pressures, progress)


def simulated(
    design: Design,
    mapped: bool = False,
    speeds: Sequence[float] | None = None,
    pressures: Sequence[float] | None = None,
    progress: Progress | None = None,
) -> SimulationByTopic:
    """`simulate`, by topic."""
    if not isinstance(design, Design):
        raise GearcadError(
            f"Expected a design, not {type(design).__name__}. gearcad.load reads one from a file."
        )
    builder_of(design)
    running, mapped = running_of(design), mapped or speeds is not None or pressures is not None
    grid = grid_of(running, speeds, pressures) if mapped else None
    return simulation_of(design, check(design), grid, progress)


def simulation_of(
    design: Design,
    result: CheckResult,
    grid: tuple[Floats, Floats] | None = None,
    progress: Progress | None = None,
) -> SimulationByTopic:
    """Of a design that is already checked."""
    duty = design.duty or Duty()
    try:
        point = point_of(design, result)
    except CannotRunError as stop:
        nothing = Section("Delivery", dict.fromkeys(MAIN_FIGURES))
        return SimulationByTopic(result, (nothing,), (*result.findings, stop.finding))
    own, findings = _feeding(point.performance, duty.outlet_volume_cm3)
    *sections, conditions = sections_of(own)
    sections[0] = replace(sections[0], chambers=pressure_colors(own))
    if point.model.grooves:
        sections.insert(2, trapping_section(point))
    sections.append(replace(conditions, notes=(*point.model.notes, *_assumptions(point, duty))))
    findings += findings_of(point)
    if grid:
        section, doubts = map_section(point.model, own.solution.running, grid, progress)
        sections.append(section)
        findings += doubts
    everything = (*result.findings, *findings)
    return SimulationByTopic(result, tuple(sections), everything, point.accuracy._asdict())


def _feeding(steady: Performance, volume_cm3: float | None) -> tuple[Performance, list[Finding]]:
    """The pump with its outlet volume, if it has one that a throttle can hold at pressure."""
    if volume_cm3 is None:
        return steady, []
    code, reason = "no_pressure_ripple", "No throttle can hold this pressure with this flow."
    if steady.flow > 0 and steady.solution.running.rise > 0:
        try:
            return replace(
                steady, solution=with_outlet_volume(steady.solution, 1000 * volume_cm3)
            ), []
        except NotConvergedError:
            code, reason = (
                "not_converged",
                "The simulation with the outlet volume did not converge.",
            )
    return steady, [Finding("warning", code, f"{reason} The figures are for a steady outlet.")]


def _assumptions(point: Point, duty: Duty) -> Iterator[str]:
    named = any(getattr(duty, key) is not None for key in ("fluid", *DATA_SHEET))
    if named and duty.temperature_c is None:
        yield f"There is no duty.temperature_c, so the fluid is taken at {USUAL_TEMPERATURE:g} °C."
    if not named and "viscosity_pa_s" not in duty.model_fields_set:
        yield 'No fluid is given, so an oil is assumed. Name one, as in duty.fluid = "ISO VG 46".'
    pump = getattr(point.design, "pump", None)
    if keys := [f"pump.{x}" for x in ("face_gap", "rim_gap") if getattr(pump, x, None) is None]:
        yield f"The default {' and '.join(keys)} may not be yours. Gaps decide the efficiencies."
    if not all(film.size for film in point.model.films):
        yield "A gap of 0 has no oil film, and its friction is left out."
    if point.performance.volumetric_efficiency > 1:
        yield "The tips drag more oil to the outlet than leaks back, so the efficiency tops 100 %."
    if duty.outlet_volume_cm3 is None:
        yield "The outlet's pressure is held steady. duty.outlet_volume_cm3 gives its ripple."
    yield _LEFT_OUT
