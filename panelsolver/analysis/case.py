"""The course of one solve: from a body, a condition and options to a problem, and to its result."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from panelsolver.analysis import moving
from panelsolver.analysis.moving import MovedPanels
from panelsolver.analysis.panelling import Panelling, PanelRequest, lay_panels, refined, smoothest
from panelsolver.analysis.placement import Placement
from panelsolver.analysis.unused_options import option_warnings
from panelsolver.analysis.wake_model import needs_kutta, select_wake_model, with_rim_rows
from panelsolver.errors import NotApplicableError
from panelsolver.geometry.body import Body
from panelsolver.kernels.memory import require_room_for
from panelsolver.methods import registry
from panelsolver.methods.registry import Method
from panelsolver.problem.condition import Condition
from panelsolver.problem.options import Options, ReferenceOptions
from panelsolver.problem.problem import Problem, Reference
from panelsolver.problem.water import makes_waves
from panelsolver.results.mesh_error import estimated_error
from panelsolver.results.result import Result

_FLAT = 1e-6  # of the body's size: a sheet has no extent across itself to refer to


def reference_of(body: Body, has_surface: bool, options: ReferenceOptions) -> Reference:
    """The wetted length and the draft at rest, unless the user has given others."""
    mesh = body.wetted if has_surface else body.mesh
    length, _, draft = np.where(mesh.extent > _FLAT * mesh.size, mesh.extent, mesh.size).tolist()
    return Reference(
        options.ref_length or length, options.ref_draft or draft, body.centre(has_surface)
    )


def default_method(body: Body, condition: Condition, options: Options) -> Method:
    """It is chosen for the body at rest, so that heel and trim cannot switch it."""
    froude = condition.motion.froude
    at_rest = Placement(body, has_surface=froude is not None).wetted
    lifting = needs_kutta(at_rest, body.thin, options.wake.kind)
    return registry.default(makes_waves(froude), lifting, body.thin)


@dataclass(frozen=True)
class Case:
    body: Body
    method: Method
    condition: Condition
    reference: Reference
    options: Options

    def solve(self) -> Result:
        unused = tuple(option_warnings(self.method, self.condition, self.options))
        self._check_method()
        panels = self._panels()
        result = self._solve_on(panels, unused)
        if self.options.panelling.estimate_error and "estimate_error" in self.method.options:
            finer = self._solve_on(self._finer(panels), refinement=self.method.refinement)
            result = replace(result, error=estimated_error(result, finer))
        return result

    def _check_method(self) -> None:
        method, froude = self.method, self.condition.motion.froude
        method.require(froude)
        if self.body.thin and not method.takes_sheets:
            other = registry.default(makes_waves(froude), thin=True)
            raise NotApplicableError(
                f"the {method.name} method needs a body with thickness, and this is a thin sheet; "
                f"use --method {other.name}"
            )

    @cached_property
    def _placement(self) -> Placement:
        has_surface = self.condition.motion.froude is not None
        return Placement(self.body, has_surface, self.condition.attitude)

    @cached_property
    def _request(self) -> PanelRequest | None:
        """None for a method that takes the body's faces as they are."""
        method = self.method
        panels = self.options.panelling.panels if "panels" in method.options else None
        if method.surface != "panels" and panels is None:
            return None
        return PanelRequest(panels, method.sheds_doublets, method.panels)

    def _panels(self, refinement: float = 1.0) -> MovedPanels:
        placement, request = self._placement, self._request
        if request is None:  # cutting the true surface is itself smooth in the attitude
            is_smooth = self.method.surface == "smooth"
            mesh = smoothest(placement, refinement) if is_smooth else placement.wetted
            at_rest = Placement(self.body, placement.has_surface).wetted
            return MovedPanels(mesh, placement, Panelling(mesh), placement, at_rest)
        require_room_for(request.number or 0)
        return moving.panels_at(placement, lambda at: self._finished(lay_panels(at, request)))

    def _finer(self, coarse: MovedPanels) -> MovedPanels:
        request = self._request
        if request is None:
            return self._panels(self.method.refinement)
        require_room_for(4 * len(coarse.mesh))
        return moving.panels_at(
            self._placement,
            lambda at: self._finished(refined(at, lay_panels(at, request), request)),
        )

    def _finished(self, laid: Panelling) -> Panelling:
        """With the rows that a sheet of doublets needs along the rim of a base."""
        is_kept = self.options.panelling.panels == "keep"
        has_rim = (
            self.method.sheds_doublets and not self.body.thin and self.options.wake.kind != "none"
        )
        return laid._replace(mesh=with_rim_rows(laid.mesh)) if has_rim and not is_kept else laid

    def _solve_on(
        self, panels: MovedPanels, warnings: tuple[str, ...] = (), refinement: float = 1.0
    ) -> Result:
        body, as_laid = self.body, panels.laid_at.moved
        wake = select_wake_model(panels, self.method, self.options.wake)
        problem = Problem(
            mesh=panels.mesh,
            thin=body.thin,
            condition=self.condition,
            reference=self.reference,
            wake=wake.model,
            landmarks={name: as_laid(points) for name, points in body._landmarks.items()},
            options=self.options,
            refinement=refinement,
        )
        notes = (*(() if self._request is None else panels.notes), *wake.notes)
        warnings += (*self._placement.warnings(), *panels.laid.warnings, *wake.warnings)
        return Result(body, self.method, problem, self.method.solve(problem), notes, warnings)
