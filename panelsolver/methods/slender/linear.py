"""The `slender` method: the flow is two-dimensional in each slice of water, and linear.

A slice that the body passes through holds the sideways momentum ρ a(x) U β. The side load is its
rate of change, ρ U² β da/dx (Munk 1924). At the two limits a is the section's added mass; between
them it depends on the waves that the slice has seen.
"""

import math

import numpy as np

from panelsolver._arrays import Floats
from panelsolver.errors import NotApplicableError
from panelsolver.geometry.features.transom import open_stern
from panelsolver.geometry.mesh import Mesh
from panelsolver.geometry.sections import section
from panelsolver.methods.slender.marching import Slice
from panelsolver.methods.slender.section import added_mass
from panelsolver.problem.problem import STRIPS, Problem, Solution, surface_parity

_FULLEST = 0.6  # depth or beam over length, beyond which a body is hardly slender


class SlenderSolution(Solution):
    name = "slender"

    def __init__(self, problem: Problem) -> None:
        self._problem, mesh, fineness = problem, problem.mesh, round(problem.settings.fineness)
        if problem.shedding.base.any():
            mesh = open_stern(mesh, problem.shedding.base)
        has_waves = problem.froude is not None and 0 < problem.froude < math.inf
        per_strip = (4 if has_waves else 2) * fineness
        x = mesh.stations(per_strip * STRIPS)
        arms = x - problem.reference.point[0]
        sections = _sections(mesh, x)
        if has_waves:
            gains = self._with_waves(sections, arms, fineness)
        else:
            gains = self._at_a_limit(sections, arms, fineness)

        # The gains are from ahead of the bow to each station in turn, and on to behind the stern.
        x, arms = np.pad(x, 1, "edge"), np.pad(arms, 1, "edge")
        if problem.separation is not None:
            gains *= problem.separation.share(x[:-1], x[1:])[:, None]
        self.load_slopes, self.turn_slopes = slopes = np.full((2, 6), np.nan)
        slopes[:, 1], slopes[:, 5] = 2 * gains.sum(axis=0), (arms[1:] + arms[:-1]) @ gains
        # The end terms of Euler and Maclaurin make the levers exact for a load that is linear in x.
        first, last = (1.5 * gains[ends[0]] - 0.5 * gains[ends[1]] for ends in ((1, 2), (-2, -3)))
        slopes[:, 5] += (x[2] - x[1]) / 6 * (last - first)
        ahead = np.cumsum(gains[:, 0])
        self.strip_slopes = 2 * np.diff(ahead[per_strip:-2:per_strip], prepend=0, append=ahead[-1])
        if mesh.extent[2] > _FULLEST * mesh.extent[0]:
            self.warnings += ("the body is too deep for its length for slender-body theory",)

    def _at_a_limit(self, sections: list[list[Floats]], arms: Floats, fineness: int) -> Floats:
        parity, wake = surface_parity(self._problem.froude, self.name), self._problem.wake
        found = [added_mass(curves, parity, fineness) for curves in sections]
        self.panels = max(panels for _, panels in found)
        mass, arms = np.pad([value for value, _ in found], 1, "edge"), np.pad(arms, 1, "edge")
        mass[[0, -1] if wake == "none" else 0] = 0
        # Where a fin gets shallower its edge sheds a wake, which keeps the momentum.
        gains = np.diff(np.maximum.accumulate(mass) if wake == "kutta" else mass)
        # In a turn the crossflow is r × arm, and the load is the change of a × arm.
        turning = gains * (arms[1:] + arms[:-1]) / 2 + (mass[1:] + mass[:-1]) / 2 * np.diff(arms)
        return np.column_stack([gains, turning])

    def _with_waves(self, sections: list[list[Floats]], arms: Floats, fineness: int) -> Floats:
        problem = self._problem
        if problem.mesh.bounds[1, 2] < 0:
            raise NotApplicableError("slender-body waves need a body afloat; use --method rankine")
        size = max(problem.mesh.extent[2], problem.mesh.extent[1] / 4)
        water = Slice(
            problem.wave_number * size, (arms[1] - arms[0]) / size, np.ptp(arms) / size, fineness
        )
        momenta, depths, self.panels = np.zeros((len(arms) + 2, 2)), np.zeros(len(arms) + 2), 0
        has_wake = problem.thin and problem.wake == "kutta" and problem.mesh.extent[1] == 0
        for n, (curves, arm) in enumerate(zip(sections, arms, strict=True), start=1):
            speeds, depths[n] = np.array([1, arm]), -min((c[:, 1].min() for c in curves), default=0)
            afloat = [c for c in curves if c[:, 1].max() == 0 and c[:, 1].min() < -1e-4 * size]
            if len(afloat) > 1:
                raise NotApplicableError(
                    "slender-body waves need a single hull; use --method rankine"
                )
            # A bulb or a fin that is apart from the hull in this slice is taken to make no waves.
            apart = [curve for curve in curves if curve[:, 1].max() < 0]
            momenta[n] = added_mass(apart, None, fineness)[0] * speeds
            if afloat:
                outline = _port_to_starboard(afloat[0], problem.thin) / size
                momenta[n] += size**2 * water.advance(
                    outline, speeds, has_wake * depths.max() / size
                )
            elif has_wake:
                momenta[n] = momenta[n - 1]
            self.panels = max(self.panels, water.panels)
        momenta[-1] = momenta[-2] * (problem.wake != "none")
        gains = np.diff(momenta, axis=0)
        if problem.wake == "kutta" and not has_wake:  # a thick fin keeps what it had when deepest
            gains[np.diff(depths) < -0.05 * (arms[1] - arms[0])] = 0
        return gains

    def loads(self, leeway: float) -> Floats:
        return self.load_slopes * np.sin(leeway) * np.cos(leeway)

    def induced_drag(self, leeway: float) -> float | None:
        """The energy left in the crossflow is half the work done on it, if it makes no waves."""
        if self._problem.froude not in (None, 0, math.inf):
            return None
        return float(self.load_slopes[1] * np.sin(leeway) ** 2 / 2)


def _sections(mesh: Mesh, x: Floats) -> list[list[Floats]]:
    inset = 1e-9 * (x[-1] - x[0])
    stations = np.clip(x, x[0] + inset, x[-1] - inset)
    return [[curve[:, 1:] for curve in section(mesh, 0, station)] for station in stations]


def _port_to_starboard(curve: Floats, thin: bool) -> np.ndarray:
    """A plate's outline goes down one side and up the other."""
    points = curve @ [1, 1j]
    if thin:
        points = points if points[0].imag == 0 else points[::-1]
        return np.concatenate([points, points[-2::-1]])
    return points
