"""A mesh of triangles as an elastic skin, which resists any change from the shape it was laid in.

With J the derivative of a triangle's present points by its laid ones and R the nearest rotation,
the energy is Σ k A |J − R|² (Sorkine and Alexa 2007). The stiffness k = |J|²/4 + |J⁻¹|⁴/8 is 1 as
laid. It grows with any distortion, which shares that out and keeps a triangle from folding over.
"""

from collections.abc import Callable

import numpy as np
from scipy import sparse

from panelsolver._arrays import Bools, Floats
from panelsolver.geometry.mesh import Mesh, hat_gradients

_STIFFEST = 1e6  # keeps the equations well inside double precision


class Skin:
    """The energy of `mesh` to second order in the motion of its vertices, with k and R held."""

    def __init__(self, mesh: Mesh) -> None:
        laid, corners, count = mesh.as_laid, mesh.faces[:, :3], len(mesh.vertices)
        self._mesh, gradients = mesh, hat_gradients(laid)
        stretch, inverse = _derivative(mesh.vertices, laid), _derivative(laid.vertices, mesh)
        stretched, squeezed = ((own**2).sum(axis=(1, 2)) / 2 for own in (stretch, inverse))
        weights = laid.areas * np.minimum((stretched + squeezed**2) / 2, _STIFFEST)
        # The small diagonal keeps a part that nothing holds, such as a submerged pod, in place.
        self._stiffness = _laplacian(laid, weights) + sparse.eye_array(count) / _STIFFEST

        left, _, right = np.linalg.svd(stretch + mesh.normals[:, :, None] * laid.normals[:, None])
        self._tension = np.zeros((count, 3))
        pulls = np.einsum("t,tij,tcj->tci", weights, left @ right - stretch, gradients)
        np.add.at(self._tension, corners, pulls)

    def follow(self, forced: Floats, free: sparse.csc_array) -> tuple[Floats, Floats]:
        """The motion that follows a `forced` one, and that which would relax the skin.

        Both may add any sum of the columns of `free`, (3 × vertices, n).
        """
        if not free.shape[1]:
            return forced, np.zeros_like(forced)
        stiffness = sparse.kron(self._stiffness, sparse.eye_array(3), "csr")
        loads = np.column_stack([-(stiffness @ forced.ravel()), self._tension.ravel()])
        following, relaxing = (free @ _solver(free.T @ stiffness @ free)(free.T @ loads)).T
        return forced + following.reshape(-1, 3), relaxing.reshape(-1, 3)

    def spread(self, forced: Floats, free: Bools) -> Floats:
        """The motion that follows a `forced` one, when some vertices may go any way."""
        motion = forced.copy()
        if free.any():
            motion[free] = -_solver(self._stiffness[free][:, free])(
                (self._stiffness @ forced)[free]
            )
        return motion

    def strain(self, motion: Floats) -> float:
        """The size of ∇`motion`, as a high power mean over the area, which passes over slivers."""
        squares = (_derivative(motion, self._mesh) ** 2).sum(axis=(1, 2))
        return float(np.average(squares**2, weights=self._mesh.areas) ** 0.25)


def evening(mesh: Mesh, length: float, held: Bools) -> Callable[[Floats], Floats]:
    """Smooths vectors f at the vertices over a `length` ℓ, by solving (1 − ℓ² ∇²) d = f.

    At the `held` vertices d is zero.
    """
    areas = np.bincount(mesh.faces[:, :3].ravel(), np.repeat(mesh.areas / 3, 3), len(mesh.vertices))
    matrix, free = sparse.diags_array(areas) + length**2 * _laplacian(mesh, mesh.areas), ~held
    solve = _solver(matrix.tocsr()[free][:, free])

    def evened(vectors: Floats) -> Floats:
        smooth = np.zeros_like(vectors)
        smooth[free] = solve((areas[:, None] * vectors)[free])
        return smooth

    return evened


def _derivative(vectors: Floats, mesh: Mesh) -> Floats:
    """(triangles, 3, 3): of a vector given at the vertices, along each triangle."""
    return np.einsum("tci,tcj->tij", vectors[mesh.faces[:, :3]], hat_gradients(mesh))


def _laplacian(mesh: Mesh, weights: Floats) -> sparse.csr_array:
    """K_ij = Σ weight × ∇N_i · ∇N_j over the triangles."""
    corners, gradients, count = mesh.faces[:, :3], hat_gradients(mesh), len(mesh.vertices)
    entries = np.einsum("t,tai,tbi->tab", weights, gradients, gradients)
    places = corners.repeat(3, axis=1).ravel(), np.tile(corners, 3).ravel()
    return sparse.csr_array((entries.ravel(), places), shape=(count, count))


def _solver(matrix: sparse.csr_array) -> Callable[[Floats], Floats]:
    """The matrix is symmetric and positive definite, so it needs no pivoting."""
    from scipy.sparse.linalg import splu

    options = {"SymmetricMode": True}
    return splu(matrix.tocsc(), "MMD_AT_PLUS_A", diag_pivot_thresh=0, options=options).solve
