"""The one kind of result that every method returns."""

import dataclasses
import math
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from panelsolver._arrays import Floats
from panelsolver.errors import InputError, NotApplicableError, finite, warn
from panelsolver.geometry.body import Body
from panelsolver.geometry.mesh import Mesh
from panelsolver.io.files import PathLike
from panelsolver.io.results import plain, write_surface_fields
from panelsolver.plot import pictures, scene
from panelsolver.problem import Problem, Solution
from panelsolver.studies.condition import Condition

# Guilbaud and Tsen's loads bent from about 4° and their keels ventilated at 6° to 7°.
_LINEAR_LEEWAY = 4.0


class ErrorEstimate(NamedTuple):
    """How far the slopes may be from those on an infinitely fine mesh; not the theory's error."""

    cn_beta: float
    mz_beta: float
    panels: int  # of the finer solution that it rests on


class SideLoad(NamedTuple):
    """The share of C_nβ that each of some equal strips of the length carries."""

    x: Floats  # the middles of the strips, m
    cn_beta: Floats


@dataclass(frozen=True, eq=False, repr=False)
class Result:
    """The flow round a body. What its method does not find is None.

    Attributes:
        body: the body as it was given.
        notes: what was done or assumed along the way.
        error: the mesh error of the slopes, if it was asked for.
    """

    body: Body
    _condition: Condition
    notes: tuple[str, ...]
    _problem: Problem
    _solution: Solution
    _doubts: tuple[str, ...]
    error: ErrorEstimate | None = None

    def __repr__(self) -> str:
        return (
            f"Result({self.body.name!r}, method={self.method!r}, froude={self.froude}, "
            f"panels={self.panels}, cn_beta={self.cn_beta:.4g}, mz_beta={self.mz_beta:.4g})"
        )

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
    def warnings(self) -> tuple[str, ...]:
        """Reasons to doubt the numbers."""
        if abs(self.leeway) <= _LINEAR_LEEWAY or self.wake == "none":
            return self._doubts
        return (
            *self._doubts,
            f"beyond about {_LINEAR_LEEWAY:g}° of leeway real flow separates at the edges and may "
            "ventilate; this method models neither",
        )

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
        if self.wake == "none" or side_force == 0:
            return None
        return float(self.ref_point[0] + yaw_moment / side_force - self.mesh.bounds[0, 0])

    @property
    def side_load(self) -> SideLoad:
        borders = self._problem.strips
        shares = self._solution.strip_slopes / (self.ref_length * self.ref_draft)
        return SideLoad((borders[1:] + borders[:-1]) / 2, shares)

    @property
    def cp(self) -> Floats | None:
        """The pressure coefficient, without the hydrostatic part; 0 on a ventilated transom."""
        return self._solution.pressure(math.radians(self.leeway))

    @property
    def velocity(self) -> Floats | None:
        """The water's velocity over U on each face; zero on a ventilated transom."""
        return self._solution.surface_velocity(math.radians(self.leeway))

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

    def with_leeway(self, leeway: float) -> "Result":
        """The same flow at another leeway, in degrees, without solving again."""
        turned = dataclasses.replace(self._condition, leeway=finite("leeway", leeway))
        result = dataclasses.replace(self, _condition=turned)
        warn(doubt for doubt in result.warnings if doubt not in self.warnings)
        return result

    def to_dict(self, added_mass: bool = False) -> dict[str, Any]:
        """The numbers as one row of the command line's JSON."""
        state = self._condition
        row: dict[str, Any] = {
            "method": self.method,
            "froude": "inf" if self.froude == math.inf else self.froude,
            "leeway": self.leeway,
            "heel": state.heel,
            "trim": state.trim,
            "speed": self.speed,
            "density": state.density,
        }
        for name in _ROW:
            row[name] = getattr(self, name)
        optional = {"force": self.force, "moment": self.moment}
        if added_mass:
            optional["added_mass"] = self.added_mass
        if self.error is not None:
            row |= {"cn_beta_error": self.error.cn_beta, "mz_beta_error": self.error.mz_beta}
        row |= {name: value for name, value in optional.items() if value is not None}
        return {name: plain(value) for name, value in row.items()}

    def plot(self, path: PathLike | None = None, *, streamlines: bool = True) -> None:
        """Draw the pressure on the hull: in a window, or as a picture if `path` is given."""
        cp = self._required_cp()
        title = f"{self.body.name}\n{self.method}, {describe(self.froude)}, leeway {self.leeway:g}°"
        flow = self.velocity_at if streamlines else None
        view = scene.pressure_scene(
            self.mesh, cp, title, self.froude is not None, self.leeway, flow
        )
        pictures.draw(view, path, self.body.path)

    def save_vtu(self, path: PathLike) -> None:
        """Write the panels with `cp` and `velocity` for ParaView."""
        fields = {"cp": self._required_cp(), "velocity": self.velocity}
        write_surface_fields(path, self.mesh, fields, self.to_dict(), self.body.path)

    def _required_cp(self) -> Floats:
        cp = self.cp
        if cp is None:
            raise NotApplicableError(f"the {self.method} method gives no pressure; use source")
        return cp

    @property
    def _loads(self) -> Floats:
        return self._solution.loads(math.radians(self.leeway))

    @property
    def _dynamic_pressure(self) -> float:
        return self._condition.density * (self.speed or 0.0) ** 2 / 2

    def _coefficients(self, loads: Floats) -> Floats:
        return loads / (self.ref_length * self.ref_draft * np.repeat([1, self.ref_length], 3))


_ROW = (
    "wake",
    "panels",
    "cn_beta",
    "mz_beta",
    "cn",
    "mz",
    "centre_of_lateral_resistance",
    "ref_length",
    "ref_draft",
    "ref_point",
    "notes",
)


def describe(froude: float | None) -> str:
    return "no free surface" if froude is None else f"Fr = {froude:.3g}"
