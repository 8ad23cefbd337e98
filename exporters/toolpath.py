"""The tool center's path as DXF: the last pass on layer TOOLPATH, earlier ones on PASS-1 and on."""

from collections.abc import Iterator
from itertools import product

from gearcad import Cutting, ExportJob, Finding, GearcadError
from gearcad.designs.cutting import pass_offsets
from gearcad.geometry import precision
from gearcad.machining.laps import offset_path
from gearcad.writing import File

from .dxf import Sheet


def export(job: ExportJob) -> Iterator[File]:
    yield from with_remarks(job)[0]


def with_remarks(job: ExportJob) -> tuple[list[File], list[Finding]]:
    offsets, tolerance = pass_offsets(cutting_of(job)), job.tolerance or precision.CUTTING
    layers = [*(f"PASS-{number}" for number in range(1, len(offsets))), "TOOLPATH"]
    files, dropped = [], []
    for name, part in job.gear_set.parts.items():
        sheet = Sheet(job)
        for contour, (offset, layer) in product(part.contours, zip(offsets, layers, strict=True)):
            try:
                sheet.polyline(offset_path(part, contour, offset, tolerance), layer)
            except GearcadError:
                # As in a program, an early pass for which a hole has no room is left out.
                if not (contour.cavity and offset > offsets[-1]):
                    raise
                message = (
                    f"{layer} is left out of {name}'s {contour.name}, which has no room for it."
                )
                dropped.append(Finding("warning", "changed_key", message))
        files.append((f"{name}-toolpath.dxf", sheet.to_bytes(part, offsets[0])))
    return files, dropped


export.with_remarks = with_remarks  # type: ignore[attr-defined]
export.flat = True  # type: ignore[attr-defined]
export.options = ("dxf_version",)  # type: ignore[attr-defined]


def cutting_of(job: ExportJob) -> Cutting:
    if not (job.design and job.design.cutting and job.design.cutting.tool_diameter):
        raise GearcadError(
            "cutting.tool_diameter is missing, and tool paths and G-code need it. Add it to the "
            "design's [cutting] table, or give --set cutting.tool_diameter=0.25."
        )
    return job.design.cutting
