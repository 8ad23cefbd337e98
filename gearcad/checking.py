"""Checking a design, a gear set, a pair or a part. Lengths are mm and angles degrees."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import asdict, dataclass, field, fields, replace
from functools import cached_property
from html import escape
from typing import Any, cast

from numpy.typing import ArrayLike

from gearcad.designs.design import Design
from gearcad.designs.expansion import AtTemperature, check_at_temperature
from gearcad.display.fitting import joint_rows
from gearcad.display.palette import TONES
from gearcad.display.summary import NO_MESH, Rows, headline, html_table, mesh_rows, sweep_rows
from gearcad.errors import GearcadError
from gearcad.geometry import precision
from gearcad.geometry.arrays import Floats
from gearcad.kinematics.drives import output_backlash
from gearcad.kinematics.findings import pair_findings
from gearcad.kinematics.planet_play import planet_backlash
from gearcad.kinematics.results import Backlash, PairResult, Verdict, check_pair
from gearcad.machining.findings import as_made
from gearcad.machining.limits import limits_of
from gearcad.machining.walls import wall_findings
from gearcad.model.fitting import Joint
from gearcad.model.flat import is_bar
from gearcad.model.gearset import Figures, Finding, GearSet, Placement, thumbnail
from gearcad.model.pairs import Pair
from gearcad.model.parts import Part

Subject = Design | GearSet | Pair | Part

_VERDICTS: tuple[Verdict, ...] = "interference", "touching", "clear"
_JOINT_VERDICTS = {"collision": "interference", "rubbing": "touching"}

_UNSWEPT: dict[str, Any] = dict.fromkeys(own.name for own in fields(PairResult)) | {
    "verdict": NO_MESH,
    "backlash": Backlash(None, None),
}


@dataclass(frozen=True)
class CheckResult(PairResult):
    """The result of the worst pair, with those of all `pairs` and the set's findings.

    A set with no pairs has the verdict "no_mesh", and None for all that a sweep would measure.
    One that states its fits has `joints`, and a fault among those counts in its verdict too.
    """

    gear_set: GearSet = field(repr=False)
    pairs: tuple[PairResult, ...] = field(repr=False)
    findings: tuple[Finding, ...]
    at_temperature: AtTemperature | None = field(default=None, kw_only=True)
    joints: tuple[Joint, ...] = field(default=(), kw_only=True, repr=False)

    @property
    def ok(self) -> bool:
        return not any(finding.severity == "error" for finding in self.findings)

    @property
    def figures(self) -> Figures:
        return self.gear_set.figures

    @property
    def center_distance(self) -> float:
        return self.pair.center_distance if self.pairs else cast(float, None)

    @cached_property
    def output_backlash(self) -> Backlash | None:
        """A reducer's: the output's free turn with the input held."""
        gears, pairs = self.gear_set, self.pairs
        return (planet_backlash(gears, pairs) or output_backlash(gears, pairs)) if pairs else None

    def gap_curve(self, angles: ArrayLike | None = None) -> tuple[Floats, Floats]:
        """Angles and the signed gap at each: by default one cycle, the worst angle included."""
        require_mesh(self.gear_set, "gap")
        return super().gap_curve(angles)

    def backlash_curve(self, angles: ArrayLike | None = None) -> tuple[Floats, Floats]:
        """Angles and the backlash at each, which is NaN where the parts overlap or slip."""
        require_mesh(self.gear_set, "backlash")
        return super().backlash_curve(angles)

    def to_dict(self) -> dict[str, Any]:
        """What `gearcad check --json` prints."""
        swept = super().to_dict() if self.pairs else _unswept_dict()
        return swept | {
            "name": self.gear_set.name,
            "ok": self.ok,
            "output_backlash": self.output_backlash and asdict(self.output_backlash),
            "at_temperature": self.at_temperature and asdict(self.at_temperature),
            "pairs": [result.to_dict() for result in self.pairs],
            "parts": [_dimensions(part) for part in self.gear_set.parts.values()],
            "joints": [asdict(joint) | {"parts": list(joint.parts)} for joint in self.joints],
            "bought": self.gear_set.purchases,
            "order": [move.text for move in self.gear_set.order],
            "figures": dict(self.figures),
            "findings": [asdict(finding) for finding in self.findings],
            "notes": list(self.gear_set.notes),
        }

    def _repr_html_(self) -> str:
        gears, said = self.gear_set, headline(self.verdict, self.findings)
        rows = [*check_rows(self), *((f.severity, f.message) for f in self.findings)]
        tables = html_table(rows)
        if len(self.pairs) > 1:
            head, *meshes = mesh_rows(self.pairs, gears.units)
            tables += html_table(meshes, head)
        verdict = f'<span style="color:{TONES[said.tone]}">{escape(str(said))}</span>'
        picture = thumbnail(gears, *worst_place(self)) if self.pairs else thumbnail(gears)
        return f"<h4>{escape(gears.name)}: {verdict}</h4>{tables}{picture}"


def worst_place(result: CheckResult) -> tuple[float, complex]:
    """The drive angle in radians, and the point in the assembly, of the least gap."""
    angle, point = math.radians(result.at_angle), complex(*result.at_point)
    return result.gear_set.locate(result.pair, angle, point)


def require_mesh(gear_set: GearSet, wanted: str) -> None:
    """Refuses a set with no pairs, of which something is `wanted` that only a mesh has."""
    if not gear_set.pairs:
        raise GearcadError(
            f"{gear_set.name} has no mesh, so there is no {wanted} to find. Design it with its "
            'mate, as in kind = "external" or "internal".'
        )


def check_rows(result: CheckResult, units: str | None = None) -> Rows:
    """The readings under a check's headline, by default in the user's units."""
    if not result.pairs:
        return []
    extras = result.output_backlash, result.at_temperature
    rows = sweep_rows(result, units or result.gear_set.units, *extras)
    rows += joint_rows(result.joints, units or result.gear_set.units)
    return [("worst mesh", result.pair.name), *rows] if len(result.pairs) > 1 else rows


def check(subject: Subject) -> CheckResult:
    """Sweep every pair through its cycle, and gather the findings.

    Args:
        subject: A design, or a `GearSet`, `Pair` or `Part`.

    Returns:
        A `CheckResult`. Its `ok` says whether the check passes; a failed check raises nothing.

    Example:
        >>> import gearcad
        >>> pair = gearcad.ExternalPair(module=2, pinion=20, wheel=30, normal_backlash=0.1)
        >>> result = gearcad.check(pair)
        >>> result.ok, result.verdict, round(result.min_gap, 3)
        (True, 'clear', 0.05)
    """
    return check_for_making(subject, 1.0)


def check_for_making(subject: Subject, scale: float) -> CheckResult:
    """`check`, with the tool held against parts that are cut at a scale."""
    if isinstance(subject, Design):
        gear_set, tooling = as_made(subject, scale)
    else:
        gear_set, tooling = as_gear_set(subject), []
    results, making = _sweep(gear_set), (*wall_findings(gear_set), *tooling)
    if not isinstance(subject, Design):
        return gather(gear_set, results, making)
    if not results:
        return gather(gear_set, results, (*_unused_temperature(subject), *making))
    results = [replace(r, heights=gear_set.shared_heights(r.pair)) for r in results]
    warm, binding = check_at_temperature(subject, gear_set, min(r.min_gap for r in results))
    return replace(gather(gear_set, results, (*binding, *making)), at_temperature=warm)


def _unused_temperature(design: Design) -> Iterator[Finding]:
    if design.duty and (temperature := design.duty.temperature_c) is not None:
        message = f"Nothing is checked at {temperature:g} °C: with no mate there is no gap."
        yield Finding("warning", "unchecked", message)


def as_gear_set(subject: Subject) -> GearSet:
    if isinstance(subject, Design):
        return subject.assemble()
    if isinstance(subject, Pair):
        return GearSet.of_pair(subject)
    if isinstance(subject, Part):
        return GearSet(subject.name, (), (Placement(subject.name, subject),))
    if isinstance(subject, GearSet):
        return subject
    raise GearcadError(
        f"Expected a design, a gear set, a pair or a part, not {type(subject).__name__}. "
        "gearcad.load reads a design from a file."
    )


def _sweep(gear_set: GearSet) -> list[PairResult]:
    done: dict[object, PairResult] = {}
    for pair in gear_set.pairs:
        if pair.motion not in done:
            done[pair.motion] = check_pair(pair)
    return [replace(done[pair.motion], pair=pair) for pair in gear_set.pairs]


def gather(
    gear_set: GearSet, results: Sequence[PairResult], findings: Iterable[Finding] = ()
) -> CheckResult:
    """The check of a set whose pairs are swept, with their findings, the set's, and more."""
    if gear_set.fits is None:
        return _of_meshes(gear_set, results, findings)
    from gearcad.kinematics.joints import check_joints  # a plain check should not wait for it

    joints, faults = check_joints(gear_set)
    result = _of_meshes(gear_set, results, (*faults, *findings))
    verdicts = [result.verdict, *(_JOINT_VERDICTS.get(fault.code) for fault in faults)]
    worst = next((verdict for verdict in _VERDICTS if verdict in verdicts), result.verdict)
    return replace(result, verdict=worst, joints=joints)


