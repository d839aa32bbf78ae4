"""Gradients and integrals over a panelled surface."""

import numpy as np

from panelsolver._arrays import Floats
from panelsolver.geometry.mesh import Mesh


def gradient(mesh: Mesh, values: Floats) -> Floats:
    """The mean gradient along each face (cases, faces, 3) of values (cases, vertices).

    It needs no neighbours, so it is as good beside a sharp edge as anywhere, and its integral
    along a row of faces is exactly the change in the value, however abrupt.
    """
    a, b, c, d = mesh.faces.T
    corners, scaled_normals = mesh.corners, mesh.normals / (2 * mesh.areas[:, None])
    along_ac = np.cross(corners[:, 3] - corners[:, 1], scaled_normals)
    along_bd = np.cross(corners[:, 0] - corners[:, 2], scaled_normals)
    rise_ac, rise_bd = values[:, c] - values[:, a], values[:, d] - values[:, b]
    return rise_ac[..., None] * along_ac + rise_bd[..., None] * along_bd


def face_means(mesh: Mesh, at_vertices: Floats, at_centroids: Floats) -> Floats:
    """The mean over each face, exact for a quadratic on a triangle or a parallelogram."""
    corner_weights = np.where(mesh.is_triangle[:, None], [1 / 12, 1 / 12, 1 / 12, 0], 1 / 12)
    from_corners = np.einsum("cfk,fk->cf", at_vertices[:, mesh.faces], corner_weights)
    return from_corners + (1 - corner_weights.sum(axis=1)) * at_centroids


def mode_normals(mesh: Mesh) -> Floats:
    """The normal velocity (6, faces) in unit surge, sway, heave, roll, pitch and yaw."""
    return np.vstack([mesh.normals.T, np.cross(mesh.centroids, mesh.normals).T])


def strip_sums(mesh: Mesh, values: Floats, borders: Floats) -> Floats:
    """Share out a value of each face among the strips of x that the face spans."""
    x = mesh.corners[..., 0]
    start, span = x.min(axis=1), np.maximum(np.ptp(x, axis=1), 1e-12 * mesh.size)
    ahead = np.einsum("bf,f->b", np.clip((borders[1:-1, None] - start) / span, 0, 1), values)
    return np.diff(ahead, prepend=0, append=values.sum())
