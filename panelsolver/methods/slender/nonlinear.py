"""The `slender-nonlinear` method: Chapman's (1976) 2D+t with the exact free-surface conditions.

The body is a keel with upright sides and a flat bottom. Its sides push the water in each slice,
which climbs one and falls on the other. Time is the distance from the bow, and gravity is g/U².
The surface has one height over each point, so a jet thinner than its first step is cut off; such
a jet carries no pressure.
"""

import math
from functools import cache

import numpy as np

from panelsolver._arrays import Floats
from panelsolver.errors import NotApplicableError
from panelsolver.geometry.mesh import Mesh
from panelsolver.geometry.sections import section
from panelsolver.methods.slender.cauchy import cauchy_matrix, far_boundary, surface_offsets
from panelsolver.problem.problem import STRIPS, Problem, Solution

_SMALL_LEEWAY = math.radians(0.5)  # at which the slopes are taken
_FIRST_OFFSET, _GROWTH, _REACH = 0.03, 0.16, 60.0  # in drafts
_SIDE_PANELS, _BOTTOM_PANELS = 18, 6
_DIFFUSION = 0.2  # over speed × step; upwinding would give 0.5. The converged answer is free of it.
_MOST_STEPS = 4000
_BREAKING_SLOPE = 0.6  # away from the side; the steepest wave that can travel has 0.58


class NonlinearSolution(Solution):
    name = "slender-nonlinear"

    def __init__(self, problem: Problem) -> None:
        self._problem, self._fineness = problem, problem.settings.fineness
        self._draft, self._length = problem.mesh.extent[[2, 0]]
        self._gravity = problem.wave_number * self._draft
        # The shortest wave on the grid sets the step.
        fastest = math.sqrt(self._gravity * math.pi * self._fineness / _FIRST_OFFSET)
        duration = self._length / self._draft
        per_strip = max(2 * self._fineness, duration * max(fastest, 6 * self._fineness) / STRIPS)
        self._steps = STRIPS * math.ceil(per_strip)
        if self._steps > _MOST_STEPS:
            raise NotApplicableError("the speed is too low for slender-nonlinear; use slender")
        x = problem.mesh.stations(self._steps)
        self._sides, self._arms = (
            _upright_sides(problem.mesh, x) / self._draft,
            x - problem.reference.point[0],
        )
        self.panels = round(
            (2 * _SIDE_PANELS + _BOTTOM_PANELS * (not problem.thin)) * self._fineness
        )
        self._run = cache(self._march)
        symmetric = np.ptp(self._sides.sum(axis=1)) < 1e-6
        ahead = self._run(_SMALL_LEEWAY)[0]
        slopes = (ahead - (-ahead if symmetric else self._run(-_SMALL_LEEWAY)[0])) / math.sin(
            2 * _SMALL_LEEWAY
        )
        self.load_slopes = self._resultant(slopes)
        self.strip_slopes = slopes[1:].reshape(STRIPS, -1).sum(axis=1)
        self.strip_slopes[0] += slopes[0]

    def loads(self, leeway: float) -> Floats:
        return self._resultant(self._run(leeway)[0])

    def doubts(self, leeway: float) -> list[str]:
        return list(dict.fromkeys([*self._run(_SMALL_LEEWAY)[1], *self._run(leeway)[1]]))

    def _resultant(self, forces: Floats) -> Floats:
        loads = np.full(6, np.nan)
        loads[[1, 5]] = (
            forces.sum(),
            forces @ (self._arms + np.append(self._arms[0], self._arms[:-1])) / 2,
        )
        return loads

    def _march(self, leeway: float) -> tuple[Floats, list[str]]:
        """The side force at the stem and on each step's length of the keel, and any doubts."""
        step = self._length / self._draft / self._steps
        sides = self._sides - math.tan(leeway) * step * np.arange(self._steps + 1)[:, None]
        water = _Water(self._gravity / math.cos(leeway) ** 2, self._fineness, self._problem.thin)
        impulses, steepest = [0.0, water.first_impulse(sides[0], (sides[1] - sides[0]) / step)], 0.0
        with np.errstate(all="ignore"):
            for n in range(self._steps):
                impulses.append(water.advance(sides[n], (sides[n + 1] - sides[n]) / step, step))
                steepest = max(steepest, water.steepness)
                if not water.is_sound:
                    raise NotApplicableError(
                        f"at {math.degrees(leeway):g}° of leeway the surface breaks up, or "
                        f"uncovers "
                        f"the keel's bottom, {(n + 1) / self._steps:.0%} of the length from the "
                        "bow; slender-nonlinear cannot follow it: use less leeway, or slender"
                    )
        doubts = ["in slender-nonlinear the bow wave is steep enough to break"] * (
            steepest > _BREAKING_SLOPE
        )
        return 2 * np.diff(impulses) * (self._draft * math.cos(leeway)) ** 2, doubts


