"""The creases of a wetted surface, and which of their vertices can follow a moving waterline."""

from typing import NamedTuple

import numpy as np

from panelsolver._arrays import Bools, Floats, Ints, dot
from panelsolver.geometry.edges import components
from panelsolver.geometry.features.parts import find_parts
from panelsolver.geometry.mesh import SHARP_ANGLE, Mesh, once_per_mesh, unit

# A vertex is a corner if its creases spread by more than this: the second over the first principal
# moment of their directions. A kink of 60° has tan² 30° = 1/3, and a square corner has 1.
_CORNER = 1 / 3
_ABRUPT = (
    4.0  # times its neighbours' turn; round a nose that changes by about half from edge to edge
)
# A milder kink, such as the shoulder of a wedge, counts only between faces that are all but flat.
_LEAST_KINK, _ABRUPT_KINK = 3.0, 100.0  # degrees, and times its neighbours' turn
_CUSP = -0.99  # cosine between two faces so nearly opposed that rounding hides which way they turn


class Creases(NamedTuple):
    """A crease, such as a stem or the rim of a transom, may have to grow and shrink, so its
    vertices slide along it. Corners are fixed, and so are the roots of appendages."""

    sliding: Bools  # for each vertex
    fixed: Bools
    edges: Ints  # their numbers among the mesh's edges

    def directions(self, mesh: Mesh) -> tuple[Floats, Floats]:
        """At each sliding vertex of a mesh with these faces, unit vectors along the crease and
        away from the faces on both of its sides."""
        edges = mesh.edges
        pairs = edges.vertices[self.edges]
        steps = mesh.vertices[pairs[:, 1]] - mesh.vertices[pairs[:, 0]]
        first, second = mesh.normals[edges.faces[self.edges].T]
        second = second * (edges.uses[self.edges] > 1)[:, None]  # a sheet's border has one face
        away = np.zeros_like(mesh.vertices)
        np.add.at(away, pairs, np.cross(steps, unit(first - second))[:, None])
        along = np.zeros_like(away)
        along[self.sliding] = np.linalg.eigh(_moments(mesh, pairs)[self.sliding])[1][..., -1]
        away -= dot(away, along)[:, None] * along
        return along, unit(away) * self.sliding[:, None]


def find_creases(mesh: Mesh) -> Creases:
    """The sharp edges and a sheet's borders, but not the waterline itself."""
    edges, waterline, count = mesh.edges, mesh.waterline, len(mesh.vertices)
    sharp = np.flatnonzero(mesh.is_sharp & ~waterline[edges.vertices].all(axis=1))
    pairs = edges.vertices[sharp]
    on_crease = np.bincount(pairs.ravel(), minlength=count) > 0
    _, second, first = np.linalg.eigvalsh(_moments(mesh, pairs)).T
    is_corner = (second > _CORNER * first) & ~waterline
    fixed = on_crease & (is_corner | submerged_roots(mesh))
    return Creases(on_crease & ~fixed, fixed, sharp)


@once_per_mesh
def submerged_roots(mesh: Mesh) -> Bools:
    """The vertices at which an appendage meets the hull, where all of that joint is under water."""
    edges, count = mesh.edges, len(mesh.vertices)
    part = find_parts(mesh, {}).of_face[edges.faces]
    roots = edges.vertices[mesh.is_sharp & (edges.uses > 1) & (part[:, 0] != part[:, 1])]
    group = components(count, roots)
    return np.isin(np.arange(count), roots) & ~np.isin(group, group[mesh.waterline])


@once_per_mesh
def outer_creases(mesh: Mesh) -> Ints:
    """The vertex pairs of the convex edges that are truly sharp, and not a coarse curve's facets.

    On a curve, the edges beside an edge and parallel to it turn nearly as much as it does.
    """
    edges = mesh.edges
    along = unit(np.diff(mesh.vertices[edges.vertices], axis=1)[:, 0])
    first, second = mesh.normals[edges.faces.T]
    turns = np.arctan2(dot(np.cross(first, second), along), dot(first, second))
    turns[dot(first, second) < _CUSP] = np.pi
    sharp = np.flatnonzero(turns > np.radians(_LEAST_KINK))
    beside = edges.of_face[edges.faces[sharp]].reshape(-1, 8)
    others = turns[beside] * dot(along[beside], along[sharp, None]) ** 2
    others[(beside < 0) | (beside == sharp[:, None])] = 0
    abruptness = np.where(turns[sharp] > np.radians(SHARP_ANGLE), _ABRUPT, _ABRUPT_KINK)
    return edges.vertices[sharp[turns[sharp] > abruptness * others.max(axis=1, initial=0)]]


def _moments(mesh: Mesh, pairs: Ints) -> Floats:
    """(vertices, 3, 3): Σ length × t tᵀ over the edges that meet at each vertex."""
    steps = np.diff(mesh.vertices[pairs], axis=1)[:, 0]
    moments = np.zeros((len(mesh.vertices), 3, 3))
    np.add.at(moments, pairs, (steps[:, :, None] * unit(steps)[:, None])[:, None])
    return moments
