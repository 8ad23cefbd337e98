import json
import math
import tomllib

import numpy as np
import pytest
import trimesh

import gearcad
from gearcad import cad
from gearcad.loading import starter
from tests.designs_for_tests import external, sample
from tests.reference import as_complex, distance_to_loop, exact_points, rotor_points


def wall_points(mesh):
    """Points spread over every triangle that is no end face."""
    walls = mesh.triangles[np.abs(mesh.face_normals[:, 2]) < 0.99]
    weights = np.array([[1, 1, 1], [3, 3, 0], [0, 3, 3], [3, 0, 3], [1, 0, 0]], float)
    return (weights / weights.sum(axis=1, keepdims=True) @ walls).reshape(-1, 3)


@pytest.mark.parametrize(("suffix", "scale"), [("stl", 1), ("3mf", 1), ("glb", 1000)])
def test_a_mesh_is_watertight_near_the_curve_and_like_the_solid(tmp_path, suffix, scale):
    design = sample("oil-pump")
    gearcad.export(design, tmp_path, suffix)
    for name, part in design.assemble().parts.items():
        mesh = trimesh.load(tmp_path / f"{name}.{suffix}").to_mesh() if scale > 1 else None
        mesh = mesh or trimesh.load_mesh(tmp_path / f"{name}.{suffix}")
        mesh.apply_scale(scale)
        assert mesh.is_volume
        assert mesh.bounds[:, 2] == pytest.approx((0, 16.46), abs=1e-5)
        assert mesh.volume == pytest.approx(cad.solid(part).Volume(), abs=5e-3 * mesh.area)
        if name == "inner":
            points = as_complex(wall_points(mesh)) - (24 + 24j) * (suffix == "3mf")
            exact = rotor_points(6, 3.56, 33.642, 14.132)
            assert distance_to_loop(points[abs(points) > 7], exact).max() <= 5e-3
            assert len(mesh.faces) < 2500


@pytest.mark.parametrize("helix", [25, -25])
def test_a_helical_mesh_follows_the_helix_of_its_hand(tmp_path, helix):
    design = external(11, 17, helix_angle=helix, width=9, pinion__bore={"diameter": 8})
    gearcad.export(design, tmp_path, "stl", tolerance=0.01)
    for (name, part), hand in zip(design.assemble().parts.items(), (1, -1), strict=True):
        mesh = trimesh.load_mesh(tmp_path / f"{name}.stl")
        assert mesh.is_volume
        rate = hand * math.sin(math.radians(helix)) / part.teeth
        points = wall_points(mesh)
        untwisted = as_complex(points) * np.exp(-1j * rate * points[:, 2])
        toothed = untwisted[abs(untwisted) > 5]
        assert distance_to_loop(toothed, exact_points(part.outline)).max() <= 0.01


@pytest.mark.parametrize("lead", [60, -60])
def test_a_moineau_rotor_needs_few_triangles_for_its_accuracy(lead):
    """Its section is a circle of radius 9.95, 3 off the axis, and turns once in half a lead."""
    design = gearcad.load(tomllib.loads(starter("moineau"))).changed(lead=lead, width=15)
    part = design.assemble().parts["inner"]
    made = part.mesh(0.005)
    mesh = trimesh.Trimesh(made.vertices, made.faces, process=False)
    assert mesh.is_volume
    points = wall_points(mesh)
    untwisted = as_complex(points) * np.exp(-2j * math.tau / lead * points[:, 2])
    assert np.abs(np.abs(untwisted - 3) - 9.95).max() <= 0.005
    assert len(mesh.faces) < 26_000


def test_3mf_lies_in_the_positive_octant(tmp_path):
    for path in gearcad.export(sample("ported-pump"), tmp_path, "3mf").files:
        x, y, z = trimesh.load(path).bounds[0]
        assert min(x, y) >= z == 0


def test_glb_has_a_material_in_linear_color(tmp_path):
    gearcad.export(sample("oil-pump"), tmp_path, "glb")
    data = (tmp_path / "inner.glb").read_bytes()
    tree = json.loads(data[20 : 20 + int.from_bytes(data[12:16], "little")])
    (primitive,) = tree["meshes"][0]["primitives"]
    surface = tree["materials"][primitive["material"]]["pbrMetallicRoughness"]
    assert "COLOR_0" not in primitive["attributes"]
    assert surface["metallicFactor"] == 0
    # sRGB d9 a4 41
    assert surface["baseColorFactor"] == pytest.approx([0.6939, 0.3712, 0.0529, 1], abs=1e-4)
