"""Halve the size of every face."""

import numpy as np

from panelsolver.geometry.mesh import Mesh


def subdivided(mesh: Mesh) -> Mesh:
    """Each face as four, on the same flat facets."""
    edges, triangle = mesh.edges, mesh.is_triangle
    middles = mesh.vertices[edges.vertices].mean(axis=1)
    centres = mesh.corners[~triangle].mean(axis=1)
    sides = len(mesh.vertices) + edges.of_face

    a, b, c, _ = mesh.faces[triangle].T
    ab, bc, _, ca = sides[triangle].T
    faces = [(a, ab, ca, ca), (b, bc, ab, ab), (c, ca, bc, bc), (ab, bc, ca, ca)]
    corner, side = mesh.faces[~triangle].T, sides[~triangle].T
    centre = len(mesh.vertices) + len(middles) + np.arange(len(centres))
    faces += [(corner[k], side[k], centre, side[k - 1]) for k in range(4)]
    vertices = np.vstack([mesh.vertices, middles, centres])
    return Mesh(vertices, np.vstack([np.column_stack(face) for face in faces]))
