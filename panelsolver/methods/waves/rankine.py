"""The `rankine` method: the doublet method with source panels on the calm surface.

The body keeps its rigid-lid image, and the surface's sources make up the difference. With V the
base flow on the surface and q = −g η/U², the linear surface condition is V · ∇q + (g/U²) ∂φ/∂z = 0,
and one more term in Dawson's (1977) form. V is the flow under a rigid lid for Dawson, and the
uniform stream for Neumann and Kelvin.
"""

import logging
import math
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
from scipy import sparse

from panelsolver._arrays import Floats, dot
from panelsolver.errors import NotApplicableError
from panelsolver.geometry.features.trailing import without_shallow_transom
from panelsolver.geometry.features.transom import (
    WET_DRAWDOWN,
    transom_depths,
    transom_hydrostatic_resistance,
)
from panelsolver.geometry.mesh import Mesh
from panelsolver.geometry.symmetry import MIRROR
from panelsolver.kernels import doublets, influence
from panelsolver.kernels.linear import solve_directly
from panelsolver.kernels.memory import require_memory
from panelsolver.kernels.panels import pack_panels
from panelsolver.methods.panel.dofs import SymmetryClass
from panelsolver.methods.panel.doublet import LiftingSolution
from panelsolver.methods.panel.doublet_sheet import FLOW_PARITIES
from panelsolver.methods.panel.surface import onset_flows
from panelsolver.methods.waves import free_surface
from panelsolver.methods.waves.differences import Differences
from panelsolver.methods.waves.pattern import sampled_waves, wave_warnings
from panelsolver.problem.problem import Problem
from panelsolver.problem.solution import Waves

_DAWSON_UP_TO = 0.6  # Froude number; above, the flow is nothing like that under a rigid lid
_WILDEST = 1.5  # g η/U²; a stagnation point has 0.5
_LEAST_PER_WAVE, _LEAST_SURFACE_PANELS = 12, 3600
log = logging.getLogger("panelsolver")


