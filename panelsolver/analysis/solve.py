"""Run one method on one body."""

import dataclasses
from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from panelsolver._arrays import Floats
from panelsolver.analysis.meshing import as_body
from panelsolver.analysis.panelling import Panelling, Placement
from panelsolver.analysis.wake_model import (
    WAKES,
    Leaving,
    how_it_leaves,
    needs_doublets,
    with_rim_rows,
)
from panelsolver.errors import InputError, finite, not_negative, one_of, positive, warn
from panelsolver.geometry.body import Body, checked_panels
from panelsolver.geometry.features.trailing import Shedding
from panelsolver.geometry.mesh import Mesh
from panelsolver.methods.panel.source import require_room_for
from panelsolver.methods.registry import is_finite, method_for
from panelsolver.problem.condition import SEA_VISCOSITY, SEA_WATER, froude_and_speed, froude_number
from panelsolver.problem.problem import Condition, Problem, Reference, Settings
from panelsolver.results.result import ErrorEstimate, Result

_DOUBTFUL_ERROR = 0.05


def solve(
    body: Body | Mesh,
    *,
    froude: float | str | None = "auto",
    speed: float | None = None,
    leeway: float = 0.0,
    heel: float = 0.0,
    trim: float = 0.0,
    incidence: float = 0.0,
    method: str | None = None,
    panels: int | str | None = None,
    wake: str = "auto",
    trailing_edges: Sequence[ArrayLike] | None = None,
    density: float = SEA_WATER,
    viscosity: float = SEA_VISCOSITY,
    friction: str = "auto",
    roughness: float = 0.0,
    form_factor: float | None = None,
    linearisation: str = "auto",
    accuracy: float | None = None,
    spin: float = 0.0,
    impact_constant: float | None = None,
    shear_constant: float = 0.0,
    ref_length: float | None = None,
    ref_draft: float | None = None,
    ref_area: float | None = None,
    estimate_error: bool = False,
) -> Result:
    """Find the steady flow round a body, and the force and moment on it.

    Args:
        body: from `shapes` or `read`. A bare `Mesh` is repaired first.
        froude: U/√(g l); `math.inf`, or None for water with no surface. "auto" takes it from
            `speed`, and is 0 without one.
        speed: in m/s. With a Froude number of 0, inf or None it only scales forces and pressures.
        leeway: degrees; the stream is U(cos β, sin β, 0).
        heel: degrees to starboard, about the waterline's centre.
        trim: degrees bow up, about mid-length.
        incidence: degrees nose up, about the body's own middle, so that its depth stays.
        method: "source", "doublet", "rankine", "slender", "slender-nonlinear", "michell",
            "hanocq" or "newton". By default the panel method that suits the body and the speed.
        panels: about how many on the wetted body, or "keep" for the body's own. By default the
            body's own are used if they are fit.
        wake: "mirror" for a transom, "kutta" for trailing edges, "separation" for a hull that
            tapers aft, "none", or "auto".
        trailing_edges: lines of points (n, 3) on the body at rest, in place of the edges found.
        density: of the water, in kg/m³.
        viscosity: kinematic, in m²/s.
        friction: the plate law, "ittc" or "hanocq"; "auto" is his for his method only.
        roughness: for Hanocq's law, over that of iron: 0 is smooth and 8 is welded plate.
        form_factor: 1 + k on the friction; by default Hoerner's for each part.
        linearisation: of the free surface in `rankine`: "dawson", "neumann-kelvin" or "auto".
        accuracy: of the fast path for large meshes, from 1e-2 to 1e-6; 0 is the dense path. By
            default the size and the free memory decide, and the fast path has 1e-3.
        spin: for `newton`, in rad/s about the x axis, clockwise seen from astern.
        impact_constant: for `newton`, pressure over normal speed squared; by default the density.
        shear_constant: for `newton`, friction over sliding speed squared, in kg/m³.
        ref_length: the l of the coefficients; by default the wetted length at rest.
        ref_draft: the d of the coefficients; by default the draft at rest.
        ref_area: that of `cl` and `cd`; by default the planform's at rest.
        estimate_error: solve again on panels of half the size, and fill in `Result.error`.
    """
    body = as_body(body)
    if method == "newton" and froude == "auto":
        froude = None
    if method != "newton" and (spin or shear_constant or impact_constant is not None):
        raise InputError("a spin and Geoffroy's constants are for --method newton only")
    has_surface = froude == "auto" or froude_number(froude) is not None
    reference = _reference(body, has_surface, ref_length, ref_draft)
    attitude = finite("heel", heel), finite("trim", trim), finite("incidence", incidence)
    state = Condition(
        *froude_and_speed(froude, speed, reference.length),
        finite("leeway", leeway),
        *attitude,
        positive("density", density),
        positive("viscosity", viscosity),
        finite("spin", spin),
    )
    settings = Settings(
        one_of("friction", friction, ("auto", "ittc", "hanocq")),
        not_negative("roughness", roughness),
        None if form_factor is None else positive("the form factor", form_factor),
        one_of("linearisation", linearisation, ("auto", "dawson", "neumann-kelvin")),
        None if impact_constant is None else not_negative("impact_constant", impact_constant),
        not_negative("shear_constant", shear_constant),
        None if accuracy is None else not_negative("accuracy", accuracy),
    )
    placement = Placement(body, has_surface, *attitude)
    lines = None if trailing_edges is None else [placement.moved(_line(x)) for x in trailing_edges]
    wake = one_of("wake", wake, WAKES)
    wake = "kutta" if lines is not None and wake == "auto" else wake
    if method is None:
        lifts = needs_doublets(placement.wetted, body.thin, wake)
        method = "rankine" if is_finite(state.froude) else "doublet" if lifts else "source"
    case = _Case(placement, method, state, reference, settings, wake, lines, ref_area)
    result = case.solved(panels, estimate_error)
    warn(result.warnings[len(body.warnings) :])
    return result


