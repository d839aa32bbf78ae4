"""What a result says of the flow itself: its loads, pressures and velocities."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from panelsolver._arrays import Floats
from panelsolver.errors import InputError
from panelsolver.geometry.body import Body
from panelsolver.geometry.mesh import Mesh
from panelsolver.problem.problem import Condition, Problem, Solution, Waves


class SideLoad(NamedTuple):
    """The share of C_nβ that each of some equal strips of the length carries."""

    x: Floats  # the middles of the strips, m
    cn_beta: Floats


@dataclass(frozen=True, eq=False, repr=False)
class Flow:
    """The first layer of `Result`."""

    body: Body
    _problem: Problem
    _solution: Solution

    @property
    def method(self) -> str:
        return self._solution.name

    @property
    def froude(self) -> float | None:
        return self._condition.froude

    @property
    def speed(self) -> float | None:
        return self._condition.speed

    @property
    def leeway(self) -> float:
        return self._condition.leeway

    @property
    def wake(self) -> str:
        return self._problem.wake

    @property
    def mesh(self) -> Mesh:
        """The wetted surface that was solved; `cp` and `velocity` have a row for each face."""
        return self._problem.mesh

    @property
    def panels(self) -> int:
        """On the whole wetted body; for `slender`, on its most demanding section."""
        return self._solution.panels

    @property
    def ref_length(self) -> float:
        return self._problem.reference.length

    @property
    def ref_draft(self) -> float:
        return self._problem.reference.draft

    @property
    def ref_point(self) -> Floats:
        """What moments and added mass are about: mid-length, at z = 0."""
        return self._problem.reference.point.copy()

    @property
    def cn_beta(self) -> float:
        """The slope of `cn` at zero leeway, per radian."""
        return float(self._coefficients(self._solution.load_slopes)[1])

    @property
    def mz_beta(self) -> float:
        """The slope of `mz` at zero leeway, per radian."""
        return float(self._coefficients(self._solution.load_slopes)[5])

    @property
    def cn(self) -> float:
        """Side force over ½ρU² l d."""
        return float(self._coefficients(self._loads)[1])

    @property
    def mz(self) -> float:
        """Yaw moment over ½ρU² l² d."""
        return float(self._coefficients(self._loads)[5])

    @property
    def force(self) -> Floats | None:
        """In newtons along x, y, z, if the speed is known. NaN is a part not predicted."""
        return None if self.speed is None else self._loads[:3] * self._dynamic_pressure

    @property
    def moment(self) -> Floats | None:
        """In newton metres about `ref_point`, like `force`."""
        return None if self.speed is None else self._loads[3:] * self._dynamic_pressure

    @property
    def centre_of_lateral_resistance(self) -> float | None:
        """How far aft of the wetted bow the side force acts, in metres; None without one."""
        _, side_force, *_, yaw_moment = self._solution.load_slopes
        if not abs(side_force) > 0 or self.wake == "none":
            return None
        return float(self.ref_point[0] + yaw_moment / side_force - self.mesh.bounds[0, 0])

    @property
    def side_load(self) -> SideLoad:
        borders = self._problem.strips
        shares = self._solution.strip_slopes / (self.ref_length * self.ref_draft)
        return SideLoad((borders[1:] + borders[:-1]) / 2, shares)

    @property
    def details(self) -> dict[str, float]:
        """Numbers that are peculiar to the method."""
        return {k: float(v) for k, v in self._solution.details(math.radians(self.leeway)).items()}

    @property
    def cp(self) -> Floats | None:
        """The pressure coefficient, without the hydrostatic part; 0 on a ventilated transom."""
        return self._solution.pressure(math.radians(self.leeway))

    @property
    def velocity(self) -> Floats | None:
        """The water's velocity over U on each face; zero on a ventilated transom."""
        return self._solution.surface_velocity(math.radians(self.leeway))

    @property
    def shear(self) -> Floats | None:
        """The friction over ½ρU² on each face, as a vector: of the `newton` method."""
        return self._solution.shear(math.radians(self.leeway))

    @property
    def added_mass(self) -> Floats | None:
        """6 × 6, in SI: surge, sway, heave, roll, pitch and yaw about `ref_point`."""
        matrix = self._solution.added_mass()
        return None if matrix is None else self._condition.density * matrix

    def velocity_at(self, points: ArrayLike) -> Floats:
        """The water's velocity over U at points (..., 3); NaN where there is no water."""
        points = np.asarray(points, dtype=float)
        if points.shape[-1:] != (3,) or not np.isfinite(points).all():
            raise InputError("points must be finite, with x, y, z along their last axis")
        if not points.size:
            return points.copy()
        flat = self._solution.velocity(points.reshape(-1, 3), math.radians(self.leeway))
        return flat.reshape(points.shape)

    @property
    def waves(self) -> Waves | None:
        """The surface, the profiles along the hull, and `cut(y)`: of the `rankine` method."""
        return self._solution.waves(math.radians(self.leeway))

    @property
    def trailing_edges(self) -> Floats:
        """(n, 2, 3): the ends of the edges from which a wake of doublets leaves."""
        return self.mesh.vertices[self._problem.shedding.edges]

    @property
    def _condition(self) -> Condition:
        return self._problem.condition

    @cached_property
    def _loads(self) -> Floats:
        return self._solution.loads(math.radians(self.leeway))

    @property
    def _dynamic_pressure(self) -> float:
        return self._condition.density * (self.speed or 0.0) ** 2 / 2

    def _coefficients(self, loads: Floats) -> Floats:
        return loads / (self.ref_length * self.ref_draft * np.repeat([1, self.ref_length], 3))
