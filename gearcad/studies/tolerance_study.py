"""Whether the parts that are really made will bind."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import asdict, dataclass, field, replace
from itertools import cycle
from pathlib import Path
from typing import Any

import numpy as np

from gearcad.checking import CheckResult, check, require_mesh
from gearcad.designs.clearances import least_clearance
from gearcad.designs.design import Design
from gearcad.designs.growth import expanded_pairs
from gearcad.designs.materials import DRAWN_AT
from gearcad.designs.tolerances import Tolerances
from gearcad.display.records import csv_bytes, json_text, plain
from gearcad.display.summary import headline
from gearcad.errors import DesignError, GearcadError
from gearcad.geometry import precision as limits
from gearcad.geometry.arrays import Floats
from gearcad.geometry.lengths import length_text
from gearcad.kinematics.sweep import least_gap
from gearcad.model.gearset import GearSet
from gearcad.model.pairs import Pair
from gearcad.progress import Progress, silent
from gearcad.studies.contacts import ANGLES, Contacts, FreeTurn, LeastGaps
from gearcad.studies.scatter import DISTRIBUTIONS, Lot, has_pins
from gearcad.text import PathLike
from gearcad.writing import write_files

KINDS = ("center_distance", "profile", "runout", "pitch", "pin_position")

MOST_SAMPLES = 1_000_000

_Z95 = 1.959964


@dataclass(frozen=True, eq=False)
class ToleranceStudy:
    """Lengths are mm and angles degrees.

    `losses` are what each tolerance alone can take off the gap. `least_clearance` is the value of
    the design's `clearance_key` at which no parts within tolerance bind, if one exists. `gaps` and
    `backlashes` are those of the made sets, each backlash at one random position.
    """

    check: CheckResult
    worst_min_gap: float
    losses: dict[str, float]
    clearance_key: str
    least_clearance: float | None
    distribution: str
    seed: int
    gaps: Floats = field(repr=False)
    backlashes: Floats = field(repr=False)

    @property
    def interference_probability(self) -> float:
        return float(np.mean(self.gaps < -limits.ACCURACY))

    @property
    def interference_interval(self) -> tuple[float, float]:
        """Wilson's interval, at 95 % confidence."""
        share, pull = self.interference_probability, _Z95**2 / len(self.gaps)
        half = math.sqrt(pull * share * (1 - share) + pull**2 / 4)
        low, high = ((share + pull / 2 + side * half) / (1 + pull) for side in (-1, 1))
        return low if share else 0.0, high if share < 1 else 1.0

    def to_dict(self) -> dict[str, Any]:
        """What `gearcad tolerance --json` prints."""
        counts, edges = np.histogram(self.gaps, 20)
        notes, warm = [DISTRIBUTIONS[self.distribution]], self.check.at_temperature
        if warm:
            notes.append(
                f"Each gap is the lesser of those at {DRAWN_AT:g} °C and at "
                f"{warm.temperature_c:g} °C. Backlash is at {warm.temperature_c:g} °C."
            )
        return {
            "name": self.check.gear_set.name,
            "ok": self.check.ok,
            "min_gap": self.check.min_gap,
            "at_temperature": warm and asdict(warm),
            "worst_min_gap": self.worst_min_gap,
            "interference_probability": self.interference_probability,
            "interference_interval": list(self.interference_interval),
            "losses": self.losses,
            "most_important": max(self.losses, key=lambda kind: self.losses[kind]),
            "clearance_key": self.clearance_key,
            "least_clearance": self.least_clearance,
            "gap": _spread(self.gaps),
            "backlash": _spread(self.backlashes),
            "histogram": plain({"edges": edges, "counts": counts}),
            "samples": len(self.gaps),
            "seed": self.seed,
            "distribution": self.distribution,
            "findings": [asdict(finding) for finding in self.check.findings],
            "notes": notes,
        }

    def save(self, folder: PathLike) -> list[Path]:
        """Write tolerance.json, histogram.png and samples.csv."""
        from gearcad.display.plots import histograms

        table = {"gap": self.gaps, "backlash": self.backlashes}
        units, said = self.check.gear_set.units, headline(self.check.verdict, self.check.findings)
        failure = "" if self.check.ok else str(said)
        files = [
            ("tolerance.json", json_text(self.to_dict()).encode()),
            ("histogram.png", histograms(table, self.worst_min_gap, units, failure)),
            ("samples.csv", csv_bytes(table)),
        ]
        return write_files(folder, files)


