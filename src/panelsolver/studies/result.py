"""The one kind of result that every method returns."""

import dataclasses
import math
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from panelsolver._arrays import Floats
from panelsolver.errors import InputError, NotApplicableError, finite, warn
from panelsolver.geometry.body import Body
from panelsolver.geometry.mesh import Mesh
from panelsolver.geometry.planform import Planform, planform
from panelsolver.geometry.sections import strip_sums
from panelsolver.io.files import PathLike
from panelsolver.io.results import plain, write_surface_fields
from panelsolver.plot import pictures, report, scene
from panelsolver.problem import STRIPS, Condition, Problem, Solution, Waves, resultant
from panelsolver.studies import derived

# Guilbaud and Tsen's loads bent from about 4° and their keels ventilated at 6° to 7°.
_LINEAR_LEEWAY = 4.0
_STALL_ANGLE, _STALL_LIFT = 10.0, 1.1  # about where a submerged foil stalls


class ErrorEstimate(NamedTuple):
    """How far the slopes may be from those on an infinitely fine mesh; not the theory's error."""

    cn_beta: float
    mz_beta: float
    panels: int  # of the finer solution that it rests on


class SideLoad(NamedTuple):
    """The share of C_nβ that each of some equal strips of the length carries."""

    x: Floats  # the middles of the strips, m
    cn_beta: Floats


class SpanLoad(NamedTuple):
    """The lift of equal strips of the span, which runs along y for a wing and along z for a fin."""

    position: Floats  # the middles of the strips, m
    chord_cl: Floats  # lift per unit span over ½ρU², m: the local chord times its lift coefficient


class Part(NamedTuple):
    """One part's share of the coefficients of the whole."""

    name: str
    wetted_area: float
    cn: float
    mz: float
    cl: float
    cd_friction: float | None


