"""What else in a file stands in the way of the gears that are in mesh."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from gearcad.checking import CheckResult
from gearcad.geometry.arrays import cis
from gearcad.geometry.lengths import length_text, lengths_text
from gearcad.kinematics.results import Overlap, PairResult
from gearcad.model.gearset import Finding
from gearcad.recognition.assembling import Names
from gearcad.recognition.couplings import Coupling
from gearcad.recognition.following import Mesh
from gearcad.recognition.obstacles import Obstacle, Surroundings
from gearcad.recognition.riders import Riders
from gearcad.recognition.shapes import Shape


def shapes_in(meshes: Sequence[Mesh]) -> list[Shape]:
    return list(dict.fromkeys(s for m in meshes for s in (m.couple.first, m.couple.second)))


class Collisions:
    """The `obstacles` that were found. `doubts` and `notes` tell what was not looked at."""

    def __init__(self, names: Names, meshes: Sequence[Mesh], couplings: Sequence[Coupling]) -> None:
        self.names, self.meshed = names, shapes_in(meshes)
        self._meshes, self._couplings = meshes, couplings
        self._shapes = [shape for file in names.files for shape in file.shapes]
        self.doubts: list[Finding] = []
        self.notes: list[str] = []
        self.obstacles = self._obstacles()

    @property
    def findings(self) -> list[Finding]:
        return [self._of_obstacle(obstacle) for obstacle in self.obstacles]

    def _obstacles(self) -> list[Obstacle]:
        pairs = [(m.couple.first, m.couple.second) for m in self._meshes if m.in_place]
        found = []
        for gear in self.meshed if pairs else ():
            mates = [b if a is gear else a for a, b in pairs if gear in (a, b)]
            found += Surroundings(gear, mates, self._shapes).obstacles()
        solids = {wall.stack for shape in self._shapes for wall in shape.walls}
        if pairs and solids - {wall.stack for gear in self.meshed for wall in gear.walls}:
            self.notes.append("Other parts are checked against the gears, not against each other.")
        told = {obstacle.shape.walls[0].stack for obstacle in found}
        return found + [
            o
            for o in (self._riders() if pairs else ())
            if o.certain or o.shape.walls[0].stack not in told
        ]

    def _riders(self) -> Iterator[Obstacle]:
        """The shafts and arms, and one finding a gear for all else that stands in its body."""
        holes = [hole for coupling in self._couplings for hole in coupling.holes]
        walls = (wall for shape in self._shapes for wall in shape.walls)
        known = {wall for wall in walls if any(hole.holds(wall.loop.center) for hole in holes)}
        known |= {wall for gear in self.meshed if gear.kind == "pins" for wall in gear.walls}
        for gear in (gear for gear in self.meshed if gear.kind == "gear" and gear.is_solid):
            riders = Riders(gear, self.meshed, self._shapes, frozenset(known))
            inside = list(riders.in_body())
            yield from (obstacle for obstacle in inside if obstacle.certain)
            yield from riders.swinging()
            if loose := sorted({found.shape.index for found in inside if not found.certain}):
                message = (
                    f"Other solids stand in the body of shape {self.names.shape(gear)}, off its "
                    f"axis: shapes {', '.join(map(str, loose[:12]))}. Whether they ride with it, "
                    "and what they then pass, is not checked."
                )
                self.doubts.append(Finding("warning", "unchecked", message))

    def _of_obstacle(self, found: Obstacle) -> Finding:
        units = self.names.units
        place = lengths_text("({}, {})", (found.place.real, found.place.imag), units, 3)
        if found.height is not None:
            place += lengths_text(" at height {}", [found.height], units)
        what = f"Shape {self.names.shape(found.shape)}"
        gear = f"shape {self.names.shape(found.gear)}"
        if found.certain:
            depth = length_text(found.depth, units, 4)
            message = f"{what} is hit by {gear}, {depth} deep near {place}."
            return Finding("error", "interference", message, -found.depth, 0.0)
        message = (
            f"{what} reaches {length_text(found.depth, units, digits=3)} into the path of the "
            f"teeth of {gear}, near {place}. It is not swept, since the file does not show how it "
            "moves."
        )
        return Finding("warning", "unchecked", message, found.depth)


def struck(result: CheckResult, hit: Obstacle, swept: dict[Mesh, PairResult]) -> CheckResult:
    """The meshes are clear, but the verdict is not. It is told in the frame of the gear's mesh."""
    own = (mesh for mesh in swept if hit.gear in (mesh.couple.first, mesh.couple.second))
    mesh = next(own, next(iter(swept)))
    spot = (hit.place - mesh.couple.first.axis) * complex(cis(mesh.couple.drawn_turn))
    return replace(
        replace(result, **vars(swept[mesh])),
        verdict="interference",
        min_gap=-hit.depth,
        overlap=Overlap(hit.depth, hit.area),
        at_angle=0.0,
        at_point=(spot.real, spot.imag),
        at_height=hit.height,
    )
