"""The axis across which the solids of a file are cut."""

from collections.abc import Sequence
from typing import Protocol

import numpy as np

from gearcad.errors import GearcadError
from gearcad.geometry.arrays import Floats
from gearcad.geometry.lengths import length_number, lengths_text
from gearcad.readers.contents import Reading
from gearcad.readers.stacks import Body, Model, Stack

MOST_BODIES = 2000

PARALLEL = 1e-4
"""Axes that differ by fewer radians than this are parallel."""


class Solid(Protocol):
    """A solid as the file places it."""

    @property
    def axes(self) -> list[tuple[Floats, float]]:
        """The directions that its faces lie along or across, each with a weight, the best first."""

    def across(self, frame: Floats) -> Body:
        """`frame` has rows of x, y and z, whose length is the mm in a unit of the file."""


def require_few_solids(count: int, name: str) -> None:
    if count > MOST_BODIES:
        raise GearcadError(
            f"{name} has more than the limit of {MOST_BODIES:,} solids. Export only the gears."
        )


def stack_up(model: Model, solids: Sequence[Solid], scale: float, reading: Reading) -> None:
    """Cut all solids across the axis that most gears have, and tell of gears on others."""
    require_few_solids(len(solids), model.name)
    survey = _Survey(solids, model, scale, Reading(join_tolerance=reading.join_tolerance))
    geared = survey.geared()
    ballots = [(axis, 1.0) for _, axis in geared] or [a for s in solids for a in s.axes[:1]]
    # Between axes with as many gears, or with none, the faces decide.
    main = _most_backed(ballots, [a for solid in solids for a in solid.axes[:1]])
    model.axis = tuple((frame_across(survey.axes[survey.number(main)])[2].round(9) + 0).tolist())
    model.stacks = [survey.stack(k, main) for k in range(len(solids))]
    if reading.height is not None:
        model.stacks = [Stack(stack.body, model, reading) for stack in model.stacks]
    if not [layer for stack in model.stacks for layer in stack.layers]:
        low, high = (f(f(stack.span) for stack in model.stacks) for f in (min, max))
        units = model.shown_units
        asked = lengths_text("{}", [reading.height or 0], units)
        ends = " and ".join(length_number(end, units, digits=6) for end in (low, high))
        raise GearcadError(
            f"Nothing in {model.name} lies at height {asked}. It must be between {ends} {units}."
        )
    for k, axis in geared:
        if survey.number(axis) != survey.number(main):
            model.warn("unchecked", _off_axis(survey.stack(k, axis), axis, main))
    model.gather_remarks()


class _Survey:
    """The stacks of solids across any axis, each made once."""

    def __init__(
        self, solids: Sequence[Solid], file: Model, scale: float, reading: Reading
    ) -> None:
        self._solids, self._file, self._scale, self._reading = solids, file, scale, reading
        self._stacks: dict[tuple[int, int], Stack] = {}
        self.axes: list[Floats] = []
        # The heaviest come first, since they know their direction best.
        for axis, _ in sorted((a for s in solids for a in s.axes), key=lambda a: -a[1]):
            self.number(axis)

    def number(self, axis: Floats) -> int:
        sines = np.linalg.norm(np.cross(np.reshape(self.axes, (-1, 3)), axis), axis=1)
        if sines.min(initial=1) > PARALLEL:
            self.axes.append(axis)
            return len(self.axes) - 1
        return int(np.argmax(sines <= PARALLEL))

    def stack(self, solid: int, axis: Floats) -> Stack:
        key = solid, self.number(axis)
        if key not in self._stacks:
            body = self._solids[solid].across(frame_across(self.axes[key[1]]) * self._scale)
            self._stacks[key] = Stack(body, self._file, self._reading)
        return self._stacks[key]

    def geared(self) -> list[tuple[int, Floats]]:
        """Each solid that has teeth, or a row of them, with their axis."""
        tried = [(k, axis) for k, solid in enumerate(self._solids) for axis, _ in solid.axes]
        if len({self.number(axis) for _, axis in tried}) == 1:
            return []  # there is nothing to choose or to tell
        whole = [(k, axis) for k, axis in tried if self.stack(k, axis).has_teeth]
        taken = {k for k, _ in whole}
        racks = [(k, axis) for k, axis in tried if k not in taken and _is_rack(self.stack(k, axis))]
        return whole + (racks if whole else racks[:1])


def _is_rack(stack: Stack) -> bool:
    loops = {loop for section in stack.busiest for loop in section.loops}
    return any(loop.row for loop in loops if not loop.lobes)


def _most_backed(ballots: list[tuple[Floats, float]], faces: list[tuple[Floats, float]]) -> Floats:
    def backing(axis: Floats, votes: list[tuple[Floats, float]]) -> float:
        others, weights = map(np.array, zip(*votes, strict=True))
        return float(weights @ (np.linalg.norm(np.cross(others, axis), axis=1) <= PARALLEL))

    return max(ballots, key=lambda b: (backing(b[0], ballots), backing(b[0], faces)))[0]


def _off_axis(stack: Stack, axis: Floats, main: Floats) -> str:
    loops = (loop for section in stack.busiest if section.has_teeth for loop in section.loops)
    teeth = max((loop.lobes for loop in loops), default=0) or "a row of"
    angle = np.degrees(np.arcsin(min(float(np.linalg.norm(np.cross(axis, main))), 1)))
    along = ", ".join(f"{value:z.3f}" for value in frame_across(axis)[2])
    return (
        f"a part with {teeth} teeth lies on another axis, ({along}), at {angle:.3g}° to the rest. "
        "Only parallel axes are swept: export it with its mates to a file of their own."
    )


def frame_across(axis: Floats) -> Floats:
    """Rows of x, y and z. Along a coordinate axis the other two keep their cyclic order."""
    main = int(np.abs(axis).argmax())
    z = axis / np.linalg.norm(axis) * np.sign(axis[main])
    x = np.eye(3)[(main + 1) % 3]
    x = x - z * (x @ z)
    x /= np.linalg.norm(x)
    return np.array([x, np.cross(z, x), z])
