"""The `rankine` method: the doublet method with source panels on the calm surface."""

import logging
import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from panelsolver._arrays import Floats, dot
from panelsolver.errors import CodedWarning, NotApplicableError
from panelsolver.geometry.features.trailing import without_shallow_transom
from panelsolver.geometry.features.transom import transom_hydrostatic_resistance
from panelsolver.geometry.symmetry import mirror_pairs
from panelsolver.methods.panel.doublet import LiftingSolution
from panelsolver.methods.waves import USUAL_PANELS
from panelsolver.methods.waves.ladder import smoothstep, weighted_grids
from panelsolver.methods.waves.linear_surface import LinearSurface
from panelsolver.methods.waves.pattern import flare_warnings, sampled_waves, wave_warnings
from panelsolver.problem.problem import Problem
from panelsolver.problem.solution import Waves

# The double-body flow is a fair base while the wave is not much longer than the hull, and nothing
# like the real flow once it is three times as long. Between these Froude numbers it fades out.
_DAWSON_UP_TO, _NEUMANN_KELVIN_FROM = 0.5, 0.7
# The first column beside a hull, in drafts. The uniform stream cuts across the columns, and would
# cross narrow ones too steeply for the differences.
_BESIDE_DAWSON, _BESIDE_NEUMANN_KELVIN = 1 / 24, 1 / 10
_COARSER_IF_LOPSIDED = 0.8  # a body with no symmetry has twice the unknowns on the same grid
_LEAST_SHARE_OF_PANELS = 0.3  # fewer panels on the hull leave the surface as fine as waves need
MAX_ELEVATION_OVER_U2_G = 1.5  # three times the rise at a stagnation point: it has diverged
_LEAST_PER_WAVE = 12  # steps, under which the differences damp a wave within a few lengths
_NEGLIGIBLE_CW = 1e-5  # a hundredth of a ship's least resistance coefficient
_LEAST_WATERPLANE = 0.02  # of length × draft; a strut has too little to float on
_SLOW_FROM = 5000  # unknowns, with which a solve takes long enough to say why
log = logging.getLogger("panelsolver")


def dawson_weight(froude: float, linearisation: str) -> float:
    """The share of the double body's disturbance in the base flow."""
    if linearisation != "auto":
        return float(linearisation == "dawson")
    return 1 - smoothstep((froude - _DAWSON_UP_TO) / (_NEUMANN_KELVIN_FROM - _DAWSON_UP_TO))