def _of_meshes(
    gear_set: GearSet, results: Sequence[PairResult], findings: Iterable[Finding]
) -> CheckResult:
    if not results:
        own = (*gear_set.findings, *findings)
        return CheckResult(**_UNSWEPT, gear_set=gear_set, pairs=(), findings=own)
    # Gaps that agree within the accuracy are one gap: the earlier pair, the main mesh, then stands.
    least = min(results, key=lambda result: (_VERDICTS.index(result.verdict), result.min_gap))
    worst = next(
        result
        for result in results
        if result.verdict == least.verdict
        and result.min_gap <= least.min_gap + precision.ACCURACY / 2
    )
    unlike = {_likeness(gear_set, result): result for result in (*reversed(results), worst)}
    told = (result for result in results if unlike[_likeness(gear_set, result)] is result)
    swept = [finding for result in told for finding in pair_findings(result, gear_set)]
    roots = [finding for result in results for finding in _root_faults(gear_set, result)]
    everything = (*dict.fromkeys((*roots, *swept, *gear_set.findings)), *findings)
    return CheckResult(**vars(worst), gear_set=gear_set, pairs=tuple(results), findings=everything)


def _root_faults(gear_set: GearSet, result: PairResult) -> tuple[Finding, ...]:
    """Those of the whole set from which an overlap follows, such as planets that cannot mesh."""
    causes = gear_set.causes.get(result.pair.name, ()) if result.overlap else ()
    return tuple(cause for cause in causes if cause in gear_set.findings)


