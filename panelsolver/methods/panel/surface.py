"""Gradients and integrals over a panelled surface."""

import numpy as np

from panelsolver._arrays import Floats, dot
from panelsolver.geometry.mesh import Mesh

_SLIVER = 0.02  # of the mean area of the faces round it; a graded row of panels has more
_SQUEEZED = 0.05  # of its area as laid, at which a face is a sliver; from twice this it is sound
# A closed surface subtends −4π at a point inside it, −2π on it and 0 outside.
INSIDE = -3 * np.pi


def gradient(mesh: Mesh, values: Floats) -> Floats:
    """The mean gradient along each face (cases, faces, 3) of values (cases, vertices).

    It needs no neighbours, so it is as good beside a sharp edge as anywhere, and its integral
    along a row of faces is exactly the change in the value, however abrupt. By Gauss's theorem
    on a face abcd, 2A ∇φ = (φ_c − φ_a)(d − b) × n + (φ_d − φ_b)(a − c) × n.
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


def onset_flows(points: Floats) -> Floats:
    """(3, ..., 3): the undisturbed velocity relative to the body, in a unit stream along x, in one
    along y, and in a turn to starboard at unit rate."""
    flows = np.zeros((3, *points.shape))
    flows[0, ..., 0] = flows[1, ..., 1] = 1
    flows[2, ..., 0], flows[2, ..., 1] = -points[..., 1], points[..., 0]
    return flows


def without_sliver_noise(mesh: Mesh, vectors: Floats) -> Floats:
    """Give each sliver the mean of its neighbours' vectors (cases, faces, 3), along its plane.

    A small error in the potential, divided by a sliver's width, would swamp the loads.
    """
    corners = mesh.faces.ravel()

    def round_each(values: Floats) -> Floats:
        return np.bincount(corners, values.repeat(4))[mesh.faces].sum(axis=1)

    laid = mesh.as_laid.areas
    sliver = laid < _SLIVER * round_each(laid) / round_each(np.ones(len(mesh)))
    # A face that has been squeezed since it was laid becomes a sliver by degrees.
    noise = np.maximum(sliver, np.clip(2 - mesh.areas / laid.clip(1e-300) / _SQUEEZED, 0, 1))
    if not noise.any():
        return vectors
    weights = mesh.areas * (1 - noise)
    sums = np.apply_along_axis(round_each, 1, vectors * weights[:, None])
    means = sums / round_each(weights).clip(1e-300)[:, None]
    means -= dot(means, mesh.normals)[..., None] * mesh.normals
    return vectors + noise[:, None] * (means - vectors)
