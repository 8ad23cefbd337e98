"""The fluid's files, read back."""

import json
import math
import re

import cadquery as cq
import numpy as np
import pytest
import shapely
import trimesh
from OCP.BRepGProp import BRepGProp
from OCP.GProp import GProp_GProps

import gearcad
from tests.designs_for_tests import drive, envelope_set, external, sample
from tests.optional import gmsh_or_skip, opened_in_gmsh
from tests.reference import moved


def volume_of(solid):
    """`Solid.Volume` takes too few points on a spline."""
    properties = GProp_GProps()
    BRepGProp.VolumePropertiesGK_s(solid.wrapped, properties, 1e-7, True, True)
    return properties.Mass()


def fluid(subject, folder, **keys):
    """The solids by name, and the facts."""
    gearcad.export(subject, folder, "fluid", **keys)
    solids = {
        x.name: x.obj.Solids()[0] for x in cq.Assembly.load(str(folder / "fluid.step")).children
    }
    assert all(solid.isValid() for solid in solids.values())
    return solids, json.loads((folder / "fluid.json").read_text())


def assert_volumes(folder, solids, facts, expected):
    assert list(solids) == list(facts["patches"]) == list(expected)
    for name, size in expected.items():
        mesh = trimesh.load_mesh(folder / facts["patches"][name]["file"])
        assert mesh.is_volume
        found = volume_of(solids[name]), mesh.volume, facts["patches"][name]["volume"]
        assert found == pytest.approx([size] * 3, rel=1e-4)


def pipe_outside(plan, hole, far):
    """The volume of a drilling along y from its mouth to the `far` wall of a port, by slices."""
    nodes, weights = np.polynomial.legendre.leggauss(60)
    across, radius = np.sin(nodes * math.pi / 2), hole.diameter / 2
    lines = [
        shapely.LineString([(x, far), (x, hole.end.imag)]) for x in hole.end.real + radius * across
    ]
    lengths = shapely.length(shapely.difference(lines, plan))
    return float(lengths * 2 * radius**2 * (1 - across**2) @ weights) * math.pi / 2


def test_a_gerotors_volumes_are_the_closed_forms(tmp_path):
    design = envelope_set("B", clearance=0.07, ports={"corner_radius": 0, "width": 5}, width=16.46)
    solids, facts = fluid(design, tmp_path)
    free = (1599.4627 - 1135.28272 + 0.07 * 144.929298 - math.pi * 0.07**2) * 16.46
    kidney = design.assemble().parts["port-plate"].holes[0].polygon(1e-5).area * 5
    assert_volumes(tmp_path, solids, facts, {"chambers": free, "inlet": kidney, "outlet": kidney})
    assert solids["inlet"].Center().y > 0 > solids["outlet"].Center().y
    assert (facts["gaps"]["teeth"], facts["gaps"]["face"]) == pytest.approx((0.07, 0.02), abs=1e-5)
    mouth = facts["patches"]["inlet"]["mouth"]
    assert (mouth["center"][2], mouth["normal"]) == (-5, [0, 0, -1])
    assert mouth["center"][:2] == pytest.approx(solids["inlet"].Center().toTuple()[:2], abs=1e-3)


def test_a_housed_pumps_fluid_is_what_its_parts_leave(tmp_path):
    design = sample("housed-pump", ports__direction="cw")
    (solids, facts), gears = fluid(design, tmp_path), design.assemble()
    expected = {"chambers": 1000 * gears.figures["free_volume_cm3"]}
    housing, shadows = gears.parts["housing"], {}
    for k, hole in enumerate(housing.cross_holes):
        kidney = next(x for x in housing.pockets if x.name == hole.name)
        grooved = [x for x in housing.pockets if x.name == "metering grooves"][k]
        plan = kidney.outline.polygon(1e-6)
        grooves = (grooved.outline.polygon(1e-6).area - plan.area) * (grooved.high - grooved.low)
        side = math.copysign(housing.outline.points()[:, 1].max(), hole.start.imag)
        own = plan.area * (kidney.high - kidney.low) + pipe_outside(plan, hole, side)
        expected[hole.name], shadows[f"{hole.name}-shadow"] = (
            own + grooves,
            plan.area * 1.8 + grooves,
        )
    assert_volumes(tmp_path, solids, facts, expected | shadows)
    assert solids["inlet"].Center().y < 0
    assert [x["speed_rpm"] for x in facts["rotors"]] == pytest.approx([-3000, -3000 * 8 / 9])
    assert [x["origin"][0] for x in facts["rotors"]] == pytest.approx([0, -1.8])


def test_a_gear_pumps_fluid_is_what_its_parts_leave(tmp_path):
    design = sample("gear-pump", wheel__teeth=15)
    (solids, facts), gears = fluid(design, tmp_path), design.assemble()
    body, plate = gears.placements[2], gears.parts["rear-plate"]
    bores = [shapely.Point(x, 0).buffer(r + 0.04, 4000) for x, r in ((0, 21), (40.5, 25.5))]
    eight = shapely.union_all(bores)
    teeth = sum(gears.parts[name].outline.polygon(1e-6).area for name in ("pinion", "wheel"))
    expected = {"chambers": (eight.area - teeth) * 20}
    cavity = moved(body.part.bore.polygon(1e-6), 0, body.pivot)
    grooves = [x for x in plate.pockets if x.name == "relief grooves"]
    for hole, groove in zip(body.part.cross_holes, grooves, strict=True):
        side = math.copysign(body.part.outline.points()[:, 1].max(), hole.start.imag)
        recess = (cavity - eight) & shapely.box(-50, 0, 90, side)
        pipe = pipe_outside(body.part.bore.polygon(1e-6), hole, side)
        expected[hole.name] = recess.area * 20 + pipe + 2 * groove.outline.area * 1.5
    assert_volumes(tmp_path, solids, facts, expected)
    assert [x["speed_rpm"] for x in facts["rotors"]] == pytest.approx([1000, -800])
    assert facts["gaps"] == pytest.approx({"teeth": 0.15, "face": 0.02, "rim": 0.04}, abs=1e-5)


