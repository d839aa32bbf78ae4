"""The `newton` method: Geoffroy's (1878) impact law on a surface in screw motion.

Each face meets still water by itself: there is no wake, no induced flow and no shielding.
"""

import numpy as np

from panelsolver._arrays import Floats, dot, norm
from panelsolver.errors import InputError
from panelsolver.problem.problem import Problem
from panelsolver.problem.solution import Solution


class NewtonSolution(Solution):
    def __init__(self, problem: Problem) -> None:
        super().__init__(problem)
        motion, density = problem.condition.motion, problem.condition.fluid.density
        if motion.spin and motion.speed is None:
            raise InputError("a spin needs a speed of advance; give --speed")
        self.panels = len(problem.mesh)
        self._spin = motion.spin / (motion.speed or 1.0)
        # The pressure is K v_n² and the friction K' v_t², so over ½ρU² the constants are 2K/ρ.
        options = problem.options.method
        impact = density if options.impact_constant is None else options.impact_constant
        self._impact, self._shear = 2 * impact / density, 2 * options.shear_constant / density
        self.load_slopes = self.slopes_by_difference()
        self.notes = (
            "Geoffroy's law is an impact model; it does not predict a real flow in water",
        )

    def relative_stream(self, points: Floats, leeway: float) -> Floats:
        """A positive spin is clockwise seen from astern, about the x axis."""
        stream = np.array([np.cos(leeway), np.sin(leeway), 0])
        return stream + np.cross([self._spin, 0, 0], points)

    def normal_speeds(self, leeway: float) -> Floats:
        mesh = self.problem.mesh
        return -dot(self.relative_stream(mesh.centroids, leeway), mesh.normals)

    def surface_velocity(self, leeway: float) -> Floats:
        mesh = self.problem.mesh
        stream = self.relative_stream(mesh.centroids, leeway)
        return stream + self.normal_speeds(leeway)[:, None] * mesh.normals

    def pressure(self, leeway: float) -> Floats:
        speeds = self.normal_speeds(leeway)
        # A sheet is struck on whichever side advances; a solid only where it does.
        return self._impact * np.abs(speeds) * (speeds if self.problem.thin else speeds.clip(0))

    def shear(self, leeway: float) -> Floats:
        sliding = self.surface_velocity(leeway)
        return self._shear * norm(sliding)[:, None] * sliding

    def loads(self, leeway: float) -> Floats:
        mesh = self.problem.mesh
        stresses = self.shear(leeway) - self.pressure(leeway)[:, None] * mesh.normals
        forces = stresses * mesh.areas[:, None]
        moments = np.cross(mesh.centroids - self.problem.reference.point, forces)
        return np.concatenate([forces.sum(axis=0), moments.sum(axis=0)])

    def drag(self, leeway: float) -> float:
        return float(self.loads(leeway)[:2] @ [np.cos(leeway), np.sin(leeway)])

    def details(self, leeway: float) -> dict[str, float]:
        state, loads = self.problem.condition.motion, self.loads(leeway)
        if state.speed is None or not state.spin:
            return {}
        about_axis = loads[3] + np.cross(self.problem.reference.point, loads[:3])[0]
        thrust, torque = (
            self.problem.condition.fluid.density
            * state.speed**2
            / 2
            * np.array([-loads[0], about_axis])
        )
        found = {"thrust": thrust, "torque": torque}
        drives = thrust > 0 and torque * state.spin > 0
        return found | ({"efficiency": thrust / (torque * self._spin)} if drives else {})
