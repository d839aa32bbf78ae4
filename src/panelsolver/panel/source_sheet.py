"""The source densities that give a surface a prescribed normal velocity."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from panelsolver._arrays import Floats
from panelsolver.geometry.mesh import Mesh
from panelsolver.geometry.symmetry import mirror_pairs
from panelsolver.kernels import influence
from panelsolver.kernels.linear import solve_dense
from panelsolver.kernels.memory import require_memory
from panelsolver.kernels.panels import pack_panels, pack_sources
from panelsolver.panel.images import Plane, images
from panelsolver.panel.surface import face_means, gradient, mode_normals

_CENTREPLANE_PARITY = np.array([1, -1, 1, -1, 1, -1])  # of the six modes


class SourceSheet:
    """The flows round a surface moving in some of its rigid modes, at unit speed.

    Args:
        mesh: about 1 in size and near the origin. With its images it must be closed.
        planes: where it has images. The centreplane is added when the mesh is symmetric.
        modes: which of surge, sway, heave, roll, pitch and yaw to solve, numbered from 0.
    """

    def __init__(self, mesh: Mesh, planes: Sequence[Plane], modes: Sequence[int]) -> None:
        self.mesh = mesh
        self._sides = mirror_pairs(mesh)
        self._parity = _CENTREPLANE_PARITY[list(modes)]
        self._solved = solved = mesh if self._sides is None else mesh.select(self._sides.starboard)
        if self._sides is not None:
            planes = [*planes, Plane(1, 0.0, self._parity.tolist())]
        self._reflections, self._signs = images(planes, len(modes))
        classes, class_of = np.unique(self._signs, axis=0, return_inverse=True)
        require_memory(4 * len(classes) * len(solved) ** 2, len(mesh))

        self._panels = pack_panels(solved)
        sources = pack_sources(solved, self._panels, self._reflections)
        matrices = influence.flux_matrices(self._panels, sources, classes)
        # The flux that the sources send through each panel is the flux that its motion sweeps.
        swept = mode_normals(solved)[list(modes)] * solved.areas
        fluxes = np.empty_like(swept)
        for index, matrix in enumerate(matrices):
            members = class_of.ravel() == index
            fluxes[members] = solve_dense(matrix, swept[members])
        self._densities = fluxes / solved.areas

    def surface_gradients(self) -> Floats:
        """The gradient of the potential along each face, (modes, faces, 3)."""
        own = gradient(self._solved, self._at_vertices)
        return self._on_whole(own, own * self._parity[:, None, None] * [1, -1, 1])

    def mean_potentials(self) -> Floats:
        """The mean potential of each face, (modes, faces)."""
        at_centroids = self._potentials(self._solved.centroids)
        own = face_means(self._solved, self._at_vertices, at_centroids)
        return self._on_whole(own, own * self._parity[:, None])

    def velocities(self, points: Floats) -> Floats:
        """(modes, points, 3); NaN inside the body or one of its images."""
        seen = self._reflections.of(points)
        flat, walls = seen.reshape(-1, 3), len(self._solved)
        each, angles = influence.velocities(self._panels, flat, self._densities, walls)
        each = each.reshape(len(self._densities), *seen.shape)
        total = np.einsum("cmpi,cm,mi->cpi", each, self._signs, self._reflections.flips)
        total[:, angles.reshape(len(seen), -1).sum(axis=0) < -3 * np.pi] = np.nan
        return total

    @cached_property
    def _at_vertices(self) -> Floats:
        return self._potentials(self._solved.vertices)

    def _potentials(self, points: Floats) -> Floats:
        seen = self._reflections.of(points)
        return influence.potentials(self._panels, seen, self._signs, self._densities)

    def _on_whole(self, starboard: Floats, port: Floats) -> Floats:
        if self._sides is None:
            return starboard
        whole = np.empty((len(starboard), len(self.mesh), *starboard.shape[2:]))
        whole[:, self._sides.starboard], whole[:, self._sides.port] = starboard, port
        return whole
