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
    """Side force and yaw moment. `fineness` multiplies the stations and each section's panels."""

    name = "slender"

    def __init__(self, problem: Problem, fineness: int = 1) -> None:
        parity = surface_parity(problem.froude, self.name)
        mesh = problem.mesh
        if problem.wake == "mirror":
            mesh = open_stern(mesh, problem.transom)
        bow, stern = mesh.bounds[:, 0]
        x = np.linspace(bow, stern, 2 * STRIPS * fineness + 1)
        inset = 1e-9 * (stern - bow)
        results = [
            added_mass([curve[:, 1:] for curve in section(mesh, 0, station)], parity, fineness)
            for station in np.clip(x, bow + inset, stern - inset)
        ]
        mass = np.array([value for value, _ in results])
        self.panels = max(panels for _, panels in results)
        if problem.wake == "kutta":
            # Where a plate gets shallower its edge sheds a wake, which keeps the momentum.
            mass = np.maximum.accumulate(mass)

        integral = (x[2] - x[0]) / 6 * (mass[:-2:2] + 4 * mass[1::2] + mass[2::2]).sum()  # Simpson
        shed = 0.0 if problem.wake == "none" else mass[-1]
        self.load_slopes = np.full(6, np.nan)
        self.load_slopes[1] = 2 * shed
        self.load_slopes[5] = 2 * (shed * (stern - problem.reference.point[0]) - integral)
        self.strip_slopes = 2 * np.diff(mass[:: 2 * fineness][1:-1], prepend=0, append=shed)

    def loads(self, leeway: float) -> Floats:
        return self.load_slopes * np.sin(leeway) * np.cos(leeway)
