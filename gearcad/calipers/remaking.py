"""`remake_gerotor`, and its result."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import asdict, dataclass, field, replace
from pathlib import Path
from typing import Any

from gearcad.calipers import findings as doubts
from gearcad.calipers.fitting import Fit, Quantity
from gearcad.calipers.readings import READINGS, Rotors
from gearcad.calipers.request import ACCURACY, RemakeRequest
from gearcad.checking import CheckResult, check
from gearcad.errors import GearcadError
from gearcad.families.gerotor import Gerotor, trochoid_of
from gearcad.families.trochoid_limits import root_range, two_digits_down
from gearcad.geometry.lengths import mm_per_unit
from gearcad.loading import design_file
from gearcad.model.gearset import Finding
from gearcad.text import PathLike
from gearcad.writing import write_files

USUAL_CLEARANCE = 0.0015
"""As a share of the inner rotor's diameter."""

PARAMETERS: dict[str, Quantity] = {
    "eccentricity": lambda x: x.trochoid.e,
    "tooth_radius": lambda x: x.trochoid.r,
    "tooth_circle_radius": lambda x: x.trochoid.R,
    "outer_tip_diameter": lambda x: 2 * x.outer_tip,
    "outer_root_radius": lambda x: x.root,
    "clearance": lambda x: x.clearance,
}


@dataclass(frozen=True, eq=False)
class Remake:
    """A design that has the readings, with its check. Lengths are mm.

    `parameters` holds the `value` of each, with the `min` and `max` that the readings allow.
    `readings` holds each as it was `given`, and as it is on the part that is `made`. The flanks
    may be `flank_uncertainty` from the old ones. `to_read` would settle an open tooth radius.
    """

    design: Gerotor
    result: CheckResult = field(repr=False)
    parameters: Mapping[str, Mapping[str, float]]
    readings: Mapping[str, Mapping[str, float]]
    flank_uncertainty: float
    to_read: tuple[str, ...]
    findings: tuple[Finding, ...]
    notes: tuple[str, ...]
    _pumps: tuple[Rotors, Rotors, Rotors] = field(repr=False)

    @property
    def designs(self) -> tuple[Gerotor, ...]:
        return (self.design,)

    def to_dict(self) -> dict[str, Any]:
        """What `gearcad remake --json` prints."""
        return {
            "designs": [self.design.to_dict()],
            "ok": self.result.ok,
            "verdict": self.result.verdict,
            "parameters": self.parameters,
            "readings": self.readings,
            "flank_uncertainty": self.flank_uncertainty,
            "to_read": list(self.to_read),
            "findings": [asdict(finding) for finding in self.findings],
            "notes": list(self.notes),
        }

    def save(self, folder: PathLike) -> list[Path]:
        """Write remade.toml, and readings.png, which shows where the jaws go."""
        from gearcad.calipers.picture import readings_picture

        given = {name: reading["given"] for name, reading in self.readings.items()}
        picture = readings_picture(self.result.gear_set, self._pumps, given, self.to_read)
        units = self.design.units
        typed = ", ".join(f"{name} {x / mm_per_unit(units):.6g}" for name, x in given.items())
        comment = f"From readings in {'inches' if units == 'in' else units}: {typed}."
        comment += " They leave tooth_radius open." * any(
            finding.code == "tooth_radius_open" for finding in self.findings
        )
        files = [design_file("remade", self.design, comment), ("readings.png", picture)]
        return write_files(folder, files)


def remake_gerotor(
    *, lobes: int | str, changes: Mapping[str, Any] | None = None, **lengths: float | str | None
) -> Remake:
    """Fit a gerotor to what calipers read on its rotors. Give two readings or more.

    A length is a number in `units`, or text with a unit of its own, such as "1/2 in". Where a rotor
    has an odd count of lobes, the manual and `Remake.save` show where the jaws go.

    Args:
        lobes: How many lobes the inner rotor has, or both rotors' counts, as in "4/5".
        tip: The greatest reading over the inner rotor.
        root: The reading from one of its roots to the opposite root or lobe.
        span: The least reading over the inner rotor with flat jaws.
        bore_to_tip: The reading from the bore to a lobe's tip. It needs `bore`.
        bore_to_root: The reading from the bore to a root. It needs `bore`.
        outer_tip: The reading from a tooth of the outer rotor to the one farthest from it.
        outer_root: The reading from a root of the outer rotor to the opposite root or tooth.
        outer_gap: The reading between two neighboring teeth of the outer rotor.
        rim_to_tip: The reading from the outside to a tooth's tip. It needs `outer_diameter`.
        rim_to_root: The reading from the outside to a root. It needs `outer_diameter`.
        outer_diameter: The outer rotor's outside diameter.
        width: The rotors' width.
        bore: The diameter of the inner rotor's hole.
        across_flats: For a D bore, the distance from its flat to the opposite side.
        clearance: The gap between the rotors. By default it is as read, or suits their size.
        accuracy: How good each reading is, by default 0.02 mm.
        units: "mm" or "in", for the design and for lengths that bring no unit.
        changes: Values that then replace the design's, as `--set` does.

    Returns:
        A `Remake`, with the `design`, its check as `result`, and the range of its `parameters`.

    Example:
        >>> import gearcad
        >>> made = gearcad.remake_gerotor(lobes=4, tip=29.7, root=18.6, span=23.8)
        >>> round(made.parameters["eccentricity"]["value"], 3)
        2.775
    """
    keys: dict[str, Any] = {"lobes": lobes, **lengths}
    request = RemakeRequest(**keys).in_mm()
    fit, findings = doubts.reconciled(_fit(request), request.units)
    design = _design(fit, request).changed(changes)
    result = check(design)
    made, units = _as_made(design, result, fit.likeliest), request.units
    ends = {name: fit.ends(quantity) for name, quantity in _fitted(fit).items()}
    unsure = doubts.flank_uncertainty(fit.likeliest, fit.radii)
    is_open = fit.misfit <= 1 and unsure > doubts.OPEN * fit.accuracy
    settling = doubts.settling_readings(fit) if is_open else {}
    findings += [*doubts.departures(fit, made, units), *doubts.assumptions(fit, made, units)]
    findings += [doubts.open_radius(fit, made, settling, units)] if is_open else []
    parameters = {
        name: {"value": of(made), "min": of(ends[name][0]), "max": of(ends[name][1])}
        for name, of in _fitted(fit).items()
    }
    readings = {
        name: {"given": value, "made": READINGS[name].value(made)}
        for name, value in request.readings.items()
    }
    return Remake(
        design,
        result,
        parameters,
        readings,
        doubts.flank_uncertainty(made, fit.radii),
        tuple(settling),
        (*findings, *result.findings),
        _notes(request, fit),
        (made, *fit.radii),
    )


