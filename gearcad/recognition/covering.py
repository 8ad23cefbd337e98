"""The meshes of a file swept and gathered into one verdict, with all that it does not cover."""

from collections.abc import Iterator
from dataclasses import replace

from gearcad.checking import CheckResult, gather
from gearcad.geometry.lengths import length_text, lengths_text
from gearcad.kinematics.results import PairResult
from gearcad.kinematics.sweep import least_gap
from gearcad.machining.walls import wall_findings
from gearcad.model.gearset import Figures, Finding
from gearcad.recognition.assembling import Names, assembled
from gearcad.recognition.choosing import Choice
from gearcad.recognition.collisions import Collisions, shapes_in, struck
from gearcad.recognition.couplings import Coupling, coupling_of
from gearcad.recognition.following import Follower, Mesh
from gearcad.recognition.inspecting import Inspection, read_findings
from gearcad.recognition.involutes import contact_ratio
from gearcad.recognition.shapes import Shape
from gearcad.recognition.trains import Train

COARSE = 5e-3
"""An accuracy worse than this many mm is worth a warning."""


class Coverage:
    """Meshes are added, and then the result is taken."""

    def __init__(self, files: list[Inspection], height: float | None) -> None:
        self.names, self._files, self._height = Names(files), files, height
        self._shapes = [shape for file in files for shape in file.shapes]
        self._follower = Follower(along=height is None)
        self._meshes: list[Mesh] = []
        self._train = Train()
        self._findings: list[Finding] = []
        self._notes: list[str] = []
        self._couplings: list[Coupling] = []

    @property
    def meshed(self) -> list[Shape]:
        return shapes_in(self._meshes)

    def assume(self, message: str) -> None:
        self._findings.append(Finding("warning", "assumed", message))

    def add_choice(self, choice: Choice) -> None:
        self._meshes.append(choice.mesh)
        self._notes += choice.notes
        for guess in choice.guesses:
            self.assume(guess)

    def add_train(self, train: Train) -> None:
        self._train = train
        self._meshes += train.meshes
        self._notes.append(
            "The shapes keep their axes, and are turned so that the play is centered."
            if train.rephased
            else "The shapes are drawn in mesh and keep their places; angle 0 is as drawn."
        )

    def result(self) -> CheckResult:
        swept = {mesh: result for mesh in self._meshes if (result := self._sweep(mesh))}
        gears, results = assembled(swept, self._binding(list(swept)), self._train, self.names)
        gears = replace(gears, units=self.names.units)
        self._tell_of_phases(swept)
        collisions = Collisions(self.names, self._meshes, self._couplings)
        named = dict(zip(swept, results, strict=False))
        findings = [
            *wall_findings(gears),
            *collisions.findings,
            *self._findings,
            *collisions.doubts,
            *self._left_out(),
            *read_findings(self._files),
            *_coarseness(results, gears.units),
            *_low_contact(named),
        ]
        result = gather(gears, results, dict.fromkeys(findings))
        hits = [obstacle for obstacle in collisions.obstacles if obstacle.certain]
        if hits and not result.overlap:
            result = struck(result, max(hits, key=lambda hit: hit.depth), named)
        worst = next((m for m, own in named.items() if own.pair is result.pair), next(iter(named)))
        notes = tuple(dict.fromkeys(self._notes + collisions.notes))
        return replace(result, gear_set=replace(gears, figures=_figures(worst), notes=notes))

    def _sweep(self, mesh: Mesh) -> PairResult | None:
        couple, both = mesh.couple, self.names.couple(mesh.couple)
        if mesh.locked and not couple.first.is_solid:
            self._unchecked(f"{both} cannot mesh as drawn, so are taken to lie at other heights.")
            return None
        if mesh.locked:
            message = f"{both} reach each other, but their other meshes do not turn them in step."
            self._findings.append(Finding("error", "locked", message))
        followed = self._follower.sweep(mesh)
        if followed.skipped:
            heights = lengths_text("{} to {}", followed.skipped, self.names.units)
            self._unchecked(
                f"{both} are not swept at heights {heights}, where one has no "
                "wall round its axis that the other runs against."
            )
        if followed.residual > COARSE:
            self._unchecked(
                f"{both} are so uneven along the axis that between the heights that were swept "
                f"they may stand out by {self._length(followed.residual)}."
            )
        if couple.second.kind == "pins" and couple.first.is_solid and not couple.second.is_solid:
            pins = self.names.shape(couple.second)
            self.assume(
                f"Shape {pins} is taken as pins that reach through the heights of the disc."
            )
        if couple.seats and not mesh.bare:
            radius = self._length(couple.seats.figures["pin_radius"], 4)
            self._notes.append(f"The ring's notches are taken to hold pins of r = {radius}.")
        return followed.result

    def _binding(self, meshes: list[Mesh]) -> list[Coupling]:
        """Output pins are no teeth, so their gap is the verdict's only if they bind."""
        discs = {m.couple.first: m.couple for m in meshes if m.in_place and m.couple.internal}
        binding = []
        for coupling in filter(None, (coupling_of(c, self._shapes) for c in discs.values())):
            self._couplings.append(coupling)
            gap = least_gap(coupling.pair).gap
            if gap < -coupling.pair.accuracy:
                binding.append(coupling)
            else:
                self._notes.append(
                    f"The {coupling.pair.first.teeth} output pins clear their holes in shape "
                    f"{self.names.shape(coupling.couple.first)} by {self._length(gap, 4)}."
                )
        return binding

    def _tell_of_phases(self, swept: dict[Mesh, PairResult]) -> None:
        turning = {mesh.couple for mesh, result in swept.items() if not result.overlap}
        for couple, gap in self._train.rephased:
            if couple in turning:
                self._unchecked(
                    f"{self.names.couple(couple)} overlap by {self._length(-gap)} as drawn, "
                    "tooth on tooth. They are checked as turned into mesh."
                )
        mesh, worst = min(swept.items(), key=lambda both: both[1].min_gap)
        if worst.overlap and mesh.in_place and not (self._train.rephased or mesh.locked):
            centered = replace(worst.pair, phases=mesh.couple.centered(mesh.distance))
            if (gap := least_gap(centered).gap) > -min(worst.accuracy, 1e-3):
                least = self._length(gap, 5)
                self._notes.append(f"With the play centered their gap would be {least}.")

    def _left_out(self) -> Iterator[Finding]:
        taken = {shape.peers[shape.index] for shape in self.meshed}
        # A solid that is cut askew shows a row in layer after layer.
        rows = {s.walls[0].stack or s: s for s in self._shapes if s.has_row}
        for shape in (shape for shape in self._shapes if shape not in taken):
            why = "is no whole gear, so is not swept" * (shape in rows.values())
            if why := why or "is in no mesh that was swept" * (
                shape.kind in ("gear", "ring", "rack")
            ):
                yield Finding("warning", "unchecked", f"Shape {self.names.shape(shape)} {why}.")
        if self._height is not None and any(shape.is_solid for shape in self._shapes):
            height = lengths_text("{}", [self._height], self.names.units)
            message = f"Only the section at height {height} is swept, as --height asks."
            yield Finding("warning", "unchecked", message)

    def _length(self, mm: float, places: int | None = None) -> str:
        return length_text(mm, self.names.units, places, digits=3)

    def _unchecked(self, message: str) -> None:
        self._findings.append(Finding("warning", "unchecked", message))


