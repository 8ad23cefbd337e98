"""What must hold when a random design, or what it makes, is given to the other commands."""

import io
import math
from contextlib import redirect_stderr, redirect_stdout

import pytest

import gearcad
from gearcad.cli import run
from gearcad.display.records import json_text
from tests.optional import opened_in_gmsh


def assert_printed(design, result, folder):
    """The saved design gives the same verdict on the command line."""
    gearcad.save(design, folder / "design.toml")
    with redirect_stdout(io.StringIO()) as printed, redirect_stderr(printed):
        status = run(["check", str(folder / "design.toml")])
    assert status == (not result.ok), printed.getvalue()


def assert_batch(design, result, folder):
    """A row of a batch has the files of a build."""
    how = {"vary": {"name": [result.gear_set.name]}, "formats": "dxf", "force": True, "jobs": 1}
    gearcad.batch(folder / "batch", design=design, **how)
    built = {path.name: path.read_bytes() for path in (folder / "batch").rglob("*.dxf")}
    assert built == {f"{x}.dxf": (folder / f"{x}.dxf").read_bytes() for x in result.gear_set.parts}


def assert_inspected(design, part, path):
    """A gear is found with its teeth. Alone, lobes of an unknown curve need only be counted."""
    found = gearcad.inspect(path)
    json_text(found.to_dict())
    known = getattr(design, "profile", "epitrochoid") == "epitrochoid"
    known &= design.kind not in ("conjugate", "lobe_pump")
    if part.teeth > 2 and not part.twist and not part.slide:
        counts = [x.teeth if known else x.walls[0].loop.lobes for x in found.shapes]
        assert part.teeth in counts, path.name


def assert_meshed(design, part, folder):
    """The tetrahedra fill the solid. They are few, since a fine mesh can take minutes."""
    import cadquery as cq

    volume = cq.importers.importStep(str(folder / f"{part.name}.step")).val().Volume()
    usual = min(part.outline.perimeter / max(14 * part.teeth, 60), part.width)
    size = max(usual, math.sqrt(part.outline.perimeter * part.width / 400))
    gearcad.export(design, folder, "msh", force=True, parts=[part.name], options={"msh_size": size})
    with opened_in_gmsh(folder / f"{part.name}.msh") as model:
        places, weights = model.mesh.getIntegrationPoints(11, "Gauss3")
        sizes = model.mesh.getJacobians(11, places)[1].reshape(-1, len(weights)) @ weights
    assert sizes.min() > 0
    assert sizes.sum() == pytest.approx(volume, rel=5e-3)


def assert_sized(design, result):
    """Asked for what the design does in about its room, `size` gives designs that do it."""
    room = 2.6 * max(part.outline.max_radius for part in result.gear_set.parts.values())
    if design.kind == "gerotor":
        figure, wanted = "displacement_cm3", gearcad.analyze(design).figures["displacement_cm3"]
        teeth = min(max(design.outer_teeth, 4), 13)
        found = gearcad.size_gerotor(displacement=wanted, max_diameter=room, teeth=teeth)
    else:
        figure, wanted = "ratio", abs(result.figures["ratio"])
        search = gearcad.size_cycloidal if design.kind == "cycloidal" else gearcad.size_planetary
        found = search(ratio=wanted, max_diameter=room)
    assert found.designs
    for one in found.designs:
        checked = gearcad.check(one)
        figures = checked.figures if figure == "ratio" else gearcad.analyze(one).figures
        assert checked.ok
        assert figures[figure] == pytest.approx(wanted, rel=0.05)


def assert_remade(result):
    """Readings of the inner rotor give its eccentricity."""
    inner = result.gear_set.parts["inner"]
    bore, outline = inner.outline.min_radius, inner.outline
    reach = {"bore_to_tip": outline.max_radius - bore / 2, "bore_to_root": bore / 2, "bore": bore}
    made = gearcad.remake_gerotor(lobes=inner.teeth, width=inner.width, **reach)
    assert math.isclose(made.result.center_distance, result.figures["eccentricity"], abs_tol=0.02)
