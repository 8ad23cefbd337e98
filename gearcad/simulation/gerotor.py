"""An internal pump as a circuit: a ring of chambers, with a throat between each two.

The outer axis is at 0 and the inner axis at e.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, partial

import numpy as np

from gearcad.analysis.chambers import flow_of
from gearcad.analysis.internal_pump import sealed_chambers
from gearcad.analysis.seals import Seals
from gearcad.designs.design import Design
from gearcad.designs.duty import Duty
from gearcad.designs.ports import EVENTS, Ports
from gearcad.designs.pump import gaps_of
from gearcad.errors import GearcadError
from gearcad.families.ports import Kidneys
from gearcad.geometry.arrays import TAU, Floats, Indices, cross, dot
from gearcad.model.gearset import GearSet
from gearcad.model.pairs import Pair
from gearcad.simulation import circuit
from gearcad.simulation.circuit import INLET, SAMPLES, Nodes, Paths, by_chamber
from gearcad.simulation.gaps import Warmth, face_film, film
from gearcad.simulation.model import Changes, Loads, Model, Ring
from gearcad.simulation.openings import Overlaps, opening_paths

LEAST_VOLUME = 1e-6
"""Of a chamber, as a share of its greatest: an envelope with no clearance leaves none."""


@dataclass(frozen=True)
class Rotors:
    """A pair as it runs: the inner rotor has turned on until it drives the outer one."""

    pair: Pair
    seals: Seals
    warmth: Warmth

    @cached_property
    def even_gap(self) -> Floats:
        """Of a throat at the ideal ratio, with the axes as assembled and the parts warm."""
        seals, (inner, outer) = self.seals, self.warmth.rotors
        apart = self.pair.center_distance * (1 + self.warmth.housing) - seals.e
        opening = outer * seals.point - inner * (seals.point - seals.e) - apart
        return (seals.gap + dot(opening, seals.normal)).clip(0)

    @cached_property
    def free_turns(self) -> Floats:
        """Until each throat would close: a row for each throat, and a column for each sample."""
        lever = self.seals.lever
        closes = lever > 1e-3 * lever.max()
        turns = np.where(closes, self.even_gap / np.where(closes, lever, 1), np.inf)
        return turns.reshape(self.seals.count, -1)

    @property
    def lag(self) -> Floats:
        return np.tile(self.free_turns.min(axis=0), self.seals.count)

    @property
    def free_area(self) -> float:
        return self.pair.second.outline.area - self.pair.first.outline.area

    @cached_property
    def volume(self) -> Floats:
        """Of the chamber at each β, with the strip that the gap adds and what the lag moves."""
        seals = self.seals
        areas = seals.areas(seals.sweep - self.even_gap * seals.wall_speeds[0], self.free_area)
        ahead, behind = seals.ends(np.abs(seals.point - seals.e) ** 2)
        areas += seals.ends(self.lag)[0] * (ahead - behind) / 2
        volume: Floats = self.pair.first.width * areas.clip(LEAST_VOLUME * areas.max())
        return volume

    def throats(self, ring: Indices) -> Paths:
        seals, width = self.seals, self.pair.first.width
        gap = (self.even_gap - self.lag * seals.lever).clip(0)
        conductance = circuit.throat_conductance(width, gap, seals.radius)
        drag = 4 / 3 * width * gap * np.mean(seals.wall_speeds, axis=0)
        tables = (by_chamber(seals.ends(x)[0]) for x in (conductance, width * gap, drag))
        return Paths.of("tip", ring, np.roll(ring, -1), *tables)

    def faces(self, ring: Indices, rim: int, gaps: Sequence[float]) -> Iterator[Paths]:
        """Over both faces: across the teeth, in to the shaft, and out to the floating rim."""
        inner, outer, angle = self.pair.first, self.pair.second, TAU / len(ring)
        across = sum(circuit.strip_conductance(gap, 1) for gap in gaps)
        yield Paths.of("face", ring, np.roll(ring, -1), across)
        if inner.bore:
            radii = inner.bore.max_radius, inner.outline.min_radius
            inward = circuit.sector_conductance(gaps[0], angle, *radii)
            yield Paths.of("face", ring, INLET, 2 * inward)
        radii = outer.outline.max_radius, outer.outer_radius
        yield Paths.of("rim", ring, rim, 2 * circuit.sector_conductance(gaps[1], angle, *radii))

    def loads(self, ring: Indices, nodes: int) -> Loads:
        seals, width = self.seals, self.pair.first.width
        ahead, behind = (by_chamber(end) for end in seals.ends(seals.point))
        push, moment = np.zeros((SAMPLES + 1, nodes), complex), np.zeros((SAMPLES + 1, nodes))
        push[:, ring] = 1j * width * (ahead - behind)
        moment[:, ring] = width * (np.abs(ahead) ** 2 - np.abs(behind) ** 2) / 2
        # With no clearance all teeth touch, and the one with the longest lever stands for them.
        first = (self.free_turns - 1e-12 * seals.lever.reshape(seals.count, -1)).argmin(axis=0)
        touching = first * SAMPLES + np.arange(SAMPLES)
        touching = touching[(np.arange(SAMPLES + 1) + SAMPLES // 2) % SAMPLES]
        normal = seals.normal[touching]
        names = self.pair.first.name, self.pair.second.name
        return Loads(
            names, (push, -push), moment, normal, cross(seals.point[touching], normal), seals.ratio
        )


def model(design: Design, gears: GearSet) -> Model:
    if getattr(design, "lead", None):
        raise GearcadError(
            "With a lead the fluid moves along the axis, which gearcad does not simulate. "
            "gearcad analyze gives its displacement."
        )
    pair = gears.pairs[0]
    chambers, clearance = sealed_chambers(design, pair), getattr(design, "clearance", 0.0)
    ports, duty = getattr(design, "ports", None) or Ports(), design.duty or Duty()
    openings, drawn = (
        Kidneys.of(design, ports, chambers).openings,
        gaps_of(getattr(design, "pump", None)),
    )
    seals = Seals.of(chambers, SAMPLES, clearance)
    rotors, nodes = Rotors(pair, seals, Warmth.of(design, gears)), Nodes()
    width, radius, turn = pair.first.width, pair.second.outer_radius, len(seals.point)
    face_gaps = rotors.warmth.face_gaps(drawn.face, width)
    rim_gap = rotors.warmth.rim_gap(drawn.rim, radius, 1)
    ahead, behind = seals.ends(seals.sweep)
    delivering = (ahead < behind).astype(float)
    ring = nodes.ring(by_chamber(rotors.volume), by_chamber(delivering > 0))
    rim = nodes.plenum(TAU * radius * width * max(rim_gap, 1e-3), delivering=False)
    overlaps = Overlaps(lambda samples: chambers.boundaries(TAU * samples / turn), ring)
    paths = [rotors.throats(ring), *rotors.faces(ring, rim, face_gaps)]
    # A rim that nothing reaches would have any pressure.
    paths += [] if face_gaps[1] else [Paths.of("rim", rim, INLET, 1.0)]
    paths += opening_paths(openings, overlaps, nodes, duty.discharge_coefficient)
    displacement = flow_of(chambers, seals).displacement * width
    # The chambers' volumes where they change sides add up to what they sweep.
    swing = rotors.volume @ (delivering - np.roll(delivering, 1))
    return Model(
        nodes.circuit(TAU / (seals.z - 1), paths),
        (Ring("chamber", ring, 0.0, partial(seals.wedges, pair.second.outline.max_radius)),),
        rotors.loads(ring, len(nodes)),
        (
            face_film(pair.first, 0, face_gaps[0]),
            face_film(pair.second, 1, face_gaps[1]),
            film("rim", 1, TAU * radius**3 * width, rim_gap),
        ),
        start=seals.start,
        clockwise=ports.direction == "cw",
        displacement=displacement,
        gap_swing=(seals.z - 1) * float(swing) - displacement,
        tip_radius=pair.first.outline.max_radius,
        inlet_area=sum(x.outline.area for x in openings if (x.side, x.role) == ("inlet", "port")),
        gaps={
            "clearance": float(rotors.even_gap.min()),
            "face_gap": max(face_gaps),
            "rim_gap": rim_gap,
        },
        leaks={
            "tip": ("clearance", clearance),
            "face": ("pump.face_gap", drawn.face),
            "rim": ("pump.face_gap", drawn.face),
        },
        reliefs=_reliefs(ports) if hasattr(design, "ports") else (),
        notes=(*rotors.warmth.notes, *_assumptions(design, rotors)),
    )


def _reliefs(ports: Ports) -> tuple[Changes, ...]:
    overlap = (ports.grooves.overlap if ports.grooves else 0) + 6
    grooves: list[Changes] = [] if ports.grooves else [{"ports.grooves": {}}]
    grooves.append({"ports.grooves.overlap": round(overlap, 1)})
    shadow = {"ports.shadow": True}
    tries = [*grooves, *([] if ports.shadow else [shadow, *({**x, **shadow} for x in grooves)])]
    if ports.outlet_opens <= ports.inlet_closes and ports.inlet_opens <= ports.outlet_closes:
        return tuple(tries)
    # No groove makes up for a timing that shuts a chamber in.
    timed = {f"ports.{event}": 0 for event in EVENTS if getattr(ports, event)}
    return timed, *({**timed, **x} for x in tries)


def _assumptions(design: Design, rotors: Rotors) -> Iterator[str]:
    if not {"ports", "housing"} & design.to_dict().keys():
        yield "No ports are given, so the default kidneys are assumed, on one face."
    if not rotors.pair.first.bore:
        yield "The inner rotor has no bore, so nothing leaks to a shaft."
    if rotors.even_gap.max() < rotors.pair.accuracy:
        yield "With no clearance nothing leaks over the tips. No real pump is so tight."