def _fit(request: RemakeRequest) -> Fit:
    radii = (request.bore or 0) / 2, (request.outer_diameter or 0) / 2
    fit = Fit(request.lobes, request.readings, request.accuracy or ACCURACY, None, 0.0, *radii)
    if len(fit.readings) < 2 or not fit.has_size_and_depth:
        raise GearcadError(
            "These readings do not give both the size and the height of the teeth. Give --tip and "
            "--root of the inner rotor, or --outer-tip and --outer-root of the outer one."
        )
    roughly = {"": lambda x: x, "bore": lambda x: 2 * (radii[0] + x)}
    roughly["outer_diameter"] = lambda x: 2 * abs(radii[1] - x)
    size = max(roughly[READINGS[name].needs](value) for name, value in fit.readings.items())
    usual = request.unit * two_digits_down(USUAL_CLEARANCE * size / request.unit)
    both = len({READINGS[name].rotor for name in fit.readings}) == 2
    clearance = usual if request.clearance is None and not both else request.clearance
    return replace(fit, clearance=clearance, usual_clearance=usual)


def _fitted(fit: Fit) -> dict[str, Quantity]:
    unread = set() if fit.has_outer_root else {"outer_root_radius"}
    unread |= {"clearance"} if fit.clearance is not None else set()
    return {name: quantity for name, quantity in PARAMETERS.items() if name not in unread}


def _design(fit: Fit, request: RemakeRequest) -> Gerotor:
    """Its size is given so that another tooth_radius leaves the tips and roots where they are."""

    def typed(mm: float | None) -> float | None:
        return mm and round(mm / request.unit, 4 if request.units == "mm" else 6)

    rotors = fit.likeliest
    least, most = root_range(rotors.trochoid)
    has_arcs = least < most - 1e-3
    root = min(max(rotors.root, least + 5e-4), most - 5e-4)
    bore = {"diameter": typed(request.bore), "across_flats": typed(request.across_flats)}
    keys = {
        "name": "remade gerotor",
        "units": "in" if request.units == "in" else None,
        "outer_teeth": rotors.trochoid.z,
        "eccentricity": typed(rotors.trochoid.e),
        "outer_tip_diameter": typed(2 * rotors.outer_tip),
        "tooth_radius": typed(rotors.trochoid.r),
        "clearance": typed(rotors.clearance),
        "width": typed(request.width),
        "outer_form": None if has_arcs else "envelope",
        "outer_root_radius": typed(root) if has_arcs and fit.has_outer_root else None,
        "outer_diameter": typed(request.outer_diameter),
        "bore": request.bore and bore | {"shape": request.across_flats and "flat"},
    }
    return Gerotor.model_validate(keys)


def _as_made(design: Gerotor, result: CheckResult, fitted: Rotors) -> Rotors:
    metric, root = design.in_mm(), result.gear_set.parts["outer"].outline.max_radius
    return replace(fitted, trochoid=trochoid_of(metric), clearance=metric.clearance, root=root)


def _notes(request: RemakeRequest, fit: Fit) -> tuple[str, ...]:
    chosen = {
        "the clearance (--clearance)": request.clearance is None and fit.clearance is not None,
        "the outer rotor's root (--outer-root)": not fit.has_outer_root,
        "the outside diameter (--outer-diameter)": not request.outer_diameter,
        "the width (--width)": not request.width,
    }
    unread = [what for what, is_chosen in chosen.items() if is_chosen]
    return (
        "The lobes are taken to be a trochoid's, running on round teeth. Wear is copied too, so "
        "read where there is least.",
        *[f"Not read, so chosen: {', '.join(unread)}."] * bool(unread),
    )
