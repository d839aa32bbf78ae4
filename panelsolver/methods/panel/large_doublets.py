"""The doublet equations of a mesh too large for their matrix."""

import numpy as np
from scipy import sparse

from panelsolver._arrays import Floats
from panelsolver.geometry.mesh import Mesh
from panelsolver.kernels.doublets import Elements, Probes
from panelsolver.kernels.fast import FastOperator
from panelsolver.kernels.linear import iterate
from panelsolver.methods.panel.dofs import Family
from panelsolver.methods.panel.images import surface_images

_SHIFT_RATIO = 6.0


class FastFluxes:
    """`flux_matrix` as an operator: from slot values to vorticity, to A, to weighted fluxes."""

    def __init__(
        self,
        mesh: Mesh,
        elements: Elements,
        probes: Probes,
        slots: int,
        parity: int,
        accuracy: float,
    ) -> None:
        reflections, signs = surface_images(parity)
        self._potentials = FastOperator.potentials(mesh, probes.points, reflections, accuracy)
        # Vorticity is an axial vector: its level part changes sign in the image.
        self._signs = signs * reflections.flips[:, 2] * reflections.flips.T
        self._vorticity = _by_component(
            np.cross(mesh.normals[:, None], elements.gradients), elements.slots, slots
        )
        self._weights = _by_component(-probes.weights, probes.slots, slots)

    def __call__(self, values: Floats) -> Floats:
        densities = (self._vorticity @ values.T).T.reshape(3 * len(values), -1)
        fields = self._potentials(densities, np.tile(self._signs, (len(values), 1)))
        return fields.reshape(len(values), -1) @ self._weights


def solve_iteratively(
    fluxes: FastFluxes,
    family: Family,
    right: Floats,
    mesh: Mesh,
    slots: np.ndarray,
    gradients: Floats,
    accuracy: float,
) -> Floats:
    """The operator is much like the square root of the surface's Laplacian K.

    So the preconditioner is a sum of (K + t² M)⁻¹, since 1/√x = (2/π) ∫ dt/(x + t²).
    """
    from scipy.sparse.linalg import splu

    count = family.strengths.shape[0]
    slopes = _by_component(gradients * np.sqrt(mesh.areas)[:, None, None], slots, count)
    areas = sparse.diags_array(np.bincount(slots.ravel(), mesh.areas.repeat(3) / 3, count))
    stiffness, mass = (
        family.weightings.T @ m @ family.strengths for m in (slopes.T @ slopes, areas)
    )
    finest = np.quantile(stiffness.diagonal() / mass.diagonal(), 0.95) ** 0.5
    shifts = np.geomspace(4, finest, int(np.log(finest / 4) / np.log(_SHIFT_RATIO)) + 2)
    factors = [splu((stiffness + t * t * mass).tocsc(), permc_spec="MMD_AT_PLUS_A") for t in shifts]
    pins = family.floating * np.sqrt(mass.diagonal().mean())

    def precondition(vectors: Floats, _: np.ndarray) -> Floats:
        terms = [t * factor.solve(vectors.T).T for t, factor in zip(shifts, factors, strict=True)]
        return np.sum(terms, axis=0)

    def multiply(vectors: Floats, _: np.ndarray) -> Floats:
        return fluxes(vectors @ family.strengths.T) @ family.weightings + vectors @ pins.T @ pins

    return iterate(multiply, precondition, right, accuracy / 30)


def _by_component(vectors: Floats, slots: np.ndarray, count: int) -> sparse.csr_array:
    """(3 components × items, slots), of vectors (items, 3 corners, 3 components)."""
    item, _, component = np.indices(vectors.shape)
    places = (component * len(vectors) + item).ravel(), slots.repeat(3)
    return sparse.csr_array((vectors.ravel(), places), shape=(3 * len(vectors), count))
