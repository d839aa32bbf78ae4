"""The part of a result that holds the manoeuvring derivatives and the added mass."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from panelsolver._arrays import Floats
from panelsolver.results.flow import Flow


class Derivatives(NamedTuple):
    """Manoeuvring derivatives, with x forward, y to starboard and z down, about mid-length.

    Forces are over ½ρU² l d and moments over ½ρU² l² d, per v/U and per r l/U.
    """

    y_v: float
    n_v: float
    y_r: float
    n_r: float
    stability: float

    @property
    def course_stability_index(self) -> float:
        """`stability`, Y_v (N_r − m x_G) − N_v (Y_r − m). A course is stable if positive."""
        return self.stability


@dataclass(frozen=True, eq=False)
class Manoeuvring:
    flow: Flow

    @property
    def derivatives(self) -> Derivatives | None:
        # Ship axes are the package's turned half a circle about y, and leeway β is v = −U β.
        solution, (length, draft, _) = self.flow.solution, self.flow.problem.reference
        y_v, n_v = solution.load_slopes[[1, 5]] * [-1, 1 / length] / (length * draft)
        y_r, n_r = solution.turn_slopes[[1, 5]] * [1, -1 / length] / (length**2 * draft)
        if np.isnan([y_v, n_v, y_r, n_r]).any():
            return None
        mass, moment = self._inertia()
        stability = y_v * (n_r - moment) - n_v * (y_r - mass)
        return Derivatives(*map(float, (y_v, n_v, y_r, n_r, stability)))

    @property
    def added_mass(self) -> Floats | None:
        matrix = self.flow.solution.added_mass()
        return None if matrix is None else self.flow.problem.condition.fluid.density * matrix

    def _inertia(self) -> tuple[float, float]:
        """m over ½ρ l² d, and m x_G over ½ρ l³ d, of a body that floats freely with G over B."""
        mesh, (length, draft, point) = self.flow.mesh, self.flow.problem.reference
        if self.flow.body.thin:
            return 0.0, 0.0
        columns = mesh.centroids[:, 2] * mesh.vector_areas[:, 2]  # the volume above each face
        moment = columns @ (point[0] - mesh.centroids[:, 0]) / length
        return 2 * mesh.volume / (length**2 * draft), 2 * moment / (length**2 * draft)
