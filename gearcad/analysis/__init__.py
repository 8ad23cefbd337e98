"""Each family's engineering figures."""

from pkgutil import resolve_name

from gearcad.analysis.housed import unrated
from gearcad.analysis.results import Analysis, AnalysisByTopic, Section
from gearcad.analysis.running import running_section
from gearcad.checking import CheckResult, check
from gearcad.designs.design import Design
from gearcad.errors import GearcadError
from gearcad.families import REGISTERED


def analyze(design: Design) -> Analysis:
    """Work out a design's engineering figures and inspection sizes.

    Args:
        design: The design. Figures that need a speed or a load come only with its `duty`.

    Returns:
        An `Analysis`, with `figures`, `tables` of arrays, and the design's `check`.

    Example:
        >>> import gearcad
        >>> pair = gearcad.ExternalPair(module=2, pinion=20, wheel=30, normal_backlash=0.1)
        >>> round(gearcad.analyze(pair).figures["pinion_span"], 2)
        15.27
    """
    if not isinstance(design, Design):
        raise GearcadError(f"Expected a design, not {type(design).__name__}.")
    return analysis_of(design, check(design))


def analysis_of(design: Design | None, result: CheckResult) -> AnalysisByTopic:
    """`analyze`, for a design that is already checked, or for outlines that have none."""
    family, sections = design and REGISTERED.get(design.kind), []
    if design and family and family.analysis:
        sections = resolve_name(f"{__name__}.{family.analysis}")(design.in_mm(), result)
    rated = (family and family.is_loaded) or getattr(design, "pump", None)
    notes = unrated(design, result) if design and not rated else ()
    geometry = Section("Geometry", result.figures, notes=notes)
    return AnalysisByTopic(result, (geometry, running_section(result), *sections))
