"""The part of a result that holds the suction peak and the speed at which it cavitates."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from panelsolver._arrays import dot
from panelsolver.problem.water import ATMOSPHERE, GRAVITY, VAPOUR_PRESSURE
from panelsolver.results.flow import Flow


@dataclass(frozen=True, eq=False)
class Cavitation:
    flow: Flow

    @property
    def cp_min(self) -> float | None:
        return self._peak[0]

    @property
    def cavitation_speed(self) -> float | None:
        return self._peak[1]

    @cached_property
    def _peak(self) -> tuple[float | None, float | None]:
        problem, cp = self.flow.problem, self.flow.cp
        if cp is None or problem.thin or self.flow.shear is not None:
            return None, None
        mesh, edges = problem.mesh, problem.mesh.edges
        start, end = mesh.vertices[edges.vertices.T]
        convex = dot(np.cross(*mesh.normals[edges.faces.T]), end - start) > 0
        smooth = ~np.isin(mesh.faces, edges.vertices[mesh.is_sharp & convex]).any(axis=1)
        smooth = smooth if smooth.any() else ~smooth
        corners, areas = mesh.faces[smooth].ravel(), mesh.areas[smooth].repeat(4)
        used = np.unique(corners)
        weights = np.bincount(corners, areas)[used]
        cp = np.bincount(corners, areas * cp[smooth].repeat(4))[used] / weights
        cp = np.maximum(cp, np.quantile(cp, 5e-4, weights=weights, method="inverted_cdf"))
        depths = 0 if problem.froude is None else -mesh.vertices[used, 2]
        head = (ATMOSPHERE - VAPOUR_PRESSURE) / problem.condition.fluid.density + GRAVITY * depths
        worst = (-cp / head).max()
        return float(cp.min()), float(np.sqrt(2 / worst)) if worst > 0 else None
