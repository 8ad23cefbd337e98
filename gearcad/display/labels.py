"""Figures in words. A key's ending gives its unit, unless it is a length or an angle."""

from gearcad.geometry.lengths import significant
from gearcad.geometry.precision import MM_PER_INCH

_SUFFIXES = {
    "_cm3": "cm³",
    "_l_min": "L/min",
    "_m_s": "m/s",
    "_n_m": "N·m",
    "_mpa": "MPa",
    "_per_gpa": "1/GPa",
    "_gpa": "GPa",
    "_bar": "bar",
    "_rpm": "rpm",
    "_um": "µm",
    "_arcmin": "arcmin",
    "_pa_s": "Pa·s",
    "_kg_m3": "kg/m³",
    "_cst": "cSt",
    "_hz": "Hz",
    "_g": "g",
    "_h": "h",
    "_n": "N",
    "_w": "W",
    "_c": "°C",
}

_WORDS = {
    "": (
        "coefficient",
        "ratio",
        "shift",
        "teeth",
        "irregularity",
        "friction",
        "probability",
        "share",
        "range",
        "tooth",
        "flow",
        "safety",
    ),
    "1/mm": ("curvature",),
    "mm²": ("area",),
    "mm³": ("volume",),
    "°": ("angle", "lag", "backlash", "beta", "twist"),
    "mm": (
        *("radius", "diameter", "distance", "perimeter", "eccentricity", "fillet", "clearance"),
        *("gap", "thickness", "width", "module", "approach", "span", "size", "wall", "lead"),
        *("deviation", "depth", "length", "x", "y", "residual", "error", "margin", "space"),
        *("travel", "height", "pitch", "spacing", "land"),
    ),
}


_MODELED = (
    "MPa",
    "N",
    "N·m",
    "W",
    "µm",
    "m/s",
    "arcmin",
    "bar",
    "cSt",
    "Pa·s",
    "kg/m³",
    "rpm",
    "g",
    "h",
    "Hz",
)
"""Loads and films rest on models and on material data, which do not deserve over three digits."""

_PLACES = {"mm²": 2, "mm³": 1, "L/min": 2}
"""Decimals, where four would be more than any use needs."""

_IN_INCHES = {
    "mm": (1 / MM_PER_INCH, "in"),
    "mm²": (MM_PER_INCH**-2, "in²"),
    "mm³": (MM_PER_INCH**-3, "in³"),
    "cm³": (1000 * MM_PER_INCH**-3, "in³"),
    "1/mm": (MM_PER_INCH, "1/in"),
}


def label_and_unit(key: str) -> tuple[str, str]:
    """("free volume", "cm³") for free_volume_cm3. The last word that names a quantity decides."""
    if key.endswith(("transmission_error", "timing_error")):
        return key.replace("_", " "), "°"
    if key.endswith("linear_backlash"):
        return key.replace("_", " "), "mm"
    for suffix, unit in _SUFFIXES.items():
        if key.endswith(suffix):
            return key.removesuffix(suffix).replace("_", " "), unit
    words = key.split("_")
    units = (unit for word in words[::-1] for unit, names in _WORDS.items() if word in names)
    return " ".join(words), next(units, "")


def in_units(key: str, units: str) -> tuple[float, str]:
    """The factor that turns a figure into the user's unit, and that unit."""
    unit = label_and_unit(key)[1]
    return _IN_INCHES.get(unit, (1.0, unit)) if units == "in" else (1.0, unit)


def axis_label(key: str, units: str = "mm") -> str:
    label, unit = "β" if key == "beta" else label_and_unit(key)[0], in_units(key, units)[1]
    return f"{label} ({'degrees' if unit == '°' else unit})" if unit else label


def describe(key: str, value: object, units: str = "mm") -> tuple[str, str]:
    """A figure's label, and its value with its unit. A user of inches reads those first."""
    label, unit = label_and_unit(key)
    if isinstance(value, bool):
        return label, "yes" if value else "no"
    if not isinstance(value, float):
        return label, str(value)
    if key.endswith("efficiency"):
        return label, f"{100 * value:z.2f} %"
    modeled = unit in _MODELED or key.endswith("friction")
    text = _number(value, 3 if modeled else 4, 0 if modeled else _PLACES.get(unit, 4))
    text += ("" if unit in ("", "°") else " ") + unit
    factor, own = in_units(key, units)
    if own == unit:
        return label, text
    text = f"{_number(value * factor, 4, 5 if own == 'in' else 3)} {own} ({text})"
    if key.endswith("module"):
        text += f", diametral pitch {significant(MM_PER_INCH / value, 4)}"
    return label, text


def _number(value: float, digits: int, places: int) -> str:
    """To so many decimals, or more if that would leave fewer digits. Noise counts as zero."""
    if abs(value) < 10 ** (digits - places - 1):
        return significant(round(value, 6), digits)
    return significant(round(value, places), 15)
