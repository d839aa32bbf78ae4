"""The `doublet` method: sources and doublets, with a wake and a Kutta condition."""

from functools import cached_property

import numpy as np

from panelsolver._arrays import Bools, Floats
from panelsolver.geometry.edges import among
from panelsolver.methods.panel.doublet_sheet import DoubletSheet
from panelsolver.methods.panel.loads import PanelSolution
from panelsolver.problem.problem import Problem, surface_parity


class LiftingSolution(PanelSolution):
    """What follows from the strengths of a doublet sheet, however they were found."""

    def __init__(self, problem: Problem, parity: int | None, accuracy: float | None) -> None:
        super().__init__(problem, parity, problem.shedding.base)
        self._sheet = DoubletSheet(
            self._unit, problem.thin, problem.shedding, parity or 0, accuracy
        )

    def _set_strengths(self, values: Floats) -> None:
        self._values = values
        self._set_flows(self._sheet.surface_gradients(values))

    def loads(self, leeway: float) -> Floats:
        """The drag is the wake's: summing pressures loses it, and misses the suction on edges."""
        loads = super().loads(leeway)
        if abs(leeway) < np.pi / 4:
            loads[0] = ((self.drag(leeway) or 0.0) - loads[1] * np.sin(leeway)) / np.cos(leeway)
        return loads

    def induced_drag(self, leeway: float) -> float:
        stream = np.array([np.cos(leeway), np.sin(leeway)])
        return float(stream @ self._drag_matrix @ stream)

    @cached_property
    def _drag_matrix(self) -> Floats:
        # Side force that the separation rule keeps leaves half of its work behind as well.
        kept = self._integrate(2 * self._cp[0, 1] * (self._attached - 1))[1]
        return self._vortex_drag(self._values) + np.diag([0, kept / 2])

    def _vortex_drag(self, values: Floats) -> Floats:
        sheet = self._sheet
        if sheet.wake is None:
            return np.zeros((2, 2))
        return sheet.wake.drag_matrix(values[:2], sheet.wet, sheet.parity) * self._size**2

    def _induced(self, points: Floats, shares: Floats) -> Floats:
        return self._sheet.velocities(points, shares @ self._values, shares @ self._sheet.sources)

    def _fins(self) -> Bools:
        """The faces of every part but the largest that has a trailing edge."""
        mesh, part = self._problem.mesh, self._problem.parts.of_face
        shedding = part[mesh.edges.faces[among(mesh.edges.vertices, self._problem.shedding.edges)]]
        return np.isin(part, shedding) & (part != np.bincount(part, mesh.areas).argmax())


class DoubletSolution(LiftingSolution):
    name = "doublet"

    def __init__(self, problem: Problem) -> None:
        super().__init__(
            problem, surface_parity(problem.froude, self.name), problem.settings.accuracy
        )
        self._set_strengths(self._sheet.solve())