def tolerance(
    design: Design, *, samples: int = 10_000, seed: int = 0, progress: Progress = silent
) -> ToleranceStudy:
    """Find the worst gap that a design's tolerances allow, and the odds that a made set binds.

    Args:
        design: The design, with its `tolerances`.
        samples: How many sets with random errors are simulated, from 10 to 1,000,000.
        seed: Fixes the random errors, so that a run can be repeated.
        progress: A function that is called with the steps done and the steps in all.

    Returns:
        A `ToleranceStudy`, with `worst_min_gap`, `least_clearance` and `interference_probability`.

    Example:
        >>> import gearcad
        >>> pair = gearcad.ExternalPair(module=2, pinion=20, wheel=30, normal_backlash=0.1)
        >>> study = gearcad.tolerance(pair.changed(tolerances={"profile": 0.01}), samples=100)
        >>> round(study.worst_min_gap, 3), study.interference_probability
        (0.03, 0.0)
    """
    if not (10 <= samples <= MOST_SAMPLES and seed >= 0):
        raise GearcadError(f"samples must be from 10 to {MOST_SAMPLES:,}, and the seed 0 or more.")
    design, result = design.in_mm(), check(design)
    given, warm = design.tolerances or Tolerances(), result.at_temperature
    require_mesh(result.gear_set, "gap under tolerances")
    _require_sense(given, result.gear_set)

    def pairs_of(gears: GearSet) -> list[Pair]:
        """As drawn, then at the running temperature: a made set must be free at both."""
        if not (warm and design.materials):
            return list(gears.pairs)
        return [*gears.pairs, *expanded_pairs(gears, design.materials, warm.temperature_c)]

    pairs, nominal = pairs_of(result.gear_set), min(result.min_gap, (warm or result).min_gap)
    worst, alone = _worst(pairs, given), dict.fromkeys(KINDS, 0.0)
    losses = {
        kind: nominal - _worst(pairs, given.model_copy(update=alone | {kind: size}))
        for kind in KINDS
        if (size := getattr(given, kind))
    }
    gaps, backlashes = _monte_carlo(result, pairs, given, samples, seed, progress)
    gaps = gaps.clip(worst)  # the sweep is exact, and the simulation only nearly
    least = least_clearance(design, lambda gears: _worst(pairs_of(gears), given), worst)
    least, key = least and math.ceil(round(least * 1e4, 1)) / 1e4, design.clearance_key
    return ToleranceStudy(
        result, worst, losses, key, least, given.distribution, seed, gaps, backlashes
    )


def _require_sense(given: Tolerances, gears: GearSet) -> None:
    pairs, units = gears.pairs, gears.units
    if not _reach(given):
        raise DesignError(
            "The design has no tolerances. Add a [tolerances] table with any of "
            f"{', '.join(KINDS)}, or give --set tolerances.profile=0.005."
        )
    if given.pin_position and not any(has_pins(pair.second) for pair in pairs):
        raise DesignError("tolerances.pin_position has no meaning: no teeth are pins. Use pitch.")
    outline = pairs[0].first.outline
    most = (outline.max_radius - outline.min_radius) / 2
    if _reach(given) > most:
        raise DesignError(
            f"The tolerances add up to {length_text(_reach(given), units)}. They must stay below "
            f"half the tooth height, {length_text(most, units)}."
        )


def _reach(given: Tolerances) -> float:
    each = given.profile + given.runout + given.pitch + given.pin_position
    return given.center_distance + 2 * each


def _worst(pairs: Sequence[Pair], given: Tolerances) -> float:
    """Swept at both ends of the center distance, with every other error straight into the gap."""
    gaps = []
    for pair in {p.motion: p for p in pairs}.values():
        pins = has_pins(pair.first) + has_pins(pair.second)
        turning = sum(bool(rotor.rate) for rotor in pair.rotors)
        loss = 2 * given.profile + turning * given.runout + pins * given.pin_position
        for error in {-given.center_distance, given.center_distance}:
            moved = replace(pair, center_distance=pair.center_distance + error)
            gaps.append(_least_with_pitch(moved, given.pitch) - loss)
    return min(gaps)


def _least_with_pitch(pair: Pair, pitch: float) -> float:
    """A pitch error closes a gap only by its share along the normal."""
    least = least_gap(pair).gap
    if not pitch:
        return least
    contacts = Contacts.of_cycle(pair, 2 * pitch)
    along = sum(np.abs(contacts.on_tooth(pair, side)[1].imag) for side in (0, 1))
    return min(least, float(np.min(contacts.gap - pitch * along)))


def _monte_carlo(
    result: CheckResult,
    pairs: Sequence[Pair],
    given: Tolerances,
    samples: int,
    seed: int,
    progress: Progress,
) -> tuple[Floats, Floats]:
    """`pairs` are the set's own, and may be followed by the same at temperature."""
    rng, drawn = np.random.default_rng(seed), result.gear_set.pairs
    others, alike = _reach(given) - given.center_distance, {p.motion: p for p in pairs}
    least = {key: LeastGaps(pair, given.center_distance, others) for key, pair in alike.items()}
    binds = "interference" in (result.verdict, (result.at_temperature or result).verdict)
    main, free_turn = drawn[0], None if binds else FreeTurn(pairs[-len(drawn)])
    gaps, backlashes = np.empty(samples), np.full(samples, np.nan)
    batch = max(40_000 // main.second.teeth, 50)
    for first in range(0, samples, batch):
        count = min(batch, samples - first)
        lot, made = Lot(given, rng, count), slice(first, first + count)
        errors = cycle([lot.errors(pair) for pair in drawn])
        gaps[made] = np.min([least[pair.motion].of(next(errors)) for pair in pairs], axis=0)
        if free_turn:
            position = rng.integers(ANGLES, size=count), rng.integers(1 << 30, size=count)
            backlashes[made] = free_turn.backlash(lot.errors(main), *position).clip(0)
        progress(first + count, samples)
    return gaps, np.where(gaps < -limits.ACCURACY, np.nan, backlashes)


def _spread(values: Floats) -> dict[str, float | None]:
    values = values[np.isfinite(values)]
    names = "min", "p5", "median", "p95", "max", "mean", "std"
    if not len(values):
        return dict.fromkeys(names)
    figures = [*np.percentile(values, [0, 5, 50, 95, 100]), values.mean(), values.std()]
    return dict(zip(names, map(float, figures), strict=True))
