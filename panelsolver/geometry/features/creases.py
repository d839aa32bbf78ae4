"""The creases of a wetted surface, and which of their vertices can follow a moving waterline."""

from typing import NamedTuple

import numpy as np

from panelsolver._arrays import Bools, Floats, Ints, dot
from panelsolver.geometry.edges import components
from panelsolver.geometry.mesh import SHARP_ANGLE, Mesh, unit


class Creases(NamedTuple):
    """A crease that comes down from the waterline, such as a stem or the rim of a transom, must
    grow and shrink, so its vertices slide along it. Corners and all other creases are fixed."""

    sliding: Bools  # for each vertex
    fixed: Bools
    neighbours: Ints  # (vertices, 2): along the crease; at its end, one is the vertex itself
    mesh: Mesh
    edges: Ints  # the numbers in `mesh.edges` of the sliding creases

    def tangents(self, vertices: Floats) -> Floats:
        """Unit vectors along the creases, with the vertices at these places."""
        behind, ahead = (unit(vertices[own] - vertices) for own in self.neighbours.T)
        return unit(ahead - behind)

    def outward(self, vertices: Floats) -> Floats:
        """Unit vectors that point away from the faces on both sides of each sliding vertex."""
        edges = self.mesh.edges
        pairs, normals = edges.vertices[self.edges], self.mesh.moved_to(vertices).normals
        first, second = normals[edges.faces[self.edges].T]
        second = second * (edges.uses[self.edges] > 1)[:, None]
        away = unit(np.cross(vertices[pairs[:, 1]] - vertices[pairs[:, 0]], first - second))
        sums = np.zeros_like(vertices)
        np.add.at(sums, pairs, away[:, None])
        return unit(sums) * self.sliding[:, None]


def find_creases(mesh: Mesh) -> Creases:
    """The sharp edges and a sheet's borders, but not the waterline itself."""
    edges, waterline, count = mesh.edges, mesh.waterline, len(mesh.vertices)
    sharp = np.flatnonzero(mesh.is_sharp & ~waterline[edges.vertices].all(axis=1))
    pairs = edges.vertices[sharp]
    degree = np.bincount(pairs.ravel(), minlength=count)
    neighbours = np.arange(count)[:, None].repeat(2, axis=1)
    vertex, other = np.vstack([pairs, pairs[:, ::-1]])[np.argsort(pairs.T.ravel(), kind="stable")].T
    neighbours[vertex, (np.diff(vertex, prepend=-1) == 0).astype(int)] = other

    behind, ahead = (unit(mesh.vertices[own] - mesh.vertices) for own in neighbours.T)
    is_straight = dot(behind, ahead) < -np.cos(np.radians(SHARP_ANGLE))
    is_end = waterline & (degree > 0)
    can_slide = is_end | ((degree == 2) & is_straight)
    # Where several creases meet on the waterline, it follows one of them.
    neighbours[is_end, 1] = np.flatnonzero(is_end)
    stretch = components(count, pairs[can_slide[pairs].all(axis=1)])
    sliding = can_slide & np.isin(stretch, stretch[is_end])
    fixed = (degree > 0) & ~sliding
    return Creases(sliding, fixed, neighbours, mesh, sharp[sliding[pairs].any(axis=1)])
