"""The `slender` method at zero and infinite Froude number.

A slice of water that the body passes through holds the sideways momentum ρ a(x) U β, a being the
added mass of the section. The side load is its rate of change, ρ U² β da/dx (Munk 1924).
"""

import numpy as np

from panelsolver._arrays import Floats
from panelsolver.geometry.sections import section
from panelsolver.geometry.transom import open_stern
from panelsolver.problem import STRIPS, Problem, Solution, surface_parity
from panelsolver.slender.section import added_mass


class SlenderSolution(Solution):
    name = "slender"

    def __init__(self, problem: Problem) -> None:
        parity = surface_parity(problem.froude, self.name)
        mesh, fineness = problem.mesh, round(problem.settings.fineness)
        if problem.shedding.base.any():
            mesh = open_stern(mesh, problem.shedding.base)
        bow, stern = mesh.bounds[:, 0]
        x = np.linspace(bow, stern, 2 * STRIPS * fineness + 1)
        inset = 1e-9 * (stern - bow)
        results = [
            added_mass([curve[:, 1:] for curve in section(mesh, 0, station)], parity, fineness)
            for station in np.clip(x, bow + inset, stern - inset)
        ]
        mass = np.array([value for value, _ in results])
        self.panels = max(panels for _, panels in results)
        # From nothing ahead of the bow, and back to nothing behind a stern that sheds no wake.
        x, mass = np.pad(x, 1, "edge"), np.pad(mass, 1, "edge")
        mass[[0, -1] if problem.wake == "none" else 0] = 0
        # Where a fin gets shallower its edge sheds a wake, which keeps the momentum.
        gains = np.diff(np.maximum.accumulate(mass) if problem.wake == "kutta" else mass)
        carried = (mass[1:] + mass[:-1]) / 2 * np.diff(x)
        if problem.separation is not None:
            attached = problem.separation.share(x[:-1], x[1:])
            gains, carried = gains * attached, carried * attached
        arms = (x[1:] + x[:-1]) / 2 - problem.reference.point[0]
        self.load_slopes, self.turn_slopes = np.full((2, 6), np.nan)
        # In a turn the crossflow is r × arm, and the load is the change of a × arm.
        for slopes, loads in (
            (self.load_slopes, gains),
            (self.turn_slopes, gains * arms + carried),
        ):
            slopes[[1, 5]] = 2 * loads.sum(), 2 * loads @ arms
        self.strip_slopes = 2 * np.diff(
            np.cumsum(gains)[:: 2 * fineness][1:-1], prepend=0, append=gains.sum()
        )

    def loads(self, leeway: float) -> Floats:
        return self.load_slopes * np.sin(leeway) * np.cos(leeway)

    def induced_drag(self, leeway: float) -> float:
        """The energy left in the crossflow is half the work done on it."""
        return float(self.load_slopes[1] * np.sin(leeway) ** 2 / 2)