class _Water:
    """One slice, in drafts. The surface's nodes keep their distance from the side they are on."""

    def __init__(self, gravity: float, fineness: float, thin: bool) -> None:
        self._gravity = gravity
        self._offsets = surface_offsets(_FIRST_OFFSET / fineness, 1 + _GROWTH / fineness, _REACH)
        self._up = (1 - np.cos(np.linspace(0, np.pi, round(_SIDE_PANELS * fineness) + 1))) / 2
        across = 2 * round(_BOTTOM_PANELS / 2 * fineness)
        self._across = (
            np.empty(0) if thin else (1 - np.cos(np.linspace(0, np.pi, across + 1)[1:-1])) / 2
        )
        self._state = np.zeros((2, 2, len(self._offsets)))  # height and potential; port, starboard

    @property
    def steepness(self) -> float:
        slopes = np.diff(self._state[0]) / np.diff(self._offsets)
        return float(np.abs(slopes[:, self._offsets[:-1] > 0.25]).max())

    @property
    def is_sound(self) -> bool:
        return bool(np.abs(self._state).max() < 20 and self._state[0].min() > -0.9)

    def first_impulse(self, sides: Floats, speeds: Floats) -> float:
        return self._rates(self._state, sides, speeds)[1]

    def advance(self, sides: Floats, speeds: Floats, step: float) -> float:
        """A step of Runge and Kutta's third-order rule. Give the impulse on the keel so far."""
        state = self._state
        first = self._rates(state, sides, speeds)[0]
        second = self._rates(state + step / 2 * first, sides + step / 2 * speeds, speeds)[0]
        third, impulse = self._rates(
            state + step * (2 * second - first), sides + step * speeds, speeds
        )
        self._state = state + step / 6 * (first + 4 * second + third)
        return impulse

    def _smoothing(self, state: Floats, speeds: Floats) -> Floats:
        """Diffusion in proportion to the step, as upwinding gives. It cuts off the jet at the
        side."""
        steps = np.diff(self._offsets)
        flux = _DIFFUSION * np.maximum(speeds[:, 1:], speeds[:, :-1]) * np.diff(state)
        cells = np.pad(steps, (1, 0)) + np.pad(steps, (0, 1))
        return np.diff(np.pad(flux, ((0, 0), (0, 0), (1, 1)))) * 2 / cells

    def _rates(self, state: Floats, sides: Floats, speeds: Floats) -> tuple[Floats, float]:
        """The state's rate of change, and the impulse that the keel has taken."""
        if not np.isfinite(state).all():
            return state, math.nan
        (heights, potentials), outward = state, np.array([[-1], [1]])
        surface = sides[:, None] + outward * self._offsets + 1j * heights
        z = -1 + self._up + heights[:, :1] * self._up**2
        breadth = max(sides[1] - sides[0], 1e-5) if len(self._across) else 0.0
        walls = sides.mean() + outward * breadth / 2 + 1j * z
        bottom = walls[0, 0] + breadth * self._across
        rising = walls[1] if len(bottom) else walls[1, 1:]
        body = np.concatenate([walls[0, ::-1], bottom, rising])
        first, far = len(self._offsets) - 1, far_boundary(*surface[:, -1].real)
        nodes = np.concatenate([surface[0, :0:-1], body, surface[1, 1:], far])
        last = first + len(body) - 1
        cauchy = cauchy_matrix(nodes, first + len(body) // 2)

        on_sides = np.array([first - np.arange(first + 1), last + np.arange(first + 1)])
        complex_potential = np.zeros(len(nodes), complex)
        complex_potential[on_sides] = potentials
        body_speeds = np.where(np.arange(len(body)) < len(body) // 2, speeds[0], speeds[1])
        complex_potential[first : last + 1] += 1j * body_speeds * (body.imag + 1)
        unknown = np.delete(np.arange(len(nodes)), [first, last])
        part = np.where((unknown > first) & (unknown < last), 1, 1j)  # which part is unknown
        rows = cauchy[unknown] * np.where(part == 1, -1j, 1)[:, None]
        found = np.linalg.solve((rows[:, unknown] * part).real, -(rows @ complex_potential).real)
        complex_potential[unknown] += part * found

        along, slopes = (
            np.gradient(f, self._offsets, axis=1) for f in (complex_potential[on_sides], surface)
        )
        velocity = np.conj(along / slopes)
        crossing = velocity.real - speeds[:, None]
        lift = velocity.imag - crossing * slopes.imag * outward
        change = speeds[:, None] * velocity.real + lift * velocity.imag
        change -= np.abs(velocity) ** 2 / 2 + self._gravity * heights

        rates = np.array([lift, change]) + self._smoothing(
            state, np.abs(velocity - speeds[:, None])
        )
        # The water's momentum is ∮ φ dz, and only the keel can change it.
        potential = complex_potential.real[: -len(far)]
        return rates, float(np.trapezoid(potential, nodes.imag[: -len(far)]))


def _upright_sides(mesh: Mesh, x: Floats) -> Floats:
    """(stations, 2): the y of the port and the starboard side."""
    depth, inset = mesh.extent[2], 1e-9 * mesh.extent[0]
    sides = []
    for station in np.clip(x, x[0] + inset, x[-1] - inset):
        curves = section(mesh, 0, station)
        y, z = curves[0][:, 1:].T if len(curves) == 1 else np.zeros((2, 1))
        port, starboard = y.min(), y.max()
        upright = np.minimum(y - port, starboard - y)[z > -0.95 * depth].max() < 0.02 * depth
        if not (upright and z.max() == 0 and z.min() < -0.98 * depth):
            raise NotApplicableError(
                "slender-nonlinear needs one keel or strut that pierces the surface, with upright "
                "sides and one depth; use --method slender or rankine"
            )
        sides.append((port, starboard))
    if sides[0][1] - sides[0][0] > 0.05 * depth:
        raise NotApplicableError("slender-nonlinear needs a pointed bow; use --method rankine")
    return np.array(sides)
