"""The analysis of involute reducers."""

import math
from functools import partial

from gearcad.analysis.gauging import gear_sizes
from gearcad.analysis.housed import Force, Loads, assembly_sections, unrated
from gearcad.analysis.results import Section
from gearcad.checking import CheckResult
from gearcad.families.involute.mesh import Mesh
from gearcad.families.reducer import Reducer, solved_stages


def reducer_sections(design: Reducer, result: CheckResult) -> list[Section]:
    fixed, output = (pair.backlash for pair in result.pairs)
    # Each backlash is the satellite's turn, which the output ring follows at its own ratio.
    arcmin = 60 * float(result.pairs[1].pair.ratio)
    figures = {
        f"{end}_backlash_arcmin": None if a is None or b is None else (a + b) * arcmin
        for end, a, b in (("min", fixed.min, output.min), ("max", fixed.max, output.max))
    }
    solved = solved_stages(design)
    loads = partial(_loads, result, [mesh for _, mesh in solved])
    return [
        Section("Backlash", figures, notes=unrated(design, result)),
        *assembly_sections(design, design.fits, result, loads),
        gear_sizes(design, solved),
    ]


def _loads(result: CheckResult, meshes: list[Mesh], torque: float) -> Loads:
    """Each mesh pushes the satellite along its line of action: inward, and against the other."""
    on_satellite = torque * meshes[1].pinion.base_radius / meshes[1].mate.base_radius
    forces = []
    for mesh, swept, sense in zip(meshes, result.pairs, (1, -1), strict=True):
        cosine = min((mesh.mate.base_radius - mesh.pinion.base_radius) / mesh.center_distance, 1)
        along = complex(-math.sqrt(1 - cosine**2), sense * cosine)
        middle = sum(result.gear_set.shared_heights(swept.pair)) / 2
        forces.append(Force(middle, on_satellite / mesh.pinion.base_radius * along))
    return Loads("eccentric-bearing", max(abs(force) for _, force in forces), forces, forces[1:])
