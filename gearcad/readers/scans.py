"""Flatbed scans of parts against a plain background, with edges found finer than a pixel.

An edge is where the color is halfway between the part's and the background's beside it.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np
from contourpy import contour_generator
from scipy import ndimage
from scipy.signal import savgol_filter

from gearcad.errors import GearcadError
from gearcad.geometry.arcpath import ArcPath
from gearcad.geometry.arrays import Floats, Mask, Points, cis, dot, from_xy
from gearcad.geometry.fitting import biarc_path
from gearcad.readers.contents import Contents, Reading
from gearcad.readers.images import GAMMA, Picture, opened
from gearcad.readers.loops import loops_of
from gearcad.readers.shading import SPECK, against_background, levels_beside, without_specks
from gearcad.readers.sketch import Sketch

COARSE = 0.12
"""In mm: the pixels in which parts are told from their background."""

MARGIN = 2.0
"""In mm: the background round a part that is looked at with it."""

MOST_PARTS = 200

MOST_COARSE, MOST_FINE = 10_000_000, 40_000_000
"""The pixels in which parts are sought, and those of one part. Beyond them pixels are merged."""

STRIP = 64
"""The coarse rows of a part whose colors are held at once."""

Box = tuple[slice, slice]


@dataclass(frozen=True)
class _Edge:
    """A closed edge in mm, with the part on its right, and how far it may be from the true one."""

    path: ArcPath
    error: float


def read(data: bytes, name: str, reading: Reading) -> Contents:
    if reading.units:
        raise GearcadError(f"{name} is a scan, which has no --units. Its scale is set by --dpi.")
    picture, drawing = opened(data, name, reading.dpi), Contents(name)
    for edge in _edges(picture, drawing):
        sketch = Sketch(traced=[edge.path], error=edge.error)
        loops = loops_of(sketch, 1.0, reading.join_tolerance, drawing)
        drawing.loops += [replace(loop, hole=edge.path.area > 0) for loop in loops]
    if not drawing.loops:
        raise GearcadError(
            f"{name} shows no whole part against a plain background. Lay the parts apart and clear "
            "of the scan's border, under a sheet of a very different shade."
        )
    error = max(loop.uncertainty for loop in drawing.loops)
    drawing.warn(
        "scan",
        f"at {picture.dpi[0]:g} dpi its edges are good to {error:.3f} mm, and corners are rounded. "
        "That leaves out the scanner's own scale, and any shadow or chamfer: hold one diameter "
        "against calipers, and correct --dpi if they differ. It shows the face on the glass.",
        error,
    )
    if picture.pages > 1:
        drawing.warn("unchecked", f"only the first of its {picture.pages} pages is read.")
    return drawing


def _edges(picture: Picture, drawing: Contents) -> Iterator[_Edge]:
    least = math.ceil(math.sqrt(math.prod(picture.image.size) / MOST_COARSE))
    step = max(round(COARSE / max(picture.pixel)), least)
    levels, pixel = picture.levels(step), step * math.sqrt(math.prod(picture.pixel))
    if min(levels.shape[:2]) < 12:
        return
    mask = against_background(levels, pixel)
    labels, count = ndimage.label(ndimage.binary_fill_holes(mask))
    if count > MOST_PARTS:
        raise GearcadError(
            f"{drawing.name} shows more than the limit of {MOST_PARTS} parts. Is the background "
            "plain?"
        )
    border = {*labels[[0, -1]].ravel(), *labels[:, [0, -1]].ravel()}
    boxes = dict(enumerate(ndimage.find_objects(labels), 1))
    largest = max((labels[box].size for k, box in boxes.items() if k not in border), default=0)
    if (excess := largest * step**2 / MOST_FINE) > 1:
        yield from _edges(picture.reduced(math.ceil(math.sqrt(excess))), drawing)
        return
    for number, tight in boxes.items():
        if number in border:
            drawing.warn("unchecked", "something touches the scan's border, so is left out.")
            continue
        rows, columns = (
            slice(max(span.start - reach, 0), min(span.stop + reach, size))
            for span, size in zip(tight, mask.shape, strict=True)
            for reach in [math.ceil(MARGIN / pixel)]
        )
        own = labels[rows, columns] == number
        yield from _Patch(picture, step, (rows, columns), levels, mask, own).edges()


class _Patch:
    """One part with what lies in it. Points are pixels, column + i row, from the patch's corner."""

    def __init__(
        self, picture: Picture, step: int, box: Box, coarse: Floats, mask: Mask, own: Mask
    ) -> None:
        (rows, columns), (width, height) = box, picture.image.size
        left, top = columns.start * step, rows.start * step
        right, bottom = min(columns.stop * step, width), min(rows.stop * step, height)
        self.picture, self.step, self.corner = picture, step, complex(left, top)
        self.pixel = math.sqrt(math.prod(picture.pixel))
        self.near = ndimage.binary_dilation(own, iterations=3)
        self.bounds, coarse, mask = (left, top, right, bottom), coarse[box], mask[box]
        # The first look finds the blur and the halfway line, and the second keeps clear of them.
        self.blur = 0.1 / self.pixel
        for _ in range(2):
            depth = (3.5 * self.blur + step) * self.pixel
            self.back, self.part = levels_beside(coarse, mask, depth, step * self.pixel)
            share = _share(coarse, self.back, self.part)
            mask = np.where(self.near, without_specks(share > 0.5, step * self.pixel), mask)
            self.blur = self._blur(share, mask)

    def edges(self) -> Iterator[_Edge]:
        share = np.concatenate([self._strip(row) for row in range(0, len(self.back), STRIP)])
        share = ndimage.gaussian_filter(share, 0.7)
        lines = contour_generator(z=share).lines(0.5)
        loops = [from_xy(np.asarray(line)) for line in lines if len(line) > 12]
        loops = [loop for loop in loops if loop[0] == loop[-1] and self._is_own(loop)]
        for loop in loops:
            points, tangents, scatter = _smoothed(loop, self.blur)
            # Blur moves a bent edge toward its center.
            turns = np.angle(tangents / np.roll(tangents, 1)) / np.abs(points - np.roll(points, 1))
            bending = self.blur**2 * float(np.percentile(np.abs(turns), 95)) / 2
            error = 0.1 + 3 * scatter + bending + self._gamma_doubt
            yield _Edge(self._in_mm(points, tangents), error * self.pixel)

    def _blur(self, share: Floats, mask: Mask) -> float:
        """In pixels, of the normal distribution that has the same slope at the edges."""
        rim = mask & ~ndimage.binary_erosion(mask) & self.near
        slope = np.hypot(*np.gradient(share))[rim]
        return self.step / math.sqrt(math.tau) / float(np.median(slope)) if rim.any() else self.blur

    def _strip(self, row: int) -> Floats:
        """The part's share of each pixel, from a coarse row on."""
        (left, top, right, bottom), step = self.bounds, self.step
        top += row * step
        levels = self.picture.levels(1, (left, top, right, min(top + STRIP * step, bottom)))
        height, width = levels.shape[:2]
        back, part = (
            colors[row : row + STRIP].repeat(step, axis=0).repeat(step, axis=1)[:height, :width]
            for colors in (self.back, self.part)
        )
        return _share(levels, back, part)

    def _is_own(self, loop: Points) -> bool:
        area = abs(ArcPath(loop, np.zeros(len(loop) - 1)).area) * self.pixel**2
        cell = loop[0] / self.step
        return area >= SPECK and bool(self.near[int(cell.imag), int(cell.real)])

    @property
    def _gamma_doubt(self) -> float:
        """In pixels: how far the edges would move if the levels were not as they are taken."""
        back, part = (levels.mean(axis=(0, 1)).clip(0) for levels in (self.back, self.part))
        power = 1 / GAMMA if self.picture.has_gamma else GAMMA
        halfway = ((back**power + part**power) / 2) ** (1 / power)
        share = _share(*(level.reshape(1, 1, -1) for level in (halfway, back, part))).item()
        return abs(float(share) - 0.5) * math.sqrt(math.tau) * self.blur

    def _in_mm(self, points: Points, tangents: Points) -> ArcPath:
        """With y upward from the picture's lower left corner."""
        (wide, high), rows = self.picture.pixel, self.picture.image.height
        points = points + self.corner + (0.5 + 0.5j)
        points = points.real * wide + 1j * (rows - points.imag) * high
        tangents = cis(np.angle(tangents.real * wide - 1j * tangents.imag * high))
        return biarc_path(np.append(points, points[0]), np.append(tangents, tangents[0]))


