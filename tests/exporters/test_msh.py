import sys
import tomllib

import numpy as np
import pytest
from packaging.requirements import Requirement

import gearcad
from tests.designs_for_tests import ROOT, external, random_keys, sample
from tests.optional import gmsh_or_skip, opened_in_gmsh, surface_nodes

DESIGNS = [
    sample("oil-pump", width=6, bore__shape="keyed"),
    external(9, 10, width=3, helix_angle=20, shift="auto", pinion__bore={"diameter": 6}),
]


@pytest.mark.parametrize("design", DESIGNS, ids=["gerotor", "helical"])
def test_second_order_tetrahedra_none_inverted_with_the_parts_volume(tmp_path, design):
    gmsh_or_skip()
    for name, part in gearcad.export(design, tmp_path, "msh").result.gear_set.parts.items():
        with opened_in_gmsh(tmp_path / f"{name}.msh") as model:
            mesh = model.mesh
            assert list(mesh.getElementTypes(3)) == [11]
            spots, weights = mesh.getIntegrationPoints(11, "Gauss4")
            determinants = mesh.getJacobians(11, spots)[1].reshape(-1, len(weights))
            assert mesh.getElementQualities(mesh.getElementsByType(11)[0], "minDetJac").min() > 0
            volume = part.polygon(1e-5).area * part.width
            assert (determinants @ weights).sum() == pytest.approx(volume, rel=1e-3)
            groups = surface_nodes(model)
        assert set(groups) == {"flanks", "faces"} | {c.name for c in part.contours} - {"profile"}
        radii = np.hypot(*groups["flanks"][:, :2].T)
        assert (radii.min(), radii.max()) == pytest.approx(
            (part.outline.min_radius, part.outline.max_radius), abs=0.02
        )
        assert set(groups["faces"][:, 2].round(4)) == {0, part.width}


def test_without_gmsh_it_says_how_to_install_it(tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "gmsh", None)
    with pytest.raises(gearcad.GearcadError, match=r"pip install.*\[msh\]"):
        gearcad.export(DESIGNS[0], tmp_path, "msh")


@pytest.mark.parametrize(("machine", "has_wheel"), [("x86_64", True), ("aarch64", False)])
def test_the_test_tools_bring_gmsh_only_where_it_has_a_wheel(machine, has_wheel):
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    listed = map(Requirement, project["dependencies"] + project["optional-dependencies"]["dev"])
    wanted = (x for x in listed if not x.marker or x.marker.evaluate({"platform_machine": machine}))
    assert any(x.name == "gmsh" or "msh" in x.extras for x in wanted) == has_wheel


@pytest.mark.parametrize(
    ("size", "words"), [("0.001in", "Elements of 0.0254 mm"), ("fine", "msh_size = .fine.")]
)
def test_a_size_may_bring_its_unit_and_is_refused_as_typed(tmp_path, size, words):
    gmsh_or_skip()
    with pytest.raises(gearcad.GearcadError, match=f"{words} .* at least"):
        gearcad.export(DESIGNS[0], tmp_path, "msh", options={"msh_size": size})


def test_elements_that_curving_inverts_are_straightened_and_told(tmp_path):
    """gmsh's own optimizer ends the process on this rotor."""
    gmsh_or_skip()
    gearcad.export(gearcad.load(random_keys(28)), tmp_path, "msh", force=True, parts=["inner"])
    with opened_in_gmsh(tmp_path / "inner.msh") as model:
        tags = model.mesh.getElementsByType(11)[0]
        assert model.mesh.getElementQualities(tags, "minDetJac").min() > 0
    assert (
        b"mid-side nodes are off the surface, by up to 0.0" in (tmp_path / "inner.msh").read_bytes()
    )
