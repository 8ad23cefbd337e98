"""An external gear pump as a circuit: a ring of spaces for each gear, joined in the mesh.

The pinion is at 0 and turns counterclockwise. The pitch starts with one of its spaces on the line
of centers, and the wheel's spaces stand half a pitch ahead of the pinion's.
"""

import math
from collections.abc import Iterator

import numpy as np

from gearcad.designs.design import typing_of
from gearcad.designs.duty import Duty
from gearcad.errors import GearcadError
from gearcad.families.involute.design import ExternalPair, gear_pump_of
from gearcad.families.pumps.gear_pump import GearPumpLayout
from gearcad.geometry.arrays import TAU, Points
from gearcad.geometry.fitting import fit_chords
from gearcad.geometry.lengths import mm_per_unit
from gearcad.model.gearset import GearSet
from gearcad.simulation import meshing
from gearcad.simulation.circuit import OUTLET, Nodes
from gearcad.simulation.gaps import Warmth, face_film
from gearcad.simulation.model import Changes, Model
from gearcad.simulation.wheels import Wheel


def model(design: ExternalPair, gears: GearSet) -> Model:
    pump, warmth, pair = gear_pump_of(design), Warmth.of(design, gears), gears.pairs[0]
    if not pump.sealing.seals:
        raise GearcadError(
            f"With a contact ratio of {pump.mesh.contact_ratio:.3f} the teeth do not always seal "
            "the outlet from the inlet. A gear pump needs more than 1: give it more teeth, or "
            "longer ones."
        )
    wheels, nodes = (Wheel(pump, warmth, 0), Wheel(pump, warmth, 1)), Nodes()
    discharge = (design.duty or Duty()).discharge_coefficient
    for wheel in wheels:
        nodes.ring(wheel.table(wheel.volume), wheel.table(wheel.delivering))
    face_gaps, backlash = (
        warmth.face_gaps(pump.gaps.face, pump.width),
        meshing.running_backlash(wheels[0]),
    )
    paths = list(meshing.throats(*wheels, backlash))
    for wheel, gap in zip(wheels, face_gaps, strict=True):
        paths += [wheel.tips(), *wheel.faces(gap), *wheel.mouths(discharge)]
        paths += wheel.grooves(nodes, discharge)
    made, parts = nodes.circuit(TAU / pump.mesh.pinion.z, paths), (pair.first, pair.second)
    made.volume[:, OUTLET] = meshing.outlet_volume(*wheels, made.volume)
    return Model(
        made,
        tuple(wheel.ring(part.name) for wheel, part in zip(wheels, parts, strict=True)),
        meshing.loads(wheels, pair, len(nodes)),
        (*map(face_film, parts, (0, 1), face_gaps), *(wheel.tip_film() for wheel in wheels)),
        start=math.pi / pump.mesh.pinion.z,
        clockwise=pump.table.direction == "cw",
        displacement=pump.sealing.displacement * pump.width,
        gap_swing=0.0,
        tip_radius=max(x.spaces.mesh.pinion.tip_reach * x.ratio for x in wheels),
        inlet_area=math.pi * pump.inlet_diameter**2 / 4,
        gaps={
            "backlash_gap": backlash,
            "face_gap": max(face_gaps),
            "rim_gap": max(wheel.tip_gap for wheel in wheels),
        },
        leaks={"tip": ("pump.rim_gap", pump.gaps.rim), "face": ("pump.face_gap", pump.gaps.face)},
        reliefs=_reliefs(design, pump),
        grooves=_with_and_without(pump),
        recesses=_recesses(pump),
        notes=(*warmth.notes, *_assumptions(design, pump)),
    )


def _recesses(pump: GearPumpLayout) -> tuple[Points, Points]:
    """Each reaches in to the two axes."""
    axes = np.array([0, pump.mesh.center_distance])
    inlet, outlet = (
        np.concatenate([axes, *(fit_chords(wall, 0.01) for wall in recess.walls)])
        for recess in pump.recesses
    )
    return inlet, outlet.conj()


def _reliefs(design: ExternalPair, pump: GearPumpLayout) -> tuple[Changes, ...]:
    """A land that is a little short lets a pocket out for longer, and costs a little flow.

    More backlash joins the two halves of a pocket better.
    """

    def typed(length: float) -> float:
        return float(f"{length / mm_per_unit(typing_of(design).units):.3g}")

    sealing, rack = pump.sealing, pump.mesh.pinion.rack
    grooved: Changes = {} if pump.openings else {"pump.relief_grooves": True}
    lands = [share * sealing.ideal_land for share in (0.9, 0.8, 0.7)]
    tries = [{**grooved, "pump.groove_land": typed(x)} for x in lands if x < 0.99 * sealing.land]
    if rack.base_pitch - sum(sealing.thicknesses) < 0.08 * rack.module:
        land = 0.7 * rack.base_pitch * math.cos(pump.mesh.working_angle)
        loose = {design.clearance_key: typed(rack.module / 10)}
        tries.append({**grooved, "pump.groove_land": typed(land), **loose})
    return tuple(tries)


def _with_and_without(pump: GearPumpLayout) -> tuple[Changes, Changes]:
    other = {"pump.relief_grooves": not pump.openings}
    return ({}, other) if pump.openings else (other, {})


def _assumptions(design: ExternalPair, pump: GearPumpLayout) -> Iterator[str]:
    if not design.pump:
        yield "There is no [pump], so the default body and relief grooves are assumed."
    if not all(pump.shafts):
        yield "Nothing leaks to the shaft of a gear that has no bore."
