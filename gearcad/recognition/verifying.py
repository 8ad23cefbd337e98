"""`check`, for outlines that were drawn elsewhere: a verdict on the whole file."""

import math
from collections.abc import Sequence
from dataclasses import replace

from gearcad.checking import CheckResult
from gearcad.errors import GearcadError
from gearcad.readers import Source
from gearcad.readers.contents import JOIN_TOLERANCE, Reading
from gearcad.recognition.choosing import only_pair, put_together
from gearcad.recognition.covering import Coverage
from gearcad.recognition.inspecting import (
    Inspection,
    Opener,
    inspected,
    pick,
    read_findings,
    refusal,
)
from gearcad.recognition.meshing import Couple
from gearcad.recognition.shapes import Shape
from gearcad.recognition.sorting import as_gear, is_doubtful
from gearcad.recognition.trains import Train, as_drawn, drawn_in_mesh

MOST_GEARS = 300


def verify(
    first: Source,
    second: Source | None = None,
    *,
    shapes: Sequence[int] | None = None,
    center_distance: float | None = None,
    internal: bool = False,
    units: str | None = None,
    height: float | None = None,
    join_tolerance: float = JOIN_TOLERANCE,
    tool: float | str | None = None,
    dpi: float | None = None,
) -> CheckResult:
    """Sweep every mesh in one file or two, at all its heights.

    Shapes that are drawn in mesh keep their places. If none are, two are put together with their
    play centered. Whatever is left out gets the finding `unchecked`.

    Args:
        first: A file's path, or a CadQuery shape, workplane or assembly.
        second: Another, if the mate is in a file of its own.
        shapes: Two of `inspect`'s indices, to choose a pair. With two sources, one from each.
        center_distance: The distance between the axes, in mm. A trochoidal pair needs none.
        internal: The larger shape is a ring.
        units: The unit that the file is drawn in, such as "in". It overrides the file's own.
        height: The one height at which solids are cut, in mm along their axis.
        join_tolerance: The widest gap between two ends that is closed, in mm.
        tool: For G-code, the width of the cut: mm, or text such as "1/8 in" or "T1=6, T2=2".
        dpi: For a scan, its resolution.

    Returns:
        A `CheckResult`, as `check` gives.

    Example:
        >>> import gearcad
        >>> pair = gearcad.ExternalPair(module=2, pinion=20, wheel=30, normal_backlash=0.1)
        >>> pinion, wheel = gearcad.export(pair, "out", "dxf").files
        >>> gearcad.verify(pinion, wheel, center_distance=50).verdict
        'clear'
    """
    if center_distance is not None and not 0 <= center_distance < math.inf:
        raise GearcadError(
            f"center distance = {center_distance:g} is not allowed. It must be 0 or more."
        )
    sources = [first] if second is None else [first, second]
    reading = Reading(units, height, join_tolerance, tool, dpi)
    return verified(sources, reading, shapes, center_distance, internal=internal)


def verified(
    sources: list[Source],
    reading: Reading,
    shapes: Sequence[int] | None,
    center_distance: float | None,
    *,
    internal: bool,
    opener: Opener | None = None,
) -> CheckResult:
    files = inspected(sources, reading, opener=opener)
    larger = max(files, key=lambda file: file.shapes[0].max_radius)
    if internal and larger.drawing.is_program:
        # A ring is on the other side of its cut, so its outline is another.
        k = files.index(larger)
        files[k : k + 1] = inspected([sources[k]], replace(reading, internal=True), opener=opener)
    gears = _Gears(files)
    coverage = Coverage(files, reading.height)
    chosen = None if shapes is None else gears.picked(shapes)
    couples = gears.drawn(chosen)
    couples = [couple for couple in couples if couple.internal or not internal or len(couples) > 1]
    moved = center_distance is not None and any(
        abs(center_distance - couple.drawn_distance) > 1e-4 for couple in couples
    )
    if couples and not moved:
        coverage.add_train(Train.of(couples))
    else:
        for a, b in [(c.first, c.second) for c in couples] or [chosen or gears.only_pair()]:
            coverage.add_choice(put_together(a, b, center_distance, internal=internal))
    for shape in filter(gears.is_doubtful, coverage.meshed):
        coverage.assume(
            f"Shape {coverage.names.shape(shape)} is taken as a gear because it fits its mate."
        )
    result = coverage.result()
    if center_distance is not None and not result.ok and files[0].drawing.units != "mm":
        note = f"The center distance is in mm, though the file is in {files[0].drawing.units}."
        notes = (*result.gear_set.notes, note)
        result = replace(result, gear_set=replace(result.gear_set, notes=notes))
    return result


class _Gears:
    """The toothed shapes of each file, and the lobed ones that a mate may show to be gears."""

    def __init__(self, files: list[Inspection]) -> None:
        self._files = files
        self._doubtful: set[Shape] = set()
        self._of_file = [self._gears_of(file) for file in files]

    def is_doubtful(self, shape: Shape) -> bool:
        return shape in self._doubtful

    def drawn(self, chosen: tuple[Shape, Shape] | None) -> list[Couple]:
        """Two files are one assembly only if a gear of each is in mesh with the other's."""
        # However close parts are nested on a sheet, they do not run there.
        if any(file.drawing.is_program for file in self._files):
            return []
        if chosen:
            return [couple for couple in [as_drawn(*chosen)] if couple]
        turning = [shape for own in self._of_file for shape in own if shape.teeth]
        couples = drawn_in_mesh(turning, self.is_doubtful)
        across = any(couple.first.peers is not couple.second.peers for couple in couples)
        return couples if across or len(self._files) == 1 else []

    def only_pair(self) -> tuple[Shape, Shape]:
        names = [file.name for file in self._files]
        return only_pair(names, self._of_file, self.is_doubtful, read_findings(self._files))

    def picked(self, indices: Sequence[int]) -> tuple[Shape, Shape]:
        if len(indices) != 2 or (len(self._files) == 1 and indices[0] == indices[1]):
            raise GearcadError("shapes must be two different numbers, such as 0,1.")
        return self._picked(0, indices[0]), self._picked(-1, indices[1])

    def _picked(self, file: int, index: int) -> Shape:
        pick(self._files[file].shapes, index)
        gear = next((s for s in self._of_file[file] if s.index == index and s.teeth), None)
        if gear is None:
            raise refusal(f"Shape {index} is no gear: it has no teeth.", read_findings(self._files))
        return gear

    def _gears_of(self, file: Inspection) -> list[Shape]:
        sure = [shape for shape in file.shapes if shape.teeth or shape.has_row]
        if len(sure) > MOST_GEARS:
            raise GearcadError(
                f"{file.name} has more than the limit of {MOST_GEARS} gears. Export fewer."
            )
        doubtful = [as_gear(shape) for shape in file.shapes if is_doubtful(shape)][:MOST_GEARS]
        self._doubtful.update(doubtful)
        return sure + doubtful