def test_outlines_with_no_design_get_the_default_kidneys(tmp_path):
    design = sample("ported-pump")
    solids, facts = fluid(design.assemble().pairs[0], tmp_path)
    kidney = design.assemble().parts["port-plate"].holes[0].area * 5
    # The inner rotor's root circle is smaller by the clearance.
    assert solids["inlet"].Volume() == pytest.approx(kidney + 0.04 * 42 * 5, rel=2e-3)
    assert "default kidneys" in facts["notes"][0]


def test_a_conjugate_pairs_ports_are_the_holes_of_its_plate(tmp_path):
    radii = (20 + 2 * np.cos(np.linspace(0, math.tau, 24, endpoint=False))).tolist()
    keys = {"kind": "conjugate", "radii": radii, "teeth": 6, "mate_teeth": 7, "internal": True}
    keys |= {"center_distance": 2, "clearance": 0.1, "ports": {"grooves": {}, "width": 4}}
    design = gearcad.load(keys | {"assembly": {"center_distance_error": 0.03}})
    (solids, facts), parts = fluid(design, tmp_path), design.assemble().parts
    plate = parts["port-plate"]
    depth = 4 - plate.pockets[0].low
    port = plate.holes[0].area * (4 - depth) + plate.pockets[0].outline.area * depth
    free = parts["mate"].outline.polygon(1e-5).area - parts["given"].outline.polygon(1e-5).area
    assert_volumes(tmp_path, solids, facts, {"chambers": 10 * free, "inlet": port, "outlet": port})


@pytest.mark.parametrize("name", ["ported-pump", "gear-pump"])
def test_regions_are_named_by_their_boundary_condition(tmp_path, name):
    gearcad.export(
        sample(name), tmp_path, "fluid", tolerance=0.002, options={"fluid_stl": "regions"}
    )
    gears, areas = sample(name).assemble(), {}
    for patch in ("chambers", "inlet"):
        text = (tmp_path / f"fluid-{patch}.stl").read_text()
        for region, facets in re.findall(r"solid (\S+)\n(.*?)endsolid \S+\n", text, re.DOTALL):
            corners = np.array(re.findall(r"vertex (\S+) (\S+) (\S+)", facets), float)
            areas[region] = trimesh.triangles.area(corners.reshape(-1, 3, 3)).sum()
    for placed in gears.placements[:2]:
        part = placed.part
        assert areas[part.name] == pytest.approx(part.outline.perimeter * part.width, rel=1e-3)
    assert areas["top"] == pytest.approx(areas["bottom"])
    if name == "ported-pump":
        kidney = gears.parts["port-plate"].holes[0].area
        assert (areas["mouth"], areas["interface"]) == pytest.approx((kidney, kidney), rel=1e-3)
    else:
        assert areas["mouth"] == pytest.approx(math.pi * 7**2, rel=1e-3)
        arcs = 2 * 21.04 * (math.acos(9.25 / 21.04) - math.acos(18 / 21.04))
        assert 20 * arcs < areas["interface"] < 20 * arcs + 2 * 10.5 * 13


@pytest.mark.parametrize("name", ["housed-pump", "gear-pump"])
def test_gmsh_imports_the_solids_and_meshes_their_surfaces(tmp_path, name):
    gmsh = gmsh_or_skip()
    gearcad.export(sample(name), tmp_path, "fluid", tolerance=0.01)
    patches = json.loads((tmp_path / "fluid.json").read_text())["patches"]
    with opened_in_gmsh(tmp_path / "fluid.step") as model:
        gmsh.option.setNumber("Mesh.MeshSizeMax", 2)
        model.mesh.generate(2)
        names = [model.getEntityName(*x).split("/")[-1] for x in model.getEntities(3)]
        for volume in model.getEntities(3):
            faces = [tag for _, tag in model.getBoundary([volume], oriented=False)]
            nodes = np.concatenate([model.mesh.getElementsByType(2, x)[1] for x in faces])
            edges = np.sort(trimesh.geometry.faces_to_edges(nodes.reshape(-1, 3).astype(int)))
            assert set(np.unique(edges, axis=0, return_counts=True)[1]) == {2}
    assert names == list(patches)


@pytest.mark.parametrize(
    ("design", "words"),
    [
        (sample("ported-pump", clearance=0), "no clearance.*--set clearance="),
        (sample("gear-pump", normal_backlash=0), "no clearance.*--set normal_backlash="),
        (sample("gear-pump", pump__rim_gap=0), "no clearance.*--set pump.rim_gap="),
        (external(20, 20, normal_backlash=0.1), r"with a \[pump\] table"),
        (drive(), "is for pumps"),
    ],
    ids=range(5),
)
def test_what_has_no_fluid_to_mesh_is_refused(tmp_path, design, words):
    with pytest.raises(gearcad.GearcadError, match=words):
        gearcad.export(design, tmp_path, "dxf,fluid")
    assert not list(tmp_path.iterdir())
