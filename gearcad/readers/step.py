"""STEP and IGES files, and the objects of CadQuery and build123d, through the kernel."""

import io
import math
import re
import tempfile
from pathlib import Path
from typing import Any

import numpy as np

from gearcad.cad.kernel import (
    BRep,
    BRepBuilderAPI,
    IFSelect,
    IGESControl,
    STEPConstruct,
    STEPControl,
    TopoDS,
    cq,
)
from gearcad.cad.step import kernel_settings
from gearcad.errors import GearcadError
from gearcad.readers.axes import require_few_solids, stack_up
from gearcad.readers.brep import Shell
from gearcad.readers.contents import MM_PER_UNIT, Contents, Reading
from gearcad.readers.stacks import Model
from gearcad.text import decode, one_line

SEWING = 1e-3
"""Loose surfaces whose edges are within this many mm belong together."""

_LINKED = re.compile(rb"(?i)DOCUMENT_FILE\s*\(\s*'([^']*\.(?:stp|step))'")


def read(data: bytes, name: str, reading: Reading) -> Contents:
    data = _narrow(data, name)
    if (start := data.find(b"ISO-10303-21", 0, 5000)) < 0:
        raise GearcadError(f"{name} is not a STEP file: it does not start with ISO-10303-21.")
    if data.rfind(b"END-ISO-10303-21") < 0:
        raise GearcadError(f"{name} is cut short. Export it again.")
    if b"DOCUMENT_FILE" in data and (linked := _LINKED.search(data)):
        raise GearcadError(
            f"{name} keeps parts in other files, such as "
            f"{one_line(linked[1].decode(errors='replace'))[-60:]}. Export the assembly as one "
            "file, with no external references."
        )
    with kernel_settings():
        reader = STEPControl.STEPControl_Reader()
        if reader.ReadStream("file", io.BytesIO(data[start:])) != IFSelect.IFSelect_RetDone:
            raise GearcadError(f"{name} is not a valid STEP file.")
        shape = _transferred(reader, name)
    return _model(shape, name, _step_unit(reader), reading)


def read_iges(data: bytes, name: str, reading: Reading) -> Contents:
    data = _narrow(data, name)
    if data.rstrip(b"\0\x1a \r\n")[-8:-7] != b"T":
        raise GearcadError(f"{name} is cut short, or is no IGES file. Export it again.")
    with kernel_settings(), tempfile.TemporaryDirectory() as folder:
        (path := Path(folder, "model.igs")).write_bytes(data)  # the kernel reads no stream
        reader = IGESControl.IGESControl_Reader()
        reader.SetReadVisible(True)
        if reader.ReadFile(str(path)) != IFSelect.IFSelect_RetDone:
            raise GearcadError(f"{name} is not a valid IGES file.")
        shape = _transferred(reader, name)
    return _model(shape, name, reader.IGESModel().GlobalSection().UnitValue(), reading)


def from_objects(model: Any, reading: Reading) -> Contents:
    shape = getattr(model, "part", model) if hasattr(model, "builder_parent") else model
    if isinstance(shape, cq.Assembly):
        shape = shape.toCompound()
    elif isinstance(shape, cq.Workplane | cq.Sketch):
        shape = cq.Compound.makeCompound([each for each in shape if isinstance(each, cq.Shape)])
    kernels = getattr(shape, "wrapped", shape)
    if not isinstance(kernels, TopoDS.TopoDS_Shape):
        raise GearcadError(
            f"Expected a file's path, or a shape of CadQuery or build123d, not "
            f"{type(model).__name__}. A design or a gear set goes to gearcad.check."
        )
    return _model(cq.Shape.cast(kernels), "the CadQuery model", 1.0, reading)


def _narrow(data: bytes, name: str) -> bytes:
    """The kernel reads no UTF-16."""
    return decode(data, name).encode("ascii", "replace") if b"\0" in data[:80] else data


def _transferred(reader: Any, name: str) -> cq.Shape:
    if not reader.TransferRoots():
        raise GearcadError(f"{name} holds no geometry.")
    return cq.Shape.cast(reader.OneShape())


def _step_unit(reader: Any) -> float | None:
    """The mm in the file's unit of length, by which the kernel has converted it."""
    model = reader.StepModel()
    for entity in map(model.Value, range(1, model.NbEntities() + 1)):
        if hasattr(entity, "GlobalUnitAssignedContext"):
            units = STEPConstruct.STEPConstruct_UnitContext()
            units.ComputeFactors(entity.GlobalUnitAssignedContext())
            if units.LengthDone():
                return float(units.LengthFactor())
    return None


def _model(shape: cq.Shape, name: str, unit: float | None, reading: Reading) -> Contents:
    model = Model(name)
    shells = [shell for shell in map(Shell, _bodies(shape, model)) if shell.edges]
    meshed = not all(BRep.BRep_Tool.IsGeometric_s(face.wrapped) for face in shape.Faces())
    advice = "Export it with exact surfaces, or as STL."
    if not shells:
        what = f"only triangle meshes. {advice}" if meshed else "no geometry."
        raise GearcadError(f"{name} holds {what}")
    if meshed:
        model.warn("unchecked", f"its parts that are triangle meshes are left out. {advice}")
    known = (
        n for n, size in MM_PER_UNIT.items() if unit and math.isclose(size, unit, rel_tol=1e-6)
    )
    declared = next(known, "mm" if unit else None)
    # The kernel has already converted what the file declares to mm.
    converted = MM_PER_UNIT[declared or "mm"]
    size = float(np.ptp(np.concatenate([shell.points for shell in shells]), axis=0).max())
    scale = model.settle_unit(declared, size / converted, reading) / converted
    stack_up(model, shells, scale, reading)
    return model


def _bodies(shape: cq.Shape, model: Model) -> list[cq.Shape]:
    """Solids; then surfaces, sewn where they close, and the rest of them as one; else wires."""
    bodies: list[cq.Shape] = [*shape.Solids()]
    require_few_solids(len(bodies), model.name)
    if not bodies:
        model.warn("no_solid", "it holds no solid, so its surfaces or its wires are used.")
    faces = set(shape.Faces()).difference(*(solid.Faces() for solid in bodies))
    if not faces:
        return bodies or [shape]
    sewing = BRepBuilderAPI.BRepBuilderAPI_Sewing(SEWING)
    for face in filter(faces.__contains__, shape.Faces()):
        sewing.Add(face.wrapped)
    sewing.Perform()
    sewn = cq.Shape.cast(sewing.SewedShape())
    closed = [shell for shell in sewn.Shells() if shell.wrapped.Closed()]
    taken = {face for shell in closed for face in shell.Faces()}
    loose = [face for face in sewn.Faces() if face not in taken]
    return [*bodies, *closed, *([cq.Compound.makeCompound(loose)] if loose else [])]