class RankineSolution(LiftingSolution):
    def __init__(self, problem: Problem) -> None:
        shedding = without_shallow_transom(problem.mesh, problem.wake.shedding)
        super().__init__(
            replace(problem, wake=problem.wake._replace(shedding=shedding)), accuracy=0
        )
        self._k = problem.wave_number * self._size
        self._set_strengths(self._sheet.solve())
        # By d'Alembert's paradox this would be zero, so it is the error of the mesh.
        double_body_drag = self._pressure_drag()
        self._surfaces = self._solve_surfaces()
        self._set_strengths(
            np.sum([w * surface.strengths for w, surface in self._surfaces], axis=0)
        )
        self.wave_drag = self._wave_resistance(double_body_drag)
        self._transom_drag, transom_warnings = transom_hydrostatic_resistance(
            problem.mesh, self._dry, problem.wave_number
        )
        self.sinkage, self.running_trim = self._sinkage_and_trim()
        self.warnings = (*transom_warnings, *self._warnings())

    def waves(self, leeway: float) -> Waves:
        surface, shares = self._main_surface, np.array([math.cos(leeway), math.sin(leeway)])
        own, mirrored = shares @ surface.elevations[:2], (shares * [1, -1]) @ surface.elevations[:2]
        port = mirrored if surface.is_half else None
        return sampled_waves(surface.blocks, own, port, self._size, self._origin)

    def drag(self, leeway: float) -> float:
        return (super().drag(leeway) or 0.0) + self._transom_drag

    def warnings_at(self, leeway: float) -> list[str]:
        text = "the drag leaves out the waves that leeway makes"
        return [CodedWarning("leeway-waves", text)] if leeway else []

    def added_mass(self) -> None:
        """At a finite speed it depends on the frequency."""

    def _induced(self, points: Floats, shares: Floats) -> Floats:
        of_waves = [
            weight * surface.velocities(points, shares) for weight, surface in self._surfaces
        ]
        return super()._induced(points, shares) + np.sum(of_waves, axis=0)

    @property
    def _main_surface(self) -> LinearSurface:
        return max(self._surfaces, key=lambda pair: pair[0])[1]

    def _dawson_at(self, wavelength: float) -> float:
        """λ = 2π Fr² l, in body sizes."""
        froude = math.sqrt(wavelength * self._size / (2 * math.pi * self.problem.reference.length))
        return dawson_weight(froude, self.problem.options.method.linearisation)

    def _beside(self, wavelength: float) -> float:
        weight = self._dawson_at(wavelength)
        return weight * _BESIDE_DAWSON + (1 - weight) * _BESIDE_NEUMANN_KELVIN

    def _refinement(self) -> float:
        """The surface is refined in step with the number of panels that was asked for."""
        problem = self.problem
        refinement, panels = problem.refinement, problem.options.panelling.panels
        if not isinstance(panels, str | None):
            refinement *= math.sqrt(max(panels / USUAL_PANELS, _LEAST_SHARE_OF_PANELS))
        laid = self._unit.as_laid
        is_symmetric = mirror_pairs(laid) is not None or not laid.vertices[:, 1].any()
        return refinement if is_symmetric else refinement * _COARSER_IF_LOPSIDED

    def _solve_surfaces(self) -> list[tuple[float, LinearSurface]]:
        """The flow on one grid or on two, each with its weight."""
        froude, wavelength = self.problem.froude or 0.0, 2 * math.pi / self._k
        dawson = dawson_weight(froude, self.problem.options.method.linearisation)
        self.notes = (_describe_linearisation(dawson),)
        grids = weighted_grids(self._unit, self._dry, wavelength, self._beside, self._refinement())
        surfaces = [
            (weight, LinearSurface(self._sheet, blocks, self._k)) for weight, blocks in grids
        ]
        for _, surface in surfaces:
            if surface.unknowns > _SLOW_FROM:
                log.info(f"Fr = {froude:.3g}: {len(surface.points):,} panels on the surface")
            surface.solve(self._values, dawson, self._dry)
            if not np.abs(surface.elevations[0]).max() * self._k < MAX_ELEVATION_OVER_U2_G:
                raise NotApplicableError(
                    f"the rankine solution diverged at Froude number {froude:.3g}: the body is too "
                    "blunt at the waterline for linear waves; try other --panels or --linearisation"
                )
        return surfaces

    def _pressure_drag(self) -> float:
        """With no leeway, and less the drag of the wake's vortices."""
        return self._integrate(self._cp[0, 0])[0] - self._vortex_drag(self._values)[0, 0]

    def _wave_resistance(self, double_body_drag: float) -> float:
        if self.problem.afloat:
            # As Dawson's did, it stops at z = 0: the share of the strip above does not converge.
            return 0.0 if self.problem.thin else float(self._pressure_drag() - double_body_drag)
        # Lagally's theorem: the body feels the opposite of what its flow does to the surface's
        # sources, R = ρ ∬ σ u dS.
        total, sheet = 0.0, self._sheet
        for weight, surface in self._surfaces:
            speeds = sheet.velocities(surface.points, surface.strengths[0], sheet.sources[0])[:, 0]
            pull = surface.densities[0] * surface.mesh.areas @ speeds
            total += weight * (2 if surface.is_half else 1) * pull
        return float(2 * total * self._size**2)

    def _sinkage_and_trim(self) -> tuple[float | None, float | None]:
        """At which buoyancy would balance the flow's lift and moment.

        With the waterplane's moments A, S and I, ρ g [[A, S], [S, I]] (s, θ) = (−F_z, M_y).
        """
        problem, loads = self.problem, self._integrate(self._cp[0, 0])
        mesh = problem.mesh
        plan, arms = -mesh.vector_areas[:, 2], mesh.centroids[:, 0] - self._origin[0]
        is_strut = plan.sum() < _LEAST_WATERPLANE * mesh.extent[0] * mesh.extent[2]
        if problem.thin or is_strut or not problem.afloat:
            return None, None
        stiffness = [[plan.sum(), plan @ arms], [plan @ arms, dot(plan, arms**2)]]
        sinkage, trim = np.linalg.solve(stiffness, [-loads[2], loads[4]]) / (
            2 * problem.wave_number
        )
        return float(sinkage), math.degrees(trim)

    def _warnings(self) -> Iterator[str]:
        x = self._main_surface.blocks[0].x
        longest = np.diff(x)[x[:-1] >= self._unit.bounds[0, 0]].max()
        if (per_wave := 2 * math.pi / self._k / longest) < _LEAST_PER_WAVE:
            yield CodedWarning(
                "waves-under-resolved",
                f"the waves are under-resolved, with {per_wave:.2g} panels to a wavelength where "
                f"{_LEAST_PER_WAVE} are needed; use more --panels",
            )
        yield from flare_warnings(self.problem.mesh, self._dry)
        yield from wave_warnings(self.waves(0.0), self.problem)
        if (self.wave_drag or 0.0) < -_NEGLIGIBLE_CW * self.problem.mesh.area:
            yield CodedWarning(
                "negative-wave-resistance",
                "the wave resistance came out negative, so it is below the mesh's error",
            )


def _describe_linearisation(dawson: float) -> str:
    if dawson == 1:
        return "the surface is linearised about the double-body flow, after Dawson"
    if dawson == 0:
        return "the surface is linearised about the uniform stream (Neumann–Kelvin)"
    return (
        f"the surface is linearised about {dawson:.0%} of the double-body flow, between Dawson's "
        "condition and the Neumann–Kelvin one"
    )
