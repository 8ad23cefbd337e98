"""The content of large files, made by other means than gearcad's exporters. Lengths are mm."""

import io
import tempfile
import zipfile
from pathlib import Path

import numpy as np


def lobed(count: int, radius: float = 20) -> np.ndarray:
    """Points round twelve waves."""
    angles = np.linspace(0, 2 * np.pi, count, endpoint=False)
    return radius * (1 + 0.08 * np.cos(12 * angles)) * np.exp(1j * angles)


def grid(count: int, pitch: float) -> np.ndarray:
    rows, columns = np.divmod(np.arange(count), int(count**0.5) + 1)
    return pitch * (columns + 1j * rows)


def zipped(members: dict[str, bytes | str]) -> bytes:
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return stream.getvalue()


def dxf(entities: str, blocks: str = "") -> str:
    sections = {"BLOCKS": blocks, "ENTITIES": entities}
    return "".join(f"0\nSECTION\n2\n{k}\n{v}0\nENDSEC\n" for k, v in sections.items()) + "0\nEOF\n"


def line(start: complex = 0, end: complex = 1) -> str:
    numbers = start.real, start.imag, end.real, end.imag
    return "0\nLINE\n10\n{:.8g}\n20\n{:.8g}\n11\n{:.8g}\n21\n{:.8g}\n".format(*numbers)


def lines(points: np.ndarray) -> str:
    return "".join(map(line, points.tolist(), np.roll(points, -1).tolist()))


def circles(count: int) -> str:
    return "".join(f"0\nCIRCLE\n10\n{c.real}\n20\n{c.imag}\n40\n1\n" for c in grid(count, 3))


def block(name: object, entities: str) -> str:
    return f"0\nBLOCK\n2\n{name}\n{entities}0\nENDBLK\n"


def insert(name: object, columns: int = 1, rows: int = 1) -> str:
    return f"0\nINSERT\n2\n{name}\n10\n0\n20\n0\n70\n{columns}\n71\n{rows}\n44\n50\n45\n50\n"


def nested(depth: int) -> str:
    inner = (block(k, insert(k - 1) if k else circles(1)) for k in range(depth))
    return dxf(insert(depth - 1), "".join(inner))


def svg(body: str) -> str:
    return f'<svg width="99mm" height="99mm" viewBox="0 0 99 99">{body}</svg>'


def traced(count: int) -> str:
    """One path of curves, as a program draws it round a picture."""
    xy = [f"{p.real:.6f},{p.imag:.6f}" for p in lobed(2 * count).tolist()]
    curves = "".join(f"Q{a} {b}" for a, b in zip(xy[1::2], [*xy[2::2], xy[0]], strict=True))
    return svg(f'<path d="M{xy[0]}{curves}"/>')


def listed(points: np.ndarray, form: str = "{:.6f},{:.6f}\n") -> str:
    return "".join(map(form.format, points.real.tolist(), points.imag.tolist()))


def cloud(count: int) -> str:
    """A 3D scanner's points, in no order."""
    return listed(np.random.default_rng(0).permutation(lobed(count)), "{:.5f} {:.5f} 0\n")


def prism(triangles: int, noise: float = 0.0, around: int = 0) -> tuple[np.ndarray, np.ndarray]:
    """The corners and faces of a lobed prism, whose wall is a fine grid as a 3D scanner's is."""
    around = around or int((2 * triangles) ** 0.5)
    rings = triangles // (2 * around)
    wall = np.tile(lobed(around), rings)
    corners = np.column_stack([wall.real, wall.imag, np.linspace(0, 10, rings).repeat(around)])
    corners += np.random.default_rng(0).normal(0, noise, corners.shape)
    here = np.arange(len(wall)).reshape(rings, around)
    beside, hub = np.roll(here, -1, axis=1), np.full(around, len(wall))
    faces = [
        (here[:-1], beside[:-1], beside[1:]),
        (here[:-1], beside[1:], here[1:]),
        (hub, beside[0], here[0]),
        (hub + 1, here[-1], beside[-1]),
    ]
    faces = np.concatenate([np.stack(each, -1).reshape(-1, 3) for each in faces])
    return np.vstack([corners, (0, 0, 0), (0, 0, 10)]), faces


def ribbed(layers: int) -> tuple[np.ndarray, np.ndarray]:
    """The prism, with every other ring of its wall drawn in."""
    corners, faces = prism(2 * 120 * (layers + 1), around=120)
    ring = np.unique(corners[:, 2], return_inverse=True)[1]
    corners[:, :2] *= 1 - 0.002 * (ring[:, None] % 2)
    return corners, faces


