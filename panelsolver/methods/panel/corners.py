"""The corners of a mesh's triangles, which carry the doublet strength. Corner k of t is 3t + k."""

import numpy as np

from panelsolver._arrays import Ints, norm
from panelsolver.geometry.edges import among, components
from panelsolver.geometry.mesh import Mesh, refaced

_EQUAL_DIAGONALS = 1e-5  # relative; well above the rounding of a single-precision file


def triangles_of(mesh: Mesh) -> tuple[Mesh, Ints]:
    """Cut the quadrilaterals so that mirror images are cut alike. Also gives each one's face."""
    quads = np.flatnonzero(~mesh.is_triangle)
    owners = np.concatenate([np.flatnonzero(mesh.is_triangle), quads, quads])
    return refaced(mesh, _cut_quadrilaterals(mesh.as_laid)), owners


def _cut_quadrilaterals(mesh: Mesh) -> Ints:
    """The faces as triangles, each quadrilateral being cut along its shorter diagonal."""
    quads = np.flatnonzero(~mesh.is_triangle)
    a, b, c, d = mesh.corners[quads].transpose(1, 0, 2)
    longer = (norm(c - a) - norm(d - b)) / norm(c - a)
    # Equal diagonals: take the one from the foremost corner that is nearest to the middle.
    # The weights only break ties, and are uneven so that a regular grid leaves none.
    arms = mesh.corners[quads] - mesh.bounds.mean(axis=0)
    rank = arms[..., 0] + 0.618 * np.abs(arms[..., 1]) + 0.382 * np.abs(arms[..., 2])
    turn = np.where(np.abs(longer) > _EQUAL_DIAGONALS, longer > 0, rank.argmin(axis=1) % 2 == 1)
    # Where two sharp edges meet, cutting the corner off would fold two triangles onto each other.
    sharp = (mesh.is_sharp & (mesh.edges.uses == 2))[mesh.edges.of_face[quads]]
    pointed = sharp & np.roll(sharp, 1, axis=1)
    turn = np.where(pointed.sum(axis=1) == 1, pointed.argmax(axis=1) % 2 == 1, turn)
    faces = mesh.faces.copy()
    faces[quads[turn]] = np.roll(faces[quads[turn]], 1, axis=1)
    return Mesh(mesh.vertices, faces).triangulated().faces


def following(corners: Ints) -> Ints:
    """The next corner of the same triangle. The side between them bears the first one's number."""
    return corners - corners % 3 + (corners + 1) % 3


def side_vertices(mesh: Mesh) -> Ints:
    """(3 × triangles, 2): the ends of each side."""
    return np.column_stack([mesh.faces[:, :3].ravel(), mesh.faces[:, [1, 2, 0]].ravel()])


def twins(mesh: Mesh) -> Ints:
    """For each side, the side of the neighbour that runs back along it, or −1."""
    edge = mesh.edges.of_face[:, [0, 1, 3]].ravel()
    sides = np.arange(len(edge))
    total = np.bincount(edge, sides).astype(np.int64)
    return np.where((mesh.edges.uses[edge] == 2), total[edge] - sides, -1)


def fans(mesh: Mesh, cuts: Ints) -> Ints:
    """Number the groups of corners that can be reached round a vertex without crossing a cut."""
    twin = twins(mesh)
    sides = np.flatnonzero((twin >= 0) & ~among(side_vertices(mesh), cuts))
    return components(len(twin), np.column_stack([sides, following(twin[sides])]))
