"""Libraries that some machines cannot have."""

from contextlib import contextmanager

import pytest


def gmsh_or_skip():
    """gmsh has no wheel for ARM Linux, and elsewhere raises OSError if it misses libGLU."""
    try:
        import gmsh
    except (ImportError, OSError) as error:
        pytest.skip(f"gmsh cannot be loaded: {error}")
    return gmsh


@contextmanager
def opened_in_gmsh(path):
    gmsh = gmsh_or_skip()
    gmsh.initialize(readConfigFiles=False, interruptible=False)
    try:
        gmsh.option.setNumber("General.Terminal", 0)
        gmsh.open(str(path))
        yield gmsh.model
    finally:
        gmsh.finalize()


def surface_nodes(model):
    """The x, y and z of the nodes of each named group of surfaces."""
    groups = model.getPhysicalGroups(2)
    nodes = (model.mesh.getNodesForPhysicalGroup(*group)[1].reshape(-1, 3) for group in groups)
    return {model.getPhysicalName(*group): own for group, own in zip(groups, nodes, strict=True)}