@dataclass(frozen=True, eq=False, repr=False)
class Result:
    """The flow round a body. What its method does not find is None.

    Attributes:
        body: the body as it was given.
        notes: what was done or assumed along the way.
        error: the mesh error of the slopes, if it was asked for.
    """

    body: Body
    notes: tuple[str, ...]
    _problem: Problem
    _solution: Solution
    _doubts: tuple[str, ...]
    _area: float | None = None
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
        doubts, state = (
            [*self._doubts, *(self._friction.warnings if self._friction else ())],
            self._condition,
        )
        doubts += [d for d in self._solution.doubts(math.radians(self.leeway)) if d not in doubts]
        pierces = self.froude is not None and self.mesh.bounds[1, 2] == 0
        if self.wake == "none":
            return tuple(doubts)
        if pierces and abs(self.leeway) > _LINEAR_LEEWAY:
            doubts.append(
                f"beyond about {_LINEAR_LEEWAY:g}° of leeway real flow separates at sharp edges, "
                "and a body that pierces the surface may ventilate; this method models neither"
            )
        angle = max(abs(self.leeway), abs(state.trim + state.incidence))
        if len(self.trailing_edges) and (angle > _STALL_ANGLE or abs(self.cl or 0) > _STALL_LIFT):
            doubts.append("at this angle or lift a real foil is near stall; this method has none")
        if self.speed and self.speed > (self.cavitation_speed or math.inf):
            doubts.append(f"the flow cavitates from about {self.cavitation_speed:.3g} m/s")
        return tuple(doubts)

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
        if not abs(side_force) > 0 or (
            self.wake == "none" and abs(self.cn_beta) < 0.02 * abs(self.mz_beta)
        ):
            return None
        return float(self.ref_point[0] + yaw_moment / side_force - self.mesh.bounds[0, 0])

    @property
    def side_load(self) -> SideLoad:
        borders = self._problem.strips
        shares = self._solution.strip_slopes / (self.ref_length * self.ref_draft)
        return SideLoad((borders[1:] + borders[:-1]) / 2, shares)

    @property
    def ref_area(self) -> float:
        """That of `cl` and `cd`: by default the planform of a wing, or the side of a fin or hull."""
        return self._area or self._planform.area

    @property
    def cl(self) -> float | None:
        """Lift across the stream: upward for a wing, and to starboard for a fin or a hull."""
        return self._on_area(self._lift(self._loads[:3]))

    @property
    def cm(self) -> float | None:
        """A wing's pitching moment about `ref_point`, nose up, on `ref_area` and the mean chord."""
        is_wing = self._planform.lift_axis == 2
        return (
            self._on_area(self._loads[4] * self.mesh.extent[1] / self.ref_area) if is_wing else None
        )

    @property
    def cd(self) -> float | None:
        """Drag along the stream, without friction."""
        return self._on_area(self._solution.drag(math.radians(self.leeway)))

    @property
    def cd_induced(self) -> float | None:
        """The part of `cd` that is left in the wake's vortices."""
        return self._on_area(self._solution.induced_drag(math.radians(self.leeway)))

    @property
    def cd_friction(self) -> float | None:
        """Skin friction with its form factor, if the speed is known. It is in no other load."""
        return self._on_area(self._friction_drag)

    @property
    def cw(self) -> float | None:
        """Wave resistance with no leeway, on the wetted area at rest."""
        return self._on_wetted_area(self._solution.wave_drag)

    @property
    def cf(self) -> float | None:
        """Friction with its form factor, on the wetted area at rest."""
        return self._on_wetted_area(self._friction_drag)

    @property
    def ct(self) -> float | None:
        """All of the drag, on the wetted area at rest."""
        drag, friction = self._solution.drag(math.radians(self.leeway)), self._friction_drag
        return None if drag is None or friction is None else self._on_wetted_area(drag + friction)

    @property
    def resistance(self) -> float | None:
        """In newtons: all of the drag, with friction."""
        if self.ct is None or self.speed is None:
            return None
        return self.ct * self.wetted_area * self._dynamic_pressure

    @property
    def power(self) -> float | None:
        """The effective power in watts."""
        return self.resistance and self.speed and self.resistance * self.speed

    @property
    def sinkage(self) -> float | None:
        """In metres, downward at mid-length, if the body were let go; it is solved held."""
        return self._solution.sinkage

    @property
    def running_trim(self) -> float | None:
        """In degrees, bow up, like `sinkage`."""
        return self._solution.running_trim

    @property
    def waves(self) -> Waves | None:
        """The surface, the profiles along the hull, and `cut(y)`: of the `rankine` method."""
        return self._solution.waves(math.radians(self.leeway))

    @property
    def wetted_area(self) -> float:
        """At rest and upright; both sides of a thin sheet."""
        return self._at_rest.area * (1 + self.body.thin)

    @property
    def details(self) -> dict[str, float]:
        """Numbers that are peculiar to the method."""
        return {k: float(v) for k, v in self._solution.details(math.radians(self.leeway)).items()}

    @property
    def form_factor(self) -> float | None:
        return self._friction and self._friction.form_factor

    @property
    def effective_draft(self) -> float | None:
        """Of the elliptically loaded keel, under a rigid surface, with this drag at this lift."""
        drags = [self._solution.induced_drag(angle) for angle in (-0.01, 0.0, 0.01)]
        growth = 0.0 if None in drags else np.diff(np.array(drags), 2)[0] / 2e-4
        if self.froude is None or self.wake == "none" or not growth > 0:
            return None
        return float(abs(self._solution.load_slopes[1]) / math.sqrt(2 * math.pi * growth))

    @property
    def derivatives(self) -> derived.Derivatives | None:
        """Y_v, N_v, Y_r and N_r, and the straight-line stability that they imply."""
        return derived.derivatives(self._problem, self._solution)

    @property
    def cp_min(self) -> float | None:
        """The lowest pressure coefficient away from sharp edges."""
        return self._suction_peak[0]

    @property
    def cavitation_speed(self) -> float | None:
        """In m/s: where this pressure field first reaches the vapour pressure of water at 15 °C."""
        return self._suction_peak[1]

    @property
    def span_load(self) -> SpanLoad | None:
        if (cp := self.cp) is None:
            return None
        axis = 3 - self._planform.lift_axis
        borders = np.linspace(*self.mesh.bounds[:, axis], STRIPS + 1)
        lifts = strip_sums(
            self.mesh, self._lift(-cp[:, None] * self.mesh.vector_areas), borders, axis
        )
        return SpanLoad((borders[1:] + borders[:-1]) / 2, lifts / np.diff(borders))

    @cached_property
    def parts(self) -> list[Part] | None:
        """The hull, keel, rudder and so on, told apart by the creases between them."""
        if (cp := self.cp) is None:
            return None
        names, of_face = self._problem.parts
        found = []
        for k, name in enumerate(names):
            loads = resultant(self.mesh, cp * (of_face == k), self.ref_point)
            _, cn, *_, mz = self._coefficients(loads).tolist()
            friction = self._friction and self._on_area(self._friction.drags[k])
            area, cl = self.mesh.areas[of_face == k].sum(), self._lift(loads[:3]) / self.ref_area
            found.append(Part(name, float(area), cn, mz, float(cl), friction))
        return found

    @property
    def trailing_edges(self) -> Floats:
        """(n, 2, 3): the ends of the edges from which a wake of doublets leaves."""
        return self.mesh.vertices[self._problem.shedding.edges]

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

    def with_leeway(self, leeway: float) -> "Result":
        """The same flow at another leeway, in degrees, without solving again."""
        turned = dataclasses.replace(self._condition, leeway=finite("leeway", leeway))
        problem = dataclasses.replace(self._problem, condition=turned)
        result = dataclasses.replace(self, _problem=problem)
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
            "incidence": state.incidence,
            "speed": self.speed,
            "density": state.density,
        }
        for name in _ROW:
            row[name] = getattr(self, name)
        optional = {name: getattr(self, name) for name in _WHERE_THEY_APPLY}
        optional |= {} if self.derivatives is None else self.derivatives._asdict()
        optional["details"] = self.details or None
        if self.parts is not None and len(self.parts) > 1:
            optional["parts"] = [part._asdict() for part in self.parts]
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
        is_impact = self.shear is not None
        flow = (
            self.velocity_at if streamlines and not is_impact and self.method != "rankine" else None
        )
        view = scene.pressure_scene(
            self.mesh, cp, title, self.froude is not None, self.leeway, flow
        )
        view = scene.with_wake(view, self.trailing_edges)
        if (waves := self.waves) is not None:
            view = scene.with_waves(view, waves.surface)
        if is_impact:
            view = scene.with_contours(
                view, self._solution.normal_speeds(math.radians(self.leeway))
            )  # type: ignore[attr-defined]
        if self.body.thin:
            view = dataclasses.replace(view, label="jump of Cp across the sheet")
        pictures.draw(view, path, self.body.path)

    def save_vtu(self, path: PathLike) -> None:
        """Write the panels with `cp` and `velocity` for ParaView."""
        fields = {"cp": self._required_cp(), "velocity": self.velocity, "shear": self.shear}
        write_surface_fields(path, self.mesh, fields, self.to_dict(), self.body.path)

    def _repr_html_(self) -> str:
        view = None if self.cp is None else self._view()
        return report.summary(self.body.name, [self.to_dict()], self.warnings, view)

    def _view(self) -> report.View:
        label = f"Cp: {self.method}, {describe(self.froude)}, leeway {self.leeway:g}°"
        return report.View(self.mesh, self._required_cp(), label)

    def _required_cp(self) -> Floats:
        cp = self.cp
        if cp is None:
            raise NotApplicableError(
                f"the {self.method} method gives no pressure; use a panel method"
            )
        return cp

    @property
    def _condition(self) -> Condition:
        return self._problem.condition

    @cached_property
    def _planform(self) -> Planform:
        return planform(self._at_rest, self.body.thin, self.froude is not None)

    @property
    def _at_rest(self) -> Mesh:
        return self.body.closed if self.froude is None else self.body.wetted

    @cached_property
    def _friction(self) -> derived.Friction | None:
        has_own = self._solution.friction_drag is not None or self.shear is not None
        return None if has_own else derived.friction(self._problem)

    @property
    def _friction_drag(self) -> float | None:
        return self._friction.drags.sum() if self._friction else self._solution.friction_drag

    def _on_wetted_area(self, load: float | None) -> float | None:
        return None if load is None else float(load / self.wetted_area)

    @cached_property
    def _suction_peak(self) -> tuple[float | None, float | None]:
        cp = None if self.body.thin or self.shear is not None else self.cp
        return (None, None) if cp is None else derived.suction_peak(self._problem, cp)

    def _lift(self, forces: Floats) -> Floats:
        """Across the stream, of forces (..., 3)."""
        if self._planform.lift_axis == 2:
            return forces[..., 2]
        leeway = math.radians(self.leeway)
        return forces[..., 1] * math.cos(leeway) - np.nan_to_num(forces[..., 0]) * math.sin(leeway)

    def _on_area(self, load: Any) -> float | None:
        return None if load is None or np.isnan(load) else float(load / self.ref_area)

    @cached_property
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
_WHERE_THEY_APPLY = (
    *("force", "moment", "ref_area", "cl", "cm", "cd", "cd_induced", "cd_friction", "form_factor"),
    *("wetted_area", "cw", "cf", "ct", "resistance", "power", "sinkage", "running_trim"),
    *("effective_draft", "cp_min", "cavitation_speed"),
)


def describe(froude: float | None) -> str:
    return "no free surface" if froude is None else f"Fr = {froude:.3g}"