def _likeness(gear_set: GearSet, result: PairResult) -> tuple[object, ...]:
    """Equal for meshes whose faults are told once: of copies of one part, or with one root."""
    pair = result.pair
    parts = (gear_set.placed(part).part for part in (pair.first, pair.second))
    return _root_faults(gear_set, result) or (*parts, pair.motion, result.shapes, result.heights)


def _unswept_dict() -> dict[str, Any]:
    """The keys of a swept pair, so that a program can read any of them."""
    keys = (
        *("pair", "verdict", "min_gap", "accuracy", "at_angle", "at_point", "backlash", "overlap"),
        *("center_distance", "transmission_error", "timing_error", "heights", "at_height"),
        "shapes",
    )
    return dict.fromkeys(keys) | {"verdict": NO_MESH, "backlash": asdict(_UNSWEPT["backlash"])}


def _dimensions(part: Part) -> dict[str, Any]:
    outline, has_axis = part.outline, not is_bar(part)
    return {
        "name": part.name,
        "teeth": part.teeth,
        "area": outline.area,
        "perimeter": outline.perimeter,
        "min_radius": outline.min_radius if has_axis else None,
        "max_radius": outline.max_radius if has_axis else None,
        "outer_diameter": 2 * part.rim.max_radius if part.rim else None,
        "width": part.width,
    } | asdict(limits_of(part))
