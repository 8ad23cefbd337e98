"""G-code for a wire-EDM machine, a mill or a laser: one proven program a part."""

from collections.abc import Iterator

from gearcad import Cutting, ExportJob, Finding, GearcadError
from gearcad.geometry import precision
from gearcad.machining.program import Order, Program, proven_program
from gearcad.machining.settings import assumptions
from gearcad.machining.through import shortfall, why_not
from gearcad.machining.unkept import overridden, unkept_keys
from gearcad.writing import File

from .toolpath import cutting_of


def export(job: ExportJob) -> Iterator[File]:
    yield from with_remarks(job)[0]


def with_remarks(job: ExportJob) -> tuple[list[File], list[Finding | str]]:
    cutting, gears = cutting_of(job), job.gear_set
    _require_makeable(job, cutting)
    tolerance, names = job.tolerance or precision.CUTTING, list(job.result.gear_set.parts)
    files, cuts = list[File](), {}
    remarks: list[Finding | str | None] = [assumptions(cutting, gears.units, overridden(cutting))]
    for name, part in gears.parts.items():
        order = Order(cutting, job.units, tolerance, gears.name, names.index(name))
        program = proven_program(part, order)
        files.append((f"{name}.ngc", program.text.encode("ascii")))
        remarks += [shortfall(part, gears.units), *_remarks(name, program, cutting)]
        cuts[name] = program.cuts
    remarks += unkept_keys(cutting, cuts, gears.units)
    return files, list(filter(None, remarks))


export.flat = True  # type: ignore[attr-defined]
export.with_remarks = with_remarks  # type: ignore[attr-defined]


def _require_makeable(job: ExportJob, cutting: Cutting) -> None:
    reasons = {name: why_not(part, cutting.process) for name, part in job.gear_set.parts.items()}
    if any(reasons.values()):
        others = ",".join(name for name, reason in reasons.items() if not reason)
        mends = ["Give a CAM program the STEP file."]
        mends += [f"--part {others} gives the programs of the others."] * bool(others)
        raise GearcadError(" ".join(filter(None, [*reasons.values(), *mends])))


def _remarks(name: str, program: Program, cutting: Cutting) -> Iterator[Finding | str]:
    if cutting.compensation == "machine" and program.in_path:
        message = (
            f"In {name}'s {' and '.join(program.in_path)} the machine has no room to make the "
            "offset, so there it is in the path. A change of the machine's offset will not move it."
        )
        yield Finding("warning", "offset_in_path", message)
    if tabs := [f"{cut.tabs} on its {cut.name}" for cut in program.cuts if cut.tabs]:
        yield f"{name}.ngc leaves tabs to cut and file flush: {', '.join(dict.fromkeys(tabs))}."
