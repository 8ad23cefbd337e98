"""Lengths in words. They are given in mm, and a user who works in inches reads inches first."""

import math
from collections.abc import Iterable

from gearcad.geometry.precision import MM_PER_INCH


def mm_per_unit(units: str) -> float:
    """The size of the user's unit of length, which is "mm" or "in"."""
    return MM_PER_INCH if units == "in" else 1.0


def length_number(mm: float, units: str = "mm", places: int | None = None, digits: int = 4) -> str:
    """The bare number in the user's units: to so many `digits`, or to `places` decimals of a mm."""
    value = mm / mm_per_unit(units)
    if places is None:
        return significant(value, digits)
    return f"{value:z.{places + (units == 'in')}f}"


def length_text(mm: float, units: str = "mm", places: int | None = None, digits: int = 4) -> str:
    """Such as `0.05 mm`, or for a user of inches `0.001969 in (0.05 mm)`."""
    own, metric = (length_number(mm, unit, places, digits) for unit in (units, "mm"))
    return f"{own} in ({metric} mm)" if units == "in" else f"{metric} mm"


def lengths_text(form: str, mm: Iterable[float], units: str, places: int | None = None) -> str:
    """Lengths put into a form such as `({}, {})`. Millimeters go without saying."""
    return form.format(*(length_number(x, units, places) for x in mm)) + " in" * (units == "in")


def area_text(mm2: float, units: str = "mm") -> str:
    metric = f"{mm2:.3g} mm²"
    return f"{mm2 / MM_PER_INCH**2:.3g} in² ({metric})" if units == "in" else metric


def rounded_up(value: float, digits: int) -> str:
    """A least value for the user to type, rounded so that it is still enough."""
    return significant(round_inward(max(value, 0), upward=True, digits=digits), digits)


def round_inward(limit: float, *, upward: bool, digits: int = 6) -> float:
    """A limit to so many digits, on its allowed side."""
    if abs(limit) < 1e-12:
        return 0.0
    exponent = math.floor(math.log10(abs(limit))) - digits + 1
    steps = round(limit / 10.0**exponent, 6)
    return float(f"{math.ceil(steps) if upward else math.floor(steps)}e{exponent}")


def significant(value: float, digits: int) -> str:
    """Rounded to so many digits, with no exponent and no trailing zeros."""
    return f"{float(f'{value:.{digits}g}'):z.9f}".rstrip("0").rstrip(".")