def pyramids(count: int) -> tuple[np.ndarray, np.ndarray]:
    places = grid(count, 2)
    corners = np.column_stack([places.real, places.imag, 0 * places.real])[:, None] + np.eye(4, 3)
    faces = np.array([(0, 1, 2), (0, 3, 1), (1, 3, 2), (2, 3, 0)])
    return corners.reshape(-1, 3), (faces + 4 * np.arange(count)[:, None, None]).reshape(-1, 3)


def stl(corners: np.ndarray, faces: np.ndarray) -> bytes:
    facets = np.zeros(len(faces), "3<f4, (3,3)<f4, <u2")
    facets["f1"] = corners[faces]
    return bytes(80) + len(faces).to_bytes(4, "little") + facets.tobytes()


def rows(form: str, table: np.ndarray) -> str:
    return (form * len(table)) % tuple(table.ravel().tolist())


def obj(corners: np.ndarray, faces: np.ndarray) -> str:
    return rows("v %.5f %.5f %.5f\n", corners) + rows("f %d %d %d\n", faces + 1)


def ply(faces: int) -> str:
    corners = "".join(f"property float {axis}\n" for axis in "xyz")
    head = f"element vertex 3\n{corners}element face {faces}\nproperty list uchar int vertex_index"
    return f"ply\nformat ascii 1.0\n{head}\nend_header\n0 0 0\n1 0 0\n0 1 0\n" + "3 0 1 2\n" * faces


def threemf(corners: np.ndarray, faces: np.ndarray, repeats: int = 1) -> bytes:
    vertices = rows('<vertex x="%.5f" y="%.5f" z="%.5f"/>', corners)
    triangles = rows('<triangle v1="%d" v2="%d" v3="%d"/>', faces) * repeats
    mesh = f"<mesh><vertices>{vertices}</vertices><triangles>{triangles}</triangles></mesh>"
    build = '<build><item objectid="1"/></build>'
    model = f'<model><resources><object id="1">{mesh}</object></resources>{build}</model>'
    return zipped({"_rels/.rels": '<R><R Target="/a.model" Type="3dmodel"/></R>', "a.model": model})


def boxes(count: int) -> bytes:
    """A STEP assembly that places one box many times."""
    import cadquery as cq

    box = cq.Solid.makeBox(1, 1, 1)
    placed = [box.moved(cq.Location((p.real, p.imag, 0))) for p in grid(count, 2)]
    with tempfile.TemporaryDirectory() as folder:
        cq.Compound.makeCompound(placed).exportStep(f"{folder}/a.step")
        return Path(folder, "a.step").read_bytes()


def scan(size: tuple[float, float], dpi: int, radius: float, parts: int = 1) -> bytes:
    """A color JPEG of dark lobed parts."""
    from PIL import Image, ImageDraw

    image = Image.new("RGB", [round(side * dpi / 25.4) for side in size], (230, 225, 220))
    for center in grid(parts, 3 * radius) + (1.2 * radius + 3) * (1 + 1j):
        points = (center + lobed(4000, radius)) * dpi / 25.4
        ImageDraw.Draw(image).polygon([(p.real, p.imag) for p in points.tolist()], (40, 45, 60))
    image.save(stream := io.BytesIO(), "JPEG", dpi=(dpi, dpi))
    return stream.getvalue()


def program(body: str) -> str:
    return f"G21 G90\nG0 X0. Y0.\n{body}\nM30\n".replace("|", "\n")


def contour(count: int) -> str:
    points = lobed(count, 100)
    return program("G0 X108. Y0.|" + listed(np.roll(points, -1), "G1 X{:.4f} Y{:.4f}|"))


def surfacing(count: int) -> str:
    """A wavy face, milled to and fro in short moves."""
    places = grid(count, 0.2)
    back = (places.imag / 0.2).round() % 2 == 1
    x, y = np.where(back, places.real.max() - places.real, places.real), places.imag
    table = np.column_stack([x, y, np.sin(x / 5) * np.sin(y / 5) - 2])
    return program(rows("G1 X%.3f Y%.3f Z%.3f|", table))


def workbook(rows: str) -> bytes:
    """A table of one gear, and more rows as the XML of a sheet."""
    import openpyxl

    book = openpyxl.Workbook()
    book.active.append(["kind", "module", "teeth"])
    book.active.append(["gear", 1, 20])
    book.save(stream := io.BytesIO())
    with zipfile.ZipFile(stream) as archive:
        members = {name: archive.read(name) for name in archive.namelist()}
    end = b"</sheetData>"
    return zipped({name: xml.replace(end, rows.encode() + end) for name, xml in members.items()})
