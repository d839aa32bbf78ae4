"""The curves in which a coordinate plane meets a mesh."""

import numpy as np

from panelsolver._arrays import Floats
from panelsolver.geometry.edges import chains
from panelsolver.geometry.mesh import Mesh


def section(mesh: Mesh, axis: int, level: float) -> list[Floats]:
    """Polylines (n, 3), anticlockwise round the body seen from the positive end of the axis.

    A closed one repeats its first point. Where faces lie in the plane, the section is the one
    just below it.
    """
    heights = mesh.vertices[:, axis] - level
    below = (heights < 0)[mesh.faces]
    following = np.roll(below, -1, axis=1)
    edges = mesh.edges
    pairs = np.column_stack([edges.of_face[~below & following], edges.of_face[below & ~following]])
    curves = []
    for path in chains(pairs):
        start, end = edges.vertices[path].T
        share = (heights[start] / (heights[start] - heights[end]))[:, None]
        curves.append(mesh.vertices[start] + share * (mesh.vertices[end] - mesh.vertices[start]))
    return curves


def enclosed_area(curve: Floats) -> float:
    """The signed area inside a plane curve (n, 2), closed by a straight line if it is open."""
    u, v = (curve - curve[0]).T
    return float(u[:-1] @ v[1:] - u[1:] @ v[:-1]) / 2
