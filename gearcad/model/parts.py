"""A part: an outline with a width, and what is added to it or cut from it, in its own frame."""

from __future__ import annotations

import cmath
from dataclasses import dataclass, replace
from functools import cached_property, reduce
from itertools import pairwise

import shapely

from gearcad.display.thumbnails import Shown, picture
from gearcad.errors import GearcadError
from gearcad.geometry import precision
from gearcad.geometry.mesh import Mesh
from gearcad.geometry.outline import Outline
from gearcad.model.cuts import CrossHole, Pocket
from gearcad.model.fitting import Bought
from gearcad.model.layers import Contour, Layer, Wall, sliced
from gearcad.model.shells import mesh_of, shells_of

__all__ = [
    "Contour",
    "CrossHole",
    "Part",
    "Pocket",
    "Step",
    "shown",
    "solid_layers",
    "stand_in_rim",
    "teeth_heights",
]


@dataclass(frozen=True)
class Step:
    """Another part, in one piece with the one that it stands on, with its own z = 0 at `z`."""

    part: Part
    z: float


@dataclass(frozen=True, eq=False)
class Part:
    """A prism about the origin from z = 0 to `width`, with a tooth centered on +x at z = 0.

    `outline` is the toothed contour; an `internal` part has its material outside it, up to `rim`.
    `twist` is the teeth's counterclockwise turn over the width in radians. A plain part, such as
    a pin, has no `teeth`. A rack's teeth `slide` sideways instead. In a `herringbone` the teeth
    reach their twist or slide at half the width, and turn back.

    `steps` stand above or below the prism, and `bore` and `holes` run on through them. With the
    `pockets` they make a stack of `layers`, from which the `cross_holes` are cut. A part
    that is `bought` is not made.
    """

    name: str
    outline: Outline
    teeth: int
    width: float
    internal: bool = False
    rim: Outline | None = None
    bore: Outline | None = None
    holes: tuple[Outline, ...] = ()
    twist: float = 0.0
    slide: complex = 0j
    herringbone: bool = False
    steps: tuple[Step, ...] = ()
    pockets: tuple[Pocket, ...] = ()
    cross_holes: tuple[CrossHole, ...] = ()
    bought: Bought | None = None

    def __post_init__(self) -> None:
        if self.twist and self.slide:
            raise GearcadError(f"The teeth of {self.name} can twist or slide, but not both.")

    @property
    def contours(self) -> list[Contour]:
        """Every contour of the prism at z = 0, the outermost first."""
        contours = [Contour("rim", self.rim, cavity=False)] if self.rim else []
        cavity = not self.fills_outline
        contours += [
            Contour("profile", loop, cavity, self.twist, self.slide)
            for loop in self.outline.loops()
        ]
        contours += [Contour("bore", self.bore, cavity=True)] if self.bore else []
        return contours + [Contour("holes", hole, cavity=True) for hole in self.holes]

    @property
    def body(self) -> list[Contour]:
        """The contours of a part that is one solid: its outside, then its cavities."""
        contours = self.contours
        if contours[0].cavity or not all(contour.cavity for contour in contours[1:]):
            raise GearcadError(f"{self.name} is not one solid: it has no rim, or is loose pins.")
        return contours

    @cached_property
    def layers(self) -> tuple[Layer, ...]:
        """The whole part from the bottom up, but for its cross holes. A prism is one layer."""
        if self.steps or self.pockets:
            return sliced(self.name, *_walls(self))
        walls = tuple(Wall(c, 0.0, self.width, self.herringbone) for c in self.contours)
        levels = max((wall.levels for wall in walls), key=len)
        return tuple(Layer(low, high, walls) for low, high in pairwise(levels))

    @property
    def bottom(self) -> float:
        """The height of the lowest face, which is below 0 if a step hangs under the prism."""
        return min([0.0, *(step.z + step.part.bottom for step in self.steps)])

    @property
    def top(self) -> float:
        return max([self.width, *(step.z + step.part.top for step in self.steps)])

    @property
    def height(self) -> float:
        """Over all the layers."""
        return self.top - self.bottom

    def section(self, z: float) -> list[Contour]:
        """The contours at a height, without the cross holes. On a step's face, those above it."""
        if not self.bottom - precision.JOIN <= z <= self.top + precision.JOIN:
            return []
        under = [layer for layer in self.layers if layer.low <= z + precision.JOIN]
        return [wall.between(z, under[-1].high) for wall in under[-1].walls]

    @property
    def fills_outline(self) -> bool:
        """Whether the outline encloses material. A ring of loose pins runs clockwise, and does."""
        return self.internal == (self.outline.signed_area < 0)

    @property
    def outer_radius(self) -> float:
        own = (self.rim or self.outline).max_radius
        return max([own, *(step.part.outer_radius for step in self.steps)])

    def polygon(
        self, tolerance: float = precision.CUTTING, z: float | None = None
    ) -> shapely.Geometry:
        """The prism's section at 0, or the part's at `z`. A ring with no rim gets a plain one."""
        rim = stand_in_rim(self)
        blank = [rim.polygon(tolerance)] if rim else []
        if z is not None:
            shapes = [contour.outline.polygon(tolerance) for contour in self.section(z)]
            blank = blank if 0 <= z <= self.width else []
            return reduce(shapely.symmetric_difference, blank + shapes, shapely.Polygon())
        contours = self.contours
        filled = [c.outline.polygon(tolerance) for c in contours if not c.cavity]
        waste = [c.outline.polygon(tolerance) for c in contours if c.cavity]
        return shapely.difference(shapely.union_all(filled + blank), shapely.union_all(waste))

    def mesh(self, tolerance: float = precision.MESH) -> Mesh:
        """A watertight mesh within the tolerance of the part."""
        shells = shells_of(self.name, solid_layers(self), 2 * tolerance)
        return mesh_of(self.name, shells, self.cross_holes, tolerance)

    def _repr_svg_(self) -> str:
        return picture([shown(self)])

    def scaled(self, factor: float) -> Part:
        return replace(
            self,
            outline=self.outline.moved(factor),
            width=self.width * factor,
            rim=self.rim and self.rim.moved(factor),
            bore=self.bore and self.bore.moved(factor),
            holes=tuple(hole.moved(factor) for hole in self.holes),
            slide=self.slide * factor,
            steps=tuple(Step(s.part.scaled(factor), s.z * factor) for s in self.steps),
            pockets=tuple(pocket.scaled(factor) for pocket in self.pockets),
            cross_holes=tuple(hole.scaled(factor) for hole in self.cross_holes),
        )


