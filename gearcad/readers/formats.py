"""Which reader a file needs, or what to export in its place."""

import re

from gearcad.errors import GearcadError

READABLE = "DXF, SVG, STEP, IGES, STL, 3MF, OBJ, PLY, GLB, point lists, G-code and scans"

_READERS = {
    "dxf": (".dxf",),
    "svg": (".svg",),
    "step": (".step", ".stp", ".p21"),
    "step:read_iges": (".iges", ".igs"),
    "stl": (".stl",),
    "threemf": (".3mf",),
    "scenes:read_obj": (".obj",),
    "scenes:read_ply": (".ply",),
    "scenes:read_glb": (".glb",),
    "gcode": (".nc", ".ngc", ".gcode", ".gc", ".g", ".tap", ".cnc", ".iso", ".eia", ".ncc", ".min"),
    "scans": (".png", ".jpg", ".jpeg", ".tif", ".tiff"),
    "points": (".csv", ".tsv", ".txt", ".xyz", ".pts", ".dat", ".asc", ".sldcrv"),
}

_AS_STEP = "Export it as STEP"
_NATIVE = {
    (".f3d", ".f3z"): ("a Fusion design", _AS_STEP),
    (".fcstd",): ("a FreeCAD document", "Select its parts and export them as STEP"),
    (".sldprt", ".sldasm"): ("a SolidWorks model", "Save it as STEP"),
    (".slddrw", ".idw", ".catdrawing"): ("a CAD program's own drawing", "Save it as DXF"),
    (".ipt", ".iam"): ("an Inventor model", _AS_STEP),
    (".catpart", ".catproduct"): ("a CATIA model", "Save it as STEP"),
    (".prt", ".asm", ".par"): ("a Creo, NX or Solid Edge model", _AS_STEP),
    (".x_t", ".x_b", ".sat", ".sab", ".jt"): ("a Parasolid, ACIS or JT model", _AS_STEP),
    (".3dm",): ("a Rhino model", _AS_STEP),
    (".skp", ".blend", ".fbx"): ("a 3D scene", "Export it as STL"),
    (".scad",): ("an OpenSCAD program", "Render it and export it as STL or DXF"),
    (".gltf",): ("glTF text, whose meshes may be in other files", "Export it as GLB"),
    (".dwg",): ("a DWG drawing", "Save it as DXF"),
    (".pdf", ".ai", ".eps"): (
        "a PDF or PostScript document",
        "Save it as DXF or SVG, or a scan as PNG",
    ),
    (".toml", ".json"): ("a design or other settings", "Use check or build on a design"),
    (".h", ".mpf", ".sbp"): ("a Heidenhain, Siemens or ShopBot program", "Post it as ISO G-code"),
    (".xlsx", ".ods"): ("a workbook", "Save the sheet of points as CSV"),
    (".bmp", ".gif", ".webp", ".heic"): ("a picture", "If it is a scan, save it as PNG"),
}
_MARKS = {b"AC10": ".dwg", b"%PDF": ".pdf"}
_SCANS = b"\x89PNG", b"\xff\xd8\xff", b"II*\0", b"MM\0*"
_CORNER = re.compile(rb"(?m)^v(?:[ \t]+[-+.,\deE]+){3}")
_MOVE = re.compile(rb"(?im)(?:^|\r)[ \t]*(?:N\d+ *)?(?:G\d+ *){0,5}G0?[0-3] *[XYZ] *[-+.\d#\[]")


def refuse_native(data: bytes, name: str) -> None:
    """By its content, or by its name unless that hides a format which is read."""
    marked = next((suffix for mark, suffix in _MARKS.items() if data.startswith(mark)), None)
    if (kind := _by_content(data)) is None or (marked and kind != "stl"):
        for suffixes, (what, advice) in _NATIVE.items():
            if (marked or name.lower()).endswith(suffixes):
                raise GearcadError(f"{name} is {what}. {advice}. gearcad reads {READABLE}.")


def format_of(data: bytes, name: str) -> str:
    """By the content where it is plain, since files get renamed; else by the name."""
    by_name = (kind for kind, suffixes in _READERS.items() if name.lower().endswith(suffixes))
    kind, zipped = _by_content(data) or next(by_name, None), data.startswith(b"PK\3\4")
    if kind == "threemf" or (kind and not zipped):
        return kind
    what = "a ZIP archive: unpack it" if zipped else "of no known type"
    raise GearcadError(f"{name} is {what}. gearcad reads {READABLE}.")


def _by_content(data: bytes) -> str | None:
    head = data[:2000].replace(b"\0", b"")
    # The header of a binary STL may say anything.
    if len(data) > 84 and len(data) == 84 + 50 * int.from_bytes(data[80:84], "little"):
        return "stl"
    if re.match(rb"\s*solid\b.*\s+facet\s", head):
        return "stl"
    if data.startswith(b"PK\3\4"):
        return "threemf" if b".model" in data[-200_000:] else None
    if data.startswith(_SCANS):
        return "scans"
    if data.startswith(b"glTF"):
        return "scenes:read_glb"
    if re.match(rb"ply\s+format", head):
        return "scenes:read_ply"
    if b"ISO-10303-21" in head[:100]:
        return "step"
    if b"<svg" in head:
        return "svg"
    if head.startswith(b"AutoCAD Binary DXF") or re.match(
        rb"(?s).{0,400}\b0\s+SECTION\s+2\s", head
    ):
        return "dxf"
    if re.match(rb".{72}S[ 0]{6}1\s", data[:90]):
        return "step:read_iges"
    if len(_CORNER.findall(head)) > 2:
        return "scenes:read_obj"
    return "gcode" if len(_MOVE.findall(data[:20_000].replace(b"\0", b""))) > 1 else None
