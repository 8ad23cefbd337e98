"""What a family knows of a value that it refuses, and how the user reads it."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import TypedDict

from gearcad.designs.keys import Model, Spelling, key_at
from gearcad.designs.quantities import LENGTH
from gearcad.designs.spelling import as_spelled
from gearcad.errors import DesignError
from gearcad.geometry.lengths import mm_per_unit, round_inward

# Shares of the way from a stated limit to the far end of the range, which are tried first.
_INWARD = (0, 0.001, 0.01, 0.03, 0.06, 0.1, 0.15, 0.2, 0.3, 0.4)

# Shares of the way through a whole range, from coarse to fine.
_WITHIN = (0.5, 1, *(k / n for n in (4, 8, 16, 32) for k in range(1, n, 2)), 1 / 64, 1 / 200)


@dataclass(frozen=True)
class Limit:
    """Lengths are mm.

    `at_least` and `at_most` are where this one harm ends. If they are not known, a value that works
    is looked for `within` a range. A `guess` is the one value that may have been meant.
    """

    key: str
    value: float
    harm: str
    at_least: float | None = None
    at_most: float | None = None
    within: tuple[float, float] | None = None
    hint: str = ""
    guess: float | None = None


class Range(TypedDict, total=False):
    """What a refusal may add to a `Limit`."""

    at_least: float | None
    at_most: float | None
    within: tuple[float, float] | None
    hint: str


class LimitError(DesignError):
    """`limits` are of the keys that could each mend it, best first."""

    limits: tuple[Limit, ...] = ()


@dataclass(frozen=True)
class Typed:
    """How a design was typed, which its messages follow. It does not make two designs differ."""

    units: str = field(default="mm", compare=False)
    spellings: Mapping[str, Spelling] = field(default_factory=dict, compare=False)
    on_trial: bool = field(default=False, compare=False)
    """The design was made to try a value for a message, so it tries none for its own."""


class Entry:
    """A limit's key as the user types it: under that name, and in that unit."""

    def __init__(self, model: Model, typed: Typed, limit: Limit) -> None:
        self.limit, self._key = limit, key_at(model, limit.key)
        self._spelling = as_spelled(limit.key, typed.spellings)
        self._units = typed.units if self._key.unit is LENGTH else "mm"
        self.name = self._spelling.name

    def typed(self, value: float) -> float:
        return self._spelling.typed(value / mm_per_unit(self._units))

    def shown(self, number: float) -> str:
        return f"{number:z.10g}" + " in" * (self._units == "in")

    def rounded(self, number: float, *, upward: bool, digits: int) -> float:
        if int in self._key.types:
            return math.ceil(number - 1e-9) if upward else math.floor(number + 1e-9)
        return round_inward(number, upward=upward, digits=digits)

    @property
    def lead(self) -> str:
        return f"{self.name} = {self.shown(self.typed(self.limit.value))} {self.limit.harm}."

    def trials(self) -> Iterator[tuple[bool, list[float]]]:
        """For each limit to be found, whether it is a least value, and the numbers to try."""
        limit, bounds = self.limit, self._key.bounds
        floor, ceiling = (
            self._spelling.typed(bounds.get(closed, bounds.get(opened, 0)))
            for closed, opened in (("ge", "gt"), ("le", "lt"))
        )
        if limit.guess is not None:
            yield True, [float(f"{self.typed(limit.guess):.6g}")]
        if limit.within:
            low, high = map(self.typed, limit.within)
            low, high, value = max(low, floor), min(high, ceiling), self.typed(limit.value)
            near = min(max(value, low), high)
            for far in sorted((low, high), key=lambda far: -abs(far - near)):
                steps = [near + (far - near) * share for share in _WITHIN if far != near]
                numbers = [self.rounded(x, upward=far < near, digits=4) for x in steps]
                yield far > near, list(dict.fromkeys(numbers))
            return
        least = None if limit.at_least is None else max(self.typed(limit.at_least), floor)
        most = None if limit.at_most is None else min(self.typed(limit.at_most), ceiling)
        for upward, start, end in ((True, least, most), (False, most, least)):
            if start is None:
                continue
            if end is None:
                end = min(start + 3 * abs(start), ceiling) if upward else max(floor, min(start, 0))
            steps = [start + (end - start) * share for share in (*_INWARD, *_WITHIN)]
            numbers = [self.rounded(x, upward=upward, digits=6) for x in steps]
            yield (
                upward,
                list(dict.fromkeys(numbers)) if (end - start) * (upward - 0.5) >= 0 else [],
            )

    def worded(self, found: Mapping[bool, float]) -> str:
        """`found` holds the least value under True, and the greatest under False."""
        limits = [f"at {'least' if up else 'most'} {self.shown(x)}" for up, x in found.items()]
        if False in found and found[False] == found.get(True, self._key.bounds.get("ge")):
            limits = [self.shown(found[False])]
        allowed = f"With the other values as they are it must be {' and '.join(limits)}."
        if not found:
            allowed = "No value of it was found that works with the other values as they are."
        hint = self.limit.hint if found or self.limit.guess is None else ""
        return f"{self.lead} {allowed} {hint}".strip()


def limit_error(model: Model, typed: Typed, *limits: Limit) -> LimitError:
    """Its message has the first limit as the family states it; `settled` then tries it."""
    entry = Entry(model, typed, limits[0])
    stated = limits[0].at_least is not None or limits[0].at_most is not None
    found = {up: numbers[0] for up, numbers in entry.trials() if numbers and stated}
    error = LimitError(entry.worded(found))
    error.limits = limits
    return error


def exceeds(value: float, limit: float) -> bool:
    """By more than rounding error, so that a limit typed back in is accepted."""
    return value > limit + 1e-9