class RankineSolution(LiftingSolution):
    def __init__(self, problem: Problem) -> None:
        shedding = without_shallow_transom(problem.mesh, problem.wake.shedding)
        wake = problem.wake._replace(shedding=shedding)
        super().__init__(replace(problem, wake=wake), accuracy=0)
        sheet, self._k = self._sheet, problem.wave_number * self._size
        self._half = sheet.dofs.classes[0].parity != 0
        choice = problem.options.method.linearisation
        is_slow = (problem.froude or 0) <= _DAWSON_UP_TO
        self._dawson = choice == "dawson" or (choice == "auto" and is_slow)
        self.notes = (
            f"the surface is linearised after {'Dawson' if self._dawson else 'Neumann and Kelvin'}",
        )
        # Lines of constant y cut across narrow columns too steeply for the differences.
        beside = 1 / 24 if self._dawson else 1 / 10
        refinement = problem.refinement * (1 if self._half else 0.8)
        if not isinstance(panels := problem.options.panelling.panels, str | None):
            refinement *= max(panels / 3000, 0.3) ** 0.5
        lay_out = partial(
            free_surface.lay_out, self._unit, self._dry, 2 * math.pi / self._k, beside
        )
        self._blocks = lay_out(refinement, self._half)
        laid = sum(math.prod(block.shape) for block in self._blocks) * (1 + self._half)
        if (spare := _LEAST_SURFACE_PANELS * refinement**2 / laid) > 1:
            self._blocks = lay_out(refinement * spare**0.5, self._half)
        self._water = free_surface.surface_mesh(self._blocks)
        self._points = self._water.corners.mean(axis=1)
        unknowns = len(self._points) + sheet.dofs.total
        require_memory(20 * unknowns**2, self.panels)
        if unknowns > 5000:
            log.info(f"Fr = {problem.froude:.3g}: {len(self._points):,} panels on the surface")

        self._from_doublets = doublets.potential_matrix(
            sheet.elements, self._points, sheet.dofs.total, 1
        )
        self._from_sources = np.zeros((3, len(self._points)))
        if not problem.thin:
            seen = self._points[None]
            self._from_sources = 2 * influence.potentials(
                pack_panels(sheet.mesh), seen, np.ones((3, 1)), sheet.sources
            )

        self._set_strengths(sheet.solve())
        calm_drag = self._integrate(self._cp[0, 0])[0] - self._vortex_drag(self._values)[0, 0]
        self._linearise(self._body_potentials(self._values)[0])
        values, self._densities, self._heights = (
            np.zeros_like(self._values),
            *np.zeros((2, 3, len(self._points))),
        )
        for symmetry in sheet.dofs.classes:
            flows = FLOW_PARITIES * symmetry.parity >= 0
            if symmetry.strengths.shape[1]:
                values[flows], self._densities[flows], self._heights[flows] = self._solve(
                    symmetry, flows
                )
        if not np.abs(self._heights[0]).max() * self._k < _WILDEST:
            raise NotApplicableError(
                f"the rankine solution diverged at Froude number {problem.froude:.3g}: the body is "
                "too blunt at the waterline for linear waves; try other --panels or --linearisation"
            )
        self._set_strengths(values)
        self._find_resistance(calm_drag)

    def waves(self, leeway: float) -> Waves:
        shares = np.array([math.cos(leeway), math.sin(leeway)])
        own, mirrored = shares @ self._heights[:2], (shares * [1, -1]) @ self._heights[:2]
        return sampled_waves(
            self._blocks, own, mirrored if self._half else None, self._size, self._origin
        )

    def drag(self, leeway: float) -> float:
        return (super().drag(leeway) or 0.0) + self._hollow

    def warnings_at(self, leeway: float) -> list[str]:
        return ["the drag leaves out the waves that leeway makes"] * bool(leeway)

    def added_mass(self) -> None:
        """At a finite speed it depends on the frequency."""

    def _induced(self, points: Floats, shares: Floats) -> Floats:
        total, panels = super()._induced(points, shares), pack_panels(self._water)
        for flip, signs in [(np.ones(3), np.ones(3)), (MIRROR, FLOW_PARITIES)][: 1 + self._half]:
            densities = 2 * (shares * signs) @ self._densities
            total += flip * influence.velocities(panels, points * flip, densities[None], 0)[0][0]
        return total

    def _body_potentials(self, values: Floats) -> Floats:
        return self._from_sources + np.einsum(
            "fs,sp->fp", values.astype(np.float32), self._from_doublets
        )

    def _linearise(self, calm: Floats) -> None:
        """Set q = `_downstream` φ + `_q_onset`, and the condition `_operator` φ + `_constant` = k
        σ."""
        points, grid = self._points, Differences(self._blocks)
        calm = calm * self._dawson
        u, v = grid.gradient(calm) + np.array([[1], [0]])
        squared = u * u + v * v
        self._downstream, onward = grid.along(u, v, follows_hull=self._dawson)
        onset = onset_flows(points)
        self._q_onset = onset[..., 0] * (u - 1) + onset[..., 1] * v
        self._q_onset[0] = (squared - 1) / 2 - self._downstream @ calm
        stretch = self._downstream @ squared / (2 * np.maximum(squared, 0.1))

        # The first rows have a rigid lid. Behind a transom the surface starts at its lower edge.
        free, at_transom, start = np.ones(len(points)), np.zeros(len(points)), 0
        for block in self._blocks:
            rows, columns = block.shape
            if block.behind_transom:
                at_transom[start : start + columns] = 2 / (block.x[1] - block.x[0])
            else:
                free[start : start + 2 * columns] = 0
            start += rows * columns
        depths = transom_depths(self._unit, self._dry, points[:, 1] * (at_transom > 0))
        onward = (onward + sparse.diags_array(at_transom + stretch)) * free[:, None]
        self._operator = (onward @ self._downstream).tocsr()
        self._constant = (onward @ self._q_onset.T).T
        self._constant[0] -= free * stretch * (squared - 1) / 2
        self._constant[0] -= at_transom * np.minimum(self._k * depths, WET_DRAWDOWN)

    def _solve(self, symmetry: SymmetryClass, flows: np.ndarray) -> tuple[Floats, Floats, Floats]:
        """The dof values, the surface's source densities and its heights, in some of the flows."""
        points, surface, count = self._points, self._water, symmetry.strengths.shape[1]
        sides = [(points, 1), (points * MIRROR, symmetry.parity)][: 1 + self._half]
        panels = pack_panels(surface)
        of_surface: Any = sum(
            np.float32(2 * sign) * influence.potential_matrix(panels, seen) for seen, sign in sides
        )
        into_body = sum(np.float32(sign) * self._sheet.fluxes_from(seen) for seen, sign in sides)
        of_body = (symmetry.strengths.T @ self._from_doublets).T
        hull_matrix, hull_right = self._sheet.matrix(symmetry), self._sheet.right_sides(symmetry)
        matrix = np.empty((count + len(points),) * 2)
        matrix[:count, :count], matrix[:count, count:] = (
            hull_matrix,
            -(symmetry.weightings.T @ into_body) * surface.areas,
        )
        matrix[count:, :count], matrix[count:, count:] = (
            self._operator @ of_body,
            self._operator @ of_surface.T,
        )
        matrix[np.arange(count, len(matrix)), np.arange(count, len(matrix))] -= self._k
        right = -(self._operator @ self._from_sources.T).T - self._constant
        found = solve_directly(matrix, np.hstack([hull_right, right])[flows].T)
        potentials = (
            self._from_sources[flows].T + of_body @ found[:count] + of_surface.T @ found[count:]
        )
        heights = -((self._downstream @ potentials).T + self._q_onset[flows]) / self._k
        return (symmetry.strengths @ found[:count]).T, found[count:].T, heights

    def _find_resistance(self, calm_drag: float) -> None:
        problem, loads = self.problem, self._integrate(self._cp[0, 0])
        self._hollow, self.warnings = transom_hydrostatic_resistance(
            problem.mesh, self._dry, problem.wave_number
        )
        if not problem.afloat:
            # Lagally's theorem: the body feels the opposite of what its flow does to the sources.
            speeds = super()._induced(self._points, np.eye(3)[0])[:, 0]
            pull = self._densities[0] * self._water.areas @ speeds
            self.wave_drag = float(2 * (1 + self._half) * pull * self._size**2)
        else:
            # The sum under a rigid lid should be the vortex drag alone; the rest is the mesh's
            # error.
            # As Dawson did, it stops at z = 0: the share of the strip above does not converge.
            pressure = loads[0] - self._vortex_drag(self._values)[0, 0]
            self.wave_drag = 0.0 if problem.thin else float(pressure - calm_drag)
            self._float(loads)
        steps = np.diff(self._blocks[0].x)[self._blocks[0].x[:-1] >= self._unit.bounds[0, 0]]
        if (per_wave := 2 * math.pi / self._k / steps.max()) < _LEAST_PER_WAVE:
            self.warnings += (
                f"the waves are under-resolved, with {per_wave:.2g} panels to a wavelength where "
                f"{_LEAST_PER_WAVE} are needed; use more --panels",
            )
        if self._dry.any() and not len(problem.wake.shedding.edges) and (problem.froude or 0) < 1:
            self.warnings += (
                "on a hull with a flared bow and a transom, this wave resistance has come out at "
                "half of the measured one or less; compare with --method michell",
            )
        self.warnings += wave_warnings(self.waves(0.0), problem)
        if self.wave_drag < -1e-5 * problem.mesh.area:
            self.warnings += (
                "the wave resistance came out negative, so it is below the mesh's error",
            )

    def _float(self, loads: Floats) -> None:
        """The sinkage and trim at which buoyancy would balance the flow's lift and moment."""
        mesh: Mesh = self.problem.mesh
        plan, arms = -mesh.vector_areas[:, 2], mesh.centroids[:, 0] - self._origin[0]
        if self.problem.thin or plan.sum() < 0.02 * mesh.extent[0] * mesh.extent[2]:
            return
        stiffness = [[plan.sum(), plan @ arms], [plan @ arms, dot(plan, arms**2)]]
        sinkage, trim = np.linalg.solve(stiffness, [-loads[2], loads[4]]) / (
            2 * self.problem.wave_number
        )
        self.sinkage, self.running_trim = float(sinkage), math.degrees(trim)
