"""The options of `verify` and `build` as keys, so that their forms are made as a design's is."""

from typing import Annotated, Literal

from pydantic import Field

from gearcad.designs.keys import Key
from gearcad.designs.table import Allowance, Length, Offset, Table
from gearcad.readers.contents import JOIN_TOLERANCE, LEAST_DPI, MOST_DPI

Text = Annotated[str, Field(max_length=200, coerce_numbers_to_str=True)]


class InMillimeters(Table):
    """A length may bring a unit of its own, as in a design in mm."""

    units: Annotated[Literal["mm"], Key("Of its own lengths.")] = "mm"


class Checking(InMillimeters):
    file_units: Annotated[
        Literal["mm", "in", "cm", "m", "um", "ft", "pt", "px"] | None,
        Key("What the file is drawn in.", "as it says", main=True),
    ] = None
    center_distance: Annotated[
        Allowance | None, Key("For shapes that are not drawn in mesh.", "as drawn", main=True)
    ] = None
    internal: Annotated[bool, Key("The larger is a ring with no rim.", main=True)] = False
    height: Annotated[Offset | None, Key("Cut solids only here along the axis.", "all")] = None
    join_tolerance: Annotated[
        Allowance | None,
        Key("Ends that miss by no more than this are joined.", f"{JOIN_TOLERANCE:g} mm"),
    ] = None
    tool: Annotated[
        Text | None, Key("The width that G-code cuts, as 2, 1/8in or T1=6,T2=2.", "as it says")
    ] = None
    dpi: Annotated[
        float | None, Field(ge=LEAST_DPI, le=MOST_DPI), Key("A scan's dots per inch.", "as it says")
    ] = None


class Making(InMillimeters):
    file_units: Annotated[
        Literal["mm", "in"] | None, Key("Of DXF, CSV, G-code and drawings.", "the design's")
    ] = None
    kerf: Annotated[
        Allowance, Key("The width that a laser cuts. DXF and SVG lines move by half of it.")
    ] = 0.0
    tolerance: Annotated[
        Length | None, Key("Of the files' curves.", "0.001 mm, and 0.005 mm for meshes")
    ] = None
    scale: Annotated[
        float, Field(ge=0.5, le=2), Key("Enlarges the files to allow for shrinkage.")
    ] = 1.0
    dxf_version: Annotated[
        Literal["R2000", "R12", "R2010", "R2018"] | None, Key("Of DXF files.", "R2000")
    ] = None
    dxf_style: Annotated[
        Literal["polyline", "entities", "splines", "lines"] | None,
        Key("Tangent arcs in one polyline, loose arcs, splines or lines.", "polyline"),
    ] = None
    options: Annotated[
        Text | None, Key("Other options of the formats, such as paper=A3 msh_size=0.5.")
    ] = None