def _share(levels: Floats, back: Floats, part: Floats) -> Floats:
    """How much of each pixel the part covers, by its color."""
    contrast = part - back
    share: Floats = ((levels - back) * contrast).sum(axis=2) / ((contrast**2).sum(axis=2) + 1e-9)
    return share


def _smoothed(loop: Points, blur: float) -> tuple[Points, Points, float]:
    """Points and tangents a few pixels apart, and their scatter. A cubic fit shrinks no bend."""
    raw = ArcPath(loop, np.zeros(len(loop) - 1))
    raw = ArcPath.polygon(loop[:-1][raw.lengths > 0])
    count = max(round(raw.stations[-1]), 24)
    even = raw.at(np.linspace(0, raw.stations[-1], count, endpoint=False))
    window = min(2 * round(5 * max(blur, 1.0)) + 1, count // 4 | 1)
    points, slopes = (
        savgol_filter(even.real, window, 3, deriv, mode="wrap")
        + 1j * savgol_filter(even.imag, window, 3, deriv, mode="wrap")
        for deriv in (0, 1)
    )
    tangents = cis(np.angle(slopes))
    scatter = 1.5 * float(np.median(np.abs(dot(even - points, 1j * tangents))))
    kept = np.linspace(0, count, 3 * count // window, endpoint=False).astype(int)
    return points[kept], tangents[kept], scatter
