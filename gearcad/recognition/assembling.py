"""Swept meshes as one gear set that can be shown turning, with names for its parts."""

import cmath
import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

from gearcad.kinematics.results import PairResult, check_pair
from gearcad.model.gearset import GearSet, Placement
from gearcad.model.pairs import Pair
from gearcad.recognition.couplings import Coupling
from gearcad.recognition.following import Mesh
from gearcad.recognition.inspecting import Inspection
from gearcad.recognition.meshing import Couple
from gearcad.recognition.shapes import Shape
from gearcad.recognition.trains import Train


@dataclass(frozen=True)
class Names:
    """For the shapes of one file or two."""

    files: Sequence[Inspection]

    @property
    def whole(self) -> str:
        return " and ".join(file.name for file in self.files)

    @property
    def units(self) -> str:
        """Those in which lengths are told."""
        return self.files[0].drawing.shown_units

    def part(self, shape: Shape) -> str:
        """Such as "gear-3"; with two files, "gear-3a" is from the first."""
        return f"{shape.kind}-{shape.index}" + "ab"[self._file(shape)] * (len(self.files) > 1)

    def shape(self, shape: Shape) -> str:
        """To follow the word "shape" in a message."""
        file = f" of {self.files[self._file(shape)].name}" * (len(self.files) > 1)
        return f"{shape.index}{file} ({shape.label})"

    def couple(self, couple: Couple) -> str:
        return f"Shapes {self.shape(couple.first)} and {self.shape(couple.second)}"

    def _file(self, shape: Shape) -> int:
        return [file.shapes[0].peers is shape.peers for file in self.files].index(True)


def assembled(
    swept: dict[Mesh, PairResult], couplings: list[Coupling], train: Train, names: Names
) -> tuple[GearSet, list[PairResult]]:
    """One mesh is shown in its own frame; several as they are drawn, on fixed axes."""
    results = list(swept.values())
    if len(results) == 1 and not couplings:
        gears = GearSet.of_pair(results[0].pair, names.whole)
        return replace(gears, drawn=_frames(swept, results)), results
    placements: dict[str, Placement] = {}
    for k, mesh in enumerate(swept):
        shapes = mesh.couple.first, mesh.couple.second
        results[k] = replace(results[k], pair=_named(results[k].pair, *map(names.part, shapes)))
        rotors = _named(mesh.pair, *map(names.part, shapes)).rotors
        for shape, rotor in zip(shapes, rotors, strict=True):
            turn = train.turns.get(shape, rotor.phase - mesh.couple.drawn_turn)
            rate, z = float(train.rates.get(shape, rotor.rate)), (shape.heights or [0])[0]
            placed = Placement(rotor.part.name, rotor.part, shape.axis, turn, rate, z=z)
            if rail := shape.rail:
                # A train counts a rack's travel as the turn of a ring with as many teeth.
                along = rail.heading * rail.pitch * shape.teeth / math.tau
                start, bearing = rail.origin + along * turn, cmath.phase(rail.heading)
                placed = replace(placed, pivot=start, phase=bearing, spin=0.0, travel=along * rate)
            placements.setdefault(placed.name, placed)
    drawn = _frames(swept, results)
    for coupling in couplings:
        disc = placements[names.part(coupling.couple.first)]
        pair = _named(coupling.pair, f"output-{names.part(coupling.shape)}", disc.name)
        center = coupling.couple.second.axis
        drawn[pair.name] = center, cmath.phase(center - coupling.couple.first.axis)
        numbers = coupling.shape.index, coupling.couple.first.index
        results.append(replace(check_pair(pair), heights=coupling.heights, shapes=numbers))
        pins = replace(disc, name=pair.first.name, part=pair.first, pivot=center)
        placements.setdefault(pins.name, pins)
        holes = tuple(pair.second.outline.loops())
        placements[disc.name] = replace(disc, part=replace(disc.part, holes=holes))
    pairs = tuple(result.pair for result in results)
    return GearSet(names.whole, pairs, tuple(placements.values()), drawn=drawn), results


def _frames(meshes: Iterable[Mesh], results: list[PairResult]) -> dict[str, tuple[complex, float]]:
    """Of those that keep their places in the file."""
    return {
        result.pair.name: (mesh.couple.first.axis, -mesh.couple.drawn_turn)
        for mesh, result in zip(meshes, results, strict=True)
        if mesh.in_place
    }


def _named(pair: Pair, first: str, second: str) -> Pair:
    parts = replace(pair.first, name=first), replace(pair.second, name=second)
    return replace(pair, first=parts[0], second=parts[1])