def shown(part: Part, turn: float = 0.0, axis: complex = 0j) -> Shown:
    """The part as a thumbnail takes it."""
    loops = [contour.outline for contour in part.contours]
    # A loop that is given twice is drawn, and leaves the filling as it is.
    loops += 2 * [loop for step in part.steps for loop in step.part.outline.loops()]
    return part.name, loops, cmath.rect(1, turn), axis


def stand_in_rim(part: Part) -> Outline | None:
    """A plain rim with which to show a ring that has none."""
    return None if part.rim or part.fills_outline else Outline.circle(1.15 * part.outer_radius)


def teeth_heights(part: Part, outline: Outline) -> tuple[float, float]:
    """Where these teeth are: on the step that has them, or else on the prism."""
    for step in part.steps:
        if step.part.outline is outline is not part.outline:
            return step.z, step.z + step.part.width
    return 0.0, part.width


def solid_layers(part: Part) -> tuple[Layer, ...]:
    """The layers of a part that is to be made as a solid, which a ring with no rim cannot."""
    _ = part.body
    return part.layers


def _walls(part: Part) -> tuple[list[Wall], list[Wall]]:
    """The walls of the prism and its steps, and those of what is cut through or into them."""
    bodies, cuts = [], []
    for contour in part.contours:
        if contour.name in ("bore", "holes"):
            cuts.append(Wall(contour, part.bottom, part.top))
        else:
            bodies.append(Wall(contour, 0.0, part.width, part.herringbone))
    for step in part.steps:
        for ours, theirs in zip((bodies, cuts), _walls(step.part), strict=True):
            ours += [_raised(wall, step) for wall in theirs]
    return bodies, cuts + [wall for pocket in part.pockets for wall in pocket.walls]


def _raised(wall: Wall, step: Step) -> Wall:
    own, name = wall.contour.name, step.part.name
    contour = replace(wall.contour, name=name if own == "profile" else f"{name} {own}")
    return Wall(contour, wall.low + step.z, wall.high + step.z, wall.herringbone)