@dataclasses.dataclass(frozen=True)
class _Case:
    """Everything but the panels, checked."""

    placement: Placement
    method: str
    condition: Condition
    reference: Reference
    settings: Settings
    wake: str
    lines: list[Floats] | None
    area: float | None

    def solved(self, panels: int | str | None, estimate_error: bool) -> Result:
        method, placement = method_for(self.method, self.condition.froude), self.placement
        panelling = Panelling(placement.wetted)
        if self.method == "newton" and panels is not None:  # any faces will do, unless asked
            panelling = placement.panelled(panels)
        elif method.panels:
            if not isinstance(panels, str | None):
                require_room_for(checked_panels(panels))
            panelling = placement.panelled(panels, method.sheds, method.panels)
        elif self.method == "michell":
            panelling = Panelling(placement.smoothest())
        case = self
        if self.method == "rankine" and not isinstance(panels, str | None):
            case = self._finer(max(panels / method.panels, 0.3) ** 0.5)
        result = case._on(panelling, keep=panels == "keep")
        if not (estimate_error and np.isfinite(result.side_load.cn_beta).all()):
            return result
        if method.panels:
            require_room_for(4 * len(panelling.mesh))
            panelling = Panelling(placement.refined(panelling, method.sheds))
        return _with_error(
            result, case._finer(1.5 if self.method == "rankine" else 2)._on(panelling)
        )

    def _finer(self, factor: float) -> "_Case":
        settings = dataclasses.replace(self.settings, fineness=self.settings.fineness * factor)
        return dataclasses.replace(self, settings=settings)

    def _on(self, panelling: Panelling, keep: bool = False) -> Result:
        method, placement = method_for(self.method, self.condition.froude), self.placement
        body, mesh = placement.body, panelling.mesh
        if method.sheds and not (keep or body.thin or self.wake == "none"):
            mesh = with_rim_rows(mesh)
        leaving = Leaving("implied", Shedding.nothing(mesh))
        if method.ideal:
            leaving = how_it_leaves(
                mesh, body.thin, self.wake, self.method, method.sheds, self.lines
            )
        landmarks = {name: placement.moved(points) for name, points in body._landmarks.items()}
        problem = Problem(
            mesh, body.thin, self.condition, self.reference, *leaving[:3], landmarks, self.settings
        )
        solution = method.solve(problem)
        notes = [*panelling.notes, *solution.notes]
        doubts = [*placement.doubts(), *panelling.warnings, *leaving.warnings, *solution.warnings]
        notes += leaving.notes
        if problem.wake == "none" and not is_finite(self.condition.froude):
            notes.append("with no wake the body feels a yaw moment but no side force")
            side_force, yaw_moment = np.abs(solution.load_slopes[[1, 5]])
            if side_force > 0.1 * yaw_moment / mesh.size + 0.01 * mesh.area:
                doubts.append(
                    "the side force should be zero, so it is all the mesh's error at sharp edges"
                )
        area = None if self.area is None else positive("the reference area", self.area)
        return Result(body, problem, solution, area, tuple(notes), (*body.warnings, *doubts))


def _line(points: ArrayLike) -> Floats:
    try:
        line = np.array(points, dtype=float)
    except (TypeError, ValueError):
        line = np.empty(0)
    if line.ndim != 2 or line.shape[1] != 3 or len(line) < 2 or not np.isfinite(line).all():
        raise InputError("a trailing edge must be two or more points, each with x, y and z")
    return line


def _reference(
    body: Body, has_surface: bool, length: float | None, draft: float | None
) -> Reference:
    mesh = body.wetted if has_surface else body.mesh
    extent = np.where(mesh.extent > 1e-6 * mesh.size, mesh.extent, mesh.size)  # a flat sheet
    return Reference(
        float(extent[0]) if length is None else positive("the reference length", length),
        float(extent[2]) if draft is None else positive("the reference draft", draft),
        body.centre(has_surface),
    )


def _with_error(result: Result, finer: Result) -> Result:
    # Halving the panels halves the error at least, so the error is at most twice the change. One
    # slope may stand still by chance, so both take the larger, with a lever of half the length.
    change = max(abs(finer.cn_beta - result.cn_beta), 2 * abs(finer.mz_beta - result.mz_beta))
    error = ErrorEstimate(2 * change, change, finer.panels)
    doubts = result._doubts
    scale = max(abs(result.cn_beta), 2 * abs(result.mz_beta), 1e-3)
    if error.cn_beta > _DOUBTFUL_ERROR * scale:
        doubts += (
            "the slopes may be more than 5 % from their converged values; use more --panels",
        )
    return dataclasses.replace(result, error=error, _doubts=doubts)
