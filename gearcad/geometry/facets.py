"""Triangles in space, each as three rows of x, y and z."""

import numpy as np

from gearcad.geometry.arrays import Floats

STL_FACET = np.dtype([("normal", "<f4", 3), ("corners", "<f4", (3, 3)), ("attribute", "<u2")])
"""As a binary STL file stores one."""


def area_vectors(triangles: Floats) -> Floats:
    """Normal to each triangle, and as long as twice its area."""
    return np.cross(triangles[:, 1] - triangles[:, 0], triangles[:, 2] - triangles[:, 0])


def unit_normals(triangles: Floats) -> Floats:
    """That of a triangle with no area is 0."""
    areas = area_vectors(triangles)
    normals: Floats = areas / np.linalg.norm(areas, axis=1, keepdims=True).clip(1e-300)
    return normals
