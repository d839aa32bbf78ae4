"""Whether a mesh's own faces will do as panels."""

import numpy as np

from panelsolver._arrays import dot
from panelsolver.geometry.mesh import Mesh

FEWEST, MOST = 500, 20_000
_LONGEST = 0.1  # of the body's size
_SLIVER = 25.0  # longest side over width
_WIDEST_AT_EDGE = 0.03  # of the body's middle dimension


def unfitness(mesh: Mesh) -> str | None:
    """Why the faces would give a poor or a slow answer, or None if they are fit."""
    if not FEWEST <= len(mesh) <= MOST:
        return f"there are {len(mesh):,} faces, not between {FEWEST} and {MOST:,}"
    longest = mesh.side_lengths.max(axis=1)
    width = np.where(mesh.is_triangle, 2, 1) * mesh.areas / longest

    def share(which: np.ndarray) -> float:
        return float(mesh.areas[which].sum() / mesh.area)

    if (large := share(longest > _LONGEST * mesh.size)) > 0.1:
        return f"{large:.0%} of the area is in faces longer than a tenth of the body"
    if (slivers := share(longest > _SLIVER * width)) > 0.25:
        return f"{slivers:.0%} of the area is in slivers"

    edges = mesh.edges
    sharp = mesh.is_sharp & (edges.uses == 2)
    start, end = mesh.vertices[edges.vertices[sharp].T]
    faces = edges.faces[sharp]
    convex = dot(np.cross(*mesh.normals[faces.T]), end - start) > 0
    lengths = np.sqrt(dot(end - start, end - start))[convex]
    if lengths.sum() > 0.5 * mesh.size:
        areas = (np.where(mesh.is_triangle, 2, 1) * mesh.areas)[faces[convex]].max(axis=1)
        if areas.sum() / lengths.sum() > _WIDEST_AT_EDGE * np.median(mesh.extent):
            return "the faces along the sharp edges are too wide for the flow round them"
    return None
