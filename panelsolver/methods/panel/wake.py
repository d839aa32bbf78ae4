"""The wake: a strip straight aft from every open side, with the strengths of the side's ends."""

from typing import NamedTuple

import numpy as np

from panelsolver._arrays import Bools, Floats, Ints, dot, norm
from panelsolver.geometry.mesh import Mesh
from panelsolver.geometry.weld import distinct_rows
from panelsolver.kernels.segments import mean_logs
from panelsolver.methods.panel.corners import following, side_vertices
from panelsolver.methods.panel.dofs import Dofs
from panelsolver.problem.boundaries import Boundaries

_LENGTH = 40.0  # in body sizes; cutting it off there changes the lift by about 1/40²
_NARROWEST = 5e-5  # in body sizes; rounding would swamp the integrals over a narrower strip


class Wake(NamedTuple):
    mesh: Mesh  # quadrilaterals: the side's end, its start, and the same far aft
    dofs: Ints  # (strips, 2) of the side's start and end
    triangles: Ints  # that they leave from
    vortical: Bools  # the others pair up into sheets of constant strength

    @property
    def gradients(self) -> Floats:
        """(strips, 2, 3): of the functions that are 1 along the start's line and the end's."""
        across = (self.mesh.corners[:, 0] - self.mesh.corners[:, 1]) * [0, 1, 1]
        across *= (self.vortical / dot(across, across))[:, None]
        return np.stack([-across, across], axis=1)

    def drag_matrix(self, values: Floats, wet: Bools, boundaries: Boundaries) -> Floats:
        """The induced drag over ½ρU² of flows with dof `values` (flows, dofs) in proportions c
        is c · matrix · c: twice the kinetic energy of the crossflow far aft (Trefftz 1921).

        For vortices of circulation Γ shed along lines, D = −(ρ/4π) Σ_ij Γ_i Γ_j ⟨ln r⟩_ij. Strips
        that leave from dry faces bound the separated region behind a base, which does not count.
        """
        ends = self.mesh.corners[:, :2, 1:]
        # The two sides of a sharp edge leave on one line, and their vorticity is summed first.
        first, line = distinct_rows(np.hstack([ends.sum(axis=1), np.abs(ends[:, 1] - ends[:, 0])]))
        start, end = np.ascontiguousarray((ends[first] @ [1, 1j]).T)
        logs = mean_logs(start, end, -float(boundaries.image_sign))
        shed, onto = np.diff(values[:, self.dofs])[..., 0], line[:, None] == np.arange(len(first))
        matrix = -((shed * wet[self.triangles]) @ onto) @ logs @ (shed @ onto).T / (2 * np.pi)
        return (matrix + matrix.T) / 2


def shed_wake(mesh: Mesh, dofs: Dofs) -> Wake | None:
    open_sides = dofs.open_sides
    if not len(open_sides):
        return None
    start, end = mesh.vertices[side_vertices(mesh)[open_sides].T]
    across = (end - start) * [0, 1, 1]
    width = norm(across)[:, None]
    # Both sides of an edge must be widened the same way, or they would not cancel.
    way = np.where(
        width > 1e-12, across / width.clip(1e-300), np.sign(end - start)[:, :1] * [0, 0, 1]
    )
    widening = way * (np.maximum(width, _NARROWEST) - width) / 2
    start, end = start - widening, end + widening
    far = [mesh.bounds[1, 0] + _LENGTH * mesh.size, 0, 0]
    corners = np.stack([end, start, start * [0, 1, 1] + far, end * [0, 1, 1] + far], axis=1)
    strips = Mesh(corners.reshape(-1, 3), np.arange(4 * len(start)).reshape(-1, 4))
    ends = np.column_stack([open_sides, following(open_sides)])
    return Wake(strips, dofs.of_corner.ravel()[ends], open_sides // 3, dofs.shedding)
