"""A picture's pixels, and the size that it says they have."""

import io
import warnings
from dataclasses import dataclass, replace

import numpy as np
from PIL import ExifTags, Image, ImageOps, UnidentifiedImageError

from gearcad.errors import GearcadError
from gearcad.geometry.arrays import Floats
from gearcad.geometry.precision import MM_PER_INCH

MOST_PIXELS = 150_000_000
"""A whole A4 bed at 1200 dpi."""

LEAST_DPI, MOST_DPI = 100, 20_000
"""Cameras and editors write 72 or 96 when they do not know."""

GAMMA = 2.2
"""Light goes as this power of the levels in a picture that has a color space."""

FORMATS = "PNG", "JPEG", "TIFF"


@dataclass(frozen=True)
class Picture:
    """`dpi` is across and down. A lens blurs light, so a known gamma is undone."""

    image: Image.Image
    dpi: tuple[float, float]
    pages: int
    has_gamma: bool

    @property
    def pixel(self) -> tuple[float, float]:
        """Its width and height in mm."""
        return MM_PER_INCH / self.dpi[0], MM_PER_INCH / self.dpi[1]

    def reduced(self, factor: int) -> "Picture":
        across, down = self.dpi
        return replace(self, image=self.image.reduce(factor), dpi=(across / factor, down / factor))

    def levels(self, step: int = 1, box: tuple[int, int, int, int] | None = None) -> Floats:
        """Rows, columns and colors, each the mean of `step` by `step` pixels, from 0 to 1."""
        image = self.image.reduce(step, box) if step > 1 else self.image.crop(box)
        levels = np.asarray(image, np.float32) / (1 if image.mode == "F" else 255)
        light: Floats = levels**GAMMA if self.has_gamma else levels
        return light.reshape(image.height, image.width, -1)


def opened(data: bytes, name: str, dpi: float | None) -> Picture:
    try:
        with warnings.catch_warnings(action="ignore"):
            image = Image.open(io.BytesIO(data), formats=FORMATS)
            if image.width * image.height > MOST_PIXELS:
                raise Image.DecompressionBombError
            resolution = (dpi, dpi) if dpi else _stated_dpi(image, name)
            pages, stored = getattr(image, "n_frames", 1), image.size
            ImageOps.exif_transpose(image, in_place=True)
            resolution = resolution if image.size == stored else resolution[::-1]
            has_gamma = bool(image.info.keys() & {"srgb", "icc_profile"})
            has_gamma |= image.info.get("gamma", 1) < 0.7
            return Picture(_plain(image), resolution, pages, has_gamma)
    except GearcadError:
        raise
    except Image.DecompressionBombError:
        raise GearcadError(
            f"{name} has more than the limit of {MOST_PIXELS:,} pixels. Crop it to the parts."
        ) from None
    except (OSError, SyntaxError, ValueError, EOFError) as error:
        why = "" if isinstance(error, UnidentifiedImageError) else f" ({error})"
        raise GearcadError(f"{name} is no whole PNG, JPEG or TIFF picture{why}.") from None


def _stated_dpi(image: Image.Image, name: str) -> tuple[float, float]:
    across, down = map(float, image.info.get("dpi", (0, 0)))
    if stated := _doubt(image, across, down):
        raise GearcadError(
            f"{name} states {stated}. Give the scanner's setting, as in --dpi 600. A photograph "
            "has no one scale, and cannot be measured."
        )
    # PNG counts whole pixels to the meter.
    across, down = (round(x) if abs(x - round(x)) < 0.03 else x for x in (across, down))
    return across, down


def _doubt(image: Image.Image, across: float, down: float) -> str:
    """What the picture states that makes its resolution no scale."""
    tags, exif = ExifTags.Base, image.getexif()
    if exif.get(tags.FocalLength) or exif.get_ifd(ExifTags.IFD.Exif).get(tags.FocalLength):
        return "a lens's focal length"  # cameras state 180, 300 or 350 dpi
    # An editor that resizes a picture may change only one of the two.
    other = exif.get(tags.XResolution, 0) * (2.54 if exif.get(tags.ResolutionUnit) == 3 else 1)
    if across > 1 and other >= LEAST_DPI and abs(other - across) > 1:
        return f"both {across:.0f} and {float(other):.0f} dpi"
    if across >= LEAST_DPI and down >= LEAST_DPI and max(across, down) <= MOST_DPI:
        return ""
    return f"{across:.0f} dpi, which no scan has" if across > 1 else "no resolution"


def _plain(image: Image.Image) -> Image.Image:
    """As gray or RGB, over white where it is transparent."""
    if image.mode.startswith(("I", "F")):
        levels = np.array(image, np.float32)
        levels /= max(float(levels.max()), 1e-9)
        return Image.fromarray(levels)
    if image.has_transparency_data:
        clear = image if image.mode == "RGBA" else image.convert("RGBA")
        image = Image.new("RGB", image.size, "white")
        image.paste(clear, mask=clear)
    mode = "L" if image.mode in ("1", "L") else "RGB"
    return image if image.mode == mode else image.convert(mode)