def _figures(mesh: Mesh) -> Figures:
    first, second = mesh.couple.first, mesh.couple.second
    return {
        "ratio": None if second.rail else second.teeth / first.teeth,
        "internal": mesh.couple.internal,
        "contact_ratio": _contact_ratio(mesh),
        "first_shape": first.index,
        "second_shape": second.index,
        "first_repeat_error": first.repeat_error,
        "second_repeat_error": second.repeat_error,
    }


def _contact_ratio(mesh: Mesh) -> float | None:
    couple = mesh.couple
    return contact_ratio(couple.first.curve, couple.second.curve, mesh.distance, couple.internal)


def _coarseness(results: list[PairResult], units: str) -> Iterator[Finding]:
    if (accuracy := max(result.accuracy for result in results)) > COARSE:
        known = length_text(accuracy, units, digits=3)
        message = (
            f"The outlines are coarse, so the gap is known only to {known}. "
            "Export them with arcs, splines or a finer tolerance."
        )
        yield Finding("warning", "coarse_input", message, accuracy, COARSE)


def _low_contact(swept: dict[Mesh, PairResult]) -> Iterator[Finding]:
    for mesh, result in swept.items():
        spline = mesh.couple.is_concentric and mesh.in_place
        if not spline and (ratio := _contact_ratio(mesh)) is not None and ratio < 1:
            message = (
                f"By their fitted involutes the contact ratio of {result.pair.name} is "
                f"{ratio:.3f}, below 1: unless they are helical, one pair of teeth parts before "
                "the next meets. Correct the center distance."
            )
            yield Finding("warning", "low_contact_ratio", message, ratio, 1.0)
