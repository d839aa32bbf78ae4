"""Run one method on one body."""

import dataclasses
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from panelsolver._arrays import Bools
from panelsolver.errors import InputError, NotApplicableError, positive, warn
from panelsolver.geometry.body import Body, checked_panels
from panelsolver.geometry.mesh import Mesh
from panelsolver.geometry.transom import find_transom
from panelsolver.panel import source
from panelsolver.problem import Problem, Reference, Solution, surface_parity
from panelsolver.slender.limits import SlenderSolution
from panelsolver.studies.condition import SEA_WATER, condition, froude_number
from panelsolver.studies.meshing import as_body
from panelsolver.studies.panelling import Panelling, Placement
from panelsolver.studies.result import ErrorEstimate, Result

WAKES = ("auto", "none", "mirror", "kutta")
_DOUBTFUL_ERROR = 0.05


class Method(NamedTuple):
    solve: Callable[[Problem], Solution]
    # A method that does not solve on the body's panels refines itself.
    solve_finer: Callable[[Problem], Solution] | None = None


METHODS = {
    "source": Method(source.SourceSolution),
    "slender": Method(SlenderSolution, lambda problem: SlenderSolution(problem, fineness=2)),
}


def solve(
    body: Body | Mesh,
    *,
    froude: float | str | None = "auto",
    speed: float | None = None,
    leeway: float = 0.0,
    heel: float = 0.0,
    trim: float = 0.0,
    method: str | None = None,
    panels: int | str | None = None,
    wake: str = "auto",
    density: float = SEA_WATER,
    ref_length: float | None = None,
    ref_draft: float | None = None,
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
        method: "source" or "slender". By default the best one that applies.
        panels: about how many on the wetted body, or "keep" for the body's own. By default the
            body's own are used if they are fit.
        wake: "mirror" for a transom, "kutta" for a trailing edge, "none", or "auto".
        density: of the water, in kg/m³.
        ref_length: the l of the coefficients; by default the wetted length at rest.
        ref_draft: the d of the coefficients; by default the draft at rest.
        estimate_error: solve again on panels of half the size, and fill in `Result.error`.
    """
    body = as_body(body)
    has_surface = froude == "auto" or froude_number(froude) is not None
    reference = _reference(body, has_surface, ref_length, ref_draft)
    state = condition(froude, speed, leeway, heel, trim, density, reference.length)
    method = method or ("slender" if body.thin else "source")
    if method not in METHODS:
        raise InputError(f"method must be one of {', '.join(METHODS)}, not {method!r}")
    if wake not in WAKES:
        raise InputError(f"wake must be one of {', '.join(WAKES)}, not {wake!r}")
    surface_parity(state.froude, method)  # refuse before the meshing, not after it

    placement = Placement(body, has_surface, state.heel, state.trim)
    run, run_finer = METHODS[method]
    if run_finer is None:
        if not isinstance(panels, str | None):
            source.require_room_for(checked_panels(panels))
        panelling = placement.panelled(panels)
    else:
        panelling = Panelling(placement.wetted())

    def pose(mesh: Mesh, wake: str) -> Problem:
        return Problem(mesh, body.thin, state.froude, *_wake(mesh, body.thin, wake), reference)

    problem = pose(panelling.mesh, wake)
    solution = run(problem)
    notes = [*panelling.notes]
    if problem.wake == "none":
        notes.append("with no wake the body feels a yaw moment but no side force (d'Alembert)")
    doubts = [*placement.doubts(), *panelling.warnings, *solution.warnings]
    result = Result(body, state, tuple(notes), problem, solution, (*body.warnings, *doubts))
    if estimate_error:
        if run_finer is None:
            source.require_room_for(4 * len(problem.mesh))
            problem = pose(placement.refined(panelling), problem.wake)
        finer = dataclasses.replace(result, _problem=problem, _solution=(run_finer or run)(problem))
        result = _with_error(result, finer)
    warn(result.warnings[len(body.warnings) :])
    return result


def _reference(
    body: Body, has_surface: bool, length: float | None, draft: float | None
) -> Reference:
    extent = (body.wetted if has_surface else body.mesh).extent
    if (length is None and extent[0] == 0) or (draft is None and extent[2] == 0):
        raise InputError(
            f"{body.name} has no length or no depth; give --ref-length and --ref-draft"
        )
    return Reference(
        float(extent[0]) if length is None else positive("the reference length", length),
        float(extent[2]) if draft is None else positive("the reference draft", draft),
        body.centre(has_surface),
    )


def _wake(mesh: Mesh, thin: bool, wake: str) -> tuple[str, Bools]:
    """The wake to use, and the faces that it leaves dry."""
    transom = np.zeros(len(mesh), bool) if thin or wake == "none" else find_transom(mesh)
    if wake == "auto":
        return "kutta" if thin else "mirror" if transom.any() else "none", transom
    if wake == "mirror" and not transom.any():
        raise NotApplicableError(
            "--wake mirror needs an immersed transom, and none was found; check --bow, or use "
            "--wake none"
        )
    if wake == "kutta" and not thin:
        raise NotApplicableError("--wake kutta applies to thin plates only; use --wake auto")
    return wake, transom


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
