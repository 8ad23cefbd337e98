"""The keys of `[cutting]` that the programs ignore, or keep only in part."""

import math
from collections.abc import Iterator, Mapping, Sequence

from gearcad.designs.codes import placeholders
from gearcad.designs.cutting import OWN_KEYS, Cutting, is_given, unused_keys
from gearcad.geometry.lengths import length_text
from gearcad.machining.controls import codes_of
from gearcad.machining.passes import Cut
from gearcad.machining.posting import OPENING
from gearcad.machining.settings import FULL_POWER, POWER_PERCENT, Settings
from gearcad.model.gearset import Finding

MOST_PLACES = 6
"""That one warning names."""

_PLACEHOLDERS = {
    "spindle_rpm": "speed",
    "power_percent": "power",
    "full_power": "power",
    "pierce_seconds": "pierce",
}

_REASONS = {
    "break_through": "With no tabs, the lap that frees a piece is its last, and goes down by no "
    "more than depth_per_pass. Give tabs, or a larger depth_per_pass.",
    "lead_length": "There is no room for a longer lead.",
    "ramp_angle": "The way along the contour is too short for a gentler ramp.",
    "skim_stock": "There is no room for the others.",
    "tab_height": "A tab is no higher than the part.",
    "tab_width": "A short contour has no room for a wider tab, and an outside that a wire skims "
    "needs one.",
    "tabs": "There is no room for more.",
}


def unkept_keys(
    cutting: Cutting, cuts: Mapping[str, Sequence[Cut]], units: str
) -> Iterator[Finding]:
    """A warning for each. `cuts` are the plans of the parts, by name."""
    if keys := unused_keys(cutting):
        machine = f'process = "{cutting.process}" and control = "{cutting.control}"'
        message = f"With {machine}, these keys of [cutting] do nothing: {', '.join(keys)}."
        yield Finding("warning", "unused_key", message)
    for key, cause in overridden(cutting).items():
        if _value(cutting, key):
            yield Finding("warning", "unused_key", f"cutting.{key} is left out, since {cause}.")
    yield from _rounded_power(cutting)
    for key in (key for key in _REASONS if is_given(cutting, key)):
        yield from _changed(key, _value(cutting, key), cuts, units)


def overridden(cutting: Cutting) -> dict[str, str]:
    """The keys that another key keeps out of the programs, each with the cause."""
    codes, causes = codes_of(cutting, pierces=True), {}
    for key, name in _PLACEHOLDERS.items():
        if key in OWN_KEYS[cutting.process] and name not in placeholders(codes):
            causes[key] = f"cutting.codes.cutting_on has no {{{name}}}"
    named = [line for line in map(str.strip, codes.header.splitlines()) if OPENING.match(line)]
    if cutting.control == "iso" and any(not line.startswith("%") for line in named):
        causes["program_number"] = "cutting.codes.header has a number of its own"
    if cutting.compensation == "computer":
        causes["codes.compensation"] = 'compensation = "computer"'
    for key in ("tabs", "tab_width") if cutting.process == "mill" else ():
        if is_given(cutting, key) and getattr(cutting, key) == 0:
            causes |= dict.fromkeys(("tabs", "tab_width", "tab_height"), f"{key} = 0")
    return causes


def _value(cutting: Cutting, key: str) -> float | None:
    """As it was given. Of passes, and of lines of code, how many there are."""
    if key == "codes.compensation":
        own = cutting.codes.model_dump(exclude_unset=True) if cutting.codes else {}
        return len(own.get("compensation", "").splitlines())
    value: float | tuple[float, ...] | None = getattr(cutting, key)
    return len(value) if isinstance(value, tuple) else value


def _rounded_power(cutting: Cutting) -> Iterator[Finding]:
    asked = cutting.power_percent or POWER_PERCENT
    used = 100 * Settings.of(cutting).power / (cutting.full_power or FULL_POWER)
    if cutting.process == "laser" and not math.isclose(used, asked, rel_tol=0.01):
        message = (
            f"cutting.power_percent = {asked:g} is not kept: the programs have {used:.3g}. "
            "An ISO control takes only a whole number for S."
        )
        yield Finding("warning", "changed_key", message, used, asked)


def _changed(
    key: str, asked: float | None, cuts: Mapping[str, Sequence[Cut]], units: str
) -> Iterator[Finding]:
    if asked is None:
        return
    used = [(name, c.name, c.used[key]) for name in cuts for c in cuts[name] if key in c.used]
    if not (used := [place for place in used if abs(place[2] - asked) > 1e-6]):
        return
    told = (f"{_shown(key, value, units)} in {part}'s {contour}" for part, contour, value in used)
    places = list(dict.fromkeys(told))
    listed = ", ".join(places[:MOST_PLACES]) + ", and so on" * (len(places) > MOST_PLACES)
    message = (
        f"cutting.{key} asks for {_shown(key, asked, units)}, but the programs have {listed}. "
        f"{_REASONS[key]}"
    )
    farthest = max((value for _, _, value in used), key=lambda value: abs(value - asked))
    yield Finding("warning", "changed_key", message, farthest, asked)


def _shown(key: str, value: float, units: str) -> str:
    if key == "skim_stock":
        return f"{value + 1:g} pass{'es' * (value > 0)}"
    if key in ("tabs", "ramp_angle"):
        return f"{value:.3g}{'°' * (key == 'ramp_angle')}"
    return length_text(round(value, 3), units)
